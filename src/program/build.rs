//! Makes the program of a system.

use std::collections::BTreeMap;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Node, Program, Row};
use super::weights::{ONE, Weights};
use crate::arith::{Call, Wide};
use crate::limits::MAX_PROGRAM_SIZE;
use crate::problem::{Definition, Factor, Formula, Function, Operation, PowerBase, Radicand, Step};
use crate::stop::Stop;
use crate::{Error, Polynomial, Result, System};

/// A polynomial is factored by its first columns, to so many levels.
const MAX_FACTORING_DEPTH: usize = 32;
/// A relation whose coefficients are so many bits from 1 is scaled, so that doubles can hold them.
const SCALED_BITS: i64 = 200;

/// A polynomial in the constants.
type Weight = Vec<(Vec<Factor>, Rational)>;

impl Program {
    /// `consequences` are further polynomials in the system's columns that are zero at every root.
    pub fn new(system: &Arc<System>, consequences: &[Polynomial], stop: &Stop) -> Result<Self> {
        Self::built(Builder::new(system), system, consequences, stop)
    }

    /// The same, but each row has the very value of its relation, and not that of a multiple.
    pub fn unscaled(system: &Arc<System>, stop: &Stop) -> Result<Self> {
        Self::built(Builder { may_scale: false, ..Builder::new(system) }, system, &[], stop)
    }

    /// The program of a system in which the uncertain constants are further variables, after its own.
    pub fn with_constants_as_variables(system: &Arc<System>, stop: &Stop) -> Result<Self> {
        let mut builder = Builder::new(system);
        for (column, _) in system.uncertain_columns() {
            builder.axis_of.insert(column, builder.nodes.len());
            builder.nodes.push(Node::Variable(builder.nodes.len()));
        }
        Self::built(builder, system, &[], stop)
    }

    fn built(
        mut builder: Builder,
        system: &Arc<System>,
        consequences: &[Polynomial],
        stop: &Stop,
    ) -> Result<Self> {
        let equations =
            Vec::from_iter(system.equations().iter().map(|x| builder.relation(x, true)));
        let consequences = Vec::from_iter(consequences.iter().map(|x| builder.relation(x, true)));
        let sides = system.inequalities().iter().map(|x| builder.relation(x.polynomial(), false));
        let (sides, guards) = (Vec::from_iter(sides), builder.guards());
        let Builder { nodes, weights, axis_of, .. } = builder;
        let (axes, mut room) = (system.variables().len() + axis_of.len(), MAX_PROGRAM_SIZE);
        let mut rows = |results: Vec<usize>| -> Result<Vec<Row>> {
            results.into_iter().map(|result| row(&nodes, axes, result, &mut room)).collect()
        };
        let (equations, inequalities, guards) = (rows(equations)?, rows(sides)?, rows(guards)?);
        let consequences = rows(consequences)?;
        let mut varies = vec![true; axes];
        nodes[axes..].iter().for_each(|node| varies.push(node.operands().any(|x| varies[x])));
        let exact = weights.into_iter().map(|x| Polynomial::of_monomials(system.columns(), x));
        let weights = Weights::new(system.clone(), exact.collect(), stop)
            .ok_or_else(|| Error::Stopped("stopped while the constants were computed".into()))?;
        Ok(Self { axes, nodes, varies, equations, consequences, inequalities, guards, weights })
    }
}

/// `room` is what is left of the limit.
fn row(all: &[Node], axes: usize, result: usize, room: &mut u64) -> Result<Row> {
    let (mut used, mut unseen) = (FxHashSet::from_iter([result]), vec![result]);
    while let Some(node) = unseen.pop() {
        unseen.extend(all[node].operands().filter(|&operand| used.insert(operand)));
    }
    let mut used = Vec::from_iter(used);
    used.sort_unstable();
    let nodes = used.split_off(used.partition_point(|&node| node < axes));
    let operations = nodes.iter().map(|&node| all[node].operands().count() as u64).sum();
    *room = room.checked_sub(operations).ok_or_else(|| {
        Error::Limit(format!(
            "the relations are over the limit of {MAX_PROGRAM_SIZE} operations, with a shared \
             expression counted in each that uses it"
        ))
    })?;
    Ok(Row { axes: used, size: nodes.iter().map(|&node| all[node].size()).sum(), nodes })
}

