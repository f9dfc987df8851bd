//! Every heuristic constant of the search, with the systems on which it was set.
//!
//! No proof depends on these: another value changes only the time, and what stays undetermined.
//! Constants that bound a rounding error stand beside their theorems, and estimates of cost and
//! sizes of caches beside the code that they describe.

/// Which equations are divided by each other before the search. Set on pairs of curves that
/// almost coincide, at scales from 2⁻⁶⁰ to 2⁶⁰.
pub(crate) mod division {
    /// Only short equations are tried, so that this never costs much.
    pub const MAX_TERMS: usize = 2000;
    pub const MAX_COST: u64 = 400_000;
    /// A remainder is kept if the top degree cancels outright, or if it is this many bits smaller than
    /// its equation.
    pub const CANCELLATION_BITS: i64 = 12;
    /// Badly scaled variables hide that, so it is also kept if one term nearly cancels, by this many.
    pub const TERM_CANCELLATION_BITS: i64 = 24;
}

/// Which methods a system gets. Set on the classic sparse families (Katsura, Eco, Reimer, Noon,
/// Broyden) in 4 to 23 variables, against dense random systems of the same sizes.
pub(crate) mod plan {
    /// Propagation is tried on systems with so few terms in an equation.
    pub const SPARSE_TERMS: f64 = 40.0;
    /// A relaxation costs several times a model's step. From so many variables, and up to this degree,
    /// it saves more boxes than that.
    pub const RELAXED_AXES: usize = 6;
    pub const RELAXED_DEGREE: u32 = 3;
    /// Above this many variables, `auto` does without Hessians.
    pub const MAX_HESSIAN_AXES: usize = 12;
    /// Terms cancel by about 1.3 bits for each degree in Chebyshev's polynomials, and 2.6 in Wilkinson's.
    pub const CANCELLED_BITS_PER_DEGREE: u32 = 4;
    /// What a multiple root may cost for the sake of close roots that long coefficients allow.
    pub const AFFORDABLE_DESCENT: u64 = 200_000_000;
    /// From so many equations, one combination of them saves more boxes than it costs.
    pub const COMBINED_AXES: usize = 3;
}

/// Where local models are worth their size. Set on dense random systems, and on sparse ones of
/// high degree such as xᵈ + y − 1.
pub(crate) mod support {
    /// Models are never larger than this: 128 MB at 8 equations, and twice that at 16.
    pub const MAX_TERMS: f64 = 2e6;
    /// The bisection matrix grows with the square of the degree.
    pub const MAX_DEGREE: u32 = 3000;
    /// A model this small is cheap, however sparse the system.
    pub const SMALL_TERMS: f64 = 3000.0;
    /// A model may have this many times the terms of an equation, since it needs far fewer boxes than
    /// the Horner schemes do, and shrinks with depth.
    pub const MAX_FILL_IN: f64 = 200.0;
    /// With more than this share of all monomials in each equation, the divisors are about all.
    pub const DENSE_SHARE: f64 = 1.0 / 8.0;
    /// The divisors are listed only if they are at most this share of all monomials.
    pub const LISTED_SHARE: f64 = 0.75;
}

