//! The subdivision search.
//!
//! A [`Cover`] holds every root, in certificates and in boxes. The [`scheduler`] turns its open
//! boxes into tasks; a [`task`] runs depth first, one [`step`] for each box; and [`triage`] decides
//! what becomes of the boxes that stay undecided far down.

mod bookmark;
mod cell;
mod context;
mod cover;
mod horner_step;
mod model_step;
mod relaxed_step;
mod scheduler;
mod step;
mod task;
mod triage;
mod unbounded;
mod wide;

pub(crate) use bookmark::Bookmark;
pub(crate) use context::Context;
pub(crate) use cover::{Cover, Parked};
pub(crate) use scheduler::{Extent, Search};
pub(crate) use triage::triage;
