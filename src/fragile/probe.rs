//! The values and the gradients of a system at single points.

use std::sync::Arc;

use super::budget::Budget;
use crate::arith::{Interval, Point, invert_unless};
use crate::program::{Defined, Number, Program, Tape};
use crate::stop::{POLL_COST, Stop};
use crate::{Polynomial, Span, System};

/// About the cost of [`program_of`].
pub(super) fn program_cost(system: &System) -> u64 {
    let (varying, constants) = system.definitions();
    let operands = varying.iter().chain(constants).flat_map(|x| x.operands());
    let sides = system.inequalities().iter().map(|x| x.polynomial());
    let all = system.equations().iter().chain(sides).chain(operands);
    all.map(|x| 1000 + 1200 * x.term_count() as u64).sum()
}

/// The program of a system as it stands, or with other forms of its equations if any are given. The conditions
/// for irrational bounds are among its inequalities.
pub(super) fn program_of(
    system: &Arc<System>,
    forms: Vec<Polynomial>,
    domain: &[Span],
    stop: &Stop,
) -> Option<Program> {
    let conditions = system.conditions_of(domain);
    if forms.is_empty() && conditions.is_empty() {
        return Program::unscaled(system, stop).ok();
    }
    let equations = if forms.is_empty() { system.equations().to_vec() } else { forms };
    let sides = [system.inequalities(), &conditions].concat();
    Program::unscaled(&system.with_relations(equations, sides).into(), stop).ok()
}

/// The middle of an interval, as a double.
pub(super) fn middle<I: Number>(x: &I) -> f64 {
    x.to_double().mid()
}

pub(super) fn to_f64<I: Number>(x: &I::Point) -> f64 {
    middle(&I::point(x.clone()))
}

pub(super) struct Probe<'a, I> {
    tape: Tape<'a, I>,
    pub program: &'a Program,
    pub budget: &'a Budget<'a>,
    /// About the cost of the values at a point. The gradients cost twice that.
    values_cost: u64,
    /// About the cost of solving a linear system with them.
    pub solving_cost: u64,
}

impl<'a, I: Number> Probe<'a, I> {
    pub fn new(program: &'a Program, precision: u32, budget: &'a Budget<'a>) -> Self {
        let rows = program.equations.iter().chain(&program.inequalities);
        let products: u64 = rows.clone().map(|row| (row.axes.len() as u64).pow(2)).sum();
        let (n, unit) = (program.axes as u64, I::cost(precision));
        let size = program.size().max(rows.map(|row| row.size).sum());
        Self {
            tape: Tape::new(program, precision, budget.stop),
            program,
            budget,
            values_cost: 50 + unit * size,
            solving_cost: 200 + unit * (products + n * n * (n + 10)) / 8,
        }
    }

    pub fn precision(&self) -> u32 {
        self.tape.precision
    }

    /// About the cost of the values, the gradients and a linear system.
    pub fn step_cost(&self) -> u64 {
        3 * self.values_cost + self.solving_cost
    }

    pub fn point(&self, coordinates: &[f64]) -> Vec<I> {
        coordinates.iter().map(|&x| I::constant(x).widened(self.precision())).collect()
    }

    /// Encloses the equations at a point, and then the inequalities. `None` unless the system is proved to be
    /// defined there, and all are bounded.
    pub fn values(&mut self, point: &[I]) -> Option<Vec<I>> {
        self.budget.charge(self.values_cost);
        (self.tape.run_all(point) == Defined::Throughout).then_some(())?;
        let rows = self.program.equations.iter().chain(&self.program.inequalities);
        Some(Vec::from_iter(rows.map(|row| self.tape.value(row))))
            .filter(|all| all.iter().all(I::is_bounded))
    }

    /// The gradients of the same rows at the last point, one after the other.
    pub fn gradients(&mut self) -> Option<Vec<I::Point>> {
        self.budget.charge(2 * self.values_cost);
        let Program { axes, nodes, equations, inequalities, .. } = self.program;
        self.tape.differentiate(0..nodes.len());
        let precision = self.precision();
        let zero = I::constant(0.0).widened(precision).mid();
        let mut all = vec![zero; axes * (equations.len() + inequalities.len())];
        for (row, entries) in equations.iter().chain(inequalities).zip(all.chunks_exact_mut(*axes))
        {
            for (&axis, slope) in row.axes.iter().zip(self.tape.gradient(row)) {
                entries[axis] = slope.is_bounded().then(|| slope.widened(precision).mid())?;
            }
        }
        Some(all)
    }

    /// The inverse of the Jacobian of a square system at the last point.
    pub fn inverse_jacobian(&mut self) -> Option<Vec<I::Point>> {
        let mut matrix = self.gradients()?;
        matrix.truncate(self.program.axes.pow(2));
        self.invert(&mut matrix).then_some(matrix)
    }

    pub fn invert(&self, matrix: &mut [impl Point]) -> bool {
        self.budget.charge(self.solving_cost);
        let is_stopped = || self.solving_cost > POLL_COST && self.budget.stop.is_due();
        invert_unless(matrix, self.program.axes, &mut Vec::new(), is_stopped)
    }

    /// About how far each equation moves at the last point, if the weights move by these margins.
    pub fn drifts(&mut self, margins: &[f64]) -> Option<Vec<f64>> {
        self.budget.charge(self.values_cost);
        self.tape.differentiate(0..self.program.nodes.len());
        Some(self.tape.drifts(margins)).filter(|all| all.iter().all(|x| x.is_finite()))
    }
}
