//! A bounded, depth-first piece of the search.
//!
//! What a task does depends on nothing but the task, so the order in which tasks run, and the
//! number of threads, cannot change the result.

use std::sync::{Arc, Mutex};

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::arith::{Interval, hull, to_region};
use crate::certify::Certificate;
use crate::contract::Payoffs;
use crate::outcome::{History, Resumption, Stage};
use crate::search::{BareBox, Cell, Obstacle, Search};
use crate::tuning::tasks::{DOUBTFUL_TASK_COST, POLL_COST, TASK_COST};

pub(super) struct Task {
    pub frame: Frame,
    cell: Cell,
    history: Arc<History>,
    lead: u8,
    payoffs: Payoffs,
    pub log_volume: f64,
}

/// One thread's memory for tasks: a search in the frame of its last one.
#[derive(Default)]
pub(super) struct Worker<'a>(Option<(Frame, Search<'a>)>);

impl<'a> Worker<'a> {
    /// `None` for a chart whose system is beyond the limits.
    pub fn search(&mut self, job: &'a Job<'a>, frame: Frame) -> Option<&mut Search<'a>> {
        if self.0.as_ref().is_none_or(|(last, _)| *last != frame) {
            self.0 = Some((frame, Search::new(job.context_in(frame)?)));
        }
        self.0.as_mut().map(|(_, search)| search)
    }
}

impl Task {
    /// For a bounded box.
    pub fn open(WaitingBox { frame, sides, resumption }: WaitingBox) -> Self {
        let Resumption { stage, precision, mut history, .. } = resumption;
        if history.scale.len() != sides.len() {
            history.scale = sides.iter().map(|side| side.log_width().ceil() as i64).collect();
        }
        let lead = if let Stage::Open { lead } = stage { lead } else { 0 };
        let (cell, history) = (Cell::Bare(BareBox { sides, precision }), Arc::new(history));
        Self {
            frame,
            log_volume: cell.log_volume(),
            cell,
            history,
            lead,
            payoffs: Payoffs::default(),
        }
    }

    pub fn waiting(&self) -> WaitingBox {
        let mut bare = self.cell.bare();
        // Otherwise its next model would count as rebuilt, and be judged in the slower way.
        if self.history.trial.is_none() && self.cell.is_undemanding_model() {
            bare.precision = 0;
        }
        waiting(self.frame, bare, &self.history, Stage::Open { lead: self.lead })
    }

