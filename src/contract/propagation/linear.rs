//! The linear equations of a system, solved for as many variables as they determine.
//!
//! Propagation sees one equation at a time, and learns nothing from a dense linear one until all
//! its variables but one are narrow. In reduced echelon form, each ties a variable to the free ones.

use rug::Rational;

use crate::Polynomial;
use crate::arith::eliminate;
use crate::problem::{Formula, Step};
use crate::tuning::propagation::{MAX_LINEAR_BITS, MAX_LINEAR_EQUATIONS};

/// Consequences of the equations; none if fewer than two are linear.
pub(super) fn echelon_form(equations: &[Polynomial]) -> Vec<Formula> {
    let n = equations.len();
    let is_short = |c: &Rational| {
        c.numer().significant_bits() + c.denom().significant_bits() <= MAX_LINEAR_BITS
    };
    let is_linear =
        |p: &&Polynomial| p.terms().all(|(e, c)| e.iter().sum::<u32>() <= 1 && is_short(c));
    // The constant term is the last column.
    let row = |polynomial: &Polynomial| {
        let mut row = vec![Rational::new(); n + 1];
        polynomial
            .terms()
            .for_each(|(e, c)| row[e.iter().position(|&k| k == 1).unwrap_or(n)] = c.clone());
        row
    };
    let mut rows: Vec<Vec<Rational>> =
        equations.iter().filter(is_linear).take(MAX_LINEAR_EQUATIONS).map(row).collect();
    if rows.len() < 2 {
        return Vec::new();
    }
    eliminate(&mut rows);
    rows.into_iter().map(formula).collect()
}

fn formula(row: Vec<Rational>) -> Formula {
    let (constant, mut steps, mut terms) = (row.len() - 1, Vec::new(), Vec::new());
    for (column, weight) in row.into_iter().enumerate().filter(|(_, weight)| !weight.is_zero()) {
        terms.push((weight, steps.len()));
        steps.push(if column == constant {
            Step::Constant(1.into())
        } else {
            Step::Variable(column)
        });
    }
    steps.push(Step::Sum(terms));
    Formula { steps }
}
