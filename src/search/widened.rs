//! Local models of polynomials with uncertain coefficients.

use super::cell::Modelled;
use super::form::Fate;
use super::tools::Tools;
use crate::arith::{DOUBLE_PRECISION, Interval, Multi, is_wide};
use crate::certify::is_inside;
use crate::model::{Isolation, LANES, Modeller, Scrutiny, Verdict};
use crate::tuning::models::FRESH_NOISE;
use crate::tuning::uncertainty::{PROVING_WIDTH, USABLE_BLUR};

impl Tools<'_> {
    /// A model of polynomials with uncertain coefficients, in the least precision that does not drown it.
    /// `None` for other systems, and where the uncertainty does.
    pub(super) fn widened_model(&mut self, sides: &[Multi], least: u32) -> Option<Modelled<LANES>> {
        let (context, wanted) = (self.context, [true; LANES]);
        let uncertain = context.prepared.uncertain_tables.as_ref()?;
        sides.iter().all(|side| side.lo < side.hi && !is_wide(side)).then_some(())?;
        let modeller = self.modeller.get_or_insert_with(|| Modeller::new(&uncertain.tables));
        for precision in context.precisions.from(least) {
            let (mut model, cost) = match precision {
                DOUBLE_PRECISION => modeller.build(&uncertain.middles, &wanted, sides)?,
                _ if uncertain.tables.is_shortened() => return None,
                _ => modeller.build_precisely(
                    &uncertain.middles,
                    &wanted,
                    sides,
                    precision,
                    &context.stop,
                )?,
            };
            let highest = &mut self.bench.prover.highest_precision;
            (*highest, self.bench.cost) = (precision.max(*highest), self.bench.cost + 2 * cost);
            let is_blurred = uncertain.widen(&mut model);
            if !model.has_moderate_remainder() {
                return None;
            }
            let verdict = modeller.judge(&mut model, Scrutiny::FINE);
            if verdict == Verdict::Empty
                || modeller.noise() < if is_blurred { USABLE_BLUR } else { FRESH_NOISE }
            {
                let is_demanding = precision > DOUBLE_PRECISION;
                return Some(Modelled { model, is_demanding, verdict: Some(verdict) });
            }
            modeller.recycle(model);
            (!is_blurred).then_some(())?;
        }
        None
    }

    /// Decides a box that is too narrow for a model of its own, by one on a wider box.
    ///
    /// Krawczyk's test needs the data to be known to twice the bits that cancel in the equations, and this test
    /// only to once as many.
    pub(super) fn decide_in_wider_model(
        &mut self,
        sides: &[Multi],
        precision: u32,
    ) -> Option<Fate> {
        let degree = self.context.prepared.uncertain_tables.as_ref()?.middles.degree();
        let factor = PROVING_WIDTH * sides.len() as f64 * f64::from(degree);
        let wider = Vec::from_iter(sides.iter().map(|side| side.inflated(factor)));
        let Modelled { model, verdict, .. } = self.widened_model(&wider, precision)?;
        let modeller = self.modeller.as_mut()?;
        let found = match verdict {
            Some(Verdict::Empty) => Isolation::Empty,
            Some(Verdict::NearlyLinear) => modeller.isolate(&model),
            _ => Isolation::Failed,
        };
        modeller.recycle(model);
        match found {
            Isolation::Empty => Some(Fate::Empty),
            Isolation::OnlyRoot(only) if is_inside(sides, only.isolation()) => {
                // Where Krawczyk's test succeeds, its box is the narrower.
                let sharper = self.bench.prover.cover(only.enclosure(), only.precision());
                Some(Fate::Root(sharper.unwrap_or_else(|| only.as_ref().into()).into()))
            }
            _ => None,
        }
    }
}
