//! Relaxations against their polynomials, in exact rationals.

use std::sync::Arc;

use fastrand::Rng;
use rug::Rational;

use super::expansion::{AxisMap, Expansion};
use super::range::Range;
use super::row::LaneRow;
use super::{MAX_WIDTH, Relaxed, Shape, relaxer};
use crate::Polynomial;
use crate::arith::{Double, Interval};
use crate::eval::{Family, Role};
use crate::testing::*;

/// Equations that vanish at a point, and a box that holds it, often at a corner.
fn planted(rng: &mut Rng) -> (Family, Shape, Vec<Rational>, Vec<Double>) {
    let n = pick(rng, &[1, 2, 2, 3, 3, 4, 7, 8, 11, 12, 15, 16, MAX_WIDTH - 1]);
    let (degree, terms) = (rng.u32(1..=if n < 4 { 6 } else { 3 }), pick(rng, &[3, 8, 20]));
    let (extreme, radius) = (rng.u8(..8) == 0, pick(rng, &[1.0, 0.1, 1e-3, 1e-9, 1e-15]));
    let side = |_| {
        let scale = if extreme { pick(rng, &[1.0, 1e-300, 1e-110, 1e12, 1e200]) } else { 1.0 };
        let (centre, radius) = (ordinary(rng), radius * pick(rng, &[1.0, 1.0, 1.0, 0.01, 0.0]));
        Double::new((centre - radius) * scale, (centre + radius) * scale)
    };
    let sides: Vec<Double> = (0..n).map(side).collect();
    let root = member(rng, &sides);
    let mut equations: Vec<_> =
        (0..n).map(|_| through(&polynomial(rng, n, degree, terms), &root)).collect();
    if n > 1 && rng.u8(..4) == 0 {
        let (first, bits) = (equations[0].clone(), pick(rng, &[10u32, 30, 50, 1000]));
        let small = equations[1].terms().map(|(e, c)| (e, c.clone() >> bits));
        let sum = small.chain(first.terms().map(|(e, c)| (e, c.clone() / 3)));
        equations[1] = Polynomial::new(n, sum).unwrap();
    }
    let family = Family::new(Arc::new(system(equations)), Role::Equations);
    let shape = Shape::of(&family, degree).unwrap();
    (family, shape, root, sides)
}

fn chebyshev(k: usize, t: &Rational) -> Rational {
    let next = |(before, last): (Rational, Rational), _| (last.clone(), last * t * 2 - before);
    (0..k).fold((t.clone(), Rational::from(1)), next).1
}

#[test]
fn an_expansion_encloses_its_polynomials() {
    let mut compared = 0;
    for_seeds(200, |rng| {
        let (family, shape, _, sides) = planted(rng);
        let mut expansion = Expansion::<MAX_WIDTH>::new(&shape);
        if !expansion.move_to(&sides) {
            return;
        }
        let point = member(rng, &sides);
        let local = |(x, map): (&Rational, &AxisMap)| (x - exact(map.centre)) / exact(map.radius);
        let t: Vec<Rational> = point.iter().zip(&expansion.maps).map(local).collect();
        assert!(t.iter().all(|t| t.clone().abs() <= 1));
        for (i, (polynomial, scaled)) in
            family.polynomials().zip(family.approximations()).enumerate()
        {
            let mut error = polynomial.value_at(&point).unwrap() >> scaled.shift as i32;
            for (term, row) in shape.terms.iter().zip(&expansion.rows).filter(|x| x.1[i] != 0.0) {
                assert!(term.equations.contains(&i));
                let factors = term.factors.iter().map(|&(j, k)| chebyshev(k as usize, &t[j]));
                error -= factors.product::<Rational>() * exact(row[i]);
            }
            assert!(error.abs() <= expansion.error[i], "equation {i}");
            compared += 1;
        }
    });
    assert!(compared > 1000, "only {compared} comparisons");
}

/// z·t + q·T₂(t) in two axes is made to vanish at its extremes, where the range is tight.
#[test]
fn a_range_keeps_a_zero_at_its_very_end() {
    for_seeds(3000, |rng| {
        let mut number = || ordinary(rng) * pick(rng, &[0.0, 0.1, 1.0, 1.0, 10.0]);
        let terms = [[number(), number()], [number(), number()]];
        let t = terms.map(|[z, q]| pick(rng, &[-1.0, 1.0, (-z / (4.0 * q)).clamp(-1.0, 1.0)]));
        let t = t.map(|t| exact(if t.is_nan() { 0.0 } else { t }));
        let part =
            |([z, q], t): (&[f64; 2], &Rational)| exact(*z) * t + exact(*q) * chebyshev(2, t);
        let value: Rational = terms.iter().zip(&t).map(part).sum();
        let error = (exact(value.to_f64()) - &value).abs().to_f64().next_up();
        let reach = terms.as_flattened().iter().map(|c| c.abs()).sum::<f64>() + error;
        let [[z0, q0], [z1, q1]] = terms;
        let leading = [-value.to_f64(), z0, z1, q0, q1].map(|c| LaneRow::<4>::from_fn(|_| c));
        let range = Range::new(&leading, &LaneRow::from_fn(|_| reach), |_| true);
        assert!(!range.excludes_zero(0));
        let mut map = AxisMap::default();
        map.radius = 1.0;
        (0..2).for_each(|axis| assert_holds(&range.confine(0, terms[axis], &map), &t[axis]));
    });
}

#[test]
fn narrowing_keeps_a_root() {
    let mut narrowed = 0;
    for_seeds(500, |rng| {
        let (_, shape, root, mut sides) = planted(rng);
        let mut relaxer = relaxer(&shape);
        for _ in 0..12 {
            let before = sides.clone();
            assert_ne!(relaxer.narrow(&mut sides), Relaxed::Empty);
            sides.iter().zip(&root).for_each(|(side, x)| assert_holds(side, x));
            narrowed += usize::from(sides != before);
            let axis = rng.usize(..sides.len());
            if let Some([lower, upper]) = sides[axis].split_at(&sides[axis].mid()) {
                sides[axis] = if root[axis] <= lower.hi { lower } else { upper };
            }
        }
    });
    assert!(narrowed > 1000, "only {narrowed} of 6000 boxes were narrowed");
}

#[test]
fn a_combination_discards_what_no_equation_does() {
    let problem = crate::input::parse("x*y + x = 0.1\nx*y + x + y/10 = 0.5").unwrap();
    let family = Family::new(Arc::new(problem.system), Role::Equations);
    let shape = Shape::of(&family, 2).unwrap();
    assert_eq!(relaxer(&shape).narrow(&mut [Double::new(-1.0, 1.0); 2]), Relaxed::Empty);
}

#[test]
fn no_monomial_passes_the_range_that_the_underflow_bound_assumes() {
    let problem = crate::input::parse("x^7 = 1").unwrap();
    let shape = Shape::of(&Family::new(Arc::new(problem.system), Role::Equations), 7).unwrap();
    let accepts = |bound: f64| Expansion::<8>::new(&shape).move_to(&[Double::new(0.0, bound)]);
    let too_large = 1.85 * 2f64.powi(42);
    assert!(too_large.powi(7) > 2f64.powi(300) && !accepts(too_large) && accepts(2f64.powi(41)));
}
