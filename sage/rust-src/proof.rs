//! Checking a proof.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use subdivision_solver::present::printable;
use subdivision_solver::{Interrupt, proof};

use crate::number::region_to;
use crate::solver::Solver;
use crate::wait::complete;

/// A file that fails once an interrupt is requested, which ends the check.
struct Interruptible(File, Interrupt);

impl Read for Interruptible {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_requested() {
            Err(io::Error::other("interrupted"))
        } else {
            self.0.read(buffer)
        }
    }
}

/// The variables, the domain, the roots' boxes, the system and the checker's account.
type Statement<'py> = (Vec<String>, Bound<'py, PyTuple>, Vec<Bound<'py, PyTuple>>, String, String);

#[pyfunction]
pub fn verify<'py>(py: Python<'py>, solver: &Solver, path: PathBuf) -> PyResult<Statement<'py>> {
    let unreadable = |error: io::Error| {
        io::Error::new(
            error.kind(),
            format!("cannot read {}: {error}", printable(&path.to_string_lossy())),
        )
    };
    let (solver, interrupt) = (solver.0.clone(), Interrupt::default());
    let file = Interruptible(File::open(&path).map_err(unreadable)?, interrupt.clone());
    let work = move || proof::verify(solver.system(), BufReader::with_capacity(1024, file));
    let found = complete(py, interrupt, work)?;
    let roots = found.roots().iter().map(|root| region_to(py, root)).collect::<PyResult<_>>()?;
    let domain = region_to(py, &found.domain())?;
    Ok((found.variables().to_vec(), domain, roots, found.system_text(), found.to_string()))
}
