//! Sums, products and powers.
//!
//! Open parentheses are kept on a stack of our own, so that a Horner form of any real degree
//! needs no deep recursion.

use rug::Rational;

use super::{Kind, Lexer, Parser, literal};
use crate::input::Format;
use crate::input::algebra::{Product, Sum, Value};
use crate::input::budget::{Excess, Placed};
use crate::input::diagnostic::{Parsed, refuse};
use crate::limits::{MAX_EXPONENT, MAX_NESTING};

/// A sum that is being read, and its last term.
#[derive(Default)]
struct Level {
    sum: Sum,
    product: Product,
    /// Where the last term starts.
    term_at: usize,
    /// Whether the next operand is a divisor.
    divides: bool,
    /// Whether the operand being read is a divisor or has an exponent, with a sign in front.
    has_inner_sign: bool,
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Sum> {
        let mut enclosing: Vec<(Level, usize)> = Vec::new();
        let mut level = Level { term_at: self.token().at, ..Level::default() };
        loop {
            level.has_inner_sign = level.divides && self.is_at_sign();
            if self.signs()? {
                level.product.negate();
            }
            let mut at = self.token().at;
            if self.eat(Kind::Open) {
                if enclosing.len() == MAX_NESTING {
                    return Excess::Nesting.at(at);
                }
                let inner = Level { term_at: self.token().at, ..Level::default() };
                enclosing.push((std::mem::replace(&mut level, inner), at));
                continue;
            }
            let mut value = self.operand(level.product.is_zero() && !level.divides)?;
            loop {
                self.apply(value, at, &mut level)?;
                if !level.has_inner_sign && self.plain_factors(&mut level.product)? {
                    level.divides = false;
                }
                if self.continues_product(&mut level)? {
                    break;
                }
                let product = std::mem::take(&mut level.product);
                level.sum.add(product, &mut self.graph, &mut self.budget).at(level.term_at)?;
                if self.continues_sum(!enclosing.is_empty()) {
                    level.term_at = self.token().at;
                    break;
                }
                let Some((outer, open_at)) = enclosing.pop() else { return Ok(level.sum) };
                self.close(open_at)?;
                let inner = std::mem::replace(&mut level, outer);
                value = self.graph.enclose(inner.sum, &mut self.budget).at(open_at)?;
                at = open_at;
            }
        }
    }

    /// An expression as one operand.
    pub fn value(&mut self) -> Parsed<Value> {
        let at = self.token().at;
        let sum = self.nested(Self::expression)?;
        self.graph.enclose(sum, &mut self.budget).at(at)
    }

    /// An expression without variables. `role` names it in an error.
    pub fn constant(&mut self, role: &str) -> Parsed<Rational> {
        let at = self.token().at;
        as_constant(self.value()?, at, role)
    }

    /// An expression whose value is an integer.
    pub fn integer(&mut self, role: &str) -> Parsed<i64> {
        let at = self.token().at;
        as_integer(self.value()?, at, role)
    }

    fn is_at_sign(&self) -> bool {
        self.is_at(Kind::Plus) || self.is_at(Kind::Minus)
    }

    /// Passes any signs, and tells whether they amount to a minus.
    pub(super) fn signs(&mut self) -> Parsed<bool> {
        let mut is_negative = false;
        for _ in 0..=MAX_NESTING {
            if self.eat(Kind::Minus) {
                is_negative = !is_negative;
            } else if !self.eat(Kind::Plus) {
                return Ok(is_negative);
            }
        }
        Excess::Nesting.at(self.token().at)
    }

    /// Passes the `)` of the parenthesis that opened at this offset.
    pub fn close(&mut self, open_at: usize) -> Parsed<()> {
        use Kind::{Close, End, Equal, Greater, Less, Semicolon};
        let token = self.token();
        if self.eat(Close) {
            Ok(())
        } else if token.starts_line
            || matches!(token.kind, End | Equal | Less | Greater | Semicolon)
        {
            refuse(open_at, "this parenthesis is not closed")
        } else {
            self.unexpected("an operator or `)`")
        }
    }

    /// Reads the operand's exponent, if any, and takes the power into the term.
    fn apply(&mut self, value: Value, at: usize, level: &mut Level) -> Parsed<()> {
        let exponent = self.exponents(&mut level.has_inner_sign)?;
        if level.divides && matches!(value, Value::Base(_)) {
            return refuse(at, "division by an expression with variables is not polynomial");
        }
        self.raise(&mut level.product, value, if level.divides { -exponent } else { exponent }, at)
    }

    pub(super) fn raise(
        &mut self,
        product: &mut Product,
        value: Value,
        exponent: i64,
        at: usize,
    ) -> Parsed<()> {
        match &value {
            Value::Base(_) if exponent < 0 => {
                refuse(at, "a negative power of an expression with variables is not polynomial")
            }
            Value::Constant(number) if exponent < 0 && number.is_zero() => {
                refuse(at, "division by zero")
            }
            _ => product.multiply(value, exponent, &self.graph, &mut self.budget).at(at),
        }
    }

