//! The size at which a variable's high powers take over. This only steers.

use std::collections::BTreeSet;

use crate::Polynomial;
use crate::limits::MAX_NUMBER_BITS;
use crate::problem::Factor;
use crate::tuning::charts::DOMINANT_SHARE;

/// The least s for which the equations, along this axis, grow from 2ˢ to 2ˢ⁺¹ by most of their degree.
///
/// Beyond that, a projective chart suits them better than the variable itself. `None` if they are
/// no more than monomials along the axis.
pub(crate) fn natural_scale(equations: &[Polynomial], degree: u32, axis: usize) -> Option<i32> {
    let pure_terms = |polynomial: &Polynomial| -> Vec<(i64, i64)> {
        let (mut term, mut found) = (vec![0; polynomial.variable_count()], Vec::new());
        let bits = |x: &rug::Integer| i64::from(x.significant_bits());
        // A sparse polynomial has fewer exponents to look at than powers to look up.
        let own = polynomial.terms().map(|(term, _)| term[axis]);
        let powers: BTreeSet<u32> =
            if own.len() < degree as usize { own.collect() } else { (0..=degree).collect() };
        for k in powers {
            term[axis] = k;
            found.extend(
                polynomial
                    .coefficient(&term)
                    .map(|c| (k.into(), bits(c.numer()) - bits(c.denom()))),
            );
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

/// Whether, along some axis, every equation grows by less than its degree.
pub(crate) fn has_axis_at_infinity(equations: &[Polynomial], axes: usize) -> bool {
    let degrees: Vec<u32> = equations.iter().map(Polynomial::degree).collect();
    (0..axes).any(|axis| {
        let top =
            |(p, &d): (&Polynomial, &u32)| p.coefficient_of(&[Factor::new(axis, d)]).is_some();
        !equations.iter().zip(&degrees).any(top)
    })
}
