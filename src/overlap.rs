//! Which of many boxes touch, in about n log n steps.

/// Calls `visit(i, j)` with `i < j` for every two boxes that share a point.
///
/// `bounds(i, axis)` gives the ends of box `i` along an axis.
pub(crate) fn touching_pairs<'a, T: PartialOrd + 'a>(
    count: usize,
    axes: usize,
    bounds: impl Fn(usize, usize) -> (&'a T, &'a T),
    mut visit: impl FnMut(usize, usize),
) {
    if count < 2 {
        return;
    }
    // Ranks keep the order of the exact bounds, and compare much faster.
    let mut ranks = vec![[0u32; 2]; count * axes];
    for axis in 0..axes {
        let ends = (0..count).map(|i| (i, bounds(i, axis)));
        let mut ends: Vec<_> = ends.flat_map(|(i, (lo, hi))| [(lo, i, 0), (hi, i, 1)]).collect();
        ends.sort_by(|a, b| a.0.partial_cmp(b.0).unwrap_or(std::cmp::Ordering::Equal));
        for (rank, equal) in ends.chunk_by(|a, b| a.0 == b.0).enumerate() {
            equal.iter().for_each(|&(_, i, end)| ranks[i * axes + axis][end] = rank as u32);
        }
    }
    let boxes: Vec<&[[u32; 2]]> = ranks.chunks(axes).collect();
    let tree = Tree::new(&boxes, &mut (0..count).collect::<Vec<_>>());
    for (i, ranks) in boxes.iter().enumerate() {
        tree.query(ranks, &mut |j| {
            if i < j {
                visit(i, j);
            }
        });
    }
}

/// The connected components of a set of boxes, each in increasing order, by first member.
pub(crate) fn components<'a, T: PartialOrd + 'a>(
    count: usize,
    axes: usize,
    bounds: impl Fn(usize, usize) -> (&'a T, &'a T),
) -> Vec<Vec<usize>> {
    fn leader(parents: &mut [usize], mut i: usize) -> usize {
        while parents[i] != i {
            parents[i] = parents[parents[i]];
            i = parents[i];
        }
        i
    }
    let mut parents: Vec<usize> = (0..count).collect();
    touching_pairs(count, axes, bounds, |i, j| {
        let (a, b) = (leader(&mut parents, i), leader(&mut parents, j));
        parents[a.max(b)] = a.min(b);
    });
    let mut members = vec![Vec::new(); count];
    (0..count).for_each(|i| members[leader(&mut parents, i)].push(i));
    members.retain(|component| !component.is_empty());
    members
}

/// A bounding-box hierarchy.
struct Tree {
    hull: Vec<[u32; 2]>,
    content: Content,
}

enum Content {
    Leaf(usize),
    Halves(Box<[Tree; 2]>),
}

impl Tree {
    fn new(boxes: &[&[[u32; 2]]], members: &mut [usize]) -> Self {
        let mut hull = boxes[members[0]].to_vec();
        if let [only] = members {
            return Self { hull, content: Content::Leaf(*only) };
        }
        let mut starts = vec![[u32::MAX, 0]; hull.len()];
        for &member in members.iter() {
            for ((all, start), one) in hull.iter_mut().zip(&mut starts).zip(boxes[member]) {
                *all = [all[0].min(one[0]), all[1].max(one[1])];
                *start = [start[0].min(one[0]), start[1].max(one[0])];
            }
        }
        let axis =
            (0..hull.len()).max_by_key(|&axis| starts[axis][1] - starts[axis][0]).unwrap_or(0);
        let half = members.len() / 2;
        members.select_nth_unstable_by_key(half, |&member| boxes[member][axis][0]);
        let (low, high) = members.split_at_mut(half);
        let halves = Box::new([Self::new(boxes, low), Self::new(boxes, high)]);
        Self { hull, content: Content::Halves(halves) }
    }

    fn query(&self, ranks: &[[u32; 2]], found: &mut impl FnMut(usize)) {
        if self.hull.iter().zip(ranks).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1]) {
            match &self.content {
                Content::Leaf(index) => found(*index),
                Content::Halves(halves) => halves.iter().for_each(|half| half.query(ranks, found)),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_same_pairs_as_comparing_all() {
        let side = |i: usize, axis: usize| {
            let lo = (i * i * (7 + axis) + 3 * i) % 41;
            [lo, lo + i % 4]
        };
        let boxes: Vec<[[usize; 2]; 2]> = (0..200).map(|i| [side(i, 0), side(i, 1)]).collect();
        let mut found = Vec::new();
        touching_pairs(
            200,
            2,
            |i, k| (&boxes[i][k][0], &boxes[i][k][1]),
            |i, j| found.push((i, j)),
        );
        found.sort_unstable();
        let touch = |&(i, j): &(usize, usize)| {
            (0..2).all(|k| boxes[i][k][0] <= boxes[j][k][1] && boxes[j][k][0] <= boxes[i][k][1])
        };
        let all = (0..200).flat_map(|i| (i + 1..200).map(move |j| (i, j)));
        assert!(!found.is_empty());
        assert_eq!(found, all.filter(touch).collect::<Vec<_>>());
    }

    #[test]
    fn chains_form_one_component() {
        let spans = [[0, 1], [5, 6], [2, 3], [1, 2]];
        let groups = components(4, 1, |i, _| (&spans[i][0], &spans[i][1]));
        assert_eq!(groups, [vec![0, 2, 3], vec![1]]);
    }
}
