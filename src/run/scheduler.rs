//! Runs tasks, on one thread or on a work-stealing pool, until the search ends or must stop.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rayon::{Scope, ThreadPool, ThreadPoolBuilder};
use subdivision_jit::DefaultMode;

use super::cover::{Cover, WaitingBox};
use super::job::Job;
use super::progress::Sealed;
use super::reasoning::Reasoning;
use super::refine::{narrow_roots, refine, shortfall};
use super::task::{Task, Worker};
use crate::limits::MAX_COORDINATES;
use crate::tuning::delivery::COORDINATE_TIME;
use crate::tuning::tasks::{
    LEAST_BATCH, MAX_BATCH, ROUND_BOXES, ROUND_TASKS, SEQUENTIAL_COST, TASK_COST,
};
use crate::{Outcome, Progress, Running};

/// How long the threads run before the watcher is called.
pub(super) const SLICE: Duration = Duration::from_millis(50);

pub(super) const ALGEBRA_STOPPED: &str = "the run was stopped during the exact algebra, which may yet prove more: resume it with more time";

/// How much of the whole search a cover is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// Its deferred boxes may have neighbours elsewhere, so they are left for whoever has them all.
    Part,
}

pub(super) struct Scheduler<'a> {
    job: &'a Job<'a>,
    cover: Cover,
    reasoning: Reasoning,
    /// The smallest boxes are last and run first, which keeps few models in memory.
    backlog: Vec<Task>,
    /// Made for this search alone, so that a forked process inherits no dead threads.
    pool: Option<ThreadPool>,
    /// One for each thread of the pool. The first also serves the calling thread.
    desks: Vec<Mutex<Desk<'a>>>,
    cost: u64,
    /// A run stops once it holds more boxes than this.
    most_boxes: usize,
}

/// What one thread works with, and what it has found since it was last cleared.
#[derive(Default)]
struct Desk<'a> {
    worker: Worker<'a>,
    cover: Cover,
    waiting: Vec<Task>,
}

fn lock<'m, 'a>(desk: &'m Mutex<Desk<'a>>) -> MutexGuard<'m, Desk<'a>> {
    desk.lock().unwrap_or_else(PoisonError::into_inner)
}

fn own_desk<'m, 'a>(desks: &'m [Mutex<Desk<'a>>]) -> MutexGuard<'m, Desk<'a>> {
    lock(&desks[rayon::current_thread_index().unwrap_or(0) % desks.len()])
}

impl<'a> Scheduler<'a> {
    pub fn new(job: &'a Job<'a>, cover: Cover) -> Self {
        let mut search = Self {
            job,
            cover,
            reasoning: Reasoning::default(),
            backlog: Vec::new(),
            pool: None,
            desks: Vec::new(),
            cost: 0,
            most_boxes: usize::MAX,
        };
        search.add_desks(1);
        search
    }

    fn add_desks(&mut self, count: usize) {
        self.desks.resize_with(count, Mutex::default);
    }

    /// Starts the threads, unless one is all that is wanted or can be had.
    fn start_pool(&mut self) {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.job.context.options.threads.unwrap_or_else(cores);
        if threads > 1 {
            self.pool = ThreadPoolBuilder::new().num_threads(threads).build().ok();
            self.add_desks(threads);
        }
    }

    fn add_cost(&mut self, cost: u64) {
        let before = self.cost;
        self.cost = before.saturating_add(cost);
        if before < SEQUENTIAL_COST && self.cost >= SEQUENTIAL_COST {
            self.start_pool();
        }
    }

