//! The work that is left for a review, in operations of about a nanosecond.

use std::cell::Cell;

use crate::stop::Stop;

pub(super) struct Budget<'a> {
    left: Cell<u64>,
    pub stop: &'a Stop,
}

impl<'a> Budget<'a> {
    pub fn new(work: u64, stop: &'a Stop) -> Self {
        Self { left: work.into(), stop }
    }

    pub fn grant(&self, work: u64) {
        self.left.set(self.left.get().saturating_add(work));
    }

    /// Gives up what is left beyond so much.
    pub fn limit(&self, work: u64) {
        self.left.set(self.left.get().min(work));
    }

    /// Whether so much is left, and the stop is not due.
    pub fn affords(&self, work: u64) -> bool {
        work <= self.left.get() && !self.stop.is_due()
    }

    /// Counts work that is done whether or not so much is left.
    pub fn charge(&self, work: u64) {
        self.left.set(self.left.get().saturating_sub(work));
    }

    /// Counts work that is to be done, unless it cannot be afforded.
    pub fn pay(&self, work: u64) -> Option<()> {
        self.affords(work).then(|| self.charge(work))
    }
}
