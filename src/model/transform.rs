//! The kernel that applies a triangular matrix along one axis of a model.
//!
//! For output `i` let A be the sum over the inputs `k` of the parity of `i`, and B over the
//! others. The result is A + B. Mirroring the axis multiplies entry (i, k) by (−1)^(i+k), so A − B
//! is the other half of a bisection, at no further cost.
#![allow(unsafe_code)]

use super::lanes::{Kernel, Lanes, Vector};
use super::layout::{FibreGroup, Layout};
use super::triangle::{ROW_BLOCK, Triangle};

/// Transforms `coefficients` in place and, if `BOTH`, writes the mirrored result to `mirrored`.
///
/// Both arrays need one spare vector after the model, and `fibre` one for each degree and one more.
pub(super) struct Transform<'a, const BOTH: bool, const L: usize> {
    pub layout: &'a Layout<L>,
    pub triangle: &'a Triangle,
    pub axis: usize,
    pub degree: usize,
    pub coefficients: &'a mut [Vector<L>],
    pub mirrored: &'a mut [Vector<L>],
    pub fibre: &'a mut [Vector<L>],
}

impl<const BOTH: bool, const L: usize> Kernel<L> for Transform<'_, BOTH, L> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<L>, const W: usize>(self) {
        let Self { layout, triangle, axis, degree, coefficients, mirrored, fibre } = self;
        assert!(W == layout.width && degree <= triangle.degree() && fibre.len() > degree + 1);
        let vectors = layout.vectors(degree);
        // Terms beyond the degree are read from, and written to, this vector of zeros.
        coefficients[vectors] = Vector::ZERO;
        if BOTH {
            assert!(mirrored.len() > vectors);
            if W < L {
                layout.starts[1..=degree + 1]
                    .iter()
                    .for_each(|&end| mirrored[end - 1] = Vector::ZERO);
            }
        }
        let arrays = Arrays::<W, BOTH, L> {
            direct: coefficients.as_mut_ptr().cast(),
            mirrored: mirrored.as_mut_ptr().cast(),
            spare: (vectors * (L / W)) as u32,
            entries: triangle.entries().as_ptr(),
        };
        for run in &layout.runs[axis] {
            let length @ 1.. = run.length_at(degree) else { break };
            assert!(run.places.len() >= length * run.bundles * (L / W));
            // SAFETY: both arrays reach the spare term, the triangle and `fibre` cover the length,
            // and the run has a place for each of its terms: all asserted above.
            unsafe {
                match length {
                    1 => arrays.short::<V, 1>(run),
                    2 => arrays.short::<V, 2>(run),
                    3 => arrays.short::<V, 3>(run),
                    4 => arrays.short::<V, 4>(run),
                    5 => arrays.short::<V, 5>(run),
                    6 => arrays.short::<V, 6>(run),
                    _ => arrays.long::<V>(run, length, fibre),
                }
            }
        }
    }
}

/// Each method requires that the arrays be valid up to the term `spare`, that the triangle have a
/// column for each term of a fibre, and that the run have a place for each.
struct Arrays<const W: usize, const BOTH: bool, const L: usize> {
    direct: *mut f64,
    mirrored: *mut f64,
    spare: u32,
    entries: *const f64,
}

impl<const W: usize, const BOTH: bool, const L: usize> Arrays<W, BOTH, L> {
    /// Where term `k` of each fibre of a bundle starts, in doubles.
    #[inline(always)]
    unsafe fn offsets(&self, run: &FibreGroup, bundle: usize, k: usize) -> [usize; 4] {
        let mut offsets = [0; 4];
        for (group, offset) in offsets[..L / W].iter_mut().enumerate() {
            // SAFETY: the run has a place for each term.
            let place =
                unsafe { *run.places.get_unchecked((k * run.bundles + bundle) * (L / W) + group) };
            *offset = place.min(self.spare) as usize * W;
        }
        offsets
    }

    #[inline(always)]
    unsafe fn read<V: Lanes<L>>(&self, [a, b, c, d]: [usize; 4]) -> V {
        let at = self.direct.cast_const();
        // SAFETY: no offset is beyond the spare term.
        unsafe { V::gather::<W>([at.add(a), at.add(b), at.add(c), at.add(d)]) }
    }

