//! Boxes, which have one interval for each variable: their sizes and conversions.

use super::{Interval, Multi};
use crate::overlap::components;
use crate::{Region, Span};

/// A box with binary fractions as bounds, of whatever precision they need.
pub(crate) type DyadicBox = Vec<Multi>;

/// The greatest [`Interval::log_width`] of a box.
pub(crate) fn log_width<I: Interval>(sides: &[I]) -> f64 {
    sides.iter().map(I::log_width).fold(f64::NEG_INFINITY, f64::max)
}

/// About log₂ of the volume. It is finite even for a flat or an unbounded box.
pub(crate) fn log_volume<I: Interval>(sides: &[I]) -> f64 {
    sides.iter().map(|side| side.log_width().clamp(-1e9, 1e9)).sum()
}

pub(crate) fn to_exact<I: Interval>(sides: &[I]) -> DyadicBox {
    sides.iter().map(I::to_exact).collect()
}

/// Encloses a region, and is exact if its bounds are binary fractions.
pub(crate) fn to_sides(region: &[Span]) -> DyadicBox {
    region.iter().map(Multi::from_span).collect()
}

/// The same box, in precisions that depend only on the values of its bounds. A box that was saved
/// and read back has these too.
pub(crate) fn canonical(sides: &[Multi]) -> DyadicBox {
    to_sides(&to_region(sides))
}

/// The smallest box that holds them all; empty if there are none.
pub(crate) fn hull<'a>(mut boxes: impl Iterator<Item = &'a DyadicBox>) -> DyadicBox {
    let first = boxes.next().cloned().unwrap_or_default();
    boxes.fold(first, |all, one| all.iter().zip(one).map(|(a, b)| a.hull(b)).collect())
}

/// The items in groups whose boxes are connected.
pub(crate) fn touching_groups<'a, T>(
    items: &'a [T],
    sides: impl Fn(&'a T) -> &'a [Multi],
) -> Vec<Vec<&'a T>> {
    let bounds = |i: usize, axis: usize| (&sides(&items[i])[axis].lo, &sides(&items[i])[axis].hi);
    let groups = components(items.len(), items.first().map_or(0, |x| sides(x).len()), bounds);
    groups.into_iter().map(|group| group.into_iter().map(|i| &items[i]).collect()).collect()
}

pub(crate) fn to_region(sides: &[Multi]) -> Region {
    sides.iter().map(Multi::to_span).collect()
}

pub(crate) fn enclosing<I: Interval, C: FromIterator<I>>(sides: &[Multi], precision: u32) -> C {
    sides.iter().map(|side| I::enclosing(side, precision)).collect()
}
