//! Takes over a result in which every root of a negative number was real.
//!
//! Releases that knew no principal powers read SymPy's, Sage's and ibex's powers that way. Such a
//! result covers all the roots of today's reading too, and perhaps others.

use std::borrow::Cow;
use std::sync::Arc;

use super::projection::Projection;
use crate::outcome::{Origin, Resumption, State};
use crate::problem::Radicand;
use crate::{Bound, Outcome, Region, Span, System, Undetermined};

/// The result as one of this system. Boxes in which the roots are positive stay as they are. The
/// others are searched again where those are not negative.
pub(super) fn with_principal_roots<'a>(
    earlier: &'a Outcome,
    system: &Arc<System>,
) -> Cow<'a, Outcome> {
    let is_former = |former: &System| former.fingerprint() == earlier.origin.fingerprint();
    let (Some(_), Some(projection)) =
        (system.with_real_roots().filter(is_former), Projection::of(system))
    else {
        return Cow::Borrowed(earlier);
    };
    let mut new = Outcome { origin: Origin::System(system.clone()), ..earlier.searched().clone() };
    let hidden = (system.variables().len()..).zip(system.definitions().0);
    if new.domain.len() != system.variables().len() + system.definitions().0.len() {
        // It is from before any search.
        return Cow::Owned(new);
    }
    let axes: Vec<usize> =
        hidden.filter(|(_, x)| x.radicand != Radicand::Any).map(|x| x.0).collect();
    let half_line = Span::new(0, Bound::PositiveInfinity).expect("the ends are in order");
    let is_positive = |region: &[Span]| axes.iter().all(|&axis| region[axis].lo() > half_line.lo());
    let is_negative = |region: &[Span]| axes.iter().any(|&axis| region[axis].hi() < half_line.lo());
    axes.iter().for_each(|&axis| new.domain[axis] = half_line.clone());

    let mut again: Vec<Region> = Vec::new();
    for solution in new.solutions.extract_if(.., |x| !is_positive(x.region())) {
        again.extend((!is_negative(solution.region())).then(|| solution.isolation().to_vec()));
    }
    for entry in new.undetermined.extract_if(.., |x| !is_positive(&x.region)) {
        let region = entry.boxed().map_or(&entry.region[..], |boxed| boxed.isolation());
        again.extend((!is_negative(&entry.region)).then(|| region.to_vec()));
    }
    for region in again {
        let region = region.iter().zip(&new.domain).map(|(side, all)| side.intersection(all));
        let pending =
            |region| Undetermined { region, state: State::Pending(Resumption::default()) };
        new.undetermined.extend(region.collect::<Option<Region>>().map(pending));
    }
    new.undetermined.sort_unstable();
    new.parts.clear();
    Cow::Owned(projection.apply(new))
}
