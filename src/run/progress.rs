//! A search under way, as others see it.

use crate::{Outcome, Result};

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
pub trait Running: Sealed {
    /// How far it has come.
    fn progress(&self) -> Progress;
    /// A valid result as of now, from which [`Solver::resume`] can go on.
    fn snapshot(&self) -> Result<Outcome>;
}

/// Keeps other crates from implementing [`Running`], so that it may gain methods.
pub trait Sealed {}
