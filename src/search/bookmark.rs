//! What a pending box remembers of the search. Saved results hold it, so its fields are a format.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Bookmark {
    pub stage: Stage,
    /// The precision that the box is known to need.
    pub precision: u32,
    pub lineage: Lineage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Stage {
    /// Waits for a search, whose first `lead` bisections each start tasks of their own.
    Open { lead: u8 },
    /// Was undecided far below its lineage's scale. Waits for triage.
    Deep { cost: u64 },
    /// Held more undecided boxes than its lineage allows. Waits for triage.
    Crowded { cost: u64, lacks_precision: bool },
}

impl Default for Stage {
    fn default() -> Self {
        Self::Open { lead: 0 }
    }
}

/// The terms on which a box and all its parts are searched.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Lineage {
    /// The logarithms of the widths from which depth is measured; if empty, the box's own.
    pub scale: Vec<i64>,
    /// How many boxes shared the allowance of undecided boxes when this one was opened.
    pub peers: u32,
    /// The cost of all earlier attempts that left this region undecided. For an unbounded box, the
    /// count of their boxes.
    pub spent: u64,
}
