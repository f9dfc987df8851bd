//! The heuristic constants of the solver, with the systems on which it was set.
//!
//! No proof depends on these: another value changes only the time, and what stays undetermined.
//! Constants that bound a rounding error stand beside their theorems, and estimates of cost,
//! sizes of caches and the step counts of a single loop beside the code that they describe.
//!
//! A *cost* counts operations of about a nanosecond. A size *in bits* is a logarithm to base 2.
//! `docs/architecture.md` defines the other words.

mod measured;

pub(crate) use measured::{fragility, paving, regions, uncertainty};

/// Which equations are divided by each other before the search. Set on pairs of curves that
/// almost coincide, at scales from 2⁻⁶⁰ to 2⁶⁰.
pub(crate) mod division {
    /// Division is tried only on a system with at most so many terms.
    pub const MAX_TERMS: usize = 2000;
    /// All divisions together may cost this much.
    pub const MAX_COST: u64 = 400_000;
    /// A remainder replaces its equation if it is this many bits smaller.
    pub const CANCELLATION_BITS: i64 = 12;
    /// Badly scaled variables hide that, so it also does if a single term shrinks by this many bits.
    pub const TERM_CANCELLATION_BITS: i64 = 24;
}

/// Which methods a system gets. Set on the classic sparse families (Katsura, Eco, Reimer, Noon,
/// Broyden) in 4 to 23 variables, against dense random systems of the same sizes.
pub(crate) mod plan {
    /// A system is sparse if its equations have at most so many terms on average.
    pub const SPARSE_TERMS: usize = 40;
    /// In a sparse system, relaxations come before models from so many variables.
    pub const RELAXED_AXES: usize = 6;
    /// They do so only up to this degree.
    pub const RELAXED_DEGREE: u32 = 3;
    /// Above this many variables, `auto` does without Hessians.
    pub const MAX_HESSIAN_AXES: usize = 12;
    /// Terms are taken to cancel by at most so many bits for each degree. Chebyshev's polynomials lose
    /// 1.3, and Wilkinson's 2.6.
    pub const CANCELLED_BITS_PER_DEGREE: u32 = 4;
    /// Long coefficients raise the maximum precision while following a multiple root down to it costs
    /// less than this.
    pub const AFFORDABLE_DESCENT: u64 = 200_000_000;
    /// Above doubles, monomials are shared where that leaves one long product for so many terms.
    pub const TERMS_PER_LONG_PRODUCT: usize = 2;
    /// From so many equations, testing their best combination saves more boxes than it costs.
    pub const COMBINED_AXES: usize = 3;
}

/// Where local models are worth their size. Set on dense random systems, and on sparse ones of
/// high degree such as xᵈ + y − 1.
pub(crate) mod support {
    /// No model has more terms than this, which take 128 MB at 8 equations.
    pub const MAX_TERMS: f64 = 2e6;
    /// No model has a higher degree, since the matrix that halves it grows with the square of that.
    pub const MAX_DEGREE: u32 = 3000;
    /// In one variable, a dense polynomial of a higher degree gets models of this one, on narrow boxes.
    pub const SHORTENED_DEGREE: u32 = 160;
    /// A model with so few terms is cheap, however sparse the system.
    pub const SMALL_TERMS: f64 = 3000.0;
    /// A larger one may have this many times the terms of an equation.
    pub const MAX_FILL_IN: f64 = 200.0;
    /// If the equations have this share of all monomials, a model simply keeps them all.
    pub const DENSE_SHARE: f64 = 1.0 / 8.0;
    /// It also does if the divisors of their terms make up this share.
    pub const LISTED_SHARE: f64 = 0.75;
}

