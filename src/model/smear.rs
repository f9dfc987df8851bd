//! Which axis a model depends on most. This only guides the search.

use super::findings::Findings;
use super::lanes::{Kernel, Lanes};
use super::layout::Layout;
use super::preconditioner::Matrix;
use super::unroll::with_constant_axes;
use super::{Model, Modeller};
use crate::tuning::models::{IGNORED_SHARE, LINEAR_WEIGHT, SMALL_MODEL};

impl<const L: usize> Modeller<'_, L> {
    /// Σ kⱼ·|cₖ| for each axis j of the model that was judged last, relative to the variation.
    pub fn smears(&self, model: &Model<L>) -> [f64; L] {
        if let Some(smears) = self.findings.smears {
            return smears.0;
        }
        self.tables.machine.run(Smears {
            layout: &self.tables.layout,
            model,
            findings: &self.findings,
        })
    }
}

struct Smears<'a, const L: usize> {
    layout: &'a Layout<L>,
    model: &'a Model<L>,
    findings: &'a Findings<L>,
}

impl<const L: usize> Kernel<L> for Smears<'_, L> {
    type Output = [f64; L];

    #[inline(always)]
    fn run<V: Lanes<L>, const W: usize>(self) -> [f64; L] {
        with_constant_axes!(self.layout.axes, W, |axes| self.sum::<V, W>(axes))
    }
}

impl<const L: usize> Smears<'_, L> {
    #[inline(always)]
    fn sum<V: Lanes<L>, const W: usize>(self, axes: usize) -> [f64; L] {
        let Self { layout, model, findings } = self;
        let is_small = layout.vectors(model.degree) <= SMALL_MODEL;
        let row_weights = findings.row_weights.as_ref().filter(|_| is_small);
        let (weights, y) =
            (V::load(&findings.weights), Matrix::<V, L>::new(&findings.inverse, axes));
        let (mut smears, mut missing) = (V::splat(0.0), weights);
        for degree in 1..=model.degree {
            let (first, end) = (layout.starts[degree], layout.starts[degree + 1]);
            let mut sum = V::splat(0.0);
            let exponents = layout.exponents[first * (L / W)..].chunks_exact(L / W);
            for (terms, exponents) in model.coefficients[first..end].iter().zip(exponents) {
                let mut sizes = V::load(terms).abs().mul(weights);
                if let Some(row_weights) = row_weights {
                    sizes = y.times::<W>(terms).abs().mul_add(V::load(row_weights), sizes);
                }
                // Each group of lanes has one term, and gets its exponents.
                let exponents = std::array::from_fn(|lane| exponents[lane / W][lane % W]);
                sum = V::from_exponents(&exponents).mul_add(sizes.sum_within_groups::<W>(), sum);
            }
            smears = if degree == 1 { sum.mul(V::splat(LINEAR_WEIGHT)) } else { smears.add(sum) };
            missing = missing.sub(V::load(&findings.norms[degree]).mul(weights).mul(weights));
            if degree >= 2
                && !is_small
                && missing.exceeds(weights.mul_add(V::splat(IGNORED_SHARE), V::splat(1e-50))) == 0
            {
                break;
            }
        }
        smears.sum_of_groups::<W>().to_vector().0
    }
}
