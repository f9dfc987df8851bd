//! The native loop that runs blocks of Horner rows.
//!
//! A block is `chains` univariate rows that advance together, so that the processor overlaps
//! their dependency chains. Its code is a run of 32-bit words:
//!
//! | words | meaning |
//! |---|---|
//! | 1 | 1 if the coefficients are in the scratch array, 0 if in the constants |
//! | 1 | index of the first coefficient |
//! | 1 | number of steps, at least 1 |
//! | one for each step | index of the step's [`Multiplier`] |
//! | one for each chain | scratch index that receives the row's value |
//!
//! Cranelift takes float operations as pure, and would fold constants to nearest. The kernel
//! holds no float constant, and is compiled with the optimiser off.
#![allow(unsafe_code)]

use std::mem::offset_of;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{
    AbiParam, Block, BlockArg, Endianness, InstBuilder, MemFlagsData, Signature, Type, Value, types,
};
use cranelift_codegen::isa::CallConv;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use crate::Pair;
use crate::mode::call_upward;

/// Native code could not be made on this machine.
#[derive(Clone, Debug, thiserror::Error)]
#[error("cannot compile native code: {0}")]
pub struct Error(String);

fn failed(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

/// An interval x, in the form that a Horner step a·x + c needs. With ā for a with its two fields
/// swapped, which is −a:
///
/// | sign of x | `first`, `second` | a·x + c, field by field |
/// |---|---|---|
/// | x ≥ 0 | lo, hi | max(a·first + c, a·second + c) |
/// | x ≤ 0 | −hi, −lo | max(ā·first + c, ā·second + c) |
/// | both | hi, −lo | max(a·first + c, ā·second + c) |
///
/// No NaN can result. Upward rounding never gives −∞, `second` is finite and positive, and where
/// `first` gives ∞·0 the maximum takes the other operand, which is then +∞.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(16))]
pub(crate) struct Multiplier {
    first: [f64; 2],
    second: [f64; 2],
    sign: u32,
}

const POSITIVE: u32 = 0;
const NEGATIVE: u32 = 1;
const BOTH_SIGNS: u32 = 2;

impl Multiplier {
    /// `None` if the interval is unbounded.
    pub fn new(x: Pair) -> Option<Self> {
        let (sign, first, second) = if x.minus_lo <= 0.0 {
            (POSITIVE, -x.minus_lo, x.hi.max(f64::MIN_POSITIVE))
        } else if x.hi <= 0.0 {
            (NEGATIVE, -x.hi, x.minus_lo)
        } else {
            (BOTH_SIGNS, x.hi, x.minus_lo)
        };
        let bounded = x.minus_lo.is_finite() && x.hi.is_finite();
        bounded.then_some(Self { first: [first; 2], second: [second; 2], sign })
    }
}

/// The kernel's one argument.
#[repr(C)]
pub(crate) struct Call {
    pub code: *const u32,
    pub code_end: *const u32,
    pub constants: *const Pair,
    pub scratch: *mut Pair,
    pub multipliers: *const Multiplier,
}

/// Compiled code for blocks of a given number of chains.
///
/// The code does not depend on the polynomials, so the process keeps it: a few kilobytes in all.
#[derive(Clone, Copy)]
pub struct Kernel {
    chains: usize,
    entry: usize,
}

/// The address of each kernel, or 0. There is no lock, which a fork could leave locked for good.
static ENTRIES: [AtomicUsize; Kernel::MAX_CHAINS] = [const { AtomicUsize::new(0) }; _];

impl Kernel {
    /// The most chains whose accumulators all stay in registers.
    pub const MAX_CHAINS: usize = 8;

    /// The loop for `chains` rows side by side, clamped to `1..=MAX_CHAINS`. The first call compiles it.
    pub fn shared(chains: usize) -> Result<Self, Error> {
        let chains = chains.clamp(1, Self::MAX_CHAINS);
        let slot = &ENTRIES[chains - 1];
        if slot.load(Ordering::Acquire) == 0 {
            let mut module = new_module()?;
            // On AArch64, Cranelift panics where a sandbox refuses the `membarrier` call.
            let entry = catch_unwind(AssertUnwindSafe(|| define(&mut module, chains)))
                .unwrap_or_else(|_| Err(failed("Cranelift panicked")))
                .map(<*const u8>::expose_provenance);
            let publish =
                |&entry| slot.compare_exchange(0, entry, Ordering::AcqRel, Ordering::Acquire);
            if entry.as_ref().is_ok_and(|entry| publish(entry).is_ok()) {
                std::mem::forget(module);
            } else {
                // SAFETY: this copy was never published, so it has not run and never will.
                unsafe { module.free_memory() };
                entry?;
            }
        }
        Ok(Self { chains, entry: slot.load(Ordering::Acquire) })
    }

    pub(crate) fn chains(&self) -> usize {
        self.chains
    }

    /// # Safety
    /// The code must be whole blocks for this kernel's chains, at least one, and all its indices
    /// must lie inside the arrays that `call` points to.
    pub(crate) unsafe fn run(&self, call: &Call) {
        let entry = std::ptr::with_exposed_provenance(self.entry);
        // SAFETY: `entry` is the function from `define`, which is never freed.
        unsafe { call_upward(entry, std::ptr::from_ref(call).cast()) };
    }
}

fn new_module() -> Result<JITModule, Error> {
    let mut flags = settings::builder();
    flags.set("opt_level", "none").map_err(failed)?;
    flags.set("enable_verifier", if cfg!(test) { "true" } else { "false" }).map_err(failed)?;
    flags.set("unwind_info", "false").map_err(failed)?;
    let isa = cranelift_native::builder().map_err(failed)?;
    let isa = isa.finish(settings::Flags::new(flags)).map_err(failed)?;
    Ok(JITModule::new(JITBuilder::with_isa(isa, default_libcall_names())))
}

fn define(module: &mut JITModule, chains: usize) -> Result<*const u8, Error> {
    let mut context = module.make_context();
    context.func.signature = Signature::new(CallConv::SystemV);
    context.func.signature.params.push(AbiParam::new(types::I64));
    let mut frontend = FunctionBuilderContext::new();
    let mut emitter = Emitter { b: FunctionBuilder::new(&mut context.func, &mut frontend), chains };
    emitter.function();
    emitter.b.seal_all_blocks();
    emitter.b.finalize(module.target_config());
    let id = module.declare_anonymous_function(&context.func.signature).map_err(failed)?;
    module.define_function(id, &mut context).map_err(failed)?;
    module.finalize_definitions().map_err(failed)?;
    Ok(module.get_finalized_function(id))
}

const WORD: usize = size_of::<u32>();
const PAIR: usize = size_of::<Pair>();

struct Emitter<'a> {
    b: FunctionBuilder<'a>,
    chains: usize,
}

