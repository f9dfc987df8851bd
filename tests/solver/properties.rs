//! Seeded random systems: planted roots, and agreement between ways to solve.

use subdivision_solver::{Options, Status, Strategy};

use crate::planted::{PAPER_STRATEGIES, Planted, Recipe, random_options};
use crate::support::{assert_same_roots, dense, for_planted, number, options, problem};
use crate::verify::Verdict;

fn is_solved(planted: &Planted, options: &Options) -> Verdict {
    let outcome = planted.solver.solve(&planted.domain, options).unwrap();
    planted.is_sound(&outcome).and_then(|()| planted.is_complete(&outcome))
}

fn assert_solved_by_default(count: u64, recipe: Recipe) {
    for_planted(count, |_| recipe, |_, planted| is_solved(planted, &Options::default()));
}

#[test]
fn any_options_keep_every_promise() {
    for_planted(1500, Recipe::random, |rng, planted| {
        planted.is_sound(&planted.solver.solve(&planted.domain, &random_options(rng)).unwrap())
    });
}

#[test]
fn roots_on_planes_faces_and_corners_are_found() {
    assert_solved_by_default(400, Recipe::default());
}

#[test]
fn clustered_roots_are_told_apart() {
    assert_solved_by_default(200, Recipe { clustered: true, ..Recipe::default() });
}

#[test]
fn multiple_roots_do_not_hide_simple_ones() {
    assert_solved_by_default(100, Recipe { multiple: true, ..Recipe::default() });
}

#[test]
fn huge_and_tiny_roots_are_found() {
    assert_solved_by_default(200, Recipe { scaled: true, ..Recipe::default() });
}

#[test]
fn dense_systems_that_cancel_are_solved_with_and_without_bounds() {
    for unbounded in [false, true] {
        assert_solved_by_default(30, Recipe { dense: true, unbounded, ..Recipe::default() });
    }
}

#[test]
fn roots_in_unbounded_domains_are_found() {
    assert_solved_by_default(100, Recipe { unbounded: true, ..Recipe::default() });
}

#[test]
fn inequalities_select_roots() {
    assert_solved_by_default(200, Recipe { inequality: true, ..Recipe::default() });
}

#[test]
fn roots_in_many_variables_are_found() {
    assert_solved_by_default(60, Recipe { large: true, ..Recipe::default() });
}

#[test]
fn the_papers_strategies_find_planted_roots() {
    for strategy in PAPER_STRATEGIES {
        let options = options(|o| o.strategy = strategy);
        for_planted(20, |_| Recipe::default(), |_, planted| is_solved(planted, &options));
    }
}

#[test]
fn auto_agrees_with_strategy_1_on_dense_systems() {
    let mut roots = 0;
    for (n, degree) in [(1, 60), (2, 5), (2, 24), (3, 7), (4, 3), (5, 2), (6, 2)] {
        for seed in 0..3 {
            let (solver, domain) = dense(n, degree, seed);
            let [auto, paper] = [Strategy::Auto, Strategy::Order2].map(|strategy| {
                solver.solve(&domain, &options(|o| o.strategy = strategy)).unwrap()
            });
            assert_eq!(auto.status(), Status::Complete);
            assert_same_roots(&auto, &paper);
            roots += auto.solutions().len();
        }
    }
    assert!(roots > 20, "only {roots} roots were compared");
}

#[test]
fn the_result_is_the_same_for_any_number_of_threads() {
    let shared = |text| {
        let (solver, domain) = problem(text);
        (solver.into(), domain)
    };
    let tangent =
        shared("x in [-2, 2]; y in [-2, 2]; x^2 + y^2 = 1; (y - 2*x^2 + 1)*(x + y - 1/3)");
    let curve = shared("x in [-2, 2]; y in [-2, 2]; (x^2 - y)*(x - 1); (x^2 - y)*(y + 1)");
    for ((solver, domain), strategy) in [
        (dense(4, 7, 1), Strategy::Auto),
        (dense(7, 2, 1), Strategy::Auto),
        (dense(3, 8, 2), Strategy::Order2),
        (tangent, Strategy::Auto),
        (curve, Strategy::Auto),
    ] {
        for max_boxes in [None, Some(700), Some(9000)] {
            let [one, two, three] = [1, 2, 3].map(|threads| {
                let set = |o: &mut Options| {
                    (o.strategy, o.max_boxes, o.threads) = (strategy, max_boxes, Some(threads))
                };
                let outcome = solver.solve(&domain, &options(set)).unwrap();
                let stats = (outcome.stats().boxes, outcome.stats().precision);
                (outcome.solutions().to_vec(), outcome.undetermined().to_vec(), stats)
            });
            assert!(one == two && one == three, "{:?}", [one.2, two.2, three.2]);
        }
    }
}

#[test]
fn dense_systems_are_refined_around_their_planted_roots() {
    let options = options(|o| o.refine = Some(number("2^-3000")));
    for_planted(
        12,
        |_| Recipe { dense: true, ..Recipe::default() },
        |_, planted| {
            let outcome = planted.solver.solve(&planted.domain, &options).unwrap();
            let sides = outcome.solutions().iter().flat_map(|root| root.region());
            sides.for_each(|side| assert!(side.width() < options.refine));
            planted.is_sound(&outcome)
        },
    );
}

#[test]
fn high_degrees_in_one_variable_are_solved() {
    assert_solved_by_default(12, Recipe { long: true, ..Recipe::default() });
}
