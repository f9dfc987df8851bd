//! Krawczyk's operator, and the certificates that it gives.

mod krawczyk;
mod merge;
mod prover;
mod singular;
mod taylor;

pub(crate) use krawczyk::{Image, Krawczyk};
pub(crate) use merge::distinct;
pub(crate) use prover::{Ladder, Prover};
pub(crate) use taylor::{Finding, INFLATION};

use crate::arith::{Exact, Interval, Multi};

/// A certified simple root.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(crate) struct Root {
    /// Holds the root.
    pub enclosure: Exact,
    /// Holds the enclosure in its interior, and no other root.
    pub isolation: Exact,
    pub precision: u32,
    /// Whether it is too near the edge of the domain or of an inequality to tell its side.
    pub on_edge: bool,
}

pub(crate) fn is_inside(inner: &[Multi], outer: &[Multi]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_inside(outer))
}

pub(crate) fn touches<I: Interval>(a: &[I], b: &[I]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meet(b).is_some())
}

/// The axis-by-axis order of two boxes, none of whose bounds is NaN.
pub(crate) fn order(a: &[Multi], b: &[Multi]) -> std::cmp::Ordering {
    a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal)
}

#[cfg(test)]
mod tests;
