//! A random expression, its expansion and its formula have the same exact value.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rug::{Integer, Rational, ops::Pow};

use super::kernels::{Entry, Slots, product_by_merging};
use super::packing::Packing;
use crate::System;
use crate::input::budget::Budget;
use crate::input::{parse_polynomial, read};
use crate::problem::{Formula, Step};

const NAMES: [&str; 3] = ["x", "y", "z"];

/// Where expressions are compared. A wrong expansion is all but sure to differ here.
fn point() -> [Rational; 3] {
    [(1_000_003, 7919), (-104_729, 65_537), (7, 999_983)].map(Rational::from)
}

/// Text, with its value at [`point`] and a bound on its degree.
#[derive(Clone, Debug)]
struct Expression {
    text: String,
    value: Rational,
    degree: u32,
    /// 0 for a sum, 1 for a product or a power, 2 for what never needs parentheses.
    tightness: u8,
}

impl Expression {
    fn leaf(text: String, value: Rational, degree: u32) -> Self {
        Self { text, value, degree, tightness: 2 }
    }

    fn operand(&self, tightness: u8) -> String {
        if self.tightness < tightness { format!("({})", self.text) } else { self.text.clone() }
    }

    fn combined(self, other: Self, operation: u8, k: u32) -> Self {
        let (a, b) = (&self.value, &other.value);
        let (left, right) = (self.operand(1), other.operand(1));
        let higher = self.degree.max(other.degree);
        let (text, value, degree, tightness) = match operation {
            0 => (format!("{} + {}", self.text, other.text), a.clone() + b, higher, 0),
            1 => (format!("{} - {right}", self.text), a.clone() - b, higher, 0),
            2 | 3 if self.degree + other.degree <= 24 => {
                (format!("{left}*{right}"), a.clone() * b, self.degree + other.degree, 1)
            }
            4 | 5 if self.degree.max(1) * k <= 24 => {
                (format!("{}^{k}", self.operand(2)), a.clone().pow(k), self.degree * k, 1)
            }
            6 => (format!("{left}/{}", k + 1), a.clone() / (k + 1), self.degree, 1),
            _ => (format!("-{left}"), -a.clone(), self.degree, 0),
        };
        Self { text, value, degree, tightness }
    }
}

/// Expressions in the variables and in `named`.
fn expression(named: Vec<Expression>) -> impl Strategy<Value = Expression> {
    let variable = |(name, value): (&str, _)| Expression::leaf(name.into(), value, 1);
    let names: Vec<_> = NAMES.into_iter().zip(point()).map(variable).chain(named).collect();
    let number = (0..40u32).prop_map(|tenths| {
        Expression::leaf(format!("{}.{}", tenths / 10, tenths % 10), (tenths, 10).into(), 0)
    });
    prop_oneof![3 => proptest::sample::select(names), 1 => number].prop_recursive(
        6,
        48,
        2,
        |inner| {
            (inner.clone(), inner, 0..8u8, prop_oneof![0..4u32, 0..24u32])
                .prop_map(|(a, b, operation, k)| a.combined(b, operation, k))
        },
    )
}

fn value_of(formula: &Formula) -> Rational {
    let mut values: Vec<Rational> = Vec::new();
    for step in &formula.steps {
        values.push(match step {
            Step::Constant(number) => number.clone(),
            Step::Variable(index) => point()[*index].clone(),
            Step::Sum(terms) => terms.iter().map(|(weight, i)| weight.clone() * &values[*i]).sum(),
            Step::Product(a, b) => values[*a].clone() * &values[*b],
            Step::Power(base, exponent) => values[*base].clone().pow(*exponent),
        });
    }
    values.pop().unwrap()
}

fn system(text: &str) -> System {
    read(text.as_bytes(), None).unwrap_or_else(|error| panic!("{error}")).system
}

