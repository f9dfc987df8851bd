//! Solves random systems with planted roots, and checks every result in exact arithmetic. With
//! `--curves` it traces curves of known topology. With `--uncertain` and `--regions` it draws values from uncertain
//! constants and points from enclosed sets, and looks for one that was lost.
//!
//!     cargo run --release --example campaign -- [COUNT [FIRST_SEED]] [--defaults] [--large | --dense | --sparse | --long] [--disguised] [--functions] [--zeros] [--proofs] [--boxes N]
//!     cargo run --release --example campaign -- [COUNT [FIRST_SEED]] (--curves | --uncertain | --regions) [--defaults] [--functions] [--boxes N]
//!
//! Each system has a seed of its own. A count of 1 also prints the system and its result.

#[path = "../tests/solver/planted.rs"]
mod planted;
#[path = "../tests/solver/planted_curves.rs"]
mod planted_curves;
#[path = "../tests/solver/planted_functions.rs"]
mod planted_functions;
#[path = "../tests/solver/planted_regions.rs"]
mod planted_regions;
#[path = "../tests/solver/planted_uncertain.rs"]
mod planted_uncertain;
#[path = "../tests/solver/planted_zeros.rs"]
mod planted_zeros;
#[path = "../tests/solver/true_curve.rs"]
mod true_curve;
#[path = "../tests/solver/univariate.rs"]
mod univariate;
#[path = "../tests/solver/verify.rs"]
mod verify;
#[path = "../tests/solver/verify_curves.rs"]
mod verify_curves;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use fastrand::Rng;
use planted::{Planted, Recipe, random_options};
use planted_curves::PlantedCurve;
use planted_regions::PlantedSet;
use planted_uncertain::PlantedUncertain;
use planted_zeros::PlantedZero;
use subdivision_solver::{EncloseOptions, Options, Outcome, Strategy, proof};

const OF_EXACT_ROOTS: [&str; 7] =
    ["large", "dense", "sparse", "long", "disguised", "zeros", "proofs"];

#[derive(Parser)]
struct Arguments {
    /// How many systems to solve
    #[arg(default_value_t = 100_000)]
    count: u64,
    /// The seed of the first
    #[arg(default_value_t = 0)]
    first_seed: u64,
    /// Solve with the default options, in place of random ones with a box limit
    #[arg(long)]
    defaults: bool,
    /// Draw systems in 6 to 12 variables, in place of 1 to 3
    #[arg(long)]
    large: bool,
    /// Draw dense systems of higher degree in 1 to 5 variables, half of them with no bounds
    #[arg(long, conflicts_with = "large")]
    dense: bool,
    /// Draw banded and triangular systems in 24 to 40 variables
    #[arg(long, conflicts_with_all = ["large", "dense"])]
    sparse: bool,
    /// Draw polynomials in one variable, of degree 300 to 4,000
    #[arg(long, conflicts_with_all = ["large", "dense", "sparse"])]
    long: bool,
    /// Stop each solve after so many boxes
    #[arg(long)]
    boxes: Option<u64>,
    /// Multiply the equations by positive quotients, roots and irrational constants
    #[arg(long)]
    disguised: bool,
    /// Pass the equations through functions, with poles and edges; with --large or --sparse, draw chains
    #[arg(long)]
    functions: bool,
    /// Draw dense systems with a further relation that is zero at their irrational roots, or nearly so
    #[arg(long, conflicts_with_all = ["large", "dense", "sparse", "long", "disguised", "functions", "proofs"])]
    zeros: bool,
    /// Also prove each result with status 0, and give the proof to the checker
    #[arg(long)]
    proofs: bool,
    /// Trace curves of known topology, in place of solving systems
    #[arg(long, group = "question", conflicts_with_all = OF_EXACT_ROOTS)]
    curves: bool,
    /// Solve systems with uncertain constants
    #[arg(long, group = "question", conflicts_with_all = OF_EXACT_ROOTS)]
    uncertain: bool,
    /// Enclose sets, in place of solving systems
    #[arg(long, group = "question", conflicts_with_all = OF_EXACT_ROOTS)]
    regions: bool,
}

impl Arguments {
    fn options(&self, rng: &mut Rng) -> Options {
        let mut options = if self.defaults { Options::default() } else { random_options(rng) };
        options.max_boxes = self.boxes.or(options.max_boxes);
        options
    }
}

/// A curve, an uncertain system or a set that takes longer is reported, and its partial result is checked.
const TIMEOUT: Duration = Duration::from_secs(10);

type Tally = BTreeMap<&'static str, usize>;

