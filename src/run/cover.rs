//! The state of a search.

use std::cmp::Ordering;

use super::atlas::{Atlas, Frame};
use super::holes::Holes;
use super::job::Job;
use super::{effort, trial};
use crate::arith::{DyadicBox, Interval, Multi, hull, log_volume};
use crate::certify::{Certificate, Exactly, distinct, order};
use crate::outcome::{History, Resumption, Stage, Trial};
use crate::search::Context;
use crate::tuning::delivery::STOPPED_COORDINATES;
use crate::{Progress, Stats};

/// A box that waits.
#[derive(Clone, Debug)]
pub(super) struct WaitingBox {
    pub frame: Frame,
    pub sides: DyadicBox,
    pub resumption: Resumption,
}

impl WaitingBox {
    /// One that has no history.
    pub fn new(frame: Frame, sides: DyadicBox, trial: Option<Trial>) -> Self {
        let history = History { trial, ..History::default() };
        Self { frame, sides, resumption: Resumption { history, ..Resumption::default() } }
    }

    /// An order that does not depend on when the boxes were found.
    pub fn order(&self, other: &Self) -> Ordering {
        order(&self.sides, &other.sides).then_with(|| self.resumption.cmp(&other.resumption))
    }

    pub fn is_unbounded(&self) -> bool {
        !self.sides.iter().all(Multi::is_bounded)
    }

    pub fn log_volume(&self) -> f64 {
        log_volume(&self.sides)
    }
}

/// Why the search of a box has ended without a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Refusal {
    Precision,
    Width,
    /// It is far out in this frame, where roots at infinity are the likely cause.
    Far(Frame),
}

/// Every root that is not being worked on elsewhere is in one of these lists.
#[derive(Clone, Debug, Default)]
pub(super) struct Cover {
    /// In the user's coordinates. A root may be listed more than once.
    pub roots: Vec<Certificate>,
    /// In the user's coordinates.
    pub refused: Vec<(DyadicBox, Refusal)>,
    pub open: Vec<WaitingBox>,
    /// These wait for their turn in a [`trial`].
    pub on_trial: Vec<WaitingBox>,
    /// These wait for the [`effort`] limit's verdict.
    pub deferred: Vec<WaitingBox>,
    pub stats: Stats,
    /// The cost of each [`Trial`] so far.
    pub trial_costs: [u64; 2],
    /// How many boxes had been examined at the last review.
    pub reviewed_at: Option<u64>,
    /// Whether the complex roots are proved infinitely many.
    pub has_complex_curve: bool,
}

impl Cover {
    pub fn wait(&mut self, waiting: WaitingBox) {
        let Resumption { stage, history, .. } = &waiting.resumption;
        match stage {
            _ if waiting.is_unbounded() => &mut self.open,
            Stage::Open { .. } if history.trial.is_some() => &mut self.on_trial,
            Stage::Open { .. } => &mut self.open,
            _ => &mut self.deferred,
        }
        .push(waiting);
    }

    /// Leaves a root that a stop has kept from being placed to a later run.
    pub fn reopen_root(&mut self, root: &Certificate) {
        let resumption = Resumption { precision: root.precision(), ..Resumption::default() };
        self.open.push(WaitingBox {
            frame: Frame::USER,
            sides: root.isolation().to_vec(),
            resumption,
        });
    }

    pub fn waiting(&self) -> impl Iterator<Item = &WaitingBox> {
        self.open.iter().chain(&self.on_trial).chain(&self.deferred)
    }

    /// How many boxes it holds.
    pub fn size(&self) -> usize {
        let waiting = self.open.len() + self.on_trial.len() + self.deferred.len();
        self.roots.len() + self.refused.len() + waiting
    }

    /// Whether nothing is left in doubt, apart from the boxes that wait.
    pub fn is_decided(&self) -> bool {
        self.refused.is_empty() && !self.roots.iter().any(Certificate::is_unplaced)
    }

    /// Ends the search of a box in any frame.
    pub fn refuse(&mut self, job: &Job, frame: Frame, sides: DyadicBox, refusal: Refusal) {
        if let Some(sides) = job.atlas.to_user(frame, sides) {
            let is_bounded = sides.iter().all(Multi::is_bounded);
            self.refused.push((sides, if is_bounded { refusal } else { Refusal::Far(frame) }));
        }
    }

    /// Divides the open boxes that are new to the search among the frames, which makes all bounded.
    pub fn divide_open(&mut self, job: &Job) {
        let is_new = |waiting: &mut WaitingBox| {
            waiting.frame == Frame::USER && waiting.resumption == Resumption::default()
                || waiting.is_unbounded()
        };
        let new: Vec<WaitingBox> = self.open.extract_if(.., is_new).collect();
        for (frame, sides) in new.iter().flat_map(|waiting| job.atlas.divide(&waiting.sides)) {
            let trial = trial::for_part(job, frame, &sides);
            self.wait(WaitingBox::new(frame, sides, trial));
        }
    }

