//! Relaxations: narrowing a box in many variables by combinations of the equations.
//!
//! The equations are expanded afresh on each box, as c₀ + Σ cₖ·Tₖ(t) with |Tₖ| ≤ 1. Every
//! combination y·F vanishes at a root, so its range can discard the box or confine a side, whatever
//! y is. A good y keeps one coefficient and makes all others small; least squares finds it.

mod expansion;
mod range;
mod row;
mod shape;

pub(super) use range::saving;
pub(crate) use shape::Shape;

use expansion::{Expansion, UNDERFLOW};
use range::Range;
use row::LaneRow;
use shape::{MAX_WIDTH, USUAL_WIDTH};

use crate::arith::{Double, Interval, log2};
use crate::tuning::relaxation::{DOMINATED_SHARE, FLAT_SHARE, NOISY_SHARE};

/// What a relaxation found in a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relaxed {
    /// There is no root.
    Empty,
    /// The equations are still far from linear, so the box should be cut.
    Curved,
    /// The box is nearly linear, or beyond the range or the precision of doubles: other tests must
    /// decide it.
    Exhausted,
}

/// One thread's memory for relaxations. It allocates nothing for a box.
pub(crate) trait Relaxer: Send {
    /// Narrows a box, and keeps every root in it.
    fn narrow(&mut self, sides: &mut [Double]) -> Relaxed;

    /// The logarithm of an axis's share of the equations' variation, for each unit of its width,
    /// on the last box if that was curved.
    fn log_slope(&self, axis: usize) -> f64;
}

pub(crate) fn relaxer<'a>(shape: &'a Shape) -> Box<dyn Relaxer + 'a> {
    match shape.axes {
        ..8 => Box::new(LeastSquares::<8>::new(shape)),
        8..12 => Box::new(LeastSquares::<12>::new(shape)),
        12..16 => Box::new(LeastSquares::<16>::new(shape)),
        16..USUAL_WIDTH => Box::new(LeastSquares::<USUAL_WIDTH>::new(shape)),
        USUAL_WIDTH..32 => Box::new(LeastSquares::<32>::new(shape)),
        32..48 => Box::new(LeastSquares::<48>::new(shape)),
        48..72 => Box::new(LeastSquares::<72>::new(shape)),
        72..120 => Box::new(LeastSquares::<120>::new(shape)),
        _ => Box::new(LeastSquares::<MAX_WIDTH>::new(shape)),
    }
}

struct LeastSquares<'a, const W: usize> {
    expansion: Expansion<'a, W>,
    /// The constant, the linear terms and the squares of the combinations.
    leading: Vec<LaneRow<W>>,
    smears: Vec<f64>,
    /// The normal equations, and then their solutions.
    gram: Vec<LaneRow<W>>,
    weights: Vec<LaneRow<W>>,
}

impl<'a, const W: usize> LeastSquares<'a, W> {
    fn new(shape: &'a Shape) -> Self {
        let (leading, smears) = (vec![LaneRow::ZERO; 2 * shape.axes + 1], vec![0.0; shape.axes]);
        let (gram, weights) = (vec![LaneRow::ZERO; shape.axes], vec![LaneRow::ZERO; shape.axes]);
        Self { expansion: Expansion::new(shape), leading, smears, gram, weights }
    }

    /// Each equation's factor in n + 1 combinations. Lane j keeps the linear term of axis j, and
    /// lane n the constant: y = (Σ cₖ·cₖᵀ)⁻¹·c minimises Σ (y·cₖ)² for a given y·c.
    ///
    /// No proof relies on the accuracy of the result.
    #[inline(never)]
    fn least_squares(&mut self, variation: &LaneRow<W>) {
        let Expansion { shape, rows, error, .. } = &self.expansion;
        let (n, gram, y) = (shape.axes, &mut self.gram[..], &mut self.weights[..]);
        gram.fill(LaneRow::ZERO);
        for (term, row) in shape.terms.iter().zip(rows).skip(1) {
            term.equations.iter().for_each(|&i| gram[i].add_multiple(row, row[i]));
        }
        for i in 0..n {
            // This keeps the matrix definite where equations repeat each other.
            gram[i][i] += error[i] * variation[i];
            (0..n).for_each(|axis| y[i][axis] = rows[axis + 1][i]);
            y[i][n] = rows[0][i];
        }
        for i in 0..n {
            let scale = gram[i][i].recip();
            let (pivot, solved) = (gram[i].times(scale), y[i].times(scale));
            for (row, y) in gram.iter_mut().zip(&mut *y) {
                let factor = -row[i];
                row.add_multiple(&pivot, factor);
                y.add_multiple(&solved, factor);
            }
            (gram[i], y[i]) = (pivot, solved);
        }
    }

