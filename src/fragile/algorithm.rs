//! Which results are looked at, for what, and at what cost.

use std::sync::Arc;

use subdivision_jit::DefaultMode;

use super::budget::Budget;
use super::probe::{program_cost, program_of};
use super::rounding::{margins, relative_margin};
use super::starts::Domain;
use super::{appearing, merging, tolerance, words};
use crate::stop::Stop;
use crate::tuning::fragility::{CLOSE_PAIR_COST, LEAST_COST, SEARCH_DIVISOR, TOLERANCE_COST};
use crate::{Outcome, System};

/// The result with a warning if it is fragile, or with a tolerance if extra equations have left it no root.
pub(crate) fn reviewed(outcome: Outcome, system: &Arc<System>, stop: &Stop) -> Outcome {
    if system.is_uncertain() {
        return outcome;
    }
    let _mode = DefaultMode::enter();
    if outcome.points_to_enclose() {
        match tolerance_note(&outcome, system, stop) {
            Some(note) => outcome.with_tolerance_note(note),
            None => outcome,
        }
    } else {
        let warning = warning(&outcome, system, stop);
        outcome.with_warnings(warning)
    }
}

fn tolerance_note(outcome: &Outcome, system: &Arc<System>, stop: &Stop) -> Option<String> {
    let route = outcome.stats().route;
    let solved = route.search_work.saturating_add(route.algebra_work);
    let budget = &Budget::new(solved.saturating_add(TOLERANCE_COST), stop);
    budget.pay(program_cost(system))?;
    let program = program_of(system, Vec::new(), outcome.domain(), stop)?;
    let found = tolerance::least(&program, &Domain::within(outcome.domain())?, budget)?;
    words::tolerance(&found, system.variables())
}

fn warning(outcome: &Outcome, system: &Arc<System>, stop: &Stop) -> Option<String> {
    let (names, solutions) = (system.variables(), outcome.solutions());
    if system.equations().len() > names.len() || outcome.has_pending() {
        return None;
    }
    let (margin, searched) = (relative_margin(system)?, outcome.stats().route.search_work);
    let share = searched / SEARCH_DIVISOR + LEAST_COST;
    let budget = &Budget::new(share, stop);
    let roots = merging::places(solutions, budget)?;
    let pairs = merging::closest_pairs(&roots, margin);
    if pairs.iter().any(|pair| pair.is_suspicious) {
        budget.grant(searched.saturating_add(CLOSE_PAIR_COST));
    }
    budget.pay(program_cost(system))?;
    let has_room = roots.len() + 2 <= most_roots(system) && outcome.is_complete();
    (has_room || pairs.iter().any(|pair| pair.is_doubtful)).then_some(())?;
    let program = &program_of(system, system.written_equations(), outcome.domain(), stop)?;
    let margins = &margins(program);
    let merges = merging::merges(program, margins, solutions, &pairs, budget);
    if let Some(first) = merges.first() {
        return Some(words::merging(first, merges.len() - 1, names));
    }
    budget.limit(share);
    let domain = has_room.then(|| Domain::within(outcome.domain()))??;
    let others = outcome.undetermined().iter().filter_map(|entry| Some(entry.root()?.midpoint()));
    let roots = Vec::from_iter(roots.into_iter().chain(others));
    let place = appearing::place(program, margins, &domain, &roots, budget)?;
    Some(words::appearing(&place, names))
}

/// Bézout's bound, where there is one.
fn most_roots(system: &System) -> usize {
    if system.has_varying_definitions() {
        return usize::MAX;
    }
    system.equations().iter().map(|x| x.degree() as usize).fold(1, usize::saturating_mul)
}
