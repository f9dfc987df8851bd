//! The terms of a system's relaxations, and where they are stored.

use std::collections::BTreeMap;

use crate::eval::Family;
use crate::model::support::{widened, with_divisors};
use crate::tuning::relaxation::{FEW_TERMS, MAX_DEGREE, MAX_FILL_IN, MAX_TERMS};

/// A row has a lane for each equation and one more, and is at most this wide.
pub(super) const MAX_WIDTH: usize = 204;
/// Most systems fit in this, whose terms are quicker to hash.
pub(super) const USUAL_WIDTH: usize = 24;
/// Coefficients this many bits below their equation's largest count as underflow.
const NEGLIGIBLE_BITS: i64 = 900;

pub(super) struct BasisTerm {
    /// The equations that have a multiple of this term. It is zero in all others.
    pub equations: Vec<usize>,
    /// The axes that occur, with their exponents.
    pub factors: Vec<(usize, f64)>,
    /// The place of the term divided by its first axis, which comes before its own.
    pub parent: usize,
}

pub(crate) struct Shape {
    pub(super) axes: usize,
    pub(super) degree: usize,
    /// The constant, each axis, each axis's square, and all other divisors of the system's terms.
    pub(super) terms: Vec<BasisTerm>,
    /// Place, equation and value of each scaled coefficient.
    pub(super) coefficients: Vec<(usize, usize, f64)>,
    /// A fibre is the terms that differ in one axis only. Entry `[axis][k]` has the places of
    /// those whose exponent ends at `k`, one fibre after another.
    pub(super) fibres: Vec<Vec<Vec<usize>>>,
    /// About how many nanoseconds one relaxation takes.
    pub cost: u64,
}

type MultiIndex = Vec<u32>;

impl Shape {
    /// `None` if the system is too large.
    pub fn of(family: &Family, degree: u32) -> Option<Self> {
        let (axes, degree) = (family.variables(), degree.max(2));
        if axes >= MAX_WIDTH || degree > MAX_DEGREE || family.term_count() > axes * MAX_TERMS {
            return None;
        }
        let found = ordered(
            if axes < USUAL_WIDTH {
                divisors::<USUAL_WIDTH>(family)
            } else {
                divisors::<MAX_WIDTH>(family)
            }?,
            axes,
        );
        let places: BTreeMap<&[u32], usize> =
            found.iter().enumerate().map(|(place, term)| (&term.0[..], place)).collect();
        let place_with = |exponents: &[u32], axis: usize, k: u32| {
            places.get(&[&exponents[..axis], &[k], &exponents[axis + 1..]].concat()[..]).copied()
        };

        let mut coefficients = Vec::new();
        for (equation, (polynomial, scaled)) in
            family.polynomials().zip(family.approximations()).enumerate()
        {
            for ((exponents, _), c) in polynomial.terms().zip(&scaled.coefficients) {
                if c.exponent > scaled.shift - NEGLIGIBLE_BITS {
                    coefficients.push((places[exponents], equation, c.scaled_down(scaled.shift)));
                }
            }
        }
        let term = |(exponents, equations): &(MultiIndex, Vec<usize>)| {
            let present = (0..axes).filter(|&axis| exponents[axis] > 0);
            let parent = present.clone().find_map(|j| place_with(exponents, j, exponents[j] - 1));
            let factors = present.map(|axis| (axis, exponents[axis].into())).collect();
            BasisTerm { equations: equations.clone(), factors, parent: parent.unwrap_or(0) }
        };
        let fibres = |axis: usize| {
            let mut by_degree = vec![Vec::new(); degree as usize + 1];
            for (second, _) in found.iter().filter(|(exponents, _)| exponents[axis] == 1) {
                let fibre: Vec<usize> = (0..).map_while(|k| place_with(second, axis, k)).collect();
                by_degree[fibre.len() - 1].extend(fibre);
            }
            by_degree
        };
        let (terms, fibres): (Vec<_>, _) =
            (found.iter().map(term).collect(), (0..axes).map(fibres).collect());
        let steps = |term: &BasisTerm| 4 + term.equations.len() + 2 * term.factors.len();
        let steps = terms.iter().map(steps).sum::<usize>() + axes * axes;
        let cost = (300 + steps * (axes + 4) / 8) as u64;
        Some(Self { axes, degree: degree as usize, terms, coefficients, fibres, cost })
    }
}

/// The divisors of the equations' terms, each with the equations that have a multiple of it.
fn divisors<const W: usize>(family: &Family) -> Option<BTreeMap<MultiIndex, Vec<usize>>> {
    let most = (MAX_FILL_IN * family.term_count()).clamp(FEW_TERMS, MAX_TERMS);
    let mut found = BTreeMap::<MultiIndex, Vec<usize>>::new();
    for (equation, polynomial) in family.polynomials().enumerate() {
        let terms = polynomial.terms().map(|(exponents, _)| widened(exponents));
        for term in with_divisors::<W>(terms, most)? {
            let exponents = term[..family.variables()].iter().map(|&k| k.into()).collect();
            found.entry(exponents).or_default().push(equation);
        }
        if found.len() > most {
            return None;
        }
    }
    Some(found)
}

/// In the order of [`Shape::terms`]. A divisor comes before its multiples.
fn ordered(
    mut found: BTreeMap<MultiIndex, Vec<usize>>,
    axes: usize,
) -> Vec<(MultiIndex, Vec<usize>)> {
    let power = |k: u32| {
        (0..axes).map(move |axis| (0..axes).map(|j| if j == axis { k } else { 0 }).collect())
    };
    let leading = [vec![0; axes]].into_iter().chain(power(1)).chain(power(2));
    let mut terms: Vec<_> =
        leading.map(|term| (term.clone(), found.remove(&term).unwrap_or_default())).collect();
    terms.extend(found);
    terms
}
