//! Equations with functions, in one expression u, whose zeros are all known exactly.
//!
//! If g is one to one and g′(c) ≠ 0, then g(f + c) − g(c) has the zeros of f and their multiplicities, and
//! it may be undefined anywhere else. A factor that is never zero removes the zeros where it is undefined.

use fastrand::Rng;
use subdivision_solver::rug::Rational;

use crate::planted::pick;

/// In each, `@` is zero exactly where the whole is.
pub const ONE_TO_ONE: [&str; 36] = [
    "exp(@) - 1",
    "exp(@ - 3) - exp(-3)",
    "2^@ - 1",
    "log(@ + 1)",
    "log(@ + 1e-9) - log(1e-9)",
    "log2(@ + 1/8) + 3",
    "log10(10 - @) - 1",
    "sinh(@/8 + 1) - sinh(1)",
    "tanh(@ + 1/2) - tanh(1/2)",
    "asinh(@)",
    "acosh(@ + 1.001) - acosh(1.001)",
    "atanh(@ + 0.99) - atanh(0.99)",
    "asin(@ + 1/2) - pi/6",
    "acos(@ - 0.999) - acos(-0.999)",
    "atan(50*@ + 1) - pi/4",
    "sin(atan(@))",
    "tan(asin(@))",
    "cos(acos(@/2))",
    "cot(acos(@))",
    "cosh(sqrt(@ + 1)) - cosh(1)",
    "sqrt(@ + 1e-6) - 1e-3",
    "cbrt(@ + 1) - 1",
    "(@ + 1)^2.37 - 1",
    "(@ + 1/4)^(-1/2) - 2",
    "(@ + 1)^pi - 1",
    "1/(@ + 1/100) - 100",
    "coth(@ + 1) - coth(1)",
    "csch(@ - 1/3) + csch(1/3)",
    "asec(@ + 2) - pi/3",
    "acot(@ + 1) - pi/4",
    "atan2(@, 1)",
    "atan2(@ + 1/8, -1) - atan2(1/8, -1)",
    "atan2(1, @) - pi/2",
    "max(@, 2*@)",
    "min(@, @/3)",
    "@ + abs(@)/2",
];

/// These are defined and positive everywhere.
const POSITIVE: [&str; 8] = [
    "2 + sin(9*@)",
    "exp(-@^2)",
    "cosh(@)",
    "1 + abs(@)",
    "(2 + @^2)^cos(@)",
    "max(1/4, @)",
    "4 + atan2(@, @^2 + 1)",
    "sech(@) + 1/9",
];
/// These are never zero, and are defined for @ ≠ 0.
const POLES: [&str; 4] = ["1/@", "1/@^2", "1/atan(@)", "1 + log(@^2)^2"];
/// For @ > 0.
const OPEN: [&str; 4] = ["1 + log(@)^2", "1/sqrt(@)", "@^@", "1 + 0*log(@)"];
/// For @ ≥ 0.
const CLOSED: [&str; 3] = ["1 + sqrt(@)", "1 + @^1.5", "2 + tanh(sqrt(@))"];

pub struct Equation {
    pub text: String,
    /// A multiple one is listed as often as it counts. The first is never removed.
    pub zeros: Vec<Rational>,
    /// Where a square root is zero, so that a root counts as on the boundary.
    pub edge: Option<Rational>,
}

pub fn filled(template: &str, argument: &str) -> String {
    format!("({})", template.replace('@', &format!("({argument})")))
}

impl Equation {
    /// Another one with the first zero of this one.
    pub fn with_functions(mut self, rng: &mut Rng, u: &str) -> Self {
        if rng.u8(..3) == 0 {
            self.replace(rng, u);
        }
        for _ in 0..pick(rng, &[0, 1, 1, 1, 2]) {
            self.text = filled(pick(rng, &ONE_TO_ONE), &self.text);
        }
        if rng.u8(..3) == 0 {
            self.text = format!("({}*{})", self.text, filled(pick(rng, &POSITIVE), u));
        }
        if rng.bool() {
            self.restrict(rng, u);
        }
        self
    }

