//! A [`Cover`] from an [`Outcome`], and back.

use std::collections::BTreeMap;

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::algebra::{Side, redundancies};
use crate::arith::{DyadicBox, Interval, Multi, canonical, hull, to_region, to_sides};
use crate::certify::Certificate;
use crate::outcome::{Exact, InChart, Origin, Resumption, Stage, State};
use crate::overlap::components;
use crate::problem::Operation;
use crate::search::Context;
use crate::{Outcome, Region, Solution, Span, Stats, Undetermined};

const COMPLEX_CURVE: &str =
    "the system has infinitely many complex roots, though its real ones may be few";
const TOLERANCE: &str = "there are more equations than unknowns, so rounded data seldom leave an \
    exact root; to allow a tolerance, write each extra equation f = 0 as -1e-6 <= f <= 1e-6";

pub(super) fn has_complex_curve(outcome: &Outcome) -> bool {
    outcome.notes.iter().any(|note| note == COMPLEX_CURVE)
}

impl Cover {
    pub fn from_outcome(outcome: &Outcome, job: &Job) -> Self {
        let outcome = outcome.searched();
        let mut cover = Self { stats: outcome.stats, ..Self::default() };
        cover.roots.extend(outcome.solutions.iter().map(|root| root.to_certificate(Side::Inside)));
        for Undetermined { region, state } in &outcome.undetermined {
            // A result from before any search has no hidden unknowns yet.
            let region = &[region, &job.context.domain[region.len()..]].concat();
            match state {
                State::Proved(root) => cover.roots.push(root.to_certificate()),
                State::Boundary(root) | State::Unconfirmed(root) => {
                    cover.roots.push(root.to_certificate(Side::Unknown))
                }
                State::Precision => cover.refused.push((to_sides(region), Refusal::Precision)),
                State::Width => cover.refused.push((to_sides(region), Refusal::Width)),
                State::Far => cover.refused.push((to_sides(region), Refusal::Far(Frame::USER))),
                State::Pending(resumption) => cover.restore(region, resumption.clone(), job),
            }
        }
        cover
    }

    fn restore(&mut self, region: &[Span], mut resumption: Resumption, job: &Job) {
        let covers = |chart: &InChart| {
            let frame = Frame::of_chart(chart.axis, chart.is_negative);
            let hull = job.atlas.to_user(frame, to_sides(&chart.exact.0));
            let holds = |(all, span): (Span, &Span)| all.lo() <= span.lo() && span.hi() <= all.hi();
            hull.is_some_and(|hull| to_region(&hull).into_iter().zip(region).all(holds))
        };
        let is_ours = |chart: &InChart| {
            chart.scales == job.atlas.scales
                && chart.scales.get(chart.axis).is_some_and(Option::is_some)
                && chart.exact.0.len() == region.len()
                && chart.exact.0.iter().all(|span| span.width().is_some())
                && covers(chart)
        };
        match resumption.chart.take() {
            Some(chart) if is_ours(&chart) => {
                if let Some(trial) = resumption.history.trial {
                    let cost = &mut self.trial_costs[trial as usize];
                    *cost = chart.trial_cost.max(*cost);
                }
                let frame = Frame::of_chart(chart.axis, chart.is_negative);
                self.wait(WaitingBox { frame, sides: to_sides(&chart.exact.0), resumption });
            }
            // Another strategy or release may have other charts, but the region covers the box.
            Some(_) => self.wait(WaitingBox::new(Frame::USER, to_sides(region), None)),
            None => {
                resumption.history.trial = None;
                self.wait(WaitingBox { frame: Frame::USER, sides: to_sides(region), resumption });
            }
        }
    }

    /// As [`from_outcome`](Self::from_outcome), but looser limits reopen boxes.
    pub fn resuming(earlier: &Outcome, job: &Job) -> Self {
        let (mut cover, context) = (Self::from_outcome(earlier, job), job.context);
        let min_width = context.options.min_width.clone().unwrap_or_default();
        if context.precisions.last > earlier.max_precision || min_width < earlier.min_width {
            cover.reopen();
        }
        cover.place_edge_roots(context);
        cover
    }

    /// Takes up again whatever the earlier limits may have left undetermined.
    fn reopen(&mut self) {
        for (sides, refusal) in std::mem::take(&mut self.refused) {
            let stage = match refusal {
                Refusal::Width => Stage::Tiny { cost: 0 },
                Refusal::Precision | Refusal::Far(_) => Stage::default(),
            };
            let resumption = Resumption { stage, ..Resumption::default() };
            self.wait(WaitingBox { frame: Frame::USER, sides, resumption });
        }
    }

    /// Narrows the roots near an edge that a lower maximum precision, or a stop, left unplaced.
    fn place_edge_roots(&mut self, context: &Context) {
        let mut prover = context.prover();
        let is_unplaced =
            |root: &Certificate| root.is_unplaced() && root.precision() < context.precisions.last;
        if !self.roots.iter().any(is_unplaced) {
            return;
        }
        let place = |root: Certificate| {
            if is_unplaced(&root) {
                prover.place(root, context.domain, context.precisions)
            } else {
                Some(root)
            }
        };
        self.roots = std::mem::take(&mut self.roots).into_iter().filter_map(place).collect();
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if context.stop.is_due() {
            // The stop may have cut the narrowing short, and a later run must take it up.
            let unplaced: Vec<_> = self.roots.extract_if(.., |root| root.is_unplaced()).collect();
            unplaced.iter().for_each(|root| self.reopen_root(root));
        }
    }

