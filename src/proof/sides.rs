//! Converts between the solver's intervals and the checker's.

use subdivision_checker::Side;

use crate::{Bound, Span};

pub(super) fn side(span: &Span) -> Side {
    Side { lo: span.lo().finite().cloned(), hi: span.hi().finite().cloned() }
}

pub(super) fn span(Side { lo, hi }: &Side) -> Span {
    let lo = lo.clone().map_or(Bound::NegativeInfinity, Bound::Finite);
    let hi = hi.clone().map_or(Bound::PositiveInfinity, Bound::Finite);
    Span::new(lo, hi).expect("the checker accepts no reversed side")
}
