//! A bounded, depth-first piece of the search.
//!
//! What a task does depends on nothing but the task, so the order in which tasks run, and the
//! number of threads, cannot change the result.

use std::sync::{Arc, Mutex};

use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::arith::{Interval, to_region};
use crate::contract::Payoffs;
use crate::outcome::{History, Resumption, Stage};
use crate::search::{BareBox, Cell, Obstacle, Search};
use crate::tuning::tasks::{DOUBTFUL_TASK_COST, POLL_COST, TASK_COST};

pub(super) struct Task {
    cell: Cell,
    history: Arc<History>,
    lead: u8,
    payoffs: Payoffs,
    pub log_volume: f64,
}

impl Task {
    fn new(cell: Cell, history: Arc<History>, lead: u8, payoffs: Payoffs) -> Self {
        Self { log_volume: cell.log_volume(), cell, history, lead, payoffs }
    }

    /// For a bounded box.
    pub fn open(WaitingBox { sides, resumption }: WaitingBox) -> Self {
        let Resumption { stage, precision, mut history } = resumption;
        if history.scale.len() != sides.len() {
            history.scale = sides.iter().map(|side| side.log_width().ceil() as i64).collect();
        }
        let lead = if let Stage::Open { lead } = stage { lead } else { 0 };
        let cell = Cell::Bare(BareBox { sides, precision });
        Self::new(cell, Arc::new(history), lead, Payoffs::default())
    }

    pub fn waiting(&self) -> WaitingBox {
        waiting(self.cell.bare(), &self.history, Stage::Open { lead: self.lead })
    }

    /// Examines up to `max_boxes` boxes. Findings go to `cover`, and what is left to `tasks`,
    /// smallest last. Returns the cost.
    pub fn run(
        self,
        job: &Job,
        search: &mut Search,
        max_boxes: u64,
        cover: &mut Cover,
        tasks: &mut Vec<Task>,
    ) -> u64 {
        let Self { cell, history, lead, payoffs, .. } = self;
        let allowance = (job.effort.leaves / history.peers.max(1)).max(1) as usize;
        search.tools.bench.take_cost();
        search.tools.cutter.scale.clone_from(&history.scale);
        (search.boxes, search.tools.bench.payoffs) = (0, payoffs);
        search.stack.push(cell);
        let (mut cost, mut next_poll) = (0, POLL_COST);
        while let Some(cell) = search.stack.pop() {
            if let Some(Ok(mut trace)) = job.trace.as_ref().map(Mutex::lock) {
                trace.push(to_region(&cell.bare().sides));
            }
            search.step(cell);
            cost += search.tools.bench.take_cost();
            if cost > next_poll {
                next_poll = cost + POLL_COST;
                if job.context.stop.is_due() {
                    break;
                }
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
        withdraw_premature_verdicts(job, search);
        cover.roots.append(&mut search.roots);
        if search.undecided.is_empty() {
            let lead = if search.stack.len() > 1 { lead.saturating_sub(1) } else { lead };
            let task = |cell| Self::new(cell, history.clone(), lead, search.tools.bench.payoffs);
            tasks.extend(search.stack.drain(..).map(task));
        } else if search.stack.is_empty() {
            keep_undecided(search, cost, &history, cover);
        } else {
            cover.deferred.push(hull_of_the_rest(search, cost, &history));
        }
        cost
    }
}

fn waiting(BareBox { sides, precision }: BareBox, history: &History, stage: Stage) -> WaitingBox {
    WaitingBox { sides, resumption: Resumption { stage, precision, history: history.clone() } }
}

/// A stop cuts evaluations short, so what is doubtful goes back on the stack.
fn withdraw_premature_verdicts(job: &Job, Search { stack, roots, undecided, .. }: &mut Search) {
    let is_doubtful = !undecided.is_empty() || roots.iter().any(|root| root.is_on_edge());
    if is_doubtful && job.context.stop.is_due() {
        let boxes = undecided.drain(..).map(|(cell, _)| BareBox { precision: 0, ..cell.bare() });
        let edge_roots = roots
            .extract_if(.., |root| root.is_on_edge())
            .map(|root| BareBox { sides: root.isolation().to_vec(), precision: root.precision() });
        stack.extend(boxes.chain(edge_roots).map(Cell::Bare));
    }
}

fn keep_undecided(search: &mut Search, cost: u64, history: &History, cover: &mut Cover) {
    let stage = Stage::Tiny { cost: cost / search.undecided.len() as u64 };
    for (cell, obstacle) in search.undecided.drain(..) {
        match obstacle {
            Obstacle::Tiny => cover.deferred.push(waiting(cell.bare(), history, stage)),
            Obstacle::Narrow => cover.refused.push((cell.bare().sides, Refusal::Width)),
            Obstacle::Precision => cover.refused.push((cell.bare().sides, Refusal::Precision)),
        }
    }
}

fn hull_of_the_rest(search: &mut Search, cost: u64, history: &History) -> WaitingBox {
    let lacks_precision = search.undecided.iter().all(|(_, why)| *why == Obstacle::Precision);
    let cells = search.undecided.drain(..).map(|(cell, _)| cell).chain(search.stack.drain(..));
    let join = |a: BareBox, b: BareBox| BareBox {
        sides: a.sides.iter().zip(&b.sides).map(|(a, b)| a.hull(b)).collect(),
        precision: a.precision.min(b.precision),
    };
    let hull = cells.map(|cell| cell.bare()).reduce(join).unwrap_or_default();
    waiting(hull, history, Stage::Spread { cost, lacks_precision })
}
