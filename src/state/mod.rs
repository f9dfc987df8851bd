//! The state of a solve between runs: all that is known, as plain data in exact numbers.
//!
//! A result, a checkpoint, a worker's share and an independent part each hold one [`State`].
//! `resolve` takes it further, and `outcome` shows and stores it.

mod boxes;
pub(crate) mod exact_text;
mod facts;
mod migration;
mod product;
mod projection;
mod resumption;
mod stats;
mod subject;
mod whole;

pub(crate) use boxes::{Boxes, Known};
pub use boxes::{Reason, Status, Undetermined};
pub(crate) use facts::{AlgebraEnd, ChangedConstant, CountChange, Facts};
pub(crate) use migration::with_principal_roots;
pub(crate) use product::{PartBoxes, product};
pub(crate) use projection::Projection;
pub(crate) use resumption::{History, InChart, Resumption, Stage, Trial};
pub use stats::{Route, Stats};
pub(crate) use subject::{Origin, Subject};
pub(crate) use whole::{SearchLimits, State};
