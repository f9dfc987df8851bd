//! A progress line on standard error, for long runs on a terminal only.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressFinish, ProgressStyle};

use crate::Running;

/// Runs shorter than this show nothing.
const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// The line is cleared when this is dropped.
pub(super) struct ProgressLine {
    began: Instant,
    /// `None` if standard error is not a terminal.
    next_update: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl ProgressLine {
    pub fn new() -> Self {
        let began = Instant::now();
        Self { began, next_update: io::stderr().is_terminal().then(|| began + DELAY), bar: None }
    }

    pub fn can_show(&self) -> bool {
        self.next_update.is_some()
    }

    pub fn update(&mut self, search: &dyn Running) {
        let now = Instant::now();
        if self.next_update.is_none_or(|due| now < due) {
            return;
        }
        self.next_update = Some(now + REFRESH);
        let bar = self.bar.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{elapsed:>3} {bar:16} {wide_msg}");
            ProgressBar::new(STEPS)
                .with_style(style.expect("the template is valid"))
                .with_elapsed(now - self.began)
                .with_finish(ProgressFinish::AndClear)
        });
        let progress = search.progress();
        // Rounded down, so that it says 100% only when nothing is left.
        let steps = (progress.decided * STEPS as f64) as u64;
        bar.set_message(format!(
            "{:.1}% decided, {} root(s), {} boxes, {} bits",
            steps as f64 * 100.0 / STEPS as f64,
            progress.roots,
            HumanCount(progress.boxes),
            progress.precision
        ));
        bar.set_position(steps);
    }

    /// Hides the line while something else is written.
    pub fn around(&self, write: impl FnOnce()) {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}
