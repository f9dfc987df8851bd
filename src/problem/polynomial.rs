//! Sparse multivariate polynomials with rational coefficients.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rug::{Rational, ops::Pow};

use super::monomial::{Factor, Monomials};
use super::{Coefficients, Formula, Step, is_oversized};
use crate::limits::{MAX_DEGREE, MAX_DENSE_VARIABLES, MAX_NUMBER_BITS, MAX_TERMS, MAX_VARIABLES};
use crate::{Error, Result};

/// A polynomial with exact rational coefficients.
///
/// Terms are distinct, non-zero, and in increasing lexicographic order of their exponents.
#[derive(Clone, Debug, Eq)]
pub struct Polynomial {
    variables: usize,
    /// The terms in two forms, of which at least one is set. Each is made from the other on demand,
    /// so a polynomial in a few of many variables never pays for the rest.
    rows: OnceLock<Vec<u32>>,
    monomials: OnceLock<Monomials>,
    coefficients: Coefficients,
    /// The same polynomial as it was written, where a program may evaluate that.
    written: Option<Arc<Formula>>,
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.variables == other.variables
            && self.coefficients == other.coefficients
            && match (self.rows.get(), other.rows.get()) {
                (Some(ours), Some(theirs)) => ours == theirs,
                _ => self.lists() == other.lists(),
            }
    }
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
        check_variables(variables)?;
        let (mut rows, mut monomials, mut coefficients) = (Vec::new(), Vec::new(), Vec::new());
        for (exponents, coefficient) in terms {
            let (exponents, coefficient) = (exponents.as_ref(), coefficient.into());
            check_term(variables, coefficients.len() + 1, exponents, Some(&coefficient))?;
            if variables > MAX_DENSE_VARIABLES {
                monomials.push(Factor::list(exponents.iter().copied()).collect());
            } else {
                rows.extend_from_slice(exponents);
            }
            coefficients.push(coefficient);
        }
        if variables > MAX_DENSE_VARIABLES {
            return Ok(Self::of_monomials(variables, monomials.into_iter().zip(coefficients)));
        }
        Self::of_rows(variables, &rows, coefficients.into(), plain_sum)
    }

    /// As [`new`](Self::new), but far quicker, for coefficients that are exactly these doubles. `exponents`
    /// has those of one term after the other.
    ///
    /// ```
    /// # use subdivision_solver::Polynomial;
    /// let line = Polynomial::from_doubles(2, &[1, 0, 0, 0], vec![2.0, -1.0])?;
    /// assert_eq!(line, Polynomial::new(2, [([1, 0], 2), ([0, 0], -1)])?);
    /// # Ok::<(), subdivision_solver::Error>(())
    /// ```
    pub fn from_doubles(
        variables: usize,
        exponents: &[u32],
        coefficients: Vec<f64>,
    ) -> Result<Self> {
        check_variables(variables)?;
        if exponents.len() != variables * coefficients.len() {
            let (count, terms) = (exponents.len(), coefficients.len());
            return Err(Error::System(format!(
                "{count} exponent(s) for {terms} term(s) in {variables} variable(s)"
            )));
        }
        for (place, (row, c)) in (1..).zip(exponents.chunks_exact(variables).zip(&coefficients)) {
            check_term(variables, place, row, None)?;
            if !c.is_finite() {
                return Err(Error::System(format!(
                    "the coefficient of term {place} is not a finite number"
                )));
            }
        }
        Self::of_rows(variables, exponents, Coefficients::of_doubles(coefficients), plain_sum)
    }

    /// Adds up terms that are within the limits, given in any order. `add` adds like terms.
    pub(crate) fn of_rows<E>(
        variables: usize,
        rows: &[u32],
        mut coefficients: Coefficients,
        add: impl FnMut(&mut Rational, &Rational) -> std::result::Result<(), E>,
    ) -> std::result::Result<Self, E> {
        let row = |term: usize| &rows[term * variables..][..variables];
        let kept = collect(&mut coefficients, |a, b| row(a).cmp(row(b)), add)?;
        let mut sorted = Vec::with_capacity(kept.len() * variables);
        kept.iter().for_each(|&term| sorted.extend(row(term).iter().copied()));
        Ok(Self {
            variables,
            rows: sorted.into(),
            monomials: OnceLock::new(),
            coefficients,
            written: None,
        })
    }

    /// Adds up terms that are within the limits, given in any order.
    pub(crate) fn of_monomials(
        variables: usize,
        terms: impl IntoIterator<Item = (Vec<Factor>, Rational)>,
    ) -> Self {
        let (given, coefficients): (Vec<_>, Vec<_>) = terms.into_iter().unzip();
        let mut coefficients = coefficients.into();
        let compare = |a: usize, b: usize| given[a].cmp(&given[b]);
        let Ok(kept) = collect::<std::convert::Infallible>(&mut coefficients, compare, plain_sum);
        let factors = kept.iter().map(|&term| given[term].len()).sum();
        let mut sorted = Monomials::with_capacity(kept.len(), factors);
        kept.iter().for_each(|&term| sorted.push(given[term].iter().copied()));
        Self {
            variables,
            rows: OnceLock::new(),
            monomials: sorted.into(),
            coefficients,
            written: None,
        }
    }

    pub(crate) fn zero(variables: usize) -> Self {
        Self::of_monomials(variables, [])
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
    ///
    /// This keeps an exponent for every variable of every term, which in thousands of variables
    /// takes much memory.
    pub fn terms(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[u32], &Rational)> + ExactSizeIterator + Clone {
        self.exponents().chunks_exact(self.variables).zip(self.coefficients())
    }

    /// All terms' exponents, one term after the other.
    pub(crate) fn exponents(&self) -> &[u32] {
        self.rows.get_or_init(|| {
            let mut rows = vec![0; self.term_count() * self.variables];
            for (term, row) in rows.chunks_exact_mut(self.variables).enumerate() {
                self.lists().get(term).iter().for_each(|factor| row[factor.axis()] = factor.power);
            }
            rows
        })
    }

    /// The same terms, with only the variables that occur.
    pub(crate) fn monomials(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&[Factor], &Rational)> + ExactSizeIterator + Clone {
        let lists = self.lists();
        self.coefficients().iter().enumerate().map(|(term, c)| (lists.get(term), c))
    }

    /// The monomial of one term. Unlike [`monomials`](Self::monomials), this lists no others.
    pub(crate) fn monomial(&self, term: usize) -> Vec<Factor> {
        match self.rows.get() {
            Some(rows) => {
                Factor::list(rows[term * self.variables..][..self.variables].iter().copied())
                    .collect()
            }
            None => self.lists().get(term).to_vec(),
        }
    }

    /// The polynomial with 2ᵘ·x in place of each variable x, for these u.
    pub(crate) fn with_variables_scaled(&self, exponents: &[i32]) -> Self {
        self.with_coefficients(|term, c| {
            c << self
                .monomial(term)
                .iter()
                .map(|x| exponents[x.axis()] * x.power as i32)
                .sum::<i32>()
        })
    }

    /// None may become zero.
    fn with_coefficients(&self, new: impl Fn(usize, Rational) -> Rational) -> Self {
        let all =
            (0..self.term_count()).map(|term| new(term, self.coefficients.get(term).into_owned()));
        let (rows, monomials) = (self.rows.clone(), self.monomials.clone());
        Self {
            variables: self.variables,
            rows,
            monomials,
            coefficients: Vec::from_iter(all).into(),
            written: None,
        }
    }

    /// Each term's exponents.
    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, u32> {
        self.exponents().chunks_exact(self.variables)
    }

    fn lists(&self) -> &Monomials {
        self.monomials.get_or_init(|| {
            let mut lists = Monomials::default();
            self.rows().for_each(|row| lists.push(Factor::list(row.iter().copied())));
            lists
        })
    }

    pub(crate) fn coefficients(&self) -> &[Rational] {
        self.coefficients.all()
    }

    /// The coefficients as they are kept, for a caller that can do without all of them as fractions.
    pub(crate) fn stored(&self) -> &Coefficients {
        &self.coefficients
    }

    /// The variables that occur, in increasing order.
    pub(crate) fn axes(&self) -> Vec<usize> {
        if self.monomials.get().is_none() {
            let occurs = |&axis: &usize| self.rows().rev().any(|exponents| exponents[axis] > 0);
            return (0..self.variables).filter(occurs).collect();
        }
        let mut axes: Vec<usize> = self.monomials().flat_map(|x| x.0).map(|x| x.axis()).collect();
        axes.sort_unstable();
        axes.dedup();
        axes.shrink_to_fit();
        axes
    }

    /// The same polynomial with other numbers for the variables that occur, in the same order.
    pub(crate) fn renumbered(&self, variables: usize, new: impl Fn(usize) -> usize) -> Self {
        let factor = |factor: &Factor| Factor::new(new(factor.axis()), factor.power);
        let terms = self.monomials().map(|(x, c)| (x.iter().map(factor).collect(), c.clone()));
        // A variable that cancels has no new number.
        let written = self.written().and_then(|formula| {
            let axes = self.axes();
            formula
                .replaced(|axis| axes.binary_search(&axis).ok().map(|_| Step::Variable(new(axis))))
        });
        Self::of_monomials(variables, terms).with_written(written)
    }

    pub(crate) fn written(&self) -> Option<&Formula> {
        self.written.as_deref()
    }

    /// The formula must equal the polynomial.
    pub(crate) fn with_written(self, formula: Option<Formula>) -> Self {
        Self { written: formula.map(Arc::new), ..self }
    }

    /// The total degree; 0 for the zero polynomial.
    pub fn degree(&self) -> u32 {
        match self.rows.get() {
            Some(_) => self.rows().map(|exponents| exponents.iter().sum()).max(),
            None => self.monomials().map(|(x, _)| x.iter().map(|x| x.power).sum()).max(),
        }
        .unwrap_or(0)
    }

    /// The partial derivative by the variable of this index; zero if there is no such variable.
    pub fn derivative(&self, variable: usize) -> Self {
        let term = |(monomial, c): (&[Factor], &Rational)| {
            let mut lowered = monomial.to_vec();
            let own = lowered.iter_mut().find(|factor| factor.axis() == variable)?;
            let c = Rational::from(c * own.power);
            own.power -= 1;
            lowered.retain(|factor| factor.power > 0);
            Some((lowered, c))
        };
        Self::of_monomials(self.variables, self.monomials().filter_map(term))
    }

    /// The exact value at a point; `None` unless it has one coordinate for each variable.
    pub fn value_at(&self, point: &[Rational]) -> Option<Rational> {
        let term = |(monomial, c): (&[Factor], &Rational)| {
            let powers = monomial.iter().map(|x| Rational::from((&point[x.axis()]).pow(x.power)));
            powers.product::<Rational>() * c
        };
        (point.len() == self.variables).then(|| match self.variables {
            ..=MAX_DENSE_VARIABLES => self.horner(0..self.term_count(), 0, point),
            _ => self.monomials().map(term).sum(),
        })
    }

    /// The value of terms that agree before `axis`, without those powers.
    fn horner(&self, mut terms: Range<usize>, axis: usize, point: &[Rational]) -> Rational {
        let rows = self.exponents();
        let exponent = |term: usize| rows[term * self.variables + axis];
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
                sum += &*self.coefficients.get(last);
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
        self.with_coefficients(|_, c| -c)
    }

    /// `factor` times the polynomial, plus `addend` times a column or times 1. It keeps its written form.
    pub(crate) fn times_plus(&self, factor: i32, addend: Rational, column: Option<usize>) -> Self {
        let written = self.written().map(|Formula { steps }| {
            let extra = column.map_or(Step::Constant(1.into()), Step::Variable);
            let sum =
                Step::Sum(vec![(factor.into(), steps.len() - 1), (addend.clone(), steps.len())]);
            Formula { steps: [&steps[..], &[extra, sum]].concat() }
        });
        let terms =
            self.monomials().map(|(monomial, c)| (monomial.to_vec(), Rational::from(c * factor)));
        let extra = (Vec::from_iter(column.map(|column| Factor::new(column, 1))), addend);
        Self::of_monomials(self.variables, terms.chain([extra])).with_written(written)
    }

    /// The coefficient of a term, unless it is zero.
    pub(crate) fn coefficient(&self, exponents: &[u32]) -> Option<Cow<'_, Rational>> {
        let rows = self.exponents();
        self.find(|term| rows[term * self.variables..][..self.variables].cmp(exponents))
    }

    pub(crate) fn coefficient_of(&self, monomial: &[Factor]) -> Option<Cow<'_, Rational>> {
        match self.monomials.get() {
            Some(lists) => self.find(|term| lists.get(term).cmp(monomial)),
            None => self.find(|term| self.monomial(term)[..].cmp(monomial)),
        }
    }

    fn find(&self, compare: impl Fn(usize) -> Ordering) -> Option<Cow<'_, Rational>> {
        let (mut low, mut high) = (0, self.term_count());
        while low < high {
            let middle = low.midpoint(high);
            match compare(middle) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Some(self.coefficients.get(middle)),
                Ordering::Greater => high = middle,
            }
        }
        None
    }
}

