//! A root that exact reasoning has proved. Only this folder can make one.

use rug::{Float, Rational};

use super::local::IsolatedPoint;
use super::place::{Conditions, Position};
use super::rational::vanishes;
use crate::arith::{DOUBLE_PRECISION, DyadicBox, Interval, Multi};

/// The isolation box holds the enclosure in its interior, and exactly one root.
#[derive(Clone)]
pub(crate) struct ExactRoot {
    pub enclosure: DyadicBox,
    pub isolation: DyadicBox,
    pub precision: u32,
    pub multiplicity: u32,
    /// If not, the enclosure is strictly inside the domain and the inequalities.
    pub is_on_edge: bool,
    pub point: Option<Vec<Rational>>,
    pub(super) _proved: (),
}

impl ExactRoot {
    pub(super) fn holds(&self, point: &[Rational]) -> bool {
        holds(&self.enclosure, point)
    }
}

pub(crate) fn holds(sides: &[Multi], point: &[Rational]) -> bool {
    sides.iter().zip(point).all(|(side, x)| side.contains(x))
}

pub(crate) fn enclose(point: &[Rational], precision: u32) -> DyadicBox {
    point.iter().map(|x| Multi::from_rational(x, precision)).collect()
}

/// A box around a point, strictly inside `isolation`, in the least precision that shows its side.
pub(crate) fn place_point(
    point: &[Rational],
    isolation: &[Multi],
    conditions: &Conditions,
    max_precision: u32,
) -> (DyadicBox, u32, Position) {
    let (mut bits, mut cost) = (DOUBLE_PRECISION, 0);
    loop {
        let enclosure = enclose(point, bits);
        let is_inside = enclosure.iter().zip(isolation).all(|(x, all)| x.is_strictly_inside(all));
        let side = match conditions
            .side(&enclosure, bits, |condition| vanishes(condition, point, &mut cost))
        {
            Position::Inside | Position::OnEdge if !is_inside => Position::Unknown,
            side => side,
        };
        if side != Position::Unknown || bits >= max_precision {
            return (enclosure, bits, side);
        }
        bits = (2 * bits).min(max_precision);
    }
}

impl IsolatedPoint {
    /// A box that holds no other root, and the root itself if it is in the domain and the
    /// inequalities. `None` if that takes more than the maximum precision.
    pub fn placed(
        self,
        conditions: &Conditions,
        max_precision: u32,
    ) -> Option<(DyadicBox, Option<ExactRoot>)> {
        let Self { point, multiplicity, log_radius } = self;
        // The ends are on a grid of a quarter of the radius, which keeps them short.
        let grid =
            log_radius.checked_sub(2).filter(|grid| grid.unsigned_abs() <= 2 * max_precision)?;
        let side = |x: &Rational| {
            let middle = (x.clone() >> grid).round().into_numer_denom().0;
            let bits = DOUBLE_PRECISION.max(middle.significant_bits() + 2);
            let [lo, hi] = [-2, 2].map(|step| Float::with_val(bits, middle.clone() + step) << grid);
            Multi { lo, hi }
        };
        let isolation: DyadicBox = point.iter().map(side).collect();
        let (enclosure, precision, side) =
            place_point(&point, &isolation, conditions, max_precision);
        let (is_on_edge, point, hole) = (side == Position::OnEdge, Some(point), isolation.clone());
        let root = ExactRoot {
            enclosure,
            isolation,
            precision,
            multiplicity,
            is_on_edge,
            point,
            _proved: (),
        };
        (side != Position::Unknown).then_some((hole, (side != Position::Outside).then_some(root)))
    }
}
