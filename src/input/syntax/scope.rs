//! What the names in a text stand for.

use rustc_hash::FxHashMap;

use super::Token;
use crate::Span;
use crate::input::algebra::{Base, Value};
use crate::input::budget::Excess;
use crate::input::diagnostic::{Parsed, quoted, refuse};
use crate::limits::{MAX_NAME_BYTES, MAX_VARIABLES};

/// A scalar, whose shape is empty, or a Minibex array, row by row.
pub(in crate::input) struct Symbol {
    pub shape: Vec<usize>,
    pub values: Vec<Value>,
}

impl Symbol {
    pub fn scalar(value: Value) -> Self {
        Self { shape: Vec::new(), values: vec![value] }
    }

    pub fn constant(value: i64) -> Self {
        Self::scalar(Value::Constant(value.into()))
    }
}

pub(in crate::input) struct Variable {
    pub name: String,
    /// Where it first appears.
    pub at: usize,
    /// Its place among the declared variables, if it is one.
    pub rank: Option<usize>,
    pub span: Span,
}

#[derive(Default)]
pub(in crate::input) struct Scope<'a> {
    /// In order of first appearance, by which expressions refer to them.
    pub variables: Vec<Variable>,
    /// Whether a new name is a fault rather than a new variable.
    pub is_closed: bool,
    symbols: FxHashMap<&'a str, Symbol>,
    defined: Vec<&'a str>,
    indices: FxHashMap<String, usize>,
    declared: usize,
}

impl<'a> Scope<'a> {
    pub fn get(&self, name: &str) -> Option<&Symbol> {
        self.symbols.get(name)
    }

    pub fn define(&mut self, name: Token<'a>, symbol: Symbol) -> Parsed<()> {
        if self.symbols.insert(name.text, symbol).is_some() {
            return declared_twice(name);
        }
        self.defined.push(name.text);
        Ok(())
    }

    /// A point to which [`Self::forget_since`] returns.
    pub fn mark(&self) -> usize {
        self.defined.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for name in self.defined.drain(mark..) {
            self.symbols.remove(name);
        }
    }

    /// Adds a variable that no name refers to yet, and returns its index.
    pub fn add_variable(&mut self, name: &str, at: usize) -> Parsed<usize> {
        if self.variables.len() == MAX_VARIABLES {
            return Excess::Variables.at(at);
        }
        if name.len() > MAX_NAME_BYTES {
            return Excess::Name.at(at);
        }
        self.indices.entry(name.into()).or_insert(self.variables.len());
        self.variables.push(Variable { name: name.into(), at, rank: None, span: Span::ALL });
        Ok(self.variables.len() - 1)
    }

    /// The index of the variable of this name, which is added if it is new.
    pub fn variable(&mut self, name: Token<'a>) -> Parsed<usize> {
        if let Some(&index) = self.indices.get(name.text) {
            return Ok(index);
        }
        let index = self.add_variable(name.text, name.at)?;
        self.define(name, Symbol::scalar(Value::Base(Base::variable(index))))?;
        Ok(index)
    }

    /// Gives a variable its bounds, and the next place in the order.
    pub fn declare(&mut self, name: Token<'a>, span: Span) -> Parsed<()> {
        let index = self.variable(name)?;
        if self.variables[index].rank.is_some() {
            return declared_twice(name);
        }
        self.bound(index, span);
        Ok(())
    }

    pub fn bound(&mut self, index: usize, span: Span) {
        self.variables[index].rank = Some(self.declared);
        self.declared += 1;
        self.variables[index].span = span;
    }

    /// The variables' indices in their final order: as declared, then by first appearance.
    pub fn order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.variables.len()).collect();
        order.sort_by_key(|&index| self.variables[index].rank.unwrap_or(usize::MAX));
        order
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.order().into_iter().map(|index| self.variables[index].name.as_str())
    }

    /// Advice to write `x*y`, if the name is other names run together.
    pub fn product_hint(&self, name: &str) -> Option<String> {
        if name.len() > MAX_NAME_BYTES {
            return None;
        }
        // For each suffix that is a product, its first factor.
        let mut first_factor: Vec<Option<&str>> = vec![None; name.len()];
        for (start, _) in name.char_indices().rev() {
            let is_product = |end: usize| end == name.len() || first_factor[end].is_some();
            let prefixes = (start + 1..=name.len()).filter(|&end| is_product(end));
            let mut prefixes = prefixes.filter_map(|end| name.get(start..end));
            first_factor[start] =
                prefixes.find(|&other| other != name && self.get(other).is_some());
        }
        let (mut factors, mut start) = (Vec::new(), 0);
        while start < name.len() {
            let factor = first_factor[start]?;
            start += factor.len();
            factors.push(factor);
        }
        Some(format!("; if {} is a product, write {}", quoted(name), quoted(&factors.join("*"))))
    }
}

fn declared_twice<T>(name: Token) -> Parsed<T> {
    refuse(name.at, format!("{} is declared twice", quoted(name.text)))
}
