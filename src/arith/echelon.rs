//! Exact elimination in linear equations.

use rug::Rational;

/// Gauss and Jordan: leaves each row's first unknown in no other row. A row ends with its constant.
pub(crate) fn eliminate(rows: &mut [Vec<Rational>]) {
    for index in 0..rows.len() {
        let pivot = rows[index].clone();
        let unknowns = &pivot[..pivot.len() - 1];
        let Some(column) = unknowns.iter().position(|entry| !entry.is_zero()) else { continue };
        for (_, row) in rows
            .iter_mut()
            .enumerate()
            .filter(|(other, row)| *other != index && !row[column].is_zero())
        {
            let factor = Rational::from(&row[column] / &pivot[column]);
            row.iter_mut().zip(&pivot).for_each(|(entry, p)| *entry -= Rational::from(&factor * p));
        }
    }
}
