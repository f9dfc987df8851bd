//! Puts exact values in place of constants: 0 for cos(π/2), and 2√2 for √8 beside √2.
//!
//! A coefficient that is secretly zero can be enclosed but never told from zero, and a constant that
//! is secretly a fraction would keep exact algebra from a system. Every step here is proved.

mod identities;
mod table;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use rug::Rational;
use rug::ops::Pow;

use self::identities::{Multiple, identify};
use self::table::Table;
use crate::arith::Interval;
use crate::limits::MAX_NUMBER_BITS;
use crate::problem::{Definition, Factor, Operation, Radicand, Step};
use crate::stop::Stop;
use crate::{Error, Polynomial, Result, System};

/// An equivalent system with as few constants as can be proved, and the same variables, relations and
/// varying definitions. A relation may be divided by a positive constant.
pub(crate) fn simplified(system: &System, stop: &Stop) -> Result<System> {
    let system = system.without_unused_constants();
    let (varying, constants) = system.definitions();
    if constants.is_empty() {
        return Ok(system.into_owned());
    }
    let mut values = Values::new(system.columns() - constants.len(), system.columns(), stop);
    for definition in constants {
        values.add(definition)?;
    }
    let mut definitions = Vec::new();
    for definition in varying {
        let mut new =
            Definition { operand: values.replaced(&definition.operand)?, ..definition.clone() };
        // With a radicand of 0, sᵏ = 0 would make every root multiple, so s = 0 takes its place.
        // A radicand that must be positive keeps that condition, and fails it.
        if let (0, Operation::Root { degree, .. }) = (new.operand.term_count(), &mut new.operation)
        {
            *degree = 1;
            new.radicand =
                if new.radicand == Radicand::Positive { new.radicand } else { Radicand::Any };
        }
        definitions.push(new);
    }
    definitions.extend(values.table.entries().map(|(_, definition)| definition.clone()));
    let steps: Vec<Option<Step>> = (0..system.columns()).map(|x| values.step(x)).collect();
    let values = std::cell::RefCell::new(values);
    let relation = |old: &Polynomial| {
        let new = values.borrow_mut().replaced(old)?;
        Ok(values.borrow_mut().without_common_factor(&new).unwrap_or(new))
    };
    let bound = |old: &Polynomial| values.borrow_mut().replaced(old);
    let system = system.redefined(definitions, relation, bound, |column| steps[column].clone())?;
    Ok(system.without_unused_constants().into_owned())
}

/// The index of the first of these constants, the last of so many columns, that is not proved to be
/// defined.
pub(crate) fn undefined_constant(constants: &[Definition], columns: usize) -> Option<usize> {
    let stop = Stop::never();
    let mut values = Values::new(columns - constants.len(), columns, &stop);
    constants.iter().position(|definition| values.add(definition).is_err())
}

/// What each constant so far equals.
struct Values<'a> {
    table: Table,
    multiples: Vec<Multiple>,
    stop: &'a Stop,
}

/// A term's factors.
type Monomial = Vec<Factor>;

impl<'a> Values<'a> {
    fn new(first_column: usize, columns: usize, stop: &'a Stop) -> Self {
        Self { table: Table::new(first_column, columns), multiples: Vec::new(), stop }
    }

    fn add(&mut self, definition: &Definition) -> Result<()> {
        let definition =
            Definition { operand: self.replaced(&definition.operand)?, ..definition.clone() };
        let undefined = || Error::System("a constant is too near to where it is undefined".into());
        self.multiples.push(identify(&mut self.table, definition).ok_or_else(undefined)?);
        Ok(())
    }

    fn multiple(&self, column: usize) -> Option<&Multiple> {
        self.multiples.get(column.checked_sub(self.table.first_column())?)
    }

    /// What stands for a column in a written form. Such a form is of no use with a constant in it.
    fn step(&self, column: usize) -> Option<Step> {
        match self.multiple(column) {
            None => Some(Step::Variable(column)),
            Some(Multiple { factor, column: None }) => Some(Step::Constant(factor.clone())),
            Some(_) => None,
        }
    }

