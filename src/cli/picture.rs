//! `--plot` and its options.

use std::path::{Path, PathBuf};
use std::{fs, io};

use clap::Args;

use super::values;
use crate::present::{PlotOptions, plot_svg};
use crate::{Error, Options, Outcome, Result, Solver, System};

/// More outlines than this would only grey the picture.
const MAX_OUTLINES: u64 = 20_000;

#[derive(Args)]
#[command(next_help_heading = "Picture")]
pub(super) struct Picture {
    /// Draw the roots, the undetermined regions and, in one or two variables, the equations
    #[arg(long, value_name = "FILE.svg", value_parser = values::svg_path)]
    plot: Option<PathBuf>,
    /// The horizontal and the vertical variable [default: the first two]
    #[arg(long, value_name = "X,Y", value_parser = values::two_names, requires = "plot")]
    plot_axes: Option<[String; 2]>,
    /// Outline the boxes that the search examines, too
    #[arg(long, requires = "plot")]
    plot_subdivision: bool,
}

impl Picture {
    fn options(&self) -> PlotOptions {
        PlotOptions { axes: self.plot_axes.clone(), ..PlotOptions::default() }
    }

    /// Finds what would go wrong before the search is paid for.
    pub fn check(&self, system: &System) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        self.options().axes_among(system.variables())?;
        let writable = if path.exists() {
            fs::File::options().append(true).open(path)
        } else {
            std::path::absolute(path)
                .and_then(|path| tempfile::tempfile_in(path.parent().unwrap_or(&path)))
        };
        writable.map(drop).map_err(|error| cannot_write(path, &error))
    }

    pub fn draw(&self, solver: &Solver, outcome: &Outcome, search: &Options) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        let mut options = self.options();
        if self.plot_subdivision {
            let most = outcome.stats().boxes.min(MAX_OUTLINES) as usize;
            options.subdivision = solver.subdivision(outcome.domain(), search, most)?;
        }
        fs::write(path, plot_svg(solver, outcome, &options)?)
            .map_err(|error| cannot_write(path, &error))
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::File(format!("cannot write the picture {}: {error}", path.display()))
}
