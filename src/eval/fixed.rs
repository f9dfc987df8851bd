//! Polynomials in fixed point: values at a point, with one error bound for the whole sum.
//!
//! Each variable is divided by a power of two that brings it below 1, and each polynomial is counted
//! in units so small that the sum of its terms' sizes fits the limbs. No partial sum of Horner's rule
//! exceeds that sum, and no error grows when it is multiplied by a variable.

use rug::ops::DivRoundingAssign;
use rug::{Assign, Float, Integer};

use super::Family;
use crate::arith::Multi;
use crate::arith::fixed::{self, Fraction, HEADROOM, with_constant_limbs};
use crate::stop::Stop;

pub(crate) struct FixedFamily {
    /// Variable j is divided by 2 to the power `scales[j]`.
    pub scales: Vec<i32>,
    pub limbs: usize,
    pub polynomials: Vec<FixedPolynomial>,
}

pub(crate) struct FixedPolynomial {
    /// One after the other, each within a unit of the truth.
    pub coefficients: Vec<u64>,
    /// The logarithm of a unit, for the polynomial as the evaluators scale it.
    pub unit: i32,
}

/// MPFR's exponents reach 2³⁰. Well inside that, no error bound can underflow or overflow.
pub(crate) fn within_range(exponent: i64) -> Option<i32> {
    (exponent.abs() < 1 << 26).then_some(exponent as i32)
}

/// The stop is polled after about this much cost.
const POLL_COST: u64 = 1 << 20;

impl Family {
    /// For each term, the logarithm of the factor that scaling the variables gives it.
    fn shifts<'a>(exponents: &'a [u32], scales: &'a [i32]) -> impl Iterator<Item = i64> + 'a {
        let shift = move |term: &[u32]| {
            term.iter().zip(scales).map(|(&k, &e)| i64::from(k) * i64::from(e)).sum()
        };
        exponents.chunks_exact(scales.len()).map(shift)
    }

    /// Each scaled term of a polynomial is below 2 to this power plus 1.
    pub fn top(&self, index: usize, scales: &[i32]) -> i64 {
        let shifts = Self::shifts(self.polynomial(index).exponents(), scales);
        let terms = shifts.zip(&self.approximations()[index].coefficients);
        terms.map(|(shift, coefficient)| shift + coefficient.exponent).max().unwrap_or(0)
    }
}

impl FixedFamily {
    /// `None` if the numbers are beyond MPFR's range.
    pub(super) fn new(family: &Family, scales: &[i32], limbs: usize) -> Option<Self> {
        let mut number = Integer::new();
        let convert = |index: usize| {
            let (polynomial, approximation) =
                (family.polynomial(index), &family.approximations()[index]);
            let count_bits = (polynomial.term_count() + 1).next_power_of_two().ilog2();
            let unit = family.top(index, scales) + i64::from(1 + count_bits + HEADROOM)
                - 64 * limbs as i64;
            let mut coefficients = vec![0; polynomial.term_count() * limbs];
            let shifts = Family::shifts(polynomial.exponents(), scales).map(|shift| shift - unit);
            let terms = polynomial.terms().zip(&approximation.coefficients).zip(shifts);
            for (stored, (((_, exact), rough), shift)) in
                coefficients.chunks_exact_mut(limbs).zip(terms)
            {
                if rough.exponent + shift >= 0 {
                    number.assign(exact.numer() << within_range(shift)?);
                    if !exact.is_integer() {
                        number.div_floor_assign(exact.denom());
                    }
                    fixed::write(&mut number, stored);
                }
            }
            Some(FixedPolynomial { coefficients, unit: within_range(unit - approximation.shift)? })
        };
        let polynomials = (0..family.count()).map(convert).collect::<Option<_>>()?;
        Some(Self { scales: scales.to_vec(), limbs, polynomials })
    }

    /// Encloses the values at a point, and gives the cost. `None` if the point is beyond the scales,
    /// or the stop falls due.
    pub fn values(
        &self,
        family: &Family,
        point: &[Float],
        stop: &Stop,
    ) -> Option<(Vec<Multi>, u64)> {
        let scaled = |(x, &scale)| Fraction::new(x, scale, self.limbs);
        let point: Vec<Fraction> =
            point.iter().zip(&self.scales).map(scaled).collect::<Option<_>>()?;
        let error = point.iter().map(Fraction::error).max()?;
        let step_cost = point.iter().map(|x| x.cost(self.limbs)).max()?;
        let (mut values, mut cost) = (Vec::new(), 0);
        for (polynomial, fixed) in family.polynomials().zip(&self.polynomials) {
            let horner =
                Horner { point: &point, stop, steps_between_polls: 1 + POLL_COST / step_cost };
            let (value, steps) = with_constant_limbs!(self.limbs, |limbs| {
                horner.run(polynomial.exponents(), &fixed.coefficients, limbs)
            })?;
            let radius = steps * error + polynomial.term_count() as u64;
            // The headroom makes these exact.
            let end = |end: Integer| Float::with_val(64 * self.limbs as u32, end) << fixed.unit;
            values.push(Multi { lo: end(value.clone() - radius), hi: end(value + radius) });
            cost += steps * step_cost;
        }
        Some((values, cost))
    }
}

struct Horner<'a> {
    point: &'a [Fraction],
    stop: &'a Stop,
    steps_between_polls: u64,
}

impl Horner<'_> {
    /// The value in units, and the count of products.
    #[inline(always)]
    fn run(&self, exponents: &[u32], coefficients: &[u64], limbs: usize) -> Option<(Integer, u64)> {
        let (n, mut steps, mut next_poll) = (self.point.len(), 0, self.steps_between_polls);
        // The partial sum of the current row in each variable.
        let (mut rows, mut spare) = (vec![0; n * limbs], vec![0; limbs]);
        let (spare, origin) = (&mut spare[..limbs], vec![0; n]);
        let terms = exponents.chunks_exact(n).rev();
        let followers = terms.clone().skip(1).chain([&origin[..]]);
        for ((term, next), coefficient) in
            terms.zip(followers).zip(coefficients.rchunks_exact(limbs))
        {
            fixed::add(&mut rows[(n - 1) * limbs..][..limbs], coefficient);
            let is_last = std::ptr::eq(next, &origin[..]);
            let changed = if is_last { 0 } else { (0..n).find(|&v| term[v] != next[v])? };
            for variable in (changed..n).rev() {
                let (outer, row) = rows.split_at_mut(variable * limbs);
                let row = &mut row[..limbs];
                for _ in if variable == changed { next[variable] } else { 0 }..term[variable] {
                    spare.fill(0);
                    fixed::add_product(spare, row, &self.point[variable]);
                    row.copy_from_slice(spare);
                    steps += 1;
                }
                if variable > changed {
                    fixed::add(&mut outer[(variable - 1) * limbs..][..limbs], row);
                    row.fill(0);
                }
            }
            if steps > next_poll {
                next_poll = steps + self.steps_between_polls;
                (!self.stop.is_due()).then_some(())?;
            }
        }
        Some((fixed::to_integer(&rows[..limbs]), steps))
    }
}
