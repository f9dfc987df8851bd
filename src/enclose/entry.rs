//! The entry point.

use super::options::EncloseOptions;
use super::result::{EnclosedRegion, RegionStats, Regions};
use crate::{Result, Span, System};

/// Encloses all points of a domain that satisfy a system's inequalities, and its equations within a tolerance.
pub fn enclose(system: &System, domain: &[Span], options: &EncloseOptions) -> Result<Regions> {
    let whole = EnclosedRegion {
        hull: domain.to_vec(),
        witness: None,
        inner: Vec::new(),
        edge: vec![domain.to_vec()],
    };
    Ok(Regions {
        variables: system.variables().to_vec(),
        domain: domain.to_vec(),
        tolerance: options.tolerance.clone(),
        uncertain_constants: system.uncertain_constants().count(),
        regions: vec![whole],
        was_stopped: false,
        warnings: system.warnings().to_vec(),
        stats: RegionStats::default(),
    })
}
