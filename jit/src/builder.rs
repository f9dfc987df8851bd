//! From polynomials to blocks of univariate Horner rows.
//!
//! A polynomial is a row in its first variable, whose coefficients are rows in the second, and so
//! on. Rows in one variable are independent, whichever polynomial they come from, so rows of like
//! shape share a block. Each writes its value straight into the block of the row that reads it.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::scheme::Tape;
use crate::{Kernel, Pair, Scheme};

/// An index into the builder's coefficients or, with the top bit set, a row's number.
#[derive(Clone, Copy)]
struct Source(u32);

const ROW_BIT: u32 = 1 << 31;

impl Source {
    fn row(self) -> Option<usize> {
        (self.0 & ROW_BIT != 0).then_some((self.0 & !ROW_BIT) as usize)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    exponent: u32,
    source: Source,
}

struct Row {
    number: usize,
    entries: Range<usize>,
    degree: u32,
    reads_rows: bool,
}

/// All the rows in one variable. The entries from `open` on are those of the unfinished row.
#[derive(Default)]
struct Level {
    entries: Vec<Entry>,
    rows: Vec<Row>,
    open: usize,
}

/// Collects the polynomials of a [`Scheme`].
pub struct Builder {
    levels: Vec<Level>,
    coefficients: Vec<Pair>,
    outputs: Vec<Option<Source>>,
    row_count: usize,
}

impl Builder {
    /// The most terms that one scheme holds, over all its polynomials.
    pub const MAX_TERMS: usize = 1 << 27;

    /// A builder for polynomials in so many variables.
    ///
    /// # Panics
    /// If there are none.
    pub fn new(variables: usize) -> Self {
        assert!(variables > 0);
        let levels = (0..variables).map(|_| Level::default()).collect();
        Self { levels, coefficients: Vec::new(), outputs: Vec::new(), row_count: 0 }
    }

    /// Makes room for so many more terms.
    pub fn reserve(&mut self, terms: usize) {
        self.coefficients.reserve(terms);
        self.levels.last_mut().into_iter().for_each(|level| level.entries.reserve(terms));
    }

    /// Adds a polynomial: its terms' exponents one after the other, and their coefficients.
    ///
    /// # Panics
    /// Unless the terms are in strictly increasing lexicographic order, and within `MAX_TERMS`.
    pub fn push(&mut self, exponents: &[u32], coefficients: &[Pair]) {
        let variables = self.levels.len();
        assert_eq!(exponents.len(), coefficients.len() * variables);
        let first = self.coefficients.len();
        self.coefficients.extend_from_slice(coefficients);
        assert!(self.coefficients.len() <= Self::MAX_TERMS);
        let mut output = None;
        for (index, term) in exponents.chunks_exact(variables).enumerate() {
            // The rows in variables after the first that changes end with this term.
            let following = exponents.get((index + 1) * variables..(index + 2) * variables);
            let first_to_end = following.map_or(0, |following| {
                let changed = (0..variables).find(|&v| term[v] != following[v]);
                changed.filter(|&v| term[v] < following[v]).expect("terms are in increasing order")
                    + 1
            });
            let mut source = Source((first + index) as u32);
            for variable in (first_to_end.saturating_sub(1)..variables).rev() {
                self.levels[variable].entries.push(Entry { exponent: term[variable], source });
                if variable >= first_to_end {
                    source = self.end_row(variable);
                }
            }
            output = Some(source);
        }
        self.outputs.push(output);
    }

    fn end_row(&mut self, variable: usize) -> Source {
        let level = &mut self.levels[variable];
        let entries = level.open..level.entries.len();
        let last = level.entries[entries.end - 1];
        if last.exponent == 0 {
            level.entries.pop();
            return last.source;
        }
        let number = self.row_count;
        assert!(number < ROW_BIT as usize);
        let reads_rows = level.entries[entries.clone()].iter().any(|e| e.source.row().is_some());
        level.open = entries.end;
        level.rows.push(Row { number, entries, degree: last.exponent, reads_rows });
        self.row_count += 1;
        Source(number as u32 | ROW_BIT)
    }

