//! The command line, as a function, so that the Python package can ship it too.

mod arguments;
mod picture;
mod progress;
mod signals;
mod values;
mod verify;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use clap::Parser;

use self::arguments::{Arguments, Command, Solve, Source};
use self::progress::ProgressLine;
use crate::checkpoint::Checkpoint;
use crate::input::{self, Given, Problem};
use crate::limits::MAX_FILE_BYTES;
use crate::printable::{printable_lines, printable_path};
use crate::stop::{GRACE, Stop};
use crate::{Error, Options, Outcome, Result, Solver, Span, Status, proof};

const EXIT_COMPLETE: u8 = 0;
const EXIT_UNDETERMINED: u8 = 1;
const EXIT_ERROR: u8 = 2;

/// Runs the command and returns its exit code. The first argument is the program's name.
///
/// A solve takes over SIGINT and SIGTERM for the rest of the process's life.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let args: Vec<OsString> = args.into_iter().collect();
    match Arguments::try_parse_from(&args) {
        Ok(Arguments { command: Command::Solve(arguments) }) => {
            solve(&arguments).unwrap_or_else(|error| complain(&error))
        }
        Ok(Arguments { command: Command::Verify(arguments) }) => {
            verify::run(&arguments).unwrap_or_else(|error| complain(&error))
        }
        Err(usage) => {
            // There is nowhere to report a failure to print this.
            let _ = print_usage(&usage, &args);
            if usage.use_stderr() { EXIT_ERROR } else { EXIT_COMPLETE }
        }
    }
}

/// The message quotes the arguments, so it loses its colours if they have control characters.
fn print_usage(usage: &clap::Error, args: &[OsString]) -> io::Result<()> {
    if args.iter().map(|x| x.to_string_lossy()).all(|x| printable_lines(&x) == x) {
        usage.print()
    } else if usage.use_stderr() {
        write!(io::stderr(), "{}", printable_lines(&usage.to_string()))
    } else {
        write!(io::stdout(), "{}", printable_lines(&usage.to_string()))
    }
}

fn solve(arguments: &Solve) -> Result<u8> {
    let mut options = arguments.options()?;
    let launched = Instant::now();
    let problem = read_problem(&arguments.source, options.timeout)?;
    // Reading counts against the time only once it has taken long. A run that had time still has some.
    let reading = launched.elapsed().saturating_sub(GRACE);
    let left = |all: Duration| all.saturating_sub(reading).max(all.min(Duration::from_nanos(1)));
    options.timeout = options.timeout.map(left);
    let domain = arguments.source.domain(&problem)?;
    arguments.check_proof_path()?;
    arguments.picture.check(&problem.system)?;
    let solver = Solver::new(problem.system);
    let input_warnings = solver.system().warnings();
    input_warnings.iter().for_each(|warning| warn(warning));
    let mut checkpoint = arguments.checkpoint();
    options.interrupt = signals::interrupt()?;
    let stop = Stop::starting_now(&options);
    let outcome = search(&solver, &domain, &options, checkpoint.as_mut())?;

    // Each is tried whatever became of the others, so that one failure loses nothing else.
    let deliveries = [
        checkpoint.map_or(Ok(()), |checkpoint| checkpoint.finish(&outcome)),
        print(
            |out| if arguments.json { outcome.write_json(out) } else { write!(out, "{outcome}") },
        ),
        arguments.picture.draw(&solver, &outcome, &options, &stop),
        arguments
            .proof
            .as_ref()
            .map_or(Ok(()), |path| proof::save(&solver, &outcome, &stop.limit(&options), path)),
    ];
    outcome.warnings().iter().filter(|w| !input_warnings.contains(w)).for_each(|w| warn(w));
    let code = if outcome.status() == Status::Complete { EXIT_COMPLETE } else { EXIT_UNDETERMINED };
    Ok(deliveries.iter().filter_map(|done| done.as_ref().err()).map(complain).fold(code, u8::max))
}

fn read_problem(arguments: &Source, timeout: Option<Duration>) -> Result<Problem> {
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

fn search(
    solver: &Solver,
    domain: &[Span],
    options: &Options,
    mut checkpoint: Option<&mut Checkpoint>,
) -> Result<Outcome> {
    let mut progress = ProgressLine::new();
    let earlier = match &checkpoint {
        Some(checkpoint) => checkpoint.open(solver, domain)?,
        None if progress.can_show() => solver.start(domain)?,
        None => return solver.solve(domain, options),
    };
    let mut was_failing = false;
    solver.resume_watched(&earlier, options, &mut |search| {
        progress.update(search);
        if let Some(checkpoint) = &mut checkpoint {
            checkpoint.tick(search);
            if let Some(error) = checkpoint.failure().filter(|_| !was_failing) {
                progress.around(|| warn(&format!("{error}; the search goes on")));
            }
            was_failing = checkpoint.failure().is_some();
        }
    })
}

/// Prints what `write` writes, and ends the line.
fn print(write: impl FnOnce(&mut BufWriter<io::StdoutLock>) -> io::Result<()>) -> Result<()> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut stdout).and_then(|()| writeln!(stdout)).and_then(|()| stdout.flush()) {
        // A reader such as `head` has seen all it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => {
            written.map_err(|error| Error::File(format!("cannot write the result: {error}")))
        }
    }
}

fn complain(error: &Error) -> u8 {
    match error {
        Error::NoProof(why) => warn(why),
        _ => say(&format!("error: {error}")),
    }
    if matches!(error, Error::NoProof(_) | Error::FalseProof(_)) {
        EXIT_UNDETERMINED
    } else {
        EXIT_ERROR
    }
}

fn warn(warning: &str) {
    say(&format!("warning: {warning}"));
}

/// Unlike `eprintln!`, does not panic when standard error is closed.
fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable_lines(message));
}
