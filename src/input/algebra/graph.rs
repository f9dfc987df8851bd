//! Expressions as they were written: sums of terms, whose factors are variables or other sums.
//!
//! Constants are folded and sums within sums are flattened as they are read. Nothing is
//! multiplied out, so a plain sum of monomials costs one [`Term`] for each.

use rug::{Rational, ops::NegAssign};
use smallvec::SmallVec;

use super::PlainTerms;
use crate::input::budget::{Budget, Excess, Limited, TERM_BYTES, TERM_WORK, rational_words};
use crate::limits::{MAX_DEGREE, MAX_TERMS};
use crate::problem::Coefficients;
use crate::tuning::programs::EXPANDED_TERMS;

/// What a factor is a power of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::input) enum Base {
    Variable(u32),
    /// An index into the [`Graph`].
    Group(u32),
}

impl Base {
    pub fn variable(index: usize) -> Self {
        Self::Variable(index as u32)
    }
}

/// An operand.
pub(in crate::input) enum Value {
    Constant(Rational),
    Base(Base),
}

impl Value {
    pub fn copy(&self, budget: &mut Budget) -> Limited<Self> {
        Ok(match self {
            Self::Constant(number) => Self::Constant(budget.copy(number)?),
            Self::Base(base) => Self::Base(*base),
        })
    }
}

/// Bases with their exponents, which are at least 1.
type Factors = SmallVec<[(Base, u32); 3]>;

/// A non-zero coefficient times its factors.
#[derive(Clone)]
pub(in crate::input) struct Term {
    pub coefficient: Rational,
    pub factors: Factors,
}

impl PlainTerms {
    /// Moves them to the general form.
    pub fn spill(&mut self, terms: &mut Vec<Term>) {
        terms.append(&mut self.drain(|coefficient, row| {
            let factors = row.iter().enumerate().filter(|(_, power)| **power > 0);
            let factors = factors.map(|(index, &power)| (Base::variable(index), power));
            Term { coefficient, factors: factors.collect() }
        }));
    }
}

impl Term {
    /// The groups among the factors, with their exponents.
    pub fn groups(&self) -> impl Iterator<Item = (usize, u32)> {
        self.factors.iter().filter_map(|&(base, power)| match base {
            Base::Group(group) => Some((group as usize, power)),
            Base::Variable(_) => None,
        })
    }

    fn bytes(&self) -> u64 {
        TERM_BYTES + 8 * rational_words(&self.coefficient) + 12 * self.factors.len() as u64
    }
}

/// A term that is being read.
#[derive(Default)]
pub(in crate::input) struct Product {
    /// `None` stands for 1, and saves allocating it.
    coefficient: Option<Rational>,
    is_negative: bool,
    factors: Factors,
    degree: u32,
    /// See [`Graph::log_terms`].
    log_terms: f64,
}

impl Product {
    pub fn negate(&mut self) {
        self.is_negative = !self.is_negative;
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.as_ref().is_some_and(Rational::is_zero)
    }

    /// Whether expanding it, times a power of a group, would give far more than was written.
    pub fn would_swell(&self, base: Base, power: u32, graph: &Graph) -> bool {
        let (own, degree) = (graph.log_terms(base, 1), graph.degree(base));
        let log_terms = self.log_terms + graph.log_terms(base, power);
        own > 0.0 && log_terms > own.max(EXPANDED_TERMS.log2())
            || degree > 1 && self.degree.saturating_add(degree.saturating_mul(power)) > MAX_DEGREE
    }

    pub fn multiply_by_base(&mut self, base: Base, power: u32, graph: &Graph) -> Limited<()> {
        self.log_terms += graph.log_terms(base, power);
        self.degree = self.degree.saturating_add(graph.degree(base).saturating_mul(power));
        if power > 0 {
            self.factors.push((base, power));
        }
        if self.degree > MAX_DEGREE { Err(Excess::Degree) } else { Ok(()) }
    }

    /// Multiplies by a power, whose exponent is negative only for a non-zero constant.
    pub fn multiply(
        &mut self,
        value: Value,
        exponent: i64,
        graph: &Graph,
        budget: &mut Budget,
    ) -> Limited<()> {
        let power = u32::try_from(exponent.unsigned_abs());
        match value {
            Value::Base(base) => {
                self.multiply_by_base(base, power.map_err(|_| Excess::Degree)?, graph)?;
            }
            Value::Constant(mut number) => {
                let power = power.map_err(|_| Excess::Number)?;
                if power != 1 {
                    let denominator = budget.power(number.denom(), power)?;
                    let numerator = budget.power(number.numer(), power)?;
                    number = budget.fraction(numerator, &denominator)?;
                }
                if exponent < 0 {
                    number.recip_mut();
                }
                match &mut self.coefficient {
                    Some(coefficient) => budget.multiply(coefficient, &number)?,
                    None => self.coefficient = Some(number),
                }
            }
        }
        Ok(())
    }
}

