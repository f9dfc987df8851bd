//! A result for people: one report and one picture, for the command line and for Python.

mod plot;
mod report;

pub use plot::{PlotOptions, plot_svg};
