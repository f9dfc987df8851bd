//! One inequality for several variables, as in `x, y > 0` and `0 <= x, y, z <= 1`.

use super::{Kind, Lexer, Parser};
use crate::input::algebra::Sum;
use crate::input::diagnostic::{Parsed, Warning, quoted};
use crate::limits::MAX_VARIABLES;

/// How many names follow each other with commas between them on one line, and what comes next.
fn names_at(mut lexer: Lexer) -> (usize, Lexer) {
    let mut count = 0;
    while lexer.token.kind == Kind::Name && count <= MAX_VARIABLES {
        lexer.advance();
        count += 1;
        let mut next = lexer;
        if next.advance().kind != Kind::Comma || next.token.starts_line {
            break;
        }
        // A name that starts a longer expression, or a declaration, belongs to the next statement.
        let mut after = next;
        after.advance();
        if next.token.kind != Kind::Name || !(ends_statement(after) || is_comparison(after)) {
            break;
        }
        lexer = next;
    }
    (count, lexer)
}

fn is_comparison(lexer: Lexer) -> bool {
    matches!(lexer.token.kind, Kind::Less | Kind::Greater)
}

fn ends_statement(lexer: Lexer) -> bool {
    use Kind::{Caret, Comma, Divide, Equal, Greater, Less, Semicolon, Times};
    let continues = matches!(lexer.token.kind, Times | Divide | Caret | Equal | Less | Greater);
    matches!(lexer.token.kind, Comma | Semicolon) || lexer.token.starts_line && !continues
}

impl Parser<'_> {
    /// The left side of a relation: the names of `x, y > 0`, or else one expression.
    pub(super) fn left_sides(&mut self) -> Parsed<Vec<Sum>> {
        let (count, after) = names_at(self.lexer);
        // In a list of polynomials, a name alone is one of them.
        let is_list = self.lines_end_statements && !self.doubts.is_in_list && is_comparison(after);
        self.expressions(if is_list { count } else { 1 })
    }

    /// What follows `<` or `>`: after a number, the names of `0 < x, y`; or else one expression.
    pub(super) fn right_sides(
        &mut self,
        direction: Kind,
        follows_number: bool,
    ) -> Parsed<Vec<Sum>> {
        let (count, after) = names_at(self.lexer);
        let is_chained = after.token.kind == direction;
        if !(self.lines_end_statements && follows_number && (is_chained || ends_statement(after))) {
            return self.expressions(1);
        }
        if count == 2 && is_chained {
            self.warn_of_split_bounds(after);
            return self.expressions(1);
        }
        self.expressions(if self.doubts.is_in_list { 1 } else { count })
    }

    /// `0 < x, y < 2` is also two inequalities, of one variable each.
    fn warn_of_split_bounds(&mut self, after: Lexer) {
        let (first, second) = (self.token(), after.previous);
        if first.text != second.text {
            let message = format!(
                "the comma separates two inequalities, so {} and {} get one bound each; to give \
                 both variables both bounds, write a chain for each, and if not, put `;` for the comma",
                quoted(first.text),
                quoted(second.text)
            );
            self.doubts.warnings.push(Warning { at: first.end(), message });
        }
    }

    fn expressions(&mut self, count: usize) -> Parsed<Vec<Sum>> {
        let mut sums = vec![self.expression()?];
        for _ in 1..count {
            self.doubts.comma_in_list.get_or_insert(self.lexer.token.at);
            self.expect(Kind::Comma, "`,`")?;
            sums.push(self.expression()?);
        }
        Ok(sums)
    }
}
