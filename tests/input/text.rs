//! Our own format, and the functions that take strings.

use subdivision_solver::input::{self, Format};
use subdivision_solver::rug::{Integer, Rational, ops::Pow};
use subdivision_solver::{Bound, Error, Polynomial, Span};

use crate::{assert_same, polynomial, rational, read};

#[test]
fn reads_declarations_equations_and_comments() {
    let problem = read(
        "# an ellipse and a line\nx in [-2, 1/3]\ny in [-inf, inf]\n\
         x^2 + 4*y^2 = 1\n(x - 0.5)*3/2 - y  # equal to zero\n",
    );
    let ellipse = Polynomial::new(2, [([2, 0], 1), ([0, 2], 4), ([0, 0], -1)]).unwrap();
    let line = [([1, 0], (3, 2)), ([0, 1], (-1, 1)), ([0, 0], (-3, 4))];
    assert_eq!(problem.format, Format::Text);
    assert_eq!(problem.system.equations(), [ellipse, Polynomial::new(2, line).unwrap()]);
    assert_eq!(problem.domain, [Span::new(-2, (1, 3)).unwrap(), Span::ALL]);
}

#[test]
fn orders_variables_as_declared_then_by_first_appearance() {
    let problem = read("c + 2*b + 3*a + 4*d\nc\nb\na\nd in [0, 1]\na in [2, 3]");
    assert_eq!(problem.system.variables(), ["d", "a", "c", "b"]);
    assert_same(&problem, &read("d in [0,1]; a in [2,3]; c, b in R; 4d + 3a + c + 2b; c; b; a"));
    assert_eq!(problem.domain[2], Span::ALL);
}

