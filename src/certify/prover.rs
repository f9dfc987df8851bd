//! Certifies, narrows and places roots, in as much precision as each needs.

use rug::Rational;

use super::boxes::shrink;
use super::{Blockwise, Certificate, Krawczyk, is_inside};
use crate::algebra::{Position, enclose};
use crate::arith::DOUBLE_PRECISION;
use crate::arith::{Double, DyadicBox, Interval, Multi, Point, enclosing, log_width, to_exact};
use crate::eval::{Coefficient, Evaluator, Family, Interpreted, Native, Order, SparseEvaluator};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::model::OnlyRoot;
use crate::program::{Number, Program};
use crate::stop::{Stop, Stopped};
use crate::tuning::newton::{
    FIRST_REFINED_BITS, FROZEN_STEPS, LOST_BITS, NEWTON_ITERATIONS, PRECISION_GRID, SPARE_BITS,
};
use crate::{Options, Span};

/// The precisions of a search: the first, the one that was asked for, and then doubling to the last.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precisions {
    pub first: u32,
    /// The least that a root in the result has.
    pub asked: u32,
    pub last: u32,
}

impl Precisions {
    pub fn above(self, precision: u32) -> Option<u32> {
        let next = if precision < self.asked { self.asked } else { 2 * precision };
        (precision < self.last).then_some(next.min(self.last))
    }

    /// Those from the first that has at least so many bits, or else the last.
    pub fn from(self, bits: u32) -> impl Iterator<Item = u32> {
        let all = std::iter::successors(Some(self.first), move |&precision| self.above(precision));
        all.filter(move |&precision| precision >= bits.min(self.last))
    }
}

/// One thread's operators, at every precision that it has needed.
pub(crate) struct Prover<'a> {
    pub(super) equations: &'a Family,
    inequalities: &'a Family,
    pub(super) stop: &'a Stop,
    pub(super) native: Krawczyk<Native<'a>>,
    precise: Vec<Krawczyk<Interpreted<'a>>>,
    native_inequalities: Native<'a>,
    /// Whether the system is evaluated term by term, and solved block by block.
    is_blockwise: bool,
    blockwise: Option<Blockwise<'a, Double>>,
    precise_blockwise: Vec<Blockwise<'a, Multi>>,
    sparse_inequalities: Option<SparseEvaluator<'a, Double>>,
    ranges: Vec<Double>,
    pub highest_precision: u32,
}

/// An interval type for which a [`Prover`] has an operator.
pub(crate) trait Arithmetic: Coefficient {
    type Evaluator<'a>: Evaluator<Interval = Self>;

    fn operator<'p, 'a>(
        prover: &'p mut Prover<'a>,
        precision: u32,
    ) -> &'p mut Krawczyk<Self::Evaluator<'a>>;

    fn blockwise<'p, 'a>(prover: &'p mut Prover<'a>, precision: u32)
    -> &'p mut Blockwise<'a, Self>;
}

impl Arithmetic for Double {
    type Evaluator<'a> = Native<'a>;

    fn operator<'p, 'a>(prover: &'p mut Prover<'a>, _: u32) -> &'p mut Krawczyk<Native<'a>> {
        &mut prover.native
    }

    fn blockwise<'p, 'a>(prover: &'p mut Prover<'a>, bits: u32) -> &'p mut Blockwise<'a, Self> {
        prover.blockwise.get_or_insert_with(|| Blockwise::new(prover.equations, bits, prover.stop))
    }
}

impl Arithmetic for Multi {
    type Evaluator<'a> = Interpreted<'a>;

    fn operator<'p, 'a>(
        prover: &'p mut Prover<'a>,
        bits: u32,
    ) -> &'p mut Krawczyk<Interpreted<'a>> {
        prover.precise(bits)
    }

    fn blockwise<'p, 'a>(prover: &'p mut Prover<'a>, bits: u32) -> &'p mut Blockwise<'a, Self> {
        prover.highest_precision = prover.highest_precision.max(bits);
        let all = &mut prover.precise_blockwise;
        let index = all.iter().position(|known| known.precision() == bits).unwrap_or_else(|| {
            all.push(Blockwise::new(prover.equations, bits, prover.stop));
            all.len() - 1
        });
        &mut all[index]
    }
}

/// Runs an expression with the operator of a precision, and a box in its arithmetic.
macro_rules! at_precision {
    ($prover:ident, $precision:expr, $exact:expr, |$operator:ident, $sides:ident| $body:expr) => {
        if $precision == DOUBLE_PRECISION {
            let ($operator, $sides) =
                (&mut $prover.native, &mut enclosing::<Double, Vec<_>>($exact, $precision));
            $body
        } else {
            let ($operator, $sides) =
                ($prover.precise($precision), &mut enclosing::<Multi, Vec<_>>($exact, $precision));
            $body
        }
    };
}

