//! Bounds the work near infinity, where roots at infinity may keep a search from ever ending.
//!
//! A box on trial gets one task at a time, nearest first, until the trial's budget is spent. What is
//! then left of a chart is cut into shells: the nearest is searched at any cost, the next ones get a
//! small trial of their own, and the rest is given up.

use std::collections::BTreeSet;

use rug::Float;

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::Stats;
use crate::arith::{DyadicBox, Interval, Multi, Point, canonical, hull};
use crate::certify::{Certificate, Lifted};
use crate::state::{Stage, Trial};
use crate::stop::Stopped;
use crate::tuning::charts::{
    HOPELESS_DIVISOR, MAX_TRIAL_COST, SHELL_COST, SHELLS, TRIAL_COST, TRIAL_TASKS,
};
use crate::tuning::effort::HUNT_DIVISOR;

/// Puts the deferred boxes of a chart on trial once one of them shows trouble at infinity.
pub(super) fn enrol(job: &Job, deferred: &mut [WaitingBox]) {
    let is_trouble = |waiting: &&WaitingBox| {
        waiting.resumption.history.trial.is_none()
            && job.atlas.reaches_infinity(waiting.frame, &waiting.sides)
    };
    let frames: BTreeSet<Frame> = deferred.iter().filter(is_trouble).map(|x| x.frame).collect();
    for waiting in deferred.iter_mut().filter(|waiting| frames.contains(&waiting.frame)) {
        waiting.resumption.history.trial.get_or_insert(Trial::Infinity);
    }
}

/// Whether some far region is sure or very likely to stay, so that no proof can be completed.
pub(super) fn is_hopeless(job: &Job, cover: &Cover) -> bool {
    let is_spread = |waiting: &WaitingBox| {
        matches!(waiting.resumption.stage, Stage::Spread { .. })
            && job.atlas.reaches_infinity(waiting.frame, &waiting.sides)
    };
    cover.refused.iter().any(|(_, why)| matches!(why, Refusal::Far(_)))
        || cover.deferred.iter().any(is_spread)
}

/// Ends a trial that has spent its budget, or else opens the next boxes. False if it did neither.
pub(super) fn review(job: &Job, cover: &mut Cover) -> bool {
    let budget = (TRIAL_COST << job.context.domain.len().min(16)).min(MAX_TRIAL_COST);
    let budget = if is_hopeless(job, cover) { budget / HOPELESS_DIVISOR } else { budget };
    for (trial, budget) in [(Trial::Infinity, budget), (Trial::Shells, SHELL_COST)] {
        let is_in = |waiting: &WaitingBox| waiting.resumption.history.trial == Some(trial);
        if cover.trial_costs[trial as usize] > budget && cover.waiting().any(is_in) {
            let mut ended: Vec<WaitingBox> = cover.on_trial.extract_if(.., |x| is_in(x)).collect();
            ended.extend(cover.deferred.extract_if(.., |x| is_in(x)));
            ended.sort_by(|a, b| a.frame.cmp(&b.frame).then_with(|| a.order(b)));
            for boxes in ended.chunk_by(|a, b| a.frame == b.frame) {
                let roots = hunt(job, boxes, &mut cover.stats).into_iter().flatten();
                cover.roots.extend(roots.filter(|root| !root.is_unplaced()));
                let all = canonical(&hull(boxes.iter().map(|waiting| &waiting.sides)));
                end(job, boxes[0].frame, all, Some(trial), cover);
            }
            return true;
        }
    }
    // Within a shell the smallest go first, which keeps the list short.
    let key = |waiting: &WaitingBox| {
        let u =
            job.atlas.chart(waiting.frame).map_or(0.0, |x| waiting.sides[x.axis].log_magnitude());
        let shell = SHELLS.partition_point(|&shell| f64::from(shell) <= -u);
        (waiting.resumption.history.trial, shell, waiting.log_volume() as i64, waiting.frame)
    };
    let mut boxes: Vec<_> =
        cover.on_trial.drain(..).map(|waiting| (key(&waiting), waiting)).collect();
    boxes.sort_by(|(a, x), (b, y)| a.cmp(b).then_with(|| x.order(y)));
    let mut boxes = boxes.into_iter().map(|(_, waiting)| waiting);
    cover.open.extend(boxes.by_ref().take(TRIAL_TASKS));
    cover.on_trial.extend(boxes);
    !cover.open.is_empty()
}

/// Deals with a box of a chart on which the search has failed, on that trial or on none.
pub(super) fn end(
    job: &Job,
    frame: Frame,
    sides: DyadicBox,
    trial: Option<Trial>,
    cover: &mut Cover,
) {
    let Some(chart) = job.atlas.chart(frame) else {
        return cover.refuse(job, frame, sides, Refusal::Width);
    };
    let with = |size: Multi| {
        let mut part = sides.clone();
        part[chart.axis] = chart.signed(&size);
        part
    };
    let mut rest = chart.signed(&sides[chart.axis]);
    for (index, shell) in SHELLS.into_iter().enumerate().filter(|_| trial != Some(Trial::Shells)) {
        let (end, next) = (Float::power_of_two(-shell), (index > 0).then_some(Trial::Shells));
        if rest.lo >= end {
            return cover.wait(WaitingBox::new(frame, with(rest), next));
        } else if let Some([farther, nearer]) = rest.split_at(&end) {
            cover.wait(WaitingBox::new(frame, with(nearer), next));
            rest = farther;
        }
    }
    // Without a gap between them, the far parts of a chart are reported as one.
    rest.lo = Float::of(0.0);
    cover.refuse(job, frame, with(rest), Refusal::Far(frame));
}

/// The roots that Newton's method finds from boxes of one frame, within a small budget.
pub(super) fn hunt(
    job: &Job,
    boxes: &[WaitingBox],
    stats: &mut Stats,
) -> Result<Vec<Certificate>, Stopped> {
    let context = boxes.first().and_then(|first| job.context_in(first.frame));
    let Some(context) = context.filter(|context| !context.prepared.has_redundancy()) else {
        return Ok(Vec::new());
    };
    let (mut prover, mut roots, mut cost) = (context.prover(), Vec::new(), 0);
    for WaitingBox { frame, sides, resumption } in boxes {
        if cost < job.effort.cost / HUNT_DIVISOR {
            context.stop.check()?;
            let precision =
                resumption.precision.clamp(context.precisions.first, context.precisions.last);
            let root = prover.root_near(&mut sides.clone(), precision);
            if let Some(root) = root
                && let Lifted::Root(root) = job.lift(*frame, root, &mut prover)?
            {
                roots.push(root);
            }
            cost += prover.take_cost();
        }
    }
    stats.note_precision(prover.highest_precision);
    context.stop.check().map(|()| roots)
}
