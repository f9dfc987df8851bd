//! Carries a certificate from a projective chart to the user's coordinates.
//!
//! The chart is one-to-one and keeps simple roots. So a user's box that holds the image of the
//! enclosure, and whose own image lies in the isolation box, holds exactly one root, which is simple.

use super::certificate::Theorem;
use super::{Certificate, Precisions, Prover, is_inside};
use crate::arith::{DyadicBox, Interval, enclosing};
use crate::reduce::Chart;
use crate::stop::Stopped;
use crate::tuning::charts::ISOLATION_ROOM;

pub(crate) enum Lifted {
    Root(Certificate),
    /// It belongs to the chart of the other sign, or is no root of the user's problem.
    Elsewhere,
    /// It is at infinity, or too near to tell. This box of the chart holds it.
    Doubtful(DyadicBox),
}

impl Prover<'_> {
    /// For the prover of the chart's system. It narrows the root as needed.
    pub fn lift(
        &mut self,
        mut root: Certificate,
        chart: Chart,
        precisions: Precisions,
    ) -> Result<Lifted, Stopped> {
        loop {
            let precision =
                root.enclosure.iter().map(|x| x.precision()).fold(root.precision, u32::max);
            let Some(enclosure) =
                chart.to_user(&enclosing::<_, DyadicBox>(&root.enclosure, precision))
            else {
                return Ok(Lifted::Elsewhere);
            };
            let widened =
                |room| enclosure.iter().map(|side| side.inflated(room)).collect::<DyadicBox>();
            let isolates = |sides: &DyadicBox| {
                sides.iter().zip(&enclosure).all(|(outer, inner)| inner.is_strictly_inside(outer))
                    && chart.to_chart(sides).is_some_and(|image| is_inside(&image, &root.isolation))
            };
            if let Some(isolation) = ISOLATION_ROOM.into_iter().map(widened).find(isolates) {
                return Ok(Lifted::Root(Certificate {
                    enclosure,
                    isolation,
                    theorem: Theorem::Chart,
                    ..root
                }));
            } else if !self.climb(&mut root, precisions)? {
                return Ok(Lifted::Doubtful(root.enclosure));
            }
        }
    }
}
