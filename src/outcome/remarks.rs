//! The notes and warnings of a result: its facts, put into words.

use crate::algebra::Redundancy;
use crate::arith::{Multi, to_sides};
use crate::limits::MAX_COORDINATES;
use crate::problem::Operation;
use crate::state::{AlgebraEnd, Boxes, Projection, State};
use crate::stop::Stop;
use crate::{Options, Span, System};

const COMPLEX_CURVE: &str =
    "the system has infinitely many complex roots, though its real ones may be few";
/// The note on a system that these have left without a root begins so.
pub(crate) const EXTRA_EQUATIONS: &str =
    "there are more equations than unknowns, so rounded data seldom leave an exact root";
const ENCLOSE: &str = "`enclose --tolerance T` finds the points at which all hold within T";
/// A warning that the answer depends on the last digits of the data begins so.
pub(crate) const FRAGILE: &str = "the answer may be fragile: ";
const POLE: &str = "in an undetermined region, a denominator was not proved to keep away from zero";
const UNDEFINED: &str = "an undetermined region is at or near a point where the system is undefined: a \
    denominator was not proved to keep away from zero, or an argument to stay within its function's domain";
const PERIODS: &str = "in an undetermined region, the argument of a circular function runs through \
    endlessly or very many periods, so the roots may be too many to list: give narrower bounds, or declare \
    a variable in which the system is periodic to be an angle";
const ALGEBRA_STOPPED: &str = "the run was stopped during the exact algebra, which may yet prove \
    more: resume it with more time";
const TOO_MANY_TO_LIST: &str = "the system's independent parts are solved, but their roots combine to \
    more than could be listed in the time that was left: resume the run, or give it more time";

/// What is proved of the system, where that explains the answer.
pub(super) fn notes(
    state: &State,
    system: &System,
    projection: Option<&Projection>,
) -> Vec<String> {
    let State { facts, boxes, .. } = state;
    // A hidden root has other complex values than the user's, and the curve may have only those.
    let is_quotient = |operation| matches!(operation, &Operation::Root { degree: 1, .. });
    let is_users_curve = facts.algebra == AlgebraEnd::ComplexCurve
        && system.definitions().0.iter().all(|x| is_quotient(&x.operation));
    let has_no_root = facts.has_extra_equations && boxes.is_empty();
    let pointer = if has_no_root { format!("{EXTRA_EQUATIONS}; {ENCLOSE}") } else { String::new() };
    let others = [
        (is_users_curve && boxes.has_refused(), COMPLEX_CURVE),
        (has_no_root, &pointer),
        (projection.is_some_and(|projection| projection.reaches_pole(state)), POLE),
        (facts.may_be_undefined, UNDEFINED),
        (facts.has_many_periods, PERIODS),
    ];
    let others = others.into_iter().filter(|&(holds, _)| holds).map(|(_, note)| note.into());
    facts
        .redundancies
        .iter()
        .map(redundancy)
        .chain(super::changes::notes(facts))
        .chain(others)
        .collect()
}

/// What was tried on the regions that were given up, if there are any.
pub(super) fn attempts(state: &State) -> Option<String> {
    let algebra = match state.facts.algebra {
        _ if state.facts.is_uncertain => "",
        AlgebraEnd::Unused | AlgebraEnd::Answered => "",
        AlgebraEnd::Off => " The options rule out exact algebra, which may decide more.",
        AlgebraEnd::Unsuited => {
            " Exact algebra was not tried: the system is too large for it, or has a function or a \
             constant that it cannot take, such as sin or pi."
        }
        AlgebraEnd::ComplexCurve => {
            " Exact algebra lists roots only if the complex ones are finitely many."
        }
        AlgebraEnd::GaveUp => " Exact algebra was tried too, and gave up at its limits.",
        AlgebraEnd::Unfinished => " Exact algebra had not finished.",
    };
    let search = "The search gave up on these regions at its limits of effort, width or precision.";
    state.boxes.has_refused().then(|| format!("{search}{algebra}"))
}

fn redundancy(&(equation, why): &(usize, Redundancy)) -> String {
    let what = match why {
        Redundancy::Zero => "is identically zero".into(),
        Redundancy::Repeats(other) => {
            format!("repeats equation {} (up to a constant factor)", other.saturating_add(1))
        }
        Redundancy::Combination => "is a linear combination of earlier equations".into(),
    };
    format!("equation {} {what}, so no root is simple", equation.saturating_add(1))
}

/// What was asked for and not done. `shown` are the boxes in the user's variables.
pub(super) fn warnings(
    state: &State,
    shown: &Boxes,
    options: &Options,
    stop: &Stop,
) -> Vec<String> {
    let mut all =
        Vec::from_iter(options.refines().then(|| too_wide(state, shown, options, stop)).flatten());
    all.extend(stop.was_found_due().then(|| too_rough(shown, options.precision?)).flatten());
    if shown.has_pending() {
        all.extend(state.facts.is_at_size_limit.then(|| {
            format!(
                "the run stopped at the limit of {MAX_COORDINATES} coordinates in new boxes: resume it, \
                 or narrow the domain"
            )
        }));
        let is_searched = !state.parts.iter().any(|part| part.boxes.has_pending());
        all.extend((is_searched && !state.parts.is_empty()).then(|| TOO_MANY_TO_LIST.into()));
    } else if state.facts.algebra == AlgebraEnd::Unfinished && !shown.is_complete() {
        all.push(ALGEBRA_STOPPED.into());
    }
    all
}

fn too_rough(shown: &Boxes, bits: u32) -> Option<String> {
    let count = shown.solutions.iter().filter(|solution| solution.precision() < bits).count();
    (count > 0).then(|| {
        format!("{count} solution(s) have fewer than {bits} bits: the run was stopped first")
    })
}

fn too_wide(state: &State, shown: &Boxes, options: &Options, stop: &Stop) -> Option<String> {
    let in_parts = state.parts.iter().map(|part| narrow_roots(&part.boxes, options));
    let narrow =
        in_parts.reduce(usize::saturating_mul).unwrap_or_else(|| narrow_roots(shown, options));
    let count = shown.roots().len().saturating_sub(narrow);
    let cause = match options.max_precision {
        _ if stop.is_due() => "the run was stopped first".into(),
        _ if state.facts.is_uncertain => {
            "a box must hold its root for every value of the uncertain constants".into()
        }
        Some(bits) => format!("raise the maximum precision above {bits} bits"),
        None => format!("set a maximum precision above {} bits", state.stats.precision),
    };
    (count > 0)
        .then(|| format!("{count} solution(s) are wider than the refinement asked for: {cause}"))
}

/// How many roots are as narrow as the options ask.
fn narrow_roots(boxes: &Boxes, options: &Options) -> usize {
    let roots = boxes.roots();
    let sides: Vec<Multi> = roots.iter().flat_map(|root| to_sides(root.region())).collect();
    let Some(asked) = options.asked_width(&sides).filter(|width| !width.is_zero()) else {
        return roots.len();
    };
    let is_narrow = |span: &Span| span.width().is_some_and(|width| width < asked);
    roots.iter().filter(|root| root.region().iter().all(is_narrow)).count()
}
