//! What can be told of an expression before it is expanded.

use std::collections::BTreeMap;

use super::graph::{Base, Graph, Term, Value};
use crate::arith::power;
use crate::arith::{Interval, Multi};
use crate::input::budget::{Budget, Limited, rational_words};

/// Longer or deeper expressions are not compared.
const SPELLED_WORDS: u64 = 20_000;
const SPELLED_DEPTH: u32 = 32;
/// The work of one factor of an enclosure.
const FACTOR_WORK: u64 = 2000;

impl Graph {
    /// Encloses a value in which every variable is a known constant.
    pub fn enclosure<'c>(
        &self,
        value: &Value,
        constant: impl Fn(usize) -> Option<&'c Multi>,
        bits: u32,
        budget: &mut Budget,
    ) -> Limited<Option<Multi>> {
        let top = match value {
            Value::Constant(number) => return Ok(Some(Multi::from_rational(number, bits))),
            Value::Base(base) => *base,
        };
        let (mut known, mut unseen) = (BTreeMap::new(), vec![top]);
        while let Some(base) = unseen.pop() {
            budget.spend(1, FACTOR_WORK)?;
            match base {
                Base::Variable(index) => match constant(index as usize) {
                    Some(value) => drop(known.insert(base, value.clone())),
                    None => return Ok(None),
                },
                Base::Group(group) if known.insert(base, Multi::zero(bits)).is_none() => {
                    unseen.extend(
                        self.group(group).0.iter().flat_map(|term| &term.factors).map(|x| x.0),
                    );
                }
                Base::Group(_) => {}
            }
        }
        // A group refers only to those before it.
        for base in known.keys().copied().collect::<Vec<_>>() {
            let Base::Group(group) = base else { continue };
            let (terms, constant) = self.group(group);
            let term = |term: &Term| {
                let powers =
                    term.factors.iter().map(|(base, exponent)| power(&known[base], *exponent));
                powers.fold(Multi::from_rational(&term.coefficient, bits), |a, b| a.mul(&b))
            };
            let constant = constant.map_or(Multi::zero(bits), |x| Multi::from_rational(x, bits));
            let sum = terms.iter().map(term).fold(constant, |a, b| a.add(&b));
            known.insert(base, sum);
        }
        Ok(known.remove(&top))
    }

    /// The same text for values that are written alike, up to order; `None` for a long one.
    pub fn spelling(&self, value: &Value) -> Option<String> {
        match value {
            Value::Constant(number) => {
                (rational_words(number) < SPELLED_WORDS).then(|| number.to_string())
            }
            Value::Base(base) => self.spell(*base, 0, &mut 0),
        }
    }

    fn spell(&self, base: Base, depth: u32, words: &mut u64) -> Option<String> {
        let (terms, constant) = match base {
            Base::Variable(index) => return Some(format!("v{index}")),
            Base::Group(group) => self.group(group),
        };
        let size = |term: &Term| rational_words(&term.coefficient) + term.factors.len() as u64;
        *words += terms.iter().map(size).sum::<u64>() + constant.map_or(0, rational_words);
        (depth < SPELLED_DEPTH && *words < SPELLED_WORDS).then_some(())?;
        let mut parts = Vec::from_iter(constant.map(ToString::to_string));
        for Term { coefficient, factors } in terms {
            if let ([(only, 1)], true) =
                (&factors[..], terms.len() == 1 && constant.is_none() && *coefficient == 1)
            {
                return self.spell(*only, depth + 1, words);
            }
            let factor = |&(base, power): &(Base, u32)| {
                Some(format!("{}^{power}", self.spell(base, depth + 1, words)?))
            };
            let mut factors: Vec<String> = factors.iter().map(factor).collect::<Option<_>>()?;
            factors.sort_unstable();
            parts.push(format!("{coefficient}*{}", factors.join("*")));
        }
        parts.sort_unstable();
        Some(format!("({})", parts.join("+")))
    }
}
