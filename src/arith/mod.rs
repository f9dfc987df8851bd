//! Interval arithmetic in doubles and in MPFR, behind one trait.

mod curve;
mod cut;
mod double;
mod echelon;
mod factors;
pub(crate) mod fixed;
mod matrix;
mod multi;
mod wide;

pub(crate) use curve::Curve;
pub(crate) use cut::{cut_point, is_wide};
pub(crate) use double::Double;
pub(crate) use echelon::eliminate;
pub(crate) use factors::Factors;
pub(crate) use matrix::{invert, invert_unless};
pub(crate) use multi::{DyadicBox, Multi, rounded};
pub(crate) use wide::Wide;

use crate::{Region, Span};

/// The precision of a double, and the least that the solver works in.
pub(crate) const DOUBLE_PRECISION: u32 = 53;
/// The relative error of one double operation, rounded to nearest.
pub(crate) const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// A closed interval. Every operation encloses the exact result; overflow gives infinite bounds.
pub(crate) trait Interval: Clone + std::fmt::Debug + Send + Sync {
    type Point: Point;

    fn point(value: Self::Point) -> Self;
    fn constant(value: f64) -> Self {
        Self::point(Self::Point::of(value))
    }
    /// Encloses `exact` with bounds of so many bits.
    fn enclosing(exact: &Multi, precision: u32) -> Self;
    fn to_exact(&self) -> Multi;

    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// The whole line if `other` holds zero.
    fn div(&self, other: &Self) -> Self;
    fn scale(&self, factor: &Self::Point) -> Self;
    fn sqr(&self) -> Self;

    fn meet(&self, other: &Self) -> Option<Self>;
    fn hull(&self, other: &Self) -> Self;
    /// Wider on each side by about `share` of the width, and by at least a rounding error.
    fn inflated(&self, share: f64) -> Self;
    /// The two parts on either side of a point, unless it is not strictly inside.
    fn split_at(&self, point: &Self::Point) -> Option<[Self; 2]>;
    /// A point near the middle, and inside if the interval is bounded.
    fn mid(&self) -> Self::Point;

    fn is_positive(&self) -> bool;
    fn is_negative(&self) -> bool;
    fn excludes_zero(&self) -> bool {
        self.is_positive() || self.is_negative()
    }
    fn is_bounded(&self) -> bool;
    fn is_strictly_inside(&self, other: &Self) -> bool;

    /// For heuristics only; see [`log2`].
    fn log_width(&self) -> f64;
    /// For heuristics only; see [`log2`].
    fn log_magnitude(&self) -> f64;
    /// For heuristics only; −∞ if the interval holds zero.
    fn log_least_magnitude(&self) -> f64;
}

/// A floating-point number. Nothing that is proved depends on how these round.
pub(crate) trait Point: Clone + std::fmt::Debug + Send + Sync {
    fn of(value: f64) -> Self;
    fn power_of_two(exponent: i32) -> Self;
    fn is_negative(&self) -> bool;
    fn log_magnitude(&self) -> f64;
    fn reciprocal(&self) -> Self;
    fn multiply(&mut self, factor: &Self);
    /// Subtracts `a·b`.
    fn subtract_product(&mut self, a: &Self, b: &Self);
}

/// A quick log₂|x|: monotonic, exact at powers of two and linear between them.
///
/// Sizes are compared as logarithms because MPFR's range is far beyond a double's.
#[inline]
pub(crate) fn log2(x: f64) -> f64 {
    if x == 0.0 {
        f64::NEG_INFINITY
    } else if x.is_finite() {
        x.abs().to_bits() as i64 as f64 * f64::EPSILON - 1023.0
    } else {
        f64::INFINITY
    }
}

/// The inverse of [`log2`], for arguments up to 0.
#[inline]
pub(crate) fn exp2(x: f64) -> f64 {
    if x > -1000.0 { f64::from_bits(((x + 1023.0) / f64::EPSILON) as i64 as u64) } else { 0.0 }
}

/// For k ≥ 1.
pub(crate) fn power<I: Interval>(base: &I, k: u32) -> I {
    let bits = (0..k.ilog2()).rev().map(|bit| k >> bit & 1 == 1);
    bits.fold(base.clone(), |x, is_set| if is_set { x.sqr().mul(base) } else { x.sqr() })
}

/// The greatest [`Interval::log_width`] of a box.
pub(crate) fn log_width<I: Interval>(sides: &[I]) -> f64 {
    sides.iter().map(I::log_width).fold(f64::NEG_INFINITY, f64::max)
}

/// Finite even for a flat or an unbounded box.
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

/// The same box in the precisions that it has when it is read back, whatever its past.
pub(crate) fn canonical(sides: &[Multi]) -> DyadicBox {
    to_sides(&to_region(sides))
}

/// The smallest box that holds them all; empty if there are none.
pub(crate) fn hull<'a>(mut boxes: impl Iterator<Item = &'a DyadicBox>) -> DyadicBox {
    let first = boxes.next().cloned().unwrap_or_default();
    boxes.fold(first, |all, one| all.iter().zip(one).map(|(a, b)| a.hull(b)).collect())
}

pub(crate) fn to_region(sides: &[Multi]) -> Region {
    sides.iter().map(Multi::to_span).collect()
}

pub(crate) fn enclosing<I: Interval, C: FromIterator<I>>(sides: &[Multi], precision: u32) -> C {
    sides.iter().map(|side| I::enclosing(side, precision)).collect()
}

#[cfg(test)]
mod tests;
