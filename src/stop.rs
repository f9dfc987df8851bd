//! The clock and the interrupt, as long computations see them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::{Interrupt, Options};

/// How long work that must be complete to be of any use, such as a picture, may go on after a stop.
pub(crate) const GRACE: Duration = Duration::from_millis(500);

/// A long step polls the stop after about this much cost, in units of about a nanosecond.
pub(crate) const POLL_COST: u64 = 1 << 20;

/// The stop fell due, and the work that returns this is unfinished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// Once it is due, it stays due. Clones are the same stop.
#[derive(Clone)]
pub(crate) struct Stop {
    deadline: Option<Instant>,
    interrupt: Interrupt,
    grace: Duration,
    /// When a poll first found the deadline passed or the interrupt requested.
    noticed: Arc<OnceLock<Instant>>,
    /// While this is set, only the interrupt counts.
    is_postponed: Arc<AtomicBool>,
    /// Whether the run must make progress, however short its time is.
    must_progress: bool,
}

impl Stop {
    pub fn new(timeout: Option<Duration>, interrupt: &Interrupt) -> Self {
        Self {
            deadline: timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            interrupt: interrupt.clone(),
            grace: Duration::ZERO,
            noticed: Arc::default(),
            is_postponed: Arc::default(),
            must_progress: false,
        }
    }

    pub fn starting_now(options: &Options) -> Self {
        Self::new(options.timeout, &options.interrupt)
    }

    pub fn never() -> Self {
        Self::new(None, &Interrupt::default())
    }

    /// A stop that falls due half a second after it finds this one due.
    pub fn with_grace(&self) -> Self {
        Self { grace: GRACE, noticed: Arc::default(), ..self.clone() }
    }

    /// The options with this stop's interrupt, and with the time that it has left.
    pub fn limit(&self, options: &Options) -> Options {
        let timeout = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        Options { timeout, interrupt: self.interrupt.clone(), ..options.clone() }
    }

    /// For a run that must make progress. Its deadline is ignored until
    /// [`enforce_deadline`](Self::enforce_deadline).
    pub fn after_some_progress(self) -> Self {
        Self { is_postponed: Arc::new(true.into()), must_progress: true, ..self }
    }

    /// The stop for a step that a later run would have to start afresh. If the run must make progress,
    /// such a step obeys only the interrupt.
    pub fn for_indivisible_step(&self) -> Self {
        if self.must_progress { Self::new(None, &self.interrupt) } else { self.clone() }
    }

    fn is_postponed(&self) -> bool {
        self.is_postponed.load(Relaxed)
    }

    pub fn enforce_deadline(&self) {
        self.is_postponed.store(false, Relaxed);
    }

    pub fn is_due(&self) -> bool {
        let has_passed = |end| !self.is_postponed() && Instant::now() >= end;
        (self.interrupt.is_requested() || self.deadline.is_some_and(has_passed))
            && self.noticed.get_or_init(Instant::now).elapsed() >= self.grace
    }

    pub fn check(&self) -> Result<(), Stopped> {
        if self.is_due() { Err(Stopped) } else { Ok(()) }
    }

    /// Whether work that takes so long, and cannot be stopped, would end too long after the stop.
    pub fn is_too_near_for(&self, work: Duration) -> bool {
        let is_late = |end: Instant| !self.is_postponed() && Instant::now() + work > end + GRACE;
        work > GRACE && (self.interrupt.is_requested() || self.deadline.is_some_and(is_late))
    }

    /// Whether some poll has found it due, and so may have cut a step short. This reads no clock, so
    /// a loop can ask at every step.
    pub fn was_found_due(&self) -> bool {
        self.noticed.get().is_some() && self.is_due()
    }
}
