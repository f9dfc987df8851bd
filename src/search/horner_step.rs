//! The step for a box that is tested with the Horner schemes: by the paper's strategies, or by
//! contraction.

use rug::Float;

use super::bookmark::Lineage;
use super::cell::Cell;
use super::relaxed_step::{MAX_REPEATS, REPEAT};
use super::step::{Axis, Obstacle, Worker};
use super::wide::{cut_point, is_wide};
use crate::Strategy;
use crate::arith::{Double, Exact, Interval, Multi, Point, enclosing, log_width, to_exact};
use crate::certify::{Finding, INFLATION, Image, Krawczyk};
use crate::contract::is_much_narrower;
use crate::eval::Evaluator;
use crate::model::{LANES, Relaxed};
use crate::options::DOUBLE_PRECISION;

/// Above this many variables, `auto` does without Hessians.
const MAX_HESSIAN_AXES: usize = 12;

/// The least width of a side on which a model is first built, relative to its magnitude.
const LEAST_MODEL_WIDTH: f64 = 1e-4;

/// Elimination makes no side narrower than this many bits below the widest.
const PROPORTION_BITS: f64 = 10.0;

/// What follows the tests of an undecided box.
enum Next {
    Cut(usize),
    RaisePrecision,
    Stop(Obstacle),
}

impl Worker<'_> {
    fn paper_strategy(&self) -> Strategy {
        match self.context.options.strategy {
            Strategy::Auto if self.context.prepared.axes() > MAX_HESSIAN_AXES => {
                Strategy::MeanValue
            }
            Strategy::Auto => Strategy::Order2,
            strategy => strategy,
        }
    }

    pub fn step_double(&mut self, mut sides: Vec<Double>, lineage: &Lineage) {
        self.boxes += 1;
        let mut inflated = self.new_sides(sides.iter().copied());
        let finding = if self.has_inequalities() && self.prover.violates(&sides) {
            Finding::Empty
        } else if self.context.uses_contraction {
            let relaxed = self.relax(&mut sides);
            if relaxed == Relaxed::Empty {
                Finding::Empty
            } else if relaxed == Relaxed::Curved
                && let Ok(axis) = self.choose_axis(lineage)
            {
                self.recycle_sides(inflated);
                return self.follow_double(Next::Cut(axis), sides, true);
            } else if self.context.uses_models && !sides.iter().any(is_wide) {
                self.boxes -= 1;
                let roomy = sides
                    .iter()
                    .zip(&inflated)
                    .map(|(side, before)| with_room(side, before).to_exact());
                return self.build_model::<LANES>(roomy.collect(), DOUBLE_PRECISION, lineage);
            } else {
                self.contract(&mut sides, &mut inflated)
            }
        } else {
            let strategy = self.paper_strategy();
            inflated.iter_mut().for_each(|side| *side = side.inflated(INFLATION));
            self.prover.native.examine(&inflated, strategy)
        };
        match finding {
            Finding::Empty => self.recycle_sides(sides),
            Finding::Root(root) => self.accept(root),
            Finding::Undecided(image) => {
                let (operator, is_auto) =
                    (&self.prover.native, self.context.options.strategy == Strategy::Auto);
                describe_axes(operator, &sides, is_auto, &mut self.axes);
                let next = self.next(operator, image, &inflated, lineage);
                self.follow_double(next, sides, is_auto);
            }
        }
        self.recycle_sides(inflated);
    }

    fn follow_double(&mut self, next: Next, mut sides: Vec<Double>, is_auto: bool) {
        match next {
            Next::Stop(obstacle) => return self.leaves.push((Cell::Double(sides), obstacle)),
            Next::Cut(axis) => {
                let point = if is_auto { cut_point(&sides[axis]) } else { sides[axis].mid() };
                // The paper's first criterion: no number lies inside the side to be cut.
                if let Some([lower, upper]) = sides[axis].split_at(&point) {
                    let mut other = self.new_sides(sides.iter().copied());
                    (sides[axis], other[axis]) = (lower, upper);
                    return self.stack.extend([other, sides].map(Cell::Double));
                }
            }
            Next::RaisePrecision => {}
        }
        self.raise_precision(to_exact(&sides), DOUBLE_PRECISION);
    }

    pub fn step_multi(&mut self, sides: Exact, precision: u32, lineage: &Lineage) {
        self.boxes += 1;
        if self.has_inequalities()
            && self.prover.violates(&enclosing::<Double, Vec<_>>(&sides, DOUBLE_PRECISION))
        {
            return;
        }
        let mut sides: Exact = enclosing(&sides, precision);
        let inflated: Exact = sides.iter().map(|side| side.inflated(INFLATION)).collect();
        let strategy = self.paper_strategy();
        let image = match self.prover.precise(precision).examine(&inflated, strategy) {
            Finding::Empty => return,
            Finding::Root(root) => return self.accept(root),
            Finding::Undecided(image) => image,
        };
        let is_auto = self.context.options.strategy == Strategy::Auto;
        describe_axes(self.prover.precise(precision), &sides, is_auto, &mut self.axes);
        match self.next(self.prover.known(precision), image, &inflated, lineage) {
            Next::Stop(obstacle) => {
                return self.leaves.push((Cell::Multi(sides, precision), obstacle));
            }
            Next::Cut(axis) => {
                if is_auto {
                    let (operator, mut narrowed) = (self.prover.precise(precision), sides.clone());
                    if !operator.narrow_by_elimination(&inflated, &mut narrowed) {
                        return;
                    }
                    let narrowed = kept_in_proportion(&narrowed, &sides);
                    if narrowed[axis].log_width() < sides[axis].log_width() - 1.0 {
                        return self.stack.push(Cell::Multi(narrowed, precision));
                    }
                    sides = narrowed;
                }
                if let Some(halves) = sides[axis].split_at(&if is_auto {
                    cut_point(&sides[axis])
                } else {
                    sides[axis].mid()
                }) {
                    let with = |half: Multi| {
                        let mut sides = sides.clone();
                        sides[axis] = half;
                        Cell::Multi(sides, precision)
                    };
                    return self.stack.extend(halves.into_iter().rev().map(with));
                }
            }
            Next::RaisePrecision => {}
        }
        self.raise_precision(sides, precision);
    }

    fn next<E: Evaluator>(
        &self,
        operator: &Krawczyk<E>,
        image: Image,
        tested: &[E::Interval],
        lineage: &Lineage,
    ) -> Next {
        let context = self.context;
        // A false alarm costs only time while there is a higher precision to go to.
        let surely = context.options.strategy == Strategy::Auto
            || operator.evaluator.precision() == context.ladder.last;
        if image == Image::Overlapping && operator.step_is_too_vague(tested, surely) {
            return Next::RaisePrecision;
        }
        match self.choose_axis(lineage) {
            Ok(axis) if operator.cut_is_futile(axis) => Next::RaisePrecision,
            Ok(axis) => Next::Cut(axis),
            Err(obstacle) => Next::Stop(obstacle),
        }
    }

    /// Alternates interval Newton steps with propagation, for as long as the box shrinks well.
    fn contract(&mut self, sides: &mut [Double], inflated: &mut [Double]) -> Finding {
        for repeat in 1.. {
            inflated
                .iter_mut()
                .zip(&*sides)
                .for_each(|(inflated, side)| *inflated = side.inflated(INFLATION));
            let operator = &mut self.prover.native;
            match operator.apply(inflated) {
                Image::Disjoint => return Finding::Empty,
                Image::Inside => {
                    return Finding::Root(operator.certificate(inflated, Krawczyk::apply));
                }
                _ if operator.mean_value_excludes() => return Finding::Empty,
                Image::Singular => return Finding::Undecided(Image::Singular),
                Image::Overlapping => {}
            }
            // A side that is down to rounding errors can never hold its image, so inflate it more.
            let contracts = log_width(&operator.rest) < log_width(inflated) - 4.0;
            if !operator.gauss_seidel(sides) {
                return Finding::Empty;
            }
            if contracts {
                if let Some(root) = operator.cover(sides) {
                    return Finding::Root(root);
                }
                if operator.apply(inflated) == Image::Singular {
                    return Finding::Undecided(Image::Singular);
                }
            }
            let shrank = sides.iter().zip(&*inflated).any(|(new, old)| {
                is_much_narrower(new, old, REPEAT) && new.log_width() > new.log_magnitude() - 45.0
            });
            if !shrank || repeat == MAX_REPEATS {
                break;
            }
            if !self.contractor().propagate(sides) {
                return Finding::Empty;
            }
        }
        Finding::Undecided(Image::Overlapping)
    }
}

