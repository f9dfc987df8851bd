//! Regions as JSON.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::json_parts::{BoxEntry, fractions};
use crate::outcome::{json_text, write_json};
use crate::{Bound, EnclosedRegion, Region, RegionStats, Regions, Span};

const FORMAT: &str = "subdivision-solver-regions";
const VERSION: u64 = 1;

impl Regions {
    /// The regions in the command line's JSON format. Their inner and edge boxes are only counted.
    pub fn to_json(&self) -> String {
        json_text(&Document::new(self, false))
    }

    /// The same, with every inner and edge box.
    pub fn to_json_with_boxes(&self) -> String {
        json_text(&Document::new(self, true))
    }

    /// Either of them, without holding all the text at once.
    pub(crate) fn write_json(&self, with_boxes: bool, out: impl Write) -> io::Result<()> {
        write_json(&Document::new(self, with_boxes), out)
    }
}

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    version: u64,
    variables: &'a [String],
    complete: bool,
    stopped: bool,
    met_effort_limit: bool,
    regions: Vec<RegionEntry<'a>>,
    tolerance: String,
    uncertain_constants: usize,
    warnings: &'a [String],
    stats: StatsEntry,
    domain: BoxEntry,
}

impl<'a> Document<'a> {
    fn new(all: &'a Regions, with_boxes: bool) -> Self {
        let RegionStats { boxes, seconds, precision, .. } = all.stats;
        Self {
            format: FORMAT,
            version: VERSION,
            variables: &all.variables,
            complete: all.is_complete(),
            stopped: all.was_stopped,
            met_effort_limit: all.met_effort_limit,
            regions: all.regions.iter().map(|one| RegionEntry::new(one, with_boxes)).collect(),
            tolerance: all.tolerance.to_string(),
            uncertain_constants: all.uncertain_constants,
            warnings: &all.warnings,
            stats: StatsEntry { boxes, seconds, precision },
            domain: BoxEntry::with_long_decimals(&all.domain),
        }
    }
}

#[derive(Serialize)]
struct RegionEntry<'a> {
    #[serde(flatten)]
    hull: BoxEntry,
    witness: Option<Vec<String>>,
    inner_count: usize,
    edge_count: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    inner: Option<Boxes<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edge: Option<Boxes<'a>>,
}

impl<'a> RegionEntry<'a> {
    fn new(region: &'a EnclosedRegion, with_boxes: bool) -> Self {
        Self {
            hull: BoxEntry::with_long_decimals(&region.hull),
            witness: fractions(region.witness.as_deref()),
            inner_count: region.inner.len(),
            edge_count: region.edge.len(),
            inner: with_boxes.then_some(Boxes(&region.inner)),
            edge: with_boxes.then_some(Boxes(&region.edge)),
        }
    }
}

/// Boxes that become text only as they are written.
///
/// Their bounds are fractions. Rounded outward, an inner box could take in a point that fails the relations, and
/// rounded inward it would leave a gap.
struct Boxes<'a>(&'a [Region]);

impl Serialize for Boxes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text = |bound: &Bound| match bound {
            Bound::NegativeInfinity => "-inf".into(),
            Bound::Finite(number) => number.to_string(),
            Bound::PositiveInfinity => "inf".into(),
        };
        let side = |span: &Span| [span.lo(), span.hi()].map(text);
        serializer.collect_seq(self.0.iter().map(|sides| Vec::from_iter(sides.iter().map(side))))
    }
}

#[derive(Serialize)]
struct StatsEntry {
    boxes: u64,
    seconds: f64,
    precision: u32,
}
