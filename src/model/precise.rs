//! Builds a model in more bits, where doubles lose it to cancellation.
//!
//! Each equation is expanded in fixed point, and rounded to doubles only at the end.

use rug::{Float, Integer};

use super::build::MonomialSizes;
use super::expand::{FixedExpansion, expand};
use super::lanes::Vector;
use super::rounding::{SLACK, UNDERFLOW};
use super::separate::{PreciseRow, Separator, may_pay};
use super::support::total;
use super::window::RowWeights;
use super::{Model, Modeller, Window};
use crate::arith::{Interval, Multi, UNIT_ROUNDOFF, Wide};
use crate::eval::Family;
use crate::stop::Stop;
use crate::tuning::models::GUARD_BITS;

impl<const L: usize> Modeller<'_, L> {
    /// As [`build`](Self::build), in so many bits. `None` if the stop fell due, or the numbers are
    /// beyond MPFR's range.
    pub fn build_precisely(
        &mut self,
        family: &Family,
        wanted: &[bool],
        sides: &[Multi],
        precision: u32,
        stop: &Stop,
    ) -> Option<(Box<Model<L>>, u64)> {
        let (layout, window) = (&self.tables.layout, Window::covering(sides, precision));
        let (scales, powers) =
            (MonomialSizes::new(&window.placement, layout.degree()), window.scales());
        // Terms are larger at the powers of two than on the box, and their excess takes up bits too.
        let mut weights = Vec::new();
        let excess = |equation: usize| {
            let exponents = family.polynomial(equation).exponents();
            let coefficients = &family.approximations()[equation].coefficients;
            family.top(equation, &powers) - scales.weigh(exponents, coefficients, &mut weights)
        };
        let excess = (0..layout.axes).map(excess).fold(0, i64::max) as usize;
        let limbs = ((precision + GUARD_BITS) as usize + excess).div_ceil(64);
        let fixed = family.fixed(&powers, limbs, stop)?;
        let bits = 64 * fixed.limbs as u32;
        let (expansions, mut cost) =
            expand(layout, &window.placement, (family, &fixed), wanted, stop)?;
        let count = expansions.iter().map(|row| row.terms.len()).fold(1, usize::max);
        let units = || fixed.polynomials.iter().map(|polynomial| polynomial.unit);
        let mut rows: Vec<RoundedRow> =
            expansions.iter().map(|row| RoundedRow::of_whole(row, count)).collect();
        let mut combination = RowWeights { shifts: [0; L], weights: Vec::new(), divisor: None };
        if may_pay(&rows.iter().map(|row| row.terms.clone()).collect::<Vec<_>>()) {
            let row = |(equation, (FixedExpansion { terms, error }, unit)): (
                usize,
                (FixedExpansion, i32),
            )| {
                let mut weights = vec![Multi::zero(bits); layout.axes];
                weights[equation] = Multi::point(Float::with_val(bits, 1) >> unit);
                let mut terms: Vec<_> =
                    terms.into_iter().map(|x| Some(Float::with_val(bits, x?))).collect();
                terms.resize(count, None);
                PreciseRow { terms, error: Float::with_val(53, error), weights }
            };
            let mut precise: Vec<PreciseRow> =
                expansions.into_iter().zip(units()).enumerate().map(row).collect();
            let mut separator = Separator { precision: bits, stop, cost };
            separator.separate(&mut precise)?;
            (rows, cost) = (precise.iter().map(RoundedRow::of_floats).collect(), separator.cost);
            combination.weights = precise.into_iter().map(|row| row.weights).collect();
        } else {
            combination
                .shifts
                .iter_mut()
                .zip(units())
                .for_each(|(shift, unit)| *shift = -i64::from(unit));
        }
        let mut model = self.blank(total(&layout.exponents[count - 1]).max(1), &window);
        for (equation, row) in rows.iter().enumerate() {
            for (place, &term) in row.terms.iter().enumerate() {
                *layout.coefficient(&mut model.coefficients, place, equation) = term;
            }
            combination.shifts[equation] -= row.shift;
        }
        let remainder =
            |lane: usize| rows.get(lane % layout.width).map_or(0.0, |row| row.remainder);
        model.remainder = Vector::from_fn(remainder);
        window.record(combination);
        Some((model, 5000 + cost))
    }
}

/// A row in doubles, divided by a power of two that brings its terms and its error below 1.
struct RoundedRow {
    terms: Vec<f64>,
    remainder: f64,
    shift: i64,
}

impl RoundedRow {
    fn of_whole(row: &FixedExpansion, count: usize) -> Self {
        let wide = |term: &Integer| {
            let (mantissa, exponent) = term.to_f64_exp();
            Wide { mantissa, exponent: exponent.into() }
        };
        let terms = (0..count).map(|place| row.terms.get(place)?.as_ref().map(wide));
        Self::new(terms.collect(), wide(&row.error.into()))
    }

    fn of_floats(row: &PreciseRow) -> Self {
        let terms = row.terms.iter().map(|term| term.as_ref().map(Wide::from_float));
        Self::new(terms.collect(), Wide::from_float(&row.error))
    }

    /// Each number is within 2u of the truth, relatively, and its mantissa is below or at 1.
    fn new(terms: Vec<Option<Wide>>, error: Wide) -> Self {
        let present = terms.iter().flatten().chain([&error]).filter(|x| x.mantissa != 0.0);
        let Some(shift) = present.map(|x| x.exponent).max() else {
            return Self { terms: vec![0.0; terms.len()], remainder: 0.0, shift: 0 };
        };
        // `UNDERFLOW` covers what is flushed.
        let double = |x: Wide| {
            if x.mantissa != 0.0 && x.exponent > shift - 800 { x.scaled_down(shift) } else { 0.0 }
        };
        let terms: Vec<f64> = terms.into_iter().map(|term| term.map_or(0.0, double)).collect();
        let norm: f64 = terms.iter().map(|term| term.abs()).sum();
        Self {
            terms,
            remainder: (double(error) + 2.0 * UNIT_ROUNDOFF * norm + UNDERFLOW) * SLACK,
            shift,
        }
    }
}
