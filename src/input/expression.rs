//! Builds a system with functions from Rust's own operators.
//!
//! The expressions are written out as text, with a name for each part, and read as any other input is. So
//! they mean what the text does, and have its limits.

use std::fmt::Write;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;

use super::{Given, Purpose, parse_relations_with};
use crate::{Error, Result, System};

/// A real expression in named variables. Clones share their parts, and a shared part is evaluated once.
///
/// A number converts into one exactly, so `0.1` is the double and not 1/10.
#[derive(Clone)]
pub struct Expression(Arc<Part>);

enum Part {
    Variable(String),
    /// `None` if it is not finite.
    Number(Option<Rational>),
    /// A text with `{}` in place of each operand.
    Operation(&'static str, Vec<Expression>),
}

/// A long sum would otherwise be dropped by as deep a recursion.
impl Drop for Part {
    fn drop(&mut self) {
        let Self::Operation(_, operands) = self else { return };
        while let Some(Expression(operand)) = operands.pop() {
            if let Some(Self::Operation(_, inner)) = Arc::into_inner(operand).as_mut() {
                operands.append(inner);
            }
        }
    }
}

macro_rules! functions {
    ($($name:ident: $what:literal),*) => {$(
        #[doc = concat!("The ", $what, ".")]
        pub fn $name(&self) -> Self {
            Self::of(concat!(stringify!($name), "({})"), [self.clone()])
        }
    )*};
}

impl Expression {
    /// The variable of this name.
    pub fn variable(name: impl Into<String>) -> Self {
        Self(Part::Variable(name.into()).into())
    }

    /// The number π.
    pub fn pi() -> Self {
        Self::of("pi", [])
    }

    /// A constant of which only these bounds are known. Its clones are the same constant, and each call makes
    /// another.
    pub fn uncertain(lo: impl Into<Self>, hi: impl Into<Self>) -> Self {
        Self::of("uncertain({}, {})", [lo.into(), hi.into()])
    }

    fn of<const N: usize>(template: &'static str, operands: [Self; N]) -> Self {
        Self(Part::Operation(template, operands.into()).into())
    }

    functions!(
        exp: "exponential", ln: "natural logarithm", log2: "binary logarithm", log10: "decimal logarithm",
        sqrt: "square root", cbrt: "real cube root", abs: "absolute value",
        sin: "sine", cos: "cosine", tan: "tangent", cot: "cotangent",
        asin: "inverse sine", acos: "inverse cosine", atan: "inverse tangent",
        sinh: "hyperbolic sine", cosh: "hyperbolic cosine", tanh: "hyperbolic tangent",
        asinh: "inverse hyperbolic sine", acosh: "inverse hyperbolic cosine", atanh: "inverse hyperbolic tangent"
    );

    /// The power, as `^` is in text.
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        Self::of("{}^{}", [self.clone(), exponent.into()])
    }

    /// The angle of the point that has this ordinate and the abscissa `x`, in (−π, π].
    pub fn atan2(&self, x: impl Into<Self>) -> Self {
        Self::of("atan2({}, {})", [self.clone(), x.into()])
    }

    /// The lesser of the two.
    pub fn min(&self, other: impl Into<Self>) -> Self {
        Self::of("min({}, {})", [self.clone(), other.into()])
    }

    /// The greater of the two.
    pub fn max(&self, other: impl Into<Self>) -> Self {
        Self::of("max({}, {})", [self.clone(), other.into()])
    }
}

impl From<&Self> for Expression {
    fn from(other: &Self) -> Self {
        other.clone()
    }
}

impl From<Rational> for Expression {
    fn from(number: Rational) -> Self {
        Self(Part::Number(Some(number)).into())
    }
}

impl From<i32> for Expression {
    fn from(number: i32) -> Self {
        Rational::from(number).into()
    }
}

/// One that is not finite is refused when the system is built.
impl From<f64> for Expression {
    fn from(number: f64) -> Self {
        Self(Part::Number(Rational::from_f64(number)).into())
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $template:literal),*) => {$(
        operators!(@left $trait $method $template, Expression, &Expression);
        operators!(@number $trait $method, i32, f64);
    )*};
    (@left $trait:ident $method:ident $template:literal, $($left:ty),*) => {$(
        impl<T: Into<Expression>> $trait<T> for $left {
            type Output = Expression;

            fn $method(self, other: T) -> Expression {
                Expression::of($template, [self.into(), other.into()])
            }
        }
    )*};
    (@number $trait:ident $method:ident, $($number:ty),*) => {$(
        impl $trait<Expression> for $number {
            type Output = Expression;

            fn $method(self, other: Expression) -> Expression {
                Expression::from(self).$method(other)
            }
        }

        impl $trait<&Expression> for $number {
            type Output = Expression;

            fn $method(self, other: &Expression) -> Expression {
                Expression::from(self).$method(other)
            }
        }
    )*};
}

operators!(Add add "{} + {}", Sub sub "{} - {}", Mul mul "{}*{}", Div div "{}/{}");

impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl Neg for &Expression {
    type Output = Expression;

    fn neg(self) -> Expression {
        Expression::of("-{}", [self.clone()])
    }
}

