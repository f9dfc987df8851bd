//! Discards a box on which the natural enclosure of an inequality is negative.

use super::{Contraction, Contractor, Workbench};
use crate::arith::{DOUBLE_PRECISION, Double, Multi, enclosing};

pub(crate) struct Inequalities;

impl Contractor<Double> for Inequalities {
    fn contract(&mut self, sides: &mut [Double], bench: &mut Workbench) -> Contraction {
        if bench.prover.violates(sides) { Contraction::Empty } else { Contraction::Unchanged }
    }
}

impl Contractor<Multi> for Inequalities {
    fn contract(&mut self, sides: &mut [Multi], bench: &mut Workbench) -> Contraction {
        self.contract(&mut enclosing::<Double, Vec<_>>(sides, DOUBLE_PRECISION), bench)
    }
}
