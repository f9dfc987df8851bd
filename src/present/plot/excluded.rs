//! Where some inequality fails, as thin strips.

use super::sampler::Sampler;
use super::scene::Patch;
use crate::Result;
use crate::eval::Role;

const ROWS: u32 = 320;
/// A row is sampled at so many places, and each change is then located by so many bisections.
const COLUMNS: u32 = 80;
const BISECTIONS: u32 = 4;

pub(super) fn patches(sampler: &Sampler) -> Result<Vec<Patch>> {
    let (rows, columns) =
        if sampler.view.up.is_some() { (ROWS, COLUMNS) } else { (1, 16 * COLUMNS) };
    let mut patches = Vec::new();
    for row in 0..rows {
        let height = [row, row + 1].map(|k| f64::from(k) / f64::from(rows));
        let fails = |x: f64| -> Result<bool> {
            let values = sampler.values(Role::Inequalities, [x, height[0].midpoint(height[1])])?;
            Ok(values.iter().any(|&value| value < 0.0))
        };
        let mut start = fails(0.0)?.then_some(0.0);
        for column in 0..columns {
            let [mut lo, mut hi] = [column, column + 1].map(|k| f64::from(k) / f64::from(columns));
            if fails(hi)? == start.is_some() {
                continue;
            }
            for _ in 0..BISECTIONS {
                let middle = lo.midpoint(hi);
                *if fails(middle)? == start.is_some() { &mut lo } else { &mut hi } = middle;
            }
            match start.take() {
                Some(start) => patches.push(Patch([[start, lo.midpoint(hi)], height])),
                None => start = Some(lo.midpoint(hi)),
            }
        }
        patches.extend(start.map(|start| Patch([[start, 1.0], height])));
    }
    Ok(patches)
}
