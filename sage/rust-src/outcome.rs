//! A search's result, as plain Python data.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use subdivision_solver as core;

use crate::error::raise;
use crate::number::{end_to, region_to};

type Pairs<'py> = Bound<'py, PyTuple>;
type Cluster<'py> = (Pairs<'py>, Vec<usize>, [&'static str; 4]);

/// A cover of all the roots in a domain.
#[pyclass(frozen, module = "subdivision_solver._native")]
pub struct Outcome(pub Arc<core::Outcome>);

impl From<core::Outcome> for Outcome {
    fn from(outcome: core::Outcome) -> Self {
        Self(Arc::new(outcome))
    }
}

#[pymethods]
impl Outcome {
    #[staticmethod]
    fn from_json(py: Python<'_>, text: &str) -> PyResult<Self> {
        py.detach(|| core::Outcome::from_json(text)).map(Self::from).map_err(raise)
    }

    fn to_json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }

    fn status(&self) -> u32 {
        self.0.status() as u32
    }

    fn variables(&self) -> &[String] {
        self.0.variables()
    }

    fn notes(&self) -> &[String] {
        self.0.notes()
    }

    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn with_warnings(&self, warnings: Vec<String>) -> Self {
        core::Outcome::clone(&self.0).with_warnings(warnings).into()
    }

    fn domain<'py>(&self, py: Python<'py>) -> PyResult<Pairs<'py>> {
        region_to(py, self.0.domain())
    }

    fn has_inequalities(&self) -> bool {
        self.0.has_inequalities()
    }

    /// The minimum width and the maximum precision, where they were not the defaults.
    fn limits<'py>(&self, py: Python<'py>) -> PyResult<(Option<Bound<'py, PyAny>>, Option<u32>)> {
        let options = self.0.options();
        let width = options.min_width.map(|width| end_to(py, &width.into()));
        Ok((width.transpose()?, options.max_precision))
    }

    /// Boxes, seconds and precision.
    fn stats(&self) -> (u64, f64, u32) {
        let stats = self.0.stats();
        (stats.boxes, stats.seconds, stats.precision)
    }

    /// Each solution's box and precision.
    fn solutions<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Pairs<'py>, u32)>> {
        let solutions = self.0.solutions().iter();
        solutions.map(|one| Ok((region_to(py, one.region())?, one.precision()))).collect()
    }

    /// Each undetermined box and its reason.
    fn undetermined<'py>(&self, py: Python<'py>) -> PyResult<Vec<(Pairs<'py>, &'static str)>> {
        let boxes = self.0.undetermined().iter();
        boxes.map(|one| Ok((region_to(py, one.region())?, one.reason().name()))).collect()
    }

    /// Each cluster's hull and members, then its reason, guess, description and advice.
    fn clusters<'py>(&self, py: Python<'py>) -> PyResult<Vec<Cluster<'py>>> {
        let describe = |core::Cluster { hull, members, reason, guess, .. }| {
            let words = [reason.name(), guess.name(), guess.description(), guess.advice()];
            Ok((region_to(py, &hull)?, members, words))
        };
        py.detach(|| self.0.clusters()).into_iter().map(describe).collect()
    }
}
