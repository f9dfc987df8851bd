//! The paper's tests: an enclosure that may discard the box, then Krawczyk's operator.

use super::{Contraction, Contractor, Workbench};
use crate::Strategy;
use crate::certify::{Arithmetic, Finding};

/// The tests of one of the paper's four strategies. They never narrow.
pub(crate) struct Taylor(pub Strategy);

impl<I: Arithmetic> Contractor<I> for Taylor {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        let operator = I::operator(&mut bench.prover, bench.precision);
        match operator.on_inflated(sides, |operator, tested, _| operator.examine(tested, self.0)) {
            Finding::Empty => Contraction::Empty,
            Finding::Root(root) => Contraction::Solved(root.into()),
            Finding::Undecided(_) => Contraction::Unchanged,
        }
    }
}
