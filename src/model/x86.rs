//! [`Lanes`] in AVX2 and AVX-512.
//!
//! Both types are private, and reach a kernel only through an [`Extension`], which exists only if
//! the processor has it. That is the safety argument for every intrinsic here.
//! They are only used with `L` equal to 8.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes::{Kernel, Lanes, Vector};

/// A vector extension that this processor has: AVX2 with FMA, or AVX-512.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extension {
    is_avx512: bool,
}

impl Extension {
    /// The last is the quickest.
    pub fn available() -> impl Iterator<Item = Self> {
        let has_avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        let has_avx512 = has_avx2 && is_x86_feature_detected!("avx512f");
        let avx2 = has_avx2.then_some(Self { is_avx512: false });
        avx2.into_iter().chain(has_avx512.then_some(Self { is_avx512: true }))
    }

    #[inline]
    pub fn run<K: Kernel<L>, const L: usize, const W: usize>(self, kernel: K) -> K::Output {
        // SAFETY: only `available` makes an `Extension`, and it has checked the processor.
        unsafe {
            if self.is_avx512 { run_avx512::<K, L, W>(kernel) } else { run_avx2::<K, L, W>(kernel) }
        }
    }
}

#[target_feature(enable = "avx2,fma")]
#[inline(never)]
fn run_avx2<K: Kernel<L>, const L: usize, const W: usize>(kernel: K) -> K::Output {
    kernel.run::<Avx2, W>()
}

#[target_feature(enable = "avx512f")]
#[inline(never)]
fn run_avx512<K: Kernel<L>, const L: usize, const W: usize>(kernel: K) -> K::Output {
    kernel.run::<Avx512, W>()
}

/// The same array, where only the caller knows that the two lengths are equal.
#[inline(always)]
fn resized<T: Copy, const FROM: usize, const TO: usize>(array: [T; FROM]) -> [T; TO] {
    array[..].try_into().expect("a register has 8 lanes")
}

/// An unaligned load. Unlike the intrinsics for it, this is inlined in the tests' build too, which
/// `scripts/check-kernels.sh` inspects.
///
/// # Safety
/// The pointer must be valid for reading a whole register.
#[inline(always)]
unsafe fn read<Register>(from: *const f64) -> Register {
    // SAFETY: the caller vouches for the pointer.
    unsafe { from.cast::<Register>().read_unaligned() }
}

/// Defines methods whose bodies are intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $generic:ident>)? ($($parameters:tt)*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $generic: usize>)? ($($parameters)*) -> $output {
            // SAFETY: see the module's comment. Memory is reached only within a `Vector`.
            unsafe { $body }
        }
    )*};
}

#[derive(Clone, Copy)]
struct Avx2(__m256d, __m256d);