    /// Lays the rows out for a kernel.
    pub fn finish(mut self, kernel: Arc<Kernel>) -> Scheme {
        let outputs = self.outputs.len();
        let mut layout = Layout {
            tape: Tape { variables: self.levels.len(), outputs, ..Tape::default() },
            chains: kernel.chains(),
            coefficients: &self.coefficients,
            destinations: vec![0; self.row_count],
            multipliers: HashMap::new(),
            exponents: Vec::new(),
        };
        layout.tape.constants.reserve(self.coefficients.len() * 5 / 4);
        // The slot after the outputs takes the values of a block's unused chains.
        layout.tape.scratch.resize(outputs + 1, Pair::default());
        for (slot, source) in self.outputs.iter().enumerate() {
            source.iter().for_each(|&source| layout.place(source, true, slot));
        }
        // Outer rows are placed first, so that inner rows know where to write, and run last.
        let mut codes = Vec::new();
        for (variable, level) in self.levels.iter_mut().enumerate() {
            level.rows.sort_unstable_by_key(|row| (row.reads_rows, row.degree, row.number));
            for alike in level.rows.chunk_by(|a, b| a.reads_rows == b.reads_rows) {
                alike
                    .rchunks(layout.chains)
                    .for_each(|rows| layout.block(variable, rows, &level.entries));
            }
            codes.push(std::mem::take(&mut layout.tape.code));
        }
        codes.reverse();
        layout.tape.code = codes.concat();
        Scheme::new(layout.tape, kernel)
    }
}

struct Layout<'a> {
    tape: Tape,
    chains: usize,
    coefficients: &'a [Pair],
    /// The scratch slot that receives each row's value.
    destinations: Vec<u32>,
    multipliers: HashMap<(usize, u32), usize>,
    /// The exponents that occur in the current block, and 0, in increasing order.
    exponents: Vec<u32>,
}

impl Layout<'_> {
    fn block(&mut self, variable: usize, rows: &[Row], entries: &[Entry]) {
        let highest = &rows[rows.len() - 1];
        self.exponents.clear();
        if highest.entries.len() > highest.degree as usize * 3 / 4 {
            self.exponents.extend(0..=highest.degree);
        } else {
            let present = rows.iter().flat_map(|row| &entries[row.entries.clone()]);
            self.exponents.extend(present.map(|entry| entry.exponent).chain([0]));
            self.exponents.sort_unstable();
            self.exponents.dedup();
        }
        let steps = self.exponents.len() - 1;
        let in_scratch = highest.reads_rows;
        let data = if in_scratch { &mut self.tape.scratch } else { &mut self.tape.constants };
        let start = data.len();
        data.resize(start + (steps + 1) * self.chains, Pair::default());
        assert!(u32::try_from(data.len()).is_ok());
        self.tape.code.extend([u32::from(in_scratch), start as u32, steps as u32]);
        for step in (0..steps).rev() {
            let multiplier =
                self.multiplier(variable, self.exponents[step + 1] - self.exponents[step]);
            self.tape.code.push(multiplier as u32);
        }
        let has_gaps = steps != highest.degree as usize;
        for (chain, row) in rows.iter().enumerate() {
            for entry in &entries[row.entries.clone()] {
                let rank = match has_gaps {
                    true => self.exponents.partition_point(|&e| e < entry.exponent),
                    false => entry.exponent as usize,
                };
                self.place(entry.source, in_scratch, start + (steps - rank) * self.chains + chain);
            }
            self.tape.code.push(self.destinations[row.number]);
        }
        self.tape.code.extend((rows.len()..self.chains).map(|_| self.tape.outputs as u32));
    }

    #[inline]
    fn place(&mut self, source: Source, in_scratch: bool, slot: usize) {
        match source.row() {
            Some(row) => self.destinations[row] = slot as u32,
            None if in_scratch => self.tape.scratch[slot] = self.coefficients[source.0 as usize],
            None => self.tape.constants[slot] = self.coefficients[source.0 as usize],
        }
    }

    fn multiplier(&mut self, variable: usize, exponent: u32) -> usize {
        if exponent == 1 {
            return variable;
        }
        *self.multipliers.entry((variable, exponent)).or_insert_with(|| {
            self.tape.powers.push((variable, exponent));
            self.tape.variables + self.tape.powers.len() - 1
        })
    }
}
