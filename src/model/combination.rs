//! Tests the one combination of the equations that is likeliest to discard the box.
//!
//! Any y·G vanishes at a root, so its range can discard the box or confine a side, whatever y is. The
//! best y makes Σ|y·cₖ| least for a given y·c₀. Weighted least squares approaches it, by one step for
//! each bisection: the weights come from the parent's y. The cut that suits this combination is far
//! better than the one that suits the equations, and the more so the more equations there are.

use super::Model;
use super::findings::Findings;
use super::lanes::{LANES, Lanes, Vector, folded};
use super::layout::Layout;
use super::preconditioner::units;
use super::relaxation::saving;
use super::rounding::{LARGEST_ERROR, SLACK, UNDERFLOW};
use crate::tuning::models::{
    COMBINED_ASPECT, COMBINED_LINEAR_SHARE, COMBINED_TAIL, COMBINED_TERMS, LEAST_WEIGHED_SHARE,
    RIDGE,
};

/// A *block* is the combination's coefficients for as many terms as a vector has lanes.
pub(super) struct Blocks<const L: usize> {
    /// The highest degree that is combined term by term.
    degree: usize,
    /// For each block and axis, the exponents of its terms.
    exponents: Vec<Vector<L>>,
    leading: Vec<LeadingPlaces>,
}

/// Where the terms T₁ and T₂ of one axis are, among the lanes of all the blocks.
#[derive(Clone, Copy, Default)]
struct LeadingPlaces {
    linear: usize,
    square: Option<usize>,
}

impl<const L: usize> Blocks<L> {
    pub fn new(layout: &Layout<L>) -> Self {
        let (width, groups) = (layout.width, layout.groups());
        let fits = |&degree: &usize| layout.vectors(degree) * groups <= COMBINED_TERMS;
        let degree = (0..=layout.degree()).take_while(fits).last().unwrap_or(0);
        let blocks = layout.vectors(degree).div_ceil(width);
        let mut exponents = vec![Vector::ZERO; blocks * layout.axes];
        let mut leading = vec![LeadingPlaces::default(); layout.axes];
        for (place, term) in layout.exponents[..layout.vectors(degree) * groups].iter().enumerate()
        {
            let (block, lane) = (place / L, place % groups * width + place % L / groups);
            for (axis, &k) in term[..layout.axes].iter().enumerate() {
                exponents[block * layout.axes + axis].0[lane] = k.into();
                match (k, super::support::total(term)) {
                    (1, 1) => leading[axis].linear = block * L + lane,
                    (2, 2) => leading[axis].square = Some(block * L + lane),
                    _ => {}
                }
            }
        }
        Self { degree, exponents, leading }
    }

    pub fn count(&self) -> usize {
        self.exponents.len() / self.leading.len()
    }
}

pub(super) enum Combined {
    Empty,
    /// The combination is far from linear, and the findings say where to cut.
    Curved,
    /// It is nearly linear, or mostly rounding error, so all the equations must be looked at.
    Inconclusive,
}

pub(super) struct Combiner<'a, const L: usize> {
    pub layout: &'a Layout<L>,
    pub blocks: &'a Blocks<L>,
    pub model: &'a mut Model<L>,
    pub findings: &'a mut Findings<L>,
}

