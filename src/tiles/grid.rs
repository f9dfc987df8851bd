//! Dense polynomials in a few variables, and their Taylor shifts.

use rug::Float;
use smallvec::SmallVec;

use crate::stop::{POLL_COST, Stop, Stopped};

/// One number for each variable of a dense polynomial.
pub(super) type PerAxis<T> = SmallVec<[T; 4]>;

/// A floating-point number. Each operation rounds to nearest, at most twice.
pub(super) trait Coefficient: Clone {
    fn is_zero(&self) -> bool;
    fn add_product(&mut self, a: &Self, b: &Self);
    /// Turns the rows of a matrix, which have this width, into its columns.
    fn transpose(all: &mut Vec<Self>, width: usize);
}

impl Coefficient for f64 {
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self = a.mul_add(*b, *self);
    }

    fn transpose(all: &mut Vec<Self>, width: usize) {
        let mut turned = Vec::with_capacity(all.len());
        (0..width).for_each(|column| turned.extend(all.chunks_exact(width).map(|row| row[column])));
        *all = turned;
    }
}

impl Coefficient for Float {
    fn is_zero(&self) -> bool {
        Float::is_zero(self)
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    /// The numbers are moved, since a copy allocates.
    fn transpose(all: &mut Vec<Self>, width: usize) {
        let mut old = Vec::from_iter(all.drain(..).map(Some));
        for column in 0..width {
            all.extend(old.chunks_exact_mut(width).filter_map(|row| row[column].take()));
        }
    }
}

/// The coefficient of every monomial whose exponents are below `sizes`. The last exponent varies fastest.
#[derive(Clone)]
pub(super) struct Grid<T> {
    pub sizes: PerAxis<usize>,
    pub coefficients: Vec<T>,
}

impl<T> Grid<T> {
    /// Calls `visit` with the exponents of all variables but the last, and the coefficients that have those.
    #[inline]
    pub fn for_each_row(&self, mut visit: impl FnMut(&[usize], &[T])) {
        let (&width, sizes) = self.sizes.split_last().expect("there is a variable");
        let mut exponents: PerAxis<usize> = sizes.iter().map(|_| 0).collect();
        for row in self.coefficients.chunks_exact(width) {
            visit(&exponents, row);
            for (exponent, &size) in exponents.iter_mut().zip(sizes).rev() {
                *exponent += 1;
                if *exponent < size {
                    break;
                }
                *exponent = 0;
            }
        }
    }

    /// `new` gets each coefficient with the sum of its exponents times the weights.
    pub fn map<U>(&self, weights: &[i64], mut new: impl FnMut(i64, &T) -> U) -> Grid<U> {
        let (mut coefficients, last) =
            (Vec::with_capacity(self.coefficients.len()), weights[weights.len() - 1]);
        self.for_each_row(|exponents, row| {
            let first: i64 =
                exponents.iter().zip(weights).map(|(&k, weight)| k as i64 * weight).sum();
            coefficients.extend(row.iter().zip(0..).map(|(old, k)| new(first + k * last, old)));
        });
        Grid { sizes: self.sizes.clone(), coefficients }
    }

    /// The place of a monomial, if it is in the grid.
    pub fn place(&self, exponent: impl Fn(usize) -> usize) -> Option<usize> {
        self.sizes.iter().enumerate().try_fold(0, |place, (axis, &size)| {
            (exponent(axis) < size).then(|| place * size + exponent(axis))
        })
    }

    /// How many times the unit roundoff bounds the error of a [shift](Self::shifted), relative to the same
    /// shift of the magnitudes. A coefficient passes through at most `size` operations on each axis. The rest
    /// covers its own rounding, and the terms of higher order.
    pub fn roundings(&self) -> f64 {
        (2 * self.sizes.iter().sum::<usize>() + 8) as f64
    }
}

impl<T: Coefficient> Grid<T> {
    /// The terms of p(`centre` + x) in which every exponent is below `kept`, by repeated synthetic division.
    pub fn shifted(&self, centre: &[T], kept: usize, stop: &Stop) -> Result<Self, Stopped> {
        let Self { mut sizes, coefficients: mut all } = self.clone();
        // The first axis is shifted in whole rows, and then becomes the last.
        for point in centre {
            let (size, width) = (sizes[0], all.len() / sizes[0]);
            let kept = kept.min(size);
            if !point.is_zero() {
                let used = used_widths(&all, width);
                for first in 0..kept {
                    if all.len() as u64 > POLL_COST >> 7 {
                        stop.check()?;
                    }
                    for row in (first + 1..size).rev() {
                        let (lower, upper) = all[(row - 1) * width..].split_at_mut(width);
                        let pairs = lower.iter_mut().zip(&upper[..used[row]]);
                        pairs.for_each(|(sum, term)| sum.add_product(point, term));
                    }
                }
            }
            all.truncate(kept * width);
            T::transpose(&mut all, width);
            sizes[0] = kept;
            sizes.rotate_left(1);
        }
        Ok(Self { sizes, coefficients: all })
    }
}

impl Grid<f64> {
    /// About the value at a point of the polynomial that has the magnitudes of these coefficients.
    pub fn majorant(&self, point: &[f64]) -> f64 {
        let mut sums = Vec::new();
        for (axis, (&size, &x)) in self.sizes.iter().zip(point).enumerate() {
            let all = if axis == 0 { &self.coefficients } else { &sums };
            let mut next = vec![0.0f64; all.len() / size];
            for row in all.chunks_exact(next.len()).rev() {
                next.iter_mut().zip(row).for_each(|(sum, c)| *sum = sum.mul_add(x, c.abs()));
            }
            sums = next;
        }
        sums[0]
    }
}

/// For each row, a width beyond which it and all later rows are zero.
fn used_widths<T: Coefficient>(all: &[T], width: usize) -> SmallVec<[usize; 32]> {
    let own = |row: &[T]| row.iter().rposition(|x| !x.is_zero()).map_or(0, |last| last + 1);
    let mut used: SmallVec<[usize; 32]> = all.chunks_exact(width).map(own).collect();
    (1..used.len()).rev().for_each(|row| used[row - 1] = used[row - 1].max(used[row]));
    used
}
