//! Reading one equation fewer than variables.

use subdivision_solver::System;
use subdivision_solver::input::{self, Expression, Given, Purpose, SystemBuilder};

fn for_trace() -> Given {
    let mut given = Given::default();
    given.purpose = Purpose::Trace;
    given
}

#[test]
fn every_way_in_gives_the_same_curve() {
    let circle = input::parse_polynomial("x^2 + y^2 - 1", &["x", "y"]).unwrap();
    let expected = System::curve(["x", "y"], vec![circle]).unwrap();
    let files = [
        "x^2 + y^2 = 1",
        "x, y in [-2, 2]; 0 = 0; x^2 + y^2 = 1",
        "x, y\n0\nx^2 + y^2 - 1\n",
        "1 2\nx^2 + y^2 - 1;\n",
        "Variables\nx in [-2, 2];\ny in [-2, 2];\nConstraints\nx^2 + y^2 = 1;\nend\n",
    ];
    let read = |text: &str| input::read_with(text.as_bytes(), None, &for_trace()).map(|x| x.system);
    let strings = [None, Some(&["x", "y"][..])]
        .map(|names| input::parse_relations_with(&["x^2 + y^2 = 1"], names, &for_trace()));
    let [x, y] = ["x", "y"].map(Expression::variable);
    let built =
        SystemBuilder::new(["x", "y"]).equal(&x * &x + &y * &y, 1).build_for(Purpose::Trace);
    for system in files.map(read).into_iter().chain(strings).chain([built]).map(Result::unwrap) {
        assert_eq!(system.equations(), expected.equations());
        assert!(system.warnings().is_empty());
    }
}

#[test]
fn other_counts_are_refused_with_their_cause() {
    for (text, cause) in [
        ("x^2 + y^2 = 1; x = y", "2 equation(s) in 2 variable(s); `solve` finds its roots"),
        ("x^2 = 2", "1 equation(s) in 1 variable(s); `solve` finds its roots"),
        ("x^2 + y^2 = K", "1 equation(s) in 3 variable(s) (`x`, `y`, `K`); give a parameter"),
        ("x, y in [0, 1]; x + y = z", "perhaps mistyped: `z`"),
        ("x, y in [0, 1]; x + y = y + x", "0 equation(s) in 2 variable(s)"),
        ("x in [0, 1]", "0 equation(s) in 1 variable(s)"),
        ("x, y in [0, 1]; xy = 1", "ambiguous"),
        ("", "the input is empty"),
    ] {
        let error = input::read_with(text.as_bytes(), None, &for_trace()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn solve_points_to_trace_for_a_curve_and_else_to_enclose() {
    let from_text = |text| input::parse(text).unwrap_err();
    let from_strings = |names| input::parse_relations(&["x + y"], Some(names)).unwrap_err();
    for error in [from_text("x + y"), from_strings(&["x", "y"])] {
        assert!(error.to_string().contains("use `trace`"), "{error}");
    }
    for error in [from_text("x + y + z"), from_strings(&["x", "y", "z"])] {
        assert!(error.to_string().contains("`enclose` takes any relations"), "{error}");
    }
}