/// A sum that is being read.
#[derive(Clone, Default)]
pub(in crate::input) struct Sum {
    /// The terms that have factors are in these two lists. A group has none in the second.
    terms: Vec<Term>,
    plain: PlainTerms,
    constant: Option<Rational>,
    /// The degree as written, which cancellation may lower.
    degree: u32,
    /// How many more terms than were written its expansion may have.
    further_terms: f64,
}

impl From<Rational> for Sum {
    fn from(constant: Rational) -> Self {
        Self { constant: Some(constant), ..Self::default() }
    }
}

impl From<Value> for Sum {
    fn from(value: Value) -> Self {
        match value {
            Value::Constant(number) => number.into(),
            Value::Base(base) => {
                let term =
                    Term { coefficient: 1.into(), factors: [(base, 1)].into_iter().collect() };
                Self { terms: vec![term], ..Self::default() }
            }
        }
    }
}

impl Sum {
    pub fn is_constant(&self) -> bool {
        self.terms.is_empty() && self.plain.len() == 0
    }

    /// Adds the exponents of a plain term, whose coefficient of so many words the caller must then push.
    #[inline]
    pub fn add_plain(
        &mut self,
        row: &[u32],
        words: u64,
        budget: &mut Budget,
    ) -> Limited<&mut Coefficients> {
        budget.hold(1, TERM_BYTES + 8 * words + 4 * row.len() as u64)?;
        if self.terms.len() + self.plain.len() >= MAX_TERMS {
            return Err(Excess::Terms);
        }
        self.degree = self.degree.max(row.iter().sum());
        self.plain.push_row(row);
        Ok(&mut self.plain.coefficients)
    }

    pub fn add(&mut self, product: Product, graph: &mut Graph, budget: &mut Budget) -> Limited<()> {
        let Product { coefficient, is_negative, factors, degree, log_terms } = product;
        let mut coefficient = coefficient.unwrap_or_else(|| 1.into());
        if is_negative {
            coefficient.neg_assign();
        }
        if factors.is_empty() || coefficient.is_zero() {
            return self.add_constant(coefficient, budget);
        }
        if let [(Base::Group(group), 1)] = factors[..]
            && let Some(mut inner) = graph.reopen(group)
        {
            inner.scale(&coefficient, budget)?;
            return self.append(inner, budget);
        }
        let term = Term { coefficient, factors };
        budget.hold(1, term.bytes())?;
        self.terms.push(term);
        self.further_terms += if log_terms > 0.0 { log_terms.exp2() - 1.0 } else { 0.0 };
        self.degree = self.degree.max(degree);
        if self.terms.len() + self.plain.len() > MAX_TERMS { Err(Excess::Terms) } else { Ok(()) }
    }

    fn add_constant(&mut self, number: Rational, budget: &mut Budget) -> Limited<()> {
        match &mut self.constant {
            Some(constant) => budget.add(constant, &number)?,
            None => {
                // A constant stays in memory while any parenthesis after it is read.
                budget.hold(8, rational_words(&number))?;
                self.constant = Some(number);
            }
        }
        Ok(())
    }

    /// Adds another sum. The shorter is moved to the longer, which keeps nested sums cheap.
    pub fn append(&mut self, mut other: Self, budget: &mut Budget) -> Limited<()> {
        if other.terms.len() > self.terms.len() {
            std::mem::swap(&mut self.terms, &mut other.terms);
        }
        if other.plain.len() > self.plain.len() {
            std::mem::swap(&mut self.plain, &mut other.plain);
        }
        self.terms.append(&mut other.terms);
        other.plain.spill(&mut self.terms);
        self.degree = self.degree.max(other.degree);
        self.further_terms += other.further_terms;
        other.constant.map_or(Ok(()), |constant| self.add_constant(constant, budget))
    }

