//! PHCpack's input: the counts, polynomials that each end with `;`, then free text.

use crate::input::diagnostic::{Parsed, listed, refuse};
use crate::input::syntax::{Allowed, Kind, Lexer, Parser, Token};

/// Whether the first line holds one or two integers alone, the first not zero.
pub(super) fn is_start(lexer: Lexer) -> bool {
    let mut tokens = lexer.ahead().peekable();
    let has_count = tokens.next().is_some_and(|count| count.is_digits() && count.text != "0");
    tokens.next_if(|token| token.is_digits() && !token.starts_line);
    let is_operand_or_sign = |token: Token| {
        matches!(token.kind, Kind::Name | Kind::Number | Kind::Open | Kind::Plus | Kind::Minus)
    };
    has_count && tokens.next().is_some_and(|token| token.starts_line && is_operand_or_sign(token))
}

pub(super) fn parse(parser: &mut Parser) -> Parsed<()> {
    let header_at = parser.token().at;
    let equations = count(parser, "the number of equations")?;
    let unknowns = match parser.token().starts_line {
        true => None,
        false => Some(count(parser, "the number of unknowns or the end of the line")?),
    };
    let announced = format!("the first line announces {equations} polynomial(s)");
    for read in 0..equations {
        if parser.is_at(Kind::End) || is_at_heading(parser) {
            return refuse(header_at, format!("{announced}, but there are only {read}"));
        }
        parser.relation(Allowed::Equation)?;
        parser.expect(Kind::Semicolon, "an operator, or `;` to end the polynomial")?;
        parser.eat_separators();
    }
    if is_at_polynomial(parser) {
        return refuse(parser.token().at, format!("{announced}, but here is another"));
    }
    let found = parser.scope.variables.len();
    if let Some(unknowns) = unknowns.filter(|&unknowns| unknowns != found) {
        let names = listed(parser.scope.names());
        let message = format!(
            "the first line announces {unknowns} unknown(s), but there are {found}: {names}"
        );
        return refuse(header_at, message);
    }
    Ok(())
}

fn count(parser: &mut Parser, wanted: &str) -> Parsed<usize> {
    match parser.token().text.parse() {
        Ok(count) if parser.eat(Kind::Number) => Ok(count),
        _ => parser.unexpected(wanted),
    }
}

/// Whether the free text has begun, as with `TITLE :` or `THE SOLUTIONS :`.
fn is_at_heading(parser: &Parser) -> bool {
    let after_words = parser.lexer.ahead().find(|token| token.kind != Kind::Name);
    after_words.is_some_and(|token| token.kind == Kind::Colon)
}

/// Whether what should be free text is a polynomial in the known variables, up to its `;`.
fn is_at_polynomial(parser: &Parser) -> bool {
    use Kind::{Caret, Close, Divide, Minus, Name, Number, Open, Plus, Superscript, Times};
    let belongs = |token: &Token| match token.kind {
        Name => parser.scope.get(token.text).is_some(),
        Number | Plus | Minus | Times | Divide | Caret | Superscript | Open | Close => true,
        _ => false,
    };
    parser.lexer.ahead().find(|token| !belongs(token)).is_some_and(|t| t.kind == Kind::Semicolon)
}
