//! Equations that add nothing to the ones before them.

use std::collections::BTreeMap;

use rug::Rational;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::meter::{gcd_cost, words};
use crate::problem::Factor;
use crate::tuning::exact::DEPENDENCE_COST;
use crate::{Polynomial, System};

/// Why an equation is redundant. A system with one has no simple root.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Redundancy {
    Zero,
    /// A constant multiple of the equation with this index.
    Repeats(usize),
    /// A linear combination of several earlier equations.
    Combination,
}

/// Weights of equations, by index.
type Combination = BTreeMap<usize, Rational>;

/// Gaussian elimination on the coefficients. A reduced row is kept as a combination of the
/// equations and looked at only up to its first non-zero term, so independence is quick to see.
struct Elimination<'a> {
    equations: &'a [Polynomial],
    /// Each row's first term, and the row over its coefficient.
    pivots: Vec<(Vec<Factor>, Combination)>,
    cost: u64,
}

/// For each equation, why it is redundant, if that is proved. Past a budget, nothing more is.
pub(crate) fn redundancies(system: &System) -> impl Iterator<Item = Option<Redundancy>> {
    redundant_among(system.equations())
}

pub(super) fn redundant_among(
    equations: &[Polynomial],
) -> impl Iterator<Item = Option<Redundancy>> {
    let mut elimination = Elimination { equations, pivots: Vec::new(), cost: 0 };
    (0..equations.len()).map(move |index| elimination.add(index))
}

impl Elimination<'_> {
    /// `None` once the budget is spent.
    fn coefficient(&mut self, row: &Combination, term: &[Factor]) -> Option<Rational> {
        let mut sum = Rational::new();
        for (&index, weight) in row {
            self.cost += 50;
            if let Some(c) = self.equations[index].coefficient_of(term) {
                sum += Rational::from(weight * &*c);
                self.cost += 100 + gcd_cost(words(sum.denom()).max(words(weight.numer())) - 1);
            }
        }
        (self.cost <= DEPENDENCE_COST).then_some(sum)
    }

    fn add(&mut self, index: usize) -> Option<Redundancy> {
        let (mut row, equations) = (Combination::from([(index, 1.into())]), self.equations);
        for pivot in 0..self.pivots.len() {
            let factor = self.coefficient(&row, &self.pivots[pivot].0.clone())?;
            for (&other, weight) in self.pivots[pivot].1.iter().filter(|_| !factor.is_zero()) {
                *row.entry(other).or_default() -= Rational::from(&factor * weight);
                self.cost += 100 + gcd_cost(words(weight.denom()) - 1);
            }
        }
        row.retain(|_, weight| !weight.is_zero());
        let mut seen = FxHashSet::default();
        let terms = row.keys().map(|&other| &equations[other]);
        let terms = terms.flat_map(|x| (0..x.term_count()).rev().map(|term| x.monomial(term)));
        for term in terms.filter(|term| seen.insert(term.clone())) {
            let lead = self.coefficient(&row, &term)?;
            if !lead.is_zero() {
                self.pivots.push((
                    term,
                    row.iter().map(|(&i, weight)| (i, weight.clone() / &lead)).collect(),
                ));
                return None;
            }
        }
        Some(match row.into_keys().collect::<Vec<_>>()[..] {
            [_] => Redundancy::Zero,
            [other, _] => Redundancy::Repeats(other),
            _ => Redundancy::Combination,
        })
    }
}
