//! The exact values of number tokens.

use rug::{Integer, Rational};

use super::lexer::{SUPERSCRIPT_DIGITS, is_minus};
use crate::input::budget::{Budget, Excess, Limited, check_bits, product_work};

/// The value of a token such as `12`, `1.`, `.5` or `1.5e-3`.
pub(super) fn decimal(text: &str, budget: &mut Budget) -> Limited<Rational> {
    if text.len() < 20
        && let Ok(small) = text.parse::<u64>()
    {
        return Ok(small.into());
    }
    let (mantissa, exponent) = (text.split_once('e').or_else(|| text.split_once('E')))
        .or_else(|| text.split_once('*').map(|(mantissa, rest)| (mantissa, &rest[1..])))
        .unwrap_or((text, ""));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits = [whole, fraction].concat();
    let digits = digits.trim_start_matches('0');
    if digits.is_empty() {
        return Ok(Rational::new());
    }
    // A digit holds more than 3.32 bits.
    let least_bits = (digits.len() as u64 - 1) * 332 / 100;
    check_bits(least_bits)?;
    budget.spend(2, product_work(least_bits / 64 + 1, least_bits / 64 + 1))?;
    let digits = Integer::from(Integer::parse(digits).map_err(|_| Excess::Number)?);

    let size = saturating_value(exponent.chars().filter_map(|c| c.to_digit(10)));
    let scale = if exponent.starts_with(is_minus) { -size } else { size } - fraction.len() as i64;
    let zeros = u32::try_from(scale.unsigned_abs()).map_err(|_| Excess::Number)?;
    if zeros == 0 {
        check_bits(digits.significant_bits().into())?;
        return Ok(digits.into());
    }
    let power = budget.power(&Integer::from(10), zeros)?;
    if scale < 0 {
        return budget.fraction(digits, &power);
    }
    let mut value = Rational::from(digits);
    budget.multiply(&mut value, &power.into())?;
    Ok(value)
}

/// The double whose bits follow `#`, if it is finite. ibex cannot read one with the sign bit.
pub(super) fn hexadecimal(text: &str) -> Option<Rational> {
    let bits = i64::from_str_radix(&text[1..], 16).ok()?;
    Rational::from_f64(f64::from_bits(bits as u64))
}

/// The value of a token such as `²` or `⁻¹²`.
pub(super) fn superscript(text: &str) -> i64 {
    let digit = |c| SUPERSCRIPT_DIGITS.iter().position(|&digit| digit == c);
    let size = saturating_value(text.chars().filter_map(digit).map(|digit| digit as u32));
    if text.starts_with('⁻') { -size } else { size }
}

/// The value of decimal digits, capped far above every limit.
fn saturating_value(digits: impl Iterator<Item = u32>) -> i64 {
    digits.fold(0, |value, digit| (value * 10 + i64::from(digit)).min(1 << 48))
}
