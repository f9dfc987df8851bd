//! Everything that can go wrong before or around a search.

/// The crate's result type.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a request was refused. The message names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers of equations and of variables differ, or are zero.
    #[error(
        "the system must have as many equations as variables, and at least one: \
         it has {equations} equation(s) in {variables} variable(s)"
    )]
    NotSquare {
        /// How many equations there are.
        equations: usize,
        /// How many variables there are.
        variables: usize,
    },
    /// The input text is malformed, or asks for something that cannot be solved.
    #[error("{0}")]
    Syntax(crate::input::SyntaxError),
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
    /// The operating system refused something that is needed, such as a signal handler.
    #[error("{0}")]
    Machine(String),
}
