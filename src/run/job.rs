//! What is fixed throughout one run: the search's context, and the budgets around it.

use std::sync::Mutex;

use crate::Region;
use crate::search::Context;
use crate::strategy::descent_cost;
use crate::tuning::effort::{PATIENT, USUAL};

pub(super) struct Job<'a> {
    pub context: Context<'a>,
    pub effort: Effort,
    /// The search stops after this cost. Only under a box limit is that the same for any threads.
    pub max_cost: u64,
    /// Collects the boxes that are examined, for drawing.
    pub trace: Option<Mutex<Vec<Region>>>,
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
    pub fn new(context: Context<'a>) -> Self {
        let has_min_width =
            context.options.min_width.as_ref().is_some_and(|width| !width.is_zero());
        let (leaves, population, cost) = if has_min_width { PATIENT } else { USUAL };
        // Following one point down to the maximum precision must always be affordable.
        let descent = descent_cost(context.prepared, context.precisions.last);
        let effort = Effort { leaves, population, cost: cost.saturating_add(descent) };
        Self { context, effort, max_cost: u64::MAX, trace: None }
    }
}
