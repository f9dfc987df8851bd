//! A certificate in the exact form that results hold.

use rug::Rational;

use super::{Certificate, Theorem, is_inside};
use crate::algebra::{Side, with_definitions};
use crate::arith::{DOUBLE_PRECISION, DyadicBox, Interval, Multi, enclosing, to_region, to_sides};
use crate::limits::MAX_PRECISION;
use crate::tuning::charts::ISOLATION_ROOM;
use crate::{Bound, Region, Span, System};

/// A box proved to hold exactly one root, which is simple.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Solution {
    /// Holds the root. Its bounds are dyadic.
    enclosure: Region,
    /// Holds the enclosure in its interior, and no other root. Its bounds are dyadic.
    isolation: Region,
    precision: u32,
    point: Option<Vec<Rational>>,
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

    /// The root's exact coordinates, if all are proved rational.
    pub fn point(&self) -> Option<&[Rational]> {
        self.point.as_deref()
    }

    /// The exact point if it is known, and else the centre of the box, as the nearest doubles.
    pub fn midpoint(&self) -> Vec<f64> {
        let nearest = |middle: Rational| rug::Float::with_val(53, middle).to_f64();
        if let Some(point) = &self.point {
            return point.iter().cloned().map(nearest).collect();
        }
        self.enclosure.iter().filter_map(Span::midpoint).map(nearest).collect()
    }

    /// Takes a stored solution on trust, if it has the form of one; else says what is wrong.
    pub(crate) fn from_saved(
        enclosure: Region,
        isolation: Region,
        precision: u32,
        point: Option<Vec<Rational>>,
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
        } else if point.as_ref().is_some_and(|point| {
            point.len() != enclosure.len()
                || !enclosure.iter().zip(point).all(|(span, x)| span.contains(x))
        }) {
            Err("its point is not in its box")
        } else {
            Ok(Self { enclosure, isolation, precision, point })
        }
    }

    /// The box in the system's own variables, if it is proved to hold no other root.
    ///
    /// Where the hidden unknowns stay in the isolation box, any root is this one.
    pub(crate) fn projected(&self, system: &System) -> Option<Self> {
        let (axes, isolation) = (system.variables().len(), to_sides(&self.isolation));
        let enclosure = to_sides(&self.enclosure[..axes]);
        let bits = enclosure.iter().map(Multi::precision).fold(self.precision, u32::max);
        let enclosure: DyadicBox = enclosing(&enclosure, bits);
        let isolates = |sides: &DyadicBox| {
            with_definitions(system, sides, bits + DOUBLE_PRECISION)
                .is_some_and(|all| is_inside(&all, &isolation))
        };
        let widened =
            |room| enclosure.iter().map(|side| side.inflated(room)).collect::<DyadicBox>();
        Some(Self {
            isolation: to_region(&ISOLATION_ROOM.into_iter().map(widened).find(isolates)?),
            enclosure: self.enclosure[..axes].to_vec(),
            precision: self.precision,
            point: self.point.as_ref().map(|point| point[..axes].to_vec()),
        })
    }

    pub(crate) fn to_certificate(&self, side: Side) -> Certificate {
        let [enclosure, isolation] = [&self.enclosure, &self.isolation].map(|x| to_sides(x));
        let simple = Certificate::simple(enclosure, isolation, self.precision, Theorem::Earlier);
        Certificate { side, point: self.point.clone(), ..simple }
    }
}

/// A box proved to hold exactly one root, which may be multiple, or lie on an edge.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Root {
    pub(crate) boxed: Solution,
    multiplicity: u32,
    on_boundary: bool,
}

impl Root {
    /// The box around the root. Its bounds are finite binary fractions.
    pub fn region(&self) -> &[Span] {
        self.boxed.region()
    }

    /// A larger box that holds no other root.
    pub fn isolation(&self) -> &[Span] {
        self.boxed.isolation()
    }

    /// The bits of precision that produced the box.
    pub fn precision(&self) -> u32 {
        self.boxed.precision
    }

    /// The root's exact coordinates, if all are proved rational.
    pub fn point(&self) -> Option<&[Rational]> {
        self.boxed.point()
    }

    /// The exact point if it is known, and else the centre of the box, as the nearest doubles.
    pub fn midpoint(&self) -> Vec<f64> {
        self.boxed.midpoint()
    }

    /// The dimension of the local ring at the root: 1 for a simple root, 2 for a double one.
    pub fn multiplicity(&self) -> u32 {
        self.multiplicity
    }

    /// Whether it lies exactly on the edge of the domain or of an inequality.
    pub fn is_on_boundary(&self) -> bool {
        self.on_boundary
    }

    /// Whether it is also one of the [solutions](crate::Outcome::solutions).
    pub fn is_solution(&self) -> bool {
        self.multiplicity == 1 && !self.on_boundary
    }

    /// The same root in fewer coordinates.
    pub(crate) fn in_box(&self, boxed: Solution) -> Self {
        Self { boxed, ..*self }
    }

    /// Takes a stored root on trust.
    pub(crate) fn from_saved(boxed: Solution, multiplicity: u32, on_boundary: bool) -> Self {
        Self { boxed, multiplicity, on_boundary }
    }

    pub(crate) fn to_certificate(&self) -> Certificate {
        let side = if self.on_boundary { Side::OnEdge } else { Side::Inside };
        Certificate { multiplicity: self.multiplicity, ..self.boxed.to_certificate(side) }
    }
}

impl From<Solution> for Root {
    fn from(boxed: Solution) -> Self {
        Self { boxed, multiplicity: 1, on_boundary: false }
    }
}

impl Certificate {
    /// Fails with its box if it is unplaced.
    pub fn to_root(&self) -> Result<Root, Solution> {
        let [enclosure, isolation] = [&self.enclosure, &self.isolation].map(|x| to_region(x));
        let (precision, point) = (self.precision, self.point.clone());
        let boxed = Solution { enclosure, isolation, precision, point };
        if self.is_unplaced() {
            return Err(boxed);
        }
        Ok(Root { boxed, multiplicity: self.multiplicity, on_boundary: self.side == Side::OnEdge })
    }
}
