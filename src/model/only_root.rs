//! The proof that a box holds exactly one root, and narrowing that root from values alone.
//!
//! Let H(t) = t − Y·G(t) have the Lipschitz constant q < 1 on a ball that holds the root t*. For any z
//! in it, ‖t* − z‖ ≤ δ = ‖Y·G(z)‖/(1 − q), and so t* ∈ z − Y·G(z) ± q·δ. This needs no derivative of
//! the system, so cancellation in it costs its bits once, and not twice as in Krawczyk's test.

use rug::Float;

use super::Window;
use super::rounding::SLACK;
use crate::arith::{DOUBLE_PRECISION, Double, DyadicBox, Interval, Multi, Point};
use crate::eval::within_range;

/// Only [`isolate`](super::isolate) makes one.
pub(crate) struct OnlyRoot {
    enclosure: DyadicBox,
    ball: DyadicBox,
    precision: u32,
    scales: Vec<i32>,
    /// A unit of each local coordinate.
    half_widths: Vec<Float>,
    lipschitz: f64,
    /// Encloses the matrix that takes the evaluators' values to G, by rows.
    combination: Option<Vec<Vec<(usize, Multi)>>>,
    /// Y, and about the inverse of the Jacobian of Y·G at the root, by rows.
    y: Vec<f64>,
    newton: Vec<f64>,
}

/// What the values at one point tell of the root.
pub(crate) struct Correction {
    /// The root less the point.
    pub offsets: DyadicBox,
    /// Newton's step.
    pub steps: Vec<Float>,
    /// The logarithm of each offset's width, had the point been the root.
    pub log_noise: Vec<f64>,
}

impl OnlyRoot {
    pub(super) fn new<const L: usize>(
        window: &Window<L>,
        enclosure: DyadicBox,
        ball: &[Double],
        lipschitz: f64,
        y: Vec<f64>,
        newton: Vec<f64>,
    ) -> Self {
        let axes = 0..window.axes();
        let combination = window.placement.combination.get().and_then(|known| {
            let row = |i: usize| {
                let power = Float::power_of_two(within_range(known.shifts[i])?);
                Some(match known.weights.get(i) {
                    Some(weights) => weights.iter().map(|x| x.scale(&power)).enumerate().collect(),
                    None => vec![(i, Multi::point(power))],
                })
            };
            axes.clone().map(row).collect()
        });
        let half_widths = axes.map(|axis| window.half_width(axis)).collect();
        let (ball, precision, scales) = (window.part(ball), window.precision(), window.scales());
        Self { enclosure, ball, precision, scales, half_widths, lipschitz, combination, y, newton }
    }

    /// Holds the root, and is strictly inside the isolation box.
    pub fn enclosure(&self) -> &[Multi] {
        &self.enclosure
    }

    /// Holds no other root, and the root is simple.
    pub fn isolation(&self) -> &[Multi] {
        &self.ball
    }

    /// The precision in which the model was built.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Powers of two that bound the box on which the model was built.
    pub fn scales(&self) -> &[i32] {
        &self.scales
    }

    pub fn log_half_width(&self, axis: usize) -> f64 {
        self.half_widths[axis].log_magnitude()
    }

    /// From enclosures of the equations at a point. `None` if it is outside the isolation box.
    pub fn correction(&self, point: &[Float], values: &[Multi]) -> Option<Correction> {
        let holds = |(side, x): (&Multi, &Float)| side.lo <= *x && *x <= side.hi;
        self.ball.iter().zip(point).all(holds).then(|| self.correction_for(values))?
    }

    /// [`Correction::log_noise`] for values with these errors.
    pub fn log_noise(&self, errors: &[Multi]) -> Option<Vec<f64>> {
        Some(self.correction_for(errors)?.log_noise)
    }

    fn correction_for(&self, values: &[Multi]) -> Option<Correction> {
        let combined = |row: &Vec<(usize, Multi)>| {
            let sum =
                row.iter().map(|(j, weight)| weight.mul(&values[*j])).reduce(|a, b| a.add(&b));
            sum.map_or(Double::ENTIRE, |sum| Double::enclosing(&sum, DOUBLE_PRECISION))
        };
        let g: Vec<Double> = self.combination.as_ref()?.iter().map(combined).collect();
        let dot = |row: &[f64]| {
            g.iter().zip(row).fold(Double::point(0.0), |sum, (value, y)| sum.add(&value.scale(y)))
        };
        let residuals: Vec<Double> = self.y.chunks_exact(g.len()).map(dot).collect();
        let greatest = |size: fn(&Double) -> f64| residuals.iter().map(size).fold(0.0, f64::max);
        let gain = self.lipschitz / (1.0 - self.lipschitz) * SLACK;
        let reach = gain * greatest(|x| x.minus_lo.max(x.hi));
        let noise = gain * greatest(|x| x.minus_lo + x.hi);
        let (mut offsets, mut steps, mut log_noise) = (Vec::new(), Vec::new(), Vec::new());
        let rows = self.newton.chunks_exact(g.len()).zip(&residuals);
        for ((row, residual), unit) in rows.zip(&self.half_widths) {
            offsets.push(Double::new(-reach, reach).sub(residual).to_exact().scale(unit));
            let step: f64 = row.iter().zip(&residuals).map(|(entry, x)| entry * x.mid()).sum();
            steps.push(Float::with_val(DOUBLE_PRECISION, unit * -step));
            log_noise.push(
                (noise + residual.minus_lo + residual.hi).log_magnitude() + unit.log_magnitude(),
            );
        }
        reach.is_finite().then_some(Correction { offsets, steps, log_noise })
    }
}
