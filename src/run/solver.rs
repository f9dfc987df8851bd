//! The entry point: a prepared system, and the searches on it.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Instant;

use subdivision_jit::DefaultMode;

use super::atlas::Atlas;
use super::cover::Cover;
use super::job::{Job, Request};
use super::migration::with_principal_roots;
use super::parts::Parts;
use super::projection::Projection;
use super::refine::refine_whole;
use super::scheduler::{Extent, Scheduler};
use crate::algebra::simplified;
use crate::arith::DOUBLE_PRECISION;
use crate::limits::MAX_NUMBER_BITS;
use crate::outcome::{Origin, Resumption, State};
use crate::problem::is_oversized;
use crate::search::Context;
use crate::stop::Stop;
use crate::strategy::Prepared;
use crate::{
    Error, Inequality, Options, Outcome, Region, Result, Running, Share, Span, Stats, Strategy,
    System, Undetermined,
};

/// A system prepared for solving on any number of domains, from any number of threads.
pub struct Solver {
    system: Arc<System>,
    /// The same with exact values in place of the constants that have them.
    simplified: OnceLock<Arc<System>>,
    /// For an independent part of a system, which of its variables are that one's hidden unknowns.
    projection: Option<Projection>,
    /// The last that was needed.
    ready: Mutex<Option<(Needs, Arc<Ready>)>>,
}

/// The conditions for irrational bounds, and the bits for irrational coefficients.
type Needs = (Vec<Inequality>, u32);

pub(super) struct Ready {
    pub prepared: Prepared,
    projection: Option<Projection>,
    /// The last one is kept, since a ledger and its workers ask for it again and again.
    atlas: Mutex<Option<(AtlasKey, Arc<Atlas>)>>,
}

/// All that an atlas depends on, besides the system.
type AtlasKey = (Region, Strategy, Option<Vec<Option<i32>>>);

impl Solver {
    /// Takes a system. What is derived from it is made when first needed, and freed with the solver.
    pub fn new(system: impl Into<Arc<System>>) -> Self {
        Self::of_part(system.into(), None)
    }

    pub(super) fn of_part(system: Arc<System>, projection: Option<Projection>) -> Self {
        Self { system, simplified: OnceLock::new(), projection, ready: Mutex::default() }
    }

    /// Another solver that shares all that this one has prepared so far.
    pub(crate) fn duplicate(&self) -> Self {
        let ready = self.ready.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let Self { system, simplified, projection, .. } = self;
        let (system, simplified, projection) =
            (system.clone(), simplified.clone(), projection.clone());
        Self { system, simplified, projection, ready: ready.into() }
    }

    /// The system.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// Finds every root in the domain.
    pub fn solve(&self, domain: &[Span], options: &Options) -> Result<Outcome> {
        self.resume(&self.start(domain)?, options)
    }

    /// The result before any search: the whole domain is pending.
    pub fn start(&self, domain: &[Span]) -> Result<Outcome> {
        self.check_domain(domain)?;
        Ok(Outcome {
            searched: None,
            parts: Vec::new(),
            digits: None,
            variables: self.system.variables().to_vec(),
            origin: Origin::System(self.system.clone()),
            domain: domain.to_vec(),
            inequalities: self.system.inequalities().len(),
            solutions: Vec::new(),
            undetermined: vec![Undetermined {
                region: domain.to_vec(),
                state: State::Pending(Resumption::default()),
            }],
            strict_inequalities: Some(self.system.strict_inequalities()),
            notes: Vec::new(),
            is_degenerate: false,
            warnings: self.system.warnings().to_vec(),
            max_precision: DOUBLE_PRECISION,
            min_width: Default::default(),
            stats: Stats { precision: DOUBLE_PRECISION, ..Stats::default() },
        })
    }

    /// Continues from the pending boxes. A higher maximum precision or a smaller minimum width
    /// reopens what the earlier limit left undetermined.
    pub fn resume(&self, earlier: &Outcome, options: &Options) -> Result<Outcome> {
        self.resume_watched(earlier, options, &mut |_| {})
    }

    /// As [`resume`](Self::resume), calling `watch` on this thread about 20 times a second.
    pub fn resume_watched(
        &self,
        earlier: &Outcome,
        options: &Options,
        watch: &mut dyn FnMut(&dyn Running),
    ) -> Result<Outcome> {
        let (earlier, stop) = (self.adopted(earlier), Stop::starting_now(options));
        let has_time = options.timeout.is_some_and(|timeout| !timeout.is_zero());
        if earlier.stats.seconds > 0.0 && earlier.has_pending() && has_time {
            stop.postpone_deadline();
        }
        self.search(&earlier, options, &stop, watch)
    }

