//! Every operation against exact rationals, and against inari.

use fastrand::Rng;
use rug::{Float, Rational};

use super::{Double, Interval, Multi, Point, UNIT_ROUNDOFF, Wide, invert};
use crate::Span;
use crate::testing::*;

fn any_double(rng: &mut Rng) -> Double {
    let side = interval(rng, awkward);
    maybe_unbounded(rng, side)
}

/// Its bounds fill their precisions, which differ.
fn any_multi(rng: &mut Rng) -> Multi {
    let side = any_double(rng).to_exact();
    if !side.is_bounded() || rng.u8(..4) == 0 {
        return side;
    }
    let [lo, hi, _] = members(rng, &side);
    let mut rounded =
        |end: Rational| Multi::from_rational(&(end / 3), pick(rng, &[53, 64, 106, 300]));
    Multi { lo: rounded(lo).lo, hi: rounded(hi).hi }
}

fn assert_operations_enclose<I: Interval>(rng: &mut Rng, a: &I, b: &I) {
    let factor = awkward(rng);
    let (sum, difference, product, quotient) = (a.add(b), a.sub(b), a.mul(b), a.div(b));
    for x in members(rng, a) {
        assert_holds(&a.sqr(), &x.clone().square());
        assert_holds(&a.scale(&Point::of(factor)), &(exact(factor) * &x));
        assert_holds(&a.hull(b), &x);
        assert_holds(&I::enclosing(&a.to_exact(), 53), &x);
        for y in members(rng, b) {
            assert_holds(&sum, &(x.clone() + &y));
            assert_holds(&difference, &(x.clone() - &y));
            assert_holds(&product, &(x.clone() * &y));
            if !y.is_zero() {
                assert_holds(&quotient, &(x.clone() / &y));
            }
        }
    }
}

fn assert_set_operations_hold<I: Interval>(a: &I, b: &I) {
    let (x, y) = (a.to_exact(), b.to_exact());
    let common = (x.lo <= y.hi && y.lo <= x.hi)
        .then(|| [if x.lo > y.lo { &x.lo } else { &y.lo }, if x.hi < y.hi { &x.hi } else { &y.hi }])
        .map(|[lo, hi]| Multi { lo: lo.clone(), hi: hi.clone() });
    assert_eq!(a.meet(b).map(|both| both.to_exact()), common);
    assert_eq!((a.is_positive(), a.is_negative()), (x.lo > 0, x.hi < 0));
    assert_eq!(a.is_strictly_inside(b), y.lo < x.lo && x.hi < y.hi);
    assert!(x.is_inside(&a.inflated(0.25).to_exact()));
    if a.is_bounded() {
        assert!(a.is_strictly_inside(&a.inflated(0.0)));
        assert!(I::point(a.mid()).to_exact().is_inside(&x));
        if let Some([lower, upper]) = a.split_at(&a.mid()) {
            assert_eq!(lower.to_exact().hi, upper.to_exact().lo);
            assert_eq!(lower.hull(&upper).to_exact(), x);
        }
    }
}

#[test]
fn double_operations_enclose_the_exact_result() {
    for_seeds(4000, |rng| {
        let (a, b) = (any_double(rng), any_double(rng));
        assert_operations_enclose(rng, &a, &b);
        assert_set_operations_hold(&a, &b);
    });
}

#[test]
fn mpfr_operations_enclose_the_exact_result_at_mixed_precisions() {
    for_seeds(3000, |rng| {
        let (a, b) = (any_multi(rng), any_multi(rng));
        assert_operations_enclose(rng, &a, &b);
        assert_set_operations_hold(&a, &b);
    });
}

fn to_inari(side: &impl Interval) -> inari::Interval {
    side.to_exact().to_span().to_interval()
}

fn beside_inari<I: Interval>(a: &I, b: &I) -> Vec<[inari::Interval; 2]> {
    let (x, y) = (to_inari(a), to_inari(b));
    let mut pairs =
        vec![(a.add(b), x + y), (a.sub(b), x - y), (a.mul(b), x * y), (a.sqr(), x.sqr())];
    pairs.extend(b.excludes_zero().then(|| (a.div(b), x / y)));
    pairs.iter().map(|(ours, tightest)| [to_inari(ours), *tightest]).collect()
}

#[test]
fn double_operations_hold_inaris_tightest_result() {
    for_seeds(4000, |rng| {
        for [ours, tightest] in beside_inari(&any_double(rng), &any_double(rng)) {
            assert!(tightest.subset(ours), "{ours:?} misses {tightest:?}");
        }
    });
}

#[test]
fn operations_lose_only_a_few_last_places() {
    for_seeds(2000, |rng| {
        let (a, b) = (interval(rng, ordinary), interval(rng, ordinary));
        let both = [beside_inari(&a, &b), beside_inari(&a.to_exact(), &b.to_exact())];
        for [ours, tightest] in both.concat() {
            let allowed = 8.0 * f64::EPSILON * tightest.mag() + 1e-280;
            assert!(ours.wid() <= tightest.wid() + allowed, "{ours:?} against {tightest:?}");
        }
    });
}

#[test]
fn mpfr_overflow_and_underflow_keep_the_true_value_inside() {
    let power = |exponent: i32| Multi::point(Float::of(1.0) << exponent);
    let (huge, tiny) = (power(1 << 29), power(-(1 << 29)));
    let (over, under) = (huge.sqr().mul(&huge), tiny.sqr().mul(&tiny));
    assert!(over.hi.is_infinite() && over.lo < huge.sqr().hi);
    assert!(under.lo <= 0 && under.hi > 0);
    assert_holds(&over.mul(&under), &1.into());
    assert_holds(&over.sub(&over), &0.into());
}

#[test]
fn conversions_enclose_rationals_of_any_size() {
    for_seeds(3000, |rng| {
        let value = coefficient(rng) << pick(rng, &[0, 0, 31, -60, 890, -890, 1100, -1100]);
        let (wide, is_exact) = Wide::from_rational(&value);
        let error = ((exact(wide.mantissa) << wide.exponent as i32) / &value - 1u8).abs();
        assert!(error <= if is_exact { 0.0 } else { Wide::CONVERSION_ERROR * UNIT_ROUNDOFF });
        let shift = pick(rng, &[0, 5, 1000, -1000]);
        assert_holds(&wide.enclosure(is_exact, shift.into()), &(value.clone() >> shift));
        assert_holds(&Multi::from_rational(&value, rng.u32(53..200)), &value);
        let next = value.clone() + coefficient(rng).abs();
        let side = Multi::from_span(&Span::new(value.clone(), next.clone()).unwrap());
        assert_holds(&side, &value);
        assert_holds(&side, &next);
    });
}

#[test]
fn the_inverse_pivots_and_refuses_singular_matrices() {
    let mut matrix = [0.0, 2.0, 0.0, 0.0, 0.0, 4.0, 1.0, 1.0, 0.0];
    assert!(invert(&mut matrix, 3, &mut Vec::new()));
    assert_eq!(matrix, [-0.5, 0.0, 1.0, 0.5, 0.0, 0.0, 0.0, 0.25, 0.0]);
    for mut bad in [[1.0, 2.0, 2.0, 4.0], [f64::NAN, 0.0, 0.0, 1.0], [1e-320, 0.0, 0.0, 1.0]] {
        assert!(!invert(&mut bad, 2, &mut Vec::new()));
    }
}
