//! Multiplies written expressions out into polynomials.

use std::borrow::Cow;

use rug::Rational;

use super::graph::{Base, Term};
use super::packing::Packing;
use super::plain::PlainTerms;
use super::sparse::{Arithmetic, Sparse};
use crate::Polynomial;
use crate::input::budget::{Budget, Excess, Limited, TERM_BYTES, rational_words};
use crate::limits::MAX_TERMS;
use crate::problem::Factor;

/// Expands each group when it is first needed, and drops it after its last use.
pub(in crate::input) struct Expander<'a> {
    arithmetic: Arithmetic<'a>,
    /// Each variable's place in the final order.
    places: &'a [usize],
    columns: usize,
    /// The terms of the groups that are not yet expanded.
    groups: Vec<Vec<Term>>,
    expansions: Vec<Option<Sparse>>,
    uses: Vec<usize>,
}

impl<'a> Expander<'a> {
    /// Prepares to expand each of `roots` once.
    pub fn new<'r>(
        groups: Vec<Vec<Term>>,
        roots: impl Iterator<Item = &'r [Term]>,
        places: &'a [usize],
        budget: &'a mut Budget,
    ) -> Self {
        let mut degrees = Vec::with_capacity(groups.len());
        for terms in &groups {
            degrees.push(terms.iter().map(|term| degree(term, &degrees)).max().unwrap_or(0));
        }
        let (mut uses, mut most) = (vec![0; groups.len()], 0);
        for term in roots.flatten().filter(|term| term.groups().next().is_some()) {
            term.groups().for_each(|(group, _)| uses[group] += 1);
            most = most.max(degree(term, &degrees));
        }
        for (index, terms) in groups.iter().enumerate().rev() {
            if uses[index] > 0 {
                terms.iter().flat_map(Term::groups).for_each(|(group, _)| uses[group] += 1);
            }
        }
        let columns = places.iter().max().map_or(0, |last| last + 1);
        let arithmetic = Arithmetic { packing: Packing::new(columns, most), budget };
        Self { arithmetic, places, columns, expansions: vec![None; groups.len()], groups, uses }
    }

    pub fn polynomial(&mut self, terms: Vec<Term>, plain: PlainTerms) -> Limited<Polynomial> {
        let variables = self.columns;
        let row_bytes = 8 * variables as u64;
        self.arithmetic.budget.hold((terms.len() + plain.len()) as u64, row_bytes)?;
        let (mut exponents, mut coefficients) = plain.placed(self.places, variables);
        let mut factored = Vec::new();
        for term in terms {
            if term.groups().next().is_some() {
                factored.push(term);
                continue;
            }
            let row = exponents.len();
            exponents.resize(row + variables, 0);
            self.variables(&term).for_each(|(place, power)| exponents[row + place] += power);
            coefficients.push(term.coefficient);
        }

        self.expand_groups_of(&factored)?;
        let Sparse { terms, denominator } = self.sum(factored)?;
        let Arithmetic { packing, budget } = &mut self.arithmetic;
        budget.hold(terms.len() as u64, TERM_BYTES + row_bytes)?;
        for (key, numerator) in terms {
            let coefficient = budget.fraction(numerator, &denominator)?;
            budget.hold(8, rational_words(&coefficient))?;
            exponents.extend(packing.exponents(&key));
            coefficients.push(coefficient);
        }
        // The sums of like terms can be costly, and must be paid for.
        let sum =
            Polynomial::of_rows(variables, &exponents, coefficients, |a, b| budget.add(a, b))?;
        if sum.term_count() > MAX_TERMS { Err(Excess::Terms) } else { Ok(sum) }
    }

    /// The terms of the expansion, with only the variables that occur in each.
    pub(super) fn monomials(&mut self, terms: Vec<Term>) -> Limited<Vec<(Vec<Factor>, Rational)>> {
        self.expand_groups_of(&terms)?;
        let Sparse { terms, denominator } = self.sum(terms)?;
        let Arithmetic { packing, budget } = &mut self.arithmetic;
        budget.spend(terms.len() as u64, packing.variables as u64)?;
        let term = |(key, numerator)| {
            let coefficient = budget.fraction(numerator, &denominator)?;
            budget.hold(8, rational_words(&coefficient))?;
            Ok((Factor::list(packing.exponents(&key)).collect(), coefficient))
        };
        terms.into_iter().map(term).collect()
    }

    /// The places and exponents of the variables among a term's factors.
    fn variables(&self, term: &Term) -> impl Iterator<Item = (usize, u32)> {
        term.factors.iter().filter_map(|&(base, power)| match base {
            Base::Variable(variable) => Some((self.places[variable as usize], power)),
            Base::Group(_) => None,
        })
    }

    /// Expands every group that the terms need, inner ones first and without recursion.
    fn expand_groups_of(&mut self, terms: &[Term]) -> Limited<()> {
        let mut needed = Vec::new();
        let groups_of = |terms: &[Term]| -> Vec<usize> {
            terms.iter().flat_map(Term::groups).map(|(group, _)| group).collect()
        };
        let mut unseen = groups_of(terms);
        while let Some(group) = unseen.pop() {
            let terms = std::mem::take(&mut self.groups[group]);
            if !terms.is_empty() {
                unseen.extend(groups_of(&terms));
                needed.push((group, terms));
            }
        }
        needed.sort_unstable_by_key(|&(group, _)| group);
        for (group, terms) in needed {
            let expansion = self.sum(terms)?;
            self.arithmetic.budget.hold(1, expansion.bytes())?;
            self.expansions[group] = Some(expansion);
        }
        Ok(())
    }

    fn sum(&mut self, terms: Vec<Term>) -> Limited<Sparse> {
        let (mut parts, mut held) = (Vec::with_capacity(terms.len()), 0);
        for term in terms {
            let part = self.term(term)?;
            self.arithmetic.budget.hold(1, part.bytes())?;
            held += part.bytes();
            parts.push(part);
        }
        let sum = if parts.len() == 1 { parts.remove(0) } else { self.arithmetic.sum(parts)? };
        self.arithmetic.budget.release(held);
        Ok(sum)
    }

    fn term(&mut self, term: Term) -> Limited<Sparse> {
        let packing = self.arithmetic.packing;
        let mut key = packing.unit();
        self.variables(&term).for_each(|(place, power)| packing.multiply(&mut key, place, power));
        let groups: Vec<_> = term.groups().collect();
        let (numerator, denominator) = term.coefficient.into_numer_denom();
        let mut product = Sparse { terms: vec![(key, numerator)], denominator };
        for (group, exponent) in groups {
            let base = self.expansions[group].as_ref().expect("a group outlives its uses");
            let power = match exponent {
                1 => Cow::Borrowed(base),
                _ => Cow::Owned(self.arithmetic.power(base, exponent)?),
            };
            product = self.arithmetic.product(&product, &power)?;
            self.uses[group] -= 1;
            if let Some(spent) = self.expansions[group].take_if(|_| self.uses[group] == 0) {
                self.arithmetic.budget.release(spent.bytes());
            }
        }
        Ok(product)
    }
}

fn degree(term: &Term, group_degrees: &[u32]) -> u32 {
    let of_factor = |&(base, power): &(Base, u32)| match base {
        Base::Variable(_) => power,
        Base::Group(group) => power * group_degrees[group as usize],
    };
    term.factors.iter().map(of_factor).sum()
}
