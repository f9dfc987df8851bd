//! The command line, as a function, so that the Python package can ship it too.

mod arguments;
mod enclose;
mod output;
mod picture;
mod progress;
mod signals;
mod source;
mod trace;
mod values;
mod verify;

use std::ffi::OsString;
use std::io::{self, Write};

use clap::Parser;

use self::arguments::{Arguments, Command, Solve};
use self::output::{EXIT_COMPLETE, EXIT_ERROR, complain, conclude, print, warn};
use self::progress::ProgressLine;
use self::source::read_in_time;
use crate::checkpoint::Checkpoint;
use crate::input::Purpose;
use crate::printable::printable_lines;
use crate::stop::Stop;
use crate::{Options, Outcome, Result, Solver, Span, Status, input, proof};

/// Runs the command and returns its exit code. The first argument is the program's name.
///
/// Every command but `verify` takes over SIGINT and SIGTERM for the rest of the process's life.
pub fn run(args: impl IntoIterator<Item = OsString>) -> u8 {
    let args: Vec<OsString> = args.into_iter().collect();
    match Arguments::try_parse_from(&args) {
        Ok(Arguments { command: Command::Solve(arguments) }) => {
            solve(&arguments).unwrap_or_else(|error| complain(&error))
        }
        Ok(Arguments { command: Command::Trace(arguments) }) => {
            trace::run(&arguments).unwrap_or_else(|error| complain(&error))
        }
        Ok(Arguments { command: Command::Enclose(arguments) }) => {
            enclose::run(&arguments).unwrap_or_else(|error| complain(&error))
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
    let problem = read_in_time(&arguments.source, Purpose::Solve, &mut options)?;
    let domain = arguments.source.domain(&problem)?;
    if let Some(path) = &arguments.starts {
        options.starts = source::read(path, |bytes| input::read_points(bytes, domain.len()))?;
    }
    arguments.check_proof_path()?;
    arguments.picture.check(&problem.system)?;
    let solver = Solver::new(problem.system);
    let input_warnings = solver.system().warnings().to_vec();
    input_warnings.iter().for_each(|warning| warn(warning));
    let mut checkpoint = arguments.checkpoint();
    options.interrupt = signals::interrupt()?;
    let stop = Stop::starting_now(&options);
    let outcome = search(&solver, &domain, &options, checkpoint.as_mut())?;
    // Unless it is needed again, the memory of what was prepared serves for writing the result.
    let solver = (arguments.picture.is_wanted() || arguments.proof.is_some()).then_some(solver);

    // Each is tried whatever became of the others, so that one failure loses nothing else.
    let deliveries = [
        checkpoint.map_or(Ok(()), |checkpoint| checkpoint.finish(&outcome)),
        print(
            |out| if arguments.json { outcome.write_json(out) } else { write!(out, "{outcome}") },
        ),
        solver.as_ref().map_or(Ok(()), |solver| {
            arguments.picture.draw(solver, &outcome, &options, arguments.plot_subdivision, &stop)
        }),
        (solver.as_ref().zip(arguments.proof.as_ref()))
            .map_or(Ok(()), |(x, path)| proof::save(x, &outcome, &stop.limit(&options), path)),
    ];
    outcome.warnings().iter().filter(|w| !input_warnings.contains(w)).for_each(|w| warn(w));
    Ok(conclude(outcome.status() == Status::Complete, &deliveries))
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