    #[inline(always)]
    unsafe fn write<V: Lanes<L>>(&self, [a, b, c, d]: [usize; 4], like: V, unlike: V) {
        let (at, other) = (self.direct, self.mirrored);
        // SAFETY: no offset is beyond the spare term, and `mirrored` is valid if `BOTH`.
        unsafe {
            like.add(unlike).scatter::<W>([at.add(a), at.add(b), at.add(c), at.add(d)]);
            if BOTH {
                like.sub(unlike).scatter::<W>([
                    other.add(a),
                    other.add(b),
                    other.add(c),
                    other.add(d),
                ]);
            }
        }
    }

    /// Fibres that fit in registers, fully unrolled.
    #[inline(always)]
    unsafe fn short<V: Lanes<L>, const LENGTH: usize>(&self, run: &FibreGroup) {
        let zero = V::splat(0.0);
        // SAFETY: see `Arrays`; every index is below the fibres' length.
        unsafe {
            let mut matrix = [[0.0; LENGTH]; LENGTH];
            for (k, column) in matrix.iter_mut().enumerate() {
                for (i, entry) in column[..=k].iter_mut().enumerate() {
                    *entry = *self.entries.add(Triangle::column_start(k) + i);
                }
            }
            for bundle in 0..run.bundles {
                let (mut offsets, mut terms) = ([[0; 4]; LENGTH], [zero; LENGTH]);
                for k in 0..LENGTH {
                    offsets[k] = self.offsets(run, bundle, k);
                    terms[k] = self.read(offsets[k]);
                }
                for i in 0..LENGTH {
                    let mut sums = [terms[i].mul(V::splat(matrix[i][i])), zero];
                    for k in i + 1..LENGTH {
                        sums[(k - i) % 2] =
                            terms[k].mul_add(V::splat(matrix[k][i]), sums[(k - i) % 2]);
                    }
                    self.write(offsets[i], sums[0], sums[1]);
                }
            }
        }
    }

    /// Longer fibres, a block of outputs at a time.
    #[inline(always)]
    unsafe fn long<V: Lanes<L>>(&self, run: &FibreGroup, length: usize, fibre: &mut [Vector<L>]) {
        let fibre = &mut fibre[..length];
        // SAFETY: see `Arrays`; columns are padded for a whole block of rows.
        unsafe {
            for bundle in 0..run.bundles {
                for (k, term) in fibre.iter_mut().enumerate() {
                    *term = self.read::<V>(self.offsets(run, bundle, k)).to_vector();
                }
                for first in (0..length).step_by(ROW_BLOCK) {
                    let (mut even, mut odd) =
                        ([V::splat(0.0); ROW_BLOCK], [V::splat(0.0); ROW_BLOCK]);
                    let mut column = self.entries.add(Triangle::column_start(first) + first);
                    let (pairs, rest) = fibre[first..].as_chunks::<2>();
                    let mut step = first + ROW_BLOCK;
                    for [a, b] in pairs {
                        accumulate(&mut even, V::load(a), column);
                        accumulate(&mut odd, V::load(b), column.add(step));
                        column = column.wrapping_add(2 * step + 1);
                        step += 2;
                    }
                    if let [a] = rest {
                        accumulate(&mut even, V::load(a), column);
                    }
                    for row in 0..ROW_BLOCK {
                        if first + row < length {
                            let (like, unlike) = if row % 2 == 0 {
                                (even[row], odd[row])
                            } else {
                                (odd[row], even[row])
                            };
                            self.write(self.offsets(run, bundle, first + row), like, unlike);
                        }
                    }
                }
            }
        }
    }
}

/// # Safety
/// `column` must point to `ROW_BLOCK` doubles.
#[inline(always)]
unsafe fn accumulate<V: Lanes<L>, const L: usize>(
    sums: &mut [V; ROW_BLOCK],
    term: V,
    column: *const f64,
) {
    for (row, sum) in sums.iter_mut().enumerate() {
        // SAFETY: `row` is below `ROW_BLOCK`.
        *sum = term.mul_add(V::splat(unsafe { *column.add(row) }), *sum);
    }
}
