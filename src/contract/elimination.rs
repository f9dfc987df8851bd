//! Ties the regular axes of a nearly singular box to the others: see `certify::singular`.

use rug::Float;

use super::{Contraction, Contractor, Workbench};
use crate::arith::{Interval, Multi, Point, log_width};
use crate::certify::Arithmetic;
use crate::tuning::contraction::PROPORTION_BITS;

/// Must follow [`Taylor`](super::Taylor) on the same box, whose value and slopes it uses.
pub(crate) struct Elimination;

impl Contractor<Multi> for Elimination {
    fn contract(&mut self, sides: &mut [Multi], bench: &mut Workbench) -> Contraction {
        let operator = Multi::operator(&mut bench.prover, bench.precision);
        let (tested, mut narrowed) = (operator.tested.clone(), sides.to_vec());
        if !operator.narrow_by_elimination(&tested, &mut narrowed) {
            return Contraction::Empty;
        }
        // A variable that is solved would otherwise use up the precision long before the others.
        let room = Float::power_of_two((log_width(sides) - PROPORTION_BITS).max(-1e8) as i32);
        let (room, mut found) = (Multi { lo: -room.clone(), hi: room }, Contraction::Unchanged);
        for (side, narrowed) in sides.iter_mut().zip(&narrowed) {
            let Some(new) = narrowed.add(&room).meet(side) else { continue };
            if new.log_width() < side.log_width() - 1.0 {
                found = Contraction::Narrowed;
            }
            *side = new;
        }
        found
    }
}
