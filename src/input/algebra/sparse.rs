//! Polynomial arithmetic on integers over a common denominator.
//!
//! Each operation bounds its result's size and pays for its work before it starts.

use std::collections::BTreeMap;

use rug::{Assign, Integer, integer::Order};
use rustc_hash::FxHashMap;

use super::packing::{Key, Packing, product};
use crate::input::budget::{
    Budget, Excess, Limited, TERM_BYTES, TERM_WORK, check_bits, gcd_work, product_work, words,
};
use crate::limits::MAX_TERMS;

/// Distinct monomials with non-zero numerators, in no particular order.
#[derive(Clone)]
pub(super) struct Sparse {
    pub terms: Vec<(Key, Integer)>,
    pub denominator: Integer,
}

impl Sparse {
    pub fn zero() -> Self {
        Self { terms: Vec::new(), denominator: 1.into() }
    }

    fn len(&self) -> u64 {
        self.terms.len() as u64
    }

    fn most_bits(&self) -> u64 {
        self.terms.iter().map(|(_, c)| c.significant_bits()).max().unwrap_or(0).into()
    }

    fn mean_words(&self) -> u64 {
        self.terms.iter().map(|(_, c)| words(c)).sum::<u64>().div_ceil(self.len().max(1)).max(1)
    }

    pub fn bytes(&self) -> u64 {
        let digits = self.terms.iter().map(|(key, c)| key.len() as u64 + words(c)).sum::<u64>();
        self.len() * TERM_BYTES + 8 * (digits + words(&self.denominator))
    }
}

/// The highest exponent of each variable, and the highest total degree.
struct Degrees {
    each: Vec<u64>,
    total: u64,
}

impl Degrees {
    /// How many monomials fit within these degrees.
    fn monomials(&self) -> u64 {
        let used = self.each.iter().filter(|&&degree| degree > 0).count() as u64;
        let in_box = self.each.iter().fold(1u64, |count, degree| count.saturating_mul(degree + 1));
        in_box.min(multisets(used + 1, self.total))
    }
}

/// The ways to choose `size` of `kinds` things with repetition, or `u64::MAX` if there are more.
fn multisets(kinds: u64, size: u64) -> u64 {
    let top = kinds - 1 + size;
    let step = |count: u64, i| Some(count.checked_mul(top - i)? / (i + 1));
    (0..size.min(kinds - 1)).try_fold(1, step).unwrap_or(u64::MAX)
}

pub(super) struct Arithmetic<'a> {
    pub packing: Packing,
    pub budget: &'a mut Budget,
}

