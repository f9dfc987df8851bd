//! All polynomials on a box, as sums of Chebyshev polynomials with whole coefficients.
//!
//! Let t range over [−1, 1]ⁿ as x ranges over the box. A positive multiple of each polynomial is
//! Σ aₖ·Tₖ(t) + ε(t), where ε is a polynomial, and |ε| is at most the *remainder*. Every step is exact,
//! except that it ends by cutting the coefficients short, which changes each by less than 1.

use std::collections::BTreeMap;

use rug::ops::{DivRounding, Pow};
use rug::{Integer, Rational};

use crate::system::{Table, bits, combined};
use crate::{Result, Side, System, afford, require};

/// The expansion of a system on a bounded box.
#[derive(Clone, Debug)]
pub struct Expansion {
    /// Each term's degrees, and its coefficient in each polynomial.
    pub table: Table,
    /// Each polynomial's remainder.
    pub remainders: Vec<Integer>,
    /// By Markov's inequality, |∂ε/∂tⱼ| ≤ dⱼ²·max|ε| for the degree dⱼ in that axis. This is Σ dⱼ².
    pub steepness: u64,
    /// No coefficient has many more bits.
    precision: u64,
}

#[derive(PartialEq)]
enum Basis {
    Powers,
    Chebyshev,
}

impl Expansion {
    /// Gives the largest coefficient of each polynomial so many bits.
    pub fn new(system: &System, sides: &[Side], precision: u32) -> Result<Self> {
        let ends = sides
            .iter()
            .map(Side::ends)
            .collect::<Option<Vec<_>>>()
            .ok_or("the box is unbounded")?;
        afford(u64::from(precision) << 15)?;
        // With x = m·2ᵉ·y, every power of y is at most 1 in size.
        let bounds: Vec<_> = ends
            .iter()
            .map(|(lo, hi)| short_bound(&Rational::from(lo.abs_ref()).max(hi.abs_ref().into())))
            .collect();
        afford(
            system
                .size(17)
                .saturating_add(u64::from(precision) * (system.table.len() * system.count) as u64),
        )?;
        let (mut scaled, mut tops) = (Vec::new(), vec![i64::MIN / 2; system.count]);
        for (exponents, row) in &system.table {
            let factors = || bounds.iter().zip(exponents.iter().copied());
            let mantissa: Integer = factors().map(|((m, _), k)| Integer::from(m.pow(k))).product();
            let exponent: i64 = factors().map(|((_, e), k)| e * i64::from(k)).sum();
            let row: Vec<Integer> = row.iter().map(|c| Integer::from(c * &mantissa)).collect();
            for (top, c) in tops.iter_mut().zip(&row).filter(|(_, c)| !c.is_zero()) {
                *top = (bits(c) as i64 + exponent).max(*top);
            }
            scaled.push((exponents.clone(), row, exponent));
        }
        let mut remainders = vec![Integer::ZERO; system.count];
        for (_, row, exponent) in &mut scaled {
            for ((c, top), remainder) in row.iter_mut().zip(&tops).zip(&mut remainders) {
                if !c.is_zero() {
                    *c <<=
                        (*exponent + i64::from(precision) - top).max(-1 - bits(c) as i64) as isize;
                    *remainder += 1;
                }
            }
        }
        let mut table: Table =
            scaled.into_iter().map(|(exponents, row, _)| (exponents, row)).collect();
        let steepness = (0..sides.len()).map(|axis| u64::from(degree(&table, axis)).pow(2)).sum();
        table.retain(|(_, row)| row.iter().any(|c| !c.is_zero()));
        let mut expansion = Self { table, remainders, steepness, precision: precision.into() };
        for (axis, ((lo, hi), (m, e))) in ends.into_iter().zip(bounds).enumerate() {
            let bound = Rational::from(m) << e as isize;
            expansion =
                expansion.substituted(axis, [lo / bound.clone(), hi / bound], Basis::Powers)?;
        }
        Ok(expansion)
    }

    /// The expansion on the part of the box where one tⱼ lies between two numbers in [−1, 1].
    pub(crate) fn restricted(&self, axis: usize, ends: [Rational; 2]) -> Result<Self> {
        self.substituted(axis, ends, Basis::Chebyshev)
    }

    /// Replaces the variable y of an axis by (a + b·t)/q, which runs from `lo` to `hi`.
    fn substituted(&self, axis: usize, [lo, hi]: [Rational; 2], basis: Basis) -> Result<Self> {
        let (middle, radius) = (Rational::from(&hi + &lo) >> 1u32, (hi - lo) >> 1u32);
        let q = Integer::from(middle.denom().lcm_ref(radius.denom()));
        let [a, b] = [middle, radius].map(|x| (x * &q).into_numer_denom().0);
        let degree = degree(&self.table, axis);
        let entry_bits = u64::from(degree) * (bits(&q) + 1) + self.precision + 256;
        let row_bits = entry_bits.saturating_mul(self.remainders.len() as u64 + 1);
        afford(row_bits.saturating_mul(u64::from(degree) + 1))?;
        // Bounds the time too: the images take about d² products of an entry with q.
        afford(
            (u64::from(degree).pow(2).saturating_mul(entry_bits) >> 11)
                .saturating_mul(bits(&q) / 64 + 1),
        )?;
        let unit = Integer::from(2 * &q).pow(degree);

        // `image` has the Chebyshev coefficients in t of unit·yᵏ, or of unit·Tₖ(y).
        let (mut before, mut image) = (Vec::new(), vec![unit.clone()]);
        let (mut fibres, mut rows) = (BTreeMap::<Vec<u32>, Vec<Vec<Integer>>>::new(), 0);
        let mut terms: Vec<_> = self.table.iter().collect();
        terms.sort_by_key(|(exponents, _)| exponents[axis]);
        for (exponents, row) in terms {
            while image.len() <= exponents[axis] as usize {
                let mut next = times_line(&image, &a, &b, &q);
                if basis == Basis::Chebyshev && image.len() > 1 {
                    next.iter_mut().for_each(|c| *c *= 2);
                    next.iter_mut().zip(&before).for_each(|(c, old)| *c -= old);
                }
                before = std::mem::replace(&mut image, next);
            }
            let mut others = exponents.clone();
            others[axis] = 0;
            let fibre = fibres.entry(others).or_default();
            rows += (image.len() - fibre.len()) as u64;
            afford(rows * row_bits)?;
            fibre.resize_with(image.len(), || vec![Integer::ZERO; row.len()]);
            for (column, c) in row.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
                fibre.iter_mut().zip(&image).for_each(|(sums, factor)| sums[column] += c * factor);
            }
        }

