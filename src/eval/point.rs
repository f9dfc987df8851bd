//! Values at one point in doubles, by Horner's rule with a running bound on the error.
//!
//! A search with models needs these once or twice for each root, which is too seldom to pay for compiling
//! a scheme. Each step v ← v·x + c, with or without x or c, rounds once, so it takes an error e to at most e·|x| + u·|v|.
//!
//! In short rows the loops cost more than the steps, so a few polynomials share them.

use std::array::from_fn;
use std::ops::Range;

use super::approximation::Approximation;
use super::nested::{Runs, Steps, horner};
use crate::Polynomial;
use crate::arith::{Double, Interval, UNIT_ROUNDOFF, Wide};

/// In units of roundoff. It exceeds any underflow in one step, and any coefficient that is scaled to zero.
const TINY: f64 = 1e-250;
/// Covers the roundings of the error bound itself, over up to 2²⁶ steps in a row.
const SLACK: f64 = 1.0 + 1e-6;
/// So many doubles fill a register.
const MAX_WIDTH: usize = 4;

/// Polynomials that are evaluated side by side. Each has a zero for a term that only the others have.
pub(super) struct Bundle {
    /// The count of lanes, which is 1, 2 or 4.
    width: usize,
    runs: Runs,
    /// For each term, the scaled coefficient in each lane.
    coefficients: Vec<f64>,
    /// The relative error of each lane's coefficients.
    shares: [f64; MAX_WIDTH],
}

impl Bundle {
    pub fn of_each(rows: &[(&Polynomial, &Approximation)]) -> Vec<Self> {
        rows.chunks(MAX_WIDTH).map(Self::of).collect()
    }

    /// Encloses the value in each lane of each bundle. The polynomials come first, in their order.
    pub fn values(all: &[Self], point: &[f64]) -> Vec<Double> {
        let mut values = Vec::with_capacity(all.len() * MAX_WIDTH);
        for bundle in all {
            match bundle.width {
                1 => bundle.evaluate::<1>(point, &mut values),
                2 => bundle.evaluate::<2>(point, &mut values),
                _ => bundle.evaluate::<MAX_WIDTH>(point, &mut values),
            }
        }
        values
    }

    fn of(members: &[(&Polynomial, &Approximation)]) -> Self {
        let (width, variables) = (members.len().next_power_of_two(), members[0].0.variable_count());
        let most = members.iter().map(|member| member.0.term_count()).max().unwrap_or(0);
        let mut exponents = Vec::with_capacity(most * variables);
        let mut coefficients = Vec::with_capacity(most * width);
        let mut lanes =
            Vec::from_iter(members.iter().map(|(x, rough)| (x.rows().peekable(), rough.scaled())));
        while let Some(term) = lanes.iter_mut().filter_map(|lane| lane.0.peek().copied()).min() {
            exponents.extend(term.iter().copied());
            for (terms, scaled) in &mut lanes {
                let own = terms.next_if(|own| own.iter().eq(term)).and_then(|_| scaled.next());
                coefficients.push(own.unwrap_or(0.0));
            }
            coefficients.resize(coefficients.len().next_multiple_of(width), 0.0);
        }
        let shares = from_fn(|lane| match members.get(lane) {
            Some((_, rough)) if !rough.is_exact() => Wide::CONVERSION_ERROR,
            _ => 0.0,
        });
        Self { width, runs: Runs::of(&exponents, variables), coefficients, shares }
    }

    /// Appends an enclosure for each lane.
    fn evaluate<const W: usize>(&self, point: &[f64], values: &mut Vec<Double>) {
        let (last, shares) = (point[point.len() - 1], from_fn(|lane| self.shares[lane]));
        let coefficients = self.coefficients.as_chunks::<W>().0;
        let balls =
            horner(&mut BallSteps { point, last, coefficients, shares }, point.len(), &self.runs);
        let enclosure = |lane: usize| {
            let (Balls { values, errors }, _) = balls?;
            // After an overflow, the error is infinite or NaN.
            let error = Some(errors[lane] * (UNIT_ROUNDOFF * SLACK)).filter(|x| x.is_finite())?;
            Some(Double::point(values[lane]).add(&Double::new(-error, error)))
        };
        values.extend((0..W).map(|lane| enclosure(lane).unwrap_or(Double::ENTIRE)));
    }
}

/// Numbers, and bounds on their errors in units of roundoff.
#[derive(Clone, Copy)]
struct Balls<const W: usize> {
    values: [f64; W],
    errors: [f64; W],
}

struct BallSteps<'a, const W: usize> {
    point: &'a [f64],
    last: f64,
    coefficients: &'a [[f64; W]],
    shares: [f64; W],
}

impl<const W: usize> Steps for BallSteps<'_, W> {
    type Value = Balls<W>;
    type Coefficient = [f64; W];

    #[inline(always)]
    fn zero(&self) -> Balls<W> {
        Balls { values: [0.0; W], errors: [0.0; W] }
    }

    #[inline(always)]
    fn add(&self, sum: &mut Balls<W>, other: &Balls<W>) {
        sum.values = from_fn(|i| sum.values[i] + other.values[i]);
        sum.errors = from_fn(|i| sum.errors[i] + other.errors[i] + sum.values[i].abs());
    }

    #[inline(always)]
    fn times(&self, old: &Balls<W>, variable: usize) -> Balls<W> {
        let x = self.point[variable];
        let values: [f64; W] = from_fn(|i| old.values[i] * x);
        let errors = from_fn(|i| old.errors[i].mul_add(x.abs(), values[i].abs() + TINY));
        Balls { values, errors }
    }

    #[inline(always)]
    fn coefficients(
        &self,
        terms: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = [f64; W]> + ExactSizeIterator {
        self.coefficients[terms].iter().copied()
    }

    #[inline(always)]
    fn step(&self, old: &Balls<W>, c: [f64; W]) -> Balls<W> {
        let values: [f64; W] = from_fn(|i| old.values[i].mul_add(self.last, c[i]));
        let added = |i: usize| values[i].abs() + c[i].abs().mul_add(self.shares[i], TINY);
        Balls { values, errors: from_fn(|i| old.errors[i].mul_add(self.last.abs(), added(i))) }
    }
}
