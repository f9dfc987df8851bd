//! One suite for the compiled and the MPFR evaluator, at every order.

use std::sync::Arc;

use fastrand::Rng;
use rug::Rational;

use super::{Evaluator, Family, Interpreted, Native, Order, Role};
use crate::arith::{Double, DyadicBox, Interval, Multi, enclosing, to_exact};
use crate::stop::Stop;
use crate::testing::*;
use crate::{Options, Polynomial, input};

const ORDERS: [Order; 3] = [Order::Values, Order::Gradients, Order::Hessians];

fn family(equations: Vec<Polynomial>) -> Family {
    let family = Family::new(Arc::new(system(equations)), Role::Equations);
    assert!(family.scheme(Order::Values).is_some(), "no native code was made");
    family
}

/// What an evaluator's outputs stand for, by symbolic differentiation.
fn outputs(family: &Family, order: Order) -> Vec<Polynomial> {
    let (n, mut all) = (family.variables(), Vec::new());
    for (polynomial, approximation) in family.polynomials().zip(family.approximations()) {
        let terms = polynomial.terms().map(|(e, c)| (e, c.clone() >> approximation.shift as i32));
        let p = Polynomial::new(n, terms).unwrap();
        let pairs = (0..n).flat_map(|j| (j..n).map(move |k| (j, k)));
        match order {
            Order::Values => all.push(p),
            Order::Gradients => all.extend((0..n).map(|j| p.derivative(j))),
            Order::Hessians => all.extend(pairs.map(|(j, k)| p.derivative(j).derivative(k))),
        }
    }
    all
}

/// Evaluates boxes of doubles with each evaluator, which it keeps, so that stale state would show.
struct Both<'a> {
    family: &'a Family,
    native: Native<'a>,
    interpreted: [Interpreted<'a>; 2],
}

impl Both<'_> {
    fn with(family: &Family, test: impl FnOnce(&mut Both)) {
        let stop = Stop::starting_now(&Options::default());
        let interpreted = [53, 150].map(|bits| Interpreted::new(family, bits, &stop));
        test(&mut Both { family, native: Native::new(family, &stop), interpreted });
    }

    /// Each evaluator's precision and outputs.
    fn evaluate(&mut self, order: Order, sides: &[Double]) -> [(u32, DyadicBox); 3] {
        fn run<E: Evaluator>(
            e: &mut E,
            order: Order,
            sides: &DyadicBox,
            count: usize,
        ) -> (u32, DyadicBox) {
            let mut out = vec![E::Interval::constant(7.0); count];
            e.evaluate(order, &enclosing::<_, Vec<_>>(sides, e.precision()), &mut out);
            (e.precision(), to_exact(&out))
        }
        let (sides, [low, high]) = (&to_exact(sides), &mut self.interpreted);
        let count = self.family.count() * order.outputs(sides.len());
        let native = run(&mut self.native, order, sides, count);
        [native, run(low, order, sides, count), run(high, order, sides, count)]
    }
}

fn assert_encloses(rng: &mut Rng, equations: Vec<Polynomial>, side: impl Fn(&mut Rng) -> Double) {
    let family = family(equations);
    Both::with(&family, |both| {
        for order in ORDERS {
            let outputs = outputs(&family, order);
            for _ in 0..4 {
                let sides: Vec<Double> = (0..family.variables()).map(|_| side(rng)).collect();
                let (results, point) = (both.evaluate(order, &sides), member(rng, &sides));
                for (index, output) in outputs.iter().enumerate() {
                    let value = output.value_at(&point).unwrap();
                    results.iter().for_each(|(_, ranges)| assert_holds(&ranges[index], &value));
                }
            }
        }
    });
}

fn equations(rng: &mut Rng, degree: u32, terms: usize) -> Vec<Polynomial> {
    let n = rng.usize(1..=4);
    let equation = |_| {
        let terms = rng.usize(..=terms);
        polynomial(rng, n, degree, terms)
    };
    (0..n).map(equation).collect()
}

#[test]
fn dense_polynomials_are_enclosed_on_boxes_of_every_sign() {
    for_seeds(50, |rng| {
        let equations = equations(rng, 7, 50);
        assert_encloses(rng, equations, |rng| interval(rng, ordinary));
    });
}

#[test]
fn schemes_that_are_laid_out_in_several_batches_are_enclosed() {
    for_seeds(1, |rng| {
        let equations = (0..3).map(|_| polynomial(rng, 3, 40, 1200)).collect();
        assert_encloses(rng, equations, |rng| Double::point(f64::from(rng.i8(..)) / 128.0));
    });
}

#[test]
fn gaps_between_exponents_are_enclosed() {
    for_seeds(40, |rng| {
        let equations = equations(rng, 90, 5);
        assert_encloses(rng, equations, |rng| interval(rng, ordinary));
    });
}

