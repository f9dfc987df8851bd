//! The entry point: a prepared system, and the searches on it.

use std::sync::{Arc, Mutex, PoisonError};

use subdivision_jit::DefaultMode;

use super::atlas::Atlas;
use super::cover::Cover;
use super::job::Job;
use super::parts::Parts;
use super::projection::projected;
use super::scheduler::{Extent, Scheduler};
use crate::algebra::{range, with_definitions};
use crate::arith::{DOUBLE_PRECISION, Interval, Multi};
use crate::eval::{Role, sample};
use crate::limits::MAX_NUMBER_BITS;
use crate::outcome::{Origin, Resumption, State};
use crate::problem::is_oversized;
use crate::search::Context;
use crate::stop::Stop;
use crate::strategy::Prepared;
use crate::{
    Error, Inequality, Options, Outcome, Polynomial, Region, Result, Running, Share, Span, Stats,
    Strategy, System, Undetermined,
};

/// A system prepared for solving on any number of domains, from any number of threads.
pub struct Solver {
    system: Arc<System>,
    /// The last that was needed.
    ready: Mutex<Option<(Needs, Arc<Ready>)>>,
}

/// The conditions for irrational bounds, and the bits for irrational coefficients.
type Needs = (Vec<Inequality>, u32);

struct Ready {
    prepared: Prepared,
    /// The last one is kept, since a ledger and its workers ask for it again and again.
    atlas: Mutex<Option<(Request, Arc<Atlas>)>>,
}

/// All that an atlas depends on, besides the system.
type Request = (Region, Strategy, Option<Vec<Option<i32>>>);

impl Solver {
    /// Takes a system. What is derived from it is made when first needed, and freed with the solver.
    pub fn new(system: impl Into<Arc<System>>) -> Self {
        Self { system: system.into(), ready: Mutex::default() }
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
        self.with_job(earlier, options, |job| {
            if let Some(parts) = Parts::new(job, earlier) {
                return parts.solve(watch);
            }
            let cover = Cover::resuming(earlier, job);
            cover.waiting().next().map_or(Ok(()), |_| job.check_size())?;
            let mut search = Scheduler::new(job, cover);
            search.run(Extent::Whole, watch);
            Ok(search.finish())
        })?
    }

    /// Narrows the proved roots to `options.refine`, without searching.
    pub fn refine(&self, outcome: &Outcome, options: &Options) -> Result<Outcome> {
        let is_proved = |entry: &Undetermined| entry.root().is_some();
        let searched = outcome.searched();
        let (proved, mut undetermined): (Vec<_>, _) =
            searched.undetermined.iter().cloned().partition(is_proved);
        let certified = Outcome { undetermined: proved, ..searched.clone() };
        let refined = self.with_job(outcome, options, |job| {
            Scheduler::new(job, Cover::from_outcome(&certified, job)).finish()
        })?;
        if refined.searched().roots().len() != searched.roots().len() {
            return Err(Error::Mismatch(
                "the result is damaged: two of its solutions overlap".into(),
            ));
        }
        let Outcome { solutions, undetermined: proved, .. } = refined.searched().clone();
        let (stats, warnings, digits) = (refined.stats, refined.warnings, refined.digits);
        undetermined.extend(proved);
        undetermined.sort_unstable();
        let searched =
            Outcome { solutions, undetermined, stats, warnings, digits, ..searched.clone() };
        Ok(projected(searched, &self.system))
    }

    /// Searches a share of a [`Ledger`](crate::Ledger), within the limits of `options`.
    pub fn work_on(&self, share: &Share, options: &Options) -> Result<Share> {
        let options = Options { refine: None, digits: None, ..options.clone() };
        let scales =
            share.part.searched().undetermined.iter().find_map(|entry| match &entry.state {
                State::Pending(Resumption { chart: Some(chart), .. }) => Some(chart.scales.clone()),
                _ => None,
            });
        self.with_scaled_job(&share.part, &options, scales, |job| {
            job.check_size()?;
            let mut cover = Cover::from_outcome(&share.part, job);
            // The ledger has given these their turn.
            cover.open.append(&mut cover.on_trial);
            let mut search = Scheduler::new(job, cover);
            search.run(Extent::Part, &mut |_| {});
            Ok(Share { id: share.id, part: search.finish() })
        })?
    }

