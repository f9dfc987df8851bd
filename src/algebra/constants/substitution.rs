//! A system's definitions on a *face*, where some of its variables have exact values.
//!
//! A definition whose operands are then constant is a constant too, and may have an exact value: sin π is
//! 0, and log 1 is 0. All others stay symbols, and 0 times a symbol is 0.

use rug::Rational;

use super::values::Values;
use crate::algebra::range_of;
use crate::algebra::values::range_of_operation;
use crate::arith::{Elementary, Interval, Multi};
use crate::problem::{Definition, Factor, Function, Operation, Radicand};
use crate::stop::Stop;
use crate::tuning::exact::MAX_EXACT_VALUES;
use crate::{Polynomial, System};

/// The exact value of a variable.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Coordinate<'a> {
    Fraction(Rational),
    MultipleOfPi(Rational),
    /// A polynomial in the system's constants.
    Constant(&'a Polynomial),
}

impl Coordinate<'_> {
    /// `columns` enclose the system's, or at least its constants.
    pub fn enclosure(&self, columns: &[Multi], bits: u32) -> Multi {
        match self {
            Self::Fraction(x) => Multi::from_rational(x, bits),
            Self::MultipleOfPi(x) => Multi::from_rational(x, bits).mul(&Multi::zero(bits).pi()),
            Self::Constant(x) => range_of(x, columns, bits),
        }
    }
}

pub(crate) struct Substitution<'a> {
    /// Its columns come after all of the system's.
    values: Values<'a>,
    /// For each column of the system, its value in those, if it has one.
    known: Vec<Option<Polynomial>>,
    /// Whether some definition is proved to be undefined on the face.
    pub is_undefined: bool,
}

impl<'a> Substitution<'a> {
    /// `None` if that costs too much, or some value is too near to where it is undefined.
    pub fn new(system: &System, face: &[Option<Coordinate>], stop: &'a Stop) -> Option<Self> {
        let ((varying, constants), first) = (system.definitions(), system.columns());
        let values = Values::new(first, first + MAX_EXACT_VALUES, stop);
        let mut this = Self { values, known: vec![None; first], is_undefined: false };
        for (column, definition) in (first - constants.len()..).zip(constants) {
            this.known[column] = Some(this.value_of(definition)??);
        }
        let pi = this.add(Definition::constant(Operation::Pi, this.number(0.into())))?;
        for (axis, coordinate) in face.iter().enumerate() {
            this.known[axis] = match coordinate {
                None => None,
                Some(Coordinate::Fraction(x)) => Some(this.number(x.clone())),
                Some(Coordinate::MultipleOfPi(x)) => Some(pi.product(&this.number(x.clone()))?),
                Some(Coordinate::Constant(x)) => Some(this.apply(x)?),
            };
        }
        for (column, definition) in (face.len()..).zip(varying) {
            this.known[column] = this.value_of(definition)?;
        }
        Some(this)
    }

    /// Whether a column is proved to be defined, with one value, on the whole face.
    pub fn is_known(&self, column: usize) -> bool {
        self.known[column].is_some()
    }

    /// Whether a polynomial in the system's columns is proved to be zero on the face, where it is defined.
    pub fn vanishes(&mut self, polynomial: &Polynomial) -> bool {
        self.apply(polynomial).is_some_and(|rest| rest.term_count() == 0)
    }

    fn number(&self, value: Rational) -> Polynomial {
        self.values.table.term(value, &[])
    }

    /// The polynomial in the symbols that are left and the new constants.
    fn apply(&mut self, polynomial: &Polynomial) -> Option<Polynomial> {
        let (columns, mut terms) = (self.known.len() + MAX_EXACT_VALUES, Vec::new());
        let is_zero =
            |x: &Factor| self.known[x.axis()].as_ref().is_some_and(|x| x.term_count() == 0);
        for (monomial, c) in polynomial.monomials().filter(|(x, _)| !x.iter().any(is_zero)) {
            let symbols = monomial.iter().filter(|x| !self.is_known(x.axis())).copied().collect();
            let mut term = Polynomial::of_monomials(columns, [(symbols, c.clone())]);
            for factor in monomial {
                let Some(base) = &self.known[factor.axis()] else { continue };
                let mut bits =
                    (0..factor.power.ilog2()).rev().map(|bit| factor.power >> bit & 1 == 1);
                let power = bits.try_fold(base.clone(), |x, is_set| {
                    x.product(&x).and_then(|x| if is_set { x.product(base) } else { Some(x) })
                });
                term = term.product(&power?)?;
            }
            terms.extend(term.monomials().map(|(x, c)| (x.to_vec(), c.clone())));
            self.values.stop.check().ok()?;
        }
        self.values.replaced(&Polynomial::of_monomials(columns, terms)).ok()
    }

    /// The inner `None` stands for a symbol.
    fn value_of(&mut self, definition: &Definition) -> Option<Option<Polynomial>> {
        let exact = definition.try_map(|operand| self.apply(operand).ok_or(())).ok()?;
        let is_symbol = |column: usize| column < self.known.len();
        if exact.uncertain_span().is_some()
            || exact.operands().flat_map(Polynomial::axes).any(is_symbol)
        {
            return Some(None);
        } else if self.is_outside_domain(&exact)? {
            self.is_undefined = true;
            return Some(None);
        }
        let fraction =
            (exact.operand.degree() == 0).then(|| exact.operand.coefficients().iter().sum());
        Some(Some(match (&exact.operation, fraction) {
            (&Operation::IDENTITY, _) if exact.radicand == Radicand::Any => exact.operand,
            (&Operation::RECIPROCAL, Some(x)) if exact.radicand == Radicand::Any => {
                self.number(Rational::recip(x))
            }
            _ => self.add(Definition { is_constant: true, ..exact })?,
        }))
    }

    /// Whether constant operands are proved to be where the operation is undefined.
    fn is_outside_domain(&mut self, exact: &Definition) -> Option<bool> {
        let first = self.values.table.enclosure(&exact.operand)?;
        let second = exact.operands().last().and_then(|x| self.values.table.enclosure(x))?;
        let Some(range) = range_of_operation(exact, &first, &second) else { return Some(true) };
        match exact.operation {
            _ if range.is_defined => Some(false),
            Operation::Function(function @ (Function::Tan | Function::Cot)) => {
                let divisor = if function == Function::Tan { Function::Cos } else { Function::Sin };
                let divisor =
                    Definition::constant(Operation::Function(divisor), exact.operand.clone());
                Some(self.add(divisor)?.term_count() == 0)
            }
            // As a constant, it would be taken for defined at 0.
            _ => (exact.radicand != Radicand::Positive).then_some(false),
        }
    }

    /// The value of a new constant.
    fn add(&mut self, definition: Definition) -> Option<Polynomial> {
        let count = Some(self.values.table.entries().count()).filter(|&x| x < MAX_EXACT_VALUES)?;
        self.values.add(&definition).ok()?;
        let own = self.values.table.term(1.into(), &[(self.known.len() + count, 1)]);
        self.values.replaced(&own).ok()
    }
}
