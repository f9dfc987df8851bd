//! A square system, with its side inequalities.

use std::collections::HashSet;
use std::sync::OnceLock;

use rug::{Integer, integer::Order};
use sha2::{Digest, Sha256};

use super::{Formula, Polynomial};
use crate::{Error, Result};

/// A side condition: `polynomial ≥ 0`, or `polynomial > 0`.
///
/// The two are solved alike. A solution is proved to satisfy the strict form, and a root that
/// cannot be told from the edge is undetermined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    polynomial: Polynomial,
}

impl Inequality {
    /// The condition that the polynomial is positive.
    pub fn positive(polynomial: Polynomial) -> Self {
        Self { polynomial }
    }

    /// The polynomial that must be positive.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

/// As many polynomial equations as named variables, and any number of inequalities.
#[derive(Clone, Debug)]
pub struct System {
    variables: Vec<String>,
    equations: Vec<Polynomial>,
    inequalities: Vec<Inequality>,
    /// Equations as they were written, where that was not a plain sum of terms.
    formulas: Vec<Formula>,
    warnings: Vec<String>,
    fingerprint: OnceLock<String>,
}

impl System {
    /// The system in which every one of `equations` equals zero.
    pub fn new(
        variables: impl IntoIterator<Item = impl Into<String>>,
        equations: Vec<Polynomial>,
    ) -> Result<Self> {
        let variables: Vec<String> = variables.into_iter().map(Into::into).collect();
        if variables.is_empty() || variables.len() != equations.len() {
            return Err(Error::NotSquare {
                equations: equations.len(),
                variables: variables.len(),
            });
        }
        let mut seen = HashSet::new();
        if let Some(name) = variables.iter().find(|&name| !seen.insert(name)) {
            return Err(Error::System(format!("the variable {name} is listed twice")));
        }
        check_variable_counts("equation", &equations, variables.len())?;
        let (inequalities, formulas, warnings, fingerprint) = Default::default();
        Ok(Self { variables, equations, inequalities, formulas, warnings, fingerprint })
    }

    /// Adds side inequalities.
    pub fn with_inequalities(mut self, inequalities: Vec<Inequality>) -> Result<Self> {
        let polynomials = inequalities.iter().map(Inequality::polynomial);
        check_variable_counts("inequality", polynomials, self.variables.len())?;
        self.inequalities.extend(inequalities);
        self.fingerprint.take();
        Ok(self)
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

    /// The same system with other equations, which must have the same roots.
    pub(crate) fn with_equations(&self, equations: Vec<Polynomial>) -> Self {
        Self { equations, fingerprint: OnceLock::new(), ..self.clone() }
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

    pub(crate) fn formulas(&self) -> &[Formula] {
        &self.formulas
    }

    /// A SHA-256 digest of the expanded equations and inequalities, in hexadecimal.
    ///
    /// Saved results carry it, so its value for a given system never changes.
    pub fn fingerprint(&self) -> &str {
        self.fingerprint.get_or_init(|| {
            let mut digest = Sha256::new();
            digest.update((self.variables.len() as u64).to_le_bytes());
            let sides = self.inequalities.iter().map(Inequality::polynomial);
            for polynomial in self.equations.iter().chain(sides) {
                digest.update((polynomial.term_count() as u64).to_le_bytes());
                for (exponents, coefficient) in polynomial.terms() {
                    exponents.iter().for_each(|e| digest.update(e.to_le_bytes()));
                    absorb(&mut digest, coefficient.numer());
                    absorb(&mut digest, coefficient.denom());
                }
            }
            digest.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
        })
    }
}

fn absorb(digest: &mut Sha256, integer: &Integer) {
    let bytes = integer.to_digits::<u8>(Order::Lsf);
    digest.update((bytes.len() as u64 * 2 + u64::from(integer.is_negative())).to_le_bytes());
    digest.update(bytes);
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