    pub(super) fn search(
        &self,
        earlier: &Outcome,
        options: &Options,
        stop: &Stop,
        watch: &mut dyn FnMut(&dyn Running),
    ) -> Result<Outcome> {
        let started = Instant::now();
        let searched = self.with_job_until(earlier, options, stop, None, |job| {
            if let Some(parts) = Parts::new(job, earlier) {
                return parts.solve(watch);
            }
            let cover = Cover::resuming(earlier, job);
            cover.waiting().next().map_or(Ok(()), |_| job.check_size())?;
            let mut search = Scheduler::new(job, cover);
            search.run(Extent::Whole, watch);
            Ok(search.finish())
        });
        unless_stopped(searched, |why| {
            let mut same = earlier.clone().with_warnings([why]);
            same.set_seconds(earlier.stats.seconds + started.elapsed().as_secs_f64());
            Ok(same)
        })?
    }

    /// Narrows the proved roots to `options.refine`, without searching.
    pub fn refine(&self, outcome: &Outcome, options: &Options) -> Result<Outcome> {
        let outcome = &*self.adopted(outcome);
        let refined = self.with_job(outcome, options, |job| {
            let has_parts = !outcome.searched().parts.is_empty();
            match has_parts.then(|| Parts::new(job, outcome)).flatten() {
                Some(parts) => parts.refine(),
                None => refine_whole(outcome.searched(), job),
            }
        });
        let refined = unless_stopped(refined, |why| Ok(outcome.clone().with_warnings([why])))??;
        // A stop may cut short the list of combined roots. All of them, wider, are worth more.
        if refined.has_pending() && !outcome.has_pending() {
            let why = "the roots are not refined: the run was stopped before they could be listed";
            return Ok(outcome.clone().with_warnings([why.into()]));
        }
        // These are the limits of the search, which a resumed run compares with its own.
        let mut refined = Outcome {
            max_precision: outcome.max_precision,
            min_width: outcome.min_width.clone(),
            ..refined
        };
        if let Some(searched) = &mut refined.searched {
            (searched.max_precision, searched.min_width) =
                (outcome.max_precision, outcome.min_width.clone());
        }
        Ok(refined)
    }

    /// Searches a share of a [`Ledger`](crate::Ledger), within the limits of `options`.
    pub fn work_on(&self, share: &Share, options: &Options) -> Result<Share> {
        let options = Options { refine: None, digits: None, ..options.clone() };
        let scales =
            share.part.searched().undetermined.iter().find_map(|entry| match &entry.state {
                State::Pending(Resumption { chart: Some(chart), .. }) => Some(chart.scales.clone()),
                _ => None,
            });
        let stop = Stop::starting_now(&options);
        let searched = self.with_job_until(&share.part, &options, &stop, scales, |job| {
            job.check_size()?;
            let mut cover = Cover::from_outcome(&share.part, job);
            // The ledger has given these their turn.
            cover.open.append(&mut cover.on_trial);
            let mut search = Scheduler::new(job, cover);
            search.run(Extent::Part, &mut |_| {});
            Ok(Share { id: share.id, part: search.finish() })
        });
        unless_stopped(searched, |_| Ok(share.clone()))?
    }

    /// The first boxes that a search examines, at most `most` of them, for drawing.
    pub fn subdivision(
        &self,
        domain: &[Span],
        options: &Options,
        most: usize,
    ) -> Result<Vec<Region>> {
        self.subdivision_until(domain, options, most, &Stop::starting_now(options))
    }

    pub(crate) fn subdivision_until(
        &self,
        domain: &[Span],
        options: &Options,
        most: usize,
        stop: &Stop,
    ) -> Result<Vec<Region>> {
        let options = Options {
            max_boxes: Some(most as u64),
            threads: Some(1),
            refine: None,
            ..options.clone()
        };
        let start = self.start(domain)?;
        let boxes = self.with_job_until(&start, &options, stop, None, |job| {
            if job.check_size().is_err() {
                return Vec::new();
            }
            let trace = job.trace.get_or_init(Mutex::default);
            Scheduler::new(job, Cover::from_outcome(&start, job)).run(Extent::Whole, &mut |_| {});
            let trace = std::mem::take(&mut *trace.lock().unwrap_or_else(PoisonError::into_inner));
            trace.iter().take(most).map(|region| region[..domain.len()].to_vec()).collect()
        });
        unless_stopped(boxes, |_| Vec::new())
    }

    pub(crate) fn simplified(&self, stop: &Stop) -> Result<&Arc<System>> {
        match self.simplified.get() {
            _ if !self.system.has_constants() => Ok(&self.system),
            Some(known) => Ok(known),
            None => {
                simplified(&self.system, stop).map(|new| self.simplified.get_or_init(|| new.into()))
            }
        }
    }

