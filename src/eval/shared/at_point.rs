//! The table of monomials at the centre of a box, and the enclosures that follow from it.

use rug::float::Round;
use rug::{Assign, Float};

use super::exact_sum::{Digits, ExactSum, SHORT_BITS};
use super::plan::{SharedPowers, Term, WholePolynomial};
use crate::Polynomial;
use crate::arith::{Interval, Multi, Wide};
use crate::eval::approximation::Approximation;
use crate::eval::{Derivative, derivative_factor, operation_cost, within_range};
use crate::stop::{POLL_COST, Stop};

/// On a box that is taken, degree·ρ is below 2 to the power of minus this.
const NARROW_BITS: i32 = 16;
/// Bounds the error of a computed sum of magnitudes, and e^(d·ρ) − 1 over d·ρ.
const SLACK: f64 = 1.001;

/// The work is done in so many more bits than the result has, which hides its roundings.
const GUARD_BITS: u32 = 40;

impl SharedPowers {
    /// As [`Evaluator::evaluate`](crate::eval::Evaluator::evaluate). `None` unless the box is tiny beside its
    /// distance from the axes, or if the stop falls due.
    pub fn evaluate<'p>(
        &self,
        rows: impl Iterator<Item = (&'p Polynomial, &'p Approximation)>,
        derivatives: &[Derivative],
        sides: &[Multi],
        (precision, stop): (u32, &Stop),
        out: &mut [Multi],
    ) -> Option<u64> {
        let mut at = AtPoint::new(self, sides, precision + GUARD_BITS, stop)?;
        let inner: Vec<Wide> = self.inner.iter().map(|&place| at.sizes[place as usize]).collect();
        let (mut out, mut weights) = (out.iter_mut(), Vec::new());
        for (whole, (polynomial, rough)) in self.polynomials.iter().zip(rows) {
            weights.clear();
            for (outer, terms) in &whole.groups {
                let outer = at.sizes[*outer as usize];
                let weight =
                    |(c, term): (&Wide, &Term)| c.times(outer).times(inner[term.inner as usize]);
                let terms =
                    rough.coefficients[terms.clone()].iter().zip(&whole.terms[terms.clone()]);
                weights.extend(terms.map(weight));
            }
            for (&derivative, out) in derivatives.iter().zip(&mut out) {
                let range = at.range(polynomial, whole, &weights, derivative)?;
                *out = Multi::enclosing(&range, precision).shifted(-within_range(rough.shift)?);
            }
        }
        Some(at.cost)
    }
}

struct AtPoint<'a> {
    bits: u32,
    monomials: Vec<Float>,
    sizes: Vec<Wide>,
    /// The inner monomials, exactly, in units of 2 to the power `unit`.
    whole: Digits,
    unit: i32,
    /// Bounds the variation of a term over the box, and the roundings of its monomial, as a share of it.
    share: Float,
    sum: ExactSum,
    factors: Vec<u64>,
    stop: &'a Stop,
    cost: u64,
}

impl<'a> AtPoint<'a> {
    fn new(plan: &SharedPowers, sides: &[Multi], bits: u32, stop: &'a Stop) -> Option<Self> {
        let degree = plan.degree;
        let (mut monomials, mut share) = (vec![Float::with_val(2, 1)], Float::new(53));
        for side in sides {
            (side.is_bounded() && side.excludes_zero()).then_some(())?;
            let mut centre = Float::with_val(bits, side.mid());
            // No monomial may leave MPFR's range.
            within_range((i64::from(centre.get_exp()?).abs() + 1) * i64::from(degree))?;
            // Products by a short number are quicker.
            let zeros = centre
                .get_significand()
                .and_then(|digits| Some(digits.significant_bits() - digits.find_one(0)?));
            centre.set_prec(zeros?);
            let up = |a: &Float, b: &Float| Float::with_val_round(53, a - b, Round::Up).0;
            let radius = up(&side.hi, &centre).max(&up(&centre, &side.lo));
            share.max_mut(&Float::with_val(53, &radius / &*centre.as_abs()));
            monomials.push(centre);
        }
        share *= degree;
        share.get_exp().is_none_or(|size| size <= -NARROW_BITS).then_some(())?;
        // Besides those of the monomials, a term meets two roundings in its sum and three divisions.
        share += Float::with_val(53, degree + 5) >> bits;

        let cost = 0;
        let mut at = Self {
            bits,
            monomials,
            sizes: Vec::new(),
            whole: Digits::default(),
            unit: 0,
            share,
            sum: ExactSum::default(),
            factors: Vec::new(),
            stop,
            cost,
        };
        for &[a, b] in &plan.products {
            let product =
                Float::with_val(bits, &at.monomials[a as usize] * &at.monomials[b as usize]);
            at.monomials.push(product);
            at.spend(100 + operation_cost(bits))?;
        }
        at.sizes = at.monomials.iter().map(Wide::from_float).collect();
        let exponents = plan.inner.iter().map(|&place| at.sizes[place as usize].exponent);
        let (least, most) = (exponents.clone().min()?, exponents.max()?);
        (most - least <= 4 * i64::from(bits) + 1024).then_some(())?;
        at.unit = within_range(least - i64::from(bits) - 1)?;
        let whole = |&place: &u32| (at.monomials[place as usize].clone() >> at.unit).to_integer();
        at.whole = plan.inner.iter().map(whole).collect::<Option<Vec<_>>>()?.into();
        Some(at)
    }