impl<const L: usize> Lanes<L> for Avx2 {
    intrinsics! {
        fn load(from: &Vector<L>) -> Self { std::mem::transmute::<[f64; 8], [__m256d; 2]>(resized(from.0)).into() }
        fn to_vector(self) -> Vector<L> { Vector(resized(std::mem::transmute::<[__m256d; 2], [f64; 8]>([self.0, self.1]))) }
        fn splat(value: f64) -> Self { [_mm256_set1_pd(value); 2].into() }
        fn add(self, b: Self) -> Self { Self(_mm256_add_pd(self.0, b.0), _mm256_add_pd(self.1, b.1)) }
        fn sub(self, b: Self) -> Self { Self(_mm256_sub_pd(self.0, b.0), _mm256_sub_pd(self.1, b.1)) }
        fn mul(self, b: Self) -> Self { Self(_mm256_mul_pd(self.0, b.0), _mm256_mul_pd(self.1, b.1)) }
        fn mul_add(self, b: Self, c: Self) -> Self {
            Self(_mm256_fmadd_pd(self.0, b.0, c.0), _mm256_fmadd_pd(self.1, b.1, c.1))
        }
        fn div(self, b: Self) -> Self { Self(_mm256_div_pd(self.0, b.0), _mm256_div_pd(self.1, b.1)) }
        fn max(self, b: Self) -> Self { Self(_mm256_max_pd(self.0, b.0), _mm256_max_pd(self.1, b.1)) }
        fn from_exponents(exponents: &[u16; L]) -> Self {
            let words = _mm256_cvtepu16_epi32(std::mem::transmute::<[u16; 8], __m128i>(resized(*exponents)));
            let (low, high) = (_mm256_castsi256_si128(words), _mm256_extracti128_si256::<1>(words));
            Self(_mm256_cvtepi32_pd(low), _mm256_cvtepi32_pd(high))
        }
        fn abs(self) -> Self {
            let sign = _mm256_set1_pd(-0.0);
            Self(_mm256_andnot_pd(sign, self.0), _mm256_andnot_pd(sign, self.1))
        }
        fn sqrt(self) -> Self { Self(_mm256_sqrt_pd(self.0), _mm256_sqrt_pd(self.1)) }
        fn if_above(self, b: Self, yes: Self, no: Self) -> Self {
            let low = _mm256_blendv_pd(no.0, yes.0, _mm256_cmp_pd::<_CMP_GT_OQ>(self.0, b.0));
            Self(low, _mm256_blendv_pd(no.1, yes.1, _mm256_cmp_pd::<_CMP_GT_OQ>(self.1, b.1)))
        }
        fn exceeds(self, b: Self) -> u32 {
            let low = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0, b.0));
            let high = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.1, b.1));
            (low | high << 4) as u32
        }
        fn exchanged<const D>(self) -> Self {
            match D {
                1 => Self(_mm256_permute_pd::<0b0101>(self.0), _mm256_permute_pd::<0b0101>(self.1)),
                2 => Self(_mm256_permute4x64_pd::<0x4e>(self.0), _mm256_permute4x64_pd::<0x4e>(self.1)),
                _ => Self(self.1, self.0),
            }
        }
        fn blend<const D>(self, b: Self) -> Self {
            match D {
                1 => Self(_mm256_blend_pd::<0b1010>(self.0, b.0), _mm256_blend_pd::<0b1010>(self.1, b.1)),
                2 => Self(_mm256_blend_pd::<0b1100>(self.0, b.0), _mm256_blend_pd::<0b1100>(self.1, b.1)),
                _ => Self(self.0, b.1),
            }
        }
        fn spread<const W>(from: &Vector<L>, lane: usize) -> Self {
            match W {
                2 => {
                    let (all, choice) = (Self::load(from), _mm256_set1_epi64x(2 * lane as i64));
                    Self(_mm256_permutevar_pd(all.0, choice), _mm256_permutevar_pd(all.1, choice))
                }
                4 => Self(_mm256_set1_pd(from.0[lane % 4]), _mm256_set1_pd(from.0[4 + lane % 4])),
                _ => Self(_mm256_set1_pd(from.0[lane % 8]), _mm256_set1_pd(from.0[lane % 8])),
            }
        }
    }

    #[inline(always)]
    unsafe fn gather<const W: usize>([a, b, c, d]: [*const f64; 4]) -> Self {
        // SAFETY: the caller vouches for `W` doubles at each pointer that is used.
        unsafe {
            match W {
                2 => Self(_mm256_loadu2_m128d(b, a), _mm256_loadu2_m128d(d, c)),
                4 => Self(read(a), read(b)),
                _ => Self(read(a), read(a.add(4))),
            }
        }
    }

    #[inline(always)]
    unsafe fn scatter<const W: usize>(self, [a, b, c, d]: [*mut f64; 4]) {
        // SAFETY: the caller vouches for `W` doubles at each pointer that is used.
        unsafe {
            if W == 2 {
                _mm256_storeu2_m128d(b, a, self.0);
                _mm256_storeu2_m128d(d, c, self.1);
            } else {
                _mm256_storeu_pd(a, self.0);
                _mm256_storeu_pd(if W == 4 { b } else { a.add(4) }, self.1);
            }
        }
    }
}

impl From<[__m256d; 2]> for Avx2 {
    #[inline(always)]
    fn from([low, high]: [__m256d; 2]) -> Self {
        Self(low, high)
    }
}

#[derive(Clone, Copy)]
struct Avx512(__m512d);

