//! Narrowing a box on which the Jacobian is nearly singular, as around a multiple root.
//!
//! An inverse would spread the doubt in the singular directions over all axes. Elimination that
//! stops short of them ties the other axes to these few, so that only they need to be cut.

use super::{Image, Krawczyk};
use crate::arith::{Interval, Point};
use crate::eval::Evaluator;
use crate::tuning::contraction::CLEAR_BITS;

impl<I: Interval, E: Evaluator<Interval = I>> Krawczyk<E> {
    /// Narrows `sides`, which lies in `tested`, and keeps every root in it. Needs the value and the
    /// slopes on `tested`. False if no root is left.
    pub fn narrow_by_elimination(&mut self, tested: &[I], sides: &mut [I]) -> bool {
        self.eliminate();
        self.classical(tested) != Image::Disjoint
            && self.gauss_seidel(sides)
            // The mean value form of Y·F, on what Gauss–Seidel has left.
            && !self.affine_forms_exclude(&self.step, &self.product)
    }

    /// Sets Y by Gauss–Jordan on the middle of the slopes, for as long as a pivot is clear. Rows
    /// without one go to the axes without one. No proof relies on the accuracy of the result.
    fn eliminate(&mut self) {
        let n = self.n;
        let widths: Vec<f64> = self.offset.iter().map(I::log_width).collect();
        let row = |(i, slopes): (usize, &[I])| {
            let doubts = slopes.iter().zip(&widths).map(|(slope, width)| slope.log_width() + width);
            let unit = (0..n).map(|j| Point::of(f64::from(u8::from(i == j))));
            let entries: Vec<I::Point> = slopes.iter().map(I::mid).chain(unit).collect();
            (entries, doubts.fold(self.value[i].log_width().max(f64::MIN), f64::max))
        };
        let mut open: Vec<_> = self.slopes.chunks_exact(n).enumerate().map(row).collect();
        let mut solved = vec![None; n];
        loop {
            let places = (0..open.len()).flat_map(|i| (0..n).map(move |axis| (i, axis)));
            let clearness = |(i, axis): (usize, usize)| {
                (open[i].0[axis].log_magnitude() + widths[axis] - open[i].1, i, axis)
            };
            let candidates = places.filter(|&(_, axis)| solved[axis].is_none()).map(clearness);
            let best = candidates.filter(|c| c.0 > CLEAR_BITS).max_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, i, axis)) = best else { break };
            let (mut pivot, mut doubt) = open.swap_remove(i);
            let scale = pivot[axis].reciprocal();
            pivot.iter_mut().for_each(|entry| entry.multiply(&scale));
            doubt += scale.log_magnitude();
            for (entries, own_doubt) in open.iter_mut().chain(solved.iter_mut().flatten()) {
                let factor = entries[axis].clone();
                if factor.log_magnitude() > f64::NEG_INFINITY {
                    entries
                        .iter_mut()
                        .zip(&pivot)
                        .for_each(|(e, p)| e.subtract_product(&factor, p));
                    *own_doubt = own_doubt.max(doubt + factor.log_magnitude());
                }
            }
            solved[axis] = Some((pivot, doubt));
        }
        let rows = solved.into_iter().filter_map(|row| row.or_else(|| open.pop()));
        let finite =
            |y: I::Point| if y.log_magnitude() < f64::INFINITY { y } else { Point::of(0.0) };
        self.inverse =
            rows.flat_map(|(entries, _)| entries.into_iter().skip(n)).map(finite).collect();
    }
}
