//! Moves a point to a local minimum of the squared residuals, by Levenberg and Marquardt's method.
//!
//! Unlike a descent towards a root, it takes only steps that help, so it comes to rest where no root is.

use super::probe::{Probe, middle, to_f64};
use super::starts::{Domain, Start};
use crate::arith::Point;
use crate::program::Number;
use crate::tuning::fragility::{DESCENT_STEPS, IDLE_STEPS, INEQUALITY_WEIGHT, LEAST_GAIN};

/// What a descent minimises. It can go on in another precision.
pub(super) struct Descent<'a> {
    domain: &'a Domain,
    equations: usize,
    pub scales: Vec<f64>,
    /// The factor of each equation, and then of each inequality.
    pub weights: Vec<f64>,
    /// The value of each that is aimed at. An inequality counts only while it is below its aim.
    pub aims: Vec<f64>,
    /// The damping is this times the length of the residuals.
    caution: f64,
}

impl<'a> Descent<'a> {
    /// Each row is weighted so that its gradient has the length 1 at the start.
    pub fn new<I: Number>(start: &Start, domain: &'a Domain, probe: &mut Probe<I>) -> Option<Self> {
        let (scales, equations) = (start.scales.clone(), probe.program.equations.len());
        probe.values(&probe.point(&start.point))?;
        let weight = |(row, gradient): (usize, &[I::Point])| {
            let slopes = gradient.iter().zip(&scales).map(|(x, scale)| to_f64::<I>(x) * scale);
            let length = slopes.fold(0.0, f64::hypot);
            let weight = if row < equations { 1.0 } else { INEQUALITY_WEIGHT };
            if length.is_normal() { weight / length } else { weight }
        };
        let weights =
            Vec::from_iter(probe.gradients()?.chunks_exact(scales.len()).enumerate().map(weight));
        let aims = vec![0.0; weights.len()];
        Some(Self { domain, equations, scales, weights, aims, caution: 1.0 })
    }

    /// The point at which the descent ends. It is given up if `is_futile` says so of a new point and the length
    /// of the step to it.
    pub fn run<I: Number>(
        &mut self,
        probe: &mut Probe<I>,
        mut point: Vec<I>,
        is_futile: impl Fn(&[I], f64) -> bool,
    ) -> Option<Vec<I>> {
        let mut values = probe.values(&point)?;
        let (mut gradients, mut idle) = (probe.gradients()?, 0);
        for _ in 0..DESCENT_STEPS {
            probe.budget.stop.check().ok()?;
            let size = self.size(&values);
            let is_met = |(row, value): (usize, &I)| match row < self.equations {
                true => !value.excludes_zero(),
                false => !self.counts(row, value),
            };
            if idle >= IDLE_STEPS || values.iter().enumerate().all(is_met) {
                break;
            }
            let damping = (self.caution * size).max(0.5f64.powi(probe.precision() as i32));
            let (step, gain) = self.step(probe, &point, &values, &gradients, damping)?;
            if gain < (LEAST_GAIN * size).powi(2) {
                break;
            }
            let length = step.iter().map(|x| x * x).sum::<f64>().sqrt();
            let next = self.moved(&point, &step);
            idle += 1;
            match probe.values(&next).filter(|new| self.size(new) < size) {
                Some(_) if is_futile(&next, length) => return None,
                Some(new) => {
                    idle = if self.size(&new) < (1.0 - LEAST_GAIN) * size { 0 } else { idle };
                    (point, values, gradients) = (next, new, probe.gradients()?);
                    self.caution /= 4.0;
                }
                // This is more than the curvature along the step, so the next is at most half as long.
                None => self.caution = 2.0 * (damping + gain / (length * length)) / size,
            }
        }
        Some(point)
    }

    fn counts<I: Number>(&self, row: usize, value: &I) -> bool {
        row < self.equations || middle(value) < self.aims[row]
    }

    fn residual<I: Number>(&self, row: usize, value: &I) -> f64 {
        self.weights[row] * (middle(value) - self.aims[row])
    }

    /// The length of the weighted residuals.
    fn size<I: Number>(&self, values: &[I]) -> f64 {
        let counted = values.iter().enumerate().filter(|&(row, value)| self.counts(row, value));
        counted.map(|(row, value)| self.residual(row, value).powi(2)).sum::<f64>().sqrt()
    }

    /// The step in units of the scales, and about how much it should lessen the squared residuals.
    fn step<I: Number>(
        &self,
        probe: &Probe<I>,
        point: &[I],
        values: &[I],
        gradients: &[I::Point],
        damping: f64,
    ) -> Option<(Vec<f64>, f64)> {
        let (n, of) = (point.len(), I::Point::of);
        // These become the negatives of the normal matrix and of the gradient of the squares.
        let (mut normal, mut downhill) = (vec![of(0.0); n * n], vec![of(0.0); n]);
        let mut entries = Vec::with_capacity(n);
        for (row, (gradient, value)) in gradients.chunks_exact(n).zip(values).enumerate() {
            let is_used = |&j: &usize| gradient[j].log_magnitude() > f64::NEG_INFINITY;
            entries.clear();
            entries.extend((0..n).filter(|j| self.counts(row, value) && is_used(j)).map(|j| {
                let mut entry = gradient[j].clone();
                entry.multiply(&of(self.weights[row]));
                entry.multiply(&of(self.scales[j]));
                (j, entry)
            }));
            let mut residual = value.sub(&I::constant(self.aims[row])).mid();
            residual.multiply(&of(self.weights[row]));
            for (j, a) in &entries {
                downhill[*j].subtract_product(a, &residual);
                entries.iter().for_each(|(k, b)| normal[j * n + k].subtract_product(a, b));
            }
        }
        for (j, &[lo, hi]) in self.domain.0.iter().enumerate() {
            // A variable stays at a bound that it pushes against.
            let x = middle(&point[j]);
            if if downhill[j].is_negative() { x <= lo } else { x >= hi } {
                (0..n).for_each(|k| (normal[j * n + k], normal[k * n + j]) = (of(0.0), of(0.0)));
                downhill[j] = of(0.0);
            }
            normal[j * n + j].subtract_product(&of(damping), &of(1.0));
        }
        probe.invert(&mut normal).then_some(())?;
        let solved = |inverse: &[I::Point]| {
            let mut sum = of(0.0);
            inverse.iter().zip(&downhill).for_each(|(a, b)| sum.subtract_product(a, b));
            to_f64::<I>(&sum)
        };
        let step = Vec::from_iter(normal.chunks_exact(n).map(solved));
        let gain: f64 = step.iter().zip(&downhill).map(|(a, b)| a * to_f64::<I>(b)).sum();
        gain.is_finite().then_some((step, gain))
    }

    /// The point after a step, kept within the domain.
    fn moved<I: Number>(&self, point: &[I], step: &[f64]) -> Vec<I> {
        let coordinate = |(j, x): (usize, &I)| {
            let [lo, hi] = self.domain.0[j];
            let new = I::point(x.add(&I::constant(step[j] * self.scales[j])).mid());
            match middle(&new) {
                near if near <= lo || near >= hi => x.number(near.clamp(lo, hi)),
                _ => new,
            }
        };
        point.iter().enumerate().map(coordinate).collect()
    }
}