/// When a model is cut, truncated, isolated or rebuilt. Set on dense random systems in 2 to 6
/// variables; those on noise, on Wilkinson, Mignotte and Chebyshev polynomials.
pub(crate) mod models {
    /// A model whose remainder is this share of its variation is rebuilt.
    pub const NOISE_LIMIT: f64 = 1.0 / 16.0;
    /// Preconditioning is not tried while the linear part is below this share of the variation.
    pub const LINEAR_SHARE: f64 = 1.0 / 24.0;
    /// Isolation is tried once the rest is below this share of the linear part.
    pub const NEARLY_LINEAR: f64 = 0.2;
    /// High degrees are bounded crudely once that adds less than this share to the low ones.
    pub const CRUDE_SHARE: f64 = 0.08;
    /// A smaller pivot, relative to its equation's variation, is mostly rounding error.
    pub const LEAST_PIVOT: f64 = 1e-14;
    /// The greatest q that is worth iterating with.
    pub const CONTRACTION: f64 = 0.6;
    pub const MAX_ITERATIONS: usize = 40;
    /// A result wider than this, in local coordinates, is no better than bisecting.
    pub const NARROW: f64 = 1.0 / 32.0;
    /// Preconditioning removes the linear part, so it counts for little.
    pub const LINEAR_WEIGHT: f64 = 0.1;
    /// On an axis that is known to so many bits it counts for next to nothing. Otherwise a variable
    /// that is solved would use up the precision while another is followed down towards 0.
    pub const RESOLVED_BITS: f64 = 20.0;
    pub const RESOLVED_WEIGHT: f64 = 1e-6;
    /// Degrees are summed until this share of each equation's variation is left.
    pub const IGNORED_SHARE: f64 = 0.3;
    /// Up to so many vectors, all terms are summed, both as they are and preconditioned.
    pub const SMALL_MODEL: usize = 48;
    /// Models of higher degree are only ever bisected: their linear part locates nothing.
    pub const MAX_SHRINKING_DEGREE: usize = 24;
    /// A reduced row replaces its equation only if it is this many bits smaller.
    pub const CANCELLATION_BITS: f64 = 6.0;
    /// Top degrees are dropped while they are below this share of the linear and quadratic terms.
    pub const TRUNCATION: f64 = 1e-7;
    /// In a dense system, also while they are below this over the fourth power of the degree.
    pub const COARSE_TRUNCATION: f64 = 0.15;
    /// The same for a new or a demanding model.
    pub const FINE_TRUNCATION: f64 = 1e-13;
    /// A new model with more remainder than this would soon be rebuilt, so precision is raised now.
    pub const FRESH_NOISE: f64 = 1e-7;
    /// An axis is shrunk, where it can be, unless its smear is this many times below the greatest.
    pub const SHRINKING_FACTOR: f64 = 16.0;
    /// The same where one combination chooses the cuts, and most boxes are about to be discarded.
    pub const COMBINED_SHRINKING_FACTOR: f64 = 2.0;
    /// The least width of a side on which a model is first built, relative to its magnitude.
    pub const LEAST_MODEL_WIDTH: f64 = 1e-4;
    /// Top degrees are also dropped while they are below this share of the remainder.
    pub const TRUNCATED_REMAINDER: f64 = 1.0 / 6.0;
    /// Fixed point gets so many bits beyond the precision, for the count of its roundings.
    pub const GUARD_BITS: u32 = 22;
    /// A box that is this fraction of the precision deep is expanded from a neighbourhood that is kept.
    pub const NEIGHBOURHOOD_DIVISORS: [u32; 2] = [4, 8];
    /// A model is tried in doubles, whatever the last one needed, while no side is known to so many bits.
    pub const SHALLOW_BITS: f64 = 12.0;
    /// One combination is tested term by term up to so many terms, or until this share is left.
    pub const COMBINED_TERMS: usize = 2048;
    pub const COMBINED_TAIL: f64 = 0.015;
    /// It gives way to preconditioning once so much of it is linear, or rounding error.
    pub const COMBINED_LINEAR_SHARE: f64 = 0.65;
    pub const COMBINED_NOISE: f64 = 1e-3;
    /// In its least squares, no term counts as smaller than this share of the mean, and the diagonal is
    /// raised by the second, for equations that nearly repeat each other.
    pub const LEAST_WEIGHED_SHARE: f64 = 0.3;
    pub const RIDGE: f64 = 1e-12;
    /// It is not tried on a box that the cuts have made so many times as long as it is wide.
    pub const COMBINED_ASPECT: f64 = 16.0;
}

