//! Whether this processor can run the code that the crate was compiled to.

/// Fails, with a message for the user, on an x86-64 processor older than x86-64-v3.
///
/// It asks the processor itself: the standard detection macros are constant for features that
/// are enabled at compile time.
#[inline(never)]
pub fn check_cpu() -> Result<(), &'static str> {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{__cpuid, __cpuid_count};
        use std::hint::black_box;

        const FMA_MOVBE_OSXSAVE_AVX_F16C: u32 = 1 << 12 | 1 << 22 | 1 << 27 | 1 << 28 | 1 << 29;
        const BMI1_AVX2_BMI2: u32 = 1 << 3 | 1 << 5 | 1 << 8;
        const LZCNT: u32 = 1 << 5;
        // Opaque operands keep the compiler from testing the bits with a BMI instruction.
        let has = |register: u32, bits: u32| black_box(register & bits) == black_box(bits);
        if __cpuid(0).eax < 7
            || !has(__cpuid(1).ecx, FMA_MOVBE_OSXSAVE_AVX_F16C)
            || !has(__cpuid_count(7, 0).ebx, BMI1_AVX2_BMI2)
            || !has(__cpuid(0x8000_0001).ecx, LZCNT)
        {
            return Err("subdivision-solver needs a processor with AVX2 and FMA \
                        (x86-64-v3: Intel Haswell, AMD Excavator or newer), and this one lacks them");
        }
    }
    Ok(())
}
