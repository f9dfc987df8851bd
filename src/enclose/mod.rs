//! Sets that inequalities and equations within a tolerance define. `algorithm.rs` tells the story.

mod algorithm;
mod descent;
mod entry;
mod examine;
mod linear;
mod options;
mod relations;
mod result;
mod rows;
mod simplex;
mod square;
mod witness;

pub use entry::enclose;
pub use options::EncloseOptions;
pub use result::{EnclosedRegion, RegionStats, Regions};
