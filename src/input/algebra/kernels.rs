//! Products and powers of integer polynomials, whose terms are in increasing order.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, binary_heap::PeekMut};

use rug::{Assign, Integer, integer::Order, ops::Pow};

use super::packing::{Key, Packing, product};
use crate::input::budget::{Budget, Limited};

/// A monomial and its non-zero coefficient.
pub(super) type Entry = (Key, Integer);

/// Looks at the stop once in a few terms.
fn poll(terms: usize, budget: &Budget) -> Limited<()> {
    if terms.is_multiple_of(16) { budget.check_stop() } else { Ok(()) }
}

/// Merges the multiples of `long` by each term of `short` (S. C. Johnson).
pub(super) fn product_by_merging(
    short: &[Entry],
    long: &[Entry],
    budget: &Budget,
) -> Limited<Vec<Entry>> {
    let head = |i: usize, j: usize| Some(Reverse((product(&short[i].0, &long.get(j)?.0), i, j)));
    let mut heads: BinaryHeap<_> = (0..short.len()).filter_map(|i| head(i, 0)).collect();
    let (mut terms, mut sum) = (Vec::with_capacity(long.len()), Integer::new());
    loop {
        let Some(mut least) = heads.peek_mut() else { return Ok(terms) };
        let Reverse((_, i, j)) = *least;
        sum += &short[i].1 * &long[j].1;
        let Reverse((key, ..)) = match head(i, j + 1) {
            Some(next) => {
                let replaced = std::mem::replace(&mut *least, next);
                drop(least);
                replaced
            }
            None => PeekMut::pop(least),
        };
        if !sum.is_zero() && heads.peek().is_none_or(|Reverse(next)| next.0 != key) {
            terms.push((key, sum.clone()));
            sum.assign(0);
            poll(terms.len(), budget)?;
        }
    }
}

/// Writes polynomials as integers, a slot for each monomial, so that GMP multiplies them
/// (Kronecker substitution).
pub(super) struct Slots<'a> {
    pub packing: Packing,
    /// The product's highest exponent of each variable.
    pub degrees: &'a [u64],
    /// The words in a slot, which must hold any coefficient of the product and a sign.
    pub words: usize,
}

impl Slots<'_> {
    pub fn product(&self, a: &[Entry], b: &[Entry]) -> Vec<Entry> {
        let packed = self.pack(a) * self.pack(b);
        let bits = 64 * self.words as u32;
        let (mut terms, mut borrows) = (Vec::new(), false);
        let digits = packed.to_digits::<u64>(Order::Lsf);
        // The digits are signed: a negative one has borrowed from the next, even beyond the last.
        for (index, slot) in digits.chunks(self.words).chain([&[][..]]).enumerate() {
            if slot.iter().all(|&word| word == 0) && !borrows {
                continue;
            }
            let mut digit = Integer::from_digits(slot, Order::Lsf) + u8::from(borrows);
            borrows = digit.significant_bits() >= bits;
            digit.keep_signed_bits_mut(bits);
            if !digit.is_zero() {
                terms.push((self.key(index), if packed.is_negative() { -digit } else { digit }));
            }
        }
        terms
    }

    fn pack(&self, terms: &[Entry]) -> Integer {
        let length = terms.last().map_or(0, |(key, _)| self.index(key) + 1) * self.words;
        let (mut positive, mut negative) = (vec![0u64; length], vec![0u64; length]);
        for (key, coefficient) in terms {
            let side = if coefficient.is_negative() { &mut negative } else { &mut positive };
            let slot = &mut side[self.index(key) * self.words..][..self.words];
            coefficient.write_digits(slot, Order::Lsf);
        }
        Integer::from_digits(&positive, Order::Lsf) - Integer::from_digits(&negative, Order::Lsf)
    }

    fn index(&self, key: &Key) -> usize {
        let places = self.packing.exponents(key).zip(self.degrees);
        places
            .fold(0, |index, (exponent, &degree)| index * (degree as usize + 1) + exponent as usize)
    }

    fn key(&self, mut index: usize) -> Key {
        let mut key = self.packing.unit();
        for (variable, &degree) in self.degrees.iter().enumerate().rev() {
            self.packing.multiply(&mut key, variable, (index % (degree as usize + 1)) as u32);
            index /= degree as usize + 1;
        }
        key
    }
}

/// Finds the terms of g = f^k in increasing order, each from those before it (J. C. P. Miller).
///
/// Let w be a key read as one integer, and D the derivation that multiplies a monomial m by
/// w(m). Then f·Dg = k·g·Df. With e₀ the least monomial of f, the coefficients of m·e₀ give
/// f₀·g(m)·(w(m) − k·w(e₀)) = Σ fⱼ·g(n)·(k·w(eⱼ) − w(n)), over j > 0 and n·eⱼ = m·e₀.
pub(super) fn power_by_recurrence(f: &[Entry], k: u32, budget: &Budget) -> Limited<Vec<Entry>> {
    let weight = |key: &Key| Integer::from_digits(key, Order::Msf);
    let f: Vec<_> = f.iter().map(|(key, c)| (key, c, weight(key) * k)).collect();
    let ((least, least_coefficient, least_weight), others) = (&f[0], &f[1..]);

    let mut key: Key = least.iter().map(|word| word * u64::from(k)).collect();
    let mut coefficient = Integer::from(least_coefficient.pow(k));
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
        poll(g.len(), budget)?;
        key = shifted.iter().zip(*least).map(|(word, least)| word - least).collect();
        key_weight = weight(&key);
        multiplier.assign(&key_weight - least_weight);
        multiplier *= *least_coefficient;
        coefficient = sum.div_exact(&multiplier);
    }
}
