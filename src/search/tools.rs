//! One thread's memory for examining boxes.

use super::Context;
use super::cut::Cutter;
use crate::arith::Double;
use crate::contract::Workbench;
use crate::model::{BROAD_LANES, LANES, Modeller};
use crate::strategy::Contractors;

pub(crate) struct Tools<'a> {
    pub context: &'a Context<'a>,
    pub bench: Workbench<'a>,
    pub cutter: Cutter,
    pub(super) contractors: Contractors<'a>,
    pub(super) modeller: Option<Modeller<'a, LANES>>,
    pub(super) broad_modeller: Option<Modeller<'a, BROAD_LANES>>,
    /// The box in doubles that is being examined, before it was contracted.
    pub(super) uncontracted: Vec<Double>,
    /// Memory that is reused, so that a box in doubles allocates nothing.
    spare_sides: Vec<Vec<Double>>,
}

const MAX_SPARES: usize = 256;

impl<'a> Tools<'a> {
    pub(super) fn new(context: &'a Context<'a>) -> Self {
        Self {
            context,
            bench: Workbench::new(context.prover()),
            cutter: Cutter::new(context),
            contractors: context.plan.contractors(),
            modeller: None,
            broad_modeller: None,
            uncontracted: Vec::new(),
            spare_sides: Vec::new(),
        }
    }

    pub(super) fn new_sides(&mut self, sides: impl Iterator<Item = Double>) -> Vec<Double> {
        let mut new = self.spare_sides.pop().unwrap_or_default();
        new.clear();
        new.extend(sides);
        new
    }

    pub(super) fn recycle_sides(&mut self, sides: Vec<Double>) {
        if self.spare_sides.len() < MAX_SPARES {
            self.spare_sides.push(sides);
        }
    }
}