impl<const L: usize> Lanes<L> for Avx512 {
    intrinsics! {
        fn load(from: &Vector<L>) -> Self { Self(std::mem::transmute::<[f64; 8], __m512d>(resized(from.0))) }
        fn to_vector(self) -> Vector<L> { Vector(resized(std::mem::transmute::<__m512d, [f64; 8]>(self.0))) }
        fn splat(value: f64) -> Self { Self(_mm512_set1_pd(value)) }
        fn add(self, b: Self) -> Self { Self(_mm512_add_pd(self.0, b.0)) }
        fn sub(self, b: Self) -> Self { Self(_mm512_sub_pd(self.0, b.0)) }
        fn mul(self, b: Self) -> Self { Self(_mm512_mul_pd(self.0, b.0)) }
        fn mul_add(self, b: Self, c: Self) -> Self { Self(_mm512_fmadd_pd(self.0, b.0, c.0)) }
        fn div(self, b: Self) -> Self { Self(_mm512_div_pd(self.0, b.0)) }
        fn max(self, b: Self) -> Self { Self(_mm512_max_pd(self.0, b.0)) }
        fn from_exponents(exponents: &[u16; L]) -> Self {
            Self(_mm512_cvtepi32_pd(_mm256_cvtepu16_epi32(std::mem::transmute::<[u16; 8], __m128i>(resized(*exponents)))))
        }
        fn spread_lane<const W>(self, lane: usize) -> Self {
            match W {
                8 => Self(_mm512_permutexvar_pd(_mm512_set1_epi64(lane as i64), self.0)),
                _ => Self::spread::<W>(&Lanes::<L>::to_vector(self), lane),
            }
        }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn sqrt(self) -> Self { Self(_mm512_sqrt_pd(self.0)) }
        fn if_above(self, b: Self, yes: Self, no: Self) -> Self {
            Self(_mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, b.0), no.0, yes.0))
        }
        fn exceeds(self, b: Self) -> u32 { _mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, b.0).into() }
        fn exchanged<const D>(self) -> Self {
            Self(match D {
                1 => _mm512_permute_pd::<0x55>(self.0),
                2 => _mm512_permutex_pd::<0x4e>(self.0),
                _ => _mm512_shuffle_f64x2::<0x4e>(self.0, self.0),
            })
        }
        fn blend<const D>(self, b: Self) -> Self {
            Self(_mm512_mask_blend_pd(match D { 1 => 0xaa, 2 => 0xcc, _ => 0xf0 }, self.0, b.0))
        }
        fn spread<const W>(from: &Vector<L>, lane: usize) -> Self {
            let all = Self::load(from).0;
            match W {
                2 => Self(_mm512_permutevar_pd(all, _mm512_set1_epi64(2 * lane as i64))),
                4 => {
                    let groups = _mm512_setr_epi64(0, 0, 0, 0, 4, 4, 4, 4);
                    let choice = _mm512_add_epi64(groups, _mm512_set1_epi64(lane as i64));
                    Self(_mm512_permutexvar_pd(choice, all))
                }
                _ => Self(_mm512_set1_pd(from.0[lane % 8])),
            }
        }
    }

    #[inline(always)]
    unsafe fn gather<const W: usize>(from: [*const f64; 4]) -> Self {
        // SAFETY: the caller vouches for the pointers, and AVX-512 includes AVX2.
        unsafe {
            if W == 8 {
                return Self(read(from[0]));
            }
            let Avx2(low, high) = <Avx2 as Lanes<L>>::gather::<W>(from);
            Self(_mm512_insertf64x4::<1>(_mm512_castpd256_pd512(low), high))
        }
    }

    #[inline(always)]
    unsafe fn scatter<const W: usize>(self, to: [*mut f64; 4]) {
        // SAFETY: the caller vouches for the pointers, and AVX-512 includes AVX2.
        unsafe {
            if W == 8 {
                return _mm512_storeu_pd(to[0], self.0);
            }
            let halves = Avx2(_mm512_castpd512_pd256(self.0), _mm512_extractf64x4_pd::<1>(self.0));
            Lanes::<L>::scatter::<W>(halves, to);
        }
    }
}