/// Relaxations. Set on Katsura, Eco and Noon in 6 to 23 variables.
pub(crate) mod relaxation {
    /// Beyond these, the Horner schemes cost less: divisors for each term of the system, unless they
    /// are few anyway, and the degree.
    pub const MAX_FILL_IN: usize = 4;
    pub const FEW_TERMS: usize = 400;
    pub const MAX_TERMS: usize = 20_000;
    pub const MAX_DEGREE: u32 = 20;
    /// A box is nearly linear once, in the combination for each axis, all else is below this share of
    /// that axis's term; or once, in every equation, the higher terms are below the second share.
    pub const DOMINATED_SHARE: f64 = 0.2;
    pub const FLAT_SHARE: f64 = 0.003;
    /// Doubles are not enough once rounding is this share of an equation's variation.
    pub const NOISY_SHARE: f64 = 1e-4;
}

/// Forward–backward propagation. Set on the classic sparse families, in boxes up to ±10⁸.
pub(crate) mod propagation {
    /// Propagation on longer polynomials costs more than it finds.
    pub const MAX_TERMS: usize = 400;
    /// In a sparse system, also on those with so many terms for each of their variables.
    pub const TERMS_PER_AXIS: usize = 8;
    /// A side must lose this share of its width for its constraints to be revised again.
    pub const WORTHWHILE_SHARE: f64 = 0.25;
    pub const MAX_SWEEPS: usize = 30;
    /// Exact elimination on more equations, or longer numbers, would cost more than it saves.
    pub const MAX_LINEAR_EQUATIONS: usize = 40;
    pub const MAX_LINEAR_BITS: u32 = 256;
}

/// Sparse systems. Set on banded, bordered and triangular families in 9 to 10,000 variables.
pub(crate) mod sparse {
    /// From so many variables a system is solved by blocks. Below, the dense methods are as quick.
    pub const MANY_AXES: usize = 24;
    /// An equation with more variables, or a variable in more equations, makes none neighbours.
    pub const HUB: usize = 32;
    /// An equation with so many variables is compared with the last few such, in a few terms.
    pub const LONG_EQUATION: usize = 8;
    pub const KEPT_BASES: usize = 4;
    pub const SAMPLED_TERMS: usize = 8;
    /// Beyond this degree, finding a curve's turns in doubles is unreliable.
    pub const MAX_CURVE_DEGREE: u32 = 12;
    /// A side must lose this share of its width for the change to spread.
    pub const SPREADING_SHARE: f64 = 0.1;
    /// Shaving bisects so often for its slices, and revises so many constraints on each.
    pub const SLICING_DEPTH: u32 = 3;
    pub const SLICE_REVISIONS: usize = 40;
    /// One round leaves a side alone once it has gained so many bits.
    pub const SHAVED_BITS: f64 = 5.0;
    /// A block with no more variables is cut, and neither relaxed nor shaved.
    pub const SMALL_BLOCK: usize = 3;
    /// Newton's step is repeated while a side gains so many bits.
    pub const GAINED_BITS: f64 = 0.5;
    /// A block is narrow at this share of the precision, and small at so many bits.
    pub const NARROW_SHARE: f64 = 0.7;
    pub const SMALL_BITS: f64 = 10.0;
    /// A box costs about so many rounds of propagation. A costly contractor gets a share of that for
    /// nothing, earns so many bits by a discard, and saves up for so many attempts.
    pub const BOX_ROUNDS: u64 = 6;
    pub const ALLOWANCE: f64 = 0.25;
    pub const DISCARD_BITS: f64 = 6.0;
    pub const MOST_SAVED: f64 = 8.0;
    /// Combinations of independent parts that are in doubt are listed up to so many coordinates.
    pub const LISTED_DOUBTS: usize = 200_000;
}

