//! The user's view of a result that has hidden unknowns.

use super::cover::Cover;
use crate::certify::Certificate;
use crate::outcome::{Resumption, State};
use crate::search::Context;
use crate::{Outcome, System, Undetermined};

const POLE: &str =
    "an undetermined region reaches a point where a denominator is zero, or lies far out";

impl Cover {
    /// Narrows each root until its box in the user's variables is proved to hold no other. False if
    /// that fails for one.
    pub fn narrow_for_projection(&mut self, context: &Context) -> bool {
        let system = &context.prepared.given;
        if system.definitions().0.is_empty() {
            return true;
        }
        let (mut prover, mut are_all) = (context.prover(), true);
        let is_shown = |root: &Certificate| {
            root.to_root().map_or_else(|boxed| boxed, |root| root.boxed).projected(system).is_some()
        };
        for root in &mut self.roots {
            while !is_shown(root) {
                if !prover.climb(root, context.precisions) {
                    are_all = false;
                    break;
                }
            }
        }
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        are_all
    }
}

/// The result in the user's variables. It keeps `searched`, from which a search goes on.
pub(super) fn projected(searched: Outcome, system: &System) -> Outcome {
    let axes = system.variables().len();
    if searched.variables.len() == axes {
        return searched;
    }
    let (mut solutions, mut undetermined) = (Vec::new(), Vec::new());
    for solution in &searched.solutions {
        match solution.projected(system) {
            Some(solution) => solutions.push(solution),
            None => undetermined.push(Undetermined {
                region: solution.region()[..axes].to_vec(),
                state: State::Width,
            }),
        }
    }
    let mut notes = searched.notes.clone();
    for entry @ Undetermined { region, state } in &searched.undetermined {
        let (region, boxed) =
            (region[..axes].to_vec(), entry.boxed().and_then(|x| x.projected(system)));
        // With an even root of the wrong sign, the user's system has no root there.
        let mut hidden = entry.region.iter().zip(&searched.domain).skip(axes);
        let is_principal = hidden.all(|(side, all)| side.lo() >= all.lo());
        let is_bounded = region.iter().all(|span| span.width().is_some());
        if *state == State::Far && is_bounded && !notes.iter().any(|note| note == POLE) {
            notes.push(POLE.into());
        }
        let state = match (state, boxed) {
            (State::Proved(root), Some(boxed)) => State::Proved(root.in_box(boxed)),
            (State::Boundary(_), Some(boxed)) if is_principal => State::Boundary(boxed),
            (State::Unconfirmed(_), Some(boxed)) => State::Unconfirmed(boxed),
            (State::Pending(_), _) => State::Pending(Resumption::default()),
            (State::Precision, _) => State::Precision,
            _ if is_bounded => State::Width,
            _ => State::Far,
        };
        undetermined.push(Undetermined { region, state });
    }
    solutions.sort_unstable();
    undetermined.sort_unstable();
    undetermined.dedup();
    let (variables, domain) = (system.variables().to_vec(), searched.domain[..axes].to_vec());
    let shown = Outcome { variables, domain, solutions, undetermined, notes, ..searched.clone() };
    Outcome { searched: Some(searched.into()), parts: Vec::new(), ..shown }
}
