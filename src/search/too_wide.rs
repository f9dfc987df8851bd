//! A box on which a model of shortened degree cannot follow the polynomial. It is only cut.

use super::cell::{Cell, TooWide};
use super::form::{Fate, Form};
use super::tools::Tools;

impl Form for TooWide {
    fn contract(&mut self, tools: &mut Tools) -> Option<Fate> {
        // The attempt at a model has weighed every term.
        tools.bench.cost += 20 * tools.context.prepared.equations.term_count() as u64;
        None
    }

    fn certify(&mut self, _: &mut Tools) -> Option<Fate> {
        None
    }

    fn choose_cut(&mut self, _: &mut Tools) -> Fate {
        Fate::Split(0)
    }

    fn split(self, axis: usize, _: &mut Tools) -> Result<[Option<Cell>; 2], Self> {
        self.0.halves(axis).ok_or(self)
    }
}
