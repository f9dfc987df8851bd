//! The book-keeping of a distributed search. Shares travel as JSON.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use subdivision_solver::{self as core, Interrupt, Running, Share};

use crate::checkpoint::Checkpoint;
use crate::error::raise;
use crate::options::Options;
use crate::outcome::Outcome;
use crate::solver::{Solver, progress_fields};
use crate::wait::{complete, search};

/// Lends out pending boxes, and merges what comes back.
#[pyclass(frozen, module = "subdivision_solver._native")]
pub struct Ledger {
    books: Arc<Mutex<core::Ledger>>,
    /// Stops what the ledger computes itself, such as the final refinement.
    interrupt: Interrupt,
}

fn open(books: &Mutex<core::Ledger>) -> MutexGuard<'_, core::Ledger> {
    books.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Ledger {
    #[new]
    fn new(
        py: Python<'_>,
        solver: &Solver,
        earlier: &Outcome,
        options: &Options,
    ) -> PyResult<Self> {
        let (solver, earlier, options) =
            (solver.0.clone(), earlier.0.clone(), options.for_one_run());
        let interrupt = options.interrupt.clone();
        let work = move || core::Ledger::new(solver, &earlier, &options);
        Ok(Self { books: Arc::new(complete(py, interrupt.clone(), work)?.into()), interrupt })
    }

    fn lend(&self, py: Python<'_>, most: usize, seconds: f64) -> PyResult<Vec<String>> {
        let books = self.books.clone();
        complete(py, self.interrupt.clone(), move || {
            Ok(open(&books)
                .lend_within(most, Duration::try_from_secs_f64(seconds).ok())?
                .iter()
                .map(Share::to_json)
                .collect())
        })
    }

    fn settle(&self, py: Python<'_>, share: &str) -> PyResult<()> {
        py.detach(|| open(&self.books).settle(&Share::from_json(share)?)).map_err(raise)
    }

    fn is_done(&self) -> bool {
        open(&self.books).is_done()
    }

    fn progress(&self) -> (f64, usize, u64, u32) {
        progress_fields(open(&self.books).progress())
    }

    fn save_if_due(&self, py: Python<'_>, checkpoint: &Checkpoint) {
        py.detach(|| checkpoint.tick(&*open(&self.books)));
    }

    /// The result as of now. Shares that are out count as pending.
    fn snapshot(&self, py: Python<'_>) -> PyResult<Outcome> {
        let books = self.books.clone();
        let work = move || open(&books).snapshot().map(Outcome::from);
        search(py, self.interrupt.clone(), work, || Ok(()))
    }
}