    /// Examines up to `max_boxes` boxes. Findings go to `cover`, and what is left to `tasks`,
    /// smallest last. Returns the cost.
    pub fn run<'a>(
        self,
        job: &'a Job<'a>,
        worker: &mut Worker<'a>,
        max_boxes: u64,
        cover: &mut Cover,
        tasks: &mut Vec<Task>,
    ) -> u64 {
        let Self { frame, cell, history, lead, payoffs, .. } = self;
        let Some(search) = worker.search(job, frame) else {
            cover.refuse(job, frame, cell.bare().sides, Refusal::Width);
            return 0;
        };
        let allowance = (job.effort.leaves / history.peers.max(1)).max(1) as usize;
        search.tools.bench.take_cost();
        search.tools.cutter.scale.clone_from(&history.scale);
        if frame != Frame::USER && job.context.options.min_width.is_some() {
            let wanted =
                job.context.log_min_width - job.atlas.log_stretch(frame, &cell.bare().sides);
            search.tools.cutter.log_min_width = wanted.max(search.tools.context.log_least_width);
        }
        (search.boxes, search.tools.bench.payoffs) = (0, payoffs);
        search.stack.push(cell);
        let (mut cost, mut next_poll) = (0, POLL_COST);
        while let Some(cell) = search.stack.pop() {
            if let Some(Ok(mut trace)) = job.trace.get().map(Mutex::lock) {
                trace.extend(job.atlas.to_user(frame, cell.bare().sides).map(|x| to_region(&x)));
            }
            search.step(cell);
            if let Some(root) = search.roots.pop() {
                keep_root(job, frame, root, search, cover);
            }
            cost += search.tools.bench.take_cost();
            // A step that the stop cuts short may cost nothing, so the cost alone would never tell.
            let stop = &job.context.stop;
            if stop.was_found_due() || cost > next_poll && stop.is_due() {
                break;
            } else if cost > next_poll {
                next_poll = cost + POLL_COST;
            }
            let undecided = search.undecided.len();
            let budget = if undecided == 0 { TASK_COST } else { DOUBTFUL_TASK_COST };
            let has_led = lead > 0 && search.stack.len() > 1;
            if cost > budget || search.boxes >= max_boxes || undecided > allowance || has_led {
                break;
            }
        }
        cover.stats.boxes += search.boxes;
        let precision = search.tools.bench.prover.highest_precision;
        cover.stats.precision = cover.stats.precision.max(precision);
        if let Some(trial) = history.trial {
            cover.trial_costs[trial as usize] =
                cover.trial_costs[trial as usize].saturating_add(cost);
        }
        if !search.undecided.is_empty() && job.context.stop.is_due() {
            // A stop cuts evaluations short, so these verdicts may be premature.
            let again = |(cell, _): (Cell, _)| Cell::Bare(BareBox { precision: 0, ..cell.bare() });
            search.stack.extend(search.undecided.drain(..).map(again));
        }
        if search.undecided.is_empty() {
            let lead = if search.stack.len() > 1 { lead.saturating_sub(1) } else { lead };
            for cell in search.stack.drain(..) {
                let (history, payoffs) = (history.clone(), search.tools.bench.payoffs);
                let task =
                    Self { frame, log_volume: cell.log_volume(), cell, history, lead, payoffs };
                if task.history.trial.is_some() {
                    cover.wait(task.waiting())
                } else {
                    tasks.push(task)
                }
            }
        } else if search.stack.is_empty() {
            keep_undecided(job, frame, search, cost, &history, cover);
        } else {
            cover.deferred.push(hull_of_the_rest(frame, search, cost, &history));
        }
        cost
    }
}

fn waiting(frame: Frame, bare: BareBox, history: &History, stage: Stage) -> WaitingBox {
    let BareBox { sides, precision } = bare;
    WaitingBox {
        frame,
        sides,
        resumption: Resumption { stage, precision, history: history.clone(), chart: None },
    }
}

fn keep_root(job: &Job, frame: Frame, root: Certificate, search: &mut Search, cover: &mut Cover) {
    // A stop cuts the narrowing short, and a later run must take it up.
    let is_stopped = || job.context.stop.is_due();
    match job.place(frame, root, &mut search.tools.bench.prover) {
        Ok(Some(root)) if root.is_unplaced() && is_stopped() => cover.reopen_root(&root),
        Ok(placed) => cover.roots.extend(placed),
        Err(sides) if is_stopped() => cover.wait(WaitingBox::new(frame, sides, None)),
        Err(sides) => cover.refuse(job, frame, sides, Refusal::Precision),
    }
}

fn keep_undecided(
    job: &Job,
    frame: Frame,
    search: &mut Search,
    cost: u64,
    history: &History,
    cover: &mut Cover,
) {
    let stage = Stage::Tiny { cost: cost / search.undecided.len() as u64 };
    for (cell, obstacle) in search.undecided.drain(..) {
        let refusal = match obstacle {
            Obstacle::Tiny => {
                cover.deferred.push(waiting(frame, cell.bare(), history, stage));
                continue;
            }
            _ if frame != Frame::USER && history.trial.is_some() => Refusal::Far(frame),
            Obstacle::Narrow => Refusal::Width,
            Obstacle::Precision => Refusal::Precision,
        };
        cover.refuse(job, frame, cell.bare().sides, refusal);
    }
}

fn hull_of_the_rest(frame: Frame, search: &mut Search, cost: u64, history: &History) -> WaitingBox {
    let lacks_precision = search.undecided.iter().all(|(_, why)| *why == Obstacle::Precision);
    let cells = search.undecided.drain(..).map(|(cell, _)| cell).chain(search.stack.drain(..));
    let boxes: Vec<BareBox> = cells.map(|cell| cell.bare()).collect();
    let sides = hull(boxes.iter().map(|bare| &bare.sides));
    let precision = boxes.iter().map(|bare| bare.precision).min().unwrap_or(0);
    waiting(frame, BareBox { sides, precision }, history, Stage::Spread { cost, lacks_precision })
}
