//! Exact rewritings of a problem into easier ones. None of them searches.

mod division;

pub(crate) use division::reduced;
