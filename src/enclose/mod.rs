//! Sets that inequalities and equations within a tolerance define. `algorithm.rs` tells the story.

mod entry;
mod options;
mod result;

pub use entry::enclose;
pub use options::EncloseOptions;
pub use result::{EnclosedRegion, RegionStats, Regions};
