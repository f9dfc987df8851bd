//! Where each term of a model is stored.
//!
//! Terms are ordered by total degree, so dropping the top degrees only shortens a model, and one
//! layout serves every lower degree. Each degree is padded with zero terms to whole vectors.

use rustc_hash::FxHashMap;

use super::lanes::Vector;
use super::support::{Exponents, Support, total};

/// Fibres that are transformed together. A fibre is the terms that differ in one axis only.
pub(super) struct FibreGroup {
    /// The least total degree of a fibre's first term.
    pub base_degree: usize,
    /// The most terms in a fibre.
    pub length: usize,
    /// A bundle is as many fibres as a vector has groups.
    pub bundles: usize,
    /// The place of term `k` of fibre `g` of bundle `b` is at `(k·bundles + b)·groups + g`. It is
    /// `u32::MAX` where the fibre is missing or has ended.
    pub places: Vec<u32>,
}

impl FibreGroup {
    /// The most terms that a fibre has in a model of this degree.
    #[inline(always)]
    pub fn length_at(&self, degree: usize) -> usize {
        (degree + 1).saturating_sub(self.base_degree).min(self.length)
    }
}

pub(crate) struct Layout<const L: usize> {
    pub(super) axes: usize,
    pub(super) width: usize,
    /// The first vector of each degree, and the end of the last.
    pub(super) starts: Vec<usize>,
    /// By place; zero for padding.
    pub(super) exponents: Vec<Exponents<L>>,
    /// For each axis, by increasing base degree.
    pub(super) runs: Vec<Vec<FibreGroup>>,
    ranks: Ranks<L>,
}

/// The order of the terms within a degree. The linear term of axis `j` is always the `j`-th.
enum Ranks<const L: usize> {
    /// Entry `[v][d]` is the number of monomials in `v` variables of degree below `d`.
    Counted(Vec<Vec<usize>>),
    Listed(FxHashMap<Exponents<L>, usize>),
}

/// A fibre's first term, and its length.
type Fibre<const L: usize> = (Exponents<L>, usize);

impl<const L: usize> Layout<L> {
    pub fn new(support: &Support<L>, width: usize) -> Self {
        let (axes, degree, groups) = (support.axes, support.degree, L / width);
        let mut counts = vec![0; degree + 1];
        let ranks = if let Some(terms) = &support.listed {
            let rank = |term: &Exponents<L>| {
                counts[total(term)] += 1;
                (*term, counts[total(term)] - 1)
            };
            Ranks::Listed(terms.iter().map(rank).collect())
        } else {
            let mut below = vec![(0..degree + 2).map(|d| d.min(1)).collect::<Vec<_>>()];
            for v in 1..axes {
                let mut sums = below[v - 1].clone();
                (1..sums.len()).for_each(|d| sums[d] += sums[d - 1]);
                below.push(sums);
            }
            counts.copy_from_slice(&below[axes - 1][1..]);
            Ranks::Counted(below)
        };
        let mut starts = vec![0];
        (0..=degree).for_each(|d| starts.push(starts[d] + counts[d].div_ceil(groups)));
        let exponents = vec![[0; L]; starts[degree + 1] * groups];
        let mut layout = Self { axes, width, starts, exponents, runs: Vec::new(), ranks };
        for axis in 0..axes {
            let mut fibres = support.fibres(axis);
            fibres.sort_by_key(|(first, length)| (total(first), usize::MAX - length));
            let shape = |bundle: &[Fibre<L>]| {
                (total(&bundle[0].0), bundle.iter().map(|fibre| fibre.1).max().unwrap_or(0))
            };
            let bundles: Vec<_> =
                fibres.chunks(groups).map(|bundle| (shape(bundle), bundle)).collect();
            let runs =
                bundles.chunk_by(|a, b| a.0 == b.0).map(|alike| layout.run(axis, alike)).collect();
            layout.runs.push(runs);
        }
        layout
    }

    fn run(&mut self, axis: usize, bundles: &[((usize, usize), &[Fibre<L>])]) -> FibreGroup {
        let ((base_degree, length), stride) = (bundles[0].0, bundles.len() * self.groups());
        let mut places = vec![u32::MAX; length * stride];
        for (index, &(first, length)) in bundles.iter().flat_map(|bundle| bundle.1).enumerate() {
            for k in 0..length {
                let term: Exponents<L> =
                    std::array::from_fn(|j| if j == axis { k as u16 } else { first[j] });
                let place = self.place(&term[..self.axes]);
                places[k * stride + index] = place as u32;
                if axis == 0 {
                    self.exponents[place] = term;
                }
            }
        }
        FibreGroup { base_degree, length, bundles: bundles.len(), places }
    }

    pub fn degree(&self) -> usize {
        self.starts.len() - 2
    }

    pub(super) fn is_dense(&self) -> bool {
        matches!(self.ranks, Ranks::Counted(_))
    }

    pub(super) fn groups(&self) -> usize {
        L / self.width
    }

    /// How many vectors a model of this degree fills.
    pub fn vectors(&self, degree: usize) -> usize {
        self.starts[degree + 1]
    }

    /// The number of a term of the support, from one exponent for each axis.
    #[inline(always)]
    pub(super) fn place<E: Copy + Into<u32>>(&self, exponents: &[E]) -> usize {
        let (degree, rank) = match &self.ranks {
            Ranks::Counted(below) => {
                let (mut tail, mut rank) = (0, 0);
                for (below, &exponent) in below[1..].iter().zip(exponents[1..].iter().rev()) {
                    tail += exponent.into() as usize;
                    rank += below[tail];
                }
                (tail + exponents[0].into() as usize, rank)
            }
            Ranks::Listed(ranks) => {
                let term = super::support::widened(exponents);
                (total(&term), ranks[&term])
            }
        };
        self.starts[degree] * self.groups() + rank
    }

    /// The coefficient of a term in one equation.
    #[inline]
    pub(super) fn coefficient<'a>(
        &self,
        all: &'a mut [Vector<L>],
        place: usize,
        equation: usize,
    ) -> &'a mut f64 {
        let index = place * self.width + equation;
        &mut all[index / L].0[index % L]
    }
}
