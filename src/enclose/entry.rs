//! The entry point: checks the input, runs the algorithm, and makes the result.

use std::time::Instant;

use subdivision_jit::DefaultMode;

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
    let mut stats = RegionStats { precision: DOUBLE_PRECISION, ..RegionStats::default() };
    let found = Relations::new(system, domain, &options.tolerance, stop).and_then(|relations| {
        match relations {
            Some(relations) => {
                super::algorithm::enclose(&relations, domain, options, stop, &mut stats)
            }
            None => Ok((Vec::new(), false)),
        }
    });
    let (mut regions, was_stopped) = match found {
        Err(Error::Stopped(_)) => {
            let hull = domain.to_vec();
            (
                vec![EnclosedRegion {
                    edge: vec![hull.clone()],
                    hull,
                    witness: None,
                    inner: Vec::new(),
                }],
                true,
            )
        }
        found => found?,
    };
    regions.sort();
    Ok(Regions {
        variables: system.variables().to_vec(),
        domain: domain.to_vec(),
        tolerance: options.tolerance.clone(),
        uncertain_constants: system.uncertain_constants().count(),
        regions,
        was_stopped,
        warnings: system.warnings().to_vec(),
        stats: RegionStats { seconds: started.elapsed().as_secs_f64(), ..stats },
    })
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
