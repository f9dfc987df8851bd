//! The Chebyshev expansion of all equations on a box, in doubles.
//!
//! The steps, and so the count of roundings, are those of `model::build`.

use super::row::LaneRow;
use super::shape::Shape;
use crate::arith::{Double, Interval, UNIT_ROUNDOFF};
use crate::model::rounding::roundings;
use crate::model::triangle::Triangle;

/// No monomial may be larger than 2 to this power.
const RANGE_BITS: usize = 300;
/// A coefficient that was left out, or a product that underflowed, errs by under 2⁻⁸⁹⁰. Times the
/// largest monomial and the number of operations, that is below this.
pub(super) const UNDERFLOW: f64 = 1e-150;

/// The affine map x = centre + radius·t, whose image of [−1, 1] covers one side of the box.
#[derive(Clone, Copy, Default)]
pub(super) struct AxisMap {
    pub centre: f64,
    pub radius: f64,
    /// At least |centre| + radius.
    bound: f64,
}

pub(super) struct Expansion<'a, const W: usize> {
    pub shape: &'a Shape,
    pub maps: Vec<AxisMap>,
    /// The coefficients of each term of the shape.
    pub rows: Vec<LaneRow<W>>,
    /// Bounds the sup norm of each equation less its expansion. It has room for the n roundings
    /// of a combination of equations.
    pub error: LaneRow<W>,
    given: Vec<LaneRow<W>>,
    monomials: Vec<f64>,
    triangle: Triangle,
    /// A power of two that keeps every monomial within the range.
    largest_bound: f64,
}

impl<'a, const W: usize> Expansion<'a, W> {
    pub fn new(shape: &'a Shape) -> Self {
        let mut given = vec![LaneRow::ZERO; shape.terms.len()];
        shape.coefficients.iter().for_each(|&(place, lane, value)| given[place][lane] = value);
        Self {
            shape,
            maps: vec![AxisMap::default(); shape.axes],
            rows: given.clone(),
            error: LaneRow::ZERO,
            given,
            monomials: vec![1.0; shape.terms.len()],
            triangle: Triangle::powers(0.0, 1.0, shape.degree),
            largest_bound: f64::from_bits(((1023 + RANGE_BITS / shape.degree) as u64) << 52),
        }
    }

    /// False if the box is too large for doubles.
    #[inline(never)]
    pub fn move_to(&mut self, sides: &[Double]) -> bool {
        let shape = self.shape;
        for (map, side) in self.maps.iter_mut().zip(sides) {
            let centre = side.mid();
            let offset = side.sub(&Double::point(centre));
            let radius = offset.hi.max(offset.minus_lo);
            let bound = Double::point(centre.abs()).add(&Double::point(radius)).hi;
            if !side.is_bounded() || bound > self.largest_bound {
                return false;
            }
            *map = AxisMap { centre, radius, bound };
        }
        let mut total = LaneRow::<W>::ZERO;
        for (place, (term, row)) in shape.terms.iter().zip(&mut self.rows).enumerate() {
            if let Some(&(axis, _)) = term.factors.first() {
                self.monomials[place] = self.monomials[term.parent] * self.maps[axis].bound;
            }
            *row = self.given[place].times(self.monomials[place]);
            total.add_magnitude(row);
        }
        let units = roundings(shape.axes, shape.degree) + 2.0 * shape.axes as f64;
        self.error = LaneRow::from_fn(|i| total[i].mul_add(units * UNIT_ROUNDOFF, UNDERFLOW));

        for (by_degree, map) in shape.fibres.iter().zip(&self.maps) {
            self.triangle.set_powers(map.centre / map.bound, map.radius / map.bound);
            let (rows, entries) = (&mut self.rows[..], self.triangle.entries());
            // Constant lengths let the commonest fibres be unrolled.
            transform(rows, entries, &by_degree[1], 2);
            transform(rows, entries, &by_degree[2], 3);
            for (degree, places) in by_degree.iter().enumerate().skip(3) {
                transform(rows, entries, places, degree + 1);
            }
        }
        true
    }
}

/// Multiplies each fibre by a triangle, in place.
#[inline(always)]
fn transform<const W: usize>(
    rows: &mut [LaneRow<W>],
    entries: &[f64],
    places: &[usize],
    length: usize,
) {
    let entry = |i: usize, k: usize| entries[Triangle::column_start(k) + i];
    for fibre in places.chunks_exact(length) {
        for i in 0..length {
            let mut sum = rows[fibre[i]].times(entry(i, i));
            for k in i + 1..length {
                sum.add_multiple(&rows[fibre[k]], entry(i, k));
            }
            rows[fibre[i]] = sum;
        }
    }
}
