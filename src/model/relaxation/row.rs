//! A number for each equation, in plain Rust that the compiler vectorises.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct LaneRow<const W: usize>([f64; W]);

impl<const W: usize> LaneRow<W> {
    pub const ZERO: Self = Self([0.0; W]);

    #[inline(always)]
    pub fn from_fn(mut lane: impl FnMut(usize) -> f64) -> Self {
        let mut row = Self::ZERO;
        for index in 0..W {
            row[index] = lane(index);
        }
        row
    }

    #[inline(always)]
    pub fn times(&self, factor: f64) -> Self {
        Self::from_fn(|i| self[i] * factor)
    }

    /// Rounded once.
    #[inline(always)]
    pub fn add_multiple(&mut self, other: &Self, factor: f64) {
        *self = Self::from_fn(|i| other[i].mul_add(factor, self[i]));
    }

    #[inline(always)]
    pub fn add_magnitude(&mut self, other: &Self) {
        *self = Self::from_fn(|i| self[i] + other[i].abs());
    }

    /// Σ |selfᵢ|·weightsᵢ.
    #[inline(always)]
    pub fn weighed(&self, weights: &Self) -> f64 {
        let mut sums = [0.0; 4];
        for i in 0..W {
            sums[i % 4] = self[i].abs().mul_add(weights[i], sums[i % 4]);
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }
}

impl<const W: usize> Index<usize> for LaneRow<W> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

impl<const W: usize> IndexMut<usize> for LaneRow<W> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.0[lane]
    }
}
