//! Exact reasoning about what subdivision cannot decide.

mod dependence;

pub(crate) use dependence::{Redundancy, redundancies};
