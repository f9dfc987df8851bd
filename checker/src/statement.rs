//! What a proof claims, and the check that each listed box holds a root.

use std::fmt;
use std::rc::Rc;

use rug::float::Round;
use rug::{Float, Integer, Rational};

use crate::{Expansion, Node, Result, Side, System, afford, require};

/// A system, a domain, and boxes that are each proved to hold a root strictly inside the domain and
/// the inequalities. From [`check`](crate::check), these are simple and are all the roots.
#[derive(Clone, Debug)]
pub struct Statement {
    /// The system, with its variables in the order of the proof.
    pub system: System,
    /// The domain.
    pub domain: Vec<Side>,
    /// The listed boxes.
    pub roots: Vec<Vec<Side>>,
    /// Listed points on the edge of a strict inequality. They count in the tree, but are no roots.
    pub edge_roots: Vec<Vec<Side>>,
    bits: u64,
}

impl Statement {
    /// With no root yet.
    pub fn new(system: System, domain: Vec<Side>) -> Result<Self> {
        require(domain.len() == system.variables.len(), "the domain has the wrong length")?;
        require(
            domain.iter().filter_map(Side::ends).all(|(lo, hi)| lo < hi),
            "the domain is empty or flat",
        )?;
        Ok(Self { system, domain, roots: Vec::new(), edge_roots: Vec::new(), bits: 0 })
    }

    /// The top of the tree.
    pub fn whole(&self) -> Node {
        Node::new(Rc::new(self.system.clone()), self.domain.clone())
    }

    /// Lists a box, if it holds a root.
    pub fn add_root(
        &mut self,
        sides: Vec<Side>,
        precision: u32,
        weights: &[Integer],
    ) -> Result<()> {
        let (system, axes) = (&self.system, self.domain.len());
        let ends: Vec<_> = sides.iter().filter_map(Side::ends).collect();
        require(sides.len() == axes && ends.len() == axes, "the root has the wrong length")?;
        self.bits += sides.iter().map(Side::bits).sum::<u64>();
        afford(self.bits)?;
        let pairs = || ends.iter().zip(&self.domain);
        if ends.iter().all(|(lo, hi)| lo == hi) {
            let length = sides.iter().map(Side::bits).max().unwrap_or(0) / 2 - 512;
            let degree = system.table.iter().map(|(e, _)| e.iter().sum::<u32>()).max().unwrap_or(0);
            afford(system.size(length).max((length * u64::from(degree)) << 11))?;
            let values = system.values(&Vec::from_iter(ends.iter().map(|end| end.0)));
            let (equations, others) = values.split_at(system.equations);
            require(equations.iter().all(|value| *value == 0), "the point is no root")?;
            if system.strict.iter().any(|&column| values[column] == 0)
                && others.iter().all(|value| *value >= 0)
                && pairs().all(|((x, _), all)| all.holds(x))
            {
                self.edge_roots.push(sides);
                return Ok(());
            }
            require(others.iter().all(|value| *value > 0), "an inequality fails at the root")?;
        } else {
            require(ends.iter().all(|(lo, hi)| lo < hi), "the root's box is empty or flat")?;
            // The weights are then a regular matrix, so all equations vanish where the combinations do.
            require(system.equations == axes, "with extra equations, a root must be a point")?;
            let expansion = Expansion::new(system, &sides, precision)?;
            expansion.require_dominance(weights, [axes, axes], true)?;
            for inequality in axes..system.count {
                let negated: Vec<Integer> =
                    (0..=inequality).map(|i| -Integer::from(i == inequality)).collect();
                require(expansion.is_negative(&negated), "an inequality may fail at the root")?;
            }
        }
        let is_inside = pairs().all(|((lo, hi), all)| all.surrounds(lo) && all.surrounds(hi));
        require(is_inside, "the root is not inside the domain")?;
        self.roots.push(sides);
        Ok(())
    }

    /// Requires that no two listed boxes share a point.
    pub fn check_distinct(&self) -> Result<()> {
        let mut sorted: Vec<&Vec<Side>> = self.roots.iter().chain(&self.edge_roots).collect();
        sorted.sort_by_key(|sides| &sides[0].lo);
        for (index, a) in sorted.iter().enumerate() {
            for b in sorted[index + 1..].iter().take_while(|b| b[0].lo <= a[0].hi) {
                require(
                    a.iter().zip(*b).any(|(a, b)| a.hi < b.lo || b.hi < a.lo),
                    "two listed roots may be the same",
                )?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let System { variables, equations, count, .. } = &self.system;
        let sides = if count > equations {
            format!(" and {} inequality(ies)", count - equations)
        } else {
            String::new()
        };
        let boxed = |sides: &mut dyn Iterator<Item = [String; 2]>| {
            let one = |(name, [lo, hi]): (&String, [String; 2])| {
                format!("{} in [{lo}, {hi}]", name.escape_debug())
            };
            variables.iter().zip(sides).map(one).collect::<Vec<_>>().join(", ")
        };
        writeln!(
            f,
            "Verified: the system of {equations} equation(s){sides} has exactly {} real root(s) in the domain, all simple.",
            self.roots.len()
        )?;
        write!(f, "Domain: {}", boxed(&mut self.domain.iter().map(Side::texts)))?;
        for (number, sides) in (1..).zip(&self.roots) {
            write!(f, "\nroot {number}: {}", boxed(&mut sides.iter().map(decimals)))?;
        }
        Ok(())
    }
}

/// A point as it is, and other ends rounded outward.
fn decimals(side: &Side) -> [String; 2] {
    let text = |x: &Rational, round| {
        Float::with_val_round(80, x, round).0.to_string_radix_round(10, Some(17), round)
    };
    match side.ends() {
        Some((lo, hi)) if lo != hi => [text(lo, Round::Down), text(hi, Round::Up)],
        _ => side.texts(),
    }
}
