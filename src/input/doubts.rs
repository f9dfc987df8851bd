//! Text that could mean two things, and the likely causes of a system that is not square.

use rustc_hash::FxHashMap;

use super::Format;
use super::diagnostic::{Parsed, line_number, listed, quoted, refuse};
use super::syntax::{DECIMAL_COMMA, Kind, Parser, Scope, Token};
use crate::Error;
use crate::limits::MAX_NAME_BYTES;

/// What was seen while parsing that can only be judged when all variables are known.
#[derive(Default)]
pub(super) struct Doubts<'a> {
    /// The first line that starts with a sign and may have been meant to continue another.
    pub signed_line: Option<usize>,
    /// The first comma between digits that was taken for a separator.
    pub comma_in_number: Option<usize>,
    /// Whether a bound is being read, where no variable can be meant.
    pub is_in_bound: bool,
    /// Whether some coefficient is followed by its variable without a `*`.
    omits_times: bool,
    /// Numbers such as `2e-1`, by the name they would hide and whether they have a point.
    exponent_numbers: FxHashMap<(&'a str, bool), Token<'a>>,
}

impl<'a> Doubts<'a> {
    pub fn note_number(&mut self, number: Token<'a>) {
        let Some(marker) = number.text.bytes().position(|byte| byte > b'9') else { return };
        let (mantissa, tail) = number.text.split_at(marker);
        let name = if tail.as_bytes()[1].is_ascii_digit() { tail } else { &tail[..1] };
        // Nobody writes 1e for 1*e.
        if mantissa != "1" && !self.is_in_bound {
            self.exponent_numbers.entry((name, mantissa.contains('.'))).or_insert(number);
        }
    }

    /// Notes a product without `*`, and refuses those that look like a number's own spelling.
    pub fn note_juxtaposition(&mut self, left: Token, right: Token) -> Parsed<()> {
        if left.kind != Kind::Number || right.kind != Kind::Name {
            return Ok(());
        }
        self.omits_times = true;
        match (left.text, right.text.as_bytes()) {
            _ if left.end() < right.at => Ok(()),
            (_, [b'_', b'0'..=b'9', ..]) => refuse(right.at, "write numbers without separators"),
            ("0", [b'x' | b'X', digit, ..]) if digit.is_ascii_hexdigit() => {
                refuse(left.at, "hexadecimal numbers are not supported; for a product, write `*`")
            }
            _ => Ok(()),
        }
    }
}

impl Parser<'_> {
    /// Refuses `2e-1` beside a variable `e`, and an undeclared `xy` beside `x` and `y`.
    pub fn check_ambiguities(&self) -> Parsed<()> {
        if self.lexer.format != Format::Text {
            return Ok(());
        }
        let hiding = self.doubts.exponent_numbers.iter().filter(|((name, has_point), _)| {
            self.scope.get(name).is_some() && (self.doubts.omits_times || !has_point)
        });
        if let Some(((name, _), number)) = hiding.min_by_key(|(_, number)| number.at) {
            let (number_text, name) = (quoted(number.text), quoted(name));
            let message = format!(
                "{number_text} is ambiguous beside the variable {name}: write `*` before the \
                 variable, or the number with a power of 10"
            );
            return refuse(number.at, message);
        }
        for variable in self.scope.variables.iter().filter(|variable| variable.rank.is_none()) {
            if let Some(hint) = product_hint(&variable.name, &self.scope) {
                let name = quoted(&variable.name);
                let message = format!("{name} is ambiguous{hint}; if it is a variable, declare it");
                return refuse(variable.at, message);
            }
        }
        Ok(())
    }

    /// Refuses a system that is not square, at the place most likely to be the cause.
    pub fn check_square(&self) -> Parsed<()> {
        let variables = &self.scope.variables;
        let (equations, count) = (self.equations.len(), variables.len());
        if equations == count && count > 0 {
            return Ok(());
        }
        let problem = Error::NotSquare { equations, variables: count }.to_string();
        let undeclared: Vec<_> = variables.iter().filter(|v| v.rank.is_none()).collect();
        let names = listed(self.scope.names());
        let (at, cause) = if equations > count {
            match (self.doubts.comma_in_number, self.doubts.signed_line) {
                (Some(at), _) => (at, format!("; this comma starts a new one: {DECIMAL_COMMA}")),
                (_, Some(at)) => {
                    let advice =
                        "to continue an equation, put the sign at the end of the line before";
                    (at, format!("; this line starts a new one: {advice}"))
                }
                _ if count == 0 => (self.equations[0].at, String::new()),
                _ => (self.equations[count].at, format!(" ({names})")),
            }
        } else if count == 0 {
            return refuse(0, "the input is empty: it has no equations");
        } else if !undeclared.is_empty() && undeclared.len() < count {
            let places = undeclared.iter().take(12).map(|variable| {
                let line = line_number(self.lexer.text, variable.at);
                format!("{} (line {line})", quoted(&variable.name))
            });
            let places = places.collect::<Vec<_>>().join(", ");
            (undeclared[0].at, format!("; not declared, so perhaps mistyped: {places}"))
        } else {
            let hint = undeclared.iter().find_map(|v| product_hint(&v.name, &self.scope));
            (variables[equations].at, format!(" ({names}){}", hint.unwrap_or_default()))
        };
        refuse(at, problem + &cause)
    }
}

/// Advice to write `x*y`, if the name is other variables' names run together.
pub(super) fn product_hint(name: &str, scope: &Scope) -> Option<String> {
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    // For each suffix that is a product, its first factor.
    let mut first_factor: Vec<Option<&str>> = vec![None; name.len()];
    for (start, _) in name.char_indices().rev() {
        let is_product = |end: usize| end == name.len() || first_factor[end].is_some();
        first_factor[start] = scope.variables.iter().map(|v| v.name.as_str()).find(|&other| {
            !other.is_empty()
                && other != name
                && name[start..].starts_with(other)
                && is_product(start + other.len())
        });
    }
    let (mut factors, mut start) = (Vec::new(), 0);
    while start < name.len() {
        let factor = first_factor[start]?;
        start += factor.len();
        factors.push(factor);
    }
    Some(format!("; if {} is a product, write {}", quoted(name), quoted(&factors.join("*"))))
}
