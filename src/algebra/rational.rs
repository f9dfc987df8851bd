//! Guesses at rational points, and the exact test of a guess.

use std::f64::consts::LOG10_2;

use rug::{Integer, Rational};

use super::echelon::{Entries, echelon_form, linear_row};
use super::expand::{restricted, value_cost};
use crate::arith::{Interval, Multi};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::tuning::exact::{EVALUATION_COST, MAX_GUESSED_BITS, SURPRISE_BITS};
use crate::{Polynomial, System};

/// The fraction with the least denominator in an interval, if that has at most so many bits.
pub(crate) fn simplest_fraction(side: &Multi, most_bits: u32) -> Option<Rational> {
    if !side.excludes_zero() {
        return Some(Rational::new());
    } else if side.log_magnitude() < -f64::from(most_bits) - 1.0 {
        return None;
    }
    let [lo, hi] = if side.is_positive() { [&side.lo, &side.hi] } else { [&side.hi, &side.lo] };
    let (mut a, mut b) = lo.to_rational()?.abs().into_numer_denom();
    let (mut c, mut d) = hi.to_rational()?.abs().into_numer_denom();
    // The continued fraction follows those of a/b and c/d until a whole number lies between them.
    let [mut p, mut q, mut old_p, mut old_q] = [1, 0, 0, 1].map(Integer::from);
    let mut whole = Integer::new();
    loop {
        rug::Assign::assign(&mut whole, &a / &b);
        a -= &whole * &b;
        c -= &whole * &d;
        let is_last = a.is_zero() || c >= d;
        whole += u32::from(is_last && !a.is_zero());
        old_p += &whole * &p;
        old_q += &whole * &q;
        (p, q, old_p, old_q, a, b, c, d) = (old_p, old_q, p, q, d, c, b, a);
        if q.significant_bits() > most_bits {
            return None;
        } else if is_last {
            return Some(Rational::from((if side.is_positive() { p } else { -p }, q)));
        }
    }
}

/// A fraction, or a decimal, that is too short to lie in so narrow an interval by chance.
pub(crate) fn surprising_fraction(side: &Multi) -> Option<Rational> {
    if side.lo == side.hi {
        return side.lo.to_rational();
    }
    let bits =
        (-side.log_width()).min(MAX_GUESSED_BITS - side.log_magnitude().min(0.0)) - SURPRISE_BITS;
    let (most_bits, places) = ((bits / 2.0).max(1.0) as u32, (bits * LOG10_2).max(0.0) as u32);
    is_promising(side, most_bits, places).then_some(())?;
    simplest_fraction(side, most_bits).or_else(|| {
        let unit = Integer::from(Integer::u_pow_u(10, places));
        let nearest = rug::Float::with_val(side.precision(), &side.lo * &unit).to_integer()?;
        Some(Rational::from((nearest, unit))).filter(|x| side.contains(x))
    })
}

/// The same search in doubles, which is far quicker and rules out most roots.
fn is_promising(side: &Multi, most_bits: u32, places: u32) -> bool {
    let (x, width) = (side.lo.to_f64().abs(), side.log_width().exp2());
    if most_bits > 40 || places > 22 || !side.excludes_zero() || !x.is_normal() {
        return true;
    }
    // The nearest-integer continued fraction: each step at least halves the error.
    let error = |q: f64| q.mul_add(x, -(q * x).round());
    let is_near = |q: f64| error(q).abs() <= 2.0 * q.abs() * (width + x * f64::EPSILON);
    let (mut q, mut old_q, mut old_error) = (1f64, 0.0, 1.0);
    while q.abs() < f64::from(most_bits).exp2() {
        if is_near(q) {
            return true;
        }
        (q, old_q, old_error) = (old_q - (old_error / error(q)).round() * q, q, error(q));
    }
    is_near(10f64.powi(places as i32))
}

/// Whether every equation is zero at a point. False also where the test would cost too much.
pub(crate) fn is_root(system: &System, point: &[Rational]) -> bool {
    let mut cost = 0;
    system.equations().iter().all(|equation| vanishes(equation, point, &mut cost))
}

/// Adds to the `cost` of all the tests at this point, and is false once that is too much.
pub(super) fn vanishes(polynomial: &Polynomial, point: &[Rational], cost: &mut u64) -> bool {
    *cost = cost.saturating_add(value_cost(polynomial, point));
    // Further columns are constants, which count as symbols.
    let is_zero = || match polynomial.value_at(point) {
        Some(value) => value.is_zero(),
        None => {
            let values: Vec<_> =
                (0..polynomial.variable_count()).map(|i| point.get(i).cloned()).collect();
            restricted(polynomial, &values).is_some_and(|rest| rest.term_count() == 0)
        }
    };
    *cost <= EVALUATION_COST && is_zero()
}

/// Adds the coordinates that follow from the known ones by linear equations.
pub(crate) fn complete_linearly(system: &System, values: &mut [Option<Rational>]) {
    let equations = system.equations();
    loop {
        let free: Vec<usize> = (0..values.len()).filter(|&axis| values[axis].is_none()).collect();
        let degree = |exponents: &[u32]| free.iter().map(|&axis| exponents[axis]).sum::<u32>();
        let is_linear = |equation: &&Polynomial| equation.rows().rev().all(|row| degree(row) <= 1);
        if free.is_empty() || values.len() > MAX_DENSE_VARIABLES {
            return;
        }
        let linear: Vec<&Polynomial> = equations.iter().filter(is_linear).collect();
        let has_one_unknown =
            |x: &&Polynomial| x.terms().filter(|(e, _)| degree(e) == 1).count() == 1;
        if linear.len() < free.len() && !linear.iter().any(has_one_unknown) {
            return;
        }
        let row = |equation: &Polynomial| linear_row(&restricted(equation, values)?);
        let determined = |row: Entries| match &row[..] {
            [(column, _)] if *column < free.len() => Some((*column, Rational::new())),
            [(column, _), (last, constant)] if *last == free.len() => {
                Some((*column, -constant.clone()))
            }
            _ => None,
        };
        let rows = echelon_form(linear.into_iter().filter_map(row).collect());
        let solved: Vec<_> = rows.into_iter().filter_map(determined).collect();
        if solved.is_empty() {
            return;
        }
        solved.into_iter().for_each(|(column, value)| values[free[column]] = Some(value));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_fractions_and_decimals_are_found_in_boxes_of_doubles() {
        let mut rng = fastrand::Rng::with_seed(0);
        for _ in 0..5000 {
            let denominator = if rng.bool() { rng.i64(1..1 << 15) } else { 10_000_000 };
            let x = Rational::from((rng.i64(-8 * denominator..8 * denominator), denominator));
            let side = Multi::from_rational(&x, 53).inflated(2.0);
            assert_eq!(surprising_fraction(&side), Some(x));
        }
    }
}
