//! The state of a search, and its conversion from and to an [`Outcome`].

use crate::algebra;
use crate::arith::log_volume;
use crate::arith::{DyadicBox, Interval, Multi, to_sides};
use crate::certify::{Certificate, distinct};
use crate::outcome::{Origin, State};
use crate::outcome::{Resumption, Stage};
use crate::search::Context;

use crate::{Outcome, Progress, Region, Span, Stats, Undetermined};

/// A box that waits.
#[derive(Clone, Debug)]
pub(super) struct WaitingBox {
    pub sides: DyadicBox,
    pub resumption: Resumption,
}

impl WaitingBox {
    pub fn log_volume(&self) -> f64 {
        log_volume(&self.sides)
    }
}

/// Why the search of a box has ended without a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Refusal {
    Precision,
    Width,
    /// It is the far part of an unbounded domain.
    Far,
}

/// Every root that is not being worked on elsewhere is in one of these lists.
#[derive(Clone, Debug, Default)]
pub(super) struct Cover {
    /// A root may be listed more than once.
    pub roots: Vec<Certificate>,
    pub refused: Vec<(DyadicBox, Refusal)>,
    pub open: Vec<WaitingBox>,
    pub deferred: Vec<WaitingBox>,
    pub stats: Stats,
    /// For an unbounded domain, the logarithmic volume of the box that is searched in its place.
    pub log_volume: Option<f64>,
    /// How many boxes had been examined at the last review.
    pub reviewed_at: Option<u64>,
}

impl Cover {
    pub fn from_outcome(outcome: &Outcome) -> Self {
        let mut cover = Self { stats: outcome.stats, ..Self::default() };
        cover.roots.extend(outcome.solutions.iter().map(|root| root.to_certificate(false)));
        for Undetermined { region, state } in &outcome.undetermined {
            match state {
                State::Boundary(root) => cover.roots.push(root.to_certificate(true)),
                State::Precision => cover.refused.push((to_sides(region), Refusal::Precision)),
                State::Width => cover.refused.push((to_sides(region), Refusal::Width)),
                State::Far => cover.refused.push((to_sides(region), Refusal::Far)),
                State::Pending(resumption) => {
                    let waiting =
                        WaitingBox { sides: to_sides(region), resumption: resumption.clone() };
                    cover.wait(waiting);
                }
            }
        }
        cover
    }

    fn wait(&mut self, waiting: WaitingBox) {
        let is_open = matches!(waiting.resumption.stage, Stage::Open { .. })
            || !waiting.sides.iter().all(Multi::is_bounded);
        if is_open { &mut self.open } else { &mut self.deferred }.push(waiting);
    }

    /// As [`from_outcome`](Self::from_outcome), but looser limits reopen boxes.
    pub fn resuming(earlier: &Outcome, context: &Context) -> Self {
        let mut cover = Self::from_outcome(earlier);
        let min_width = context.options.min_width.clone().unwrap_or_default();
        if context.precisions.last > earlier.max_precision || min_width < earlier.min_width {
            cover.reopen();
        }
        cover.place_edge_roots(context);
        cover
    }

    /// Takes up again whatever the earlier limits may have left undetermined.
    fn reopen(&mut self) {
        for (sides, refusal) in std::mem::take(&mut self.refused) {
            let stage = match refusal {
                Refusal::Width => Stage::Tiny { cost: 0 },
                Refusal::Precision | Refusal::Far => Stage::default(),
            };
            let resumption = Resumption { stage, ..Resumption::default() };
            self.wait(WaitingBox { sides, resumption });
        }
    }

    /// Narrows the roots near an edge that a lower maximum precision, or a stop, left unplaced.
    fn place_edge_roots(&mut self, context: &Context) {
        let mut prover = context.prover();
        let is_unplaced =
            |root: &Certificate| root.is_on_edge() && root.precision() < context.precisions.last;
        if !self.roots.iter().any(is_unplaced) {
            return;
        }
        let place = |root: Certificate| {
            if is_unplaced(&root) {
                prover.place(root, context.domain, context.precisions)
            } else {
                Some(root)
            }
        };
        self.roots = std::mem::take(&mut self.roots).into_iter().filter_map(place).collect();
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if context.stop.is_due() {
            // The stop may have cut the narrowing short, and a later run must take it up.
            let unplaced = self.roots.extract_if(.., |root| root.is_on_edge());
            let resumption = |precision| Resumption { precision, ..Resumption::default() };
            self.open.extend(unplaced.map(|root| WaitingBox {
                sides: root.isolation().to_vec(),
                resumption: resumption(root.precision()),
            }));
        }
    }

    pub fn absorb(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.refused.append(&mut other.refused);
        self.open.append(&mut other.open);
        self.deferred.append(&mut other.deferred);
        let stats = std::mem::take(&mut other.stats);
        self.stats.boxes = self.stats.boxes.saturating_add(stats.boxes);
        self.stats.precision = self.stats.precision.max(stats.precision);
    }

    /// `elsewhere` has the logarithmic volumes of the pending boxes that are not in the cover.
    pub fn progress(&self, domain: &[Span], elsewhere: impl Iterator<Item = f64>) -> Progress {
        let whole = self.log_volume.unwrap_or_else(|| log_volume(&to_sides(domain)));
        let waiting =
            self.open.iter().chain(&self.deferred).map(WaitingBox::log_volume).chain(elsewhere);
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
        let (roots, doubtful) = distinct(std::mem::take(&mut self.roots), |root| {
            prover.climb(root, context.precisions)
        });
        self.roots = roots;
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        if context.stop.is_due() {
            self.open.extend(
                doubtful
                    .into_iter()
                    .map(|sides| WaitingBox { sides, resumption: Resumption::default() }),
            );
        } else {
            self.refused.extend(doubtful.into_iter().map(|sides| (sides, Refusal::Precision)));
        }
    }

    /// The roots must have been merged.
    pub fn into_outcome(self, context: &Context) -> Outcome {
        let (mut solutions, mut undetermined) = (Vec::new(), Vec::new());
        for root in self.roots {
            let solution = root.to_solution();
            if root.is_on_edge() {
                let region = solution.region().to_vec();
                undetermined.push(Undetermined { region, state: State::Boundary(solution) });
            } else {
                solutions.push(solution);
            }
        }

        let has_refusals = !self.refused.is_empty();
        let blames_precision = has_refusals && context.blames_precision();
        let refused = self.refused.into_iter().map(|(sides, refusal)| match refusal {
            Refusal::Precision if blames_precision => (sides, State::Precision),
            Refusal::Far => (sides, State::Far),
            _ => (sides, State::Width),
        });
        let waiting = self
            .open
            .into_iter()
            .chain(self.deferred)
            .map(|p| (p.sides, State::Pending(p.resumption)));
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
        let (prepared, mut redundancies) = (context.prepared, Vec::new());
        if has_refusals {
            let found =
                algebra::redundancies(prepared.original.equations()).into_iter().enumerate();
            redundancies.extend(found.filter_map(|(equation, one)| Some(one?.describe(equation))));
        }
        Outcome {
            variables: prepared.system.variables().to_vec(),
            origin: Origin::System(prepared.original.clone()),
            domain: context.domain.to_vec(),
            inequalities: prepared.system.inequalities().len(),
            solutions,
            undetermined,
            redundancies,
            warnings: prepared.original.warnings().to_vec(),
            max_precision: context.precisions.last,
            min_width: context.options.min_width.clone().unwrap_or_default(),
            stats: Stats {
                precision: self.stats.precision.max(context.precisions.first),
                ..self.stats
            },
        }
    }
}
