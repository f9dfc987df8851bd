//! Confines the roots of an unbounded box to a bounded one.
//!
//! Far out, some unbounded variable xⱼ is the largest of them. Put xⱼ = ±1/u and xₖ = yₖ/u for the
//! other unbounded variables, and clear the powers of u. The far roots become roots with u > 0 and
//! |yₖ| ≤ 1, in a bounded box that the solver can search. The least such u bounds the roots. Where
//! roots at infinity (u = 0) stand in the way, the far part stays undetermined.

use std::sync::Arc;

use rug::{Float, Rational};

use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use super::scheduler::{Extent, Scheduler};
use crate::arith::DOUBLE_PRECISION;
use crate::arith::{Double, DyadicBox, Interval, Multi, Point, enclosing};
use crate::contract::Propagation;
use crate::outcome::Resumption;
use crate::search::Context;
use crate::strategy::Prepared;
use crate::tuning::infinity::{
    DOUBTED_CHART_COST, EFFORT_DIVISOR, LEAST_REACH, MANY_AXES, SPARSE_CHART_BOXES,
    SPARSE_CHART_COST, TRIAL_BOXES, TRIAL_REACHES,
};
use crate::{Inequality, Options, Outcome, Polynomial, Reason, Region, Result, Span, System};

/// Replaces a box by a bounded one in `cover.open`, and far ones in `cover.refused`.
///
/// If the stop falls due, or the cover's count of boxes reaches `last_box`, it stays open as a whole.
/// The next attempt starts anew, so it may also spend what all earlier ones did, and one will end.
pub(super) fn confine(
    context: &Context,
    mut waiting: WaitingBox,
    last_box: Option<u64>,
    cover: &mut Cover,
) {
    let (spent, before) = (&mut waiting.resumption.history.spent, cover.stats.boxes);
    let limit = Limit { context, last_box: last_box.map(|last| last.saturating_add(*spent)) };
    if !try_confining(limit, &waiting.sides, cover) {
        *spent = spent.saturating_add(cover.stats.boxes - before);
        cover.open.push(waiting);
    }
}

/// The user's limits, which the searches in here share.
#[derive(Clone, Copy)]
struct Limit<'a> {
    context: &'a Context<'a>,
    last_box: Option<u64>,
}

impl Limit<'_> {
    fn boxes_left(self, cover: &Cover) -> Option<u64> {
        self.last_box.map(|last| last.saturating_sub(cover.stats.boxes))
    }

    fn is_reached(self, cover: &Cover) -> bool {
        self.context.stop.is_due() || self.boxes_left(cover) == Some(0)
    }
}

