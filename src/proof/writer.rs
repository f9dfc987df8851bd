//! Writes the lines of a proof, and keeps the budget for finding them.

use std::fmt::Display;
use std::io::{BufWriter, Write};

use subdivision_checker::{HEADER, Line, Side, Step, fits_a_line};

use crate::stop::Stop;
use crate::tuning::proofs::MAX_WORK;
use crate::{Error, Result};

pub(super) struct Writer<W: Write> {
    out: BufWriter<W>,
    pub stop: Stop,
    work: u64,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, stop: Stop) -> Result<Self> {
        let mut out = BufWriter::new(out);
        writeln!(out, "{HEADER}").map_err(unwritable)?;
        Ok(Self { out, stop, work: 0 })
    }

    pub fn write(&mut self, line: &Line) -> Result<()> {
        let text = text(line);
        if !fits_a_line(&text) {
            return Err(none("a name or a number is beyond the limits of the format"));
        }
        writeln!(self.out, "{text}").map_err(unwritable)
    }

    pub fn spend(&mut self, work: u64) -> Result<()> {
        self.work = self.work.saturating_add(work);
        match self.work {
            _ if self.stop.is_due() => Err(stopped()),
            ..MAX_WORK => Ok(()),
            _ => Err(none("it would take more work than the budget for proofs allows")),
        }
    }

    pub fn finish(mut self) -> Result<()> {
        self.out.flush().map_err(unwritable)
    }
}

pub(super) fn none(why: impl Display) -> Error {
    Error::NoProof(format!("there is no proof: {why}"))
}

pub(super) fn stopped() -> Error {
    none("the run was stopped before the proof was complete")
}

pub(super) fn unwritable(error: std::io::Error) -> Error {
    Error::File(format!("cannot write the proof: {error}"))
}

fn text(line: &Line) -> String {
    fn list(words: &[impl Display]) -> String {
        words.iter().map(|word| format!(" {word}")).collect()
    }
    match line {
        Line::Variable(name, side) => format!("variable{} {name}", list(&side.texts())),
        Line::Root { sides, precision, weights } => {
            let ends: Vec<String> = sides.iter().flat_map(Side::texts).collect();
            format!("root{} : {precision}{}", list(&ends), list(weights))
        }
        Line::Step(Step::Cut(axis, at)) => format!("c {axis}{}", list(at.as_slice())),
        Line::Step(Step::Charts(scales)) => format!("p{}", list(scales)),
        Line::Step(Step::Expand(precision)) => format!("e {precision}"),
        Line::Step(Step::Natural(weights)) => format!("n{}", list(weights)),
        Line::Step(Step::Exclude(weights)) => format!("x{}", list(weights)),
        Line::Step(Step::Single(weights)) => format!("s{}", list(weights)),
    }
}
