//! Models against their polynomials, in exact rationals.

use std::sync::Arc;

use fastrand::Rng;
use rug::{Float, Rational, ops::Pow};

use super::lanes::Vector;
use super::machine::Machine;
use super::{BROAD_LANES, Isolation, LANES, Model, Modeller, Scrutiny, Support, Tables, Verdict};
use crate::arith::{Double, DyadicBox, Interval, Multi};
use crate::eval::{Family, Role};
use crate::stop::Stop;
use crate::testing::*;
use crate::{Options, Polynomial};

/// The highest degree that is tried, by the number of equations.
const DEGREES: [u32; LANES] = [30, 13, 7, 5, 4, 3, 3, 3];

struct Bench<const L: usize> {
    family: Family,
    /// One for each instruction set.
    tables: Vec<Tables<L>>,
    is_sparse: bool,
}

impl<const L: usize> Bench<L> {
    fn new(equations: Vec<Polynomial>, is_dense: bool) -> Self {
        let degree = equations.iter().map(Polynomial::degree).max().unwrap();
        let mut support = Support::of(&equations, degree).unwrap();
        support.listed.take_if(|_| is_dense);
        let on = |machine| Tables::on(machine, &support);
        let tables = Machine::available(support.axes).into_iter().map(on).collect();
        let family = Family::new(Arc::new(system(equations)), Role::Equations);
        Self { family, tables, is_sparse: support.listed.is_some() }
    }

    fn modeller(&self, rng: &mut Rng) -> Modeller<'_, L> {
        Modeller::new(&self.tables[rng.usize(..self.tables.len())])
    }

    fn build(
        &self,
        on: &mut Modeller<L>,
        wanted: &[bool],
        sides: &[Multi],
        bits: u32,
    ) -> Box<Model<L>> {
        let stop = Stop::starting_now(&Options::default());
        match bits {
            53 => on.build(&self.family, wanted, sides).unwrap().0,
            _ => on.build_precisely(&self.family, wanted, sides, bits, &stop).unwrap().0,
        }
    }
}

/// Equations that vanish at a point, and a box that holds it, often on a face or a bisection plane.
fn planted<const L: usize>(rng: &mut Rng) -> (Vec<Polynomial>, Vec<Rational>, DyadicBox) {
    let sizes: &[usize] =
        if L == LANES { &[1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 8] } else { &[9, 10, 13, 16] };
    let (n, scale) = (pick(rng, sizes), rng.u8(..10));
    let side = |_| {
        let (centre, radius) = (ordinary(rng), pick(rng, &[1.0, 1.0, 0.3, 1e-3, 1e-9]));
        let Multi { lo, hi } = Double::new(centre - radius, centre + radius).to_exact();
        let shift: i32 = if scale == 0 { pick(rng, &[-1100, 30, 1100]) } else { 0 };
        Multi { lo: lo << shift, hi: hi << shift }
    };
    let sides: DyadicBox = (0..n).map(side).collect();
    let (root, terms) = (member(rng, &sides), pick(rng, &[4, 12, 40]));
    let degree = rng.u32(1..=if scale == 0 { 3 } else { DEGREES[n.min(LANES) - 1] });
    let equations = (0..n).map(|_| through(&polynomial(rng, n, degree, terms), &root)).collect();
    (equations, root, sides)
}

/// The local coordinates of a point, if it is in the model's window.
fn local<const L: usize>(model: &Model<L>, point: &[Rational]) -> Option<Vec<Rational>> {
    let coordinate = |(side, x): (&Multi, &Rational)| {
        let span = side.to_span();
        span.contains(x).then(|| (x - span.midpoint().unwrap()) * 2 / span.width().unwrap())
    };
    model.window.sides().iter().zip(point).map(coordinate).collect()
}

/// The exact value of each row of a model, at a point in the user's coordinates.
fn values<const L: usize>(
    modeller: &Modeller<L>,
    model: &Model<L>,
    point: &[Rational],
) -> Vec<Rational> {
    let layout = &modeller.tables.layout;
    let chebyshev = |t: Rational| {
        let mut all = vec![Rational::from(1), t];
        (2..=model.degree).for_each(|k| all.push(all[k - 1].clone() * &all[1] * 2 - &all[k - 2]));
        all
    };
    let tables: Vec<_> = local(model, point).unwrap().into_iter().map(chebyshev).collect();
    let vectors = &model.coefficients[..layout.vectors(model.degree)];
    let terms = vectors.iter().flat_map(|vector| vector.0.chunks(layout.width));
    let mut sums = vec![Rational::new(); layout.axes];
    for (term, exponents) in terms.zip(&layout.exponents) {
        if term.iter().any(|&c| c != 0.0) {
            let basis: Rational =
                tables.iter().zip(exponents).map(|(t, &k)| &t[k as usize]).product();
            sums.iter_mut().zip(term).for_each(|(sum, &c)| *sum += exact(c) * &basis);
        }
    }
    sums
}

