//! Splits a search among workers that share no memory, and merges what they find.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::cover::{Cover, WaitingBox};
use super::job::Job;
use super::progress::Sealed;
use super::reasoning::Reasoning;
use super::scheduler::{Extent, Scheduler};
use super::solver::unless_stopped;
use crate::tuning::effort::BOX_COST;
use crate::tuning::tasks::OWN_BOXES;
use crate::{Error, Options, Outcome, Progress, Result, Running, Share, Solver};

/// Lends out a search's pending boxes, and merges what comes back.
///
/// Whoever holds the ledger enforces time and box limits, by no longer lending.
pub struct Ledger {
    solver: Arc<Solver>,
    options: Options,
    /// Names the system and the domain.
    start: Outcome,
    cover: Cover,
    reasoning: Reasoning,
    /// The boxes that earlier runs examined.
    boxes_before: u64,
    lent: BTreeMap<u64, Vec<WaitingBox>>,
    next_id: u64,
    opened: Instant,
}

impl Ledger {
    /// Takes over a result, such as [`Solver::start`] gives or a checkpoint holds.
    pub fn new(solver: Arc<Solver>, earlier: &Outcome, options: &Options) -> Result<Self> {
        let earlier = &*solver.adopted(earlier);
        let (opened, options) =
            (Instant::now(), Options { timeout: None, max_boxes: None, ..options.clone() });
        let (cover, reasoning) = solver.with_job(earlier, &options, |job| {
            job.check_size().map(|()| (Cover::resuming(earlier, job), Reasoning::new(job)))
        })??;
        let start = solver.start(earlier.domain())?;
        // A late share of an earlier ledger must not pass for one of ours, whose boxes would be
        // lost. The numbers stay below 2⁵³, which any reader of JSON keeps exact.
        let next_id = RandomState::new().hash_one(opened) >> 12;
        let (boxes_before, lent) = (cover.stats.boxes, BTreeMap::new());
        Ok(Self { solver, options, start, cover, reasoning, boxes_before, lent, next_id, opened })
    }

    /// Lends up to `most` shares. It may lend none until others come back.
    ///
    /// When none is out, it searches small amounts of work itself. When the search is over, it
    /// takes the exact algebra to its end, which may last seconds.
    pub fn lend(&mut self, most: usize) -> Result<Vec<Share>> {
        self.lend_within(most, None)
    }

    /// As [`lend`](Self::lend), but the ledger's own work pauses after so long.
    pub fn lend_within(&mut self, most: usize, timeout: Option<Duration>) -> Result<Vec<Share>> {
        let Self { solver, options, start, cover, reasoning, boxes_before, lent, next_id, .. } =
            self;
        let own =
            Options { timeout, max_boxes: Some(OWN_BOXES), threads: Some(1), ..options.clone() };
        let shares = solver.with_job(start, &own, |job| {
            let last_own_box = cover.stats.boxes.saturating_add(OWN_BOXES);
            cover.divide_open(job);
            loop {
                let searched = (cover.stats.boxes - *boxes_before).saturating_mul(BOX_COST);
                if reasoning.take_turn(job, cover, searched) {
                    lent.clear();
                }
                let is_idle = lent.is_empty() && cover.open.is_empty();
                if !is_idle || job.context.stop.is_due() || !reasoning.review(job, cover) {
                    break;
                }
                // What a review opens is mostly less work than a message to a worker.
                if cover.stats.boxes < last_own_box {
                    let mut search = Scheduler::new(job, std::mem::take(cover));
                    search.run(Extent::Part, &mut |_| {});
                    *cover = search.into_cover();
                }
            }
            // Dealing the boxes out by size gives the shares about equal work.
            let mut hands = vec![Vec::new(); most.min(cover.open.len())];
            if let count @ 1.. = hands.len() {
                cover.open.sort_by_cached_key(|waiting| -waiting.log_volume() as i64);
                cover
                    .open
                    .drain(..)
                    .enumerate()
                    .for_each(|(index, waiting)| hands[index % count].push(waiting));
            }
            let share = |open: Vec<WaitingBox>| {
                *next_id += 1;
                lent.insert(*next_id, open.clone());
                Share { id: *next_id, part: Cover { open, ..Cover::default() }.into_outcome(job) }
            };
            hands.into_iter().map(share).collect()
        });
        unless_stopped(shares, |_| Vec::new())
    }

    /// Merges a share that [`Solver::work_on`] returned. A second copy is ignored, and so is a
    /// share of another ledger.
    pub fn settle(&mut self, share: &Share) -> Result<()> {
        if share.part.origin != self.start.origin || share.part.domain != self.start.domain {
            return Err(Error::Mismatch("the share belongs to another system or domain".into()));
        }
        if self.lent.remove(&share.id).is_some() {
            let read = |job: &Job| Cover::from_outcome(&share.part, job);
            self.cover.absorb(&mut self.solver.with_job(&self.start, &self.options, read)?);
        }
        Ok(())
    }

    /// Whether nothing is pending or lent, and lending has nothing left to try.
    pub fn is_done(&self) -> bool {
        self.lent.is_empty()
            && self.cover.waiting().next().is_none()
            && self.reasoning.is_done(&self.cover)
    }
}

/// Shares that are out count as pending. Once the ledger is done, the snapshot is the result,
/// refined if the options ask for it.
impl Running for Ledger {
    fn progress(&self) -> Progress {
        let lent = self.lent.values().flatten().map(|x| (x.frame, x.log_volume()));
        let progress = |job: &Job| self.cover.progress(job.atlas, lent);
        self.solver.with_job(&self.start, &self.options, progress).unwrap_or_default()
    }

    fn snapshot(&self) -> Result<Outcome> {
        let mut cover = self.cover.clone();
        cover.open.extend(self.lent.values().flatten().cloned());
        cover.stats.seconds += self.opened.elapsed().as_secs_f64();
        let options = Options {
            refine: self.options.refine.clone().filter(|_| self.is_done()),
            digits: self.options.digits.filter(|_| self.is_done()),
            ..self.options.clone()
        };
        self.solver.with_job(&self.start, &options, |job| Scheduler::new(job, cover).finish())
    }
}

impl Sealed for Ledger {}
