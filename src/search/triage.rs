//! What becomes of boxes that stay undecided: the effort limit.
//!
//! It runs only when nothing else is open, so a hopeless region never starves the rest. Touching
//! boxes form a cluster. A compact one is zoomed into as one box, which follows a multiple root or
//! a close pair down at little cost. A spread one is split further, until it has too many boxes or
//! has cost too much.

use super::Context;
use super::bookmark::{Bookmark, Lineage, Stage};
use super::cover::{Cover, Parked, Refusal};
use crate::arith::{Exact, Interval, Multi};
use crate::certify::order;
use crate::overlap::components;

/// A crowded box is bisected this many times before its parts are searched.
const LEAD: u8 = 3;
/// Boxes within this many bits of a cluster's largest are searched again together.
const LIKE_SIZE_BITS: f64 = 2.0;
/// A cluster is compact if its hull is at most this many bits wider than its boxes.
const COMPACT_BITS: f64 = 6.0;

/// Enough undecided boxes to surround a point.
const LEAST_ALLOWANCE: usize = 16;

/// The cost of a typical box.
const BOX_COST: u64 = 500;
/// A cluster survives so many rounds of triage, however much else was done in them.
const LEAST_ROUNDS: u64 = 5;
const MANY_CROWDED: usize = 24;

/// Reopens or refuses the stubborn boxes. Some may stay stubborn until their neighbours are done.
pub(crate) fn triage(context: &Context, cover: &mut Cover) {
    let mut boxes = std::mem::take(&mut cover.stubborn);
    boxes.sort_by(|a, b| order(&a.sides, &b.sides).then_with(|| a.bookmark.cmp(&b.bookmark)));
    let bounds = |i: usize, axis: usize| (&boxes[i].sides[axis].lo, &boxes[i].sides[axis].hi);
    let clusters = components(boxes.len(), context.domain.len(), bounds);
    // Many small clusters must not each get the allowance of one that is alone.
    let least_peers = (boxes.len() << LEAD).min(context.effort.leaves as usize / LEAST_ALLOWANCE);
    // Slivers between curves that almost coincide are all decided in the end, at great cost. So
    // once crowded boxes are many, they also answer for all that was done since the last triage.
    let before = cover.triaged_at.replace(cover.stats.boxes).unwrap_or(cover.stats.boxes);
    let charge = (cover.stats.boxes - before)
        .saturating_mul(BOX_COST)
        .min(context.effort.cost / LEAST_ROUNDS);
    let is_crowded = |parked: &&mut Parked| matches!(parked.bookmark.stage, Stage::Crowded { .. });
    if boxes.iter_mut().filter(is_crowded).count() > MANY_CROWDED {
        for Parked { bookmark, .. } in boxes.iter_mut().filter(is_crowded) {
            bookmark.lineage.spent = bookmark.lineage.spent.saturating_add(charge);
        }
    }
    let mut boxes: Vec<Option<Parked>> = boxes.into_iter().map(Some).collect();
    for cluster in clusters {
        decide(
            context,
            cluster.into_iter().filter_map(|i| boxes[i].take()).collect(),
            least_peers,
            cover,
        );
    }
}

