//! What is derived from a system, and which methods it gets.

mod plan;
mod precision;
mod prepared;

pub(crate) use plan::{Contractors, Models, Plan, Stages};
pub(crate) use precision::{descent_cost, precisions};
pub(crate) use prepared::Prepared;