/// What the polynomial of a model in one variable is multiplied by, besides a power of two.
fn factor<const L: usize>(model: &Model<L>, point: &[Rational]) -> Rational {
    let divisor = model.window.placement.combination.get().and_then(|x| x.divisor.as_ref());
    divisor.map_or(1.into(), |(bound, k)| (bound.to_rational().unwrap() / &point[0]).pow(*k))
}

#[track_caller]
fn assert_within_remainder<const L: usize>(
    model: &Model<L>,
    values: &[Rational],
    expected: &[Rational],
) {
    for ((value, expected), remainder) in values.iter().zip(expected).zip(model.remainder.0) {
        let error = Rational::from(value - expected).abs();
        assert!(error <= remainder, "the error {:e} exceeds {remainder:e}", error.to_f64());
    }
}

/// Judges a model that holds a root, and returns a smaller one that holds it too.
fn descend<const L: usize>(
    rng: &mut Rng,
    modeller: &mut Modeller<L>,
    mut model: Box<Model<L>>,
    root: &[Rational],
) -> Box<Model<L>> {
    let verdict = modeller.judge(
        &mut model,
        Scrutiny { truncation: pick(rng, &[0.0, 1e-8, 1e-2]), combines: rng.bool() },
    );
    assert_ne!(verdict, Verdict::Empty);
    root.iter().enumerate().for_each(|(axis, x)| assert_holds(&model.live_side(axis), x));
    let t = local(&model, root).unwrap();
    model.live.iter().zip(&t).for_each(|(&[lo, hi], t)| assert_holds(&Double::new(lo, hi), t));
    if verdict == Verdict::NearlyLinear {
        match modeller.isolate(&model) {
            Isolation::Empty => panic!("isolation lost the root"),
            Isolation::Failed => {}
            Isolation::Narrowed(part) => {
                part.iter().zip(root).for_each(|(s, x)| assert_holds(s, x))
            }
            Isolation::OnlyRoot(only) => {
                only.enclosure().iter().zip(root).for_each(|(s, x)| assert_holds(s, x));
            }
        }
    }
    if rng.bool() && (0..root.len()).filter(|&axis| modeller.shrink(&mut model, axis)).count() > 0 {
        return model;
    }
    let mut halves = modeller.halve(model, rng.usize(..root.len()));
    rng.shuffle(&mut halves);
    halves.into_iter().flatten().find(|half| local(half, root).is_some()).expect("a half holds it")
}

#[test]
fn a_model_encloses_its_polynomial_after_any_bisections() {
    fn check<const L: usize>(seeds: u64) {
        let (mut sparse, mut compared) = (0, 0);
        for_seeds(seeds, |rng| {
            let (equations, root, sides) = planted::<L>(rng);
            let bench = Bench::<L>::new(equations.clone(), rng.bool());
            let (modeller, n) = (&mut bench.modeller(rng), root.len());
            sparse += usize::from(bench.is_sparse);
            // MPFR's build may mix equations, so it gets one. Each row is then 2ᵏ times its equation.
            let (bits, only) = (pick(rng, &[53, 53, 64, 200]), rng.usize(..n));
            let wanted: Vec<bool> = (0..n).map(|i| bits == 53 || i == only).collect();
            let mut model = bench.build(modeller, &wanted, &sides, bits);
            let mut scales: Vec<Option<i32>> = vec![None; n];
            for _ in 0..rng.u8(1..25) {
                let point = member(rng, &model.window.sides());
                let values = values(modeller, &model, &point);
                let mut expected = values.clone();
                for i in (0..n).filter(|&i| wanted[i]) {
                    let value = equations[i].value_at(&point).unwrap() * factor(&model, &point);
                    if scales[i].is_none()
                        && values[i].clone().abs() > model.remainder.0[i].max(1e-18) * 1e3
                    {
                        let ratio = Float::with_val(53, &values[i]) / &value;
                        scales[i] = Some((ratio * 0.75f64).get_exp().unwrap());
                    }
                    if let Some(scale) = scales[i] {
                        (expected[i], compared) = (value << scale, compared + 1);
                    }
                }
                assert_within_remainder(&model, &values, &expected);
                model = descend(rng, modeller, model, &root);
            }
        });
        assert!(
            sparse > 0 && compared > 15 * seeds,
            "{sparse} sparse systems, {compared} comparisons"
        );
    }
    check::<LANES>(200);
    check::<BROAD_LANES>(25);
}