/// When contractors are repeated or rested. Set on the classic sparse families.
pub(crate) mod contraction {
    /// Below this gain, only one box in `SAMPLING` is tried.
    pub const WORTHWHILE_BITS: f64 = 1.2;
    pub const SAMPLING: u32 = 24;
    /// What it counts for when a box is discarded.
    pub const MOST_BITS: f64 = 3.0;
    /// About how many attempts the average spans.
    pub const MEMORY: f64 = 32.0;
    /// A pivot's smear must be this many bits above the doubt in its row.
    pub const CLEAR_BITS: f64 = 2.0;
    /// Contraction is repeated while a side loses this share of its width, up to so many times.
    pub const REPEAT_SHARE: f64 = 0.3;
    pub const MAX_REPEATS: usize = 40;
    /// Newton's method is converging once its image is this many bits narrower than the box.
    pub const CONVERGING_BITS: f64 = 4.0;
    /// In doubles, a side that is known to so many bits gains nothing from another round.
    pub const SETTLED_BITS: f64 = 45.0;
}

/// Finding and narrowing certificates. Set on roots that are 2⁻¹²⁰ apart, at 0, or on an edge.
pub(crate) mod newton {
    /// The ε of ε-inflation, which lets a root on the edge of a box be certified.
    pub const INFLATION: f64 = 1.0 / 64.0;
    /// Steps of Newton's method from a guess.
    pub const NEWTON_ITERATIONS: usize = 12;
    /// Steps in narrowing one root at one precision.
    pub const MAX_CONTRACTIONS: usize = 24;
    /// How often a box is inflated in search of one that holds its own image.
    pub const MAX_INFLATIONS: usize = 4;
    /// Narrowing ends after so many steps in which some side gains less than `SLOW_BITS`, or after one
    /// in which none gains `STALLED_BITS`.
    pub const MAX_SLOW_STEPS: u32 = 3;
    pub const SLOW_BITS: f64 = 0.01;
    pub const STALLED_BITS: f64 = 0.001;
    /// Steps in a higher precision that reuse the slopes from the lower one.
    pub const FROZEN_STEPS: u32 = 3;
    /// How much a guess is inflated before the first test, and an image before each further one.
    pub const FIRST_INFLATION: f64 = 0.25;
    pub const LATER_INFLATION: f64 = 0.5;
    /// Newton's method has settled once its step is below this share of the precision.
    pub const SETTLED_SHARE: f64 = 0.75;
    /// A root at 0 is narrowed to this many times the precision.
    pub const ZERO_DEPTH: f64 = 4.0;
    /// Refinement asks for so many more bits than are missing.
    pub const SPARE_BITS: u32 = 16;
    /// Evaluations in narrowing a root from values alone.
    pub const MAX_CORRECTIONS: usize = 6;
    /// That must give so many bits, or else a higher precision is tried.
    pub const ACCEPTED_BITS: f64 = 38.0;
    /// Its points have at least so many bits below the width of the model's box.
    pub const WINDOW_BITS: f64 = 40.0;
}

/// Where a box is cut, and when no more. Set on domains from 2⁻¹⁰⁰⁰ to 2¹⁰⁰⁰ wide, and on tangencies.
pub(crate) mod cuts {
    /// A side is wide if its ends differ by more than so many bits, counting from 1.
    pub const WIDE_BITS: f64 = 5.0;
    /// An axis whose smear is this many bits below the greatest is not worth cutting.
    pub const INSIGNIFICANT_BITS: f64 = 8.0;
    /// Doubles cannot cut a narrower side.
    pub const LEAST_LOG_WIDTH: f64 = -900.0;
    /// Doubles take a side only if its ends share fewer bits than this, and are below 2 to the second.
    pub const DOUBLE_RESOLUTION: f64 = 40.0;
    pub const GREATEST_LOG_MAGNITUDE: f64 = 1000.0;
    /// A box is deferred after so many bisections of an axis in one task, plus log₂ of the degree.
    pub const TASK_DEPTH: u32 = 10;
}

