//! A system of equations, with its side inequalities.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::fingerprint::fingerprint;
use super::{Definition, End, Formula, Polynomial};
use crate::limits::MAX_EQUATIONS;
use crate::{Error, Result};

/// A side condition: `polynomial ≥ 0`, or `polynomial > 0`.
///
/// A [`Solution`](crate::Solution) satisfies the strict form. The two differ only for a
/// [`Root`](crate::Root) that is proved to lie exactly on the edge. `==` compares only the
/// polynomials.
#[derive(Clone, Debug, Eq)]
pub struct Inequality {
    pub(super) polynomial: Polynomial,
    is_strict: bool,
}

impl PartialEq for Inequality {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial == other.polynomial
    }
}

impl Inequality {
    /// The condition that the polynomial is positive.
    pub fn positive(polynomial: Polynomial) -> Self {
        Self { polynomial, is_strict: true }
    }

    /// The condition that the polynomial is positive or zero.
    pub fn non_negative(polynomial: Polynomial) -> Self {
        Self { polynomial, is_strict: false }
    }

    /// Whether the edge is left out.
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// The polynomial that must be positive, or at least zero.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

/// At least as many polynomial equations as named variables, and any number of inequalities.
///
/// One that was read may have functions, and irrational or uncertain constants. Each of those is a further
/// variable of its polynomials, after the named ones.
#[derive(Clone, Debug)]
pub struct System {
    pub(super) variables: Vec<String>,
    pub(super) equations: Vec<Polynomial>,
    pub(super) inequalities: Vec<Inequality>,
    pub(super) definitions: Vec<Definition>,
    pub(super) ends: Vec<End>,
    /// Equations as they were written, where that was not a plain sum of terms.
    pub(super) formulas: Vec<Formula>,
    /// In a system as it was read, the equation that each formula is.
    formula_rows: Vec<usize>,
    warnings: Vec<String>,
    pub(super) has_equations_as_conditions: bool,
    fingerprint: OnceLock<String>,
}

impl System {
    /// The system in which every one of `equations` equals zero.
    pub fn new(
        variables: impl IntoIterator<Item = impl Into<String>>,
        equations: Vec<Polynomial>,
    ) -> Result<Self> {
        Self::defined(
            variables.into_iter().map(Into::into).collect(),
            equations,
            Vec::new(),
            Vec::new(),
        )
    }

    /// A system with one equation fewer than variables, for [`trace`](crate::trace). It has `0 = 0` as its last
    /// equation.
    pub fn curve(
        variables: impl IntoIterator<Item = impl Into<String>>,
        mut equations: Vec<Polynomial>,
    ) -> Result<Self> {
        let variables = Vec::<String>::from_iter(variables.into_iter().map(Into::into));
        Error::check_curve(equations.len(), variables.len())?;
        equations.push(Polynomial::zero(variables.len()));
        Self::new(variables, equations)
    }

    /// A system with any number of equations, for [`enclose`](crate::enclose). It has `0 = 0` for each one
    /// that a square system would have more.
    pub fn of_any_shape(
        variables: impl IntoIterator<Item = impl Into<String>>,
        mut equations: Vec<Polynomial>,
    ) -> Result<Self> {
        let variables = Vec::<String>::from_iter(variables.into_iter().map(Into::into));
        equations.resize(equations.len().max(variables.len()), Polynomial::zero(variables.len()));
        Self::new(variables, equations)
    }

