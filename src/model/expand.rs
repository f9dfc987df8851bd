//! Expands a polynomial on a box in the Chebyshev basis, in fixed point.
//!
//! Along each axis, Horner's rule runs on whole Chebyshev series: v ← (c + r·t)·v + a. Since
//! |c| + r ≤ 1 after scaling, that never raises the ℓ¹ norm of v or of an error in it. So nothing
//! overflows, and the error in the sup norm is at most the sum of the errors of all the steps.

use std::sync::Arc;

use rug::{Float, Integer};

use super::layout::Layout;
use super::window::{Placement, exact_sum};
use crate::arith::Point;
use crate::arith::fixed::{self, Fixed, Fraction, with_fixed};
use crate::eval::{Family, FixedFamily, ShiftedPolynomial};
use crate::stop::{POLL_COST, Stop};
use crate::tuning::models::NEIGHBOURHOOD_DIVISORS;

struct FixedExpander<'a, const L: usize> {
    layout: &'a Layout<L>,
    limbs: usize,
    basis: SeriesBasis,
    /// For each axis, the centre, and the radius; or half of it for Chebyshev's basis.
    axes: Vec<[Fraction; 2]>,
    stop: &'a Stop,
    cost: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SeriesBasis {
    Chebyshev,
    Powers,
}

/// Coefficients by place, as far as the last that is not zero, and a bound on the error, in units.
#[derive(Default)]
pub(super) struct FixedExpansion {
    pub terms: Vec<Option<Integer>>,
    pub error: u64,
}

/// The wanted equations on a box within the scales, and the cost. `None` if the stop falls due.
pub(super) fn expand<const L: usize>(
    layout: &Layout<L>,
    placement: &Placement<L>,
    (family, fixed): (&Family, &FixedFamily),
    wanted: &[bool],
    stop: &Stop,
) -> Option<(Vec<FixedExpansion>, u64)> {
    let scaled =
        |x: &[Float]| x.iter().zip(&fixed.scales).map(|(x, &scale)| x.clone() >> scale).collect();
    let (mut centre, mut radius): (Vec<Float>, Vec<Float>) =
        (scaled(&placement.centre), scaled(&placement.radius));
    let whole = |expander: &mut FixedExpander<L>, i: usize| {
        let polynomial = family.polynomial(i);
        let error = polynomial.term_count() as u64;
        expander.expand(polynomial.exponents(), &fixed.polynomials[i].coefficients, error)
    };
    let mut neighbourhood = None;
    if let Some((depth, cell)) = cell_around(&centre, &radius, placement.precision) {
        let middle: Vec<Float> =
            cell.iter().map(|x| Float::with_val(depth + 2, x) >> depth).collect();
        neighbourhood = Some(fixed.neighbourhood((depth, cell), || {
            let radii = vec![Float::of(1.0) >> depth; middle.len()];
            let mut expander = FixedExpander::new(
                layout,
                fixed.limbs,
                SeriesBasis::Powers,
                &middle,
                &radii,
                stop,
            )?;
            let shifted = |i| Some(shifted(layout, whole(&mut expander, i)?, fixed.limbs));
            Some(Arc::new((0..layout.axes).map(shifted).collect::<Option<_>>()?))
        })?);
        centre = centre.iter().zip(&middle).map(|(c, m)| exact_sum(c, m, -1.0) << depth).collect();
        radius.iter_mut().for_each(|radius| *radius <<= depth);
    }
    let mut expander =
        FixedExpander::new(layout, fixed.limbs, SeriesBasis::Chebyshev, &centre, &radius, stop)?;
    let one = |i: usize| match neighbourhood.as_ref().map(|all| &all[i]) {
        _ if !wanted[i] => Some(FixedExpansion::default()),
        Some(near) => expander.expand(&near.exponents, &near.coefficients, near.error),
        None => whole(&mut expander, i),
    };
    let all = (0..layout.axes).map(one).collect::<Option<_>>()?;
    // Whether a neighbourhood was known depends on the threads, so its cost is left out.
    Some((all, expander.cost))
}

/// A cube of radius 2^−depth within [−1, 1]ⁿ that holds a tiny box, by its centre in those units. Near
/// boxes get the same cube.
fn cell_around(centre: &[Float], radius: &[Float], precision: u32) -> Option<(u32, Vec<Integer>)> {
    let fits =
        |&depth: &u32| radius.iter().all(|r| r.get_exp().is_some_and(|e| e < -(depth as i32)));
    let depth = NEIGHBOURHOOD_DIVISORS.into_iter().map(|divisor| precision / divisor).find(fits)?;
    let edge = (Integer::from(1) << depth) - 1u32;
    let nearest = |c: &Float| Some((c.clone() << depth).to_integer()?.clamp(&-edge.clone(), &edge));
    Some((depth, centre.iter().map(nearest).collect::<Option<_>>()?))
}

fn shifted<const L: usize>(
    layout: &Layout<L>,
    powers: FixedExpansion,
    limbs: usize,
) -> ShiftedPolynomial {
    let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
    for (term, place) in powers.terms.into_iter().zip(&layout.exponents) {
        let (Some(mut term), start) = (term, coefficients.len()) else { continue };
        exponents.extend(place[..layout.axes].iter().map(|&k| u32::from(k)));
        coefficients.resize(start + limbs, 0);
        fixed::write(&mut term, &mut coefficients[start..]);
    }
    ShiftedPolynomial { exponents, coefficients, error: powers.error }
}

