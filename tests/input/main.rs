//! Reading systems from text and files.

mod curves;
mod formats;
mod limits;
mod misreadings;
mod pasted;
mod refusals;
mod saved_and_typed;
mod text;
mod uncertain;

use subdivision_solver::input::{self, Problem};
use subdivision_solver::rug::Rational;
use subdivision_solver::{Error, Polynomial};

fn read(text: &str) -> Problem {
    input::read(text.as_bytes(), None).unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

fn polynomial(text: &str) -> Polynomial {
    input::parse_polynomial(text, &["x", "y", "z"]).unwrap_or_else(|error| panic!("{error}"))
}

fn rational(text: &str) -> Rational {
    text.parse().unwrap()
}

#[track_caller]
fn assert_same(found: &Problem, expected: &Problem) {
    assert_eq!(found.system.equations(), expected.system.equations());
    assert_eq!(found.system.inequalities(), expected.system.inequalities());
    assert_eq!(found.domain, expected.domain);
}

/// Checks that each text is refused on the given line, with a message that holds the cause.
#[track_caller]
fn assert_refused(cases: &[(&str, usize, &str)]) {
    for &(text, line, cause) in cases {
        match input::read(text.as_bytes(), None) {
            Err(Error::Syntax(error)) => {
                assert!(
                    error.line() == line && error.message().contains(cause),
                    "{text:?}: {error}"
                );
            }
            other => panic!("{text:?}: {other:?}"),
        }
    }
}
