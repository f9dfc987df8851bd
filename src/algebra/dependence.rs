//! Equations that add nothing to the ones before them.

use std::collections::BTreeMap;

use rug::Rational;

use crate::Polynomial;

/// Why an equation is redundant. A system with one has no simple root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Redundancy {
    Zero,
    /// A constant multiple of the equation with this index.
    Repeats(usize),
    /// A linear combination of several earlier equations.
    Combination,
}

impl Redundancy {
    pub fn describe(self, equation: usize) -> String {
        let what = match self {
            Self::Zero => "is identically zero".into(),
            Self::Repeats(other) => {
                format!("repeats equation {} (up to a constant factor)", other + 1)
            }
            Self::Combination => "is a linear combination of earlier equations".into(),
        };
        format!("equation {} {what}, so no root is simple and none can be certified", equation + 1)
    }
}

/// Gaussian elimination on the coefficients. A reduced row is kept as a combination of the
/// equations and looked at only up to its first non-zero term, so independence is quick to see.
pub(crate) fn redundancies(equations: &[Polynomial]) -> impl Iterator<Item = Option<Redundancy>> {
    type Combination = Vec<(usize, Rational)>;
    let coefficient = move |combination: &Combination, term: &[u32]| -> Rational {
        let product = |(i, weight): &(usize, Rational)| {
            Some(Rational::from(weight * equations[*i].coefficient(term)?))
        };
        combination.iter().filter_map(product).sum()
    };
    let mut pivots: Vec<(&[u32], Combination)> = Vec::new();
    let classify = move |index: usize| {
        let mut weights = BTreeMap::from([(index, Rational::from(1))]);
        let mut combination: Combination = vec![(index, 1.into())];
        for (term, pivot) in &pivots {
            let entry = coefficient(&combination, term);
            if !entry.is_zero() {
                let factor = entry / coefficient(pivot, term);
                pivot.iter().for_each(|(i, weight)| {
                    *weights.entry(*i).or_default() -= Rational::from(&factor * weight)
                });
                combination =
                    weights.clone().into_iter().filter(|(_, weight)| !weight.is_zero()).collect();
            }
        }
        let mut terms =
            combination.iter().flat_map(|(i, _)| equations[*i].terms().rev()).map(|(term, _)| term);
        if let Some(term) = terms.find(|term| !coefficient(&combination, term).is_zero()) {
            pivots.push((term, combination));
            return None;
        }
        Some(match combination[..] {
            [_] => Redundancy::Zero,
            [(other, _), _] => Redundancy::Repeats(other),
            _ => Redundancy::Combination,
        })
    };
    (0..equations.len()).map(classify)
}
