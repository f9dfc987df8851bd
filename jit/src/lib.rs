//! Horner schemes compiled to native interval code.
//!
//! A [`Builder`] takes any number of polynomials and cuts their nested Horner forms into
//! univariate rows. A [`Kernel`], compiled by Cranelift, runs several rows side by side under
//! upward rounding. The crate knows nothing of what the polynomials mean.
//!
//! ```
//! use subdivision_jit::{Builder, Kernel, Pair};
//!
//! let mut builder = Builder::new(Kernel::shared(4)?, 1);
//! builder.push(&[0, 2], &[Pair::point(-2.0), Pair::point(1.0)]); // x² − 2
//! let scheme = builder.finish();
//! let mut workspace = scheme.workspace();
//! assert_eq!(scheme.evaluate(&mut workspace, &[Pair::new(1.0, 2.0)]), [Pair::new(-1.0, 2.0)]);
//! # Ok::<(), subdivision_jit::Error>(())
//! ```

mod builder;
mod cpu;
mod kernel;
mod mode;
mod scheme;

pub use builder::Builder;
pub use cpu::check_cpu;
pub use kernel::{Error, Kernel};
pub use mode::DefaultMode;
pub use scheme::{Scheme, Workspace};

/// An interval stored as (−lower, upper), so that upward rounding serves both bounds.
///
/// Neither field is ever NaN or −∞.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(16))]
pub struct Pair {
    /// The lower bound, negated.
    pub minus_lo: f64,
    /// The upper bound.
    pub hi: f64,
}

impl Pair {
    /// The whole real line.
    pub const ENTIRE: Self = Self { minus_lo: f64::INFINITY, hi: f64::INFINITY };

    /// The interval from `lo` to `hi`.
    pub const fn new(lo: f64, hi: f64) -> Self {
        Self { minus_lo: -lo, hi }
    }

    /// A single number.
    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }
}
