//! The first part of the step for a box in doubles: propagation and relaxations.

use super::cell::log_volume;
use super::step::{Axis, Worker};
use super::wide::is_wide;
use crate::arith::{Double, Interval};
use crate::contract::is_much_narrower;
use crate::model::{Relaxed, relaxer};

/// Contraction is repeated while a side loses this share of its width.
pub(super) const REPEAT: f64 = 0.3;
pub(super) const MAX_REPEATS: usize = 40;

impl Worker<'_> {
    /// Narrows a box for as long as that pays. If it is then curved, `self.axes` describes it.
    pub fn relax(&mut self, sides: &mut [Double]) -> Relaxed {
        let Some(plan) = self.context.relaxation else {
            let is_alive = self.contractor().propagate(sides);
            return if is_alive { Relaxed::Exhausted } else { Relaxed::Empty };
        };
        let mut before = self.new_sides(sides.iter().copied());
        let mut found = Relaxed::Exhausted;
        for _ in 0..MAX_REPEATS {
            if (sides.iter().any(is_wide) || self.payoff.is_due()) && !self.propagate(sides) {
                found = Relaxed::Empty;
                break;
            }
            before.copy_from_slice(sides);
            self.cost += plan.cost;
            found = self.relaxer.get_or_insert_with(|| relaxer(plan)).narrow(sides);
            let shrank = |(new, old)| is_much_narrower(new, old, REPEAT);
            if found != Relaxed::Curved || !sides.iter().zip(&before).any(shrank) {
                break;
            }
        }
        self.recycle_sides(before);
        if let (Relaxed::Curved, Some(relaxer)) = (found, &self.relaxer) {
            self.axes.clear();
            self.axes.extend(sides.iter().enumerate().map(|(axis, side)| Axis {
                smear: relaxer.log_slope(axis) + side.log_width(),
                width: side.log_width(),
                magnitude: side.log_magnitude(),
            }));
        }
        found
    }

    /// Propagates, and records what that gained. False if the box holds no root.
    pub fn propagate(&mut self, sides: &mut [Double]) -> bool {
        let before = log_volume(sides);
        let is_alive = self.contractor().propagate(sides);
        self.payoff.record(if is_alive { before - log_volume(sides) } else { f64::INFINITY });
        is_alive
    }
}
