//! Running the search on a whole domain: tasks, threads, budgets, stops and saved state.
//!
//! A [`cover`] holds every root, in certificates and in boxes. The [`scheduler`] turns its open
//! boxes into tasks; a [`task`] runs the algorithm depth first; and [`effort`] decides what becomes
//! of the boxes that it defers. An [`atlas`] divides a wide domain among charts, and a [`trial`] bounds
//! the work near infinity. Exact algebra cuts [`holes`] around multiple roots, and takes turns with
//! the search in [`reasoning`]. Independent [`parts`] of a system each get such a search, and
//! their [`product`] is the result.

mod atlas;
pub mod checkpoint;
mod cover;
pub(crate) mod durable;
mod effort;
mod holes;
mod job;
mod ledger;
mod migration;
mod parts;
mod product;
mod progress;
mod projection;
mod reasoning;
mod refine;
mod result;
mod sample;
mod scheduler;
mod solver;
mod task;
#[cfg(test)]
mod tests;
mod trial;

pub use ledger::Ledger;
pub use progress::{Progress, Running};
pub use solver::Solver;
