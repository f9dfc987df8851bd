//! The range of an expansion, and where on an axis it can vanish.
//!
//! Along one axis, an expansion is z·t + q·T₂(t) plus other terms, each of which counts by its magnitude.

use super::expansion::UNDERFLOW;
use crate::model::lanes::{LANES, Lanes};
use crate::model::rounding::SLACK;

/// How far z·t + q·T₂(t) stays from |z| + |q| on [−1, 1], on the side that q does not point to.
///
/// With p = |q|, its extreme there is |z| − p if |z| ≥ 4p, and else p + z²/8p. The rounding error
/// is a few units of |z|, and the term that avoids 0/0 adds less than itself.
#[inline(always)]
pub(in crate::model) fn saving<V: Lanes<L>, const L: usize>(z: V, q: V) -> V {
    let (z, limit) = (z.abs(), q.abs().mul(V::splat(4.0)));
    let w = z.if_above(limit, limit, z);
    w.sub(w.mul(w.div(limit.mul_add(V::splat(2.0), V::splat(UNDERFLOW * UNDERFLOW)))))
}

/// In each lane, a function whose values lie between −`below` and `above`.
#[derive(Clone, Copy)]
pub(super) struct Range<V> {
    below: V,
    above: V,
}

impl<V: Lanes<LANES>> Range<V> {
    /// `reach` is the computed sum of the error and the magnitudes of all terms but the constant.
    ///
    /// Half of `SLACK` covers that sum. Unless the range excludes zero, no number in this file is
    /// above a few times the reach, so the other half covers all their roundings.
    #[inline(always)]
    pub fn new(constant: V, reach: V) -> Self {
        let reach = reach.mul(V::splat(SLACK));
        Self { below: reach.sub(constant), above: reach.add(constant) }
    }

    /// Takes off the [`saving`] of one axis.
    #[inline(always)]
    pub fn sharpen(&mut self, z: V, q: V) {
        let (saved, zero) = (saving(z, q), V::splat(0.0));
        self.below = self.below.sub(q.if_above(zero, saved, zero));
        self.above = self.above.sub(q.if_above(zero, zero, saved));
    }

    /// For a range that is the same in all lanes, takes off the savings of an axis in each.
    #[inline(always)]
    pub fn sharpen_across(&mut self, z: V, q: V) {
        let mut change = Self { below: V::splat(0.0), above: V::splat(0.0) };
        change.sharpen(z, q);
        self.below = self.below.add(change.below.sum_within_groups::<LANES>());
        self.above = self.above.add(change.above.sum_within_groups::<LANES>());
    }

    #[inline(always)]
    pub fn excludes_zero(self) -> bool {
        V::splat(0.0).exceeds(self.below) | V::splat(0.0).exceeds(self.above) != 0
    }

    /// Bounds on −t and on t wherever the function vanishes, given the terms z·t and q·T₂(t) of an axis.
    /// They are 1 where nothing better is found, and `None` if that is so in all lanes.
    #[inline(always)]
    pub fn confine(self, z: V, q: V) -> Option<[V; 2]> {
        let (size, zero) = (z.abs().add(q.abs()), V::splat(0.0));
        let (mut ends, mut are_found) = ([V::splat(1.0); 2], false);
        for is_negated in [false, true] {
            let (room, z, q) = if is_negated {
                (self.above, zero.sub(z), zero.sub(q))
            } else {
                (self.below, z, q)
            };
            if size.add(size).exceeds(room) == 0 {
                continue;
            }
            // At a zero, these two terms are no more than the others can cancel.
            let most = room.add(q.if_above(zero, saving(z, q), zero)).sub(size);
            for (side, end) in ends.iter_mut().enumerate() {
                let z = if side == 0 { zero.sub(z) } else { z };
                if z.add(q).exceeds(most) != 0 {
                    let found = last_point(z, q, most, size);
                    (*end, are_found) = (found.if_above(*end, *end, found), true);
                }
            }
        }
        if are_found { Some(ends) } else { None }
    }
}

/// A point of [−1, 1] beyond which h(t) = z·t + q·T₂(t) exceeds `most`, or else 1.
///
/// It is a guess, which is then checked. If h exceeds `most` both there and at 1, and rises there, then
/// it does so in between: a convex h goes on rising, and a concave one lies above its chord.
#[inline(always)]
fn last_point<V: Lanes<LANES>>(z: V, q: V, most: V, size: V) -> V {
    let (one, zero, twice_q) = (V::splat(1.0), V::splat(0.0), q.add(q));
    let level = size.mul_add(V::splat(SLACK - 1.0), q.add(most));
    let root = twice_q.mul(V::splat(4.0)).mul_add(level, z.mul(z)).sqrt();
    let t = level.add(level).div(z.add(root)).max(V::splat(-1.0));
    let (value, slope) = (twice_q.mul_add(t, z).mul(t).sub(q), twice_q.add(twice_q).mul_add(t, z));
    let t = slope.if_above(zero, value.if_above(most, t, one), one);
    z.add(q).if_above(most, one.if_above(t, t, one), one)
}
