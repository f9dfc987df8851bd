//! Interval Newton on a sparse system: see `certify::blockwise`.

use super::{Contraction, Contractor, Workbench};
use crate::arith::{DOUBLE_PRECISION, Double};
use crate::certify::{Arithmetic, Finding};
use crate::tuning::sparse::{GAINED_BITS, SMALL_BLOCK};

pub(crate) struct BlockNewton;

impl<I: Arithmetic> Contractor<I> for BlockNewton {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        let operator = I::blockwise(&mut bench.prover, bench.precision);
        // In doubles, propagation has done this.
        if bench.precision > DOUBLE_PRECISION && operator.natural_excludes(sides) {
            return Contraction::Empty;
        }
        let before: Vec<f64> = sides.iter().map(I::log_width).collect();
        let has_gained = |(side, before): (&I, f64)| side.log_width() < before - GAINED_BITS;
        match operator.advance(sides) {
            Finding::Empty => Contraction::Empty,
            Finding::Root(root) => Contraction::Solved(root.into()),
            Finding::Undecided(_) if sides.iter().zip(before).any(has_gained) => {
                Contraction::Narrowed
            }
            Finding::Undecided(_) => Contraction::Unchanged,
        }
    }
}

/// Sits out where [`BlockNewton`] has left a block so small that cutting it is cheaper.
pub(crate) struct OnLargeBlocks<C>(pub C);

impl<C: Contractor<Double>> Contractor<Double> for OnLargeBlocks<C> {
    fn contract(&mut self, sides: &mut [Double], bench: &mut Workbench) -> Contraction {
        match Double::blockwise(&mut bench.prover, bench.precision).focus().len() {
            ..=SMALL_BLOCK => Contraction::Unchanged,
            _ => self.0.contract(sides, bench),
        }
    }
}
