//! How a search is run, and when it stops.

use std::f64::consts::LOG2_10;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rug::Rational;

use crate::arith::{DOUBLE_PRECISION, Interval, Multi};
use crate::limits::{MAX_COORDINATES, MAX_DIGITS, MAX_NUMBER_BITS, MAX_PRECISION, MAX_THREADS};
use crate::problem::is_oversized;
use crate::{Error, Result};

const DEFAULT_MAX_PRECISION: u32 = 1024;

/// The tests that decide a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Local Chebyshev models or contraction, whichever costs less. Named `auto`.
    #[default]
    Auto,
    /// The paper's strategy `1`: order-2 enclosures and order-2 Krawczyk.
    Order2,
    /// The paper's strategy `2`: order-2 enclosures and classical Krawczyk.
    Order2Classical,
    /// The paper's strategy `3`: mean-value enclosures and classical Krawczyk.
    MeanValue,
    /// The paper's strategy `4`: natural enclosures and classical Krawczyk.
    Natural,
}

impl std::str::FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "auto" => Ok(Self::Auto),
            "1" => Ok(Self::Order2),
            "2" => Ok(Self::Order2Classical),
            "3" => Ok(Self::MeanValue),
            "4" => Ok(Self::Natural),
            _ => {
                Err(Error::Option(format!("the strategy must be auto, 1, 2, 3 or 4, not {name:?}")))
            }
        }
    }
}

/// Stops a search from another thread or a signal handler. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Interrupt {
    flag: Arc<AtomicBool>,
    /// Lets a test raise the flag at a counted poll.
    #[cfg(test)]
    pub(crate) on_poll: Option<Arc<crate::testing::PollCounter>>,
}

impl Interrupt {
    /// Asks every search that holds this flag to stop and return what it has.
    pub fn request(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether a stop was asked for.
    pub fn is_requested(&self) -> bool {
        #[cfg(test)]
        if self.on_poll.as_ref().is_some_and(|counter| counter.is_reached()) {
            self.request();
        }
        self.flag.load(Ordering::Relaxed)
    }
}

impl From<Arc<AtomicBool>> for Interrupt {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self {
            flag,
            #[cfg(test)]
            on_poll: None,
        }
    }
}

/// Settings for a search. Start from [`Options::default`], which needs no tuning.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Boxes are not cut below this width. By default the solver's effort limit decides.
    pub min_width: Option<Rational>,
    /// The least bits of precision in a root: 53 by default, and never less. The paper's strategies
    /// also start their search in it, while `auto` tries doubles first.
    pub precision: Option<u32>,
    /// Bits of precision never to exceed. The default is 1,024 (212 with functions), or what long coefficients,
    /// `precision` or `refine` call for if that is more.
    pub max_precision: Option<u32>,
    /// Makes each solution narrower than this, if the maximum precision allows and no timeout or
    /// interrupt comes first.
    pub refine: Option<Rational>,
    /// Refines each root to so many significant digits, and makes the report show that many.
    pub digits: Option<u32>,
    /// Approximate roots. Before any search, Newton's method is run from each, and what it finds is
    /// certified. [`Outcome::starts`](crate::Outcome::starts) tells what became of them.
    pub starts: Vec<Vec<Rational>>,
    /// The tests that decide a box.
    pub strategy: Strategy,
    /// Uses no exact algebra, so that only simple roots strictly inside the domain are proved. The
    /// paper's strategies imply this on a square system.
    pub search_only: bool,
    /// How many threads to use; by default one for each core.
    pub threads: Option<usize>,
    /// Stops after this long, and leaves the rest pending. Unless this is zero, a resumed run first
    /// finishes one step, so that repeated runs always come to an end.
    pub timeout: Option<Duration>,
    /// Stops after this many boxes, and leaves the rest pending.
    pub max_boxes: Option<u64>,
    /// Stops on request, and leaves the rest pending.
    pub interrupt: Interrupt,
    /// Whether any boxes that cover the roots will do, so that all that follows the search is left out.
    pub(crate) wants_only_a_cover: bool,
}

