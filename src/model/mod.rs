//! Local Chebyshev models: the fast way to discard boxes.
//!
//! A model on a box is a polynomial p in local coordinates t ∈ [−1, 1]ⁿ and a remainder R, with
//! |G(t) − p(t)| ≤ R in each equation. G is the system on that box, multiplied by a constant matrix
//! that is fixed when the model is built. The bounds are derived in `docs/method.md`.

#[cfg(feature = "kernel-benchmarks")]
pub(crate) mod benchmarks;
mod build;
mod combination;
mod expand;
mod isolate;
mod judge;
mod lanes;
mod layout;
mod only_root;
mod precise;
mod preconditioner;
mod relaxation;
mod separate;
mod smear;
mod support;
mod transform;
mod triangle;
mod window;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::{Arc, OnceLock};

pub(crate) use isolate::Isolation;
pub(crate) use judge::{Scrutiny, Verdict};
pub(crate) use lanes::{BROAD_LANES, LANES};
pub(crate) use only_root::OnlyRoot;
pub(crate) use relaxation::{Relaxed, Relaxer, Shape, relaxer};
pub(crate) use support::Support;
pub(crate) use window::Window;

use combination::Blocks;
use lanes::{Machine, Vector};
use layout::Layout;
use transform::Transform;
use triangle::Halving;
use window::Placement;

use crate::arith::Double;
use crate::tuning::models::MAX_SHRINKING_DEGREE;

/// A computed sum of up to 2²⁴ non-negative terms, times this, bounds the exact sum.
const SLACK: f64 = 1.0 + 1.0 / (1u64 << 28) as f64;
/// Exceeds all the underflow in any one step, since models are built with norms near 1.
const UNDERFLOW: f64 = 1e-200;

/// What all the models of one system share.
pub(crate) struct Tables<const L: usize> {
    machine: Machine,
    layout: Layout<L>,
    /// Made when first needed.
    blocks: OnceLock<Blocks<L>>,
    halving: Halving,
    /// By shift, from −2 to 2.
    shrinkings: [OnceLock<Halving>; 5],
}

impl<const L: usize> Tables<L> {
    pub fn new(support: &Support<L>) -> Self {
        let machines = Machine::available(support.axes);
        Self::on(machines[machines.len() - 1], support)
    }

    /// Whether these are the tables of that support too, because both have all monomials.
    pub fn serve(&self, support: &Support<L>) -> bool {
        let layout = &self.layout;
        layout.is_dense() && support.listed.is_none() && layout.degree() == support.degree
    }

    fn on(machine: Machine, support: &Support<L>) -> Self {
        Self {
            machine,
            layout: Layout::new(support, machine.width()),
            blocks: OnceLock::new(),
            halving: Halving::new(support.degree, 2),
            shrinkings: Default::default(),
        }
    }
}

/// Values for each equation are repeated in every group of lanes.
pub(crate) struct Model<const L: usize> {
    /// One spare vector follows the terms.
    coefficients: Vec<Vector<L>>,
    remainder: Vector<L>,
    /// The sum of the coefficients' magnitudes. Set by [`Modeller::judge`].
    norm: Vector<L>,
    /// The combination of the equations that was last tried on it or on its parent, or zero.
    guide: Vector<L>,
    degree: usize,
    /// For each axis, a range of t outside which there is no root.
    live: [[f64; 2]; L],
    pub window: Window<L>,
}

impl<const L: usize> Model<L> {
    /// Encloses the part of a side in which roots can lie.
    pub fn live_side(&self, axis: usize) -> Double {
        let [lo, hi] = self.live[axis];
        self.window.to_global(axis, &Double::new(lo, hi))
    }

    /// Records that all roots lie in `side`. False if then there is none.
    pub fn confine(&mut self, axis: usize, side: &Double) -> bool {
        let (local, [lo, hi]) = (self.window.to_local(axis, side), self.live[axis]);
        self.live[axis] = [lo.max(-local.minus_lo), hi.min(local.hi)];
        self.live[axis][0] <= self.live[axis][1]
    }

    /// Whether the roots lie in at most half of a side.
    #[inline]
    pub fn is_narrow(&self, axis: usize) -> bool {
        self.live[axis][1] - self.live[axis][0] <= 1.0
    }

    #[inline]
    fn add_error(&mut self, halving: &Halving) {
        let error = halving.error[self.degree];
        for (remainder, norm) in self.remainder.0.iter_mut().zip(self.norm.0) {
            *remainder = (*remainder + error * norm + UNDERFLOW) * SLACK;
        }
    }

    /// Halves the radius, and moves the centre by so many new radii. False if no root is left.
    #[inline]
    fn move_window(&mut self, axis: usize, offset: f64) -> bool {
        const MARGIN: f64 = 4.0 * f64::EPSILON;
        self.window.radius[axis] *= 0.5;
        self.window.centre[axis] += offset * self.window.radius[axis];
        let [lo, hi] = self.live[axis];
        let (lo, hi) =
            ((2.0 * lo - offset - MARGIN).max(-1.0), (2.0 * hi - offset + MARGIN).min(1.0));
        self.live[axis] = [lo, hi];
        lo <= hi
    }
}

