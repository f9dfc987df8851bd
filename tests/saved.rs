//! Saved results and checkpoints, through the library.
//!
//! The files in `fixtures` were written by earlier releases. Never change them: add new ones.

use std::fs;

use serde_json::{Value, json};
use subdivision_solver::checkpoint::Checkpoint;
use subdivision_solver::rug::{Integer, Rational};
use subdivision_solver::{Error, Options, Outcome, Reason, Region, Solution, Solver, Span, input};

const SYSTEM: &str = include_str!("fixtures/system.txt");
const CHECKPOINT_V1: &str = include_str!("fixtures/checkpoint-v1.json");
const RESULT_V1: &str = include_str!("fixtures/result-v1.json");

fn prepared(text: &str) -> (Solver, Region) {
    let problem = input::read(text.as_bytes(), None).unwrap();
    (Solver::new(problem.system), problem.domain)
}

/// Opens a checkpoint with these contents, which must stay as they are.
fn open(contents: &[u8], solver: &Solver, domain: &Region) -> Result<Outcome, Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    let opened = Checkpoint::new(file.path()).open(solver, domain);
    assert_eq!(fs::read(&file).unwrap(), contents);
    opened
}

/// The fixtures' system has x = k/7 for k from -6 to 7, with y = x^2. The last is on the edge.
fn assert_has_every_root(outcome: &Outcome) {
    let [edge] = outcome.undetermined() else { panic!("{outcome}") };
    assert_eq!((outcome.solutions().len(), edge.reason()), (13, Reason::Boundary));
    let regions = outcome.solutions().iter().map(|s| s.region()).chain([edge.region()]);
    for (region, k) in regions.zip(-6..) {
        assert!(region[0].contains(&(k, 7).into()) && region[1].contains(&(k * k, 49).into()));
    }
}

#[test]
fn a_version_1_checkpoint_resumes() {
    let (solver, domain) = prepared(SYSTEM);
    let earlier = open(CHECKPOINT_V1.as_bytes(), &solver, &domain).unwrap();
    assert!(earlier.has_pending() && !earlier.solutions().is_empty());
    assert_eq!(Outcome::from_json(CHECKPOINT_V1).unwrap(), earlier);
    assert_has_every_root(&solver.resume(&earlier, &Options::default()).unwrap());
}

#[test]
fn version_1_checkpoints_resume_from_every_kind_of_state() {
    for (name, simple_roots, regions) in [
        ("bounded", 15, 0),
        ("unbounded", 7, 0),
        ("unbounded-later", 7, 0),
        ("multiple-root", 4, 1),
        ("nine-variables", 16, 0),
        ("parts", 12, 12),
        ("quotients", 2, 0),
        ("constants", 4, 0),
        ("charts", 5, 0),
        ("many-variables", 2, 0),
        // Written when a negative base was allowed here, which gave a second root.
        ("real-powers", 1, 0),
    ] {
        let path = format!("{}/tests/fixtures/stopped/{name}", env!("CARGO_MANIFEST_DIR"));
        let (solver, domain) = prepared(&fs::read_to_string(format!("{path}.txt")).unwrap());
        let earlier = open(&fs::read(format!("{path}.json")).unwrap(), &solver, &domain).unwrap();
        assert!(earlier.has_pending() && earlier.stats().boxes > 0, "{name}");
        let resumed = solver.resume(&earlier, &Options::default()).unwrap();
        let counts = (resumed.solutions().len(), resumed.clusters().len());
        assert_eq!(counts, (simple_roots, regions), "{name}");
        for fresh in solver.solve(&domain, &Options::default()).unwrap().solutions() {
            let meets = |(a, b): (&Span, &Span)| a.lo() <= b.hi() && b.lo() <= a.hi();
            let is_same = |other: &Solution| fresh.region().iter().zip(other.region()).all(meets);
            assert!(resumed.solutions().iter().any(is_same), "{name}");
        }
    }
}

#[test]
fn a_version_1_result_loads_and_refines() {
    let saved = Outcome::from_json(RESULT_V1).unwrap();
    assert_has_every_root(&saved);
    let width = Rational::from((1, Integer::from(1) << 200u32));
    let mut options = Options::default();
    options.refine = Some(width.clone());
    let refined = prepared(SYSTEM).0.refine(&saved, &options).unwrap();
    assert_has_every_root(&refined);
    let mut spans = refined.solutions().iter().flat_map(|solution| solution.region());
    assert!(spans.all(|span| span.width().unwrap() < width));
}

