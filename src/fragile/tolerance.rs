//! Finds a tolerance within which more equations than unknowns are proved to hold at some point.

use super::budget::Budget;
use super::descent::Descent;
use super::probe::Probe;
use super::starts::{Domain, Start};
use crate::arith::{DOUBLE_PRECISION, Double, Interval, magnitude};
use crate::program::Program;
use crate::tuning::fragility::{
    AIMS, FITTED_SHARE, LEAST_FITS, MOST_DESCENTS, SMALL_SHARE, USUAL_STEPS,
};

/// It is proved that the point is in the domain, that the system is defined there, that every inequality holds
/// strictly, and that no equation is further from zero than the bound.
pub(super) struct Fit {
    pub point: Vec<f64>,
    pub bound: f64,
    /// The bound as a share of the size of a typical equation's terms. This only steers.
    share: f64,
}

/// The fit with the least bound that was found, among those whose bound is small beside the terms. The program
/// must be unscaled.
pub(super) fn least(program: &Program, domain: &Domain, budget: &Budget) -> Option<Fit> {
    let probe = &mut Probe::<Double>::new(program, DOUBLE_PRECISION, budget);
    let (cost, mut best) = (USUAL_STEPS * probe.step_cost(), None::<Fit>);
    for start in domain.starts().take((LEAST_FITS * program.axes).min(MOST_DESCENTS)) {
        if best.as_ref().is_some_and(|x| x.share < FITTED_SHARE) || !budget.affords(cost) {
            break;
        }
        let new = fit_from(&start, domain, probe).filter(|fit| fit.share < SMALL_SHARE);
        best = best.into_iter().chain(new).min_by(|a, b| a.bound.total_cmp(&b.bound));
    }
    best
}

fn fit_from(start: &Start, domain: &Domain, probe: &mut Probe<Double>) -> Option<Fit> {
    let (mut descent, equations) =
        (Descent::new(start, domain, probe)?, probe.program.equations.len());
    let mut point = descent.run(probe, probe.point(&start.point), |_, _| false)?;
    // One tolerance is for all equations, so in the end they count alike.
    let least = descent.weights[..equations].iter().copied().fold(f64::INFINITY, f64::min);
    descent.weights[..equations].fill(least);
    for _ in 0..AIMS {
        point = descent.run(probe, point, |_, _| false)?;
        let values = probe.values(&point)?;
        let Some(fit) = proved(&point, domain, probe) else {
            // The least squares lie a little beyond an inequality that binds, so it is aimed further inside.
            for (aim, value) in descent.aims.iter_mut().zip(&values).skip(equations) {
                let least = f64::EPSILON.max(value.minus_lo + value.hi);
                *aim += if value.is_positive() { 0.0 } else { 2.0 * value.minus_lo + least };
            }
            continue;
        };
        return Some(fit);
    }
    None
}

/// All that a [`Fit`] claims is checked here, in interval arithmetic.
fn proved(point: &[Double], domain: &Domain, probe: &mut Probe<Double>) -> Option<Fit> {
    let point = Vec::from_iter(point.iter().map(Double::mid));
    let is_inside = |(x, [lo, hi]): (&f64, &[f64; 2])| x.is_finite() && lo <= x && x <= hi;
    point.iter().zip(&domain.0).all(is_inside).then_some(())?;
    let values = probe.values(&probe.point(&point))?;
    let (equations, sides) = values.split_at(probe.program.equations.len());
    sides.iter().all(Double::is_positive).then_some(())?;
    let bound = equations.iter().map(magnitude).fold(0.0, f64::max);
    // An equation drifts by the size of its terms if each weight changes by its own.
    let weights = Vec::from_iter(probe.program.weights.doubles.iter().map(magnitude));
    let mut sizes = probe.drifts(&weights)?;
    sizes.sort_by(f64::total_cmp);
    Some(Fit { point, bound, share: bound / sizes[(sizes.len() - 1) / 2] })
}
