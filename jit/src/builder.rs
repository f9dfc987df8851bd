//! From polynomials to blocks of univariate Horner rows.
//!
//! A polynomial is a row in its first variable, whose coefficients are rows in the second, and so
//! on. Rows in one variable are independent, whichever polynomial they come from, so rows of like
//! shape share a block. Each writes its value straight into the block of the row that reads it.

use std::collections::HashMap;
use std::ops::Range;

use crate::scheme::Tape;
use crate::{Kernel, Pair, Scheme};

/// A row's coefficient of one power.
#[derive(Clone, Copy)]
struct Entry {
    exponent: u32,
    source: Source,
}

#[derive(Clone, Copy)]
enum Source {
    /// The fields of a [`Pair`], without its alignment.
    Constant([f64; 2]),
    /// The value of the row with this number.
    Row(u32),
}

struct Row {
    number: u32,
    entries: Range<usize>,
    degree: u32,
    reads_rows: bool,
}

/// Rows in one variable that wait for blocks. The entries from `open` on are of an unfinished row.
#[derive(Default)]
struct Level {
    entries: Vec<Entry>,
    rows: Vec<Row>,
    open: usize,
    open_reads_rows: bool,
}

/// The innermost rows hold nearly all the terms. They are laid out after so many, while they are
/// in the cache: touching fresh memory is most of what building a large scheme costs.
const BATCH: usize = 1536;

/// Collects the polynomials of a [`Scheme`].
pub struct Builder {
    kernel: Kernel,
    levels: Vec<Level>,
    /// Whether the current polynomial has a row, and the outer exponents of its latest.
    is_begun: bool,
    outer: Vec<u32>,
    outputs: Vec<Source>,
    terms: usize,
    tape: Tape,
    /// For each row that has a block, the word of code that says where its value goes.
    destinations: Vec<u32>,
    multipliers: HashMap<(usize, u32), usize>,
    /// The exponents that occur in the current block, and 0, in increasing order.
    exponents: Vec<u32>,
}

/// The scratch slot that takes the values of a block's unused chains.
const UNUSED: u32 = 0;

impl Builder {
    /// The most terms that one scheme holds, over all its polynomials.
    pub const MAX_TERMS: usize = 1 << 27;

    /// A builder for polynomials in so many variables.
    ///
    /// # Panics
    /// If there are none.
    pub fn new(kernel: Kernel, variables: usize) -> Self {
        assert!(variables > 0);
        let levels = (0..variables).map(|_| Level::default()).collect();
        let tape = Tape { variables, scratch: vec![Pair::default()], ..Tape::default() };
        let (outputs, terms, destinations, multipliers, exponents) = Default::default();
        Self {
            kernel,
            levels,
            is_begun: false,
            outer: vec![0; variables - 1],
            outputs,
            terms,
            tape,
            destinations,
            multipliers,
            exponents,
        }
    }

    /// Makes room for about so many more terms.
    pub fn reserve(&mut self, terms: usize) {
        self.tape.constants.reserve(terms.min(Self::MAX_TERMS) * 3 / 2);
        if let Some(innermost) = self.levels.last_mut() {
            innermost.entries.reserve(terms.min(2 * BATCH));
        }
    }

    /// How many terms have been added.
    pub fn terms(&self) -> usize {
        self.terms
    }

    /// Adds a polynomial: its terms' exponents one after the other, and their coefficients.
    ///
    /// # Panics
    /// As [`push_row`](Self::push_row).
    pub fn push(&mut self, exponents: &[u32], coefficients: &[Pair]) {
        let last = self.levels.len() - 1;
        assert_eq!(exponents.len(), coefficients.len() * (last + 1));
        let terms: Vec<_> = exponents.chunks_exact(last + 1).zip(coefficients).collect();
        for row in terms.chunk_by(|a, b| a.0[..last] == b.0[..last]) {
            self.push_row(&row[0].0[..last], row.iter().map(|&(term, &c)| (term[last], c)));
        }
        self.end_polynomial();
    }

    /// Adds to the current polynomial all its terms with the exponents `outer` in every variable
    /// but the last. Each is an exponent of the last variable and a coefficient.
    ///
    /// # Panics
    /// Unless the polynomial's terms are in strictly increasing lexicographic order, and within
    /// `MAX_TERMS`.
    #[inline]
    pub fn push_row(&mut self, outer: &[u32], terms: impl ExactSizeIterator<Item = (u32, Pair)>) {
        if terms.len() == 0 {
            return;
        }
        if std::mem::replace(&mut self.is_begun, true) {
            assert!(self.outer[..] < *outer, "rows are in increasing order");
            self.end_rows(self.outer.iter().zip(outer).take_while(|(a, b)| a == b).count());
        }
        self.outer.copy_from_slice(outer);
        let level = &mut self.levels[outer.len()];
        let entry = |(exponent, c): (u32, Pair)| Entry {
            exponent,
            source: Source::Constant([c.minus_lo, c.hi]),
        };
        level.entries.extend(terms.map(entry));
        let row = &level.entries[level.open..];
        assert!(row.is_sorted_by(|a, b| a.exponent < b.exponent), "terms are in increasing order");
        self.terms += row.len();
        assert!(!row.is_empty() && self.terms <= Self::MAX_TERMS);
    }

