//! The result of a solve.

use std::sync::Arc;

use super::remarks;
use crate::state::{Boxes, Projection, State};
use crate::stop::Stop;
use crate::{Options, Result, Root, Solution, Span, Stats, Status, System, Undetermined};

/// The result of a search. Every root in the domain that satisfies the inequalities lies in a
/// solution or an undetermined box.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub(crate) state: State,
    /// How many of the state's coordinates are the user's. The others are hidden unknowns.
    pub(super) axes: usize,
    /// In the user's coordinates. Without hidden unknowns, they are the state's own.
    pub(super) boxes: Arc<Boxes>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) starts: Vec<Option<usize>>,
    /// How many significant digits the report shows, if not all that are known.
    pub(crate) digits: Option<u32>,
}

impl Outcome {
    /// The view of a state that a run with these options has just made for this system.
    pub(crate) fn of(
        state: State,
        system: &Arc<System>,
        options: &Options,
        stop: &Stop,
    ) -> Result<Self> {
        let axes = system.variables().len();
        let projection = Projection::of(system).filter(|_| state.subject.domain.len() > axes);
        let boxes = match &projection {
            Some(projection) => projection.apply(&state, stop)?.into(),
            None => state.boxes.clone(),
        };
        let notes = remarks::notes(&state, system, projection.as_ref());
        let mut warnings = system.warnings().to_vec();
        warnings.extend(remarks::warnings(&state, &boxes, options, stop));
        let mut outcome = Self {
            state,
            axes,
            boxes,
            notes,
            warnings,
            starts: Vec::new(),
            digits: options.digits,
        };
        outcome.state.drop_needless_parts();
        Ok(outcome)
    }

    /// Keeps what an earlier result says of its starts, its notes, and its warning that it is fragile,
    /// since files have those only as words.
    pub(crate) fn with_notes_of(mut self, earlier: &Self) -> Self {
        let fragile = earlier.warnings.iter().filter(|x| x.starts_with(remarks::FRAGILE));
        self.warnings.extend(fragile.cloned());
        let roots = if earlier.starts.is_empty() { Vec::new() } else { earlier.roots() };
        let starts = earlier.starts.iter().map(|&index| Some(roots[index?].boxed.clone()));
        Self { notes: earlier.notes.clone(), ..self }.with_starts(&Vec::from_iter(starts))
    }

    /// Whether extra equations have left no root, so that a note suggests a tolerance.
    pub(crate) fn points_to_enclose(&self) -> bool {
        self.notes.iter().any(|note| note.starts_with(remarks::EXTRA_EQUATIONS))
    }

    /// Replaces that note.
    pub(crate) fn with_tolerance_note(mut self, note: String) -> Self {
        self.notes.retain(|note| !note.starts_with(remarks::EXTRA_EQUATIONS));
        self.notes.push(note);
        self
    }

    pub(crate) fn fingerprint(&self) -> &str {
        self.state.subject.origin.fingerprint()
    }

    /// What was tried on the regions that were given up, in words.
    pub(crate) fn attempts(&self) -> Option<String> {
        remarks::attempts(&self.state)
    }

    /// How complete the result is.
    pub fn status(&self) -> Status {
        self.boxes.status()
    }

    /// The variables' names, in the order of every box's coordinates.
    pub fn variables(&self) -> &[String] {
        &self.state.subject.variables[..self.axes]
    }

    /// The domain that was searched.
    pub fn domain(&self) -> &[Span] {
        &self.state.subject.domain[..self.axes]
    }

    /// Whether the system has side inequalities. Nothing is claimed of roots that fail one.
    pub fn has_inequalities(&self) -> bool {
        self.state.subject.inequalities > 0
    }

    /// Whether the system has uncertain constants. All that the result claims then holds for every choice of their
    /// values. A root satisfies the inequalities for those values, though other points of its box may not.
    pub fn has_uncertain_constants(&self) -> bool {
        self.state.facts.is_uncertain
    }

    /// The minimum width and the maximum precision that the search had, where they were not the
    /// defaults. Resuming with these reopens nothing.
    pub fn options(&self) -> Options {
        Options {
            min_width: Some(self.state.limits.min_width.clone()).filter(|width| !width.is_zero()),
            max_precision: Some(self.state.limits.max_precision)
                .filter(|&bits| bits != Options::default().last_precision()),
            ..Options::default()
        }
    }

    /// The certified roots, sorted. Each is strictly inside the domain and the inequalities, and
    /// is listed once.
    pub fn solutions(&self) -> &[Solution] {
        &self.boxes.solutions
    }

    /// Every proved root in the closed domain that satisfies the inequalities, sorted: the
    /// solutions, and those that are multiple or exactly on an edge.
    pub fn roots(&self) -> Vec<Root> {
        self.boxes.roots()
    }

    /// For each of the run's [`starts`](Options::starts), the index in [`roots`](Self::roots) of the root that
    /// was certified from it, if one was.
    pub fn starts(&self) -> &[Option<usize>] {
        &self.starts
    }

    /// Whether [`roots`](Self::roots) is proved to be all there is. [`Status::Complete`] implies it.
    pub fn is_complete(&self) -> bool {
        self.boxes.is_complete()
    }

    /// The boxes that hold all other roots, sorted.
    pub fn undetermined(&self) -> &[Undetermined] {
        &self.boxes.undetermined
    }

    /// Whether a limit or an interrupt left something to resume.
    pub fn has_pending(&self) -> bool {
        self.boxes.has_pending()
    }

    /// Proved remarks on the system, such as an equation that repeats another.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Where the input may have been meant as another system, what was asked for but not done, and where the
    /// answer may depend on the last digits of the data.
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
        self.state.stats
    }
}

/// Part of a search, lent to a worker by a [`Ledger`](crate::Ledger). It covers only some of the roots.
///
/// It carries the whole domain, so the seams between shares are not taken for its boundary.
#[derive(Clone, Debug)]
pub struct Share {
    pub(crate) id: u64,
    pub(crate) state: State,
}
