//! Buchberger's algorithm in whole numbers, with the criteria of Gebauer and Möller.

use super::monomial::{MAX_DEGREE, Monomial};
use crate::Polynomial;
use crate::algebra::meter::{Meter, words};
use crate::algebra::row::{Row, cleared, eliminate, make_primitive, row_words};

pub(super) type WholePolynomial = Row<Monomial>;

/// A positive multiple of a polynomial that is within the limits of [`Monomial`].
pub(super) async fn sparse(polynomial: &Polynomial, meter: &Meter) -> WholePolynomial {
    if polynomial.degree() > MAX_DEGREE {
        return meter.give_up().await;
    }
    meter.spend(100 * polynomial.term_count() as u64).await;
    meter.keep(12 * polynomial.term_count() as u64).await;
    cleared(polynomial.terms().map(|(e, c)| (Monomial::new(e), c)).collect(), meter).await.0
}

#[derive(Default)]
pub(super) struct Basis {
    /// No leading monomial divides a term of another.
    members: Vec<WholePolynomial>,
    /// The members' indices, shortest first.
    by_size: Vec<usize>,
}

/// What has yet to be reduced, and the monomial at which it starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate(Monomial, Source);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Equation(usize),
    Pair(usize, usize),
}

impl Basis {
    /// The reduced Gröbner basis.
    ///
    /// Numbers swell far less if the equations are first made homogeneous. In this order, setting
    /// the new variable to 1 in their basis gives a basis of the equations.
    pub async fn new(equations: &[Polynomial], meter: &Meter) -> Self {
        let mut rows = Self::homogeneous(equations, meter).await.members;
        rows.iter_mut().flatten().for_each(|(monomial, _)| *monomial = monomial.dehomogenised());
        rows.sort_by_key(|row| row[0].0);
        let mut basis = Self::default();
        for mut row in rows {
            if basis.reducer(row[0].0).is_none() {
                basis.reduce(&mut row, 1, meter).await;
                basis.insert(row, meter).await;
            }
        }
        basis
    }

    async fn homogeneous(equations: &[Polynomial], meter: &Meter) -> Self {
        let (mut basis, mut given, mut waiting) = (Self::default(), Vec::new(), Vec::new());
        let mut given_words = 0;
        for equation in equations.iter().filter(|equation| equation.term_count() > 0) {
            let (mut row, degree) = (sparse(equation, meter).await, equation.degree());
            row.iter_mut().for_each(|(monomial, _)| *monomial = monomial.homogenised(degree));
            given_words += row_words(&row);
            meter.keep(given_words).await;
            waiting.push(Candidate(row[0].0, Source::Equation(given.len())));
            given.push(row);
        }
        while let Some(next) = (0..waiting.len()).min_by_key(|&i| waiting[i]) {
            meter.spend(10 * waiting.len() as u64).await;
            let mut row = match waiting.swap_remove(next) {
                Candidate(_, Source::Equation(index)) => std::mem::take(&mut given[index]),
                Candidate(lcm, Source::Pair(i, j)) => basis.s_polynomial(lcm, i, j, meter).await,
            };
            basis.reduce(&mut row, 0, meter).await;
            if row.first().is_some_and(|(lead, _)| lead.dehomogenised().degree() == 0) {
                return Self { members: vec![row], by_size: vec![0] };
            } else if !row.is_empty() {
                let count = basis.by_size.len() as u64;
                meter.spend(10 * count * count + 30 * waiting.len() as u64).await;
                basis.update_pairs(row[0].0, &mut waiting);
                basis.insert(row, meter).await;
                let kept: u64 = basis.members.iter().map(row_words).sum();
                meter.spend(kept / 8).await;
                meter.keep(kept + 12 * waiting.len() as u64).await;
            }
        }
        basis
    }

    pub fn rows(&self) -> impl Iterator<Item = &WholePolynomial> + Send + Sync {
        self.by_size.iter().map(|&index| &self.members[index])
    }

    fn lead(&self, member: usize) -> Monomial {
        self.members[member][0].0
    }

    pub fn reducer(&self, monomial: Monomial) -> Option<&WholePolynomial> {
        self.rows().find(|row| row.first().is_some_and(|(lead, _)| lead.divides(monomial)))
    }

    async fn s_polynomial(
        &self,
        lcm: Monomial,
        i: usize,
        j: usize,
        meter: &Meter,
    ) -> WholePolynomial {
        if lcm.degree() > MAX_DEGREE {
            return meter.give_up().await;
        }
        let [first, second] = [i, j].map(|member| lcm.over(self.lead(member)));
        let mut row = self.members[i].iter().map(|(m, c)| (m.times(first), c.clone())).collect();
        eliminate(&mut row, 0, &self.members[j], |m| m.times(second), meter).await;
        row
    }

    /// Reduces the terms from `at` on, up to a positive factor.
    pub async fn reduce(&self, row: &mut WholePolynomial, mut at: usize, meter: &Meter) {
        let mut size = row.first().map_or(0, |(_, c)| words(c));
        while let Some(&(monomial, _)) = row.get(at) {
            meter.spend(3 * self.by_size.len() as u64).await;
            let Some(reducer) = self.reducer(monomial) else {
                at += 1;
                continue;
            };
            let shift = monomial.over(reducer[0].0);
            eliminate(row, at, reducer, |m| m.times(shift), meter).await;
            if row.first().is_some_and(|(_, c)| words(c) > 2 * size + 4) {
                make_primitive(row, meter).await;
                size = words(&row[0].1);
            }
            meter.keep(row.len() as u64 * (12 + size)).await;
        }
        make_primitive(row, meter).await;
    }

    /// Adds the pairs of the next member, and drops those that it makes needless.
    fn update_pairs(&self, lead: Monomial, waiting: &mut Vec<Candidate>) {
        waiting.retain(|&Candidate(lcm, source)| match source {
            Source::Pair(i, j) if lead.divides(lcm) => {
                [i, j].iter().any(|&member| self.lead(member).lcm(lead) == lcm)
            }
            _ => true,
        });
        // Of the pairs with one lcm the first stays, and none if one has coprime leading monomials.
        let pair = |&old: &usize| {
            let lcm = self.lead(old).lcm(lead);
            (lcm, lcm != self.lead(old).times(lead), old)
        };
        let mut new: Vec<_> = self.by_size.iter().map(pair).collect();
        new.sort_unstable();
        for (place, &(lcm, shares_a_variable, old)) in new.iter().enumerate() {
            if shares_a_variable && !new[..place].iter().any(|(other, ..)| other.divides(lcm)) {
                waiting.push(Candidate(lcm, Source::Pair(old, self.members.len())));
            }
        }
    }

    /// Rows come by increasing degree, so no leading monomial divides an earlier one.
    async fn insert(&mut self, row: WholePolynomial, meter: &Meter) {
        let (lead, mut older) = (row[0].0, self.by_size.clone());
        older.retain(|&old| self.lead(old) > lead);
        older.sort_by_key(|&old| self.lead(old));
        self.by_size.push(self.members.len());
        self.members.push(row);
        for old in older {
            meter.spend(3 * self.members[old].len() as u64).await;
            if self.members[old].iter().any(|&(monomial, _)| lead.divides(monomial)) {
                let mut row = std::mem::take(&mut self.members[old]);
                self.reduce(&mut row, 1, meter).await;
                self.members[old] = row;
            }
        }
        self.by_size.sort_by_cached_key(|&member| row_words(&self.members[member]));
    }
}
