//! Which of a system's constants algebra takes as further unknowns.

use std::collections::BTreeSet;

use crate::System;
use crate::algebra::constants;
use crate::arith::Interval;
use crate::problem::Operation;
use crate::stop::Stop;
use crate::tuning::constants::FIRST_BITS;
use crate::tuning::exact::MAX_FIELD_DEGREE;

/// The columns of the equations' constants, and of those of each inequality that can be afforded.
/// `None` if one of the equations' is not algebraic, or their degrees are too high.
pub(crate) fn algebraic_constants(system: &System) -> Option<BTreeSet<usize>> {
    let values = constants(system, FIRST_BITS, &Stop::never())?;
    let degree = |&column: &usize| match &system.definition(column)?.operation {
        // At 0 it would be a multiple root of its equation, and multiply every multiplicity.
        Operation::Root { degree, .. } => {
            Some(*degree).filter(|_| values[column - system.variables().len()].excludes_zero())
        }
        Operation::Algebraic { coefficients, .. } => Some(coefficients.len() as u32 - 1),
        Operation::Function(_)
        | Operation::Binary(_)
        | Operation::Pi
        | Operation::Uncertain { .. } => None,
    };
    let is_affordable = |columns: &BTreeSet<usize>| {
        let product = columns.iter().try_fold(1, |all: u32, x| all.checked_mul(degree(x)?));
        product.is_some_and(|product| product <= MAX_FIELD_DEGREE)
    };
    let mut chosen = Some(system.definitions_in(system.equations())).filter(is_affordable)?;
    for side in system.inequalities() {
        let more = &chosen | &system.definitions_in([side.polynomial()]);
        chosen = Some(more).filter(is_affordable).unwrap_or(chosen);
    }
    Some(chosen)
}
