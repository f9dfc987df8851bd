//! Minibex, the language of ibex: constants, variables, then constraints up to `end`.

use crate::Span;
use crate::input::algebra::{Base, Value};
use crate::input::budget::{Excess, Placed, TERM_BYTES};
use crate::input::diagnostic::{Parsed, quoted, refuse};
use crate::input::syntax::{Allowed, Kind, Lexer, Parser, Symbol, Token};
use crate::limits::MAX_VARIABLES;

const SECTIONS: [&str; 6] =
    ["constants", "variables", "parameters", "function", "minimize", "constraints"];

fn is_section(token: Token) -> bool {
    SECTIONS.iter().any(|section| token.is_word(section))
}

/// Whether the text starts with a section's keyword that is not being used as a variable.
pub(super) fn is_start(mut lexer: Lexer) -> bool {
    is_section(lexer.advance()) && lexer.token.kind == Kind::Name && !lexer.token.is_in()
}

pub(super) fn parse(parser: &mut Parser) -> Parsed<()> {
    parser.scope.is_closed = true;
    if parser.eat_word("constants") {
        declarations(parser, constant)?;
    }
    section(parser, "variables")?;
    declarations(parser, variable)?;
    section(parser, "constraints")?;
    constraints(parser)?;
    parser.lexer.advance();
    parser.eat_separators();
    parser.expect(Kind::End, "nothing after the last `end`").map(drop)
}

fn section(parser: &mut Parser, keyword: &str) -> Parsed<()> {
    let token = parser.token();
    let reason = match token.text.to_ascii_lowercase().as_str() {
        _ if parser.eat_word(keyword) => return Ok(()),
        "minimize" => "this program solves equations, and does not optimise",
        "function" => "write the function out, or use an abbreviation `name = expression;`",
        "parameters" => "coefficients must be exact numbers",
        _ => return parser.unexpected(&format!("`{keyword}`")),
    };
    refuse(token.at, format!("{} is not supported: {reason}", quoted(token.text)))
}

/// Reads names with their shapes up to the next section; `rest` reads what follows each.
fn declarations<'a>(
    parser: &mut Parser<'a>,
    rest: fn(&mut Parser<'a>, Token<'a>, &[usize]) -> Parsed<Vec<Value>>,
) -> Parsed<()> {
    while !is_section(parser.token()) && !parser.is_at(Kind::End) {
        let name = parser.expect(Kind::Name, "a name to declare")?;
        let shape = shape(parser)?;
        let values = rest(parser, name, &shape)?;
        parser.scope.define(name, Symbol { shape, values })?;
        if parser.is_at_comma_in_number()
            || !(parser.eat_separators() || is_section(parser.token()))
        {
            return parser.unexpected("`;`");
        }
    }
    Ok(())
}

/// Nothing for a scalar, `[n]` for a vector, `[rows][columns]` for a matrix.
fn shape(parser: &mut Parser) -> Parsed<Vec<usize>> {
    let mut shape = Vec::new();
    while shape.len() < 2 && parser.eat(Kind::OpenBracket) {
        let at = parser.token().at;
        match usize::try_from(parser.integer("an array's length")?) {
            Ok(length @ 1..) => shape.push(length),
            _ => return refuse(at, "an array's length must be at least 1"),
        }
        parser.expect(Kind::CloseBracket, "`]`")?;
    }
    Ok(shape)
}

/// The elements of `a`, `(a; b)` or `((a, b); (c, d))`, row by row.
fn elements<'a, T>(
    parser: &mut Parser<'a>,
    shape: &[usize],
    element: fn(&mut Parser<'a>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    let Some((&length, inner)) = shape.split_first() else { return Ok(vec![element(parser)?]) };
    parser.expect(Kind::Open, &format!("`(` and a list of {length}"))?;
    let mut all = elements(parser, inner, element)?;
    for _ in 1..length {
        // Commas between a matrix's vectors would make them columns.
        if !(inner.is_empty() && parser.eat(Kind::Comma)) {
            parser.expect(Kind::Semicolon, &format!("`;` and the next of {length}"))?;
        }
        all.extend(elements(parser, inner, element)?);
    }
    parser.expect(Kind::Close, &format!("`)` to end the list of {length}"))?;
    Ok(all)
}

fn constant(parser: &mut Parser, _name: Token, shape: &[usize]) -> Parsed<Vec<Value>> {
    if !parser.eat_in() {
        parser.expect(Kind::Equal, "`=` and the constant's value")?;
    }
    elements(parser, shape, |parser| {
        parser.budget.hold(1, TERM_BYTES).at(parser.token().at)?;
        parser.constant("a constant").map(Value::Constant)
    })
}

fn variable(parser: &mut Parser, name: Token, shape: &[usize]) -> Parsed<Vec<Value>> {
    let count = shape.iter().fold(1, |count: usize, &length| count.saturating_mul(length));
    if count > MAX_VARIABLES {
        return Excess::Variables.at(name.at);
    }
    let spans = if !parser.eat_in() {
        vec![Span::ALL; count]
    } else if is_at_list_of_intervals(parser) {
        elements(parser, shape, Parser::interval)?
    } else {
        vec![parser.interval()?; count]
    };
    let mut values = Vec::new();
    for (position, span) in spans.into_iter().enumerate() {
        let full_name = match *shape {
            [] => name.text.to_owned(),
            [_] => format!("{}({})", name.text, position + 1),
            [.., columns] => {
                format!("{}({},{})", name.text, position / columns + 1, position % columns + 1)
            }
        };
        let index = parser.scope.add_variable(&full_name, name.at)?;
        parser.scope.bound(index, span);
        values.push(Value::Base(Base::variable(index)));
    }
    Ok(values)
}

fn is_at_list_of_intervals(parser: &Parser) -> bool {
    let inside = parser.lexer.ahead().find(|token| token.kind != Kind::Open);
    parser.is_at(Kind::Open) && inside.is_some_and(|token| token.kind == Kind::OpenBracket)
}

/// Reads constraints, abbreviations and loops, and stops at their `end`.
fn constraints(parser: &mut Parser) -> Parsed<()> {
    loop {
        while parser.eat(Kind::Semicolon) {}
        if parser.token().is_word("end") {
            return Ok(());
        } else if parser.is_at(Kind::End) {
            return parser.unexpected("`end`");
        } else if parser.eat_word("for") {
            let skip = |parser: &mut Parser| {
                parser.skip_to_match(|token| token.is_word("for"), |token| token.is_word("end"));
            };
            parser.repeat((Kind::Semicolon, "`;`"), constraints, skip)?;
            parser.expect(Kind::Name, "`end`")?;
            continue;
        }
        if !abbreviation(parser)? {
            parser.relation(Allowed::Explicit)?;
        }
        let is_last = parser.token().is_word("end");
        if !is_last && (parser.is_at_comma_in_number() || !parser.eat_separators()) {
            return parser.unexpected("an operator or `;`");
        }
    }
}

/// Reads `name = expression` if the name is new.
fn abbreviation(parser: &mut Parser) -> Parsed<bool> {
    let mut lexer = parser.lexer;
    let (name, sign) = (lexer.advance(), lexer.advance());
    if name.kind != Kind::Name || sign.kind != Kind::Equal || parser.scope.get(name.text).is_some()
    {
        return Ok(false);
    }
    parser.lexer = lexer;
    let value = parser.value()?;
    parser.graph.keep_all();
    parser.budget.hold(1, TERM_BYTES).at(name.at)?;
    parser.scope.define(name, Symbol::scalar(value))?;
    Ok(true)
}
