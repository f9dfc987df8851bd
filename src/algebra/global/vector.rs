//! Vectors of fractions with one denominator.

use rug::Integer;

use crate::algebra::meter::{Meter, gcd_cost, most_words, product_cost, remove_content, words};

#[derive(Clone)]
pub(super) struct RationalVector {
    pub entries: Vec<Integer>,
    /// Positive.
    pub denominator: Integer,
}

impl RationalVector {
    pub fn zero(length: usize) -> Self {
        Self { entries: vec![Integer::new(); length], denominator: 1.into() }
    }

    pub fn unit(length: usize, index: usize) -> Self {
        let mut unit = Self::zero(length);
        unit.entries[index] = 1.into();
        unit
    }

    pub fn words(&self) -> u64 {
        self.entries.iter().map(|entry| 2 + words(entry)).sum()
    }

    /// The numerator of the dot product.
    pub async fn dot(&self, other: &Self, meter: &Meter) -> Integer {
        let (mut sum, mut cost) = (Integer::new(), 2 * self.entries.len() as u64);
        for (a, b) in self.entries.iter().zip(&other.entries) {
            if !a.is_zero() && !b.is_zero() {
                cost += product_cost(words(a), words(b));
                sum += a * b;
            }
        }
        meter.spend(cost).await;
        sum
    }

    /// The sum of whole multiples of vectors of this length, over `divisor`, in lowest terms.
    pub async fn combination(
        length: usize,
        terms: &[(&Integer, &Self)],
        divisor: &Integer,
        meter: &Meter,
    ) -> Self {
        let mut sum = Self::zero(length);
        sum.denominator = lcm(terms.iter().map(|(_, x)| &x.denominator).collect(), meter).await;
        for (weight, vector) in terms.iter().filter(|(weight, _)| !weight.is_zero()) {
            let weight =
                Integer::from(sum.denominator.div_exact_ref(&vector.denominator)) * *weight;
            let mut cost =
                2 * length as u64 + 2 * product_cost(words(&weight), words(&vector.denominator));
            for (sum, entry) in sum.entries.iter_mut().zip(&vector.entries) {
                if !entry.is_zero() {
                    cost += product_cost(words(&weight), words(entry));
                    *sum += &weight * entry;
                }
            }
            meter.spend(cost).await;
        }
        sum.denominator *= divisor;
        sum.in_lowest_terms(meter).await
    }

    pub async fn in_lowest_terms(mut self, meter: &Meter) -> Self {
        meter.keep(self.entries.len() as u64 * most_words(&self.entries)).await;
        let all = [&mut self.denominator].into_iter().chain(&mut self.entries);
        remove_content(all.collect(), meter).await;
        self
    }

    /// The dot products with each of `columns`, in lowest terms.
    pub async fn times(&self, columns: &[&Self], meter: &Meter) -> Self {
        let common = lcm(columns.iter().map(|x| &x.denominator).collect(), meter).await;
        let mut entries = Vec::new();
        for column in columns {
            let dot = self.dot(column, meter).await;
            let factor = Integer::from(common.div_exact_ref(&column.denominator));
            meter.spend(product_cost(words(&factor), words(&dot) + words(&common))).await;
            entries.push(dot * factor);
        }
        Self { entries, denominator: common * &self.denominator }.in_lowest_terms(meter).await
    }
}

pub(super) async fn lcm(numbers: Vec<&Integer>, meter: &Meter) -> Integer {
    let mut all = Integer::from(1);
    for number in numbers {
        meter.spend(product_cost(words(number), 1 + words(&all).abs_diff(words(number)))).await;
        if !all.is_divisible(number) {
            meter.spend(gcd_cost(words(number)) / 2).await;
            all.lcm_mut(number);
        }
    }
    all
}