/// Collects the relations of a [`System`].
///
/// ```
/// use subdivision_solver::input::{Expression, SystemBuilder};
/// use subdivision_solver::{Options, Solver, Span};
///
/// let t = Expression::variable("t");
/// let system = SystemBuilder::new(["t"]).equal(2 * t.sin(), 1).less(t.cos(), 0).build()?;
/// let outcome = Solver::new(system).solve(&[Span::angle()], &Options::default())?;
/// assert!(outcome.is_complete() && outcome.solutions().len() == 1);
/// # Ok::<(), subdivision_solver::Error>(())
/// ```
#[derive(Clone)]
pub struct SystemBuilder {
    variables: Vec<String>,
    relations: Vec<Expression>,
}

impl SystemBuilder {
    /// For these variables, in the order of every box's coordinates.
    pub fn new(variables: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { variables: variables.into_iter().map(Into::into).collect(), relations: Vec::new() }
    }

    fn with(mut self, template: &'static str, sides: [Expression; 2]) -> Self {
        self.relations.push(Expression::of(template, sides));
        self
    }

    /// Adds the equation `left = right`.
    pub fn equal(self, left: impl Into<Expression>, right: impl Into<Expression>) -> Self {
        self.with("{} = {}", [left.into(), right.into()])
    }

    /// Adds the inequality `left < right`.
    pub fn less(self, left: impl Into<Expression>, right: impl Into<Expression>) -> Self {
        self.with("{} < {}", [left.into(), right.into()])
    }

    /// Adds the inequality `left ≤ right`.
    pub fn at_most(self, left: impl Into<Expression>, right: impl Into<Expression>) -> Self {
        self.with("{} <= {}", [left.into(), right.into()])
    }

    /// The system. It fails as its text would, or on a variable that was not listed.
    pub fn build(&self) -> Result<System> {
        self.build_for(Purpose::Solve)
    }

    /// As [`build`](Self::build), with the number of equations that the purpose needs.
    pub fn build_for(&self, purpose: Purpose) -> Result<System> {
        let own = Vec::from_iter((0..self.variables.len()).map(|axis| format!("v{axis}")));
        let axes = self.variables.iter().map(String::as_str).zip(&own).collect();
        let mut writer = Writer {
            axes,
            names: FxHashMap::default(),
            statements: Vec::new(),
            owners: Vec::new(),
        };
        for (index, relation) in self.relations.iter().enumerate() {
            writer
                .write(relation)
                .map_err(|why| Error::System(format!("relation {}: {why}", index + 1)))?;
            writer.owners.resize(writer.statements.len(), index + 1);
        }
        let statements = Vec::from_iter(writer.statements.iter().map(String::as_str));
        let own = Vec::from_iter(own.iter().map(String::as_str));
        let system =
            parse_relations_with(&statements, Some(&own), &Given { purpose, ..Given::default() });
        system.map_err(|error| writer.placed(error))?.renamed(&self.variables)
    }
}

struct Writer<'a> {
    axes: FxHashMap<&'a str, &'a String>,
    /// What stands for each part that has been written.
    names: FxHashMap<*const Part, String>,
    statements: Vec<String>,
    /// For each statement, the number of the relation for which it was written.
    owners: Vec<usize>,
}

impl Writer<'_> {
    /// Writes the parts of a relation from the innermost, and then the relation.
    fn write(&mut self, relation: &Expression) -> std::result::Result<(), String> {
        let mut stack = vec![(relation, false)];
        while let Some((own @ Expression(part), is_ready)) = stack.pop() {
            let name = match &**part {
                _ if self.names.contains_key(&Arc::as_ptr(part)) => continue,
                Part::Variable(name) => String::clone(
                    self.axes
                        .get(&name[..])
                        .ok_or(format!("{name} is not one of the variables"))?,
                ),
                Part::Number(number) => {
                    format!("({})", number.as_ref().ok_or("a number is not finite")?)
                }
                Part::Operation(_, operands) if !is_ready => {
                    stack.push((own, true));
                    stack.extend(operands.iter().map(|operand| (operand, false)));
                    continue;
                }
                Part::Operation(template, operands) => {
                    let name = format!("part{}", self.statements.len());
                    let mut text =
                        if stack.is_empty() { String::new() } else { format!("let {name} = ") };
                    let operands =
                        operands.iter().map(|operand| &self.names[&Arc::as_ptr(&operand.0)][..]);
                    template
                        .split("{}")
                        .zip(operands.chain([""]))
                        .for_each(|(a, b)| _ = write!(text, "{a}{b}"));
                    self.statements.push(text);
                    name
                }
            };
            self.names.insert(Arc::as_ptr(part), name);
        }
        Ok(())
    }

    /// The error with the user's relation as its place.
    fn placed(&self, error: Error) -> Error {
        match error {
            Error::Syntax(fault) => {
                let owner = fault.relation.and_then(|statement| self.owners.get(statement - 1));
                Error::System(format!("relation {}: {}", owner.unwrap_or(&1), fault.message))
            }
            other => other,
        }
    }
}
