//! Enclosures of quotients, roots and irrational constants, to any precision.

use std::cmp::Ordering;

use rug::float::{Constant, Round};
use rug::{Float, Rational};

use super::range::range_of;
use crate::arith::{DyadicBox, Interval, Multi, power};
use crate::problem::{Definition, Function, Operation, Radicand};
use crate::stop::Stop;
use crate::{Span, System};

/// No function takes a larger argument, where that would be slow or overflow.
const MAX_ARGUMENT_BITS: f64 = 19.0;
/// From so many bits on, roots are taken by Newton's method.
const NEWTON_ROOT_BITS: u32 = 4096;

/// Some `columns` of the system, from the sides of those that are variables. They come first, and
/// include all that the others use. `None` if a definition may be undefined, except that a root is
/// enclosed where it is defined.
///
/// The answer has all the columns: the constants too, and zeros for the rest.
pub(crate) fn with_definitions(
    system: &System,
    columns: &[usize],
    sides: &[Multi],
    bits: u32,
) -> Option<DyadicBox> {
    let mut all = vec![Multi::zero(bits); system.variables().len() + system.definitions().0.len()];
    all.extend(constants(system, bits, &Stop::never())?);
    for (place, &column) in columns.iter().enumerate() {
        all[column] = match system.definition(column) {
            Some(definition) => value(definition, &all, bits)?,
            None => sides[place].clone(),
        };
    }
    Some(all)
}

/// `None` also if the stop falls due.
pub(crate) fn constants(system: &System, bits: u32, stop: &Stop) -> Option<DyadicBox> {
    let constants = system.definitions().1;
    let first = system.columns() - constants.len();
    let mut all = vec![Multi::zero(bits); if constants.is_empty() { 0 } else { first }];
    for definition in constants {
        (!stop.is_due()).then_some(())?;
        all.push(value(definition, &all, bits)?);
    }
    Some(all.split_off(all.len() - constants.len()))
}

pub(super) fn value(definition: &Definition, columns: &[Multi], bits: u32) -> Option<Multi> {
    let Definition { operation, operand, is_constant, radicand } = definition;
    let operand = range_of(operand, columns, bits);
    match (is_constant, operation) {
        (true, _) if *radicand != Radicand::Any && operand.lo < 0 => None,
        (false, Operation::Root { .. }) => {
            applied(operation, &where_defined(operation, *radicand, &operand)?)
        }
        _ => applied(operation, &operand),
    }
}

/// What is left of an operand within the closed set on which the operation is defined.
pub(crate) fn where_defined(operation: &Operation, radicand: Radicand, x: &Multi) -> Option<Multi> {
    let (lo, hi) = match operation {
        Operation::Root { degree, .. } if degree % 2 == 0 || radicand != Radicand::Any => {
            (0.0, f64::INFINITY)
        }
        Operation::Function(Function::Asin | Function::Acos) => (-1.0, 1.0),
        Operation::Function(Function::Acosh) => (1.0, f64::INFINITY),
        _ => return Some(x.clone()),
    };
    let [lo, hi] = [lo, hi].map(|end| Float::with_val(x.precision(), end));
    x.meet(&Multi { lo, hi })
}

/// In the operand's precision. `None` unless it is defined throughout.
pub(crate) fn applied(operation: &Operation, x: &Multi) -> Option<Multi> {
    let value = match operation {
        &Operation::Root { degree, is_reciprocal } => {
            let root = real_root(x, degree);
            (!root.lo.is_nan())
                .then(|| if is_reciprocal { Multi::constant(1.0).div(&root) } else { root })?
        }
        Operation::Function(function) => function_of(*function, x)?,
        Operation::Pi => {
            let [lo, hi] = [Round::Down, Round::Up]
                .map(|r| Float::with_val_round(x.precision(), Constant::Pi, r).0);
            Multi { lo, hi }
        }
        Operation::Algebraic { coefficients, span } => {
            only_root(coefficients, span, x.precision())?
        }
    };
    value.is_bounded().then_some(value)
}

/// The bounds are NaN where the function is undefined.
fn rising(x: &Multi, function: impl Fn(&mut Float, Round) -> Ordering) -> Multi {
    let Multi { mut lo, mut hi } = x.clone();
    function(&mut lo, Round::Down);
    function(&mut hi, Round::Up);
    Multi { lo, hi }
}