    /// Sets the leading terms of the combinations, and returns for each the sum of its error and
    /// the magnitudes of all its terms but the constant.
    #[inline(never)]
    fn combine(&mut self) -> LaneRow<W> {
        let y = &self.weights[..];
        let Expansion { shape, rows, error, .. } = &self.expansion;
        let mut reach = LaneRow::from_fn(|_| UNDERFLOW);
        (0..shape.axes).for_each(|i| reach.add_magnitude(&y[i].times(error[i])));
        for (place, (term, row)) in shape.terms.iter().zip(rows).enumerate() {
            let mut sum = LaneRow::ZERO;
            term.equations.iter().for_each(|&i| sum.add_multiple(&y[i], row[i]));
            if let Some(leading) = self.leading.get_mut(place) {
                *leading = sum;
            }
            if place > 0 {
                reach.add_magnitude(&sum);
            }
        }
        reach
    }

    #[inline(never)]
    fn find_smears(&mut self, variation: &LaneRow<W>) {
        let weights = LaneRow::from_fn(|i| variation[i].recip());
        self.smears.fill(0.0);
        for (term, row) in self.expansion.shape.terms.iter().zip(&self.expansion.rows) {
            let size = row.weighed(&weights);
            term.factors.iter().for_each(|&(axis, k)| self.smears[axis] += k * size);
        }
    }
}

impl<const W: usize> Relaxer for LeastSquares<'_, W> {
    fn narrow(&mut self, sides: &mut [Double]) -> Relaxed {
        if !self.expansion.move_to(sides) {
            return Relaxed::Exhausted;
        }
        let Expansion { shape, ref rows, error, .. } = self.expansion;
        let (n, mut linear, mut higher) = (shape.axes, LaneRow::ZERO, LaneRow::ZERO);
        let has_square = |axis: usize| !shape.terms[n + 1 + axis].equations.is_empty();
        rows[1..=n].iter().for_each(|row| linear.add_magnitude(row));
        rows[n + 1..].iter().for_each(|row| higher.add_magnitude(row));
        let variation = LaneRow::from_fn(|i| linear[i] + higher[i] + error[i]);
        let range = Range::new(&rows[..=2 * n], &variation, has_square);
        if (0..n).any(|equation| range.excludes_zero(equation)) {
            return Relaxed::Empty;
        }

        self.least_squares(&variation);
        let reach = self.combine();
        // The bounds hold only if nothing has overflowed.
        if !(0..=n).all(|lane| reach[lane] + self.leading[0][lane].abs() < 1e100) {
            return Relaxed::Exhausted;
        }
        let range = Range::new(&self.leading, &reach, has_square);
        if (0..=n).any(|lane| range.excludes_zero(lane)) {
            return Relaxed::Empty;
        }
        for (axis, (side, map)) in sides.iter_mut().zip(&self.expansion.maps).enumerate() {
            for lane in [axis, n] {
                let terms = [self.leading[1 + axis][lane], self.leading[n + 1 + axis][lane]];
                match side.meet(&range.confine(lane, terms, map)) {
                    Some(narrowed) => *side = narrowed,
                    None => return Relaxed::Empty,
                }
            }
        }

        // An equation that is already solved has only rounding left, but it is flat.
        let is_flat = |i: usize| higher[i] <= FLAT_SHARE * linear[i];
        if (0..n).all(|j| reach[j] < (1.0 + DOMINATED_SHARE) * self.leading[1 + j][j])
            || (0..n).all(is_flat)
            || (0..n).any(|i| error[i] > NOISY_SHARE * variation[i] && !is_flat(i))
        {
            return Relaxed::Exhausted;
        }
        self.find_smears(&variation);
        Relaxed::Curved
    }

    fn log_slope(&self, axis: usize) -> f64 {
        log2(self.smears[axis]) - log2(self.expansion.maps[axis].radius)
    }
}

#[cfg(test)]
mod tests;