/// When a model is cut, truncated, isolated or rebuilt. Set on dense random systems in 2 to 6
/// variables; those on rounding errors, on Wilkinson, Mignotte and Chebyshev polynomials.
pub(crate) mod models {
    /// A model is rebuilt once its remainder is this share of its variation.
    pub const NOISE_LIMIT: f64 = 1.0 / 16.0;
    /// A new model whose remainder is above this share is built again in a higher precision.
    pub const FRESH_NOISE: f64 = 1e-7;
    /// It is not if it is nearly linear, and that share times the degree and the count of variables is
    /// below this. It will then isolate its root.
    pub const ISOLATING_NOISE: f64 = 0.01;
    /// Preconditioning is tried once the linear part is this share of the variation.
    pub const LINEAR_SHARE: f64 = 1.0 / 24.0;
    /// A pivot below this share of its equation's variation is taken for rounding error.
    pub const LEAST_PIVOT: f64 = 1e-14;
    /// High degrees are bounded by their norms once that adds less than this share to the low ones.
    pub const CRUDE_SHARE: f64 = 0.08;
    /// Isolating a root is tried once the other terms are below this share of the linear part.
    pub const NEARLY_LINEAR: f64 = 0.2;
    /// Newton's map is iterated only if its Lipschitz constant is below this.
    pub const CONTRACTION: f64 = 0.6;
    /// It is iterated at most so often.
    pub const MAX_ITERATIONS: usize = 40;
    /// Its result is used only if it is below this share of the box. Otherwise bisection does as well.
    pub const NARROW: f64 = 1.0 / 32.0;
    /// In choosing a cut, linear terms have this weight, since preconditioning removes them.
    pub const LINEAR_WEIGHT: f64 = 0.1;
    /// That choice ignores the top degrees that make up this share of the variation.
    pub const IGNORED_SHARE: f64 = 0.3;
    /// It looks at all terms, plain and preconditioned, in a model of at most so many vectors.
    pub const SMALL_MODEL: usize = 48;
    /// A model may move to a part of its box without branching up to this degree. Above, its linear
    /// terms locate nothing.
    pub const MAX_SHRINKING_DEGREE: usize = 24;
    /// It does not move along an axis whose smear is this many times below the greatest.
    pub const SHRINKING_FACTOR: f64 = 16.0;
    /// That factor is less where one combination chooses the cuts, and most boxes are about to go.
    pub const COMBINED_SHRINKING_FACTOR: f64 = 2.0;
    /// A difference of two equations replaces one of them if it is this many bits smaller.
    pub const CANCELLATION_BITS: f64 = 6.0;
    /// Top degrees are dropped while they are below this share of the linear and quadratic terms.
    pub const TRUNCATION: f64 = 1e-7;
    /// In a dense system that share is this number over the fourth power of the degree, if that is more.
    pub const COARSE_TRUNCATION: f64 = 0.15;
    /// In a new or a demanding model it is this number.
    pub const FINE_TRUNCATION: f64 = 1e-13;
    /// Top degrees are also dropped while they are below this share of the remainder.
    pub const TRUNCATED_REMAINDER: f64 = 1.0 / 6.0;
    /// A side that propagation has narrowed keeps this share of its magnitude, as room for doubles.
    pub const LEAST_MODEL_WIDTH: f64 = 1e-4;
    /// Fixed point gets so many bits beyond the precision, to absorb its roundings.
    pub const GUARD_BITS: u32 = 22;
    /// A box of radius below 2^(−precision/d), for a d of these, reuses a kept expansion around it.
    pub const NEIGHBOURHOOD_DIVISORS: [u32; 2] = [4, 8];
    /// The best combination is formed for at most so many terms, and the rest is bounded by norms.
    pub const COMBINED_TERMS: usize = 2048;
    /// Top degrees below this share of the variation are bounded by norms too.
    pub const COMBINED_TAIL: f64 = 0.015;
    /// The combination gives way to preconditioning once this share of it is linear.
    pub const COMBINED_LINEAR_SHARE: f64 = 0.65;
    /// It is not tried on a box that the cuts have made so many times as long as it is wide.
    pub const COMBINED_ASPECT: f64 = 16.0;
    /// In its least squares, no term counts as smaller than this share of the mean.
    pub const LEAST_WEIGHED_SHARE: f64 = 0.3;
    /// Their diagonal is raised by this share, for equations that nearly repeat each other.
    pub const RIDGE: f64 = 1e-12;
}

/// Relaxations. Set on Katsura, Eco and Noon in 6 to 23 variables.
pub(crate) mod relaxation {
    /// A relaxation may have this many times the terms of the system. Beyond, Horner's rule costs less.
    pub const MAX_FILL_IN: usize = 4;
    /// It may always have so many terms.
    pub const FEW_TERMS: usize = 400;
    /// It never has more terms than this.
    pub const MAX_TERMS: usize = 20_000;
    /// It never has a higher degree than this.
    pub const MAX_DEGREE: u32 = 20;
    /// A box is nearly linear if, in the combination for each axis, all else is below this share of
    /// that axis's term.
    pub const DOMINATED_SHARE: f64 = 0.2;
    /// It also is if, in every equation, the higher terms are below this share of the linear ones.
    pub const FLAT_SHARE: f64 = 0.003;
    /// In choosing a cut, linear terms have this weight, since the combinations remove them.
    pub const LINEAR_WEIGHT: f64 = 0.2;
    /// A box is relaxed again while some side loses this share of its width.
    pub const REPEAT_SHARE: f64 = 0.2;
    /// Doubles are not enough once rounding makes up this share of an equation's variation.
    pub const NOISY_SHARE: f64 = 1e-4;
}