fn run(seed: u64, arguments: &Arguments, tally: &mut Tally) -> verify::Verdict {
    let rng = &mut Rng::with_seed(seed);
    let mut recipe =
        Recipe { large: arguments.large, dense: arguments.dense, ..Recipe::random(rng) };
    (recipe.disguised, recipe.sparse) = (arguments.disguised, arguments.sparse);
    (recipe.long, recipe.functions) = (arguments.long, arguments.functions);
    recipe.unbounded |= arguments.dense && rng.bool();
    let (planted, is_verbose) = (Planted::new(rng, recipe), arguments.count == 1);
    let mut options = arguments.options(rng);
    if !arguments.defaults && rng.u8(..4) == 0 {
        options.starts = planted.guesses(rng);
    }
    if is_verbose {
        println!("{}\n{options:?}\n", planted.text);
    }
    let outcome = planted.solver.solve(&planted.domain, &options).map_err(|e| e.to_string())?;
    if is_verbose {
        println!("{outcome}");
    }
    let ran_freely = options.strategy == Strategy::Auto
        && (options.min_width.is_none() && options.max_precision.is_none())
        && !(recipe.extra && (options.search_only || recipe.disguised || recipe.functions))
        && !outcome.has_pending();
    let missed = planted.is_complete(&outcome).err().filter(|_| ran_freely);
    missed.iter().for_each(|fault| println!("seed {seed}: incomplete: {fault}"));
    for (name, count) in [
        ("systems", 1),
        ("systems with status 0", outcome.undetermined().is_empty().into()),
        ("systems proved complete", outcome.is_complete().into()),
        ("systems stopped by the box limit", outcome.has_pending().into()),
        ("systems that met no limit under auto", ran_freely.into()),
        ("systems that met no limit under auto, yet missed a simple root", missed.is_some().into()),
        ("guesses certified", outcome.starts().iter().flatten().count()),
        ("roots shown early", outcome.stats().route.early_roots as usize),
        ("roots planted", planted.roots.len()),
        ("roots certified", outcome.solutions().len()),
        ("roots proved, multiple or on an edge", outcome.roots().len() - outcome.solutions().len()),
    ] {
        *tally.entry(name).or_default() += count;
    }
    if arguments.proofs && outcome.undetermined().is_empty() {
        second_opinion(seed, &planted, &outcome, tally)?;
    }
    planted.is_sound(&outcome)
}

fn run_with_zeros(seed: u64, arguments: &Arguments, tally: &mut Tally) -> verify::Verdict {
    let rng = &mut Rng::with_seed(seed);
    let (planted, options) = (PlantedZero::new(rng), arguments.options(rng));
    let outcome = planted.solve(&options);
    if arguments.count == 1 {
        println!("{}\n{options:?}\n\n{outcome}", planted.text);
    } else if arguments.defaults && !outcome.is_complete() {
        println!("seed {seed}: incomplete");
    }
    for (name, count) in [
        ("systems", 1),
        ("systems proved complete", outcome.is_complete().into()),
        ("roots proved", outcome.roots().len()),
        ("roots decided by the zero test", outcome.stats().route.zero_tests as usize),
    ] {
        *tally.entry(name).or_default() += count;
    }
    planted.is_sound(&outcome)
}

fn run_curve(seed: u64, arguments: &Arguments, tally: &mut Tally) -> verify::Verdict {
    let rng = &mut Rng::with_seed(seed);
    let planted = PlantedCurve::new(rng, arguments.functions);
    let mut options = planted.options(rng, !arguments.defaults);
    options.search.max_boxes = arguments.boxes.or(options.search.max_boxes);
    options.search.timeout = Some(TIMEOUT);
    if arguments.count == 1 {
        println!("{}\n{options:?}\n", planted.text);
    }
    let curve = planted.trace(&options)?;
    let is_late = curve.stats.seconds >= TIMEOUT.as_secs_f64();
    let is_decidable = planted.truth.is_decidable(options.along);
    let is_missed = is_decidable && !curve.is_complete() && !curve.was_stopped();
    if is_late {
        println!("seed {seed}: out of time");
    } else if is_missed {
        println!("seed {seed}: incomplete: {}", curve.undetermined[0].doubt.name());
    }
    if arguments.count == 1 {
        println!("{}\n", verify_curves::summary(&curve));
    }
    for (name, count) in [
        ("curves", 1),
        ("curves in space", (curve.variables.len() > 2).into()),
        ("curves proved complete", curve.is_complete().into()),
        ("curves stopped by the box limit", (curve.was_stopped() && !is_late).into()),
        ("curves that ran out of time", is_late.into()),
        ("curves with a planted degeneracy", (!is_decidable).into()),
        ("curves with none that met no limit, yet are incomplete", is_missed.into()),
        ("whole components", curve.components.iter().filter(|x| x.is_whole()).count()),
        ("singular points", curve.singular.len()),
        ("folds", curve.folds.len()),
    ] {
        *tally.entry(name).or_default() += count;
    }
    planted.truth.is_sound(&curve)
}

