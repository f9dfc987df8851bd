//! What becomes of boxes that stay undecided: the effort limit.
//!
//! It runs only when nothing else is open, so a hopeless region never starves the rest. Touching
//! boxes form a cluster. A compact one is zoomed into as one box, which follows a multiple root or
//! a close pair down at little cost. A spread one is split further, until it has too many boxes or
//! has cost too much.

use super::cover::{Cover, Refusal, WaitingBox};
use super::holes::Holes;
use super::job::Job;
use super::trial;
use crate::arith::{DOUBLE_PRECISION, DyadicBox, Interval, Multi, hull};
use crate::overlap::components;
use crate::state::{History, Resumption, Stage};
use crate::tuning::effort::{
    ALL_SIZES, BOX_COST, COMPACT_BITS, LEAD, LEAST_ALLOWANCE, LEAST_ROUNDS, LIKE_SIZE_BITS,
    MANY_SPREAD,
};

/// Reopens or refuses the deferred boxes. Some may stay deferred until their neighbours are done.
pub(super) fn review_deferred(job: &Job, cover: &mut Cover, holes: &mut Holes) {
    let mut boxes = std::mem::take(&mut cover.deferred);
    trial::enrol(job, &mut boxes);
    let kind = |waiting: &WaitingBox| (waiting.frame, waiting.resumption.history.trial);
    boxes.sort_by(|a, b| kind(a).cmp(&kind(b)).then_with(|| a.order(b)));
    let (mut clusters, mut start) = (Vec::<Vec<usize>>::new(), 0);
    for alike in boxes.chunk_by(|a, b| kind(a) == kind(b)) {
        let bounds = |i: usize, axis: usize| (&alike[i].sides[axis].lo, &alike[i].sides[axis].hi);
        let found = components(alike.len(), job.context.domain.len(), bounds).into_iter();
        clusters.extend(found.map(|cluster| cluster.into_iter().map(|i| start + i).collect()));
        start += alike.len();
    }
    // Many small clusters must not each get the allowance of one that is alone.
    let least_peers = (boxes.len() << LEAD).min(job.effort.leaves as usize / LEAST_ALLOWANCE);
    // Slivers between curves that almost coincide are all decided in the end, at great cost. So
    // once spread boxes are many, they also answer for all that was done since the last review.
    let before = cover.reviewed_at.replace(cover.stats.boxes).unwrap_or(cover.stats.boxes);
    let charge =
        (cover.stats.boxes - before).saturating_mul(BOX_COST).min(job.effort.cost / LEAST_ROUNDS);
    let is_spread =
        |waiting: &&mut WaitingBox| matches!(waiting.resumption.stage, Stage::Spread { .. });
    if boxes.iter_mut().filter(is_spread).count() > MANY_SPREAD {
        for WaitingBox { resumption, .. } in boxes.iter_mut().filter(is_spread) {
            resumption.history.spent = resumption.history.spent.saturating_add(charge);
        }
    }
    let mut boxes: Vec<Option<WaitingBox>> = boxes.into_iter().map(Some).collect();
    for cluster in clusters {
        let mut cluster = cluster.into_iter().filter_map(|i| boxes[i].take()).collect();
        holes.carve(job, &mut cluster, cover);
        if !cluster.is_empty() {
            decide(job, cluster, least_peers, cover);
        }
    }
}

