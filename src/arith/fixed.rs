//! Fixed-point numbers of any length, for long sums of products with numbers below 1.
//!
//! A number is a whole count of *units* in two's complement, as 64-bit limbs, lowest first. Sums are
//! exact and a product errs by a few units, so one count bounds the error of a whole computation.
//! Nothing is allocated or normalised, which makes a step about ten times as quick as in MPFR.

use rug::integer::Order;
use rug::{Float, Integer};

/// Numbers must stay so many bits below the top of their limbs.
pub(crate) const HEADROOM: u32 = 4;

/// From so many limbs in a factor, GMP's multiplication is the quicker.
const LONG_FACTOR: usize = 48;

/// Runs `$body` with `$limbs` as a constant if it is small, so that the loops over it unroll.
macro_rules! with_constant_limbs {
    ($count:expr, |$limbs:ident| $body:expr) => {
        with_constant_limbs!($count, $limbs, $body, 2, 3, 4, 5, 6)
    };
    ($count:expr, $limbs:ident, $body:expr, $($known:literal),*) => {
        match $count {
            $($known => {
                let $limbs = $known;
                $body
            })*
            $limbs => $body,
        }
    };
}
pub(crate) use with_constant_limbs;

/// A factor of size below 1.
pub(crate) struct Fraction {
    /// Its size is Σ digit·2^(−64·place), over the digits that are not zero.
    digits: Vec<(usize, u64)>,
    /// The same, times 2^(64·limbs) and with its sign.
    whole: Integer,
}

impl Fraction {
    /// x·2^−`exponent`, cut after so many limbs. `None` unless that is below 1 in size.
    pub fn new(x: &Float, exponent: i32, limbs: usize) -> Option<Self> {
        let scaled = x.clone() << (64 * limbs as i32 - exponent);
        let whole = scaled.trunc().to_integer()?;
        let digits = whole.to_digits::<u64>(Order::Lsf);
        (digits.len() <= limbs).then_some(())?;
        let digits = digits.into_iter().enumerate().map(|(index, digit)| (limbs - index, digit));
        Some(Self { digits: digits.filter(|&(_, digit)| digit != 0).collect(), whole })
    }

    /// Bounds the error of one [`add_product`], in units: 2 for each digit, and 1 for the cut.
    pub fn error(&self) -> u64 {
        2 * self.digits.len() as u64 + 1
    }

    /// About how many nanoseconds one product takes.
    pub fn cost(&self, limbs: usize) -> u64 {
        (2 + limbs * self.digits.len().min(LONG_FACTOR)) as u64
    }
}

#[inline(always)]
pub(crate) fn add(sum: &mut [u64], other: &[u64]) {
    let mut carry = false;
    for (limb, &other) in sum.iter_mut().zip(other) {
        (*limb, carry) = limb.carrying_add(other, carry);
    }
}

/// Adds `value·factor` to `sum`. All three have one count of limbs.
#[inline(always)]
pub(crate) fn add_product(sum: &mut [u64], value: &[u64], factor: &Fraction) {
    if factor.digits.len() >= LONG_FACTOR {
        return add_long_product(sum, value, factor);
    }
    for &(place, digit) in &factor.digits {
        match (place, factor.whole.is_negative()) {
            (1, false) => add_digit_product::<false>(sum, value, 1, digit),
            (1, true) => add_digit_product::<true>(sum, value, 1, digit),
            (_, false) => add_digit_product::<false>(sum, value, place, digit),
            (_, true) => add_digit_product::<true>(sum, value, place, digit),
        }
    }
}

/// Adds or subtracts value·digit·2^(−64·place). The limbs below `place − 1` and the low half of that
/// one's product are left out, and each of the two is less than a unit.
#[inline(always)]
fn add_digit_product<const SUBTRACTS: bool>(
    sum: &mut [u64],
    value: &[u64],
    place: usize,
    digit: u64,
) {
    let (limbs, mut flag) = (value.len(), false);
    let mut accumulate = |limb: &mut u64, part: u64| {
        (*limb, flag) =
            if SUBTRACTS { limb.borrowing_sub(part, flag) } else { limb.carrying_add(part, flag) };
    };
    let mut high = value[place - 1].carrying_mul(digit, 0).1;
    for index in place..limbs {
        let low;
        (low, high) = value[index].carrying_mul(digit, high);
        accumulate(&mut sum[index - place], low);
    }
    // Read as unsigned, a negative value is too large by 2^(64·limbs).
    high = high.wrapping_sub(digit & sign(value[limbs - 1]));
    for limb in &mut sum[limbs - place..limbs] {
        accumulate(limb, high);
        high = sign(high);
    }
}

#[cold]
fn add_long_product(sum: &mut [u64], value: &[u64], factor: &Fraction) {
    let mut product = (to_integer(value) * &factor.whole) >> (64 * value.len());
    let mut limbs = vec![0; value.len()];
    write(&mut product, &mut limbs);
    add(sum, &limbs);
}

/// The limb that extends a number with this top limb.
#[inline(always)]
fn sign(top: u64) -> u64 {
    (top.cast_signed() >> 63).cast_unsigned()
}

/// Whether a number is at most so many units in size.
#[inline(always)]
pub(crate) fn is_within(value: &[u64], units: u64) -> bool {
    let extension = sign(value[0]);
    value[1..].iter().all(|&limb| limb == extension)
        && value[0].cast_signed().unsigned_abs() <= units
}

/// Stores a whole number that fits, and spoils it.
pub(crate) fn write(number: &mut Integer, limbs: &mut [u64]) {
    number.keep_bits_mut(64 * limbs.len() as u32);
    number.write_digits(limbs, Order::Lsf);
}

pub(crate) fn to_integer(value: &[u64]) -> Integer {
    Integer::from_digits(value, Order::Lsf).keep_signed_bits(64 * value.len() as u32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn a_product_is_within_its_error() {
        for_seeds(3000, |rng| {
            let limbs = pick(rng, &[1, 2, 3, 4, 7, 60]);
            let mut number = |limbs: usize, spare: u32| {
                let limb =
                    |_| if limbs < 9 && rng.bool() { pick(rng, &[0, !0]) } else { rng.u64(..) };
                to_integer(&(0..limbs).map(limb).collect::<Vec<u64>>()) >> spare
            };
            let [start, value] = [(); 2].map(|()| number(limbs, HEADROOM - 1));
            let bits = 64 * (limbs as u32 + 1);
            let x = Float::with_val(bits, number(limbs + 1, 0) * 2u32 + 1u32) >> (bits - 5);
            let factor = Fraction::new(&x, 5, limbs).unwrap();
            let [mut sum, stored] = [&start, &value].map(|number| {
                let mut stored = vec![7; limbs];
                write(&mut number.clone(), &mut stored);
                stored
            });
            add_product(&mut sum, &stored, &factor);
            let exact = (x.to_rational().unwrap() >> 5u32) * &value + start;
            assert!((exact - to_integer(&sum)).abs() <= factor.error());
            assert_eq!(is_within(&stored, 9), value.abs() <= 9);
        });
        assert!(Fraction::new(&Float::with_val(53, -4), 2, 3).is_none());
    }
}
