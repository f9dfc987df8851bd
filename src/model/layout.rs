//! Where each term of a model is stored.
//!
//! Terms are ordered by total degree, so dropping the top degrees only shortens a model, and one
//! layout serves every lower degree. Each degree is padded with zero terms to whole vectors.

use super::lanes::{LANES, Vector};

/// A term's exponent for each axis.
pub(super) type Exponents = [u16; LANES];

/// Fibres that are transformed together. A fibre is the terms that differ in one axis only.
pub(super) struct Run {
    /// The total degree of each bundle's lowest term.
    pub base_degree: usize,
    /// A bundle is as many fibres as a vector has groups.
    pub bundles: usize,
    /// The place of term `k` of fibre `g` of bundle `b` is at `(k·bundles + b)·groups + g`. It is
    /// `u32::MAX` where the fibre is missing or has ended.
    pub places: Vec<u32>,
}

pub(crate) struct Layout {
    pub(super) axes: usize,
    pub(super) width: usize,
    /// The first vector of each degree, and the end of the last.
    pub(super) starts: Vec<usize>,
    /// By place; zero for padding.
    pub(super) exponents: Vec<Exponents>,
    /// For each axis, by increasing base degree.
    pub(super) runs: Vec<Vec<Run>>,
    /// `below[v][d]` is the number of monomials in `v` variables of degree below `d`.
    below: Vec<Vec<usize>>,
}

/// How many monomials there are up to a total degree.
pub(crate) fn monomial_count(axes: usize, degree: u32) -> f64 {
    (1..=axes).map(|i| (f64::from(degree) + i as f64) / i as f64).product()
}

impl Layout {
    pub fn new(axes: usize, degree: usize, width: usize) -> Self {
        let groups = LANES / width;
        let mut below = vec![(0..degree + 2).map(|d| d.min(1)).collect::<Vec<_>>()];
        for v in 0..axes {
            let sums = below[v]
                .iter()
                .scan(0, |sum, count| Some(std::mem::replace(sum, *sum + count) + count));
            below.push(sums.collect());
        }
        let mut starts = vec![0];
        for d in 0..=degree {
            starts.push(starts[d] + below[axes - 1][d + 1].div_ceil(groups));
        }
        let exponents = vec![[0; LANES]; starts[degree + 1] * groups];
        let mut layout = Self { axes, width, starts, exponents, runs: Vec::new(), below };
        // A fibre is named by the exponents of the other axes.
        let mut fibres = vec![[0; LANES]];
        for other in 0..axes - 1 {
            let extend = |mut fibre: Exponents| {
                (0..=degree - total(&fibre)).map(move |e| {
                    fibre[other] = e as u16;
                    fibre
                })
            };
            fibres = fibres.into_iter().flat_map(extend).collect();
        }
        fibres.sort_by_key(total);
        for axis in 0..axes {
            let bundles: Vec<&[Exponents]> = fibres.chunks(groups).collect();
            let alike = bundles.chunk_by(|a, b| total(&a[0]) == total(&b[0]));
            let runs = alike.map(|bundles| layout.run(axis, bundles)).collect();
            layout.runs.push(runs);
        }
        layout
    }

    fn run(&mut self, axis: usize, bundles: &[&[Exponents]]) -> Run {
        let (groups, degree) = (self.groups(), self.degree());
        let base_degree = total(&bundles[0][0]);
        let stride = bundles.len() * groups;
        let mut places = vec![u32::MAX; (degree - base_degree + 1) * stride];
        for (index, fibre) in bundles.iter().copied().flatten().enumerate() {
            let mut term = *fibre;
            term[axis..].rotate_right(1);
            for k in 0..=degree - total(fibre) {
                term[axis] = k as u16;
                let place = self.place(&term);
                places[k * stride + index] = place as u32;
                if axis == 0 {
                    self.exponents[place] = term;
                }
            }
        }
        Run { base_degree, bundles: bundles.len(), places }
    }

    pub fn degree(&self) -> usize {
        self.starts.len() - 2
    }

    pub(super) fn groups(&self) -> usize {
        LANES / self.width
    }

    /// How many vectors a model of this degree fills.
    pub fn vectors(&self, degree: usize) -> usize {
        self.starts[degree + 1]
    }

    /// A term's number. The linear term of axis `j` is the `j`-th of its degree.
    #[inline]
    pub(super) fn place<E: Copy + Into<u32>>(&self, exponents: &[E]) -> usize {
        let (mut tail, mut rank) = (0, 0);
        for axis in (1..self.axes).rev() {
            tail += exponents[axis].into() as usize;
            rank += self.below[self.axes - axis][tail];
        }
        self.starts[tail + exponents[0].into() as usize] * self.groups() + rank
    }

    /// The coefficient of a term in one equation.
    #[inline]
    pub(super) fn coefficient<'a>(
        &self,
        all: &'a mut [Vector],
        place: usize,
        equation: usize,
    ) -> &'a mut f64 {
        let index = place * self.width + equation;
        &mut all[index / LANES].0[index % LANES]
    }
}

#[inline]
pub(super) fn total(exponents: &Exponents) -> usize {
    exponents.iter().map(|&e| usize::from(e)).sum()
}
