//! Which of a result's roots were certified from the user's guesses.

use crate::overlap::touching_pairs;
use crate::problem::is_within;
use crate::{Outcome, Solution};

impl Outcome {
    /// Takes, for each guess, the box that was certified from it.
    pub(crate) fn with_starts(self, certified: &[Option<Solution>]) -> Self {
        let mut indices = vec![None; certified.len()];
        let mut order =
            Vec::from_iter((0..).zip(certified).filter_map(|(i, x)| Some((x.as_ref()?, i))));
        order.sort();
        // Many guesses may have the same box, which is then looked for once.
        let groups = Vec::from_iter(order.chunk_by(|a, b| a.0 == b.0));
        let roots = if groups.is_empty() { Vec::new() } else { self.roots() };
        let all = Vec::from_iter(
            roots.iter().map(|root| &root.boxed).chain(groups.iter().map(|group| group[0].0)),
        );
        let bounds = |index: usize, axis: usize| {
            let side = &all[index].region()[axis];
            (side.lo(), side.hi())
        };
        let mut same = Vec::new();
        touching_pairs(all.len(), self.axes, bounds, |root, other| {
            let is_same =
                || is_isolated_by(all[root], all[other]) || is_isolated_by(all[other], all[root]);
            same.extend(
                (root < roots.len() && other >= roots.len() && is_same()).then_some((root, other)),
            );
        });
        for (root, other) in same {
            groups[other - roots.len()].iter().for_each(|&(_, start)| indices[start] = Some(root));
        }
        Self { starts: indices, ..self }
    }
}

fn is_isolated_by(inner: &Solution, outer: &Solution) -> bool {
    is_within(inner.region(), outer.isolation())
}
