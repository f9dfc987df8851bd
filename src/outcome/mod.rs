//! What a search found: a cover of all the roots in the domain.

mod ball;
mod cluster;
pub(crate) mod decimal;
mod printed;
mod repeated;
mod resumption;
mod stored;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rug::Rational;

pub(crate) use ball::{Balls, exact_text, loose_ball};
pub use cluster::{Cluster, Guess};
pub(crate) use printed::plain;
pub(crate) use resumption::{History, InChart, Resumption, Stage, Trial};
pub(crate) use stored::{Exact, refuse_newer_version};

use crate::{Options, Region, Root, Solution, Span, System};

/// How complete an [`Outcome`] is. The values are the paper's.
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
    pub(crate) state: State,
}

/// What is known of an undetermined box: enough to take it up again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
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

    /// Its only root, if that is one of the outcome's [roots](Outcome::roots).
    pub fn root(&self) -> Option<&Root> {
        match &self.state {
            State::Proved(root) => Some(root),
            _ => None,
        }
    }

    /// What is certified of it, if it holds one root at most.
    pub(crate) fn boxed(&self) -> Option<&Solution> {
        match &self.state {
            State::Proved(root) => Some(&root.boxed),
            State::Boundary(boxed) | State::Unconfirmed(boxed) => Some(boxed),
            _ => None,
        }
    }

    /// Why it is undetermined.
    pub fn reason(&self) -> Reason {
        match &self.state {
            State::Proved(root) if root.multiplicity() > 1 || !root.is_on_boundary() => {
                Reason::Width
            }
            State::Boundary(_) | State::Proved(_) => Reason::Boundary,
            State::Unconfirmed(_) => Reason::Unconfirmed,
            State::Precision => Reason::Precision,
            State::Width | State::Far => Reason::Width,
            State::Pending(_) => Reason::Pending,
        }
    }
}

/// What a search cost. Resumed and merged runs add up.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// How many boxes were examined.
    pub boxes: u64,
    /// Wall-clock time from the parsed system to the finished result, all set-up included.
    pub seconds: f64,
    /// The highest precision used, in bits.
    pub precision: u32,
}

/// The system that an outcome is about. Hashing it waits until a result is saved or compared.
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

/// The result of a search. Every root in the domain that satisfies the inequalities lies in a
/// solution or an undetermined box.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub(crate) variables: Vec<String>,
    pub(crate) origin: Origin,
    pub(crate) domain: Region,
    /// How many side inequalities the system has.
    pub(crate) inequalities: usize,
    pub(crate) solutions: Vec<Solution>,
    pub(crate) undetermined: Vec<Undetermined>,
    /// Which are strict; `None` in a result of a release that did not tell them apart.
    pub(crate) strict_inequalities: Option<Vec<usize>>,
    pub(crate) notes: Vec<String>,
    /// Whether some equation adds nothing to the others, so that no root is simple.
    pub(crate) is_degenerate: bool,
    pub(crate) warnings: Vec<String>,
    /// The maximum precision that the search was allowed.
    pub(crate) max_precision: u32,
    /// The minimum width that it was given; 0 for none.
    pub(crate) min_width: Rational,
    pub(crate) stats: Stats,
    /// How many significant digits the report shows, if not all that are known.
    pub(crate) digits: Option<u32>,
    /// Where the system has hidden unknowns, the result that has them too.
    pub(crate) searched: Option<Box<Outcome>>,
    /// Where it is made of independent parts, the result of each, unless that would serve no later run.
    pub(crate) parts: Vec<Outcome>,
}

impl Outcome {
    pub(crate) fn searched(&self) -> &Self {
        self.searched.as_deref().unwrap_or(self)
    }

    pub(crate) fn set_seconds(&mut self, seconds: f64) {
        self.stats.seconds = seconds;
        self.searched.iter_mut().for_each(|searched| searched.stats.seconds = seconds);
    }

    /// How complete the result is.
    pub fn status(&self) -> Status {
        if self.undetermined.is_empty() {
            Status::Complete
        } else if self.undetermined.iter().all(|u| u.reason() == Reason::Precision) {
            Status::LackedPrecision
        } else {
            Status::Incomplete
        }
    }

    /// The variables' names, in the order of every box's coordinates.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The domain that was searched.
    pub fn domain(&self) -> &[Span] {
        &self.domain
    }

    /// Whether the system has side inequalities. Nothing is claimed of roots that fail one.
    pub fn has_inequalities(&self) -> bool {
        self.inequalities > 0
    }

    /// The minimum width and the maximum precision that the search had, where they were not the
    /// defaults. Resuming with these reopens nothing.
    pub fn options(&self) -> Options {
        Options {
            min_width: Some(self.min_width.clone()).filter(|width| !width.is_zero()),
            max_precision: Some(self.max_precision)
                .filter(|&bits| bits != Options::default().last_precision()),
            ..Options::default()
        }
    }

    /// The certified roots, sorted. Each is strictly inside the domain and the inequalities, and
    /// is listed once.
    pub fn solutions(&self) -> &[Solution] {
        &self.solutions
    }

    /// Every proved root in the closed domain that satisfies the inequalities, sorted: the
    /// solutions, and those that are multiple or exactly on an edge.
    pub fn roots(&self) -> Vec<Root> {
        let others = self.undetermined.iter().filter_map(Undetermined::root).cloned();
        let mut roots: Vec<Root> =
            self.solutions.iter().cloned().map(Root::from).chain(others).collect();
        roots.sort();
        roots
    }

    /// Whether [`roots`](Self::roots) is proved to be all there is. [`Status::Complete`] implies it.
    pub fn is_complete(&self) -> bool {
        self.undetermined.iter().all(|entry| entry.root().is_some())
    }

    /// The boxes that hold all other roots, sorted.
    pub fn undetermined(&self) -> &[Undetermined] {
        &self.undetermined
    }

    /// Whether a limit or an interrupt left something to resume.
    pub fn has_pending(&self) -> bool {
        self.undetermined.iter().any(|u| u.reason() == Reason::Pending)
    }

    /// Proved remarks on the system, such as an equation that repeats another.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Where the input may have been meant as another system, and what was asked for but not done.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Adds [warnings](Self::warnings), for the report and the JSON.
    pub fn with_warnings(mut self, warnings: impl IntoIterator<Item = String>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// What the search cost.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}

/// Part of a search, lent to a worker by a [`Ledger`](crate::Ledger). It covers only some of the roots.
///
/// It carries the whole domain, so the seams between shares are not taken for its boundary.
#[derive(Clone, Debug)]
pub struct Share {
    pub(crate) id: u64,
    pub(crate) part: Outcome,
}
