//! Lists each root once.
//!
//! Two certificates are for the same root if one's enclosure lies in the other's isolation box,
//! and for different roots if their enclosures are disjoint. Narrowing decides between the two.

use super::{Certificate, is_inside, order, touches};
use crate::arith::DyadicBox;
use crate::overlap::touching_pairs;

/// The distinct roots, sorted, and the enclosures of any that could not be told from another.
///
/// `narrow` raises a root's precision, or returns false if it cannot. The result does not depend
/// on the order of `roots`.
pub(crate) fn distinct(
    mut roots: Vec<Certificate>,
    mut narrow: impl FnMut(&mut Certificate) -> bool,
) -> (Vec<Certificate>, Vec<DyadicBox>) {
    roots.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    let axes = roots.first().map_or(0, |root| root.enclosure.len());
    let mut pairs = Vec::new();
    let bounds =
        |i: usize, axis: usize| (&roots[i].enclosure[axis].lo, &roots[i].enclosure[axis].hi);
    touching_pairs(roots.len(), axes, bounds, |i, j| pairs.push((i, j)));
    let mut roots: Vec<Option<Certificate>> = roots.into_iter().map(Some).collect();
    let mut doubtful = Vec::new();
    for (i, j) in pairs {
        let (low, high) = roots.split_at_mut(j);
        while let (Some(a), Some(b)) = (&mut low[i], &mut high[0]) {
            if !touches(&a.enclosure, &b.enclosure) {
                break;
            } else if is_inside(&a.enclosure, &b.isolation) || is_inside(&b.enclosure, &a.isolation)
            {
                if a.is_unplaced() && !b.is_unplaced() { low[i] = None } else { high[0] = None }
            } else if !(narrow(a) | narrow(b)) {
                doubtful.extend(high[0].take().map(|root| root.enclosure));
            }
        }
    }
    let mut roots: Vec<Certificate> = roots.into_iter().flatten().collect();
    roots.sort_by(|a, b| order(&a.enclosure, &b.enclosure));
    (roots, doubtful)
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
            crate::certify::Theorem::Krawczyk,
        )
    }

    #[test]
    fn overlapping_isolation_boxes_do_not_make_two_roots_one() {
        let roots = vec![root([1.0, 1.1], [0.0, 2.5]), root([3.0, 3.1], [2.0, 4.0])];
        assert_eq!(distinct(roots.clone(), |_| false), (roots, vec![]));
    }

    #[test]
    fn an_enclosure_inside_an_isolation_box_is_the_same_root() {
        let roots = vec![root([1.0, 1.1], [0.0, 2.5]), root([1.05, 1.2], [1.01, 4.0])];
        assert_eq!(distinct(roots.clone(), |_| false), (roots[..1].to_vec(), vec![]));
    }

    #[test]
    fn a_pair_that_cannot_be_told_apart_is_doubtful() {
        let roots = vec![root([1.0, 2.0], [0.9, 2.1]), root([1.5, 2.5], [1.4, 2.6])];
        let expected = (roots[..1].to_vec(), vec![roots[1].enclosure.clone()]);
        assert_eq!(distinct(roots, |_| false), expected);
    }
}
