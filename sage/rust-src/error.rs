//! The solver's errors as Python exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use subdivision_solver::Error;

/// The exception that a Python user would expect.
pub fn raise(error: Error) -> PyErr {
    match error {
        Error::File(message) => PyOSError::new_err(message),
        Error::Machine(message) => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(error.to_string()),
    }
}
