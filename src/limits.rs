//! The largest inputs that are accepted. Anything larger is refused at once.

/// Variables in a system.
pub const MAX_VARIABLES: usize = 200;
/// Total degree of a polynomial.
pub const MAX_DEGREE: u32 = 100_000;
/// Terms of a polynomial, after expansion.
pub const MAX_TERMS: usize = 5_000_000;
/// Bits in the numerator or the denominator of a coefficient or a bound.
pub const MAX_NUMBER_BITS: u32 = 4_000_000;
/// Bits of working precision.
pub const MAX_PRECISION: u32 = 1_000_000;
/// Threads in one search.
pub const MAX_THREADS: usize = 1024;
/// Bytes in an input file or text.
pub const MAX_FILE_BYTES: usize = 1 << 30;
