//! Reads the system from a file or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use super::arguments::Source;
use crate::input::{self, Given, Problem};
use crate::limits::MAX_FILE_BYTES;
use crate::printable::printable_path;
use crate::{Error, Result};

pub(super) fn read_problem(arguments: &Source, timeout: Option<Duration>) -> Result<Problem> {
    let path = &arguments.file;
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { printable_path(path) };
    // One byte over the limit is enough for the parser to refuse an endless stream.
    let read = |source: &mut dyn Read| {
        let mut bytes = Vec::new();
        source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    let bytes = if is_piped {
        read(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read(&mut file))
    };
    let bytes = bytes.map_err(|error| Error::File(format!("cannot read {name}: {error}")))?;
    input::read_with(&bytes, arguments.format, &Given { timeout, ..arguments.given() })
        .map_err(|error| Error::File(format!("{name}: {error}")))
}
