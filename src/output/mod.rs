//! Results as JSON, as a readable report and as pictures.
//!
//! See [`Outcome::to_json`](crate::Outcome::to_json) and the `Display` form of an outcome.

mod ball;
mod decimal;
mod document;
mod exact_text;
mod load;
mod plot;
mod printed;
mod report;
mod save;
#[cfg(test)]
mod tests;

pub(crate) use load::refuse_newer_version;
pub use plot::{PlotOptions, plot_svg};
