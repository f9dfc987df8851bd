//! The real roots of a representation, enclosed to any precision, with exact tests for zero.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use rug::{Integer, Rational};

use super::isolate::{Isolated, isolate};
use super::representation::{Numerator, Representation};
use super::univariate::Univariate;
use super::vector::RationalVector;
use crate::Polynomial;
use crate::algebra::meter::Meter;
use crate::algebra::mixed;
use crate::arith::{DyadicBox, Interval, Multi};

pub(super) struct RealRoots<'a> {
    representation: Representation<'a>,
    unit: Univariate,
    coordinates: Vec<Numerator>,
    /// The values of t, and the precision that each has last needed.
    values: Vec<(Isolated, u32)>,
    pub multiplicities: Vec<u32>,
    /// For each polynomial that was tested, the factor of χ at whose roots it vanishes.
    zeros: BTreeMap<Tested, Univariate>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tested {
    Coordinate(usize),
    Condition(usize),
}

impl<'a> RealRoots<'a> {
    /// `None` if a real value of t may stand for several roots. Where it stands for one, that is
    /// real, since its conjugate has the same t.
    pub async fn new(representation: Representation<'a>, meter: &Meter) -> Option<Self> {
        let (minimal, quotient) = (&representation.minimal, representation.quotient);
        let (slope, mut values, mut multiplicities) = (minimal.derivative(), vec![], vec![]);
        for mut value in isolate(minimal, meter).await {
            let mut precision = 64;
            multiplicities.push(loop {
                value.refine(minimal, precision, meter).await;
                let t = value.interval();
                let count = representation.count.range(&t, precision, meter).await;
                let count = count.div(&slope.range(&t, precision, meter).await);
                if count.log_width() < -2.0 {
                    break count.lo.to_f64().round() as u32;
                }
                precision *= 2;
            });
            values.push((value, precision));
        }
        let one = RationalVector::unit(quotient.dimension(), 0);
        let unit = representation.numerator(&one, meter).await.polynomial;
        let most = multiplicities.iter().copied().max().unwrap_or(0);
        if most > 1 && !representation.separates(&unit, most, meter).await {
            return None;
        }
        let mut coordinates = Vec::new();
        for axis in 0..quotient.axes() {
            coordinates.push(representation.numerator(quotient.column(axis, 0), meter).await);
        }
        Some(Self {
            representation,
            unit,
            coordinates,
            values,
            multiplicities,
            zeros: BTreeMap::new(),
        })
    }

    /// A box around a root, in which each side is exactly 0 or is known to so many bits.
    pub async fn enclose(&mut self, root: usize, bits: u32, meter: &Meter) -> DyadicBox {
        'again: loop {
            let (value, precision) = &mut self.values[root];
            let working = *precision + bits;
            value.refine(&self.representation.minimal, working, meter).await;
            let t = value.interval();
            let (unit, mut sides) = (self.unit.range(&t, working, meter).await, Vec::new());
            for axis in 0..self.coordinates.len() {
                let Numerator { polynomial, scale } = &self.coordinates[axis];
                let scale = Multi::from_rational(&Rational::from(scale), working);
                let side = polynomial.range(&t, working, meter).await.div(&unit.mul(&scale));
                if side.excludes_zero()
                    && side.is_bounded()
                    && side.resolution() > f64::from(bits + 2)
                {
                    sides.push(Multi::enclosing(&side, bits));
                } else if !side.excludes_zero() && self.is_zero_at(root, axis, meter).await {
                    sides.push(Multi::zero(bits));
                } else {
                    self.values[root].1 *= 2;
                    continue 'again;
                }
            }
            return sides;
        }
    }

    async fn is_zero_at(&mut self, root: usize, axis: usize, meter: &Meter) -> bool {
        let key = Tested::Coordinate(axis);
        if let Entry::Vacant(entry) = self.zeros.entry(key) {
            let common = self.representation.minimal.gcd(&self.coordinates[axis].polynomial, meter);
            entry.insert(common.await);
        }
        self.values[root].0.is_root_of(&self.zeros[&key], meter).await
    }

    /// Whether the condition of this index is exactly zero at a root.
    pub async fn vanishes(
        &mut self,
        root: usize,
        index: usize,
        condition: &Polynomial,
        meter: &Meter,
    ) -> bool {
        let (key, representation) = (Tested::Condition(index), &self.representation);
        if let Entry::Vacant(entry) = self.zeros.entry(key) {
            let form = representation.quotient.form(condition, meter).await;
            let numerator = representation.numerator(&form, meter).await;
            entry.insert(representation.minimal.gcd(&numerator.polynomial, meter).await);
        }
        self.values[root].0.is_root_of(&self.zeros[&key], meter).await
    }
}

/// Coefficients for t: small at first, and ever larger, so that in the end they separate any roots.
pub(super) fn weights(axes: usize, attempt: u32) -> Vec<Integer> {
    let bits = (8 + 8 * attempt).min(60);
    let weight = |axis| if axes == 1 { 1 } else { 1 + mixed(axis + 64 * u64::from(attempt), bits) };
    (0..axes as u64).map(|axis| weight(axis).into()).collect()
}
