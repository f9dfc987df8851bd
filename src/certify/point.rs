//! A root's exact coordinates, in numbers that many roots can share.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use rug::Rational;

#[derive(Clone, Debug)]
pub(super) struct ExactPoint(Arc<Coordinates>);

#[derive(Debug)]
struct Coordinates {
    shared: Vec<Arc<Rational>>,
    /// Copies, made only for a caller that asks for a slice.
    plain: OnceLock<Vec<Rational>>,
}

impl ExactPoint {
    pub fn shared(&self) -> &[Arc<Rational>] {
        &self.0.shared
    }

    pub fn as_slice(&self) -> &[Rational] {
        self.0.plain.get_or_init(|| self.shared().iter().map(|x| Rational::clone(x)).collect())
    }
}

impl<T: Into<Arc<Rational>>> FromIterator<T> for ExactPoint {
    fn from_iter<I: IntoIterator<Item = T>>(coordinates: I) -> Self {
        let shared = coordinates.into_iter().map(Into::into).collect();
        Self(Arc::new(Coordinates { shared, plain: OnceLock::new() }))
    }
}

impl PartialEq for ExactPoint {
    fn eq(&self, other: &Self) -> bool {
        self.shared() == other.shared()
    }
}

impl Eq for ExactPoint {}

impl Ord for ExactPoint {
    fn cmp(&self, other: &Self) -> Ordering {
        self.shared().cmp(other.shared())
    }
}

impl PartialOrd for ExactPoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
