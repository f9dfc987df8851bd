//! The account of what a contractor has lately gained.

use crate::tuning::contraction::{SAMPLING, WORTHWHILE_BITS};

/// What contractors have lately gained. A task hands this to its successors, so it depends on the
/// search and not on the thread.
pub(crate) type Payoffs = [Payoff; 3];

#[derive(Clone, Copy)]
pub(crate) struct Payoff {
    /// A moving average of the bits that an attempt took off the volume.
    pub bits: f64,
    pub skipped: u32,
    /// What it may still spend.
    pub credit: f64,
}

impl Default for Payoff {
    fn default() -> Self {
        Self { bits: 2.0 * WORTHWHILE_BITS, skipped: 0, credit: 0.0 }
    }
}

impl Payoff {
    /// Whether to skip the next box, which is then counted.
    pub fn skips(&mut self) -> bool {
        let skips = self.bits < WORTHWHILE_BITS && self.skipped + 1 < SAMPLING;
        self.skipped += u32::from(skips);
        skips
    }
}