    /// Makes the rows since the last call into the scheme's next output.
    pub fn end_polynomial(&mut self) {
        let mut output = Source::Constant([0.0; 2]);
        if std::mem::take(&mut self.is_begun) {
            self.end_rows(0);
            output = self.end_row(0);
        }
        self.outputs.push(output);
    }

    /// Ends the rows in the variables after `first`, each as an entry of the row around it.
    #[inline]
    fn end_rows(&mut self, first: usize) {
        for variable in (first..self.levels.len() - 1).rev() {
            let source = self.end_row(variable + 1);
            let level = &mut self.levels[variable];
            level.entries.push(Entry { exponent: self.outer[variable], source });
            level.open_reads_rows |= matches!(source, Source::Row(_));
        }
    }

    fn end_row(&mut self, variable: usize) -> Source {
        let is_innermost = variable + 1 == self.levels.len();
        let level = &mut self.levels[variable];
        let (entries, reads_rows) =
            (level.open..level.entries.len(), std::mem::take(&mut level.open_reads_rows));
        let last = level.entries[entries.end - 1];
        if last.exponent == 0 {
            level.entries.pop();
            return last.source;
        }
        let number = index(self.destinations.len());
        self.destinations.push(0);
        level.open = entries.end;
        level.rows.push(Row { number, entries, degree: last.exponent, reads_rows });
        if is_innermost
            && level.open >= BATCH
            && level.rows.len().is_multiple_of(self.kernel.chains())
        {
            self.lay_out(variable);
        }
        Source::Row(number)
    }

    /// The finished scheme.
    ///
    /// # Panics
    /// If a polynomial is not ended.
    pub fn finish(mut self) -> Scheme {
        assert!(!self.is_begun);
        (0..self.levels.len()).rev().for_each(|variable| self.lay_out(variable));
        let start = self.tape.scratch.len();
        self.tape.outputs = start..start + self.outputs.len();
        self.tape.scratch.resize(self.tape.outputs.end, Pair::default());
        for (slot, source) in self.tape.outputs.clone().zip(std::mem::take(&mut self.outputs)) {
            self.place(source, true, slot);
        }
        Scheme::new(self.tape, self.kernel)
    }

    /// Gives blocks to a level's rows, all of which are finished.
    fn lay_out(&mut self, variable: usize) {
        let mut level = std::mem::take(&mut self.levels[variable]);
        level
            .rows
            .sort_unstable_by_key(|row| u64::from(row.reads_rows) << 32 | u64::from(row.degree));
        for alike in level.rows.chunk_by(|a, b| a.reads_rows == b.reads_rows) {
            alike
                .rchunks(self.kernel.chains())
                .for_each(|rows| self.block(variable, rows, &level.entries));
        }
        level.rows.clear();
        level.entries.clear();
        self.levels[variable] = Level { open: 0, ..level };
    }

    fn block(&mut self, variable: usize, rows: &[Row], entries: &[Entry]) {
        let (highest, chains) = (&rows[rows.len() - 1], self.kernel.chains());
        self.exponents.clear();
        if highest.entries.len() > highest.degree as usize * 3 / 4 {
            self.exponents.extend(0..=highest.degree);
        } else {
            let present = rows.iter().flat_map(|row| &entries[row.entries.clone()]);
            self.exponents.extend(present.map(|entry| entry.exponent).chain([0]));
            self.exponents.sort_unstable();
            self.exponents.dedup();
        }
        let (steps, in_scratch) = (self.exponents.len() - 1, highest.reads_rows);
        let data = if in_scratch { &mut self.tape.scratch } else { &mut self.tape.constants };
        let start = data.len();
        data.resize(start + (steps + 1) * chains, Pair::default());
        self.tape.code.extend([u32::from(in_scratch), index(start), index(steps)]);
        for step in (0..steps).rev() {
            let multiplier = match self.exponents[step + 1] - self.exponents[step] {
                1 => variable,
                gap => self.multiplier(variable, gap),
            };
            self.tape.code.push(index(multiplier));
        }
        let has_gaps = steps != highest.degree as usize;
        for (chain, row) in rows.iter().enumerate() {
            for entry in &entries[row.entries.clone()] {
                let rank = match has_gaps {
                    true => self.exponents.partition_point(|&e| e < entry.exponent),
                    false => entry.exponent as usize,
                };
                self.place(entry.source, in_scratch, start + (steps - rank) * chains + chain);
            }
            self.destinations[row.number as usize] = index(self.tape.code.len() + chain);
        }
        self.tape.code.extend((0..chains).map(|_| UNUSED));
    }

    /// Inner rows get their blocks first, so a row that is read has its code already.
    #[inline]
    fn place(&mut self, source: Source, in_scratch: bool, slot: usize) {
        match source {
            Source::Row(row) => {
                self.tape.code[self.destinations[row as usize] as usize] = index(slot)
            }
            Source::Constant([minus_lo, hi]) if in_scratch => {
                self.tape.scratch[slot] = Pair { minus_lo, hi }
            }
            Source::Constant([minus_lo, hi]) => self.tape.constants[slot] = Pair { minus_lo, hi },
        }
    }

    fn multiplier(&mut self, variable: usize, exponent: u32) -> usize {
        *self.multipliers.entry((variable, exponent)).or_insert_with(|| {
            self.tape.powers.push((variable, exponent));
            self.tape.variables + self.tape.powers.len() - 1
        })
    }
}

fn index(position: usize) -> u32 {
    u32::try_from(position).expect("a scheme's arrays have 32-bit indices")
}
