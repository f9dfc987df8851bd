//! Saving a search as it runs, and taking it up again.
//!
//! A checkpoint is a result in JSON whose first key is a checksum of all that follows, so
//! [`Outcome::from_json`] reads it too.
//!
//! ```
//! use subdivision_solver::{Options, Solver, checkpoint::Checkpoint, input};
//!
//! let problem = input::parse("x in [0, 2]\nx^2 = 2")?;
//! let solver = Solver::new(problem.system);
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("search.json");
//! let mut checkpoint = Checkpoint::new(path);
//! let earlier = checkpoint.open(&solver, &problem.domain)?;
//! let outcome = solver.resume_watched(&earlier, &Options::default(), &mut |search| checkpoint.tick(search))?;
//! checkpoint.finish(&outcome)?;
//! assert_eq!(outcome.solutions().len(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use super::durable;
use crate::outcome::refuse_newer_version;
use crate::printable::printable_path;
use crate::{Error, Outcome, Result, Running, Solver, Span};

/// The time between saves, unless another is given.
pub const DEFAULT_INTERVAL: Duration = Duration::from_secs(10);
/// The search runs at least this many times as long as a save took before the next one.
const WORK_PER_SAVE: u32 = 10;
/// How a checkpoint starts. The checksum and `",` follow, and then the result without its `{`.
const OPENING: &str = "{\"checksum\":\"";

/// A file that keeps the state of one search.
#[derive(Debug)]
pub struct Checkpoint {
    path: PathBuf,
    interval: Duration,
    last_save: Instant,
    last_cost: Duration,
    failure: Option<Error>,
}

impl Checkpoint {
    /// Names the file, without touching it.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self {
            path: path.into(),
            interval: DEFAULT_INTERVAL,
            last_save: Instant::now(),
            last_cost: Duration::ZERO,
            failure: None,
        }
    }

    /// Sets the time between saves. It is stretched if saving would take over a tenth of the time.
    pub fn with_interval(self, interval: Duration) -> Self {
        Self { interval, ..self }
    }

    /// The saved result if the file exists, else [`Solver::start`].
    ///
    /// A file that is damaged, of a newer version, or about another system or domain is refused and
    /// left untouched. So is a path that cannot be written to.
    pub fn open(&self, solver: &Solver, domain: &[Span]) -> Result<Outcome> {
        let start = solver.start(domain)?;
        let saved = durable::read(&self.path).map_err(|error| self.cannot("read", error))?;
        let outcome = match saved {
            None => start,
            Some(bytes) => {
                let saved = unseal(&bytes).map_err(|fault| Error::Saved(self.refusal(fault)))?;
                let adopted = match solver.adopted(&saved) {
                    Cow::Owned(adopted) => Some(adopted),
                    Cow::Borrowed(_) => None,
                };
                let mut saved = adopted.unwrap_or(saved);
                if saved.fingerprint() != start.fingerprint() {
                    return Err(Error::Mismatch(self.refusal("it belongs to another system")));
                }
                if saved.domain() != start.domain() {
                    return Err(Error::Mismatch(self.refusal("it belongs to another domain")));
                }
                // Renaming the variables does not change the system.
                saved.state.subject.variables[..domain.len()].clone_from_slice(start.variables());
                saved
            }
        };
        durable::prepare(&self.path).map_err(|error| self.cannot("write", error))?;
        Ok(outcome)
    }

    /// Saves the search if a save is due. A failure does not stop it: see [`failure`](Self::failure).
    pub fn tick(&mut self, search: &dyn Running) {
        if self.last_save.elapsed() >= self.interval.max(self.last_cost * WORK_PER_SAVE) {
            let began = Instant::now();
            self.failure = search.snapshot().and_then(|outcome| self.save(&outcome)).err();
            (self.last_save, self.last_cost) = (Instant::now(), began.elapsed());
        }
    }

    /// Why the latest periodic save failed, if it did. The file then holds the save before it.
    pub fn failure(&self) -> Option<&Error> {
        self.failure.as_ref()
    }

    /// Saves the result of the run. If that fails, the file still holds the last good save.
    pub fn finish(self, outcome: &Outcome) -> Result<()> {
        self.save(outcome)
    }

    fn save(&self, outcome: &Outcome) -> Result<()> {
        let json = outcome.to_json() + "\n";
        let body = &json.as_bytes()[1..];
        durable::replace(&self.path, |mut file| {
            [seal(body).as_bytes(), body].iter().try_for_each(|x| file.write_all(x))
        })
        .map_err(|error| self.cannot("write", error))
    }

    fn cannot(&self, verb: &str, error: std::io::Error) -> Error {
        Error::File(format!("cannot {verb} the checkpoint {}: {error}", printable_path(&self.path)))
    }

    fn refusal(&self, fault: impl std::fmt::Display) -> String {
        format!(
            "cannot resume from the checkpoint {}: {fault}. It was left untouched; to start afresh, \
             remove it or name another file",
            printable_path(&self.path)
        )
    }
}

/// What stands before the body in the file.
fn seal(body: &[u8]) -> String {
    let digest = rug::Integer::from_digits(&Sha256::digest(body), rug::integer::Order::Msf);
    format!("{OPENING}{digest:064x}\",")
}

fn unseal(bytes: &[u8]) -> Result<Outcome> {
    let parts = bytes.split_at_checked(seal(&[]).len());
    let is_intact = parts.is_some_and(|(head, body)| head == seal(body).as_bytes());
    match std::str::from_utf8(bytes) {
        Ok(text) if is_intact => Outcome::from_json(text),
        _ => {
            refuse_newer_version(bytes)?;
            Err(Error::Saved(if bytes.starts_with(OPENING.as_bytes()) {
                "it is damaged (its checksum is wrong)".into()
            } else {
                "it is damaged, or is not a checkpoint".into()
            }))
        }
    }
}
