//! The size at which a variable's high powers take over, and projective charts begin. This only steers.

use std::collections::BTreeSet;

use rug::{Float, Rational};

use super::can_scale;
use crate::Polynomial;
use crate::arith::{Interval, Multi};
use crate::limits::MAX_NUMBER_BITS;
use crate::problem::Factor;
use crate::tuning::charts::{DOMINANT_SHARE, GROWTH_BITS};
use crate::tuning::plan::SPARSE_TERMS;

/// The logarithm of a coefficient's size, to within a bit.
pub(super) fn rough_log(c: &Rational) -> i64 {
    i64::from(c.numer().significant_bits()) - i64::from(c.denom().significant_bits())
}

/// Whether the equations have few terms, whatever their degree.
pub(crate) fn is_sparse(equations: &[Polynomial]) -> bool {
    equations.iter().map(Polynomial::term_count).sum::<usize>() <= SPARSE_TERMS * equations.len()
}

/// The logarithm of the size beyond which a side is worth searching in charts, if it reaches so far.
pub(crate) fn chart_scale(
    equations: &[Polynomial],
    degree: u32,
    axis: usize,
    side: &Multi,
) -> Option<i32> {
    let scale = near_scale(equations, degree, axis);
    // The near part must not be empty.
    let nearer = [&side.lo, &side.hi].into_iter().filter(|_| side.excludes_zero());
    let scale = nearer.filter_map(Float::get_exp).min().map_or(scale, |end| scale.max(end + 1));
    let far_bits = side.log_magnitude() - f64::from(scale);
    let is_wide = || {
        far_bits > 1.0
            && far_bits * f64::from(degree) >= GROWTH_BITS
            && equations.iter().all(|p| can_scale(p, scale))
    };
    (!side.is_bounded() || is_wide()).then_some(scale)
}

/// The logarithm of the size up to which a variable is best searched as it is.
pub(crate) fn near_scale(equations: &[Polynomial], degree: u32, axis: usize) -> i32 {
    let natural = natural_scale(equations, degree, axis).unwrap_or(0);
    // Few terms say little of where the roots are.
    if natural < 0 && is_sparse(equations) { 0 } else { natural }
}

/// The least s for which the equations, along this axis, grow from 2ˢ to 2ˢ⁺¹ by most of their degree.
///
/// Beyond that, a projective chart suits them better than the variable itself. `None` if they are
/// no more than monomials along the axis.
fn natural_scale(equations: &[Polynomial], degree: u32, axis: usize) -> Option<i32> {
    let pure_terms = |polynomial: &Polynomial| -> Vec<(i64, i64)> {
        let (mut term, mut found) = (vec![0; polynomial.variable_count()], Vec::new());
        // A sparse polynomial has fewer exponents to look at than powers to look up.
        let own = polynomial.rows().map(|term| term[axis]);
        let powers: BTreeSet<u32> =
            if own.len() < degree as usize { own.collect() } else { (0..=degree).collect() };
        for k in powers {
            term[axis] = k;
            found.extend(polynomial.coefficient(&term).map(|c| (k.into(), rough_log(&c))));
        }
        found
    };
    let rows: Vec<_> = equations.iter().map(pure_terms).filter(|row| row.len() > 1).collect();
    let size = |s: i64| -> i64 {
        rows.iter()
            .filter_map(|row| row.iter().map(|(k, bits)| bits + (k - row[0].0) * s).max())
            .sum()
    };
    let degrees: i64 = rows.iter().map(|row| row[row.len() - 1].0 - row[0].0).sum();
    let dominates = |s: i64| (size(s + 1) - size(s)) as f64 >= DOMINANT_SHARE * degrees as f64;
    if degrees == 0 {
        return None;
    } else if dominates(0) && !dominates(-1) {
        return Some(0);
    }
    // The size is convex in s.
    let (mut low, mut high) = (-i64::from(MAX_NUMBER_BITS), i64::from(MAX_NUMBER_BITS));
    while low < high {
        let middle = (low + high).div_euclid(2);
        if dominates(middle) { high = middle } else { low = middle + 1 }
    }
    Some(low as i32)
}

/// Whether some axis's point at infinity is a root: no equation has that variable to its full degree.
pub(crate) fn has_axis_at_infinity(equations: &[Polynomial], axes: usize) -> bool {
    let degrees: Vec<u32> = equations.iter().map(Polynomial::degree).collect();
    (0..axes).any(|axis| {
        let top =
            |(p, &d): (&Polynomial, &u32)| p.coefficient_of(&[Factor::new(axis, d)]).is_some();
        !equations.iter().zip(&degrees).any(top)
    })
}
