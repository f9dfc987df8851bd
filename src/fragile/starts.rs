//! The points from which descents start.

use fastrand::Rng;
use rug::float::Round;

use crate::Span;

/// A bound moves inward by this share of its size, so that a point on it is proved to be within an irrational one.
const EDGE_MARGIN: f64 = 16.0 * f64::EPSILON;

/// Two doubles just inside each side of the domain.
pub(super) struct Domain(pub Vec<[f64; 2]>);

pub(super) struct Start {
    pub point: Vec<f64>,
    /// For each variable, the length that counts as a long step.
    pub scales: Vec<f64>,
}

impl Domain {
    /// `None` if a side holds no two doubles.
    pub fn within(domain: &[Span]) -> Option<Self> {
        let side = |span: &Span| {
            let (lo, hi) = (span.lo().to_f64(Round::Up), span.hi().to_f64(Round::Down));
            let inward = |end: f64| if end.is_finite() { end.abs() * EDGE_MARGIN } else { 0.0 };
            let (lo, hi) = (lo + inward(lo), hi - inward(hi));
            (lo < hi).then_some([lo, hi])
        };
        domain.iter().map(side).collect::<Option<_>>().map(Self)
    }

    /// Seeded points, of which each two are opposite in their box. The boxes are in turn the part of the domain
    /// near the origin, and the whole. An unbounded side is taken ever wider.
    pub fn starts(&self) -> impl Iterator<Item = Start> {
        (0u64..).map(|index| {
            let (mut rng, pair) = (Rng::with_seed(index / 2), index / 2);
            let far = 4f64.powi(1 + rng.i32(0..=(pair / 2).min(16) as i32));
            let coordinate = |&[lo, hi]: &[f64; 2]| {
                let nearest = 0f64.clamp(lo, hi);
                let reach = match (pair % 2 == 0, (hi - lo).is_finite()) {
                    (true, _) => 2.0,
                    (false, true) => f64::INFINITY,
                    (false, false) => far,
                } * nearest.abs().max(1.0);
                let (lo, hi) = (lo.max(nearest - reach), hi.min(nearest + reach));
                let share = if index % 2 == 0 { rng.f64() } else { 1.0 - rng.f64() };
                ((lo + share * (hi - lo)).max(lo).min(hi), (hi - lo) / 2.0)
            };
            let (point, scales) = self.0.iter().map(coordinate).unzip();
            Start { point, scales }
        })
    }
}
