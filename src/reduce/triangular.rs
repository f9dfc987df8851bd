//! The block-triangular form: small systems that can be solved one after another.
//!
//! Each equation is matched with a variable of its own. An equation then waits for those whose
//! variables it uses, and equations that wait for each other form a block (Dulmage and Mendelsohn).

use std::collections::VecDeque;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::tuning::sparse::HUB;

/// As many equations as variables. The equations use no variable of a later block.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Block {
    /// In an order that keeps elimination sparse.
    pub equations: Vec<usize>,
    pub axes: Vec<usize>,
}

/// `uses` lists the variables of each equation of a square system. Without a full matching no root is
/// simple, and all is one block.
pub(crate) fn triangular_blocks(uses: &[&[usize]]) -> Vec<Block> {
    let all = || Vec::from_iter(0..uses.len());
    let Some(owners) = matching(uses) else {
        return vec![Block { equations: all(), axes: all() }];
    };
    let mut own = all();
    owners.iter().enumerate().for_each(|(axis, &equation)| own[equation] = axis);
    // An equation's own variable gives it an edge to itself, so each is a node.
    let waits = uses.iter().enumerate().flat_map(|(equation, axes)| {
        let owners = &owners;
        axes.iter().map(move |&axis| (equation as u32, owners[axis] as u32))
    });
    let (mut users, mut is_due) = (vec![Vec::new(); uses.len()], vec![false; uses.len()]);
    for (equation, axes) in uses.iter().enumerate() {
        axes.iter().for_each(|&axis| users[axis].push(equation));
    }
    let block = |nodes: Vec<petgraph::graph::NodeIndex>| {
        let members = nodes.iter().map(|node| node.index()).collect();
        let equations = neighbours_together(members, uses, &users, &mut is_due);
        Block { axes: equations.iter().map(|&equation| own[equation]).collect(), equations }
    };
    // The components come after all that they have an edge to.
    kosaraju_scc(&DiGraph::<(), ()>::from_edges(waits)).into_iter().map(block).collect()
}

/// For each variable an equation that uses it, no two alike, by shortest augmenting paths.
pub(super) fn matching(uses: &[&[usize]]) -> Option<Vec<usize>> {
    let (mut owners, mut own) = (vec![None; uses.len()], vec![None; uses.len()]);
    // In whose search each variable was last reached, and from which equation.
    let mut reached = vec![(usize::MAX, 0); uses.len()];
    for start in 0..uses.len() {
        let mut queue = VecDeque::from([start]);
        let mut free = None;
        while free.is_none() {
            let equation = queue.pop_front()?;
            for &axis in uses[equation] {
                if reached[axis].0 != start {
                    reached[axis] = (start, equation);
                    queue.extend(owners[axis]);
                    free = free.or(owners[axis].is_none().then_some(axis));
                }
            }
        }
        while let Some(axis) = free {
            let equation = reached[axis].1;
            owners[axis] = Some(equation);
            free = own[equation].replace(axis);
        }
    }
    owners.into_iter().collect()
}

/// Breadth first from a short equation (Cuthill and McKee), with the long ones last.
fn neighbours_together(
    mut members: Vec<usize>,
    uses: &[&[usize]],
    users: &[Vec<usize>],
    is_due: &mut [bool],
) -> Vec<usize> {
    members.sort_unstable_by_key(|&equation| (uses[equation].len(), equation));
    members.iter().for_each(|&equation| is_due[equation] = uses[equation].len() <= HUB);
    let (mut order, mut next) = (Vec::new(), 0);
    for &start in &members {
        if std::mem::take(&mut is_due[start]) {
            order.push(start);
        }
        while let Some(&equation) = order.get(next) {
            next += 1;
            let near = uses[equation].iter().map(|&axis| &users[axis]).filter(|x| x.len() <= HUB);
            order.extend(near.flatten().filter(|&&other| std::mem::take(&mut is_due[other])));
        }
    }
    order.extend(members.into_iter().filter(|&equation| uses[equation].len() > HUB));
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::for_seeds;

    #[test]
    fn shuffled_blocks_are_found_and_use_only_earlier_ones() {
        for_seeds(200, |rng| {
            let mut sizes: Vec<usize> = (0..rng.usize(1..8)).map(|_| rng.usize(1..5)).collect();
            let mut names = Vec::from_iter(0..sizes.iter().sum());
            rng.shuffle(&mut names);
            let mut uses = Vec::<Vec<usize>>::new();
            for &size in &sizes {
                let start = uses.len();
                for i in 0..size {
                    let earlier = (start > 0).then(|| rng.usize(..start));
                    let axes = [start + i, start + (i + 1) % size].into_iter().chain(earlier);
                    uses.push(axes.map(|axis| names[axis]).collect());
                }
            }
            rng.shuffle(&mut uses);
            let blocks = triangular_blocks(&Vec::from_iter(uses.iter().map(Vec::as_slice)));
            let mut known = Vec::<usize>::new();
            for Block { equations, axes } in &blocks {
                known.extend(axes);
                assert!(equations.iter().flat_map(|&i| &uses[i]).all(|axis| known.contains(axis)));
            }
            let mut found: Vec<usize> = blocks.iter().map(|x| x.equations.len()).collect();
            found.sort_unstable();
            sizes.sort_unstable();
            assert_eq!(found, sizes);
        });
    }
}
