//! Builds a system from text and from lists of terms.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;
use subdivision_solver::rug::Rational;
use subdivision_solver::{Inequality, Polynomial, Result, Span, System, input};

use crate::number::rational_from;

/// An equation or an inequality, as Python hands it over.
pub enum Relation {
    Text(String),
    /// Equal to zero, or positive.
    Terms(Polynomial),
}

impl Relation {
    /// Reads a string, or a pair of a list of exponent tuples and a list of coefficients.
    fn read(item: &Bound<'_, PyAny>, variables: usize) -> PyResult<Self> {
        if item.is_instance_of::<PyString>() {
            return item.extract().map(Self::Text);
        }
        let exponents = item.get_item(0)?.extract::<Vec<Vec<u32>>>().map_err(|_| {
            PyValueError::new_err("an exponent is negative, or far over the limit on the degree")
        })?;
        let coefficients = item.get_item(1)?.try_iter()?.map(|number| rational_from(&number?));
        let terms = exponents.iter().zip(coefficients.collect::<PyResult<Vec<_>>>()?);
        Polynomial::new(variables, terms).map(Self::Terms).map_err(crate::error::raise)
    }

    /// About its length in bytes.
    pub fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Terms(polynomial) => 8 * polynomial.term_count(),
        }
    }

    fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Terms(_) => None,
        }
    }
}

/// Reads relations, each with whether it is an inequality.
pub fn read_all(
    items: &[(Bound<'_, PyAny>, bool)],
    variables: usize,
) -> PyResult<Vec<(Relation, bool)>> {
    let read =
        |(index, (item, is_inequality)): (usize, &(Bound<'_, PyAny>, bool))| match Relation::read(
            item, variables,
        ) {
            Err(error) if error.is_instance_of::<PyValueError>(item.py()) => {
                let cause = error.value(item.py());
                Err(PyValueError::new_err(format!("relation {}: {cause}", index + 1)))
            }
            relation => Ok((relation?, *is_inequality)),
        };
    items.iter().enumerate().map(read).collect()
}

/// The system of these relations. Without `variables`, they are ordered by first appearance.
///
/// Each variable is its name, and how the text spells it: the parser cannot read every name.
pub fn build(
    variables: Option<&[(String, String)]>,
    relations: Vec<(Relation, bool)>,
) -> Result<System> {
    let (names, spelled): (Vec<&str>, Vec<&str>) =
        variables.into_iter().flatten().map(|(name, spelled)| (&**name, &**spelled)).unzip();
    // Parsing the whole system at once keeps factored forms, which may enclose better.
    let texts: Option<Vec<&str>> = relations.iter().map(|(relation, _)| relation.text()).collect();
    if let Some(texts) = texts.filter(|_| names == spelled) {
        return input::parse_relations(&texts, variables.and(Some(&names)));
    }
    let (mut equations, mut sides) = (Vec::new(), Vec::new());
    let mut warnings = Vec::new();
    for (number, relation) in (1..).zip(relations) {
        let own = relation.0.text().into_iter().flat_map(input::relation_warnings);
        warnings.extend(own.map(|warning| format!("relation {number}: {warning}")));
        match relation {
            (Relation::Text(text), false) => {
                equations.push(input::parse_polynomial(&text, &spelled)?)
            }
            (Relation::Text(text), true) => sides.extend(input::parse_inequality(&text, &spelled)?),
            (Relation::Terms(polynomial), false) => equations.push(polynomial),
            (Relation::Terms(polynomial), true) => sides.push(Inequality::positive(polynomial)),
        }
    }
    System::new(names, equations)?.with_warnings(warnings).with_inequalities(sides)
}

/// Whether an inequality is linear, and holds in its weak form throughout a box.
pub fn holds_on(side: &Inequality, domain: &[Span]) -> bool {
    let least = |(exponents, coefficient): (&[u32], &Rational)| {
        let Some(axis) = exponents.iter().position(|&power| power > 0) else {
            return Some(coefficient.clone());
        };
        let end = if coefficient.is_positive() { domain[axis].lo() } else { domain[axis].hi() };
        Some(Rational::from(coefficient * end.finite()?))
    };
    let sum: Option<Rational> = side.polynomial().terms().map(least).sum();
    side.polynomial().degree() <= 1 && sum.is_some_and(|sum| !sum.is_negative())
}
