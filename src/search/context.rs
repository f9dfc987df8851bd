//! What is fixed throughout one search.

use std::sync::Mutex;

use rug::Float;

use crate::arith::{Interval, Multi, Point};
use crate::certify::{Ladder, Prover};
use crate::eval::operation_cost;
use crate::model::Plan;
use crate::prepared::Prepared;
use crate::stop::Stop;
use crate::{Options, Region, Span, Strategy};

pub(crate) struct Context<'a> {
    pub prepared: &'a Prepared,
    pub domain: &'a [Span],
    pub options: &'a Options,
    pub stop: Stop,
    pub ladder: Ladder,
    pub effort: Effort,
    /// The search stops after this cost. Only under a box limit is that the same for any threads.
    pub max_cost: u64,
    /// No side is cut once the logarithm of its width is down to this.
    pub log_min_width: f64,
    /// The same where the user names no minimum width.
    pub log_least_width: f64,
    /// How many bisections of an axis below its lineage's scale make a box deep.
    pub depth: f64,
    pub is_sparse: bool,
    /// The logarithm of the domain's least width, or 0 if that is less.
    pub log_narrowest: f64,
    pub uses_models: bool,
    pub uses_contraction: bool,
    /// Given where contraction includes relaxations.
    pub relaxation: Option<&'a Plan>,
    /// Collects the boxes that are examined, for drawing.
    pub trace: Option<Mutex<Vec<Region>>>,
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

const USUAL_EFFORT: Effort = Effort { leaves: 1024, population: 1024, cost: 400_000_000 };
/// A user who names a minimum width wants it reached, unless that takes a vast number of boxes.
const PATIENT_EFFORT: Effort = Effort { leaves: 1 << 14, population: 1 << 13, cost: 500_000_000 };

/// Propagation is tried on systems with so few terms in an equation.
const SPARSE_TERMS: f64 = 40.0;
/// A relaxation costs several times a model's step. From so many variables, and up to this degree,
/// it saves more boxes than that.
const RELAXED_AXES: usize = 6;
const RELAXED_DEGREE: u32 = 3;

impl<'a> Context<'a> {
    pub fn new(
        prepared: &'a Prepared,
        domain: &'a [Span],
        options: &'a Options,
        stop: Stop,
    ) -> Self {
        let ladder = Ladder { first: options.first_precision(), last: options.last_precision() };
        let min_width = options.min_width.as_ref().filter(|width| !width.is_zero());
        let mut effort = if min_width.is_some() { PATIENT_EFFORT } else { USUAL_EFFORT };
        // Following one point down to the maximum precision must always be affordable.
        let step = prepared.equations.term_count() as u64 * operation_cost(ladder.last);
        effort.cost = effort.cost.saturating_add(step.saturating_mul(u64::from(ladder.last) / 2));
        // Near the origin the precision never runs out, so the width has to.
        let narrowest =
            domain.iter().map(|span| Multi::from_span(span).log_width()).fold(0.0, f64::min);
        let least = narrowest - f64::from(ladder.last) - prepared.coefficient_range() as f64;
        let is_auto = options.strategy == Strategy::Auto;
        let uses_models = is_auto && prepared.tables().is_some();
        let is_sparse = prepared.mean_terms() <= SPARSE_TERMS;
        let prefers_relaxation =
            !uses_models || prepared.axes() >= RELAXED_AXES && prepared.degree <= RELAXED_DEGREE;
        let may_contract = is_auto && ladder.first == crate::options::DOUBLE_PRECISION;
        let relaxation = (may_contract && prefers_relaxation).then(|| prepared.plan()).flatten();
        Self {
            prepared,
            domain,
            options,
            stop,
            ladder,
            effort,
            max_cost: u64::MAX,
            log_min_width: min_width
                .map_or(least, |width| Float::with_val(64, width).log_magnitude()),
            log_least_width: least,
            depth: f64::from(10 + prepared.degree.max(1).ilog2()),
            is_sparse,
            log_narrowest: narrowest,
            uses_models,
            trace: None,
            uses_contraction: may_contract
                && (is_sparse || relaxation.is_some() || !prepared.system.formulas().is_empty()),
            relaxation,
        }
    }

    /// These are slower than relaxations, but far quicker than the Horner schemes in MPFR.
    pub fn has_broad_models(&self) -> bool {
        self.options.strategy == Strategy::Auto && self.prepared.broad_tables().is_some()
    }

    pub fn prover(&self) -> Prover<'_> {
        Prover::new(&self.prepared.equations, &self.prepared.inequalities, &self.stop)
    }

    /// Whether a box that outlasts the maximum precision is reported as lacking precision.
    ///
    /// A multiple root outlasts any precision. So where the user set no maximum, and the
    /// coefficients are too short to make roots that close likely, it is the effort limit.
    pub fn blames_precision(&self) -> bool {
        self.options.max_precision.is_some() || self.prepared.height() >= self.ladder.last / 4
    }
}