    /// Those that are periodic are defined only for |@| < 9/4.
    fn replace(&mut self, rng: &mut Rng, u: &str) {
        let whole: &[i8] = &[0, -6, -3, 3, 6];
        let (template, thirds) = pick(
            rng,
            &[
                ("sin(pi*@)/sqrt(81/16 - @^2)", whole),
                ("tan(pi*@)*(1 + log(81/16 - @^2)^2)", whole),
                ("cot(pi*(@ + 1/2))/sqrt(81/16 - @^2)", whole),
                ("(2*cos(pi*(@ - 1/3)) - 1)/sqrt(81/16 - @^2)", &[0, -6, -4, 2, 6]),
                ("(sec(pi*(@ - 1/3)) - 2)/sqrt(81/16 - @^2)", &[0, -6, -4, 2, 6]),
                ("abs(@ - 1/3) - 1/3", &[0, 2]),
                ("max(@, -1 - @)", &[0, -3]),
                ("min(@, 2 - 3*@)", &[0, 2]),
                ("cosh(@ + 1/3) - cosh(1/3)", &[0, -2]),
                ("((@ + 1)/4)^((@ + 1)/4) - sqrt(1/2)", &[0, 3]),
            ],
        );
        let first = self.zeros[0].clone();
        self.text = filled(template, &format!("{u} - ({first})"));
        self.zeros = thirds.iter().map(|&k| Rational::from((k, 3)) + &first).collect();
    }

    /// Puts a pole or the edge of a domain on a zero, or just beside it.
    fn restrict(&mut self, rng: &mut Rng, u: &str) {
        let gap = Rational::from(pick(rng, &[0, 0, 1, -1])) >> pick(rng, &[2u32, 20, 70]);
        let (edge, first) = (pick(rng, &self.zeros) + gap, self.zeros[0].clone());
        let sign = if first > edge || first == edge && rng.bool() { 1 } else { -1 };
        let height = |zero: &Rational| Rational::from(zero - &edge) * sign;
        let template = match rng.u8(..3) {
            0 if first != edge => {
                self.zeros.retain(|zero| height(zero) != 0);
                pick(rng, &POLES)
            }
            1 if first != edge => {
                self.zeros.retain(|zero| height(zero) > 0);
                pick(rng, &OPEN)
            }
            _ => {
                self.zeros.retain(|zero| height(zero) >= 0);
                self.edge = Some(edge.clone());
                pick(rng, &CLOSED)
            }
        };
        let factor = filled(template, &format!("({sign})*({u} - ({edge}))"));
        self.text = format!("({}*{factor})", self.text);
    }
}

/// A discrete boundary value problem, and its only root. Each equation gives the next variable, and the
/// last ties them all to the first.
pub fn chain(rng: &mut Rng, n: usize) -> (String, Vec<Rational>) {
    let root = Vec::from_iter((0..n).map(|_| Rational::from((rng.i8(-6..=6), 8))));
    let mut text: String = (0..n).map(|i| format!("x{i} in [-1, 2]\n")).collect();
    let offset = |i: usize| format!("(x{i} - ({}))", root[i]);
    let [near, far] = pick(rng, &[["2", "-1"], ["1", "0"], ["1/3", "1/2"], ["-1.9", "-1"]]);
    let (function, weight) = (pick(rng, &ONE_TO_ONE), pick(rng, &[n * n, 4 * n]));
    for i in 1..n {
        let (last, before) = (offset(i - 1), offset(i.saturating_sub(2)));
        let force = filled(function, &last);
        text += &format!("{} = {near}*{last} + ({far})*{before} + {force}/{weight}\n", offset(i));
    }
    let factor = filled(pick(rng, &POSITIVE), &format!("x{}", n - 1));
    (format!("{text}{}*{factor} = 0\n", offset(0)), root)
}
