//! A polynomial on a face, and its Taylor expansion at a rational point.

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::meter::{Meter, gcd_cost, words};
use crate::Polynomial;
use crate::tuning::exact::EVALUATION_COST;

/// About how many words the powers of these values add to a term.
fn growth<'a>(polynomial: &Polynomial, value: impl Fn(usize) -> Option<&'a Rational>) -> u64 {
    let bits = |x: &Rational| x.numer().significant_bits().max(x.denom().significant_bits()) - 1;
    u64::from(polynomial.axes().into_iter().filter_map(value).map(bits).max().unwrap_or(0))
        * u64::from(polynomial.degree())
        / 32
}

/// About the cost of an exact value.
pub(super) fn value_cost(polynomial: &Polynomial, point: &[Rational]) -> u64 {
    let size = growth(polynomial, |axis| point.get(axis)).min(1 << 24);
    polynomial.term_count() as u64 * 8 * size + gcd_cost(size)
}

/// The polynomial in the variables that have no value. `None` if there is none, or it costs too much.
pub(super) fn restricted(
    polynomial: &Polynomial,
    values: &[Option<Rational>],
) -> Option<Polynomial> {
    let size = growth(polynomial, |axis| values[axis].as_ref()).min(1 << 24);
    if (polynomial.term_count() as u64).saturating_mul(gcd_cost(size)) > EVALUATION_COST {
        return None;
    }
    let term = |(exponents, c): (&[u32], &Rational)| {
        let (mut free, mut c) = (Vec::new(), c.clone());
        for (&exponent, value) in exponents.iter().zip(values) {
            match value {
                None => free.push(exponent),
                Some(value) if exponent > 0 => c *= Rational::from(value.pow(exponent)),
                Some(_) => {}
            }
        }
        (free, c)
    };
    let terms = polynomial.terms().map(term).filter(|(_, c)| !c.is_zero());
    Polynomial::new(values.iter().filter(|value| value.is_none()).count(), terms).ok()
}

/// The terms up to a total degree of the polynomial at `point` + x.
pub(super) async fn taylor(
    polynomial: &Polynomial,
    point: &[Rational],
    order: u32,
    meter: &Meter,
) -> Vec<(Vec<u32>, Rational)> {
    // The axes at zero need no shift, so their degrees are final from the start.
    let mut is_done: Vec<bool> = point.iter().map(Rational::is_zero).collect();
    let spare = |exponents: &[u32], is_done: &[bool]| {
        order
            .checked_sub(exponents.iter().zip(is_done).map(|(&e, &done)| e * u32::from(done)).sum())
    };
    meter.spend(10 * polynomial.term_count() as u64).await;
    let low = polynomial.terms().filter(|(exponents, _)| spare(exponents, &is_done).is_some());
    let mut terms: Vec<_> = low.map(|(exponents, c)| (exponents.to_vec(), c.clone())).collect();
    for (axis, value) in point.iter().enumerate().rev().filter(|(_, value)| !value.is_zero()) {
        let mut shifted = FxHashMap::<Vec<u32>, Rational>::default();
        for (mut exponents, c) in terms {
            let (power, most) = (exponents[axis], spare(&exponents, &is_done).unwrap_or(0));
            let mut term = c * Rational::from(value.pow(power));
            let size = words(term.numer()) + words(term.denom());
            meter
                .spend(
                    u64::from(power.min(most) + 1)
                        * (300 + 40 * size + gcd_cost(words(term.denom())) / 4),
                )
                .await;
            meter.keep(shifted.len() as u64 * (size + 8 + point.len() as u64 / 2)).await;
            for degree in 0..=power.min(most) {
                exponents[axis] = degree;
                *shifted.entry(exponents.clone()).or_default() += &term;
                term *= Rational::from((Integer::from(power - degree), degree + 1)) / value;
            }
        }
        terms = shifted.into_iter().filter(|(_, c)| !c.is_zero()).collect();
        is_done[axis] = true;
    }
    terms.sort_unstable();
    terms
}
