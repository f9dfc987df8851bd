//! Expands relations in very many variables: each product in only the variables that it has.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::expand::Expander;
use super::graph::{Base, Term};
use crate::Polynomial;
use crate::input::budget::{Budget, Excess, Limited, TERM_BYTES, TERM_WORK, rational_words};
use crate::limits::MAX_TERMS;
use crate::problem::Factor;

/// `places` has each variable's place among so many `columns`.
pub(in crate::input) fn expand_scattered(
    terms: Vec<Term>,
    groups: &[Vec<Term>],
    places: &[usize],
    columns: usize,
    budget: &mut Budget,
) -> Limited<Polynomial> {
    let mut sums = BTreeMap::<Vec<Factor>, Rational>::new();
    for term in terms {
        for (monomial, coefficient) in monomials(term, groups, places, budget)? {
            budget.hold(1, TERM_BYTES + 8 * monomial.len() as u64)?;
            budget.add(sums.entry(monomial).or_default(), &coefficient)?;
        }
        if sums.len() > MAX_TERMS {
            return Err(Excess::Terms);
        }
    }
    Ok(Polynomial::of_monomials(columns, sums))
}

fn monomials(
    term: Term,
    groups: &[Vec<Term>],
    places: &[usize],
    budget: &mut Budget,
) -> Limited<Vec<(Vec<Factor>, Rational)>> {
    if term.groups().next().is_none() {
        let mut powers = BTreeMap::<usize, u32>::new();
        for &(base, power) in &term.factors {
            if let Base::Variable(variable) = base {
                *powers.entry(places[variable as usize]).or_default() += power;
            }
        }
        let monomial = powers.into_iter().map(|(axis, power)| Factor::new(axis, power)).collect();
        return Ok(vec![(monomial, term.coefficient)]);
    }
    let (mut used, mut axes, mut unseen) = (BTreeSet::new(), Vec::new(), vec![&term]);
    while let Some(Term { coefficient, factors }) = unseen.pop() {
        budget.spend(1 + factors.len() as u64, 4 * TERM_WORK + rational_words(coefficient))?;
        for &(base, _) in factors {
            match base {
                Base::Variable(variable) => axes.push(places[variable as usize]),
                Base::Group(group) if used.insert(group) => unseen.extend(&groups[group as usize]),
                Base::Group(_) => {}
            }
        }
    }
    axes.sort_unstable();
    axes.dedup();
    let used = Vec::from_iter(used);
    let local = |term: &Term| {
        let base = |base| match base {
            Base::Variable(x) => Base::variable(axes.partition_point(|&y| y < places[x as usize])),
            Base::Group(x) => Base::Group(used.partition_point(|&y| y < x) as u32),
        };
        let factors = term.factors.iter().map(|&(x, power)| (base(x), power)).collect();
        Term { coefficient: term.coefficient.clone(), factors }
    };
    let groups = used.iter().map(|&x| groups[x as usize].iter().map(local).collect()).collect();
    let (terms, own_places) = (vec![local(&term)], Vec::from_iter(0..axes.len()));
    let mut found =
        Expander::new(groups, [&terms[..]].into_iter(), &own_places, budget).monomials(terms)?;
    for factor in found.iter_mut().flat_map(|(monomial, _)| monomial) {
        *factor = Factor::new(axes[factor.axis()], factor.power);
    }
    Ok(found)
}
