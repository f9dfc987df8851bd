//! How two boxes lie to each other.

use crate::arith::{Interval, Multi};

pub(crate) fn is_inside(inner: &[Multi], outer: &[Multi]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_inside(outer))
}

pub(super) fn shrink(sides: &mut [Multi], to: &[Multi]) {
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
