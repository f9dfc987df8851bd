//! A sum of products of a coefficient and a long whole number.

use rug::integer::Order;
use rug::{Assign, Integer};

/// A product by a number of at most so many bits is added digit by digit, with no carries. A column then
/// has room for 2²³ of them, which is more than a polynomial has terms.
pub(super) const SHORT_BITS: u32 = 40;
const _: () = assert!(crate::limits::MAX_TERMS < 1 << (127 - 64 - SHORT_BITS));

/// So many columns are summed at once, in registers.
const COLUMNS: usize = 4;

/// Whole numbers, and their signed digits in base 2⁶⁴ from the lowest. All have as many digits.
#[derive(Default)]
pub(super) struct Digits {
    pub numbers: Vec<Integer>,
    digits: Vec<i64>,
    pub length: usize,
}

impl From<Vec<Integer>> for Digits {
    fn from(numbers: Vec<Integer>) -> Self {
        // Two spare bits take the last carry.
        let bits = numbers.iter().map(Integer::significant_bits).max().unwrap_or(0) + 2;
        let length = (bits.div_ceil(64) as usize).next_multiple_of(COLUMNS);
        let (mut digits, mut limbs) = (Vec::with_capacity(length * numbers.len()), vec![0; length]);
        for number in &numbers {
            number.write_digits::<u64>(&mut limbs, Order::Lsf);
            let (sign, mut carry) = (if number.is_negative() { -1 } else { 1 }, 0);
            digits.extend(limbs.iter().map(|&limb| {
                let sum = carry + sign * i128::from(limb);
                carry = (sum - i128::from(sum as i64)) >> 64;
                sum as i64
            }));
        }
        Self { numbers, digits, length }
    }
}

impl Digits {
    /// The sums of the products with the digits from `first` on.
    #[inline(never)]
    fn columns(&self, first: usize, terms: &[(i64, u32)]) -> [i128; COLUMNS] {
        let (blocks, stride) =
            (self.digits[first..].as_chunks::<COLUMNS>().0, self.length / COLUMNS);
        let mut sums = [0; COLUMNS];
        for &(short, index) in terms {
            for (sum, &digit) in sums.iter_mut().zip(&blocks[index as usize * stride]) {
                *sum += i128::from(short) * i128::from(digit);
            }
        }
        sums
    }
}

#[derive(Default)]
pub(super) struct ExactSum {
    /// Short coefficients, each with the index of the number that it multiplies.
    pub short: Vec<(i64, u32)>,
    pub long: LongSum,
    limbs: Vec<u64>,
    spare: Integer,
}

/// The sum of the other products.
#[derive(Default)]
pub(super) struct LongSum {
    sum: Integer,
    spare: Integer,
    cost: u64,
}

impl LongSum {
    /// Adds coefficient·factor·number.
    pub fn add(&mut self, coefficient: &Integer, factor: u64, number: &Integer) {
        self.spare.assign(coefficient * factor);
        self.sum += &self.spare * number;
        self.cost += 40 + (coefficient.as_limbs().len() * number.as_limbs().len() / 2) as u64;
    }
}

impl ExactSum {
    /// The sum and its cost, after which it starts again from zero. `None` if nothing has been added.
    pub fn take(&mut self, numbers: &Digits) -> Option<(&Integer, u64)> {
        let cost =
            std::mem::take(&mut self.long.cost) + (self.short.len() * (3 + numbers.length)) as u64;
        (cost > 0).then_some(())?;
        self.limbs.clear();
        let mut carry = 0;
        for first in (0..numbers.length).step_by(COLUMNS) {
            for column in numbers.columns(first, &self.short) {
                carry += column;
                self.limbs.push(carry as u64);
                carry >>= 64;
            }
        }
        self.short.clear();
        // The limbs are a two's complement, since the last carry fits in one.
        self.limbs.push(carry as u64);
        if carry < 0 {
            self.limbs.iter_mut().for_each(|limb| *limb = !*limb);
        }
        self.spare.assign_digits(&self.limbs, Order::Lsf);
        if carry < 0 {
            rug::ops::NotAssign::not_assign(&mut self.spare);
        }
        if !self.long.sum.is_zero() {
            self.spare += &self.long.sum;
            self.long.sum.assign(0);
        }
        Some((&self.spare, cost))
    }
}
