//! The proof of one simple root. Its fields are private to this folder.

use crate::arith::{DyadicBox, Multi};
use crate::model::OnlyRoot;

/// What shows that a certificate's isolation box holds exactly one root, which is simple.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Theorem {
    /// Krawczyk's operator maps the box into its interior.
    Krawczyk,
    /// A local model makes Newton's map a contraction of the box.
    Contraction,
    /// One of those in a projective chart, of which the box lies in the isolation box.
    Chart,
    /// One of the others, in the run that gave an earlier result.
    Earlier,
}

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(crate) struct Certificate {
    pub(super) enclosure: DyadicBox,
    pub(super) isolation: DyadicBox,
    pub(super) precision: u32,
    pub(super) on_edge: bool,
    pub(super) theorem: Theorem,
}

impl Certificate {
    /// Holds the root.
    #[cfg(test)]
    pub fn enclosure(&self) -> &[Multi] {
        &self.enclosure
    }

    /// Holds the enclosure in its interior, and no other root.
    pub fn isolation(&self) -> &[Multi] {
        &self.isolation
    }

    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Whether it is too near the edge of the domain or of an inequality to tell its side.
    pub fn is_on_edge(&self) -> bool {
        self.on_edge
    }
}

impl From<&OnlyRoot> for Certificate {
    fn from(only: &OnlyRoot) -> Self {
        Self {
            enclosure: only.enclosure().to_vec(),
            isolation: only.isolation().to_vec(),
            precision: only.precision(),
            on_edge: false,
            theorem: Theorem::Contraction,
        }
    }
}
