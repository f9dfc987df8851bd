//! Forward–backward propagation: contraction for sparse systems.
//!
//! Every step removes only points at which some equation or inequality cannot hold.

mod constraint;
mod inverse;
mod linear;

use constraint::Constraint;

use crate::System;
use crate::arith::{Double, Interval};
use crate::eval::Family;

/// Propagation on longer polynomials costs more than it finds.
const MAX_TERMS: usize = 400;
/// A side must lose this share of its width for its constraints to be revised again.
const WORTHWHILE_SHARE: f64 = 0.25;
const MAX_SWEEPS: usize = 30;

/// A system's equations, their written forms and its inequalities, as constraints, with what follows from the
/// linear equations.
pub(crate) struct Network {
    constraints: Vec<Constraint>,
}

impl Network {
    pub fn new(system: &System, equations: &Family, inequalities: &Family) -> Self {
        let mut constraints = Vec::new();
        for (family, target) in
            [(equations, Double::point(0.0)), (inequalities, Double::new(0.0, f64::INFINITY))]
        {
            let short = family
                .polynomials()
                .zip(family.approximations())
                .filter(|(p, _)| p.term_count() <= MAX_TERMS);
            constraints.extend(short.map(|(p, approximation)| {
                Constraint::expanded(p, approximation.enclosures(), target)
            }));
        }
        constraints.extend(system.formulas().iter().map(Constraint::written));
        constraints
            .extend(linear::echelon_form(system.equations()).iter().map(Constraint::written));
        Self { constraints }
    }
}

/// One thread's memory for contracting boxes.
pub(crate) struct Contractor<'a> {
    network: &'a Network,
    registers: constraint::Registers,
    /// When each side last shrank, and when each constraint was last revised.
    shrunk: Vec<u32>,
    revised: Vec<u32>,
    pub cost: u64,
}

impl<'a> Contractor<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self {
            network,
            registers: Default::default(),
            shrunk: Vec::new(),
            revised: Vec::new(),
            cost: 0,
        }
    }

    /// Narrows a box, which may be unbounded. False if it holds no root.
    pub fn propagate(&mut self, sides: &mut [Double]) -> bool {
        self.shrunk.clear();
        self.shrunk.resize(sides.len(), 1);
        self.revised.clear();
        self.revised.resize(self.network.constraints.len(), 0);
        let mut clock = 1;
        for _ in 0..MAX_SWEEPS {
            let start = clock;
            for (constraint, revised) in self.network.constraints.iter().zip(&mut self.revised) {
                if *revised > 0
                    && constraint.variables.iter().all(|&axis| self.shrunk[axis] <= *revised)
                {
                    continue;
                }
                clock += 1;
                *revised = clock;
                self.cost += constraint.cost;
                let Some(narrowed) = constraint.revise(sides, &mut self.registers) else {
                    return false;
                };
                for (&axis, new) in constraint.variables.iter().zip(narrowed) {
                    if is_much_narrower(new, &sides[axis], WORTHWHILE_SHARE) {
                        self.shrunk[axis] = clock;
                    }
                    sides[axis] = *new;
                }
            }
            if clock == start {
                break;
            }
        }
        true
    }
}

/// Whether a side lost at least a share of its width, or an infinite bound.
pub(crate) fn is_much_narrower(new: &Double, old: &Double, share: f64) -> bool {
    if old.is_bounded() {
        new.minus_lo + new.hi < (1.0 - share) * (old.minus_lo + old.hi)
    } else {
        new != old
    }
}

/// What propagation has lately gained on boxes with models or relaxations, and so whether to go on with it.
///
/// A task hands it to its successors, so it depends on the search and not on the thread.
#[derive(Clone, Copy)]
pub(crate) struct Payoff {
    /// A moving average of the bits that an attempt took off the volume.
    bits: f64,
    skipped: u32,
}

/// Below this gain, only one box in `SAMPLING` is tried.
const WORTHWHILE_BITS: f64 = 1.2;
const SAMPLING: u32 = 24;
/// What it counts for when a box is discarded.
const MOST_BITS: f64 = 3.0;
/// About how many attempts the average spans.
const MEMORY: f64 = 32.0;

impl Default for Payoff {
    fn default() -> Self {
        Self { bits: 2.0 * WORTHWHILE_BITS, skipped: 0 }
    }
}

impl Payoff {
    /// Called once for each box.
    pub fn is_due(&mut self) -> bool {
        self.skipped = if self.bits < WORTHWHILE_BITS { (self.skipped + 1) % SAMPLING } else { 0 };
        self.skipped == 0
    }

    pub fn record(&mut self, bits: f64) {
        self.bits += (bits.min(MOST_BITS) - self.bits) / MEMORY;
    }
}

#[cfg(test)]
mod tests;
