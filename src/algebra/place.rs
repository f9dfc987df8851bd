//! On which side of the domain's and the inequalities' edges a root lies.

use super::meter::product_cost;
use super::range::range_of;
use super::values::constants;
use crate::arith::{DyadicBox, Interval, Multi};
use crate::problem::Factor;
use crate::stop::Stop;
use crate::{Inequality, Polynomial, Span, System};

/// Where a root lies. Of its positions for several conditions, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Position {
    /// The root's whole box is strictly inside, also as it is printed.
    Inside,
    /// Exactly on an edge that belongs to the set.
    OnEdge,
    /// Too near to tell.
    Unknown,
    Outside,
}

impl Position {
    /// For a condition whose sign the box does not show, and which may be proved zero at the root.
    pub fn of_doubtful(condition: &Inequality, is_zero: bool) -> Self {
        match is_zero {
            false => Self::Unknown,
            true if condition.is_strict() => Self::Outside,
            true => Self::OnEdge,
        }
    }
}

/// The domain's bounds and the inequalities.
pub(crate) struct Conditions<'a>(Vec<Inequality>, &'a System);

impl<'a> Conditions<'a> {
    pub fn new(system: &'a System, domain: &[Span]) -> Self {
        let mut all = system.inequalities().to_vec();
        for (axis, span) in domain.iter().enumerate() {
            for (bound, sign) in [(span.lo(), 1), (span.hi(), -1)] {
                let Some(bound) = bound.finite() else { continue };
                let terms = [
                    (vec![Factor::new(axis, 1)], sign.into()),
                    (Vec::new(), bound.clone() * -sign),
                ];
                let line = Polynomial::of_monomials(system.columns(), terms);
                all.push(Inequality::non_negative(line));
            }
        }
        Self(all, system)
    }

    pub(super) fn cost(&self, precision: u32) -> u64 {
        let size = u64::from(precision / 64 + 1);
        let terms: usize = self.0.iter().map(|x| x.polynomial().term_count()).sum();
        terms as u64 * 10 * (100 + product_cost(size, size))
    }

    /// The side of the root in a box. `is_zero` tries to prove that a condition is zero there.
    pub fn side(
        &self,
        sides: &[Multi],
        precision: u32,
        mut is_zero: impl FnMut(&Polynomial) -> bool,
    ) -> Position {
        let Some(doubtful) = self.doubtful(sides, precision) else { return Position::Outside };
        let sides =
            doubtful.into_iter().map(|(_, x)| Position::of_doubtful(x, is_zero(x.polynomial())));
        sides.fold(Position::Inside, Ord::max)
    }

    /// The conditions that are not proved positive on a box, with their indices; `None` if one is
    /// negative. The box is widened, so that the proof also covers it as it is printed.
    pub fn doubtful(&self, sides: &[Multi], precision: u32) -> Option<Vec<(usize, &Inequality)>> {
        let widened =
            |side: &Multi| if side.lo == side.hi { side.clone() } else { side.inflated(0.5) };
        let (mut sides, mut doubtful) =
            (sides.iter().map(widened).collect::<DyadicBox>(), Vec::new());
        let Some(constants) = constants(self.1, precision, &Stop::never()) else {
            return Some(self.0.iter().enumerate().collect());
        };
        sides.extend(constants);
        for (index, condition) in self.0.iter().enumerate() {
            let range = range_of(condition.polynomial(), &sides, precision);
            if range.is_negative() {
                return None;
            }
            doubtful.extend((!range.is_positive()).then_some((index, condition)));
        }
        Some(doubtful)
    }
}
