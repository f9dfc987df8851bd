//! The algorithm: contract a box, try to certify it, and else split it, raise its precision or
//! defer it.
//!
//! Every root of the box stays in `stack`, `roots` or `undecided`. A [`Form`] supplies the methods,
//! which `strategy/plan.rs` chooses; `run/` calls [`Search::step`] until the stack is empty.

use super::cell::{BareBox, Cell};
use super::tools::Tools;
use crate::certify::Certificate;

pub(crate) struct Search<'a> {
    pub tools: Tools<'a>,
    pub stack: Vec<Cell>,
    /// These may be listed twice, or lie outside the domain.
    pub roots: Vec<Certificate>,
    /// `run/effort.rs` decides what becomes of these.
    pub undecided: Vec<(Cell, Obstacle)>,
    pub boxes: u64,
}

impl Search<'_> {
    pub fn step(&mut self, cell: Cell) {
        match cell {
            // The run is about to end, and keeps the stack.
            Cell::Bare(_) if self.tools.context.stop.was_found_due() => self.stack.push(cell),
            Cell::Bare(bare) => {
                let cell = self.tools.admit(bare);
                self.step(cell);
            }
            Cell::Model(form) => self.examine(form),
            Cell::BroadModel(form) => self.examine(form),
            Cell::Doubles(form) => self.examine(form),
            Cell::Precise(form) => self.examine(form),
            Cell::LastResort(form) => self.examine(form),
        }
    }

    #[inline]
    fn examine(&mut self, mut form: impl Form) {
        let tools = &mut self.tools;
        let fate = (form.contract(tools))
            .or_else(|| form.certify(tools))
            .unwrap_or_else(|| form.choose_cut(tools));
        self.boxes += u64::from(!matches!(fate, Fate::Become(_)));
        match fate {
            Fate::Empty => form.recycle(tools),
            Fate::Root(root) => self.roots.push(*root),
            Fate::Narrowed => self.stack.push(form.into()),
            Fate::Split(axis) => match form.split(axis, tools) {
                Ok([lower, upper]) => self.stack.extend(upper.into_iter().chain(lower)),
                Err(form) => self.raise_precision(form.into().bare()),
            },
            Fate::RaisePrecision => self.raise_precision(form.into().bare()),
            Fate::Restart(bare) => self.stack.push(Cell::Bare(*bare)),
            Fate::Become(cell) => self.step(*cell),
            Fate::Defer(obstacle) => self.undecided.push((form.into(), obstacle)),
        }
    }

    fn raise_precision(&mut self, bare: BareBox) {
        let context = self.tools.context;
        match context.precisions.above(bare.precision) {
            // A stop cuts evaluations short, which looks like a lack of precision.
            _ if context.stop.is_due() => self.stack.push(Cell::Bare(bare)),
            Some(precision) => self.stack.push(Cell::Bare(BareBox { precision, ..bare })),
            None => self.undecided.push((Cell::Bare(bare), Obstacle::Precision)),
        }
    }
}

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

/// Why a box is neither decided nor cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It is far smaller than the box that its task started from.
    Tiny,
    /// It is at the minimum width.
    Narrow,
    /// It is at the maximum precision.
    Precision,
}
