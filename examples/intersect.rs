//! Intersects a circle with a hyperbola, and refines the points to 40 digits.
//!
//! Run it with `cargo run --example intersect`.

use subdivision_solver::rug::{Integer, Rational};
use subdivision_solver::{Options, Polynomial, Result, Solver, Span, Status, System};

fn main() -> Result<()> {
    // Each term is its exponents of x and y, and its coefficient.
    let circle = Polynomial::new(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -4)])?;
    let hyperbola = Polynomial::new(2, [([1, 1], 1), ([0, 0], -1)])?;
    let solver = Solver::new(System::new(["x", "y"], vec![circle, hyperbola])?);

    let mut options = Options::default();
    let outcome = solver.solve(&[Span::new(0, 3)?, Span::new(0, 3)?], &options)?;
    assert_eq!((outcome.status(), outcome.solutions().len()), (Status::Complete, 2));
    for solution in outcome.solutions() {
        println!("a root near {:?}", solution.midpoint());
    }

    options.refine = Some(Rational::from((1, Integer::from(Integer::u_pow_u(10, 40)))));
    println!("\n{}", solver.refine(&outcome, &options)?);
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