/// Systems that are searched as programs. Set on oscillators, robots and load flows in angles, on circuits
/// with diodes, and on iterated maps.
pub(crate) mod programs {
    /// A polynomial is evaluated as it was written if that has this many times fewer steps than it has terms.
    pub const NESTED_GAIN: usize = 16;
    /// Where that is allowed, a product that may have more terms than this is not expanded.
    pub const EXPANDED_TERMS: f64 = 200.0;
    /// With more terms than this for each equation, quotients and roots are quicker as unknowns.
    pub const DENSE_TERMS: usize = 200;
    /// An equation is multiplied by at most so many factors, to clear its denominators.
    pub const CLEARED_DEGREE: u32 = 4;
    /// A box is deferred after so many bisections of an axis. No degree tells how close the roots are.
    pub const DEPTH: u32 = 30;
    /// The default maximum precision is so many times the first.
    pub const PRECISION_FACTOR: u32 = 4;
    /// Where a polynomial form can take over, a cluster gets the usual effort divided by this.
    pub const EFFORT_DIVISOR: u64 = 8;
    /// It is also given up once its place is known to so many bits.
    pub const HANDOVER_BITS: f64 = 56.0;

    /// The tables for multiplying expansions have at most so many entries.
    pub const TABLE_ENTRIES: usize = 300_000;
    /// An equation's model has at most so many terms.
    pub const MAX_MODEL_TERMS: usize = 8000;
    /// Building a model costs at most this much.
    pub const MAX_MODEL_COST: u64 = 2_000_000;
    /// If those limits leave a lower degree than this, there are no models.
    pub const LEAST_MODEL_DEGREE: usize = 3;
    /// A model is first built to this degree, which is then doubled.
    pub const FIRST_MODEL_DEGREE: usize = 4;
    /// That ends once the remainder is below this share of the variation.
    pub const GOOD_NOISE: f64 = 1e-5;
    /// At the highest degree, a model is used if the remainder is below this share.
    pub const USABLE_NOISE: f64 = 1e-3;
    /// A search builds models only once it has examined so many more boxes than its roots account for.
    pub const BOXES_BEFORE_MODELS: f64 = 40.0;
    /// A root accounts for so many.
    pub const BOXES_FOR_A_ROOT: f64 = 12.0;
    /// So many more attempts at a model may fail than succeed. Further ones may cost as much as the boxes do.
    pub const FAILED_MODELS: f64 = 64.0;
    /// A relaxation has at most this degree.
    pub const RELAXED_DEGREE: usize = 4;
    /// Its equations have at most so many terms for each of the variables.
    pub const RELAXED_TERMS_PER_AXIS: usize = 12;
    /// It advises no cut where the remainder is above this share of an equation's variation.
    pub const VAGUE_SHARE: f64 = 0.3;

    /// Shooting starts from at most so many free variables.
    pub const MAX_FREE_AXES: usize = 2;
    /// It takes at most so many variables, since its memory grows as their square.
    pub const MAX_SHOOTING_AXES: usize = 3000;
    /// It advises cuts until its errors are below this share of what the free variables do.
    pub const SHOOTING_FLAT_SHARE: f64 = 0.125;
    /// It advises none once those are known to so many bits.
    pub const SHOOTING_BITS: f64 = 24.0;

    /// An unbounded side is bounded at the first of these powers of two beyond which there is no root.
    pub const REACHES: [i32; 8] = [4, 8, 16, 32, 64, 128, 256, 512];
    /// So many boxes are tried to show that.
    pub const FAR_BOXES: usize = 48;
    /// In all of them together, the growth of so many nodes is found.
    pub const GROWTH_NODES: u64 = 200_000;
    /// If that fails, it is searched up to 2 to this power at most.
    pub const SEARCHED_REACH: i32 = 16;
    /// A domain is searched whole if the arguments of circular functions sweep at most 2 to this power periods.
    pub const LOG_PERIODS: f64 = 20.0;
    /// So many boxes are tried, to find that little of it is left.
    pub const PERIODIC_BOXES: usize = 1024;
    /// If that fails, parts are searched that have at most 2 to this power periods in all.
    pub const LOG_SAMPLED_PERIODS: f64 = 7.0;
}

/// Forward–backward propagation. Set on the classic sparse families, in boxes up to ±10⁸.
pub(crate) mod propagation {
    /// On a polynomial with more terms, propagation costs more than it finds.
    pub const MAX_TERMS: usize = 400;
    /// In many variables, a polynomial may also have so many terms for each of its own.
    pub const TERMS_PER_AXIS: usize = 8;
    /// A constraint is short if it costs at most this share of the average.
    pub const SHORT_SHARE: f64 = 0.5;
}

