//! The tests that discard a box from its model.
//!
//! They all rest on |Tₖ(t)| ≤ 1: for any row vector y, if |y·c₀| exceeds Σ|y·cₖ| + |y|·R, then
//! y·G has no zero on the box, and so the system has none.

use super::combination::{Blocks, Combined, Combiner};
use super::findings::Findings;
use super::lanes::{Kernel, Lanes, Vector};
use super::layout::Layout;
use super::preconditioner::{Matrix, units};
use super::rounding::{LARGEST_ERROR, SLACK, UNDERFLOW};
use super::unroll::with_constant_axes;
use super::{Model, Modeller, Tables};
use crate::tuning::models::{
    CRUDE_SHARE, FINE_TRUNCATION, LINEAR_SHARE, NEARLY_LINEAR, NOISE_LIMIT, TRUNCATED_REMAINDER,
};

/// What a model says of its box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    /// There is no root.
    Empty,
    /// The remainder is too large for bisection to help.
    Noisy,
    /// The linear part dominates, so [`Modeller::isolate`] may settle the box.
    NearlyLinear,
    Undecided,
}

/// How a model is judged.
#[derive(Clone, Copy)]
pub(crate) struct Scrutiny {
    /// Top degrees are dropped while they are below this share of the low ones.
    pub truncation: f64,
    /// Whether one [combination](super::combination) of the equations is tried first.
    pub combines: bool,
}

impl Scrutiny {
    /// Leaves the remainder to show the rounding errors alone.
    pub const FINE: Self = Self { truncation: FINE_TRUNCATION, combines: false };
}

impl<const L: usize> Modeller<'_, L> {
    /// Drops the top degrees that no longer matter, and tests the box.
    pub fn judge(&mut self, model: &mut Model<L>, scrutiny: Scrutiny) -> Verdict {
        let (Tables { layout, blocks, machine, .. }, findings) = (self.tables, &mut self.findings);
        let blocks = scrutiny.combines.then(|| blocks.get_or_init(|| Blocks::new(layout)));
        if let Some(blocks) = blocks.filter(|_| findings.combined.is_empty()) {
            findings.combined = vec![Vector::ZERO; blocks.count()];
        }
        machine.run(Judge { layout, blocks, model, findings, tolerance: scrutiny.truncation })
    }

    /// The greatest share of remainder in the model that was judged last.
    pub fn noise(&self) -> f64 {
        greatest(self.findings.noise)
    }
}

struct Judge<'a, const L: usize> {
    layout: &'a Layout<L>,
    blocks: Option<&'a Blocks<L>>,
    model: &'a mut Model<L>,
    findings: &'a mut Findings<L>,
    tolerance: f64,
}

impl<const L: usize> Kernel<L> for Judge<'_, L> {
    type Output = Verdict;

    #[inline(always)]
    fn run<V: Lanes<L>, const W: usize>(mut self) -> Verdict {
        let slack = V::splat(SLACK);
        let constant = V::repeat::<W>(&self.model.coefficients, 0).abs();
        let mut variation = V::splat(0.0);
        for degree in 1..=self.model.degree {
            let norm = sum_of_magnitudes::<V, L>(self.terms(degree)).sum_of_groups::<W>();
            self.findings.norms[degree] = norm.to_vector();
            variation = variation.add(norm);
        }
        if constant.exceeds(variation.add(V::load(&self.model.remainder)).mul(slack)) != 0 {
            return Verdict::Empty;
        }
        self.model.norm = constant.add(variation).mul(slack).to_vector();
        self.truncate::<V>();

        let remainder = V::load(&self.model.remainder);
        let weights = reciprocal(variation.add(remainder));
        (self.findings.weights, self.findings.row_weights) = (weights.to_vector(), None);
        self.findings.noise = remainder.mul(weights).to_vector();
        self.findings.smears = None;
        let linear = V::load(&self.findings.norms[1]);
        let verdict = match linear.exceeds(variation.mul(V::splat(LINEAR_SHARE))) {
            0 => Verdict::Undecided,
            _ => with_constant_axes!(self.layout.axes, W, |axes| {
                match self.combine::<V, W>(axes) {
                    Combined::Empty => Verdict::Empty,
                    Combined::Curved => Verdict::Undecided,
                    Combined::Inconclusive => self.precondition::<V, W>(weights, axes),
                }
            }),
        };
        let is_noisy = V::load(&self.findings.noise).exceeds(V::splat(NOISE_LIMIT)) != 0;
        if is_noisy && verdict != Verdict::Empty { Verdict::Noisy } else { verdict }
    }
}

/// 1/x, but about 0 in a lane without an equation, which holds underflow allowances only.
#[inline(always)]
fn reciprocal<V: Lanes<L>, const L: usize>(x: V) -> V {
    x.div(x.mul_add(x, V::splat(1e-100)))
}

