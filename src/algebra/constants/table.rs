//! A system's constants, and the exact test of whether a polynomial in them is zero.
//!
//! The test is Liouville's inequality: an algebraic number β ≠ 0 of degree at most D has
//! log₂|β| ≥ −D·h(β), where h is the absolute logarithmic height, here in bits. Heights are bounded by
//!
//! - h(1/β) = h(β), and h(ᵏ√β) = h(β)/k;
//! - h(P(α)) ≤ log₂‖P‖₁ + Σ degᵢ(P)·h(αᵢ), for a polynomial P with whole coefficients;
//! - h(β) ≤ log₂‖P‖₁ for a root β of such a P in one variable;
//! - h ≤ 2 for the sine and the cosine of pπ/q, since twice each is an algebraic integer whose
//!   conjugates are at most 2 in size. Their quotient then has h ≤ 4.
//!
//! Each root multiplies the degree of the field by its own degree at most. The circular functions of
//! all multiples of π/q lie in the real subfield of the 4q-th roots of unity, whose degree is at most q.

use std::collections::{BTreeMap, BTreeSet};

use rug::{Float, Integer, Rational};

use crate::Polynomial;
use crate::algebra::range::range_of;
use crate::algebra::surprising_fraction;
use crate::algebra::values::value;
use crate::arith::{DyadicBox, Interval, Multi, Point};
use crate::problem::{Definition, Factor, Function, Operation};
use crate::tuning::constants::{FIRST_BITS, GUESSED_BITS, MAX_BITS};

/// What Liouville's inequality needs of an algebraic number.
#[derive(Clone, Default)]
struct Algebraic {
    height: u64,
    /// The column and the degree of each root that its field needs.
    roots: BTreeSet<(usize, u32)>,
    /// Each q for which its field needs the circular functions of π/q.
    angles: BTreeSet<Integer>,
}

/// The constants so far. Each is the column after the one before.
pub(super) struct Table {
    first_column: usize,
    columns: usize,
    definitions: Vec<Definition>,
    /// `None` for a constant that is not known to be algebraic.
    algebraic: Vec<Option<Algebraic>>,
    /// By precision, the enclosures of as many columns as were needed.
    values: BTreeMap<u32, DyadicBox>,
    /// Enough to enclose them all.
    bits: u32,
}

impl Table {
    pub fn new(first_column: usize, columns: usize) -> Self {
        let (definitions, algebraic, values) = Default::default();
        Self { first_column, columns, definitions, algebraic, values, bits: FIRST_BITS }
    }

    pub fn first_column(&self) -> usize {
        self.first_column
    }

    /// Each constant's column and definition.
    pub fn entries(&self) -> impl Iterator<Item = (usize, &Definition)> {
        (self.first_column..).zip(&self.definitions)
    }

    /// A fraction times some columns, which are in increasing order, to some powers.
    pub fn term(&self, factor: Rational, powers: &[(usize, u32)]) -> Polynomial {
        let monomial = powers.iter().map(|&(column, power)| Factor::new(column, power));
        Polynomial::of_monomials(self.columns, [(monomial.collect(), factor)])
    }

    /// Adds a constant, and returns its column. `None` if it is not proved to be defined.
    pub fn push(&mut self, definition: Definition) -> Option<usize> {
        let column = self.first_column + self.definitions.len();
        self.algebraic.push(self.bounds_of_constant(&definition, column));
        self.definitions.push(definition);
        while self.range(&self.term(1.into(), &[(column, 1)]), self.bits).is_none() {
            self.bits = Some(2 * self.bits).filter(|&bits| bits <= MAX_BITS)?;
        }
        Some(column)
    }

    /// Takes back the last constant.
    pub fn pop(&mut self) {
        self.definitions.pop();
        self.algebraic.pop();
        let count = self.first_column + self.definitions.len();
        self.values.values_mut().for_each(|values| values.truncate(count));
    }

    fn range(&mut self, polynomial: &Polynomial, bits: u32) -> Option<Multi> {
        let values =
            self.values.entry(bits).or_insert_with(|| vec![Multi::zero(bits); self.first_column]);
        for definition in &self.definitions[values.len() - self.first_column..] {
            values.push(value(definition, values, bits)?);
        }
        Some(range_of(polynomial, values, bits))
    }

    pub fn enclosure(&mut self, polynomial: &Polynomial) -> Option<Multi> {
        self.range(polynomial, self.bits)
    }

    /// The r of a polynomial that is r·π as it stands.
    pub fn multiple_of_pi(&self, polynomial: &Polynomial) -> Option<Rational> {
        let (factor, definition) = self.multiple_of_constant(polynomial)?;
        (definition.operation == Operation::Pi).then(|| factor.clone())
    }

