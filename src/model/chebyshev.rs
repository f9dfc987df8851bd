//! One model: its Chebyshev coefficients, its remainder, and where in its box roots can lie.

use super::lanes::Vector;
use super::rounding::{SLACK, UNDERFLOW};
use super::triangle::Halving;
use super::window::Window;
use crate::arith::Double;

/// The remainder, the norm and the guide have one value for each equation, which is repeated in
/// every group of lanes.
pub(crate) struct Model<const L: usize> {
    /// One spare vector follows the terms.
    pub(super) coefficients: Vec<Vector<L>>,
    pub(super) remainder: Vector<L>,
    /// The sum of the coefficients' magnitudes. It is set when the model is judged.
    pub(super) norm: Vector<L>,
    /// The weights of the combination of the equations that was last tried on this model or on its
    /// parent. They are zero if none was.
    pub(super) guide: Vector<L>,
    pub(super) degree: usize,
    /// For each axis, a range of t outside which there is no root.
    pub(super) live: [[f64; 2]; L],
    pub window: Window<L>,
}

impl<const L: usize> Model<L> {
    /// Encloses the part of a side in which roots can lie.
    pub fn live_side(&self, axis: usize) -> Double {
        let [lo, hi] = self.live[axis];
        self.window.to_global(axis, &Double::new(lo, hi))
    }

    /// Records that all roots lie in `side`. Returns false if that leaves no room for one.
    pub fn confine(&mut self, axis: usize, side: &Double) -> bool {
        let (local, [lo, hi]) = (self.window.to_local(axis, side), self.live[axis]);
        self.live[axis] = [lo.max(-local.minus_lo), hi.min(local.hi)];
        self.live[axis][0] <= self.live[axis][1]
    }

    /// Whether the roots lie in at most half of a side.
    #[inline]
    pub fn is_narrow(&self, axis: usize) -> bool {
        self.live[axis][1] - self.live[axis][0] <= 1.0
    }

    /// Adds the rounding error of one change of basis to the remainder.
    #[inline]
    pub(super) fn add_error(&mut self, halving: &Halving) {
        let error = halving.error[self.degree];
        for (remainder, norm) in self.remainder.0.iter_mut().zip(self.norm.0) {
            *remainder = (*remainder + error * norm + UNDERFLOW) * SLACK;
        }
    }

    /// Halves the radius, and moves the centre by `offset` times the new radius. Returns false if
    /// the new window can hold no root.
    #[inline]
    pub(super) fn move_window(&mut self, axis: usize, offset: f64) -> bool {
        const MARGIN: f64 = 4.0 * f64::EPSILON;
        self.window.radius[axis] *= 0.5;
        self.window.centre[axis] += offset * self.window.radius[axis];
        let [lo, hi] = self.live[axis];
        let (lo, hi) =
            ((2.0 * lo - offset - MARGIN).max(-1.0), (2.0 * hi - offset + MARGIN).min(1.0));
        self.live[axis] = [lo, hi];
        lo <= hi
    }
}