    /// The same polynomial in the constants that are left. A coefficient that is proved to be a
    /// fraction is that fraction.
    fn replaced(&mut self, polynomial: &Polynomial) -> Result<Polynomial> {
        let columns = polynomial.variable_count();
        let terms = polynomial.monomials().map(|(monomial, c)| self.replaced_term(monomial, c));
        let polynomial = Polynomial::of_monomials(columns, terms.collect::<Result<Vec<_>>>()?);
        let mut terms = Vec::new();
        for (monomial, coefficient) in self.coefficients(&polynomial) {
            if self.stop.is_due() {
                return Err(Error::Stopped("stopped while the constants were simplified".into()));
            }
            match self.table.fraction(&coefficient) {
                Some(fraction) => terms.push((monomial, fraction)),
                None => terms.extend(
                    coefficient.monomials().map(|(x, c)| ([&monomial, x].concat(), c.clone())),
                ),
            }
        }
        Ok(Polynomial::of_monomials(columns, terms))
    }

    fn replaced_term(&self, monomial: &[Factor], c: &Rational) -> Result<(Monomial, Rational)> {
        let (mut powers, mut c) = (BTreeMap::<usize, u32>::new(), c.clone());
        for own in monomial {
            let mut column = Some(own.axis());
            if let Some(Multiple { factor, column: other }) = self.multiple(own.axis()) {
                let bits = factor.numer().significant_bits().max(factor.denom().significant_bits());
                if (bits - 1).saturating_mul(own.power) > MAX_NUMBER_BITS {
                    return Err(Error::Limit(format!(
                        "a power of a constant is over the limit of {MAX_NUMBER_BITS} bits"
                    )));
                }
                (c, column) = (c * Rational::from(factor.pow(own.power)), *other);
            }
            if let Some(column) = column {
                *powers.entry(column).or_default() += own.power;
            }
        }
        Ok((powers.into_iter().map(|(column, power)| Factor::new(column, power)).collect(), c))
    }

    /// Each monomial in the unknowns, with its coefficient as a polynomial in the constants.
    fn coefficients(&self, polynomial: &Polynomial) -> Vec<(Monomial, Polynomial)> {
        let (first, columns) = (self.table.first_column(), polynomial.variable_count());
        let mut all = BTreeMap::<&[Factor], Vec<(Monomial, Rational)>>::new();
        for (monomial, c) in polynomial.monomials() {
            let (own, constants) =
                monomial.split_at(monomial.partition_point(|x| x.axis() < first));
            all.entry(own).or_default().push((constants.to_vec(), c.clone()));
        }
        let pair =
            |(own, terms): (&[Factor], _)| (own.to_vec(), Polynomial::of_monomials(columns, terms));
        all.into_iter().map(pair).collect()
    }

    /// The relation over |c|, if all its coefficients are rational multiples of one constant c ≠ 0.
    fn without_common_factor(&mut self, relation: &Polynomial) -> Option<Polynomial> {
        let coefficients = self.coefficients(relation);
        let common = Some(&coefficients.first()?.1).filter(|common| common.degree() > 0)?;
        let range = self.table.enclosure(common).filter(Interval::excludes_zero)?;
        let term = |(monomial, coefficient): &(Monomial, Polynomial)| {
            let ratio = Rational::from(&coefficient.coefficients()[0] / &common.coefficients()[0]);
            let mut pairs = coefficient.monomials().zip(common.monomials());
            let is_multiple = coefficient.term_count() == common.term_count()
                && pairs.all(|((a, c), (b, d))| a == b && *c == Rational::from(d * &ratio));
            is_multiple
                .then(|| (monomial.clone(), if range.is_negative() { -ratio } else { ratio }))
        };
        let terms: Vec<_> = coefficients.iter().map(term).collect::<Option<_>>()?;
        Some(Polynomial::of_monomials(relation.variable_count(), terms))
    }
}
