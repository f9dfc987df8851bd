//! One thread's tools, and what it does with one box.

use super::Context;
use super::bookmark::Lineage;
use super::cell::Cell;
use crate::arith::{Double, Exact, Interval, Multi, enclosing};
use crate::certify::{Prover, Root};
use crate::contract::{Contractor, Payoff};
use crate::model::{BROAD_LANES, LANES, Modeller, Relaxer};
use crate::options::DOUBLE_PRECISION;

/// Why a box is neither decided nor cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// It is far below its lineage's scale.
    Deep,
    Narrow,
    Precision,
}

pub(super) struct Worker<'a> {
    pub context: &'a Context<'a>,
    pub prover: Prover<'a>,
    pub modeller: Option<Modeller<'a, LANES>>,
    pub broad_modeller: Option<Modeller<'a, BROAD_LANES>>,
    contractor: Option<Contractor<'a>>,
    pub relaxer: Option<Box<dyn Relaxer + 'a>>,
    /// Boxes that wait for a step, and what the steps have found.
    pub stack: Vec<Cell>,
    pub roots: Vec<Root>,
    pub leaves: Vec<(Cell, Obstacle)>,
    pub boxes: u64,
    pub cost: u64,
    pub payoff: Payoff,
    /// Memory that is reused, so that a box in doubles allocates nothing.
    pub spare_sides: Vec<Vec<Double>>,
    pub axes: Vec<Axis>,
}

/// What the choice of a cut needs to know of an axis, all as logarithms.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub smear: f64,
    pub width: f64,
    pub magnitude: f64,
}

/// An axis whose smear is this many bits below the greatest is not worth cutting.
const INSIGNIFICANT_BITS: f64 = 8.0;

/// Doubles cannot cut a narrower side.
const LEAST_LOG_WIDTH: f64 = -900.0;

impl<'a> Worker<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let (stack, roots, leaves, spare_sides, axes) = Default::default();
        let prover = context.prover();
        Self {
            context,
            prover,
            modeller: None,
            broad_modeller: None,
            contractor: None,
            relaxer: None,
            stack,
            roots,
            leaves,
            boxes: 0,
            cost: 0,
            payoff: Payoff::default(),
            spare_sides,
            axes,
        }
    }

    pub fn contractor(&mut self) -> &mut Contractor<'a> {
        self.contractor.get_or_insert_with(|| Contractor::new(self.context.prepared.network()))
    }

    /// Decides a box, replaces it on the stack by boxes that hold its roots, or makes it a leaf.
    #[inline]
    pub fn step(&mut self, cell: Cell, lineage: &Lineage) {
        match cell {
            Cell::Model(model) => self.step_model(model, lineage),
            Cell::BroadModel(model) => self.step_model(model, lineage),
            Cell::Double(sides) => self.step_double(sides, lineage),
            Cell::Multi(sides, precision) => self.step_multi(sides, precision, lineage),
            Cell::Fresh(sides, precision) => self.step_fresh(sides, precision, lineage),
        }
    }

    fn step_fresh(&mut self, sides: Exact, precision: u32, lineage: &Lineage) {
        let context = self.context;
        let precision = context.ladder.from(precision).next().unwrap_or(context.ladder.last);
        // Rounding to doubles must not undo the cuts that were made. Where there are no models, a
        // side that doubles cannot cut leads to a higher precision in its turn.
        let survives =
            |side: &Multi| side.resolution() < 40.0 && side.log_width() > LEAST_LOG_WIDTH;
        let fits_doubles = precision == DOUBLE_PRECISION
            && sides.iter().all(|side| side.log_magnitude() < 1000.0)
            && if context.uses_models {
                sides.iter().all(survives)
            } else {
                sides.iter().any(survives)
                    && (context.log_narrowest > LEAST_LOG_WIDTH || !context.has_broad_models())
            };
        if fits_doubles && (context.uses_contraction || !context.uses_models) {
            self.step_double(enclosing(&sides, precision), lineage);
        } else if context.uses_models {
            self.build_model::<LANES>(sides, precision, lineage);
        } else if context.has_broad_models() {
            self.build_model::<BROAD_LANES>(sides, precision, lineage);
        } else if precision > DOUBLE_PRECISION {
            self.step_multi(sides, precision, lineage);
        } else {
            self.raise_precision(sides, precision);
        }
    }

    /// Hands a box to the next precision, if there is one.
    pub fn raise_precision(&mut self, sides: Exact, precision: u32) {
        match self.context.ladder.above(precision) {
            // A stop cuts evaluations short, which looks like a lack of precision.
            _ if self.context.stop.is_due() => self.stack.push(Cell::Fresh(sides, precision)),
            Some(higher) => self.stack.push(Cell::Fresh(sides, higher)),
            None => self.leaves.push((Cell::Fresh(sides, precision), Obstacle::Precision)),
        }
    }

    /// Whether [`choose_axis`](Self::choose_axis) surely allows a side of this width to be cut.
    #[inline]
    pub fn is_far_above_floor(&self, log_width: f64, scale: i64) -> bool {
        log_width > self.context.log_min_width && log_width > scale as f64 - self.context.depth
    }

    /// The axis with the greatest smear that may still be cut, by `self.axes`.
    pub fn choose_axis(&self, lineage: &Lineage) -> Result<usize, Obstacle> {
        let context = self.context;
        let (mut greatest, mut best) = (f64::NEG_INFINITY, None);
        for (index, (axis, &scale)) in self.axes.iter().zip(&lineage.scale).enumerate() {
            if axis.width > context.log_min_width && axis.smear > f64::NEG_INFINITY {
                greatest = greatest.max(axis.smear);
                // In a very wide domain, a box of ordinary size near the origin is not deep.
                let floor = (scale as f64).min(axis.magnitude.max(0.0) + 1.0) - context.depth;
                if axis.width > floor
                    && best.is_none_or(|best: usize| axis.smear > self.axes[best].smear)
                {
                    best = Some(index);
                }
            }
        }
        match best {
            Some(best) if self.axes[best].smear >= greatest - INSIGNIFICANT_BITS => Ok(best),
            _ if greatest == f64::NEG_INFINITY => Err(Obstacle::Narrow),
            _ => Err(Obstacle::Deep),
        }
    }

    /// Keeps a root, unless it is outside the domain or the inequalities.
    pub fn accept(&mut self, root: Root) {
        let placed = self.prover.place(root, self.context.domain, self.context.ladder);
        self.roots.extend(placed);
    }

    pub fn has_inequalities(&self) -> bool {
        self.context.prepared.inequalities.count() > 0
    }

    pub fn new_sides(&mut self, sides: impl Iterator<Item = Double>) -> Vec<Double> {
        let mut new = self.spare_sides.pop().unwrap_or_default();
        new.clear();
        new.extend(sides);
        new
    }

    pub fn recycle_sides(&mut self, sides: Vec<Double>) {
        if self.spare_sides.len() < 256 {
            self.spare_sides.push(sides);
        }
    }

    /// Moves the cost of the prover and the contractor into `self.cost`.
    pub fn settle_cost(&mut self) {
        self.cost += self.prover.take_cost()
            + self.contractor.as_mut().map_or(0, |c| std::mem::take(&mut c.cost));
    }
}
