//! What a system is read for, which decides how many equations it must have.

use crate::{Error, Polynomial, Result};

/// What will be done with a system. Set it in [`Given::purpose`](super::Given::purpose).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Its roots are wanted, so it has at least as many equations as variables.
    #[default]
    Solve,
    /// It is a curve for [`trace`](crate::trace), with one equation fewer than variables. It gets `0 = 0` as
    /// its last equation, like one from [`System::curve`](crate::System::curve).
    Trace,
    /// It is a set for [`enclose`](crate::enclose), with any number of equations. It gets `0 = 0` for each one
    /// that a square system would have more, like one from [`System::of_any_shape`](crate::System::of_any_shape).
    Enclose,
}

impl Purpose {
    /// The usual number of equations in so many variables, which is also the least.
    pub(super) fn equations_for(self, variables: usize) -> usize {
        match self {
            Self::Solve => variables,
            Self::Trace => variables.saturating_sub(1).max(1),
            Self::Enclose => 0,
        }
    }

    /// The error for counts that do not fit.
    pub(super) fn wrong_counts(self, equations: usize, variables: usize) -> Error {
        match self {
            Self::Solve => Error::NotSquare { equations, variables },
            Self::Trace => Error::not_a_curve(equations, variables),
            Self::Enclose => Error::System("the relations have no variable".into()),
        }
    }

    /// Checks the expanded equations, and adds the `0 = 0` that a system needs for each missing one.
    pub(super) fn complete(
        self,
        equations: &mut Vec<Polynomial>,
        variables: usize,
        columns: usize,
    ) -> Result<()> {
        if self == Self::Trace {
            equations.retain(|equation| equation.term_count() > 0);
            Error::check_curve(equations.len(), variables)?;
        }
        if self != Self::Solve {
            equations.resize(equations.len().max(variables), Polynomial::zero(columns));
        }
        Ok(())
    }
}