/// The bounds are NaN where it is undefined.
///
/// MPFR works in `degree` times the precision, which takes seconds at the highest. There one step of
/// interval Newton from half the bits is far quicker.
fn real_root(x: &Multi, degree: u32) -> Multi {
    let bits = x.precision();
    if degree < 3 || bits < NEWTON_ROOT_BITS || !x.excludes_zero() {
        return rising(x, |x, round| x.root_round(degree, round));
    }
    let rough = real_root(&Multi::enclosing(x, bits / 2 + 64), degree);
    if rough.lo.is_nan() {
        return rough;
    }
    let rough = Multi::enclosing(&rough, bits);
    let (middle, slope) = (Multi::point(rough.mid()), power(&rough, degree - 1));
    let step = power(&middle, degree).sub(x).div(&slope.mul(&Multi::constant(degree.into())));
    middle.sub(&step).meet(&rough).unwrap_or(rough)
}

/// One evaluation gives both bounds, since MPFR rounds correctly and says which way.
fn at_point(x: &Float, function: fn(&mut Float, Round) -> Ordering) -> Multi {
    let mut lo = x.clone();
    let is_exact = function(&mut lo, Round::Down) == Ordering::Equal;
    let mut hi = lo.clone();
    if !is_exact {
        hi.next_up();
    }
    Multi { lo, hi }
}

fn function_of(function: Function, x: &Multi) -> Option<Multi> {
    use Function::*;
    let grows = matches!(function, Exp | Sin | Cos | Tan | Cot | Sinh | Cosh);
    (!grows || x.log_magnitude() < MAX_ARGUMENT_BITS).then_some(())?;
    // Their slopes are at most 1.
    let wave = |function| at_point(&x.lo, function).add(&x.sub(x));
    let size = || rising(&x.sqr(), Float::sqrt_round);
    Some(match function {
        Exp => rising(x, Float::exp_round),
        Log => rising(x, Float::ln_round),
        Log2 => rising(x, Float::log2_round),
        Log10 => rising(x, Float::log10_round),
        Sin => wave(Float::sin_round),
        Cos => wave(Float::cos_round),
        Tan => wave(Float::sin_round).div(&wave(Float::cos_round)),
        Cot => wave(Float::cos_round).div(&wave(Float::sin_round)),
        Asin => rising(x, Float::asin_round),
        Acos => rising(&Multi { lo: x.hi.clone(), hi: x.lo.clone() }, Float::acos_round),
        Atan => rising(x, Float::atan_round),
        Sinh => rising(x, Float::sinh_round),
        Cosh => rising(&size(), Float::cosh_round),
        Tanh => rising(x, Float::tanh_round),
        Asinh => rising(x, Float::asinh_round),
        Acosh => rising(x, Float::acosh_round),
        Atanh => rising(x, Float::atanh_round),
        Abs => size(),
    })
}

/// Newton's method, whose first step must show that there is exactly one root.
fn only_root(coefficients: &[Rational], span: &Span, bits: u32) -> Option<Multi> {
    let step = |x: &Multi| {
        let (middle, [mut value, mut whole, mut slope]) =
            (Multi::point(x.mid()), [bits; 3].map(Multi::zero));
        for c in coefficients.iter().rev().map(|c| Multi::from_rational(c, bits)) {
            slope = slope.mul(x).add(&whole);
            (whole, value) = (whole.mul(x).add(&c), value.mul(&middle).add(&c));
        }
        middle.sub(&value.div(&slope))
    };
    let all = Multi::from_span(span);
    let mut root = step(&Multi::enclosing(&all, bits.max(all.precision())));
    let ends = [&root.lo, &root.hi].map(Float::to_rational);
    (root.is_strictly_inside(&all) && ends.iter().flatten().all(|end| span.contains(end)))
        .then_some(())?;
    // At 0 the rounding errors would never end this.
    while root.log_width() > all.log_width().min(0.0) - 2.0 * f64::from(bits)
        && let Some(next) =
            step(&root).meet(&root).filter(|x| x.log_width() < root.log_width() - 0.1)
    {
        root = next;
    }
    Some(root)
}