#[test]
fn overflow_subnormals_and_infinite_sides_are_enclosed() {
    for_seeds(80, |rng| {
        let mut equations = equations(rng, 4, 6);
        for p in &mut equations {
            let spread = |(e, c): (_, &Rational)| (e, c.clone() << pick(rng, &[0, 0, 950, -1060]));
            *p = Polynomial::new(p.variable_count(), p.terms().map(spread)).unwrap();
        }
        assert_encloses(rng, equations, |rng| {
            let side = interval(rng, awkward);
            maybe_unbounded(rng, side)
        });
    });
}

#[test]
fn cancellation_is_enclosed() {
    let expanded = ["(x - 1)^14 * (y - 1)", "(x - y)^9 + (3*x - 2*y - 1)^6 / 7"]
        .map(|text| input::parse_polynomial(text, &["x", "y"]).unwrap());
    for_seeds(10, |rng| {
        assert_encloses(rng, expanded.to_vec(), |rng| Double::point(1.0 + 1e-4 * ordinary(rng)));
    });
}

#[test]
fn a_points_enclosure_is_as_narrow_as_the_precision_allows() {
    for_seeds(30, |rng| {
        let family = family(equations(rng, 8, 30));
        let point: Vec<f64> = (0..family.variables()).map(|_| ordinary(rng)).collect();
        let sides: Vec<Double> = point.iter().map(|&x| Double::point(x)).collect();
        let sizes: Vec<Rational> = point.iter().map(|x| exact(x.abs())).collect();
        Both::with(&family, |both| {
            for order in ORDERS {
                let results = both.evaluate(order, &sides);
                for (index, p) in outputs(&family, order).iter().enumerate() {
                    let terms = p.terms().map(|(e, c)| (e, c.clone().abs()));
                    let weight = Polynomial::new(sizes.len(), terms).unwrap().value_at(&sizes);
                    for (bits, ranges) in &results {
                        let width = ranges[index].to_span().width();
                        assert!(width.unwrap() <= weight.clone().unwrap() >> (bits - 8));
                    }
                }
            }
        });
    });
}

#[test]
fn the_kernel_equals_horners_rule_in_inari() {
    for_seeds(60, |rng| {
        let terms = (0..rng.u32(2..20)).map(|k| ([k], rng.i32(1..1000) * pick(rng, &[-1, 1])));
        let family = family(vec![Polynomial::new(1, terms).unwrap()]);
        let point = |c: &Rational| inari::interval!(c.to_f64(), c.to_f64()).unwrap();
        let coefficients: Vec<_> =
            outputs(&family, Order::Values)[0].terms().map(|(_, c)| point(c)).collect();
        Both::with(&family, |both| {
            for side in (0..20).map(|_| interval(rng, ordinary)) {
                let x = inari::interval!(-side.minus_lo, side.hi).unwrap();
                let expected = coefficients.iter().rev().copied().reduce(|a, c| a.mul_add(x, c));
                let [native, mpfr, _] = both
                    .evaluate(Order::Values, &[side])
                    .map(|(_, ranges)| ranges[0].to_span().to_interval());
                assert_eq!(Some(native), expected);
                // MPFR rounds the product and the sum, where the others round once.
                assert!(native.subset(mpfr));
            }
        });
    });
}

#[test]
fn an_interrupted_evaluation_proves_nothing() {
    let terms = (0..20_000).map(|k| ([k], 1));
    let family = family(vec![Polynomial::new(1, terms).unwrap()]);
    let options = Options::default();
    options.interrupt.request();
    let (stop, mut out) = (Stop::starting_now(&options), to_exact(&[Double::new(0.5, 1.0)]));
    Interpreted::new(&family, 106, &stop).evaluate(Order::Values, &out.clone(), &mut out);
    assert_eq!(out, to_exact(&[Double::ENTIRE]));
}

#[test]
fn fixed_point_values_are_enclosed_and_narrow() {
    let stop = Stop::starting_now(&Options::default());
    for_seeds(400, |rng| {
        let (n, limbs, terms) =
            (rng.usize(1..=3), pick(rng, &[2, 3, 7, 40]), pick(rng, &[1, 5, 60]));
        let family = family((0..n).map(|_| polynomial(rng, n, 12, terms)).collect());
        let scales: Vec<i32> = (0..n).map(|_| pick(rng, &[0, 0, 1, -30, 700])).collect();
        let coordinate = |&scale: &i32| {
            let long = rug::Float::with_val(pick(rng, &[20, 53, 200, 3000]), ordinary(rng)) / 3u32;
            long << scale
        };
        let point: Vec<rug::Float> = scales.iter().map(coordinate).collect();
        let fixed = family.fixed(&scales, limbs, &Stop::never()).unwrap();
        let (values, _) = fixed.values(family.runs(), &point, &stop).unwrap();
        let point: Vec<Rational> = point.iter().map(|x| x.to_rational().unwrap()).collect();
        for ((value, exact), polynomial) in
            values.iter().zip(outputs(&family, Order::Values)).zip(&fixed.polynomials)
        {
            assert_holds(value, &exact.value_at(&point).unwrap());
            assert!(value.log_width() < f64::from(polynomial.unit + 18));
        }
    });
}

