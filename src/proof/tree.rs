//! Finds the tree of a proof, depth first, and writes each step once the checker has accepted it.

use std::io::Write;
use std::rc::Rc;

use inari::Interval;
use rug::{Integer, Rational};
use subdivision_checker::{self as checker, Line, Node, Side, Step};

use super::cuts::{chart_scales, cut_for, in_chart, scale_of};
use super::natural::Naturals;
use super::view::View;
use super::writer::{Writer, none};
use crate::stop::Stop;
use crate::tuning::proofs::{FAR_BITS, FIRST_BITS, FRESH_MARGIN, MAX_TRIMMINGS, PATIENCE};
use crate::{Result, System};

const AT_INFINITY: &str = "the system has, or nearly has, a real root at infinity, which the checker's rules cannot exclude: give bounds";
const TOO_DEEP: &str = "the checker's rules cannot decide some point, such as a multiple or irrational root on the edge of a strict inequality";

/// A box that waits for its step.
struct Open {
    node: Node,
    /// The listed roots in it, in its coordinates.
    roots: Vec<Vec<Rational>>,
    naturals: Rc<Naturals>,
    depth: u32,
    /// The depth at which each axis was last cut.
    last_cuts: Vec<u32>,
    /// Whether its expansion was made for this very box.
    is_fresh: bool,
    may_have_charts: bool,
}

pub(super) fn cover(
    system: &System,
    whole: Node,
    roots: Vec<Vec<Rational>>,
    most_bits: u32,
    writer: &mut Writer<impl Write>,
) -> Result<()> {
    let (naturals, count) = (Rc::new(Naturals::new(&whole.system)), roots.len());
    let mut stack = vec![Open {
        last_cuts: vec![0; whole.sides.len()],
        node: whole,
        roots,
        naturals,
        depth: 0,
        is_fresh: false,
        may_have_charts: true,
    }];
    let mut single_leaves = 0;
    while let Some(mut open) = stack.pop() {
        let (step, parts) = open.choose(system, most_bits, writer)?;
        single_leaves += usize::from(matches!(step, Step::Single(_)));
        stack.extend(parts.into_iter().rev().map(|node| open.part(node, &step)));
        writer.write(&Line::Step(step))?;
    }
    if single_leaves == count {
        Ok(())
    } else {
        Err(none("a root lies on the seam between two charts"))
    }
}

/// About the nanoseconds that an expansion takes.
pub(super) fn expansion_work(system: &checker::System, sides: &[Side], precision: u32) -> u64 {
    let ends = sides.iter().flat_map(|side| side.lo.iter().chain(&side.hi));
    let bits = ends.map(|x| x.numer().significant_bits().max(x.denom().significant_bits())).max();
    let degree = u64::from(
        system.table.iter().flat_map(|(exponents, _)| exponents).copied().max().unwrap_or(0),
    );
    let words =
        (1 + degree * u64::from(bits.unwrap_or(0) + 18) / 64) * (1 + u64::from(precision) / 64);
    let entries: usize = system.table.len() * system.count;
    entries as u64 * (100 * sides.len() as u64 + degree * (10 + words / 2))
}

fn without_last_zeros(mut weights: Vec<Integer>) -> Vec<Integer> {
    while weights.pop_if(|weight| weight.is_zero()).is_some() {}
    weights
}

impl Open {
    fn part(&self, node: Node, step: &Step) -> Self {
        let holds =
            |point: &Vec<Rational>| node.sides.iter().zip(point).all(|(side, x)| side.holds(x));
        let (mut roots, mut naturals) = (self.roots.clone(), self.naturals.clone());
        if let (Step::Charts(scales), Some(chart)) = (step, node.chart) {
            roots = roots.iter().filter_map(|point| in_chart(point, scales, chart)).collect();
            naturals = Rc::new(Naturals::new(&node.system));
        }
        roots.retain(holds);
        let mut last_cuts = self.last_cuts.clone();
        if let Step::Cut(axis, _) = step {
            last_cuts[*axis] = self.depth;
        }
        Self {
            last_cuts,
            roots,
            naturals,
            depth: self.depth + 1,
            is_fresh: matches!(step, Step::Expand(_)),
            may_have_charts: self.may_have_charts && matches!(step, Step::Cut(..)),
            node,
        }
    }

    /// The step, unless the checker refuses it.
    fn attempt(&self, step: Step) -> Option<(Step, Vec<Node>)> {
        let parts = self.node.clone().apply(&step).ok()?;
        Some((step, parts))
    }

    fn commit(&self, step: Step) -> Result<(Step, Vec<Node>)> {
        let parts = self.node.clone().apply(&step)?;
        Ok((step, parts))
    }

