//! A result as an SVG picture.
//!
//! Roots and regions are drawn from the result. Curves are only sampled, and prove nothing.

mod axis;
mod canvas;
mod curves;
mod graph;
mod window;

use self::axis::Axis;
use self::canvas::{Canvas, Ink, Patch};
use crate::{Error, Outcome, Reason, Region, Result, Solver, Span};

/// What [`plot_svg`] shows.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The names of the horizontal and the vertical variable; by default the first two.
    pub axes: Option<[String; 2]>,
    /// Boxes to outline, such as [`Solver::subdivision`] gives.
    pub subdivision: Vec<Region>,
}

impl PlotOptions {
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

/// Draws the certified roots and the undetermined regions of one of the solver's results.
///
/// With one variable the picture also has the graph, and with two the equations' zero curves. With
/// more it is a projection. If the domain is unbounded, or far larger than what it holds, the
/// picture shows the part around the roots.
pub fn plot_svg(solver: &Solver, outcome: &Outcome, options: &PlotOptions) -> Result<String> {
    let variables = outcome.variables();
    if solver.system().fingerprint() != outcome.origin.fingerprint() {
        return Err(Error::Mismatch("the result to plot belongs to another system".into()));
    }
    if options.subdivision.iter().any(|region| region.len() != variables.len()) {
        return Err(Error::Option(
            "each box to outline needs one interval for each variable".into(),
        ));
    }
    let clusters = outcome.clusters();
    let (across, up) = options.axes_among(variables)?;
    let view = window::choose(outcome, &clusters, across, up);
    let mut canvas = Canvas::new(&outcome.headline());

    canvas.patches(
        Ink::Subdivision,
        options.subdivision.iter().filter_map(|region| view.patch(region)),
    );
    for (ink, is_pending) in [(Ink::Pending, true), (Ink::Undetermined, false)] {
        let boxes =
            outcome.undetermined().iter().filter(|u| (u.reason() == Reason::Pending) == is_pending);
        canvas.patches(ink, boxes.filter_map(|entry| view.patch(entry.region())));
    }
    let level = draw_equations(&mut canvas, solver, outcome, &view)?;
    let centre = |patch: Patch| [patch.centre()[0], level.unwrap_or(patch.centre()[1])];
    for cluster in clusters.iter().filter(|cluster| cluster.reason != Reason::Pending) {
        let is_speck = |patch: &Patch| patch.is_speck(0) && (up.is_none() || patch.is_speck(1));
        if let Some(patch) = view.patch(&cluster.hull).filter(is_speck) {
            canvas.marker(Ink::Undetermined, centre(patch), cluster.guess.description());
        }
    }
    for solution in outcome.solutions() {
        if let Some(patch) = view.patch(solution.region()) {
            let values = variables
                .iter()
                .zip(outcome.solution_balls(solution))
                .map(|(name, ball)| format!("{name} = {ball}"));
            canvas.marker(Ink::Root, centre(patch), &values.collect::<Vec<_>>().join(", "));
        }
    }
    for (side, axis) in view.axes().enumerate() {
        let (label, ticks) = axis.scale(&variables[axis.variable]);
        canvas.scale(side, &label, &ticks);
    }
    if view.axes().any(|axis| !axis.covers(&outcome.domain()[axis.variable])) {
        canvas.remark("Only part of the domain is shown.");
    }
    Ok(canvas.finish())
}

/// Draws what can be shown of the equations. For one variable, gives the height of the zero line.
fn draw_equations(
    canvas: &mut Canvas,
    solver: &Solver,
    outcome: &Outcome,
    view: &View,
) -> Result<Option<f64>> {
    let count = outcome.variables().len();
    let middles = outcome.solutions().iter().filter_map(|s| Some(view.patch(s.region())?.centre()));
    let roots: Vec<[f64; 2]> = middles.collect();
    match &view.up {
        _ if count > 2 => canvas.remark(&format!("A projection from {count} variables.")),
        _ if !view.axes().all(Axis::suits_doubles) => {
            canvas.remark("No curves: doubles cannot resolve this scale.")
        }
        Some(up) => {
            for (equation, lines) in
                curves::zero_curves(solver, [&view.across, up], &roots)?.iter().enumerate()
            {
                canvas.lines(Ink::Equation(equation), lines);
            }
        }
        None => {
            let graph = graph::graph(solver, &view.across, &roots)?;
            canvas.lines(Ink::ZeroLine, &[vec![[0.0, graph.zero], [1.0, graph.zero]]]);
            canvas.lines(Ink::Graph, &[graph.points]);
            let label = if graph.is_compressed { "value (asinh scale)" } else { "value" };
            canvas.scale(1, label, &[(graph.zero, "0".into())]);
            return Ok(Some(graph.zero));
        }
    }
    Ok(None)
}

/// The part of space that the picture shows.
struct View {
    across: Axis,
    up: Option<Axis>,
}

impl View {
    fn axes(&self) -> impl Iterator<Item = &Axis> {
        std::iter::once(&self.across).chain(&self.up)
    }

    /// The visible part of a box, if there is any.
    fn patch(&self, region: &[Span]) -> Option<Patch> {
        let up = self.up.as_ref().map_or(Some([0.0, 1.0]), |axis| axis.extent(region));
        Some(Patch([self.across.extent(region)?, up?]))
    }
}