/// How long an undecided region is pursued. Set on multiple roots and curves of roots, which must
/// end within a second or so, against close roots and near curves, which must be resolved.
pub(crate) mod effort {
    /// A spread box is bisected this many times before its parts are searched.
    pub const LEAD: u8 = 3;
    /// Boxes within this many bits of a cluster's largest are searched again together.
    pub const LIKE_SIZE_BITS: f64 = 2.0;
    /// A cluster is compact if its hull is at most this many bits wider than its boxes.
    pub const COMPACT_BITS: f64 = 6.0;
    /// Enough undecided boxes to surround a point.
    pub const LEAST_ALLOWANCE: usize = 16;
    /// The cost of a typical box.
    pub const BOX_COST: u64 = 500;
    /// A cluster survives so many rounds of review, however much else was done in them.
    pub const LEAST_ROUNDS: u64 = 5;
    pub const MANY_SPREAD: usize = 24;
    /// The counts that bound the work on one cluster.
    #[derive(Clone, Copy)]
    pub struct Effort {
        /// The undecided boxes that its tasks may leave between them.
        pub leaves: u32,
        /// Its boxes of like size.
        pub population: usize,
        /// The work of all attempts on it.
        pub cost: u64,
    }
    pub const USUAL: Effort = Effort { leaves: 1024, population: 1024, cost: 400_000_000 };
    /// A user who names a minimum width wants it reached, unless that takes a vast number of boxes.
    pub const PATIENT: Effort = Effort { leaves: 1 << 14, population: 1 << 13, cost: 500_000_000 };
    /// A last hunt for simple roots in a cluster gets this fraction of its cost.
    pub const HUNT_DIVISOR: u64 = 64;
    /// A cluster may have this many times the population in boxes of all sizes.
    pub const ALL_SIZES: usize = 4;
    /// Coefficients of so many bits make it likely that a box lacks precision, and is no multiple root.
    pub const LONG_COEFFICIENT_BITS: u32 = 256;
}

/// Wide and unbounded domains. The scales are set on uniform, Kostlan and Chebyshev draws; the budgets
/// on the classic sparse families and on textbook systems, with no bounds.
pub(crate) mod charts {
    /// A variable is far once the equations grow by this share of their degree. At the scale that suits
    /// them, that share is 0.66 for Kostlan's polynomials; at half of it, 0.58 for Chebyshev's.
    pub const DOMINANT_SHARE: f64 = 0.62;
    /// A bounded side gets charts if the top terms grow by so many bits from its scale to its end.
    pub const GROWTH_BITS: f64 = 12.0;
    /// Without models it must also reach 2 to this power, and the near part gets so many more bits.
    pub const VAST_BITS: f64 = 14.0;
    pub const NEAR_BITS: i32 = 2;
    /// How many times its enclosure's width a root's isolation box reaches, as far as the chart allows.
    pub const ISOLATION_ROOM: [f64; 4] = [1e9, 1e4, 16.0, 0.25];
    /// The trial at infinity may cost this much times 2ⁿ, and at most the second.
    pub const TRIAL_COST: u64 = 30_000_000;
    pub const MAX_TRIAL_COST: u64 = 2_000_000_000;
    /// Where it fails, the search goes out to 2 to the first of these times the scale, at any cost, and
    /// on trial through the shells between the others.
    pub const SHELLS: [i32; 5] = [4, 8, 16, 32, 64];
    pub const SHELL_COST: u64 = 100_000_000;
    /// A trial gets this fraction of the cost once it cannot complete the proof.
    pub const HOPELESS_DIVISOR: u64 = 16;
    /// Tasks in one round of a trial.
    pub const TRIAL_TASKS: usize = 16;
}

