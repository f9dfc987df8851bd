//! A bounded, depth-first piece of the search.
//!
//! What a task does depends on nothing but the task, so the order in which tasks run, and the
//! number of threads, cannot change the result.

use std::sync::{Arc, Mutex};

use super::bookmark::{Bookmark, Lineage, Stage};
use super::cell::Cell;
use super::cover::{Cover, Parked, Refusal};
use super::step::{Obstacle, Worker};
use crate::arith::{Exact, Interval, Multi};
use crate::contract::Payoff;

/// A task hands back what is left of its box after this cost.
pub(super) const TASK_COST: u64 = 400_000;
/// Once it has met an undecided box it goes on longer, to see whether there are many.
const STUBBORN_TASK_COST: u64 = 40 * TASK_COST;
/// The stop is polled after about this much cost.
const POLL_COST: u64 = 100_000;

pub(super) struct Task {
    cell: Cell,
    lineage: Arc<Lineage>,
    lead: u8,
    payoff: Payoff,
    pub log_volume: f64,
}

impl Task {
    fn new(cell: Cell, lineage: Arc<Lineage>, lead: u8, payoff: Payoff) -> Self {
        Self { log_volume: cell.log_volume(), cell, lineage, lead, payoff }
    }

    /// For a bounded box.
    pub fn open(Parked { sides, bookmark }: Parked) -> Self {
        let Bookmark { stage, precision, mut lineage } = bookmark;
        if lineage.scale.len() != sides.len() {
            lineage.scale = sides.iter().map(|side| side.log_width().ceil() as i64).collect();
        }
        let lead = if let Stage::Open { lead } = stage { lead } else { 0 };
        Self::new(Cell::Fresh(sides, precision), Arc::new(lineage), lead, Payoff::default())
    }

    pub fn parked(&self) -> Parked {
        park(&self.cell, &self.lineage, Stage::Open { lead: self.lead })
    }
}

fn park(cell: &Cell, lineage: &Lineage, stage: Stage) -> Parked {
    let (sides, precision) = cell.extent();
    Parked { sides, bookmark: Bookmark { stage, precision, lineage: lineage.clone() } }
}

impl Worker<'_> {
    /// Examines up to `max_boxes` boxes. Findings go to `cover`, and what is left to `tasks`,
    /// smallest last. Returns the cost.
    pub fn run(
        &mut self,
        task: Task,
        max_boxes: u64,
        cover: &mut Cover,
        tasks: &mut Vec<Task>,
    ) -> u64 {
        let (context, Task { cell, lineage, lead, payoff, .. }) = (self.context, task);
        let allowance = (context.effort.leaves / lineage.peers.max(1)).max(1) as usize;
        self.settle_cost();
        (self.boxes, self.cost, self.payoff) = (0, 0, payoff);
        self.stack.push(cell);
        let mut next_poll = POLL_COST;
        while let Some(cell) = self.stack.pop() {
            if let Some(Ok(mut trace)) = context.trace.as_ref().map(Mutex::lock) {
                trace.push(cell.extent().0.iter().map(Multi::to_span).collect());
            }
            self.step(cell, &lineage);
            self.settle_cost();
            if self.cost > next_poll {
                next_poll = self.cost + POLL_COST;
                if context.stop.is_due() {
                    break;
                }
            }
            let budget = if self.leaves.is_empty() { TASK_COST } else { STUBBORN_TASK_COST };
            let has_led = lead > 0 && self.stack.len() > 1;
            if self.cost > budget
                || self.boxes >= max_boxes
                || self.leaves.len() > allowance
                || has_led
            {
                break;
            }
        }
        cover.stats.boxes += self.boxes;
        cover.stats.precision = cover.stats.precision.max(self.prover.highest_precision);
        let is_doubtful = !self.leaves.is_empty() || self.roots.iter().any(|root| root.on_edge);
        if is_doubtful && context.stop.is_due() {
            // A stop cuts evaluations short, so these verdicts may be premature.
            self.stack
                .extend(self.leaves.drain(..).map(|(cell, _)| Cell::Fresh(cell.extent().0, 0)));
            let edge_roots = self.roots.extract_if(.., |root| root.on_edge);
            self.stack.extend(edge_roots.map(|root| Cell::Fresh(root.isolation, root.precision)));
        }
        cover.roots.append(&mut self.roots);
        if self.leaves.is_empty() {
            let lead = if self.stack.len() > 1 { lead.saturating_sub(1) } else { lead };
            tasks.extend(
                self.stack
                    .drain(..)
                    .map(|cell| Task::new(cell, lineage.clone(), lead, self.payoff)),
            );
        } else if self.stack.is_empty() {
            self.keep_leaves(&lineage, cover);
        } else {
            cover.stubborn.push(self.crowded(&lineage));
        }
        self.cost
    }

    fn keep_leaves(&mut self, lineage: &Lineage, cover: &mut Cover) {
        let cost = self.cost / self.leaves.len() as u64;
        for (cell, obstacle) in self.leaves.drain(..) {
            match obstacle {
                Obstacle::Deep => cover.stubborn.push(park(&cell, lineage, Stage::Deep { cost })),
                Obstacle::Narrow => cover.refused.push((cell.extent().0, Refusal::Width)),
                Obstacle::Precision => cover.refused.push((cell.extent().0, Refusal::Precision)),
            }
        }
    }

    /// One box around all that is left.
    fn crowded(&mut self, lineage: &Lineage) -> Parked {
        let lacks_precision =
            self.leaves.iter().all(|(_, obstacle)| *obstacle == Obstacle::Precision);
        let cells = self.leaves.drain(..).map(|(cell, _)| cell).chain(self.stack.drain(..));
        let join = |(a, p): (Exact, u32), (b, q): (Exact, u32)| {
            (a.iter().zip(&b).map(|(a, b)| a.hull(b)).collect(), p.min(q))
        };
        let (sides, precision) = cells.map(|cell| cell.extent()).reduce(join).unwrap_or_default();
        let stage = Stage::Crowded { cost: self.cost, lacks_precision };
        Parked { sides, bookmark: Bookmark { stage, precision, lineage: lineage.clone() } }
    }
}
