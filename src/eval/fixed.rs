//! Polynomials in fixed point: values at a point, with one error bound for the whole sum.
//!
//! Each variable is divided by a power of two that brings it below 1, and each polynomial is counted
//! in units so small that the sum of its terms' sizes fits the limbs. No partial sum of Horner's rule
//! exceeds that sum, and no error grows when it is multiplied by a variable.

use std::sync::{Arc, Mutex, PoisonError};

use rug::ops::DivRoundingAssign;
use rug::{Assign, Float, Integer};
use rustc_hash::FxHashMap;

use super::approximation::{Approximation, shifts};
use crate::Polynomial;
use crate::arith::Multi;
use crate::arith::fixed::{self, Fixed, Fraction, HEADROOM, with_fixed};
use crate::stop::{POLL_COST, Stop};

pub(crate) struct FixedFamily {
    /// Variable j is divided by 2 to the power `scales[j]`.
    pub scales: Vec<i32>,
    pub limbs: usize,
    pub polynomials: Vec<FixedPolynomial>,
    /// By depth and centre. Following a multiple root down builds very many models in one of these.
    neighbourhoods: Mutex<FxHashMap<(u32, Vec<Integer>), Neighbourhood>>,
}

/// The polynomials in the coordinates of a tiny box, where only a few terms matter.
pub(crate) type Neighbourhood = Arc<Vec<ShiftedPolynomial>>;

pub(crate) struct ShiftedPolynomial {
    pub exponents: Vec<u32>,
    pub coefficients: Vec<u64>,
    /// Bounds its distance from the polynomial on that box, in units.
    pub error: u64,
}

const KEPT_NEIGHBOURHOODS: usize = 512;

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

