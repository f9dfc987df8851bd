//! Ctrl-C and SIGTERM stop the search, which then returns what it has.

use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use crate::{Error, Interrupt, Result};

/// Signals this close together are one request: `timeout` signals both its child and its group.
const ECHO: Duration = Duration::from_millis(100);

/// A flag that the first signal raises. A second Ctrl-C ends the process at once.
pub(super) fn interrupt() -> Result<Interrupt> {
    let failed = |error| Error::Machine(format!("cannot listen for signals: {error}"));
    // Catching SIGXFSZ turns a limit on the size of files into an ordinary write error.
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGXFSZ]).map_err(failed)?;
    let interrupt = Interrupt::default();
    let flag = interrupt.clone();
    let listen = move || {
        let mut first = None;
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            flag.request();
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO && signal == SIGINT {
                // This returns only for a signal that it does not know.
                let _ = emulate_default_handler(signal);
            }
        }
    };
    std::thread::Builder::new().name("signals".into()).spawn(listen).map_err(failed)?;
    Ok(interrupt)
}
