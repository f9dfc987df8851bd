//! `enclose`: all points that satisfy inequalities, and equations within a tolerance.

use fastrand::Rng;
use subdivision_solver::input::{Given, Purpose, read_with};
use subdivision_solver::{EncloseOptions, Error, Regions, enclose};

use crate::planted::pick;
use crate::planted_regions::PlantedSet;
use crate::support::number;

fn attempt(text: &str, change: impl FnOnce(&mut EncloseOptions)) -> Result<Regions, Error> {
    let (mut given, mut options) = (Given::default(), EncloseOptions::default());
    given.purpose = Purpose::Enclose;
    change(&mut options);
    let problem = read_with(text.as_bytes(), None, &given)?;
    enclose(&problem.system, &problem.domain, &options)
}

fn enclosed(text: &str, tolerance: &str) -> Regions {
    attempt(text, |x| x.tolerance = number(tolerance)).unwrap()
}

#[test]
fn positive_polynomials_leave_no_region() {
    for text in [
        "x, y in [-1, 1]; x^2 - 2x*y + y^2 + 1/100 < 0",
        "x, y in [-1, 1]; x^4*y^2 + x^2*y^4 - 3x^2*y^2 + 101/100 <= 0",
        "x^4 + y^4 - x*y + 1 <= 0",
        "x in [0, 1]; x >= 1/2; 2x <= 0.99",
        "x in [0, 1]; x - x > 0",
        "x in [-2, -1]; log(x) < 5",
        "let K in [1, 2]; x^2 + K < 0.9",
    ] {
        let found = enclosed(text, "0");
        assert!(found.regions.is_empty() && found.is_complete(), "{text}\n{found}");
    }
}

#[test]
fn the_parts_of_a_set_are_kept_apart() {
    let wilkinson = Vec::from_iter((1..=20).map(|root| format!("(x - {root})"))).join("*");
    for (text, tolerance, count) in [
        ("x, y in [-2, 2]; x^4 - x^2 + y^2 < -1e-12", "0", 2),
        ("x, y in [-2, 2]; x^4 - x^2 + y^2 < 1e-12", "0", 1),
        ("x, y in [-2, 2]; (x^2 + y^2 - 1)*(x^2 + y^2 - 1.1)*(x^2 + y^2 - 1.2) > 0", "0", 2),
        ("x, y in [-7, 7]; sin(x)*sin(y) > 0.9", "0", 8),
        ("x*y > 1", "0", 2),
        ("x, y in [-2, 2]; x^2 + y^2 <= 0", "0", 1),
        ("x, y in [-2, 2]; x^2 + y^2 = 1", "0", 1),
        ("x^2 + y^2 = 1; x = y; x*y = 1/2", "1e-30", 2),
        ("x, y in [-2, 2]; x^3 + 3y^3 = pi", "1e-30", 1),
        ("x^2 = 2; x^4 = 4.001", "0.0004", 2),
        ("x in [0, 1000]; exp(x) > exp(900)", "0", 1),
        (&format!("x in [0, 21]; {wilkinson} = 0"), "1", 20),
    ] {
        let found = enclosed(text, tolerance);
        assert!(found.regions.len() == count && found.is_complete(), "{text}\n{found}");
    }
}

#[test]
fn a_hull_is_little_wider_than_its_set() {
    for (text, tolerance, [lo, hi]) in [
        ("x, y in [-9, 9]; x^2 + x*y + y^2 < 3", "0", [-2.0, 2.0]),
        // The tolerance is for the equation as it is written, and not for a multiple of it.
        ("1000x = 1000", "1", [0.999, 1.001]),
        (
            "x/pi = 1/pi",
            "0.1",
            [1.0 - 0.1 * std::f64::consts::PI, 1.0 + 0.1 * std::f64::consts::PI],
        ),
        ("1/x = 1", "0.5", [1.0 / 1.5, 2.0]),
        ("x + y = 0; x + 1.001y = 0", "1e-6", [-2.001e-3, 2.001e-3]),
        ("let K in [1, 4]; x^2 <= K", "0", [-2.0, 2.0]),
    ] {
        let found = enclosed(text, tolerance);
        let side = found.regions[0].hull[0].to_interval();
        let excess = [lo - side.inf(), side.sup() - hi].map(|gap| gap / (hi - lo));
        assert!(
            found.regions.len() == 1 && excess.iter().all(|x| (-1e-9..0.01).contains(x)),
            "{text}\n{found}"
        );
    }
}

