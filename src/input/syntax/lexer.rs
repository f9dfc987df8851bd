//! Splits text into tokens, in the spellings that people type and paste.

use super::{Kind, Token};
use crate::input::Format;
use crate::input::diagnostic::is_line_break;

pub(super) const SUPERSCRIPT_DIGITS: [char; 10] =
    ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// So many hexadecimal digits are no word of a comment.
const LONG_HEXADECIMAL: usize = 8;

/// A position in the text. A copy looks ahead, or comes back to a loop's body.
#[derive(Clone, Copy)]
pub(in crate::input) struct Lexer<'a> {
    pub text: &'a str,
    pub format: Format,
    /// The next token to be parsed.
    pub token: Token<'a>,
    pub previous: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: usize, format: Format) -> Self {
        let token = Token { kind: Kind::End, text: "", at: start, starts_line: true };
        let mut lexer = Self { text, format, token, previous: token };
        lexer.advance();
        lexer
    }

    /// Returns the current token and moves to the next.
    pub fn advance(&mut self) -> Token<'a> {
        self.previous = self.token;
        let (at, starts_line) = self.skip_blanks();
        let rest = &self.text[at..];
        let (kind, length) = self.scan(rest);
        self.token = Token { kind, text: &rest[..length], at, starts_line };
        self.previous
    }

    /// The current token and those after it, up to the end or the first stray one.
    pub fn ahead(mut self) -> impl Iterator<Item = Token<'a>> {
        std::iter::from_fn(move || self.can_advance().then(|| self.advance()))
    }

    /// Nothing is read beyond a stray token, which may have taken a scan to the end to find.
    pub fn can_advance(&self) -> bool {
        !matches!(self.token.kind, Kind::End | Kind::Stray)
    }

    /// Whether the next tokens are `let`, a name and `=`.
    pub fn is_at_let(&self) -> bool {
        let mut next = self.ahead().skip(1);
        self.token.text == "let"
            && next.next().is_some_and(|name| name.kind == Kind::Name)
            && next.next().is_some_and(|sign| sign.kind == Kind::Equal || sign.is_in())
    }

    /// Passes spaces and comments. Returns the next token's offset and whether it starts a line.
    fn skip_blanks(&self) -> (usize, bool) {
        let mut at = self.previous.end();
        let mut starts_line = self.previous.kind == Kind::End;
        loop {
            let rest = &self.text[at..];
            let Some(first) = rest.chars().next() else { return (at, true) };
            at += match first {
                '#' | '%' | '/' if self.starts_comment(rest, starts_line) => {
                    rest.find(is_line_break).unwrap_or(rest.len())
                }
                '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
                    Some(length) => {
                        starts_line |= rest[2..][..length].contains(is_line_break);
                        length + 4
                    }
                    None => return (at, starts_line),
                },
                '\\' => match continuation_length(rest) {
                    Some(length) => length,
                    None => return (at, starts_line),
                },
                '!'..='~' => return (at, starts_line),
                // DOS ends a file with Ctrl-Z, and some editors pad one with zeros.
                '\0' | '\x1a' if rest.chars().all(|c| c <= ' ') => rest.len(),
                _ if is_blank(first) => {
                    starts_line |= is_line_break(first);
                    first.len_utf8()
                }
                _ => return (at, starts_line),
            };
        }
    }

    fn starts_comment(&self, rest: &str, starts_line: bool) -> bool {
        // After an operand, `//` and `%` could be Python's operators.
        let follows_statement = starts_line
            || matches!(self.previous.kind, Kind::Semicolon | Kind::Comma | Kind::CloseBracket);
        let is_minibex = self.format == Format::Minibex;
        match rest.as_bytes() {
            [b'#', ..] if is_minibex => !self.is_hexadecimal(rest),
            [b'#', ..] => true,
            [b'/', b'/', ..] => is_minibex || follows_statement,
            [b'%', ..] => follows_statement,
            _ => false,
        }
    }

    /// In ibex, `#` starts a constant. It is a comment here where no constant can be meant.
    fn is_hexadecimal(&self, rest: &str) -> bool {
        use Kind::{
            Caret, Colon, Divide, Equal, Greater, Less, Minus, Open, OpenBracket, Plus, Times,
        };
        let Some(after) = after_hexadecimal(rest) else { return false };
        let ends_element = after.trim_start_matches([' ', '\t']).starts_with([')', ']', ',', ';']);
        match self.previous.kind {
            _ if rest.len() - after.len() > LONG_HEXADECIMAL => true,
            // Any other short word would be a subnormal number, and is far more likely a comment.
            _ if &rest[..rest.len() - after.len()] != "#0" => false,
            Plus | Minus | Times | Divide | Caret | Open | OpenBracket => true,
            Equal | Less | Greater | Colon => true,
            Kind::Comma | Kind::Semicolon => ends_element,
            _ => self.previous.is_in(),
        }
    }

    fn scan(&self, rest: &str) -> (Kind, usize) {
        match rest.as_bytes() {
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                return (Kind::Number, number_length(rest.as_bytes()));
            }
            [b'#', ..] => {
                let after = after_hexadecimal(rest).unwrap_or(&rest[1..]);
                return (Kind::Hexadecimal, rest.len() - after.len());
            }
            // MATLAB's operators on elements, and Julia's fractions.
            [b'.', b'^', ..] => return (Kind::Caret, 2),
            [b'.', b'*', ..] => return (Kind::Times, 2),
            [b'.', b'/', ..] => return (Kind::Divide, 2),
            [b'/', b'/', b'0'..=b'9', ..] if self.previous.is_digits() => return (Kind::Divide, 2),
            [b'&', b'&', ..] => return (Kind::Semicolon, 2),
            [b'*', b'*', ..] => return (Kind::Caret, 2),
            [b'=', b'=', ..] => return (Kind::Equal, 2),
            [b'<', b'=', ..] => return (Kind::Less, 2),
            [b'>', b'=', ..] => return (Kind::Greater, 2),
            [b'!' | b'~' | b':', b'=', ..] | [b'<', b'>', ..] | [b'/', b'/' | b'*', ..] => {
                return (Kind::Stray, 2);
            }
            _ => {}
        }
        let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
        let kind = match first {
            '+' | '＋' => Kind::Plus,
            _ if is_minus(first) => Kind::Minus,
            '*' | '×' | '·' | '⋅' | '∙' | '∗' | '＊' => Kind::Times,
            '/' | '÷' | '∕' | '⁄' | '／' => Kind::Divide,
            '^' | '＾' => Kind::Caret,
            '(' | '（' => Kind::Open,
            ')' | '）' => Kind::Close,
            '[' => Kind::OpenBracket,
            ']' => Kind::CloseBracket,
            '{' => Kind::OpenBrace,
            '}' => Kind::CloseBrace,
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' => Kind::Colon,
            '=' | '＝' => Kind::Equal,
            '<' | '≤' | '⩽' | '≦' => Kind::Less,
            '>' | '≥' | '⩾' | '≧' => Kind::Greater,
            '∈' | '∞' => Kind::Name,
            _ if first == '_' || (unicode_ident::is_xid_start(first) && is_name_part(first)) => {
                return (Kind::Name, self.name_length(rest));
            }
            _ => {
                let digits = rest.strip_prefix(['⁻', '⁺']).unwrap_or(rest);
                let after = digits.trim_start_matches(SUPERSCRIPT_DIGITS);
                if after.len() < digits.len() {
                    return (Kind::Superscript, rest.len() - after.len());
                }
                Kind::Stray
            }
        };
        (kind, first.len_utf8())
    }

    /// Outside Minibex, which has arrays, a subscript such as `[12]` is part of the name.
    fn name_length(&self, rest: &str) -> usize {
        let mut length = rest.find(|c| !is_name_part(c)).unwrap_or(rest.len());
        while self.format != Format::Minibex
            && let [b'[', inside @ ..] = &rest.as_bytes()[length..]
            && let digits @ 1.. = digit_count(inside)
            && inside.get(digits) == Some(&b']')
        {
            length += digits + 2;
        }
        length
    }
}

