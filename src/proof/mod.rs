//! Proofs that a small checker can verify without trusting the search.
//!
//! The search is no tree, so a result is proved again, knowing its roots. Every step is tried with
//! the checker's own rules before it is written, so nothing here needs to be trusted.
//!
//! ```
//! use subdivision_solver::{Options, Solver, input, proof};
//!
//! let problem = input::parse("x^2 + y^2 = 1\nx = y")?;
//! let (solver, options) = (Solver::new(problem.system), Options::default());
//! let outcome = solver.solve(&problem.domain, &options)?;
//! let mut text = Vec::new();
//! proof::write(&solver, &outcome, &options, &mut text)?;
//! assert_eq!(proof::verify(solver.system(), &text[..])?.roots().len(), 2);
//! # Ok::<(), subdivision_solver::Error>(())
//! ```

mod background;
mod cuts;
mod natural;
mod roots;
mod sides;
mod tree;
mod view;
mod writer;

use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use subdivision_checker::{self as checker, Fault, Line, Side};
use subdivision_jit::DefaultMode;

use self::sides::{side, span};
use self::writer::{Writer, none};
use crate::algebra::simplified;
use crate::limits::MAX_DENSE_VARIABLES;
use crate::printable::{printable_lines, printable_path};
use crate::run::durable;
use crate::stop::Stop;
use crate::{Error, Options, Outcome, Polynomial, Region, Result, Solver, Status, System};

/// What a proof has shown: its roots are simple, and are all that the system has in its domain.
///
/// Its `Display` form is the checker's own account of that.
#[derive(Clone, Debug)]
pub struct Statement(checker::Statement);

impl Statement {
    /// The variables' names, in the order of every box's coordinates.
    pub fn variables(&self) -> &[String] {
        &self.0.system.variables
    }

    /// The domain, which is the proof's.
    pub fn domain(&self) -> Region {
        self.0.domain.iter().map(span).collect()
    }

    /// Disjoint boxes that each hold one root.
    pub fn roots(&self) -> Vec<Region> {
        self.0.roots.iter().map(|sides| sides.iter().map(span).collect()).collect()
    }

    /// The system as the checker has it, with whole coefficients, one relation to a line.
    pub fn system_text(&self) -> String {
        self.0.system.to_string()
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable_lines(&self.0.to_string()))
    }
}

/// Checks a proof against a system. One that does not hold is an [`Error::FalseProof`].
pub fn verify(system: &System, proof: impl BufRead) -> Result<Statement> {
    let _mode = DefaultMode::enter();
    let simple = system.has_constants().then(|| simplified(system, &Stop::never())).transpose()?;
    let system = for_checker(simple.as_ref().unwrap_or(system))
        .map_err(|why| Error::FalseProof(format!("no proof can hold: {why}")))?;
    checker::check(&system, proof).map(Statement).map_err(|fault| match fault {
        Fault::Unreadable(why) => Error::Saved(format!("the proof cannot be read: {why}")),
        Fault::Invalid(why) => Error::FalseProof(format!("the proof does not hold: {why}")),
    })
}

/// As [`verify`], for a file.
pub fn verify_file(system: &System, path: impl AsRef<Path>) -> Result<Statement> {
    let unreadable =
        |error| Error::File(format!("cannot read {}: {error}", printable_path(path.as_ref())));
    verify(system, BufReader::new(File::open(&path).map_err(unreadable)?))
}

/// Writes the proof of a result with status 0, or gives the reason for none as an [`Error::NoProof`].
/// What was written by then is no proof. Of the options, the timeout, the interrupt and the threads apply.
pub fn write(solver: &Solver, outcome: &Outcome, options: &Options, out: impl Write) -> Result<()> {
    let (_mode, stop) = (DefaultMode::enter(), Stop::starting_now(options));
    solver.check_owns(outcome)?;
    let system = solver.simplified(&stop).map_err(none)?;
    let ours = for_checker(system).map_err(none)?;
    if outcome.status() != Status::Complete {
        return Err(none(format!(
            "only a result with status 0 can have one, and this has status {}",
            outcome.status() as u8
        )));
    }
    let options = Options { threads: options.threads, ..Options::default() };
    let (solver, outcome, own_stop) = (solver.duplicate(), outcome.clone(), stop.clone());
    background::write_until(&stop, out, move |pipe| {
        find(&solver, &outcome, &options, ours, Writer::new(pipe, own_stop)?)
    })
}

fn find(
    solver: &Solver,
    outcome: &Outcome,
    options: &Options,
    ours: checker::System,
    mut writer: Writer<impl Write>,
) -> Result<()> {
    let system = solver.simplified(&writer.stop)?;
    let domain: Vec<Side> = outcome.domain().iter().map(side).collect();
    for (name, side) in system.variables().iter().zip(&domain) {
        writer.write(&Line::Variable(name.clone(), side.clone()))?;
    }
    let mut statement = checker::Statement::new(ours, domain)?;
    let most_bits = view::most_bits(system, outcome);
    let points = roots::list(solver, outcome, options, most_bits, &mut statement, &mut writer)?;
    tree::cover(system, statement.whole(), points, most_bits, &mut writer)?;
    writer.finish()
}

/// As [`write`], to a file. On any failure the path is left as it was.
pub fn save(
    solver: &Solver,
    outcome: &Outcome,
    options: &Options,
    path: impl AsRef<Path>,
) -> Result<()> {
    let mut written = Ok(());
    let replaced = durable::replace(path.as_ref(), |file| {
        written = write(solver, outcome, options, file);
        written.clone().map_err(std::io::Error::other)
    });
    written.and(replaced.map_err(|error| cannot_write(path.as_ref(), error)))
}

pub(crate) fn cannot_write(path: &Path, error: std::io::Error) -> Error {
    Error::File(format!("cannot write the proof {}: {error}", printable_path(path)))
}

impl From<Fault> for Error {
    fn from((Fault::Unreadable(why) | Fault::Invalid(why)): Fault) -> Self {
        none(why)
    }
}

/// The only thing that the checker takes on trust, and can print.
fn for_checker(system: &System) -> std::result::Result<checker::System, String> {
    if system.is_uncertain() {
        return Err("the checker takes exact coefficients, and no uncertain constant".into());
    } else if system.columns() > system.variables().len() || system.has_irrational_bounds() {
        return Err(
            "the checker takes polynomials alone, with no function, quotient, root or irrational number"
                .into(),
        );
    } else if system.variables().len() > MAX_DENSE_VARIABLES {
        return Err(format!("the checker takes up to {MAX_DENSE_VARIABLES} variables"));
    }
    let terms = |p: &Polynomial| p.terms().map(|(e, c)| (e.to_vec(), c.clone())).collect();
    let equations: Vec<_> = system.equations().iter().map(terms).collect();
    let sides: Vec<_> = system.inequalities().iter().map(|side| terms(side.polynomial())).collect();
    let strict = system.strict_inequalities().iter().map(|side| equations.len() + side).collect();
    checker::System::new(system.variables().to_vec(), &equations, &sides)
        .map(|weak| checker::System { strict, ..weak })
        .map_err(|_| "the system needs more memory than the checker allows".into())
}
