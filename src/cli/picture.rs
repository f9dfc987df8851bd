//! `--plot` and its options.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::values;
use crate::present::{PlotOptions, Scene};
use crate::printable::printable_path;
use crate::run::durable;
use crate::stop::Stop;
use crate::{Curve, Error, Options, Outcome, Regions, Result, Solver, System};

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
}

impl Picture {
    fn options(&self) -> PlotOptions {
        PlotOptions { axes: self.plot_axes.clone(), ..PlotOptions::default() }
    }

    pub fn is_wanted(&self) -> bool {
        self.plot.is_some()
    }

    /// Finds what would go wrong before the search is paid for.
    pub fn check(&self, system: &System) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        self.options().axes_among(system.variables())?;
        let writable = if must_be_overwritten(path) {
            File::options().append(true).open(path).map(drop)
        } else {
            durable::prepare(path)
        };
        writable.map_err(|error| cannot_write(path, &error))
    }

    /// After the run's stop there is still a moment for the curves, and one for the subdivision.
    pub fn draw(
        &self,
        solver: &Solver,
        outcome: &Outcome,
        search: &Options,
        with_subdivision: bool,
        stop: &Stop,
    ) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        let mut options = self.options();
        if with_subdivision {
            let most = outcome.stats().boxes.min(MAX_OUTLINES) as usize;
            options.subdivision =
                solver.subdivision_until(outcome.domain(), search, most, &stop.with_grace())?;
        }
        save(&Scene::until(Some(solver), outcome, &options, &stop.with_grace())?, path)
    }

    pub fn draw_curve(&self, curve: &Curve) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        save(&Scene::of_curve(curve, &self.options())?, path)
    }

    pub fn draw_regions(&self, regions: &Regions) -> Result<()> {
        let Some(path) = &self.plot else { return Ok(()) };
        save(&Scene::of_regions(regions, &self.options())?, path)
    }
}

fn save(scene: &Scene, path: &Path) -> Result<()> {
    let svg = scene.to_svg();
    let written = if must_be_overwritten(path) {
        fs::write(path, svg)
    } else {
        durable::replace(path, |mut file| file.write_all(svg.as_bytes()))
    };
    written.map_err(|error| cannot_write(path, &error))
}

/// Whether something is there that no draft can replace: a pipe, or a file in a read-only folder.
fn must_be_overwritten(path: &Path) -> bool {
    path.exists() && durable::prepare(path).is_err()
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::File(format!("cannot write the picture {}: {error}", printable_path(path)))
}
