//! What is fixed throughout one run: the search's context in each frame, and the budgets around it.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use super::atlas::{Atlas, Frame};
use crate::certify::{Certificate, Lifted, Prover};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::search::Context;
use crate::state::{Projection, SearchLimits};
use crate::stop::Stopped;
use crate::strategy::descent_cost;
use crate::tuning::effort::{PATIENT, USUAL};
use crate::{Error, Options, Region, System};

pub(crate) struct Job<'a> {
    /// The system that results are about, before its constants were simplified.
    pub stated: &'a Arc<System>,
    /// If some of the coordinates are hidden unknowns.
    pub projection: Option<&'a Projection>,
    pub started: Instant,
    /// In the user's coordinates.
    pub context: &'a Context<'a>,
    pub atlas: &'a Atlas,
    chart_options: &'a Options,
    in_charts: Vec<OnceLock<Option<Context<'a>>>>,
    pub effort: Effort,
    /// Collects the boxes that are examined, for drawing.
    pub trace: OnceLock<Mutex<Vec<Region>>>,
}

/// The counts that bound the work on a region that will not be decided.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// Undecided boxes that the tasks of one cluster may leave between them.
    pub leaves: u32,
    /// Boxes of like size in one cluster.
    pub population: usize,
    /// Cost of the attempts on one cluster.
    pub cost: u64,
}

impl<'a> Job<'a> {
    pub fn new(
        stated: &'a Arc<System>,
        projection: Option<&'a Projection>,
        started: Instant,
        context: &'a Context<'a>,
        atlas: &'a Atlas,
        chart_options: &'a Options,
    ) -> Self {
        let has_min_width =
            context.options.min_width.as_ref().is_some_and(|width| !width.is_zero());
        let (leaves, population, cost) = if has_min_width { PATIENT } else { USUAL };
        // Following one point down to the maximum precision must always be affordable.
        let descent = descent_cost(context.prepared, context.precisions.last);
        let effort = Effort { leaves, population, cost: cost.saturating_add(descent) };
        let in_charts = (0..atlas.frames()).map(|_| OnceLock::new()).collect();
        let trace = OnceLock::new();
        Self {
            stated,
            projection,
            started,
            context,
            atlas,
            chart_options,
            in_charts,
            effort,
            trace,
        }
    }

    pub fn limits(&self) -> SearchLimits {
        let min_width = self.context.options.min_width.clone().unwrap_or_default();
        SearchLimits { max_precision: self.context.precisions.last, min_width }
    }

    /// Refuses a search that needs a dense method in too many variables.
    pub fn check_size(&self) -> crate::Result<()> {
        let variables = self.context.prepared.exact.variables();
        let need = match self.atlas.uncovered_axis() {
            _ if variables.len() <= MAX_DENSE_VARIABLES => return Ok(()),
            _ if self.context.plan.follows_paper => "the strategy auto".into(),
            Some(axis) if axis >= self.context.prepared.given.variables().len() => {
                "denominators that its bounds keep away from zero".into()
            }
            Some(axis) => format!("bounds, and none follow for {}", variables[axis]),
            None => return Ok(()),
        };
        Err(Error::Limit(format!("a system in over {MAX_DENSE_VARIABLES} variables needs {need}")))
    }

    /// The paper's strategies know of no charts, and each task converts the minimum width.
    pub fn chart_options(context: &Context) -> Options {
        let (first, last) = (context.precisions.first, context.precisions.last);
        Options { precision: Some(first), max_precision: Some(last), ..Options::default() }
    }

    /// `None` for a chart whose system is beyond the limits.
    pub fn context_in(&self, frame: Frame) -> Option<&Context<'a>> {
        let Context { prepared, domain, stop, .. } = self.context;
        let new = || {
            Some(Context::new(
                self.atlas.system(frame, prepared)?,
                domain,
                self.chart_options,
                stop.clone(),
            ))
        };
        if frame == Frame::USER {
            Some(self.context)
        } else {
            self.in_charts[frame.0].get_or_init(new).as_ref()
        }
    }

    /// Carries a root to the user's coordinates, and tests it against the domain and the inequalities.
    /// `prover` is the frame's.
    pub fn place(
        &self,
        frame: Frame,
        root: Certificate,
        prover: &mut Prover,
    ) -> Result<Lifted, Stopped> {
        let Context { domain, precisions, .. } = *self.context;
        let placed = match self.atlas.chart(frame) {
            None => prover.place(root, domain, precisions),
            Some(chart) => match prover.lift(root, chart, precisions)? {
                Lifted::Root(root) => {
                    let mut users = self.context.prover();
                    let placed = users.place(root, domain, precisions);
                    prover.highest_precision =
                        prover.highest_precision.max(users.highest_precision);
                    placed
                }
                other => return Ok(other),
            },
        };
        Ok(placed?.map_or(Lifted::Elsewhere, Lifted::Root))
    }
}
