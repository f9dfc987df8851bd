//! What the JSON of a curve and of regions share.

use rug::Rational;
use serde::Serialize;

use crate::Span;
use crate::outcome::{Printed, plain, printed_domain};
use crate::state::exact_text::ends;

/// A box in decimals that are rounded outward, and exactly.
#[derive(Serialize)]
pub(super) struct BoxEntry {
    #[serde(rename = "box")]
    printed: Printed,
    exact: Printed,
}

impl BoxEntry {
    /// The decimals have a few digits more than the width needs.
    pub fn new(region: &[Span]) -> Self {
        Self { printed: plain(region), exact: region.iter().map(ends).collect() }
    }

    /// The decimals are exact if they are short, and else have 17 digits more than the width needs.
    pub fn with_long_decimals(region: &[Span]) -> Self {
        Self { printed: printed_domain(region), exact: region.iter().map(ends).collect() }
    }
}

pub(super) fn fractions(point: Option<&[Rational]>) -> Option<Vec<String>> {
    Some(point?.iter().map(Rational::to_string).collect())
}
