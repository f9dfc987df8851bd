//! What is fixed throughout one run: the search's context in each frame, and the budgets around it.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use super::atlas::{Atlas, Frame};
use super::projection::Projection;
use crate::arith::DyadicBox;
use crate::certify::{Certificate, Lifted, Prover};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::search::Context;
use crate::strategy::descent_cost;
use crate::tuning::effort::{PATIENT, USUAL};
use crate::{Error, Options, Outcome, Region, System};

pub(super) struct Job<'a> {
    /// The system that results are about, before its constants were simplified.
    pub stated: &'a Arc<System>,
    /// If some of the coordinates are hidden unknowns.
    pub projection: Option<&'a Projection>,
    pub started: Instant,
    /// Whether this run finishes one step however short its time is.
    pub must_progress: bool,
    /// In the user's coordinates.
    pub context: &'a Context<'a>,
    pub atlas: &'a Atlas,
    chart_options: &'a Options,
    in_charts: Vec<OnceLock<Option<Context<'a>>>>,
    pub effort: Effort,
    /// Collects the boxes that are examined, for drawing.
    pub trace: OnceLock<Mutex<Vec<Region>>>,
}

/// What a [`Job`] takes from its caller.
pub(super) struct Request<'a> {
    pub stated: &'a Arc<System>,
    pub projection: Option<&'a Projection>,
    pub started: Instant,
}

/// The counts that bound the work on a region that will not be decided.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Undecided boxes that the tasks of one cluster may leave between them.
    pub leaves: u32,
    /// Boxes of like size in one cluster.
    pub population: usize,
    /// Cost of the attempts on one cluster.
    pub cost: u64,
}

impl<'a> Job<'a> {
    pub fn new(
        request: Request<'a>,
        context: &'a Context<'a>,
        atlas: &'a Atlas,
        chart_options: &'a Options,
    ) -> Self {
        let Request { stated, projection, started } = request;
        let has_min_width =
            context.options.min_width.as_ref().is_some_and(|width| !width.is_zero());
        let (leaves, population, cost) = if has_min_width { PATIENT } else { USUAL };
        // Following one point down to the maximum precision must always be affordable.
        let descent = descent_cost(context.prepared, context.precisions.last);
        let effort = Effort { leaves, population, cost: cost.saturating_add(descent) };
        let in_charts = (0..atlas.frames()).map(|_| OnceLock::new()).collect();
        let (must_progress, trace) = (context.stop.is_postponed(), OnceLock::new());
        Self {
            stated,
            projection,
            started,
            must_progress,
            context,
            atlas,
            chart_options,
            in_charts,
            effort,
            trace,
        }
    }

    /// A result without its hidden unknowns. That of an independent part keeps them, for the whole.
    pub fn shown(&self, searched: Outcome) -> Outcome {
        match self.projection.filter(|_| !self.context.prepared.hidden_domain.is_empty()) {
            Some(projection) => projection.apply(searched),
            None => searched,
        }
    }

    /// Refuses a search that needs a dense method in too many variables.
    pub fn check_size(&self) -> crate::Result<()> {
        let variables = self.context.prepared.original.variables();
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

    /// A root in the user's coordinates, unless it is outside the domain or the inequalities. Fails
    /// with a box around it if it may be at infinity. `prover` is the frame's.
    pub fn place(
        &self,
        frame: Frame,
        root: Certificate,
        prover: &mut Prover,
    ) -> Result<Option<Certificate>, DyadicBox> {
        let Context { domain, precisions, .. } = *self.context;
        let Some(chart) = self.atlas.chart(frame) else {
            return Ok(prover.place(root, domain, precisions));
        };
        match prover.lift(root, chart, precisions) {
            Lifted::Root(root) => {
                let mut users = self.context.prover();
                let placed = users.place(root, domain, precisions);
                prover.highest_precision = prover.highest_precision.max(users.highest_precision);
                Ok(placed)
            }
            Lifted::Elsewhere => Ok(None),
            Lifted::Doubtful(sides) => Err(sides),
        }
    }
}
