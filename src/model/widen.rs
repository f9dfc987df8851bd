//! Models of polynomials with uncertain coefficients: those of their middles, with wider remainders.
//!
//! If each coefficient is within rₖ of its middle, then the value at x is within Σ rₖ·|x|ᵏ of the middle one. For
//! each value of the coefficients the model's error is still a polynomial, so the model can prove a root.

use std::sync::Arc;

use rug::Float;
use rug::float::Round;

use super::build::MonomialSizes;
use super::lanes::{LANES, Vector};
use super::rounding::{SLACK, UNDERFLOW};
use super::{Model, Support, Tables};
use crate::System;
use crate::arith::{DOUBLE_PRECISION, Elementary, Interval, Multi, power, rounded, rounded_up};
use crate::eval::{Family, Role};

pub(crate) struct UncertainTables {
    pub middles: Family,
    radii: Family,
    pub tables: Tables<LANES>,
}

impl Model<LANES> {
    /// Whether no sum with its remainder can overflow. The terms of a new model are at most about 1.
    pub fn has_moderate_remainder(&self) -> bool {
        self.remainder.0.iter().all(|&remainder| remainder < 1e9)
    }
}

impl UncertainTables {
    /// `None` if the middles do not suit models.
    pub fn new([middles, radii]: [System; 2]) -> Option<Self> {
        let [middles, radii] = [middles, radii].map(|x| Family::new(Arc::new(x), Role::Equations));
        let support = Support::of(middles.system().equations(), middles.degree())?;
        let mut tables = Tables::new(&support);
        // The bound on the slope of the error takes its degree to be that of the middles.
        tables.proves_roots &= radii.degree() <= middles.degree();
        Some(Self { middles, radii, tables })
    }

    /// Makes a model of the middles, which has just been built, hold for all values of the coefficients. Returns
    /// whether that has at least doubled its greatest remainder, so that more precision is of no use.
    pub fn widen(&self, model: &mut Model<LANES>) -> bool {
        let (placement, axes) = (&model.window.placement, self.middles.count());
        let combination = placement.combination.get().expect("a built model has its combination");
        let reach = |round: Round, sign: i32| {
            let end = |(c, r): (&Float, &Float)| {
                rounded(DOUBLE_PRECISION, &*c.as_abs() + &(r.clone() * sign), round)
            };
            Vec::from_iter(placement.centre.iter().zip(&placement.radius).map(end))
        };
        let far = reach(Round::Up, 1);
        let errors = match &combination.divisor {
            None => self.errors_at(far),
            // The quotient's negative powers are greatest at the inner end, and the others at the outer one.
            Some((unit, k)) => {
                let at = |end: Vec<Float>| match end[0] > 0 {
                    true => {
                        let ratio =
                            Multi::point(unit.clone()).abs().div(&Multi::point(end[0].clone()));
                        let error = self.errors_at(end).remove(0);
                        if *k == 0 { error } else { error.mul(&power(&ratio, *k)) }
                    }
                    false => Multi::constant(0.0).entire(),
                };
                vec![at(far).add(&at(reach(Round::Down, -1)))]
            }
        };
        let of_row = |row: usize| {
            let sum = match combination.weights.get(row) {
                None => errors[row].clone(),
                Some(weights) => {
                    let terms =
                        weights.iter().zip(&errors).map(|(weight, error)| weight.abs().mul(error));
                    terms.fold(Multi::constant(0.0), |sum, term| sum.add(&term))
                }
            };
            let shift = i32::try_from(combination.shifts[row]).ok();
            shift.map_or(f64::INFINITY, |shift| sum.shifted(shift).hi.to_f64_round(Round::Up))
        };
        let (added, width) = (Vec::from_iter((0..axes).map(of_row)), self.tables.layout.width);
        let old = model.remainder;
        model.remainder = Vector::from_fn(|lane| match added.get(lane % width) {
            Some(added) => (old.0[lane] + added + UNDERFLOW) * SLACK,
            None => old.0[lane],
        });
        added.iter().copied().fold(0.0, f64::max) > old.0.into_iter().fold(0.0, f64::max)
    }

    /// For each equation as the evaluators scale it, an upper bound on Σ rₖ·xᵏ at a point of positive doubles.
    fn errors_at(&self, point: Vec<Float>) -> Vec<Multi> {
        let (sizes, mut weights) =
            (MonomialSizes::at(point, self.radii.degree() as usize), Vec::new());
        let error = |row: usize| {
            let radii = &self.radii.approximations()[row].coefficients;
            let top = sizes.weigh(self.radii.polynomial(row).exponents(), radii, &mut weights);
            // A tiny term counts as one that a double holds.
            let sum: f64 = weights.iter().map(|x| x.scaled_down(top.min(x.exponent + 200))).sum();
            match i32::try_from(top - self.middles.approximations()[row].shift) {
                _ if weights.is_empty() => Multi::constant(0.0),
                Ok(shift) if shift.unsigned_abs() < 1 << 28 => {
                    Multi::constant(rounded_up(sum)).shifted(shift)
                }
                _ => Multi::constant(0.0).entire(),
            }
        };
        (0..self.radii.count()).map(error).collect()
    }
}