impl Options {
    /// Refuses values that are out of range. Every search does this first.
    pub fn check(&self) -> Result<()> {
        let refuse = |message: String| Err(Error::Option(message));
        for (name, width) in
            [("minimum width", &self.min_width), ("refinement width", &self.refine)]
        {
            if width.as_ref().is_some_and(Rational::is_negative) {
                return refuse(format!("the {name} must not be negative"));
            }
            if width.as_ref().is_some_and(is_oversized) {
                return refuse(format!("the {name} is over the limit of {MAX_NUMBER_BITS} bits"));
            }
        }
        for (name, bits) in
            [("precision", self.precision), ("maximum precision", self.max_precision)]
        {
            if let Some(bits) =
                bits.filter(|bits| !(DOUBLE_PRECISION..=MAX_PRECISION).contains(bits))
            {
                return refuse(format!(
                    "the {name} must be from {DOUBLE_PRECISION} to {MAX_PRECISION} bits, not {bits}"
                ));
            }
        }
        let (first, last) = (self.first_precision(), self.last_precision());
        if first > last {
            return refuse(format!(
                "the precision ({first} bits) is above the maximum precision ({last} bits)"
            ));
        }
        if let Some(digits) = self.digits.filter(|digits| !(1..=MAX_DIGITS).contains(digits)) {
            return refuse(format!("the digits must be from 1 to {MAX_DIGITS}, not {digits}"));
        }
        if self.starts.iter().map(Vec::len).sum::<usize>() > MAX_COORDINATES {
            return refuse(format!(
                "the starts are over the limit of {MAX_COORDINATES} coordinates"
            ));
        }
        match self.threads {
            Some(threads) if !(1..=MAX_THREADS).contains(&threads) => refuse(format!(
                "the number of threads must be from 1 to {MAX_THREADS}, not {threads}"
            )),
            _ => Ok(()),
        }
    }

    pub(crate) fn first_precision(&self) -> u32 {
        self.precision.unwrap_or(DOUBLE_PRECISION)
    }

    pub(crate) fn last_precision(&self) -> u32 {
        self.max_precision.unwrap_or(DEFAULT_MAX_PRECISION.max(self.first_precision()))
    }

    pub(crate) fn refines(&self) -> bool {
        self.refine.is_some() || self.digits.is_some()
    }

    /// The width that refinement must reach, given all the roots' coordinates. Digits are counted in
    /// the smallest one that is known not to be 0.
    pub(crate) fn asked_width<'a>(
        &self,
        sides: impl IntoIterator<Item = &'a Multi>,
    ) -> Option<Rational> {
        let sizes = sides.into_iter().map(Multi::log_least_magnitude);
        let least = sizes.filter(|size| size.is_finite()).fold(0.0, f64::min);
        let by_digits = |digits: u32| {
            Rational::from(1) << (least - f64::from(digits + 1) * LOG2_10).floor() as i32
        };
        self.digits.map(by_digits).into_iter().chain(self.refine.clone()).min()
    }

    /// For a search whose boxes only tell a later step where to look.
    pub(crate) fn for_a_cover(&self, max_boxes: Option<u64>) -> Self {
        let Self { max_precision, threads, .. } = *self;
        Self { max_precision, threads, max_boxes, wants_only_a_cover: true, ..Self::default() }
    }

    /// The same options, but for a run that refines nothing.
    pub(crate) fn without_refinement(&self) -> Self {
        Self { refine: None, digits: None, ..self.clone() }
    }

    /// The bits that irrational coefficients get for work in so many: more than any step is
    /// expected to use.
    pub(crate) fn constant_bits(precision: u32) -> u32 {
        (precision + DEFAULT_MAX_PRECISION).next_multiple_of(DEFAULT_MAX_PRECISION)
    }

    /// The maximum precision for refinement: by default, the search's beyond the bits asked for.
    pub(crate) fn last_refining_precision(&self, searched: u32, asked_bits: f64) -> u32 {
        let needed = searched.saturating_add(asked_bits as u32);
        self.max_precision.unwrap_or(needed.min(MAX_PRECISION))
    }
}