    /// The fraction and the constant of a polynomial that is their product as it stands.
    pub fn multiple_of_constant<'a>(
        &'a self,
        polynomial: &'a Polynomial,
    ) -> Option<(&'a Rational, &'a Definition)> {
        match polynomial.monomials().collect::<Vec<_>>()[..] {
            [([only], factor)] if only.power == 1 => {
                Some((factor, &self.definitions[only.axis() - self.first_column]))
            }
            _ => None,
        }
    }

    /// The value of a polynomial, if it is proved to be a fraction.
    pub fn fraction(&mut self, polynomial: &Polynomial) -> Option<Rational> {
        if polynomial.degree() == 0 {
            return Some(polynomial.coefficients().iter().sum());
        }
        self.ratio(polynomial, &self.term(1.into(), &[]))
    }

    /// The r with a = r·b, if that is proved for a fraction r. Both must be algebraic.
    pub fn ratio(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Rational> {
        let is_algebraic = |x: &Polynomial| x.axes().iter().all(|&x| self.bounds_of(x).is_some());
        (is_algebraic(a) && is_algebraic(b)).then_some(())?;
        let quotient =
            Some(self.enclosure(a)?.div(&self.enclosure(b)?)).filter(Multi::is_bounded)?;
        let guess = surprising_fraction(&Multi::enclosing(&quotient, GUESSED_BITS).inflated(0.0))?;
        let multiple = b.monomials().map(|(x, c)| (x.to_vec(), -Rational::from(c * &guess)));
        let terms = a.monomials().map(|(x, c)| (x.to_vec(), c.clone())).chain(multiple);
        self.is_zero(&Polynomial::of_monomials(self.columns, terms)).then_some(guess)
    }

    /// False also where that is not proved.
    fn is_zero(&mut self, polynomial: &Polynomial) -> bool {
        let Some(Algebraic { height, roots, angles }) = self.bounds_of_value(polynomial) else {
            return false;
        };
        let angle = angles.iter().fold(Integer::from(1), Integer::lcm);
        let degree = roots.iter().fold(angle, |all, &(_, degree)| all * degree);
        let Some(gap) = (degree * height).to_u32().filter(|&gap| gap < MAX_BITS) else {
            return false;
        };
        let (least, mut bits) = (Float::power_of_two(-(gap as i32)), self.bits);
        while let Some(range) = self.range(polynomial, bits).filter(|x| !x.excludes_zero()) {
            if range.hi < least && -range.lo < least {
                return true;
            } else if bits >= MAX_BITS {
                break;
            }
            bits *= 2;
        }
        false
    }

    fn bounds_of(&self, column: usize) -> Option<&Algebraic> {
        self.algebraic[column - self.first_column].as_ref()
    }

    fn bounds_of_value(&self, polynomial: &Polynomial) -> Option<Algebraic> {
        let mut degrees = BTreeMap::<usize, u32>::new();
        for factor in polynomial.monomials().flat_map(|(monomial, _)| monomial) {
            let degree = degrees.entry(factor.axis()).or_default();
            *degree = factor.power.max(*degree);
        }
        let mut all =
            Algebraic { height: height(polynomial.coefficients())?, ..Algebraic::default() };
        for (column, degree) in degrees {
            let Algebraic { height, roots, angles } = self.bounds_of(column)?;
            all.height = all.height.checked_add(height.checked_mul(degree.into())?)?;
            all.roots.extend(roots);
            all.angles.extend(angles.iter().cloned());
        }
        Some(all)
    }

    fn bounds_of_constant(&self, definition: &Definition, column: usize) -> Option<Algebraic> {
        use Function::{Cos, Cot, Sin, Tan};
        let mut own = Algebraic::default();
        match &definition.operation {
            &Operation::Root { degree, .. } => {
                own = self.bounds_of_value(&definition.operand)?;
                own.height = own.height.div_ceil(degree.into());
                own.roots.insert((column, degree));
            }
            Operation::Algebraic { coefficients, .. } => {
                own.height = height(coefficients)?;
                own.roots.insert((column, coefficients.len() as u32 - 1));
            }
            Operation::Function(function @ (Sin | Cos | Tan | Cot)) => {
                own.height = if matches!(function, Sin | Cos) { 2 } else { 4 };
                own.angles.insert(self.multiple_of_pi(&definition.operand)?.into_numer_denom().1);
            }
            Operation::Function(_)
            | Operation::Binary(_)
            | Operation::Pi
            | Operation::Uncertain { .. } => return None,
        }
        Some(own)
    }
}

/// At least log₂ d + log₂‖d·P‖₁, for the least common denominator d of a polynomial's coefficients.
/// `None` if that is more than any test could use.
fn height(coefficients: &[Rational]) -> Option<u64> {
    let common = coefficients.iter().try_fold(Integer::from(1), |all, c| {
        Some(all.lcm(c.denom())).filter(|all| all.significant_bits() <= MAX_BITS)
    })?;
    let whole = |c: &Rational| (Integer::from(&common / c.denom()) * c.numer()).abs();
    let norm: Integer = coefficients.iter().map(whole).sum();
    Some(u64::from(common.significant_bits()) + u64::from(norm.significant_bits()))
}
