//! The step for a box that carries a local model.

use super::bookmark::Lineage;
use super::cell::Cell;
use super::step::{Axis, Obstacle, Worker};
use super::wide::halves_of_wide;
use crate::arith::{Double, Exact, Interval, Multi, log_width, log2};
use crate::certify::{Root, is_inside};
use crate::model::{BROAD_LANES, Isolation, LANES, Model, Modeller, Verdict};
use crate::options::DOUBLE_PRECISION;

/// Top degrees are dropped while they are below this share of the linear and quadratic terms.
const TRUNCATION: f64 = 1e-7;
/// The same for a sparse system, which has few terms to drop and would pay in rebuilt models.
const SPARSE_TRUNCATION: f64 = 1e-9;
/// The same for a new model, whose remainder must show the rounding errors alone.
const FRESH_TRUNCATION: f64 = 1e-12;
/// A new model with more remainder than this would soon be rebuilt, so precision is raised now.
const FRESH_NOISE: f64 = 1e-7;

/// An axis is shrunk, where it can be, unless its smear is this many times below the greatest.
const SHRINKING_FACTOR: f64 = 16.0;

/// What differs between the two sizes of model.
pub(super) trait Modelling<'a, const L: usize> {
    fn modeller(&mut self) -> &mut Modeller<'a, L>;
    fn cell(model: Box<Model<L>>) -> Cell;
}

const SUITED: &str = "models are used only where they suit";

impl<'a> Modelling<'a, LANES> for Worker<'a> {
    fn modeller(&mut self) -> &mut Modeller<'a, LANES> {
        let new = || Modeller::new(self.context.prepared.tables().expect(SUITED));
        self.modeller.get_or_insert_with(new)
    }

    fn cell(model: Box<Model<LANES>>) -> Cell {
        Cell::Model(model)
    }
}

impl<'a> Modelling<'a, BROAD_LANES> for Worker<'a> {
    fn modeller(&mut self) -> &mut Modeller<'a, BROAD_LANES> {
        let new = || Modeller::new(self.context.prepared.broad_tables().expect(SUITED));
        self.broad_modeller.get_or_insert_with(new)
    }

    fn cell(model: Box<Model<BROAD_LANES>>) -> Cell {
        Cell::BroadModel(model)
    }
}

impl<'a> Worker<'a> {
    pub fn build_model<const L: usize>(
        &mut self,
        mut sides: Exact,
        first_precision: u32,
        lineage: &Lineage,
    ) where
        Self: Modelling<'a, L>,
    {
        let (context, prepared) = (self.context, self.context.prepared);
        for side in sides.iter_mut().filter(|side| side.lo == side.hi) {
            *side = side.inflated(0.0);
        }
        let mut wanted = [true; L];
        let mut precisions = context.ladder.from(first_precision).peekable();
        while let Some(&precision) = precisions.peek() {
            self.prover.highest_precision = self.prover.highest_precision.max(precision);
            let built = match precision {
                DOUBLE_PRECISION => {
                    Some(self.modeller().build(&prepared.equations, &wanted, &sides))
                }
                _ => self.modeller().build_precisely(
                    &prepared.equations,
                    &wanted,
                    &sides,
                    precision,
                    &context.stop,
                ),
            };
            let Some((mut model, cost)) = built else { break };
            self.cost += cost;
            let verdict = self.modeller().judge(&mut model, FRESH_TRUNCATION);
            let is_last = precision == context.ladder.last;
            if verdict == Verdict::Empty
                || self.modeller().noise() < FRESH_NOISE
                || is_last && verdict != Verdict::Noisy
            {
                return self.act_on(model, verdict, lineage);
            }
            self.modeller().recycle(model);
            // Equations that cancel exactly would look noisy at every precision.
            if wanted == [true; L] && prepared.has_redundancy() {
                wanted
                    .iter_mut()
                    .zip(prepared.redundancies())
                    .for_each(|(wanted, r)| *wanted = r.is_none());
            } else {
                precisions.next();
            }
        }
        self.boxes += 1;
        // Equations that no model tells apart may each still be far from zero.
        if self.prover.excludes(&sides, context.ladder.last) {
            return;
        }
        match self.prover.cover(&sides, context.ladder.last) {
            Some(root) => self.accept(root),
            None => match halves_of_wide(&sides) {
                // The far part of a wide box can drown a near part that is easy.
                Some(halves) => self.stack.extend(halves.map(|half| Cell::Fresh(half, 0))),
                None => {
                    self.leaves.push((Cell::Fresh(sides, context.ladder.last), Obstacle::Precision))
                }
            },
        }
    }

    #[inline]
    pub fn step_model<const L: usize>(&mut self, mut model: Box<Model<L>>, lineage: &Lineage)
    where
        Self: Modelling<'a, L>,
    {
        let tolerance = if self.context.is_sparse { SPARSE_TRUNCATION } else { TRUNCATION };
        let verdict = self.modeller().judge(&mut model, tolerance);
        self.act_on(model, verdict, lineage);
    }

