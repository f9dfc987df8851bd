//! Writes each number once, where many roots share it.
//!
//! The roots of independent parts combine to millions of coordinates, of which few are different.

use std::marker::PhantomData;
use std::sync::Arc;

use rug::Rational;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Span;

/// A text that is used in many places.
#[derive(Debug)]
pub(crate) struct Shared<T>(pub Arc<T>);

impl<T> From<T> for Shared<T> {
    fn from(text: T) -> Self {
        Self(Arc::new(text))
    }
}

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::from)
    }
}

/// Texts that each depend on N spans, or on one number. They are found by address, which is sound
/// because all that was asked about stays borrowed.
pub(super) struct Texts<'a, T, const N: usize> {
    known: FxHashMap<[usize; N], Arc<T>>,
    borrowed: PhantomData<fn(&'a Span) -> &'a Span>,
}

impl<T, const N: usize> Default for Texts<'_, T, N> {
    fn default() -> Self {
        Self { known: FxHashMap::default(), borrowed: PhantomData }
    }
}

impl<'a, T, const N: usize> Texts<'a, T, N> {
    pub fn of_spans(&mut self, spans: [&'a Span; N], write: impl FnOnce() -> T) -> Shared<T> {
        self.at(spans.map(Span::address), write)
    }

    fn at(&mut self, addresses: [usize; N], write: impl FnOnce() -> T) -> Shared<T> {
        Shared(self.known.entry(addresses).or_insert_with(|| Arc::new(write())).clone())
    }
}

impl<'a, T> Texts<'a, T, 1> {
    pub fn of_number(&mut self, number: &'a Arc<Rational>, write: impl FnOnce() -> T) -> Shared<T> {
        self.at([Arc::as_ptr(number).addr()], write)
    }
}

/// The fence of a box that may stick out of the domain.
pub(super) static NO_FENCE: Span = Span::ALL;