#[test]
fn a_model_of_a_band_of_terms_encloses_its_polynomial() {
    let (mut built, mut divided) = (0, 0);
    for_seeds(60, |rng| {
        let degree = pick(rng, &[200u32, 900, 3100]);
        let polynomial =
            Polynomial::new(1, (0..=degree).map(|k| ([k], rng.i8(1..) * pick(rng, &[-1, 1]))))
                .unwrap();
        let bench = Bench::<LANES>::new(vec![polynomial.clone()], true);
        let (centre, radius) = (f64::from(rng.i8(..)) / 64.0, 0.5f64.powi(rng.i32(2..14)));
        let (sides, modeller) =
            ([Double::new(centre - radius, centre + radius).to_exact()], &mut bench.modeller(rng));
        let Some((model, _)) = modeller.build(&bench.family, &[true], &sides) else { return };
        let known = model.window.placement.combination.get().unwrap();
        let shift = known.shifts[0] - bench.family.approximations()[0].shift;
        (built, divided) = (built + 1, divided + usize::from(known.divisor.is_some()));
        for x in members(rng, &sides[0]) {
            let point = [x];
            let expected =
                (polynomial.value_at(&point).unwrap() * factor(&model, &point)) << shift as i32;
            assert_within_remainder(&model, &values(modeller, &model, &point), &[expected]);
        }
    });
    assert!(built > 40 && divided > 10, "{built} models, {divided} divided");
}

/// The remainder of a build is generous, and would hide a missing term in that of a later step.
#[test]
fn each_bisection_accounts_for_its_own_error() {
    fn check<const L: usize>(seeds: u64) {
        for_seeds(seeds, |rng| {
            let (equations, _, sides) = planted::<L>(rng);
            let bench = Bench::<L>::new(equations, rng.bool());
            let modeller = &mut bench.modeller(rng);
            let mut model = bench.build(modeller, &[true; L], &sides, 53);
            for _ in 0..4 {
                // Without a constant term, no row is discarded at once.
                (model.coefficients[0], model.remainder) = (Vector::ZERO, Vector::ZERO);
                let point = member(rng, &model.window.sides());
                let before = values(modeller, &model, &point);
                modeller.judge(
                    &mut model,
                    Scrutiny { truncation: pick(rng, &[0.0, 0.0, 1e-3]), combines: rng.bool() },
                );
                model.live = [[-1.0, 1.0]; L];
                let halves = modeller.halve(model, rng.usize(..sides.len()));
                model = halves.into_iter().flatten().find(|h| local(h, &point).is_some()).unwrap();
                assert_within_remainder(&model, &values(modeller, &model, &point), &before);
            }
        });
    }
    check::<LANES>(150);
    check::<BROAD_LANES>(18);
}

#[test]
fn shrinking_accounts_for_its_own_error_at_every_shift() {
    fn check<const L: usize>(seeds: u64) {
        let mut shrunk = 0;
        for_seeds(seeds, |rng| {
            let (equations, _, sides) = planted::<L>(rng);
            let bench = Bench::<L>::new(equations, rng.bool());
            let modeller = &mut bench.modeller(rng);
            let [parent, mut model] = [(); 2].map(|()| {
                let mut model = bench.build(modeller, &[true; L], &sides, 53);
                (model.coefficients[0], model.remainder) = (Vector::ZERO, Vector::ZERO);
                model
            });
            modeller.judge(&mut model, Scrutiny { truncation: 0.0, combines: true });
            for _ in 0..3 {
                let (axis, middle) = (rng.usize(..sides.len()), f64::from(rng.i8(-2..=2)) / 4.0);
                model.live[axis] = [middle - 0.5, middle + 0.5];
                shrunk += usize::from(modeller.shrink(&mut model, axis));
                let point = member(rng, &model.window.sides());
                let before = values(modeller, &parent, &point);
                assert_within_remainder(&model, &values(modeller, &model, &point), &before);
            }
        });
        assert!(shrunk as u64 > 8 * seeds / 3, "only {shrunk} windows were shrunk");
    }
    check::<LANES>(150);
    check::<BROAD_LANES>(18);
}