/// Systems in many variables. Set on banded, bordered and triangular families in 9 to 10,000 of them.
pub(crate) mod sparse {
    /// From so many variables a system is solved by blocks. Below, the dense methods are as quick.
    pub const MANY_AXES: usize = 24;
    /// An equation with more variables than this, or a variable in more equations, makes no neighbours.
    pub const HUB: usize = 32;
    /// An equation with so many variables may share a long sum with an earlier one.
    pub const LONG_EQUATION: usize = 8;
    /// It is compared with so many of the last such equations.
    pub const KEPT_BASES: usize = 4;
    /// That comparison looks at so many terms.
    pub const SAMPLED_TERMS: usize = 8;
    /// Terms in one variable get their exact range up to this degree. Above, doubles miss their turns.
    pub const MAX_CURVE_DEGREE: u32 = 12;
    /// Shaving makes its slices by so many bisections.
    pub const SLICING_DEPTH: u32 = 3;
    /// It revises about so many constraints on each slice.
    pub const SLICE_REVISIONS: usize = 40;
    /// It leaves a side alone once it has taken so many bits off its width.
    pub const SHAVED_BITS: f64 = 5.0;
    /// A block with at most so many variables is cut, and neither relaxed nor shaved.
    pub const SMALL_BLOCK: usize = 3;
    /// Newton's step on a block is repeated while it takes so many bits off some width.
    pub const GAINED_BITS: f64 = 0.5;
    /// A block whose variables are known to so many bits no longer holds up the later blocks.
    pub const SMALL_BITS: f64 = 10.0;
}

/// Contractors that run only while they earn their cost. Set on the classic sparse families.
pub(crate) mod earning {
    /// In many variables, a box is taken to cost so many rounds of propagation.
    pub const BLOCKWISE_BOX_COST: f64 = 6.0;
    /// Beside a model or a relaxation, it is taken to cost so many.
    pub const MODEL_BOX_COST: f64 = 0.5;
    /// Such a contractor may spend this share of a box's cost even if it gains nothing.
    pub const ALLOWANCE: f64 = 0.25;
    /// It earns a box's cost for each bit of volume that it removes, and so many for a discard.
    pub const DISCARD_BITS: f64 = 6.0;
    /// It may save up for so many attempts.
    pub const MOST_SAVED: f64 = 8.0;
}

/// When contractors are repeated. Set on the classic sparse families.
pub(crate) mod contraction {
    /// Contraction is repeated while some side loses this share of its width.
    pub const REPEAT_SHARE: f64 = 0.3;
    /// It is repeated at most so often.
    pub const MAX_REPEATS: usize = 40;
    /// Newton's method is converging once its image is this many bits narrower than the box.
    pub const CONVERGING_BITS: f64 = 4.0;
    /// Any gain counts as that in a box whose place is known to so many bits.
    pub const TINY_BITS: f64 = 30.0;
    /// Near a multiple root, a pivot must be this many bits above the uncertainty of its row.
    pub const CLEAR_BITS: f64 = 2.0;
}

/// Finding and narrowing certificates. Set on roots that are 2⁻¹²⁰ apart, at 0, or on an edge.
pub(crate) mod newton {
    /// Each box is tested with this share of its width added, so that a root on its edge is certified.
    pub const INFLATION: f64 = 1.0 / 64.0;
    /// A guess at a root is widened by this share, in search of a box that holds its own image.
    pub const PROOF_INFLATION: f64 = 0.5;
    /// It is widened at most so often.
    pub const MAX_INFLATIONS: usize = 4;
    /// Newton's method takes at most so many steps from a guess.
    pub const NEWTON_ITERATIONS: usize = 12;
    /// It has settled once this share of the precision's bits is known.
    pub const SETTLED_SHARE: f64 = 0.75;
    /// A root is narrowed in at most so many steps at one precision.
    pub const MAX_CONTRACTIONS: usize = 24;
    /// Narrowing ends with a step that takes less than so many bits off every width.
    pub const STALLED_BITS: f64 = 0.001;
    /// It also ends after so many steps that do so for some width.
    pub const MAX_SLOW_STEPS: u32 = 3;
    /// So many steps in a higher precision reuse the slopes from the lower one.
    pub const FROZEN_STEPS: u32 = 3;
    /// A root at 0 is narrowed to this many times the precision's bits.
    pub const ZERO_DEPTH: f64 = 4.0;
    /// Refinement works with so many more bits than are missing.
    pub const SPARE_BITS: u32 = 16;
    /// One of its steps is taken to fall short of doubling the bits by twice this.
    pub const LOST_BITS: u32 = 24;
    /// It may always go straight to so many bits. Below, that shortfall would leave a step little to gain.
    pub const FIRST_REFINED_BITS: u32 = 112;
    /// Its last precision is a multiple of this, so that most roots share their evaluators.
    pub const PRECISION_GRID: u32 = 16;
    /// Narrowing a root from values alone takes at most so many evaluations.
    pub const MAX_CORRECTIONS: usize = 6;
    /// It must give so many bits of the root, or else a higher precision is tried.
    pub const ACCEPTED_BITS: f64 = 38.0;
    /// It ends once it is within so many bits of a point's last place.
    pub const SETTLED_BITS: f64 = 5.0;
    /// Its points have at least so many bits below the width of the model's box.
    pub const WINDOW_BITS: f64 = 40.0;
}

