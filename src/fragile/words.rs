//! Puts what was found into words.

use rug::Rational;

use super::merging::Merge;
use super::tolerance::Fit;
use crate::outcome::decimal::{Decimal, Direction};
use crate::outcome::{EXTRA_EQUATIONS, FRAGILE};
use crate::tuning::fragility::TOLERANCE_ROOM;

const ADVICE: &str = "if the data are rounded, give them as uncertain constants (`let K in [lo, hi]`), \
    or use `enclose --tolerance`";

/// A place shows so many digits, and at most so many coordinates.
const PLACE_DIGITS: i32 = 6;
const PLACE_COORDINATES: usize = 12;

pub(super) fn merging(first: &Merge, others: usize, names: &[String]) -> String {
    let (place, distance) = (place(&first.place, names), decimal(first.distance, 1));
    let others = match others {
        0 => String::new(),
        1 => ", and likewise another pair".into(),
        _ => format!(", and likewise {others} other pairs"),
    };
    format!(
        "{FRAGILE}a change in the last digit of the data may merge the two roots near {place}, which are \
         about {distance} apart{others}; {ADVICE}"
    )
}

pub(super) fn appearing(point: &[f64], names: &[String]) -> String {
    format!(
        "{FRAGILE}a change in the last digit of the data may make a pair of roots appear near {}; {ADVICE}",
        place(point, names)
    )
}

pub(super) fn tolerance(fit: &Fit, names: &[String]) -> Option<String> {
    let roomy = Rational::from_f64(fit.bound * TOLERANCE_ROOM)?;
    let tolerance = Decimal::with_digits(&roomy, 1, Direction::Up);
    Some(format!(
        "{EXTRA_EQUATIONS}; all hold within {tolerance} at a point near {} (proved), and `enclose \
         --tolerance {tolerance}` finds all such points",
        place(&fit.point, names)
    ))
}

fn decimal(number: f64, digits: i32) -> Decimal {
    let number = Rational::from_f64(number).unwrap_or_default();
    Decimal::with_digits(&number, digits.into(), Direction::Nearest)
}

/// A coordinate that is far smaller than the greatest is shown as 0.
fn place(point: &[f64], names: &[String]) -> String {
    let least = point.iter().fold(0.0, |most, x| x.abs().max(most)) / 10f64.powi(PLACE_DIGITS);
    let coordinate = |(name, &x): (&String, &f64)| {
        format!("{name} = {}", decimal(if x.abs() < least { 0.0 } else { x }, PLACE_DIGITS))
    };
    let mut all = Vec::from_iter(names.iter().zip(point).take(PLACE_COORDINATES).map(coordinate));
    all.extend((point.len() > PLACE_COORDINATES).then(|| "...".into()));
    format!("({})", all.join(", "))
}
