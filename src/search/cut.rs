//! Which axis of a box to cut, or why none may be.

use super::Context;
use crate::arith::Interval;
use crate::tuning::cuts::INSIGNIFICANT_BITS;

/// Why a box is neither decided nor cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    /// It is far smaller than the box that was last opened.
    Tiny,
    /// It is at the minimum width.
    Narrow,
    /// It is at the maximum precision.
    Precision,
}

/// What the choice needs to know of an axis, all as logarithms.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    /// How much the equations vary along it.
    pub smear: f64,
    pub width: f64,
    pub magnitude: f64,
}

impl Axis {
    pub fn new(side: &impl Interval, smear: f64) -> Self {
        Self { smear, width: side.log_width(), magnitude: side.log_magnitude() }
    }
}

pub(crate) struct Cutter {
    /// The logarithms of the widths of the box that was last opened, of which this one is a part.
    pub first_log_widths: Vec<i64>,
    /// The logarithm of the width at which each side is cut no more.
    pub log_min_widths: Vec<f64>,
    depth: f64,
}

impl Cutter {
    pub(super) fn new(context: &Context) -> Self {
        Self { first_log_widths: Vec::new(), log_min_widths: Vec::new(), depth: context.depth }
    }

    /// Whether [`choose`](Self::choose) surely allows a side of this width to be cut.
    #[inline]
    pub(super) fn surely_allows(&self, axis: usize, log_width: f64) -> bool {
        log_width > self.log_min_widths[axis]
            && log_width > self.first_log_widths[axis] as f64 - self.depth
    }

    /// The axis with the greatest smear that may still be cut.
    pub(super) fn choose(&self, axes: impl Iterator<Item = Axis>) -> Result<usize, Obstacle> {
        let (mut greatest, mut best) = (f64::NEG_INFINITY, None::<(usize, f64)>);
        for (index, (axis, &first)) in axes.zip(&self.first_log_widths).enumerate() {
            if axis.width > self.log_min_widths[index] && axis.smear > f64::NEG_INFINITY {
                greatest = greatest.max(axis.smear);
                // In a very wide domain, a box of ordinary size near the origin is not tiny.
                let floor = (first as f64).min(axis.magnitude.max(0.0) + 1.0) - self.depth;
                if axis.width > floor && best.is_none_or(|(_, smear)| axis.smear > smear) {
                    best = Some((index, axis.smear));
                }
            }
        }
        match best {
            Some((index, smear)) if smear >= greatest - INSIGNIFICANT_BITS => Ok(index),
            _ if greatest == f64::NEG_INFINITY => Err(Obstacle::Narrow),
            _ => Err(Obstacle::Tiny),
        }
    }
}
