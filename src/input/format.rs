//! The names of the file formats.

use std::str::FromStr;

use crate::{Error, Result};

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
