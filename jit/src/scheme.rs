//! Evaluation of a finished scheme.
#![allow(unsafe_code)]

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use inari::Interval;

use crate::kernel::{Call, Multiplier};
use crate::{Kernel, Pair};

/// What the [`Builder`](crate::Builder) lays out for a kernel.
#[derive(Default)]
pub(crate) struct Tape {
    pub variables: usize,
    /// The scratch slots of the polynomials' values.
    pub outputs: Range<usize>,
    pub code: Vec<u32>,
    pub constants: Vec<Pair>,
    /// The scratch array's first contents. It holds the coefficients of outer rows, and the outputs.
    pub scratch: Vec<Pair>,
    /// Variable and exponent of each multiplier that follows the variables themselves.
    pub powers: Vec<(usize, u32)>,
}

/// Horner schemes for a list of polynomials, ready to run on any thread.
pub struct Scheme {
    id: u64,
    tape: Tape,
    kernel: Kernel,
}

/// One thread's memory for one [`Scheme`].
pub struct Workspace {
    scheme: u64,
    scratch: Vec<Pair>,
    multipliers: Vec<Multiplier>,
    entire: Vec<Pair>,
}

impl Scheme {
    pub(crate) fn new(tape: Tape, kernel: Kernel) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), tape, kernel }
    }

    /// Memory for [`evaluate`](Self::evaluate), which itself allocates nothing.
    pub fn workspace(&self) -> Workspace {
        Workspace {
            scheme: self.id,
            scratch: self.tape.scratch.clone(),
            multipliers: vec![Multiplier::default(); self.tape.variables + self.tape.powers.len()],
            entire: vec![Pair::ENTIRE; self.tape.outputs.len()],
        }
    }

    /// Encloses every polynomial's range over a box. Overflow gives infinite bounds.
    ///
    /// # Panics
    /// If the workspace is another scheme's, or the box has the wrong number of sides.
    pub fn evaluate<'w>(&self, workspace: &'w mut Workspace, sides: &[Pair]) -> &'w [Pair] {
        let tape = &self.tape;
        assert!(workspace.scheme == self.id && sides.len() == tape.variables);
        let powers =
            tape.powers.iter().map(|&(variable, exponent)| power(sides[variable], exponent));
        for (slot, x) in workspace.multipliers.iter_mut().zip(sides.iter().copied().chain(powers)) {
            match Multiplier::new(x) {
                Some(multiplier) => *slot = multiplier,
                None => return &workspace.entire,
            }
        }
        if !tape.code.is_empty() {
            let code = tape.code.as_ptr_range();
            let call = Call {
                code: code.start,
                code_end: code.end,
                constants: tape.constants.as_ptr(),
                scratch: workspace.scratch.as_mut_ptr(),
                multipliers: workspace.multipliers.as_ptr(),
            };
            // SAFETY: the builder wrote whole blocks for this kernel, with indices into the arrays
            // that it built, and the workspace has their sizes because it is this scheme's.
            unsafe { self.kernel.run(&call) };
        }
        &workspace.scratch[tape.outputs.clone()]
    }
}

/// x to a positive power, by squaring, which keeps even powers non-negative.
fn power(x: Pair, exponent: u32) -> Pair {
    let base = Interval::try_from((-x.minus_lo, x.hi)).unwrap_or(Interval::ENTIRE);
    let result = (0..exponent.ilog2()).rev().fold(base, |result, bit| {
        if exponent >> bit & 1 == 1 { result.sqr() * base } else { result.sqr() }
    });
    Pair::new(result.inf(), result.sup())
}
