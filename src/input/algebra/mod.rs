//! Expressions as they were written, and their two uses: the expansion and the formula.

mod expand;
mod formula;
mod graph;
mod inspect;
mod kernels;
mod packing;
mod plain;
mod scattered;
mod sparse;
#[cfg(test)]
mod tests;

pub(super) use expand::Expander;
pub(super) use formula::formula;
pub(super) use graph::{Base, Graph, Product, Sum, Term, Value};
pub(super) use plain::{MAX_PLAIN_VARIABLES, PlainTerms};
pub(super) use scattered::expand_scattered;
