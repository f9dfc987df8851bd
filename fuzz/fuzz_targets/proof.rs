//! Any bytes are refused as a proof, or state what is true, without a panic.

#![no_main]

use libfuzzer_sys::fuzz_target;
use subdivision_solver::rug::Rational;
use subdivision_solver::{Span, input, proof};

const SYSTEM: &str = "(x - 1)*(x + 2)*(3*x - 20) + y - x/2 = 0\ny = x/2\nx + y > -2";

fuzz_target!(|bytes: &[u8]| {
    let system = input::parse(SYSTEM).unwrap().system;
    if let Ok(statement) = proof::verify(&system, bytes) {
        let holds = |sides: &[Span], x: &Rational| {
            let coordinate = |name: &String| x.clone() >> u32::from(name == "y");
            statement.variables().iter().zip(sides).all(|(name, side)| side.contains(&coordinate(name)))
        };
        let roots = [Rational::from(1), Rational::from((20, 3))];
        let roots: Vec<_> = roots.iter().filter(|x| holds(&statement.domain(), x)).collect();
        assert_eq!(roots.len(), statement.roots().len());
        assert!(roots.iter().all(|x| statement.roots().iter().any(|sides| holds(sides, x))));
    }
});
