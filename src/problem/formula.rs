//! A polynomial as it was written, before expansion.

use rug::Rational;

/// One operation of a [`Formula`]. Operands are the indices of earlier steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Constant(Rational),
    Variable(usize),
    /// The sum of weight × operand.
    Sum(Vec<(Rational, usize)>),
    Product(usize, usize),
    Power(usize, u32),
}

/// A straight-line program whose last step is the polynomial.
///
/// A factored form often encloses better than its expansion, so contraction uses both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Formula {
    pub steps: Vec<Step>,
}

impl Formula {
    /// The variables and definitions that it uses, some perhaps several times.
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|x| if let Step::Variable(x) = x { Some(*x) } else { None })
    }
}