impl Emitter<'_> {
    fn function(&mut self) {
        let (entry, argument) = self.block(1, 0);
        let (head, code) = self.block(1, 0);
        let (step, step_state) = self.block(2, self.chains);
        let (next, results) = self.block(0, self.chains);
        let [(tail, _), (exit, _)] = [(); 2].map(|()| self.block(0, 0));

        self.b.switch_to_block(entry);
        let [start, end, constants, scratch, multipliers] = [
            offset_of!(Call, code),
            offset_of!(Call, code_end),
            offset_of!(Call, constants),
            offset_of!(Call, scratch),
            offset_of!(Call, multipliers),
        ]
        .map(|field| self.load(types::I64, argument[0], field));
        self.b.ins().jump(head, &arguments(&[start]));

        self.b.switch_to_block(head);
        let in_scratch = self.load(types::I32, code[0], 0);
        let base = self.b.ins().select(in_scratch, scratch, constants);
        let data = self.element(base, code[0], WORD, PAIR);
        let steps = self.offset(code[0], 3 * WORD);
        let steps_end = self.element(steps, code[0], 2 * WORD, WORD);
        let state = [vec![steps, data], self.coefficients(data, 0)].concat();
        self.b.ins().jump(step, &arguments(&state));

        self.b.switch_to_block(step);
        let (cursor, data) = (step_state[0], step_state[1]);
        let multiplier = self.element(multipliers, cursor, 0, size_of::<Multiplier>());
        self.horner_step(multiplier, &step_state[2..], data, next);

        self.b.switch_to_block(next);
        let (cursor, data) = (self.offset(cursor, WORD), self.offset(data, self.chains * PAIR));
        let more = self.b.ins().icmp(IntCC::UnsignedLessThan, cursor, steps_end);
        let state = [vec![cursor, data], results.clone()].concat();
        self.b.ins().brif(more, step, &arguments(&state), tail, &[]);

        self.b.switch_to_block(tail);
        for (chain, &value) in results.iter().enumerate() {
            let slot = self.element(scratch, steps_end, chain * WORD, PAIR);
            self.b.ins().store(MemFlagsData::trusted(), value, slot, 0);
        }
        let following = self.offset(steps_end, self.chains * WORD);
        let more = self.b.ins().icmp(IntCC::UnsignedLessThan, following, end);
        self.b.ins().brif(more, head, &arguments(&[following]), exit, &[]);

        self.b.switch_to_block(exit);
        self.b.ins().return_(&[]);
    }

    /// One step for every chain, by the table at [`Multiplier`]; passes the results to `next`.
    fn horner_step(&mut self, multiplier: Value, values: &[Value], data: Value, next: Block) {
        let (one_sign, factors) = self.block(0, self.chains);
        let [(not_positive, _), (both_signs, _)] = [(); 2].map(|()| self.block(0, 0));
        let (negative, _) = self.block(0, 0);
        let scales = [offset_of!(Multiplier, first), offset_of!(Multiplier, second)]
            .map(|field| self.load(types::F64X2, multiplier, field));
        let sign = self.load(types::I32, multiplier, offset_of!(Multiplier, sign));
        self.b.ins().brif(sign, not_positive, &[], one_sign, &arguments(values));

        self.b.switch_to_block(not_positive);
        let expected = self.b.ins().iconst(types::I32, i64::from(NEGATIVE));
        let is_negative = self.b.ins().icmp(IntCC::Equal, sign, expected);
        self.b.ins().brif(is_negative, negative, &[], both_signs, &[]);

        self.b.switch_to_block(negative);
        let negated: Vec<Value> = values.iter().map(|&a| self.negated(a)).collect();
        self.b.ins().jump(one_sign, &arguments(&negated));

        for (block, values) in [(one_sign, &factors[..]), (both_signs, values)] {
            self.b.switch_to_block(block);
            let mut results = Vec::new();
            for (chain, &a) in values.iter().enumerate() {
                let other = if block == both_signs { self.negated(a) } else { a };
                let c = self.load(types::F64X2, data, (self.chains + chain) * PAIR);
                let first = self.b.ins().fma(a, scales[0], c);
                let second = self.b.ins().fma(other, scales[1], c);
                // Not `fmax`: this is one instruction on x86, and takes `second` over a NaN.
                let first_wins = self.b.ins().fcmp(FloatCC::LessThan, second, first);
                let mask = self.cast(types::F64X2, first_wins);
                results.push(self.b.ins().bitselect(mask, first, second));
            }
            self.b.ins().jump(next, &arguments(&results));
        }
    }

    /// Swaps the two fields of a pair.
    fn negated(&mut self, pair: Value) -> Value {
        let order: Vec<u8> = (8..16).chain(0..8).collect();
        let order = self.b.func.dfg.immediates.push(order.into());
        let bytes = self.cast(types::I8X16, pair);
        let swapped = self.b.ins().shuffle(bytes, bytes, order);
        self.cast(types::F64X2, swapped)
    }

    fn cast(&mut self, to: Type, value: Value) -> Value {
        self.b.ins().bitcast(to, MemFlagsData::new().with_endianness(Endianness::Little), value)
    }

    /// A new block, whose parameters are so many addresses and then so many pairs.
    fn block(&mut self, addresses: usize, pairs: usize) -> (Block, Vec<Value>) {
        let block = self.b.create_block();
        let kinds = (0..addresses).map(|_| types::I64).chain((0..pairs).map(|_| types::F64X2));
        (block, kinds.map(|kind| self.b.append_block_param(block, kind)).collect())
    }

    fn coefficients(&mut self, data: Value, first: usize) -> Vec<Value> {
        (first..first + self.chains).map(|i| self.load(types::F64X2, data, i * PAIR)).collect()
    }

    fn load(&mut self, kind: Type, address: Value, offset: usize) -> Value {
        self.b.ins().load(kind, MemFlagsData::trusted(), address, offset as i32)
    }

    fn offset(&mut self, address: Value, bytes: usize) -> Value {
        let bytes = self.b.ins().iconst(types::I64, bytes as i64);
        self.b.ins().iadd(address, bytes)
    }

    /// The address of the element of `array` whose index is the word at `code + offset`.
    fn element(&mut self, array: Value, code: Value, offset: usize, size: usize) -> Value {
        let index = self.b.ins().uload32(MemFlagsData::trusted(), code, offset as i32);
        let bytes = if size.is_power_of_two() {
            let shift = self.b.ins().iconst(types::I64, i64::from(size.ilog2()));
            self.b.ins().ishl(index, shift)
        } else {
            let size = self.b.ins().iconst(types::I64, size as i64);
            self.b.ins().imul(index, size)
        };
        self.b.ins().iadd(array, bytes)
    }
}

fn arguments(values: &[Value]) -> Vec<BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}
