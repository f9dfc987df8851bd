//! A certificate in the exact form that results hold.

use rug::Rational;

use super::{Certificate, Theorem};
use crate::arith::{DOUBLE_PRECISION, to_region, to_sides};
use crate::limits::MAX_PRECISION;
use crate::{Bound, Region, Span};

/// A box proved to hold exactly one root, which is simple.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Solution {
    /// Holds the root. Its bounds are dyadic.
    enclosure: Region,
    /// Holds the enclosure in its interior, and no other root. Its bounds are dyadic.
    isolation: Region,
    precision: u32,
}

impl Solution {
    /// The box around the root. Its bounds are finite binary fractions.
    pub fn region(&self) -> &[Span] {
        &self.enclosure
    }

    /// A larger box that holds no other root. Rounding [`region`](Self::region) outward is safe
    /// as long as it stays inside this box and inside the domain.
    pub fn isolation(&self) -> &[Span] {
        &self.isolation
    }

    /// The bits of precision that produced the box.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// The centre of the box, as the nearest doubles.
    pub fn midpoint(&self) -> Vec<f64> {
        let nearest = |middle: Rational| rug::Float::with_val(53, middle).to_f64();
        self.enclosure.iter().filter_map(Span::midpoint).map(nearest).collect()
    }

    /// Takes a stored solution on trust, if it has the form of one; else says what is wrong.
    pub(crate) fn from_saved(
        enclosure: Region,
        isolation: Region,
        precision: u32,
    ) -> Result<Self, &'static str> {
        let is_dyadic = |bound: &Bound| bound.finite().is_some_and(|x| x.denom().is_power_of_two());
        let holds =
            |(outer, inner): (&Span, &Span)| outer.lo() <= inner.lo() && inner.hi() <= outer.hi();
        if !enclosure.iter().chain(&isolation).all(|s| is_dyadic(s.lo()) && is_dyadic(s.hi())) {
            Err("a bound is not a binary fraction")
        } else if isolation.len() != enclosure.len() || !isolation.iter().zip(&enclosure).all(holds)
        {
            Err("it is not inside its isolation box")
        } else if !(DOUBLE_PRECISION..=MAX_PRECISION).contains(&precision) {
            Err("its precision is out of range")
        } else {
            Ok(Self { enclosure, isolation, precision })
        }
    }

    pub(crate) fn to_certificate(&self, on_edge: bool) -> Certificate {
        Certificate {
            enclosure: to_sides(&self.enclosure),
            isolation: to_sides(&self.isolation),
            precision: self.precision,
            on_edge,
            theorem: Theorem::Earlier,
        }
    }
}

impl Certificate {
    pub fn to_solution(&self) -> Solution {
        let [enclosure, isolation] = [&self.enclosure, &self.isolation].map(|x| to_region(x));
        Solution { enclosure, isolation, precision: self.precision }
    }
}