    /// The power to which the operand just read is raised; 1 if there is none.
    fn exponents(&mut self, is_signed: &mut bool) -> Parsed<i64> {
        if self.is_at(Kind::Superscript) {
            return Ok(literal::superscript(self.lexer.advance().text));
        }
        let mut power: i64 = 1;
        // Only Minibex comes round again: there a^b^c is (a^b)^c.
        while self.eat(Kind::Caret) {
            let has_sign = self.is_at_sign();
            let is_negative = self.signs()?;
            let exponent = self.exponent()?;
            if has_sign && self.is_at(Kind::Caret) {
                self.check_inner_sign()?;
            }
            *is_signed |= has_sign;
            let exponent = if is_negative { -exponent } else { exponent };
            power = power.saturating_mul(exponent).max(-i64::MAX);
        }
        Ok(power)
    }

    fn exponent(&mut self) -> Parsed<i64> {
        let at = self.token().at;
        let is_last = |parser: &Self| {
            parser.lexer.format == Format::Minibex
                || !(parser.is_at(Kind::Caret) || parser.is_at(Kind::Superscript))
        };
        let value = if self.is_at(Kind::Number)
            && let Ok(small) = self.token().text.parse::<u16>()
        {
            self.lexer.advance();
            if is_last(self) {
                return Ok(small.into());
            }
            Value::Constant(small.into())
        } else if self.eat(Kind::Open) {
            let value = self.value()?;
            self.close(at)?;
            value
        } else {
            self.operand(false)?
        };
        let outer = if is_last(self) { 1 } else { self.nested(|p| p.exponents(&mut false))? };
        as_integer(self.power_of(value, outer, at)?, at, "an exponent")
    }

    pub(super) fn power_of(&mut self, value: Value, exponent: i64, at: usize) -> Parsed<Value> {
        let (mut product, mut sum) = (Product::default(), Sum::default());
        self.raise(&mut product, value, exponent, at)?;
        sum.add(product, &mut self.graph, &mut self.budget).at(at)?;
        self.graph.enclose(sum, &mut self.budget).at(at)
    }

    /// In ibex a sign reaches over the whole product after it: `a/-b*c` is `a/(-b*c)`.
    fn check_inner_sign(&self) -> Parsed<()> {
        if self.lexer.format != Format::Minibex {
            return Ok(());
        }
        let message = "it is ambiguous how far the sign after `/` or `^` reaches; add parentheses";
        refuse(self.token().at, message)
    }

    /// Passes the operator before the term's next factor, if there is one.
    fn continues_product(&mut self, level: &mut Level) -> Parsed<bool> {
        let Lexer { token, previous, .. } = self.lexer;
        let after_division = std::mem::replace(&mut level.divides, token.kind == Kind::Divide);
        let has_inner_sign = std::mem::take(&mut level.has_inner_sign);
        match token.kind {
            Kind::Times | Kind::Divide => {
                if has_inner_sign {
                    self.check_inner_sign()?;
                }
                self.lexer.advance();
                Ok(true)
            }
            Kind::Name | Kind::Open if !token.starts_line && !self.is_at_keyword() => {
                if after_division {
                    let message = "a product without `*` after a division is ambiguous: \
                                   write 1/2*x or (1/2)x, not 1/2x";
                    return refuse(token.at, message);
                }
                self.doubts.note_juxtaposition(previous, token)?;
                Ok(true)
            }
            _ => Ok(false),
        }
    }

    fn is_at_keyword(&self) -> bool {
        let token = self.token();
        (token.is_in() || (self.lexer.format == Format::Minibex && token.is_word("end")))
            && self.scope.get(token.text).is_none()
    }

    fn continues_sum(&self, is_enclosed: bool) -> bool {
        let ends_at_line = self.lines_end_statements && !is_enclosed && self.depth == 0;
        self.is_at_sign() && !(ends_at_line && self.lexer.token.starts_line)
    }
}

fn as_constant(value: Value, at: usize, role: &str) -> Parsed<Rational> {
    match value {
        Value::Constant(number) => Ok(number),
        Value::Base(_) => refuse(at, format!("{role} must be a number, without variables")),
    }
}

fn as_integer(value: Value, at: usize, role: &str) -> Parsed<i64> {
    let number = as_constant(value, at, role)?;
    if !number.is_integer() {
        return refuse(at, format!("{role} must be an integer"));
    }
    match number.numer().to_i64() {
        Some(integer) if integer.unsigned_abs() <= u64::from(MAX_EXPONENT) => Ok(integer),
        _ => Excess::Integer.at(at),
    }
}
