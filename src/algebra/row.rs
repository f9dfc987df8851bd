//! Sparse rows of whole numbers, and elimination without fractions.

use rug::{Integer, Rational};

use super::meter::{Meter, gcd_cost, product_cost, remove_content, words};

/// Non-zero entries, in decreasing order of their keys.
pub(super) type Row<K> = Vec<(K, Integer)>;

/// The row of a positive multiple of some terms, and the multiplier.
pub(super) async fn cleared<K: Ord>(
    terms: Vec<(K, &Rational)>,
    meter: &Meter,
) -> (Row<K>, Integer) {
    let mut common = Integer::from(1);
    for (_, c) in terms.iter().filter(|(_, c)| !c.is_integer()) {
        meter
            .spend(gcd_cost(words(c.denom())) + product_cost(words(&common), words(c.denom())))
            .await;
        common.lcm_mut(c.denom());
    }
    let sizes = terms.iter().map(|(_, c)| words(&common) + words(c.numer()));
    meter.keep(sizes.sum()).await;
    let mut row = Row::new();
    for (key, c) in terms {
        meter
            .spend(100 + 2 * product_cost(words(&common), words(c.numer()) + words(c.denom())))
            .await;
        row.push((key, Integer::from(common.div_exact_ref(c.denom())) * c.numer()));
    }
    row.sort_unstable_by(|a, b| b.0.cmp(&a.0));
    (row, common)
}

pub(super) fn row_words<K>(row: &Row<K>) -> u64 {
    row.iter().map(|(_, c)| words(c) + size_of::<(K, Integer)>() as u64 / 8).sum()
}

/// Divides a row by its content, which is returned.
pub(super) async fn make_primitive<K>(row: &mut Row<K>, meter: &Meter) -> Integer {
    remove_content(row.iter_mut().map(|(_, c)| c).collect(), meter).await
}

/// Replaces `row` by a·row − b·other, so that its entry `at` cancels the first of `other`, whose
/// keys are moved by `shift`. Returns a and b.
pub(super) async fn eliminate<K: Ord + Copy>(
    row: &mut Row<K>,
    at: usize,
    other: &Row<K>,
    shift: impl Fn(K) -> K,
    meter: &Meter,
) -> (Integer, Integer) {
    let (own, lead) = (&row[at].1, &other[0].1);
    meter.spend(gcd_cost(words(own).min(words(lead))) / 2).await;
    let mut common = Integer::from(own.gcd_ref(lead));
    if lead.is_negative() {
        common = -common;
    }
    let [a, b] = [lead, own].map(|c| Integer::from(c.div_exact_ref(&common)));
    let cost = |row: &Row<K>, by: &Integer| -> u64 {
        row.iter().map(|(_, c)| product_cost(words(c), words(by))).sum()
    };
    let scaling = if a == 1 { 8 * (row.len() - at) as u64 } else { cost(row, &a) };
    meter.spend(scaling + cost(other, &b) + 20 * other.len() as u64).await;
    if a != 1 {
        row.iter_mut().for_each(|(_, c)| *c *= &a);
    }
    let mut rest = row.split_off(at).into_iter();
    rest.next();
    for (key, c) in &other[1..] {
        let key = shift(*key);
        let greater = rest.as_slice().iter().take_while(|(own, _)| *own > key).count();
        row.extend(rest.by_ref().take(greater));
        let is_shared = rest.as_slice().first().is_some_and(|(own, _)| *own == key);
        let mut entry = is_shared.then(|| rest.next()).flatten().map_or(Integer::new(), |(_, c)| c);
        entry -= &b * c;
        if !entry.is_zero() {
            row.push((key, entry));
        }
    }
    row.extend(rest);
    (a, b)
}
