//! Forward–backward propagation: contraction for sparse systems.
//!
//! Every step removes only points at which some equation or inequality cannot hold.

mod constraint;
mod inverse;
mod leading;
mod linear;

use constraint::Constraint;
pub(crate) use leading::LeadingTerms;

use super::{Contraction, Contractor, Workbench, is_much_narrower};
use crate::System;
use crate::arith::Double;
use crate::eval::Family;
use crate::tuning::propagation::{MAX_SWEEPS, MAX_TERMS, WORTHWHILE_SHARE};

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
        if system.true_bits().is_none() {
            constraints
                .extend(linear::echelon_form(system.equations()).iter().map(Constraint::written));
        }
        Self { constraints }
    }
}

/// One thread's memory for contracting boxes.
pub(crate) struct Propagation<'a> {
    network: &'a Network,
    registers: constraint::Registers,
    /// When each side last shrank, and when each constraint was last revised.
    shrunk: Vec<u32>,
    revised: Vec<u32>,
    cost: u64,
}

impl<'a> Propagation<'a> {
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

impl Contractor<Double> for Propagation<'_> {
    fn contract(&mut self, sides: &mut [Double], bench: &mut Workbench) -> Contraction {
        let is_alive = self.propagate(sides);
        bench.cost += std::mem::take(&mut self.cost);
        match is_alive {
            false => Contraction::Empty,
            true if self.shrunk.iter().any(|&clock| clock > 1) => Contraction::Narrowed,
            true => Contraction::Unchanged,
        }
    }
}

#[cfg(test)]
mod tests;