#[test]
fn nearly_equal_equations_keep_their_root_in_either_build() {
    fn check<const L: usize>(seeds: u64) {
        for_seeds(seeds, |rng| {
            let (mut equations, root, sides) = planted::<L>(rng);
            let (first, bits) = (equations[0].clone(), pick(rng, &[10, 45, 70, 150]));
            for equation in &mut equations[1..] {
                let terms = equation.terms().map(|(e, c)| (e, c.clone() >> bits as u32));
                let sum = terms.chain(first.terms().map(|(e, c)| (e, c.clone() / 3)));
                *equation = Polynomial::new(root.len(), sum).unwrap();
            }
            let bench = Bench::<L>::new(equations, rng.bool());
            let modeller = &mut bench.modeller(rng);
            let mut model =
                bench.build(modeller, &[true; L], &sides, pick(rng, &[53, 64, 106, 212]));
            let zeros = vec![Rational::new(); root.len()];
            assert_within_remainder(&model, &values(modeller, &model, &root), &zeros);
            for _ in 0..40 {
                model = descend(rng, modeller, model, &root);
            }
        });
    }
    check::<LANES>(120);
    check::<BROAD_LANES>(15);
}

/// Integer planes on [−1, 1]ⁿ have an exact model, so preconditioning makes the only error.
#[test]
fn preconditioning_accounts_for_its_own_error() {
    fn check<const L: usize>(seeds: u64) {
        for_seeds(seeds, |rng| {
            let n = rng.usize(if L == LANES { 2 } else { LANES + 1 }..=L);
            let sides = vec![Double::new(-1.0, 1.0).to_exact(); n];
            let root = member(rng, &sides);
            let common: Vec<i64> = (0..n).map(|_| rng.i64(1..1 << 36)).collect();
            let plane = |_| {
                let unit = |axis: usize| (0..n).map(|j| u32::from(j == axis)).collect::<Vec<_>>();
                let terms = (0..n).map(|axis| (unit(axis), common[axis] + rng.i64(-9..9)));
                through(&Polynomial::new(n, terms).unwrap(), &root)
            };
            let bench = Bench::<L>::new((0..n).map(plane).collect(), true);
            let modeller = &mut bench.modeller(rng);
            let mut model = bench.build(modeller, &[true; L], &sides, 53);
            assert!(values(modeller, &model, &root).iter().all(Rational::is_zero));
            model.remainder = Vector::ZERO;
            descend(rng, modeller, model, &root);
        });
    }
    check::<LANES>(300);
    check::<BROAD_LANES>(37);
}

#[test]
fn all_instruction_sets_agree_bit_for_bit() {
    for_seeds(100, |rng| {
        let (equations, root, sides) = planted::<LANES>(rng);
        let bench = Bench::<LANES>::new(equations, rng.bool());
        let trace = |tables: &Tables<LANES>| {
            let (rng, modeller) = (&mut rng.clone(), &mut Modeller::new(tables));
            let (mut model, mut trace) =
                (bench.build(modeller, &[true; LANES], &sides, 53), vec![]);
            for _ in 0..20 {
                model = descend(rng, modeller, model, &root);
                let vectors = &model.coefficients[..tables.layout.vectors(model.degree)];
                trace.extend(vectors.iter().chain([&model.remainder]).flat_map(|vector| vector.0));
                trace.extend(model.live.as_flattened().iter().chain(&modeller.smears(&model)));
            }
            trace.into_iter().map(f64::to_bits).collect::<Vec<_>>()
        };
        let traces: Vec<_> = bench.tables.iter().map(trace).collect();
        assert!(traces.iter().all(|trace| *trace == traces[0]));
    });
}

