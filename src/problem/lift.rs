//! A system with definitions as a plain one in more unknowns.

use super::{
    Definition, Factor, Formula, Inequality, Polynomial, Radicand, Region, Span, Step, System,
};

impl System {
    /// The definitions that vary, which come first, and the constants.
    pub(crate) fn definitions(&self) -> (&[Definition], &[Definition]) {
        self.definitions.split_at(self.definitions.partition_point(|x| !x.is_constant))
    }

    pub(crate) fn has_constants(&self) -> bool {
        !self.definitions().1.is_empty()
    }

    /// Whether a bound was written with constants, and so may be rounded outward in a domain.
    pub(crate) fn has_irrational_bounds(&self) -> bool {
        !self.ends.is_empty()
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
            if definition.radicand == Radicand::Positive {
                let own = (vec![Factor::new(system.variables.len(), 1)], 1.into());
                let own = Polynomial::of_monomials(self.columns(), [own]);
                system.inequalities.push(Inequality::positive(own));
            }
            // No name that is read has a `#`.
            system.variables.push(format!("#{}", system.variables.len() + 1));
            system.equations.push(equation);
            domain.push(span);
        }
        Some((system, domain))
    }

    /// The system with every root defined wherever it is real; `None` if that is this one.
    pub(crate) fn with_real_roots(&self) -> Option<Self> {
        self.definitions().0.iter().find(|x| x.radicand != Radicand::Any)?;
        let mut system = self.with_equations(self.equations.clone());
        system.definitions.iter_mut().for_each(|definition| definition.radicand = Radicand::Any);
        Some(system)
    }

    /// Some of the relations, in the variables that they use. No definition may vary.
    pub(crate) fn part(
        &self,
        axes: &[usize],
        equations: &[usize],
        inequalities: &[usize],
        formulas: &[&Formula],
    ) -> Option<Self> {
        let columns = axes.len() + self.definitions.len();
        let new = |axis: usize| match axis.checked_sub(self.variables.len()) {
            Some(constant) => axes.len() + constant,
            None => axes.partition_point(|&other| other < axis),
        };
        let moved = |polynomial: &Polynomial| polynomial.renumbered(columns, new);
        let definition = |x: &Definition| Definition { operand: moved(&x.operand), ..x.clone() };
        let mut system = Self::defined(
            axes.iter().map(|&axis| self.variables[axis].clone()).collect(),
            equations.iter().map(|&index| moved(&self.equations[index])).collect(),
            self.definitions.iter().map(definition).collect(),
            Vec::new(),
        )
        .ok()?;
        system.inequalities.extend(inequalities.iter().map(|&x| self.inequalities[x].clone()));
        system.inequalities.iter_mut().for_each(|side| side.polynomial = moved(&side.polynomial));
        system.formulas.extend(formulas.iter().copied().cloned());
        for step in system.formulas.iter_mut().flat_map(|formula| &mut formula.steps) {
            if let Step::Variable(axis) = step {
                *axis = new(*axis);
            }
        }
        Some(system)
    }

    /// The exact conditions for which bounds of this domain stand.
    pub(crate) fn conditions_of(&self, domain: &[Span]) -> Vec<Inequality> {
        let mut conditions = Vec::new();
        for (end, (axis, span)) in
            self.ends.iter().flat_map(|end| domain.iter().enumerate().map(move |x| (end, x)))
        {
            let terms = end.value.monomials().map(|(monomial, c)| (monomial.to_vec(), -c.clone()));
            let unit = (vec![Factor::new(axis, 1)], 1.into());
            let above = Polynomial::of_monomials(self.columns(), terms.chain([unit]));
            conditions.extend((span.hi() == end.hull.hi()).then(|| above.negated()));
            conditions.extend((span.lo() == end.hull.lo()).then_some(above));
        }
        conditions.into_iter().map(Inequality::non_negative).collect()
    }
}
