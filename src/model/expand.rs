//! Expands a polynomial on a box in the Chebyshev basis, in fixed point.
//!
//! Along each axis, Horner's rule runs on whole Chebyshev series: v ← (c + r·t)·v + a. Since
//! |c| + r ≤ 1 after scaling, that never raises the ℓ¹ norm of v or of an error in it. So nothing
//! overflows, and the error in the sup norm is at most the sum of the errors of all the steps.

use rug::{Float, Integer};

use super::Placement;
use super::layout::Layout;
use crate::arith::fixed::{self, Fraction, with_constant_limbs};
use crate::eval::FixedFamily;
use crate::stop::Stop;

/// The stop is polled after about this much cost.
const POLL_COST: u64 = 1 << 20;

pub(super) struct Expander<'a, const L: usize> {
    layout: &'a Layout<L>,
    limbs: usize,
    /// For each axis, the scaled centre and half the scaled radius.
    axes: Vec<[Fraction; 2]>,
    stop: &'a Stop,
    pub cost: u64,
}

/// Coefficients by place, as far as the last that is not zero, and a bound on the error, in units.
pub(super) struct Expansion {
    pub terms: Vec<Option<Integer>>,
    pub error: u64,
}

impl<'a, const L: usize> Expander<'a, L> {
    /// The box must lie within the family's scales.
    pub fn new(
        layout: &'a Layout<L>,
        placement: &Placement<L>,
        family: &FixedFamily,
        stop: &'a Stop,
    ) -> Option<Self> {
        let axis = |((c, r), &scale): ((&Float, &Float), &i32)| {
            Some([
                Fraction::new(c, scale, family.limbs)?,
                Fraction::new(r, scale + 1, family.limbs)?,
            ])
        };
        let axes = placement.centre.iter().zip(&placement.radius).zip(&family.scales).map(axis);
        Some(Self {
            layout,
            limbs: family.limbs,
            axes: axes.collect::<Option<_>>()?,
            stop,
            cost: 0,
        })
    }

    /// `None` if the stop falls due.
    pub fn expand(&mut self, exponents: &[u32], coefficients: &[u64]) -> Option<Expansion> {
        let (layout, limbs) = (self.layout, self.limbs);
        let (mut all, mut end) = (vec![0; layout.exponents.len() * limbs], 1);
        let terms = exponents.chunks_exact(layout.axes).zip(coefficients.chunks_exact(limbs));
        for (term, coefficient) in terms.filter(|(_, c)| !fixed::is_within(c, 0)) {
            let place = layout.place(term);
            all[place * limbs..][..limbs].copy_from_slice(coefficient);
            end = end.max(place + 1);
        }
        let degree = super::support::total(&layout.exponents[end - 1]);
        let mut error = (coefficients.len() / limbs) as u64;
        for axis in 0..layout.axes {
            error +=
                with_constant_limbs!(limbs, |limbs| self.transform(&mut all, axis, degree, limbs))?;
        }
        let all = all[..layout.vectors(degree) * layout.groups() * limbs].chunks_exact(limbs);
        let count =
            all.clone().rposition(|term| !fixed::is_within(term, 0)).map_or(0, |last| last + 1);
        let number = |term| (!fixed::is_within(term, 0)).then(|| fixed::to_integer(term));
        self.cost += (10 * coefficients.len() + 100 * count) as u64;
        Some(Expansion { terms: all.take(count).map(number).collect(), error })
    }

    /// Returns the error that it adds.
    #[inline(always)]
    fn transform(
        &mut self,
        all: &mut [u64],
        axis: usize,
        degree: usize,
        limbs: usize,
    ) -> Option<u64> {
        let ([centre, half_radius], mut error) = (&self.axes[axis], 0);
        let entry_error = centre.error() + half_radius.error();
        let entry_cost = centre.cost(limbs) + half_radius.cost(limbs);
        let [mut series, mut next] = [(); 2].map(|()| vec![0; (degree + 3) * limbs]);
        let (mut neighbours, mut places) = (vec![0; limbs], Vec::new());
        let neighbours = &mut neighbours[..limbs];
        let at = |index: usize| index * limbs..index * limbs + limbs;
        for run in self.layout.runs[axis].iter().take_while(|run| run.base_degree <= degree) {
            let stride = run.bundles * self.layout.groups();
            for fibre in 0..stride {
                let listed = run.places[fibre..].iter().step_by(stride).take(run.length_at(degree));
                places.clear();
                places.extend(listed.take_while(|&&x| x != u32::MAX).map(|&place| place as usize));
                let mut length = 0;
                for &place in places.iter().rev() {
                    let count = length + 1;
                    series[length * limbs..(length + 2) * limbs].fill(0);
                    next[..count * limbs].fill(0);
                    next[at(0)].copy_from_slice(&all[at(place)]);
                    all[at(place)].fill(0);
                    // 2t·T₀ = 2T₁, and 2t·Tᵢ = Tᵢ₋₁ + Tᵢ₊₁.
                    for i in 0..if length == 0 { 0 } else { count } {
                        neighbours.copy_from_slice(&series[at(i + 1)]);
                        if i > 0 {
                            fixed::add(neighbours, &series[at(i - 1)]);
                        }
                        if i == 1 {
                            fixed::add(neighbours, &series[at(0)]);
                        }
                        fixed::add_product(&mut next[at(i)], neighbours, half_radius);
                        fixed::add_product(&mut next[at(i)], &series[at(i)], centre);
                    }
                    std::mem::swap(&mut series, &mut next);
                    // On a small box, only the first few terms rise above the rounding errors.
                    length = count;
                    while length > 0 && fixed::is_within(&series[at(length - 1)], entry_error) {
                        length -= 1;
                    }
                    error += (2 * count - length) as u64 * entry_error;
                    let before = self.cost;
                    self.cost += count as u64 * entry_cost;
                    if before / POLL_COST != self.cost / POLL_COST && self.stop.is_due() {
                        return None;
                    }
                }
                for (i, &place) in places[..length].iter().enumerate() {
                    all[at(place)].copy_from_slice(&series[at(i)]);
                }
            }
        }
        Some(error)
    }
}
