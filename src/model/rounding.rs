//! Bounds on the rounding errors of models, which are computed in doubles rounded to nearest.

use crate::arith::Wide;

/// A computed sum of up to 2²⁴ non-negative terms, times this, bounds the exact sum.
pub(super) const SLACK: f64 = 1.0 + 1.0 / (1u64 << 28) as f64;
/// Exceeds all the underflow in any one step, since models are built with norms near 1.
pub(super) const UNDERFLOW: f64 = 1e-200;
/// An error bound below this shows that the sums whose rounding it bounds did not overflow.
pub(super) const LARGEST_ERROR: f64 = 1e200;

/// The most roundings that a term meets on its way into a Chebyshev expansion of degree d in n
/// variables, with a tenth to spare for second-order terms, dropped terms and flushed matrix entries.
///
/// It counts the coefficient's conversion, n products and d roundings for the size of the monomial,
/// four roundings for each degree in the matrices, and d + 2 in the sum along each axis.
pub(super) fn roundings(axes: usize, degree: usize) -> f64 {
    1.1 * (Wide::CONVERSION_ERROR + (axes + 5 * degree + axes * (degree + 2)) as f64)
}