    /// The roots must have been merged.
    pub fn into_outcome(self, job: &Job) -> Outcome {
        let (context, mut solutions, mut undetermined) = (job.context, Vec::new(), Vec::new());
        let has_extras = context.prepared.system.has_equations_as_conditions();
        for root in self.roots {
            let region = || to_region(root.enclosure());
            let state = match root.to_root() {
                Ok(root) if root.is_solution() => {
                    solutions.push(root.boxed);
                    continue;
                }
                Ok(root) => State::Proved(root),
                Err(root) if has_extras => State::Unconfirmed(root),
                Err(root) => State::Boundary(root),
            };
            undetermined.push(Undetermined { region: region(), state });
        }

        let blames_precision = !self.refused.is_empty() && context.blames_precision();
        let refused = with_far_parts_joined(self.refused).map(|(sides, refusal)| match refusal {
            Refusal::Precision if blames_precision => (sides, State::Precision),
            Refusal::Far(_) => (sides, State::Far),
            _ => (sides, State::Width),
        });
        let pending = |WaitingBox { frame, sides, mut resumption }| {
            let sides = canonical(&sides);
            resumption.chart = job.atlas.chart(frame).map(|chart| {
                let trial_cost =
                    resumption.history.trial.map_or(0, |x| self.trial_costs[x as usize]);
                let (scales, exact) = (chart.scales.to_vec(), Exact(to_region(&sides)));
                InChart {
                    scales,
                    axis: chart.axis,
                    is_negative: chart.is_negative,
                    exact,
                    trial_cost,
                }
                .into()
            });
            Some((job.atlas.to_user(frame, sides)?, State::Pending(resumption)))
        };
        let waiting =
            [self.open, self.on_trial, self.deferred].into_iter().flatten().filter_map(pending);
        for (sides, state) in refused.chain(waiting) {
            let clipped = sides
                .iter()
                .zip(context.domain)
                .map(|(side, span)| side.to_span().intersection(span));
            undetermined.extend(
                clipped.collect::<Option<Region>>().map(|region| Undetermined { region, state }),
            );
        }
        solutions.sort_unstable();
        undetermined.sort_unstable();
        undetermined.dedup();
        job.shown(outcome(job, solutions, undetermined, self.stats, self.has_complex_curve))
    }
}

/// The result with these sorted boxes, in all the coordinates of the search.
pub(super) fn outcome(
    job: &Job,
    solutions: Vec<Solution>,
    undetermined: Vec<Undetermined>,
    stats: Stats,
    has_complex_curve: bool,
) -> Outcome {
    let (context, prepared) = (job.context, job.context.prepared);
    let is_refused =
        |x: &Undetermined| matches!(x.state, State::Precision | State::Width | State::Far);
    let (given, has_refusals) = (&prepared.given, undetermined.iter().any(is_refused));
    let mut notes = Vec::new();
    if has_refusals && given.equations().len() == given.variables().len() {
        let found = redundancies(given.equations()).enumerate();
        notes.extend(found.filter_map(|(equation, one)| Some(one?.describe(equation))));
    }
    let is_degenerate = !notes.is_empty() || has_refusals && prepared.has_redundancy();
    // A hidden root has other complex values than the user's, and the curve may have only those.
    let is_quotient = |operation| matches!(operation, &Operation::Root { degree: 1, .. });
    let is_users_curve =
        has_complex_curve && given.definitions().0.iter().all(|x| is_quotient(&x.operation));
    notes.extend((is_users_curve && has_refusals).then(|| COMPLEX_CURVE.into()));
    let has_nothing = solutions.is_empty() && undetermined.is_empty();
    notes.extend(
        (prepared.system.has_equations_as_conditions() && has_nothing).then(|| TOLERANCE.into()),
    );
    Outcome {
        searched: None,
        parts: Vec::new(),
        digits: context.options.digits,
        variables: prepared.original.variables().to_vec(),
        origin: Origin::System(job.stated.clone()),
        domain: context.domain.to_vec(),
        inequalities: given.inequalities().len(),
        strict_inequalities: Some(given.strict_inequalities()),
        solutions,
        undetermined,
        notes,
        is_degenerate,
        warnings: given.warnings().to_vec(),
        max_precision: context.precisions.last,
        min_width: context.options.min_width.clone().unwrap_or_default(),
        stats: Stats { precision: stats.precision.max(context.precisions.first), ..stats },
    }
}

/// Far boxes that are connected with infinity become one box for each chart. Others are not far.
fn with_far_parts_joined(
    mut refused: Vec<(DyadicBox, Refusal)>,
) -> impl Iterator<Item = (DyadicBox, Refusal)> {
    let is_in_chart =
        |(_, refusal): &mut (_, Refusal)| matches!(*refusal, Refusal::Far(x) if x != Frame::USER);
    let far: Vec<(DyadicBox, Refusal)> = refused.extract_if(.., is_in_chart).collect();
    let bounds = |i: usize, axis: usize| (&far[i].0[axis].lo, &far[i].0[axis].hi);
    for component in components(far.len(), far.first().map_or(0, |x| x.0.len()), bounds) {
        let members = || component.iter().map(|&i| &far[i]);
        let mut by_chart = BTreeMap::<Refusal, Vec<&DyadicBox>>::new();
        members().for_each(|(sides, refusal)| by_chart.entry(*refusal).or_default().push(sides));
        for (refusal, boxes) in by_chart {
            match hull(boxes.iter().copied()) {
                all if all.iter().all(Multi::is_bounded) => {
                    refused.extend(boxes.into_iter().map(|sides| (sides.clone(), Refusal::Width)));
                }
                all => refused.push((all, refusal)),
            }
        }
    }
    refused.into_iter()
}
