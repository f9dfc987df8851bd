//! What the solver's tests share.

use std::sync::Arc;

use fastrand::Rng;
use subdivision_solver::rug::Rational;
use subdivision_solver::{Options, Outcome, Polynomial, Region, Solver, Span, System, input};

use crate::planted::{Planted, Recipe};
use crate::planted_uncertain::monomials;
use crate::verify::Verdict;

pub fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

/// Reads a system whose lines are separated by semicolons.
pub fn problem(text: &str) -> (Solver, Region) {
    let problem = input::parse(&text.replace(';', "\n")).unwrap();
    (Solver::new(problem.system), problem.domain)
}

pub fn solve(text: &str, options: &Options) -> Outcome {
    let (solver, domain) = problem(text);
    solver.solve(&domain, options).unwrap()
}

pub fn number(text: &str) -> Rational {
    input::parse_bound(text).unwrap().finite().unwrap().clone()
}

/// Checks a property of so many planted systems, and shows the one that fails.
pub fn for_planted(
    count: u64,
    recipe: impl Fn(&mut Rng) -> Recipe,
    mut property: impl FnMut(&mut Rng, &Planted) -> Verdict,
) {
    for seed in 0..count {
        let rng = &mut Rng::with_seed(seed);
        let recipe = recipe(rng);
        let planted = Planted::new(rng, recipe);
        if let Err(fault) = property(rng, &planted) {
            panic!("seed {seed}: {fault}\n{}", planted.text);
        }
    }
}

/// Every monomial up to the degree, with random coefficients, on [−1, 1]ⁿ.
pub fn dense(n: usize, degree: u32, seed: u64) -> (Arc<Solver>, Region) {
    let mut rng = Rng::with_seed(seed);
    let monomials = monomials(n, degree);
    let equation = |_| Polynomial::new(n, monomials.iter().map(|e| (e, rng.i8(..)))).unwrap();
    let system = System::new((0..n).map(|i| format!("x{i}")), (0..n).map(equation).collect());
    (Arc::new(Solver::new(system.unwrap())), vec![Span::new(-1, 1).unwrap(); n])
}

/// The two results have the same status, and their solutions meet in pairs.
#[track_caller]
pub fn assert_same_roots(a: &Outcome, b: &Outcome) {
    assert_eq!((a.status(), a.solutions().len()), (b.status(), b.solutions().len()));
    let meet = |(a, b): (&Span, &Span)| a.lo() <= b.hi() && b.lo() <= a.hi();
    for (a, b) in [(a, b), (b, a)] {
        for one in a.solutions() {
            let twins =
                b.solutions().iter().filter(|s| one.region().iter().zip(s.region()).all(meet));
            assert_eq!(twins.count(), 1, "at {:?}", one.midpoint());
        }
    }
}
