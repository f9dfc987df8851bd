//! Polynomials in one variable, with whole coefficients.

use rug::{Float, Integer, float::Round, ops::AddAssignRound};

use crate::algebra::meter::{Meter, most_words, product_cost, remove_content, words};
use crate::arith::{Interval, Multi};

/// The constant comes first, and the last coefficient is not zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Univariate(pub Vec<Integer>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        while coefficients.pop_if(|c| c.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(power, c)| c.clone() * power).collect())
    }

    pub async fn primitive(mut self, meter: &Meter) -> Self {
        remove_content(self.0.iter_mut().collect(), meter).await;
        self
    }

    /// The product, times a whole number.
    pub async fn product(&self, other: &Self, factor: &Integer, meter: &Meter) -> Self {
        let mut product = vec![Integer::new(); self.0.len() + other.0.len()];
        let size = most_words(&other.0);
        for (power, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            let a = Integer::from(a * factor);
            meter.spend(other.0.len() as u64 * product_cost(words(&a), size)).await;
            product[power..].iter_mut().zip(&other.0).for_each(|(sum, b)| *sum += &a * b);
        }
        Self::new(product)
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.0.resize(self.0.len().max(other.0.len()), Integer::new());
        self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a -= b);
        Self::new(self.0)
    }

    /// The quotient by a primitive polynomial, if nothing remains. By Gauss's lemma it is whole.
    pub async fn over(&self, divisor: &Self, meter: &Meter) -> Option<Self> {
        let (lead, lower) = divisor.0.split_last()?;
        let (mut rest, mut quotient, size) = (self.0.clone(), Vec::new(), most_words(&divisor.0));
        while rest.len() > lower.len() {
            let (c, remainder) = rest.pop()?.div_rem(lead.clone());
            meter.spend((2 + lower.len() as u64) * product_cost(words(&c), size)).await;
            remainder.is_zero().then_some(())?;
            rest.iter_mut().rev().zip(lower.iter().rev()).for_each(|(a, b)| *a -= &c * b);
            quotient.push(c);
        }
        quotient.reverse();
        rest.iter().all(Integer::is_zero).then_some(Self(quotient))
    }

    /// The primitive greatest common divisor. `self` is not zero.
    ///
    /// Modulo a prime that keeps the degree of `self`, the degree of the gcd can only rise. So a
    /// polynomial of that degree which divides both is the gcd, however it was guessed.
    pub async fn gcd(&self, other: &Self, meter: &Meter) -> Self {
        let lead = &self.0[self.0.len() - 1];
        let scale = other.0.last().map_or(lead.clone(), |other| lead.clone().gcd(other));
        let (mut guess, mut modulus) = (Vec::<Integer>::new(), Integer::from(1));
        let mut prime = Integer::from(1 << 30);
        let size = most_words(self.0.iter().chain(&other.0));
        loop {
            let length = (self.0.len() + other.0.len()) as u64;
            meter.spend(3000 + length * (100 + 3 * size + 2 * self.0.len() as u64)).await;
            prime.next_prime_mut();
            let p = prime.to_u32_wrapping();
            if lead.is_divisible_u(p) {
                continue;
            }
            let image = gcd_modulo([self, other], p);
            if image.len() == 1 {
                return Self(vec![1.into()]);
            } else if guess.is_empty() || image.len() < guess.len() {
                (guess, modulus) = (vec![Integer::new(); image.len()], 1.into());
            } else if image.len() > guess.len() {
                continue;
            }
            let (wide, mut is_stable) = (u64::from(p), true);
            let (scale, step) = (u64::from(scale.mod_u(p)), inverse(modulus.mod_u(p).into(), wide));
            for (c, image) in guess.iter_mut().zip(image) {
                let digit = (image * scale + wide - u64::from(c.mod_u(p))) % wide * step % wide;
                is_stable &= digit == 0;
                *c += &modulus * (((digit + wide / 2) % wide) as i64 - (wide / 2) as i64);
            }
            modulus *= p;
            if is_stable {
                let gcd = Self(guess.clone()).primitive(meter).await;
                if self.over(&gcd, meter).await.is_some() && other.over(&gcd, meter).await.is_some()
                {
                    return gcd;
                }
            }
        }
    }

    /// Encloses its values on an interval.
    pub async fn range(&self, x: &Multi, precision: u32, meter: &Meter) -> Multi {
        let size = u64::from(precision / 64 + 1);
        let step = 150 + 2 * product_cost(size, size.min(u64::from(x.precision() / 64 + 1)));
        meter.spend(self.0.len() as u64 * step).await;
        let [mut value, mut spare] = [precision; 2].map(Multi::zero);
        for c in self.0.iter().rev() {
            value.mul_in_place(x, &mut spare);
            value.lo.add_assign_round(c, Round::Down);
            value.hi.add_assign_round(c, Round::Up);
        }
        value
    }

    /// Its value with the right sign, and about so many right bits. `precision` rises as needed.
    pub async fn value(&self, x: &Float, bits: u32, precision: &mut u32, meter: &Meter) -> Float {
        loop {
            let range = self.range(&Multi::point(x.clone()), *precision, meter).await;
            if range.lo == range.hi || range.excludes_zero() && range.resolution() > f64::from(bits)
            {
                return range.lo;
            }
            *precision += *precision / 2;
        }
    }
}

fn inverse(number: u64, prime: u64) -> u64 {
    let bits = (0..32).rev().map(|bit| (prime - 2) >> bit & 1);
    bits.fold(1, |power, bit| power * power % prime * if bit == 1 { number } else { 1 } % prime)
}

/// The monic gcd of two polynomials, of which the first is not zero modulo the prime.
fn gcd_modulo(pair: [&Univariate; 2], prime: u32) -> Vec<u64> {
    let [mut a, mut b] =
        pair.map(|x| x.0.iter().map(|c| u64::from(c.mod_u(prime))).collect::<Vec<_>>());
    let prime = u64::from(prime);
    loop {
        while b.pop_if(|c| *c == 0).is_some() {}
        let Some((&lead, lower)) = b.split_last() else {
            let scale = inverse(a[a.len() - 1], prime);
            return a.iter().map(|c| c * scale % prime).collect();
        };
        let scale = prime - inverse(lead, prime);
        while a.len() > lower.len() {
            let factor = a.pop().unwrap_or(0) * scale % prime;
            let pairs = a.iter_mut().rev().zip(lower.iter().rev());
            pairs.for_each(|(a, b)| *a = (*a + factor * b) % prime);
        }
        std::mem::swap(&mut a, &mut b);
    }
}
