//! What [`enclose`](super::enclose) proves of a set.

use rug::Rational;

use crate::Region;

/// Regions that hold every point of the closed domain that satisfies the relations. If there are none, there is
/// no such point.
///
/// With uncertain constants, they hold every point that does so for some of their values. A witness, and every
/// point of an inner box, does so for all.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Regions {
    /// The variables' names, in the order of every box's coordinates.
    pub variables: Vec<String>,
    /// The domain that was searched.
    pub domain: Region,
    /// How many of the relations are equations.
    pub equations: usize,
    /// How much the two sides of each equation may differ.
    pub tolerance: Rational,
    /// How many uncertain constants the relations have.
    pub uncertain_constants: usize,
    /// They do not touch each other, though their hulls may. They are sorted by their hulls.
    pub regions: Vec<EnclosedRegion>,
    /// Whether a limit or an interrupt ended the work. The regions are then true, but may be coarse.
    pub was_stopped: bool,
    /// Whether the work reached its own limit on effort or memory. The hulls may then be wider than they must
    /// be, and the boxes larger than the resolution.
    pub met_effort_limit: bool,
    /// Where the input may have been meant as other relations, and what was asked for but not done.
    pub warnings: Vec<String>,
    /// What the work cost.
    pub stats: RegionStats,
}

impl Regions {
    /// Whether the work came to its end, and every region is proved to hold a point of the set.
    pub fn is_complete(&self) -> bool {
        !self.was_stopped && self.regions.iter().all(|region| region.witness.is_some())
    }
}

/// A connected union of boxes. The set may have several components in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct EnclosedRegion {
    /// The smallest box that holds all its boxes.
    pub hull: Region,
    /// An exact point of it that is proved to satisfy the relations. Without one, it may hold no such point.
    pub witness: Option<Vec<Rational>>,
    /// Boxes in which every point satisfies the relations.
    pub inner: Vec<Region>,
    /// Its other boxes, in which some points may.
    pub edge: Vec<Region>,
}

/// What a set cost. All but the time are the same on every run that is not stopped.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RegionStats {
    /// How many boxes were examined.
    pub boxes: u64,
    /// The time on the clock.
    pub seconds: f64,
    /// The highest precision of a box, in bits.
    pub precision: u32,
}
