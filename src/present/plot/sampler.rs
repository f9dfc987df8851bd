//! Values of the equations and inequalities at points of the picture.

use std::cell::RefCell;

use super::window::Viewport;
use crate::eval::{Lines, Role};
use crate::stop::Stop;
use crate::{Error, Result, Solver};

/// Evaluates a system in one or two variables at positions in the frame.
pub(super) struct Sampler<'a> {
    pub solver: &'a Solver,
    pub view: &'a Viewport,
    stop: &'a Stop,
    /// By role.
    lines: RefCell<[Lines; 2]>,
}

impl<'a> Sampler<'a> {
    pub fn new(solver: &'a Solver, view: &'a Viewport, stop: &'a Stop) -> Self {
        let mut reach = vec![0.0; view.axes().count()];
        view.axes()
            .for_each(|axis| reach[axis.variable] = axis.at(0.0).abs().max(axis.at(1.0).abs()));
        Self { solver, view, stop, lines: [(); 2].map(|()| Lines::new(&reach)).into() }
    }

    pub fn values(&self, role: Role, position: [f64; 2]) -> Result<Vec<f64>> {
        let mut point = [0.0; 2];
        self.view.axes().zip(position).for_each(|(axis, at)| point[axis.variable] = axis.at(at));
        let (point, lines) = (&point[..self.view.axes().count()], &mut *self.lines.borrow_mut());
        let values =
            self.solver.sample_role(role, point, Some(&mut lines[role as usize]), self.stop);
        if self.stop.is_due() {
            Err(Error::Stopped("the drawing was stopped".into()))
        } else {
            Ok(values)
        }
    }
}