/// One thread's memory for working on models. Once warm, it allocates nothing.
pub(crate) struct Modeller<'a, const L: usize> {
    tables: &'a Tables<L>,
    /// Spare models, by the logarithm of their capacity.
    #[allow(clippy::vec_box, reason = "models move between here and the search as pointers")]
    pool: Vec<Vec<Box<Model<L>>>>,
    fibre: Vec<Vector<L>>,
    findings: judge::Findings<L>,
    preconditioned: Vec<Vector<L>>,
}

const POOL_DEPTH: usize = 32;

impl<'a, const L: usize> Modeller<'a, L> {
    pub fn new(tables: &'a Tables<L>) -> Self {
        let degree = tables.layout.degree();
        Self {
            tables,
            pool: (0..usize::BITS).map(|_| Vec::new()).collect(),
            fibre: vec![Vector::ZERO; degree + 2],
            findings: judge::Findings::new(degree),
            preconditioned: Vec::new(),
        }
    }

    /// A model with room for the degree. Its coefficients, remainder and norm are stale.
    fn obtain(&mut self, degree: usize, window: &Window<L>) -> Box<Model<L>> {
        let needed = self.tables.layout.vectors(degree) + 1;
        let mut model = self.pool[size_class(needed)].pop().unwrap_or_else(|| {
            let ([remainder, norm, guide], live) = ([Vector::ZERO; 3], [[0.0; 2]; L]);
            let coefficients = Vec::with_capacity(needed.next_power_of_two());
            Box::new(Model {
                coefficients,
                remainder,
                norm,
                guide,
                degree,
                live,
                window: window.clone(),
            })
        });
        if model.coefficients.len() < needed {
            model.coefficients.resize(needed, Vector::ZERO);
        }
        // Counting references to a placement that all threads share is costly.
        if !Arc::ptr_eq(&model.window.placement, &window.placement) {
            model.window.placement = window.placement.clone();
        }
        (model.window.centre, model.window.radius) = (window.centre, window.radius);
        (model.degree, model.live) = (degree, [[-1.0, 1.0]; L]);
        model
    }

    pub fn recycle(&mut self, model: Box<Model<L>>) {
        let spares = &mut self.pool[size_class(model.coefficients.len())];
        if spares.len() < POOL_DEPTH {
            spares.push(model);
        }
    }

    /// About how many nanoseconds a box with this model takes.
    pub fn cost(&self, model: &Model<L>) -> u64 {
        let layout = &self.tables.layout;
        (150 + layout.vectors(model.degree) * (24 + model.degree / layout.axes) / 12) as u64
            * (L / LANES).pow(2) as u64
    }

    /// The two halves of a judged model along an axis, lower first, less any that holds no root.
    pub fn halve(&mut self, mut upper: Box<Model<L>>, axis: usize) -> [Option<Box<Model<L>>>; 2] {
        let Tables { machine, layout, halving, .. } = self.tables;
        let degree = upper.degree;
        let mut lower = self.obtain(degree, &upper.window);
        machine.run(Transform::<true, L> {
            layout,
            triangle: &halving.triangle,
            axis,
            degree,
            coefficients: &mut upper.coefficients,
            mirrored: &mut lower.coefficients,
            fibre: &mut self.fibre,
        });
        upper.add_error(halving);
        (lower.remainder, lower.guide, lower.live) = (upper.remainder, upper.guide, upper.live);
        [self.moved(lower, axis, -1.0), self.moved(upper, axis, 1.0)]
    }

    /// Moves a model's window to one half, unless no root can lie there.
    #[inline]
    fn moved(&mut self, mut half: Box<Model<L>>, axis: usize, side: f64) -> Option<Box<Model<L>>> {
        if half.move_window(axis, side) {
            return Some(half);
        }
        self.recycle(half);
        None
    }

    /// Halves a judged model's window along an axis without branching, if some window of half the
    /// width holds all its roots. The model can be shrunk again before it is judged.
    pub fn shrink(&mut self, model: &mut Model<L>, axis: usize) -> bool {
        let [lo, hi] = model.live[axis];
        let shift = (2.0 * (lo + hi)).round_ties_even().clamp(-2.0, 2.0);
        if model.degree > MAX_SHRINKING_DEGREE || lo < shift / 4.0 - 0.5 || hi > shift / 4.0 + 0.5 {
            return false;
        }
        let Tables { machine, layout, shrinkings, .. } = self.tables;
        let new = || Halving::new(layout.degree().min(MAX_SHRINKING_DEGREE), shift as i8);
        let halving = shrinkings[(shift + 2.0) as usize].get_or_init(new);
        machine.run(Transform::<false, L> {
            layout,
            triangle: &halving.triangle,
            axis,
            degree: model.degree,
            coefficients: &mut model.coefficients,
            mirrored: &mut [],
            fibre: &mut self.fibre,
        });
        model.add_error(halving);
        let growth = halving.growth[model.degree] * SLACK;
        model.norm.0.iter_mut().for_each(|norm| *norm *= growth);
        model.move_window(axis, shift / 2.0);
        true
    }
}

fn size_class(vectors: usize) -> usize {
    vectors.next_power_of_two().ilog2() as usize
}

#[cfg(test)]
mod tests;
