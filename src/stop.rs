//! The clock and the interrupt, as long computations see them.

use std::time::Instant;

use crate::{Interrupt, Options};

/// Once it is due, it stays due.
#[derive(Clone)]
pub(crate) struct Stop {
    started: Instant,
    deadline: Option<Instant>,
    interrupt: Interrupt,
}

impl Stop {
    pub fn starting_now(options: &Options) -> Self {
        let started = Instant::now();
        let deadline = options.timeout.and_then(|timeout| started.checked_add(timeout));
        Self { started, deadline, interrupt: options.interrupt.clone() }
    }

    pub fn started(&self) -> Instant {
        self.started
    }

    pub fn is_due(&self) -> bool {
        self.interrupt.is_requested() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }
}
