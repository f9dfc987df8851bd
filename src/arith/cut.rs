//! Where to cut a side that spans many orders of magnitude.

use super::{Interval, Point};
use crate::tuning::cuts::WIDE_BITS;

/// The logarithms of the least and the greatest magnitude, neither below 0.
fn log_range<I: Interval>(side: &I) -> (f64, f64) {
    (side.log_least_magnitude().max(0.0), side.log_magnitude().max(0.0))
}

pub(crate) fn is_wide<I: Interval>(side: &I) -> bool {
    let (near, far) = log_range(side);
    far > near + WIDE_BITS
}

/// The middle; or for a wide side, 0 or a power of two near the geometric mean of its ends.
pub(crate) fn cut_point<I: Interval>(side: &I) -> I::Point {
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
