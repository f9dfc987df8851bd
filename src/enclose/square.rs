//! Lets the solver discard most of the domain, where the set is like the roots of a system.
//!
//! A row f with a bounded target is the equation f = s, with an uncertain constant s in that target. A point of the
//! set is a root for some values of those, so it lies in one of the solver's boxes.

use rug::Rational;

use super::relations::Relations;
use crate::stop::Stop;
use crate::{Error, Inequality, Options, Outcome, Result, Solver, Span};

/// `None` if fewer rows than variables have bounded targets, or the solver cannot take the system.
pub(super) fn solved(
    relations: &Relations,
    domain: &[Span],
    options: &Options,
    stop: &Stop,
) -> Result<Option<Outcome>> {
    let targets = &relations.targets;
    if targets.iter().filter(|target| target.is_bounded()).count() < domain.len() {
        return Ok(None);
    }
    let is_wide = |target: &&Span| target.is_bounded() && target.lo() != target.hi();
    let (system, mut column) =
        relations.rows.with_uncertain_constants(targets.iter().filter(is_wide).cloned().collect());
    let (mut equations, mut sides) = (Vec::new(), Vec::new());
    for (row, target) in system.equations().iter().zip(targets) {
        match (target.lo().finite(), target.hi().finite()) {
            _ if is_wide(&target) => {
                equations.push(row.times_plus(1, Rational::from(-1), Some(column)));
                column += 1;
            }
            (Some(value), Some(_)) => equations.push(row.times_plus(1, -value.clone(), None)),
            (Some(lo), None) => sides.push(row.times_plus(1, -lo.clone(), None)),
            (None, hi) => sides.extend(hi.map(|hi| row.times_plus(-1, hi.clone(), None))),
        }
    }
    let system =
        system.with_relations(equations, sides.into_iter().map(Inequality::non_negative).collect());
    let (solver, mut limits) = (Solver::inner(system), options.for_a_cover(options.max_boxes));
    let outcome = match solver.solve(domain, &stop.limit(&limits)) {
        Err(Error::Limit(_) | Error::System(_)) => return Ok(None),
        solved => solved?,
    };
    if targets.iter().any(|target| target.lo() == target.hi()) {
        return Ok(Some(outcome));
    }
    // With no exact equation, refinement ends where the roots' boxes have their true widths. Their middles are then
    // likely witnesses, and Newton's method gets there far sooner than a paving.
    (limits.refine, limits.max_precision) = (Some(Rational::new()), Some(options.last_precision()));
    solver.refine(&outcome, &stop.limit(&limits)).map(Some)
}
