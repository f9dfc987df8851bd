//! Propagation never loses a planted solution.

use std::sync::Arc;

use fastrand::Rng;
use rug::Rational;
use rug::ops::Pow;

use super::{Propagation, inverse};
use crate::arith::{Double, Interval, Multi};
use crate::stop::Stop;
use crate::strategy::Prepared;
use crate::testing::*;
use crate::{Inequality, System, input};

/// An interval that holds the number, often as tightly as doubles can at one end or both.
fn around(rng: &mut Rng, value: &Rational) -> Double {
    let tight = Double::enclosing(&Multi::from_rational(value, 53), 53);
    let mut reach = || pick(rng, &[0.0, 0.0, 1e-9, 0.3, 2.0, 1e8, 1e200, f64::INFINITY]);
    Double { minus_lo: tight.minus_lo + reach(), hi: tight.hi + reach() }
}

#[test]
fn inverses_keep_every_operand_that_gives_the_result() {
    for_seeds(6000, |rng| {
        let [a, b] = [(); 2].map(|()| exact(awkward(rng)) / pick(rng, &[1, 3]));
        let k = rng.u32(2..8);
        let (x, y) = (around(rng, &a), around(rng, &b));
        let (product, power) = (b * &a, a.clone().pow(k));
        assert_holds(&inverse::power(&x, k), &power);
        assert_holds(&inverse::factor(&x, &y, &around(rng, &product)).unwrap(), &a);
        assert_holds(&inverse::base(&x, k, &around(rng, &power)).unwrap(), &a);
    });
}

/// Returns how many of the boxes were narrowed.
fn assert_keeps(rng: &mut Rng, system: System, solution: &[Rational]) -> usize {
    let prepared = Prepared::new(Arc::new(system), Vec::new(), 0, &Stop::never()).unwrap();
    let mut contractor = Propagation::new(prepared.network());
    let is_narrowed = |_: &usize| {
        let before: Vec<Double> = solution.iter().map(|x| around(rng, x)).collect();
        let mut sides = before.clone();
        assert!(contractor.propagate(&mut sides), "{before:?} was discarded");
        sides.iter().zip(solution).for_each(|(side, x)| assert_holds(side, x));
        sides != before
    };
    (0..10).filter(is_narrowed).count()
}

fn solution(rng: &mut Rng) -> Vec<Rational> {
    let count = rng.usize(1..=4);
    let coordinate = |_| {
        let fraction = Rational::from((rng.i8(-9..=9), rng.u8(1..=8)));
        fraction << pick(rng, &[0, 0, 0, 0, 0, 40, -40, 600, -600])
    };
    (0..count).map(coordinate).collect()
}

#[test]
fn expanded_equations_and_tight_inequalities_keep_a_solution() {
    let mut narrowed = 0;
    for_seeds(500, |rng| {
        let point = solution(rng);
        let mut vanishing = || through(&polynomial(rng, point.len(), 5, 4), &point);
        let (edge, equations) = (vanishing(), point.iter().map(|_| vanishing()).collect());
        let system = system(equations).with_inequalities(vec![Inequality::positive(edge)]);
        narrowed += assert_keeps(rng, system.unwrap(), &point);
    });
    assert!(narrowed > 2000, "only {narrowed} of 5000 boxes were narrowed");
}

/// A nested expression, and its value at the point.
fn expression(rng: &mut Rng, point: &[Rational], depth: u32) -> (String, Rational) {
    if depth == 0 {
        let (axis, shift) = (rng.usize(..point.len()), Rational::from((rng.i8(-3..=3), 3)));
        return (format!("(x{axis} + ({shift}))"), shift + &point[axis]);
    }
    let [(a, x), (b, y)] = [(); 2].map(|()| expression(rng, point, depth - 1));
    match rng.u32(..6) {
        0 => (format!("({a} - {b}/7)"), x - y / 7),
        1 => (format!("(-{a}*{a})"), -x.square()),
        k @ (2 | 3) => (format!("({a}^{k})"), x.pow(k)),
        _ => (format!("({a}*{b})"), x * y),
    }
}

#[test]
fn written_forms_keep_a_solution() {
    let (mut narrowed, mut formulas) = (0, 0);
    for_seeds(400, |rng| {
        let point = solution(rng);
        let names: Vec<String> = (0..point.len()).map(|axis| format!("x{axis}")).collect();
        let mut text: String = names.iter().map(|x| format!("{x} in [-inf, inf]\n")).collect();
        for _ in &names {
            let (left, value) = expression(rng, &point, 2);
            text += &format!("{left} = {value}\n");
        }
        let system = input::parse(&text).unwrap().system;
        formulas += system.formulas().len();
        narrowed += assert_keeps(rng, system, &point);
    });
    assert!(narrowed > 2000 && formulas > 400, "{narrowed} boxes narrowed, {formulas} formulas");
}

#[test]
fn a_box_without_a_solution_is_discarded() {
    let problem = input::parse("x^2 + y^2 = 1\n x*y = 2").unwrap();
    let prepared = Prepared::new(Arc::new(problem.system), Vec::new(), 0, &Stop::never()).unwrap();
    assert!(!Propagation::new(prepared.network()).propagate(&mut [Double::ENTIRE; 2]));
}

#[test]
fn dense_linear_equations_are_solved_by_propagation_alone() {
    let system =
        crate::input::parse("2*x + y + z = 7; x + 2*y + z = 8; x + y + 2*z = 9").unwrap().system;
    let prepared =
        crate::strategy::Prepared::new(system.into(), Vec::new(), 0, &Stop::never()).unwrap();
    let mut sides = [Double::new(-1e8, 1e8); 3];
    assert!(Propagation::new(prepared.network()).propagate(&mut sides));
    for (side, root) in sides.iter().zip([1.0, 2.0, 3.0]) {
        assert!(
            -side.minus_lo <= root && root <= side.hi && side.minus_lo + side.hi < 1e-12,
            "{side:?}"
        );
    }
}
