//! A [`Cover`] from an [`Outcome`], and back.

use std::collections::BTreeMap;

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::arith::{DyadicBox, Interval, Multi, canonical, hull, to_region, to_sides};
use crate::certify::Certificate;
use crate::outcome::{Exact, InChart, Origin, Resumption, Stage, State};
use crate::overlap::components;
use crate::search::Context;
use crate::{Outcome, Region, Span, Stats, Undetermined, algebra};

impl Cover {
    pub fn from_outcome(outcome: &Outcome, job: &Job) -> Self {
        let mut cover = Self { stats: outcome.stats, ..Self::default() };
        cover.roots.extend(outcome.solutions.iter().map(|root| root.to_certificate(false)));
        for Undetermined { region, state } in &outcome.undetermined {
            match state {
                State::Boundary(root) => cover.roots.push(root.to_certificate(true)),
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
            |root: &Certificate| root.is_on_edge() && root.precision() < context.precisions.last;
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
            let unplaced: Vec<_> = self.roots.extract_if(.., |root| root.is_on_edge()).collect();
            unplaced.iter().for_each(|root| self.reopen_root(root));
        }
    }

    /// The roots must have been merged.
    pub fn into_outcome(self, job: &Job) -> Outcome {
        let (context, mut solutions, mut undetermined) = (job.context, Vec::new(), Vec::new());
        for root in self.roots {
            let solution = root.to_solution();
            if root.is_on_edge() {
                let region = solution.region().to_vec();
                undetermined.push(Undetermined { region, state: State::Boundary(solution) });
            } else {
                solutions.push(solution);
            }
        }

        let has_refusals = !self.refused.is_empty();
        let blames_precision = has_refusals && context.blames_precision();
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
        let (prepared, mut redundancies) = (context.prepared, Vec::new());
        if has_refusals {
            let found =
                algebra::redundancies(prepared.original.equations()).into_iter().enumerate();
            redundancies.extend(found.filter_map(|(equation, one)| Some(one?.describe(equation))));
        }
        Outcome {
            variables: prepared.system.variables().to_vec(),
            origin: Origin::System(prepared.original.clone()),
            domain: context.domain.to_vec(),
            inequalities: prepared.system.inequalities().len(),
            solutions,
            undetermined,
            redundancies,
            warnings: prepared.original.warnings().to_vec(),
            max_precision: context.precisions.last,
            min_width: context.options.min_width.clone().unwrap_or_default(),
            stats: Stats {
                precision: self.stats.precision.max(context.precisions.first),
                ..self.stats
            },
        }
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
