//! Which part of the domain is worth showing.

use rug::{Float, Rational};

use super::axis::Axis;
use super::scene::{Patch, Scene};
use crate::printable::printable;
use crate::{Cluster, Guess, Outcome, Span};

/// A bounded interval is shown whole unless it is this many times as wide as what it holds.
const ZOOM_RATIO: u32 = 50;
/// Two axes whose widths differ by less than this factor get one scale, so that circles are round.
const SQUARE_RATIO: u32 = 8;

/// The part of space that the picture shows.
pub(super) struct Viewport {
    pub across: Axis,
    pub up: Option<Axis>,
}

impl Viewport {
    pub fn axes(&self) -> impl Iterator<Item = &Axis> {
        std::iter::once(&self.across).chain(&self.up)
    }

    /// The visible part of a box, if there is any.
    pub fn patch(&self, region: &[Span]) -> Option<Patch> {
        let up = self.up.as_ref().map_or(Some([0.0, 1.0]), |axis| axis.extent(region));
        Some(Patch([self.across.extent(region)?, up?]))
    }

    /// Where a point is, as shares of the frame. It may be outside.
    pub fn position(&self, point: &[Float]) -> [f64; 2] {
        [self.across.position(point), self.up.as_ref().map_or(0.5, |axis| axis.position(point))]
    }

    /// A picture with only its title and its scales.
    pub fn empty_scene(&self, title: String, variables: &[String]) -> Scene {
        let scales = self.axes().map(|x| x.scale(&printable(&variables[x.variable]))).collect();
        Scene { title, scales, layers: Vec::new(), remarks: Vec::new() }
    }

    pub fn remark_on(&self, domain: &[Span]) -> Option<String> {
        let is_partial = self.axes().any(|axis| !axis.covers(&domain[axis.variable]));
        is_partial.then(|| "Only part of the domain is shown.".into())
    }
}

/// All of a bounded domain, but for the sides that `shown` bounds.
pub(super) fn of_domain(
    domain: &[Span],
    shown: Option<&[Span]>,
    across: usize,
    up: Option<usize>,
) -> Viewport {
    let axis = |variable: usize| {
        let asked = shown.map(|shown| &shown[variable]).filter(|span| span.is_bounded());
        let span = asked.unwrap_or(&domain[variable]);
        match span.lo().finite().zip(span.hi().finite()).filter(|(lo, hi)| lo < hi) {
            Some((lo, hi)) => Axis::new(variable, lo.clone(), hi.clone()),
            None => {
                let (centre, radius) = surroundings([span].into_iter(), span);
                Axis::new(variable, Rational::from(&centre - &radius), centre + radius)
            }
        }
    };
    Viewport { across: axis(across), up: up.map(axis) }
}

pub(super) fn choose(
    outcome: &Outcome,
    clusters: &[Cluster],
    shown: &[Span],
    across: usize,
    up: Option<usize>,
) -> Viewport {
    // A curve that runs off to infinity says nothing about where to look.
    let runs_off = clusters.iter().any(|cluster| cluster.guess == Guess::Far);
    let is_landmark = |cluster: &&Cluster| match cluster.guess {
        Guess::Far | Guess::Unexplored => false,
        Guess::Continuum => !runs_off,
        _ => true,
    };
    let roots = outcome.solutions().iter().map(|solution| solution.region());
    let landmarks: Vec<&[Span]> =
        roots.chain(clusters.iter().filter(is_landmark).map(|c| &c.hull[..])).collect();
    around_landmarks(&landmarks, outcome.domain(), shown, across, up)
}

/// What is `shown`, but only the surroundings of the landmarks where that is a much wider side of the whole domain.
pub(super) fn around_landmarks(
    landmarks: &[&[Span]],
    whole: &[Span],
    shown: &[Span],
    across: usize,
    up: Option<usize>,
) -> Viewport {
    let around = |variable: usize| {
        surroundings(landmarks.iter().map(|region| &region[variable]), &shown[variable])
    };
    let radii: Vec<Rational> =
        [across].into_iter().chain(up).map(|variable| around(variable).1).collect();
    let axis = |variable: usize| {
        let domain = &shown[variable];
        let is_whole = landmarks.is_empty() || *domain != whole[variable];
        let (centre, own) = around(variable);
        let alike = radii.iter().filter(|&radius| *radius <= own.clone() * SQUARE_RATIO);
        let radius = alike.max().unwrap_or(&own);
        let (lo, hi) = (Rational::from(&centre - radius), centre + radius);
        let is_roomy = |width: Rational| width > radius.clone() * (2 * ZOOM_RATIO);
        match (domain.lo().finite(), domain.hi().finite()) {
            (Some(a), Some(b)) if a == b => Axis::new(variable, lo, hi),
            (Some(a), Some(b)) if is_whole || !is_roomy((b - a).into()) => {
                Axis::new(variable, a.clone(), b.clone())
            }
            // A root on the edge may be enclosed just outside it, so the cut keeps some width.
            (a, b) => {
                let lo = a.filter(|&a| lo < *a && *a < hi).cloned().unwrap_or(lo);
                let hi = b.filter(|&b| lo < *b && *b < hi).cloned().unwrap_or(hi);
                Axis::new(variable, lo, hi)
            }
        }
    };
    Viewport { across: axis(across), up: up.map(axis) }
}

/// The centre and the positive radius of an interval that holds the spans with room to spare.
fn surroundings<'a>(
    spans: impl Iterator<Item = &'a Span> + Clone,
    domain: &Span,
) -> (Rational, Rational) {
    let ends = spans.filter_map(|span| span.lo().finite().zip(span.hi().finite()));
    let (lows, highs) = (ends.clone().map(|(lo, _)| lo), ends.map(|(_, hi)| hi));
    let zero = Rational::new();
    let edge = [domain.lo(), domain.hi()].into_iter().filter_map(|bound| bound.finite());
    let nearest =
        edge.min_by(|a, b| a.cmp_abs(b)).filter(|_| !domain.contains(&zero)).unwrap_or(&zero);
    let (lo, hi) = (lows.clone().min().unwrap_or(nearest), highs.clone().max().unwrap_or(nearest));
    let (centre, extent) = (Rational::from(lo + hi) >> 1u32, Rational::from(hi - lo));
    if lows.max() > highs.min() {
        return (centre, extent * 3u32 / 4u32);
    }
    // A single landmark gives no scale but its distance from zero.
    let has_own_scale = domain.width().is_none() && (lo.is_positive() || hi.is_negative());
    let least = if has_own_scale { zero.clone() } else { Rational::from(1) };
    let radius = (centre.clone().abs().max(least) * 2u32).max(extent);
    (centre, radius)
}
