//! The multiplicity of a rational root, and a box that holds no other, for systems of any size.
//!
//! Move the root to 0, and let r = max |xⱼ|. Drop all terms above an order K from the equations'
//! multiples by monomials, and eliminate, lowest degrees first. If every monomial of some degree
//! k ≤ K leads a row, then by Nakayama's lemma all those are in the local ideal, and the multiplicity
//! is the number of lower monomials that lead none. Each xⱼᵏ then is a combination of rows, so at
//! another root it equals what was dropped: rᵏ ≤ C·rᴷ⁺¹, which fails for small r.

use std::cmp::Reverse;
use std::sync::Arc;

use rug::float::Round;
use rug::{Float, Integer, Rational};
use rustc_hash::FxHashMap;

use super::bezout_number;
use super::expand::taylor;
use super::meter::{Meter, Turns};
use super::range::range;
use super::row::{Row, cleared, eliminate, make_primitive, row_words};
use crate::arith::{DOUBLE_PRECISION, DyadicBox, Interval, Multi, Point, rounded};
use crate::tuning::exact::{LEAST_SPARE_ORDER, WIDE_HOLE_BITS};
use crate::{Polynomial, System};

/// No other root, real or complex, has all coordinates within 2^`log_radius` of the point's.
pub(crate) struct IsolatedPoint {
    pub(super) point: Vec<Rational>,
    pub(super) multiplicity: u32,
    pub(super) log_radius: i32,
}

/// For a root of a system whose equations have no constants. The answer is `None` if it lies on a
/// curve of complex roots.
pub(crate) fn isolate_point(
    system: &Arc<System>,
    point: Vec<Rational>,
) -> Turns<Option<IsolatedPoint>> {
    let system = system.clone();
    Turns::new(|meter| async move { isolate(&system, point, &meter).await })
}

async fn isolate(system: &System, point: Vec<Rational>, meter: &Meter) -> Option<IsolatedPoint> {
    let equations = system.plain_equations();
    let (reach, mut order) = (Reach::new(&equations, &point, meter).await, 1);
    loop {
        let echelon = Echelon::new(&equations, &point, order, &reach, meter).await;
        let (full_degree, count) = echelon.corank();
        let Some(degree) = full_degree else {
            // No isolated root has a multiplicity above Bézout's number.
            (u64::from(count) <= bezout_number(system)).then_some(())?;
            order += order.div_ceil(3);
            continue;
        };
        let log_radius = echelon.log_radius(degree, meter).await.min(reach.log_radius);
        // Each further order takes a higher root of C.
        if order >= degree + LEAST_SPARE_ORDER
            || count == 1
            || log_radius >= reach.log_radius - WIDE_HOLE_BITS
        {
            return Some(IsolatedPoint { point, multiplicity: count, log_radius });
        }
        order = degree + LEAST_SPARE_ORDER;
    }
}

fn above<T>(value: T) -> Float
where
    Float: rug::ops::AssignRound<T, Round = Round, Ordering = std::cmp::Ordering>,
{
    rounded(DOUBLE_PRECISION, value, Round::Up)
}

fn size(number: &Integer) -> Float {
    above(&*number.as_abs())
}

/// A radius R, and for each equation a bound on the sum of its terms' sizes at r = R.
struct Reach {
    log_radius: i32,
    sums: Vec<Float>,
}

impl Reach {
    /// Within 1/degree of its distance from 0, no term grows much.
    async fn new(equations: &[Polynomial], point: &[Rational], meter: &Meter) -> Self {
        let sizes: DyadicBox = point
            .iter()
            .map(|x| Multi::from_rational(&x.clone().abs(), DOUBLE_PRECISION))
            .collect();
        let degree = equations.iter().map(Polynomial::degree).max().unwrap_or(0).max(1);
        let largest = sizes.iter().filter_map(|size| size.hi.get_exp()).max();
        let log_radius = largest.map_or(-1, |bits| bits - 1 - degree.ilog2() as i32);
        let radius = Multi::point(Float::power_of_two(log_radius));
        let corner: DyadicBox = sizes.iter().map(|size| size.add(&radius)).collect();
        let mut sums = Vec::new();
        for equation in equations {
            meter.spend(600 * equation.term_count() as u64).await;
            let terms = equation.terms().map(|(exponents, c)| (exponents, c.clone().abs()));
            sums.push(range(terms, &corner, DOUBLE_PRECISION).hi);
        }
        Self { log_radius, sums }
    }
}

/// At any root with r ≤ R, the row's terms add up to at most `dropped`·rᴷ⁺¹ in size.
#[derive(Clone)]
struct BoundedRow {
    row: Row<Reverse<usize>>,
    dropped: Float,
}

struct Echelon {
    order: u32,
    /// All those up to the order, by increasing degree.
    monomials: Vec<Vec<u32>>,
    /// By leading monomial.
    pivots: Vec<Option<BoundedRow>>,
}

fn degree(exponents: &[u32]) -> u32 {
    exponents.iter().sum()
}

