//! A result for people: one report and one picture, for the command line and for Python.
//!
//! This is public for the Python binding's sake, and is no stable interface.

mod curve_json;
mod curve_report;
mod json_parts;
mod layout;
mod plot;
mod regions_json;
mod regions_report;
mod report;

pub use crate::printable::{printable, printable_lines};
pub use plot::{PlotOptions, Scene, plot_curve_svg, plot_regions_svg, plot_svg};
pub use report::{Report, Style, interval_text, near_text};