#[test]
fn numbers_are_exact() {
    for (text, value) in [
        ("0.1", "1/10"),
        ("-1/3", "-1/3"),
        ("1.", "1"),
        (".5", "1/2"),
        ("1.e3", "1000"),
        ("012.500E-2", "1/8"),
        ("25e\u{2212}1", "5/2"),
        ("0e999999999999", "0"),
        ("7./10", "7/10"),
        ("18446744073709551616", "18446744073709551616"),
        ("2^-3", "1/8"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("2^-2^2", "1/16"),
        ("(-2/3)^-3", "-27/8"),
        ("10⁻²", "1/100"),
        ("1/2/4", "1/8"),
        ("1/-2*4", "-2"),
        ("1 - -+-1", "0"),
    ] {
        assert_eq!(input::parse_bound(text), Ok(rational(value).into()), "{text}");
    }
    let tiny = Rational::from(Integer::from(10).pow(1000)).recip();
    assert_eq!(input::parse_bound("1e-1000"), Ok(tiny.into()));
    assert_eq!(input::parse_bound(" -Inf"), Ok(Bound::NegativeInfinity));
    assert_eq!(input::parse_bound("oo"), Ok(Bound::PositiveInfinity));
    for text in ["", "nan", "x", "1,5", "1 2", "inf - inf", "1/0", "pi", "0x10", "1_000"] {
        assert!(matches!(input::parse_bound(text), Err(Error::Syntax(_))), "{text}");
    }
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (text, meaning) in [
        ("x/2 - y", "0.5*x - y"),
        ("x^1/2", "0.5*x"),
        ("-x^2", "-1*x*x"),
        ("x*-y^2", "-1*x*y*y"),
        ("x^2^3", "x^8"),
        ("x+y+1/2*x*y^2*x^2^3*y**2*y^1e1*x^2y-0*x", "x + y + 0.5 * x^11 * y^15"),
        ("x/2*y^2*z^1y+1", "0.5 * x * y^3 * z + 1"),
        ("x^(1 + 1)", "x*x"),
        ("x^0 + (x + y)^0", "2"),
        ("x/2^2*y", "0.25*x*y"),
        ("x - (y - (z - 1))", "x - y + z - 1"),
        ("(x + y)^2 = (x - y)^2", "4*x*y"),
        ("(x - x)^3*y + 0*(x + y)", "0"),
        ("sqr(x - 1) + pow(y, 3)", "x^2 - 2*x + 1 + y^3"),
        ("2x^2y - 3(x + 1)(y)z", "2*x^2*y - 3*x*y*z - 3*y*z"),
        ("x y(z + 1)", "x*y*z + x*y"),
    ] {
        assert_eq!(polynomial(text), polynomial(meaning), "{text}");
    }
}

#[test]
fn inequalities_become_positive_polynomials() {
    for (text, sides) in [
        ("x + y <= 1", &["1 - x - y"][..]),
        ("x*y > 0", &["x*y"]),
        ("x ≥ y²", &["x - y^2"]),
        ("0 < (x + 1)*y ≤ z", &["x*y + y", "z - x*y - y"]),
        ("3 > x >= y > -1", &["3 - x", "x - y", "y + 1"]),
        ("(x + y)^2 in [1, 4]", &["(x + y)^2 - 1", "4 - (x + y)^2"]),
        ("x + y in [-inf, 2]", &["2 - x - y"]),
    ] {
        let found = input::parse_inequality(text, &["x", "y", "z"]).unwrap();
        let found: Vec<_> = found.iter().map(|side| side.polynomial().clone()).collect();
        assert_eq!(found, sides.iter().map(|side| polynomial(side)).collect::<Vec<_>>(), "{text}");
        let in_a_file = read(&format!("x; y; z\n{text}"));
        assert_eq!(in_a_file.system.inequalities().len(), sides.len());
    }
    assert!(input::parse_inequality("x = 1", &["x"]).is_err());
    assert!(input::parse_polynomial("x < 1", &["x"]).is_err());
}

#[test]
fn an_equation_continues_where_it_cannot_have_ended() {
    let expected = read("x*y + x - 1 = 0\n-x + y");
    for first in [
        "x*y +\n  x -  # comment\n\n 1",
        "(x*y\n + x\n - 1)",
        "x*y \\\n + x \\ \r\n - 1",
        "x\n * y + x\n = 1",
        "x*y + x =\n 1",
    ] {
        assert_same(&read(&format!("{first}\n-x + y")), &expected);
    }
}

#[test]
fn zero_equations_are_valid() {
    for text in ["x in [0, 1]\n0 = 0", "x - x", "0\nx in [0, 1]", "x in [0, 1]\n0", "0*x"] {
        assert_eq!(read(text).system.equations()[0].term_count(), 0, "{text}");
    }
}

#[test]
fn declared_names_are_never_second_guessed() {
    let problem = read("x, y, xy, pi, max in [0, 4]\nxy - x*y; x - 1; y - 2; pi - 3; max - 1");
    assert_eq!(problem.system.variables(), ["x", "y", "xy", "pi", "max"]);
    assert_eq!(read("e in [2e-3, 1]\n2.5e-3*e - 1e-3").system.equations()[0].term_count(), 2);
    assert_eq!(read("variables in [0, 1]\nvariables - 1").format, Format::Text);
}

#[test]
fn relations_come_one_to_a_string() {
    let system = input::parse_relations(&["y = 2\n - x", "0 < x < 1", "x - 1;"], None).unwrap();
    assert_eq!(system.variables(), ["y", "x"]);
    assert_eq!(system.fingerprint(), read("y + x - 2; x - 1; x > 0; x < 1").system.fingerprint());

    let error = |relations: &[&str], names| input::parse_relations(relations, names).unwrap_err();
    let message = error(&["x - 1", "y + w"], Some(&["x", "y"])).to_string();
    assert!(message.starts_with("relation 2, line 1, column 5: unknown variable `w`"), "{message}");
    assert!(error(&["x +", "y"], None).to_string().starts_with("relation 1, line 1, column 4"));
    assert!(error(&["x; y"], None).to_string().contains("one relation"));
    assert_eq!(error(&["x"], Some(&["x", "y"])), Error::NotSquare { equations: 1, variables: 2 });
    assert_eq!(error(&[], None), Error::NotSquare { equations: 0, variables: 0 });
    assert!(matches!(error(&["x", "x"], Some(&["x", "x"])), Error::System(_)));
}

/// Terms that follow a sign are read from the bytes. In brackets, they go through the whole grammar.
#[test]
fn plain_terms_mean_what_they_do_in_brackets() {
    let numbers =
        ["", "1*", "0*", "007*", "3/7*", "0/5*", "2.50*", "1e3*", "2e-400*", "9007199254740993*"];
    let powers = ["x", "y^2", "z**3", "x^0", "x^2^2", "x/3", "k", "k^2", "y^10", "x1", "2"];
    for seed in 0..500 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (mut plain, mut bracketed) = (String::new(), String::new());
        for _ in 0..rng.usize(1..30) {
            let factors = Vec::from_iter((0..rng.usize(1..4)).map(|_| rng.choice(powers).unwrap()));
            let term = format!("{}{}", rng.choice(numbers).unwrap(), factors.join("*"));
            let sign = rng.choice([" + ", " - ", "+", "-"]).unwrap();
            plain += &format!("{sign}{term}");
            bracketed += &format!("{sign}({term})");
        }
        let [a, b] = [&plain, &bracketed]
            .map(|sum| read(&format!("x, y, z, x1 in R; let k = 2/3; x; y; z; x1^9{sum}")));
        assert_same(&a, &b);
        assert_eq!(a.system.fingerprint(), b.system.fingerprint(), "{plain}");
    }
}

#[test]
fn a_polynomial_of_doubles_is_that_of_their_exact_values() {
    let doubles = vec![0.1, -3.0, 5e-324, 1e300, 2f64.powi(60), 1.0, -0.0, 3.0, 1e-17];
    let exponents = [0, 1, 2, 3, 4, 5, 6, 1, 5];
    let exact =
        exponents.iter().zip(&doubles).map(|(&k, &c)| ([k], Rational::from_f64(c).unwrap()));
    let exact = Polynomial::new(1, exact).unwrap();
    let short = Polynomial::from_doubles(1, &exponents, doubles).unwrap();
    let [a, b] =
        [&short, &exact].map(|p| subdivision_solver::System::new(["x"], vec![p.clone()]).unwrap());
    assert_eq!(a.fingerprint(), b.fingerprint());
    assert_eq!((short.term_count(), &short), (5, &exact));
    assert!(Polynomial::from_doubles(1, &[0], vec![f64::NAN]).is_err());
}

/// Saved results have a column for each hidden unknown, so these counts must not change.
#[test]
fn quotients_share_an_unknown_only_if_they_are_written_alike() {
    let columns = |text: &str| read(text).system.equations()[0].variable_count();
    assert_eq!(columns("x = y; 1/(1+x*x+y) + x/(x*x+y+1) = 1"), 3);
    assert_eq!(columns("x = y; 1/(1+x*x+y) + x/(1+y+x^2) = 1"), 4);
}
