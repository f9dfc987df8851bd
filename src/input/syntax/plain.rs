//! Reads terms such as `- 12*x1^3*x2` straight from the bytes, which saves making tokens of them.
//!
//! It takes a term only if a `+` or `-` follows on the same line, so that nothing can continue it. It
//! leaves whatever else it meets to the general grammar, which gives these terms the same meaning.

use rug::Rational;
use smallvec::SmallVec;

use super::lexer::number_length;
use super::{Kind, Parser, Token, literal};
use crate::input::algebra::{Base, MAX_PLAIN_VARIABLES, Sum, Value};
use crate::input::budget::{Placed, rational_words};
use crate::input::diagnostic::Parsed;
use crate::limits::MAX_DEGREE;

/// A whole number of so many digits is exactly a double.
const SHORT_DIGITS: usize = 15;

/// One term, as places in the text. Where it has no number or no denominator, that range is empty.
struct Scanned {
    number: std::ops::Range<usize>,
    denominator: std::ops::Range<usize>,
    /// Where the next sign stands.
    end: usize,
}

/// The variables that have been met, each with the bytes of its name, if they are at most 8.
type Names = SmallVec<[(u64, usize); MAX_PLAIN_VARIABLES]>;

impl<'a> Parser<'a> {
    /// Adds the plain terms that come next to a sum. The current token is the sign before the first.
    pub(super) fn plain_terms(&mut self, sum: &mut Sum) -> Parsed<()> {
        let (text, start, width) = (self.lexer.text, self.token().at, self.scope.variables.len());
        let (mut at, mut names, mut row) = (start, Names::new(), [0; MAX_PLAIN_VARIABLES]);
        while width <= MAX_PLAIN_VARIABLES
            && let Some(term) = self.scan_term(at, &mut names, &mut row, width)
        {
            let (number, is_negative) = (&text[term.number.clone()], text.as_bytes()[at] == b'-');
            if let Some(size @ 1..) = short_value(number).filter(|_| term.denominator.is_empty()) {
                let coefficients = sum.add_plain(&row[..width], 2, &mut self.budget).at(at)?;
                coefficients.push_double(if is_negative { -size } else { size } as f64);
            } else if let Some(size) = self.long_value(&term)? {
                let words = rational_words(&size);
                let coefficients = sum.add_plain(&row[..width], words, &mut self.budget).at(at)?;
                coefficients.push(if is_negative { -size } else { size });
            } else {
                break;
            }
            at = term.end;
        }
        if at > start {
            self.lexer.token = Token { kind: Kind::Name, text: "", at, starts_line: false };
            self.lexer.advance();
        }
        Ok(())
    }

    /// `None` if the numerator or the denominator is zero.
    fn long_value(&mut self, term: &Scanned) -> Parsed<Option<Rational>> {
        let (at, text) = (term.number.start, &self.lexer.text[term.number.clone()]);
        self.doubts.note_number(Token { kind: Kind::Number, text, at, starts_line: false });
        let mut value = literal::decimal(text, &mut self.budget).at(at)?;
        if !term.denominator.is_empty() {
            let (at, text) = (term.denominator.start, &self.lexer.text[term.denominator.clone()]);
            let divisor = literal::decimal(text, &mut self.budget).at(at)?;
            if divisor.is_zero() {
                return Ok(None);
            }
            self.budget.multiply(&mut value, &divisor.recip()).at(at)?;
        }
        Ok((!value.is_zero()).then_some(value))
    }

    /// The term whose sign stands at an offset. Its exponents go to `row`.
    #[inline]
    fn scan_term(
        &self,
        sign: usize,
        names: &mut Names,
        row: &mut [u32; MAX_PLAIN_VARIABLES],
        width: usize,
    ) -> Option<Scanned> {
        let bytes = self.lexer.text.as_bytes();
        let byte = |at: usize| bytes.get(at).copied().unwrap_or(0);
        let after = |mut at: usize, is_passed: fn(&u8) -> bool| {
            while is_passed(&byte(at)) {
                at += 1;
            }
            at
        };
        matches!(byte(sign), b'+' | b'-').then_some(())?;
        let mut at = after(sign + 1, |&x| x == b' ');
        let (mut number, mut denominator) = (at..at, 0..0);
        if byte(at).is_ascii_digit() {
            at += number_length(&bytes[at..]);
            number.end = at;
            if byte(at) == b'/' && byte(at + 1).is_ascii_digit() {
                denominator = at + 1..after(at + 1, u8::is_ascii_digit);
                at = denominator.end;
            }
            (byte(at) == b'*').then_some(())?;
            at += 1;
        }
        let mut degree = 0;
        *row = [0; MAX_PLAIN_VARIABLES];
        loop {
            byte(at).is_ascii_alphabetic().then_some(())?;
            let (name, mut key, mut power) = (at, 0u64, 1);
            while byte(at).is_ascii_alphanumeric() || byte(at) == b'_' {
                (key, at) = (key << 8 | u64::from(byte(at)), at + 1);
            }
            let index = match names.iter().find(|known| known.0 == key && at - name <= 8) {
                Some(known) => known.1,
                None => {
                    let index = self.plain_variable(&self.lexer.text[name..at], width)?;
                    names.extend((at - name <= 8).then_some((key, index)));
                    index
                }
            };
            if byte(at) == b'^' || byte(at) == b'*' && byte(at + 1) == b'*' {
                (at, power) = (at + if byte(at) == b'^' { 1 } else { 2 }, 0);
                while byte(at).is_ascii_digit() && power <= MAX_DEGREE {
                    (power, at) = (power * 10 + u32::from(byte(at) - b'0'), at + 1);
                }
            }
            // The grammar keeps `x*x` apart from `x^2`, which decides whether two quotients share an unknown.
            (row[index] == 0).then_some(())?;
            (degree, row[index]) = (degree + power, power);
            (power > 0 && degree <= MAX_DEGREE).then_some(())?;
            if byte(at) != b'*' {
                break;
            }
            at += 1;
        }
        let end = after(at, |&x| x == b' ');
        matches!(byte(end), b'+' | b'-').then_some(Scanned { number, denominator, end })
    }

    /// The index of the variable that a name stands for, if it stands for one.
    fn plain_variable(&self, name: &str, width: usize) -> Option<usize> {
        let symbol = self.scope.get(name)?;
        match (&symbol.shape[..], &symbol.values[..]) {
            ([], &[Value::Base(Base::Variable(index))]) => {
                Some(index as usize).filter(|&x| x < width)
            }
            _ => None,
        }
    }
}

/// The value of a few digits, and 1 for none.
#[inline]
fn short_value(number: &str) -> Option<i64> {
    let append =
        |value: i64, byte: u8| byte.is_ascii_digit().then(|| value * 10 + i64::from(byte - b'0'));
    match number.len() {
        0 => Some(1),
        1..=SHORT_DIGITS => number.bytes().try_fold(0, append),
        _ => None,
    }
}
