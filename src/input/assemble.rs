//! From what was parsed to an exact system.

use super::Purpose;
use super::algebra::{Expander, PlainTerms, Sum, Value, expand_scattered, formula};
use super::budget::Placed;
use super::diagnostic::{Parsed, Warning, refuse};
use super::syntax::{Defined, FIRST_DEFINED, Parser, Relation, UNDEFINED};
use crate::algebra::undefined_constant;
use crate::limits::MAX_DENSE_VARIABLES;
use crate::problem::{Definition, End, Formula};
use crate::{Error, Inequality, Polynomial, Region, Result, System};

/// The expanded relations, with the variables in their final order.
pub(super) struct Expanded {
    pub names: Vec<String>,
    pub domain: Region,
    pub equations: Vec<Polynomial>,
    pub inequalities: Vec<Inequality>,
    definitions: Vec<Definition>,
    ends: Vec<End>,
    formulas: Vec<Option<Formula>>,
    warnings: Vec<Warning>,
}

/// Further warnings would only bury the first.
const MAX_WARNINGS: usize = 10;

/// A longer text is over a limit by its length, rather than by its nesting.
const MAX_REREAD_BYTES: usize = 1 << 20;

/// Reads a text with everything expanded. If that is over a limit, it reads it with its large products kept
/// as they are written.
pub(super) fn expanded_or_nested<T>(text: &str, read: impl Fn(bool) -> Result<T>) -> Result<T> {
    read(false).or_else(|error| match error {
        Error::Limit(_) if text.len() <= MAX_REREAD_BYTES && text.contains('(') => {
            read(true).or(Err(error))
        }
        _ => Err(error),
    })
}

impl Expanded {
    /// `describe` words a warning with its place.
    pub fn into_system(
        mut self,
        purpose: Purpose,
        describe: impl Fn(&Warning) -> String,
    ) -> Result<System> {
        let variables = self.names.len();
        if purpose == Purpose::Trace {
            // The equations that are dropped take their written forms along.
            let mut equations = self.equations.iter();
            self.formulas.retain(|_| equations.next().is_some_and(|x| x.term_count() > 0));
        }
        purpose.complete(&mut self.equations, variables, variables + self.definitions.len())?;
        self.warnings.sort_by_key(|warning| warning.at);
        self.warnings.dedup_by_key(|warning| warning.at);
        let warnings = self.warnings.iter().take(MAX_WARNINGS).map(describe);
        let system = System::defined(self.names, self.equations, self.definitions, self.ends)?
            .with_warnings(warnings);
        Ok(system.with_inequalities(self.inequalities)?.with_written_equations(self.formulas))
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
            mut inequalities,
            doubts,
            defined,
            uses,
            ends,
            ..
        } = self;
        let order = scope.order();
        let is_used = uses.into_flags(defined.len());
        let mut places =
            vec![0; if defined.is_empty() { order.len() } else { FIRST_DEFINED + defined.len() }];
        let mut defined: Vec<_> = (FIRST_DEFINED..).zip(defined).collect();
        defined.retain(|(index, x)| x.value.is_some() || is_used[index - FIRST_DEFINED]);
        defined.sort_by_key(|(_, defined)| defined.value.is_some());
        let has_varying = defined.first().is_some_and(|(_, x)| x.value.is_none());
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
        let (mut operations, mut operands) = (Vec::new(), Vec::new());
        for (_, Defined { operation, operand, second, radicand, at, value, .. }) in defined {
            operations.push((operation, second.is_some(), value.is_some(), radicand));
            operands.extend([operand].into_iter().chain(second).map(|x| relation(x, at)));
        }
        let (hulls, ends): (Vec<_>, Vec<_>) =
            ends.into_iter().map(|end| (end.hull, relation(Value::Base(end.value), 0))).unzip();

        let groups = graph.into_groups();
        for Relation { terms, plain, .. } in equations.iter_mut().chain(&mut inequalities) {
            if terms.iter().any(|term| term.groups().next().is_some()) {
                plain.spill(terms);
            }
        }
        let written = |all: &[Relation]| {
            Vec::from_iter(all.iter().map(|x| formula(&x.terms, &groups, &places)))
        };
        let [formulas, of_inequalities, of_operands] =
            [&equations, &inequalities, &operands].map(|x| written(x));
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
        // A polynomial keeps its written form only if a program may be made of it.
        let mut expand = |relations: Vec<Relation>,
                          formulas: &[Option<Formula>]|
         -> Parsed<Vec<Polynomial>> {
            let one = |(index, Relation { terms, plain, at, .. })| {
                let expanded: Polynomial = polynomial(terms, plain).at(at)?;
                let is_of_use = |x: &&Formula| has_varying || x.steps.len() < expanded.term_count();
                let formula =
                    formulas.get(index).and_then(Option::as_ref).filter(is_of_use).cloned();
                Ok(expanded.with_written(formula))
            };
            relations.into_iter().enumerate().map(one).collect()
        };
        let kind = |x: &Relation| {
            if x.is_strict { Inequality::positive } else { Inequality::non_negative }
        };
        let kinds: Vec<_> = inequalities.iter().map(kind).collect();
        let mut operands = expand(operands, &of_operands)?.into_iter();
        let definition = |(operation, is_binary, is_constant, radicand)| {
            let (operand, second) =
                (operands.next()?, if is_binary { operands.next() } else { None });
            Some(Definition { operation, operand, second, is_constant, radicand })
        };
        let definitions: Vec<_> = operations.into_iter().filter_map(definition).collect();
        let constants = &definitions[definitions.len() - constant_places.len()..];
        if let Some(index) = has_doubts.then(|| undefined_constant(constants, columns)).flatten() {
            return refuse(constant_places[index], UNDEFINED);
        }
        Ok(Expanded {
            definitions,
            ends: hulls
                .into_iter()
                .zip(expand(ends, &[])?)
                .map(|(hull, value)| End { hull, value })
                .collect(),
            names: scope.names().map(String::from).collect(),
            domain: order.iter().map(|&index| scope.variables[index].span.clone()).collect(),
            equations: expand(equations, &formulas)?,
            inequalities: expand(inequalities, &of_inequalities)?
                .into_iter()
                .zip(kinds)
                .map(|(x, kind)| kind(x))
                .collect(),
            formulas,
            warnings: doubts.warnings,
        })
    }
}