/// Newton's method from guesses. Set on load flows, coupled oscillators and harmonic elimination.
pub(crate) mod guessing {
    /// A search shows no early roots until it has cost this much.
    pub const LONG_SEARCH: u64 = 50_000_000;
    /// They then get its cost divided by this.
    pub const DIVISOR: u64 = 32;
    /// Once they have cost this much, and three times what they had at the last new root, they get less.
    pub const PATIENCE: u64 = 30_000_000;
    /// They then get the search's cost divided by this.
    pub const IDLE_DIVISOR: u64 = 512;
    /// A descent from a random point takes at most so many steps.
    pub const DESCENT_STEPS: usize = 30;
    /// It has landed on a root once its step is below this share of the box.
    pub const LANDED: f64 = 1e-6;
    /// In very many variables, a root is looked for within each of these distances from a guess.
    pub const TRIED_RADII: [f64; 4] = [1e-7, 1e-4, 1e-2, 0.1];
}

/// Where a box is cut, and when no more. Set on domains from 2⁻¹⁰⁰⁰ to 2¹⁰⁰⁰ wide, and on tangencies.
pub(crate) mod cuts {
    /// Sizes that differ by more than so many bits are of different orders. A side that spans those is
    /// cut by magnitudes, and if any variable is that far from 1, all get new units.
    pub const WIDE_BITS: f64 = 5.0;
    /// An axis whose smear is this many bits below the greatest is not worth cutting.
    pub const INSIGNIFICANT_BITS: f64 = 8.0;
    /// Doubles cannot cut a side whose width is below 2 to this power.
    pub const LEAST_LOG_WIDTH: f64 = -900.0;
    /// They gain nothing on a side whose ends share so many bits.
    pub const DOUBLE_RESOLUTION: f64 = 40.0;
    /// They take no side that reaches 2 to this power.
    pub const GREATEST_LOG_MAGNITUDE: f64 = 1000.0;
    /// A box is deferred after so many bisections of an axis, plus log₂ of the degree.
    pub const TASK_DEPTH: u32 = 10;
}

/// How long an undecided region is pursued. Set on multiple roots and curves of roots, which must
/// end within a second or so, against close roots and near curves, which must be resolved.
pub(crate) mod effort {
    /// The counts that bound the work on one cluster.
    #[derive(Clone, Copy)]
    pub struct Effort {
        /// The undecided boxes that its tasks may leave between them.
        pub max_undecided: u32,
        /// Its boxes that are about as large as its largest.
        pub max_large_boxes: usize,
        /// The cost of all attempts on it.
        pub cost: u64,
    }

    pub const USUAL: Effort =
        Effort { max_undecided: 1024, max_large_boxes: 1024, cost: 400_000_000 };
    /// A user who names a minimum width wants it reached, unless that takes a vast number of boxes.
    pub const PATIENT: Effort =
        Effort { max_undecided: 1 << 14, max_large_boxes: 1 << 13, cost: 500_000_000 };
    /// In boxes of all sizes, a cluster may have this many times [`Effort::max_large_boxes`].
    pub const ALL_SIZES: usize = 4;
    /// A spread box is bisected so many times before its parts are searched.
    pub const FIRST_CUTS: u8 = 3;
    /// Boxes within this many bits of a cluster's largest count as large.
    pub const LIKE_SIZE_BITS: f64 = 2.0;
    /// A cluster is compact if its hull is at most this many bits wider than its boxes.
    pub const COMPACT_BITS: f64 = 6.0;
    /// So many undecided boxes are enough to surround a point.
    pub const BOXES_AROUND_A_POINT: usize = 16;
    /// More spread boxes than this suggest a near curve, and all the search's work counts against them.
    pub const MANY_SPREAD: usize = 24;
    /// One review charges them at most [`Effort::cost`] divided by this.
    pub const LEAST_ROUNDS: u64 = 5;
    /// Before a cluster is given up, Newton's method gets [`Effort::cost`] divided by this.
    pub const NEWTON_DIVISOR: u64 = 64;
    /// With coefficients of so many bits, an undecided box more likely lacks precision than is a
    /// multiple root.
    pub const LONG_COEFFICIENT_BITS: u32 = 256;
}

