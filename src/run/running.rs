//! A search under way, as others see it.

use crate::{Outcome, Progress, Result};

/// A search under way, as its watcher sees it.
pub trait Running: Sealed {
    /// How far it has come.
    fn progress(&self) -> Progress;
    /// A valid result as of now, from which [`Solver::resume`] can go on.
    fn snapshot(&self) -> Result<Outcome>;
}

/// Keeps other crates from implementing [`Running`], so that it may gain methods.
pub trait Sealed {}