/// What follows `#` and a word of hexadecimal digits, if the text starts so.
pub(in crate::input) fn after_hexadecimal(text: &str) -> Option<&str> {
    let digits = text.strip_prefix('#')?;
    let after = digits.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    (after.len() < digits.len() && !after.starts_with(is_name_part)).then_some(after)
}

/// The hyphen, the minus sign, and the dashes that word processors put for them.
pub(in crate::input) fn is_minus(character: char) -> bool {
    matches!(character, '-' | '−' | '\u{2010}'..='\u{2014}' | '－')
}

fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

fn is_name_part(character: char) -> bool {
    match character {
        '\0'..='\x7f' => character.is_ascii_alphanumeric() || matches!(character, '_' | '\''),
        '₀'..='₉' | '′' => true,
        // Unicode allows these in names, but here they are a product and raised letters.
        '·' | 'ⁱ' | 'ⁿ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}' => false,
        _ => unicode_ident::is_xid_continue(character) && !is_blank(character),
    }
}

/// The length of a backslash that ends its line, with the line break.
fn continuation_length(rest: &str) -> Option<usize> {
    let after = rest[1..].trim_start_matches([' ', '\t']);
    let next_line = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(is_line_break))?;
    Some(rest.len() - next_line.len())
}

fn digit_count(bytes: &[u8]) -> usize {
    bytes.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(bytes.len())
}

#[inline]
pub(super) fn number_length(bytes: &[u8]) -> usize {
    let mut length = digit_count(bytes);
    if bytes.get(length) == Some(&b'.') {
        length += 1 + digit_count(&bytes[length + 1..]);
    }
    let marker = match bytes[length..] {
        // Mathematica's 5*^-1.
        [b'*', b'^', b'+' | b'-', ..] => 3,
        [b'*', b'^', ..] | [b'e' | b'E', b'+' | b'-', ..] => 2,
        [b'e' | b'E', 0xe2, 0x88, 0x92, ..] | [b'e' | b'E', 0xe2, 0x80, 0x90..=0x94, ..] => 4,
        [b'e' | b'E', ..] => 1,
        _ => return length,
    };
    match digit_count(&bytes[length + marker..]) {
        0 => length,
        digits => length + marker + digits,
    }
}
