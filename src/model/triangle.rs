//! The triangular matrices that re-expand a model along one axis.

use crate::arith::UNIT_ROUNDOFF;

/// How many rows the kernel reads at once. Columns are padded with zeros to allow for it.
pub(super) const ROW_BLOCK: usize = 4;

/// Column `k` holds the Chebyshev coefficients of a polynomial of degree `k`.
pub(crate) struct Triangle {
    entries: Vec<f64>,
    degree: usize,
}

impl Triangle {
    fn zero(degree: usize) -> Self {
        Self { entries: vec![0.0; Self::column_start(degree + 1)], degree }
    }

    #[inline(always)]
    pub(super) const fn column_start(k: usize) -> usize {
        k * (k + 1) / 2 + k * (ROW_BLOCK - 1)
    }

    pub(super) fn degree(&self) -> usize {
        self.degree
    }

    pub(super) fn entries(&self) -> &[f64] {
        &self.entries
    }

    /// Column `k` is (c + r·t)ᵏ, for |c| + r ≤ 1.
    ///
    /// The three products that make an entry have one sign, so each step adds at most three
    /// roundings to its relative error. Entries below 10⁻⁴⁰ become zero.
    pub(super) fn powers(c: f64, r: f64, degree: usize) -> Self {
        let mut triangle = Self::zero(degree);
        triangle.entries[0] = 1.0;
        for k in 0..degree {
            let (known, next) = triangle.entries.split_at_mut(Self::column_start(k + 1));
            let a = &known[Self::column_start(k)..];
            for (i, entry) in next[..k + 2].iter_mut().enumerate() {
                let value = c.mul_add(a[i], 0.5 * r * twice_times_t(a, i));
                *entry = if value.abs() < 1e-40 { 0.0 } else { value };
            }
        }
        triangle
    }
}

/// Coefficient `i` of 2t·a(t), from 2t·T₀ = 2T₁ and 2t·Tᵢ = Tᵢ₋₁ + Tᵢ₊₁.
#[inline(always)]
fn twice_times_t<T: Copy + std::ops::Add<Output = T>>(a: &[T], i: usize) -> T {
    match i {
        0 => a[1],
        1 => a[0] + a[0] + a[2],
        _ => a[i - 1] + a[i + 1],
    }
}

/// The matrix that moves a model to a window of half the width, and what applying it adds to the remainder.
pub(crate) struct Halving {
    /// Column `k` is Tₖ(t/2 + s/4), for a shift s from −2 to 2. The upper half has s = 2.
    pub(super) triangle: Triangle,
    /// For each degree, the error in the sup norm for a model of ℓ¹ norm 1.
    pub(super) error: Vec<f64>,
    /// For each degree, the most by which the ℓ¹ norm can grow, less rounding.
    pub(super) growth: Vec<f64>,
}

impl Halving {
    /// The recurrence Tₖ₊₁ = (t + s/2)·Tₖ − Tₖ₋₁ runs in fixed point with 120 fractional bits, where
    /// it errs by less than k³·2⁻¹²⁰ in the sup norm. Entries are then cut to 61 fractional bits and
    /// rounded to doubles.
    pub fn new(degree: usize, shift: i8) -> Self {
        const ONE: i128 = 1 << 120;
        const CUT: f64 = 1.0 / (1u64 << 61) as f64;
        let mut triangle = Triangle::zero(degree);
        let (mut previous, mut current) = (vec![0; degree + 3], vec![0; degree + 3]);
        // Starting from T₋₁ = T₁.
        (previous[0], previous[1], current[0]) = (ONE / 4 * i128::from(shift), ONE / 2, ONE);
        let (mut error, mut growth, mut largest_norm) = (Vec::new(), Vec::new(), 0f64);
        for k in 0..=degree {
            let column = &mut triangle.entries[Triangle::column_start(k)..][..=k];
            column
                .iter_mut()
                .zip(&current)
                .for_each(|(entry, fixed)| *entry = (fixed >> 59) as i64 as f64 * CUT);
            largest_norm = largest_norm.max(column.iter().map(|entry| entry.abs()).sum());
            // One rounding in each entry, k + 2 in each sum, and one to spare for second order.
            let roundings = (k + 4) as f64 * UNIT_ROUNDOFF;
            error.push(roundings * largest_norm + (k + 2) as f64 * CUT);
            growth.push(largest_norm);
            for i in 0..k + 2 {
                previous[i] = ((current[i] * i128::from(shift) + twice_times_t(&current, i)) >> 1)
                    - previous[i];
            }
            std::mem::swap(&mut previous, &mut current);
        }
        Self { triangle, error, growth }
    }
}