impl Arithmetic<'_> {
    fn term_work(&self) -> u64 {
        TERM_WORK + 8 * (self.packing.words() as u64 - 1)
    }

    fn degrees(&mut self, polynomial: &Sparse) -> Limited<Degrees> {
        self.budget.spend(polynomial.len(), 4 * self.packing.variables as u64)?;
        let mut degrees = Degrees { each: vec![0; self.packing.variables], total: 0 };
        for (key, _) in &polynomial.terms {
            let mut total = 0;
            for (most, exponent) in degrees.each.iter_mut().zip(self.packing.exponents(key)) {
                *most = (*most).max(exponent.into());
                total += u64::from(exponent);
            }
            degrees.total = degrees.total.max(total);
        }
        Ok(degrees)
    }

    /// Checks that a result of so many terms, with numerators of so many words, is allowed.
    fn check_size(&self, terms: u64, words: u64) -> Limited<()> {
        if terms > MAX_TERMS as u64 {
            return Err(Excess::Terms);
        }
        self.budget.afford(terms, TERM_BYTES + 8 * (words + self.packing.words() as u64))
    }

    fn integer_product(&mut self, a: &Integer, b: &Integer) -> Limited<Integer> {
        self.budget.spend(1, product_work(words(a), words(b)))?;
        let product = Integer::from(a * b);
        check_bits(product.significant_bits().into())?;
        Ok(product)
    }

    pub fn sum(&mut self, parts: Vec<Sparse>) -> Limited<Sparse> {
        let mut denominator = Integer::from(1);
        for part in parts.iter().filter(|part| part.denominator != 1) {
            self.budget.spend(1, gcd_work(words(&denominator), words(&part.denominator)))?;
            denominator.lcm_mut(&part.denominator);
            check_bits(denominator.significant_bits().into())?;
        }
        let growth = |part: &Sparse| words(&denominator) - words(&part.denominator);
        self.budget.afford(8, parts.iter().map(|part| part.len() * growth(part)).sum())?;
        let mut sums = FxHashMap::<Key, Integer>::default();
        for part in parts {
            self.budget.spend(2, product_work(words(&denominator), words(&part.denominator)))?;
            let scale = Integer::from(denominator.div_exact_ref(&part.denominator));
            let work = self.term_work() + product_work(part.mean_words(), words(&scale));
            self.budget.spend(part.len(), 2 * work)?;
            sums.reserve(part.terms.len());
            for (key, numerator) in part.terms {
                *sums.entry(key).or_default() += numerator * &scale;
            }
        }
        self.check_size(sums.len() as u64, 0)?;
        Ok(Sparse { terms: non_zero(sums), denominator })
    }

    pub fn product(&mut self, a: &Sparse, b: &Sparse) -> Limited<Sparse> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let pairs = short.len() * long.len();
        let mut terms = pairs;
        if pairs > 10_000 && short.len() > 1 {
            let (mut degrees, other) = (self.degrees(a)?, self.degrees(b)?);
            degrees.each.iter_mut().zip(other.each).for_each(|(sum, degree)| *sum += degree);
            degrees.total += other.total;
            terms = terms.min(degrees.monomials());
        }
        let (a_words, b_words) = (a.mean_words(), b.mean_words());
        check_bits((a.most_bits() + b.most_bits()).saturating_sub(1))?;
        self.check_size(terms, a_words + b_words)?;
        self.budget.spend(pairs, self.term_work() + product_work(a_words, b_words))?;
        self.budget.spend(terms, 2 * self.term_work())?;
        let denominator = self.integer_product(&a.denominator, &b.denominator)?;
        if let [(monomial, scale)] = &short.terms[..] {
            let shifted =
                long.terms.iter().map(|(key, c)| (product(key, monomial), (c * scale).into()));
            return Ok(Sparse { terms: shifted.collect(), denominator });
        }
        let mut sums = FxHashMap::<Key, Integer>::default();
        sums.reserve(long.terms.len());
        for (long_key, long_numerator) in &long.terms {
            for (key, numerator) in &short.terms {
                *sums.entry(product(key, long_key)).or_default() += numerator * long_numerator;
            }
        }
        Ok(Sparse { terms: non_zero(sums), denominator })
    }

    /// A power whose exponent is at least 2.
    pub fn power(&mut self, base: &Sparse, exponent: u32) -> Limited<Sparse> {
        if base.terms.is_empty() {
            return Ok(Sparse::zero());
        }
        let times = u64::from(exponent);
        let mut degrees = self.degrees(base)?;
        degrees.each.iter_mut().for_each(|degree| *degree *= times);
        degrees.total *= times;
        let terms = multisets(base.len(), times).min(degrees.monomials());
        // No coefficient of f^k exceeds the k-th power of the sum of those of f, in size.
        let norm = base.terms.iter().fold(Integer::new(), |norm, (_, c)| norm + &*c.as_abs());
        let bits = u64::from((norm - 1u8).significant_bits()) * times;
        self.check_size(terms, bits / 64 + 1)?;
        check_bits(bits)?;

        // Multiplying k times forms about k/dimension times as many terms as the recurrence does.
        let used = degrees.each.iter().filter(|&&degree| degree > 0).count() as u64;
        if base.len() > 1 && times <= 4 * base.len().min(used + 1) {
            let square = self.product(base, base)?;
            return (2..exponent).try_fold(square, |power, _| self.product(&power, base));
        }
        let multiplier_words = base.mean_words() + self.packing.words() as u64;
        let work = 4 * self.term_work() + product_work(bits / 64 + 1, multiplier_words);
        self.budget.spend(terms * base.len(), work)?;
        let denominator = self.budget.power(&base.denominator, exponent)?;
        Ok(Sparse { terms: self.power_by_recurrence(&base.terms, exponent)?, denominator })
    }

    /// Finds the terms of g = f^k in increasing order, each from those before it (J. C. P. Miller).
    ///
    /// Let w be a key read as one integer, and D the derivation that multiplies a monomial m by
    /// w(m). Then f·Dg = k·g·Df. With e₀ the least monomial of f, the coefficients of m·e₀ give
    /// f₀·g(m)·(w(m) − k·w(e₀)) = Σ fⱼ·g(n)·(k·w(eⱼ) − w(n)), over j > 0 and n·eⱼ = m·e₀.
    fn power_by_recurrence(
        &mut self,
        f: &[(Key, Integer)],
        k: u32,
    ) -> Limited<Vec<(Key, Integer)>> {
        let weight = |key: &Key| Integer::from_digits(key, Order::Msf);
        let mut f: Vec<_> = f.iter().map(|(key, c)| (key, c, weight(key) * k)).collect();
        f.sort_unstable_by_key(|&(key, ..)| key);
        let ((least, least_coefficient, least_weight), others) = (&f[0], &f[1..]);

        let mut key: Key = least.iter().map(|word| word * u64::from(k)).collect();
        let mut coefficient = self.budget.power(least_coefficient, k)?;
        let mut key_weight = least_weight.clone();
        let (mut g, mut sums) = (Vec::new(), BTreeMap::<Key, Integer>::new());
        let mut multiplier = Integer::new();
        loop {
            for (other, other_coefficient, other_weight) in others {
                multiplier.assign(other_weight - &key_weight);
                multiplier *= *other_coefficient;
                *sums.entry(product(&key, other)).or_default() += &multiplier * &coefficient;
            }
            g.push((key, coefficient));
            let next = std::iter::from_fn(|| sums.pop_first()).find(|(_, sum)| !sum.is_zero());
            let Some((shifted, sum)) = next else { return Ok(g) };
            key = shifted.iter().zip(*least).map(|(word, least)| word - least).collect();
            key_weight = weight(&key);
            multiplier.assign(&key_weight - least_weight);
            multiplier *= *least_coefficient;
            coefficient = sum.div_exact(&multiplier);
        }
    }
}

fn non_zero(sums: FxHashMap<Key, Integer>) -> Vec<(Key, Integer)> {
    sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect()
}
