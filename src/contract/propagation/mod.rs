//! Forward–backward propagation: contraction for sparse systems.
//!
//! Every step removes only points at which some equation or inequality cannot hold.

mod constraint;
mod inverse;
mod leading;
mod linear;
mod shaving;
mod spreading;
mod written;

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use constraint::Constraint;
pub(crate) use leading::LeadingTerms;
pub(crate) use shaving::Shaving;
pub(crate) use spreading::Spreading;

use super::contractor::{Contraction, Contractor, Workbench, is_much_narrower};
use crate::arith::Double;
use crate::eval::Family;
use crate::limits::MAX_DENSE_VARIABLES;
use crate::problem::EnclosedSystem;
use crate::tuning::propagation::{MAX_SWEEPS, MAX_TERMS, TERMS_PER_AXIS, WORTHWHILE_SHARE};

/// A system's equations, their written forms and its inequalities, as constraints, with what follows from the
/// linear equations.
pub(crate) struct Network {
    constraints: Vec<Constraint>,
    /// For each axis, the constraints that have it.
    users: OnceLock<Vec<Vec<usize>>>,
}

impl Network {
    fn of(constraints: Vec<Constraint>) -> Self {
        Self { constraints, users: OnceLock::new() }
    }

    /// A sparse system's constraints have the exact range of the terms in each single variable.
    pub fn new(
        system: &EnclosedSystem,
        equations: &Family,
        inequalities: &Family,
        is_sparse: bool,
    ) -> Self {
        let mut constraints = Vec::new();
        for (family, target) in
            [(equations, Double::point(0.0)), (inequalities, Double::new(0.0, f64::INFINITY))]
        {
            for (row, (p, rough)) in family.polynomials().zip(family.approximations()).enumerate() {
                let curves = if is_sparse { &family.patterns()[row].curves[..] } else { &[] };
                if p.term_count() <= MAX_TERMS.max(TERMS_PER_AXIS * curves.len()) {
                    constraints.push(Constraint::expanded(p, rough.enclosures(), curves, target));
                }
            }
        }
        // No other form improves on exact ranges.
        let patterns = if is_sparse { equations.patterns() } else { &[] };
        let (separable, mixed): (Vec<_>, Vec<_>) = patterns.iter().partition(|x| x.is_separable());
        let mut exact: FxHashSet<&[usize]> = separable.iter().map(|x| &x.axes[..]).collect();
        mixed.iter().for_each(|pattern| _ = exact.remove(&pattern.axes[..]));
        let written = system.formulas().iter().map(Constraint::written);
        constraints.extend(written.filter(|x| !exact.contains(&x.variables[..])));
        if let Some(exact) = system.exact().filter(|_| system.axes() <= MAX_DENSE_VARIABLES) {
            constraints
                .extend(linear::echelon_form(exact.equations()).iter().map(Constraint::written));
        }
        Self::of(constraints)
    }

    fn users(&self, axes: usize) -> &[Vec<usize>] {
        self.users.get_or_init(|| {
            let mut users = vec![Vec::new(); axes];
            for (index, constraint) in self.constraints.iter().enumerate() {
                constraint.variables.iter().for_each(|&axis| users[axis].push(index));
            }
            users
        })
    }

    /// The cost of revising each constraint once.
    pub fn cost(&self) -> u64 {
        self.constraints.iter().map(|constraint| constraint.cost).sum()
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
