//! A polynomial's coefficients to double precision, with exponents of any size.

use crate::Polynomial;
use crate::arith::{Double, Wide};

pub(crate) struct Approximation {
    pub coefficients: Vec<Wide>,
    exact: Vec<bool>,
    /// Evaluators divide the polynomial by 2 to this power, which brings its largest coefficient
    /// near 1 and changes neither its zeros nor its signs.
    pub shift: i64,
    /// The bits between its largest and its smallest coefficient.
    pub range: i64,
    /// The most bits in a numerator or a denominator.
    pub height: u32,
}

impl Approximation {
    pub(super) fn new(polynomial: &Polynomial) -> Self {
        let count = polynomial.term_count();
        let (mut coefficients, mut exact) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let (mut least, mut most, mut height) = (i64::MAX, i64::MIN, 0);
        let mut note = |rough: Wide, is_exact: bool, bits: u32| {
            (least, most) = (least.min(rough.exponent), most.max(rough.exponent));
            height = height.max(bits);
            coefficients.push(rough);
            exact.push(is_exact);
        };
        if let Some(doubles) = polynomial.stored().doubles() {
            for rough in doubles.iter().map(|&c| Wide::from_double(c)) {
                let digits = 53 - i64::from((rough.mantissa.to_bits() | 1 << 52).trailing_zeros());
                note(
                    rough,
                    true,
                    digits.max(rough.exponent).max(digits - rough.exponent + 1) as u32,
                );
            }
        } else {
            for c in polynomial.coefficients() {
                let (rough, is_exact) = Wide::from_rational(c);
                note(
                    rough,
                    is_exact,
                    c.numer().significant_bits().max(c.denom().significant_bits()),
                );
            }
        }
        let (shift, range) = if count == 0 { (0, 0) } else { (most, most - least) };
        Self { coefficients, exact, shift, range, height }
    }

    /// The scaled coefficients.
    pub fn enclosures(&self) -> impl Iterator<Item = Double> {
        self.coefficients.iter().zip(&self.exact).map(|(c, &exact)| c.enclosure(exact, self.shift))
    }

    /// The scaled coefficients as doubles. Those below 2⁻⁹⁰⁰ are zero.
    pub(super) fn scaled(&self) -> impl Iterator<Item = f64> {
        let double =
            |c: &Wide| if c.exponent < self.shift - 900 { 0.0 } else { c.scaled_down(self.shift) };
        self.coefficients.iter().map(double)
    }

    pub(super) fn is_exact(&self) -> bool {
        !self.exact.contains(&false)
    }

    /// Once each variable is scaled by 2 to the power of its scale, each term of the polynomial is
    /// below 2 to this power plus 1.
    pub(super) fn top(&self, polynomial: &Polynomial, scales: &[i32]) -> i64 {
        let terms = shifts(polynomial, scales).zip(&self.coefficients);
        terms.map(|(shift, coefficient)| shift + coefficient.exponent).max().unwrap_or(0)
    }
}

/// For each term, the logarithm of the factor that scaling the variables gives it.
pub(super) fn shifts(polynomial: &Polynomial, scales: &[i32]) -> impl Iterator<Item = i64> {
    let shift = move |term: &[u32]| {
        term.iter().zip(scales).map(|(&k, &e)| i64::from(k) * i64::from(e)).sum()
    };
    polynomial.exponents().chunks_exact(scales.len()).map(shift)
}