/// False if the limit came first.
fn try_confining(limit: Limit, whole: &[Multi], cover: &mut Cover) -> bool {
    let context = limit.context;
    let mut rough: Vec<Double> = enclosing(whole, DOUBLE_PRECISION);
    if !Propagation::new(context.prepared.network()).propagate(&mut rough) {
        return true;
    }
    let narrowed = whole
        .iter()
        .zip(&rough)
        .map(|(side, rough)| side.meet(&rough.add(&Double::point(0.0)).to_exact()));
    let Some(sides) = narrowed.collect::<Option<DyadicBox>>() else { return true };
    let unbounded: Vec<usize> =
        (0..sides.len()).filter(|&axis| !sides[axis].is_bounded()).collect();
    let ends = unbounded.iter().flat_map(|&axis| [&sides[axis].lo, &sides[axis].hi]);
    // All as powers of two. Beyond `near`, the largest variable is on one of its unbounded sides.
    let near = ends.filter(|end| end.is_finite()).filter_map(Float::get_exp).fold(0, i32::max) + 1;
    let (mut reach, mut far) = (near, Vec::new());
    for (&axis, sign) in unbounded.iter().flat_map(|axis| [(axis, -1), (axis, 1)]) {
        if if sign < 0 { &sides[axis].lo } else { &sides[axis].hi }.is_finite() {
            continue;
        }
        let chart = Chart { sides: &sides, unbounded: &unbounded, axis, sign };
        let outcome = chart.search(context, near, !far.is_empty(), limit.boxes_left(cover));
        let boxes = outcome.as_ref().map_or(0, |outcome| outcome.stats.boxes);
        cover.stats.boxes = cover.stats.boxes.saturating_add(boxes);
        if limit.is_reached(cover) {
            return false;
        }
        let (needed, doubt) = outcome.map_or((0, Some(0)), |outcome| bounds(&outcome, axis));
        reach = reach.max(needed);
        far.extend(doubt.map(|from| (axis, sign, from)));
    }
    let nearest_doubt = far.iter().map(|&(_, _, from)| from).min().unwrap_or(i32::MAX);
    let mut is_searched = false;
    for trial in TRIAL_REACHES.into_iter().filter(|&trial| trial > nearest_doubt) {
        if trial > reach && !is_searched {
            is_searched = try_box(limit, within(&sides, trial), cover);
            if !is_searched && limit.is_reached(cover) {
                return false;
            }
            reach = if is_searched { trial } else { reach.max(LEAST_REACH) };
        }
    }
    for (axis, sign, from) in far {
        let (mut beyond, end) = (sides.clone(), Float::of(sign.into()) << from.max(reach));
        *if sign < 0 { &mut beyond[axis].hi } else { &mut beyond[axis].lo } = end;
        cover.refused.push((beyond, Refusal::Far));
    }
    let confined = within(&sides, reach);
    cover.log_volume.get_or_insert(confined.log_volume());
    cover.open.extend((!is_searched).then_some(confined));
    true
}

/// The box with ±2^`reach` for its infinite bounds.
fn within(sides: &[Multi], reach: i32) -> WaitingBox {
    let bounded = |end: &Float, sign: f64| {
        if end.is_finite() { end.clone() } else { Float::of(sign) << reach }
    };
    let sides =
        sides.iter().map(|side| Multi { lo: bounded(&side.lo, -1.0), hi: bounded(&side.hi, 1.0) });
    WaitingBox { sides: sides.collect(), resumption: Resumption::default() }
}

/// Searches a box within a budget, and tells whether that was enough. Its roots are kept anyway.
fn try_box(limit: Limit, waiting: WaitingBox, cover: &mut Cover) -> bool {
    let (context, boxes) = (limit.context, limit.boxes_left(cover).unwrap_or(u64::MAX));
    let options = Options {
        max_boxes: Some(boxes.min(TRIAL_BOXES)),
        refine: None,
        ..context.options.clone()
    };
    let inner =
        Job::new(Context::new(context.prepared, context.domain, &options, context.stop.clone()));
    let outcome = search_whole(&inner, waiting);
    let mut found = Cover::from_outcome(&outcome);
    if outcome.has_pending() {
        found = Cover { roots: found.roots, stats: found.stats, ..Cover::default() };
    }
    cover.absorb(&mut found);
    !outcome.has_pending()
}

fn search_whole(job: &Job, waiting: WaitingBox) -> Outcome {
    let mut search = Scheduler::new(job, Cover { open: vec![waiting], ..Cover::default() });
    search.run(Extent::Whole, &mut |_| {});
    search.finish()
}

/// From the boxes of a chart: how far out roots may lie, and from where on nothing is known.
fn bounds(outcome: &Outcome, axis: usize) -> (i32, Option<i32>) {
    let clusters = outcome.clusters();
    let solutions = outcome.solutions().iter().map(|solution| (&solution.region()[axis], true));
    // What was left unexplored is no reason to search that far out.
    let others =
        clusters.iter().map(|cluster| (&cluster.hull[axis], cluster.reason != Reason::Pending));
    let (mut reach, mut doubt) = (0, None::<i32>);
    for (span, is_explored) in solutions.chain(others) {
        let u = Multi::from_span(span);
        // A positive number with exponent e lies in [2^(e−1), 2^e).
        match (u.lo.get_exp().filter(|_| is_explored && u.is_positive()), u.hi.get_exp()) {
            (Some(exponent), _) => reach = reach.max(2 - exponent),
            (None, Some(exponent)) => doubt = Some(doubt.unwrap_or(i32::MAX).min(-exponent)),
            // Only u = 0, which is no real point.
            (None, None) => {}
        }
    }
    (reach, doubt)
}