impl<'a, const L: usize> FixedExpander<'a, L> {
    /// The box must lie within [−1, 1]ⁿ.
    fn new(
        layout: &'a Layout<L>,
        limbs: usize,
        basis: SeriesBasis,
        centre: &[Float],
        radius: &[Float],
        stop: &'a Stop,
    ) -> Option<Self> {
        let halving = i32::from(basis == SeriesBasis::Chebyshev);
        let axis = |(c, r)| Some([Fraction::new(c, 0, limbs)?, Fraction::new(r, halving, limbs)?]);
        let axes = centre.iter().zip(radius).map(axis).collect::<Option<_>>()?;
        Some(Self { layout, limbs, basis, axes, stop, cost: 0 })
    }

    /// Adds its own error to that of the coefficients.
    fn expand(
        &mut self,
        exponents: &[u32],
        coefficients: &[u64],
        error: u64,
    ) -> Option<FixedExpansion> {
        with_fixed!(self.limbs, |Number| self.expand_in::<Number>(exponents, coefficients, error))
    }

    fn expand_in<N: Fixed>(
        &mut self,
        exponents: &[u32],
        coefficients: &[u64],
        mut error: u64,
    ) -> Option<FixedExpansion> {
        let (layout, limbs) = (self.layout, self.limbs);
        let terms = exponents.chunks_exact(layout.axes).zip(coefficients.chunks_exact(limbs));
        let terms = terms.filter(|(_, c)| c.iter().any(|&limb| limb != 0));
        let degree =
            terms.clone().map(|(term, _)| term.iter().sum::<u32>()).max().unwrap_or(0) as usize;
        let mut all = vec![N::zero(); layout.vectors(degree) * layout.groups()];
        terms.for_each(|(term, coefficient)| all[layout.place(term)] = N::load(coefficient));
        for axis in 0..layout.axes {
            error += self.transform(&mut all, axis, degree)?;
        }
        let count = all.iter().rposition(|term| !term.is_within(0)).map_or(0, |last| last + 1);
        let number = |term: &N| (!term.is_within(0)).then(|| term.to_integer());
        self.cost += (5 * coefficients.len() + 100 * count) as u64;
        Some(FixedExpansion { terms: all[..count].iter().map(number).collect(), error })
    }

    /// Returns the error that it adds.
    fn transform<N: Fixed>(&mut self, all: &mut [N], axis: usize, degree: usize) -> Option<u64> {
        let ([centre, radius], mut error) = (&self.axes[axis], 0);
        let entry_error = centre.error() + radius.error();
        let entry_cost = centre.cost(self.limbs) + radius.cost(self.limbs);
        let (mut series, mut places) = (Vec::<N>::new(), Vec::new());
        for run in self.layout.runs[axis].iter().take_while(|run| run.base_degree <= degree) {
            let stride = run.bundles * self.layout.groups();
            for fibre in 0..stride {
                let listed = run.places[fibre..].iter().step_by(stride).take(run.length_at(degree));
                places.clear();
                places.extend(listed.take_while(|&&x| x != u32::MAX).map(|&place| place as usize));
                for &place in places.iter().rev() {
                    // Bundles are padded with fibres that start at a higher degree.
                    let Some(term) = all.get_mut(place) else { continue };
                    let term = std::mem::replace(term, N::zero());
                    match self.basis {
                        SeriesBasis::Chebyshev => chebyshev_step(&mut series, term, centre, radius),
                        SeriesBasis::Powers => power_step(&mut series, term, centre, radius),
                    }
                    let (count, before) = (series.len(), self.cost);
                    // On a small box, only the first few terms rise above the rounding errors.
                    while series.pop_if(|top| top.is_within(entry_error)).is_some() {}
                    error += (2 * count - series.len()) as u64 * entry_error;
                    self.cost += count as u64 * entry_cost;
                    if before / POLL_COST != self.cost / POLL_COST && self.stop.is_due() {
                        return None;
                    }
                }
                places.iter().zip(series.drain(..)).for_each(|(&place, term)| all[place] = term);
            }
        }
        Some(error)
    }
}

/// v ← (c + r·t)·v + a, by 2t·T₀ = 2T₁ and 2t·Tᵢ = Tᵢ₋₁ + Tᵢ₊₁. Each entry takes two products.
#[inline(always)]
fn chebyshev_step<N: Fixed>(
    series: &mut Vec<N>,
    term: N,
    centre: &Fraction,
    half_radius: &Fraction,
) {
    let (mut sum, mut below) = (term, N::zero());
    for i in 0..series.len() {
        series.get(i + 1).into_iter().for_each(|above| below.add(above));
        sum.add_product(&below, half_radius);
        sum.add_product(&series[i], centre);
        below = std::mem::replace(&mut series[i], std::mem::replace(&mut sum, N::zero()));
        if i == 0 {
            below.add(&below.clone());
        }
    }
    sum.add_product(&below, half_radius);
    series.push(sum);
}

/// The same in the powers of t.
#[inline(always)]
fn power_step<N: Fixed>(series: &mut Vec<N>, term: N, centre: &Fraction, radius: &Fraction) {
    let mut sum = term;
    for entry in series.iter_mut() {
        sum.add_product(entry, centre);
        let old = std::mem::replace(entry, std::mem::replace(&mut sum, N::zero()));
        sum.add_product(&old, radius);
    }
    series.push(sum);
}
