//! Builds a model in MPFR, where doubles lose it to cancellation.
//!
//! The expansion and its error bound are those of `build`, with a smaller unit roundoff. Equations
//! that nearly repeat each other on the box are then subtracted, so that their difference survives
//! the rounding to doubles.

use rug::float::Round;
use rug::ops::{DivAssignRound, MulAssignRound};
use rug::{Assign, Float};

use super::build::{Scales, negligible_bits, roundings};
use super::lanes::Vector;
use super::layout::Layout;
use super::support::total;
use super::{Model, Modeller, SLACK, UNDERFLOW, Window};
use crate::arith::{Multi, Point, UNIT_ROUNDOFF};
use crate::eval::{Family, operation_cost};
use crate::stop::Stop;
use crate::tuning::models::CANCELLATION_BITS;

/// One equation's expansion.
#[derive(Clone)]
struct Row {
    /// By place; `None` is zero.
    terms: Vec<Option<Float>>,
    /// Bounds the error in the sup norm, once multiplied by `SLACK`.
    error: Float,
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
        let scales = Scales::new(&window.placement, layout.degree());
        let mut expander = Expander { layout, precision, operations: 0, stop };
        let mut rows = expander.weighed_rows(family, wanted, &scales)?;
        let occupied = |row: &Row| row.terms.iter().rposition(Option::is_some);
        let degree = rows
            .iter()
            .filter_map(occupied)
            .max()
            .map_or(0, |place| total(&layout.exponents[place]));
        for axis in 0..layout.axes {
            let placement = &window.placement;
            let columns = expander.powers(
                &placement.centre[axis],
                &placement.radius[axis],
                &scales.bounds[axis],
                degree,
            )?;
            for row in &mut rows {
                expander.transform(row, &columns, axis, degree)?;
            }
        }
        let last = rows.iter().filter_map(occupied).max().unwrap_or(0);
        let degree = total(&layout.exponents[last]).max(1);
        rows.iter_mut().for_each(|row| row.terms.truncate(last + 1));
        expander.separate(&mut rows)?;

        let mut model = self.blank(degree, &window);
        let mut remainders = [0.0; L];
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
        }
        model.remainder = Vector::from_fn(|lane| remainders[lane % layout.width]);
        Some((model, 5000 + expander.operations * operation_cost(precision) * 2))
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

struct Expander<'a, const L: usize> {
    layout: &'a Layout<L>,
    precision: u32,
    operations: u64,
    stop: &'a Stop,
}