    pub fn run(&mut self, extent: Extent, watch: &mut dyn FnMut(&dyn Running)) {
        let context = self.job.context;
        let last_box =
            context.options.max_boxes.map(|boxes| self.cover.stats.boxes.saturating_add(boxes));
        let (mut batch, mut next_watch) = (0, Instant::now() + SLICE);
        if extent == Extent::Whole {
            self.reasoning = Reasoning::new(self.job);
        }
        self.most_boxes = self.cover.size() + MAX_COORDINATES / context.domain.len();
        while !context.stop.is_due()
            && !self.must_deliver()
            && self.cover.size() <= self.most_boxes
            && last_box.is_none_or(|last| self.cover.stats.boxes < last)
        {
            let has_tasks = !self.backlog.is_empty();
            match (last_box, &self.pool) {
                _ if !has_tasks => {
                    if !self.refill(extent) {
                        break;
                    }
                }
                // Rounds keep many models in memory, and a share's limit may fall anywhere.
                (Some(last), None) if extent == Extent::Part => {
                    self.run_one(last - self.cover.stats.boxes)
                }
                (Some(last), _) => self.run_round(last - self.cover.stats.boxes),
                (None, _) if self.reasoning.is_at_work() => self.run_round(u64::MAX),
                (None, Some(_)) => batch = self.run_slice(batch, next_watch),
                (None, None) => self.run_one(u64::MAX),
            }
            // The last round's turn is skipped, since the search may have all there is.
            let has_more = !self.backlog.is_empty() || self.cover.waiting().next().is_some();
            if has_tasks && has_more {
                context.stop.enforce_deadline();
            }
            if has_more && self.reasoning.take_turn(self.job, &mut self.cover, self.cost) {
                self.backlog.clear();
            }
            if Instant::now() >= next_watch {
                watch(self);
                next_watch = Instant::now() + SLICE;
            }
        }
    }

    /// Whether the time that is left is needed for writing so many boxes. The search gets at least half.
    fn must_deliver(&self) -> bool {
        let context = self.job.context;
        let Some(timeout) = context.options.timeout else { return false };
        let coordinates = (self.cover.size() - self.cover.deferred.len()) * context.domain.len();
        let time = COORDINATE_TIME * u32::try_from(coordinates).unwrap_or(u32::MAX);
        context.stop.is_too_near_for(time.min(timeout / 2))
    }

    /// Makes tasks of the open boxes, or else of those that wait for review. False if there are none.
    fn refill(&mut self, extent: Extent) -> bool {
        if self.cover.open.is_empty()
            && (extent == Extent::Part || !self.reasoning.review(self.job, &mut self.cover))
        {
            return false;
        }
        // A ledger has divided its boxes, perhaps otherwise than this strategy would.
        if extent == Extent::Whole || self.cover.open.iter().any(WaitingBox::is_unbounded) {
            self.cover.divide_open(self.job);
        }
        self.backlog.extend(self.cover.open.drain(..).map(Task::open));
        self.sort_backlog();
        true
    }

    /// The user's coordinates come first, where a stopped search is likeliest to have roots to show.
    fn sort_backlog(&mut self) {
        self.backlog
            .sort_by(|a, b| b.frame.cmp(&a.frame).then(b.log_volume.total_cmp(&a.log_volume)));
    }

    fn run_one(&mut self, max_boxes: u64) {
        if let Some(task) = self.backlog.pop() {
            let cost = task.run(
                self.job,
                &mut lock(&self.desks[0]).worker,
                max_boxes,
                &mut self.cover,
                &mut self.backlog,
            );
            self.add_cost(cost);
        }
    }

    /// Shares the boxes that are left among a fixed list of tasks, so that a box limit, or
    /// algebra's answer, falls in the same place for any number of threads.
    fn run_round(&mut self, boxes: u64) {
        let affordable = (self.cost / TASK_COST / 4).min(boxes / ROUND_BOXES).clamp(1, ROUND_TASKS);
        let tasks = self.backlog.split_off(self.backlog.len().saturating_sub(affordable as usize));
        let share = boxes / tasks.len().max(1) as u64;
        let (job, desks) = (self.job, &self.desks);
        let run = |task: Task| {
            let (_mode, mut cover, mut left) = (DefaultMode::enter(), Cover::default(), Vec::new());
            let cost = task.run(job, &mut own_desk(desks).worker, share, &mut cover, &mut left);
            (cost, cover, left)
        };
        let results: Vec<_> = match &self.pool {
            Some(pool) if tasks.len() > 1 => {
                pool.install(|| tasks.into_par_iter().with_max_len(1).map(run).collect())
            }
            _ => tasks.into_iter().map(run).collect(),
        };
        for (cost, mut cover, mut left) in results {
            self.add_cost(cost);
            self.cover.absorb(&mut cover);
            self.backlog.append(&mut left);
        }
    }

