//! Quotients, roots, functions and constants, each of which becomes a column of its own.

use rug::ops::DivRounding;
use rug::{Integer, Rational};

use super::{Kind, Lexer, Parser, Token};
use crate::algebra::applied;
use crate::arith::{Interval, Multi};
use crate::input::Format;
use crate::input::algebra::{Base, Product, Sum, Value};
use crate::input::budget::{Excess, Placed};
use crate::input::diagnostic::{Parsed, quoted, refuse};
use crate::limits::{MAX_DEFINITIONS, MAX_NUMBER_BITS, MAX_ROOT_DEGREE, MAX_VARIABLES};
use crate::problem::{Function, Operation};

/// The index, among the variables, of the first definition.
pub(in crate::input) const FIRST_DEFINED: usize = MAX_VARIABLES;
/// The bits in which a constant is checked to be defined, and in which a bound is enclosed.
const CHECKED_BITS: u32 = 512;

pub(in crate::input) struct Defined {
    pub operation: Operation,
    pub operand: Value,
    pub at: usize,
    /// Encloses it, if it is a constant.
    pub value: Option<Multi>,
    /// The operand, in a form that is the same wherever it is written alike.
    spelling: Option<String>,
}

/// What a name before an argument stands for.
#[derive(Clone, Copy)]
pub(super) enum Call {
    Root(u32),
    Function(Function),
    RootOf,
    Refused,
}

pub(super) fn call(name: &str) -> Option<Call> {
    use Function::*;
    let lower = name.to_ascii_lowercase().replace("arc", "a");
    Some(Call::Function(match &lower[..] {
        "sqrt" => return Some(Call::Root(2)),
        "cbrt" => return Some(Call::Root(3)),
        "rootof" => return Some(Call::RootOf),
        "atan2" | "ceil" | "floor" | "max" | "min" | "sign" => return Some(Call::Refused),
        "exp" => Exp,
        "log" | "ln" => Log,
        "log2" => Log2,
        "log10" => Log10,
        "sin" => Sin,
        "cos" => Cos,
        "tan" => Tan,
        "cot" => Cot,
        "asin" => Asin,
        "acos" => Acos,
        "atan" => Atan,
        "sinh" => Sinh,
        "cosh" => Cosh,
        "tanh" => Tanh,
        "asinh" => Asinh,
        "acosh" => Acosh,
        "atanh" => Atanh,
        "abs" => Abs,
        _ => return None,
    }))
}

/// Whether a name with a subscript, such as `Sqrt[4]`, could be Mathematica's call.
pub(in crate::input) fn looks_like_call(name: &str) -> bool {
    let is_function = |head: &str| matches!(call(head), Some(Call::Root(_) | Call::Function(_)));
    name.split_once('[')
        .is_some_and(|(head, _)| head.starts_with(char::is_uppercase) && is_function(head))
}

/// The text with such names as calls, if it has any. It is read so only if it fails as it stands.
pub(in crate::input) fn with_calls(text: &str) -> Option<String> {
    let mut bytes = None;
    for name in Lexer::new(text, 0, Format::Text)
        .ahead()
        .filter(|x| x.kind == Kind::Name && looks_like_call(x.text))
    {
        let bytes = bytes.get_or_insert_with(|| text.as_bytes().to_vec());
        bytes[name.at + name.text.find('[')?] = b'(';
        bytes[name.end() - 1] = b')';
    }
    String::from_utf8(bytes?).ok()
}

fn advice(function: Function) -> &'static str {
    use Function::*;
    match function {
        Sin | Cos | Tan | Cot => {
            "; substitute c for cos(t) and s for sin(t), and add the equation c^2 + s^2 = 1"
        }
        Exp | Sinh | Cosh | Tanh => "; if t occurs only so, substitute u for exp(t), and add u > 0",
        Log | Log2 | Log10 => "; if t occurs only so, substitute a new variable for log(t)",
        Abs => "; write sqrt(t^2) for abs(t)",
        _ => "",
    }
}

