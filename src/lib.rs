//! Finds every real root of a square polynomial system in a box, with proof.

pub mod checkpoint;
#[doc(hidden)]
pub mod cli;
mod error;
mod exact;
pub mod input;
pub mod limits;
mod options;
mod outcome;
pub mod output;
mod overlap;
mod search;
mod solver;

pub use error::{Error, Result};
pub use exact::{Bound, Inequality, Polynomial, Region, Span, System};
pub use options::{Interrupt, Options, Strategy};
pub use outcome::{Cluster, Guess, Outcome, Reason, Solution, Stats, Status, Undetermined};
pub use solver::{Ledger, Progress, Running, Share, Solver};
pub use {inari, rug};
