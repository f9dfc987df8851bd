//! Takes over a result in which every odd radical of a negative number was real.
//!
//! Releases that knew no principal powers read SymPy's, Sage's and ibex's powers that way. Such a
//! result covers all the roots of today's reading too, and perhaps others.

use std::sync::Arc;

use super::{Origin, State, Undetermined};
use crate::problem::Radicand;
use crate::{Bound, Region, Span, System};

/// The state as one of this system, if it is of that former reading. Boxes in which the radicals are
/// positive stay as they are. The others are searched again where those are not negative.
pub(crate) fn with_principal_roots(earlier: &State, system: &Arc<System>) -> Option<State> {
    let former = system.with_real_roots()?;
    (former.fingerprint() == earlier.subject.origin.fingerprint()).then_some(())?;
    let mut state = State { parts: Vec::new(), ..earlier.clone() };
    state.subject.origin = Origin::System(system.clone());
    let (domain, new) = (&mut state.subject.domain, Arc::make_mut(&mut state.boxes));
    let hidden = (system.variables().len()..).zip(system.definitions().0);
    if domain.len() != system.variables().len() + system.definitions().0.len() {
        // It is from before any search.
        return Some(state);
    }
    let axes: Vec<usize> =
        hidden.filter(|(_, x)| x.radicand != Radicand::Any).map(|x| x.0).collect();
    let half_line = Span::new(0, Bound::PositiveInfinity).expect("the ends are in order");
    let is_positive = |region: &[Span]| axes.iter().all(|&axis| region[axis].lo() > half_line.lo());
    let is_negative = |region: &[Span]| axes.iter().any(|&axis| region[axis].hi() < half_line.lo());
    axes.iter().for_each(|&axis| domain[axis] = half_line.clone());

    let mut again: Vec<Region> = Vec::new();
    for solution in new.solutions.extract_if(.., |x| !is_positive(x.region())) {
        again.extend((!is_negative(solution.region())).then(|| solution.isolation().to_vec()));
    }
    for entry in new.undetermined.extract_if(.., |x| !is_positive(&x.region)) {
        let region = entry.boxed().map_or(&entry.region[..], |boxed| boxed.isolation());
        again.extend((!is_negative(&entry.region)).then(|| region.to_vec()));
    }
    for region in again {
        let region = region.iter().zip(&*domain).map(|(side, all)| side.intersection(all));
        new.undetermined.extend(region.collect::<Option<Region>>().map(Undetermined::unexplored));
    }
    new.undetermined.sort_unstable();
    Some(state)
}
