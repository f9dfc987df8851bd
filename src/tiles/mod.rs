//! Dense polynomials, evaluated without cancellation through their expansions on the tiles of a grid. Curves and
//! regions use them.

mod cache;
mod grid;
mod patch;
mod units;

pub(crate) use cache::Tiles;
pub(crate) use units::{Scaled, Units, times_power_of_two};
