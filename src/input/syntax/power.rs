//! Powers whose exponents are no whole numbers, in terms of roots and functions.

use rug::ops::DivRounding;
use rug::{Integer, Rational};

use super::Parser;
use super::defined::NEGATIVE_BASE;
use crate::input::Format;
use crate::input::algebra::{Product, Sum, Value};
use crate::input::budget::Placed;
use crate::input::diagnostic::{Parsed, refuse};
use crate::limits::MAX_ROOT_DEGREE;
use crate::problem::{Function, Operation, Radicand};

impl Parser<'_> {
    /// Where a fractional power is defined in this format. ibex takes x^y as exp(y·log x).
    pub(super) fn usual_radicand(&self) -> Radicand {
        if self.lexer.format == Format::Minibex { Radicand::Positive } else { Radicand::Any }
    }

    /// A power whose exponent is no whole number.
    pub(super) fn real_power(
        &mut self,
        base: Value,
        exponent: Value,
        radicand: Radicand,
        at: usize,
    ) -> Parsed<Value> {
        let fraction = match &exponent {
            Value::Constant(x) => {
                x.numer().to_i32().zip(x.denom().to_u32()).filter(|x| x.1 <= MAX_ROOT_DEGREE)
            }
            Value::Base(_) => None,
        };
        match (fraction, base) {
            (_, Value::Constant(number)) if number.is_negative() && radicand != Radicand::Any => {
                refuse(at, NEGATIVE_BASE)
            }
            (Some((power, degree)), Value::Constant(number)) => {
                self.power_of_number(number, power.into(), degree, at)
            }
            (Some((power, degree)), base) => {
                let is_reciprocal = power < 0;
                let (operation, radicand) = (
                    Operation::Root { degree, is_reciprocal },
                    radicand.beyond(degree, is_reciprocal),
                );
                let root = self.define_within(operation, base, radicand, at)?;
                self.power_of(root, power.unsigned_abs().into(), at)
            }
            (None, base) => {
                if self.enclosure(&exponent, at)?.is_none() {
                    return refuse(at, "an exponent must be a number, without variables");
                } else if self.enclosure(&base, at)?.is_none() {
                    let message = format!(
                        "the exponent of a variable must be a fraction with a denominator of at most {MAX_ROOT_DEGREE}"
                    );
                    return refuse(at, message);
                }
                let logarithm = self.define(Operation::Function(Function::Log), base, at)?;
                let product = self.product_of([(logarithm, 1), (exponent, 1)], at)?;
                self.define(Operation::Function(Function::Exp), product, at)
            }
        }
    }

    fn power_of_number(
        &mut self,
        number: Rational,
        power: i64,
        degree: u32,
        at: usize,
    ) -> Parsed<Value> {
        if number.is_negative() && degree.is_multiple_of(2) {
            return refuse(at, "an even root of a negative number is not real");
        }
        let root = |x: &Integer| {
            Some(x.clone().root_rem(Integer::new(), degree)).filter(|x| x.1.is_zero())
        };
        if let Some(((numerator, _), (denominator, _))) =
            root(number.numer()).zip(root(number.denom()))
        {
            return self.power_of(Value::Constant((numerator, denominator).into()), power, at);
        }
        let whole = DivRounding::div_floor(power, i64::from(degree));
        let root = self.define(
            Operation::Root { degree, is_reciprocal: false },
            Value::Constant(number.clone()),
            at,
        )?;
        self.product_of(
            [(Value::Constant(number), whole), (root, power - whole * i64::from(degree))],
            at,
        )
    }

    pub(super) fn product_of<const N: usize>(
        &mut self,
        powers: [(Value, i64); N],
        at: usize,
    ) -> Parsed<Value> {
        let (mut product, mut sum) = (Product::default(), Sum::default());
        for (value, exponent) in powers {
            self.raise(&mut product, value, exponent, at)?;
        }
        sum.add(product, &mut self.graph, &mut self.budget).at(at)?;
        self.graph.enclose(sum, &mut self.budget).at(at)
    }
}
