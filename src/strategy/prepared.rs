//! Everything that is derived from a system, made when first needed and shared by all threads.

use std::sync::{Arc, OnceLock};

use crate::algebra::{Redundancy, redundancies};
use crate::contract::Network;
use crate::eval::{Family, Role};
use crate::model::{BROAD_LANES, LANES, Shape, Support, Tables};
use crate::problem::EnclosedSystem;
use crate::reduce::{enclosed, rewritten};
use crate::stop::Stop;
use crate::tuning::sparse::MANY_AXES;
use crate::{Error, Inequality, Region, Result, System};

pub(crate) struct Prepared {
    /// The user's system, with exact values in place of the constants that have them.
    pub given: Arc<System>,
    /// The same with its quotients and roots as *hidden unknowns*. Exact steps work on this one.
    pub exact: Arc<System>,
    pub hidden_domain: Region,
    /// An equivalent square one that is easier to search; mostly the same.
    square: Arc<System>,
    /// That one as it is searched: with stand-ins for its constants, and perhaps in a chart.
    pub system: EnclosedSystem,
    pub equations: Family,
    pub inequalities: Family,
    pub degree: u32,
    given_equations: OnceLock<Family>,
    tables: OnceLock<Option<Arc<Tables<LANES>>>>,
    broad_tables: OnceLock<Option<Tables<BROAD_LANES>>>,
    relaxation_shape: OnceLock<Option<Shape>>,
    network: OnceLock<Network>,
    inequality_network: OnceLock<Network>,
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
        let (mut exact, mut hidden_domain) = (given.clone(), Region::new());
        if given.columns() > given.variables().len() || !conditions.is_empty() {
            let too_large =
                || Error::Limit("a denominator or a radicand is over the limits".into());
            let (lifted, domain) =
                given.promoted(given.definitions().0.len()).ok_or_else(too_large)?;
            (exact, hidden_domain) = (lifted.with_inequalities(conditions)?.into(), domain);
        }
        let square = rewritten(&exact);
        let system = enclosed(&square, bits, stop)?;
        Ok(Self::of([given, exact, square], hidden_domain, system))
    }

    fn of(
        [given, exact, square]: [Arc<System>; 3],
        hidden_domain: Region,
        system: EnclosedSystem,
    ) -> Self {
        let equations = Family::new(system.clone(), Role::Equations);
        Self {
            given,
            exact,
            hidden_domain,
            square,
            degree: equations.degree(),
            equations,
            inequalities: Family::new(system.clone(), Role::Inequalities),
            system,
            given_equations: OnceLock::new(),
            tables: OnceLock::new(),
            broad_tables: OnceLock::new(),
            relaxation_shape: OnceLock::new(),
            network: OnceLock::new(),
            inequality_network: OnceLock::new(),
            redundancies: OnceLock::new(),
        }
    }

    /// The same with more bits in the stand-ins for irrational coefficients.
    pub fn with_constant_bits(&self, bits: u32, stop: &Stop) -> Result<Self> {
        Ok(self.searched_as(enclosed(&self.square, bits, stop)?))
    }

    /// The same problem with another form of the searched system, perhaps in other coordinates.
    /// `given` and `exact` stay in the user's. If both forms have all monomials, they share their tables.
    pub fn searched_as(&self, system: EnclosedSystem) -> Self {
        let systems = [&self.given, &self.exact, &self.square].map(Arc::clone);
        let new = Self::of(systems, self.hidden_domain.clone(), system);
        if let Some(Some(tables)) = self.tables.get()
            && Support::of(new.system.equations(), new.degree).is_some_and(|x| tables.serve(&x))
        {
            new.tables.get_or_init(|| Some(tables.clone()));
        }
        new
    }

    /// The equations as they were given, for drawing. The system must have no definitions.
    pub fn given_equations(&self) -> &Family {
        if Arc::ptr_eq(&self.given, &self.square) {
            return &self.equations;
        }
        self.given_equations.get_or_init(|| Family::new(self.given.clone(), Role::Equations))
    }

    pub fn axes(&self) -> usize {
        self.equations.variables()
    }

    /// Whether it gets the methods whose cost follows its structure.
    pub fn has_many_axes(&self) -> bool {
        self.axes() >= MANY_AXES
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

    pub fn inequality_network(&self) -> &Network {
        self.inequality_network.get_or_init(|| Network::of_inequalities(&self.inequalities))
    }

    pub fn redundancies(&self) -> &[Option<Redundancy>] {
        self.redundancies.get_or_init(|| redundancies(&self.square).collect())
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
