//! Y, the approximate inverse of a model's linear part, and products with it.

use super::findings::Findings;
use super::lanes::{Lanes, Vector};
use crate::tuning::models::LEAST_PIVOT;

/// Entry `row` is 1 in that lane of every group of `W`.
#[inline(always)]
pub(super) fn units<const L: usize, const W: usize>() -> &'static [Vector<L>; W] {
    &const {
        let (mut units, mut lane) = ([Vector::ZERO; W], 0);
        while lane < L {
            units[lane % W].0[lane] = 1.0;
            lane += 1;
        }
        units
    }
}

impl<const L: usize> Findings<L> {
    /// Gauss–Jordan in place, by rows, which are lanes, on the linear part times the weights. An
    /// axis without a usable pivot is passed over. No proof relies on the accuracy of the result.
    #[inline(always)]
    pub fn invert<V: Lanes<L>, const W: usize>(&mut self, mut columns: [V; W], axes: usize) {
        let (units, weights, one) = (units::<L, W>(), V::load(&self.weights), V::splat(1.0));
        let mut unused = one;
        for axis in 0..W {
            if axis >= axes {
                break;
            }
            let column = columns[axis];
            let sizes = column.abs().mul(unused);
            let threshold =
                sizes.max_within_groups::<W>().mul(V::splat(0.999)).max(V::splat(LEAST_PIVOT));
            let candidates = sizes.exceeds(threshold);
            let row = candidates.trailing_zeros() as usize % W;
            self.rows[axis] = (candidates != 0).then_some(row);
            if candidates == 0 {
                continue;
            }
            let unit = V::load(&units[row]);
            let others = one.sub(unit);
            let multipliers =
                unit.sub(column.mul(others)).mul(one.div(column).spread_lane::<W>(row));
            unused = unused.mul(others);
            for (other, target) in columns.iter_mut().enumerate() {
                if other >= axes {
                    break;
                }
                *target = match other == axis {
                    true => multipliers,
                    false => target.spread_lane::<W>(row).mul_add(multipliers, target.mul(others)),
                };
            }
        }
        for (column, unit) in self.inverse[..W].iter_mut().zip(units) {
            *column = V::load(unit).mul(weights).to_vector();
        }
        for (axis, column) in columns.iter().enumerate() {
            if let (true, Some(row)) = (axis < axes, self.rows[axis]) {
                self.inverse[row % W] = column.mul(V::splat(self.weights.0[row % W])).to_vector();
            }
        }
    }
}

/// A square matrix, by columns, that multiplies each group of a vector.
pub(super) struct Matrix<V, const L: usize> {
    columns: [V; L],
    order: usize,
}

impl<V: Lanes<L>, const L: usize> Matrix<V, L> {
    #[inline(always)]
    pub fn new(from: &[Vector<L>; L], order: usize) -> Self {
        let mut columns = [V::splat(0.0); L];
        for j in 0..L {
            if j < order {
                columns[j] = V::load(&from[j]);
            }
        }
        Self { columns, order }
    }

    #[inline(always)]
    pub fn magnitudes(&self) -> Self {
        let mut columns = self.columns;
        for column in &mut columns {
            *column = column.abs();
        }
        Self { columns, order: self.order }
    }

    #[inline(always)]
    pub fn times<const W: usize>(&self, terms: &Vector<L>) -> V {
        let mut sum = self.columns[0].mul(V::spread::<W>(terms, 0));
        for j in 1..W {
            if j <= W / 2 || j < self.order {
                sum = self.columns[j].mul_add(V::spread::<W>(terms, j), sum);
            }
        }
        sum
    }

    #[inline(always)]
    pub fn sum_of_magnitudes<const W: usize>(&self, terms: &[Vector<L>]) -> V {
        let mut sum = V::splat(0.0);
        for vector in terms {
            sum = sum.add(self.times::<W>(vector).abs());
        }
        sum
    }
}
