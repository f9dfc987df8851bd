//! Exact numbers rounded to decimals, in a known direction and by a known amount.

use std::fmt;

use rug::ops::{DivRounding, Pow};
use rug::{Integer, Rational};

/// Which way a number is rounded.
#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Down,
    Nearest,
    Up,
}

/// The number `digits` × 10^`place`.
#[derive(Clone, Debug)]
pub(crate) struct Decimal {
    digits: Integer,
    place: i64,
}

/// Numbers whose first digit is at one of these places are written without an exponent.
const PLAIN_PLACES: std::ops::RangeInclusive<i64> = -4..=15;

impl Decimal {
    /// The multiple of 10^`place` next to the number. It is less than 10^`place` away.
    pub fn round(number: &Rational, place: i64, direction: Direction) -> Self {
        let (mut top, mut bottom) = (number.numer().clone(), number.denom().clone());
        *(if place < 0 { &mut top } else { &mut bottom }) *= power_of_ten(place);
        let digits = match direction {
            Direction::Down => top.div_floor(bottom),
            Direction::Nearest => top.div_rem_round(bottom).0,
            Direction::Up => top.div_ceil(bottom),
        };
        Self { digits, place }
    }

    /// Rounds to `count` significant digits.
    pub fn with_digits(number: &Rational, count: i64, direction: Direction) -> Self {
        if number.is_zero() {
            return Self::round(number, 0, direction);
        }
        Self::round(number, leading_place(number) + 1 - count, direction)
    }

    /// The number itself if it is a binary fraction, since 2^-k has k decimal places.
    pub fn of_dyadic(number: &Rational, direction: Direction) -> Self {
        Self::round(number, 1 - i64::from(number.denom().significant_bits()), direction)
    }

    pub fn value(&self) -> Rational {
        let scale = power_of_ten(self.place);
        if self.place < 0 {
            (self.digits.clone(), scale).into()
        } else {
            (scale * &self.digits).into()
        }
    }
}

/// 10^|`place`|.
fn power_of_ten(place: i64) -> Integer {
    Integer::from(10).pow(place.unsigned_abs() as u32)
}

/// A place with 10^place ≤ |`number`|, found from bit lengths alone. It is at most one too low.
pub(crate) fn place_below(number: &Rational) -> i64 {
    let bits = |integer: &Integer| i64::from(integer.significant_bits());
    let log2 = bits(number.numer()) - bits(number.denom()) - 1;
    // log10(2) lies between the two factors.
    let factor = if log2 < 0 { 301_029_996 } else { 301_029_995 };
    (log2 * factor).div_euclid(1_000_000_000)
}

/// The place of the first digit of a non-zero number.
pub(crate) fn leading_place(number: &Rational) -> i64 {
    let place = place_below(number);
    let digits = Decimal::round(&number.as_abs(), place, Direction::Down).digits;
    place + digits.to_string().len() as i64 - 1
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.digits.is_zero() {
            return f.write_str("0");
        }
        let all = self.digits.as_abs().to_string();
        let leading = self.place + all.len() as i64 - 1;
        let digits = all.trim_end_matches('0');
        let sign = if self.digits.is_negative() { "-" } else { "" };
        if !PLAIN_PLACES.contains(&leading) {
            let (first, rest) = digits.split_at(1);
            let point = if rest.is_empty() { "" } else { "." };
            return write!(f, "{sign}{first}{point}{rest}e{leading}");
        }
        if leading < 0 {
            return write!(f, "{sign}0.{}{digits}", "0".repeat((-1 - leading) as usize));
        }
        let whole = leading as usize + 1;
        match digits.split_at_checked(whole) {
            Some((whole, rest)) if !rest.is_empty() => write!(f, "{sign}{whole}.{rest}"),
            _ => write!(f, "{sign}{digits:0<whole$}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(number: &str, count: i64, direction: Direction) -> String {
        Decimal::with_digits(&number.parse().unwrap(), count, direction).to_string()
    }

    #[test]
    fn rounds_in_the_direction_asked_for() {
        assert_eq!(text("2/3", 3, Direction::Down), "0.666");
        assert_eq!(text("2/3", 3, Direction::Nearest), "0.667");
        assert_eq!(text("-1/3", 3, Direction::Down), "-0.334");
        assert_eq!(text("-1/3", 3, Direction::Up), "-0.333");
        assert_eq!(text("9999/10", 2, Direction::Up), "1000");
    }

    #[test]
    fn only_tiny_and_huge_numbers_get_an_exponent() {
        for (number, expected) in [
            ("0", "0"),
            ("1200", "1200"),
            ("25/2", "12.5"),
            ("1/10000", "0.0001"),
            ("-3/200000", "-1.5e-5"),
            ("1000000000000000", "1000000000000000"),
            ("10000000000000000", "1e16"),
        ] {
            assert_eq!(text(number, 5, Direction::Up), expected);
        }
    }

    #[test]
    fn places_bracket_every_power_of_two() {
        for exponent in (-3000..3000).chain([-325_147, 325_147]) {
            let number = Rational::from(1) << exponent;
            let unit = |place| Decimal { digits: 1.into(), place }.value();
            let place = leading_place(&number);
            assert!(unit(place) <= number && number < unit(place + 1));
            assert!((place - 1..=place).contains(&place_below(&number)));
            assert_eq!(Decimal::of_dyadic(&number, Direction::Up).value(), number);
        }
    }
}
