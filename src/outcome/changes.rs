//! What a result says of its uncertain constants, in words.

use rug::Rational;

use super::decimal::{Decimal, Direction, place_below};
use crate::state::{ChangedConstant, CountChange, Facts, exact_text};

pub(super) fn notes(facts: &Facts) -> impl Iterator<Item = String> {
    let shared = facts.shared_regions.iter().map(|roots| {
        format!(
            "one undetermined region holds exactly {roots} simple roots for every value of the uncertain constants, \
             but no boxes were found that keep them apart"
        )
    });
    facts.count_changes.iter().map(change).chain(shared)
}

fn change(
    CountChange { roots: [before, after], constants, unnamed, part }: &CountChange,
) -> String {
    let whose = if part.is_empty() {
        String::new()
    } else {
        format!(" of the equations in {}", part.join(", "))
    };
    let mut places = Vec::from_iter(
        constants.iter().zip(1..).filter_map(|(constant, number)| place(constant, number)),
    );
    places.extend((*unnamed > 0).then(|| format!("with {unnamed} more")));
    format!(
        "the number of roots{whose} changes within the uncertain constants' intervals: it goes from {before} to \
         {after} at {}",
        places.join(", ")
    )
}

/// A ball that holds both values.
fn place(ChangedConstant { name, values }: &ChangedConstant, number: usize) -> Option<String> {
    let [first, second] = values.each_ref().map(|text| exact_text::parse(text)?.finite().cloned());
    let (first, second) = (first?, second?);
    let gap = Some(Rational::from(&second - &first).abs()).filter(|gap| !gap.is_zero())?;
    let middle = Decimal::round(
        &(Rational::from(&first + &second) / 2u8),
        place_below(&gap) + 1,
        Direction::Nearest,
    );
    let radius = (middle.value() - first).abs().max((middle.value() - second).abs());
    let name = if name.is_empty() { format!("constant {number}") } else { name.clone() };
    Some(format!("{name} = {middle} ± {}", Decimal::with_digits(&radius, 1, Direction::Up)))
}
