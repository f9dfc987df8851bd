//! The vector kernels, wrapped for benchmarks.

use std::hint::black_box;

use super::lanes::{Kernel, LANES, Lanes, Vector};
use super::machine::Machine;
use super::transform::Transform;
use super::{Modeller, Relaxed, Scrutiny, Shape, Tables, relaxer};
use crate::arith::{Double, Interval};
use crate::eval::Family;

/// Gets a kernel's name, the multiply-adds on doubles (or MPFR Horner steps) in one run, and the run.
pub type Measure<'a> = &'a mut dyn FnMut(&str, usize, &mut dyn FnMut());

const ROUNDS: usize = 1000;

/// Independent multiply-adds in registers.
struct Peak<const CHAINS: usize>;

impl<const CHAINS: usize> Kernel<LANES> for Peak<CHAINS> {
    type Output = Vector<LANES>;

    #[inline(always)]
    fn run<V: Lanes<LANES>, const W: usize>(self) -> Vector<LANES> {
        let (half, mut sums) = (V::splat(black_box(0.5)), [V::splat(0.0); CHAINS]);
        for sum in &mut sums {
            *sum = V::splat(black_box(1.0));
        }
        for _ in 0..ROUNDS {
            for sum in &mut sums {
                *sum = sum.mul_add(half, half);
            }
        }
        let mut total = half;
        for sum in sums {
            total = total.add(sum);
        }
        total.to_vector()
    }
}

/// The better of these two is the peak: AVX-512 needs 12 chains to hide the latency, and the
/// registers of AVX2 hold only 6.
pub fn peak(measure: Measure) {
    if let Some(machine) = Machine::available(LANES).pop() {
        measure("6 chains", 6 * ROUNDS * LANES, &mut || _ = black_box(machine.run(Peak::<6>)));
        measure("12 chains", 12 * ROUNDS * LANES, &mut || _ = black_box(machine.run(Peak::<12>)));
    }
}

/// Counts only the multiply-adds that the equations need, and no padding.
pub fn models(tables: &Tables<LANES>, family: &Family, measure: Measure) {
    let Tables { machine, layout, halving, .. } = tables;
    let mut modeller = Modeller::new(tables);
    let sides = vec![Double::new(-1.0, 1.0).to_exact(); layout.axes];
    let (mut model, _) =
        modeller.build(family, &[true; LANES], &sides).expect("the degree is not shortened");
    let (mut direct, mut mirrored) = (model.coefficients.clone(), model.coefficients.clone());
    let terms = layout.exponents.iter().filter(|term| term.iter().any(|&k| k > 0));
    let operations = layout.axes * (1 + terms.map(|term| usize::from(term[0]) + 1).sum::<usize>());
    measure("model bisection", operations, &mut || {
        // Halving the same model again and again would leave only subnormal numbers.
        direct.copy_from_slice(&model.coefficients);
        machine.run(Transform::<true, LANES> {
            layout,
            triangle: &halving.triangle,
            axis: 0,
            degree: model.degree,
            coefficients: &mut direct,
            mirrored: &mut mirrored,
            fibre: &mut modeller.fibre,
        });
    });
    // Each coefficient is added to a norm, which counts as one multiply-add.
    measure("model test", family.term_count(), &mut || {
        black_box(modeller.judge(&mut model, Scrutiny { truncation: 0.0, combines: false }));
    });
}

/// Counts the normal equations, their inverse, and the combinations for all axes.
pub fn relaxation(shape: &Shape, family: &Family, measure: Measure) {
    let (n, mut relaxer, mut guide) = (family.variables(), relaxer(shape), Vec::new());
    let mut sides = vec![Double::default(); n];
    measure("relaxation", 2 * n * (family.term_count() + n * n), &mut || {
        sides.fill(Double::new(-1.0, 1.0));
        assert_eq!(relaxer.narrow(&mut sides, &mut guide), Relaxed::Curved);
    });
}
