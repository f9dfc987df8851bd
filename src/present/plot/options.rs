//! What is asked of a picture.

use crate::{Error, Interrupt, Region, Result};

/// What [`plot_svg`](super::plot_svg), [`plot_curve_svg`](super::plot_curve_svg) and
/// [`plot_regions_svg`](super::plot_regions_svg) show.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The names of the horizontal and the vertical variable; by default the first two.
    pub axes: Option<[String; 2]>,
    /// Boxes to outline, such as [`Solver::subdivision`](crate::Solver::subdivision) gives. Only a picture of roots has them.
    pub subdivision: Vec<Region>,
    /// The part to show, with one interval for each variable. An interval that is unbounded, or is
    /// the domain's, leaves the choice to the picture.
    pub view: Option<Region>,
    /// Ends the drawing with an error.
    pub interrupt: Interrupt,
}

impl PlotOptions {
    pub(super) fn check_boxes(&self, variables: usize) -> Result<()> {
        if self.subdivision.iter().chain(&self.view).any(|x| x.len() != variables) {
            return Err(Error::Option(
                "the view and each box to outline need one interval for each variable".into(),
            ));
        }
        Ok(())
    }

    /// The indices of the variables on the axes. A single variable has no vertical one.
    pub(crate) fn axes_among(&self, variables: &[String]) -> Result<(usize, Option<usize>)> {
        let Some([across, up]) = &self.axes else {
            return Ok((0, (variables.len() > 1).then_some(1)));
        };
        let index = |name: &String| {
            variables.iter().position(|known| known == name).ok_or_else(|| {
                Error::Option(format!(
                    "cannot plot {name}: the variables are {}",
                    variables.join(", ")
                ))
            })
        };
        if across == up {
            return Err(Error::Option(format!("cannot plot {up} against itself")));
        }
        Ok((index(across)?, Some(index(up)?)))
    }
}