#[test]
fn a_thin_region_has_a_witness() {
    for text in [
        "x^2 + y^2 = 1e200; x^3 - 2y^3 = x*y",
        "x, y in [-50, 50]; x^90 + y^90 = 3*40^90; x^41 - 3y^41 = x",
        // These equations have tiny rounding errors, but leap from one double to the next.
        "x, y in [1, 4]; 2^600*sin(x) = y; 2^600*cos(y) = x",
        "x, y in [1, 4]; 2^60*sin(x) = y",
        "x in [1, 4]; 2^60*sin(x) > 1; 2^60*sin(2x) > -3",
    ] {
        let found = enclosed(text, "1e-6");
        assert!(found.is_complete() && !found.regions.is_empty(), "{text}\n{found}");
    }
}

#[test]
fn a_region_in_doubt_has_no_witness() {
    for text in ["x, y in [-2, 2]; x^2 + y^2 < 0", "x^2 = 2", "let K in [1, 2]; x in [0, 3]; x = K"]
    {
        let found = enclosed(text, "0");
        assert!(
            !found.is_complete() && found.regions.iter().all(|x| x.witness.is_none()),
            "{found}"
        );
        assert!(found.to_string().contains("What to try"), "{found}");
    }
}

#[test]
fn a_system_that_was_read_as_a_curve_keeps_its_equations() {
    let mut given = Given::default();
    given.purpose = Purpose::Trace;
    let curve =
        read_with(b"x, y in [-2, 2]; x - x; y - y; (x + y)^2*(x - 5) = -5", None, &given).unwrap();
    let found = enclose(&curve.system, &curve.domain, &EncloseOptions::default()).unwrap();
    assert_eq!(found.regions.len(), 2);
}

#[test]
fn a_stop_leaves_a_true_result() {
    let text = "x, y in [-2, 2]; x^2 + y^2 < 1";
    let interrupted = attempt(text, |x| x.search.interrupt.request()).unwrap();
    let limited = attempt(text, |x| x.search.max_boxes = Some(3)).unwrap();
    for found in [interrupted, limited] {
        assert!(found.was_stopped && !found.is_complete() && found.stats.boxes <= 3);
        assert!(found.regions[0].hull.iter().all(|side| side.contains(&1.into())));
    }
}

#[test]
fn a_resolution_that_is_out_of_reach_is_reported() {
    let sizes = |resolution| {
        let found =
            attempt("x, y in [-2, 2]; x^2 + y^2 < 1", |x| x.resolution = Some(resolution)).unwrap();
        (found.regions[0].edge.len(), found.met_effort_limit)
    };
    assert!(matches!(
        [sizes(0.1), sizes(0.001), sizes(1e-6)],
        [(..200, false), (3000.., false), (_, true)]
    ));
}

#[test]
fn bad_options_are_refused() {
    let refusal =
        |change: fn(&mut EncloseOptions)| attempt("x > 0", change).unwrap_err().to_string();
    assert!(refusal(|x| x.tolerance = (-1).into()).contains("tolerance"));
    assert!(refusal(|x| x.resolution = Some(f64::NAN)).contains("resolution"));
}

#[test]
fn no_drawn_point_is_lost() {
    let mut checked = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let (planted, mut options) =
            (PlantedSet::new(rng, seed % 4 == 0), EncloseOptions::default());
        options.search.max_boxes = Some(pick(rng, &[10, 300, 3000]));
        let found = planted.enclose(&options).unwrap();
        checked +=
            planted.check(rng, &found).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
    }
    assert!(checked > 1000);
}

#[test]
fn the_check_refuses_falsified_results() {
    let falsifications: [fn(&mut Regions); 3] = [
        |found| found.regions.iter_mut().for_each(|x| x.edge.truncate(x.edge.len().div_ceil(2))),
        |found| found.regions.iter_mut().for_each(|x| x.inner.append(&mut x.edge)),
        |found| {
            found.regions.iter_mut().flat_map(|x| &mut x.witness).for_each(|point| point[0] += 1)
        },
    ];
    let mut refusals = [0; 3];
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let (planted, mut options) = (PlantedSet::new(rng, false), EncloseOptions::default());
        options.search.max_boxes = Some(1000);
        let found = planted.enclose(&options).unwrap();
        for (falsify, count) in falsifications.iter().zip(&mut refusals) {
            let mut false_result = found.clone();
            falsify(&mut false_result);
            *count += usize::from(planted.check(rng, &false_result).is_err());
        }
    }
    assert!(refusals.iter().all(|&count| count >= 8), "{refusals:?}");
}