impl Parser<'_> {
    /// Encloses a value, unless it has variables.
    pub fn enclosure(&mut self, value: &Value, at: usize) -> Parsed<Option<Multi>> {
        let constant =
            |index: usize| self.defined.get(index.checked_sub(FIRST_DEFINED)?)?.value.as_ref();
        self.graph.enclosure(value, constant, CHECKED_BITS, &mut self.budget).at(at)
    }

    pub(super) fn define(
        &mut self,
        operation: Operation,
        operand: Value,
        at: usize,
    ) -> Parsed<Value> {
        let spelling = self.graph.spelling(&operand);
        let is_same =
            |x: &Defined| spelling.is_some() && x.spelling == spelling && x.operation == operation;
        let index = self.defined.iter().position(is_same).unwrap_or(self.defined.len());
        if index == MAX_DEFINITIONS {
            return Excess::Definitions.at(at);
        } else if index == self.defined.len() {
            let value = self.enclosure(&operand, at)?.map(|operand| applied(&operation, &operand));
            let is_moderate = |x: &Multi| {
                !x.excludes_zero() || x.log_magnitude().abs() < f64::from(MAX_NUMBER_BITS / 4)
            };
            if value.as_ref().is_some_and(|value| !value.as_ref().is_some_and(is_moderate)) {
                return refuse(
                    at,
                    match operation {
                        Operation::Algebraic { .. } => {
                            "the interval is not proved to hold exactly one root: narrow it"
                        }
                        _ => {
                            "this constant is no real number, is too large, or is too near to where it is undefined"
                        }
                    },
                );
            }
            self.graph.keep_all();
            self.defined.push(Defined { operation, operand, at, value: value.flatten(), spelling });
        }
        Ok(Value::Base(Base::variable(FIRST_DEFINED + index)))
    }

    /// Reads the argument of a function, in parentheses or in Mathematica's brackets.
    pub(super) fn function_call(&mut self, name: Token, call: Call) -> Parsed<Value> {
        let (open, shown) = (self.lexer.advance(), quoted(name.text));
        let argument = match call {
            Call::RootOf => return self.root_of(name, open),
            Call::Refused => {
                return refuse(name.at, format!("{shown} is not a polynomial function"));
            }
            _ => self.value()?,
        };
        match open.kind {
            Kind::Open => self.close(open.at)?,
            _ => drop(self.expect(Kind::CloseBracket, "an operator or `]`")?),
        }
        match call {
            Call::Root(degree) => {
                self.real_power(argument, Value::Constant((1, degree).into()), name.at)
            }
            Call::Function(function) if self.enclosure(&argument, name.at)?.is_none() => {
                refuse(name.at, format!("{shown} is not a polynomial function{}", advice(function)))
            }
            Call::Function(function) => {
                self.define(Operation::Function(function), argument, name.at)
            }
            Call::RootOf | Call::Refused => unreachable!("these have returned"),
        }
    }

    /// `rootof(lo, hi, c0, c1, …)`.
    fn root_of(&mut self, name: Token, open: Token) -> Parsed<Value> {
        let mut numbers = Vec::new();
        while numbers.is_empty() || self.eat(Kind::Comma) {
            numbers.push(self.constant("an argument of rootof")?);
        }
        self.close(open.at)?;
        if numbers.len() < 4
            || numbers.len() > MAX_ROOT_DEGREE as usize + 3
            || numbers[0] >= numbers[1]
        {
            let message = format!(
                "write rootof(lo, hi, c0, c1, ...), with lo < hi and a degree from 1 to {MAX_ROOT_DEGREE}"
            );
            return refuse(name.at, message);
        }
        let coefficients = numbers.split_off(2);
        let span = crate::Span::new(&numbers[0], &numbers[1]).expect("the ends are in order");
        self.define(Operation::Algebraic { coefficients, span }, Value::Constant(0.into()), name.at)
    }

    /// A power whose exponent is no whole number.
    pub(super) fn real_power(&mut self, base: Value, exponent: Value, at: usize) -> Parsed<Value> {
        let fraction = match &exponent {
            Value::Constant(x) => {
                x.numer().to_i32().zip(x.denom().to_u32()).filter(|x| x.1 <= MAX_ROOT_DEGREE)
            }
            Value::Base(_) => None,
        };
        match (fraction, base) {
            (Some((power, degree)), Value::Constant(number)) => {
                self.power_of_number(number, power.into(), degree, at)
            }
            (Some((power, degree)), base) => {
                let root =
                    self.define(Operation::Root { degree, is_reciprocal: power < 0 }, base, at)?;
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
