//! Our own text: declarations and relations, one to a line or separated by `;` or `,`.

use crate::input::diagnostic::{Parsed, refuse};
use crate::input::syntax::{Allowed, DECIMAL_COMMA, Kind, Parser, Token};
use crate::limits::MAX_VARIABLES;

pub(super) fn parse(parser: &mut Parser) -> Parsed<()> {
    parser.lines_end_statements = true;
    parser.eat_separators();
    while !parser.is_at(Kind::End) {
        let names = declared_names(parser);
        if !names.is_empty() {
            let span = parser.interval()?;
            names.iter().try_for_each(|&name| parser.scope.declare(name, span.clone()))?;
        } else {
            parser.relation(Allowed::Any)?;
            if parser.is_at(Kind::Plus) || parser.is_at(Kind::Minus) {
                parser.doubts.signed_line.get_or_insert(parser.lexer.token.at);
            }
        }
        if parser.is_at_comma_in_number() {
            let advice = "if it separates equations, put a space after it";
            let message = format!("a comma between digits is ambiguous: {DECIMAL_COMMA}; {advice}");
            return refuse(parser.token().at, message);
        }
        if !parser.eat_separators() && !parser.token().starts_line {
            return parser.unexpected("an operator or the end of the line");
        }
    }
    Ok(())
}

/// Passes `x in` or `x, y in` and returns the names; none if the statement is something else.
fn declared_names<'a>(parser: &mut Parser<'a>) -> Vec<Token<'a>> {
    let (mut lexer, mut names) = (parser.lexer, Vec::new());
    while lexer.token.kind == Kind::Name && names.len() <= MAX_VARIABLES {
        names.push(lexer.advance());
        let next = lexer.advance();
        if next.is_in() {
            parser.lexer = lexer;
            return names;
        }
        if next.kind != Kind::Comma || lexer.token.starts_line {
            break;
        }
    }
    Vec::new()
}
