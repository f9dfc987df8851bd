//! Exact bounds as text: `-3`, `1/3`, `0x1bp-4` (a hexadecimal float), `inf` or `-inf`.

use std::fmt;

use rug::{Integer, Rational};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Bound, Region, Span};

/// Numbers with a larger binary exponent are written as integers or fractions. So a short text
/// never stands for a huge number, and loading takes memory in proportion to the file.
const MAX_EXPONENT: u32 = 4096;

/// A box that is stored exactly.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Exact(pub Region);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(ends))
    }
}

pub(crate) fn ends(span: &Span) -> [String; 2] {
    [span.lo(), span.hi()].map(|bound| Text(bound).to_string())
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let bound = |text: &str| {
            let clipped = || text.chars().take(40).collect::<String>();
            parse(text)
                .ok_or_else(|| de::Error::custom(format!("{:?} is not an exact bound", clipped())))
        };
        let span =
            |[lo, hi]: &[String; 2]| Span::new(bound(lo)?, bound(hi)?).map_err(de::Error::custom);
        Vec::<[String; 2]>::deserialize(deserializer)?
            .iter()
            .map(span)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

struct Text<'a>(&'a Bound);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = match self.0 {
            Bound::NegativeInfinity => return f.write_str("-inf"),
            Bound::PositiveInfinity => return f.write_str("inf"),
            Bound::Finite(number) => number,
        };
        let twos = |integer: &Integer| integer.find_one(0).unwrap_or(0);
        let (up, down) = (twos(number.numer()), twos(number.denom()));
        let is_small_integer = number.is_integer() && number.numer().significant_bits() <= 64;
        if is_small_integer || !number.denom().is_power_of_two() || up.max(down) > MAX_EXPONENT {
            return write!(f, "{number}");
        }
        write!(f, "{:#x}p{}", Integer::from(number.numer() >> up), i64::from(up) - i64::from(down))
    }
}

pub(crate) fn parse(text: &str) -> Option<Bound> {
    let natural = |digits: &str, radix: u32| {
        let is_plain = digits.chars().all(|c| c.is_digit(radix));
        Integer::from_str_radix(digits, radix as i32).ok().filter(|_| is_plain)
    };
    let (is_negative, size) = text.strip_prefix('-').map_or((false, text), |size| (true, size));
    let number = if size == "inf" {
        return Some(if is_negative { Bound::NegativeInfinity } else { Bound::PositiveInfinity });
    } else if let Some(float) = size.strip_prefix("0x") {
        let (digits, exponent) = float.split_once('p')?;
        let exponent = exponent.parse().ok().filter(|e: &i32| e.unsigned_abs() <= MAX_EXPONENT)?;
        Rational::from(natural(digits, 16)?) << exponent
    } else {
        let (top, bottom) = size.split_once('/').unwrap_or((size, "1"));
        Rational::from((natural(top, 10)?, natural(bottom, 10).filter(|n| !n.is_zero())?))
    };
    Some(Bound::Finite(if is_negative { -number } else { number }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_reads_back_as_it_was_written() {
        for text in ["0", "-3", "1/3", "-22/7", "0x1bp-4", "-0x1p-1074", "0x3p900", "inf", "-inf"] {
            assert_eq!(Text(&parse(text).unwrap()).to_string(), text);
        }
        assert_eq!(parse("0x1bp-4"), Some(Bound::from((27, 16))));
        for exponent in [-5000, -4097, -4096, 4096, 4097] {
            let bound = Bound::from(Rational::from(-5) << exponent);
            assert_eq!(parse(&Text(&bound).to_string()), Some(bound));
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for text in
            ["", "-", "--1", "1/0", "1/-2", "0.5", "1 2", "1_0", "0x1", "0xp1", "0x1p4097", "nan"]
        {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
