//! Lists each root once.
//!
//! Two certificates are for the same root if one's enclosure lies in the other's isolation box,
//! and for different roots if their enclosures are disjoint. Narrowing decides between the two.

use super::{Certificate, is_inside, order, touches};
use crate::arith::DyadicBox;
use crate::overlap::touching_pairs;
use crate::stop::Stopped;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Distinct {
    /// Sorted.
    pub roots: Vec<Certificate>,
    /// The enclosures of those that the maximum precision could not tell from another.
    pub inseparable: Vec<DyadicBox>,
    /// The enclosures of those for which a stop left no time.
    pub unfinished: Vec<DyadicBox>,
}

/// `narrow` raises a root's precision, or returns false if it cannot. The result does not depend
/// on the order of `roots`.
pub(crate) fn distinct(
    mut roots: Vec<Certificate>,
    mut narrow: impl FnMut(&mut Certificate) -> Result<bool, Stopped>,
) -> Distinct {
    roots.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    let axes = roots.first().map_or(0, |root| root.enclosure.len());
    let (mut pairs, mut is_repeated) = (Vec::new(), vec![false; roots.len()]);
    let bounds =
        |i: usize, axis: usize| (&roots[i].enclosure[axis].lo, &roots[i].enclosure[axis].hi);
    touching_pairs(roots.len(), axes, bounds, |i, j| {
        // A root may have very many certificates, whose pairs would not fit in memory.
        if !is_repeated[i] && !is_repeated[j] {
            match repeated(&roots[i], &roots[j]) {
                Some(which) => is_repeated[[i, j][which]] = true,
                None => pairs.push((i, j)),
            }
        }
    });
    let mut roots =
        Vec::from_iter(roots.into_iter().zip(is_repeated).map(|(x, skip)| (!skip).then_some(x)));
    let mut all = Distinct::default();
    for (i, j) in pairs {
        let (low, high) = roots.split_at_mut(j);
        while let (Some(a), Some(b)) = (&mut low[i], &mut high[0]) {
            if !touches(&a.enclosure, &b.enclosure) {
                break;
            } else if let Some(which) = repeated(a, b) {
                if which == 0 { low[i] = None } else { high[0] = None }
            } else {
                let list = match narrow(a).and_then(|has_gained| Ok(has_gained | narrow(b)?)) {
                    Ok(true) => continue,
                    Ok(false) => &mut all.inseparable,
                    Err(Stopped) => &mut all.unfinished,
                };
                list.extend(high[0].take().map(|root| root.enclosure));
            }
        }
    }
    all.roots.extend(roots.into_iter().flatten());
    all.roots.sort_by(|a, b| order(&a.enclosure, &b.enclosure));
    all
}

/// If two certificates are seen to be for the same root, which of them can go: 0 or 1.
fn repeated(a: &Certificate, b: &Certificate) -> Option<usize> {
    (is_inside(&a.enclosure, &b.isolation) || is_inside(&b.enclosure, &a.isolation))
        .then(|| usize::from(!a.is_unplaced() || b.is_unplaced()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Double, Interval};

    fn root(enclosure: [f64; 2], isolation: [f64; 2]) -> Certificate {
        let exact = |[lo, hi]: [f64; 2]| vec![Double::new(lo, hi).to_exact()];
        Certificate::simple(
            exact(enclosure),
            exact(isolation),
            53,
            crate::certify::certificate::Theorem::Krawczyk,
        )
    }

    #[test]
    fn overlapping_isolation_boxes_do_not_make_two_roots_one() {
        let roots = vec![root([1.0, 1.1], [0.0, 2.5]), root([3.0, 3.1], [2.0, 4.0])];
        assert_eq!(
            distinct(roots.clone(), |_| Ok(false)),
            Distinct { roots, ..Distinct::default() }
        );
    }

    #[test]
    fn an_enclosure_inside_an_isolation_box_is_the_same_root() {
        let roots = vec![root([1.0, 1.1], [0.0, 2.5]), root([1.05, 1.2], [1.01, 4.0])];
        let first = Distinct { roots: roots[..1].to_vec(), ..Distinct::default() };
        assert_eq!(distinct(roots, |_| Ok(false)), first);
    }

    #[test]
    fn a_pair_that_cannot_be_told_apart_is_doubtful() {
        let roots = vec![root([1.0, 2.0], [0.9, 2.1]), root([1.5, 2.5], [1.4, 2.6])];
        let expected = (roots[..1].to_vec(), vec![roots[1].enclosure.clone()]);
        let found = distinct(roots.clone(), |_| Ok(false));
        assert_eq!((found.roots, found.inseparable), expected);
        let stopped = distinct(roots, |_| Err(Stopped));
        assert_eq!((stopped.roots, stopped.unfinished), expected);
    }
}
