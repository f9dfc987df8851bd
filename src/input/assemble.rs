//! From what was parsed to an exact system.

use super::algebra::{Expander, formula};
use super::budget::Placed;
use super::diagnostic::{Parsed, Warning};
use super::syntax::{Parser, Relation};
use crate::problem::Formula;
use crate::{Inequality, Polynomial, Region, Result, System};

/// The expanded relations, with the variables in their final order.
pub(super) struct Parts {
    pub names: Vec<String>,
    pub domain: Region,
    pub equations: Vec<Polynomial>,
    pub inequalities: Vec<Inequality>,
    formulas: Vec<Formula>,
    warnings: Vec<Warning>,
}

/// Further warnings would only bury the first.
const MAX_WARNINGS: usize = 10;

impl Parts {
    /// `describe` words a warning with its place.
    pub fn into_system(mut self, describe: impl Fn(&Warning) -> String) -> Result<System> {
        self.warnings.sort_by_key(|warning| warning.at);
        self.warnings.dedup_by_key(|warning| warning.at);
        let warnings = self.warnings.iter().take(MAX_WARNINGS).map(describe);
        let system = System::new(self.names, self.equations)?.with_warnings(warnings);
        Ok(system.with_inequalities(self.inequalities)?.with_formulas(self.formulas))
    }
}

impl Parser<'_> {
    /// Expands the relations. There is at least one variable.
    pub fn assemble(self) -> Parsed<Parts> {
        let Self { scope, graph, mut budget, equations, inequalities, doubts, .. } = self;
        let order = scope.order();
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &index)| places[index] = place);

        let groups = graph.into_groups();
        let formulas =
            equations.iter().filter_map(|e| formula(&e.terms, &groups, &places)).collect();
        let roots = equations.iter().chain(&inequalities).map(|relation| &relation.terms[..]);
        let mut expander = Expander::new(groups, roots, &places, &mut budget);
        let mut expand = |relations: Vec<Relation>| -> Parsed<Vec<Polynomial>> {
            relations.into_iter().map(|r| expander.polynomial(r.terms).at(r.at)).collect()
        };
        let kind = |x: &Relation| {
            if x.is_strict { Inequality::positive } else { Inequality::non_negative }
        };
        let kinds: Vec<_> = inequalities.iter().map(kind).collect();
        Ok(Parts {
            names: scope.names().map(String::from).collect(),
            domain: order.iter().map(|&index| scope.variables[index].span.clone()).collect(),
            equations: expand(equations)?,
            inequalities: expand(inequalities)?
                .into_iter()
                .zip(kinds)
                .map(|(x, kind)| kind(x))
                .collect(),
            formulas,
            warnings: doubts.warnings,
        })
    }
}
