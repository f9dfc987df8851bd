//! Records a small equation in the factored form in which it was written.

use std::collections::BTreeSet;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::graph::{Base, Term};
use crate::input::budget::rational_words;
use crate::problem::{Formula, Step};

/// The most steps in a formula; a longer one would cost the search more than it saves.
const MAX_STEPS: usize = 2_000;
/// The most terms, factors and words of coefficients that are looked at.
const MAX_SIZE: u64 = 40_000;

/// The formula of these terms, unless they are a plain sum of monomials or too many.
pub(in crate::input) fn formula(
    terms: &[Term],
    groups: &[Vec<Term>],
    places: &[usize],
) -> Option<Formula> {
    let used = used_groups(terms, groups)?;
    let all_terms = terms.iter().chain(used.iter().flat_map(|&group| &groups[group]));
    let multiplies_a_sum = |term: &Term| {
        term.groups().any(|(group, power)| {
            let is_monomial = matches!(&groups[group][..], [only] if only.groups().count() == 0);
            !is_monomial && (power > 1 || term.factors.len() > 1)
        })
    };
    if !all_terms.into_iter().any(multiplies_a_sum) {
        return None;
    }
    let mut builder = Builder { places, steps: Vec::new(), known: FxHashMap::default() };
    for group in used {
        let step = builder.sum(&groups[group]);
        builder.known.insert((Base::Group(group as u32), 1), step);
    }
    builder.sum(terms);
    // A system may have thousands of short formulas, so their spare room would add up.
    builder.steps.shrink_to_fit();
    (builder.steps.len() <= MAX_STEPS).then_some(Formula { steps: builder.steps })
}

/// The groups that the terms depend on, inner ones first.
fn used_groups(terms: &[Term], groups: &[Vec<Term>]) -> Option<BTreeSet<usize>> {
    let (mut used, mut unseen, mut size) = (BTreeSet::new(), vec![terms], 0);
    while let Some(terms) = unseen.pop() {
        for term in terms {
            size += rational_words(&term.coefficient) + term.factors.len() as u64;
            if size > MAX_SIZE {
                return None;
            }
            let new = term.groups().filter(|&(group, _)| used.insert(group));
            unseen.extend(new.map(|(group, _)| &groups[group][..]));
        }
    }
    Some(used)
}

struct Builder<'a> {
    places: &'a [usize],
    steps: Vec<Step>,
    /// The step of each power formed so far.
    known: FxHashMap<(Base, u32), usize>,
}

impl Builder<'_> {
    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn sum(&mut self, terms: &[Term]) -> usize {
        let operands = terms.iter().map(|term| self.weighted(term)).collect();
        self.push(Step::Sum(operands))
    }

    /// Equal factors become one power, as x² encloses better than x·x.
    fn weighted(&mut self, term: &Term) -> (Rational, usize) {
        let mut factors = term.factors.clone();
        factors.sort_unstable();
        let mut product = None;
        for run in factors.chunk_by(|a, b| a.0 == b.0) {
            let power = self.power(run[0].0, run.iter().map(|&(_, power)| power).sum());
            product = Some(product.map_or(power, |left| self.push(Step::Product(left, power))));
        }
        match product {
            Some(product) => (term.coefficient.clone(), product),
            None => (1.into(), self.push(Step::Constant(term.coefficient.clone()))),
        }
    }

    fn power(&mut self, base: Base, exponent: u32) -> usize {
        if let Some(&step) = self.known.get(&(base, exponent)) {
            return step;
        }
        let step = match base {
            _ if exponent > 1 => Step::Power(self.power(base, 1), exponent),
            Base::Variable(variable) => Step::Variable(self.places[variable as usize]),
            Base::Group(_) => unreachable!("a group is built before its uses"),
        };
        let step = self.push(step);
        self.known.insert((base, exponent), step);
        step
    }
}
