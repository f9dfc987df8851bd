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
    let ranks = ranks(count, axes, bounds);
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
///
/// Each box is found once, however many others it touches.
pub(crate) fn components<'a, T: PartialOrd + 'a>(
    count: usize,
    axes: usize,
    bounds: impl Fn(usize, usize) -> (&'a T, &'a T),
) -> Vec<Vec<usize>> {
    if count < 2 {
        return vec![vec![0]; count];
    }
    let ranks = ranks(count, axes, bounds);
    let boxes: Vec<&[[u32; 2]]> = ranks.chunks(axes).collect();
    let mut tree = Tree::new(&boxes, &mut (0..count).collect::<Vec<_>>());
    let mut all = Vec::new();
    for first in &boxes {
        // A box that is already taken has had all its neighbours taken too.
        let (mut members, mut searched) = (Vec::new(), 0);
        tree.take_touching(first, &mut members);
        while let Some(&next) = members.get(searched) {
            tree.take_touching(boxes[next], &mut members);
            searched += 1;
        }
        members.sort_unstable();
        all.extend((!members.is_empty()).then_some(members));
    }
    all
}

/// The ends of each box along each axis, as ranks that keep their order and compare much faster.
fn ranks<'a, T: PartialOrd + 'a>(
    count: usize,
    axes: usize,
    bounds: impl Fn(usize, usize) -> (&'a T, &'a T),
) -> Vec<[u32; 2]> {
    let mut ranks = vec![[0u32; 2]; count * axes];
    for axis in 0..axes {
        let ends = (0..count).map(|i| (i, bounds(i, axis)));
        let mut ends: Vec<_> = ends.flat_map(|(i, (lo, hi))| [(lo, i, 0), (hi, i, 1)]).collect();
        ends.sort_by(|a, b| a.0.partial_cmp(b.0).unwrap_or(std::cmp::Ordering::Equal));
        for (rank, equal) in ends.chunk_by(|a, b| a.0 == b.0).enumerate() {
            equal.iter().for_each(|&(_, i, end)| ranks[i * axes + axis][end] = rank as u32);
        }
    }
    ranks
}

/// A bounding-box hierarchy.
struct Tree {
    hull: Vec<[u32; 2]>,
    content: Content,
}

enum Content {
    Taken,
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

    fn touches(&self, ranks: &[[u32; 2]]) -> bool {
        self.hull.iter().zip(ranks).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
    }

    /// Moves the boxes that touch this one out of the tree.
    fn take_touching(&mut self, ranks: &[[u32; 2]], taken: &mut Vec<usize>) {
        if matches!(self.content, Content::Taken) || !self.touches(ranks) {
            return;
        }
        match &mut self.content {
            Content::Taken => {}
            Content::Leaf(index) => taken.push(*index),
            Content::Halves(halves) => {
                halves.iter_mut().for_each(|half| half.take_touching(ranks, taken));
                if halves.iter().any(|half| !matches!(half.content, Content::Taken)) {
                    return;
                }
            }
        }
        self.content = Content::Taken;
    }

    fn query(&self, ranks: &[[u32; 2]], found: &mut impl FnMut(usize)) {
        if self.touches(ranks) {
            match &self.content {
                Content::Taken => {}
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