#[test]
fn every_kind_of_search_result_reads_back_equal() {
    let mut limited = Options::default();
    limited.max_boxes = Some(5);
    for text in
        [SYSTEM, "x^2 = 0", "x^2 + 1", "x*y = 1\nx*y = 2", "x in [0, 1/3]\n3*x = 1", "x = 1e400"]
    {
        let (solver, domain) = prepared(text);
        let searches =
            [&limited, &Options::default()].map(|options| solver.solve(&domain, options));
        for outcome in searches.into_iter().chain([solver.start(&domain)]).map(Result::unwrap) {
            assert_eq!(Outcome::from_json(&outcome.to_json()).unwrap(), outcome, "{text}");
        }
    }
}

#[test]
fn a_result_that_no_search_could_give_is_refused_by_cause() {
    for (pointer, value, cause) in [
        ("/version", json!(2), "version 2, which is newer"),
        ("/format", json!("other"), "\"format\""),
        ("/status", json!(0), "status contradicts"),
        ("/fingerprint", json!("abc"), "fingerprint"),
        ("/variables", json!([]), "number of variables"),
        ("/variables", json!(["x", "x"]), "listed twice"),
        ("/variables", json!(["x"]), "one interval for each variable"),
        ("/stats/seconds", json!(-1), "negative"),
        ("/stats/boxes", json!(u64::MAX), "number of boxes"),
        ("/max_precision", json!(4_000_000_000u32), "precision is out of range"),
        ("/solutions/1/precision", json!(0), "solution 2: its precision"),
        ("/solutions/0/exact", json!([["0", "0"]]), "solution 1: it needs one interval"),
        ("/solutions/0/exact/0", json!(["1", "0"]), "reversed"),
        ("/solutions/0/exact/0", json!(["-1", "0"]), "strictly inside the domain"),
        ("/solutions/0/exact/0", json!(["0", "1/3"]), "binary fraction"),
        ("/solutions/0/exact/0", json!(["0", "0"]), "isolation box"),
        ("/solutions/0/exact/0/0", json!("0x1p-2000000000"), "not an exact bound"),
        ("/solutions/0/isolation", json!(null), "\"isolation\" is missing"),
        ("/undetermined/0/reason", json!("why"), "reason is missing or unknown"),
        ("/undetermined/0/reason", json!("pending"), "\"bookmark\" is missing"),
    ] {
        let mut document: Value = serde_json::from_str(RESULT_V1).unwrap();
        *document.pointer_mut(pointer).unwrap() = value;
        let message = Outcome::from_json(&document.to_string()).unwrap_err().to_string();
        assert!(message.contains(cause), "{pointer}: {message}");
    }
    for text in ["", "null", "{}", &RESULT_V1[..RESULT_V1.len() / 2], &"[".repeat(100_000)] {
        assert!(matches!(Outcome::from_json(text), Err(Error::Saved(_))));
    }
}

#[test]
fn any_damage_to_a_checkpoint_is_refused() {
    let (solver, domain) = prepared(SYSTEM);
    let intact = CHECKPOINT_V1.as_bytes();
    for place in (0..100).chain((100..intact.len()).step_by(97)).chain([intact.len() - 1]) {
        let mut flipped = intact.to_vec();
        flipped[place] ^= 1 << (place % 8);
        for damaged in [&flipped, &intact[..place]] {
            assert!(
                matches!(open(damaged, &solver, &domain), Err(Error::Saved(_))),
                "byte {place}"
            );
        }
    }
}

#[test]
fn a_checkpoint_serves_only_its_own_problem() {
    let refusal = |contents: &str, system: &str| {
        let (solver, domain) = prepared(system);
        open(contents.as_bytes(), &solver, &domain).unwrap_err().to_string()
    };
    assert!(
        refusal(CHECKPOINT_V1, &SYSTEM.replace("y = x^2", "y = x^3")).contains("another system")
    );
    assert!(refusal(CHECKPOINT_V1, &format!("{SYSTEM}x > 0")).contains("another system"));
    assert!(
        refusal(CHECKPOINT_V1, &SYSTEM.replace("[-1, 2]", "[-1, 3]")).contains("another domain")
    );
    assert!(
        refusal(&CHECKPOINT_V1.replace("\"version\":1", "\"version\":7"), SYSTEM)
            .contains("version 7")
    );
    assert!(refusal(RESULT_V1, SYSTEM).contains("not a checkpoint"));

    let (renamed, domain) = prepared(&SYSTEM.replace('y', "w"));
    assert_eq!(open(CHECKPOINT_V1.as_bytes(), &renamed, &domain).unwrap().variables(), ["x", "w"]);
}
