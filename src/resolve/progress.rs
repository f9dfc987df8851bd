//! A solve under way, as its watcher sees it.

use crate::Result;
use crate::state::State;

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

pub(crate) trait Ongoing {
    fn progress(&self) -> Progress;
    /// A valid state as of now.
    fn snapshot(&self) -> Result<State>;
}

/// Is called after each step of a solve.
pub(crate) type Watcher<'w> = &'w mut dyn FnMut(&dyn Ongoing);
