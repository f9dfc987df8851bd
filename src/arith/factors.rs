//! Gaussian elimination on a sparse matrix of intervals, row by row.
//!
//! The same steps succeed on every real matrix within the intervals. So if they succeed, all those are
//! regular, and [`Factors::solve`] encloses their solutions.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Interval, Point, log2};

/// The factors keep within about 100 MB of doubles.
const MAX_ENTRIES: usize = 1 << 22;

struct Pivot<I> {
    column: usize,
    value: I,
    /// Where its row ends in the two factors.
    ends: [usize; 2],
}

pub(crate) struct Factors<I> {
    pivots: Vec<Pivot<I>>,
    /// Earlier rows, and their multiples that were subtracted.
    lower: Vec<(usize, I)>,
    /// Columns and entries, without the pivots.
    upper: Vec<(usize, I)>,
    /// For each column: the row of its pivot, its entry in the row in hand, and its entries to come.
    columns: Vec<(Option<usize>, Option<I>, u32)>,
    due: BinaryHeap<Reverse<usize>>,
    free: Vec<usize>,
    /// Multiplications so far.
    pub work: u64,
}

impl<I: Interval> Factors<I> {
    pub fn new() -> Self {
        let (pivots, lower, upper, columns, due, free, work) = Default::default();
        Self { pivots, lower, upper, columns, due, free, work }
    }

    fn span(&self, row: usize, factor: usize) -> std::ops::Range<usize> {
        let start = row.checked_sub(1).map_or(0, |before| self.pivots[before].ends[factor]);
        start..self.pivots[row].ends[factor]
    }

