//! Eight doubles at a time, in AVX-512, AVX2 or plain Rust, chosen at run time.
//!
//! A term of a model takes `W` lanes, one for each equation, where `W` is 2, 4 or 8. A vector thus
//! holds `8 / W` groups of lanes, so that systems of few equations fill it too. All three
//! implementations round alike, so results do not depend on the processor.
#![allow(unsafe_code)]

pub(crate) const LANES: usize = 8;

/// A vector in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(crate) struct Vector(pub [f64; LANES]);

/// A vector in registers.
pub(super) trait Lanes: Copy {
    fn load(from: &Vector) -> Self;
    fn to_vector(self) -> Vector;
    fn splat(value: f64) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    /// `self·factor + addend`, rounded once.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
    fn div(self, other: Self) -> Self;
    fn abs(self) -> Self;
    /// The greater of the two, or `other` if either is NaN.
    fn max(self, other: Self) -> Self;
    fn from_exponents(exponents: &[u16; LANES]) -> Self;
    /// Fills each group with its own lane number `lane`, which is below `W`.
    #[inline(always)]
    fn spread_lane<const W: usize>(self, lane: usize) -> Self {
        Self::spread::<W>(&self.to_vector(), lane)
    }
    /// Bit `i` is set if lane `i` is greater than the other's; never for a NaN.
    fn exceeds(self, other: Self) -> u8;
    /// Exchanges each lane `i` with lane `i ^ D`, for `D` of 1, 2 or 4.
    fn exchanged<const D: usize>(self) -> Self;
    /// The same from memory.
    fn spread<const W: usize>(from: &Vector, lane: usize) -> Self;

    /// Reads group `g` from the `W` doubles at `from[g]`.
    ///
    /// # Safety
    /// The first `8 / W` pointers must be valid for that.
    unsafe fn gather<const W: usize>(from: [*const f64; 4]) -> Self;

    /// Writes group `g` to the `W` doubles at `to[g]`.
    ///
    /// # Safety
    /// The first `8 / W` pointers must be valid for that.
    unsafe fn scatter<const W: usize>(self, to: [*mut f64; 4]);

    /// One term of a model, in every group.
    #[inline(always)]
    fn repeat<const W: usize>(terms: &[Vector], place: usize) -> Self {
        let group = &terms[place * W / LANES].0[place * W % LANES..][..W];
        // SAFETY: `group` is `W` doubles long.
        unsafe { Self::gather::<W>([group.as_ptr(); 4]) }
    }

    /// The sum of all groups, in every group.
    #[inline(always)]
    fn sum_of_groups<const W: usize>(self) -> Self {
        let halves = if W < 8 { self.add(self.exchanged::<4>()) } else { self };
        if W < 4 { halves.add(halves.exchanged::<2>()) } else { halves }
    }

    /// The greatest of each group's lanes, in each of its lanes.
    #[inline(always)]
    fn max_within_groups<const W: usize>(self) -> Self {
        let pairs = self.max(self.exchanged::<1>());
        let fours = if W > 2 { pairs.max(pairs.exchanged::<2>()) } else { pairs };
        if W > 4 { fours.max(fours.exchanged::<4>()) } else { fours }
    }

    /// The sum of each group's lanes, in each of its lanes.
    #[inline(always)]
    fn sum_within_groups<const W: usize>(self) -> Self {
        let pairs = self.add(self.exchanged::<1>());
        let fours = if W > 2 { pairs.add(pairs.exchanged::<2>()) } else { pairs };
        if W > 4 { fours.add(fours.exchanged::<4>()) } else { fours }
    }
}

/// A computation written once for all instruction sets and group widths.
pub(super) trait Kernel {
    type Output;
    /// Must be `#[inline(always)]`, to be compiled for the caller's instruction set.
    fn run<V: Lanes, const W: usize>(self) -> Self::Output;
}

#[derive(Clone, Copy, Debug)]
enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// An instruction set that this processor has, and a group width.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Machine {
    instructions: InstructionSet,
    width: usize,
}

impl Machine {
    /// All that can hold so many equations, the quickest last.
    pub fn available(equations: usize) -> Vec<Self> {
        let mut sets = vec![InstructionSet::Portable];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            sets.push(InstructionSet::Avx2);
            if is_x86_feature_detected!("avx512f") {
                sets.push(InstructionSet::Avx512);
            }
        }
        let width = equations.next_power_of_two().clamp(2, LANES);
        sets.into_iter().map(|instructions| Self { instructions, width }).collect()
    }

    pub fn width(self) -> usize {
        self.width
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.width {
            2 => self.run_with_width::<K, 2>(kernel),
            4 => self.run_with_width::<K, 4>(kernel),
            _ => self.run_with_width::<K, 8>(kernel),
        }
    }

    #[inline]
    fn run_with_width<K: Kernel, const W: usize>(self, kernel: K) -> K::Output {
        match self.instructions {
            InstructionSet::Portable => run_portable::<K, W>(kernel),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `available` names this set only if the processor has it.
            InstructionSet::Avx2 => unsafe { super::x86::run_avx2::<K, W>(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `available` names this set only if the processor has it.
            InstructionSet::Avx512 => unsafe { super::x86::run_avx512::<K, W>(kernel) },
        }
    }
}

#[inline(never)]
fn run_portable<K: Kernel, const W: usize>(kernel: K) -> K::Output {
    kernel.run::<Vector, W>()
}

impl Vector {
    #[inline(always)]
    pub fn from_fn(lane: impl FnMut(usize) -> f64) -> Self {
        Self(std::array::from_fn(lane))
    }
}

/// On x86-64 this is a fallback that only tests run, and inlining it would only slow the build.
impl Lanes for Vector {
    #[inline(always)]
    fn load(from: &Vector) -> Self {
        *from
    }

    #[inline(always)]
    fn to_vector(self) -> Vector {
        self
    }

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn add(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] + other.0[i])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn sub(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] - other.0[i])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn mul(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] * other.0[i])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self::from_fn(|i| self.0[i].mul_add(factor.0[i], addend.0[i]))
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn div(self, other: Self) -> Self {
        Self::from_fn(|i| self.0[i] / other.0[i])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn max(self, other: Self) -> Self {
        Self::from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] })
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn from_exponents(exponents: &[u16; LANES]) -> Self {
        Self::from_fn(|i| exponents[i].into())
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn exceeds(self, other: Self) -> u8 {
        (0..LANES).map(|i| u8::from(self.0[i] > other.0[i]) << i).sum()
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn exchanged<const D: usize>(self) -> Self {
        Self::from_fn(|i| self.0[i ^ D])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    fn spread<const W: usize>(from: &Vector, lane: usize) -> Self {
        Self::from_fn(|i| from.0[i / W * W + lane % W])
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    unsafe fn gather<const W: usize>(from: [*const f64; 4]) -> Self {
        // SAFETY: the caller vouches for `W` doubles at each pointer.
        Self::from_fn(|i| unsafe { *from[i / W].add(i % W) })
    }

    #[cfg_attr(target_arch = "x86_64", inline(never))]
    unsafe fn scatter<const W: usize>(self, to: [*mut f64; 4]) {
        // SAFETY: the caller vouches for `W` doubles at each pointer.
        (0..LANES).for_each(|i| unsafe { *to[i / W].add(i % W) = self.0[i] });
    }
}
