//! The inner loops, wrapped for `benches/kernels.rs`.

use std::hint::black_box;
use std::sync::Arc;

use crate::arith::{Double, Interval, Multi};
use crate::eval::{Evaluator, Family, Interpreted, Native, Order, Role};
use crate::stop::Stop;
use crate::strategy::Prepared;
use crate::{Options, System, model};

pub use crate::model::benchmarks::Measure;

/// Loops of bare multiply-adds. The fastest gives the processor's peak rate.
pub fn peak(measure: Measure) {
    model::benchmarks::peak(measure);
}

/// Every kernel, on a dense system.
pub fn kernels(system: System, measure: Measure) {
    let (prepared, stop) = (
        Prepared::new(Arc::new(system), Vec::new(), 0, &Stop::never())
            .expect("it has no constants"),
        Stop::starting_now(&Options::default()),
    );
    let (family, n) = (&prepared.equations, prepared.axes());
    let (sides, steps) = (vec![Double::new(0.25, 0.5); n], family.term_count());
    let (mut native, mut values) = (Native::new(family, &stop), sides.clone());
    // A step is two multiply-adds on a pair of doubles.
    measure("compiled Horner", 4 * steps, &mut || {
        _ = native.evaluate(Order::Values, black_box(&sides), &mut values)
    });
    // A step is three multiply-adds and an addition, with its bound on the error.
    measure("values at a point", 4 * steps, &mut || {
        black_box(family.values_in_doubles(&vec![0.4; n]));
    });
    let sides: Vec<Multi> =
        sides.iter().map(|side| Multi::enclosing(&side.to_exact(), 106)).collect();
    let (mut interpreted, mut values) = (Interpreted::new(family, 106, &stop), sides.clone());
    measure("MPFR Horner", steps, &mut || {
        _ = interpreted.evaluate(Order::Values, black_box(&sides), &mut values)
    });
    if let Some(tables) = prepared.tables() {
        model::benchmarks::models(tables, family, measure);
    }
}

/// A relaxation of a dense system of low degree.
pub fn relaxation(system: System, measure: Measure) {
    let family = Family::new(Arc::new(system), Role::Equations);
    let shape = model::Shape::of(&family, family.degree()).expect("the degree is low");
    model::benchmarks::relaxation(&shape, &family, measure);
}
