//! Everything that is derived from a system, made when first needed and shared by all threads.

use std::sync::{Arc, OnceLock};

use crate::contract::Network;
use crate::eval::{Family, Role};
use crate::exact::{Redundancy, redundancies};
use crate::model::{LANES, Tables, monomial_count};
use crate::{Polynomial, System};

/// Models are never larger than this: 128 MB at eight equations.
const MAX_MODEL_TERMS: f64 = 2e6;
/// The bisection matrix grows with the square of the degree.
const MAX_MODEL_DEGREE: u32 = 3000;
/// A model this small is cheap, however sparse the system.
const SMALL_MODEL_TERMS: f64 = 3000.0;
/// A model may have this many times the terms of an equation, since it needs far fewer boxes and
/// shrinks with depth.
const MAX_FILL_IN: f64 = 200.0;

pub(crate) struct Prepared {
    pub system: Arc<System>,
    pub equations: Family,
    pub inequalities: Family,
    pub degree: u32,
    tables: OnceLock<Tables>,
    network: OnceLock<Network>,
    redundancies: OnceLock<Vec<Option<Redundancy>>>,
}

impl Prepared {
    pub fn new(system: Arc<System>) -> Self {
        Self {
            equations: Family::new(system.clone(), Role::Equations),
            inequalities: Family::new(system.clone(), Role::Inequalities),
            degree: system.equations().iter().map(Polynomial::degree).max().unwrap_or(0),
            system,
            tables: OnceLock::new(),
            network: OnceLock::new(),
            redundancies: OnceLock::new(),
        }
    }

    pub fn axes(&self) -> usize {
        self.equations.variables()
    }

    pub fn model_terms(&self) -> f64 {
        monomial_count(self.axes(), self.degree)
    }

    pub fn mean_terms(&self) -> f64 {
        self.equations.term_count() as f64 / self.axes() as f64
    }

    /// Whether local models cost less than searching with the Horner schemes.
    pub fn suits_models(&self) -> bool {
        let affordable =
            (MAX_FILL_IN * self.mean_terms()).clamp(SMALL_MODEL_TERMS, MAX_MODEL_TERMS);
        self.axes() <= LANES && self.degree <= MAX_MODEL_DEGREE && self.model_terms() <= affordable
    }

    pub fn tables(&self) -> &Tables {
        self.tables.get_or_init(|| Tables::new(self.axes(), self.degree))
    }

    pub fn network(&self) -> &Network {
        self.network.get_or_init(|| Network::new(&self.system, &self.equations, &self.inequalities))
    }

    pub fn redundancies(&self) -> &[Option<Redundancy>] {
        self.redundancies.get_or_init(|| redundancies(self.system.equations()))
    }

    pub fn has_redundancy(&self) -> bool {
        self.redundancies().iter().any(Option::is_some)
    }

    /// The most bits that lie between the largest and the smallest coefficient of an equation.
    pub fn coefficient_range(&self) -> i64 {
        let ranges = self.equations.approximations().iter();
        ranges
            .flat_map(|a| a.coefficients.iter().map(|c| a.shift - c.exponent).max())
            .max()
            .unwrap_or(0)
    }

    /// The most bits in the numerator or the denominator of a coefficient.
    pub fn height(&self) -> u32 {
        let coefficients = self.system.equations().iter().flat_map(Polynomial::terms);
        coefficients
            .map(|(_, c)| c.numer().significant_bits().max(c.denom().significant_bits()))
            .max()
            .unwrap_or(0)
    }
}
