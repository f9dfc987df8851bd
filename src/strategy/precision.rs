//! How much precision a system may get where the user sets no maximum.

use super::Prepared;
use crate::arith::{DOUBLE_PRECISION, operation_cost};
use crate::certify::Precisions;
use crate::limits::MAX_PRECISION;
use crate::reduce::known_bits;
use crate::tuning::plan::{AFFORDABLE_DESCENT, CANCELLED_BITS_PER_DEGREE};
use crate::tuning::programs::PRECISION_FACTOR;
use crate::{Options, Strategy};

pub(crate) fn precisions(prepared: &Prepared, options: &Options) -> Precisions {
    let (asked, mut last) = (options.first_precision(), options.last_precision());
    // Nothing proves a multiple root of a program, and its functions are costly in many bits. But narrow
    // uncertain constants must be told from rounding errors.
    if prepared.program().is_some()
        && options.max_precision.is_none()
        && options.min_width.is_none()
    {
        last = last
            .min(PRECISION_FACTOR * asked)
            .max(2 * known_bits(&prepared.exact))
            .min(MAX_PRECISION);
    }
    // Terms cancel by no more bits than lie between the coefficients, and seldom by many for each
    // degree. Long coefficients can also put roots close together, but a multiple root uses up all
    // the precision that it is given, so that is allowed for only where it costs little.
    let per_degree = i64::from(prepared.degree * CANCELLED_BITS_PER_DEGREE);
    let is_short = |last: u32| {
        2 * prepared.coefficient_range().min(per_degree) > i64::from(last)
            || 2 * prepared.height() > last
                && descent_cost(prepared, 2 * last) <= AFFORDABLE_DESCENT
    };
    while options.max_precision.is_none() && 2 * last <= MAX_PRECISION && is_short(last) {
        last *= 2;
    }
    // What doubles prove is proved at any precision, and the default search is far quicker in them.
    let first = if options.strategy == Strategy::Auto { DOUBLE_PRECISION } else { asked };
    Precisions { first, asked, last }
}

/// About the cost of following one point down to a precision.
pub(crate) fn descent_cost(prepared: &Prepared, precision: u32) -> u64 {
    let step = prepared.equations.term_count() as u64 * operation_cost(precision);
    step.saturating_mul(u64::from(precision) / 2)
}
