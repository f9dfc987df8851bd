//! Tells by its value whether a number looks rounded, and how large its last digit is. That is its *margin*.

use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::magnitude;
use crate::problem::{Definition, Formula, Step};
use crate::program::Program;
use crate::tuning::fragility::{
    LEAST_BITS, LEAST_DIGITS, LEAST_NUMERATOR_BITS, MOST_NUMERATOR_BITS, SAMPLED_NUMBERS,
};
use crate::{Polynomial, System};

/// A decimal of up to so many digits can be read back from its nearest double.
const KEPT_DIGITS: usize = f64::DIGITS as usize;

/// The greatest margin among the first rounded numbers of the equations, as a share of its number. `None` if
/// none is rounded.
pub(super) fn relative_margin(system: &System) -> Option<f64> {
    let mut sample = Vec::new();
    let operands = system.definitions().0.iter().flat_map(Definition::operands);
    for polynomial in system.equations().iter().chain(operands) {
        let (stored, room) = (polynomial.stored(), SAMPLED_NUMBERS - sample.len());
        match stored.doubles() {
            Some(all) => sample.extend(all.iter().filter_map(|&x| of_double(x)).take(room)),
            None => sample.extend(stored.all().iter().filter_map(of_fraction).take(room)),
        }
    }
    // Expansion makes products of the written numbers, which need not look rounded.
    let room = SAMPLED_NUMBERS - sample.len();
    sample.extend(system.formulas().iter().flat_map(numbers).filter_map(of_fraction).take(room));
    sample.into_iter().reduce(f64::max)
}

fn numbers(formula: &Formula) -> impl Iterator<Item = &Rational> {
    formula.steps.iter().flat_map(|step| {
        let (constant, terms) = match step {
            Step::Constant(value) => (Some(value), &[][..]),
            Step::Sum(terms) => (None, &terms[..]),
            _ => (None, &[][..]),
        };
        constant.into_iter().chain(terms.iter().map(|(weight, _)| weight))
    })
}

/// The margin of each weight. The value of an irrational constant in one is taken to be about 1, unless it is a
/// factor of the whole.
pub(super) fn margins(program: &Program) -> Vec<f64> {
    let margin = |(weight, value): (&Polynomial, _)| match weight.coefficients() {
        [only] => of_fraction(only).map_or(0.0, |share| share * magnitude(value)),
        all => all.iter().filter_map(|x| Some(of_fraction(x)? * x.to_f64().abs())).sum(),
    };
    program.weights.exact.iter().zip(program.weights.doubles.iter()).map(margin).collect()
}

/// The margin of a long decimal or of a double, as a share of it.
fn of_fraction(number: &Rational) -> Option<f64> {
    let (top, bottom) = (number.numer(), number.denom());
    let bits = top.significant_bits();
    if *bottom == 1 || !(LEAST_NUMERATOR_BITS..=MOST_NUMERATOR_BITS).contains(&bits) {
        return None;
    } else if bottom.is_power_of_two() {
        return (bits <= f64::MANTISSA_DIGITS).then(|| of_double(number.to_f64()))?;
    } else if bottom.significant_bits() > f64::MAX_EXP as u32 || !bottom.is_divisible_u(5) {
        return None;
    }
    let twos = bottom.find_one(0)?;
    // Of the powers of five, only this one has as many bits as the odd part.
    let fives = (f64::from(bottom.significant_bits() - twos) / 5f64.log2()) as u32;
    (Integer::from(5).pow(fives) << twos == *bottom).then_some(())?;
    let filler = if twos > fives { 5f64 } else { 2f64 }.powi(twos.abs_diff(fives) as i32);
    let digits = top.to_f64().abs() * filler;
    (digits >= 10f64.powi(LEAST_DIGITS as i32 - 1) && digits.is_finite()).then(|| digits.recip())
}

/// A double that prints as a long decimal was likely typed as one, and has the margin of that.
fn of_double(number: f64) -> Option<f64> {
    let mantissa = number.to_bits() | 1 << (f64::MANTISSA_DIGITS - 1);
    let bits = f64::MANTISSA_DIGITS - mantissa.trailing_zeros();
    (number.is_normal() && number.fract() != 0.0 && bits >= LEAST_BITS).then_some(())?;
    let text = format!("{number:e}");
    let digits = text.bytes().take_while(|&x| x != b'e').filter(u8::is_ascii_digit);
    let (count, whole) =
        digits.fold((0, 0.0), |(count, whole), x| (count + 1, 10.0 * whole + f64::from(x - b'0')));
    Some(if (LEAST_DIGITS..=KEPT_DIGITS).contains(&count) { 1.0 / whole } else { f64::EPSILON })
}
