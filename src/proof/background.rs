//! Finds a proof on a thread of its own.
//!
//! The checker knows of no stop, and one of its steps may take seconds. So the caller only waits for
//! the text, and leaves the thread to end at its next poll.

use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::Duration;

use rug::float::{FreeCache, free_cache};
use subdivision_jit::DefaultMode;

use super::writer::{stopped, unwritable};
use crate::limits::STACK_BYTES;
use crate::stop::Stop;
use crate::{Error, Result};

const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// Pieces of text that may wait to be written.
const WAITING_PIECES: usize = 64;

/// Passes text to the waiting thread.
pub(super) struct Pipe(SyncSender<Vec<u8>>);

impl Write for Pipe {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0.send(text.to_vec()).map(|()| text.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Copies what `find` writes to `out`, until it ends or the stop falls due.
pub(super) fn write_until(
    stop: &Stop,
    mut out: impl Write,
    find: impl FnOnce(Pipe) -> Result<()> + Send + 'static,
) -> Result<()> {
    let (sender, receiver) = mpsc::sync_channel(WAITING_PIECES);
    let work = move || {
        let (_mode, pipe) = (DefaultMode::enter(), Pipe(sender));
        let found = find(pipe);
        // MPFR's caches are for each thread, and would outlive this one.
        free_cache(FreeCache::Local);
        found
    };
    let finder = (thread::Builder::new().stack_size(STACK_BYTES).spawn(work))
        .map_err(|error| Error::Machine(format!("cannot start a thread: {error}")))?;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(text) => out.write_all(&text).map_err(unwritable)?,
            Err(RecvTimeoutError::Timeout) if stop.is_due() => return Err(stopped()),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    finder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
    out.flush().map_err(unwritable)
}
