//! What is asked of a set.

use rug::Rational;

use crate::Options;

/// Settings for [`enclose`](super::enclose). Start from [`EncloseOptions::default`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EncloseOptions {
    /// The two sides of each equation may differ by this much. It is 0 by default, and inequalities get none.
    pub tolerance: Rational,
    /// The boxes along a region's edge are cut to this share of its hull, as far as the effort limit allows. It
    /// must be from 10⁻⁶ to 1. The default is 1/64 in one or two variables, 1/16 in three, and 1 in more.
    pub resolution: Option<f64>,
    /// Of these, `min_width`, `max_precision`, `threads`, `timeout`, `max_boxes` and `interrupt` apply. The others
    /// are ignored.
    pub search: Options,
}
