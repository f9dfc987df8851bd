//! Exact algebra on all roots, in turns with the search so that neither holds up the other.
//!
//! If it answers, its roots replace the cover. Turns are measured by the search's counted cost.

use super::cover::Cover;
use super::holes::Holes;
use super::job::Job;
use super::trial;
use crate::algebra::{Accuracy, Answer, Turns, all_roots, bezout_number};
use crate::certify::Certificate;
use crate::limits::MAX_PRECISION;
use crate::search::Context;
use crate::tuning::exact::{
    ALGEBRA_COST, HEAD_START, HOPEFUL_DIVISOR, LEAST_OVERDUE, NEEDED_FACTOR, OVERDUE_COST,
    REVIEW_COST, TURN_COST,
};

#[derive(Default)]
pub(super) struct Reasoning {
    /// `None` once it has answered or given up, and where it is not to be used.
    algebra: Option<Turns<Answer>>,
    holes: Holes,
    /// How many boxes have been reviewed, which the tasks' costs leave out.
    reviewed: u64,
    /// Whether the search has shown that it cannot complete the proof alone.
    is_needed: bool,
    /// The cost of a search that algebra would likely have beaten.
    overdue: u64,
    /// Whether the search has ended, and left something undetermined.
    is_alone: bool,
    has_hidden_unknowns: bool,
}

pub(super) fn start_algebra(context: &Context, log_width: f64) -> Option<Turns<Answer>> {
    let max_precision = context.options.max_precision.unwrap_or(MAX_PRECISION);
    let accuracy = Accuracy { max_precision, log_width };
    context.plan.reasons.then(|| all_roots(&context.prepared.original, context.domain, accuracy))?
}

impl Reasoning {
    pub fn new(job: &Job) -> Self {
        let has_hidden_unknowns = job.projection.is_some();
        let algebra = start_algebra(job.context, f64::INFINITY);
        let roots = algebra.as_ref().map_or(0, |_| bezout_number(&job.context.prepared.original));
        Self {
            algebra,
            overdue: roots.saturating_pow(3).saturating_mul(OVERDUE_COST).max(LEAST_OVERDUE),
            has_hidden_unknowns,
            ..Self::default()
        }
    }

    pub fn is_at_work(&self) -> bool {
        self.algebra.is_some()
    }

    /// Whether [`review`](Self::review) would add nothing to a cover in which no box waits.
    pub fn is_done(&self, cover: &Cover) -> bool {
        cover.is_decided() && !self.has_hidden_unknowns || self.is_alone && !self.is_at_work()
    }

    /// Takes the turn that is due after a search of this cost. True if the cover is now complete,
    /// and the boxes that are being searched elsewhere are to be dropped.
    pub fn take_turn(&mut self, job: &Job, cover: &mut Cover, searched: u64) -> bool {
        let Some(algebra) = &self.algebra else { return false };
        self.is_needed = self.is_needed
            || searched > self.overdue
            || !cover.is_decided()
            || !self.holes.is_empty()
            || job.context.prepared.system.has_equations_as_conditions()
            || trial::is_hopeless(job, cover);
        let searched = searched.saturating_add(self.reviewed * REVIEW_COST);
        let due = match self.is_needed {
            true => searched.saturating_mul(NEEDED_FACTOR),
            false => searched.saturating_sub(HEAD_START) / HOPEFUL_DIVISOR,
        };
        due > algebra.spent() && self.run_until(due, job, cover)
    }

    fn run_until(&mut self, total: u64, job: &Job, cover: &mut Cover) -> bool {
        let Some(algebra) = &mut self.algebra else { return false };
        let total = total.min(algebra.spent().saturating_add(TURN_COST)).min(ALGEBRA_COST);
        let answer = algebra.run_until(total, || job.context.stop.is_due());
        if answer.is_some() || algebra.spent() >= ALGEBRA_COST {
            self.algebra = None;
        }
        match answer {
            Some(Answer::Roots(roots)) => {
                let (roots, mut stats): (Vec<Certificate>, _) =
                    (roots.into_iter().map(Into::into).collect(), cover.stats);
                stats.precision =
                    roots.iter().map(Certificate::precision).fold(stats.precision, u32::max);
                *cover = Cover { roots, stats, ..Cover::default() };
                self.is_alone = true;
                return true;
            }
            Some(Answer::InfinitelyManyComplexRoots) => cover.has_complex_curve = true,
            Some(Answer::Nothing) | None => {}
        }
        false
    }

    /// Does the next thing that is to be done when no box is open. False if nothing is left.
    pub fn review(&mut self, job: &Job, cover: &mut Cover) -> bool {
        if !self.is_alone || cover.waiting().next().is_some() {
            self.reviewed += cover.waiting().count() as u64;
            if cover.review(job, &mut self.holes) {
                return true;
            }
            self.holes.clear_refused(job, cover);
            self.is_alone = true;
            if self.has_hidden_unknowns || cover.roots.iter().any(Certificate::is_unplaced) {
                cover.merge_roots(job);
                cover.sharpen_roots(job.context);
            }
            if cover.is_decided() && cover.narrow_for_projection(job) {
                self.algebra = None;
            }
        }
        // No checkpoint holds what algebra has done, so a run owes it no time.
        job.context.stop.enforce_deadline();
        self.run_until(u64::MAX, job, cover);
        self.is_at_work()
    }
}
