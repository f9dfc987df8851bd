//! What happens to a set. `docs/uncertain.md` has the theorems.
//!
//! At all times every point of the set lies in a cell, so the work may end anywhere.

use super::examine::Encloser;
use super::options::EncloseOptions;
use super::relations::Relations;
use super::result::{EnclosedRegion, RegionStats};
use super::rows::{DenseRows, Rows};
use super::square;
use super::witness::Witnesses;
use crate::arith::{
    DOUBLE_PRECISION, Double, Interval, Multi, enclosing, to_exact, to_region, to_sides,
};
use crate::contract::{Network, Propagation};
use crate::limits::MAX_PRECISION;
use crate::pave::{Cell, Goal, Group, Kind, Paving};
use crate::problem::{hull, intersection};
use crate::program::{Number, Program};
use crate::stop::Stop;
use crate::tuning::paving::{DETAIL_COST, PATIENCE};
use crate::tuning::programs::PRECISION_FACTOR;
use crate::tuning::regions::{EMPTINESS_COST, RESOLUTIONS, TIGHTNESS};
use crate::{Options, Region, Result, Span};
use rug::Rational;

/// The regions, unsorted, and whether a limit or an interrupt ended the work.
pub(super) fn enclose(
    relations: &Relations,
    domain: &[Span],
    options: &EncloseOptions,
    stop: &Stop,
    stats: &mut RegionStats,
) -> Result<(Vec<EnclosedRegion>, bool)> {
    // Where the rows are nearly equations, and enough for a system, the solver leaves only a few boxes.
    let Options { max_precision, threads, max_boxes, .. } = options.search;
    let solving = stop.limit(&Options {
        max_precision,
        threads,
        max_boxes,
        wants_only_a_cover: true,
        ..Options::default()
    });
    let witnesses = &Witnesses { conditions: &relations.conditions, domain, stop };
    let (mut boxes, mut known) = (vec![domain.to_vec()], Vec::new());
    if let Some(outcome) = square::solved(relations, domain, &solving)? {
        let (solutions, others) = (outcome.solutions().iter(), outcome.undetermined().iter());
        boxes = solutions
            .map(|x| x.region())
            .chain(others.map(|x| x.region()))
            .map(<[Span]>::to_vec)
            .collect();
        known.extend(outcome.roots().iter().filter_map(|root| Some(root.point()?.to_vec())));
        known.retain(|point| witnesses.holds_at(point, DOUBLE_PRECISION));
        (stats.boxes, stats.precision) = (outcome.stats().boxes, outcome.stats().precision);
    }

    // Those are paved, in doubles and then in as many bits as each group needs.
    let last = last_precision(relations, options);
    let (mut dense, program) =
        DenseRows::new(relations, domain, last.max(options.search.last_precision()), stop)?;
    let targets = relations.targets.iter().enumerate();
    let targets = targets.map(|(row, x)| {
        if dense.has(row) {
            Double::ENTIRE
        } else {
            Double::enclosing(&Multi::from_span(x), DOUBLE_PRECISION)
        }
    });
    let network = Network::with_targets(&program, targets);
    let is_bounded = domain.iter().all(Span::is_bounded);
    let far = (!is_bounded).then(|| Program::new(&relations.conditions, &[], stop)).transpose()?;
    let log_scale =
        |span: &Span| if span.is_bounded() { Multi::from_span(span).log_width() } else { 0.0 };
    let log_scales = Vec::from_iter(domain.iter().map(log_scale));
    let paving = Paving::new(goal(options, &log_scales, last, stats.boxes), stop);
    let fixed = Fixed {
        relations,
        program: &program,
        network: &network,
        far: far.as_ref(),
        witnesses,
        log_scales: &log_scales,
        last,
    };
    let mut work = Work { fixed, dense: &mut dense, paving, regions: Vec::new() };
    let mut left = Unfinished {
        boxes: boxes.iter().map(|region| to_sides(region)).collect(),
        witnesses: known,
    };
    let mut precision = DOUBLE_PRECISION;
    left = work.pave::<Double>(left, precision);
    while !left.boxes.is_empty() {
        precision = (2 * precision).min(last);
        left = work.pave::<Multi>(left, precision);
    }
    (stats.boxes, stats.precision) =
        (stats.boxes + work.paving.boxes, stats.precision.max(precision));
    Ok((work.regions, work.paving.is_stopped))
}