/// Every term up to a degree that is high enough for shared powers, with coefficients of one kind.
fn dense(rng: &mut Rng) -> Family {
    let (n, degree) = pick(rng, &[(1, 150), (2, 14), (2, 20), (3, 9)]);
    let kind = rng.u8(..4);
    let digits =
        |index: u32| Vec::from_iter((0..n).map(|j| index / (degree + 1u32).pow(j) % (degree + 1)));
    let all = Vec::from_iter(
        (0..(degree + 1).pow(n)).map(digits).filter(|x| x.iter().sum::<u32>() <= degree),
    );
    let mut coefficient = || match kind {
        0 => Rational::from(rng.i8(..)),
        1 => Rational::from(rng.i64(..) >> rng.u8(..40)),
        2 => exact(ordinary(rng)),
        _ => Rational::from((rng.i128(..), rng.u8(1..8))) << rng.u32(..400),
    };
    let equation = |_| Polynomial::new(n as usize, all.iter().map(|x| (x, coefficient()))).unwrap();
    family((0..n).map(equation).collect())
}

#[test]
fn shared_powers_enclose_every_order_on_tiny_boxes() {
    let (stop, mut taken) = (Stop::never(), 0);
    for_seeds(40, |rng| {
        let (family, bits) = (dense(rng), pick(rng, &[64, 128, 700]));
        let depth: u32 = pick(rng, &[30, bits - 4, 2 * bits]);
        let side = |_| {
            let x =
                (rug::Float::with_val(bits, ordinary(rng)) / 3u32) << pick(rng, &[0i32, 0, 3, -25]);
            let other = x.clone() + (x.clone().abs() >> depth);
            Multi { lo: x, hi: other }
        };
        let sides: DyadicBox = (0..family.variables()).map(side).collect();
        let (point, order) = (member(rng, &sides), pick(rng, &ORDERS));
        let (outputs, derivatives) = (outputs(&family, order), order.derivatives(sides.len()));
        let mut out = vec![Multi::zero(bits); outputs.len()];
        let shared = family.shared_powers();
        if shared
            .and_then(|x| x.evaluate(family.rows(), &derivatives, &sides, (bits, &stop), &mut out))
            .is_none()
        {
            return;
        }
        taken += 1;
        let sizes = Vec::from_iter(point.iter().map(|x| x.clone().abs()));
        for (range, output) in out.iter().zip(&outputs) {
            assert_holds(range, &output.value_at(&point).unwrap());
            let terms = output.terms().map(|(e, c)| (e, c.clone().abs()));
            let weight = Polynomial::new(sizes.len(), terms).unwrap().value_at(&sizes).unwrap();
            assert!(range.to_span().width().unwrap() <= weight >> (depth.min(bits) - 10));
        }
    });
    assert!(taken >= 25, "only {taken} were evaluated");
}

#[test]
fn values_in_doubles_are_enclosed() {
    for_seeds(300, |rng| {
        let (degree, number) =
            pick(rng, &[(7, ordinary as fn(&mut Rng) -> f64), (60, ordinary), (4, awkward)]);
        let family = if degree == 7 && rng.u8(..4) == 0 {
            dense(rng)
        } else {
            family(equations(rng, degree, 40))
        };
        let point = Vec::from_iter((0..family.variables()).map(|_| number(rng)));
        let (values, _) = family.values_in_doubles(&point);
        let point = Vec::from_iter(point.into_iter().map(exact));
        for (value, output) in values.iter().zip(outputs(&family, Order::Values)) {
            assert_holds(value, &output.value_at(&point).unwrap());
            assert!(degree == 4 || value.is_bounded());
        }
    });
}

#[test]
fn values_on_lines_are_accurate() {
    for_seeds(20, |rng| {
        let family = dense(rng);
        let (n, outputs) = (family.variables(), outputs(&family, Order::Values));
        let mut lines = super::Lines::new(&vec![1.0; n]);
        for _ in 0..if n < 3 { 10 } else { 0 } {
            let point = [rng.f64() * 2.0 - 1.0, pick(rng, &[-0.9, 0.6, 1.0])];
            let values = lines.values(&family, &point[..n], &Stop::never()).unwrap();
            for (value, output) in values.iter().zip(&outputs) {
                let expected = output.value_at(&point.map(exact)[..n]).unwrap().to_f64();
                assert!((value / expected - 1.0).abs() < 0.002, "{value} for {expected}");
            }
        }
    });
}

#[test]
fn one_long_denominator_is_not_copied_into_every_term() {
    let term = |k: u32| ([k], Rational::from(1) >> if k == 7 { 100_000u32 } else { 0 });
    assert!(
        family(vec![Polynomial::new(1, (0..900).map(term)).unwrap()]).shared_powers().is_none()
    );
}