    fn act_on<const L: usize>(
        &mut self,
        mut model: Box<Model<L>>,
        verdict: Verdict,
        lineage: &Lineage,
    ) where
        Self: Modelling<'a, L>,
    {
        self.boxes += 1;
        self.cost += self.modeller().cost(&model);
        let is_settled = match verdict {
            Verdict::Empty => true,
            _ if !self.narrow(&mut model) => true,
            Verdict::Noisy => self.rebuild(&model),
            Verdict::NearlyLinear => self.isolate(&model),
            Verdict::Undecided => false,
        };
        if is_settled {
            return self.modeller().recycle(model);
        }
        let smears = self.modeller().smears(&model);
        let axes = 0..model.window.axes();
        let best = axes
            .clone()
            .fold(0, |best, axis| if smears[axis] > smears[best] { axis } else { best });
        let mut has_shrunk = false;
        for axis in axes.filter(|&axis| smears[axis] * SHRINKING_FACTOR > smears[best]) {
            has_shrunk |= model.is_narrow(axis)
                && self.is_far_above_floor(model.window.log_width(axis), lineage.scale[axis])
                && model.window.can_halve(axis)
                && self.modeller().shrink(&mut model, axis);
        }
        if has_shrunk {
            return self.stack.push(Self::cell(model));
        }
        let window = &model.window;
        let choice = if smears[best] > 0.0
            && self.is_far_above_floor(window.log_width(best), lineage.scale[best])
        {
            Ok(best)
        } else {
            self.axes.clear();
            self.axes.extend((0..window.axes()).map(|axis| Axis {
                smear: log2(smears[axis]),
                width: window.log_width(axis),
                magnitude: window.log_magnitude(axis),
            }));
            self.choose_axis(lineage)
        };
        match choice {
            Ok(axis) if window.can_halve(axis) => {
                let [lower, upper] = self.modeller().halve(model, axis);
                self.stack.extend(upper.map(Self::cell));
                self.stack.extend(lower.map(Self::cell));
            }
            Ok(_) => _ = self.rebuild(&model),
            Err(obstacle) => self.leaves.push((Self::cell(model), obstacle)),
        }
    }

    /// Narrows where the roots can lie by propagation and the inequalities. False if nowhere.
    fn narrow<const L: usize>(&mut self, model: &mut Model<L>) -> bool
    where
        Self: Modelling<'a, L>,
    {
        let propagates = self.context.uses_contraction && self.payoff.is_due();
        if !propagates && !self.has_inequalities() {
            return true;
        }
        let mut sides = self.new_sides((0..model.window.axes()).map(|axis| model.live_side(axis)));
        let mut is_alive = !(self.has_inequalities() && self.prover.violates(&sides));
        if is_alive && propagates {
            is_alive = self.propagate(&mut sides)
                && sides.iter().enumerate().all(|(axis, side)| model.confine(axis, side));
        }
        self.recycle_sides(sides);
        is_alive
    }

    fn rebuild<const L: usize>(&mut self, model: &Model<L>) -> bool {
        self.stack.push(Cell::Fresh(model.window.sides(), model.window.chart.precision));
        true
    }

    /// Whether the box is dealt with.
    fn isolate<const L: usize>(&mut self, model: &Model<L>) -> bool
    where
        Self: Modelling<'a, L>,
    {
        self.cost += 4 * self.modeller().cost(model);
        match self.modeller().isolate(model) {
            Isolation::Empty => {}
            Isolation::Narrowed { local, exactly_one } => self.certify(model, &local, exactly_one),
            Isolation::Failed => return false,
        }
        true
    }

    /// Hands the small box that holds all of a window's roots to the Horner schemes.
    fn certify<const L: usize>(&mut self, model: &Model<L>, local: &[Double], exactly_one: bool) {
        let (ladder, window) = (self.context.ladder, &model.window);
        let narrow = window.part(local);
        let resolution =
            (0..window.axes()).map(|axis| window.log_magnitude(axis) - window.log_width(axis));
        for precision in ladder.from(resolution.fold(f64::INFINITY, f64::min) as u32) {
            if let Some(root) = self.prover.cover(&narrow, precision) {
                return self.accept(root);
            } else if exactly_one {
                return self.certify_only_root(model, narrow, precision);
            } else if precision >= window.chart.precision {
                break;
            }
        }
        // A new model on the small box has a far smaller remainder, and the root in its middle.
        let around: Exact = narrow.iter().map(|side: &Multi| side.inflated(0.5)).collect();
        let cell = Cell::Fresh(around, window.chart.precision);
        if log_width(&narrow) < self.context.log_least_width {
            self.leaves.push((cell, Obstacle::Narrow));
        } else {
            self.stack.push(cell);
        }
    }

    /// Any root that Newton's method finds in the window is the one that the model has proved.
    fn certify_only_root<const L: usize>(
        &mut self,
        model: &Model<L>,
        narrow: Exact,
        first_precision: u32,
    ) {
        let (ladder, built_in, isolation) =
            (self.context.ladder, model.window.chart.precision, model.window.sides());
        let mut guess = narrow.clone();
        // What cancelled in building the model will cancel in the Horner schemes too.
        let is_promising =
            |&precision: &u32| precision == DOUBLE_PRECISION || precision >= built_in;
        for precision in ladder.from(first_precision).filter(is_promising) {
            match self.prover.hunt(&mut guess, precision) {
                Some(root) if is_inside(&root.enclosure, &isolation) => return self.accept(root),
                _ if !is_inside(&guess, &narrow) => guess.clone_from(&narrow),
                _ => {}
            }
        }
        // Krawczyk's test needs about twice the bits that cancel, and the model only once.
        self.accept(Root { enclosure: narrow, isolation, precision: built_in, on_edge: false });
    }
}
