//! Monomials in the degree-reverse-lexicographic order.

use std::array::from_fn;

pub(crate) const MAX_VARIABLES: usize = 30;
/// The least common multiple of two such monomials cannot overflow.
pub(crate) const MAX_DEGREE: u32 = 16_000;

/// The degree, and then the negated exponents from the last variable on: arrays compare as monomials
/// do. The very last variable is the one that makes polynomials homogeneous.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Monomial([i16; MAX_VARIABLES + 2]);

impl Monomial {
    pub fn new(exponents: &[u32]) -> Self {
        let mut entries = [0; MAX_VARIABLES + 2];
        entries[2..].iter_mut().zip(exponents.iter().rev()).for_each(|(x, &e)| *x = -(e as i16));
        Self(entries).with_degree()
    }

    pub fn variable(axis: usize, axes: usize) -> Self {
        Self::new(&(0..axes).map(|other| u32::from(other == axis)).collect::<Vec<_>>())
    }

    fn with_degree(mut self) -> Self {
        self.0[0] = -self.0[1..].iter().sum::<i16>();
        self
    }

    pub fn homogenised(mut self, degree: u32) -> Self {
        self.0[1] = self.0[0] - degree as i16;
        self.with_degree()
    }

    pub fn dehomogenised(mut self) -> Self {
        self.0[1] = 0;
        self.with_degree()
    }

    pub fn degree(self) -> u32 {
        self.0[0] as u32
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] + other.0[i]))
    }

    /// `other` must divide it.
    pub fn over(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] - other.0[i]))
    }

    #[inline]
    pub fn divides(self, other: Self) -> bool {
        // A count over the whole array compiles to vector instructions. The degree is not negated.
        let less: i16 =
            self.0.iter().zip(&other.0).map(|(own, other)| i16::from(own < other)).sum();
        less == i16::from(self.0[0] < other.0[0])
    }

    pub fn lcm(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i].min(other.0[i]))).with_degree()
    }

    pub fn is_power_of(self, variable: Self) -> bool {
        self.0.iter().zip(variable.0).all(|(&own, unit)| own == 0 || unit != 0)
    }
}
