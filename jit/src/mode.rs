//! The floating-point control register: MXCSR on x86-64, FPCR on AArch64.
#![allow(unsafe_code)]

use std::marker::PhantomData;

pub(crate) use machine::call_upward;

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("the rounding-mode switch is written for x86-64 and AArch64 only");

/// Keeps the thread in the default mode (round to nearest, subnormals kept) until it is dropped.
///
/// Rust assumes that mode, but another library in the process may have left flush-to-zero on.
pub struct DefaultMode {
    saved: machine::Control,
    _stays_on_its_thread: PhantomData<*const ()>,
}

impl DefaultMode {
    /// Saves the thread's mode and sets the default one.
    #[must_use]
    pub fn enter() -> Self {
        let saved = machine::read();
        // SAFETY: this is the mode that Rust code expects.
        unsafe { machine::write(machine::NEAREST) };
        Self { saved, _stays_on_its_thread: PhantomData }
    }
}

impl Drop for DefaultMode {
    fn drop(&mut self) {
        // SAFETY: this gives the caller back the mode in which it called us.
        unsafe { machine::write(self.saved) };
    }
}

#[cfg(target_arch = "x86_64")]
mod machine {
    use std::arch::asm;

    pub type Control = u32;
    /// Exceptions masked; no flush-to-zero; no denormals-are-zero.
    pub const NEAREST: Control = 0x1f80;
    const UPWARD: Control = NEAREST | 0x4000;
    /// Downward, with flush-to-zero and denormals-are-zero.
    #[cfg(test)]
    pub const HOSTILE: Control = NEAREST | 0x2000 | 0x8040;

    pub fn read() -> Control {
        let mut control: Control = 0;
        // SAFETY: stores four bytes into a local.
        unsafe {
            asm!("stmxcsr [{}]", in(reg) &raw mut control, options(nostack, preserves_flags))
        };
        control
    }

    pub unsafe fn write(control: Control) {
        // SAFETY: loads four bytes from a local; the caller answers for the mode.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const control, options(nostack)) };
    }

    /// Calls `function(argument)` under upward rounding, and restores the mode.
    ///
    /// # Safety
    /// `function` must follow the System V convention and be safe to call with `argument`.
    pub unsafe fn call_upward(function: *const u8, argument: *const u8) {
        let mut modes: [Control; 2] = [0, UPWARD];
        // SAFETY: one block switches, calls and restores, so no Rust code sees the changed mode.
        // The callee preserves r12, and the stack is aligned for a call on entry to the block.
        unsafe {
            asm!(
                "stmxcsr [r12]",
                "ldmxcsr [r12 + 4]",
                "call {function}",
                "ldmxcsr [r12]",
                function = in(reg) function,
                in("r12") modes.as_mut_ptr(),
                in("rdi") argument,
                clobber_abi("sysv64"),
            );
        }
    }
}

#[cfg(target_arch = "aarch64")]
mod machine {
    use std::arch::asm;

    pub type Control = u64;
    /// No traps; no flush-to-zero.
    pub const NEAREST: Control = 0;
    const UPWARD: Control = 1 << 22;
    /// Downward, with flush-to-zero.
    #[cfg(test)]
    pub const HOSTILE: Control = 2 << 22 | 1 << 24;

    pub fn read() -> Control {
        let control;
        // SAFETY: only reads the register.
        unsafe { asm!("mrs {}, fpcr", out(reg) control, options(nostack, preserves_flags)) };
        control
    }

    pub unsafe fn write(control: Control) {
        // SAFETY: the caller answers for the mode.
        unsafe { asm!("msr fpcr, {}", in(reg) control, options(nostack)) };
    }

    /// Calls `function(argument)` under upward rounding, and restores the mode.
    ///
    /// # Safety
    /// `function` must follow the C convention and be safe to call with `argument`.
    pub unsafe fn call_upward(function: *const u8, argument: *const u8) {
        // SAFETY: one block switches, calls and restores, so no Rust code sees the changed mode.
        // The callee preserves x20.
        unsafe {
            asm!(
                "mrs x20, fpcr",
                "msr fpcr, {upward}",
                "blr {function}",
                "msr fpcr, x20",
                function = in(reg) function,
                upward = in(reg) UPWARD,
                out("x20") _,
                in("x0") argument,
                clobber_abi("C"),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use std::hint::black_box;

    use super::{DefaultMode, machine};
    use crate::{Builder, Kernel, Pair};

    /// The bits that are settings, as opposed to x86's sticky exception flags.
    fn settings() -> machine::Control {
        machine::read() & !0x3f
    }

    /// c₀ + c₁·x
    fn affine(c0: f64, c1: f64, x: f64, mode: machine::Control) -> (Pair, machine::Control) {
        let mut builder = Builder::new(Kernel::shared(4).unwrap(), 1);
        builder.push(&[0, 1], &[Pair::point(c0), Pair::point(c1)]);
        let scheme = builder.finish();
        let (mut workspace, x) = (scheme.workspace(), [Pair::point(x)]);
        let _restore = DefaultMode::enter();
        // SAFETY: until the guard is dropped, Rust code only copies and compares normal numbers.
        unsafe { machine::write(mode) };
        (scheme.evaluate(&mut workspace, black_box(&x))[0], settings())
    }

    #[test]
    fn kernels_round_outward() {
        assert_eq!(affine(1.0, 1.0, 1e-30, machine::NEAREST).0, Pair::new(1.0, 1f64.next_up()));
        assert_eq!(affine(1.0, 1.0, -1e-30, machine::NEAREST).0, Pair::new(1f64.next_down(), 1.0));
    }

    #[test]
    fn the_callers_mode_is_ignored_and_restored() {
        for mode in [machine::NEAREST, machine::HOSTILE] {
            assert_eq!(affine(0.0, 1e-200, 1e-200, mode), (Pair::new(0.0, 0f64.next_up()), mode));
        }
    }

    #[test]
    fn the_guard_sets_the_default_mode_and_restores_the_callers() {
        let outer = DefaultMode::enter();
        // SAFETY: no floating-point operation runs before `outer` is dropped.
        unsafe { machine::write(machine::HOSTILE) };
        let inner = DefaultMode::enter();
        let inside = settings();
        drop(inner);
        let after = settings();
        drop(outer);
        assert_eq!((inside, after), (machine::NEAREST, machine::HOSTILE));
    }
}
