//! What a solve asks of whoever runs its tasks. `run/` has the two kinds: threads, and remote workers.

use super::atlas::Frame;
use super::cover::{Cover, WaitingBox};
use super::job::Job;
use crate::certify::{Certificate, Prover};
use crate::search::Context;
use crate::stop::Stopped;

/// Why a solve is left before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pause {
    /// By the timeout or the interrupt.
    Stopped,
    BoxLimit,
    /// It holds as many boxes as a result may.
    SizeLimit,
    /// The next step is for remote workers.
    Waiting,
}

impl From<Stopped> for Pause {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// Makes the executor for a run that starts from this cover.
pub(crate) type NewExecutor = for<'a> fn(&'a Job<'a>, &Cover) -> Box<dyn Executor<'a> + 'a>;

pub(crate) type RootWork<'w> = &'w (dyn Fn(&mut Prover, &mut Certificate) + Sync);

pub(crate) trait Executor<'a> {
    fn check_limits(&self, job: &Job, cover: &Cover) -> Result<(), Pause>;

    /// Searches for a short while, and adds its findings to the cover. It takes the cover's open boxes
    /// once it holds none. If `must_be_repeatable`, how far it gets must not depend on the clock or the threads.
    fn search(
        &mut self,
        job: &'a Job<'a>,
        cover: &mut Cover,
        must_be_repeatable: bool,
    ) -> Result<(), Pause>;

    fn holds_boxes(&self) -> bool;

    /// Copies of the boxes that it holds.
    fn held_boxes(&self) -> Vec<WaitingBox>;

    /// How much of the domain those boxes stand for, from 0 to 1.
    fn held_share(&self, job: &Job) -> f64;

    fn drop_boxes(&mut self);

    /// Does the same work on each root, which costs about so much in all.
    fn for_each_root(
        &mut self,
        context: &Context,
        roots: &mut [Certificate],
        _cost: u64,
        work: RootWork,
    ) {
        one_by_one(context, roots, work);
    }

    /// So many independent descents, in order.
    fn run_descents(
        &mut self,
        count: usize,
        descend: &(dyn Fn(usize) -> Descent + Sync),
    ) -> Vec<Descent> {
        (0..count).map(descend).collect()
    }
}

pub(crate) fn one_by_one(context: &Context, roots: &mut [Certificate], work: RootWork) {
    let mut prover = context.prover();
    roots.iter_mut().for_each(|root| work(&mut prover, root));
}

/// One descent from a random point.
#[derive(Default)]
pub(crate) struct Descent {
    pub(super) cost: u64,
    /// Where it landed, if that is new, and the scales of its steps.
    pub(super) landing: Option<(Frame, Vec<f64>, Vec<f64>)>,
    pub(super) root: Option<Certificate>,
}
