//! The polynomials modulo the equations, as a vector space on which each variable acts.

use std::collections::{BTreeMap, BTreeSet};

use rug::Integer;

use super::groebner::{Basis, WholePolynomial, sparse};
use super::monomial::Monomial;
use super::vector::RationalVector;
use crate::Polynomial;
use crate::algebra::meter::Meter;
use crate::tuning::exact::MAX_COMPLEX_ROOTS;

pub(super) struct Quotient {
    basis: Basis,
    variables: Vec<Monomial>,
    /// The monomials that no leading monomial divides, in increasing order: the space's basis.
    staircase: Vec<Monomial>,
    /// The coordinates of those, and of their products with a variable.
    forms: BTreeMap<Monomial, RationalVector>,
}

impl Quotient {
    /// `None` if its dimension, and so the number of complex roots, is infinite.
    pub async fn new(basis: Basis, axes: usize, meter: &Meter) -> Option<Self> {
        let variables: Vec<_> = (0..axes).map(|axis| Monomial::variable(axis, axes)).collect();
        if !variables.iter().all(|&x| basis.rows().any(|row| row[0].0.is_power_of(x))) {
            return None;
        }
        let (mut staircase, mut border) = (Vec::new(), Vec::new());
        let mut waiting = BTreeSet::from([Monomial::default()]);
        while let Some(monomial) = waiting.pop_first() {
            meter.spend(200 * axes as u64).await;
            if basis.reducer(monomial).is_some() {
                border.push(monomial);
            } else if staircase.len() == MAX_COMPLEX_ROOTS {
                return meter.give_up().await;
            } else {
                staircase.push(monomial);
                waiting.extend(variables.iter().map(|&x| monomial.times(x)));
            }
        }
        let size = staircase.len();
        meter.spend((4 * size * size) as u64).await;
        let units = staircase.iter().enumerate().map(|(i, &m)| (m, RationalVector::unit(size, i)));
        let mut quotient = Self { forms: units.collect(), basis, variables, staircase };
        let mut kept = 0;
        for monomial in border {
            let form = quotient.border_form(monomial, meter).await;
            kept += form.words();
            meter.keep(kept).await;
            quotient.forms.insert(monomial, form);
        }
        Some(quotient)
    }

    /// The number of complex roots, counted with multiplicity.
    pub fn dimension(&self) -> usize {
        self.staircase.len()
    }

    pub fn axes(&self) -> usize {
        self.variables.len()
    }

    /// It leads a member of the basis, or else is a variable times a smaller one of the border.
    async fn border_form(&self, monomial: Monomial, meter: &Meter) -> RationalVector {
        if let Some(row) = self.basis.rows().find(|row| row[0].0 == monomial) {
            let mut form = self.coordinates(&row[1..]);
            form.denominator = row[0].1.clone().abs();
            if row[0].1.is_positive() {
                form.entries.iter_mut().for_each(|entry| *entry *= -1);
            }
            return form;
        }
        let is_factor = |&axis: &usize| {
            let x = self.variables[axis];
            x.divides(monomial) && self.staircase.binary_search(&monomial.over(x)).is_err()
        };
        let axis = (0..self.axes()).rev().find(is_factor).expect("the basis is minimal");
        self.multiple(&self.forms[&monomial.over(self.variables[axis])], axis, meter).await
    }

    fn coordinates(&self, reduced: &[(Monomial, Integer)]) -> RationalVector {
        let mut form = RationalVector::zero(self.dimension());
        for (monomial, c) in reduced {
            form.entries[self.staircase.binary_search(monomial).expect("it is reduced")] =
                c.clone();
        }
        form
    }

    /// The coordinates of a positive multiple of a polynomial.
    pub async fn form(&self, polynomial: &Polynomial, meter: &Meter) -> RationalVector {
        let mut row: WholePolynomial = sparse(polynomial, meter).await;
        self.basis.reduce(&mut row, 0, meter).await;
        self.coordinates(&row)
    }

    /// The coordinates of a variable times the basis's monomial of this index.
    pub fn column(&self, axis: usize, index: usize) -> &RationalVector {
        &self.forms[&self.staircase[index].times(self.variables[axis])]
    }

    /// An element times a variable.
    pub async fn multiple(
        &self,
        element: &RationalVector,
        axis: usize,
        meter: &Meter,
    ) -> RationalVector {
        let entries = element.entries.iter().enumerate().filter(|(_, c)| !c.is_zero());
        let terms: Vec<_> = entries.map(|(index, c)| (c, self.column(axis, index))).collect();
        RationalVector::combination(self.dimension(), &terms, &element.denominator, meter).await
    }

    /// The linear form that sums an element's values at the roots, with their multiplicities.
    ///
    /// It is the trace of multiplication: the sum over j of v ↦ (bⱼ·v)ⱼ, here in Horner's manner.
    pub async fn trace(&self, meter: &Meter) -> RationalVector {
        let (size, one) = (self.dimension(), Integer::from(1));
        let mut sums: Vec<RationalVector> =
            (0..size).map(|index| RationalVector::unit(size, index)).collect();
        for (index, &monomial) in self.staircase.iter().enumerate().skip(1).rev() {
            let axis =
                self.variables.iter().rposition(|x| x.divides(monomial)).expect("it is not 1");
            let parent =
                self.staircase.partition_point(|&b| b < monomial.over(self.variables[axis]));
            let columns: Vec<_> = (0..size).map(|index| self.column(axis, index)).collect();
            let part = sums[index].times(&columns, meter).await;
            sums.truncate(index);
            let terms = [(&one, &part), (&one, &sums[parent])];
            sums[parent] = RationalVector::combination(size, &terms, &one, meter).await;
            meter.keep(sums[parent].words() * index as u64 / 2).await;
        }
        sums.swap_remove(0)
    }
}
