//! What follows the search if a system has uncertain constants. `algorithm.rs` tells the story.

mod algorithm;
mod counts;
mod join;
mod sweep;

pub(super) use algorithm::settled;