fn run_uncertain(seed: u64, arguments: &Arguments, tally: &mut Tally) -> verify::Verdict {
    let rng = &mut Rng::with_seed(seed);
    let (planted, mut options) =
        (PlantedUncertain::new(rng, arguments.functions), arguments.options(rng));
    options.timeout = Some(TIMEOUT);
    if arguments.count == 1 {
        println!("{}\n{options:?}\n", planted.text(None));
    }
    let outcome = planted.solve(None, &options)?;
    let is_late = outcome.stats().seconds >= TIMEOUT.as_secs_f64();
    if arguments.count == 1 {
        println!("{outcome}");
    } else if is_late {
        println!("seed {seed}: out of time");
    }
    for (name, count) in [
        ("systems", 1),
        ("systems proved complete", outcome.is_complete().into()),
        ("systems that ran out of time", is_late.into()),
        ("roots proved for every value", outcome.roots().len()),
        ("roots for drawn values", planted.check(rng, &outcome)?),
    ] {
        *tally.entry(name).or_default() += count;
    }
    Ok(())
}

fn run_set(seed: u64, arguments: &Arguments, tally: &mut Tally) -> verify::Verdict {
    let rng = &mut Rng::with_seed(seed);
    let (planted, mut options) =
        (PlantedSet::new(rng, arguments.functions), EncloseOptions::default());
    let Options { max_boxes, max_precision, min_width, .. } = arguments.options(rng);
    let search = &mut options.search;
    (search.max_boxes, search.max_precision, search.min_width) =
        (max_boxes, max_precision, min_width);
    search.timeout = Some(TIMEOUT);
    if arguments.count == 1 {
        println!("{}tolerance {}\n{search:?}\n", planted.text, planted.tolerance);
    }
    let found = planted.enclose(&options)?;
    let is_late = found.stats.seconds >= TIMEOUT.as_secs_f64();
    if arguments.count == 1 {
        println!("{found}");
    } else if is_late {
        println!("seed {seed}: out of time");
    }
    for (name, count) in [
        ("sets", 1),
        ("sets with a witness for every region", found.is_complete().into()),
        ("sets that ran out of time", is_late.into()),
        ("regions", found.regions.len()),
        ("drawn points of the sets", planted.check(rng, &found)?),
    ] {
        *tally.entry(name).or_default() += count;
    }
    Ok(())
}

fn second_opinion(
    seed: u64,
    planted: &Planted,
    outcome: &Outcome,
    tally: &mut Tally,
) -> verify::Verdict {
    let (mut options, mut text) = (Options::default(), Vec::new());
    options.timeout = Some(Duration::from_secs(2));
    let name = match proof::write(&planted.solver, outcome, &options, &mut text) {
        Ok(()) => {
            let statement = proof::verify(planted.solver.system(), &text[..]);
            planted.is_stated_by(&statement.map_err(|error| error.to_string())?)?;
            "proofs verified"
        }
        Err(error) => {
            println!("seed {seed}: {error}");
            "systems with status 0 and no proof"
        }
    };
    *tally.entry(name).or_default() += 1;
    Ok(())
}

fn main() -> ExitCode {
    let arguments @ Arguments { count, first_seed, .. } = Arguments::parse();
    let (mut tally, mut faults) = (Tally::new(), 0);
    let run = match arguments {
        Arguments { zeros: true, .. } => run_with_zeros,
        Arguments { curves: true, .. } => run_curve,
        Arguments { uncertain: true, .. } => run_uncertain,
        Arguments { regions: true, .. } => run_set,
        _ => run,
    };
    for seed in first_seed..first_seed.saturating_add(count) {
        let verdict = catch_unwind(AssertUnwindSafe(|| run(seed, &arguments, &mut tally)));
        if let Err(fault) = verdict.unwrap_or(Err("a panic".into())) {
            println!("seed {seed}: FAULT: {fault}");
            faults += 1;
        }
    }
    tally.iter().for_each(|(name, count)| println!("{count:>8} {name}"));
    println!("{faults:>8} faults");
    ExitCode::from(u8::from(faults > 0))
}
