//! Builds a model in one variable, in doubles, from the band of terms that matter on its box.
//!
//! Away from 0, the polynomial is first divided by (x/m)ᵏ, where k is the band's lowest degree and m bounds
//! |x|. That keeps its roots, and takes out most of its growth. Horner's rule v ← (c + r·t)·v + a then runs
//! on Chebyshev series. It never raises the ℓ¹ norm of v or of an error in it, so each step adds five
//! roundings of the sum of the weights, which `build.rs` defines.

use rug::Float;
use rug::float::Round;

use super::build::{MonomialSizes, negligible_bits};
use super::lanes::Vector;
use super::rounding::{SLACK, roundings};
use super::window::RowWeights;
use super::{Model, Modeller, Window};
use crate::arith::{DOUBLE_PRECISION, Multi, UNIT_ROUNDOFF, Wide};
use crate::eval::Family;

/// The last term of a series goes into the remainder while it is below this. The largest weight is near 1.
const NEGLIGIBLE: f64 = 1e-21;

impl<const L: usize> Modeller<'_, L> {
    /// `None` if the box is so wide that the series outgrows the layout.
    pub(super) fn build_from_band(
        &mut self,
        family: &Family,
        sides: &[Multi],
    ) -> Option<(Box<Model<L>>, u64)> {
        let (layout, window) = (&self.tables.layout, Window::covering(sides, DOUBLE_PRECISION));
        let (centre, radius) = (&window.placement.centre[0], &window.placement.radius[0]);
        let (exponents, rough) = (family.polynomial(0).exponents(), &family.approximations()[0]);
        let (degree, mut weights) = (family.degree() as usize, Vec::new());
        let matters = |weight: &Wide, top: i64| {
            weight.exponent > top - i64::from(DOUBLE_PRECISION) - negligible_bits(L)
        };
        // After the division, the terms below the band are largest at the inner end of the box. There they
        // are negligible beside a term that grows outward. The bound on their slope needs r ≤ |x|.
        let inner = Float::with_val_round(53, &*centre.as_abs() - radius, Round::Down).0;
        let mut first = 0;
        if inner >= *radius {
            let top = MonomialSizes::at(vec![inner], degree).weigh(
                exponents,
                &rough.coefficients,
                &mut weights,
            );
            first = weights.iter().position(|weight| matters(weight, top)).unwrap_or(0);
        }
        let lowest = if first > 0 { exponents[first] } else { 0 };
        let sizes = MonomialSizes::new(&window.placement, degree);
        let top = sizes.weigh(exponents, &rough.coefficients, &mut weights);
        let band = exponents.iter().zip(&weights).skip(first).filter(|(_, x)| matters(x, top));
        let mut band = band.map(|(&k, weight)| (k, weight.scaled_down(top))).rev().peekable();

        let scaled = |x: &Float| Float::with_val(DOUBLE_PRECISION, x / &sizes.bounds[0]).to_f64();
        let (c, half_r) = (scaled(centre), 0.5 * scaled(radius));
        let highest = band.peek().map_or(lowest, |term| term.0);
        let (mut series, mut next) =
            (vec![0.0; layout.degree() + 4], vec![0.0; layout.degree() + 4]);
        let (mut length, mut total, mut dropped, mut cost) = (0, 0.0, 0.0, 3000 + 20 * degree);
        for k in (lowest..=highest).rev() {
            let term = band.next_if(|term| term.0 == k).map_or(0.0, |term| term.1);
            series[length..length + 3].fill(0.0);
            horner_step(&series[..length + 3], (c, half_r), term, &mut next);
            std::mem::swap(&mut series, &mut next);
            (length, total, cost) = (length + 1, total + term.abs(), cost + 10 + length / 4);
            while length > 1 && series[length - 1].abs() < NEGLIGIBLE {
                (length, dropped) = (length - 1, dropped + series[length - 1].abs());
            }
            (length <= layout.degree() + 1).then_some(())?;
        }

        let mut model = self.blank((length - 1).max(1), &window);
        for (k, &term) in series[..length].iter().enumerate() {
            *layout.coefficient(&mut model.coefficients, layout.place(&[k as u32]), 0) = term;
        }
        let error =
            (roundings(1, highest as usize) * UNIT_ROUNDOFF).mul_add(total, dropped) * SLACK;
        model.remainder =
            Vector::from_fn(|lane| if lane % layout.width == 0 { error } else { 0.0 });
        let mut shifts = [0; L];
        shifts[0] = rough.shift - top;
        let divisor = (lowest > 0).then(|| (sizes.bounds[0].clone(), lowest));
        window.record(RowWeights { shifts, weights: Vec::new(), divisor });
        Some((model, cost as u64))
    }
}

/// The series ends in three zeros. By 2t·T₀ = 2T₁ and 2t·Tᵢ = Tᵢ₋₁ + Tᵢ₊₁.
#[inline]
fn horner_step(series: &[f64], (c, half_r): (f64, f64), term: f64, next: &mut [f64]) {
    next[0] = c.mul_add(series[0], half_r.mul_add(series[1], term));
    next[1] = c.mul_add(series[1], half_r * series[0].mul_add(2.0, series[2]));
    for (entry, near) in next[2..].iter_mut().zip(series[1..].windows(3)) {
        *entry = c.mul_add(near[1], half_r * (near[0] + near[2]));
    }
}
