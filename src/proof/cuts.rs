//! Where a proof cuts a box. No cut may meet a root, which would then count in both parts.

use rug::Rational;
use subdivision_checker::Side;

use super::sides::span;
use crate::arith::{Interval, Multi, cut_point, is_wide};
use crate::reduce::{chart_scale, has_axis_at_infinity, near_scale};
use crate::tuning::proofs::CLEARANCE;
use crate::{Polynomial, System};

fn rough(side: &Side) -> Multi {
    Multi::from_span(&span(side))
}

/// A point near the natural one that keeps clear of these coordinates. `None` stands for the middle.
/// A side is cut by orders of magnitude if it spans many above 2 to the power `unit`.
pub(super) fn cut_for(
    side: &Side,
    unit: impl Fn() -> i32,
    roots: &[&Rational],
) -> Option<Rational> {
    let (lo, hi) = side.ends()?;
    let (middle, width) = (Rational::from(lo + hi) >> 1u32, Rational::from(hi - lo));
    let by_magnitude = || {
        let (Multi { lo, hi }, unit) = (rough(side), unit().max(0));
        let at = cut_point(&Some(Multi { lo: lo >> unit, hi: hi >> unit }).filter(is_wide)?)
            .to_rational()?;
        Some((at.clone() << unit, (at.abs().max(1.into()) << unit) >> CLEARANCE))
    };
    let (at, step) =
        match (width > 16).then(by_magnitude).flatten().filter(|x| side.surrounds(&x.0)) {
            Some(found) => found,
            None => (middle.clone(), width >> CLEARANCE),
        };
    Some(clear_of(roots, &at, &step, side)).filter(|at| *at != middle)
}

/// The first of at, at ± step, … that is half a step from all roots; with finer steps if none is.
fn clear_of(roots: &[&Rational], at: &Rational, step: &Rational, side: &Side) -> Rational {
    let mut step = step.clone();
    for reach in (2..).map(|k| 1i64 << k) {
        let is_clear = |x: &Rational| {
            side.surrounds(x) && roots.iter().all(|&root| (root - x.clone()).abs() * 2u8 >= step)
        };
        let mut points = (0..reach).flat_map(|k| [k, -k]).map(|k| step.clone() * k + at);
        if let Some(point) = points.find(is_clear) {
            return point;
        }
        step >>= 1u32;
    }
    unreachable!("a root blocks one point of each grid, and the grids grow")
}

/// The logarithm of the size beyond which a variable's high powers take over.
pub(super) fn scale_of(system: &System, axis: usize) -> i32 {
    near_scale(system.equations(), degree(system), axis)
}

fn degree(system: &System) -> u32 {
    system.equations().iter().map(Polynomial::degree).max().unwrap_or(0)
}

/// The scales of charts, if a side is unbounded, or if they save searching many orders of magnitude.
///
/// Their odd factors differ, so that no root is likely to lie on a seam.
pub(super) fn chart_scales(system: &System, sides: &[Side]) -> Option<Vec<Rational>> {
    let (equations, degree) = (system.equations(), degree(system));
    let are_useful = !has_axis_at_infinity(equations, sides.len());
    let scale = |(axis, side): (usize, &Side)| {
        let side = Some(rough(side)).filter(|side| !side.is_bounded() || are_useful);
        let scale = side.and_then(|side| chart_scale(equations, degree, axis, &side));
        scale.map_or(Rational::new(), |scale| Rational::from(1031 + 14 * axis) << (scale - 10))
    };
    Some(Vec::from_iter(sides.iter().enumerate().map(scale)))
        .filter(|all| all.iter().any(|x| *x != 0))
}

/// A point in the coordinates of a chart, unless it has the other sign.
pub(super) fn in_chart(
    point: &[Rational],
    scales: &[Rational],
    (axis, sign): (usize, i32),
) -> Option<Vec<Rational>> {
    let far = Some(point[axis].clone() * sign).filter(|x| *x > 0)?;
    let u = &scales[axis] / far;
    let coordinate = |(j, (x, scale)): (usize, (&Rational, &Rational))| match j {
        _ if j == axis => u.clone(),
        _ if *scale == 0 => x.clone(),
        _ => x.clone() * &u / scale,
    };
    Some(point.iter().zip(scales).enumerate().map(coordinate).collect())
}