/// The far points at which `axis` is the largest of the unbounded variables, and has this sign.
struct Chart<'a> {
    sides: &'a [Multi],
    unbounded: &'a [usize],
    axis: usize,
    sign: i8,
}

impl Chart<'_> {
    /// Covers the roots beyond 2^`near`. Fails if the new system is beyond the limits.
    fn search(
        &self,
        context: &Context,
        near: i32,
        is_doubted: bool,
        boxes_left: Option<u64>,
    ) -> Result<Outcome> {
        let system = &context.prepared.system;
        let equations =
            system.equations().iter().map(|p| self.transform(p)).collect::<Result<_>>()?;
        let sides = system
            .inequalities()
            .iter()
            .map(|side| self.transform(side.polynomial()).map(Inequality::positive));
        let system = System::new(system.variables(), equations)?
            .with_inequalities(sides.collect::<Result<_>>()?)?;
        let span = |(axis, side): (usize, &Multi)| match axis {
            _ if axis == self.axis => Span::new(0, Rational::from(1) >> near),
            _ if side.is_bounded() => Ok(side.to_span()),
            _ => Span::new(-i32::from(side.lo < 0), i32::from(side.hi > 0)),
        };
        let domain = self.sides.iter().enumerate().map(span).collect::<Result<Region>>()?;
        let (prepared, user) = (Prepared::new(Arc::new(system)), context.options);
        let max_cost = match self.sides.len() >= MANY_AXES {
            true if is_doubted => Some(DOUBTED_CHART_COST),
            true if context.plan.is_sparse => Some(SPARSE_CHART_COST),
            _ => None,
        };
        let own_boxes = (context.plan.is_sparse || max_cost.is_some())
            .then(|| SPARSE_CHART_BOXES << self.sides.len().min(8));
        let options = Options {
            max_precision: user.max_precision,
            threads: user.threads,
            max_boxes: own_boxes.into_iter().chain(boxes_left).min(),
            ..Options::default()
        };
        let mut inner = Job::new(Context::new(&prepared, &domain, &options, context.stop.clone()));
        inner.effort.cost /= EFFORT_DIVISOR;
        inner.max_cost = max_cost.unwrap_or(u64::MAX);
        let whole = WaitingBox {
            sides: crate::arith::to_sides(&domain),
            resumption: Resumption::default(),
        };
        Ok(search_whole(&inner, whole))
    }

    /// uᵈ·p(±1/u, y/u), where d is the degree in the unbounded variables. For u > 0 it has the
    /// sign of p.
    fn transform(&self, polynomial: &Polynomial) -> Result<Polynomial> {
        let far_degree =
            |exponents: &[u32]| self.unbounded.iter().map(|&axis| exponents[axis]).sum::<u32>();
        let degree =
            polynomial.terms().map(|(exponents, _)| far_degree(exponents)).max().unwrap_or(0);
        let term = |(exponents, coefficient): (&[u32], &Rational)| {
            let mut new = exponents.to_vec();
            new[self.axis] = degree - far_degree(exponents);
            let sign = if exponents[self.axis] % 2 == 1 { self.sign } else { 1 };
            (new, Rational::from(coefficient * sign))
        };
        Polynomial::new(polynomial.variable_count(), polynomial.terms().map(term))
    }
}

#[cfg(test)]
mod tests {
    use crate::{Solver, input};

    #[test]
    fn an_unexplored_part_of_a_chart_is_in_doubt_and_not_within_reach() {
        let problem = input::parse("u in [2^-400, 3*2^-400]\nu = 1").unwrap();
        let pending = Solver::new(problem.system).start(&problem.domain).unwrap();
        assert_eq!(super::bounds(&pending, 0), (0, Some(398)));
    }
}
