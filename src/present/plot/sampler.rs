//! Values of the equations and inequalities at points of the picture.

use super::window::Viewport;
use crate::eval::Role;
use crate::stop::Stop;
use crate::{Error, Result, Solver};

/// Evaluates a system in one or two variables at positions in the frame.
pub(super) struct Sampler<'a> {
    pub solver: &'a Solver,
    pub view: &'a Viewport,
    pub stop: &'a Stop,
}

impl Sampler<'_> {
    pub fn values(&self, role: Role, position: [f64; 2]) -> Result<Vec<f64>> {
        let mut point = [0.0; 2];
        self.view.axes().zip(position).for_each(|(axis, at)| point[axis.variable] = axis.at(at));
        let values = self.solver.sample_role(role, &point[..self.view.axes().count()], self.stop);
        if self.stop.is_due() {
            Err(Error::Stopped("the drawing was stopped".into()))
        } else {
            Ok(values)
        }
    }
}
