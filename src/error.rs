//! Everything that can go wrong before or around a search.

use std::fmt;

/// The crate's result type.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was refused. The message names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are fewer equations than variables, or no variable.
    #[error("{}{}", too_few(*.equations, *.variables), other_commands(*.equations, *.variables))]
    NotSquare {
        /// How many equations there are.
        equations: usize,
        /// How many variables there are.
        variables: usize,
    },
    /// The input text is malformed, or asks for something that cannot be solved.
    #[error("{0}")]
    Syntax(SyntaxError),
    /// The polynomials and the variables do not fit together.
    #[error("{0}")]
    System(String),
    /// The domain does not fit the system, or one of its intervals is unusable.
    #[error("{0}")]
    Domain(String),
    /// An option is out of range.
    #[error("{0}")]
    Option(String),
    /// The input exceeds one of the [`limits`](crate::limits).
    #[error("{0}")]
    Limit(String),
    /// A result belongs to another system or domain.
    #[error("{0}")]
    Mismatch(String),
    /// A saved result or a checkpoint is damaged, or was written by a newer release.
    #[error("{0}")]
    Saved(String),
    /// A file could not be read or written.
    #[error("{0}")]
    File(String),
    /// A result has no proof that the checker can verify.
    #[error("{0}")]
    NoProof(String),
    /// A proof does not hold for this system.
    #[error("{0}")]
    FalseProof(String),
    /// A timeout or an interrupt came while the input was read, when there is no result to return.
    #[error("{0}")]
    Stopped(String),
    /// The operating system refused something that is needed, such as a signal handler.
    #[error("{0}")]
    Machine(String),
}

impl Error {
    /// Refuses counts that are not those of a curve.
    pub(crate) fn check_curve(equations: usize, variables: usize) -> Result<()> {
        if variables >= 2 && equations + 1 == variables {
            return Ok(());
        }
        Err(Self::not_a_curve(equations, variables))
    }

    pub(crate) fn not_a_curve(equations: usize, variables: usize) -> Self {
        let hint =
            if equations >= variables && variables > 0 { "; `solve` finds its roots" } else { "" };
        Self::System(format!(
            "a curve has one equation fewer than variables, and at least one: \
             this system has {equations} equation(s) in {variables} variable(s){hint}"
        ))
    }
}

/// The message of [`Error::NotSquare`], without its hint.
pub(crate) fn too_few(equations: usize, variables: usize) -> String {
    format!(
        "the system must have at least as many equations as variables, and at least one: \
         it has {equations} equation(s) in {variables} variable(s)"
    )
}

/// Points to the commands that take too few equations.
pub(crate) fn other_commands(equations: usize, variables: usize) -> &'static str {
    match Error::check_curve(equations, variables) {
        Ok(()) => {
            "; for the curve that these equations define, use `trace`, and for boxes that hold it, `enclose`"
        }
        Err(_) if equations < variables => {
            "; `enclose` takes any relations, and `trace` one equation fewer than variables"
        }
        Err(_) => "",
    }
}

/// A fault in the input text. Displayed with its line and a caret under the place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub(crate) message: String,
    /// Which of several strings is at fault, counted from 1.
    pub(crate) relation: Option<usize>,
    pub(crate) line: usize,
    pub(crate) column: usize,
    pub(crate) excerpt: String,
    pub(crate) indent: usize,
}

impl SyntaxError {
    /// The cause, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { message, relation, line, column, excerpt, indent } = self;
        if let Some(relation) = relation {
            write!(f, "relation {relation}, ")?;
        }
        write!(f, "line {line}, column {column}: {message}")?;
        if !excerpt.trim().is_empty() {
            write!(f, "\n    {excerpt}\n    {:indent$}^", "")?;
        }
        Ok(())
    }
}

impl std::error::Error for SyntaxError {}
