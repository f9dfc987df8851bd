//! What comes before and after the search if a system has uncertain constants. `algorithm.rs` tells the story.

mod algorithm;
mod counts;
mod far;
mod join;
mod sweep;

pub(super) use algorithm::settled;
pub(super) use counts::Solving;
pub(super) use far::charted;
