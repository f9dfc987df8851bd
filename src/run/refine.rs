//! Narrowing the proved roots to the width that the options ask for.

use std::f64::consts::LOG2_10;

use rayon::ThreadPool;
use rayon::prelude::*;
use rug::Rational;
use subdivision_jit::DefaultMode;

use super::reasoning::start_algebra;
use crate::algebra::Answer;
use crate::arith::{Interval, Multi, log_width, to_sides};
use crate::certify::{Certificate, Prover, log_goal};
use crate::search::Context;
use crate::{Options, Outcome, Span};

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
    let goal = log_goal(width);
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

/// Says so if some solution is wider than the options ask.
pub(super) fn shortfall(outcome: &Outcome, context: &Context) -> Option<String> {
    if context.options.refine.is_none() && context.options.digits.is_none() {
        return None;
    }
    let roots = outcome.roots();
    let sides: Vec<Multi> = roots.iter().flat_map(|root| to_sides(root.region())).collect();
    let asked = asked_width(context.options, log_least(sides.iter())).filter(|x| !x.is_zero())?;
    let is_wide = |span: &Span| span.width().is_none_or(|width| width >= asked);
    let count = roots.iter().filter(|s| s.region().iter().any(is_wide)).count();
    let cause = match context.options.max_precision {
        _ if context.stop.is_due() => "the run was stopped first".into(),
        Some(bits) => format!("raise the maximum precision above {bits} bits"),
        None => format!("set a maximum precision above {} bits", outcome.stats().precision),
    };
    (count > 0)
        .then(|| format!("{count} solution(s) are wider than the refinement asked for: {cause}"))
}