/// The sizes of tasks, in costs of about a nanosecond. Set on dense random systems on two threads.
pub(crate) mod tasks {
    /// A task hands back what is left of its box after this cost.
    pub const TASK_COST: u64 = 400_000;
    /// Once it has met an undecided box it goes on longer, to see whether there are many.
    pub const DOUBTFUL_TASK_COST: u64 = 40 * TASK_COST;
    /// The stop is polled after about this much cost.
    pub const POLL_COST: u64 = 100_000;
    /// Threads start only after this cost, so that a tiny system never pays for them.
    pub const SEQUENTIAL_COST: u64 = 2 * TASK_COST;
    /// Under a box limit, a round has up to this many tasks, each allowed at least so many boxes.
    pub const ROUND_TASKS: u64 = 64;
    pub const ROUND_BOXES: u64 = 2048;
    /// In one call, a ledger searches about so many boxes itself before it lends any that a review opens.
    pub const OWN_BOXES: u64 = 20_000;
    /// A slice starts with so many tasks for each thread, and never with more than the second in all.
    pub const LEAST_BATCH: usize = 32;
    pub const MAX_BATCH: usize = 1 << 16;
}

/// Making and writing a result, which no stop can cut short. Set on Butcher's system, and on 17
/// independent equations.
pub(crate) mod delivery {
    use std::time::Duration;

    /// The time for one coordinate of a box, and for one that is shared with many other boxes.
    pub const COORDINATE_TIME: Duration = Duration::from_micros(5);
    pub const SHARED_COORDINATE_TIME: Duration = Duration::from_micros(1);
    /// A stopped run lists at most so many coordinates of deferred boxes, or of combined roots.
    pub const STOPPED_COORDINATES: usize = 50_000;
}

/// What an undetermined region is guessed to be. Set on tangencies, against circles and lines of roots.
pub(crate) mod guesses {
    /// A cluster this many times as long as its typical box looks like more than a point.
    pub const CONTINUUM_LENGTH: u32 = 12;
    /// So does one with this many boxes for each corner of a box.
    pub const CONTINUUM_BOXES: usize = 64;
    /// A cluster this many bits narrower than the domain is a point.
    pub const MINUTE_BITS: u32 = 12;
}

/// Exact reasoning, in costs of about a nanosecond. Set on the classic families with no bounds, and on
/// sparse random systems of degree 100 with a singular origin.
pub(crate) mod exact {
    /// Algebra on all roots is tried up to this Bézout number, or up to so many terms in an equation.
    pub const MAX_BEZOUT: u64 = 400;
    pub const SPARSE_TERMS: usize = 60;
    /// It is never tried with more terms than this in an equation.
    pub const MAX_TERMS: usize = 2000;
    /// Nor with algebraic constants whose degrees have a greater product than this.
    pub const MAX_FIELD_DEGREE: u32 = 64;
    /// It gives up beyond so many complex roots, words of memory in one step, or this cost.
    pub const MAX_COMPLEX_ROOTS: usize = 600;
    pub const MAX_WORDS: u64 = 1 << 24;
    pub const ALGEBRA_COST: u64 = 6_000_000_000;
    /// While the search may succeed alone, algebra gets this fraction of its cost beyond a head start.
    pub const HEAD_START: u64 = 2_000_000;
    pub const HOPEFUL_DIVISOR: u64 = 20;
    /// It counts as unable once it has cost this much for the cube of the Bézout number, which is how
    /// the cost of algebra grows, and at least the second.
    pub const OVERDUE_COST: u64 = 3000;
    pub const LEAST_OVERDUE: u64 = 200_000_000;
    /// Once it cannot, algebra gets this multiple.
    pub const NEEDED_FACTOR: u64 = 4;
    /// What the search spends on a box that waits for review, outside its tasks.
    pub const REVIEW_COST: u64 = 10_000;
    /// The longest turn, and how often a stop is polled within it.
    pub const TURN_COST: u64 = 100_000_000;
    pub const SLICE_COST: u64 = 1_000_000;
    /// The most for the proof at one rational point, and for all the attempts that fail.
    pub const POINT_COST: u64 = 400_000_000;
    /// The most for finding the equations that are combinations of others.
    pub const DEPENDENCE_COST: u64 = 300_000_000;
    /// The most for the exact values at one point, and the usual cost for each term.
    pub const EVALUATION_COST: u64 = 200_000_000;
    pub const TERM_COST: u64 = 300;
    /// A fraction is tried if one so short lies in a root's box by chance once in 2 to this power.
    pub const SURPRISE_BITS: f64 = 12.0;
    /// The same for a cluster, which is wider.
    pub const CLUSTER_SURPRISE_BITS: f64 = 5.0;
    /// No more bits of a box than this are looked at for that.
    pub const MAX_GUESSED_BITS: f64 = 1024.0;
    /// Algebra looks for fractions in boxes of so many bits.
    pub const GUESSING_BITS: u32 = 320;
    /// Linear equations are solved exactly up to so many unknowns, and bits times the count cubed.
    pub const MAX_LINEAR_UNKNOWNS: usize = 40;
    pub const MAX_LINEAR_BITS: u64 = 1 << 21;
    /// Around a hole, a box is cut by magnitudes up to this cost, and by so many bits at a time towards 0.
    pub const MAGNITUDE_COST: u64 = 40_000_000;
    pub const MAGNITUDE_STEP_BITS: f64 = 12.0;
    /// A hole that is more than so many bits below its reach is proved again, so many orders higher.
    pub const WIDE_HOLE_BITS: i32 = 6;
    pub const LEAST_SPARE_ORDER: u32 = 3;
}

