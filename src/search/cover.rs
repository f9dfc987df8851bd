//! The state of a search, and its conversion from and to an [`Outcome`].

use super::Context;
use super::bookmark::{Bookmark, Stage};
use super::cell::log_volume;
use crate::arith::{Exact, Interval, Multi};
use crate::certify::{Root, distinct};
use crate::exact::redundancies;
use crate::outcome::{Origin, State};
use crate::{Outcome, Progress, Region, Solution, Span, Stats, Undetermined};

/// A box that waits.
#[derive(Clone, Debug)]
pub(crate) struct Parked {
    pub sides: Exact,
    pub bookmark: Bookmark,
}

impl Parked {
    pub fn log_volume(&self) -> f64 {
        log_volume(&self.sides)
    }
}

/// Why the search of a box has ended without a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Precision,
    Width,
}

/// Every root that is not being worked on elsewhere is in one of these lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cover {
    /// A root may be listed more than once.
    pub roots: Vec<Root>,
    pub refused: Vec<(Exact, Refusal)>,
    pub open: Vec<Parked>,
    pub stubborn: Vec<Parked>,
    pub stats: Stats,
    /// For an unbounded domain, the logarithmic volume of the box that is searched in its place.
    pub log_volume: Option<f64>,
    /// How many boxes had been examined at the last triage.
    pub triaged_at: Option<u64>,
}

/// A box that is reopened for lack of precision is one of many, so its allowance is small.
const REOPENED_PEERS: u32 = 16;

pub(super) fn exact(region: &[Span]) -> Exact {
    region.iter().map(Multi::from_span).collect()
}

fn region(sides: &[Multi]) -> Region {
    sides.iter().map(Multi::to_span).collect()
}

impl Cover {
    pub fn from_outcome(outcome: &Outcome) -> Self {
        let mut cover = Self { stats: outcome.stats, ..Self::default() };
        let root = |enclosure: &Region, isolation: &Region, precision: u32, on_edge: bool| Root {
            enclosure: exact(enclosure),
            isolation: exact(isolation),
            precision,
            on_edge,
        };
        cover.roots.extend(
            outcome.solutions.iter().map(|s| root(&s.enclosure, &s.isolation, s.precision, false)),
        );
        for Undetermined { region, state } in &outcome.undetermined {
            match state {
                State::Boundary { isolation, precision } => {
                    cover.roots.push(root(region, isolation, *precision, true))
                }
                State::Precision => cover.refused.push((exact(region), Refusal::Precision)),
                State::Width => cover.refused.push((exact(region), Refusal::Width)),
                State::Pending(bookmark) => {
                    let parked = Parked { sides: exact(region), bookmark: bookmark.clone() };
                    cover.park(parked);
                }
            }
        }
        cover
    }

    fn park(&mut self, parked: Parked) {
        let is_open = matches!(parked.bookmark.stage, Stage::Open { .. })
            || !parked.sides.iter().all(Multi::is_bounded);
        if is_open { &mut self.open } else { &mut self.stubborn }.push(parked);
    }

    /// As [`from_outcome`](Self::from_outcome), but looser limits reopen boxes.
    pub fn resuming(earlier: &Outcome, context: &Context) -> Self {
        let mut cover = Self::from_outcome(earlier);
        let min_width = context.options.min_width.clone().unwrap_or_default();
        if context.ladder.last > earlier.max_precision || min_width < earlier.min_width {
            cover.reopen();
        }
        cover.place_edge_roots(context);
        cover
    }

    /// Takes up again whatever the earlier limits may have left undetermined.
    fn reopen(&mut self) {
        for (sides, refusal) in std::mem::take(&mut self.refused) {
            let mut bookmark = Bookmark::default();
            match refusal {
                Refusal::Precision => bookmark.lineage.peers = REOPENED_PEERS,
                Refusal::Width => bookmark.stage = Stage::Deep { cost: 0 },
            }
            self.park(Parked { sides, bookmark });
        }
    }

