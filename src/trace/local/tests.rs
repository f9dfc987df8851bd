//! The enclosures are compared with exact values, and the tubes with planted curves.

use std::sync::Arc;

use fastrand::Rng;
use rug::{Float, Rational};

use super::{Equations, Frame, Programs, Size, Tube};
use crate::arith::{Double, Interval, Multi};
use crate::program::Row;
use crate::stop::Stop;
use crate::testing::{assert_holds, exact, for_seeds, member, pick, polynomial, system, through};
use crate::tiles::{Scaled, Units};
use crate::{Polynomial, System};

fn with_equations<T>(system: System, units: &[i32], work: impl FnOnce(&mut Equations) -> T) -> T {
    let (system, programs, stop) = (Arc::new(system), Programs::default(), Stop::never());
    work(&mut Equations::new(&system, &programs, Units(units.to_vec()), 1024, &stop).unwrap())
}

fn curve(equations: Vec<Polynomial>) -> System {
    let zero = Polynomial::zero(equations[0].variable_count());
    let padding = vec![zero; equations[0].variable_count() - equations.len()];
    system([equations.clone(), padding].concat()).with_relations(equations, Vec::new())
}

fn entry(scaled: &Scaled, index: usize) -> Multi {
    scaled.entries[index].to_exact().shifted(scaled.exponent)
}

/// A polynomial whose terms may cancel by very many bits near 1.
fn dense(rng: &mut Rng, variables: usize) -> Polynomial {
    let terms = [(vec![0; variables], -1), ([vec![1], vec![0; variables - 1]].concat(), 1)];
    let factor = Polynomial::new(variables, terms).unwrap();
    let (degree, terms) = (rng.u32(3..9), rng.usize(5..60));
    let start = polynomial(rng, variables, degree, terms);
    (0..pick(rng, &[0, 0, 5, 40])).fold(start, |product, _| product.product(&factor).unwrap())
}

#[test]
fn values_and_derivatives_are_enclosed() {
    for_seeds(60, |rng| {
        let n = rng.usize(2..4);
        let (f, units) = (dense(rng, n), Vec::from_iter((0..n).map(|_| rng.i32(-2..4))));
        // A program may divide a polynomial of very long coefficients by a power of two.
        let largest =
            f.coefficients().iter().map(|c| c.clone().abs()).max().unwrap_or_else(|| 1.into());
        let f =
            Polynomial::new(n, f.terms().map(|(e, c)| (e, Rational::from(c / &largest)))).unwrap();
        with_equations(curve(vec![f.clone()]), &units, |equations| {
            for _ in 0..4 {
                let (length, precision) =
                    (0.05 * 0.5f64.powi(pick(rng, &[0, 2, 9, 30, 70])), pick(rng, &[53, 53, 106]));
                let origin = Vec::from_iter((0..n).map(|_| 2.5 * rng.f64() - 1.25));
                let centre = Vec::from_iter(origin.iter().map(|&x| Float::with_val(precision, x)));
                let point = Vec::from_iter(origin.iter().map(|&x| exact(x)));
                let by = |f: &Polynomial, axes: &[usize], point: &[Rational]| {
                    let derivative = axes.iter().fold(f.clone(), |f, &axis| f.derivative(axis));
                    derivative.value_at(point).unwrap()
                        << axes.iter().map(|&axis| units[axis]).sum::<i32>()
                };
                let (axes, first) = (
                    equations.axes[0].clone(),
                    equations.first_order(&centre, length, precision).unwrap(),
                );
                assert_holds(&entry(&first[0], 0), &by(&f, &[], &point));
                for (slot, &axis) in axes.iter().enumerate() {
                    assert_holds(&entry(&first[0], slot + 1), &by(&f, &[axis], &point));
                }
                let offsets = Vec::from_iter(
                    (0..n).map(|_| Double::new(-rng.f64() * length / 4.0, rng.f64() * length)),
                );
                let hessian = equations.hessians(&centre, &offsets, precision).unwrap();
                let moved = member(rng, &offsets)
                    .into_iter()
                    .zip(&point)
                    .zip(&units)
                    .map(|((d, x), &unit)| (d << unit) + x);
                let moved = Vec::from_iter(moved);
                for (index, (j, k)) in Row::pairs(&axes).enumerate() {
                    assert!(hessian[0].entries[index].is_bounded());
                    assert_holds(&entry(&hessian[0], index), &by(&f, &[j, k], &moved));
                }
            }
        });
    });
}