impl<'a> Prover<'a> {
    pub fn new(equations: &'a Family, inequalities: &'a Family, stop: &'a Stop) -> Self {
        let dense_axes = Some(equations.variables()).filter(|&n| n <= MAX_DENSE_VARIABLES);
        Self {
            is_blockwise: dense_axes.is_none(),
            blockwise: None,
            precise_blockwise: Vec::new(),
            sparse_inequalities: None,
            equations,
            inequalities,
            stop,
            native: Krawczyk::new(Native::new(equations, stop), dense_axes.unwrap_or(0)),
            precise: Vec::new(),
            native_inequalities: Native::new(inequalities, stop),
            ranges: vec![Double::default(); inequalities.count()],
            highest_precision: DOUBLE_PRECISION,
        }
    }

    /// Narrows roots and tests boxes without the dense operators, even if those would fit.
    pub fn blockwise_if(self, is_sparse: bool) -> Self {
        Self { is_blockwise: self.is_blockwise || is_sparse, ..self }
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.is_due()
    }

    pub(super) fn precise(&mut self, precision: u32) -> &mut Krawczyk<Interpreted<'a>> {
        self.highest_precision = self.highest_precision.max(precision);
        let known =
            self.precise.iter().position(|operator| operator.evaluator.precision() == precision);
        let index = known.unwrap_or_else(|| {
            let evaluator = Interpreted::new(self.equations, precision, self.stop);
            self.precise.push(Krawczyk::new(evaluator, self.equations.variables()));
            self.precise.len() - 1
        });
        &mut self.precise[index]
    }

    /// The cost of all that was done since the last call.
    pub fn take_cost(&mut self) -> u64 {
        let precise = self.precise.iter_mut().map(|operator| std::mem::take(&mut operator.cost));
        let blockwise = self.precise_blockwise.iter_mut().map(Blockwise::take_cost);
        precise
            .chain(blockwise)
            .chain(self.blockwise.as_mut().map(Blockwise::take_cost))
            .sum::<u64>()
            + std::mem::take(&mut self.native.cost)
    }

    /// Whether the natural enclosure of some equation proves that a box holds no root.
    pub fn excludes(&mut self, sides: &[Multi], precision: u32) -> bool {
        if self.is_blockwise {
            let sides: DyadicBox = enclosing(sides, precision);
            return Multi::blockwise(self, precision).natural_excludes(&sides);
        }
        at_precision!(self, precision, sides, |operator, sides| operator.natural_excludes(sides))
    }

    /// A root whose isolation box holds all of `sides`.
    pub fn cover(&mut self, sides: &[Multi], precision: u32) -> Option<Certificate> {
        (self.native.n > 0).then_some(())?;
        at_precision!(self, precision, sides, |operator, start| operator.cover(start))
    }

    /// Any root that Newton's method finds from the middle of `sides`, which becomes its last guess.
    pub fn root_near(&mut self, sides: &mut DyadicBox, precision: u32) -> Option<Certificate> {
        (self.native.n > 0).then_some(())?;
        at_precision!(self, precision, sides, |operator, start| {
            let root = operator.root_near(start, NEWTON_ITERATIONS);
            *sides = to_exact(start);
            root
        })
    }

    /// The certificate of a model's only root, as narrow as Newton's method can make it.
    ///
    /// Any root that is found in its isolation box is that root.
    pub fn certify(&mut self, only: &OnlyRoot, precisions: Precisions, least: u32) -> Certificate {
        // What cancelled in building the model will cancel at the root too.
        let is_promising = |&bits: &u32| bits == DOUBLE_PRECISION || bits >= only.precision();
        let promising = || precisions.from(least).filter(is_promising);
        // A root that records the last precision counts as narrowed to it.
        let is_cheap = |&bits: &u32| match bits {
            DOUBLE_PRECISION => only.precision() == bits || only.precision() == precisions.last,
            _ => bits < precisions.last,
        };
        if let Some(root) =
            promising().filter(is_cheap).take(3).find_map(|bits| self.narrow_by_values(only, bits))
        {
            return root;
        }
        let mut guess = only.enclosure().to_vec();
        for precision in promising() {
            match self.root_near(&mut guess, precision) {
                Some(root) if is_inside(&root.enclosure, only.isolation()) => return root,
                _ if !is_inside(&guess, only.enclosure()) => guess = only.enclosure().to_vec(),
                _ => {}
            }
        }
        // Krawczyk's test needs about twice the bits that cancel, and the model only once.
        only.into()
    }

    /// Narrows a root as far as a higher precision allows. After a stop it keeps its old precision,
    /// so that a later run tries the new one again.
    pub(super) fn narrow(&mut self, root: &mut Certificate, precision: u32) -> Result<(), Stopped> {
        if let Some(point) = &root.point {
            root.precision = precision;
            shrink(&mut root.enclosure, &enclose(point, precision));
            return Ok(());
        }
        let mut sides: DyadicBox = enclosing(&root.enclosure, precision);
        if self.is_blockwise {
            Multi::blockwise(self, precision).narrow(&mut sides);
        } else {
            self.narrow_densely(root, &mut sides, precision);
        }
        let widened = sides.iter().map(|side| side.inflated(0.0).coarsened_at_zero());
        shrink(&mut root.enclosure, &widened.collect::<DyadicBox>());
        self.stop.check().map(|()| root.precision = precision)
    }

    fn narrow_densely(&mut self, root: &Certificate, sides: &mut [Multi], precision: u32) {
        // The slopes need only the precision that the root has, and hold for every smaller box.
        // In doubles they would need a compiled scheme, which costs more than shared powers for a few roots.
        let bits = root.precision.max(DOUBLE_PRECISION + u32::from(self.equations.shares_powers()));
        let slopes = at_precision!(self, bits, &root.enclosure, |operator, sides| {
            operator.evaluate_slopes(sides);
            to_exact(&operator.slopes)
        });
        // With uncertain constants, an isolation box may hold roots at which the system fails or is undefined.
        let has_other_roots = self.equations.system().has_equations_as_conditions()
            || self.equations.program().is_some_and(|x| x.weights.is_uncertain);
        let operator = self.precise(precision);
        operator.slopes = enclosing(&slopes, precision);
        let mut is_done = false;
        if operator.invert_slopes() {
            let mut steps = 0;
            operator.contract(sides, |operator, sides| {
                steps += 1;
                if steps > FROZEN_STEPS {
                    return operator.apply(sides);
                }
                operator.centre_on(sides);
                operator.classical(sides)
            });
            is_done = operator.is_at_rounding_level();
        }
        if !is_done {
            // Where the equations have roots that the user's lack, the isolation box may hold some.
            let is_same = |found: &Certificate| {
                !has_other_roots && is_inside(&found.enclosure, &root.isolation)
                    || is_inside(sides, &found.isolation)
            };
            let found = operator.root_near(&mut sides.to_vec(), NEWTON_ITERATIONS);
            if let Some(found) = found.filter(is_same) {
                shrink(sides, &found.enclosure);
            }
        }
    }

    /// Whether uncertain constants, and not rounding errors, hide what is in a box.
    pub fn is_blurred(&self, sides: &[Multi], precision: u32) -> bool {
        let precision = precision.max(DOUBLE_PRECISION);
        self.equations
            .program()
            .is_some_and(|program| program.is_blurred(sides, precision, self.stop))
    }

    /// Whether more precision may narrow a root.
    pub fn may_narrow(&self, root: &Certificate) -> bool {
        root.point.is_some() || !self.is_blurred(&root.enclosure, root.precision)
    }

    /// Narrows a root in the next precision; false at the last, or if that is of no use.
    pub fn climb(
        &mut self,
        root: &mut Certificate,
        precisions: Precisions,
    ) -> Result<bool, Stopped> {
        self.stop.check()?;
        let is_of_use = root.precision < precisions.asked || self.may_narrow(root);
        let Some(precision) = precisions.above(root.precision).filter(|_| is_of_use) else {
            return Ok(false);
        };
        self.narrow(root, precision).map(|()| true)
    }

    /// Narrows a root to the [`log_goal`] of `width`.
    pub fn refine(
        &mut self,
        root: &mut Certificate,
        width: &Rational,
        options: &Options,
        searched: u32,
    ) -> Result<(), Stopped> {
        let goal = log_goal(width);
        let size = root.enclosure.iter().map(Multi::log_magnitude).fold(0.0, f64::max);
        let last = options
            .last_refining_precision(searched, if width.is_zero() { 0.0 } else { size - goal });
        while log_width(&root.enclosure) >= goal && root.precision < last && self.may_narrow(root) {
            self.stop.check()?;
            let missing = (log_width(&root.enclosure) - goal).min(last.into()) as u32;
            self.narrow(root, next_precision(root.precision, missing).min(last))?;
        }
        Ok(())
    }

    /// Finds on which side of the domain's and the inequalities' edges a root lies, as far as its
    /// enclosure shows that.
    pub fn locate(&mut self, root: &mut Certificate, domain: &[Span]) {
        let is_interior = is_interior(&root.enclosure, domain);
        root.side = match is_interior.and_then(|x| Some(x & self.satisfies(root)?)) {
            Some(true) => Position::Inside,
            Some(false) => Position::Unknown,
            None => Position::Outside,
        };
    }

    /// Narrows a root until its side is known, or the precision ends.
    pub fn place(
        &mut self,
        root: &mut Certificate,
        domain: &[Span],
        precisions: Precisions,
    ) -> Result<(), Stopped> {
        self.locate(root, domain);
        while root.is_unplaced() && self.climb(root, precisions)? {
            self.locate(root, domain);
        }
        Ok(())
    }

    /// Whether everything in the system is proved to be defined at a root. If not, it may be no root.
    pub fn is_defined(&self, root: &Certificate) -> bool {
        let conditions =
            |program: &Program| program.conditions(&root.enclosure, root.precision, self.stop);
        self.equations
            .program()
            .is_none_or(|program| conditions(program).is_some_and(|(defined, _)| defined))
    }

    /// Whether the inequalities are proved to hold, and all is defined; `None` if that fails. The box is
    /// widened so that the proof also covers it as it is printed.
    fn satisfies(&mut self, root: &Certificate) -> Option<bool> {
        if self.ranges.is_empty() && self.equations.program().is_none() {
            return Some(true);
        }
        let sides: DyadicBox = enclosing(&root.enclosure, root.precision);
        let sides: DyadicBox = sides.iter().map(|side| side.inflated(0.5)).collect();
        if let Some(program) = self.equations.program() {
            self.native.cost += program.size() * Multi::cost(root.precision);
            return program
                .conditions(&sides, root.precision, self.stop)
                .map(|(defined, holds)| defined && holds);
        }
        let mut ranges = vec![Multi::zero(root.precision); self.ranges.len()];
        if self.is_blockwise {
            ranges = SparseEvaluator::new(self.inequalities, root.precision, self.stop)
                .values(&sides)
                .collect();
        } else {
            let mut evaluator = Interpreted::new(self.inequalities, root.precision, self.stop);
            self.native.cost += evaluator.evaluate(Order::Values, &sides, &mut ranges);
        }
        (!ranges.iter().any(Multi::is_negative)).then(|| ranges.iter().all(Multi::is_positive))
    }

    /// Whether some inequality fails throughout a box.
    pub fn violates(&mut self, sides: &[Double]) -> bool {
        if self.is_blockwise {
            let new = || SparseEvaluator::new(self.inequalities, DOUBLE_PRECISION, self.stop);
            let evaluator = self.sparse_inequalities.get_or_insert_with(new);
            self.native.cost += self.inequalities.term_count() as u64 * evaluator.operation_cost();
            return evaluator.values(sides).any(|range| range.is_negative());
        }
        self.native.cost +=
            self.native_inequalities.evaluate(Order::Values, sides, &mut self.ranges);
        self.ranges.iter().any(Double::is_negative)
    }
}