    /// Opens or refuses some of the boxes that wait for that. False if there are none.
    pub fn review(&mut self, job: &Job, holes: &mut Holes) -> bool {
        if self.on_trial.is_empty() && self.deferred.is_empty() {
            return false;
        }
        if !trial::review(job, self) {
            effort::review_deferred(job, self, holes);
        }
        true
    }

    /// Replaces the deferred boxes by hulls of some that were found in turn, and so lie close together,
    /// if they have too many coordinates to be written at once.
    pub fn thin_deferred(&mut self) {
        let coordinates: usize = self.deferred.iter().map(|waiting| waiting.sides.len()).sum();
        if coordinates <= STOPPED_COORDINATES {
            return;
        }
        let kind = |waiting: &WaitingBox| (waiting.frame, waiting.resumption.history.trial);
        self.deferred.sort_by_key(kind);
        let joined = |boxes: &[WaitingBox]| {
            let mut all =
                WaitingBox { sides: hull(boxes.iter().map(|x| &x.sides)), ..boxes[0].clone() };
            let (mut total, history) = (0u64, &mut all.resumption.history);
            for Resumption { stage, history: own, .. } in boxes.iter().map(|x| &x.resumption) {
                if let Stage::Tiny { cost } | Stage::Spread { cost, .. } = stage {
                    total = total.saturating_add(*cost);
                }
                history.spent = history.spent.max(own.spent);
            }
            all.resumption.stage = Stage::Spread { cost: total, lacks_precision: false };
            all.resumption.precision =
                boxes.iter().map(|x| x.resumption.precision).min().unwrap_or(0);
            all
        };
        let alike = self.deferred.chunk_by(|a, b| kind(a) == kind(b));
        let groups =
            alike.flat_map(|boxes| boxes.chunks(coordinates.div_ceil(STOPPED_COORDINATES)));
        self.deferred = groups.map(joined).collect();
    }

    pub fn absorb(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.refused.append(&mut other.refused);
        self.open.append(&mut other.open);
        self.on_trial.append(&mut other.on_trial);
        for (all, cost) in self.trial_costs.iter_mut().zip(&mut other.trial_costs) {
            *all = all.saturating_add(std::mem::take(cost));
        }
        self.deferred.append(&mut other.deferred);
        let stats = std::mem::take(&mut other.stats);
        self.stats.boxes = self.stats.boxes.saturating_add(stats.boxes);
        self.stats.precision = self.stats.precision.max(stats.precision);
    }

    /// `elsewhere` has the frames and logarithmic volumes of pending boxes that are not in the cover.
    pub fn progress(
        &self,
        atlas: &Atlas,
        elsewhere: impl Iterator<Item = (Frame, f64)>,
    ) -> Progress {
        let waiting = self.waiting().map(|x| (x.frame, x.log_volume())).chain(elsewhere);
        let pending: f64 = waiting.map(|(frame, volume)| atlas.share(frame, volume)).sum();
        let Stats { boxes, precision, .. } = self.stats;
        Progress {
            decided: (1.0 - pending).clamp(0.0, 1.0),
            roots: self.roots.len(),
            boxes,
            precision,
        }
    }

    /// Finds the roots' rational coordinates, and their sides of the edges that they are near.
    pub fn sharpen_roots(&mut self, context: &Context) {
        let Context { prepared, domain, precisions, ref stop, .. } = *context;
        let exactly = Exactly { system: &prepared.original, domain, precisions, stop };
        if context.plan.reasons {
            self.roots = self.roots.drain(..).filter_map(|root| exactly.sharpen(root)).collect();
        }
    }

    /// Lists each root once.
    pub fn merge_roots(&mut self, job: &Job) {
        // Otherwise each short run might only find the same pair again.
        let (context, patient) = (job.context, job.context.stop.without_deadline());
        let stop = if job.must_progress { &patient } else { &context.stop };
        let mut prover = context.prover_until(stop);
        let (roots, doubtful) = distinct(std::mem::take(&mut self.roots), |root| {
            prover.climb(root, context.precisions)
        });
        self.roots = roots;
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if stop.is_due() {
            self.open.extend(
                doubtful.into_iter().map(|sides| WaitingBox::new(Frame::USER, sides, None)),
            );
        } else {
            self.refused.extend(doubtful.into_iter().map(|sides| (sides, Refusal::Precision)));
        }
    }
}
