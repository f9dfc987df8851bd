//! Solves the independent parts of a system one after another, and combines their results.

use std::sync::Arc;
use std::time::Instant;

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use super::progress::Sealed;
use super::scheduler::{SLICE, Scheduler};
use crate::algebra::Side;
use crate::arith::{DyadicBox, Multi, hull, to_sides};
use crate::certify::Certificate;
use crate::limits::MAX_COORDINATES;
use crate::outcome::{Resumption, State};
use crate::reduce::{Part, independent_parts};
use crate::tuning::sparse::LISTED_DOUBTS;
use crate::{Error, Options, Outcome, Progress, Result, Running, Solver, Status, Strategy, System};

pub(super) struct Parts<'a> {
    job: &'a Job<'a>,
    parts: Vec<Arc<System>>,
    results: Vec<Outcome>,
    /// For each axis, its part and its place in it.
    homes: Vec<(usize, usize)>,
    seconds_before: f64,
}

/// One box of a part's result.
enum Piece {
    Root(Certificate),
    Doubt(DyadicBox, Refusal),
}

impl Piece {
    fn sides(&self) -> &[Multi] {
        match self {
            Self::Root(root) => root.enclosure(),
            Self::Doubt(sides, _) => sides,
        }
    }
}

impl<'a> Parts<'a> {
    /// `None` if the system does not fall apart, or an earlier run has searched it as a whole.
    pub fn new(job: &'a Job<'a>, earlier: &Outcome) -> Option<Self> {
        let (context, saved) = (job.context, &earlier.searched().parts);
        let is_fresh = earlier.solutions.is_empty()
            && matches!(&earlier.undetermined[..], [only] if only.region == earlier.domain
                && only.state == State::Pending(Resumption::default()) && earlier.stats.boxes == 0);
        (context.options.strategy == Strategy::Auto && (is_fresh || !saved.is_empty()))
            .then_some(())?;
        let (mut parts, mut results) = (Vec::new(), Vec::new());
        let mut homes = vec![(0, 0); context.domain.len()];
        for Part { axes, system } in independent_parts(&context.prepared.original)? {
            let (index, system) = (parts.len(), Arc::new(system));
            let domain: Vec<_> = axes.iter().map(|&axis| context.domain[axis].clone()).collect();
            let start = Solver::new(system.clone()).start(&domain).ok()?;
            let is_ours = |x: &&Outcome| x.origin == start.origin && x.domain == start.domain;
            results.push(saved.get(index).filter(is_ours).cloned().unwrap_or(start));
            axes.iter().enumerate().for_each(|(place, &axis)| homes[axis] = (index, place));
            parts.push(system);
        }
        Some(Self { job, parts, results, homes, seconds_before: earlier.stats.seconds })
    }

    pub fn solve(mut self, watch: &mut dyn FnMut(&dyn Running)) -> Result<Outcome> {
        let (context, mut next_watch) = (self.job.context, Instant::now() + SLICE);
        let mut boxes_left = context.options.max_boxes;
        let refines = context.options.refine.is_some() || context.options.digits.is_some();
        let is_due = |&index: &usize| refines || !self.results[index].undetermined.is_empty();
        let mut due: Vec<usize> = (0..self.parts.len()).filter(is_due).collect();
        // Otherwise short runs might never get past the parts that they can only try again.
        due.sort_by_key(|&index| !self.results[index].has_pending());
        for index in due {
            if context.stop.is_due() || boxes_left == Some(0) {
                break;
            }
            let elapsed = context.stop.started().elapsed();
            let timeout = context.options.timeout.map(|all| all.saturating_sub(elapsed));
            let options = Options { timeout, max_boxes: boxes_left, ..context.options.clone() };
            let (solver, earlier) = (Solver::new(self.parts[index].clone()), &self.results[index]);
            let result = solver.resume_watched(earlier, &options, &mut |running| {
                watch(&Watched { all: &self, current: Some((index, running)) });
            })?;
            let used = result.stats.boxes.saturating_sub(earlier.stats.boxes);
            boxes_left = boxes_left.map(|left| left.saturating_sub(used));
            self.results[index] = result;
            if is_empty(&self.results[index]) {
                break;
            } else if Instant::now() >= next_watch {
                watch(&Watched { all: &self, current: None });
                next_watch = Instant::now() + SLICE;
            }
        }
        let mut outcome = Scheduler::new(self.job, self.cover(&self.results)?).finish();
        let stopped = self.results.iter().flat_map(|result| &result.warnings);
        let mut stopped = stopped.filter(|warning| *warning == super::scheduler::ALGEBRA_STOPPED);
        outcome.warnings.extend(stopped.next().cloned());
        Ok(outcome)
    }

