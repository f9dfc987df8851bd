//! Allocates models, and restricts them to parts of their boxes.

use std::sync::Arc;

use super::chebyshev::Model;
use super::findings::Findings;
use super::lanes::{LANES, Vector};
use super::rounding::SLACK;
use super::tables::Tables;
use super::transform::Transform;
use super::triangle::Halving;
use super::window::Window;
use crate::tuning::models::MAX_SHRINKING_DEGREE;

/// One thread's memory for working on models. After the first few boxes, it allocates nothing.
pub(crate) struct Modeller<'a, const L: usize> {
    pub(super) tables: &'a Tables<L>,
    /// Spare models, by the logarithm of their capacity.
    #[allow(clippy::vec_box, reason = "models move between here and the search as pointers")]
    pool: Vec<Vec<Box<Model<L>>>>,
    pub(super) fibre: Vec<Vector<L>>,
    pub(super) findings: Findings<L>,
    pub(super) preconditioned: Vec<Vector<L>>,
}

/// The most spare models that are kept of each capacity.
const POOL_DEPTH: usize = 32;

impl<'a, const L: usize> Modeller<'a, L> {
    pub fn new(tables: &'a Tables<L>) -> Self {
        let degree = tables.layout.degree();
        Self {
            tables,
            pool: (0..usize::BITS).map(|_| Vec::new()).collect(),
            fibre: vec![Vector::ZERO; degree + 2],
            findings: Findings::new(degree),
            preconditioned: Vec::new(),
        }
    }

    /// A model with room for the degree. Its coefficients, remainder and norm are stale.
    pub(super) fn obtain(&mut self, degree: usize, window: &Window<L>) -> Box<Model<L>> {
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

    /// The lower and the upper half of a judged model along an axis. A half that can hold no root
    /// is `None`.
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
