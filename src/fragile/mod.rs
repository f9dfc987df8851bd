//! Looks at what a finished answer owes to the last digits of its data.
//!
//! The warnings are guesses, and say "may". Only the tolerance of `tolerance.rs` is proved. All work is
//! counted, and nothing here changes a box.

mod algorithm;
mod appearing;
mod budget;
mod descent;
mod merging;
mod probe;
mod rounding;
mod starts;
mod tolerance;
mod words;

pub(crate) use algorithm::reviewed;
