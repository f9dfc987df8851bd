//! Roots from guesses, the user's and the solver's own, and batches.

use std::time::Duration;

use subdivision_solver::{Error, Options, Outcome, Solver, input};

use crate::planted::{Recipe, random_options};
use crate::support::{assert_same_roots, dense, for_planted, number, options, problem, solve};
use crate::verify::holds;

fn starting(points: &[&[&str]], max_boxes: Option<u64>) -> Options {
    let point = |point: &&[&str]| point.iter().map(|x| number(x)).collect();
    options(|o| (o.starts, o.max_boxes) = (points.iter().map(point).collect(), max_boxes))
}

#[test]
fn any_guesses_keep_every_promise() {
    let mut certified = 0;
    let recipe =
        |rng: &mut _| Recipe { disguised: fastrand::Rng::u8(rng, ..6) == 0, ..Recipe::random(rng) };
    for_planted(400, recipe, |rng, planted| {
        let mut options = random_options(rng);
        options.starts = planted.guesses(rng);
        let outcome = planted.solver.solve(&planted.domain, &options).unwrap();
        assert_eq!(outcome.starts().len(), options.starts.len());
        let roots = outcome.roots();
        for (start, index) in options.starts.iter().zip(outcome.starts()) {
            // A guess that is a simple root leads to no other.
            let is_root = planted.roots.iter().any(|x| x.point == *start && x.multiplicity == 1);
            assert!(index.is_none_or(|index| !is_root || holds(roots[index].isolation(), start)));
            certified += usize::from(index.is_some());
        }
        planted.is_sound(&outcome)
    });
    assert!(certified > 400, "only {certified} were certified");
}

#[test]
fn each_start_names_its_root_with_or_without_a_search() {
    let text = "x in [-2, 2]; y in [-2, 2]; (x^2 - 2)*(x - 3) = 0; y = x/2";
    let points: &[&[&str]] = &[&["1.4", "0.7"], &["3", "1.5"], &["-1.5", "-1"], &["1.41", "0.7"]];
    for max_boxes in [Some(0), None] {
        let outcome = solve(text, &starting(points, max_boxes));
        assert_eq!(outcome.starts(), [Some(1), None, Some(0), Some(1)]);
        assert_eq!((outcome.solutions().len(), outcome.is_complete()), (2, max_boxes.is_none()));
        assert_eq!(Outcome::from_json(&outcome.to_json()).unwrap().starts(), outcome.starts());
        let (solver, _) = problem(text);
        let resumed = solver.resume(&outcome, &Options::default()).unwrap();
        assert_same_roots(&resumed, &solve(text, &Options::default()));
    }
}

#[test]
fn starts_reach_independent_parts_hidden_unknowns_and_many_variables() {
    let chain = (1..300).map(|i| format!("x{i} in [0, 9]; x{i}^3 + x{i} = x{} + 1;", i - 1));
    let chain = format!("x0 in [0, 9]; {} x0^2 = x299^2/2 + 1/2", String::from_iter(chain));
    for (text, point) in [
        ("x^2 = 2; y^2 = 3", &["1.4", "-1.7"][..]),
        ("sqrt(x) + 1/y = 3; x*y = 5", &["4.4", "1.1"]),
        (&chain, &["1.00001"; 300]),
    ] {
        let outcome = solve(text, &starting(&[point], Some(0)));
        let [Some(index)] = outcome.starts() else { panic!("{text}: {outcome}") };
        let found = outcome.roots()[*index].midpoint();
        assert!(found.iter().zip(point).all(|(x, near)| (x - number(near).to_f64()).abs() < 0.1));
    }
}

#[test]
fn a_start_of_the_wrong_length_is_refused() {
    let (solver, domain) = problem("x^2 = 2; y = x");
    let error = solver.solve(&domain, &starting(&[&["1", "1"], &["1"]], None)).unwrap_err();
    assert_eq!(error.to_string(), "start 2 has 1 coordinate(s) for 2 variable(s)");
}

#[test]
fn a_long_search_shows_true_roots_early_whatever_the_threads() {
    let (solver, domain) = dense(10, 3, 1);
    let stopped = |threads| {
        let options = options(|o| (o.max_boxes, o.threads) = (Some(30_000), Some(threads)));
        solver.solve(&domain, &options).unwrap()
    };
    let outcome = stopped(1);
    assert!(outcome.has_pending() && outcome.stats().route.early_roots > 0);
    assert_eq!(outcome.solutions(), stopped(2).solutions());
    for root in outcome.solutions() {
        let again = solver.solve(root.isolation(), &Options::default()).unwrap();
        assert!(again.is_complete() && again.solutions().len() == 1);
    }
}

#[test]
fn a_batch_gives_what_single_solves_do() {
    let text = |k: usize| format!("x in [-3, 3]\nx^3 - x = 1/({k} - 5)");
    let make = |k: usize| input::parse(&text(k)).map(|x| (x.system, x.domain));
    for threads in [1, 3] {
        let outcomes = Solver::solve_many(12, make, &options(|o| o.threads = Some(threads)));
        assert_eq!(outcomes.len(), 12);
        for (k, outcome) in outcomes.into_iter().enumerate() {
            match outcome {
                Ok(outcome) => assert_eq!(
                    outcome.solutions(),
                    solve(&text(k), &Options::default()).solutions()
                ),
                Err(error) => assert!(k == 5 && matches!(error, Error::Syntax(_))),
            }
        }
    }
    let late = Solver::solve_many(3, make, &options(|o| o.timeout = Some(Duration::ZERO)));
    assert!(late.len() == 3 && late.iter().all(|x| matches!(x, Err(Error::Stopped(_)))));
}

#[test]
fn independent_parts_take_starts_on_edges_when_resumed_and_for_refinement() {
    let (solver, domain) = problem("x in [-2, 2]; y in [0, 1]; x^2 = 2; y^3 - y/2 = 1/2");
    let first = solver.solve(&domain, &starting(&[&["1.4", "1"]], Some(0))).unwrap();
    assert!(first.starts() == [Some(0)] && first.roots()[0].is_on_boundary());
    let mut options = starting(&[&["-1.4", "0.99"]], Some(0));
    options.refine = Some(number("1e-40"));
    let second = solver.resume(&first, &options).unwrap();
    assert_eq!((second.starts(), second.roots().len()), (&[Some(0)][..], 2));
    assert!(second.roots()[0].region()[0].width() < options.refine);
}
