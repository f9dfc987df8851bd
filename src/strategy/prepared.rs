//! Everything that is derived from a system, made when first needed and shared by all threads.

use std::sync::{Arc, OnceLock};

use crate::algebra::{Redundancy, redundancies};
use crate::contract::Network;
use crate::eval::{Family, Role};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::model::{BROAD_LANES, LANES, Shape, Support, Tables};
use crate::reduce::{Substitution, reduced, shortened, squared};
use crate::stop::Stop;
use crate::tuning::sparse::MANY_AXES;
use crate::{Error, Inequality, Region, Result, System};

const VANISHING_COEFFICIENT: &str = "irrational constants add up to a coefficient that cannot be told \
    from zero, as in log(6) - log(2) - log(3): leave that term out, or simplify it";

pub(crate) struct Prepared {
    /// The user's system, with exact values in place of the constants that have them.
    pub given: Arc<System>,
    /// The same with its quotients and roots as unknowns, whose domain is `hidden_domain`.
    pub original: Arc<System>,
    pub hidden_domain: Region,
    /// An equivalent square one that is easier to search; mostly the same.
    pub system: Arc<System>,
    pub equations: Family,
    pub inequalities: Family,
    pub degree: u32,
    original_equations: OnceLock<Family>,
    tables: OnceLock<Option<Arc<Tables<LANES>>>>,
    broad_tables: OnceLock<Option<Tables<BROAD_LANES>>>,
    relaxation_shape: OnceLock<Option<Shape>>,
    network: OnceLock<Network>,
    redundancies: OnceLock<Vec<Option<Redundancy>>>,
}

impl Prepared {
    /// `conditions` stand for irrational bounds, and irrational coefficients get so many bits.
    pub fn new(
        given: Arc<System>,
        conditions: Vec<Inequality>,
        bits: u32,
        stop: &Stop,
    ) -> Result<Self> {
        let (mut original, mut hidden_domain) = (given.clone(), Region::new());
        if given.columns() > given.variables().len() || !conditions.is_empty() {
            let too_large =
                || Error::Limit("a denominator or a radicand is over the limits".into());
            let (lifted, domain) =
                given.promoted(given.definitions().0.len()).ok_or_else(too_large)?;
            (original, hidden_domain) = (lifted.with_inequalities(conditions)?.into(), domain);
        }
        let system = searched_form(&original, bits, stop)?;
        Ok(Self { given, hidden_domain, ..Self::of(original, system) })
    }

    /// The same with more bits in the stand-ins for irrational coefficients.
    pub fn with_constant_bits(&self, bits: u32, stop: &Stop) -> Result<Self> {
        let new = Self::of(self.original.clone(), searched_form(&self.original, bits, stop)?);
        Ok(Self { given: self.given.clone(), hidden_domain: self.hidden_domain.clone(), ..new })
    }

    fn of(original: Arc<System>, system: Arc<System>) -> Self {
        let equations = Family::new(system.clone(), Role::Equations);
        Self {
            given: original.clone(),
            hidden_domain: Region::new(),
            original,
            degree: equations.degree(),
            equations,
            inequalities: Family::new(system.clone(), Role::Inequalities),
            system,
            original_equations: OnceLock::new(),
            tables: OnceLock::new(),
            broad_tables: OnceLock::new(),
            relaxation_shape: OnceLock::new(),
            network: OnceLock::new(),
            redundancies: OnceLock::new(),
        }
    }

    /// This system in a chart, where it needs no further division. It shares the tables if both are dense alike.
    pub fn sibling(&self, system: System) -> Self {
        let system = Arc::new(system);
        let new = Self::of(system.clone(), system);
        if let Some(Some(tables)) = self.tables.get()
            && Support::of(new.system.equations(), new.degree).is_some_and(|x| tables.serve(&x))
        {
            new.tables.get_or_init(|| Some(tables.clone()));
        }
        new
    }

    /// The equations as they were given, for drawing.
    pub fn original_equations(&self) -> &Family {
        if Arc::ptr_eq(&self.original, &self.system) {
            return &self.equations;
        }
        self.original_equations.get_or_init(|| Family::new(self.original.clone(), Role::Equations))
    }

    pub fn axes(&self) -> usize {
        self.equations.variables()
    }

    /// Whether it gets the methods whose cost follows its structure.
    pub fn has_many_axes(&self) -> bool {
        self.axes() >= MANY_AXES
    }

    pub fn mean_terms(&self) -> f64 {
        self.equations.term_count() as f64 / self.axes() as f64
    }

    /// `None` if the system does not suit local models.
    pub fn tables(&self) -> Option<&Tables<LANES>> {
        self.tables.get_or_init(|| self.new_tables().map(Arc::new)).as_deref()
    }

    /// The same for a system with too many equations for those.
    pub fn broad_tables(&self) -> Option<&Tables<BROAD_LANES>> {
        let new = || if self.axes() > LANES { self.new_tables() } else { None };
        self.broad_tables.get_or_init(new).as_ref()
    }

    fn new_tables<const L: usize>(&self) -> Option<Tables<L>> {
        Support::of(self.system.equations(), self.degree).map(|support| Tables::new(&support))
    }

    /// `None` if the system is too large for relaxations.
    pub fn relaxation_shape(&self) -> Option<&Shape> {
        self.relaxation_shape.get_or_init(|| Shape::of(&self.equations, self.degree)).as_ref()
    }

    pub fn network(&self) -> &Network {
        self.network.get_or_init(|| {
            Network::new(&self.system, &self.equations, &self.inequalities, self.has_many_axes())
        })
    }

    pub fn redundancies(&self) -> &[Option<Redundancy>] {
        self.redundancies.get_or_init(|| redundancies(self.system.equations()).collect())
    }

    pub fn has_redundancy(&self) -> bool {
        self.redundancies().iter().any(Option::is_some)
    }

    /// The most bits that lie between the largest and the smallest coefficient of an equation.
    pub fn coefficient_range(&self) -> i64 {
        let ranges = self.equations.approximations().iter().map(|a| a.range);
        ranges.max().unwrap_or(0)
    }

    /// The most bits in the numerator or the denominator of a coefficient.
    pub fn height(&self) -> u32 {
        let heights = self.equations.approximations().iter().map(|a| a.height);
        // The length of a stand-in for an irrational number says nothing.
        heights.filter(|_| self.system.true_bits().is_none()).max().unwrap_or(0)
    }
}

/// An equivalent square system with rational coefficients that is easier to search.
fn searched_form(original: &Arc<System>, bits: u32, stop: &Stop) -> Result<Arc<System>> {
    let mut system = squared(original).map_or_else(|| original.clone(), Arc::new);
    let are_equations_exact = system.definitions_in(system.equations()).is_empty();
    if system.has_constants() {
        let substitution = Substitution::new(&system, bits, stop);
        system = match substitution.and_then(|x| system.approximated(bits, |p| x.apply(p))) {
            Some(approximated) => approximated.into(),
            None if stop.is_due() => {
                return Err(Error::Stopped("stopped while the constants were computed".into()));
            }
            None => return Err(Error::System(VANISHING_COEFFICIENT.into())),
        };
    }
    if !are_equations_exact {
        return Ok(system);
    }
    let (equations, axes) = (system.equations(), system.variables().len());
    let rewritten = (axes >= MANY_AXES).then(|| shortened(equations)).flatten();
    let rewritten =
        rewritten.or_else(|| (axes <= MAX_DENSE_VARIABLES).then(|| reduced(equations))?);
    Ok(rewritten.map_or_else(|| system.clone(), |x| Arc::new(system.with_equations(x))))
}
