//! Finds every real root of a square polynomial system in a box, with proof.

mod arith;
#[cfg(feature = "kernel-benchmarks")]
#[doc(hidden)]
pub mod benchmarks;
mod certify;
pub mod checkpoint;
#[doc(hidden)]
pub mod cli;
mod contract;
mod error;
mod eval;
mod exact;
pub mod input;
mod ledger;
pub mod limits;
mod model;
mod options;
mod outcome;
pub mod output;
mod overlap;
mod prepared;
mod search;
mod solver;
mod stop;
#[cfg(test)]
mod testing;

pub use error::{Error, Result};
pub use exact::{Bound, Inequality, Polynomial, Region, Span, System};
pub use ledger::{Ledger, Share};
pub use options::{Interrupt, Options, Strategy};
pub use outcome::{Cluster, Guess, Outcome, Reason, Solution, Stats, Status, Undetermined};
pub use solver::{Progress, Running, Solver};
pub use subdivision_jit::check_cpu;
pub use {inari, rug};
