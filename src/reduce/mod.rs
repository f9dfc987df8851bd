//! Exact rewritings of a problem into easier ones. None of them searches.

mod chart;
mod constants;
mod division;
mod scale;
mod square;

pub(crate) use chart::{Chart, can_scale};
pub(crate) use constants::Substitution;
pub(crate) use division::reduced;
pub(crate) use scale::natural_scale;
pub(crate) use square::squared;