    pub(super) fn ready(
        &self,
        domain: &[Span],
        options: &Options,
        stop: &Stop,
    ) -> Result<Arc<Ready>> {
        let system = self.simplified(stop)?;
        let bits = system.has_constants().then(|| Options::constant_bits(options.last_precision()));
        let key = (system.conditions_of(domain), bits.unwrap_or(0));
        let mut last = self.ready.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, ready)) = last.as_ref().filter(|(known, _)| *known == key) {
            return Ok(ready.clone());
        }
        let prepared = Prepared::new(system.clone(), key.0.clone(), key.1, stop)?;
        let projection = Projection::of(system).or_else(|| self.projection.clone());
        let ready = Ready { prepared, projection, atlas: Mutex::default() };
        Ok(last.insert((key, Arc::new(ready))).1.clone())
    }

    /// Checks a request, and runs `work` in the default floating-point mode. It fails with
    /// [`Error::Stopped`] if the stop comes while the system is prepared.
    pub(super) fn with_job<T>(
        &self,
        outcome: &Outcome,
        options: &Options,
        work: impl for<'a> FnOnce(&'a Job<'a>) -> T,
    ) -> Result<T> {
        self.with_job_until(outcome, options, &Stop::starting_now(options), None, work)
    }

    fn with_job_until<T>(
        &self,
        outcome: &Outcome,
        options: &Options,
        stop: &Stop,
        scales: Option<Vec<Option<i32>>>,
        work: impl for<'a> FnOnce(&'a Job<'a>) -> T,
    ) -> Result<T> {
        let (_mode, started) = (DefaultMode::enter(), Instant::now());
        options.check()?;
        self.check_owns(outcome)?;
        self.check_domain(&outcome.domain)?;
        let ready = self.ready(&outcome.domain, options, &stop.with_grace())?;
        let domain = [&outcome.domain[..], &ready.prepared.hidden_domain].concat();
        let is_fresh = outcome.solutions.is_empty()
            && outcome.undetermined.iter().all(|x| x.boxed().is_none());
        if outcome.searched().domain != domain && !(outcome.searched.is_none() && is_fresh) {
            return Err(Error::Mismatch("the result is damaged: its two domains differ".into()));
        }
        let context = Context::new(&ready.prepared, &domain, options, stop.clone());
        let (atlas, chart_options) = (ready.atlas(&context, scales), Job::chart_options(&context));
        let request =
            Request { stated: &self.system, projection: ready.projection.as_ref(), started };
        Ok(work(&Job::new(request, &context, &atlas, &chart_options)))
    }

    /// A result of an earlier release as this one has it.
    pub(crate) fn adopted<'a>(&self, earlier: &'a Outcome) -> Cow<'a, Outcome> {
        with_principal_roots(earlier, &self.system)
    }

    pub(crate) fn check_owns(&self, outcome: &Outcome) -> Result<()> {
        if outcome.origin != Origin::System(self.system.clone()) {
            return Err(Error::Mismatch("the result belongs to another system".into()));
        }
        if outcome
            .strict_inequalities
            .as_ref()
            .is_some_and(|x| *x != self.system.strict_inequalities())
        {
            return Err(Error::Mismatch(
                "the result belongs to a system with `<` in place of `<=`, or the reverse".into(),
            ));
        }
        Ok(())
    }

    fn check_domain(&self, domain: &[Span]) -> Result<()> {
        let variables = self.system.variables();
        if domain.len() != variables.len() {
            return Err(Error::Domain(format!(
                "the domain has {} interval(s) for {} variable(s)",
                domain.len(),
                variables.len()
            )));
        }
        for (name, span) in variables.iter().zip(domain) {
            if span.lo() == span.hi() {
                return Err(Error::Domain(format!(
                    "the interval of {name} has zero width, so no root can be strictly inside it: \
                     widen it, or substitute the value of {name} and drop an equation"
                )));
            }
            if [span.lo(), span.hi()]
                .into_iter()
                .filter_map(|bound| bound.finite())
                .any(is_oversized)
            {
                return Err(Error::Limit(format!(
                    "a bound of {name} is over the limit of {MAX_NUMBER_BITS} bits"
                )));
            }
        }
        Ok(())
    }
}

/// What `instead` makes of the reason, if the stop came while the system was prepared.
pub(super) fn unless_stopped<T>(done: Result<T>, instead: impl FnOnce(String) -> T) -> Result<T> {
    match done {
        Err(Error::Stopped(why)) => Ok(instead(why)),
        done => done,
    }
}

impl Ready {
    fn atlas(&self, context: &Context, scales: Option<Vec<Option<i32>>>) -> Arc<Atlas> {
        let key = (context.domain.to_vec(), context.options.strategy, scales);
        let last = || self.atlas.lock().unwrap_or_else(PoisonError::into_inner);
        let known = last().as_ref().filter(|(known, _)| *known == key).map(|(_, x)| Arc::clone(x));
        known.unwrap_or_else(|| {
            let atlas = Arc::new(Atlas::new(context, key.2.as_deref()));
            *last() = Some((key, atlas.clone()));
            atlas
        })
    }
}
