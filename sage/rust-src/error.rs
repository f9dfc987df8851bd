//! The solver's errors as Python exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyRuntimeError, PyTimeoutError, PyValueError};
use subdivision_solver::Error;
use subdivision_solver::present::printable_lines;

/// The exception that a Python user would expect.
pub fn raise(error: Error) -> PyErr {
    let message = printable_lines(&error.to_string());
    match error {
        Error::File(_) => PyOSError::new_err(message),
        Error::Machine(_) => PyRuntimeError::new_err(message),
        Error::Stopped(_) => PyTimeoutError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
