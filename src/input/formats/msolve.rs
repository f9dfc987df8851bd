//! msolve's input: the variables, the characteristic, then polynomials separated by commas.

use crate::Span;
use crate::input::diagnostic::{Parsed, quoted, refuse};
use crate::input::syntax::{Allowed, Kind, Lexer, Parser};

fn is_separator(kind: Kind) -> bool {
    matches!(kind, Kind::Comma | Kind::Semicolon)
}

/// Whether a list of names is followed by a line with one integer, and then by more.
pub(super) fn is_start(lexer: Lexer) -> bool {
    let mut tokens = lexer.ahead().peekable();
    let mut has_names = false;
    while tokens.next_if(|token| token.kind == Kind::Name).is_some() {
        has_names = true;
        if tokens.next_if(|token| is_separator(token.kind)).is_none() {
            break;
        }
    }
    let mut rest = tokens.filter(|token| !is_separator(token.kind));
    has_names
        && rest.next().is_some_and(|token| token.starts_line && token.is_digits())
        && rest.next().is_some_and(|token| token.starts_line)
}

pub(super) fn parse(parser: &mut Parser) -> Parsed<()> {
    loop {
        let name = parser.expect(Kind::Name, "the name of a variable")?;
        parser.scope.declare(name, Span::ALL)?;
        if !parser.eat_separators() || !parser.is_at(Kind::Name) {
            break;
        }
    }
    parser.scope.is_closed = true;
    let characteristic = parser.expect(Kind::Number, "the characteristic, 0, on its own line")?;
    if characteristic.text.bytes().any(|digit| digit != b'0') {
        let message = format!(
            "the characteristic is {}, but finite fields are not supported: it must be 0",
            quoted(characteristic.text)
        );
        return refuse(characteristic.at, message);
    }
    if !parser.eat_separators() && !parser.token().starts_line {
        return parser.unexpected("the end of the line after the characteristic");
    }
    while !parser.is_at(Kind::End) {
        parser.relation(Allowed::Equation)?;
        if parser.is_at_comma_in_number() {
            parser.doubts.comma_in_number.get_or_insert(parser.lexer.token.at);
        }
        if !parser.eat_separators() && !parser.is_at(Kind::End) {
            return parser.unexpected("an operator, or `,` between polynomials");
        }
    }
    Ok(())
}
