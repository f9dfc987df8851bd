//! The equations as sums of their lowest monomials, each times an interval.
//!
//! Every term is a multiple of a monomial that no other term divides. Near 0 its cofactor is almost
//! constant, so a few terms say all that propagation can use.

use super::constraint::Constraint;
use super::{Network, inverse};
use crate::Polynomial;
use crate::arith::{Double, Interval};
use crate::eval::Family;

pub(crate) struct LeadingTerms(Vec<Grouped>);

struct Grouped {
    lowest: Polynomial,
    /// For each of its terms, the exponents and coefficients of the cofactor.
    cofactors: Vec<Vec<(Vec<u32>, Double)>>,
}

impl Grouped {
    fn new(polynomial: &Polynomial, coefficients: impl Iterator<Item = Double>) -> Self {
        let mut groups = Vec::<(&[u32], Vec<_>)>::new();
        // In the order of the terms, a divisor comes before its multiples.
        for ((exponents, _), c) in polynomial.terms().zip(coefficients) {
            let divides = |low: &[u32]| low.iter().zip(exponents).all(|(a, b)| a <= b);
            let divisors = groups.iter_mut().filter(|(low, _)| divides(low));
            match divisors.min_by_key(|(low, _)| low.iter().sum::<u32>()) {
                Some((low, terms)) => {
                    terms.push((exponents.iter().zip(*low).map(|(a, b)| a - b).collect(), c))
                }
                None => groups.push((exponents, vec![(vec![0; exponents.len()], c)])),
            }
        }
        let lowest =
            Polynomial::new(polynomial.variable_count(), groups.iter().map(|(low, _)| (low, 1)));
        let lowest = lowest.expect("these are terms of a polynomial");
        Self { lowest, cofactors: groups.into_iter().map(|(_, terms)| terms).collect() }
    }
}

impl LeadingTerms {
    pub fn new(equations: &Family) -> Self {
        let pairs = equations.polynomials().zip(equations.approximations());
        Self(
            pairs.map(|(polynomial, rough)| Grouped::new(polynomial, rough.enclosures())).collect(),
        )
    }

    /// Constraints that hold at every root in this box, and what they cost to make.
    pub fn network(&self, sides: &[Double]) -> (Network, u64) {
        let (mut powers, mut cost) = (vec![Vec::new(); sides.len()], 0);
        let mut term = |(exponents, c): &(Vec<u32>, Double)| {
            cost += 10 * exponents.len() as u64;
            let factors =
                exponents.iter().zip(sides).zip(&mut powers).filter(|((e, _), _)| **e > 0);
            factors.fold(*c, |term, ((&e, side), known)| {
                known.resize(known.len().max(e as usize + 1), None);
                term.mul(known[e as usize].get_or_insert_with(|| inverse::power(side, e)))
            })
        };
        let constraint = |Grouped { lowest, cofactors }: &Grouped| {
            let ranges = cofactors
                .iter()
                .map(|terms| terms.iter().fold(Double::point(0.0), |sum, x| sum.add(&term(x))));
            Constraint::expanded(lowest, ranges, &[], Double::point(0.0))
        };
        (Network::of(self.0.iter().map(constraint).collect()), cost)
    }
}