        let shift = unit.significant_bits() - 1;
        let grown = |old: &Integer| Integer::from(old * &unit).div_ceil(Integer::from(1) << shift);
        let (mut table, mut remainders) =
            (Table::new(), Vec::from_iter(self.remainders.iter().map(grown)));
        for (mut exponents, fibre) in fibres {
            for (k, mut row) in (0..).zip(fibre) {
                for (c, remainder) in
                    row.iter_mut().zip(&mut remainders).filter(|(c, _)| !c.is_zero())
                {
                    // Towards zero, so that small terms vanish.
                    let sign = if c.is_negative() { -1 } else { 1 };
                    *c = (std::mem::take(c).abs() >> shift) * sign;
                    *remainder += 1;
                }
                exponents[axis] = k;
                table.extend(row.iter().any(|c| !c.is_zero()).then(|| (exponents.clone(), row)));
            }
        }
        Ok(Self {
            table,
            remainders,
            precision: self.precision + u64::from(!unit.is_power_of_two()),
            ..*self
        })
    }

    pub(crate) fn bits(&self) -> u64 {
        (self.table.len() * (self.remainders.len() + 1)) as u64 * (self.precision + 384)
    }

    fn remainder(&self, weights: &[Integer]) -> Integer {
        weights.iter().zip(&self.remainders).map(|(w, r)| Integer::from(w * r).abs()).sum()
    }

    /// Whether a combination is negative on the whole box. Every |Tₖ| is at most 1.
    pub(crate) fn is_negative(&self, weights: &[Integer]) -> bool {
        let mut most = self.remainder(weights);
        for (degrees, row) in &self.table {
            let c = combined(weights, row);
            most += if degrees.iter().all(|&k| k == 0) { c } else { c.abs() };
        }
        most < 0
    }

    /// Requires that in the i-th combination of the equations, the term tᵢ outweighs the slopes of all
    /// the rest. Those of Tₖ add up to at most Σ kⱼ².
    ///
    /// Then every matrix of slopes is diagonally dominant and so regular: the box holds at most one
    /// root, which is simple. If `with_constant`, tᵢ outweighs the rest's values too, so the combination
    /// has opposite signs on opposite faces, and all vanish at a point inside (Poincaré and Miranda).
    pub(crate) fn require_dominance(
        &self,
        weights: &[Integer],
        shape: [usize; 2],
        with_constant: bool,
    ) -> Result<()> {
        let [axes, equations] = shape;
        require(
            weights.len() == axes * equations && equations > 0,
            "the number of weights is wrong",
        )?;
        for (axis, weights) in weights.chunks(equations).enumerate() {
            let mut margin = -self.remainder(weights) * self.steepness.max(1);
            for (degrees, row) in &self.table {
                let size = combined(weights, row).abs();
                match degrees.iter().map(|&k| u64::from(k).pow(2)).sum::<u64>() {
                    0 if !with_constant => {}
                    1 if degrees[axis] == 1 => margin += size,
                    slopes => margin -= size * slopes.max(1),
                }
            }
            require(margin > 0, "the combinations do not isolate a root")?;
        }
        Ok(())
    }
}

fn degree(table: &Table, axis: usize) -> u32 {
    table.iter().map(|(exponents, _)| exponents[axis]).max().unwrap_or(0)
}

/// m and e with 1 ≤ m ≤ 2¹⁶ and m·2ᵉ ≥ x, for x ≥ 0.
fn short_bound(x: &Rational) -> (Integer, i64) {
    let e = bits(x.numer()) as i64 - bits(x.denom()) as i64 - 15;
    ((x.clone() >> e as isize).ceil().into_numer_denom().0.max(1.into()), e)
}

/// The product with (a + b·t)/q, by 2t·Tⱼ = Tⱼ₊₁ + T|ⱼ₋₁|. The coefficients are multiples of 2q.
fn times_line(series: &[Integer], a: &Integer, b: &Integer, q: &Integer) -> Vec<Integer> {
    let (mut product, twice_a, twice_q) =
        (vec![Integer::ZERO; series.len() + 1], Integer::from(2 * a), Integer::from(2 * q));
    for (j, c) in series.iter().enumerate() {
        product[j] += c * &twice_a;
        product[j + 1] += c * b;
        product[j.abs_diff(1)] += c * b;
    }
    product.into_iter().map(|c| c.div_exact(&twice_q)).collect()
}
