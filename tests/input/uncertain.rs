//! Reading uncertain constants, and relations of any shape for `enclose`.

use subdivision_solver::input::{self, Given, Problem, Purpose};

use crate::{assert_refused, read};

/// Each constant as `name:lo:hi`.
fn constants(problem: &Problem) -> Vec<String> {
    let all = problem.system.uncertain_constants();
    all.map(|(name, span)| {
        format!("{name}:{}:{}", span.lo().finite().unwrap(), span.hi().finite().unwrap())
    })
    .collect()
}

fn minibex(constants: &str, constraint: &str) -> String {
    format!("Constants\n{constants}\nVariables\nx;\nConstraints\n{constraint};\nend")
}

#[test]
fn every_form_is_read() {
    for (text, expected) in [
        ("let K in [1.9, 2.1]; x^2 = K + K".into(), &["K:19/10:21/10"][..]),
        ("let K = uncertain(1, 2); let L = 2K; x = L".into(), &["K:1:2"]),
        ("x = uncertain(0, 1) - uncertain(0, 1)".into(), &[":0:1", ":0:1"]),
        ("let K in [2, 2]; x = K".into(), &[]),
        ("let K in [1, 2]; x = 1".into(), &[]),
        ("uncertain in [0, 1]; 2 uncertain = 1".into(), &[]),
        (minibex("c in [1, 2];", "x = c"), &["c:1:2"]),
        (minibex("c = <2, 0.5>;", "x = c + [0, 1]"), &["c:3/2:5/2", ":0:1"]),
        (minibex("c[2] = [1, 2];", "x = c(1) - c(2)"), &["c(1):1:2", "c(2):1:2"]),
    ] {
        assert_eq!(constants(&read(&text)), expected, "{text}");
    }
}

#[test]
fn a_parameter_takes_the_place_of_a_let_either_way() {
    for (text, value, expected) in [
        ("x^2 = K", "1:2", &["K:1:2"][..]),
        ("let K = 5; x^2 = K", "[-1/2, 2]", &["K:-1/2:2"]),
        ("let K in [3, 4]; x^2 = K", "1:2", &["K:1:2"]),
        ("let K in [3, 4]; x^2 = K", "7", &[]),
    ] {
        let mut given = Given::default();
        given.parameters = vec![("K".into(), value.into())];
        assert_eq!(
            constants(&input::read_with(text.as_bytes(), None, &given).unwrap()),
            expected,
            "{text}"
        );
    }
}

#[test]
fn an_irrational_end_is_rounded_outward() {
    let problem = read("let K in [sqrt(2), sqrt(3)]; x = K");
    let (_, span) = problem.system.uncertain_constants().next().unwrap();
    let [lo, hi] = [span.lo(), span.hi()].map(|end| end.finite().unwrap().clone().square());
    assert!(lo < 2 && lo > 1.999_999 && hi > 3 && hi < 3.000_001);
}

#[test]
fn what_makes_no_uncertain_constant_is_refused() {
    assert_refused(&[
        ("let K in [2, 1]\nx = K", 1, "reversed"),
        ("let K in [1, inf]\nx = K", 1, "finite bounds"),
        ("x = 1\ny = uncertain(1)", 2, "upper bound"),
        ("x = 1\ny = uncertain(x, 2)", 2, "constant"),
        ("let K in [1, 2]\nx in [0, K]\nx = 1", 2, "uncertain"),
    ]);
}

#[test]
fn only_enclose_takes_relations_of_any_shape() {
    let mut given = Given::default();
    given.purpose = Purpose::Enclose;
    for text in ["x*y > 1", "x + y + z = 1", "x, y in [0, 1]"] {
        assert!(input::read_with(text.as_bytes(), None, &given).is_ok(), "{text}");
    }
    let refusal = input::parse("x*y > 1").unwrap_err().to_string();
    assert!(refusal.contains("`enclose`"), "{refusal}");
}
