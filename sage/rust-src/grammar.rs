//! Questions about the grammar of text, which only the solver's lexer can answer.
//!
//! A lone surrogate is read as a stray character here, and is reported when the system is built.

use pyo3::prelude::*;
use pyo3::types::PyString;
use subdivision_solver::input::{self, StatementKind};

#[pyfunction]
pub fn statement_kind(text: &Bound<'_, PyString>) -> &'static str {
    match input::statement_kind(&text.to_string_lossy()) {
        StatementKind::Blank => "blank",
        StatementKind::Let => "let",
        StatementKind::Equation => "equation",
        StatementKind::Inequality => "inequality",
        StatementKind::Expression => "expression",
    }
}

#[pyfunction]
pub fn is_variable_name(word: &Bound<'_, PyString>) -> bool {
    input::is_variable_name(&word.to_string_lossy())
}

#[pyfunction]
pub fn calls_function(text: &Bound<'_, PyString>, name: &str) -> bool {
    input::calls_function(&text.to_string_lossy(), name)
}
