//! Sparse multivariate polynomials with rational coefficients.

use std::ops::Range;

use rug::{Rational, ops::Pow};

use super::is_oversized;
use crate::limits::{MAX_DEGREE, MAX_NUMBER_BITS, MAX_TERMS, MAX_VARIABLES};
use crate::{Error, Result};

/// A polynomial with exact rational coefficients.
///
/// Terms are distinct, non-zero, and in increasing lexicographic order of their exponents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    variables: usize,
    exponents: Vec<u32>,
    coefficients: Vec<Rational>,
}

impl Polynomial {
    /// Adds up terms, given in any order as one exponent for each variable and a coefficient.
    ///
    /// ```
    /// # use subdivision_solver::Polynomial;
    /// let circle = Polynomial::new(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
    /// assert_eq!(circle.degree(), 2);
    /// # Ok::<(), subdivision_solver::Error>(())
    /// ```
    pub fn new<E: AsRef<[u32]>, C: Into<Rational>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, C)>,
    ) -> Result<Self> {
        if !(1..=MAX_VARIABLES).contains(&variables) {
            return Err(Error::Limit(format!(
                "a polynomial needs from 1 to {MAX_VARIABLES} variables, not {variables}"
            )));
        }
        let mut unsorted = Self::zero(variables);
        for (exponents, coefficient) in terms {
            let (exponents, coefficient) = (exponents.as_ref(), coefficient.into());
            unsorted.check_term(exponents, &coefficient)?;
            unsorted.exponents.extend_from_slice(exponents);
            unsorted.coefficients.push(coefficient);
        }
        Ok(unsorted.normalised())
    }

    pub(crate) fn zero(variables: usize) -> Self {
        Self { variables, exponents: Vec::new(), coefficients: Vec::new() }
    }

    fn check_term(&self, exponents: &[u32], coefficient: &Rational) -> Result<()> {
        let place = self.term_count() + 1;
        if exponents.len() != self.variables {
            return Err(Error::System(format!(
                "term {place} has {} exponent(s) for {} variable(s)",
                exponents.len(),
                self.variables
            )));
        }
        let degree: u64 = exponents.iter().map(|&e| u64::from(e)).sum();
        let excess = if degree > u64::from(MAX_DEGREE) {
            format!("term {place} has degree {degree}; the limit is {MAX_DEGREE}")
        } else if is_oversized(coefficient) {
            format!("the coefficient of term {place} is over the limit of {MAX_NUMBER_BITS} bits")
        } else if place > MAX_TERMS {
            format!("the polynomial is over the limit of {MAX_TERMS} terms")
        } else {
            return Ok(());
        };
        Err(Error::Limit(excess))
    }

    fn normalised(mut self) -> Self {
        let mut order: Vec<usize> = (0..self.term_count()).collect();
        let exponents = |term: usize| &self.exponents[term * self.variables..][..self.variables];
        order.sort_by(|&a, &b| exponents(a).cmp(exponents(b)));
        let mut sorted = Self::zero(self.variables);
        for run in order.chunk_by(|&a, &b| exponents(a) == exponents(b)) {
            let mut sum = std::mem::take(&mut self.coefficients[run[0]]);
            run[1..].iter().for_each(|&term| sum += &self.coefficients[term]);
            if !sum.is_zero() {
                sorted.exponents.extend_from_slice(exponents(run[0]));
                sorted.coefficients.push(sum);
            }
        }
        sorted
    }

    /// How many variables there are, used or not.
    pub fn variable_count(&self) -> usize {
        self.variables
    }

    /// How many non-zero terms there are.
    pub fn term_count(&self) -> usize {
        self.coefficients.len()
    }

    /// Each term's exponents and coefficient.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &Rational)> + ExactSizeIterator + Clone {
        self.exponents.chunks_exact(self.variables).zip(&self.coefficients)
    }

    /// All terms' exponents, one term after the other.
    pub(crate) fn exponents(&self) -> &[u32] {
        &self.exponents
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        self.terms().map(|(exponents, _)| exponents.iter().sum()).max().unwrap_or(0)
    }

    /// The partial derivative by the variable of this index; zero if there is no such variable.
    pub fn derivative(&self, variable: usize) -> Self {
        let mut derivative = Self::zero(self.variables);
        for (exponents, coefficient) in self.terms() {
            if let Some(&power @ 1..) = exponents.get(variable) {
                let start = derivative.exponents.len();
                derivative.exponents.extend_from_slice(exponents);
                derivative.exponents[start + variable] -= 1;
                derivative.coefficients.push(Rational::from(coefficient * power));
            }
        }
        derivative
    }

    /// The exact value at a point; `None` unless it has one coordinate for each variable.
    pub fn value_at(&self, point: &[Rational]) -> Option<Rational> {
        (point.len() == self.variables).then(|| self.horner(0..self.term_count(), 0, point))
    }

    /// The value of terms that agree before `axis`, without those powers.
    fn horner(&self, mut terms: Range<usize>, axis: usize, point: &[Rational]) -> Rational {
        let exponent = |term: usize| self.exponents[term * self.variables + axis];
        let (x, mut sum) = (&point[axis], Rational::new());
        while let Some(last) = terms.next_back() {
            let (power, mut first) = (exponent(last), last);
            while first > terms.start && exponent(first - 1) == power {
                first -= 1;
            }
            terms.end = first;
            if x.is_zero() && power > 0 {
                continue;
            } else if axis + 1 == self.variables {
                sum += &self.coefficients[last];
            } else {
                sum += self.horner(first..last + 1, axis + 1, point);
            }
            match power - terms.clone().next_back().map_or(0, exponent) {
                0 => {}
                1 => sum *= x,
                gap => sum *= Rational::from(x.pow(gap)),
            }
        }
        sum
    }

    pub(crate) fn negated(&self) -> Self {
        Self {
            coefficients: self.coefficients.iter().map(|c| -c.clone()).collect(),
            exponents: self.exponents.clone(),
            ..*self
        }
    }

    /// The coefficient of a term, unless it is zero.
    pub(crate) fn coefficient(&self, exponents: &[u32]) -> Option<&Rational> {
        let (mut low, mut high) = (0, self.term_count());
        while low < high {
            let middle = low.midpoint(high);
            match self.exponents[middle * self.variables..][..self.variables].cmp(exponents) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(&self.coefficients[middle]),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
