//! Exact rewritings of a problem into easier ones. None of them searches.

mod balance;
mod chart;
mod cleared;
mod constants;
mod division;
mod dominance;
mod independent;
mod middles;
mod rewrite;
mod scale;
mod shorten;
mod square;
mod triangular;
mod units;

pub(crate) use chart::{Chart, can_scale};
pub(crate) use cleared::cleared;
pub(crate) use constants::enclosed;
pub(crate) use dominance::bounded_by_dominance;
pub(crate) use independent::{Part, independent_parts};
pub(crate) use middles::{known_bits, middles_and_radii};
pub(crate) use rewrite::rewritten;
pub(crate) use scale::{chart_scale, has_axis_at_infinity, is_sparse, near_scale};
pub(crate) use square::squared;
pub(crate) use triangular::{Block, triangular_blocks};
pub(crate) use units::Units;

#[cfg(test)]
mod tests;
