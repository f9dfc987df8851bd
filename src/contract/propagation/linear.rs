//! The linear equations of a system, solved for as many variables as they determine.
//!
//! Propagation sees one equation at a time, and learns nothing from a dense linear one until all
//! its variables but one are narrow. In reduced echelon form, each ties a variable to the free ones.

use crate::Polynomial;
use crate::algebra::{Entries, echelon_form, linear_row};
use crate::problem::{Formula, Step};

/// Consequences of the equations; none if fewer than two are linear.
pub(super) fn consequences(equations: &[Polynomial], axes: usize) -> Vec<Formula> {
    let rows: Vec<Entries> = equations.iter().filter_map(linear_row).collect();
    let formula = |row: Entries| {
        let operand = |&(column, _): &(usize, _)| match column {
            _ if column == axes => Step::Constant(1.into()),
            axis => Step::Variable(axis),
        };
        let mut steps: Vec<Step> = row.iter().map(operand).collect();
        steps.push(Step::Sum(row.into_iter().map(|(_, weight)| weight).zip(0..).collect()));
        Formula { steps }
    };
    if rows.len() < 2 { Vec::new() } else { echelon_form(rows).into_iter().map(formula).collect() }
}