impl<const L: usize> Judge<'_, L> {
    #[inline(always)]
    fn terms(&self, degree: usize) -> &[Vector<L>] {
        &self.model.coefficients[self.layout.starts[degree]..self.layout.starts[degree + 1]]
    }

    #[inline(always)]
    fn combine<V: Lanes<L>, const W: usize>(&mut self, axes: usize) -> Combined {
        let Self { layout, blocks: Some(blocks), model, findings, .. } = self else {
            return Combined::Inconclusive;
        };
        Combiner { layout, blocks, model, findings }.test::<V, W>(axes)
    }

    /// Moves the top degrees into the remainder.
    #[inline(always)]
    fn truncate<V: Lanes<L>>(&mut self) {
        let (model, norms) = (&mut *self.model, &self.findings.norms);
        if model.degree <= 2 {
            return;
        }
        let remainder = V::load(&model.remainder);
        let low = V::load(&norms[1]).add(V::load(&norms[2]));
        let allowance =
            low.mul_add(V::splat(self.tolerance), remainder.mul(V::splat(TRUNCATED_REMAINDER)));
        let mut dropped = V::splat(0.0);
        while model.degree > 2 {
            let more = dropped.add(V::load(&norms[model.degree]));
            if more.exceeds(allowance) != 0 {
                break;
            }
            (dropped, model.degree) = (more, model.degree - 1);
        }
        model.remainder = remainder.add(dropped).mul(V::splat(SLACK)).to_vector();
    }

    /// Tests Y·p. In the row where axis j has the coefficient 1, a root has tⱼ = −c₀ ± the rest.
    #[inline(always)]
    fn precondition<V: Lanes<L>, const W: usize>(&mut self, weights: V, axes: usize) -> Verdict {
        let mut columns = [V::splat(0.0); W];
        for (axis, column) in columns.iter_mut().enumerate() {
            if axis < axes {
                *column = V::repeat::<W>(&self.model.coefficients, L / W + axis).mul(weights);
            }
        }
        self.findings.invert::<V, W>(columns, axes);
        let mut tail = V::splat(0.0);
        for degree in (2..=self.model.degree + 1).rev() {
            self.findings.tails[degree] = tail.to_vector();
            tail = tail.add(V::load(&self.findings.norms[degree - 1]));
        }
        let y = Matrix::<V, L>::new(&self.findings.inverse, axes);

        // Each product with Y errs by at most n·u·|Y|·|c|.
        let rounding = V::splat(L as f64 * f64::EPSILON);
        let inexact = V::load(&self.model.norm).mul_add(rounding, V::load(&self.model.remainder));
        let magnitudes = y.magnitudes();
        let error = magnitudes.times::<W>(&inexact.to_vector()).add(V::splat(UNDERFLOW));
        let error = error.mul(V::splat(SLACK));
        // The error exceeds u·|Y|·‖c‖, so below this limit no sum of products with Y overflows. A
        // NaN in Y fails the comparison too.
        if V::splat(LARGEST_ERROR).exceeds(error).count_ones() as usize != L {
            return Verdict::Undecided;
        }
        self.findings.error = error.to_vector();

        let constant = y.times::<W>(&self.model.coefficients[0]).sum_of_groups::<W>();
        let mut rest = V::splat(0.0);
        let mut ones = V::splat(0.0);
        for (axis, row) in self.findings.rows[..axes].iter().enumerate() {
            let unit = if let Some(row) = row {
                V::load(&units::<L, W>()[row % W])
            } else {
                V::splat(0.0)
            };
            let column = V::repeat::<W>(&self.model.coefficients, L / W + axis).to_vector();
            rest = rest.add(y.times::<W>(&column).sub(unit).abs());
            ones = ones.add(unit);
        }
        // A degree that has not been multiplied out counts as |Y| times its norm.
        let mut degree = 2;
        let reach = loop {
            let tail = magnitudes.times::<W>(&self.findings.tails[degree]);
            let reach = rest.add(tail).add(error).mul(V::splat(SLACK));
            if constant.abs().exceeds(reach.add(ones).mul(V::splat(SLACK))) != 0 {
                return Verdict::Empty;
            }
            if degree > self.model.degree
                || degree > 2 && tail.exceeds(rest.mul(V::splat(CRUDE_SHARE))) == 0
            {
                break reach;
            }
            rest = rest.add(y.sum_of_magnitudes::<W>(self.terms(degree)).sum_of_groups::<W>());
            degree += 1;
        };

        // The margin covers the rounding of the two ends, wherever they matter: within [−1, 1].
        let margin = reach.add(V::splat(2.0 * f64::EPSILON));
        let (lo, hi) =
            (V::splat(0.0).sub(constant).sub(margin).to_vector(), margin.sub(constant).to_vector());
        for (live, &row) in self.model.live[..axes].iter_mut().zip(&self.findings.rows) {
            if let Some(row) = row {
                *live = [live[0].max(lo.0[row]), live[1].min(hi.0[row])];
                if live[0] > live[1] {
                    return Verdict::Empty;
                }
            }
        }

        let row_weights = reciprocal(reach.add(ones));
        self.findings.row_weights = Some(row_weights.to_vector());
        self.findings.noise = error.mul(row_weights).max(V::load(&self.findings.noise)).to_vector();
        let regular = self.findings.rows[..axes].iter().all(Option::is_some);
        if regular && reach.exceeds(V::splat(NEARLY_LINEAR)) == 0 {
            Verdict::NearlyLinear
        } else {
            Verdict::Undecided
        }
    }
}

#[inline(always)]
fn sum_of_magnitudes<V: Lanes<L>, const L: usize>(terms: &[Vector<L>]) -> V {
    let mut sums = [V::splat(0.0); 4];
    let (fours, rest) = terms.as_chunks::<4>();
    for four in fours {
        for (sum, term) in sums.iter_mut().zip(four) {
            *sum = sum.add(V::load(term).abs());
        }
    }
    for term in rest {
        sums[0] = sums[0].add(V::load(term).abs());
    }
    sums[0].add(sums[1]).add(sums[2].add(sums[3]))
}

#[inline(always)]
pub(super) fn greatest<const L: usize>(vector: Vector<L>) -> f64 {
    vector.0.into_iter().fold(0.0, |most, lane| if lane > most { lane } else { most })
}
