//! The graph of one polynomial in one variable.

use super::sampler::Sampler;
use super::scene::Line;
use crate::Result;
use crate::eval::Role;

const SAMPLES: u32 = 1280;
/// If one arch of the graph is this many times as high as another, heights are compressed.
const COMPRESSION_RATIO: f64 = 50.0;
/// The share of the height left free above and below.
const MARGIN: f64 = 0.05;

/// In shares of the picture's width and height.
pub(super) struct Graph {
    /// One for each stretch on which it is defined.
    pub lines: Vec<Line>,
    pub zero: f64,
    pub is_compressed: bool,
}

pub(super) fn graph(sampler: &Sampler, roots: &[[f64; 2]]) -> Result<Graph> {
    let mut shares: Vec<f64> = (0..=SAMPLES).map(|k| f64::from(k) / f64::from(SAMPLES)).collect();
    // A sample between each two roots shows every arch, however narrow.
    shares.extend(roots.windows(2).map(|pair| pair[0][0].midpoint(pair[1][0])));
    shares.sort_by(f64::total_cmp);
    let value = |&share: &f64| {
        Ok(sampler.values(Role::Equations, [share, 0.0])?[0].clamp(f64::MIN, f64::MAX))
    };
    let values = shares.iter().map(value).collect::<Result<Vec<f64>>>()?;

    let peak =
        |arch: &[f64]| arch.iter().fold(f64::MIN_POSITIVE, |peak, value| peak.max(value.abs()));
    let highest = peak(&values);
    let arches: Vec<f64> = values.chunk_by(|a, b| (*a > 0.0) == (*b > 0.0)).map(peak).collect();
    // The first and the last arch are cut off by the window, so their height says nothing.
    let inner =
        arches.iter().take(arches.len() - 1).skip(1).filter(|&&peak| peak > f64::MIN_POSITIVE);
    let lowest = inner.fold(highest, |lowest, &peak| lowest.min(peak)).max(highest * 1e-300);
    let is_compressed = highest / lowest > COMPRESSION_RATIO;
    let height =
        |value: &f64| if is_compressed { (value / lowest * 4.0).asinh() } else { value / highest };
    let heights: Vec<f64> = values.iter().map(height).collect();

    let (bottom, top) =
        heights.iter().fold((0.0f64, 0.0f64), |(lo, hi), &h| (lo.min(h), hi.max(h)));
    let placed = |height: f64| {
        if bottom == top {
            0.5
        } else {
            MARGIN + (1.0 - 2.0 * MARGIN) * (height - bottom) / (top - bottom)
        }
    };
    let points: Line = shares.iter().zip(heights).map(|(&x, height)| [x, placed(height)]).collect();
    let stretches = points.split(|point| point[1].is_nan()).filter(|stretch| !stretch.is_empty());
    Ok(Graph { lines: stretches.map(<[_]>::to_vec).collect(), zero: placed(0.0), is_compressed })
}
