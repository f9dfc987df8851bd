//! Reads a file or standard input.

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
    let given = Given { timeout, ..arguments.given() };
    read(&arguments.file, |bytes| input::read_with(bytes, arguments.format, &given))
}

/// Parses a file, and names it in any error.
pub(super) fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let is_piped = path == Path::new("-");
    let name = if is_piped { "standard input".into() } else { printable_path(path) };
    // One byte over the limit is enough for the parser to refuse an endless stream.
    let read = |source: &mut dyn Read, expected: u64| {
        let mut bytes = Vec::with_capacity(expected.min(MAX_FILE_BYTES as u64) as usize + 1);
        source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    let bytes = if is_piped {
        read(&mut io::stdin(), 0)
    } else {
        File::open(path).and_then(|mut file| {
            let length = file.metadata().map_or(0, |known| known.len());
            read(&mut file, length)
        })
    };
    let bytes = bytes.map_err(|error| Error::File(format!("cannot read {name}: {error}")))?;
    parse(&bytes).map_err(|error| Error::File(format!("{name}: {error}")))
}
