//! Minibex's `for` and `sum`, which read their body once for each value of a counter.

use super::{Kind, Parser, Symbol};
use crate::input::budget::Placed;
use crate::input::diagnostic::Parsed;

impl<'a> Parser<'a> {
    /// Reads `i = a:b`, a separator, and then the body once for each value of `i`.
    ///
    /// `skip` passes the body when there is no such value.
    pub fn repeat(
        &mut self,
        separator: (Kind, &str),
        mut body: impl FnMut(&mut Self) -> Parsed<()>,
        skip: fn(&mut Self),
    ) -> Parsed<()> {
        let counter = self.expect(Kind::Name, "the name of a counter")?;
        self.expect(Kind::Equal, "`=`")?;
        let first = self.integer("the start of a range")?;
        self.expect(Kind::Colon, "`:`")?;
        let last = self.integer("the end of a range")?;
        self.expect(separator.0, separator.1)?;
        let start = self.lexer;
        if first > last {
            skip(self);
        }
        for value in first..=last {
            self.lexer = start;
            let mark = self.scope.mark();
            self.scope.define(counter, Symbol::constant(value))?;
            self.nested(&mut body)?;
            self.scope.forget_since(mark);
            if value == first {
                let length = self.token().end() - start.previous.at;
                self.budget.repeat(last.abs_diff(first), length).at(counter.at)?;
            }
        }
        Ok(())
    }
}
