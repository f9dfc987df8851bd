//! The entry point: checks the input, runs the algorithm, and makes the result.

use std::time::Instant;

use subdivision_jit::DefaultMode;

use super::algorithm::find_regions;
use super::options::EncloseOptions;
use super::relations::Relations;
use super::result::{EnclosedRegion, RegionStats, Regions};
use crate::arith::DOUBLE_PRECISION;
use crate::limits::MAX_NUMBER_BITS;
use crate::problem::is_oversized;
use crate::stop::Stop;
use crate::{Error, Result, Solver, Span, System};

/// Encloses all points of a domain that satisfy a system's inequalities, and its equations within a tolerance.
///
/// ```
/// use subdivision_solver::input::{Given, Purpose, read_with};
/// use subdivision_solver::{EncloseOptions, enclose};
///
/// let mut given = Given::default();
/// given.purpose = Purpose::Enclose;
/// let lobes = read_with(b"x^4 - x^2 + y^2 < -0.01", None, &given)?;
/// let found = enclose(&lobes.system, &lobes.domain, &EncloseOptions::default())?;
/// assert!(found.is_complete() && found.regions.len() == 2);
/// # Ok::<(), subdivision_solver::Error>(())
/// ```
pub fn enclose(system: &System, domain: &[Span], options: &EncloseOptions) -> Result<Regions> {
    let (_mode, started, stop) =
        (DefaultMode::enter(), Instant::now(), &Stop::starting_now(&options.search));
    check(options)?;
    Solver::new(system.clone()).setup.check_domain(domain)?;
    let mut found = Regions {
        variables: system.variables().to_vec(),
        domain: domain.to_vec(),
        equations: system.equations().len(),
        tolerance: options.tolerance.clone(),
        uncertain_constants: system.uncertain_constants().count(),
        regions: Vec::new(),
        was_stopped: false,
        met_effort_limit: false,
        warnings: system.warnings().to_vec(),
        stats: RegionStats { precision: DOUBLE_PRECISION, ..RegionStats::default() },
    };
    let ended = Relations::new(system, domain, &options.tolerance, stop).and_then(|relations| {
        relations.map_or(Ok(()), |relations| find_regions(&relations, options, stop, &mut found))
    });
    if let Err(Error::Stopped(_)) = ended {
        let (hull, edge) = (domain.to_vec(), vec![domain.to_vec()]);
        found.regions = vec![EnclosedRegion { hull, witness: None, inner: Vec::new(), edge }];
        found.was_stopped = true;
    } else {
        ended?;
    }
    found.regions.sort();
    found.stats.seconds = started.elapsed().as_secs_f64();
    Ok(found)
}

fn check(options: &EncloseOptions) -> Result<()> {
    options.search.check()?;
    let fault = match options.resolution {
        _ if options.tolerance.is_negative() => "the tolerance must not be negative".into(),
        _ if is_oversized(&options.tolerance) => {
            format!("the tolerance is over the limit of {MAX_NUMBER_BITS} bits")
        }
        Some(share) if !(1e-6..=1.0).contains(&share) => {
            format!("the resolution must be from 1e-6 to 1, not {share}")
        }
        _ => return Ok(()),
    };
    Err(Error::Option(fault))
}
