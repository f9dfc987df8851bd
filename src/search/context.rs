//! What is fixed throughout the search of one system in one domain.

use rug::Float;

use crate::arith::{Interval, Multi, Point};
use crate::certify::{Precisions, Prover};
use crate::stop::Stop;
use crate::strategy::{Plan, Prepared, precisions};
use crate::tuning::cuts::TASK_DEPTH;
use crate::tuning::effort::LONG_COEFFICIENT_BITS;
use crate::{Options, Span};

pub(crate) struct Context<'a> {
    pub prepared: &'a Prepared,
    pub plan: Plan<'a>,
    pub domain: &'a [Span],
    pub options: &'a Options,
    pub stop: Stop,
    pub precisions: Precisions,
    /// No side is cut once the logarithm of its width is down to this.
    pub log_min_width: f64,
    /// The same where the user names no minimum width.
    pub log_least_width: f64,
    /// How many bisections of an axis in one task make a box tiny.
    pub(super) depth: f64,
    /// The logarithm of the domain's least width, or 0 if that is less.
    pub(super) log_narrowest: f64,
}

impl<'a> Context<'a> {
    pub fn new(
        prepared: &'a Prepared,
        domain: &'a [Span],
        options: &'a Options,
        stop: Stop,
    ) -> Self {
        let precisions = precisions(prepared, options);
        let min_width = options.min_width.as_ref().filter(|width| !width.is_zero());
        // Near the origin the precision never runs out, so the width has to.
        let narrowest =
            domain.iter().map(|span| Multi::from_span(span).log_width()).fold(0.0, f64::min);
        let least = narrowest - f64::from(precisions.last) - prepared.coefficient_range() as f64;
        Self {
            prepared,
            plan: Plan::new(prepared, options),
            domain,
            options,
            stop,
            precisions,
            log_min_width: min_width
                .map_or(least, |width| Float::with_val(64, width).log_magnitude()),
            log_least_width: least,
            depth: f64::from(TASK_DEPTH + prepared.degree.max(1).ilog2()),
            log_narrowest: narrowest,
        }
    }

    pub fn prover(&self) -> Prover<'_> {
        self.prover_until(&self.stop)
    }

    pub fn prover_until<'s>(&'s self, stop: &'s Stop) -> Prover<'s> {
        Prover::new(&self.prepared.equations, &self.prepared.inequalities, stop)
            .blockwise_if(self.plan.is_blockwise)
    }

    /// Whether a box that outlasts the maximum precision is reported as lacking precision.
    ///
    /// A multiple root outlasts any precision. So where the user set no maximum, and the
    /// coefficients are too short to make roots that close likely, it is the effort limit.
    pub fn blames_precision(&self) -> bool {
        self.options.max_precision.is_some() || self.prepared.height() >= LONG_COEFFICIENT_BITS
    }
}
