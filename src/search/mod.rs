//! What happens to one box. Start with [`algorithm`].

mod admit;
mod algorithm;
mod cell;
mod context;
mod cut;
mod form;
mod intervals;
mod last_resort;
mod magnitudes;
mod models;
mod too_wide;
mod tools;
mod widened;

pub(crate) use algorithm::Search;
pub(crate) use cell::{BareBox, Cell};
pub(crate) use context::Context;
pub(crate) use cut::Obstacle;
pub(crate) use magnitudes::by_magnitudes;
