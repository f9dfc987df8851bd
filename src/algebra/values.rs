//! Enclosures of quotients, roots and irrational constants, to any precision.

use std::cmp::Ordering;

use rug::float::{Constant, Round};
use rug::{Float, Rational};

use super::place::range_of;
use crate::arith::{DyadicBox, Interval, Multi};
use crate::problem::{Definition, Function, Operation};
use crate::{Span, System};

/// No function takes a larger argument, where that would be slow or overflow.
const MAX_ARGUMENT_BITS: f64 = 19.0;

/// A box of the variables, with the values of the definitions on it. `None` if one may be undefined,
/// except that an even root is enclosed where it is defined.
pub(crate) fn with_definitions(system: &System, sides: &[Multi], bits: u32) -> Option<DyadicBox> {
    let (varying, first) = (system.definitions().0, sides.len());
    let mut all = sides.to_vec();
    all.resize(first + varying.len(), Multi::zero(bits));
    all.extend(constants(system, bits)?);
    for (column, definition) in (first..).zip(varying) {
        all[column] = value(definition, &all, bits)?;
    }
    Some(all)
}

pub(crate) fn constants(system: &System, bits: u32) -> Option<DyadicBox> {
    let constants = system.definitions().1;
    let first = system.columns() - constants.len();
    let mut all = vec![Multi::zero(bits); if constants.is_empty() { 0 } else { first }];
    for definition in constants {
        all.push(value(definition, &all, bits)?);
    }
    Some(all.split_off(all.len() - constants.len()))
}

fn value(definition: &Definition, columns: &[Multi], bits: u32) -> Option<Multi> {
    let mut operand = range_of(&definition.operand, columns, bits);
    if let Operation::Root { degree, is_reciprocal: false } = definition.operation
        && degree % 2 == 0
        && !definition.is_constant
    {
        operand.lo.max_mut(&Float::new(bits));
        (operand.lo <= operand.hi).then_some(())?;
    }
    applied(&definition.operation, &operand)
}

/// In the operand's precision. `None` unless it is defined throughout.
pub(crate) fn applied(operation: &Operation, x: &Multi) -> Option<Multi> {
    let value = match operation {
        &Operation::Root { degree, is_reciprocal } => {
            let root = rising(x, |x, round| x.root_round(degree, round));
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

fn function_of(function: Function, x: &Multi) -> Option<Multi> {
    use Function::*;
    let grows = matches!(function, Exp | Sin | Cos | Tan | Cot | Sinh | Cosh);
    (!grows || x.log_magnitude() < MAX_ARGUMENT_BITS).then_some(())?;
    let start = Multi::point(x.lo.clone());
    // Their slopes are at most 1.
    let wave =
        |function: fn(&mut Float, Round) -> Ordering| rising(&start, function).add(&x.sub(x));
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