/// Wide and unbounded domains. The scales are set on uniform, Kostlan and Chebyshev draws; the budgets
/// on the classic sparse families and on textbook systems, with no bounds.
pub(crate) mod charts {
    /// A variable's scale is where doubling it raises the equations by this share of their degree, in
    /// bits. That is 0.66 at the best scale for Kostlan's polynomials, and 0.58 at half of Chebyshev's.
    pub const DOMINANT_SHARE: f64 = 0.62;
    /// A bounded side gets charts if the top terms grow by so many bits from its scale to its end.
    pub const GROWTH_BITS: f64 = 12.0;
    /// A root from a chart gets the widest isolation box that fits, among these multiples of its width.
    pub const ISOLATION_ROOM: [f64; 4] = [1e9, 1e4, 16.0, 0.25];
    /// Searching the charts up to infinity may cost this much for each of the 2ⁿ orthants.
    pub const TRIAL_COST: u64 = 30_000_000;
    /// It may never cost more than this in all.
    pub const MAX_TRIAL_COST: u64 = 2_000_000_000;
    /// Where that fails, shells end at so many bits beyond the scale.
    pub const SHELLS: [i32; 5] = [4, 8, 16, 32, 64];
    /// All shells but the nearest may together cost this much.
    pub const SHELL_COST: u64 = 100_000_000;
    /// So many boxes on trial are searched between two reviews.
    pub const TRIAL_TASKS: usize = 16;
}

/// The sizes of tasks. Set on dense random systems on two threads.
pub(crate) mod tasks {
    /// A task hands back what is left of its box after this cost.
    pub const TASK_COST: u64 = 400_000;
    /// Once it has met an undecided box, it goes on to this cost and then defers the rest.
    pub const DOUBTFUL_TASK_COST: u64 = 40 * TASK_COST;
    /// A task polls the stop after about this cost.
    pub const TASK_POLL_COST: u64 = 100_000;
    /// Threads start only after this cost, so that a tiny system never pays for them.
    pub const SEQUENTIAL_COST: u64 = 2 * TASK_COST;
    /// Where the order of work must not depend on the threads, up to so many tasks run side by side.
    pub const ROUND_TASKS: u64 = 64;
    /// Under a box limit, each of those is allowed at least so many boxes.
    pub const ROUND_BOXES: u64 = 2048;
    /// In one call, a ledger searches about so many boxes itself before it lends any that a review opens.
    pub const OWN_BOXES: u64 = 20_000;
    /// A slice of time starts with at least so many tasks for each thread.
    pub const LEAST_BATCH: usize = 32;
    /// It starts with at most so many in all.
    pub const MAX_BATCH: usize = 1 << 16;
}

/// Making and writing a result, which no stop can cut short. Set on Butcher's system, and on 17
/// independent equations.
pub(crate) mod delivery {
    use std::time::Duration;

