//! Terms that are a number times powers of variables, of which large systems consist.

use rug::Rational;

use crate::problem::Coefficients;

/// Beyond so many variables, a row of exponents takes more memory than a list of factors.
pub(in crate::input) const MAX_PLAIN_VARIABLES: usize = 24;

/// A part of a sum, in a form that allocates nothing for each term.
#[derive(Clone, Default)]
pub(in crate::input) struct PlainTerms {
    /// The count of variables, in their order of appearance, that have an exponent in each row.
    width: usize,
    rows: Vec<u32>,
    /// None is zero.
    pub coefficients: Coefficients,
}

impl PlainTerms {
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Adds the exponents of a term. No row may be shorter than an earlier one.
    #[inline]
    pub fn push_row(&mut self, row: &[u32]) {
        if row.len() > self.width {
            self.rearrange(&Vec::from_iter(0..self.width), row.len());
        }
        self.rows.extend(row.iter().copied());
    }

    fn rearrange(&mut self, places: &[usize], width: usize) {
        let places = &places[..self.width];
        if width != self.width || !places.iter().copied().eq(0..width) {
            let mut new = vec![0; self.rows.len() / self.width.max(1) * width];
            for (new, old) in new.chunks_exact_mut(width).zip(self.rows.chunks(self.width.max(1))) {
                places.iter().zip(old).for_each(|(&place, &power)| new[place] = power);
            }
            (self.rows, self.width) = (new, width);
        }
    }

    /// The rows, with each variable at its place among so many columns, and the coefficients.
    pub fn placed(mut self, places: &[usize], columns: usize) -> (Vec<u32>, Coefficients) {
        self.rearrange(places, columns);
        (self.rows, self.coefficients)
    }

    /// Empties it. `term` gets each coefficient and row.
    pub fn drain<T>(&mut self, term: impl Fn(Rational, &[u32]) -> T) -> Vec<T> {
        let Self { width, rows, coefficients } = std::mem::take(self);
        rows.chunks(width.max(1))
            .zip(coefficients.into_vec())
            .map(|(row, c)| term(c, row))
            .collect()
    }
}
