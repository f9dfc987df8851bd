//! The problem that a state is about.

use std::sync::Arc;

use crate::{Region, System};

/// All that a saved file says of its problem.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Subject {
    pub origin: Origin,
    /// The user's variables, and then any hidden unknowns.
    pub variables: Vec<String>,
    pub domain: Region,
    /// How many side inequalities the system has.
    pub inequalities: usize,
    /// Which of them are strict; `None` in a result of a release that did not tell them apart.
    pub strict_inequalities: Option<Vec<usize>>,
}

impl Subject {
    pub fn new(system: &Arc<System>, variables: &[String], domain: Region) -> Self {
        Self {
            origin: Origin::System(system.clone()),
            variables: variables.to_vec(),
            domain,
            inequalities: system.inequalities().len(),
            strict_inequalities: Some(system.strict_inequalities()),
        }
    }
}

/// The system, or only its fingerprint. Hashing it waits until a result is saved or compared.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    System(Arc<System>),
    Fingerprint(String),
}

impl Origin {
    pub fn fingerprint(&self) -> &str {
        match self {
            Self::System(system) => system.fingerprint(),
            Self::Fingerprint(fingerprint) => fingerprint,
        }
    }
}

impl PartialEq for Origin {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::System(a), Self::System(b)) if Arc::ptr_eq(a, b))
            || self.fingerprint() == other.fingerprint()
    }
}
