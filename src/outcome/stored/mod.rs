//! Results and shares as JSON.

mod document;
mod load;
mod save;

pub(crate) use load::refuse_newer_version;
