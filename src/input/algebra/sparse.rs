//! Polynomial arithmetic on integers over a common denominator.
//!
//! Each operation bounds its result's size and pays for its work before it starts.

use rug::Integer;

use super::kernels::{Entry, Slots, power_by_recurrence, product_by_merging};
use super::packing::{Packing, product};
use crate::input::budget::{
    Budget, Excess, Limited, TERM_BYTES, TERM_WORK, check_bits, gcd_work, product_work, words,
};
use crate::limits::MAX_TERMS;

/// The longest integer that a product is packed into. Its bits must be countable in a `u32`.
const MAX_PACKED_WORDS: u64 = 1 << 25;

/// Distinct monomials with non-zero numerators, in increasing order.
#[derive(Clone)]
pub(super) struct Sparse {
    pub terms: Vec<Entry>,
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
    /// The degrees of a product.
    fn times(mut self, other: &Self) -> Self {
        self.each.iter_mut().zip(&other.each).for_each(|(sum, degree)| *sum += degree);
        self.total += other.total;
        self
    }

    fn used_variables(&self) -> u64 {
        self.each.iter().filter(|&&degree| degree > 0).count() as u64
    }

    /// How many monomials fit within each variable's degree.
    fn in_box(&self) -> u64 {
        self.each.iter().fold(1, |count, degree| count.saturating_mul(degree + 1))
    }

    /// A bound on the monomials that also fit within the total degree.
    fn monomials(&self) -> u64 {
        self.in_box().min(multisets(self.used_variables() + 1, self.total))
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
        self.budget.spend(polynomial.len(), 2 * self.packing.variables as u64)?;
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
        let mut terms = Vec::new();
        for mut part in parts {
            self.budget.spend(2, product_work(words(&denominator), words(&part.denominator)))?;
            let scale = Integer::from(denominator.div_exact_ref(&part.denominator));
            let work = self.term_work() + product_work(part.mean_words(), words(&scale));
            self.budget.spend(part.len(), work)?;
            if scale != 1 {
                part.terms.iter_mut().for_each(|(_, numerator)| *numerator *= &scale);
            }
            terms.append(&mut part.terms);
        }
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let is_like = later.0 == kept.0;
            if is_like {
                kept.1 += &later.1;
            }
            is_like
        });
        terms.retain(|(_, numerator)| !numerator.is_zero());
        self.check_size(terms.len() as u64, 0)?;
        Ok(Sparse { terms, denominator })
    }

    pub fn product(&mut self, a: &Sparse, b: &Sparse) -> Limited<Sparse> {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        let denominator = self.integer_product(&a.denominator, &b.denominator)?;
        let pairs = short.len() * long.len();
        let bits = a.most_bits() + b.most_bits();
        check_bits(bits.saturating_sub(1))?;
        let mut degrees = None;
        if pairs > 10_000 && short.len() > 1 {
            degrees = Some(self.degrees(a)?.times(&self.degrees(b)?));
        }
        let count = degrees.as_ref().map_or(pairs, |degrees| degrees.monomials().min(pairs));
        let (a_words, b_words) = (a.mean_words(), b.mean_words());
        self.check_size(count, a_words + b_words)?;
        self.budget.spend(count, self.term_work())?;

        let heap_levels = u64::from(short.len().max(1).ilog2());
        let pair_work = self.term_work() * (2 + heap_levels) / 4 + product_work(a_words, b_words);
        // A coefficient of the product is a sum of under 2^(heap_levels + 1) products.
        let slot_words = (bits + heap_levels + 2).div_ceil(64);
        if let Some(degrees) = degrees
            && let Some(packed_words @ ..MAX_PACKED_WORDS) =
                degrees.in_box().checked_mul(slot_words)
            && let work = product_work(packed_words, packed_words)
            && work / pairs < pair_work
        {
            self.budget.spend(1, work)?;
            self.budget.afford(packed_words, 64)?;
            let slots =
                Slots { packing: self.packing, degrees: &degrees.each, words: slot_words as usize };
            return Ok(Sparse { terms: slots.product(&a.terms, &b.terms), denominator });
        }
        self.budget.spend(pairs, pair_work)?;
        let terms = match &short.terms[..] {
            [(monomial, scale)] => long
                .terms
                .iter()
                .map(|(key, c)| (product(key, monomial), (c * scale).into()))
                .collect(),
            _ => product_by_merging(&short.terms, &long.terms, self.budget)?,
        };
        Ok(Sparse { terms, denominator })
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
        if base.len() > 1 && times <= 2 * base.len().min(degrees.used_variables() + 1) {
            let square = self.product(base, base)?;
            return (2..exponent).try_fold(square, |power, _| self.product(&power, base));
        }
        let multiplier_words = base.mean_words() + self.packing.words() as u64;
        let work = 4 * self.term_work() + product_work(bits / 64 + 1, multiplier_words);
        self.budget.spend(terms * base.len(), work)?;
        let denominator = self.budget.power(&base.denominator, exponent)?;
        Ok(Sparse { terms: power_by_recurrence(&base.terms, exponent, self.budget)?, denominator })
    }
}
