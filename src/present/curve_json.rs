//! A curve as JSON.

use std::io::{self, Write};

use rug::Float;
use serde::{Serialize, Serializer};
use serde_json::ser::{CompactFormatter, Formatter};

use super::json_parts::{BoxEntry, fractions};
use crate::outcome::{Printed, json_text, plain, write_json};
use crate::{
    ArcEnd, Component, Curve, CurveArc, CurveStats, Fold, RootCount, SingularPoint,
    UndeterminedRegion,
};

const FORMAT: &str = "subdivision-solver-curve";
const VERSION: u64 = 1;

impl Curve {
    /// The curve in the command line's JSON format.
    pub fn to_json(&self) -> String {
        json_text(&Document::new(self))
    }

    /// The same, without holding all the text at once.
    pub(crate) fn write_json(&self, out: impl Write) -> io::Result<()> {
        write_json(&Document::new(self), out)
    }
}

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    version: u64,
    variables: &'a [String],
    along: Option<&'a str>,
    complete: bool,
    components: Vec<ComponentEntry<'a>>,
    distance: &'a [f64],
    singular: Vec<SingularEntry>,
    folds: Vec<FoldEntry>,
    counts: Vec<CountEntry>,
    undetermined: Vec<RegionEntry>,
    warnings: &'a [String],
    stats: StatsEntry,
    domain: BoxEntry,
}

impl<'a> Document<'a> {
    fn new(curve: &'a Curve) -> Self {
        let CurveStats { systems, boxes, steps, seconds, .. } = curve.stats;
        Self {
            format: FORMAT,
            version: VERSION,
            variables: &curve.variables,
            along: curve.along.map(|axis| &curve.variables[axis][..]),
            complete: curve.is_complete(),
            components: curve.components.iter().map(ComponentEntry::new).collect(),
            distance: &curve.distance,
            singular: curve.singular.iter().map(SingularEntry::new).collect(),
            folds: curve.folds.iter().map(FoldEntry::new).collect(),
            counts: curve.counts.iter().map(CountEntry::new).collect(),
            undetermined: curve.undetermined.iter().map(RegionEntry::new).collect(),
            warnings: &curve.warnings,
            stats: StatsEntry { systems, boxes, steps, seconds },
            domain: BoxEntry::with_long_decimals(&curve.domain),
        }
    }
}

#[derive(Serialize)]
struct ComponentEntry<'a> {
    closed: bool,
    whole: bool,
    ends: Vec<[EndEntry; 2]>,
    arcs: Vec<Points<'a>>,
}

impl<'a> ComponentEntry<'a> {
    fn new(component: &'a Component) -> Self {
        Self {
            closed: component.closed,
            whole: component.is_whole(),
            ends: component.arcs.iter().map(|arc| arc.ends.map(EndEntry::new)).collect(),
            arcs: component.arcs.iter().map(Points).collect(),
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum EndEntry {
    Word(&'static str),
    Singular(usize),
}

impl EndEntry {
    fn new(end: ArcEnd) -> Self {
        match end {
            ArcEnd::Loop => Self::Word("loop"),
            ArcEnd::Edge => Self::Word("edge"),
            ArcEnd::Undetermined => Self::Word("undetermined"),
            ArcEnd::Singular(index) => Self::Singular(index),
        }
    }
}

/// An arc's points, which become text only as they are written.
struct Points<'a>(&'a CurveArc);
struct Point<'a>(&'a [Float]);
struct Coordinate<'a>(&'a Float);

impl Serialize for Points<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.points.iter().map(|point| Point(point)))
    }
}

impl Serialize for Point<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(Coordinate))
    }
}

/// A decimal that reads back as the same number at its own precision.
impl Serialize for Coordinate<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (number, double) = (self.0, self.0.to_f64());
        if number.is_zero() {
            return serializer.serialize_str("0");
        } else if number.prec() != f64::MANTISSA_DIGITS || !double.is_normal() {
            return serializer.serialize_str(&number.to_string_radix(10, None));
        }
        // The shortest decimal of a double is far quicker to find than MPFR's.
        let mut buffer = io::Cursor::new([0; 32]);
        CompactFormatter
            .write_f64(&mut buffer, double)
            .expect("a double has at most 24 characters");
        let text = String::from_utf8_lossy(&buffer.get_ref()[..buffer.position() as usize]);
        serializer.serialize_str(text.strip_suffix(".0").unwrap_or(&text))
    }
}

#[derive(Serialize)]
struct SingularEntry {
    #[serde(flatten)]
    region: BoxEntry,
    point: Option<Vec<String>>,
    kind: &'static str,
}

impl SingularEntry {
    fn new(SingularPoint { region, point, kind, .. }: &SingularPoint) -> Self {
        Self {
            region: BoxEntry::new(region),
            point: fractions(point.as_deref()),
            kind: kind.name(),
        }
    }
}

#[derive(Serialize)]
struct FoldEntry {
    #[serde(flatten)]
    region: BoxEntry,
    point: Option<Vec<String>>,
    component: usize,
}

impl FoldEntry {
    fn new(Fold { region, point, component, .. }: &Fold) -> Self {
        let point = fractions(point.as_deref());
        Self { region: BoxEntry::new(region), point, component: *component }
    }
}

#[derive(Serialize)]
struct CountEntry {
    from: [String; 2],
    to: [String; 2],
    roots: usize,
}

impl CountEntry {
    fn new(count: &RootCount) -> Self {
        let [from, to] = [&count.from, &count.to].map(|x| plain(std::slice::from_ref(x)).remove(0));
        Self { from, to, roots: count.roots }
    }
}

#[derive(Serialize)]
struct RegionEntry {
    #[serde(rename = "box")]
    hull: Printed,
    reason: &'static str,
    description: &'static str,
    advice: &'static str,
    boxes: Vec<Printed>,
}

impl RegionEntry {
    fn new(UndeterminedRegion { region, boxes, doubt, .. }: &UndeterminedRegion) -> Self {
        Self {
            hull: plain(region),
            reason: doubt.name(),
            description: doubt.description(),
            advice: doubt.advice(),
            boxes: boxes.iter().map(|region| plain(region)).collect(),
        }
    }
}

#[derive(Serialize)]
struct StatsEntry {
    systems: u64,
    boxes: u64,
    steps: u64,
    seconds: f64,
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;

    #[test]
    fn a_coordinate_reads_back_as_the_same_number() {
        let mut random = fastrand::Rng::with_seed(1);
        for (bits, exponent) in [53, 54, 200].into_iter().flat_map(|bits| {
            [-5000, -1070, -1022, -20, 0, 60, 1023, 1025].map(|exponent| (bits, exponent))
        }) {
            for numerator in (0..20).map(|_| random.i32(-999..999)).chain([0, 7]) {
                let number = Float::with_val(bits, Rational::from((numerator, 7))) << exponent;
                let text = serde_json::to_value(Coordinate(&number)).unwrap();
                let read = Float::parse(text.as_str().unwrap()).unwrap();
                assert_eq!(Float::with_val(bits, read), number, "{text}");
            }
        }
    }
}
