//! A fast path for `*x1^3*x2`, of which large files consist. It saves making tokens of them.

use super::{Kind, Parser, Token};
use crate::input::algebra::{Product, Value};
use crate::input::budget::Placed;
use crate::input::diagnostic::Parsed;

impl Parser<'_> {
    /// Takes in the powers of known names that come next, and tells whether there were any.
    ///
    /// It stops at whatever else it meets, which the general grammar then reads.
    pub(super) fn plain_factors(&mut self, product: &mut Product) -> Parsed<bool> {
        let (text, start) = (self.lexer.text, self.lexer.token.at);
        let mut at = start;
        while let Some((name_length, power, length)) = plain_factor(&text.as_bytes()[at..])
            && let Some(symbol) = self.scope.get(&text[at + 1..][..name_length])
            && let ([], [Value::Base(base)]) = (&symbol.shape[..], &symbol.values[..])
        {
            product.multiply_by_base(*base, power, &self.graph).at(at + 1)?;
            at += length;
        }
        if at > start {
            self.lexer.token = Token { kind: Kind::Name, text: "", at, starts_line: false };
            self.lexer.advance();
        }
        Ok(at > start)
    }
}

/// The length of the name, the exponent and the whole length of `*name` or `*name^digits`,
/// provided that `+`, `-` or a single `*` follows at once.
fn plain_factor(bytes: &[u8]) -> Option<(usize, u32, usize)> {
    let [b'*', rest @ ..] = bytes else { return None };
    let name_length = rest.iter().position(|byte| !byte.is_ascii_alphanumeric())?;
    let (mut length, mut power) = (1 + name_length, 1);
    if bytes[length] == b'^' {
        let digits = &bytes[length + 1..];
        let count = digits.iter().take(6).position(|byte| !byte.is_ascii_digit())?;
        if count == 0 {
            return None;
        }
        power = digits[..count].iter().fold(0, |power, digit| power * 10 + u32::from(digit - b'0'));
        length += 1 + count;
    }
    let is_complete = match bytes[length..] {
        [b'*', b'*', ..] => false,
        [b'+' | b'-' | b'*', ..] => true,
        _ => false,
    };
    (is_complete && rest[0].is_ascii_alphabetic()).then_some((name_length, power, length))
}
