//! Ties the regular axes of a nearly singular box to the others: see `certify::singular`.

use super::{Contraction, Contractor, Workbench};
use crate::arith::{Multi, log_volume};
use crate::certify::{Arithmetic, is_inside};

/// Uses the value and the slopes that [`Taylor`](super::Taylor) has just found on the same box.
pub(crate) struct Elimination;

impl Contractor<Multi> for Elimination {
    fn contract(&mut self, sides: &mut [Multi], bench: &mut Workbench) -> Contraction {
        let operator = Multi::operator(&mut bench.prover, bench.precision);
        if operator.verdict.is_none() || !is_inside(sides, &operator.tested) {
            return Contraction::Unchanged;
        }
        let (tested, before) = (operator.tested.clone(), log_volume(sides));
        match operator.narrow_by_elimination(&tested, sides) {
            false => Contraction::Empty,
            true if log_volume(sides) < before - 1.0 => Contraction::Narrowed,
            true => Contraction::Unchanged,
        }
    }
}
