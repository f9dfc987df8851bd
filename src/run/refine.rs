//! Narrowing the proved roots to the width that the options ask for.

use std::f64::consts::LOG2_10;

use rayon::ThreadPool;
use rayon::prelude::*;
use rug::Rational;
use subdivision_jit::DefaultMode;

use super::cover::Cover;
use super::job::Job;
use super::reasoning::start_algebra;
use super::scheduler::Scheduler;
use crate::algebra::Answer;
use crate::arith::{Interval, Multi, log_width, to_sides};
use crate::certify::{Certificate, Prover, log_goal};
use crate::search::Context;
use crate::{Error, Options, Outcome, Result, Span, Undetermined};

/// The width that the options ask for, given the smallest coordinate that is not known to be 0.
fn asked_width(options: &Options, log_least: f64) -> Option<Rational> {
    let by_digits = |digits: u32| {
        Rational::from(1) << (log_least - f64::from(digits + 1) * LOG2_10).floor() as i32
    };
    options.digits.map(by_digits).into_iter().chain(options.refine.clone()).min()
}

fn log_least<'a>(sides: impl Iterator<Item = &'a Multi>) -> f64 {
    sides.map(Multi::log_least_magnitude).filter(|x| x.is_finite()).fold(0.0, f64::min)
}

/// A result with its proved roots narrowed, and all its other boxes as they were.
pub(super) fn refine_whole<'a>(searched: &Outcome, job: &'a Job<'a>) -> Result<Outcome> {
    let is_proved = |entry: &Undetermined| entry.root().is_some();
    let (proved, mut undetermined): (Vec<_>, _) =
        searched.undetermined.iter().cloned().partition(is_proved);
    let certified = Outcome { undetermined: proved, ..searched.clone() };
    let refined = Scheduler::new(job, Cover::from_outcome(&certified, job)).finish();
    if refined.searched().roots().len() != searched.roots().len() {
        return Err(Error::Mismatch("the result is damaged: two of its solutions overlap".into()));
    }
    let Outcome { solutions, undetermined: proved, .. } = refined.searched().clone();
    let (stats, warnings, digits) = (refined.stats, refined.warnings, refined.digits);
    undetermined.extend(proved);
    undetermined.sort_unstable();
    let refined = Outcome { solutions, undetermined, stats, warnings, digits, ..certified };
    // A result from before any search has no hidden unknowns yet.
    Ok(if refined.domain.len() == job.context.domain.len() { job.shown(refined) } else { refined })
}

pub(super) fn refine(roots: &mut [Certificate], context: &Context, pool: Option<&ThreadPool>) {
    let (shown, mut reached) = (context.prepared.given.variables().len(), None);
    // Refining may show that a coordinate is tiny rather than zero, which asks for more.
    loop {
        let least = log_least(roots.iter().flat_map(|root| &root.enclosure()[..shown]));
        match asked_width(context.options, least) {
            Some(width) if reached.as_ref().is_none_or(|reached| width < *reached) => {
                refine_to(roots, reached.insert(width), context, pool);
            }
            _ => return,
        }
    }
}

fn refine_to(
    roots: &mut [Certificate],
    width: &Rational,
    context: &Context,
    pool: Option<&ThreadPool>,
) {
    let (goal, prepared) = (log_goal(width), context.prepared);
    let size = roots.iter().flat_map(Certificate::enclosure).map(Multi::log_magnitude);
    let asked = if width.is_zero() { 0.0 } else { size.fold(0.0, f64::max) - goal };
    let bits = context.options.last_refining_precision(context.precisions.last, asked);
    if prepared.system.true_bits().is_some_and(|known| known < bits) && !roots.is_empty() {
        // The search has stand-ins for irrational coefficients that are only as long as it needs.
        let (options, stop) = (context.options, &context.stop);
        if let Ok(finer) = prepared.with_constant_bits(Options::constant_bits(bits), stop) {
            let precisions = context.precisions;
            let mut context = Context::new(&finer, context.domain, options, stop.clone());
            context.precisions = precisions;
            refine_to(roots, width, &context, pool);
        }
        return;
    }
    let one = |prover: &mut Prover, root: &mut Certificate| {
        let _mode = DefaultMode::enter();
        if !root.is_unplaced() && root.is_simple_or_rational() {
            prover.refine(root, width, context.options, context.precisions.last);
        }
    };
    match pool {
        Some(pool) => pool.install(|| roots.par_iter_mut().for_each_init(|| context.prover(), one)),
        None => {
            let mut prover = context.prover();
            roots.iter_mut().for_each(|root| one(&mut prover, root));
        }
    }
    let is_left =
        |root: &Certificate| !root.is_simple_or_rational() && log_width(root.enclosure()) >= goal;
    // A width of 0 asks for the maximum precision.
    let goal = if width.is_zero() { -f64::from(context.precisions.last) } else { goal };
    if roots.iter().any(is_left)
        && let Some(mut algebra) = start_algebra(context, goal)
        && let Some(Answer::Roots(narrow)) =
            algebra.run_until(u64::MAX - 1, || context.stop.is_due())
    {
        let narrow: Vec<Certificate> = narrow.into_iter().map(Into::into).collect();
        roots
            .iter_mut()
            .filter(|root| is_left(root))
            .for_each(|root| root.narrow_to_one_of(&narrow));
    }
}

/// How many roots are as narrow as the options ask.
pub(super) fn narrow_roots(outcome: &Outcome, options: &Options) -> usize {
    let roots = outcome.roots();
    let sides: Vec<Multi> = roots.iter().flat_map(|root| to_sides(root.region())).collect();
    let Some(asked) = asked_width(options, log_least(sides.iter())).filter(|x| !x.is_zero()) else {
        return roots.len();
    };
    let is_narrow = |span: &Span| span.width().is_some_and(|width| width < asked);
    roots.iter().filter(|root| root.region().iter().all(is_narrow)).count()
}

/// Says so if there are more roots than the `narrow` ones.
pub(super) fn shortfall(outcome: &Outcome, narrow: usize, context: &Context) -> Option<String> {
    let count = outcome.roots().len().saturating_sub(narrow);
    let cause = match context.options.max_precision {
        _ if context.stop.is_due() => "the run was stopped first".into(),
        Some(bits) => format!("raise the maximum precision above {bits} bits"),
        None => format!("set a maximum precision above {} bits", outcome.stats().precision),
    };
    (count > 0)
        .then(|| format!("{count} solution(s) are wider than the refinement asked for: {cause}"))
}
