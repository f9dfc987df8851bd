//! Results and shares as JSON.

mod document;
mod exact_text;
mod load;
mod save;

pub(crate) use exact_text::Exact;
pub(crate) use load::refuse_newer_version;
