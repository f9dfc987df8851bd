//! Enclosures of the definitions of a system, to any precision.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Float, Rational};

use super::range::range_of;
use crate::arith::{Call, DyadicBox, Elementary, Interval, Multi, Range, power};
use crate::problem::{Definition, Function, Operation, PowerBase, Radicand};
use crate::stop::Stop;
use crate::{Span, System};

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

/// Encloses all the columns at the points of a box where they are defined, and tells for each whether it is
/// wherever its operands are.
pub(crate) fn ranges_where_defined(
    system: &System,
    sides: &[Multi],
    constants: &[Multi],
    bits: u32,
) -> (DyadicBox, Vec<bool>) {
    let varying = system.definitions().0;
    let mut all = [sides, &vec![Multi::zero(bits); varying.len()], constants].concat();
    let mut is_defined = vec![true; all.len()];
    for (column, definition) in (sides.len()..).zip(varying) {
        let operands = Vec::from_iter(definition.operands().map(|x| range_of(x, &all, bits)));
        let range = range_of_operation(definition, &operands[0], &operands[operands.len() - 1]);
        is_defined[column] = range.as_ref().is_some_and(|range| range.is_defined);
        all[column] = range.map_or(operands[0].entire(), |range| range.value);
    }
    (all, is_defined)
}

/// For enclosures of its operands. `None` if it is defined at none of those.
pub(super) fn range_of_operation(
    definition: &Definition,
    a: &Multi,
    b: &Multi,
) -> Option<Range<Multi>> {
    match definition.operation {
        Operation::IDENTITY if definition.radicand == Radicand::Any => {
            Some(Range { value: a.clone(), is_defined: true })
        }
        Operation::Root { degree, is_reciprocal } => {
            let exponent = Rational::from((if is_reciprocal { -1 } else { 1 }, degree));
            let base = PowerBase::of_fraction(definition.radicand, true, degree % 2 == 1);
            Call::power(base).range(a, &Multi::from_rational(&exponent, a.precision()))
        }
        Operation::Function(function) => Call::Function(function).range(a, b),
        Operation::Binary(binary) => Call::Binary(binary).range(a, b),
        Operation::Pi | Operation::Algebraic { .. } | Operation::Uncertain { .. } => {
            applied(&definition.operation, a, None).map(|value| Range { value, is_defined: true })
        }
    }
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
    let Definition { operation, operand, second, is_constant, radicand } = definition;
    let operand = range_of(operand, columns, bits);
    let second = second.as_ref().map(|second| range_of(second, columns, bits));
    match (is_constant, operation) {
        (true, _) if *radicand != Radicand::Any && operand.lo < 0 => None,
        (false, Operation::Root { .. }) => {
            applied(operation, &where_defined(operation, *radicand, &operand)?, None)
        }
        _ => applied(operation, &operand, second.as_ref()),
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
pub(crate) fn applied(operation: &Operation, x: &Multi, second: Option<&Multi>) -> Option<Multi> {
    let of = |call: Call| Some(call.range(x, second.unwrap_or(x)).filter(|x| x.is_defined)?.value);
    let value = match operation {
        &Operation::Root { degree, is_reciprocal } => {
            let root = real_root(x, degree);
            (!root.lo.is_nan())
                .then(|| if is_reciprocal { Multi::constant(1.0).div(&root) } else { root })?
        }
        &Operation::Function(function) => of(Call::Function(function))?,
        &Operation::Binary(binary) => of(Call::Binary(binary))?,
        Operation::Pi => x.pi(),
        Operation::Uncertain { span, .. } => Multi::of_span(span, x.precision()),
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
