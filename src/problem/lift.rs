//! A system with definitions as a plain one in more unknowns.

use super::{Definition, Inequality, Polynomial, Region, Span, System};

impl System {
    /// The definitions that vary, which come first, and the constants.
    pub(crate) fn definitions(&self) -> (&[Definition], &[Definition]) {
        self.definitions.split_at(self.definitions.partition_point(|x| !x.is_constant))
    }

    pub(crate) fn has_constants(&self) -> bool {
        !self.definitions().1.is_empty()
    }

    /// The variables and the definitions.
    pub(crate) fn columns(&self) -> usize {
        self.variables.len() + self.definitions.len()
    }

    /// The system with so many of its definitions as unknowns, and their domain. `None` if one is
    /// not algebraic.
    pub(crate) fn promoted(&self, count: usize) -> Option<(Self, Region)> {
        let (mut system, mut domain) = (self.with_equations(self.equations.clone()), Region::new());
        for definition in system.definitions.drain(..count) {
            let (equation, span) = definition.equation(system.variables.len())?;
            // No name that is read has a `#`.
            system.variables.push(format!("#{}", system.variables.len() + 1));
            system.equations.push(equation);
            domain.push(span);
        }
        Some((system, domain))
    }

    /// The exact conditions for which bounds of this domain stand.
    pub(crate) fn conditions_of(&self, domain: &[Span]) -> Vec<Inequality> {
        let mut conditions = Vec::new();
        for (end, (axis, span)) in
            self.ends.iter().flat_map(|end| domain.iter().enumerate().map(move |x| (end, x)))
        {
            let mut unit = vec![0; self.columns()];
            unit[axis] = 1;
            let terms = end.value.terms().map(|(exponents, c)| (exponents, -c.clone()));
            let above = Polynomial::new(unit.len(), terms.chain([(&unit[..], 1.into())]));
            let above = above.expect("a bound is within the limits");
            conditions.extend((span.hi() == end.hull.hi()).then(|| above.negated()));
            conditions.extend((span.lo() == end.hull.lo()).then_some(above));
        }
        conditions.into_iter().map(Inequality::non_negative).collect()
    }

    /// The system with each polynomial replaced by one in the variables alone, whose coefficients have
    /// the same leading bits as the true ones.
    pub(crate) fn approximated(
        &self,
        bits: u32,
        mut replace: impl FnMut(&Polynomial) -> Option<Polynomial>,
    ) -> Option<Self> {
        let mut system =
            self.with_equations(self.equations.iter().map(&mut replace).collect::<Option<_>>()?);
        for side in &mut system.inequalities {
            side.polynomial = replace(&side.polynomial)?;
        }
        let is_constant = |step: &super::Step| matches!(step, super::Step::Variable(x) if *x >= self.variables.len());
        system.formulas.retain(|formula| !formula.steps.iter().any(is_constant));
        (system.definitions, system.ends) = Default::default();
        Some(system.with_true_bits(Some(bits)))
    }

    /// If the coefficients stand for irrational ones: below so many bits, both round alike.
    pub(crate) fn true_bits(&self) -> Option<u32> {
        self.true_bits
    }

    pub(crate) fn with_true_bits(mut self, true_bits: Option<u32>) -> Self {
        self.true_bits = true_bits;
        self
    }
}