fn decide(job: &Job, mut cluster: Vec<WaitingBox>, least_peers: usize, cover: &mut Cover) {
    let earlier = cluster.iter().map(|waiting| waiting.resumption.history.spent).max().unwrap_or(0);
    let costs = cluster.iter_mut().map(|waiting| match &mut waiting.resumption.stage {
        Stage::Tiny { cost } | Stage::Spread { cost, .. } => std::mem::take(cost),
        Stage::Open { .. } => 0,
    });
    let spent = costs.fold(earlier, u64::saturating_add);
    let hull = hull(cluster.iter().map(|waiting| &waiting.sides));
    let (frame, trial) = (cluster[0].frame, cluster[0].resumption.history.trial);
    let log_least_width = job.context_in(frame).unwrap_or(job.context).log_least_width;
    let size = |waiting: &WaitingBox| {
        let shares =
            waiting.sides.iter().zip(&hull).map(|(side, all)| side.log_width() - all.log_width());
        shares.fold(f64::NEG_INFINITY, f64::max)
    };
    let largest = cluster.iter().map(size).fold(f64::NEG_INFINITY, f64::max);
    let is_large = |waiting: &WaitingBox| size(waiting) >= largest - LIKE_SIZE_BITS;
    let peers = cluster.iter().filter(|waiting| is_large(waiting)).count();
    let effort = job.effort;
    // Once a side cannot be cut, cutting the others only tiles what that side no longer resolves.
    let is_spent =
        |waiting: &WaitingBox| waiting.sides.iter().any(|side| side.log_width() <= log_least_width);
    if cluster.len() > LEAST_ALLOWANCE
        && cluster.iter().all(is_spent)
        && !is_compact(&cluster, &hull)
    {
        return give_up(job, cluster, cover);
    }
    if spent > effort.cost
        || peers > effort.population
        || cluster.len() > ALL_SIZES * effort.population
    {
        return give_up(job, cluster, cover);
    }
    let reopened = |sides: DyadicBox, precision: u32, lead: u8, peers: usize| {
        let history = History { scale: Vec::new(), peers: peers as u32, spent, trial };
        WaitingBox {
            frame,
            sides,
            resumption: Resumption { stage: Stage::Open { lead }, precision, history, chart: None },
        }
    };
    let is_tiny = |waiting: &WaitingBox| matches!(waiting.resumption.stage, Stage::Tiny { .. });
    if cluster.iter().all(is_tiny) && is_compact(&cluster, &hull) {
        let precision =
            cluster.iter().map(|waiting| waiting.resumption.precision).max().unwrap_or(0);
        return cover.open.push(reopened(hull, precision, 0, 1));
    }
    // Splitting overshoots the limit on the population by a factor of 2 at most.
    let lead = LEAD.min((effort.population / peers.max(1)).ilog2() as u8 + 1);
    for mut waiting in cluster {
        if is_large(&waiting) {
            let lead = if is_tiny(&waiting) { 0 } else { lead };
            cover.open.push(reopened(
                waiting.sides,
                waiting.resumption.precision,
                lead,
                least_peers.max(peers << lead),
            ));
        } else {
            waiting.resumption.history.spent = spent;
            cover.deferred.push(waiting);
        }
    }
}

fn is_compact(cluster: &[WaitingBox], hull: &[Multi]) -> bool {
    hull.iter().enumerate().all(|(axis, all)| {
        cluster
            .iter()
            .any(|waiting| waiting.sides[axis].log_width() >= all.log_width() - COMPACT_BITS)
    })
}

/// Refuses a cluster, after a try at any simple root that it hides.
fn give_up(job: &Job, mut cluster: Vec<WaitingBox>, cover: &mut Cover) {
    let (frame, on_trial) = (cluster[0].frame, cluster[0].resumption.history.trial);
    let all = hull(cluster.iter().map(|waiting| &waiting.sides));
    if job.atlas.reaches_infinity(frame, &all) {
        return trial::end(job, frame, all, on_trial, cover);
    }
    // Boxes that were deferred with a worn model may be plainly empty, and only swell the count.
    if let Some(context) = job.context_in(frame).filter(|_| job.context.allows_algebra()) {
        let (mut prover, count) = (context.prover(), cluster.len());
        cluster.retain(|waiting| !prover.excludes(&waiting.sides, DOUBLE_PRECISION));
        if cluster.len() <= count / 2 {
            return cover.deferred.extend(cluster);
        }
    }
    let lacks = |waiting: &WaitingBox| {
        matches!(waiting.resumption.stage, Stage::Spread { lacks_precision: true, .. })
    };
    let refusal = if cluster.iter().all(lacks) { Refusal::Precision } else { Refusal::Width };
    let Ok(mut roots) = trial::hunt(job, &cluster, &mut cover.stats) else {
        return cover.deferred.extend(cluster);
    };
    cover.roots.append(&mut roots);
    let refusal = if on_trial.is_some() { Refusal::Far(frame) } else { refusal };
    cluster.into_iter().for_each(|waiting| cover.refuse(job, frame, waiting.sides, refusal));
}
