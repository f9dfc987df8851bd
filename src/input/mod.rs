//! Reads systems from text: this project's format, and those of msolve, ibex and PHCpack.

mod diagnostic;

use std::str::FromStr;

pub use diagnostic::SyntaxError;

use crate::{Bound, Error, Inequality, Polynomial, Region, Result, System};

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// This project's own text.
    Text,
    /// msolve's input.
    Msolve,
    /// ibex's modelling language.
    Minibex,
    /// PHCpack's input.
    Phcpack,
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "text" => Ok(Self::Text),
            "msolve" => Ok(Self::Msolve),
            "minibex" => Ok(Self::Minibex),
            "phcpack" => Ok(Self::Phcpack),
            _ => Err(Error::Option(format!(
                "unknown format {name:?}: the formats are text, msolve, minibex and phcpack"
            ))),
        }
    }
}

/// What a file asks to have solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// The equations and inequalities.
    pub system: System,
    /// Each variable's bounds; [`Span::ALL`](crate::Span::ALL) where the file gives none.
    pub domain: Region,
    /// The format in which the file was read.
    pub format: Format,
}

/// Decodes and parses a file, in the given format or else the one that its content shows.
pub fn read(_bytes: &[u8], _format: Option<Format>) -> Result<Problem> {
    todo!()
}

/// Parses this project's own text format.
pub fn parse(_text: &str) -> Result<Problem> {
    todo!()
}

/// Parses one equation or inequality from each string.
pub fn parse_relations(_relations: &[&str], _variables: Option<&[&str]>) -> Result<System> {
    todo!()
}

/// Parses a polynomial in the given variables. `a = b` gives `a - b`.
pub fn parse_polynomial(_text: &str, _variables: &[&str]) -> Result<Polynomial> {
    todo!()
}

/// Parses an inequality, or a chain such as `0 < x < 1`, in the given variables.
pub fn parse_inequality(_text: &str, _variables: &[&str]) -> Result<Vec<Inequality>> {
    todo!()
}

/// Parses an exact number or an infinity: `0.1`, `-1/3`, `1e-1000`, `2^-60`, `-inf`, `oo`.
pub fn parse_bound(_text: &str) -> Result<Bound> {
    todo!()
}