    fn choose(
        &mut self,
        system: &System,
        most_bits: u32,
        writer: &mut Writer<impl Write>,
    ) -> Result<(Step, Vec<Node>)> {
        let (axes, equations) = (self.node.sides.len(), self.node.system.equations);
        writer.spend(2000 + 60 * self.naturals.terms)?;
        if let Some(found) = self.without_expansion(system, &writer.stop) {
            return Ok(found);
        }
        writer.spend(0)?;
        self.check_depth(most_bits)?;
        self.node.expansion()?;
        let mut node = self.node.clone();
        let Some(expansion) = node.expansion()? else { return self.expand(most_bits, writer) };
        writer.spend(
            (expansion.table.len() * expansion.remainders.len()) as u64 * (100 + 10 * axes as u64),
        )?;
        let (view, mut best) = (View::new(expansion, equations), Vec::new());
        let leaf = match self.roots.len() {
            0 => view
                .exclusion()
                .map_err(|terms| best = terms)
                .ok()
                .map(without_last_zeros)
                .map(Step::Exclude),
            1 => view.isolation(axes, equations, false, &writer.stop).map(Step::Single),
            _ => None,
        };
        if let Some(found) = leaf.and_then(|step| self.attempt(step)) {
            return Ok(found);
        } else if !self.is_fresh && view.is_noisy(axes, self.noise_factor(expansion)) {
            return self.expand(most_bits, writer);
        }
        // A combination may vanish on a whole surface, and would have the same axes cut for ever.
        let urgency = |&last: &u32| {
            (f64::from(self.depth - last) / axes as f64 - PATIENCE).clamp(0.0, 40.0).exp2()
        };
        let smears = view.smears(&Vec::from_iter(self.last_cuts.iter().map(urgency)), &best);
        let turn = self.depth as usize % axes;
        let axis = (0..axes).fold(turn, |best, j| if smears[j] > smears[best] { j } else { best });
        let unit = || if self.node.chart.is_some() { 0 } else { scale_of(system, axis) };
        let coordinates: Vec<&Rational> = self.roots.iter().map(|point| &point[axis]).collect();
        self.commit(Step::Cut(axis, cut_for(&self.node.sides[axis], unit, &coordinates)))
    }

    /// Natural enclosures come first, then the charts of a wide domain.
    fn without_expansion(&mut self, system: &System, stop: &Stop) -> Option<(Step, Vec<Node>)> {
        let sides: Vec<Interval> = self.node.sides.iter().map(Side::enclosure).collect();
        let weights = self.roots.is_empty().then(|| self.naturals.exclusion(&sides)).flatten();
        if let Some(found) = weights.and_then(|weights| self.attempt(Step::Natural(weights))) {
            return Some(found);
        }
        let may_trim = !self.may_have_charts || self.depth < MAX_TRIMMINGS;
        if let Some((axis, at)) = may_trim.then(|| self.naturals.trimming(&sides, stop)).flatten()
            && let Some(found) = self.attempt(Step::Cut(axis, Rational::from_f64(at)))
        {
            return Some(found);
        }
        std::mem::take(&mut self.may_have_charts).then_some(())?;
        self.attempt(Step::Charts(chart_scales(system, &self.node.sides)?))
    }

    /// The search goes depth first, so it soon reaches any point that no rule can decide.
    fn check_depth(&self, most_bits: u32) -> Result<()> {
        let is_far = |(axis, _): (usize, i32)| {
            let (lo, hi) = self.node.sides[axis].ends()?;
            Some(
                *lo == 0
                    && self.roots.is_empty()
                    && hi.denom().significant_bits()
                        > hi.numer().significant_bits() + FAR_BITS.max(most_bits / 8),
            )
        };
        match self.node.chart.and_then(is_far) {
            Some(true) => Err(none(AT_INFINITY)),
            _ if self.depth > (most_bits + 256) * self.node.sides.len() as u32 => {
                Err(none(TOO_DEEP))
            }
            _ => Ok(()),
        }
    }

    /// At a root, the slopes of the remainders count.
    fn noise_factor(&self, expansion: &checker::Expansion) -> f64 {
        if self.roots.len() == 1 { (expansion.steepness as f64 / 64.0).max(1.0) } else { 1.0 }
    }

    /// In the least precision that leaves room for some cuts.
    fn expand(&self, most_bits: u32, writer: &mut Writer<impl Write>) -> Result<(Step, Vec<Node>)> {
        let (sides, system, mut bits) = (&self.node.sides, &self.node.system, FIRST_BITS);
        loop {
            writer.spend(expansion_work(system, sides, bits))?;
            let (step, mut parts) = self.commit(Step::Expand(bits))?;
            let is_noisy = parts[0].expansion()?.is_some_and(|expansion| {
                let factor = FRESH_MARGIN * self.noise_factor(expansion);
                View::new(expansion, system.equations).is_noisy(sides.len(), factor)
            });
            if !is_noisy || bits >= most_bits {
                return Ok((step, parts));
            }
            bits *= 2;
        }
    }
}
