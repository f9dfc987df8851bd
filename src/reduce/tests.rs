//! Units are found, and change no value.

use std::sync::Arc;

use rug::Rational;

use super::Units;
use crate::arith::to_sides;
use crate::problem::{EnclosedSystem, Formula, Step};
use crate::{Inequality, input};

fn in_units(text: &str) -> (Units, EnclosedSystem) {
    let problem = input::parse(text).unwrap();
    let system = EnclosedSystem::from(Arc::new(problem.system));
    (Units::of(&system, &to_sides(&problem.domain)), system)
}

#[test]
fn units_follow_the_terms_that_must_cancel() {
    assert_eq!(in_units("x^2 + y^2*2^80 = 2^40; x = y*2^40 + 2^20").0.0, [20, -20]);
    for text in [
        "x^2 + y^2 = 1; x - y = 1e-100",
        "1e30*x^2 + 1e30*y^2 = 1e30; x = 3*y",
        "x, y in [-1, 1]; x^2 + y = 1e30; x = y^3",
    ] {
        assert!(in_units(text).0.are_users(), "{text}");
    }
}

#[test]
fn every_form_of_the_system_keeps_its_values() {
    let (units, users) = in_units("(x - 3e9)^3*(y*1e7 - 1) = 1e27; x*y = 300; x*y^2 < 1");
    let new = units.system(&users).unwrap();
    let measured = [Rational::from((5, 3)), Rational::from((-2, 7))];
    let point = [0, 1].map(|axis| measured[axis].clone() << units.exponent(axis));
    let values = |system: &EnclosedSystem, at: &[Rational]| -> Vec<Option<Rational>> {
        let sides = system.inequalities().iter().map(Inequality::polynomial);
        let expanded = system.equations().iter().chain(sides).map(|p| p.value_at(at));
        expanded.chain(system.formulas().iter().map(|formula| value(formula, at))).collect()
    };
    assert!(!units.are_users() && !users.formulas().is_empty());
    assert_eq!(values(&new, &measured), values(&users, &point));
}

fn value(formula: &Formula, at: &[Rational]) -> Option<Rational> {
    let mut values = Vec::<Rational>::new();
    for step in &formula.steps {
        values.push(match *step {
            Step::Constant(ref c) => c.clone(),
            Step::Variable(axis) => at[axis].clone(),
            Step::Sum(ref terms) => terms.iter().map(|(c, a)| c.clone() * &values[*a]).sum(),
            Step::Product(a, b) => values[a].clone() * &values[b],
            Step::Power(a, k) => rug::ops::Pow::pow(values[a].clone(), k),
        });
    }
    values.pop()
}