impl FixedFamily {
    /// `None` if the numbers are beyond MPFR's range, or the stop falls due.
    pub(super) fn new<'a>(
        rows: impl Iterator<Item = (&'a Polynomial, &'a Approximation)>,
        scales: &[i32],
        limbs: usize,
        stop: &Stop,
    ) -> Option<Self> {
        let (mut number, mut cost) = (Integer::new(), 0);
        let convert = |(polynomial, approximation): (&Polynomial, &Approximation)| {
            let count_bits = (polynomial.term_count() + 1).next_power_of_two().ilog2();
            let unit = approximation.top(polynomial, scales) + i64::from(1 + count_bits + HEADROOM)
                - 64 * limbs as i64;
            let mut coefficients = vec![0; polynomial.term_count() * limbs];
            let shifts = shifts(polynomial, scales).map(|shift| shift - unit);
            let terms = polynomial.terms().zip(&approximation.coefficients).zip(shifts);
            for (stored, (((_, exact), rough), shift)) in
                coefficients.chunks_exact_mut(limbs).zip(terms)
            {
                cost += 10 * limbs as u64;
                if cost > POLL_COST {
                    cost = (!stop.is_due()).then_some(0)?;
                }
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
        let polynomials = rows.map(convert).collect::<Option<_>>()?;
        Some(Self { scales: scales.to_vec(), limbs, polynomials, neighbourhoods: Mutex::default() })
    }

    pub fn neighbourhood(
        &self,
        key: (u32, Vec<Integer>),
        make: impl FnOnce() -> Option<Neighbourhood>,
    ) -> Option<Neighbourhood> {
        let cache = || self.neighbourhoods.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(&key) {
            return Some(known.clone());
        }
        let (new, mut cache) = (make()?, cache());
        if cache.len() >= KEPT_NEIGHBOURHOODS {
            cache.clear();
        }
        Some(cache.entry(key).or_insert(new).clone())
    }

    /// About the errors of [`values`](Self::values), as intervals around 0.
    pub fn typical_errors(&self) -> Vec<Multi> {
        let error = |fixed: &FixedPolynomial| {
            let hi = Float::with_val(53, 6 * fixed.coefficients.len() / self.limbs) << fixed.unit;
            Multi { lo: -hi.clone(), hi }
        };
        self.polynomials.iter().map(error).collect()
    }

    /// Encloses the values at a point, and gives the cost. `None` if the point is beyond the scales,
    /// or the stop falls due.
    pub fn values(
        &self,
        exact: &[Polynomial],
        point: &[Float],
        stop: &Stop,
    ) -> Option<(Vec<Multi>, u64)> {
        let scaled = |(x, &scale)| Fraction::new(x, scale, self.limbs);
        let point: Vec<Fraction> =
            point.iter().zip(&self.scales).map(scaled).collect::<Option<_>>()?;
        let error = point.iter().map(Fraction::error).max()?;
        let step_cost = point.iter().map(|x| x.cost(self.limbs)).max()?;
        let (mut values, mut cost) = (Vec::new(), 0);
        for (polynomial, fixed) in exact.iter().zip(&self.polynomials) {
            let horner =
                Horner { point: &point, stop, steps_between_polls: 1 + POLL_COST / step_cost };
            let (value, steps) = with_fixed!(self.limbs, |Number| {
                horner.run::<Number>(polynomial.exponents(), &fixed.coefficients, self.limbs)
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
    fn run<N: Fixed>(
        &self,
        exponents: &[u32],
        coefficients: &[u64],
        limbs: usize,
    ) -> Option<(Integer, u64)> {
        let (n, last) = (self.point.len(), self.point.len() - 1);
        let (mut steps, mut next_poll) = (0, self.steps_between_polls);
        // The partial sum of the current row in each variable.
        let (mut rows, mut end) = (vec![N::zero(); n], exponents.len() / n);
        while end > 0 {
            let term = &exponents[(end - 1) * n..][..n];
            // Terms are sorted and distinct, so a run of consecutive powers shows in its two ends.
            let starts_run = |first: usize| {
                let other = &exponents[first * n..][..n];
                (0..last).all(|v| other[v] == term[v])
                    && (term[last] - other[last]) as usize == end - 1 - first
            };
            let mut first = end - 1;
            for bit in (0..=term[last].max(1).ilog2()).rev() {
                first =
                    first.checked_sub(1 << bit).filter(|&first| starts_run(first)).unwrap_or(first);
            }
            let above = std::mem::replace(&mut rows[last], N::zero());
            let mut row =
                self.run_of_powers(above, &coefficients[first * limbs..end * limbs], limbs);
            end = first;
            let next = end.checked_sub(1).map(|next| &exponents[next * n..][..n]);
            let changed =
                next.map_or(0, |next| (0..last).find(|&v| term[v] != next[v]).unwrap_or(last));
            // The next run's first step supplies one more factor.
            let floor = next.filter(|_| changed == last).map_or(0, |next| next[last] + 1);
            (floor..exponents[first * n + last]).for_each(|_| row = self.times(&row, last));
            (rows[last], steps) = (row, steps + u64::from(term[last] + 1 - floor));
            for variable in (changed..last).rev() {
                let mut row = std::mem::replace(&mut rows[variable + 1], N::zero());
                row.add(&rows[variable]);
                let end = next.filter(|_| variable == changed).map_or(0, |next| next[variable]);
                (end..term[variable]).for_each(|_| row = self.times(&row, variable));
                (rows[variable], steps) = (row, steps + u64::from(term[variable] - end));
            }
            if steps > next_poll {
                next_poll = steps + self.steps_between_polls;
                (!self.stop.is_due()).then_some(())?;
            }
        }
        Some((rows[0].to_integer(), steps))
    }

    /// Consecutive powers of the last variable, which are nearly all the work.
    #[inline(never)]
    fn run_of_powers<N: Fixed>(&self, mut row: N, coefficients: &[u64], limbs: usize) -> N {
        let x = &self.point[self.point.len() - 1];
        for coefficient in coefficients.rchunks_exact(limbs) {
            let mut sum = N::load(coefficient);
            sum.add_product(&row, x);
            row = sum;
        }
        row
    }

    #[inline(always)]
    fn times<N: Fixed>(&self, value: &N, variable: usize) -> N {
        let mut product = N::zero();
        product.add_product(value, &self.point[variable]);
        product
    }
}
