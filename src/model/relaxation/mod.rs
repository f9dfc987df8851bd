//! Relaxations: narrowing a box in many variables by combinations of the equations.
//!
//! The equations are expanded afresh on each box, as c₀ + Σ cₖ·Tₖ(t) with |Tₖ| ≤ 1. Every
//! combination y·F vanishes at a root, so its range can discard the box or confine a side, whatever
//! y is. A good y keeps one coefficient and makes all others small; least squares finds it.

mod expansion;
mod least_squares;
mod narrow;
mod range;
mod relaxer;
mod row;
mod shape;

pub(super) use range::saving;
pub(crate) use shape::Shape;

use narrow::Narrower;
use shape::MAX_AXES;

pub(crate) use self::relaxer::{Relaxed, Relaxer};
use super::lanes::LANES;
use super::machine::Machine;

pub(crate) fn relaxer<'a>(shape: &'a Shape) -> Box<dyn Relaxer + 'a> {
    relaxer_on(Machine::quickest(LANES), shape)
}

fn relaxer_on<'a>(machine: Machine, shape: &'a Shape) -> Box<dyn Relaxer + 'a> {
    match shape.axes.div_ceil(LANES) {
        1 => Box::new(Narrower::<1>::new(shape, machine)),
        2 => Box::new(Narrower::<2>::new(shape, machine)),
        3 => Box::new(Narrower::<3>::new(shape, machine)),
        4 => Box::new(Narrower::<4>::new(shape, machine)),
        5..=7 => Box::new(Narrower::<7>::new(shape, machine)),
        8..=13 => Box::new(Narrower::<13>::new(shape, machine)),
        _ => Box::new(Narrower::<{ MAX_AXES.div_ceil(LANES) }>::new(shape, machine)),
    }
}

#[cfg(test)]
mod tests;