/// Finding the exact values of constants. Set on sweeps of an angle through multiples of π/180.
pub(crate) mod constants {
    /// Constants are first enclosed in so many bits.
    pub const FIRST_BITS: u32 = 512;
    /// No more bits than this are used to show that one is defined, or that a sum of them is zero.
    pub const MAX_BITS: u32 = 1 << 16;
    /// A value is looked at in so many bits for a fraction that it may be.
    pub const GUESSED_BITS: u32 = 128;
}

/// Finding proofs for the checker. Set on dense random systems in 2 to 5 variables, and on the classic
/// sparse families in boxes up to ±10⁸.
pub(crate) mod proofs {
    /// The budget of one proof, in costs of about a nanosecond.
    pub const MAX_WORK: u64 = 200_000_000_000;
    /// An expansion starts with so many bits, that of a listed root with the second; none has more than the third.
    pub const FIRST_BITS: u32 = 48;
    pub const ROOT_BITS: u32 = 128;
    pub const MAX_BITS: u32 = 20_000;
    /// It is made anew once its remainder is this share of an equation, and must then be so many times better.
    pub const NOISY_SHARE: f64 = 1.0 / 512.0;
    pub const FRESH_MARGIN: f64 = 256.0;
    /// Equations that cancel by so many bits are combined exactly.
    pub const CANCELLED_BITS: i32 = 10;
    /// Rounds of least squares, in which no term counts as smaller than this share of the mean.
    pub const REWEIGHTINGS: u32 = 5;
    pub const LEAST_SHARE: f64 = 0.1;
    /// Roots are located to so many bits below their boxes' widths.
    pub const SHARPENING_BITS: u32 = 24;
    /// A cut keeps from the roots by the width over 2 to one more than this.
    pub const CLEARANCE: u32 = 4;
    /// Natural enclosures are tried on polynomials of up to so many terms.
    pub const NATURAL_TERMS: usize = 40;
    /// Trials for one end of a wide side, and how many such cuts may come before the charts.
    pub const TRIMMING_STEPS: usize = 14;
    pub const MAX_TRIMMINGS: u32 = 200;
    /// A bounded side gets charts if the top terms grow by so many bits from its scale to its end.
    pub const CHART_BITS: f64 = 8.0;
    /// In choosing a cut, what linear terms count for, and what the best combination does.
    pub const LINEAR_WEIGHT: f64 = 0.25;
    pub const BEST_WEIGHT: f64 = 3.0;
    /// After so many rounds of cuts without one, an axis counts double for each further round.
    pub const PATIENCE: f64 = 1.5;
    /// A box at infinity is given up once it starts so many bits beyond the scale.
    pub const FAR_BITS: u32 = 24;
}
