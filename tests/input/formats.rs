//! Other solvers' files, each compared with the same system in our own text.

use subdivision_solver::input::{self, Format};

use crate::{assert_refused, assert_same, read};

#[track_caller]
fn assert_reads_as(file: &str, format: Format, text: &str) {
    let problem = read(file);
    assert_eq!(problem.format, format);
    assert_same(&problem, &read(text));
}

#[test]
fn msolve_files() {
    let file = "v, u\n0\nu^2\n-3/4*v\n+1,\n-u*v+2";
    assert_reads_as(file, Format::Msolve, "v, u in R; u^2 - 0.75v + 1; 2 - u*v");
    assert_reads_as("t\n0\n-t^2+2,\n", Format::Msolve, "2 - t^2");
    assert_reads_as("a,b\n0\na-1,2*b-1", Format::Msolve, "a - 1; 2b - 1");
    assert_refused(&[
        ("a,b\n65521\na-1,\nb", 2, "finite fields"),
        ("a,b\n0\na-1,\nc", 4, "unknown variable `c`"),
        ("a,b\n0\na-1,\nab", 4, "write `a*b`"),
        ("a,b\n0\na-1\nb", 4, "`,` between polynomials"),
        ("a,b\n0\na-0,5,\nb", 3, "decimal comma"),
        ("a,a\n0\na,\na", 1, "declared twice"),
    ]);
}

#[test]
fn phcpack_files() {
    let file = " 2 \n q**2\n - 1.5E-01*p;\n p*q - 3;\n\nTITLE : it's {free} /* text; x + i\n";
    assert_reads_as(file, Format::Phcpack, "q^2 - 0.15p; p*q - 3");
    assert_reads_as("1 1\n(2.0E+00 + 0.0E+00*i)*eps - 1;", Format::Phcpack, "2eps - 1");
    assert_refused(&[
        ("2\nx + y;\nx - (1 + 2*i);", 3, "complex coefficients"),
        ("1\nx + I;", 2, "complex coefficients"),
        ("1\nx + 2.5 E-01;", 2, "marks an exponent"),
        ("2 3\nx + y;\nx - z;", 3, "2 equation(s) in 3 variable(s)"),
        ("2 3\nx + y;\nx - y;", 1, "announces 3 unknown(s)"),
        ("3\nx + y;\nx - y;\nTITLE : short", 1, "only 2"),
        ("2\nx + y;\nx - y;\nx*y - 1;", 4, "here is another"),
        ("2\nx + y;\nx - y", 3, "`;`"),
    ]);
}

#[test]
fn minibex_declarations_and_relations() {
    let file = "/* a\nheader */ CONSTANTS n = 2; h in 1./4; k in [3, 3]; // comment
        Variables w[n] in [-1.e2, +oo]; t, s in [-h, .5];
        constraints
          w(1) + k*w[1] = h; sqr(t) = pow(s, n + 1);
          t^2^3 = 1; s + t in [2, 2];
          t <= 1; s*t in [0, oo]
        END";
    let text = "a, b in [-100, inf]; t in R; s in [-1/4, 1/2]
        a + 3b = 1/4; t^2 = s^3; t^6 = 1; s + t = 2; t < 1; s*t > 0";
    assert_reads_as(file, Format::Minibex, text);
    assert_eq!(read(file).system.variables(), ["w(1)", "w(2)", "t", "s"]);
}

#[test]
fn minibex_loops_sums_and_abbreviations() {
    let file = "variables x[4]; constraints
          total = sum(j=1:4, j*x(j));
          for i=0:1; for j=1:2;
            k = 2*i + j; twice = 2*total;
            twice - sum(m=k:3, x(m)^k) = (-1)^k*total
          end end;
          for i=1:0; for j=1:2; x(9) = 0; end; end
        end";
    let text = "a, b, c, d in R
        3(a + 2b + 3c + 4d) - a - b - c; (a + 2b + 3c + 4d) - b^2 - c^2
        3(a + 2b + 3c + 4d) - c^3; a + 2b + 3c + 4d";
    assert_reads_as(file, Format::Minibex, text);
}

#[test]
fn minibex_vectors_and_matrices() {
    let file = "constants m[2][3] = ((1, 2, 3); (4, 5, 6)); v[2] = ((1 + 2)*3; 7);
        variables x[1][2] in (([0, 1], [2, 3]));
        constraints m(1,3)*x(1,1) = v(1); m[1][0]*x[0][1] = v[1]; end";
    assert_reads_as(file, Format::Minibex, "a in [0, 1]; b in [2, 3]; 3a = 9; 4b = 7");
    assert_eq!(read(file).system.variables(), ["x(1,1)", "x(1,2)"]);
}

#[test]
fn minibex_refusals() {
    for (constraint, cause) in [
        ("sign(y) = 2;", "`sign` is not supported"),
        ("y = [1, oo];", "finite bounds"),
        ("y = <1, -0.1>;", "reversed"),
        ("y = z;", "unknown variable `z`"),
        ("y = x(0);", "index 0 is outside `x`: 1 to 2"),
        ("y = x[2];", "index 2 is outside `x`: 0 to 1"),
        ("y = x;", "needs an index"),
        ("y(x(1)) = 1;", "not an array"),
        ("y + 1;", "`=`"),
        ("y = 1/-2*3;", "ambiguous"),
        ("y = 2^-1*3;", "ambiguous"),
        ("y = 0,5;", "decimal comma"),
        ("y = 1 + #7ff0000000000000;", "finite double"),
        ("for y=1:2; y = 1; end", "declared twice"),
        ("y = 1; end y = 2;", "after the last `end`"),
    ] {
        let file =
            format!("variables x[2]; y;\nconstraints x(1) = 0; x(2) = 0;\n{constraint}\nend");
        assert_refused(&[(&file, 3, cause)]);
    }
    assert_refused(&[
        ("constants\nc in [2, 1];\nvariables x; constraints x = c; end", 2, "reversed"),
        ("variables x;\nminimize x^2;", 2, "`minimize` is not supported"),
        ("variables x;\nfunction f(a) return a; end", 2, "`function` is not supported"),
        ("variables x in [0, pi];\nconstraints\nceil(x) = 1; end", 3, "`ceil` is not supported"),
        ("variables x; constraints\nx = 1;", 2, "expected `end`"),
    ]);
}

#[test]
fn a_given_format_overrides_the_content() {
    let file = b"x\n0\nx - 1";
    assert!(input::read(file, Some("msolve".parse().unwrap())).is_ok());
    assert_eq!(input::read(file, Some(Format::Text)).unwrap().system.equations().len(), 3);
    for format in [Format::Minibex, Format::Phcpack] {
        assert!(input::read(file, Some(format)).is_err());
    }
    assert!("maple".parse::<Format>().is_err());
}

#[test]
fn the_manual_shows_a_valid_file_of_each_format() {
    let blocks = include_str!("../../docs/input.md").split("```").skip(1).step_by(2);
    let files = blocks.filter(|block| block.starts_with('\n'));
    let formats: Vec<Format> = files.map(|file| read(file).format).collect();
    assert_eq!(formats, [Format::Text, Format::Msolve, Format::Phcpack, Format::Minibex]);
}