    fn spend(&mut self, cost: u64) -> Option<()> {
        let before = self.cost;
        self.cost += cost;
        (before / POLL_COST == self.cost / POLL_COST || !self.stop.is_due()).then_some(())
    }

    /// `weights` are about the terms at the centre. Each is below 2 to the power of its exponent plus 1,
    /// and above an eighth of that power.
    fn range(
        &mut self,
        polynomial: &Polynomial,
        whole: &WholePolynomial,
        weights: &[Wide],
        derivative: Derivative,
    ) -> Option<Multi> {
        let bits = self.bits;
        let rows = polynomial.rows();
        self.factors.clear();
        match derivative {
            [None, None] => self.factors.resize(weights.len(), 1),
            [Some(axis), None] => self.factors.extend(rows.map(|term| u64::from(term[axis]))),
            _ => self.factors.extend(rows.map(|term| derivative_factor(term, derivative))),
        }
        let present =
            |(&factor, weight): (&u64, &Wide)| if factor > 0 { weight.exponent } else { i64::MIN };
        let top = self.factors.iter().zip(weights).map(present).fold(i64::MIN, i64::max);
        if top == i64::MIN {
            return Some(Multi::zero(bits));
        }
        let (size, skipped) = sizes(&mut self.factors, weights, top, bits);
        let (mut value, mut part, mut sums) = (Float::new(bits), Float::new(bits), 0u32);
        for (outer, range) in &whole.groups {
            let terms = whole.terms[range.clone()].iter().zip(&self.factors[range.clone()]);
            let short = |(term, &factor): (&Term, &u64)| {
                (term.short.saturating_mul(factor as i64), term.inner)
            };
            self.sum.short.extend(terms.map(short));
            for (term, (short, inner)) in range.clone().zip(&mut self.sum.short) {
                if short.unsigned_abs() >> SHORT_BITS > 0 {
                    let (numerator, number) =
                        (whole.numerator(polynomial, term), &self.whole.numbers[*inner as usize]);
                    self.sum.long.add(numerator, self.factors[term], number);
                    *short = 0;
                }
            }
            self.sum.short.retain(|term| term.0 != 0);
            let Some((sum, cost)) = self.sum.take(&self.whole) else { continue };
            part.assign(sum);
            part *= &self.monomials[*outer as usize];
            value += &part;
            sums += 1;
            self.spend(cost + 100 + operation_cost(bits))?;
        }
        self.spend(3 * weights.len() as u64)?;
        value <<= self.unit;
        value /= &whole.denominator;
        let roundings = Float::with_val(53, f64::from(sums).mul_add(size, 4.0 * skipped)) >> bits;
        let mut error = (roundings + Float::with_val(53, &self.share * size)) << within_range(top)?;
        for axis in derivative.into_iter().flatten() {
            value /= &self.monomials[1 + axis];
            error /= &*self.monomials[1 + axis].as_abs();
        }
        error *= SLACK;
        Some(Multi::point(value).add(&Multi { lo: -error.clone(), hi: error }))
    }
}

/// The sum of the terms' sizes in units of 2 to the power `top`, and the sum of the factors of those that
/// are so many bits below that. These are too small to matter, and their factors become zero.
#[inline(never)]
fn sizes(factors: &mut [u64], weights: &[Wide], top: i64, bits: u32) -> (f64, f64) {
    let (mut size, mut skipped) = (0.0, 0);
    for (factor, weight) in factors.iter_mut().zip(weights) {
        if weight.exponent < top - i64::from(bits) {
            skipped += u128::from(std::mem::take(factor));
        }
        let exponent = weight.exponent.max(top - 800).min(top);
        size += *factor as i64 as f64 * Wide { exponent, ..*weight }.scaled_down(top).abs();
    }
    (size, skipped as f64)
}