    /// All combinations of the parts' boxes. Where those that are in doubt would be too many, or some
    /// are pending, one box stands for them.
    fn cover(&self, results: &[Outcome]) -> Result<Cover> {
        let mut cover = Cover::default();
        cover.stats.seconds = self.seconds_before;
        for result in results {
            cover.stats.boxes = cover.stats.boxes.saturating_add(result.stats.boxes);
            cover.stats.precision = cover.stats.precision.max(result.stats.precision);
            cover.has_complex_curve |= super::result::has_complex_curve(result);
        }
        if results.iter().any(is_empty) {
            return Ok(cover);
        }
        let mut pieces: Vec<Vec<Piece>> = results.iter().map(pieces).collect();
        let is_root = |piece: &&Piece| matches!(piece, Piece::Root(_));
        let log_count = |counts: &mut dyn Iterator<Item = usize>| -> f64 {
            counts.map(|count| (count as f64).log10()).sum()
        };
        let log_all = log_count(&mut pieces.iter().map(Vec::len));
        let log_roots = log_count(&mut pieces.iter().map(|x| x.iter().filter(is_root).count()));
        let log_most = |coordinates: usize| (coordinates as f64 / self.homes.len() as f64).log10();
        let is_pending = results.iter().any(Outcome::has_pending);
        if !results.iter().all(|result| result.undetermined.is_empty()) {
            cover.parts = results.to_vec();
        }
        if is_pending || log_all > log_roots.max(log_most(LISTED_DOUBTS)) {
            let hull_of = |all: &Vec<Piece>| {
                hull(Vec::from_iter(all.iter().map(|x| x.sides().to_vec())).iter())
            };
            let hulls: Vec<DyadicBox> = pieces.iter().map(hull_of).collect();
            let sides = self.gathered(|part| &hulls[part]);
            match is_pending {
                true => cover.open.push(WaitingBox::new(Frame::USER, sides, None)),
                false => {
                    let lacks = |x: &Outcome| x.status() != Status::Incomplete;
                    let why =
                        if results.iter().all(lacks) { Refusal::Precision } else { Refusal::Width };
                    cover.refuse(self.job, Frame::USER, sides, why);
                }
            }
            pieces.iter_mut().for_each(|all| all.retain(|piece| is_root(&piece)));
        }
        if log_roots > log_most(MAX_COORDINATES) {
            return if is_pending { Ok(cover) } else { Err(self.too_many(log_roots)) };
        }
        for index in 0..pieces.iter().map(Vec::len).fold(1, usize::saturating_mul) {
            let mut rest = index;
            let mut chosen = Vec::new();
            for all in &pieces {
                chosen.push(&all[rest % all.len()]);
                rest /= all.len();
            }
            self.combine(&chosen, &mut cover);
        }
        Ok(cover)
    }

    fn combine(&self, chosen: &[&Piece], cover: &mut Cover) {
        let (mut roots, mut refusal) = (Vec::new(), None);
        for piece in chosen {
            match piece {
                Piece::Root(root) => roots.push(root),
                Piece::Doubt(_, why) => refusal = refusal.max(Some(*why)),
            }
        }
        match refusal.is_none().then(|| Certificate::product(&roots, &self.homes)).flatten() {
            Some(root) => cover.roots.push(root),
            None => {
                let sides = self.gathered(|part| chosen[part].sides());
                cover.refuse(self.job, Frame::USER, sides, refusal.unwrap_or(Refusal::Width));
            }
        }
    }

    fn gathered<'s>(&self, sides: impl Fn(usize) -> &'s [Multi]) -> DyadicBox {
        self.homes.iter().map(|&(part, place)| sides(part)[place].clone()).collect()
    }

    fn too_many(&self, log_roots: f64) -> Error {
        let (parts, axes) = (self.parts.len(), self.homes.len());
        let (digits, exponent) = (10f64.powf(log_roots.fract()), log_roots.floor());
        Error::Limit(format!(
            "the system falls into {parts} independent parts, whose roots combine to about \
             {digits:.1}e{exponent} in all. With {axes} variables that is over the limit of \
             {MAX_COORDINATES} coordinates in a result: solve the parts one by one, or narrow the domain"
        ))
    }
}

fn is_empty(result: &Outcome) -> bool {
    result.solutions.is_empty() && result.undetermined.is_empty()
}

fn pieces(result: &Outcome) -> Vec<Piece> {
    let solutions =
        result.solutions.iter().map(|root| Piece::Root(root.to_certificate(Side::Inside)));
    let others = result.undetermined.iter().map(|entry| match &entry.state {
        State::Proved(root) => Piece::Root(root.to_certificate()),
        State::Boundary(root) | State::Unconfirmed(root) => {
            Piece::Root(root.to_certificate(Side::Unknown))
        }
        State::Precision => Piece::Doubt(to_sides(&entry.region), Refusal::Precision),
        _ => Piece::Doubt(to_sides(&entry.region), Refusal::Width),
    });
    solutions.chain(others).collect()
}

/// The parts, and the search of one of them if that is under way.
struct Watched<'w, 'a> {
    all: &'w Parts<'a>,
    current: Option<(usize, &'w dyn Running)>,
}

impl Running for Watched<'_, '_> {
    fn progress(&self) -> Progress {
        let (results, mut all) = (&self.all.results, Progress::default());
        for (index, result) in results.iter().enumerate() {
            let (decided, boxes, precision) = match self.current.filter(|x| x.0 == index) {
                Some((_, running)) => {
                    let Progress { decided, boxes, precision, .. } = running.progress();
                    (decided, boxes, precision)
                }
                None => {
                    (f64::from(!result.has_pending()), result.stats.boxes, result.stats.precision)
                }
            };
            all.decided = (all.decided + decided / results.len() as f64).min(1.0);
            (all.boxes, all.precision) = (all.boxes + boxes, all.precision.max(precision));
        }
        all
    }

    fn snapshot(&self) -> Result<Outcome> {
        let mut results = self.all.results.clone();
        if let Some((index, running)) = self.current {
            results[index] = running.snapshot()?;
        }
        Scheduler::new(self.all.job, self.all.cover(&results)?).snapshot()
    }
}

impl Sealed for Watched<'_, '_> {}
