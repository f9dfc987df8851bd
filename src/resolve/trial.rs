//! One budget for the far boxes of all charts, where roots at infinity may keep a search from ending.
//!
//! A box that is *on trial* gets one task at a time, nearest first, and what that leaves comes back here.
//! The effort limit alone would spend its whole budget on each of the 2n charts.

use std::collections::BTreeSet;

use super::atlas::Frame;
use super::cover::{Cover, Refusal, WaitingBox};
use super::job::Job;
use crate::arith::Interval;
use crate::state::Trial;
use crate::tuning::charts::{MAX_TRIAL_COST, SHELL_COST, SHELLS, TRIAL_COST, TRIAL_TASKS};

/// Puts the deferred boxes of a chart on trial once one of them reaches infinity.
pub(super) fn start_where_needed(job: &Job, deferred: &mut [WaitingBox]) {
    let is_trouble = |waiting: &&WaitingBox| {
        waiting.resumption.history.trial.is_none()
            && job.atlas.reaches_infinity(waiting.frame, &waiting.sides)
    };
    let frames: BTreeSet<Frame> = deferred.iter().filter(is_trouble).map(|x| x.frame).collect();
    for waiting in deferred.iter_mut().filter(|waiting| frames.contains(&waiting.frame)) {
        waiting.resumption.history.trial.get_or_insert(Trial::Infinity);
    }
}

/// Whether some far region is sure or very likely to stay, so that the search cannot complete a proof.
pub(super) fn is_hopeless(job: &Job, cover: &Cover) -> bool {
    cover.refused.iter().any(|(_, why)| matches!(why, Refusal::Far(_)))
        || (cover.deferred.iter())
            .any(|x| x.is_spread() && job.atlas.reaches_infinity(x.frame, &x.sides))
}

/// The boxes of a trial that has spent its budget, chart by chart.
pub(super) fn take_if_over_budget(job: &Job, cover: &mut Cover) -> Option<Vec<WaitingBox>> {
    let budget = (TRIAL_COST << job.context.domain.len().min(16)).min(MAX_TRIAL_COST);
    let budget = if is_hopeless(job, cover) { 0 } else { budget };
    [(Trial::Infinity, budget), (Trial::Shells, SHELL_COST)].into_iter().find_map(
        |(trial, budget)| {
            (cover.trial_costs[trial as usize] >= budget).then_some(())?;
            let is_in = |waiting: &mut WaitingBox| waiting.resumption.history.trial == Some(trial);
            let mut boxes: Vec<WaitingBox> = cover.on_trial.extract_if(.., is_in).collect();
            boxes.extend(cover.deferred.extract_if(.., is_in));
            boxes.sort_by(|a, b| a.frame.cmp(&b.frame).then_with(|| a.order(b)));
            (!boxes.is_empty()).then_some(boxes)
        },
    )
}

/// Opens the next few boxes. Of those at a like distance the smallest go first, which keeps the list short.
pub(super) fn open_nearest(job: &Job, cover: &mut Cover) {
    let key = |waiting: &WaitingBox| {
        let chart = job.atlas.chart(waiting.frame);
        let log_distance = chart.map_or(0.0, |x| -waiting.sides[x.axis].log_magnitude());
        let shell = SHELLS.partition_point(|&shell| f64::from(shell) <= log_distance);
        (waiting.resumption.history.trial, shell, waiting.log_volume() as i64, waiting.frame)
    };
    let mut boxes: Vec<_> =
        cover.on_trial.drain(..).map(|waiting| (key(&waiting), waiting)).collect();
    boxes.sort_by(|(a, x), (b, y)| a.cmp(b).then_with(|| x.order(y)));
    let mut boxes = boxes.into_iter().map(|(_, waiting)| waiting);
    cover.open.extend(boxes.by_ref().take(TRIAL_TASKS));
    cover.on_trial.extend(boxes);
}