    /// Narrows the roots near an edge that a lower maximum precision, or a stop, left unplaced.
    fn place_edge_roots(&mut self, context: &Context) {
        let mut prover = context.prover();
        let is_unplaced = |root: &Root| root.on_edge && root.precision < context.ladder.last;
        if !self.roots.iter().any(is_unplaced) {
            return;
        }
        let place = |root: Root| {
            if is_unplaced(&root) {
                prover.place(root, context.domain, context.ladder)
            } else {
                Some(root)
            }
        };
        self.roots = std::mem::take(&mut self.roots).into_iter().filter_map(place).collect();
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if context.stop.is_due() {
            // The stop may have cut the narrowing short, and a later run must take it up.
            let unplaced = self.roots.extract_if(.., |root| root.on_edge);
            let bookmark = |precision| Bookmark { precision, ..Bookmark::default() };
            self.open.extend(
                unplaced.map(|root| Parked {
                    sides: root.isolation,
                    bookmark: bookmark(root.precision),
                }),
            );
        }
    }

    pub fn absorb(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.refused.append(&mut other.refused);
        self.open.append(&mut other.open);
        self.stubborn.append(&mut other.stubborn);
        let stats = std::mem::take(&mut other.stats);
        self.stats.boxes = self.stats.boxes.saturating_add(stats.boxes);
        self.stats.precision = self.stats.precision.max(stats.precision);
    }

    /// `elsewhere` has the logarithmic volumes of the pending boxes that are not in the cover.
    pub fn progress(&self, domain: &[Span], elsewhere: impl Iterator<Item = f64>) -> Progress {
        let whole = self.log_volume.unwrap_or_else(|| log_volume(&exact(domain)));
        let waiting =
            self.open.iter().chain(&self.stubborn).map(Parked::log_volume).chain(elsewhere);
        let pending: f64 = waiting.map(|volume| (volume - whole).exp2()).sum();
        let Stats { boxes, precision, .. } = self.stats;
        Progress {
            decided: (1.0 - pending).clamp(0.0, 1.0),
            roots: self.roots.len(),
            boxes,
            precision,
        }
    }

    /// Lists each root once.
    pub fn merge_roots(&mut self, context: &Context) {
        let mut prover = context.prover();
        let (roots, doubtful) =
            distinct(std::mem::take(&mut self.roots), |root| prover.climb(root, context.ladder));
        self.roots = roots;
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if context.stop.is_due() {
            self.open.extend(
                doubtful.into_iter().map(|sides| Parked { sides, bookmark: Bookmark::default() }),
            );
        } else {
            self.refused.extend(doubtful.into_iter().map(|sides| (sides, Refusal::Precision)));
        }
    }

    /// The roots must have been merged.
    pub fn into_outcome(self, context: &Context) -> Outcome {
        let (mut solutions, mut undetermined) = (Vec::new(), Vec::new());
        for Root { enclosure, isolation, precision, on_edge } in self.roots {
            let (enclosure, isolation) = (region(&enclosure), region(&isolation));
            if on_edge {
                undetermined.push(Undetermined {
                    region: enclosure,
                    state: State::Boundary { isolation, precision },
                });
            } else {
                solutions.push(Solution { enclosure, isolation, precision });
            }
        }

        let has_refusals = !self.refused.is_empty();
        let blames_precision = has_refusals && context.blames_precision();
        let refused = self.refused.into_iter().map(|(sides, refusal)| match refusal {
            Refusal::Precision if blames_precision => (sides, State::Precision),
            _ => (sides, State::Width),
        });
        let waiting = self
            .open
            .into_iter()
            .chain(self.stubborn)
            .map(|p| (p.sides, State::Pending(p.bookmark)));
        for (sides, state) in refused.chain(waiting) {
            let clipped = sides
                .iter()
                .zip(context.domain)
                .map(|(side, span)| side.to_span().intersection(span));
            undetermined.extend(
                clipped.collect::<Option<Region>>().map(|region| Undetermined { region, state }),
            );
        }
        solutions.sort_unstable();
        undetermined.sort_unstable();
        undetermined.dedup();
        let (prepared, mut notes) = (context.prepared, Vec::new());
        if has_refusals {
            let redundancies = redundancies(prepared.original.equations()).into_iter().enumerate();
            notes.extend(
                redundancies
                    .filter_map(|(equation, redundancy)| Some(redundancy?.describe(equation))),
            );
        }
        Outcome {
            variables: prepared.system.variables().to_vec(),
            origin: Origin::System(prepared.original.clone()),
            domain: context.domain.to_vec(),
            inequalities: prepared.system.inequalities().len(),
            solutions,
            undetermined,
            notes,
            warnings: prepared.original.warnings().to_vec(),
            max_precision: context.ladder.last,
            min_width: context.options.min_width.clone().unwrap_or_default(),
            stats: Stats {
                precision: self.stats.precision.max(context.ladder.first),
                ..self.stats
            },
        }
    }
}
