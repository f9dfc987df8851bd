//! What happens to a whole solve. Start with [`algorithm`].
//!
//! | file | job |
//! |---|---|
//! | `setup`, `job`, `atlas` | what is fixed in a run: the prepared system, the options and the charts |
//! | `cover` | the state while a run works on it; `restore` makes it, and `record` ends it |
//! | `forms` | a system that is searched as a program, and then perhaps as polynomials |
//! | `survey` | the part of a domain in which a program can be searched |
//! | `parts` | a system that falls into independent parts |
//! | `starts`, `early_roots` | Newton's method from the user's guesses, and from random points |
//! | `task` | a bounded piece of the search, which an `executor` runs |
//! | `review`, `trial`, `holes`, `give_up` | the boxes that the search leaves undecided |
//! | `algebra_turns` | exact algebra on all roots |
//! | `roots`, `zero_tests`, `refine` | the roots, once they are found |
//! | `uncertain` | what follows the search if the system has uncertain constants |

mod algebra_turns;
mod algorithm;
mod atlas;
mod cover;
mod early_roots;
mod executor;
mod forms;
mod give_up;
mod holes;
mod job;
mod parts;
mod progress;
mod record;
mod refine;
mod restore;
mod review;
mod roots;
mod setup;
mod solve;
mod starts;
mod survey;
mod task;
mod trial;
mod uncertain;
mod zero_tests;

pub(crate) use algorithm::advance;
pub(crate) use cover::{Cover, WaitingBox};
pub(crate) use executor::{Descent, Executor, Pause, RootWork, one_by_one};
pub(crate) use forms::{better, polynomial_start, solve};
pub(crate) use job::Job;
pub(crate) use progress::Ongoing;
pub use progress::Progress;
pub(crate) use refine::refined;
pub(crate) use setup::{Run, Setup};
pub(crate) use solve::Solve;
pub(crate) use starts::Starts;
pub(crate) use task::{Task, Worker};

#[cfg(test)]
mod tests;
