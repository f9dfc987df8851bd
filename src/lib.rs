//! Finds every real root of a square polynomial system in a box, with proof.

mod arith;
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

#[inline]
pub(crate) fn tune(index: usize, default: f64) -> f64 {
    static T: std::sync::OnceLock<Vec<Option<f64>>> = std::sync::OnceLock::new();
    T.get_or_init(|| {
        (0..20).map(|i| std::env::var(format!("T{i}")).ok().and_then(|v| v.parse().ok())).collect()
    })[index]
        .unwrap_or(default)
}
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct RustPage;
pub(crate) fn mark(what: &'static str) {
    static M: std::sync::Mutex<Vec<(&str, std::time::Instant)>> = std::sync::Mutex::new(Vec::new());
    if tune(19, 0.0) == 0.0 {
        return;
    }
    let mut m = M.lock().unwrap();
    m.push((what, std::time::Instant::now()));
    if what == "end" {
        for w in m.windows(2) {
            eprint!("{} {} | ", w[1].0, (w[1].1 - w[0].1).as_micros());
        }
        eprintln!();
    }
}