struct Builder<'a> {
    system: &'a System,
    /// Whether a relation may be divided by a factor that is never zero.
    may_scale: bool,
    first_constant: usize,
    /// By column, the uncertain constants that are variables of the program. Any others are in its weights.
    axis_of: FxHashMap<usize, usize>,
    nodes: Vec<Node>,
    known: FxHashMap<Node, usize>,
    weights: Vec<Weight>,
    known_weights: FxHashMap<Weight, usize>,
    /// For each definition that varies, its operands' nodes, once they are made.
    operands: Vec<Option<[usize; 2]>>,
    /// For each, whether some node is defined only where it is.
    is_used: Vec<bool>,
}

impl<'a> Builder<'a> {
    fn new(system: &'a System) -> Self {
        let (axes, varying) = (system.variables().len(), system.definitions().0.len());
        let mut builder = Self {
            system,
            may_scale: true,
            first_constant: axes + varying,
            axis_of: FxHashMap::default(),
            nodes: (0..axes).map(Node::Variable).collect(),
            known: FxHashMap::default(),
            weights: Vec::new(),
            known_weights: FxHashMap::default(),
            operands: vec![None; varying],
            is_used: Vec::from_iter(
                system.definitions().0.iter().map(|x| x.uncertain_span().is_some()),
            ),
        };
        assert_eq!(builder.number(1.into()), ONE);
        builder
    }

    /// Whether a column belongs in the weights.
    fn is_number(&self, column: usize) -> bool {
        column >= self.first_constant
            || self.system.definition(column).is_some_and(|x| x.uncertain_span().is_some())
                && self.axis_of.is_empty()
    }

