//! What is proved of a curve near one point.

mod equations;
mod frame;
mod tube;

pub(super) use equations::{Equations, Programs};
pub(super) use frame::Frame;
pub(super) use tube::{Position, Size, Tube, Unfit};

#[cfg(test)]
mod tests;
