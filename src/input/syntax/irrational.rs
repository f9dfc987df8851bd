//! Reads quotients, roots, functions and constants, and gives each a definition.

use super::{Defined, FIRST_DEFINED, Kind, Lexer, Parser, Token};
use crate::arith::Multi;
use crate::input::Format;
use crate::input::algebra::{Base, Value};
use crate::input::budget::{Excess, Placed};
use crate::input::diagnostic::{Parsed, quoted, refuse};
use crate::limits::{MAX_DEFINITIONS, MAX_ROOT_DEGREE};
use crate::problem::{Function, Operation, Radicand};

/// The bits in which a constant is checked to be defined, and in which a bound is enclosed.
const CHECKED_BITS: u32 = 512;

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
        self.define_within(operation, operand, Radicand::Any, at)
    }

    pub(super) fn define_within(
        &mut self,
        operation: Operation,
        operand: Value,
        radicand: Radicand,
        at: usize,
    ) -> Parsed<Value> {
        let spelling = self.graph.spelling(&operand);
        let is_same =
            |x: &Defined| spelling.is_some() && x.spelling == spelling && x.operation == operation;
        let index = self.defined.iter().position(is_same).unwrap_or(self.defined.len());
        if index == MAX_DEFINITIONS {
            return Excess::Definitions.at(at);
        }
        // Every use must be defined at a root, so the strictest counts for them all.
        if self.defined.get(index).is_none_or(|known| known.radicand < radicand) {
            let mut new = Defined {
                operation,
                operand,
                radicand,
                at,
                value: None,
                is_doubtful: false,
                spelling,
            };
            if let Some(range) = self.enclosure(&new.operand, at)? {
                new.make_constant(&range)?;
            }
            self.graph.keep_all();
            match self.defined.get_mut(index) {
                Some(known) => *known = new,
                None => self.defined.push(new),
            }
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
                let exponent = Value::Constant((1, degree).into());
                self.real_power(argument, exponent, Radicand::Any, name.at)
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
}
