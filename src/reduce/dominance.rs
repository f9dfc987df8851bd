//! A bound on all roots, where each variable outgrows the rest of some equation.
//!
//! Let M ≥ 1 be the greatest magnitude of a root's coordinates, and let x attain it. If some equation
//! is c·xᵈ plus terms of lower total degree with coefficients cₖ, then |c|·Mᵈ ≤ Σ|cₖ|·Mᵈ⁻¹.

use crate::Polynomial;
use crate::arith::{DOUBLE_PRECISION, Interval, Multi};

/// A box that holds all roots of `sides`, if each unbounded side has such an equation.
pub(crate) fn bounded_by_dominance(
    equations: &[Polynomial],
    sides: &[Multi],
) -> Option<Vec<Multi>> {
    let both_signs = |x: &Multi| x.hull(&x.scale(&rug::Float::with_val(DOUBLE_PRECISION, -1)));
    let size = |c| both_signs(&Multi::from_rational(c, DOUBLE_PRECISION));
    let mut reaches: Vec<Option<Multi>> =
        sides.iter().map(|side| side.is_bounded().then(|| both_signs(side))).collect();
    for equation in equations {
        let degree = equation.degree();
        let (top, lower): (Vec<_>, Vec<_>) = equation
            .monomials()
            .partition(|(monomial, _)| monomial.iter().map(|x| x.power).sum::<u32>() == degree);
        if let [([only], c)] = top[..] {
            let sum = lower.iter().fold(Multi::constant(0.0), |sum, (_, c)| sum.add(&size(c)));
            reaches[only.axis()].get_or_insert(sum.div(&Multi::from_rational(c, DOUBLE_PRECISION)));
        }
    }
    let unit = both_signs(&Multi::constant(1.0));
    let all = reaches.into_iter().try_fold(unit, |all, reach| Some(all.hull(&reach?)))?;
    // A side that lies beyond the bound has no root, which the search finds from any part of it.
    let clipped = |side: &Multi| {
        let near = if side.is_positive() { &side.lo } else { &side.hi };
        side.meet(&all.inflated(0.5))
            .or_else(|| side.meet(&Multi::point(near.clone()).inflated(0.0)))
    };
    sides.iter().map(clipped).collect()
}
