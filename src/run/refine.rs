//! Narrowing the solutions to the width that the options ask for.

use rayon::ThreadPool;
use rayon::prelude::*;
use rug::Rational;
use subdivision_jit::DefaultMode;

use crate::certify::{Certificate, Prover};
use crate::search::Context;
use crate::{Outcome, Span};

pub(super) fn refine(
    roots: &mut [Certificate],
    width: &Rational,
    context: &Context,
    pool: Option<&ThreadPool>,
) {
    let one = |prover: &mut Prover, root: &mut Certificate| {
        let _mode = DefaultMode::enter();
        if !root.is_on_edge() {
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
}

/// Says so if some solution is wider than the options ask.
pub(super) fn shortfall(outcome: &Outcome, context: &Context) -> Option<String> {
    let asked = context.options.refine.as_ref().filter(|width| !width.is_zero())?;
    let is_wide = |span: &Span| span.width().is_none_or(|width| width >= *asked);
    let count = outcome.solutions().iter().filter(|s| s.region().iter().any(is_wide)).count();
    let cause = match context.options.max_precision {
        _ if context.stop.is_due() => "the run was stopped first".into(),
        Some(bits) => format!("raise the maximum precision above {bits} bits"),
        None => format!("set a maximum precision above {} bits", outcome.stats().precision),
    };
    (count > 0)
        .then(|| format!("{count} solution(s) are wider than the refinement asked for: {cause}"))
}