    /// The definitions that vary come first.
    pub(crate) fn defined(
        variables: Vec<String>,
        equations: Vec<Polynomial>,
        definitions: Vec<Definition>,
        ends: Vec<End>,
    ) -> Result<Self> {
        if variables.is_empty() || variables.len() > equations.len() {
            return Err(Error::NotSquare {
                equations: equations.len(),
                variables: variables.len(),
            });
        }
        if equations.len() > MAX_EQUATIONS {
            return Err(Error::Limit(format!(
                "the system is over the limit of {MAX_EQUATIONS} equations"
            )));
        }
        let mut seen = HashSet::new();
        if let Some(name) = variables.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::System(format!("the variable {name} is listed twice")));
        }
        check_variable_counts("equation", &equations, variables.len() + definitions.len())?;
        let (inequalities, formulas, warnings, fingerprint) = Default::default();
        Ok(Self {
            variables,
            equations,
            inequalities,
            definitions,
            ends,
            formulas,
            formula_rows: Vec::new(),
            warnings,
            has_equations_as_conditions: false,
            fingerprint,
        })
    }

    /// Adds side inequalities.
    pub fn with_inequalities(mut self, mut inequalities: Vec<Inequality>) -> Result<Self> {
        for Inequality { polynomial, .. } in &mut inequalities {
            if polynomial.variable_count() == self.variables.len() && !self.definitions.is_empty() {
                *polynomial = polynomial.renumbered(self.columns(), |axis| axis);
            }
        }
        let polynomials = inequalities.iter().map(Inequality::polynomial);
        check_variable_counts("inequality", polynomials, self.columns())?;
        self.inequalities.extend(inequalities);
        self.fingerprint.take();
        Ok(self)
    }

    /// The same system with other names for its variables.
    pub fn renamed(self, variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names: Vec<String> = variables.into_iter().map(Into::into).collect();
        if names.len() != self.variables.len()
            || HashSet::<&String>::from_iter(&names).len() != names.len()
        {
            return Err(Error::System("each variable needs one name of its own".into()));
        }
        Ok(Self { variables: names, ..self })
    }

    /// Adds [warnings](Self::warnings).
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// Where the input may have been meant as another system. Every result repeats these.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Records other forms of the equations. Each must vanish at every root.
    pub(crate) fn with_formulas(mut self, formulas: Vec<Formula>) -> Self {
        self.formulas = formulas;
        self
    }

    /// Records how each equation was written, where that was not a plain sum of terms.
    pub(crate) fn with_written_equations(mut self, formulas: Vec<Option<Formula>>) -> Self {
        let written = formulas.into_iter().enumerate().filter_map(|(row, x)| Some((row, x?)));
        (self.formula_rows, self.formulas) = written.unzip();
        self
    }

    /// The equations with those written forms. It is empty if there are none.
    pub(crate) fn written_equations(&self) -> Vec<Polynomial> {
        let mut all =
            if self.formula_rows.is_empty() { Vec::new() } else { self.equations.clone() };
        for (&row, formula) in self.formula_rows.iter().zip(&self.formulas) {
            all[row] = self.equations[row].clone().with_written(Some(formula.clone()));
        }
        all
    }

    /// The same system with other equations, which must have the same roots.
    pub(crate) fn with_equations(&self, equations: Vec<Polynomial>) -> Self {
        Self { equations, formula_rows: Vec::new(), fingerprint: OnceLock::new(), ..self.clone() }
    }

    /// A system with the same variables and definitions, and other relations. It may have any number of
    /// equations.
    pub(crate) fn with_relations(
        &self,
        equations: Vec<Polynomial>,
        inequalities: Vec<Inequality>,
    ) -> Self {
        Self {
            variables: self.variables.clone(),
            equations,
            inequalities,
            definitions: self.definitions.clone(),
            ends: Vec::new(),
            formulas: Vec::new(),
            formula_rows: Vec::new(),
            warnings: Vec::new(),
            has_equations_as_conditions: false,
            fingerprint: OnceLock::new(),
        }
    }

    /// The same system with equations that follow from its own, which become pairs of inequalities.
    pub(crate) fn with_equations_as_conditions(&self, equations: Vec<Polynomial>) -> Self {
        let mut system =
            Self { has_equations_as_conditions: true, ..self.with_equations(equations) };
        let pairs = self
            .equations
            .iter()
            .filter(|x| x.term_count() > 0)
            .flat_map(|x| [x.clone(), x.negated()]);
        system.inequalities.extend(pairs.map(Inequality::non_negative));
        system
    }

    /// The indices of the strict inequalities, which the fingerprint does not tell.
    pub(crate) fn strict_inequalities(&self) -> Vec<usize> {
        (0..self.inequalities.len()).filter(|&i| self.inequalities[i].is_strict).collect()
    }

    /// The variables' names, in the order of every box's coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The polynomials that must be zero.
    pub fn equations(&self) -> &[Polynomial] {
        &self.equations
    }

    /// The side conditions.
    pub fn inequalities(&self) -> &[Inequality] {
        &self.inequalities
    }

    pub(crate) fn has_equations_as_conditions(&self) -> bool {
        self.has_equations_as_conditions
    }

    pub(crate) fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    /// A SHA-256 digest of the expanded equations and inequalities, in hexadecimal.
    ///
    /// Saved results carry it, so its value for a given system never changes.
    pub fn fingerprint(&self) -> &str {
        self.fingerprint.get_or_init(|| {
            let (sizes, ends) =
                ((self.variables.len(), self.columns()), self.ends.iter().map(|x| &x.value));
            let sides = self.inequalities.iter().map(Inequality::polynomial);
            fingerprint(sizes, &self.definitions, ends, &self.equations, sides)
        })
    }
}

fn check_variable_counts<'a>(
    kind: &str,
    polynomials: impl IntoIterator<Item = &'a Polynomial>,
    expected: usize,
) -> Result<()> {
    match polynomials.into_iter().enumerate().find(|(_, p)| p.variable_count() != expected) {
        None => Ok(()),
        Some((index, polynomial)) => Err(Error::System(format!(
            "{kind} {} has {} variable(s), but the system has {expected}",
            index + 1,
            polynomial.variable_count()
        ))),
    }
}