/// Each equation ties its axis to the next through a tiny pivot, so Y grows by 10¹⁴ a row.
#[test]
fn a_preconditioner_that_could_overflow_is_not_used() {
    let n = BROAD_LANES;
    let unit = |axis: usize| (0..n).map(|j| u32::from(j == axis)).collect::<Vec<_>>();
    let equation = |i: usize| {
        let next = if i + 1 < n { unit(i + 1) } else { unit(i).iter().map(|k| 3 * k).collect() };
        let sign = if i + 1 < n { 0.0 } else { -0.75 };
        Polynomial::new(n, [(unit(i), exact(1.2e-14 + sign)), (next, exact(1.0))]).unwrap()
    };
    let bench = Bench::<BROAD_LANES>::new((0..n).map(equation).collect(), false);
    let modeller = &mut Modeller::new(&bench.tables[0]);
    let sides = vec![Double::new(-1.0, 1.0).to_exact(); n];
    let mut model = bench.build(modeller, &[true; BROAD_LANES], &sides, 53);
    model.remainder = Vector::from_fn(|_| 1e-3);
    assert_eq!(
        modeller.judge(&mut model, Scrutiny { truncation: 0.0, combines: true }),
        Verdict::Undecided
    );
    assert!(modeller.findings.inverse.iter().flat_map(|y| y.0).any(|y| y.abs() > 1e200));
    assert!(modeller.findings.row_weights.is_none());
}

/// Deep boxes are expanded from neighbourhoods, and equations that nearly repeat are subtracted.
#[test]
fn a_precise_model_encloses_the_combination_that_it_records() {
    let mut mixed = 0;
    for_seeds(200, |rng| {
        let (mut equations, root, sides) = planted::<LANES>(rng);
        let (n, bits) = (root.len(), pick(rng, &[106, 212, 424, 3000]));
        if n > 1 && rng.bool() {
            let small = equations[0].terms().map(|(e, c)| (e, c.clone() >> 30u32));
            let sum = small.chain(equations[1].terms().map(|(e, c)| (e, c.clone())));
            equations[0] = Polynomial::new(n, sum).unwrap();
        }
        let depth = rng.u32(..bits / 2);
        let around = |(side, x): (&Multi, &Rational)| {
            let radius = side.to_span().width().unwrap() >> depth;
            let [lo, hi] = [x.clone() - &radius, radius + x].map(|end| Float::with_val(bits, end));
            Multi { lo, hi }.inflated(0.0)
        };
        let sides: DyadicBox = sides.iter().zip(&root).map(around).collect();
        let bench = Bench::<LANES>::new(equations.clone(), rng.bool());
        let modeller = &mut bench.modeller(rng);
        let model = bench.build(modeller, &[true; LANES], &sides, bits);
        let combination = model.window.placement.combination.get().unwrap();
        mixed += usize::from(!combination.weights.is_empty());
        let point = member(rng, &sides);
        let scaled = |j: usize| {
            let shift = bench.family.approximations()[j].shift as i32;
            Multi::from_rational(&(equations[j].value_at(&point).unwrap() >> shift), 4 * bits)
        };
        for (i, value) in values(modeller, &model, &point).into_iter().enumerate() {
            let sum = combination.weights.get(i).map_or(scaled(i), |weights| {
                (0..n).fold(Multi::zero(53), |sum, j| sum.add(&weights[j].mul(&scaled(j))))
            });
            let shift = combination.shifts[i] as i32;
            let error = Double::new(-model.remainder.0[i], model.remainder.0[i]).to_exact();
            assert_holds(&Multi { lo: sum.lo << shift, hi: sum.hi << shift }.add(&error), &value);
        }
    });
    assert!(mixed > 30, "only {mixed} of 200 models mix their equations");
}

#[test]
fn one_combination_keeps_a_planted_root_and_discards_more_than_preconditioning() {
    let mut discarded = [0; 2];
    for_seeds(150, |rng| {
        let n = rng.usize(3..=7);
        let sides = vec![Double::new(-1.0, 1.0).to_exact(); n];
        let root = member(rng, &sides);
        let equations = (0..n).map(|_| through(&polynomial(rng, n, 3, 150), &root)).collect();
        let bench = Bench::<LANES>::new(equations, true);
        let modeller = &mut bench.modeller(rng);
        let mut model = bench.build(modeller, &[true; LANES], &sides, 53);
        for _ in 0..4 * n {
            model = descend(rng, modeller, model, &root);
            let mut beside = model.window.sides();
            beside[0] = beside[0].add(&Multi::point(beside[0].hi.clone() - &beside[0].lo));
            for (count, combines) in discarded.iter_mut().zip([false, true]) {
                let mut other = bench.build(modeller, &[true; LANES], &beside, 53);
                let verdict = modeller.judge(&mut other, Scrutiny { truncation: 0.0, combines });
                *count += usize::from(verdict == Verdict::Empty);
            }
        }
    });
    assert!(discarded[1] > discarded[0], "{discarded:?}");
}
