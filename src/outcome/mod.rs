//! A solve as its user sees it: a view of its state, in words and decimals, and the stored forms.
//!
//! Nothing is ever read back from the view. A later run starts from the state behind it.

mod ball;
mod changes;
mod cluster;
pub(crate) mod decimal;
mod printed;
mod remarks;
mod repeated;
mod starts;
mod stored;
#[cfg(test)]
mod tests;
mod view;

pub(crate) use ball::{Balls, exact_decimal, exact_text, loose_ball, narrow_ball};
pub use cluster::{Cluster, Guess};
pub(crate) use printed::{Printed, plain, printed_domain, stated_domain};
pub(crate) use remarks::{EXTRA_EQUATIONS, FRAGILE};
pub(crate) use stored::{json_text, refuse_newer_version, write_json};
pub use view::{Outcome, Share};