/// The precision of the next step in narrowing a root by so many bits.
pub(super) fn next_precision(precision: u32, missing: u32) -> u32 {
    // Halving down from the final precision wastes no bits on the costliest step.
    // Each step stops short of doubling the bits, so that one of Newton's is enough.
    let mut next = (precision + missing + SPARE_BITS).next_multiple_of(PRECISION_GRID);
    let reach = (2 * precision).saturating_sub(2 * LOST_BITS).max(FIRST_REFINED_BITS);
    while next > reach {
        next = next.div_ceil(2) + LOST_BITS;
    }
    next.max(precision + SPARE_BITS)
}

/// The logarithm of less than half a width, which leaves room for rounding a box to decimals.
pub(crate) fn log_goal(width: &Rational) -> f64 {
    Multi::from_rational(width, DOUBLE_PRECISION).lo.log_magnitude() - 1.01
}

/// Whether a box lies strictly inside the domain; `None` if it lies wholly outside.
fn is_interior(sides: &[Multi], domain: &[Span]) -> Option<bool> {
    let mut interior = true;
    for (side, span) in sides.iter().zip(domain) {
        let (lo, hi) = (span.lo().finite(), span.hi().finite());
        if lo.is_some_and(|lo| side.hi < *lo) || hi.is_some_and(|hi| side.lo > *hi) {
            return None;
        }
        interior &= lo.is_none_or(|lo| side.lo > *lo) && hi.is_none_or(|hi| side.hi < *hi);
    }
    Some(interior)
}