#[test]
fn the_series_along_a_line_is_enclosed() {
    let problem =
        crate::input::parse("x, y in [0, 4]\nexp(x*y) + sqrt(x)/y + (x + sin(y))^5 = 0\nx = y")
            .unwrap();
    let system =
        problem.system.with_relations(problem.system.equations()[..1].to_vec(), Vec::new());
    let f = |t: f64| {
        let [x, y] = [1.25 + t, 0.75 - 0.5 * t];
        (x * y).exp() + x.sqrt() / y + (x + y.sin()).powi(5)
    };
    let step = 1e-3;
    let second = (f(step) - 2.0 * f(0.0) + f(-step)) / (2.0 * step * step);
    let third =
        (f(2.0 * step) - 2.0 * f(step) + 2.0 * f(-step) - f(-2.0 * step)) / (12.0 * step.powi(3));
    with_equations(system, &[0, 0], |equations| {
        let origin = [1.25, 0.75].map(|x| Float::with_val(53, x));
        let series = equations
            .series(&origin, &[1.0, -0.5], Double::new(-1e-9, 1e-9), 106)
            .unwrap()
            .unwrap();
        for (term, expected) in series[0].iter().zip([second, third]) {
            let term = entry(term, 0);
            assert!(
                [term.lo, term.hi].iter().all(|x| (x.to_f64() / expected - 1.0).abs() < 1e-4),
                "{expected}"
            );
        }
    });
}

/// Two rational points of the curve are planted, of which the second is very near the tube.
#[test]
fn a_planted_point_in_a_tube_is_on_its_arc() {
    let (mut inside, mut outside) = (0, 0);
    for_seeds(150, |rng| {
        let n = rng.usize(2..4);
        let origin = Vec::from_iter((0..n).map(|_| f64::from(rng.i32(-64..64)) / 64.0));
        let point = Vec::from_iter(origin.iter().map(|&x| exact(x)));
        let size = 0.5f64.powi(rng.i32(4..14));
        let other =
            Vec::from_iter(origin.iter().map(|x| exact(x + size * (2.0 * rng.f64() - 1.0))));
        let planted = |_| {
            let [f, g] = [(); 2].map(|()| through(&polynomial(rng, n, 5, 24), &point));
            let [a, b] = [&f, &g].map(|x| x.value_at(&other).unwrap());
            let terms = f.terms().map(|(e, c)| (e, Rational::from(c * &b)));
            Polynomial::new(n, terms.chain(g.terms().map(|(e, c)| (e, -Rational::from(c * &a)))))
                .unwrap()
        };
        let system = curve((1..n).map(planted).collect());
        with_equations(system, &vec![1; n], |equations| {
            let sides = Vec::from_iter(other.iter().map(|x| Multi::from_rational(x, 106)));
            for sign in [-1.0, 1.0] {
                let centre = origin.iter().map(|&x| Float::with_val(106, x)).collect();
                let Some(frame) = Frame::new(equations, centre, None, size, 106).unwrap() else {
                    return;
                };
                let Ok(tube) = Tube::fit(equations, frame, sign, Size::of(size), 1e-3).unwrap()
                else {
                    return;
                };
                let position = tube.locate(equations, &sides);
                if !tube.holds(&position) {
                    outside += 1;
                    continue;
                }
                inside += 1;
                assert!(position.across[0] <= tube.thickness);
                let mut guess = tube.predict(equations, position.station.mid(), 106);
                guess[tube.frame.lead] = sides[tube.frame.lead].lo.clone();
                let landing =
                    tube.land(equations, guess, 106, 1e-6).unwrap().expect("106 bits are enough");
                landing.sides.iter().zip(&other).for_each(|(side, x)| assert_holds(side, x));
            }
        });
    });
    assert!(inside > 20 && outside > 20, "{inside} inside, {outside} outside");
}
