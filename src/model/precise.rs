//! Builds a model in more bits, where doubles lose it to cancellation.
//!
//! Each equation is expanded in fixed point. Equations that nearly repeat each other on the box are
//! then subtracted, so that their difference survives the rounding to doubles.

use rug::Float;

use super::build::Scales;
use super::expand::{Expander, Expansion};
use super::lanes::Vector;
use super::support::total;
use super::window::Combination;
use super::{Model, Modeller, SLACK, UNDERFLOW, Window};
use crate::arith::{Interval, Multi, Point, UNIT_ROUNDOFF};
use crate::eval::{Family, operation_cost};
use crate::stop::Stop;
use crate::tuning::models::{CANCELLATION_BITS, GUARD_BITS};

/// The expansion of one combination of the equations.
#[derive(Clone)]
struct Row {
    /// By place; `None` is zero.
    terms: Vec<Option<Float>>,
    /// Bounds the error in the sup norm, once multiplied by `SLACK`.
    error: Float,
    /// Encloses each equation's factor.
    weights: Vec<Multi>,
}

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
        let (scales, powers) = (Scales::new(&window.placement, layout.degree()), window.scales());
        // Terms are larger at the powers of two than on the box, and their excess takes up bits too.
        let mut weights = Vec::new();
        let excess = |equation: usize| {
            let exponents = family.polynomial(equation).exponents();
            let coefficients = &family.approximations()[equation].coefficients;
            family.top(equation, &powers) - scales.weigh(exponents, coefficients, &mut weights)
        };
        let excess = (0..layout.axes).map(excess).fold(0, i64::max) as usize;
        let limbs = ((precision + GUARD_BITS) as usize + excess).div_ceil(64);
        let (fixed, bits) = (family.fixed(&powers, limbs)?, 64 * limbs as u32);
        let mut expander = Expander::new(layout, &window.placement, &fixed, stop)?;
        let mut rows = Vec::new();
        for (equation, polynomial) in fixed.polynomials.iter().enumerate() {
            let mut weights = vec![Multi::zero(bits); layout.axes];
            let Expansion { terms, error } = if wanted[equation] {
                weights[equation] = Multi::point(Float::with_val(bits, 1) >> polynomial.unit);
                expander
                    .expand(family.polynomial(equation).exponents(), &polynomial.coefficients)?
            } else {
                Expansion { terms: Vec::new(), error: 0 }
            };
            let terms = terms.into_iter().map(|term| Some(Float::with_val(bits, term?))).collect();
            rows.push(Row { terms, error: Float::with_val(53, error), weights });
        }
        let count = rows.iter().map(|row| row.terms.len()).fold(1, usize::max);
        rows.iter_mut().for_each(|row| row.terms.resize(count, None));
        let mut separator = Separator { precision: bits, stop, cost: expander.cost };
        separator.separate(&mut rows)?;

        let mut model = self.blank(total(&layout.exponents[count - 1]).max(1), &window);
        let (mut remainders, mut shifts) = ([0.0; L], [0; L]);
        for (equation, row) in rows.iter().enumerate() {
            let size = row.norm(0) + &row.error;
            let Some(shift) = size.get_exp() else { continue };
            for (place, term) in row.present() {
                *layout.coefficient(&mut model.coefficients, place, equation) =
                    Float::with_val(53, term >> shift).to_f64();
            }
            // The scaled row has a norm of 1 at most, and each term was rounded once.
            remainders[equation] =
                ((row.error.clone() >> shift).to_f64() + UNIT_ROUNDOFF + UNDERFLOW) * SLACK;
            shifts[equation] = -i64::from(shift);
        }
        model.remainder = Vector::from_fn(|lane| remainders[lane % layout.width]);
        window
            .record(Combination { shifts, weights: rows.into_iter().map(|x| x.weights).collect() });
        Some((model, 5000 + separator.cost))
    }
}

impl Row {
    fn present(&self) -> impl Iterator<Item = (usize, &Float)> {
        self.terms.iter().enumerate().filter_map(|(place, term)| Some((place, term.as_ref()?)))
    }

    /// The sum of the magnitudes from a place on.
    fn norm(&self, first: usize) -> Float {
        self.present()
            .filter(|(place, _)| *place >= first)
            .fold(Float::of(0.0), |sum, (_, term)| sum + &*term.as_abs())
    }
}

struct Separator<'a> {
    precision: u32,
    stop: &'a Stop,
    cost: u64,
}

impl Separator<'_> {
    /// Gaussian elimination on whole expansions, pivoting on the term that is best known.
    fn separate(&mut self, rows: &mut [Row]) -> Option<()> {
        let mut reduced: Vec<(usize, Row)> = rows.iter().cloned().enumerate().collect();
        loop {
            let known = |(index, (_, row)): (usize, &(usize, Row))| {
                let noise = row.error.log_magnitude();
                let varying = row.present().filter(|(place, term)| *place > 0 && !term.is_zero());
                varying
                    .map(|(place, term)| (term.log_magnitude() - noise, index, place))
                    .max_by(|a, b| a.0.total_cmp(&b.0))
            };
            let Some((_, index, place)) =
                reduced.iter().enumerate().filter_map(known).max_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            let (equation, pivot) = reduced.swap_remove(index);
            for (_, row) in &mut reduced {
                self.eliminate(row, &pivot, place)?;
            }
            keep_if_smaller(&mut rows[equation], pivot);
        }
        reduced.into_iter().for_each(|(equation, row)| keep_if_smaller(&mut rows[equation], row));
        Some(())
    }

    fn eliminate(&mut self, row: &mut Row, pivot: &Row, place: usize) -> Option<()> {
        let (Some(above), Some(below)) = (&row.terms[place], &pivot.terms[place]) else {
            return Some(());
        };
        let factor = Float::with_val(self.precision, above / below);
        for (place, term) in pivot.present() {
            *row.terms[place].get_or_insert_with(|| Float::new(self.precision)) -= &factor * term;
        }
        let weights = row.weights.iter_mut().zip(&pivot.weights);
        weights.for_each(|(weight, other)| *weight = weight.sub(&other.scale(&factor)));
        // Each term was rounded once, by a fused multiply-add.
        row.error += Float::with_val(53, &*factor.as_abs() * &pivot.error)
            + (row.norm(0) >> (self.precision - 1));
        self.cost += 4 * pivot.present().count() as u64 * operation_cost(self.precision);
        (!self.stop.is_due()).then_some(())
    }
}

fn keep_if_smaller(original: &mut Row, reduced: Row) {
    if reduced.norm(1).log_magnitude() < original.norm(1).log_magnitude() - CANCELLATION_BITS {
        *original = reduced;
    }
}
