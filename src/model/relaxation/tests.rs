//! Relaxations against their polynomials, in exact rationals.

use std::sync::Arc;

use fastrand::Rng;
use rug::Rational;

use super::expansion::Expansion;
use super::range::Range;
use super::{MAX_AXES, Relaxed, Shape, relaxer, relaxer_on};
use crate::Polynomial;
use crate::arith::{Double, Interval};
use crate::eval::{Family, Role};
use crate::model::lanes::{LANES, Lanes, Vector};
use crate::model::machine::Machine;
use crate::testing::*;

/// Equations that vanish at a point, and a box that holds it, often at a corner.
fn planted(rng: &mut Rng) -> (Family, Shape, Vec<Rational>, Vec<Double>) {
    let n = pick(rng, &[1, 2, 2, 3, 3, 4, 7, 8, 11, 12, 9, 16, 17, 30, MAX_AXES]);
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
        let mut expansion = Expansion::<{ MAX_AXES.div_ceil(LANES) }>::new(&shape);
        if !expansion.move_to::<Vector<LANES>>(&sides) {
            return;
        }
        let point = member(rng, &sides);
        let local = |(j, x): (usize, &Rational)| {
            (x - exact(expansion.centre[j])) / exact(expansion.radius[j])
        };
        let t: Vec<Rational> = point.iter().enumerate().map(local).collect();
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

/// z·t + q·T₂(t) in two axes is made to vanish at an extreme of one or both, where the bounds are tight.
#[test]
fn a_range_keeps_a_zero_at_its_very_end() {
    let mut tight = 0;
    for_seeds(20_000, |rng| {
        let mut number = || ordinary(rng) * pick(rng, &[0.0, 0.1, 1.0, 1.0, 10.0]);
        let terms = [[number(), number()], [number(), number()]];
        let t = terms.map(|[z, q]| pick(rng, &[-1.0, 1.0, (-z / (4.0 * q)).clamp(-1.0, 1.0)]));
        let t = [if rng.bool() { t[0] } else { ordinary(rng) / 2.0 }, t[1]];
        let t = t.map(|t| exact(if t.is_nan() { 0.0 } else { t }));
        let part =
            |([z, q], t): (&[f64; 2], &Rational)| exact(*z) * t + exact(*q) * chebyshev(2, t);
        let value: Rational = terms.iter().zip(&t).map(part).sum();
        let error = (exact(value.to_f64()) - &value).abs().to_f64().next_up();
        let reach = terms.as_flattened().iter().map(|c| c.abs()).sum::<f64>() + error;
        let terms = terms.map(|pair| pair.map(Vector::<LANES>::splat));
        let mut range = Range::new(Vector::splat(-value.to_f64()), Vector::splat(reach));
        terms.iter().for_each(|&[z, q]| range.sharpen(z, q));
        assert!(!range.excludes_zero());
        for (&[z, q], t) in terms.iter().zip(&t) {
            let Some([minus_lo, hi]) = range.confine(z, q).map(|ends| ends.map(|x| x.0[0])) else {
                continue;
            };
            assert_holds(&Double { minus_lo, hi }, t);
            tight += usize::from(hi < 0.99 && hi - t.to_f64() < 1e-6);
        }
    });
    assert!(tight > 300, "only {tight} bounds were tight");
}

#[test]
fn narrowing_keeps_a_root() {
    let mut narrowed = 0;
    for_seeds(500, |rng| {
        let (_, shape, root, mut sides) = planted(rng);
        let machines = Machine::available(LANES).into_iter();
        let (mut relaxers, mut guide) =
            (Vec::from_iter(machines.map(|x| relaxer_on(x, &shape))), Vec::new());
        for _ in 0..12 {
            let before = sides.clone();
            let narrow = |relaxer: &mut Box<dyn super::Relaxer + '_>| {
                let (mut sides, mut guide) = (sides.clone(), guide.clone());
                (relaxer.narrow(&mut sides, &mut guide), sides, guide)
            };
            let mut results = Vec::from_iter(relaxers.iter_mut().map(narrow));
            assert!(results.iter().all(|x| *x == results[0]), "the instruction sets disagree");
            let verdict;
            (verdict, sides, guide) = results.swap_remove(0);
            assert_ne!(verdict, Relaxed::Empty);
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
    assert_eq!(
        relaxer(&shape).narrow(&mut [Double::new(-1.0, 1.0); 2], &mut Vec::new()),
        Relaxed::Empty
    );
}

#[test]
fn no_monomial_passes_the_range_that_the_underflow_bound_assumes() {
    let problem = crate::input::parse("x^7 = 1").unwrap();
    let shape = Shape::of(&Family::new(Arc::new(problem.system), Role::Equations), 7).unwrap();
    let accepts = |bound: f64| {
        Expansion::<1>::new(&shape).move_to::<Vector<LANES>>(&[Double::new(0.0, bound)])
    };
    let too_large = 1.85 * 2f64.powi(42);
    assert!(too_large.powi(7) > 2f64.powi(300) && !accepts(too_large) && accepts(2f64.powi(41)));
}
