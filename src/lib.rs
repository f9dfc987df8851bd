//! Finds every real root of a square polynomial system in a box, with proof.
//!
//! Build a [`System`] or read one with [`input`], give it to a [`Solver`], and read the
//! [`Outcome`]. Each [`Solution`] holds exactly one root, and every other root in the domain lies
//! in an [`Undetermined`] box.
//!
//! ```
//! use subdivision_solver::{Options, Solver, Status, input};
//!
//! let problem = input::parse("x^2 + y^2 = 1\nx = y")?;
//! let outcome = Solver::new(problem.system).solve(&problem.domain, &Options::default())?;
//! assert_eq!(outcome.status(), Status::Complete);
//! assert_eq!(outcome.solutions().len(), 2);
//! # Ok::<(), subdivision_solver::Error>(())
//! ```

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
