//! Where to cut a side that spans many orders of magnitude.

use crate::arith::{Exact, Interval, Multi, Point};

/// A side is wide if its ends differ by more than so many bits, counting from 1.
const WIDE_BITS: f64 = 5.0;

/// The logarithms of the least and the greatest magnitude, neither below 0.
fn log_range<I: Interval>(side: &I) -> (f64, f64) {
    (side.log_least_magnitude().max(0.0), side.log_magnitude().max(0.0))
}

pub(super) fn is_wide<I: Interval>(side: &I) -> bool {
    let (near, far) = log_range(side);
    far > near + WIDE_BITS
}

/// The middle; or for a wide side, 0 or a power of two near the geometric mean of its ends.
pub(super) fn cut_point<I: Interval>(side: &I) -> I::Point {
    let holds = |value: f64| I::constant(value).is_strictly_inside(side);
    if !is_wide(side) || !side.is_bounded() {
        return side.mid();
    } else if holds(-1.0) && holds(1.0) {
        return Point::of(0.0);
    }
    let (near, far) = log_range(side);
    let mut point = I::Point::power_of_two(near.midpoint(far) as i32);
    if side.mid().is_negative() {
        point.multiply(&Point::of(-1.0));
    }
    point
}

/// The two parts of a box across its widest wide side, if it has one.
pub(super) fn halves_of_wide(sides: &[Multi]) -> Option<[Exact; 2]> {
    let wide = (0..sides.len()).filter(|&axis| is_wide(&sides[axis]));
    let axis = wide.max_by(|&a, &b| sides[a].log_width().total_cmp(&sides[b].log_width()))?;
    let halves = sides[axis].split_at(&cut_point(&sides[axis]))?;
    Some(halves.map(|half| {
        let mut part = sides.to_vec();
        part[axis] = half;
        part
    }))
}
