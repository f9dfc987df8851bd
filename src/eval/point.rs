//! Values at one point in doubles, by Horner's rule with a running bound on the error.
//!
//! A search with models needs these once or twice for each root, which is too seldom to pay for compiling
//! a scheme. Each step v ← v·x + c, with or without x or c, rounds once, so it takes an error e to at most e·|x| + u·|v|.

use std::ops::Range;

use super::Family;
use super::nested::{Steps, horner};
use crate::arith::{Double, Interval, UNIT_ROUNDOFF, Wide};

/// In units of roundoff. It exceeds any underflow in one step, and any coefficient that is scaled to zero.
const TINY: f64 = 1e-250;
/// Covers the roundings of the error bound itself, over up to 2²⁶ steps in a row.
const SLACK: f64 = 1.0 + 1e-6;

/// A number, and a bound on its error in units of roundoff.
#[derive(Clone, Copy, Default)]
struct Ball(f64, f64);

struct BallSteps<'a> {
    point: &'a [f64],
    last: f64,
    coefficients: &'a [f64],
    /// The relative error of a coefficient.
    share: f64,
}

impl Steps for BallSteps<'_> {
    type Value = Ball;
    type Coefficient = f64;

    #[inline(always)]
    fn zero(&self) -> Ball {
        Ball::default()
    }

    #[inline(always)]
    fn add(&self, sum: &mut Ball, other: &Ball) {
        let value = sum.0 + other.0;
        *sum = Ball(value, sum.1 + other.1 + value.abs());
    }

    #[inline(always)]
    fn times(&self, &Ball(value, error): &Ball, variable: usize) -> Ball {
        let x = self.point[variable];
        Ball(value * x, error.mul_add(x.abs(), (value * x).abs() + TINY))
    }

    #[inline(always)]
    fn coefficients(
        &self,
        terms: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = f64> + ExactSizeIterator {
        self.coefficients[terms].iter().copied()
    }

    #[inline(always)]
    fn step(&self, &Ball(value, error): &Ball, c: f64) -> Ball {
        let value = value.mul_add(self.last, c);
        Ball(value, error.mul_add(self.last.abs(), value.abs() + c.abs().mul_add(self.share, TINY)))
    }
}

/// Encloses the scaled values, and gives the cost.
pub(crate) fn values_in_doubles(family: &Family, point: &[f64]) -> (Vec<Double>, u64) {
    let value = |index: usize| {
        let (coefficients, are_exact) = family.approximations()[index].scaled();
        let (last, share) =
            (point[point.len() - 1], if *are_exact { 0.0 } else { Wide::CONVERSION_ERROR });
        let mut on = BallSteps { point, last, coefficients, share };
        let (Ball(value, error), _) = horner(&mut on, point.len(), &family.runs()[index])?;
        // After an overflow, the error is infinite or NaN.
        let error = Some(error * (UNIT_ROUNDOFF * SLACK)).filter(|error| error.is_finite())?;
        Some(Double::point(value).add(&Double::new(-error, error)))
    };
    let values = (0..family.count()).map(|index| value(index).unwrap_or(Double::ENTIRE));
    (values.collect(), 50 + family.term_count() as u64)
}
