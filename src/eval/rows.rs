//! Feeds a polynomial's derivatives to the JIT, one row in the last variable at a time.

use std::ops::Range;

use subdivision_jit::Builder;

use super::{Derivative, derivative_factor};
use crate::arith::{Double, Interval};

pub(super) struct Rows<'a> {
    exponents: &'a [u32],
    variables: usize,
    coefficients: Vec<Double>,
    /// The runs of terms that differ in the last variable only.
    runs: Vec<Range<usize>>,
}

impl<'a> Rows<'a> {
    /// The terms are in increasing lexicographic order.
    pub fn new(
        exponents: &'a [u32],
        variables: usize,
        coefficients: impl Iterator<Item = Double>,
    ) -> Self {
        let coefficients: Vec<Double> = coefficients.collect();
        let outer = |term: usize| exponents[term * variables..][..variables - 1].iter();
        let (mut runs, mut start) = (Vec::new(), 0);
        for end in 1..=coefficients.len() {
            if end == coefficients.len() || outer(end).ne(outer(start)) {
                runs.push(start..end);
                start = end;
            }
        }
        Self { exponents, variables, coefficients, runs }
    }

    pub fn push_derivative(&self, derivative: Derivative, builder: &mut Builder) {
        let (n, last) = (self.variables, self.variables - 1);
        let lowering = derivative.iter().filter(|&&variable| variable == Some(last)).count() as u32;
        let mut outer = vec![0; last];
        for run in &self.runs {
            // The terms that vanish come first in their row.
            let vanishes =
                |&i: &usize| derivative_factor(&self.exponents[i * n..], derivative) == 0;
            let Some(start) = run.clone().find(|i| !vanishes(i)) else { continue };
            let terms = &self.exponents[start * n..run.end * n];
            outer.copy_from_slice(&terms[..last]);
            derivative.into_iter().flatten().filter(|&v| v < last).for_each(|v| outer[v] -= 1);
            let differentiated = |(term, c): (&[u32], &Double)| {
                let factor = derivative_factor(term, derivative);
                let scaled = if factor == 1 { *c } else { c.scale(&(factor as i64 as f64)) };
                (term[last] - lowering, scaled)
            };
            let row = terms.chunks_exact(n).zip(&self.coefficients[start..run.end]);
            builder.push_row(&outer, row.map(differentiated));
        }
        builder.end_polynomial();
    }
}
