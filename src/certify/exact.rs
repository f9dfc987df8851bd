//! What exact arithmetic adds to a simple root: its rational coordinates, and its side of an edge.
//!
//! The isolation box holds one root. So a rational root in that box is that root, and so is a root
//! in it that is certified on a face.

use std::sync::Arc;

use rug::Rational;

use super::{Certificate, Precisions, Prover, Theorem, is_inside};
use crate::algebra::{
    Conditions, ExactRoot, Side, complete_linearly, holds, is_root, place_point, redundancies,
    restricted, surprising_fraction,
};
use crate::arith::{DyadicBox, Multi};
use crate::eval::{Family, Role};
use crate::limits::MAX_DENSE_VARIABLES;
use crate::reduce::Substitution;
use crate::stop::Stop;
use crate::{Polynomial, Span, System};

impl From<ExactRoot> for Certificate {
    fn from(root: ExactRoot) -> Self {
        let ExactRoot { enclosure, isolation, precision, multiplicity, is_on_edge, point, .. } =
            root;
        let side = if is_on_edge { Side::OnEdge } else { Side::Inside };
        Self {
            enclosure,
            isolation,
            precision,
            multiplicity,
            side,
            point,
            theorem: Theorem::Algebra,
        }
    }
}

/// The problem as the user stated it, with all its equations.
pub(crate) struct Exactly<'a> {
    pub system: &'a System,
    pub domain: &'a [Span],
    pub precisions: Precisions,
    pub stop: &'a Stop,
}

impl Exactly<'_> {
    /// The root with what more can be proved of it; `None` if it turns out to be outside.
    pub fn sharpen(&self, mut root: Certificate) -> Option<Certificate> {
        if root.point.is_some() || root.theorem == Theorem::Algebra || self.stop.is_due() {
            return Some(root);
        }
        let guess = |(side, span): (&Multi, &Span)| {
            let mut bounds = [span.lo(), span.hi()].into_iter().filter_map(|bound| bound.finite());
            bounds.find(|&x| side.contains(x)).cloned().or_else(|| surprising_fraction(side))
        };
        // What linear equations fix needs no guess, and a guess may be wrong.
        let mut values = vec![None; self.system.columns()];
        complete_linearly(self.system.equations(), &mut values);
        for (value, side) in values.iter_mut().zip(root.enclosure.iter().zip(self.domain)) {
            *value = value.take().or_else(|| guess(side));
        }
        complete_linearly(self.system.equations(), &mut values);
        let (unknowns, constants) = values.split_at_mut(self.domain.len());
        constants.fill(None);
        let point: Option<Vec<Rational>> = unknowns.iter().cloned().collect();
        root.point =
            point.filter(|x| holds(&root.enclosure, x) && is_root(self.system.equations(), x));
        if root.side == Side::Unknown {
            let conditions = Conditions::new(self.system, self.domain);
            match &root.point {
                Some(point) => {
                    (root.enclosure, root.precision, root.side) =
                        match place_point(point, &root.isolation, &conditions, self.precisions.last)
                        {
                            (.., Side::Unknown) => return Some(root),
                            placed => placed,
                        }
                }
                None if values.len() > MAX_DENSE_VARIABLES => {}
                None => root.side = self.side_by_faces(&root, &values, &conditions),
            }
        }
        (root.side != Side::Outside).then_some(root)
    }

    /// Tries the face of the coordinates that the edges speak of, and then that of all guesses.
    fn side_by_faces(
        &self,
        root: &Certificate,
        values: &[Option<Rational>],
        conditions: &Conditions,
    ) -> Side {
        let Some(doubtful) = conditions.doubtful(&root.enclosure, root.precision) else {
            return Side::Outside;
        };
        let is_used = |axis: usize| {
            doubtful.iter().any(|(_, x)| x.polynomial().terms().any(|(e, _)| e[axis] > 0))
        };
        let on_edges: Vec<_> =
            (0..values.len()).map(|i| values[i].clone().filter(|_| is_used(i))).collect();
        let side = |face: &[Option<Rational>]| {
            let equations = self.equations_on(face, root)?;
            let is_zero = |condition: &Polynomial| {
                self.restricted(condition, face).is_some_and(|condition| {
                    let all = [&equations[..], &[condition]].concat();
                    redundancies(&all).last().flatten().is_some()
                })
            };
            Some(conditions.side(&root.enclosure, root.precision, is_zero))
                .filter(|x| *x != Side::Unknown)
        };
        side(&on_edges)
            .or_else(|| (values != on_edges).then(|| side(values))?)
            .unwrap_or(Side::Unknown)
    }

    fn restricted(&self, polynomial: &Polynomial, face: &[Option<Rational>]) -> Option<Polynomial> {
        (!self.stop.is_due()).then(|| restricted(polynomial, face))?
    }

    /// The equations that are left on a face, if the root is proved to lie on it.
    fn equations_on(
        &self,
        face: &[Option<Rational>],
        root: &Certificate,
    ) -> Option<Vec<Polynomial>> {
        let free = |sides: &[Multi]| -> DyadicBox {
            sides
                .iter()
                .zip(face)
                .filter(|(_, value)| value.is_none())
                .map(|(x, _)| x.clone())
                .collect()
        };
        let is_near = |(value, side): (&Option<Rational>, &Multi)| {
            value.as_ref().is_none_or(|x| side.contains(x))
        };
        face.iter().zip(&root.isolation).all(is_near).then_some(())?;
        let (mut guess, all) = (free(&root.enclosure), self.system.equations().iter());
        let all: Vec<Polynomial> = all.map(|x| self.restricted(x, face)).collect::<Option<_>>()?;
        let independent = all.iter().zip(redundancies(&all)).filter(|(_, why)| why.is_none());
        let exact: Vec<_> = independent.map(|(x, _)| x.clone()).take(guess.len() + 1).collect();
        (exact.len() == guess.len()).then_some(())?;
        let bits = self.system.has_constants().then_some(2 * root.precision + 64);
        let equations = match bits {
            None => exact.clone(),
            Some(bits) => {
                let substitution = Substitution::new(self.system, bits, self.stop)?;
                exact.iter().map(|x| substitution.apply(x)).collect::<Option<_>>()?
            }
        };
        let system = System::new((0..guess.len()).map(|i| i.to_string()), equations).ok()?;
        let system = Arc::new(system.with_true_bits(bits));
        let [equations, none] =
            [Role::Equations, Role::Inequalities].map(|x| Family::new(system.clone(), x));
        let found = Prover::new(&equations, &none, self.stop).hunt(&mut guess, root.precision)?;
        is_inside(&found.enclosure, &free(&root.isolation)).then_some(exact)
    }
}
