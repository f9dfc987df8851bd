//! The exact rewritings that every system gets before it is searched.

use std::sync::Arc;

use super::division::reduced;
use super::shorten::shortened;
use super::square::squared;
use crate::System;
use crate::limits::MAX_DENSE_VARIABLES;
use crate::tuning::sparse::MANY_AXES;

/// A square system with the same roots that is easier to search. Mostly it is the given one.
pub(crate) fn rewritten(given: &Arc<System>) -> Arc<System> {
    let system = squared(given).map_or_else(|| given.clone(), Arc::new);
    let (equations, axes) = (system.equations(), system.variables().len());
    if !system.definitions_in(equations).is_empty() {
        return system;
    }
    let easier = (axes >= MANY_AXES).then(|| shortened(equations)).flatten();
    let easier = easier.or_else(|| (axes <= MAX_DENSE_VARIABLES).then(|| reduced(equations))?);
    easier.map_or_else(|| system.clone(), |equations| Arc::new(system.with_equations(equations)))
}
