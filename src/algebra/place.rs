//! On which side of the domain's and the inequalities' edges a root lies.

use std::borrow::Borrow;

use rug::Rational;

use super::meter::product_cost;
use super::values::constants;
use crate::arith::power;
use crate::arith::{DyadicBox, Interval, Multi};
use crate::problem::Factor;
use crate::stop::Stop;
use crate::{Inequality, Polynomial, Span, System};

/// Of several conditions, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    /// The root's whole box is strictly inside, also as it is printed.
    Inside,
    /// Exactly on an edge that belongs to the set.
    OnEdge,
    /// Too near to tell.
    Unknown,
    Outside,
}

impl Side {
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
    ) -> Side {
        let Some(doubtful) = self.doubtful(sides, precision) else { return Side::Outside };
        let sides =
            doubtful.into_iter().map(|(_, x)| Side::of_doubtful(x, is_zero(x.polynomial())));
        sides.fold(Side::Inside, Ord::max)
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

/// Encloses the sum of some terms on a box.
pub(crate) fn range<'a, C: Borrow<Rational>>(
    terms: impl Iterator<Item = (&'a [u32], C)>,
    sides: &[Multi],
    precision: u32,
) -> Multi {
    sum(terms.map(|(exponents, c)| (Factor::list(exponents.iter().copied()), c)), sides, precision)
}

pub(super) fn range_of(polynomial: &Polynomial, sides: &[Multi], precision: u32) -> Multi {
    sum(polynomial.monomials().map(|(monomial, c)| (monomial.iter().copied(), c)), sides, precision)
}

fn sum(
    terms: impl Iterator<Item = (impl Iterator<Item = Factor>, impl Borrow<Rational>)>,
    sides: &[Multi],
    precision: u32,
) -> Multi {
    let [mut sum, mut spare] = [precision; 2].map(Multi::zero);
    let mut powers = rustc_hash::FxHashMap::default();
    for (monomial, c) in terms {
        let mut term = Multi::from_rational(c.borrow(), precision);
        for factor in monomial {
            let new = || power(&Multi::enclosing(&sides[factor.axis()], precision), factor.power);
            term.mul_in_place(powers.entry(factor).or_insert_with(new), &mut spare);
        }
        sum.add_in_place(&term);
    }
    sum
}
