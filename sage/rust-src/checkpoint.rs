//! The file in which a search saves itself.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use subdivision_solver::{Running, checkpoint};

use crate::error::raise;
use crate::number::region_from;
use crate::outcome::Outcome;
use crate::solver::Solver;

/// Shared with the search's thread. It is empty once finished, or when there is no file.
#[pyclass(frozen, module = "subdivision_solver._native")]
#[derive(Clone)]
pub struct Checkpoint(Arc<Mutex<Option<checkpoint::Checkpoint>>>);

#[pymethods]
impl Checkpoint {
    #[new]
    fn new(path: Option<PathBuf>) -> Self {
        Self(Arc::new(Mutex::new(path.map(checkpoint::Checkpoint::new))))
    }

    /// The saved result, or else the one in which the whole domain is pending.
    fn open(&self, solver: &Solver, domain: &Bound<'_, PyAny>) -> PyResult<Outcome> {
        let region = region_from(domain)?;
        let opened = domain.py().detach(|| match self.file().as_ref() {
            Some(file) => file.open(&solver.0, &region),
            None => solver.0.start(&region),
        });
        opened.map(Outcome::from).map_err(raise)
    }

    /// Why the latest periodic save failed, if it did. It does not wait for one under way.
    fn failure(&self) -> Option<String> {
        self.0.try_lock().ok()?.as_ref()?.failure().map(ToString::to_string)
    }

    /// Saves for the last time. Returns what went wrong, if anything did.
    fn finish(&self, py: Python<'_>, outcome: &Outcome) -> Option<String> {
        py.detach(|| self.file().take()?.finish(&outcome.0).err().map(|error| error.to_string()))
    }
}

impl Checkpoint {
    fn file(&self) -> MutexGuard<'_, Option<checkpoint::Checkpoint>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Saves if it is due.
    pub fn tick(&self, running: &dyn Running) {
        if let Some(file) = self.file().as_mut() {
            file.tick(running);
        }
    }
}