/// The paper's smear is the greatest over the equations. The `relative` one sums each axis's share
/// of each equation, which does not depend on how the equations are scaled.
fn describe_axes<E: Evaluator>(
    operator: &Krawczyk<E>,
    sides: &[E::Interval],
    relative: bool,
    axes: &mut Vec<Axis>,
) {
    let describe = |side: &E::Interval| Axis {
        smear: if relative { 0.0 } else { f64::NEG_INFINITY },
        width: side.log_width(),
        magnitude: side.log_magnitude(),
    };
    axes.clear();
    axes.extend(sides.iter().map(describe));
    for equation in 0..operator.n {
        // After an overflow, the widest side counts most.
        let smear = |j: usize| operator.smear(equation, j).min(1e9 + sides[j].log_width());
        if !relative {
            axes.iter_mut().enumerate().for_each(|(j, axis)| axis.smear = axis.smear.max(smear(j)));
            continue;
        }
        let greatest = (0..operator.n).map(smear).fold(f64::NEG_INFINITY, f64::max);
        if greatest > f64::NEG_INFINITY {
            axes.iter_mut()
                .enumerate()
                .for_each(|(j, axis)| axis.smear += crate::arith::exp2(smear(j) - greatest));
        }
    }
    if relative {
        axes.iter_mut().for_each(|axis| axis.smear = crate::arith::log2(axis.smear));
    }
}

/// Undoes a contraction so tight that a model in doubles would be mostly rounding error.
fn with_room(side: &Double, before: &Double) -> Double {
    let room = side.hull(&side.mul(&Double::new(1.0 - LEAST_MODEL_WIDTH, 1.0 + LEAST_MODEL_WIDTH)));
    let room = room.add(&before.sub(before).scale(&(LEAST_MODEL_WIDTH * LEAST_MODEL_WIDTH)));
    // A bound that is almost zero would give the chart's centre a thousand bits.
    let least = (before.minus_lo + before.hi) * f64::EPSILON;
    let tidy = |end: f64| if end.abs() < least { least } else { end };
    Double { minus_lo: tidy(room.minus_lo), hi: tidy(room.hi) }.meet(before).unwrap_or(*side)
}

/// Undoes contraction far below the widest side. A variable that is solved would otherwise use up
/// the precision long before the others.
fn kept_in_proportion(narrowed: &[Multi], before: &[Multi]) -> Exact {
    let room = Float::power_of_two((log_width(before) - PROPORTION_BITS).max(-1e8) as i32);
    let room = Multi { lo: -room.clone(), hi: room };
    let widened =
        |(side, before): (&Multi, &Multi)| side.add(&room).meet(before).unwrap_or(before.clone());
    narrowed.iter().zip(before).map(widened).collect()
}