impl<const L: usize> Expander<'_, L> {
    fn count(&mut self, operations: usize) -> Option<()> {
        let before = self.operations >> 12;
        self.operations += operations as u64;
        (self.operations >> 12 == before || !self.stop.is_due()).then_some(())
    }

    /// The power-basis coefficients, each row with the error bound of its whole expansion.
    fn weighed_rows(
        &mut self,
        family: &Family,
        wanted: &[bool],
        scales: &Scales,
    ) -> Option<Vec<Row>> {
        let (layout, rounded) = (self.layout, family.rounded(self.precision));
        let (mut rows, mut weights) = (Vec::new(), Vec::new());
        for (equation, (polynomial, approximation)) in
            family.polynomials().zip(family.approximations()).enumerate()
        {
            let mut row = Row { terms: vec![None; layout.exponents.len()], error: Float::of(0.0) };
            if wanted[equation] {
                let top =
                    scales.weigh(polynomial.exponents(), &approximation.coefficients, &mut weights);
                let terms =
                    polynomial.exponents().chunks_exact(layout.axes).zip(&rounded[equation]);
                let mut sum = 0.0;
                for ((term, coefficient), weight) in terms.zip(&weights) {
                    if weight.exponent > top - i64::from(self.precision) - negligible_bits(L) {
                        row.terms[layout.place(term)] = Some(coefficient.lo.clone());
                        sum += if weight.exponent > top - 200 {
                            weight.scaled_down(top).abs()
                        } else {
                            0.0
                        };
                    }
                }
                // Each axis also loses at most one unit of roundoff to the cut in `powers`.
                let units = roundings(layout.axes, layout.degree()) + layout.axes as f64;
                let exponent = top - approximation.shift - i64::from(self.precision);
                row.error = Float::of(sum * units) << within_range(exponent)?;
            }
            self.count(weights.len() + row.terms.len() / 16)?;
            rows.push(row);
        }
        Some(rows)
    }

    /// Column k is (c + r·t)ᵏ in the Chebyshev basis, cut after row K.
    ///
    /// What the cut loses is at most mᵏ·C(k, K+1)·(r/m)^(K+1), and K makes that a unit of roundoff.
    fn powers(
        &mut self,
        c: &Float,
        r: &Float,
        m: &Float,
        degree: usize,
    ) -> Option<Vec<Vec<Float>>> {
        let precision = self.precision;
        let bits = |x: &Float| x.get_exp().map(|exponent| i64::from(exponent).abs() + 1);
        within_range((bits(r)? + bits(m)?) * degree as i64)?;
        let rows = rows_to_keep(r, m, degree, precision);
        let (c, half_r) = (Float::with_val(precision, c), Float::with_val(precision, r) >> 1u32);
        let mut columns = vec![vec![Float::with_val(precision, 1)]];
        for k in 0..degree {
            let a = &columns[k];
            let entry = |i: usize| {
                let mut neighbours = Float::new(precision);
                match i {
                    0 => {}
                    1 => neighbours.assign(&a[0] << 1u32),
                    _ => neighbours.assign(&a[i - 1]),
                }
                a.get(i + 1).into_iter().for_each(|above| neighbours += above);
                neighbours *= &half_r;
                a.get(i).into_iter().for_each(|same| neighbours += same * &c);
                neighbours
            };
            columns.push((0..rows.min(k + 2)).map(entry).collect());
            self.count(2 * rows.min(k + 2))?;
        }
        Some(columns)
    }

    fn transform(
        &mut self,
        row: &mut Row,
        columns: &[Vec<Float>],
        axis: usize,
        degree: usize,
    ) -> Option<()> {
        let (mut product, mut sums) = (Float::new(self.precision), Vec::<Option<Float>>::new());
        for run in self.layout.runs[axis].iter().take_while(|run| run.base_degree <= degree) {
            let stride = run.bundles * self.layout.groups();
            for fibre in 0..stride {
                let places = run.places[fibre..].iter().step_by(stride).take(run.length_at(degree));
                let places =
                    places.take_while(|&&place| place != u32::MAX).map(|&place| place as usize);
                for (place, column) in places.clone().zip(columns) {
                    let Some(term) = row.terms[place].take() else { continue };
                    sums.resize(sums.len().max(column.len()), None);
                    for (sum, entry) in
                        sums.iter_mut().zip(column).filter(|(_, entry)| !entry.is_zero())
                    {
                        product.assign(entry * &term);
                        match sum {
                            Some(sum) => *sum += &product,
                            None => *sum = Some(product.clone()),
                        }
                    }
                    self.count(column.len())?;
                }
                places.zip(sums.drain(..)).for_each(|(place, sum)| row.terms[place] = sum);
            }
        }
        Some(())
    }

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
        // Each term was rounded once, by a fused multiply-add.
        row.error += Float::with_val(53, &*factor.as_abs() * &pivot.error)
            + (row.norm(0) >> (self.precision - 1));
        self.count(2 * pivot.present().count())
    }
}

/// The least K + 1 for which C(d, K+1)·(r/m)^(K+1), rounded up, is at most a unit of roundoff.
pub(super) fn rows_to_keep(r: &Float, m: &Float, degree: usize, precision: u32) -> usize {
    let ratio = Float::with_val_round(53, r / m, Round::Up).0;
    let (mut rows, mut loss, unit) = (0, Float::of(1.0), Float::of(1.0) >> precision);
    while loss > unit {
        loss.mul_assign_round(&ratio, Round::Up);
        loss.mul_assign_round((degree - rows) as u32, Round::Up);
        rows += 1;
        loss.div_assign_round(rows as u32, Round::Up);
    }
    rows
}

fn keep_if_smaller(original: &mut Row, reduced: Row) {
    if reduced.norm(1).log_magnitude() < original.norm(1).log_magnitude() - CANCELLATION_BITS {
        *original = reduced;
    }
}

/// MPFR's exponents reach 2³⁰. Well inside that, no error bound can underflow or overflow.
fn within_range(exponent: i64) -> Option<i32> {
    (exponent.abs() < 1 << 26).then_some(exponent as i32)
}