    fn node(&mut self, node: Node) -> usize {
        if let Node::Sum { constant: None, terms } = &node
            && let [(ONE, only)] = terms[..]
        {
            return only;
        }
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn weight(&mut self, weight: Weight) -> usize {
        *self.known_weights.entry(weight).or_insert_with_key(|weight| {
            self.weights.push(weight.clone());
            self.weights.len() - 1
        })
    }

    fn number(&mut self, number: Rational) -> usize {
        self.weight(vec![(Vec::new(), number)])
    }

    fn constant(&mut self, weight: usize) -> usize {
        self.node(Node::Sum { constant: Some(weight), terms: Vec::new() })
    }

    /// A node of its own that is a sum, and has the value of another.
    fn result(&mut self, node: usize) -> usize {
        self.nodes.push(match &self.nodes[node] {
            sum @ Node::Sum { .. } => sum.clone(),
            _ => Node::Sum { constant: None, terms: vec![(ONE, node)] },
        });
        self.nodes.len() - 1
    }

    /// A node with the zeros and, unless it is an equation, the signs of a polynomial.
    fn relation(&mut self, polynomial: &Polynomial, is_equation: bool) -> usize {
        let simpler =
            self.without_common_factor(polynomial, is_equation).filter(|_| self.may_scale);
        let polynomial = simpler.as_ref().unwrap_or(polynomial);
        self.define_operands(polynomial);
        let node = self.polynomial(polynomial);
        self.result(node)
    }

    /// The polynomial over a factor of all its terms that is never zero, and over a power of two, if it has
    /// such a factor or needs such a scale. Far out, exp(−x²) would underflow and hide the other factors.
    fn without_common_factor(
        &self,
        polynomial: &Polynomial,
        is_equation: bool,
    ) -> Option<Polynomial> {
        let is_never_zero = |factor: &Factor| {
            self.system.definition(factor.axis()).is_some_and(|x| match x.operation {
                Operation::Function(Function::Exp | Function::Cosh) => true,
                Operation::Root { is_reciprocal, .. } => is_reciprocal && is_equation,
                _ => false,
            })
        };
        let mut common = polynomial.monomials().next()?.0.to_vec();
        common.retain(is_never_zero);
        let power_in = |monomial: &[Factor], axis: usize| {
            monomial.iter().find(|x| x.axis() == axis).map_or(0, |x| x.power)
        };
        for (monomial, _) in polynomial.monomials() {
            common.iter_mut().for_each(|x| x.power = x.power.min(power_in(monomial, x.axis())));
            common.retain(|x| x.power > 0);
        }
        let sizes = polynomial.coefficients().iter().map(|c| Wide::from_rational(c).0.exponent);
        let shift = sizes.max().filter(|x| x.abs() > SCALED_BITS && polynomial.written().is_none());
        (!common.is_empty() || shift.is_some()).then_some(())?;
        let term = |(monomial, c): (&[Factor], &Rational)| {
            let lowered = monomial
                .iter()
                .map(|x| Factor::new(x.axis(), x.power - power_in(&common, x.axis())));
            (lowered.filter(|x| x.power > 0).collect(), c.clone() >> shift.unwrap_or(0) as i32)
        };
        Some(Polynomial::of_monomials(
            polynomial.variable_count(),
            polynomial.monomials().map(term),
        ))
    }

    /// The places, among the definitions that vary, of those that a polynomial's nodes will use.
    fn definitions_in(&self, polynomial: &Polynomial) -> Vec<usize> {
        let columns =
            polynomial.written().map_or_else(|| polynomial.axes(), |x| x.columns().collect());
        let varying = columns.into_iter().filter(|&column| column < self.first_constant);
        varying.filter_map(|column| column.checked_sub(self.system.variables().len())).collect()
    }

    /// Makes the operands of all the definitions that a polynomial needs, inner ones first.
    fn define_operands(&mut self, polynomial: &Polynomial) {
        let varying = self.system.definitions().0;
        let (mut needed, mut unseen) = (FxHashSet::default(), self.definitions_in(polynomial));
        while let Some(index) = unseen.pop() {
            if self.operands[index].is_none() && needed.insert(index) {
                unseen.extend(varying[index].operands().flat_map(|x| self.definitions_in(x)));
            }
        }
        let mut needed = Vec::from_iter(needed);
        needed.sort_unstable();
        for index in needed {
            let first = self.polynomial(&varying[index].operand);
            let second = varying[index].second.as_ref().map_or(first, |x| self.polynomial(x));
            self.operands[index] = Some([first, second]);
        }
    }

    /// Nodes for the definitions that no relation uses.
    fn guards(&mut self) -> Vec<usize> {
        let (first, mut guards) = (self.system.variables().len(), Vec::new());
        for index in (0..self.is_used.len()).rev() {
            if !self.is_used[index] {
                let own = (vec![Factor::new(first + index, 1)], 1.into());
                let own = Polynomial::of_monomials(self.system.columns(), [own]);
                self.define_operands(&own);
                let node = self.polynomial(&own);
                guards.push(self.result(node));
            }
        }
        guards
    }

    fn polynomial(&mut self, polynomial: &Polynomial) -> usize {
        if let Some(formula) = polynomial.written() {
            return self.formula(formula);
        }
        let mut terms = BTreeMap::<Vec<Factor>, Weight>::new();
        for (monomial, c) in polynomial.monomials() {
            let (numbers, own) = monomial.iter().partition(|x| self.is_number(x.axis()));
            terms.entry(own).or_default().push((numbers, c.clone()));
        }
        let terms =
            terms.iter_mut().map(|(own, weight)| (&own[..], self.weight(std::mem::take(weight))));
        let terms = Vec::from_iter(terms);
        self.sum(&terms, 0)
    }

    /// The sum of sorted terms, without their first `depth` factors. Terms whose next factor is the same
    /// share it, since x·(a + b) encloses at least as well as x·a + x·b.
    fn sum(&mut self, all: &[(&[Factor], usize)], depth: usize) -> usize {
        let (mut constant, mut terms) = (None, Vec::new());
        let are_alike = |a: &(&[Factor], _), b: &(&[Factor], _)| {
            depth < MAX_FACTORING_DEPTH && a.0.get(depth) == b.0.get(depth)
        };
        for alike in all.chunk_by(are_alike) {
            let (monomial, weight) = alike[0];
            let Some((&first, rest)) = monomial[depth..].split_first() else {
                constant = Some(weight);
                continue;
            };
            let first = self.power(first);
            terms.push(if alike.len() == 1 {
                let times = |product, &factor| {
                    let factor = self.power(factor);
                    self.node(Node::Product(product, factor))
                };
                (weight, rest.iter().fold(first, times))
            } else {
                let inner = self.sum(alike, depth + 1);
                (ONE, self.node(Node::Product(first, inner)))
            });
        }
        self.node(Node::Sum { constant, terms })
    }

    fn formula(&mut self, formula: &Formula) -> usize {
        // A column waits for its exponent, so that a power of a root is one node.
        let mut nodes = Vec::<std::result::Result<usize, usize>>::new();
        for step in &formula.steps {
            let mut operand = |a: usize| nodes[a].unwrap_or_else(|x| self.power(Factor::new(x, 1)));
            let node = match *step {
                Step::Variable(column) => {
                    nodes.push(Err(column));
                    continue;
                }
                Step::Constant(ref value) => {
                    let weight = self.number(value.clone());
                    self.constant(weight)
                }
                Step::Power(_, 0) => self.constant(ONE),
                Step::Power(a, k) => match nodes[a] {
                    Ok(base) => self.whole_power(base, k),
                    Err(column) => self.power(Factor::new(column, k)),
                },
                Step::Product(a, b) => {
                    let product = Node::Product(operand(a), operand(b));
                    self.node(product)
                }
                Step::Sum(ref all) => {
                    let number = |a: usize| match &formula.steps[a] {
                        Step::Constant(value) => Some(value),
                        _ => None,
                    };
                    let numbers =
                        all.iter().filter_map(|(weight, a)| Some(weight.clone() * number(*a)?));
                    let others = all.iter().filter(|(_, a)| number(*a).is_none());
                    let others =
                        Vec::from_iter(others.map(|(weight, a)| (weight.clone(), operand(*a))));
                    let terms =
                        others.into_iter().map(|(weight, a)| (self.number(weight), a)).collect();
                    let constant = numbers.reduce(|a, b| a + b).map(|sum| self.number(sum));
                    self.node(Node::Sum { constant, terms })
                }
            };
            nodes.push(Ok(node));
        }
        nodes[nodes.len() - 1].unwrap_or_else(|column| self.power(Factor::new(column, 1)))
    }

    fn whole_power(&mut self, base: usize, k: u32) -> usize {
        if k == 1 { base } else { self.node(Node::Power(base, k)) }
    }

    /// A power of a column, whose operands are made.
    fn power(&mut self, factor: Factor) -> usize {
        let (column, k) = (factor.axis(), factor.power);
        let Some(Definition { operation, radicand, .. }) = self.system.definition(column) else {
            return self.whole_power(column, k);
        };
        if let Some(&axis) = self.axis_of.get(&column) {
            return self.whole_power(axis, k);
        } else if self.is_number(column) {
            let weight = self.weight(vec![(vec![factor], 1.into())]);
            return self.constant(weight);
        }
        let index = column - self.system.variables().len();
        let operands = self.operands[index].expect("operands are made before their uses");
        self.is_used[index] = true;
        let call = match *operation {
            Operation::IDENTITY if *radicand == Radicand::Any => {
                return self.whole_power(operands[0], k);
            }
            Operation::RECIPROCAL if *radicand == Radicand::Any => Call::Reciprocal,
            // x^(7/3) is smooth at 0, though its cube root is not.
            Operation::Root { degree, is_reciprocal } => {
                let base = PowerBase::of_fraction(*radicand, k % 2 == 1, degree % 2 == 1);
                let size = Rational::from((k, degree));
                let exponent = self.number(if is_reciprocal { -size } else { size });
                let exponent = self.constant(exponent);
                return self.node(Node::Call(Call::power(base), [operands[0], exponent]));
            }
            Operation::Function(function) => Call::Function(function),
            Operation::Binary(binary) => Call::Binary(binary),
            Operation::Pi | Operation::Algebraic { .. } | Operation::Uncertain { .. } => {
                unreachable!("these are constants")
            }
        };
        let base = self.node(Node::Call(call, operands));
        self.whole_power(base, k)
    }
}