    fn scale(&mut self, factor: &Rational, budget: &mut Budget) -> Limited<()> {
        if *factor == 1 {
            return Ok(());
        }
        self.plain.spill(&mut self.terms);
        let count = self.terms.len() as u64;
        budget.spend(count, 2 * TERM_WORK)?;
        budget.hold(count, 8 * (rational_words(factor) - 2))?;
        let coefficients = self.terms.iter_mut().map(|term| &mut term.coefficient);
        coefficients.chain(&mut self.constant).try_for_each(|c| budget.multiply(c, factor))
    }

    pub fn copy(&self, budget: &mut Budget) -> Limited<Self> {
        let mut copy = self.clone();
        copy.plain.spill(&mut copy.terms);
        budget.hold(1, copy.terms.iter().map(Term::bytes).sum())?;
        Ok(copy)
    }

    /// The terms of the difference.
    pub fn minus(
        mut self,
        mut other: Self,
        budget: &mut Budget,
    ) -> Limited<(Vec<Term>, PlainTerms)> {
        other.scale(&Rational::from(-1), budget)?;
        self.append(other, budget)?;
        let plain = std::mem::take(&mut self.plain);
        Ok((self.into_terms(), plain))
    }

    pub fn into_terms(mut self) -> Vec<Term> {
        self.plain.spill(&mut self.terms);
        let constant = self.constant.filter(|constant| !constant.is_zero());
        self.terms
            .extend(constant.map(|coefficient| Term { coefficient, factors: Factors::new() }));
        self.terms
    }
}

/// The sums that are factors of other terms. Each refers only to those before it.
#[derive(Default)]
pub(in crate::input) struct Graph {
    groups: Vec<Sum>,
    /// How many groups, from the first, may have a name and so more than one use.
    kept: usize,
}

impl Graph {
    /// Turns a sum into an operand.
    pub fn enclose(&mut self, mut sum: Sum, budget: &mut Budget) -> Limited<Value> {
        sum.plain.spill(&mut sum.terms);
        if sum.terms.is_empty() {
            return Ok(Value::Constant(sum.constant.unwrap_or_default()));
        }
        budget.hold(1, 4 * TERM_BYTES)?;
        sum.constant.take_if(|constant| constant.is_zero());
        self.groups.push(sum);
        Ok(Value::Base(Base::Group(self.groups.len() as u32 - 1)))
    }

    /// Protects the groups so far from being merged into their first user.
    pub fn keep_all(&mut self) {
        self.kept = self.groups.len();
    }

    /// Takes a group back, if it is the last and nothing else can refer to it.
    fn reopen(&mut self, group: u32) -> Option<Sum> {
        let group = group as usize;
        if group >= self.kept && group + 1 == self.groups.len() { self.groups.pop() } else { None }
    }

    /// A group's terms, and its constant.
    pub(super) fn group(&self, group: u32) -> (&[Term], Option<&Rational>) {
        let sum = &self.groups[group as usize];
        (&sum.terms, sum.constant.as_ref())
    }

    /// The variable that a base is, perhaps within parentheses.
    pub fn lone_variable(&self, mut base: Base) -> Option<u32> {
        loop {
            let group = match base {
                Base::Variable(index) => return Some(index),
                Base::Group(group) => group,
            };
            let ([Term { coefficient, factors }], None) = self.group(group) else { return None };
            let &[(inner, 1)] = &factors[..] else { return None };
            base = (*coefficient == 1).then_some(inner)?;
        }
    }

    /// The logarithm of the most terms that a power can have. It only steers.
    pub fn log_terms(&self, base: Base, power: u32) -> f64 {
        let Base::Group(group) = base else { return 0.0 };
        let sum = &self.groups[group as usize];
        let terms =
            (sum.terms.len() + usize::from(sum.constant.is_some())) as f64 + sum.further_terms;
        // A k-th power of n terms has at most C(n − 1 + k, k). A few factors of that tell whether it is large.
        let (few, many) = ((terms - 1.0).min(power.into()), (terms - 1.0).max(power.into()));
        (1..=few.min(16.0) as u32)
            .map(|i| (many / f64::from(i) + 1.0).log2())
            .sum::<f64>()
            .min(1000.0)
    }

    fn degree(&self, base: Base) -> u32 {
        match base {
            Base::Variable(_) => 1,
            Base::Group(group) => self.groups[group as usize].degree,
        }
    }

    /// Each group's terms.
    pub fn into_groups(self) -> Vec<Vec<Term>> {
        self.groups.into_iter().map(Sum::into_terms).collect()
    }
}