/// By default it allows for a small tolerance, and for the cancellation of the longest coefficients.
fn last_precision(relations: &Relations, options: &EncloseOptions) -> u32 {
    let bits = |c: &Rational| c.numer().significant_bits().max(c.denom().significant_bits());
    let coefficients = relations
        .conditions
        .inequalities()
        .iter()
        .flat_map(|side| side.polynomial().coefficients());
    let height = coefficients.map(bits).max().unwrap_or(0);
    let default = (PRECISION_FACTOR * DOUBLE_PRECISION).max(2 * height).min(MAX_PRECISION);
    options.search.max_precision.unwrap_or(default)
}

fn goal(options: &EncloseOptions, log_scales: &[f64], last_precision: u32, boxes: u64) -> Goal {
    let min_width = options.search.min_width.as_ref().filter(|width| !width.is_zero());
    let least = log_scales.iter().copied().fold(0.0, f64::min) - f64::from(last_precision);
    Goal {
        axes: log_scales.len(),
        tightness: TIGHTNESS,
        resolution: options
            .resolution
            .or(RESOLUTIONS.get(log_scales.len() - 1).copied())
            .unwrap_or(1.0),
        log_least_width: min_width
            .map_or(least, |width| Multi::from_rational(width, 64).log_magnitude()),
        doubt_cost: DETAIL_COST,
        emptiness_cost: EMPTINESS_COST,
        patience: if min_width.is_some() || options.resolution.is_some() { PATIENCE } else { 1 },
        max_boxes: options.search.max_boxes.map_or(u64::MAX, |most| most.saturating_sub(boxes)),
    }
}

/// What is the same in every precision.
#[derive(Clone, Copy)]
struct Fixed<'a> {
    relations: &'a Relations,
    program: &'a Program,
    network: &'a Network,
    far: Option<&'a Program>,
    witnesses: &'a Witnesses<'a>,
    log_scales: &'a [f64],
    last: u32,
}

struct Work<'a, 'd> {
    fixed: Fixed<'a>,
    dense: &'d mut DenseRows<'a>,
    paving: Paving<'a>,
    regions: Vec<EnclosedRegion>,
}

/// Boxes that wait for a paving, and the witnesses that are known in them.
#[derive(Default)]
struct Unfinished {
    boxes: Vec<Vec<Multi>>,
    witnesses: Vec<Vec<Rational>>,
}

impl Work<'_, '_> {
    /// Adds the groups that one precision can finish to the regions, and returns the rest.
    fn pave<I: Number>(
        &mut self,
        Unfinished { boxes, witnesses: known }: Unfinished,
        precision: u32,
    ) -> Unfinished {
        let Fixed { relations, program, network, far, witnesses, log_scales, last } = self.fixed;
        let rows =
            Rows::<I>::new(program, self.dense, &relations.targets, precision, witnesses.stop);
        let (propagation, is_last_precision) = (Propagation::new(network), precision >= last);
        let encloser =
            &mut Encloser { rows, propagation, far, witnesses, log_scales, is_last_precision };
        let cells =
            boxes.into_iter().map(|sides| Cell::new(enclosing(&sides, precision))).collect();
        let cells = self.paving.examined(encloser, cells);
        let mut left = Unfinished::default();
        for group in self.paving.refine(encloser, Group::all_of(cells, &known, 0)) {
            if group.lacks_precision && !is_last_precision && !self.paving.is_stopped {
                self.paving.forget(&group.cells);
                left.boxes.extend(group.cells.iter().map(|cell| to_exact(&cell.sides)));
                left.witnesses.extend(group.witness);
            } else {
                self.regions.extend(region(group, witnesses.domain));
            }
        }
        left
    }
}

/// `None` if it lies outside the domain, which the cells overlap by their rounding.
fn region<I: Number>(group: Group<I>, domain: &[Span]) -> Option<EnclosedRegion> {
    let (mut inner, mut edge) = (Vec::<Region>::new(), Vec::new());
    for cell in group.cells {
        let clipped = intersection(&to_region(&to_exact(&cell.sides)), domain);
        if cell.kind == Kind::Inside { &mut inner } else { &mut edge }.extend(clipped);
    }
    let hull = Some(hull(inner.iter().chain(&edge))).filter(|hull| !hull.is_empty())?;
    Some(EnclosedRegion { hull, witness: group.witness, inner, edge })
}
