//! A box in the form that its tests work on.

use crate::arith::{Double, Exact, Interval, to_exact};
use crate::model::{BROAD_LANES, LANES, Model};
use crate::options::DOUBLE_PRECISION;

pub(super) enum Cell {
    /// Not yet in any arithmetic; known to need at least this precision.
    Fresh(Exact, u32),
    Model(Box<Model<LANES>>),
    BroadModel(Box<Model<BROAD_LANES>>),
    Double(Vec<Double>),
    Multi(Exact, u32),
}

impl Cell {
    /// The box, and the precision that it is known to need.
    pub fn extent(&self) -> (Exact, u32) {
        match self {
            Self::Fresh(sides, precision) | Self::Multi(sides, precision) => {
                (sides.clone(), *precision)
            }
            Self::Model(model) => (model.window.sides(), model.window.chart.precision),
            Self::BroadModel(model) => (model.window.sides(), model.window.chart.precision),
            Self::Double(sides) => (to_exact(sides), DOUBLE_PRECISION),
        }
    }

    pub fn log_volume(&self) -> f64 {
        match self {
            Self::Fresh(sides, _) | Self::Multi(sides, _) => log_volume(sides),
            Self::Model(model) => model.window.log_volume(),
            Self::BroadModel(model) => model.window.log_volume(),
            Self::Double(sides) => log_volume(sides),
        }
    }
}

/// Finite even for a flat or an unbounded box.
pub(super) fn log_volume<I: Interval>(sides: &[I]) -> f64 {
    sides.iter().map(|side| side.log_width().clamp(-1e9, 1e9)).sum()
}
