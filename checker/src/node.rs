//! The rules of the tree. Each shows that a box holds no root, or one at most, or hands all its roots
//! to smaller boxes.

use std::rc::Rc;

use rug::Rational;

use crate::{Expansion, Natural, Result, Side, Step, System, afford, require};

/// An open box of the tree, with the system in its coordinates.
#[derive(Clone)]
pub struct Node {
    /// The system in this box's coordinates.
    pub system: Rc<System>,
    /// The box.
    pub sides: Vec<Side>,
    /// The axis and the sign of its chart, if it is in one.
    pub chart: Option<(usize, i32)>,
    /// The expansion on this box, or on the one it was cut from.
    expansion: Option<Rc<Expansion>>,
    /// In the second case: the axis of that cut, and the range of its t that this box has.
    part: Option<(usize, [Rational; 2])>,
    /// Bounds the memory that is kept for the boxes above it.
    held: u64,
}

impl Node {
    pub(crate) fn new(system: Rc<System>, sides: Vec<Side>) -> Self {
        Self { system, sides, chart: None, expansion: None, part: None, held: 0 }
    }

    /// The expansion on this box, if a step above it has made one.
    pub fn expansion(&mut self) -> Result<Option<&Expansion>> {
        if let (Some(wider), Some((axis, ends))) = (&self.expansion, self.part.clone()) {
            (self.expansion, self.part) = (Some(wider.restricted(axis, ends)?.into()), None);
        }
        Ok(self.expansion.as_deref())
    }

    /// Checks a step, and returns the boxes that it leaves open, in the order of the proof.
    pub fn apply(mut self, step: &Step) -> Result<Vec<Self>> {
        const NONE: &str = "the box has no expansion";
        let system = self.system.clone();
        match step {
            Step::Cut(axis, at) => return self.cut(*axis, at.as_ref()),
            Step::Charts(scales) => return self.charts(scales),
            Step::Expand(precision) => {
                let expansion = Some(Expansion::new(&system, &self.sides, *precision)?.into());
                return Ok(vec![Self { expansion, part: None, ..self }]);
            }
            Step::Natural(weights) => {
                system.check_weights(weights)?;
                let sides: Vec<_> = self.sides.iter().map(Side::enclosure).collect();
                let range = Natural::new(&system, weights).range(&sides);
                require(
                    !range.is_empty() && range.sup() < 0.0,
                    "the natural enclosure is not negative",
                )?;
            }
            Step::Exclude(weights) => {
                system.check_weights(weights)?;
                require(
                    self.expansion()?.ok_or(NONE)?.is_negative(weights),
                    "the expansion is not negative",
                )?;
            }
            Step::Single(weights) => {
                let shape = [self.sides.len(), system.equations];
                self.expansion()?.ok_or(NONE)?.require_dominance(weights, shape, false)?;
            }
        }
        Ok(Vec::new())
    }

    fn cut(mut self, axis: usize, at: Option<&Rational>) -> Result<Vec<Self>> {
        let side = self.sides.get(axis).ok_or("there is no such axis")?.clone();
        let middle = || side.ends().map(|(lo, hi)| Rational::from(lo + hi) >> 1u32);
        let at = at.cloned().or_else(middle).filter(|at| side.surrounds(at));
        let at = at.ok_or("the cut is not inside the box")?;
        self.held += self.expansion()?.map_or(0, Expansion::bits);
        self.held += self.sides.iter().map(Side::bits).sum::<u64>() + 8192;
        afford(self.held)?;
        let mut parts = [self.clone(), self];
        if let (Some(_), Some((lo, hi))) = (&parts[0].expansion, side.ends()) {
            let t = (Rational::from(&at - lo) << 1u32) / Rational::from(hi - lo) - 1u32;
            parts[0].part = Some((axis, [(-1).into(), t.clone()]));
            parts[1].part = Some((axis, [t, 1.into()]));
        }
        (parts[0].sides[axis].hi, parts[1].sides[axis].lo) = (Some(at.clone()), Some(at));
        Ok(parts.into())
    }

    /// Either every scaled |xⱼ|/sⱼ is at most 1, or one of them is the greatest and exceeds 1. There
    /// the map to that chart is one to one and smooth both ways, so it keeps roots and simple roots.
    fn charts(mut self, scales: &[Rational]) -> Result<Vec<Self>> {
        require(self.chart.is_none(), "the box is in a chart already")?;
        require(
            scales.len() == self.sides.len() && scales.iter().all(|s| *s >= 0),
            "a scale is missing or negative",
        )?;
        let wide = || scales.iter().enumerate().filter(|(_, scale)| **scale != 0);
        let between = |lo: Rational, hi: Rational| Side { lo: Some(lo), hi: Some(hi) };
        let (mut near, mut far) = (self.sides.clone(), self.sides.clone());
        for (axis, scale) in wide() {
            let Side { lo, hi } = &self.sides[axis];
            let lo = lo.iter().cloned().fold(-scale.clone(), Rational::max);
            near[axis] = between(lo, hi.iter().cloned().fold(scale.clone(), Rational::min));
            far[axis] = between((-1).into(), 1.into());
        }
        // A flat box could never hold a single root, so such a scale is of no use.
        require(
            near.iter().filter_map(Side::ends).all(|(lo, hi)| lo < hi),
            "the near part is empty or flat",
        )?;
        let scale_bits: u64 = wide()
            .map(|(_, s)| u64::from(s.numer().significant_bits() + s.denom().significant_bits()))
            .sum();
        let side_bits: u64 = self.sides.iter().map(Side::bits).sum();
        let mut parts = vec![Self::new(self.system.clone(), near)];
        for (axis, scale) in wide() {
            for (end, sign) in [(&self.sides[axis].lo, -1), (&self.sides[axis].hi, 1)] {
                let reach = end.as_ref().map(|end| end.clone() * sign / scale);
                if reach.as_ref().is_none_or(|reach| *reach > 1) {
                    afford(self.system.size(scale_bits))?;
                    let system = self.system.chart(&self.sides, scales, axis, sign)?;
                    self.held += system.size(0) + 2 * side_bits;
                    afford(self.held)?;
                    let mut sides = far.clone();
                    sides[axis] = between(reach.map_or(0.into(), Rational::recip), 1.into());
                    parts.push(Self {
                        chart: Some((axis, sign)),
                        ..Self::new(system.into(), sides)
                    });
                }
            }
        }
        parts.iter_mut().for_each(|part| part.held = self.held);
        Ok(parts)
    }
}