fn decide(context: &Context, mut cluster: Vec<Parked>, least_peers: usize, cover: &mut Cover) {
    let earlier = cluster.iter().map(|parked| parked.bookmark.lineage.spent).max().unwrap_or(0);
    let costs = cluster.iter_mut().map(|parked| match &mut parked.bookmark.stage {
        Stage::Deep { cost } | Stage::Crowded { cost, .. } => std::mem::take(cost),
        Stage::Open { .. } => 0,
    });
    let spent = costs.fold(earlier, u64::saturating_add);
    let hull = hull(&cluster);
    let size = |parked: &Parked| {
        let shares =
            parked.sides.iter().zip(&hull).map(|(side, all)| side.log_width() - all.log_width());
        shares.fold(f64::NEG_INFINITY, f64::max)
    };
    let largest = cluster.iter().map(size).fold(f64::NEG_INFINITY, f64::max);
    let is_large = |parked: &Parked| size(parked) >= largest - LIKE_SIZE_BITS;
    let peers = cluster.iter().filter(|parked| is_large(parked)).count();
    let effort = context.effort;
    // Once a side cannot be cut, cutting the others only tiles what that side no longer resolves.
    let is_spent = |parked: &Parked| {
        parked.sides.iter().any(|side| side.log_width() <= context.log_least_width)
    };
    if cluster.len() > LEAST_ALLOWANCE
        && cluster.iter().all(is_spent)
        && !is_compact(&cluster, &hull)
    {
        return give_up(context, cluster, cover);
    }
    if spent > effort.cost || peers > effort.population || cluster.len() > 4 * effort.population {
        return give_up(context, cluster, cover);
    }
    let reopened = |sides: Exact, precision: u32, lead: u8, peers: usize| {
        let lineage = Lineage { scale: Vec::new(), peers: peers as u32, spent };
        Parked { sides, bookmark: Bookmark { stage: Stage::Open { lead }, precision, lineage } }
    };
    let is_deep = |parked: &Parked| matches!(parked.bookmark.stage, Stage::Deep { .. });
    if cluster.iter().all(is_deep) && is_compact(&cluster, &hull) {
        let precision = cluster.iter().map(|parked| parked.bookmark.precision).max().unwrap_or(0);
        return cover.open.push(reopened(hull, precision, 0, 1));
    }
    // Splitting overshoots the limit on the population by a factor of 2 at most.
    let lead = LEAD.min((effort.population / peers.max(1)).ilog2() as u8 + 1);
    for mut parked in cluster {
        if is_large(&parked) {
            let lead = if is_deep(&parked) { 0 } else { lead };
            cover.open.push(reopened(
                parked.sides,
                parked.bookmark.precision,
                lead,
                least_peers.max(peers << lead),
            ));
        } else {
            parked.bookmark.lineage.spent = spent;
            cover.stubborn.push(parked);
        }
    }
}

fn hull(cluster: &[Parked]) -> Exact {
    let join = |all: Exact, parked: &Parked| {
        all.iter().zip(&parked.sides).map(|(a, b)| a.hull(b)).collect()
    };
    cluster[1..].iter().fold(cluster[0].sides.clone(), join)
}

fn is_compact(cluster: &[Parked], hull: &[Multi]) -> bool {
    hull.iter().enumerate().all(|(axis, all)| {
        cluster
            .iter()
            .any(|parked| parked.sides[axis].log_width() >= all.log_width() - COMPACT_BITS)
    })
}

/// Refuses a cluster, after a try at any simple root that it hides.
fn give_up(context: &Context, cluster: Vec<Parked>, cover: &mut Cover) {
    let (mut prover, mut cost) = (context.prover(), 0);
    let may_hide_roots = !context.prepared.has_redundancy();
    let lacks = |parked: &Parked| {
        matches!(parked.bookmark.stage, Stage::Crowded { lacks_precision: true, .. })
    };
    let refusal = if cluster.iter().all(lacks) { Refusal::Precision } else { Refusal::Width };
    let mut roots = Vec::new();
    for Parked { sides, bookmark } in cluster.iter().filter(|_| may_hide_roots) {
        if cost < context.effort.cost / 64 && !context.stop.is_due() {
            let precision = bookmark.precision.clamp(context.ladder.first, context.ladder.last);
            let root = prover.hunt(&mut sides.clone(), precision);
            roots.extend(root.and_then(|root| prover.place(root, context.domain, context.ladder)));
            cost += prover.take_cost();
        }
    }
    cover.stats.precision = cover.stats.precision.max(prover.highest_precision);
    if context.stop.is_due() {
        // The stop may have cut the hunt or the placing short, so a later run does both again.
        return cover.stubborn.extend(cluster);
    }
    cover.roots.append(&mut roots);
    cover.refused.extend(cluster.into_iter().map(|parked| (parked.sides, refusal)));
}
