//! The entry point: a prepared system, and the searches on it.
#![allow(unused)]

use std::sync::Arc;

use crate::{Options, Outcome, Result, Span, System};

/// A system prepared for solving on any number of domains. It is `Send + Sync`.
pub struct Solver {
    system: Arc<System>,
}

/// How far a search has come.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the domain's volume that is no longer pending, from 0 to 1.
    pub decided: f64,
    /// About how many roots are certified.
    pub roots: usize,
    /// How many boxes were examined.
    pub boxes: u64,
    /// The highest precision used, in bits.
    pub precision: u32,
}

/// A search under way, as its watcher sees it.
pub trait Running {
    /// How far it has come.
    fn progress(&self) -> Progress;
    /// A valid result as of now, from which [`Solver::resume`] can go on.
    fn snapshot(&self) -> Result<Outcome>;
}

impl Solver {
    /// Takes a system. Its kernels are compiled when first needed, and freed with the solver.
    pub fn new(system: impl Into<Arc<System>>) -> Self {
        todo!()
    }
    /// The system.
    pub fn system(&self) -> &System {
        todo!()
    }
    /// Finds every root in the domain.
    pub fn solve(&self, domain: &[Span], options: &Options) -> Result<Outcome> {
        todo!()
    }
    /// The result before any search: the whole domain is pending.
    pub fn start(&self, domain: &[Span]) -> Result<Outcome> {
        todo!()
    }
    /// Continues from the pending boxes; a higher maximum precision reopens what lacked it.
    pub fn resume(&self, earlier: &Outcome, options: &Options) -> Result<Outcome> {
        todo!()
    }
    /// As `resume`, calling `watch` on this thread every few milliseconds.
    pub fn resume_watched(
        &self,
        earlier: &Outcome,
        options: &Options,
        watch: &mut dyn FnMut(&dyn Running),
    ) -> Result<Outcome> {
        todo!()
    }
    /// Narrows the solutions to `options.refine`, without searching.
    pub fn refine(&self, outcome: &Outcome, options: &Options) -> Result<Outcome> {
        todo!()
    }
    /// Searches a share of a [`Ledger`], within the limits of `options`.
    pub fn work_on(&self, share: &Share, options: &Options) -> Result<Share> {
        todo!()
    }
}

/// Part of a search, lent to a worker. It covers only some of the roots.
#[derive(Clone, Debug)]
pub struct Share {
    pub(crate) id: u64,
    pub(crate) part: Outcome,
}

/// Lends out a search's pending boxes, and merges what comes back.
pub struct Ledger {}

impl Ledger {
    /// Takes over a result, such as [`Solver::start`] gives or a checkpoint holds.
    pub fn new(solver: Arc<Solver>, earlier: &Outcome, options: &Options) -> Result<Self> {
        todo!()
    }
    /// Lends up to `most` shares. It may lend none until others come back.
    pub fn lend(&mut self, most: usize) -> Result<Vec<Share>> {
        todo!()
    }
    /// Merges a share that [`Solver::work_on`] returned. A second copy is ignored.
    pub fn settle(&mut self, share: &Share) -> Result<()> {
        todo!()
    }
    /// Whether nothing is pending or lent.
    pub fn is_done(&self) -> bool {
        todo!()
    }
}

/// Shares that are out count as pending; once the ledger is done, the snapshot is the result.
impl Running for Ledger {
    fn progress(&self) -> Progress {
        todo!()
    }
    fn snapshot(&self) -> Result<Outcome> {
        todo!()
    }
}
