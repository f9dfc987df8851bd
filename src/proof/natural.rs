//! Exclusion by natural enclosures, which need no expansion and take unbounded boxes.

use inari::Interval;
use rug::{Integer, Rational};
use subdivision_checker::{Natural, System};

use crate::algebra::echelon_form;
use crate::arith::{Double, Interval as _, cut_point, is_wide};
use crate::stop::Stop;
use crate::tuning::plan::SPARSE_TERMS;
use crate::tuning::proofs::TRIMMING_STEPS;

/// The short polynomials of a system, and its equations in echelon form, each with its weights.
pub(super) struct Naturals {
    equations: usize,
    all: Vec<(Vec<Integer>, Natural)>,
    /// The terms of them all.
    pub terms: u64,
}

impl Naturals {
    pub fn new(system: &System) -> Self {
        let (table, equations) = (&system.table, system.equations);
        let count = system.count;
        let length = |i: usize| table.iter().filter(|(_, row)| !row[i].is_zero()).count();
        let unit = |i: usize| (0..=i).map(|j| Integer::from(i == j)).collect::<Vec<_>>();
        let short: Vec<usize> = (0..count).filter(|&i| length(i) <= SPARSE_TERMS).collect();
        let mut all: Vec<Vec<Integer>> = short.iter().map(|&i| unit(i)).collect();
        let mut terms = short.iter().map(|&i| length(i)).sum::<usize>();
        if table.len() <= 8 * SPARSE_TERMS && (2..=SPARSE_TERMS).contains(&equations) {
            // The highest terms go first, and the columns on the right record the weights.
            let mut sorted: Vec<_> = table.iter().collect();
            sorted.sort_by_key(|(exponents, _)| std::cmp::Reverse(exponents.iter().sum::<u32>()));
            let row = |i: usize| {
                let own = sorted.iter().map(|(_, row)| Rational::from(&row[i])).enumerate();
                own.filter(|(_, c)| !c.is_zero()).chain([(table.len() + i, 1.into())]).collect()
            };
            let longest = (0..equations).map(length).max().unwrap_or(0).min(SPARSE_TERMS);
            for row in echelon_form((0..equations).map(row).collect()) {
                let (values, weights) = row.split_at(row.partition_point(|x| x.0 < table.len()));
                if weights.len() > 1 && (1..=longest).contains(&values.len()) {
                    let common =
                        weights.iter().fold(Integer::from(1), |all, x| all.lcm(x.1.denom()));
                    let mut whole = vec![Integer::new(); equations];
                    for (column, weight) in weights {
                        whole[column - table.len()] =
                            (weight.clone() * &common).into_numer_denom().0;
                    }
                    all.push(whole);
                    terms += values.len();
                }
            }
        }
        let all = all
            .into_iter()
            .map(|weights| {
                let natural = Natural::new(system, &weights);
                (weights, natural)
            })
            .collect();
        Self { equations, all, terms: terms as u64 }
    }

    /// Weights whose natural enclosure is negative on a box.
    pub fn exclusion(&self, sides: &[Interval]) -> Option<Vec<Integer>> {
        self.all.iter().find_map(|(weights, natural)| match natural.range(sides) {
            range if range.sup() < 0.0 => Some(weights.clone()),
            range if range.inf() > 0.0 && weights.len() <= self.equations => {
                Some(weights.iter().map(|weight| -weight.clone()).collect())
            }
            _ => None,
        })
    }

    /// A cut of a wide side that leaves an excluded part, and takes most of one end's size off.
    pub fn trimming(&self, sides: &[Interval], stop: &Stop) -> Option<(usize, f64)> {
        let axes = (0..sides.len()).take_while(|_| !stop.is_due());
        let mut ends = axes.flat_map(|axis| [(axis, true), (axis, false)]);
        ends.find_map(|(axis, is_upper)| Some((axis, self.trimmed_end(sides, axis, is_upper)?)))
    }

    /// Bisects by orders of magnitude for the longest part at one end that is excluded.
    fn trimmed_end(&self, sides: &[Interval], axis: usize, is_upper: bool) -> Option<f64> {
        let side = Some(Double::new(sides[axis].inf(), sides[axis].sup())).filter(is_wide)?;
        let end = if is_upper { side.hi } else { -side.minus_lo };
        let (mut trial, mut best) = (sides.to_vec(), None);
        let mut range = side.meet(&Double::new(-1e300, 1e300))?;
        for _ in 0..TRIMMING_STEPS {
            let is_open =
                is_wide(&range) || best.is_none() && range.log_width() > side.log_width() - 2.0;
            let at = cut_point(&range);
            let Some([lower, upper]) = range.split_at(&at).filter(|_| is_open) else { break };
            trial[axis] = Interval::try_from((at.min(end), at.max(end))).ok()?;
            let is_excluded = self.exclusion(&trial).is_some();
            best = if is_excluded { Some(at) } else { best };
            range = if is_excluded == is_upper { lower } else { upper };
        }
        best.filter(|at| end.is_infinite() || (at - end).abs() > end.abs() / 2.0 && end.abs() > 2.0)
    }
}
