//! A box in each of the forms that it can take.

use super::intervals::Intervals;
use super::last_resort::LastResort;
use super::models::Modelled;
use crate::arith::{Double, DyadicBox, Multi, log_volume, to_exact};
use crate::model::{BROAD_LANES, LANES};

/// A box that has no form yet.
#[derive(Clone, Default)]
pub(crate) struct BareBox {
    pub sides: DyadicBox,
    /// The precision that it is known to need; 0 if it has had no form yet.
    pub precision: u32,
}

pub(crate) enum Cell {
    Bare(BareBox),
    Model(Modelled<LANES>),
    BroadModel(Modelled<BROAD_LANES>),
    Doubles(Intervals<Double>),
    Precise(Intervals<Multi>),
    LastResort(LastResort),
}

impl Cell {
    pub fn bare(&self) -> BareBox {
        match self {
            Self::Bare(bare) | Self::LastResort(LastResort(bare)) => bare.clone(),
            Self::Model(form) => form.bare(),
            Self::BroadModel(form) => form.bare(),
            Self::Doubles(Intervals { sides, precision }) => {
                BareBox { sides: to_exact(sides), precision: *precision }
            }
            Self::Precise(Intervals { sides, precision }) => {
                BareBox { sides: sides.clone(), precision: *precision }
            }
        }
    }

    pub fn is_undemanding_model(&self) -> bool {
        matches!(self, Self::Model(form) if !form.is_demanding)
    }

    pub fn log_volume(&self) -> f64 {
        match self {
            Self::Bare(bare) | Self::LastResort(LastResort(bare)) => log_volume(&bare.sides),
            Self::Model(form) => form.model.window.log_volume(),
            Self::BroadModel(form) => form.model.window.log_volume(),
            Self::Doubles(form) => log_volume(&form.sides),
            Self::Precise(form) => log_volume(&form.sides),
        }
    }
}
