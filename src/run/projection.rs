//! The user's view of a result that has hidden unknowns, which stand for quotients and roots.

use std::collections::BTreeSet;
use std::sync::Arc;

use rug::Rational;

use super::cover::Cover;
use super::job::Job;
use crate::certify::Certificate;
use crate::outcome::{Resumption, State};
use crate::problem::Operation;
use crate::{Outcome, Region, Root, Solution, Span, System, Undetermined};

pub(super) const POLE: &str =
    "in an undetermined region, a denominator was not proved to keep away from zero";

/// How the coordinates of a search belong to the user's system.
#[derive(Clone)]
pub(super) struct Projection {
    system: Arc<System>,
    /// Each coordinate's column in the system, in increasing order, so the hidden ones come last.
    columns: Vec<usize>,
    /// The definitions that the equations use. The others are only in inequalities.
    in_equations: Arc<BTreeSet<usize>>,
}

impl Projection {
    /// `None` if the system has no hidden unknowns.
    pub fn of(system: &Arc<System>) -> Option<Self> {
        let hidden = Some(system.definitions().0.len()).filter(|&count| count > 0)?;
        Some(Self {
            system: system.clone(),
            columns: (0..system.variables().len() + hidden).collect(),
            in_equations: system.definitions_in(system.equations()).into(),
        })
    }

    /// For a search on some of these coordinates; `None` if it has no hidden one.
    pub fn part(&self, axes: &[usize]) -> Option<Self> {
        self.system.definition(self.columns[*axes.last()?])?;
        Some(Self {
            columns: axes.iter().map(|&axis| self.columns[axis]).collect(),
            ..self.clone()
        })
    }

    /// How many of the coordinates the user sees.
    pub fn shown(&self) -> usize {
        self.columns.partition_point(|&column| column < self.system.variables().len())
    }

    fn boxed(&self, boxed: &Solution) -> Option<Solution> {
        boxed.projected(&self.system, &self.columns)
    }

