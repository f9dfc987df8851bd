//! From what was parsed to an exact system.

use super::algebra::{Expander, PlainTerms, Sum, Value, expand_scattered, formula};
use super::budget::{Excess, Placed};
use super::diagnostic::{Parsed, Warning, refuse};
use super::syntax::{Defined, FIRST_DEFINED, Parser, Relation, UNDEFINED};
use crate::algebra::undefined_constant;
use crate::limits::{MAX_DENSE_VARIABLES, MAX_VARIABLES};
use crate::problem::{Definition, End, Formula};
use crate::{Inequality, Polynomial, Region, Result, System};

/// The expanded relations, with the variables in their final order.
pub(super) struct Expanded {
    pub names: Vec<String>,
    pub domain: Region,
    pub equations: Vec<Polynomial>,
    pub inequalities: Vec<Inequality>,
    definitions: Vec<Definition>,
    ends: Vec<End>,
    formulas: Vec<Formula>,
    warnings: Vec<Warning>,
}

/// Further warnings would only bury the first.
const MAX_WARNINGS: usize = 10;

impl Expanded {
    /// `describe` words a warning with its place.
    pub fn into_system(mut self, describe: impl Fn(&Warning) -> String) -> Result<System> {
        self.warnings.sort_by_key(|warning| warning.at);
        self.warnings.dedup_by_key(|warning| warning.at);
        let warnings = self.warnings.iter().take(MAX_WARNINGS).map(describe);
        let system = System::defined(self.names, self.equations, self.definitions, self.ends)?
            .with_warnings(warnings);
        Ok(system.with_inequalities(self.inequalities)?.with_formulas(self.formulas))
    }
}

impl Parser<'_> {
    /// Expands the relations. There is at least one variable.
    pub fn assemble(self) -> Parsed<Expanded> {
        let Self {
            scope,
            graph,
            mut budget,
            mut equations,
            inequalities,
            doubts,
            defined,
            ends,
            ..
        } = self;
        let order = scope.order();
        let mut defined: Vec<_> = (FIRST_DEFINED..).zip(defined).collect();
        if let Some((_, excess)) = defined.get(MAX_VARIABLES - order.len()) {
            return Excess::Variables.at(excess.at);
        }
        defined.sort_by_key(|(_, defined)| defined.value.is_some());
        let mut places =
            vec![0; if defined.is_empty() { order.len() } else { FIRST_DEFINED + defined.len() }];
        let columns = order.iter().chain(defined.iter().map(|(index, _)| index));
        columns.enumerate().for_each(|(place, &index)| places[index] = place);
        let relation = |value: Value, at| Relation {
            terms: Sum::from(value).into_terms(),
            plain: PlainTerms::default(),
            at,
            is_strict: false,
        };
        let has_doubts = defined.iter().any(|(_, x)| x.is_doubtful);
        let constant_places =
            Vec::from_iter(defined.iter().filter_map(|(_, x)| x.value.as_ref().map(|_| x.at)));
        let split = |(_, x): (usize, Defined)| {
            ((x.operation, x.value.is_some(), x.radicand), relation(x.operand, x.at))
        };
        let (operations, operands): (Vec<_>, Vec<_>) = defined.into_iter().map(split).unzip();
        let (hulls, ends): (Vec<_>, Vec<_>) =
            ends.into_iter().map(|end| (end.hull, relation(Value::Base(end.value), 0))).unzip();

        let groups = graph.into_groups();
        for Relation { terms, plain, .. } in &mut equations {
            if terms.iter().any(|term| term.groups().next().is_some()) {
                plain.spill(terms);
            }
        }
        let formulas =
            equations.iter().filter_map(|e| formula(&e.terms, &groups, &places)).collect();
        let roots: Vec<_> = [&equations, &inequalities, &operands, &ends]
            .into_iter()
            .flatten()
            .map(|relation| &relation.terms[..])
            .collect();
        let columns = order.len() + operations.len();
        let mut expander = match columns {
            ..=MAX_DENSE_VARIABLES => {
                Ok(Expander::new(groups, roots.into_iter(), &places, &mut budget))
            }
            _ => Err((groups, &mut budget)),
        };
        let mut polynomial = |mut terms, mut plain: PlainTerms| match &mut expander {
            Ok(expander) => expander.polynomial(terms, plain),
            Err((groups, budget)) => {
                plain.spill(&mut terms);
                expand_scattered(terms, groups, &places, columns, budget)
            }
        };
        let mut expand = |relations: Vec<Relation>| -> Parsed<Vec<Polynomial>> {
            relations.into_iter().map(|r| polynomial(r.terms, r.plain).at(r.at)).collect()
        };
        let kind = |x: &Relation| {
            if x.is_strict { Inequality::positive } else { Inequality::non_negative }
        };
        let kinds: Vec<_> = inequalities.iter().map(kind).collect();
        let definition = |((operation, is_constant, radicand), operand)| Definition {
            operation,
            operand,
            is_constant,
            radicand,
        };
        let definitions: Vec<_> =
            operations.into_iter().zip(expand(operands)?).map(definition).collect();
        let constants = &definitions[definitions.len() - constant_places.len()..];
        if let Some(index) = has_doubts.then(|| undefined_constant(constants, columns)).flatten() {
            return refuse(constant_places[index], UNDEFINED);
        }
        Ok(Expanded {
            definitions,
            ends: hulls
                .into_iter()
                .zip(expand(ends)?)
                .map(|(hull, value)| End { hull, value })
                .collect(),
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
