//! Loops over a small count of axes, unrolled.

/// Compiles `$body` anew for each small count of axes, so that its loops over them unroll and what
/// they carry stays in registers. In a kernel, `$width` selects the counts that have so many lanes.
macro_rules! with_constant_axes {
    ($count:expr, |$axes:ident| $body:expr) => {
        with_constant_axes!($count, 0, $axes, $body, (0, 1), (0, 2), (0, 3), (0, 4), (0, 5))
    };
    ($count:expr, $width:expr, |$axes:ident| $body:expr) => {
        with_constant_axes!($count, $width, $axes, $body, (4, 3), (4, 4), (8, 5), (8, 6), (8, 7))
    };
    ($count:expr, $width:expr, $axes:ident, $body:expr, $(($lanes:literal, $known:literal)),*) => {
        match $count {
            $($known if const { matches!($width, $lanes) } => {
                #[allow(non_upper_case_globals)]
                const $axes: usize = $known;
                $body
            })*
            $axes => $body,
        }
    };
}
pub(super) use with_constant_axes;
