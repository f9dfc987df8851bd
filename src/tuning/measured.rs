//! The heuristic constants for uncertain constants, regions and fragile answers.

/// Uncertain constants.
pub(crate) mod uncertainty {
    /// Rounding errors are negligible beside a width that is so many bits greater.
    pub const BLUR_BITS: f64 = 4.0;
    /// A model whose remainder is mostly uncertainty is used if that is below this share of its variation.
    pub const USABLE_BLUR: f64 = 1.0 / 32.0;
    /// In the choice of a cut, each halving that a side has had takes so many bits from its smear, up to so many halvings.
    pub const FAIRNESS: f64 = 0.25;
    pub const MOST_FAIR_BITS: f64 = 24.0;
    /// The search of each chart at infinity gets so many boxes for each term of the system.
    pub const CHART_BOXES_PER_TERM: u64 = 100;
    /// The image of one of its boxes is widened by this share on each side.
    pub const IMAGE_ROOM: f64 = 2.0;
    /// A model that is to prove a root is wider than the root's range by this times the degree and the variables.
    pub const PROVING_WIDTH: f64 = 2.0;
    /// Roots whose boxes overlap are paved anew at most so many times, each time with this share of the sizes.
    pub const SHARPENINGS: usize = 3;
    pub const SHARPENING: f64 = 1.0 / 16.0;
    /// A root's box is narrowed until each face seems to be within this share of its width from the truth.
    pub const TIGHTNESS: f64 = 1.0 / 64.0;
    /// Once a box has so many known bits, the terms of second order in the constants seldom widen it.
    pub const FIRST_ORDER_BITS: f64 = 10.0;
    /// The work for making sure of that.
    pub const CHECKING_COST: u64 = 3_000_000;
    /// The work for deciding the boxes that the search gave up: at first, and if the number of roots is not seen to change.
    pub const DECIDING_COSTS: [u64; 2] = [20_000_000, 400_000_000];
    /// A box is tested with this share of its width added on each side.
    pub const MARGIN: f64 = 1.0 / 64.0;
    /// So many lines through the constants' intervals are searched for a change in the number of roots.
    pub const MAX_LINES: usize = 4;
    /// On each, at most so many places between doubts are sampled.
    pub const MAX_SAMPLES: usize = 16;
    /// A change is located to this share of the line.
    pub const CHANGE_SHARE: f64 = 1e-5;
    /// The work of all the solves for that, beyond as much as the search had.
    pub const SAMPLING_COST: u64 = 300_000_000;
    /// The work of preparing one of them, for each term of the system.
    pub const SAMPLE_TERM_COST: u64 = 2000;
    /// A change names at most so many constants.
    pub const NAMED_CONSTANTS: usize = 8;
}

/// The look at what an answer owes to the last digits of its data. Set on near-double roots in one to twelve
/// variables, on a robot arm and a camera pose with extra equations, and on dense systems of doubles.
pub(crate) mod fragility {
    /// A decimal looks rounded if it has so many significant digits, and a double if it has so many bits.
    pub const LEAST_DIGITS: usize = 8;
    pub const LEAST_BITS: u32 = 40;
    /// A number with a shorter numerator is a plain fraction, and one with a longer numerator is taken as exact.
    pub const LEAST_NUMERATOR_BITS: u32 = 14;
    pub const MOST_NUMERATOR_BITS: u32 = 170;
    /// So many rounded numbers tell how rough the data are.
    pub const SAMPLED_NUMBERS: usize = 8;
    /// The data may change by so many units of their last digit.
    pub const SLACK: f64 = 2.0;
    /// The warnings get the work of the search divided by this, and `LEAST_COST` more.
    pub const SEARCH_DIVISOR: u64 = 20;
    pub const LEAST_COST: u64 = 40_000;
    /// Two roots are suspiciously close within this times the square root of the data's relative margin.
    pub const CLOSE_FACTOR: f64 = 32.0;
    /// The further work for such a pair, or for a near miss that doubles cannot judge.
    pub const CLOSE_PAIR_COST: u64 = 5_000_000;
    /// Each root is compared with so many that follow it along a line.
    pub const NEIGHBOURS: usize = 3;
    /// At most so many pairs are examined, of which `FAR_PAIRS` are not suspiciously close.
    pub const MOST_PAIRS: usize = 32;
    pub const FAR_PAIRS: usize = 4;
    /// Roots that are relatively closer than this are examined with `PRECISE_BITS`.
    pub const DOUBLE_DISTANCE: f64 = 1e-11;
    pub const PRECISE_BITS: u32 = 192;
    /// The descents towards a near miss, for each root and each variable.
    pub const LEAST_DESCENTS: usize = 4;
    /// The descents towards a tolerance, for each variable.
    pub const LEAST_FITS: usize = 24;
    /// The most descents of either kind.
    pub const MOST_DESCENTS: usize = 256;
    /// A descent starts only if there is work left for `USUAL_STEPS`, and ends after `DESCENT_STEPS`.
    pub const USUAL_STEPS: u64 = 8;
    pub const DESCENT_STEPS: usize = 80;
    /// It also ends after so many steps in a row that each take less than `LEAST_GAIN` of the residuals.
    pub const IDLE_STEPS: usize = 6;
    pub const LEAST_GAIN: f64 = 0.003;
    /// An inequality that fails counts so many times as much as an equation.
    pub const INEQUALITY_WEIGHT: f64 = 8.0;
    /// A step that ends within this share of its length from a root is on its way there.
    pub const ARRIVAL: f64 = 0.05;
    /// A residual within so many times its rounding error may be zero.
    pub const NOISE: f64 = 8.0;
    /// A point is at a fold if the inverse Jacobian changes by this share within its uncertainty.
    pub const BEND: f64 = 0.1;
    /// The search for a tolerance gets the work of the solve, and this much more.
    pub const TOLERANCE_COST: u64 = 3_000_000;
    /// A fit is aimed further inside the inequalities at most so many times.
    pub const AIMS: usize = 5;
    /// A tolerance is offered if it is below this share of the terms. Below `FITTED_SHARE`, no better is sought.
    pub const SMALL_SHARE: f64 = 1.0 / 32.0;
    pub const FITTED_SHARE: f64 = 1e-9;
    /// The tolerance is at least this times the proved bound. It must not be less than 1.
    pub const TOLERANCE_ROOM: f64 = 1.5;
}

