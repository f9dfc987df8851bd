//! A number for each equation or for each axis, in K vectors.

use std::ops::{Index, IndexMut};

use crate::model::lanes::{LANES, Lanes, Vector, folded};

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row<const K: usize>([[f64; LANES]; K]);

/// So many sums are formed side by side, which hides the latency of each.
pub(super) const GROUP: usize = 4;

impl<const K: usize> Row<K> {
    pub const ZERO: Self = Self([[0.0; LANES]; K]);

    #[inline(always)]
    pub fn get<V: Lanes<LANES>>(&self, block: usize) -> V {
        V::load(&Vector(self.0[block]))
    }

    #[inline(always)]
    pub fn set<V: Lanes<LANES>>(&mut self, block: usize, value: V) {
        self.0[block] = value.to_vector().0;
    }

    #[inline(always)]
    pub fn times<V: Lanes<LANES>>(&self, factor: f64) -> Self {
        let mut product = Self::ZERO;
        for block in 0..K {
            product.set(block, self.get::<V>(block).mul(V::splat(factor)));
        }
        product
    }

    /// The product lane by lane.
    #[inline(always)]
    pub fn scaled<V: Lanes<LANES>>(&self, factors: &Self) -> Self {
        let mut product = Self::ZERO;
        for block in 0..K {
            product.set(block, self.get::<V>(block).mul(factors.get(block)));
        }
        product
    }

    /// Rounded once.
    #[inline(always)]
    pub fn add_multiple<V: Lanes<LANES>>(&mut self, other: &Self, factor: f64) {
        for block in 0..K {
            self.set(block, other.get::<V>(block).mul_add(V::splat(factor), self.get(block)));
        }
    }

    #[inline(always)]
    pub fn add_magnitude<V: Lanes<LANES>>(&mut self, other: &Self) {
        for block in 0..K {
            self.set(block, self.get::<V>(block).add(other.get::<V>(block).abs()));
        }
    }

    /// The sum of the rows' magnitudes.
    #[inline(always)]
    pub fn magnitude_of<V: Lanes<LANES>>(rows: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for row in rows {
            sum.add_magnitude::<V>(row);
        }
        sum
    }

    /// For each of a group of sums, Σ `rows[k]`·`factor(k, sum)` over the listed k.
    #[inline(always)]
    pub fn sums<V: Lanes<LANES>>(
        rows: &[Self],
        listed: impl Iterator<Item = usize>,
        factors: impl Fn(usize) -> [f64; GROUP],
    ) -> [Self; GROUP] {
        let mut sums = [Self::ZERO; GROUP];
        for k in listed {
            let (row, factors) = (&rows[k], factors(k));
            for sum in 0..GROUP {
                sums[sum].add_multiple::<V>(row, factors[sum]);
            }
        }
        sums
    }

    /// Each row's dot product with this one; or that of its magnitudes, if `ABS`. The count of rows is a
    /// multiple of the lanes.
    #[inline(always)]
    pub fn dots<V: Lanes<LANES>, const ABS: bool>(&self, rows: &[Self], dots: &mut [f64]) {
        for (rows, dots) in rows.as_chunks::<LANES>().0.iter().zip(dots.as_chunks_mut().0) {
            let mut sums = [V::splat(0.0); LANES];
            for block in 0..K {
                for k in 0..LANES {
                    let term = rows[k].get::<V>(block);
                    sums[k] = if ABS { term.abs() } else { term }.mul_add(self.get(block), sums[k]);
                }
            }
            *dots = folded::<V, LANES, LANES>(sums).to_vector().0;
        }
    }

    /// The lanes from `GROUP·group` on.
    #[inline(always)]
    pub fn group(&self, group: usize) -> [f64; GROUP] {
        self.0.as_flattened().as_chunks().0[group]
    }
}

/// The sum of the magnitudes of a whole number of vectors.
#[inline(always)]
pub(super) fn norm<V: Lanes<LANES>>(numbers: &[f64]) -> f64 {
    let mut sum = V::splat(0.0);
    for &block in numbers.as_chunks().0 {
        sum = sum.add(V::load(&Vector(block)).abs());
    }
    sum.sum_within_groups::<LANES>().to_vector().0[0]
}

impl<const K: usize> Index<usize> for Row<K> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0.as_flattened()[lane]
    }
}

impl<const K: usize> IndexMut<usize> for Row<K> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f64 {
        &mut self.0.as_flattened_mut()[lane]
    }
}