impl Echelon {
    async fn new(
        equations: &[Polynomial],
        point: &[Rational],
        order: u32,
        reach: &Reach,
        meter: &Meter,
    ) -> Self {
        let monomials = monomials(point.len(), order, meter).await;
        let places: FxHashMap<&[u32], usize> =
            monomials.iter().map(Vec::as_slice).zip(0..).collect();
        let mut expansions = Vec::new();
        for (equation, sum) in equations.iter().zip(&reach.sums) {
            let terms = taylor(equation, point, order, meter).await;
            let terms = terms.iter().map(|(exponents, c)| (Reverse(places[&exponents[..]]), c));
            let (row, multiplier) = cleared(terms.collect(), meter).await;
            expansions.push((row, above(sum * &size(&multiplier))));
        }
        let mut echelon =
            Self { order, pivots: vec![None; monomials.len()], monomials: Vec::new() };
        let mut kept = 0;
        // The short rows of high degree come first, and keep the later eliminations short.
        for factor in monomials.iter().rev().filter(|factor| degree(factor) < order) {
            for (terms, sum) in &expansions {
                meter.spend(200 + terms.len() as u64 * (80 + 2 * point.len() as u64)).await;
                // A term of degree d > K is at most Rᵈ⁻ᴷ⁻¹·rᴷ⁺¹.
                let scaled = |x: Float, degree: u32| {
                    x << (reach.log_radius * (degree as i32 - order as i32 - 1))
                };
                let (mut row, mut dropped) = (Row::new(), scaled(sum.clone(), degree(factor)));
                for (Reverse(place), c) in terms {
                    let product: Vec<u32> =
                        monomials[*place].iter().zip(factor).map(|(a, b)| a + b).collect();
                    match places.get(&product[..]) {
                        Some(&place) => row.push((Reverse(place), c.clone())),
                        None => dropped = above(&dropped + &scaled(size(c), degree(&product))),
                    }
                }
                let mut relation = BoundedRow { row, dropped };
                echelon.reduce(&mut relation, meter).await;
                if let Some(&(Reverse(lead), _)) = relation.row.first() {
                    let content = make_primitive(&mut relation.row, meter).await;
                    relation.dropped = above(&relation.dropped / &content);
                    kept += row_words(&relation.row);
                    meter.keep(kept).await;
                    echelon.pivots[lead] = Some(relation);
                }
            }
        }
        Self { monomials, ..echelon }
    }

    /// Subtracts rows from a multiple of a relation until its first term leads none. Returns the multiplier.
    async fn reduce(&self, BoundedRow { row, dropped }: &mut BoundedRow, meter: &Meter) -> Integer {
        let mut multiplier = Integer::from(1);
        while let Some(pivot) =
            row.first().and_then(|(Reverse(lead), _)| self.pivots[*lead].as_ref())
        {
            let (a, b) = eliminate(row, 0, &pivot.row, |place| place, meter).await;
            *dropped = above(&above(&*dropped * &size(&a)) + &above(&pivot.dropped * &size(&b)));
            multiplier *= a;
            meter.spend(400).await;
        }
        multiplier
    }

    /// The least degree whose monomials all lead rows, and how many lower ones lead none.
    fn corank(&self) -> (Option<u32>, u32) {
        let mut missing = vec![0; self.order as usize + 1];
        for (monomial, pivot) in self.monomials.iter().zip(&self.pivots) {
            missing[degree(monomial) as usize] += u32::from(pivot.is_none());
        }
        (missing.iter().position(|&count| count == 0).map(|k| k as u32), missing.iter().sum())
    }

    /// The logarithm of a radius up to which rᵏ ≤ C·rᴷ⁺¹ fails on every axis.
    async fn log_radius(&self, full_degree: u32, meter: &Meter) -> i32 {
        let mut best = vec![i32::MIN; self.monomials[0].len()];
        for (place, monomial) in self.monomials.iter().enumerate().skip(1) {
            let k = degree(monomial);
            let Some(axis) = monomial.iter().position(|&e| e == k).filter(|_| k <= full_degree)
            else {
                continue;
            };
            // If nothing remains, a multiple of the power is the combination of rows that was subtracted.
            let mut rest =
                BoundedRow { row: vec![(Reverse(place), 1.into())], dropped: Float::of(0.0) };
            let multiplier = self.reduce(&mut rest, meter).await;
            if rest.row.is_empty() {
                let bound = above(&rest.dropped / &multiplier);
                let none = if bound.is_zero() { i32::MAX } else { i32::MIN };
                let bits = bound
                    .get_exp()
                    .map_or(none, |bits| (-bits).div_euclid((self.order + 1 - k) as i32));
                best[axis] = best[axis].max(bits);
            }
        }
        best.into_iter().min().unwrap_or(i32::MIN)
    }
}

/// All monomials up to a degree, in an order that multiplication keeps.
async fn monomials(axes: usize, order: u32, meter: &Meter) -> Vec<Vec<u32>> {
    let (mut all, mut start) = (vec![vec![0; axes]], 0);
    for _ in 0..order {
        let end = all.len();
        for index in start..end {
            meter.spend(200 * axes as u64).await;
            meter.keep((all.len() * (axes + 16)) as u64).await;
            for axis in all[index].iter().rposition(|&e| e > 0).unwrap_or(0)..axes {
                let mut next = all[index].clone();
                next[axis] += 1;
                all.push(next);
            }
        }
        start = end;
    }
    all
}