    /// One coordinate of a box takes about so long.
    pub const COORDINATE_TIME: Duration = Duration::from_micros(5);
    /// One that many boxes share takes about so long.
    pub const SHARED_COORDINATE_TIME: Duration = Duration::from_micros(1);
    /// A stopped run lists at most so many coordinates of deferred boxes, or of combined roots.
    pub const STOPPED_COORDINATES: usize = 50_000;
    /// Undetermined boxes of independent parts are combined one by one up to so many coordinates.
    pub const LISTED_DOUBTS: usize = 200_000;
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

/// Exact algebra. Set on the classic families with no bounds, and on sparse random systems of degree
/// 100 with a singular origin.
pub(crate) mod exact {
    /// Algebra on all roots is tried up to this Bézout number.
    pub const MAX_BEZOUT: u64 = 400;
    /// It is also tried if the equations have at most so many terms on average.
    pub const FEW_TERMS: usize = 60;
    /// It is never tried with more terms than this in an equation.
    pub const MAX_TERMS: usize = 2000;
    /// Nor is it with algebraic constants whose degrees have a greater product than this.
    pub const MAX_FIELD_DEGREE: u32 = 64;
    /// It gives up beyond so many complex roots.
    pub const MAX_COMPLEX_ROOTS: usize = 600;
    /// It gives up if one step needs more words of memory than this.
    pub const MAX_WORDS: u64 = 1 << 24;
    /// It gives up at this cost.
    pub const ALGEBRA_COST: u64 = 6_000_000_000;
    /// Unless the search is known to need it, it waits until that has cost this much.
    pub const HEAD_START: u64 = 2_000_000;
    /// While the search may succeed alone, algebra gets the search's cost divided by this.
    pub const HOPEFUL_DIVISOR: u64 = 20;
    /// Once the search cannot, or is overdue, algebra gets this multiple of the search's cost.
    pub const NEEDED_FACTOR: u64 = 4;
    /// The search is overdue at this cost times the cube of the Bézout number, as algebra's cost grows.
    pub const OVERDUE_COST: u64 = 3000;
    /// It is never overdue below this cost.
    pub const LEAST_OVERDUE: u64 = 200_000_000;
    /// Each box in a review adds this to the search's cost.
    pub const REVIEW_COST: u64 = 10_000;
    /// One turn of algebra costs at most this much.
    pub const TURN_COST: u64 = 100_000_000;
    /// Algebra polls the stop after this cost.
    pub const SLICE_COST: u64 = 1_000_000;
    /// The exact zero tests of all roots may together cost this much.
    pub const ZERO_TEST_COST: u64 = 6_000_000_000;
    /// Before them, algebra gets their cost divided by this, since some systems of high degree are easy for it.
    pub const ZERO_TEST_DIVISOR: u64 = 8;
    /// One test may take so many more steps than doubling the precision needs.
    pub const SPARE_ZERO_TEST_STEPS: u32 = 5;
    /// One hole may cost this much. So may all attempts at holes that fail, and all algebra on faces.
    pub const LOCAL_ALGEBRA_COST: u64 = 400_000_000;
    /// Finding the equations that are combinations of others may cost this much.
    pub const DEPENDENCE_COST: u64 = 300_000_000;
    /// An echelon form of linear equations may cost this much.
    pub const ECHELON_COST: u64 = 30_000_000;
    /// The exact values at one point may cost this much.
    pub const EVALUATION_COST: u64 = 200_000_000;
    /// On a face of a program, at most so many constants and functions get exact values.
    pub const MAX_EXACT_VALUES: usize = 400;
    /// One term usually costs this much of that.
    pub const TERM_COST: u64 = 300;
    /// A fraction is tried only if the odds that it lies in the box by accident are below 1 in 2 to this power.
    pub const SURPRISE_BITS: f64 = 12.0;
    /// At most so many bits of a box are looked at for a fraction.
    pub const MAX_GUESSED_BITS: f64 = 1024.0;
    /// Algebra on all roots narrows them to so many bits, to look for fractions.
    pub const GUESSING_BITS: u32 = 320;
    /// Cutting a box beside a hole by orders of magnitude may cost this much.
    pub const MAGNITUDE_COST: u64 = 40_000_000;
    /// Those cuts approach 0 by so many bits at a time.
    pub const MAGNITUDE_STEP_BITS: f64 = 12.0;
    /// A hole that is so many bits smaller than was hoped is proved again, to a higher order.
    pub const WIDE_HOLE_BITS: i32 = 6;
    /// That order is higher by at least this much.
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
    /// One proof may cost this much.
    pub const MAX_WORK: u64 = 200_000_000_000;
    /// An expansion starts with so many bits.
    pub const FIRST_BITS: u32 = 48;
    /// The expansion at a listed root starts with so many.
    pub const ROOT_BITS: u32 = 128;
    /// No expansion has more bits than this.
    pub const MAX_BITS: u32 = 20_000;
    /// An expansion is made anew once its remainder is this share of an equation.
    pub const NOISY_SHARE: f64 = 1.0 / 512.0;
    /// The new one must have so many times less remainder than that.
    pub const FRESH_MARGIN: f64 = 256.0;
    /// Equations that cancel by so many bits are combined exactly.
    pub const CANCELLED_BITS: i32 = 10;
    /// A combination is found by so many rounds of weighted least squares.
    pub const REWEIGHTINGS: u32 = 5;
    /// In those, no term counts as smaller than this share of the mean.
    pub const LEAST_SHARE: f64 = 0.1;
    /// Roots are located to so many bits below their boxes' widths.
    pub const SHARPENING_BITS: u32 = 24;
    /// To avoid a root, a cut moves in steps that are so many bits below the width.
    pub const CLEARANCE: u32 = 4;
    /// The part that can be cut off one end of a wide side is found in so many attempts.
    pub const TRIMMING_STEPS: usize = 14;
    /// At most so many such cuts come before the charts.
    pub const MAX_TRIMMINGS: u32 = 200;
    /// In choosing a cut, linear terms have this weight.
    pub const LINEAR_WEIGHT: f64 = 0.25;
    /// The best combination has this weight.
    pub const BEST_WEIGHT: f64 = 3.0;
    /// An axis that was not cut for so many rounds counts double for each further round.
    pub const PATIENCE: f64 = 1.5;
    /// A box at infinity is given up once it starts so many bits beyond the scale.
    pub const FAR_BITS: u32 = 24;
}

/// Curves. Set on dense plane curves of degree 20 to 128, on products of conics with tiny ovals and near
/// contacts, and on cusps and tacnodes. Lengths are in units of about the width of the domain.
pub(crate) mod curves {
    /// By default the polygons are within this share of each side of the domain from the curve.
    pub const DEFAULT_DISTANCE: f64 = 1e-3;
    /// No tube is longer than this.
    pub const MAX_LENGTH: f64 = 1.0 / 16.0;
    /// None is shorter than this, so that doubles hold the square of its length with room to spare.
    pub const MIN_LENGTH: f64 = 1e-120;
    /// A tube reaches back by this share of its length, so that it holds the point at which it starts.
    pub const TAIL_SHARE: f64 = 1.0 / 16.0;
    /// An arc is at most this share of its tube's length from the axis, so that small loops look round.
    pub const THICKNESS_SHARE: f64 = 1.0 / 8.0;
    /// A tube that is so many times longer than it is thick is worth a series of third order.
    pub const THIN_RATIO: f64 = 64.0;
    /// A tube tries this share of the length at which its test is expected to fail.
    pub const AIMED_LOAD: f64 = 0.8;
    /// A step goes this share of its tube's length. It is no simple fraction, and so hits no special point.
    pub const STRIDE: f64 = 0.9437;
    /// The point at which a step ends is enclosed within this share of the tube's radius.
    pub const LANDING_SHARE: f64 = 1.0 / 256.0;
    /// Newton's method takes at most so many steps towards that point.
    pub const NEWTON_STEPS: usize = 12;
    /// Another variable becomes the parameter once it changes so many times faster.
    pub const STEEPEST_SLOPE: f64 = 1.25;
    /// A walk between two marks may take so many steps, and more if the distance is below the default.
    pub const WALK_STEPS: f64 = 200_000.0;
    /// A step above 53 bits counts as so many of those.
    pub const PRECISE_STEP_COST: i64 = 8;
    /// The determinant of a polynomial Jacobian is expanded in up to so many variables, and is else a program.
    pub const EXPANDED_AXES: usize = 6;
    /// The Hessian at a singular point is first enclosed on a box of this radius.
    pub const FIRST_NODE_RADIUS: f64 = 1.0 / 256.0;
    /// A first search cuts boxes to so many bits below the domain, in stages.
    pub const SKIMMED_BITS: [u32; 4] = [12, 16, 22, 30];
    /// It goes on to the next stage only while it leaves so few boxes, or no more than before.
    pub const FEW_BOXES: usize = 256;
    /// It has no stages if one side of the domain is so many bits wider than another.
    pub const UNEVEN_BITS: i32 = 4;
    /// A variable seems constant on boxes whose hull is so many bits narrower in it than in another.
    pub const CONSTANT_BITS: u32 = 8;
    /// So many boxes after the first stage suggest a curve of roots.
    pub const MANY_BOXES: usize = 4096;
    /// Undecided boxes are taken for a point if they are so many bits smaller than the domain.
    pub const SMALL_BITS: u32 = 10;
    /// An obstacle around a point is so many bits smaller than the domain.
    pub const PADDING_BITS: u32 = 18;
    /// Obstacles along a curve are so many bits smaller than the domain, unless they would be too many.
    pub const COARSE_BITS: u32 = 6;
    /// At most so many obstacles are added at once.
    pub const MAX_OBSTACLES: usize = 256;
    /// The search for points where a function is not smooth ends when it has so many boxes.
    pub const MAX_ROUGH_BOXES: usize = 2048;
    /// In that search, the variables of the function in doubt are cut until they are so many bits narrower.
    pub const BLAMED_BITS: f64 = 8.0;
    /// The curve is followed at most so many times, with larger obstacles each time.
    pub const MAX_ROUNDS: usize = 6;
}

/// Dense polynomials on the tiles of a grid.
pub(crate) mod tiles {
    /// A polynomial has tiles only if its grid of coefficients has at most so many entries for each term.
    pub const GRID_SPARSITY: usize = 32;
    /// The grids of all equations have at most so many entries.
    pub const MAX_GRID: usize = 1 << 19;
    /// A tile drops terms that are this share of all its coefficients.
    pub const NEGLIGIBLE_TERMS: f64 = 1e-12;
    /// A tile is made anew if the error of its values is more than this share of its coefficients.
    pub const CLEAN_VALUE: f64 = 1.0 / (1 << 22) as f64;
    /// After so many steps that doubles could not take, that share becomes 16 times smaller.
    pub const PATIENCE: u32 = 64;
    /// It stays at least this.
    pub const CLEANEST_VALUE: f64 = 1.0 / (1u64 << 34) as f64;
    /// A tile is also made anew if the error of its second derivatives is more than this share.
    pub const CLEAN_CURVATURE: f64 = 1.0 / 256.0;
    /// They are also if that gives at most so many terms.
    pub const NAMED_TERMS: usize = 2000;
    /// Named expressions are multiplied out if that gives at most so many times as many terms.
    pub const NAMED_GROWTH: usize = 8;
}
