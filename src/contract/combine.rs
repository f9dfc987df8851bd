//! Contractors made of others: in sequence, to a fixed point, or while they pay.

use super::{Contraction, Contractor, Workbench};
use crate::arith::{Interval, log_volume};
use crate::tuning::contraction::MAX_REPEATS;
use crate::tuning::earning::{ALLOWANCE, DISCARD_BITS, MOST_SAVED};

pub(crate) trait Combine<I: Interval>: Contractor<I> + Sized {
    fn then(self, next: impl Contractor<I>) -> impl Contractor<I> {
        Sequence(self, next)
    }

    /// Turns to `next` only if this one leaves the box about as it was.
    fn or_else(self, next: impl Contractor<I>) -> impl Contractor<I> {
        Fallback(self, next)
    }

    /// May spend a share of what boxes cost anyway, and the cost of a box for each bit that it gains.
    /// It runs once it has saved `price`. `account` is its place in the [`Credits`](super::Credits).
    fn earning_its_cost(self, account: usize, box_cost: f64, price: f64) -> impl Contractor<I> {
        Earning { inner: self, account, box_cost, price }
    }

    /// Repeats this one for as long as it narrows the box, with `other` in between.
    fn alternating_with(self, other: impl Contractor<I>) -> impl Contractor<I> {
        Alternation(self, other)
    }

    fn boxed<'a>(self) -> Box<dyn Contractor<I> + 'a>
    where
        Self: 'a,
    {
        Box::new(self)
    }
}

impl<I: Interval, C: Contractor<I>> Combine<I> for C {}

/// The contractor that does nothing.
pub(crate) fn nothing<'a, I: Interval + 'a>() -> Box<dyn Contractor<I> + 'a> {
    None::<Box<dyn Contractor<I>>>.boxed()
}

/// A contractor that a plan may leave out.
impl<I, C: Contractor<I>> Contractor<I> for Option<C> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        self.as_mut().map_or(Contraction::Unchanged, |inner| inner.contract(sides, bench))
    }

    fn sits_out(&mut self, bench: &mut Workbench) -> bool {
        self.as_mut().is_none_or(|inner| inner.sits_out(bench))
    }
}

impl<I> Contractor<I> for Box<dyn Contractor<I> + '_> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        (**self).contract(sides, bench)
    }

    fn sits_out(&mut self, bench: &mut Workbench) -> bool {
        (**self).sits_out(bench)
    }
}

struct Sequence<A, B>(A, B);

impl<I, A: Contractor<I>, B: Contractor<I>> Contractor<I> for Sequence<A, B> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        let first = self.0.contract(sides, bench);
        if first.is_final() {
            return first;
        }
        match self.1.contract(sides, bench) {
            Contraction::Unchanged => first,
            second => second,
        }
    }

    fn sits_out(&mut self, bench: &mut Workbench) -> bool {
        self.0.sits_out(bench) && self.1.sits_out(bench)
    }
}

struct Fallback<A, B>(A, B);

impl<I, A: Contractor<I>, B: Contractor<I>> Contractor<I> for Fallback<A, B> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        match self.0.contract(sides, bench) {
            Contraction::Unchanged => self.1.contract(sides, bench),
            first => first,
        }
    }
}

/// A contractor that is costly to make, and made when it is first needed.
pub(crate) struct Deferred<C, F>(Option<C>, F);

impl<C, F: FnMut() -> C> Deferred<C, F> {
    pub fn new(make: F) -> Self {
        Self(None, make)
    }
}

impl<I, C: Contractor<I>, F: FnMut() -> C + Send> Contractor<I> for Deferred<C, F> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        self.0.get_or_insert_with(&mut self.1).contract(sides, bench)
    }
}

struct Alternation<A, B>(A, B);

impl<I, A: Contractor<I>, B: Contractor<I>> Contractor<I> for Alternation<A, B> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        let mut found = self.0.contract(sides, bench);
        for _ in 1..MAX_REPEATS {
            let Contraction::Narrowed = found else { break };
            found = self.1.contract(sides, bench);
            if !found.is_final() {
                found = self.0.contract(sides, bench);
            }
        }
        found
    }
}

struct Earning<C> {
    inner: C,
    account: usize,
    box_cost: f64,
    price: f64,
}

impl<I: Interval, C: Contractor<I>> Contractor<I> for Earning<C> {
    fn contract(&mut self, sides: &mut [I], bench: &mut Workbench) -> Contraction {
        if self.sits_out(bench) {
            return Contraction::Unchanged;
        }
        let (volume, cost) = (log_volume(sides), bench.cost);
        let found = self.inner.contract(sides, bench);
        let gain = if found.is_final() { DISCARD_BITS } else { volume - log_volume(sides) };
        let (spent, credit) = ((bench.cost - cost) as f64, &mut bench.credits[self.account]);
        *credit = (*credit + (ALLOWANCE + gain) * self.box_cost - spent)
            .min(MOST_SAVED * spent.max(self.price));
        found
    }

    fn sits_out(&mut self, bench: &mut Workbench) -> bool {
        let credit = &mut bench.credits[self.account];
        if *credit < self.price {
            *credit += ALLOWANCE * self.box_cost;
        }
        *credit < self.price
    }
}