    /// False if some row has no pivot, or on a stop. If `is_rough`, every entry is replaced by its
    /// middle, and only [`inverse_row`](Self::inverse_row) may be used.
    pub fn factor<'m, R: Iterator<Item = (usize, &'m I)>>(
        &mut self,
        size: usize,
        row: impl Fn(usize) -> R,
        is_rough: bool,
        is_stopped: impl Fn() -> bool,
    ) -> bool
    where
        I: 'm,
    {
        let kept = |entry: I| if is_rough { I::point(entry.mid()) } else { entry };
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
        self.columns.clear();
        self.columns.resize(size, (None, None, 0));
        (0..size).flat_map(&row).for_each(|(column, _)| self.columns[column].2 += 1);
        for index in 0..size {
            for (column, entry) in row(index) {
                self.columns[column].2 -= 1;
                self.enter(column, entry.clone());
            }
            while let Some(Reverse(earlier)) = self.due.pop() {
                let Pivot { column, value, .. } = &self.pivots[earlier];
                let Some(entry) = self.columns[*column].1.take() else { continue };
                let multiple = kept(entry.div(value));
                let negated = multiple.scale(&Point::of(-1.0));
                self.work += self.span(earlier, 1).len() as u64 + 1;
                for place in self.span(earlier, 1) {
                    self.enter(self.upper[place].0, self.upper[place].1.mul(&negated));
                }
                self.lower.push((earlier, multiple));
            }
            let start = self.upper.len();
            let left = self.free.drain(..).filter_map(|j| Some((j, self.columns[j].1.take()?)));
            self.upper.extend(left.map(|(column, entry)| (column, kept(entry))));
            // A large pivot keeps the intervals narrow, and one in a short column the rows short.
            let merit = |&place: &usize| {
                let (column, entry) = &self.upper[place];
                entry.log_least_magnitude() - log2(f64::from(self.columns[*column].2 + 1))
            };
            let best = (start..self.upper.len()).max_by(|a, b| merit(a).total_cmp(&merit(b)));
            let Some((column, value)) = best.map(|place| self.upper.swap_remove(place)) else {
                return false;
            };
            let ends = [self.lower.len(), self.upper.len()];
            if !value.excludes_zero()
                || ends[0] + ends[1] > MAX_ENTRIES
                || index % 64 == 63 && is_stopped()
            {
                return false;
            }
            self.columns[column].0 = Some(index);
            self.pivots.push(Pivot { column, value, ends });
        }
        true
    }

    /// Adds to an entry of the row in hand.
    #[inline]
    fn enter(&mut self, column: usize, term: I) {
        match &mut self.columns[column] {
            (_, Some(entry), _) => *entry = entry.add(&term),
            (row, entry, _) => {
                *entry = Some(term);
                match *row {
                    Some(row) => self.due.push(Reverse(row)),
                    None => self.free.push(column),
                }
            }
        }
    }

    /// `right` has an entry for each row, and is used up. `unknowns` gets one for each column.
    pub fn solve(&self, right: &mut [I], unknowns: &mut [I]) {
        let less = |start: &I, terms: &[(usize, I)], known: &[I]| {
            terms.iter().fold(start.clone(), |sum, (index, x)| sum.sub(&x.mul(&known[*index])))
        };
        for row in 0..self.pivots.len() {
            right[row] = less(&right[row], &self.lower[self.span(row, 0)], right);
        }
        for (row, Pivot { column, value, .. }) in self.pivots.iter().enumerate().rev() {
            let rest = less(&right[row], &self.upper[self.span(row, 1)], unknowns);
            unknowns[*column] = rest.div(value);
        }
    }

    /// About the weights with which the rows add up to one column's unit vector. All are finite.
    pub fn inverse_row(&mut self, column: usize) -> Vec<I::Point> {
        let mut left = vec![I::Point::of(0.0); self.pivots.len()];
        let mut weights = Vec::with_capacity(left.len());
        left[column] = Point::of(1.0);
        for (row, Pivot { column, value, .. }) in self.pivots.iter().enumerate() {
            let mut weight = value.mid().reciprocal();
            weight.multiply(&left[*column]);
            for (column, entry) in &self.upper[self.span(row, 1)] {
                left[*column].subtract_product(&weight, &entry.mid());
            }
            weights.push(weight);
        }
        for row in (0..weights.len()).rev() {
            let weight = weights[row].clone();
            for (earlier, multiple) in &self.lower[self.span(row, 0)] {
                weights[*earlier].subtract_product(&weight, &multiple.mid());
            }
        }
        self.work += (self.lower.len() + self.upper.len() + weights.len()) as u64;
        let is_usable = |y: &I::Point| (-900.0..f64::INFINITY).contains(&y.log_magnitude());
        weights.into_iter().map(|y| if is_usable(&y) { y } else { Point::of(0.0) }).collect()
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::{Double, Multi};
    use crate::testing::*;

    #[test]
    fn the_solution_of_every_matrix_within_is_enclosed() {
        let mut solved = 0;
        for_seeds(500, |rng| {
            let n = rng.usize(1..9);
            let mut row = |i: usize| -> Vec<(usize, Double)> {
                let columns: Vec<usize> =
                    (0..n).filter(|&j| j == n - 1 - i || rng.u8(..3) == 0).collect();
                let entry = |x: f64| Double::new(x - 1e-3, x + 1e-3);
                columns.into_iter().map(|j| (j, entry(ordinary(rng)))).collect()
            };
            let (rows, mut factors): (Vec<_>, _) = ((0..n).map(&mut row).collect(), Factors::new());
            let entries = |i: usize| rows[i].iter().map(|(j, entry)| (*j, entry));
            if !factors.factor(n, entries, false, || false) {
                return;
            }
            let x: Vec<Rational> = (0..n).map(|_| exact(ordinary(rng))).collect();
            let right = |row: &Vec<(usize, Double)>| {
                let sum: Rational =
                    row.iter().map(|(j, a)| member(rng, &[*a]).remove(0) * &x[*j]).sum();
                Double::enclosing(&Multi::from_rational(&sum, 53), 53)
            };
            let mut found = vec![Double::ENTIRE; n];
            factors.solve(&mut rows.iter().map(right).collect::<Vec<_>>(), &mut found);
            found.iter().zip(&x).for_each(|(side, x)| assert_holds(side, x));

            assert!(factors.factor(n, entries, true, || false));
            let (weights, mut unit) = (factors.inverse_row(0), vec![0.0; n]);
            for (weight, row) in weights.iter().zip(&rows) {
                row.iter().for_each(|(j, entry)| unit[*j] += weight * entry.mid());
            }
            unit[0] -= 1.0;
            assert!(unit.iter().all(|error| error.abs() < 1e-6), "{unit:?}");
            solved += 1;
        });
        assert!(solved > 300, "only {solved} matrices were regular");
    }
}
