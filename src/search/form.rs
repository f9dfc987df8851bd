//! What the algorithm asks of a box in any form, and what the answers can be.

use super::cell::{BareBox, Cell};
use super::cut::Obstacle;
use super::tools::Tools;
use crate::certify::Certificate;
use crate::contract::Contraction;

/// A box with what its tests work on: intervals, or a local model.
pub(super) trait Form: Into<Cell> {
    /// Narrows the box, and keeps every root. `Some` if that decides what happens next.
    fn contract(&mut self, tools: &mut Tools) -> Option<Fate>;
    /// Tries to prove that the box holds one root at most.
    fn certify(&mut self, tools: &mut Tools) -> Option<Fate>;
    /// Where to cut the box, or why a cut would not help.
    fn choose_cut(&mut self, tools: &mut Tools) -> Fate;
    /// The lower and the upper part, less any without a root. Fails if no number lies between.
    fn split(self, axis: usize, tools: &mut Tools) -> Result<[Option<Cell>; 2], Self>;
    fn recycle(self, _: &mut Tools) {}
}

pub(super) enum Fate {
    /// There is no root.
    Empty,
    /// The only root that the box can hold. It may lie just outside.
    Root(Box<Certificate>),
    /// The box shrank so much that it is examined again.
    Narrowed,
    Split(usize),
    /// Rounding errors hide what a cut would show.
    RaisePrecision,
    /// All its roots are in this box, which starts again from the exact polynomials.
    Restart(Box<BareBox>),
    /// All its roots are in this cell, whose form goes on with the examination.
    Become(Box<Cell>),
    Defer(Obstacle),
}

/// The fate of a box, if a contractor has decided it.
pub(super) fn settled(contraction: Contraction) -> Option<Fate> {
    match contraction {
        Contraction::Empty => Some(Fate::Empty),
        Contraction::Solved(root) => Some(Fate::Root(root)),
        Contraction::Narrowed | Contraction::Unchanged => None,
    }
}
