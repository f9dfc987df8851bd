//! The boxes that hold all the roots, and what is known of each, in exact numbers.

use super::resumption::Resumption;
use crate::problem::intersection;
use crate::{Region, Root, Solution, Span};

/// How complete an [`Outcome`](crate::Outcome) is. The values are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Nothing is undetermined: the solutions are all the roots in the domain.
    Complete = 0,
    /// Only more precision was lacking.
    LackedPrecision = 1,
    /// Something is undetermined for another reason.
    Incomplete = 2,
}

/// Why a box is undetermined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// It holds exactly one root, which is on the edge of the domain or of an inequality, or too
    /// near to tell.
    Boundary,
    /// It needs more than the maximum precision.
    Precision,
    /// It reached the minimum width or the solver's effort limit, or holds a multiple root.
    Width,
    /// It was not explored, because of a limit or an interrupt.
    Pending,
    /// There are more equations than unknowns. It holds one root at most, at which all are zero as
    /// far as the precision shows.
    Unconfirmed,
}

impl Reason {
    /// The name used in JSON and in Python.
    pub fn name(self) -> &'static str {
        match self {
            Self::Boundary => "boundary",
            Self::Precision => "precision",
            Self::Width => "width",
            Self::Pending => "pending",
            Self::Unconfirmed => "unconfirmed",
        }
    }
}

/// A box that may hold roots.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Undetermined {
    pub(crate) region: Region,
    pub(crate) known: Known,
}

/// What is known of an undetermined box: enough to take it up again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Known {
    /// The box is the enclosure of this root.
    Boundary(Solution),
    /// It is the enclosure of this root, which is multiple, has no multiplicity, or is exactly on an
    /// edge.
    Proved(Root),
    /// It is the enclosure of this root of a square system that follows from the equations.
    Unconfirmed(Solution),
    Precision,
    Width,
    /// The part of an unbounded domain beyond what could be searched.
    Far,
    Pending(Resumption),
}

impl Undetermined {
    /// The box.
    pub fn region(&self) -> &[Span] {
        &self.region
    }

    /// Its only root, if that is one of the outcome's [roots](crate::Outcome::roots).
    pub fn root(&self) -> Option<&Root> {
        match &self.known {
            Known::Proved(root) => Some(root),
            _ => None,
        }
    }

    /// What is certified of it, if it holds one root at most.
    pub(crate) fn boxed(&self) -> Option<&Solution> {
        match &self.known {
            Known::Proved(root) => Some(&root.boxed),
            Known::Boundary(boxed) | Known::Unconfirmed(boxed) => Some(boxed),
            _ => None,
        }
    }

    /// Why it is undetermined.
    pub fn reason(&self) -> Reason {
        match &self.known {
            Known::Proved(root) if root.multiplicity() > 1 || !root.is_on_boundary() => {
                Reason::Width
            }
            Known::Boundary(_) | Known::Proved(_) => Reason::Boundary,
            Known::Unconfirmed(_) => Reason::Unconfirmed,
            Known::Precision => Reason::Precision,
            Known::Width | Known::Far => Reason::Width,
            Known::Pending(_) => Reason::Pending,
        }
    }

    /// A box that no run has searched yet.
    pub(crate) fn unexplored(region: Region) -> Self {
        Self { region, known: Known::Pending(Resumption::default()) }
    }

    /// Cuts off what lies outside the domain. False if nothing is left.
    pub(crate) fn keep_within(&mut self, domain: &[Span]) -> bool {
        intersection(&self.region, domain).map(|region| self.region = region).is_some()
    }

    /// Whether the search has given it up.
    pub(crate) fn is_refused(&self) -> bool {
        matches!(self.known, Known::Precision | Known::Width | Known::Far)
    }
}

/// Every root in the domain that satisfies the inequalities lies in one of these.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Boxes {
    pub solutions: Vec<Solution>,
    pub undetermined: Vec<Undetermined>,
}

impl Boxes {
    /// Files a box among the solutions if it is one.
    pub fn add(&mut self, region: impl FnOnce() -> Region, known: Known) {
        match known {
            Known::Proved(root) if root.is_solution() => self.solutions.push(root.boxed),
            known => self.undetermined.push(Undetermined { region: region(), known }),
        }
    }

    pub fn sorted(mut self) -> Self {
        self.solutions.sort();
        self.undetermined.sort();
        self.undetermined.dedup();
        self
    }

    pub fn is_empty(&self) -> bool {
        self.solutions.is_empty() && self.undetermined.is_empty()
    }

    pub fn status(&self) -> Status {
        if self.undetermined.is_empty() {
            Status::Complete
        } else if self.undetermined.iter().all(|u| u.reason() == Reason::Precision) {
            Status::LackedPrecision
        } else {
            Status::Incomplete
        }
    }

    /// The solutions and the other proved roots, sorted.
    pub fn roots(&self) -> Vec<Root> {
        let others = self.undetermined.iter().filter_map(Undetermined::root).cloned();
        let mut roots: Vec<Root> =
            self.solutions.iter().cloned().map(Root::from).chain(others).collect();
        roots.sort();
        roots
    }

    /// Whether the proved roots are all there is.
    pub fn is_complete(&self) -> bool {
        self.undetermined.iter().all(|entry| entry.root().is_some())
    }

    pub fn has_pending(&self) -> bool {
        self.undetermined.iter().any(|u| u.reason() == Reason::Pending)
    }

    pub fn has_refused(&self) -> bool {
        self.undetermined.iter().any(Undetermined::is_refused)
    }
}
