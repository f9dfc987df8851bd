//! Solves the independent parts of a system one after another, and combines their results.

use std::sync::Arc;
use std::time::Instant;

use super::job::Job;
use super::product::{PartResult, Product};
use super::progress::Sealed;
use super::projection::{POLE, Projection};
use super::refine::{narrow_roots, shortfall};
use super::result::{has_complex_curve, outcome};
use super::scheduler::{ALGEBRA_STOPPED, SLICE};
use crate::outcome::{Resumption, State};
use crate::reduce::{Part, independent_parts};
use crate::stop::Stop;
use crate::{Options, Outcome, Progress, Result, Running, Solver, Stats, Strategy, System};

const TOO_MANY_TO_LIST: &str = "the system's independent parts are solved, but their roots combine to \
    more than could be listed in the time that was left: resume the run, or give it more time";

pub(super) struct Parts<'a> {
    job: &'a Job<'a>,
    systems: Vec<Arc<System>>,
    /// For the parts that have hidden unknowns.
    projections: Vec<Option<Projection>>,
    results: Vec<Outcome>,
    /// For each axis, its part and its place in it.
    homes: Vec<(usize, usize)>,
    seconds_before: f64,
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
        let (mut systems, mut projections, mut results) = (Vec::new(), Vec::new(), Vec::new());
        let mut homes = vec![(0, 0); context.domain.len()];
        for Part { axes, system } in independent_parts(&context.prepared.original)? {
            let (index, system) = (systems.len(), Arc::new(system));
            let domain: Vec<_> = axes.iter().map(|&axis| context.domain[axis].clone()).collect();
            results.push(Solver::new(system.clone()).start(&domain).ok()?);
            axes.iter().enumerate().for_each(|(place, &axis)| homes[axis] = (index, place));
            projections.push(job.projection.and_then(|whole| whole.part(&axes)));
            systems.push(system);
        }
        // Another release may have simplified the constants otherwise. That can only cut parts further
        // apart, so as many parts of the same system are the same parts.
        let is_ours = |(saved, start): (&Outcome, &Outcome)| {
            saved.domain == start.domain
                && (job.stated.has_constants() || saved.origin == start.origin)
        };
        if saved.len() == results.len() && saved.iter().zip(&results).all(is_ours) {
            for (saved, start) in saved.iter().zip(&mut results) {
                *start = Outcome { origin: start.origin.clone(), ..saved.clone() };
            }
        } else if !is_fresh {
            return None;
        }
        let seconds_before = earlier.stats.seconds;
        Some(Self { job, systems, projections, results, homes, seconds_before })
    }

    fn solver(&self, index: usize) -> Solver {
        Solver::of_part(self.systems[index].clone(), self.projections[index].clone())
    }

    pub fn solve(mut self, watch: &mut dyn FnMut(&dyn Running)) -> Result<Outcome> {
        let (context, mut next_watch) = (self.job.context, Instant::now() + SLICE);
        let mut boxes_left = context.options.max_boxes;
        let is_due = |&index: &usize| {
            context.options.refines() || !self.results[index].undetermined.is_empty()
        };
        let mut due: Vec<usize> = (0..self.systems.len()).filter(is_due).collect();
        // Otherwise short runs might never get past the parts that they can only try again.
        due.sort_by_key(|&index| !self.results[index].has_pending());
        for index in due {
            if context.stop.is_due() || boxes_left == Some(0) {
                break;
            }
            let options = Options { max_boxes: boxes_left, ..context.options.clone() };
            let earlier = &self.results[index];
            let result =
                self.solver(index).search(earlier, &options, &context.stop, &mut |running| {
                    watch(&Watched { all: &self, current: Some((index, running)) });
                })?;
            let used = result.stats.boxes.saturating_sub(earlier.stats.boxes);
            boxes_left = boxes_left.map(|left| left.saturating_sub(used));
            self.results[index] = result;
            if self.results[index].solutions.is_empty()
                && self.results[index].undetermined.is_empty()
            {
                break;
            } else if Instant::now() >= next_watch {
                watch(&Watched { all: &self, current: None });
                next_watch = Instant::now() + SLICE;
            }
        }
        self.finish()
    }

    /// Narrows each part's roots, without searching.
    pub fn refine(mut self) -> Result<Outcome> {
        for index in 0..self.results.len() {
            let options = self.job.context.stop.limit(self.job.context.options);
            self.results[index] = self.solver(index).refine(&self.results[index], &options)?;
        }
        self.finish()
    }

    fn finish(self) -> Result<Outcome> {
        let (context, mut outcome) = (self.job.context, self.combined(&self.results)?);
        if context.options.refines() {
            let narrow = self.results.iter().map(|part| narrow_roots(part, context.options));
            outcome.warnings.extend(shortfall(
                &outcome,
                narrow.fold(1, usize::saturating_mul),
                context,
            ));
        }
        if outcome.has_pending() && !self.results.iter().any(Outcome::has_pending) {
            outcome.warnings.push(TOO_MANY_TO_LIST.into());
        }
        let mut warnings = self.results.iter().flat_map(|result| &result.warnings);
        outcome.warnings.extend(warnings.find(|warning| *warning == ALGEBRA_STOPPED).cloned());
        Ok(outcome)
    }

    /// The result of the whole system.
    fn combined(&self, results: &[Outcome]) -> Result<Outcome> {
        // Where listing is all that a resumed run has left to do, it does that.
        let (stop, is_searched) =
            (&self.job.context.stop, !results.iter().any(Outcome::has_pending));
        let stop = &if is_searched && self.job.must_progress {
            stop.without_deadline()
        } else {
            stop.clone()
        };
        let parts = results.iter().map(|result| PartResult { result, nonsmooth_roots: Vec::new() });
        let Product { solutions, undetermined } =
            Product::of(&Vec::from_iter(parts), &self.homes, stop)?;
        let mut stats = Stats::default();
        for result in results {
            stats.boxes = stats.boxes.saturating_add(result.stats.boxes);
            stats.precision = stats.precision.max(result.stats.precision);
        }
        // One part's curve is the system's only if each of the others has a complex root.
        let has_curve = results.iter().any(has_complex_curve)
            && results.iter().all(|x| has_complex_curve(x) || !x.roots().is_empty());
        // A later run is quicker on the parts if they have work left, or fewer roots than the whole.
        let own_roots: usize = results.iter().map(|result| result.solutions.len()).sum();
        let keeps_parts = !undetermined.is_empty() || solutions.len() > own_roots;
        let mut searched = outcome(self.job, solutions, undetermined, stats, has_curve);
        searched.parts = if keeps_parts { results.to_vec() } else { Vec::new() };
        let mut all = match self.job.projection {
            Some(projection) => self.projected(projection, results, searched, stop)?,
            None => searched,
        };
        all.set_seconds(self.seconds_before + self.job.started.elapsed().as_secs_f64());
        Ok(all)
    }

    /// Projects each part by itself, which is far quicker than each combination.
    fn projected(
        &self,
        whole: &Projection,
        results: &[Outcome],
        searched: Outcome,
        stop: &Stop,
    ) -> Result<Outcome> {
        let project = |(result, projection): (&Outcome, &Option<Projection>)| match projection {
            Some(projection) => projection.apply(result.clone()),
            None => result.clone(),
        };
        let shown: Vec<Outcome> = results.iter().zip(&self.projections).map(project).collect();
        let parts = shown.iter().enumerate().map(|(part, result)| {
            let roots = self.projections[part].as_ref().map(|x| x.nonsmooth_roots(&results[part]));
            PartResult { result, nonsmooth_roots: roots.unwrap_or_default() }
        });
        let Product { solutions, undetermined } =
            Product::of(&Vec::from_iter(parts), &self.homes[..whole.shown()], stop)?;
        let (mut notes, part_notes) = (searched.notes.clone(), shown.iter().flat_map(|x| &x.notes));
        notes.extend(
            part_notes.filter(|note| *note == POLE && !undetermined.is_empty()).take(1).cloned(),
        );
        Ok(whole.with_boxes(searched, solutions, undetermined, notes))
    }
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
        self.all.combined(&results)
    }
}

impl Sealed for Watched<'_, '_> {}
