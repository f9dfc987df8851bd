//! The command `enclose`, and `solve` with uncertain constants.

use std::io::{BufRead, BufReader};
use std::thread::sleep;
use std::time::Duration;

use serde_json::{Value, json};
use subdivision_solver::rug::Rational;

use crate::plot::attributes;
use crate::support::{Folder, Ran, dense, send, span};

const LOBES: &str = "x, y in [-2, 2]; x^4 - x^2 + y^2 < -0.01";

fn fraction(text: &Value) -> Rational {
    text.as_str().unwrap().parse().unwrap()
}

#[test]
fn the_json_has_hulls_and_exact_witnesses() {
    let ran = Folder::with(LOBES).enclose("--json --boxes");
    let json = ran.json();
    assert_eq!((ran.code, &json["complete"]), (Some(0), &json!(true)));
    assert_eq!(
        (&json["format"], &json["version"]),
        (&json!("subdivision-solver-regions"), &json!(1))
    );
    let regions = json["regions"].as_array().unwrap();
    assert_eq!((regions.len(), &json["variables"]), (2, &json!(["x", "y"])));
    for region in regions {
        let [x, y] = [0, 1].map(|axis| fraction(&region["witness"][axis]));
        assert!(span(&region["box"][0]).contains(&x) && span(&region["box"][1]).contains(&y));
        assert!(x.clone().square().square() - x.square() + y.square() < Rational::from((-1, 100)));
        assert_eq!(region["inner"].as_array().unwrap().len(), region["inner_count"]);
        assert!(fraction(&region["edge"][0][0][0]) < fraction(&region["edge"][0][0][1]));
    }
    assert!(Folder::with(LOBES).enclose("--json").json()["regions"][0]["inner"].is_null());
}

#[test]
fn the_tolerance_that_solve_offers_leaves_regions() {
    let folder = Folder::with("x^2 = 2; x^4 = 4.001");
    let exact = folder.enclose("");
    assert!(exact.code == Some(0) && exact.stdout.starts_with("Proved: no point"), "{exact:?}");
    let report = folder.solve("").stdout;
    let flags = report.split_once("`enclose ").unwrap().1.split_once('`').unwrap().0;
    let ran = folder.enclose(flags);
    assert!(
        ran.code == Some(0) && ran.stdout.contains("2 separate regions, none of them empty"),
        "{ran:?}"
    );
}

#[test]
fn a_doubt_exits_with_1_and_bad_usage_with_2() {
    let folder = Folder::with("x^2 = 2");
    assert_eq!(folder.enclose("").code, Some(1));
    folder.enclose("--tolerance -1").assert_refused("negative");
    folder.enclose("--resolution 2").assert_refused("resolution");
    Folder::with("let K in [1, 2]; x, y in [0, 1]; x = K*y").trace("").assert_refused("`enclose`");
}

#[test]
fn the_picture_has_the_boxes_and_the_witnesses() {
    for text in
        [LOBES, "x in [-3, 3]; x^2 > 2", "x, y, z in [-2, 2]; x^2 > 1 + y^2 + z^2", "x*y > 1"]
    {
        let folder = Folder::with(text);
        folder.enclose("--plot out.svg");
        let svg = folder.read("out.svg").unwrap();
        assert!(svg.ends_with("</svg>\n") && !svg.contains("NaN") && svg.len() < 500_000);
        assert!(svg.contains(r#"class="inner""#) && svg.contains(r#"class="edge""#), "{text}");
        assert_eq!(attributes(&svg, "witness", "cx").len(), 2, "{text}");
    }
}

#[test]
fn an_interval_parameter_is_an_uncertain_constant() {
    let folder = Folder::with("x^2 = K");
    let ran = folder.solve("--set K=1:4 --json --plot out.svg");
    let side = span(&ran.json()["roots"][1]["box"][0]);
    assert!(ran.code == Some(0) && side.contains(&1.into()) && side.contains(&2.into()));
    assert!(folder.read("out.svg").unwrap().contains(r#"class="root-box""#));
    let unproved = folder.solve("--set K=1:4 --proof out.proof");
    assert!(unproved.code == Some(1) && unproved.stderr.contains("uncertain"), "{unproved:?}");
}

#[test]
fn a_limit_or_ctrl_c_gives_coarse_regions() {
    let assert_stopped = |ran: Ran| {
        let json = ran.json();
        assert_eq!((ran.code, &json["stopped"]), (Some(1), &json!(true)));
        assert!(json["regions"][0]["box"].is_array());
    };
    // It takes minutes, and gives a warning when it has been read.
    let folder = Folder::with(&format!("{}   (9)", dense(9, 4).trim_end()));
    assert_stopped(folder.enclose("--json --tolerance 1e-9 --timeout 0.1"));
    assert_stopped(folder.enclose("--json --tolerance 1e-9 --max-boxes 10"));
    let mut child = folder.enclose_command("--json --tolerance 1e-9").spawn().unwrap();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    sleep(Duration::from_millis(300));
    send("INT", &child);
    assert_stopped(child.wait_with_output().unwrap().into());
}
