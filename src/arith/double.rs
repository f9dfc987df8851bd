//! Intervals of doubles that need no change of rounding mode.
//!
//! Each bound is computed to nearest and then pushed outward. That is many times quicker than
//! switching the mode for one operation, as inari does, and one unit in the last place wider.

use rug::float::Round;
use subdivision_jit::Pair;

use super::{Interval, Multi, Point, log2};

/// Stored as (−lower, upper). Neither field is ever NaN or −∞.
pub(crate) type Double = Pair;

/// Covers underflow, and keeps bounds away from subnormal numbers, which are slow.
const TINY: f64 = 1e-290;

/// An upper bound on any real number whose nearest double is `x`.
///
/// |x|·2⁻⁵² is at least the gap to the next double, and `TINY` is more than that gap where the
/// product would underflow. NaN, which here stems from an overflow, gives +∞.
#[inline(always)]
fn above(x: f64) -> f64 {
    let bound = x + x.abs().mul_add(f64::EPSILON, TINY);
    if bound < f64::INFINITY { bound } else { f64::INFINITY }
}

#[inline(always)]
fn outward(minus_lo: f64, hi: f64) -> Double {
    Pair { minus_lo: above(minus_lo), hi: above(hi) }
}

/// The greater of the two, or `b` if `a` is NaN.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The hull of four products or quotients of bounds, of which `like` have the factors' signs.
///
/// A NaN (0·∞ or ∞/∞) is skipped: its limit is 0 or lies between the other candidates.
#[inline(always)]
fn extremes(like: [f64; 2], unlike: [f64; 2]) -> Double {
    let candidates = [
        [unlike[0], like[1]],
        [unlike[1], like[0]],
        [-like[0], -unlike[1]],
        [-like[1], -unlike[0]],
    ];
    let mut most = [f64::NEG_INFINITY; 2];
    for candidate in candidates {
        most = [greater(candidate[0], most[0]), greater(candidate[1], most[1])];
    }
    outward(most[0], most[1])
}

impl Interval for Double {
    type Point = f64;

    #[inline]
    fn point(value: f64) -> Self {
        if value.is_finite() { Pair::point(value) } else { Pair::ENTIRE }
    }

    fn enclosing(exact: &Multi, _: u32) -> Self {
        Pair::new(exact.lo.to_f64_round(Round::Down), exact.hi.to_f64_round(Round::Up))
    }

    fn to_exact(&self) -> Multi {
        Multi { lo: Point::of(-self.minus_lo), hi: Point::of(self.hi) }
    }

    #[inline]
    fn add(&self, other: &Self) -> Self {
        outward(self.minus_lo + other.minus_lo, self.hi + other.hi)
    }

    #[inline]
    fn sub(&self, other: &Self) -> Self {
        outward(self.minus_lo + other.hi, self.hi + other.minus_lo)
    }

    #[inline]
    fn mul(&self, other: &Self) -> Self {
        let (a, b) = (self, other);
        extremes([a.minus_lo * b.minus_lo, a.hi * b.hi], [a.minus_lo * b.hi, a.hi * b.minus_lo])
    }

    #[inline]
    fn div(&self, other: &Self) -> Self {
        let (a, b) = (self, other);
        if !b.excludes_zero() {
            return Pair::ENTIRE;
        }
        extremes([a.minus_lo / b.minus_lo, a.hi / b.hi], [a.minus_lo / b.hi, a.hi / b.minus_lo])
    }

    #[inline]
    fn scale(&self, &factor: &f64) -> Self {
        let (minus_lo, hi) = (self.minus_lo * factor.abs(), self.hi * factor.abs());
        if factor < 0.0 { outward(hi, minus_lo) } else { outward(minus_lo, hi) }
    }

    #[inline]
    fn sqr(&self) -> Self {
        let least = lesser(lesser(self.minus_lo, self.hi), 0.0);
        let most = greater(self.minus_lo, self.hi);
        Pair { minus_lo: lesser(above(-least * least), 0.0), hi: above(most * most) }
    }

    #[inline]
    fn meet(&self, other: &Self) -> Option<Self> {
        let (minus_lo, hi) = (lesser(self.minus_lo, other.minus_lo), lesser(self.hi, other.hi));
        (-minus_lo <= hi).then_some(Pair { minus_lo, hi })
    }

    #[inline]
    fn hull(&self, other: &Self) -> Self {
        Pair { minus_lo: greater(self.minus_lo, other.minus_lo), hi: greater(self.hi, other.hi) }
    }

    #[inline]
    fn inflated(&self, share: f64) -> Self {
        let margin = (self.minus_lo + self.hi) * share;
        outward(self.minus_lo + margin, self.hi + margin)
    }

    #[inline]
    fn split_at(&self, &point: &f64) -> Option<[Self; 2]> {
        let lo = -self.minus_lo;
        (lo < point && point < self.hi).then_some([Pair::new(lo, point), Pair::new(point, self.hi)])
    }

    #[inline]
    fn mid(&self) -> f64 {
        lesser(greater(0.5 * self.hi - 0.5 * self.minus_lo, -self.minus_lo), self.hi)
    }

    #[inline]
    fn is_positive(&self) -> bool {
        self.minus_lo < 0.0
    }

    #[inline]
    fn is_negative(&self) -> bool {
        self.hi < 0.0
    }

    #[inline]
    fn is_bounded(&self) -> bool {
        self.minus_lo + self.hi < f64::INFINITY
    }

    #[inline]
    fn is_strictly_inside(&self, other: &Self) -> bool {
        self.minus_lo < other.minus_lo && self.hi < other.hi
    }

    #[inline]
    fn log_width(&self) -> f64 {
        log2(self.minus_lo + self.hi)
    }

    #[inline]
    fn log_magnitude(&self) -> f64 {
        log2(greater(self.minus_lo, self.hi))
    }

    #[inline]
    fn log_least_magnitude(&self) -> f64 {
        log2(lesser(lesser(self.minus_lo, self.hi), 0.0))
    }
}
