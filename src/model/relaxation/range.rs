//! The range of an expansion, and where it can vanish.

use super::expansion::{AxisMap, UNDERFLOW};
use super::row::LaneRow;
use crate::arith::{Double, Interval};
use crate::model::rounding::SLACK;

/// In each lane, a function that lies between constant − below and constant + above.
pub(super) struct Range<const W: usize> {
    constant: LaneRow<W>,
    below: LaneRow<W>,
    above: LaneRow<W>,
}

/// How far z·t + q·T₂(t) stays from |z| + |q| on [−1, 1], on the side that q does not point to.
///
/// With p = |q|, its extreme there is |z| − p if |z| ≥ 4p, and else p + z²/8p. The rounding error
/// is a few units of |z|, and the term that avoids 0/0 adds less than itself.
#[inline(always)]
pub(in crate::model) fn saving(z: f64, q: f64) -> f64 {
    let (z, limit) = (z.abs(), 4.0 * q.abs());
    let w = if z < limit { z } else { limit };
    w - w * (w / limit.mul_add(2.0, UNDERFLOW * UNDERFLOW))
}

impl<const W: usize> Range<W> {
    /// `leading` is the constant, the linear terms and the squares. `reach` is the computed sum of
    /// the error and the magnitudes of all terms but the constant; `SLACK` covers what is taken off.
    #[inline(always)]
    pub fn new(
        leading: &[LaneRow<W>],
        reach: &LaneRow<W>,
        has_square: impl Fn(usize) -> bool,
    ) -> Self {
        let (mut below, mut above) = (reach.times(SLACK), reach.times(SLACK));
        let (linear, squares) = leading[1..].split_at(leading.len() / 2);
        for (_, (z, q)) in linear.iter().zip(squares).enumerate().filter(|x| has_square(x.0)) {
            let saved = LaneRow::<W>::from_fn(|i| saving(z[i], q[i]));
            below = LaneRow::from_fn(|i| below[i] - if q[i] > 0.0 { saved[i] } else { 0.0 });
            above = LaneRow::from_fn(|i| above[i] - if q[i] > 0.0 { 0.0 } else { saved[i] });
        }
        Self { constant: leading[0], below, above }
    }

    #[inline(always)]
    pub fn excludes_zero(&self, lane: usize) -> bool {
        self.constant[lane] > self.below[lane] || -self.constant[lane] > self.above[lane]
    }

    /// The part of a side where a lane can vanish, given its terms z·t and q·T₂(t) in that axis.
    ///
    /// There z·t cancels all the other terms, whose range has neither |z| nor the saving.
    #[inline(always)]
    pub fn confine(&self, lane: usize, [z, q]: [f64; 2], map: &AxisMap) -> Double {
        let (constant, below, above) = (self.constant[lane], self.below[lane], self.above[lane]);
        if constant.abs() + 2.0 * z.abs() < below.min(above) {
            return Double::ENTIRE;
        }
        let saved = saving(z, q);
        let [below, above] = if q > 0.0 { [below + saved, above] } else { [below, above + saved] };
        let others = Double::new(z.abs() - below, above - z.abs()).add(&Double::point(constant));
        Double::point(map.centre).sub(&others.div(&Double::point(z)).scale(&map.radius))
    }
}
