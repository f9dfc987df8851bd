//! Cells that touch, and how each compares with their hull.

use rug::Rational;

use super::cell::{Cell, Kind};
use crate::arith::{Elementary, Multi, exp2, to_exact, touching_groups};
use crate::overlap::components;
use crate::program::Number;

pub(crate) struct Group<I> {
    pub cells: Vec<Cell<I>>,
    pub hull: Vec<I>,
    /// A point of its cells that is proved to be in the set.
    pub witness: Option<Vec<Rational>>,
    /// The work on it, and on the groups that it was a part of.
    pub spent: u64,
    /// Whether the work on it ended for lack of precision.
    pub lacks_precision: bool,
}

impl<I: Number> Group<I> {
    /// The connected groups of some cells. Each gets a witness that lies in it, if there is one.
    pub fn all_of(cells: Vec<Cell<I>>, witnesses: &[Vec<Rational>], spent: u64) -> Vec<Self> {
        let axes = cells.first().map_or(0, |cell| cell.sides.len());
        let members = if I::IS_DOUBLE {
            let ends = |side: &I| [-side.to_double().minus_lo, side.to_double().hi];
            let ends = Vec::from_iter(cells.iter().flat_map(|cell| cell.sides.iter().map(ends)));
            components(cells.len(), axes, |i, axis| {
                (&ends[i * axes + axis][0], &ends[i * axes + axis][1])
            })
        } else {
            let exact = Vec::from_iter(cells.iter().map(|cell| to_exact(&cell.sides)).enumerate());
            let groups = touching_groups(&exact, |(_, sides)| sides).into_iter();
            groups.map(|group| group.into_iter().map(|(index, _)| *index).collect()).collect()
        };
        let mut cells = Vec::from_iter(cells.into_iter().map(Some));
        let group = |members: Vec<usize>| {
            let cells = Vec::from_iter(members.into_iter().filter_map(|index| cells[index].take()));
            let mut hull = cells[0].sides.clone();
            for cell in &cells[1..] {
                hull.iter_mut().zip(&cell.sides).for_each(|(all, side)| *all = all.hull(side));
            }
            let mut group = Self { cells, hull, witness: None, spent, lacks_precision: false };
            group.witness = witnesses.iter().find(|point| group.holds(point)).cloned();
            group
        };
        members.into_iter().map(group).collect()
    }

    /// Whether a point lies in one of its cells.
    pub fn holds(&self, point: &[Rational]) -> bool {
        let near =
            Vec::from_iter(point.iter().map(|x| I::enclosing(&Multi::from_rational(x, 64), 64)));
        let holds = |sides: &[I]| {
            sides.iter().zip(&near).all(|(side, x)| side.meet(x).is_some())
                && sides.iter().zip(point).all(|(side, x)| side.to_exact().contains(x))
        };
        holds(&self.hull) && self.cells.iter().any(|cell| holds(&cell.sides))
    }

    pub fn has_doubts(&self) -> bool {
        self.cells.iter().any(|cell| cell.kind == Kind::Doubtful)
    }

    /// For each axis, the logarithm of the hull's width, or else that of the widest side that is bounded.
    pub(super) fn log_scales(&self) -> Vec<f64> {
        let widest = |axis: usize| {
            let widths = self.cells.iter().map(|cell| cell.sides[axis].log_width());
            widths.filter(|width| width.is_finite()).fold(0.0, f64::max)
        };
        let scale = |(axis, side): (usize, &I)| {
            if side.is_bounded() { side.log_width() } else { widest(axis) }
        };
        self.hull.iter().enumerate().map(scale).collect()
    }

    /// For each cell, whether it may hold a face of the hull farther from the set than this share of the hull's
    /// width.
    pub(super) fn loose_cells(&self, axes: usize, tightness: f64) -> Vec<bool> {
        let mut is_loose = vec![false; self.cells.len()];
        for (axis, is_lower) in (0..axes).flat_map(|axis| [(axis, false), (axis, true)]) {
            let end = |side: &I| if is_lower { side.neg().upper_end() } else { side.upper_end() };
            let (Some(face), log_width) = (end(&self.hull[axis]), self.hull[axis].log_width())
            else {
                continue;
            };
            if !log_width.is_finite() {
                continue;
            }
            let share = |log: f64| exp2((log - log_width).min(0.0));
            let depth = |cell: &Cell<I>| {
                end(&cell.sides[axis]).map_or(0.0, |x| share(face.sub(&x).log_magnitude()))
            };
            let depths = Vec::from_iter(self.cells.iter().map(depth));
            let slack = |cell: &Cell<I>| {
                cell.slack.get(axis).unwrap_or(&1.0) * share(cell.sides[axis].log_width())
            };
            let reached = self
                .cells
                .iter()
                .zip(&depths)
                .map(|(cell, depth)| depth + slack(cell))
                .fold(1.0, f64::min);
            is_loose
                .iter_mut()
                .zip(depths)
                .for_each(|(is_loose, depth)| *is_loose |= depth + tightness < reached);
        }
        is_loose
    }
}

/// The logarithm of the greatest share of the scales that a cell has in the sides that matter.
pub(super) fn log_size<I: Elementary>(cell: &Cell<I>, log_scales: &[f64]) -> f64 {
    let axes = (0..cell.slack.len()).filter(|&axis| cell.slack[axis] > 0.0).chain(cell.cut);
    let shares = axes
        .map(|axis| cell.sides[axis].log_width() - log_scales[axis])
        .filter(|share| !share.is_nan());
    shares.fold(f64::NEG_INFINITY, f64::max).min(0.0)
}
