//! The command `enclose`.

use std::io::Write;

use super::arguments::Enclose;
use super::output::{conclude, print, warn};
use super::signals;
use super::source::read_in_time;
use crate::input::Purpose;
use crate::{Result, enclose};

pub(super) fn run(arguments: &Enclose) -> Result<u8> {
    let mut options = arguments.options()?;
    let problem = read_in_time(&arguments.source, Purpose::Enclose, &mut options.search)?;
    let (system, domain) = (&problem.system, arguments.source.domain(&problem)?);
    system.warnings().iter().for_each(|warning| warn(warning));
    arguments.picture.check(system)?;
    options.search.interrupt = signals::interrupt()?;
    let regions = enclose(system, &domain, &options)?;

    let deliveries = [
        print(|out| match arguments.json {
            true => regions.write_json(arguments.boxes, out),
            false => write!(out, "{regions}"),
        }),
        arguments.picture.draw_regions(&regions),
    ];
    regions.warnings.iter().filter(|w| !system.warnings().contains(w)).for_each(|w| warn(w));
    Ok(conclude(regions.is_complete(), &deliveries))
}
