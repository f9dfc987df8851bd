//! The theorems that prove a root, and the only code that can make a [`Certificate`].

mod blockwise;
mod certificate;
mod chart;
mod exact;
mod krawczyk;
mod merge;
mod point;
mod prover;
mod singular;
mod solution;
mod sparse_step;
mod taylor;
mod values;

pub(crate) use blockwise::Blockwise;
pub(crate) use certificate::Certificate;
pub(crate) use chart::Lifted;
pub(crate) use exact::Exactly;
pub(crate) use krawczyk::{Image, Krawczyk};
pub(crate) use merge::distinct;
pub(crate) use prover::{Arithmetic, Precisions, Prover, log_goal};
pub use solution::{Root, Solution};
pub(crate) use taylor::Finding;

use certificate::Theorem;

use crate::arith::{Interval, Multi};

pub(crate) fn is_inside(inner: &[Multi], outer: &[Multi]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_inside(outer))
}

fn shrink(sides: &mut [Multi], to: &[Multi]) {
    for (side, to) in sides.iter_mut().zip(to) {
        *side = side.meet(to).unwrap_or_else(|| side.clone());
    }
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
