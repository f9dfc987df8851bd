//! The real roots of a polynomial without multiple roots: Descartes's rule of signs in the
//! Bernstein basis, and then Abbott's quadratic refinement.

use std::cmp::Ordering;

use rug::{Float, Integer};

use super::univariate::Univariate;
use crate::algebra::meter::{Meter, most_words};
use crate::arith::Multi;

/// The only root from `start`·2^`exponent` to (`start` + 1)·2^`exponent`. Neither end is a root,
/// unless the root is known to be the first.
pub(super) struct Isolated {
    start: Integer,
    exponent: i32,
    is_exact: bool,
    /// The next step tries to gain so many bits.
    gain: u32,
    /// What the last value of the polynomial needed.
    precision: u32,
}

fn dyadic(whole: &Integer, exponent: i32) -> Float {
    Float::with_val(whole.significant_bits().max(1), whole) << exponent
}

pub(super) async fn isolate(polynomial: &Univariate, meter: &Meter) -> Vec<Isolated> {
    let (coefficients, degree) = (&polynomial.0, polynomial.0.len() - 1);
    // Every root is less than 2·max |cᵢ/cₙ|^(1/(n−i)), by Lagrange's bound.
    let bits = |power: usize| i64::from(coefficients[power].significant_bits());
    let ratios = (0..degree).map(|i| (bits(i) - bits(degree) + 1).div_euclid((degree - i) as i64));
    let scale = ratios.fold(-2, i64::max) as i32 + 2;
    let size = most_words(coefficients) + (degree as u64 + 1) * (scale as u64 / 64 + 1);
    meter.keep(size * degree as u64).await;
    let new =
        |start, exponent, is_exact| Isolated { start, exponent, is_exact, gain: 2, precision: 128 };
    let mut roots = Vec::from_iter(coefficients[0].is_zero().then(|| new(0.into(), 0, true)));
    let mut waiting = Vec::new();
    for sign in [-1, 1] {
        let mut row = bernstein(polynomial, scale, sign, meter).await;
        if sign < 0 {
            row.reverse();
        }
        waiting.push((Integer::from(sign.min(0)), scale, row));
    }
    while let Some((start, exponent, row)) = waiting.pop() {
        let signs: Vec<_> = row.iter().map(Integer::cmp0).filter(|sign| sign.is_ne()).collect();
        match signs.windows(2).filter(|pair| pair[0] != pair[1]).count() {
            0 => {}
            1 if !row[0].is_zero() && !row[degree].is_zero() => {
                roots.push(new(start, exponent, false))
            }
            _ => {
                meter.keep(((waiting.len() + 2) * degree) as u64 * most_words(&row)).await;
                let ([lower, upper], start) = (halves(row, meter).await, start << 1u32);
                let middle = start.clone() + 1u32;
                roots.extend(upper[0].is_zero().then(|| new(middle.clone(), exponent - 1, true)));
                waiting.extend([(start, exponent - 1, lower), (middle, exponent - 1, upper)]);
            }
        }
    }
    roots
}

/// A positive multiple of the Bernstein coefficients from 0 to sign·2^scale.
async fn bernstein(polynomial: &Univariate, scale: i32, sign: i32, meter: &Meter) -> Vec<Integer> {
    let degree = polynomial.0.len() - 1;
    let factorial = |n: usize| Integer::from(Integer::factorial(n as u32));
    let weighted = |(power, c): (usize, &Integer)| {
        let weight = factorial(power) * factorial(degree - power) * sign.pow(power as u32);
        (weight * c) << (power * scale as usize)
    };
    let mut row: Vec<Integer> = polynomial.0.iter().enumerate().map(weighted).collect();
    let size = most_words(&row);
    for first in 1..=degree {
        meter.spend((degree + 1 - first) as u64 * (15 + size)).await;
        for index in (first..=degree).rev() {
            let (lower, upper) = row.split_at_mut(index);
            upper[0] += &lower[index - 1];
        }
    }
    row
}

/// De Casteljau's algorithm, up to a positive factor.
async fn halves(mut row: Vec<Integer>, meter: &Meter) -> [Vec<Integer>; 2] {
    let (degree, size) = (row.len() - 1, most_words(&row));
    let mut lower = Vec::new();
    for level in 0..=degree {
        meter.spend(100 + (degree - level) as u64 * (15 + size * 2 / 3)).await;
        lower.push(row[0].clone() << (degree - level));
        for index in 0..degree - level {
            let (left, right) = row.split_at_mut(index + 1);
            left[index] += &right[0];
        }
    }
    row.iter_mut().enumerate().for_each(|(index, c)| *c <<= index);
    [lower, row].map(|mut half| {
        let twos = half.iter().filter_map(|c| c.find_one(0)).min().unwrap_or(0);
        half.iter_mut().for_each(|c| *c >>= twos);
        half
    })
}

impl Isolated {
    pub fn interval(&self) -> Multi {
        let end = self.start.clone() + u32::from(!self.is_exact);
        Multi { lo: dyadic(&self.start, self.exponent), hi: dyadic(&end, self.exponent) }
    }

    /// Whether it is a root of a divisor of its polynomial.
    pub async fn is_root_of(&self, divisor: &Univariate, meter: &Meter) -> bool {
        let (Multi { lo, hi }, mut precision) = (self.interval(), self.precision);
        let first = divisor.value(&lo, 0, &mut precision, meter).await;
        first.is_zero() || first.cmp0() != divisor.value(&hi, 0, &mut precision, meter).await.cmp0()
    }

    /// Narrows it until so many bits are known.
    pub async fn refine(&mut self, polynomial: &Univariate, bits: u32, meter: &Meter) {
        while !self.is_exact && self.start.significant_bits() < bits {
            self.gain = self.gain.min(bits - self.start.significant_bits());
            let has_gained = self.step(polynomial, meter).await;
            self.gain = if has_gained { 2 * self.gain } else { (self.gain / 2).max(1) };
        }
    }

    /// Tries the part, of 2^gain, beside the zero of the secant. Of two parts, that is the right one.
    async fn step(&mut self, polynomial: &Univariate, meter: &Meter) -> bool {
        let (Multi { lo, hi }, gain, precision) = (self.interval(), self.gain, &mut self.precision);
        let first = polynomial.value(&lo, gain + 2, precision, meter).await;
        let last = polynomial.value(&hi, gain + 2, precision, meter).await;
        let share = Float::with_val(gain + 8, &first / Float::with_val(gain + 8, &first - &last));
        let parts = Integer::from(1) << gain;
        let nearest =
            (share << gain).to_integer().unwrap_or_default().min(parts - 1u32).max(1.into());
        let (near, exponent) =
            ((self.start.clone() << gain) + nearest, self.exponent - gain as i32);
        let sign = polynomial.value(&dyadic(&near, exponent), 0, precision, meter).await.cmp0();
        if sign == Some(Ordering::Equal) {
            (self.start, self.exponent, self.is_exact) = (near, exponent, true);
            return true;
        }
        let next = near.clone() + if sign == first.cmp0() { 1 } else { -1 };
        let other = polynomial.value(&dyadic(&next, exponent), 0, precision, meter).await.cmp0();
        if other != sign {
            self.is_exact = other == Some(Ordering::Equal);
            (self.start, self.exponent) =
                (if self.is_exact { next } else { near.min(next) }, exponent);
        }
        other != sign
    }
}
