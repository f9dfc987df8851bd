//! Many systems side by side, each on a thread of its own.

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::scheduler::thread_count;
use crate::limits::STACK_BYTES;
use crate::stop::Stop;
use crate::{Error, Options, Outcome, Region, Result, Solver, System};

impl Solver {
    /// Solves so many systems, such as one for each value of a parameter, on all the options' threads.
    /// `problem` makes the system and the domain of an index, on the thread that solves it.
    ///
    /// The timeout counts for all together, and a limit on boxes for each. A system that is not begun
    /// before a stop gets [`Error::Stopped`].
    ///
    /// ```
    /// # use subdivision_solver::{Options, Solver, input};
    /// let problem = |d: usize| input::parse(&format!("x^2 = {d} - 1/2")).map(|x| (x.system, x.domain));
    /// let outcomes = Solver::solve_many(3, problem, &Options::default());
    /// let counts = outcomes.into_iter().map(|outcome| Ok(outcome?.solutions().len()));
    /// assert_eq!(counts.collect::<subdivision_solver::Result<Vec<_>>>()?, [0, 2, 2]);
    /// # Ok::<(), subdivision_solver::Error>(())
    /// ```
    pub fn solve_many(
        count: usize,
        problem: impl Fn(usize) -> Result<(System, Region)> + Sync,
        options: &Options,
    ) -> Vec<Result<Outcome>> {
        if options.check().is_err() {
            return (0..count).filter_map(|_| options.check().err().map(Err)).collect();
        }
        let (stop, threads) = (Stop::starting_now(options), thread_count(options));
        let solve = |index: usize| {
            if stop.is_due() {
                return Err(Error::Stopped("the batch was stopped before this system".into()));
            }
            let (system, domain) = problem(index)?;
            let options =
                Options { threads: Some((threads / count).max(1)), ..stop.limit(options) };
            Solver::new(system).solve(&domain, &options)
        };
        let side_by_side = Some(threads.min(count)).filter(|&threads| threads > 1);
        let builder =
            |threads| ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
        let exit = |_| rug::float::free_cache(rug::float::FreeCache::Local);
        match side_by_side.and_then(|threads| builder(threads).exit_handler(exit).build().ok()) {
            Some(pool) => {
                pool.install(|| (0..count).into_par_iter().with_max_len(1).map(solve).collect())
            }
            None => (0..count).map(solve).collect(),
        }
    }
}