    /// Runs some of the smallest tasks, and all that they lead to, until `end`. Returns how many
    /// to take next time.
    fn run_slice(&mut self, batch: usize, end: Instant) -> usize {
        let batch = batch.max(LEAST_BATCH * self.desks.len());
        let tasks = self.backlog.split_off(self.backlog.len().saturating_sub(batch));
        let slice = Slice { job: self.job, desks: &self.desks, end };
        if let Some(pool) = &self.pool {
            pool.scope(|scope| slice.spawn(scope, tasks));
        }
        for desk in &self.desks {
            let mut desk = lock(desk);
            self.cover.absorb(&mut desk.cover);
            self.backlog.append(&mut desk.waiting);
        }
        self.sort_backlog();
        if Instant::now() < end { (2 * batch).min(MAX_BATCH) } else { batch / 2 }
    }

    pub fn into_cover(mut self) -> Cover {
        self.cover.open.extend(self.backlog.iter().map(Task::waiting));
        self.cover
    }

    /// The result, with the solutions refined if the options ask for it.
    pub fn finish(mut self) -> Outcome {
        let context = self.job.context;
        let is_full = self.cover.size() > self.most_boxes;
        self.cover.open.extend(self.backlog.drain(..).map(|task| task.waiting()));
        if context.stop.was_found_due() || self.must_deliver() {
            self.cover.thin_deferred();
        }
        self.cover.merge_roots(self.job);
        self.cover.sharpen_roots(context);
        context.stop.enforce_deadline();
        if context.options.refines() {
            let terms = context.prepared.equations.term_count() as u64;
            self.add_cost(terms * self.cover.roots.len() as u64 * 1000);
            let roots = &mut self.cover.roots;
            refine(roots, context, self.pool.as_ref());
            let stats = &mut self.cover.stats;
            stats.precision =
                roots.iter().map(|root| root.precision()).fold(stats.precision, u32::max);
        }
        self.cover.narrow_for_projection(self.job);
        let mut outcome = self.cover.into_outcome(self.job);
        outcome.set_seconds(outcome.stats.seconds + self.job.started.elapsed().as_secs_f64());
        if context.options.refines() {
            let narrow = narrow_roots(&outcome, context.options);
            outcome.warnings.extend(shortfall(&outcome, narrow, context));
        }
        if is_full && outcome.has_pending() {
            outcome.warnings.push(format!(
                "the run stopped at the limit of {MAX_COORDINATES} coordinates in new boxes: resume it, \
                 or narrow the domain"
            ));
        }
        if self.reasoning.is_at_work() && !outcome.is_complete() && !outcome.has_pending() {
            outcome.warnings.push(ALGEBRA_STOPPED.into());
        }
        outcome
    }
}

struct Slice<'s, 'a> {
    job: &'a Job<'a>,
    desks: &'s [Mutex<Desk<'a>>],
    end: Instant,
}

impl<'s> Slice<'s, '_> {
    /// A thread takes its own newest task, the smallest, and others steal its oldest.
    fn spawn(&'s self, scope: &Scope<'s>, tasks: Vec<Task>) {
        for task in tasks {
            scope.spawn(move |scope| {
                let (_mode, mut left) = (DefaultMode::enter(), Vec::new());
                let desk = &mut *own_desk(self.desks);
                if Instant::now() >= self.end || self.job.context.stop.is_due() {
                    return desk.waiting.push(task);
                }
                task.run(self.job, &mut desk.worker, u64::MAX, &mut desk.cover, &mut left);
                self.spawn(scope, left);
            });
        }
    }
}

impl Running for Scheduler<'_> {
    fn progress(&self) -> Progress {
        let waiting = self.backlog.iter().map(|task| (task.frame, task.log_volume));
        self.cover.progress(self.job.atlas, waiting)
    }

    fn snapshot(&self) -> crate::Result<Outcome> {
        let mut cover = self.cover.clone();
        cover.open.extend(self.backlog.iter().map(Task::waiting));
        cover.merge_roots(self.job);
        cover.stats.seconds += self.job.started.elapsed().as_secs_f64();
        Ok(cover.into_outcome(self.job))
    }
}

impl Sealed for Scheduler<'_> {}