fn check_variables(variables: usize) -> Result<()> {
    if (1..=MAX_VARIABLES).contains(&variables) {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "a polynomial needs from 1 to {MAX_VARIABLES} variables, not {variables}"
    )))
}

#[inline]
fn check_term(
    variables: usize,
    place: usize,
    exponents: &[u32],
    c: Option<&Rational>,
) -> Result<()> {
    if exponents.len() != variables {
        return Err(Error::System(format!(
            "term {place} has {} exponent(s) for {variables} variable(s)",
            exponents.len()
        )));
    }
    let degree: u64 = exponents.iter().map(|&e| u64::from(e)).sum();
    let excess = if degree > u64::from(MAX_DEGREE) {
        format!("term {place} has degree {degree}; the limit is {MAX_DEGREE}")
    } else if c.is_some_and(is_oversized) {
        format!("the coefficient of term {place} is over the limit of {MAX_NUMBER_BITS} bits")
    } else if place > MAX_TERMS {
        format!("the polynomial is over the limit of {MAX_TERMS} terms")
    } else {
        return Ok(());
    };
    Err(Error::Limit(excess))
}

fn plain_sum<E>(sum: &mut Rational, term: &Rational) -> std::result::Result<(), E> {
    *sum += term;
    Ok(())
}

/// Replaces the coefficients by the non-zero sums of like terms, in order. Returns a term of each sum.
fn collect<E>(
    coefficients: &mut Coefficients,
    compare: impl Fn(usize, usize) -> Ordering,
    mut add: impl FnMut(&mut Rational, &Rational) -> std::result::Result<(), E>,
) -> std::result::Result<Vec<usize>, E> {
    let mut order = Vec::from_iter(0..coefficients.len());
    order.sort_by(|&a, &b| compare(a, b));
    let (mut kept, mut places) = (Vec::with_capacity(order.len()), Vec::with_capacity(order.len()));
    for run in order.chunk_by(|&a, &b| compare(a, b).is_eq()) {
        let mut place = run[0];
        if run.len() > 1 {
            let mut sum = Rational::new();
            run.iter().try_for_each(|&term| add(&mut sum, &coefficients.get(term)))?;
            place = coefficients.len();
            coefficients.push(sum);
        }
        if !coefficients.is_zero(place) {
            kept.push(run[0]);
            places.push(place);
        }
    }
    *coefficients = std::mem::take(coefficients).gathered(&places);
    Ok(kept)
}