    /// The hidden sides of a box, each with its column, degree and whether it is a reciprocal.
    fn hidden<'a>(&self, region: &'a [Span]) -> impl Iterator<Item = (&'a Span, usize, u32, bool)> {
        region.iter().zip(&self.columns).filter_map(|(side, &column)| {
            let Operation::Root { degree, is_reciprocal } =
                self.system.definition(column)?.operation
            else {
                return None;
            };
            Some((side, column, degree, is_reciprocal))
        })
    }

    /// The hidden roots that may be 0 in a box, each with its column and degree.
    fn vanishing<'a>(&self, region: &'a [Span]) -> impl Iterator<Item = (&'a Span, usize, u32)> {
        let may_vanish = |(side, column, degree, is_reciprocal): (&'a Span, usize, u32, bool)| {
            (!is_reciprocal && degree > 1 && side.contains(&Rational::new()))
                .then_some((side, column, degree))
        };
        self.hidden(region).filter_map(may_vanish)
    }

    /// The multiplicity in the user's equations, if they have one at this root.
    ///
    /// A hidden s with sᵏ = e leaves the local ring as it is if e ≠ 0. If e = 0 and only inequalities
    /// have s, the ring gains the basis 1, s, …, sᵏ⁻¹, so its dimension is k times the user's. If an
    /// equation has s, it is not smooth there. The root is then called simple if it is so with s as an
    /// unknown, as that of ∛x is, and otherwise it has no multiplicity.
    fn multiplicity(&self, root: &Root) -> Option<u32> {
        let mut multiplicity = root.multiplicity();
        for (side, column, degree) in
            self.vanishing(root.region()).filter(|_| root.multiplicity() > 1)
        {
            (side.lo() == side.hi() && !self.in_equations.contains(&column)).then_some(())?;
            multiplicity = Some(multiplicity / degree).filter(|x| x * degree == multiplicity)?;
        }
        Some(multiplicity)
    }

    /// The boxes, in the user's variables, of the roots at which an equation may not be smooth.
    pub fn nonsmooth_roots(&self, searched: &Outcome) -> Vec<Region> {
        let is_rough = |root: &Root| {
            self.vanishing(root.region()).any(|(_, column, _)| self.in_equations.contains(&column))
        };
        let roots = searched.roots().into_iter().filter(is_rough);
        roots.map(|root| root.region()[..self.shown()].to_vec()).collect()
    }

    /// The result in the user's variables. It keeps `searched`, from which a search goes on.
    pub fn apply(&self, searched: Outcome) -> Outcome {
        let (axes, mut solutions, mut undetermined) = (self.shown(), Vec::new(), Vec::new());
        let shown =
            |region: &[Span], state| Undetermined { region: region[..axes].to_vec(), state };
        for solution in &searched.solutions {
            match self.boxed(solution) {
                Some(solution) => solutions.push(solution),
                None => undetermined.push(shown(solution.region(), State::Width)),
            }
        }
        for entry in &searched.undetermined {
            match self.state(entry, &searched.domain) {
                State::Proved(root) if root.is_solution() => solutions.push(root.boxed),
                state => undetermined.push(shown(&entry.region, state)),
            }
        }
        solutions.sort_unstable();
        undetermined.sort_unstable();
        undetermined.dedup();
        let mut notes = searched.notes.clone();
        notes.extend(
            searched.undetermined.iter().any(|x| self.reaches_pole(x)).then(|| POLE.into()),
        );
        self.with_boxes(searched, solutions, undetermined, notes)
    }

    /// The result that has these boxes in the user's variables, and keeps `searched`.
    pub fn with_boxes(
        &self,
        searched: Outcome,
        solutions: Vec<Solution>,
        undetermined: Vec<Undetermined>,
        notes: Vec<String>,
    ) -> Outcome {
        let axes = self.shown();
        Outcome {
            variables: searched.variables[..axes].to_vec(),
            domain: searched.domain[..axes].to_vec(),
            origin: searched.origin.clone(),
            strict_inequalities: searched.strict_inequalities.clone(),
            warnings: searched.warnings.clone(),
            min_width: searched.min_width.clone(),
            solutions,
            undetermined,
            notes,
            parts: Vec::new(),
            inequalities: searched.inequalities,
            is_degenerate: searched.is_degenerate,
            max_precision: searched.max_precision,
            stats: searched.stats,
            digits: searched.digits,
            searched: Some(searched.into()),
        }
    }

    fn state(&self, entry: &Undetermined, domain: &[Span]) -> State {
        // With a root of the wrong sign, the user's system has no root there.
        let mut hidden = entry.region.iter().zip(domain).skip(self.shown());
        let is_principal = hidden.all(|(side, all)| side.lo() >= all.lo());
        match (&entry.state, entry.boxed().and_then(|x| self.boxed(x))) {
            (State::Proved(root), Some(boxed)) => State::Proved(Root::from_saved(
                boxed,
                self.multiplicity(root),
                root.is_on_boundary(),
            )),
            (State::Boundary(_), Some(boxed)) if is_principal => State::Boundary(boxed),
            (State::Unconfirmed(_), Some(boxed)) => State::Unconfirmed(boxed),
            (State::Pending(_), _) => State::Pending(Resumption::default()),
            (State::Precision, _) => State::Precision,
            _ if self.is_shown_bounded(entry) => State::Width,
            _ => State::Far,
        }
    }

    fn is_shown_bounded(&self, entry: &Undetermined) -> bool {
        entry.region[..self.shown()].iter().all(Span::is_bounded)
    }

    fn reaches_pole(&self, entry: &Undetermined) -> bool {
        entry.state == State::Far
            && self.is_shown_bounded(entry)
            && self
                .hidden(&entry.region)
                .any(|(side, .., is_reciprocal)| is_reciprocal && !side.is_bounded())
    }
}

impl Cover {
    /// Narrows each root until its box in the user's variables is proved to hold no other. False if
    /// that fails for one.
    pub fn narrow_for_projection(&mut self, job: &Job) -> bool {
        let Some(projection) = job.projection else { return true };
        let (mut prover, mut are_all) = (job.context.prover(), true);
        let is_shown = |root: &Certificate| {
            projection
                .boxed(&root.to_root().map_or_else(|boxed| boxed, |root| root.boxed))
                .is_some()
        };
        for root in &mut self.roots {
            while !is_shown(root) {
                if !prover.climb(root, job.context.precisions) {
                    are_all = false;
                    break;
                }
            }
        }
        self.stats.precision = self.stats.precision.max(prover.highest_precision);
        are_all
    }
}
