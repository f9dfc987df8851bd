//! The size at which a variable's high powers take over. This only steers.

use crate::Polynomial;
use crate::limits::MAX_NUMBER_BITS;
use crate::tuning::charts::DOMINANT_SHARE;

/// The least s for which the equations, along this axis, grow from 2ˢ to 2ˢ⁺¹ by most of their degree.
///
/// Beyond that, a projective chart suits them better than the variable itself.
pub(crate) fn natural_scale(equations: &[Polynomial], axis: usize) -> i32 {
    let pure_terms = |polynomial: &Polynomial| -> Vec<(i64, i64)> {
        let pure = polynomial.terms().filter(|(term, _)| term.iter().sum::<u32>() == term[axis]);
        let bits = |x: &rug::Integer| i64::from(x.significant_bits());
        pure.map(|(term, c)| (term[axis].into(), bits(c.numer()) - bits(c.denom()))).collect()
    };
    let rows: Vec<_> = equations.iter().map(pure_terms).filter(|row| row.len() > 1).collect();
    let size = |s: i64| -> i64 {
        rows.iter()
            .filter_map(|row| row.iter().map(|(k, bits)| bits + (k - row[0].0) * s).max())
            .sum()
    };
    let degrees: i64 = rows.iter().map(|row| row[row.len() - 1].0 - row[0].0).sum();
    let dominates = |s: i64| (size(s + 1) - size(s)) as f64 >= DOMINANT_SHARE * degrees as f64;
    if degrees == 0 || dominates(0) && !dominates(-1) {
        return 0;
    }
    // The size is convex in s.
    let (mut low, mut high) = (-i64::from(MAX_NUMBER_BITS), i64::from(MAX_NUMBER_BITS));
    while low < high {
        let middle = (low + high).div_euclid(2);
        if dominates(middle) { high = middle } else { low = middle + 1 }
    }
    low as i32
}
