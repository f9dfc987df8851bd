//! Exponents packed into words, so that adding the words multiplies the monomials.

use smallvec::{SmallVec, smallvec};

/// A monomial. Comparing keys orders monomials lexicographically.
pub(super) type Key = SmallVec<[u64; 2]>;

/// Where each variable's exponent lies in a [`Key`].
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub variables: usize,
    field_bits: usize,
    fields_per_word: usize,
}

impl Packing {
    /// Leaves room for twice the degree, which the recurrence for powers needs.
    pub fn new(variables: usize, degree: u32) -> Self {
        let field_bits = degree.max(1).ilog2() as usize + 2;
        Self { variables, field_bits, fields_per_word: 64 / field_bits }
    }

    pub fn words(&self) -> usize {
        self.variables.div_ceil(self.fields_per_word)
    }

    /// The monomial 1.
    pub fn unit(&self) -> Key {
        smallvec![0; self.words()]
    }

    fn field(&self, variable: usize) -> (usize, usize) {
        let place = self.fields_per_word - 1 - variable % self.fields_per_word;
        (variable / self.fields_per_word, place * self.field_bits)
    }

    pub fn multiply(&self, key: &mut Key, variable: usize, power: u32) {
        let (word, shift) = self.field(variable);
        key[word] += u64::from(power) << shift;
    }

    pub fn exponents(&self, key: &Key) -> impl Iterator<Item = u32> {
        let Self { field_bits, fields_per_word, variables } = *self;
        let fields = move |&word: &u64| {
            let field =
                move |place| (word >> (place * field_bits) & ((1 << field_bits) - 1)) as u32;
            (0..fields_per_word).rev().map(field)
        };
        key.iter().flat_map(fields).take(variables)
    }
}

/// The product of two monomials.
pub(super) fn product(a: &Key, b: &Key) -> Key {
    let mut product = Key::from_slice(a);
    product.iter_mut().zip(b).for_each(|(word, other)| *word += other);
    product
}