    /// The first boxes that a search examines, at most `most` of them, for drawing.
    pub fn subdivision(
        &self,
        domain: &[Span],
        options: &Options,
        most: usize,
    ) -> Result<Vec<Region>> {
        let options = Options {
            max_boxes: Some(most as u64),
            threads: Some(1),
            refine: None,
            ..options.clone()
        };
        let start = self.start(domain)?;
        self.with_job(&start, &options, |job| {
            if job.check_size().is_err() {
                return Vec::new();
            }
            let trace = job.trace.get_or_init(Mutex::default);
            Scheduler::new(job, Cover::from_outcome(&start, job)).run(Extent::Whole, &mut |_| {});
            let trace = std::mem::take(&mut *trace.lock().unwrap_or_else(PoisonError::into_inner));
            trace.iter().take(most).map(|region| region[..domain.len()].to_vec()).collect()
        })
    }

    /// The values at a point of the equations and then of the inequalities, for drawing.
    ///
    /// A value is scaled by a power of two that is fixed for its polynomial. It has about three
    /// correct digits however much cancels, up to 1,024 bits, and never overflows. A system with
    /// quotients, roots or constants gets plain values, which are NaN where one is undefined.
    pub fn sample(&self, point: &[f64]) -> Result<Vec<f64>> {
        if point.len() != self.system.variables().len() || !point.iter().all(|x| x.is_finite()) {
            return Err(Error::Domain(
                "a point needs one finite coordinate for each variable".into(),
            ));
        }
        Ok([Role::Equations, Role::Inequalities].map(|role| self.sample_role(role, point)).concat())
    }

    pub(crate) fn sample_role(&self, role: Role, point: &[f64]) -> Vec<f64> {
        let (_mode, system) = (DefaultMode::enter(), &self.system);
        let sides = system.inequalities().iter().map(Inequality::polynomial);
        let polynomials: Vec<_> = match role {
            Role::Equations => system.equations().iter().collect(),
            Role::Inequalities => sides.collect(),
        };
        match (system.columns() == point.len()).then(|| self.ready(&[], &Options::default())) {
            _ if polynomials.is_empty() => Vec::new(),
            Some(Ok(ready)) => {
                let family = match role {
                    Role::Equations => ready.prepared.original_equations(),
                    Role::Inequalities => &ready.prepared.inequalities,
                };
                // Extra equations come after the inequalities.
                sample(family, point).into_iter().take(polynomials.len()).collect()
            }
            _ => {
                let (bits, point) =
                    (2 * DOUBLE_PRECISION, point.iter().map(|&x| Multi::constant(x)));
                let all = with_definitions(system, &point.collect::<Vec<_>>(), bits);
                let value =
                    |x: &&Polynomial| Some(range(x.terms(), all.as_ref()?, bits).lo.to_f64());
                polynomials.iter().map(|x| value(x).unwrap_or(f64::NAN)).collect()
            }
        }
    }

    fn ready(&self, domain: &[Span], options: &Options) -> Result<Arc<Ready>> {
        let bits = if self.system.has_constants() { options.constant_bits() } else { 0 };
        let key = (self.system.conditions_of(domain), bits);
        let mut last = self.ready.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, ready)) = last.as_ref().filter(|(known, _)| *known == key) {
            return Ok(ready.clone());
        }
        let prepared = Prepared::new(self.system.clone(), key.0.clone(), bits)?;
        Ok(last.insert((key, Arc::new(Ready { prepared, atlas: Mutex::default() }))).1.clone())
    }

    /// Checks a request, and runs `work` in the default floating-point mode.
    pub(super) fn with_job<T>(
        &self,
        outcome: &Outcome,
        options: &Options,
        work: impl for<'a> FnOnce(&'a Job<'a>) -> T,
    ) -> Result<T> {
        self.with_scaled_job(outcome, options, None, work)
    }

    fn with_scaled_job<T>(
        &self,
        outcome: &Outcome,
        options: &Options,
        scales: Option<Vec<Option<i32>>>,
        work: impl for<'a> FnOnce(&'a Job<'a>) -> T,
    ) -> Result<T> {
        let (_mode, stop) = (DefaultMode::enter(), Stop::starting_now(options));
        options.check()?;
        self.check_owns(outcome)?;
        self.check_domain(&outcome.domain)?;
        let ready = self.ready(&outcome.domain, options)?;
        let domain = [&outcome.domain[..], &ready.prepared.hidden_domain].concat();
        let is_fresh = outcome.solutions.is_empty()
            && outcome.undetermined.iter().all(|x| x.boxed().is_none());
        if outcome.searched().domain != domain && !(outcome.searched.is_none() && is_fresh) {
            return Err(Error::Mismatch("the result is damaged: its two domains differ".into()));
        }
        let context = Context::new(&ready.prepared, &domain, options, stop);
        let (atlas, chart_options) = (ready.atlas(&context, scales), Job::chart_options(&context));
        Ok(work(&Job::new(&context, &atlas, &chart_options)))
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