impl<const L: usize> Combiner<'_, L> {
    /// Needs the model's norm, and the findings' norms and weights.
    #[inline(always)]
    pub fn test<V: Lanes<L>, const W: usize>(mut self, axes: usize) -> Combined {
        // A combination may take no notice of some axis, and have the others cut for ever.
        let radii = self.model.window.radius[..axes].iter();
        let (least, most) = radii
            .fold((1.0, 0.0), |(a, b), &r| (if r < a { r } else { a }, if r > b { r } else { b }));
        if L != LANES
            || self.blocks.degree < self.model.degree.min(2)
            || most > COMBINED_ASPECT * least
        {
            return Combined::Inconclusive;
        }
        // The top degrees count as |y| times their norms.
        let (mut degree, mut tail) = (self.model.degree, V::splat(0.0));
        while degree > 2 {
            let more = tail.add(V::load(&self.findings.norms[degree]));
            let matters =
                more.mul(V::load(&self.findings.weights)).exceeds(V::splat(COMBINED_TAIL));
            if matters != 0 && degree <= self.blocks.degree {
                break;
            }
            (degree, tail) = (degree - 1, more);
        }
        let y = self.least_squares::<V, W>(axes);
        let count = self.combine::<V, W>(y, degree);
        let values = &mut self.findings.combined[..count];
        let constant = std::mem::take(&mut values[0].0[0]);

        // Each product with y errs by at most n·u·|y|·|c|.
        let rounding = V::splat(L as f64 * f64::EPSILON);
        let inexact = V::load(&self.model.norm).mul_add(rounding, V::load(&self.model.remainder));
        let error = inexact.mul(y.abs()).sum_within_groups::<W>().to_vector().0[0];
        let crude = tail.mul(y.abs()).sum_within_groups::<W>().to_vector().0[0];
        let exact = sum_of_sizes::<V, L>(values);
        // The error exceeds u·|y|·‖c‖, so below this limit nothing has overflowed.
        if error.is_nan() || error >= LARGEST_ERROR {
            return Combined::Inconclusive;
        }
        self.model.guide = y.to_vector();

        // With the constant made positive, only how far the other terms reach below 0 matters.
        let value = |index: usize| {
            values.get(index / L).map_or(0.0, |x| x.0[index % L]) * constant.signum()
        };
        let (mut slopes, mut squares) = ([0.0; L], [0.0; L]);
        for (axis, &LeadingPlaces { linear, square }) in
            self.blocks.leading[..axes].iter().enumerate()
        {
            (slopes[axis], squares[axis]) = (value(linear), square.map_or(0.0, value).max(0.0));
        }
        let saved = saving(V::load(&Vector(slopes)), V::load(&Vector(squares))).to_vector().0;
        // `SLACK` exceeds the rounding of all that is done with this sum from here on.
        let reach = (exact + crude + error + UNDERFLOW) * SLACK;
        let gap = reach - saved[..axes].iter().sum::<f64>() - constant.abs();
        if gap < 0.0 {
            return Combined::Empty;
        }
        // At a root, z·t must cancel the constant with what the other terms can give.
        for axis in (0..axes).filter(|&axis| gap + saved[axis] < 2.0 * slopes[axis].abs()) {
            let (end, [lo, hi]) =
                ((gap + saved[axis]) / slopes[axis].abs() - 1.0, self.model.live[axis]);
            let live = if slopes[axis] > 0.0 { [lo, hi.min(end)] } else { [lo.max(-end), hi] };
            if live[0] > live[1] {
                return Combined::Empty;
            }
            self.model.live[axis] = live;
        }
        if slopes[..axes].iter().map(|slope| slope.abs()).sum::<f64>()
            > COMBINED_LINEAR_SHARE * reach
        {
            return Combined::Inconclusive;
        }
        let mut smears = [V::splat(0.0); W];
        for (block, exponents) in values.iter().zip(self.blocks.exponents.chunks_exact(axes)) {
            for axis in 0..axes.min(W) {
                smears[axis] =
                    V::load(block).abs().mul_add(V::load(&exponents[axis]), smears[axis]);
            }
        }
        self.findings.smears = Some(folded::<V, L, W>(smears).sum_of_groups::<W>().to_vector());
        Combined::Curved
    }

    /// Stores the blocks of y·p up to a degree, and returns their count.
    #[inline(always)]
    fn combine<V: Lanes<L>, const W: usize>(&mut self, y: V, degree: usize) -> usize {
        let (whole, rest) = self.model.coefficients[..self.layout.vectors(degree)].as_chunks::<W>();
        let mut products = [V::splat(0.0); W];
        for (block, terms) in self.findings.combined.iter_mut().zip(whole) {
            for (product, term) in products.iter_mut().zip(terms) {
                *product = V::load(term).mul(y);
            }
            *block = folded::<V, L, W>(products).to_vector();
        }
        if rest.is_empty() {
            return whole.len();
        }
        for (index, product) in products.iter_mut().enumerate() {
            *product = V::load(rest.get(index).unwrap_or(&Vector::ZERO)).mul(y);
        }
        self.findings.combined[whole.len()] = folded::<V, L, W>(products).to_vector();
        whole.len() + 1
    }

    /// y = M⁻¹·c₀, for M = Σ wₖ·cₖ·cₖᵀ over degrees 1 and 2. No proof relies on its accuracy.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "constant indices keep the columns in registers")]
    fn least_squares<V: Lanes<L>, const W: usize>(&mut self, axes: usize) -> V {
        let degree = self.model.degree.min(2);
        let (vectors, count) =
            (self.layout.vectors(degree), self.combine::<V, W>(V::load(&self.model.guide), degree));
        let (weights, terms) = (&mut self.findings.combined[..count], &self.model.coefficients);
        weights[0].0[0] = 0.0;
        let norm = sum_of_sizes::<V, L>(weights);
        let floor = V::splat(norm * (LEAST_WEIGHED_SHARE / (vectors * (L / W)) as f64) + UNDERFLOW);
        for weight in weights.iter_mut() {
            *weight = floor.div(V::load(weight).abs().add(floor)).to_vector();
        }

        let mut columns = [V::splat(0.0); W];
        for (index, term) in terms[..vectors].iter().enumerate().skip(1) {
            let weighed = V::load(term).mul(V::spread::<W>(&weights[index / W], index % W));
            for j in 0..axes.min(W) {
                columns[j] = weighed.mul_add(V::spread::<W>(term, j), columns[j]);
            }
        }
        let units = units::<L, W>();
        for j in 0..axes.min(W) {
            let ridge = V::load(&units[j]).mul_add(V::splat(RIDGE), V::splat(1.0));
            columns[j] = columns[j].sum_of_groups::<W>().mul(ridge);
        }
        // Gauss–Jordan. What is left of M stays symmetric, so a pivot's row is read from its column.
        let (mut y, mut scales) = (V::repeat::<W>(terms, 0), V::splat(0.0));
        for j in 0..axes.min(W) {
            let (column, unit) = (columns[j].to_vector(), V::load(&units[j]));
            let scale = V::splat(1.0 / (column.0[j] + UNDERFLOW));
            let factors = columns[j].mul(unit.sub(V::splat(1.0))).mul(scale);
            for k in j + 1..axes.min(W) {
                columns[k] = factors.mul_add(V::splat(column.0[k]), columns[k]);
            }
            y = factors.mul_add(y.spread_lane::<W>(j), y);
            scales = unit.mul_add(scale, scales);
        }
        y.mul(scales)
    }
}

/// The sum of the absolute values of all lanes of all blocks.
#[inline(always)]
fn sum_of_sizes<V: Lanes<L>, const L: usize>(blocks: &[Vector<L>]) -> f64 {
    let mut sum = V::splat(0.0);
    for block in blocks {
        sum = sum.add(V::load(block).abs());
    }
    sum.sum_within_groups::<LANES>().to_vector().0[0]
}
