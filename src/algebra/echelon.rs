//! Exact elimination in linear equations, within a budget.

use rug::Rational;

use super::meter::{Meter, Turns};
use super::row::{Row, cleared, eliminate, make_primitive};
use crate::Polynomial;
use crate::tuning::exact::ECHELON_COST;

/// The entries of a row that are not zero, each with its column.
pub(crate) type Entries = Vec<(usize, Rational)>;

/// The reduced row echelon form, without its zero rows: each row starts with a 1, in a column that no
/// other row has. It is empty if it would cost too much.
pub(crate) fn echelon_form(rows: Vec<Entries>) -> Vec<Entries> {
    let mut work = Turns::new(|meter| async move { gauss_jordan(rows, &meter).await });
    let monic = |row: Row<Column>| {
        row.iter().map(|(column, c)| (column.0, Rational::from((c, &row[0].1)))).collect()
    };
    work.run_until(ECHELON_COST, || false).into_iter().flatten().map(monic).collect()
}

/// A [`Row`] starts with its greatest key.
type Column = std::cmp::Reverse<usize>;

async fn gauss_jordan(rows: Vec<Entries>, meter: &Meter) -> Vec<Row<Column>> {
    let mut pivots = Vec::new();
    for entries in &rows {
        let terms = entries.iter().map(|(column, c)| (std::cmp::Reverse(*column), c)).collect();
        let (mut row, _) = cleared(terms, meter).await;
        for pivot in &pivots {
            clear_column(&mut row, pivot, meter).await;
        }
        if !row.is_empty() {
            for pivot in &mut pivots {
                clear_column(pivot, &row, meter).await;
            }
            pivots.push(row);
        }
    }
    pivots
}

/// Takes the first column of `pivot` out of a row.
async fn clear_column(row: &mut Row<Column>, pivot: &Row<Column>, meter: &Meter) {
    if let Ok(at) = row.binary_search_by(|(column, _)| pivot[0].0.cmp(column)) {
        eliminate(row, at, pivot, |column| column, meter).await;
        make_primitive(row, meter).await;
    }
}

/// A polynomial of degree 1 at most as a row. Its constant is in the column after the variables.
pub(crate) fn linear_row(polynomial: &Polynomial) -> Option<Entries> {
    let entry = |(term, c): (usize, &Rational)| match polynomial.monomial(term)[..] {
        [] => Some((polynomial.variable_count(), c.clone())),
        [factor] if factor.power == 1 => Some((factor.axis(), c.clone())),
        _ => None,
    };
    polynomial.coefficients().iter().enumerate().rev().map(entry).collect()
}