/// Pavings, which `enclose` and the roots of uncertain systems share. Set on the systems of both.
pub(crate) mod paving {
    /// The work of all groups for their shapes and hulls.
    pub const DETAIL_COST: u64 = 300_000_000;
    /// The work that each group may have, whatever the others have had.
    pub const LEAST_COST: u64 = 5_000_000;
    /// A minimum width multiplies the limits on work by this.
    pub const PATIENCE: u64 = 16;
    /// The cells have at most so many coordinates in all. One in MPFR counts `PRECISE_WEIGHT` times.
    pub const MAX_COORDINATES: usize = 1 << 19;
    pub const PRECISE_WEIGHT: usize = 4;
    /// A doubtful cell is cut down to so many bits below its group's hull.
    pub const DOUBT_BITS: f64 = 30.0;
    /// A group that has a witness gets more precision only for a cell within so many bits of its hull.
    pub const VISIBLE_BITS: f64 = 6.0;
    /// A group's cells are grouped anew after as many cuts as it has cells, and at least so many.
    pub const LEAST_CUTS: usize = 16;
    /// The work of grouping, for each coordinate.
    pub const GROUPING_COST: u64 = 300;
    /// A cell is narrowed again while a side is halved, but at most so many times.
    pub const MAX_NARROWINGS: usize = 12;
    /// An unbounded side is cut at these distances from the origin.
    pub const REACHES: [f64; 4] = [16.0, 256.0, 65536.0, 4294967296.0];
}

/// Sets that inequalities define. Set on discs, lobes and rings, on dense curves, and on poses and positions.
pub(crate) mod regions {
    /// The work for groups that have no witness, and may be empty.
    pub const EMPTINESS_COST: u64 = 4_000_000_000;
    /// A hull is narrowed until each face seems to be within this share of its width from the truth.
    pub const TIGHTNESS: f64 = 1.0 / 256.0;
    /// The default resolution in one, two and three variables.
    pub const RESOLUTIONS: [f64; 3] = [1.0 / 64.0, 1.0 / 64.0, 1.0 / 16.0];
    /// A cell is plain if curvature moves its edges by less than this share of it.
    pub const PLAIN_SHARE: f64 = 0.25;
    /// Rows that bend by less than this share are straight, however nearly parallel they are.
    pub const STRAIGHT_SHARE: f64 = 1e-10;
    /// Linear programs narrow a cell if they cost at most about this much.
    pub const MAX_LINEAR_COST: usize = 30_000_000;
    /// Dense linear algebra is used on at most so many entries.
    pub const MAX_ENTRIES: usize = 1 << 20;
    /// In each round, a witness is looked for from so many cells of a group.
    pub const STARTS: usize = 3;
    /// A descent towards one has at most so many steps.
    pub const DESCENT_STEPS: i32 = 32;
    /// A tile for a Hessian is no smaller than this, in units, since smaller ones are made in MPFR.
    pub const LEAST_TILE: f64 = 1.0 / (1u64 << 36) as f64;
}
