use rug::float::Constant;
use rug::{Float, Rational};

use super::simplified;
use crate::algebra::{constants, range};
use crate::arith::{Interval, Multi};
use crate::stop::Stop;
use crate::testing::{for_seeds, pick};
use crate::{System, input};

/// The system x = `constant`.
fn simple(constant: &str) -> System {
    let system = input::parse(&format!("x = {constant}")).unwrap().system;
    simplified(&system, &Stop::never()).unwrap()
}

fn fraction(constant: &str) -> Option<Rational> {
    let system = simple(constant);
    system.equations()[0].value_at(&[0.into()]).map(|value| -value)
}

#[test]
fn exact_values_are_found() {
    for (constant, value) in [
        ("cos(0) + exp(0) + cosh(0)", "3"),
        ("sin(0) + log(1) + acos(1) + atanh(0) + acosh(1)", "0"),
        ("cos(pi/2) + sin(-7*pi) + tan(pi)", "0"),
        ("sin(pi/6) + cos(2*pi/3)*tan(pi/4)", "0"),
        ("cos((4*atan(1))/3)", "1/2"),
        ("cos(pi/4) - sin(pi/4)", "0"),
        ("cos(pi/5) - cos(2*pi/5)", "1/2"),
        ("cos(7*pi/180)^2 + sin(7*pi/180)^2", "1"),
        ("sqrt(8) - 2*sqrt(2)", "0"),
        ("sqrt(2)*sqrt(3) - sqrt(6)", "0"),
        ("sqrt(3 + 2*sqrt(2)) - sqrt(2)", "1"),
        ("cbrt(7 + 5*sqrt(2)) + cbrt(7 - 5*sqrt(2))", "2"),
        ("rootof(1.4, 1.5, -2, 0, 1)/sqrt(2)", "1"),
        ("log2(1/8) + log10(0.01) + abs(-1/3)", "-14/3"),
        ("log(exp(2)) + exp(log(3))", "5"),
        ("2*acos(0) - pi + 3*atan(sqrt(3)) - 4*asin(-sqrt(2)/2) - 2*pi", "0"),
        ("sqrt(cos(pi/2)) + acos(sin(pi/2))", "0"),
        ("1^pi", "1"),
    ] {
        assert_eq!(fraction(constant), Some(value.parse().unwrap()), "{constant}");
    }
}

#[test]
fn nothing_that_is_merely_near_is_taken_for_a_fraction() {
    for constant in [
        "sqrt(1 + 2^-700)",
        "cos(pi/2 + pi*2^-600)",
        "cos(2^-400)",
        "sqrt(2)*sqrt(3) - sqrt(6 + 10^-300)",
        "cbrt(8 + 10^-9000)",
        "log10(100 + 10^-200)",
        "asin(1/2 + 10^-200) - pi/6",
        "exp(pi*sqrt(163))",
    ] {
        assert_eq!(fraction(constant), None, "{constant}");
    }
}

#[test]
fn an_edge_of_a_domain_is_decided_exactly() {
    for constant in ["sqrt(cos(pi/2) - 10^-300)", "asin(2*sin(pi/6) + 10^-300)", "1/cos(pi/2)"] {
        assert!(input::parse(&format!("x = {constant}")).is_err(), "{constant}");
    }
    assert!(simple("sqrt(cos(pi/2) + 2*10^-300)").has_constants());
}

#[test]
fn a_common_constant_factor_is_divided_out_with_its_sign() {
    let read = |text| input::parse(text).unwrap().system;
    let new = simplified(&read("pi*(x - 1)^2; (3 - pi)*(x - 2) > 0"), &Stop::never()).unwrap();
    let wanted = read("(x - 1)^2; x/2 - 1 < 0");
    assert_eq!((new.equations(), new.inequalities()), (wanted.equations(), wanted.inequalities()));
}

/// Sums of products of a few constants often cancel, and must keep their values whether or not they do.
#[test]
fn simplifying_keeps_every_value() {
    const BITS: u32 = 3000;
    let (pi, at) = (Float::with_val(BITS, Constant::Pi), |x: i32| Float::with_val(BITS, x));
    let mut fractions = 0;
    for_seeds(400, |rng| {
        let mut atom = || {
            let (k, n) = (rng.i32(-12..=12), pick(rng, &[2, 3, 6, 8, 12]));
            let (angle, ratio): (Float, Float) = (pi.clone() * k / n, at(k % 3) / 2u8);
            match rng.u8(..8) {
                0 | 1 => (format!("sin({k}*pi/{n})"), angle.sin()),
                2 | 3 => (format!("cos({k}*pi/{n})"), angle.cos()),
                4 => (format!("sqrt({n})"), at(n).sqrt()),
                5 => (format!("acos({}/2)", k % 3), ratio.acos()),
                6 => (format!("atan({k}/sqrt(3))"), (at(k) / at(3).sqrt()).atan()),
                _ => (format!("abs({k} - sqrt({n}))"), (at(k) - at(n).sqrt()).abs()),
            }
        };
        let [(a, w), (b, x), (c, y), (d, z)] = [(); 4].map(|()| atom());
        let text = format!("{a}*{b} - {c}*{d}");
        let system = simple(&text);
        fractions += usize::from(!system.has_constants());
        let mut point = vec![Multi::zero(BITS)];
        point.extend(constants(&system, BITS, &Stop::never()).unwrap());
        let value = range(system.equations()[0].terms(), &point, BITS).mid();
        assert!((value + w * x - y * z).abs() < Float::with_val(53, 1) >> 2900u32, "{text}");
    });
    assert!(fractions > 10);
}