/// Checks a system whose first equation alone may have a formula.
fn check(text: &str, value: Rational) {
    let system = system(text);
    assert_eq!(system.equations()[0].value_at(&point()).unwrap(), value);
    system.formulas().iter().for_each(|formula| assert_eq!(value_of(formula), value));
}

/// Polynomials in two variables, with the coefficients that make digits borrow and carry.
fn integer_polynomial() -> impl Strategy<Value = Vec<Entry>> {
    let coefficients = proptest::sample::select(vec![1, -1, 2, -2, (1 << 29) - 1, 1 - (1 << 29)]);
    proptest::collection::btree_map((0..4u32, 0..4u32), coefficients, 0..16).prop_map(|terms| {
        let packing = Packing::new(2, 12);
        let entry = |((x, y), coefficient): (_, i32)| {
            let mut key = packing.unit();
            packing.multiply(&mut key, 0, x);
            packing.multiply(&mut key, 1, y);
            (key, Integer::from(coefficient))
        };
        terms.into_iter().map(entry).collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn expansion_and_formula_equal_the_text(a in expression(vec![]), b in expression(vec![])) {
        // Declaring last makes the final order differ from that of first appearance.
        let text = format!("{} = {}; 0; 0; x, y, z in R", a.text, b.text);
        check(&text, a.value.clone() - &b.value);
        // Without spaces, monomials take the fast path.
        check(&text.replace(" + ", "+").replace(" - ", "-"), a.value - b.value);
    }

    #[test]
    fn abbreviations_keep_their_value(
        (named, equation) in expression(vec![]).prop_flat_map(|named| {
            let name = Expression::leaf("w".into(), named.value.clone(), named.degree);
            (Just(named), expression(vec![name; 2]))
        })
    ) {
        let constraints = format!("w = {}; {} = w; x = 0; y = 0", named.text, equation.text);
        let file = format!("variables x; y; z; constraints {constraints} end");
        check(&file, equation.value - named.value);
    }

    #[test]
    fn both_products_agree(a in integer_polynomial(), b in integer_polynomial(), words in 1..3usize) {
        let slots = Slots { packing: Packing::new(2, 12), degrees: &[6, 6], words };
        prop_assert_eq!(slots.product(&a, &b), product_by_merging(&a, &b, &Budget::for_text("")).unwrap());
    }

    #[test]
    fn monomials_may_take_several_words(a in expression(vec![])) {
        let names: Vec<String> = (0..90).map(|index| match index % 44 {
            0 => NAMES[index / 44].into(),
            _ => format!("v{index}"),
        }).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let at: Vec<Rational> = (0..90).map(|index| point()[index / 44].clone()).collect();
        prop_assert_eq!(parse_polynomial(&a.text, &names).unwrap().value_at(&at), Some(a.value));
    }
}

#[test]
fn only_small_factored_equations_get_a_formula() {
    for plain in ["x^2 - 2", "2*(x^2 - (x + 1))/3 = 1", "(2*x)^2*(x) - 1"] {
        assert_eq!(system(plain).formulas(), [], "{plain}");
    }
    let long: String = (1..3000).map(|k| format!(" + x^{k}")).collect();
    assert_eq!(system(&format!("(x + 1)^2{long}")).formulas(), []);

    let steps = [
        Step::Variable(0),
        Step::Constant((-6).into()),
        Step::Sum(vec![(1.into(), 0), (1.into(), 1)]),
        Step::Power(2, 2),
        Step::Sum(vec![((1, 2).into(), 3), ((-3, 2).into(), 0)]),
    ];
    assert_eq!(system("((x - 2*3)^2 - 3*x)/2").formulas()[0].steps, steps);
}

#[test]
fn a_formula_computes_an_abbreviation_once() {
    let steps: String = (0..8).map(|k| format!("a{} = 4*a{k}*(1 - a{k});", k + 1)).collect();
    let system = system(&format!("variables a0; constraints {steps} a8 = a0 end"));
    assert!(system.formulas()[0].steps.len() < 50);
}
