//! Proves that an exact point satisfies the relations as they were given, and finds a short one that does.

use rug::Rational;

use super::rows::{Frame, Rows};
use crate::algebra::{
    Coordinate, Substitution, constants, range_of, ranges_where_defined, simplest_fraction,
};
use crate::arith::{Interval, Multi};
use crate::outcome::decimal::{Decimal, Direction, place_below};
use crate::pave::Group;
use crate::program::{Defined, Number};
use crate::stop::Stop;
use crate::{Inequality, Solution, Span, System};

/// A point is rounded to so many decimal places beyond the width of its group, in turn.
const PLACES: [i64; 11] = [0, 1, 2, 3, 5, 8, 12, 17, 34, 68, 136];
/// The relations are evaluated with so many bits beyond those of the point, and two for each degree.
const SPARE_BITS: u32 = 128;
/// A simple fraction is looked for within so many bits from the last place of a point.
const ROUNDED_BITS: f64 = 10.0;

pub(super) struct Witnesses<'a> {
    /// All its relations are inequalities.
    pub conditions: &'a System,
    pub domain: &'a [Span],
    pub stop: &'a Stop,
}

impl Witnesses<'_> {
    /// A witness in a group: a rounding of a point, or a simple fraction near it or in its frame.
    pub fn near<I: Number>(
        &self,
        rows: &mut Rows<I>,
        frame: &Frame<I>,
        point: &[I],
        group: &Group<I>,
    ) -> Option<Vec<Rational>> {
        let precision = rows.tape.precision;
        let exact: Vec<Rational> =
            point.iter().map(|x| x.to_exact().lo.to_rational()).collect::<Option<_>>()?;
        let is_promising = may_hold(rows, frame, &exact);
        let mut is_witness = |candidate: &Vec<Rational>| {
            group.holds(candidate) && may_hold(rows, frame, candidate) && {
                rows.cost += 2000
                    * self
                        .conditions
                        .inequalities()
                        .iter()
                        .map(|x| x.polynomial().term_count() as u64)
                        .sum::<u64>();
                self.holds_at(candidate, precision)
            }
        };
        let place = |(side, radius): (&I, &I)| {
            place_of(if side.is_bounded() {
                side.to_exact().to_span().width()
            } else {
                radius.to_exact().hi.to_rational()
            })
        };
        let places = Vec::from_iter(group.hull.iter().zip(&frame.radii).map(place));
        let simplest = |radius: &dyn Fn(usize) -> Multi| -> Option<Vec<Rational>> {
            let around = |axis: usize| {
                point[axis]
                    .to_exact()
                    .add(&radius(axis).mul(&Multi::constant(-1.0).hull(&Multi::constant(1.0))))
            };
            (0..point.len()).map(|axis| simplest_fraction(&around(axis), precision / 3)).collect()
        };
        let last_places = |axis: usize| {
            let size = point[axis].log_magnitude().max(frame.radii[axis].log_magnitude()).max(-1e8);
            Multi::constant(1.0).shifted((size + ROUNDED_BITS) as i32 - precision as i32)
        };
        let fractions = [simplest(&|axis| frame.radii[axis].to_exact()), simplest(&last_places)]
            .into_iter()
            .flatten();
        // Decimals are of use only if the point itself may be a witness.
        let decimals = PLACES
            .into_iter()
            .take_while(|&more| more < i64::from(precision) / 3 + 1)
            .map(|more| rounded(&exact, &places, more))
            .chain([exact.clone()]);
        let mut candidates = Vec::from_iter(decimals.take_while(|_| is_promising).chain(fractions));
        candidates.dedup();
        candidates.into_iter().find(&mut is_witness)
    }

    /// A rounding of the middle of a root's box, if that middle is a witness.
    pub fn middle_of(&self, root: &Solution) -> Option<Vec<Rational>> {
        let holds = |point: &Vec<Rational>| self.holds_at(point, root.precision());
        let sides = root.region().iter();
        let middle = sides.clone().map(Span::midpoint).collect::<Option<_>>().filter(holds)?;
        let places = Vec::from_iter(sides.map(|side| place_of(side.width())));
        PLACES.into_iter().map(|more| rounded(&middle, &places, more)).find(holds).or(Some(middle))
    }

    /// Whether a point is proved to lie in the domain and to satisfy the relations, for all values of any uncertain
    /// constants. After a stop none is.
    pub fn holds_at(&self, point: &[Rational], precision: u32) -> bool {
        if self.stop.is_due() {
            return false;
        }
        let (system, sides) = (self.conditions, self.conditions.inequalities());
        let degree = sides.iter().map(|side| side.polynomial().degree()).max().unwrap_or(0);
        let bits = precision + SPARE_BITS + 2 * degree.min(2000);
        let is_in_domain = self.domain.iter().zip(point).all(|(span, x)| span.contains(x));
        let Some(constants) = is_in_domain.then(|| constants(system, bits, self.stop)).flatten()
        else {
            return false;
        };
        let enclosure = Vec::from_iter(point.iter().map(|x| Multi::from_rational(x, bits)));
        let (columns, is_defined) = ranges_where_defined(system, &enclosure, &constants, bits);
        let mut doubtful = Vec::<&Inequality>::new();
        for side in sides {
            match range_of(side.polynomial(), &columns, bits) {
                range if range.is_positive() || range.lo >= 0 && !side.is_strict() => {}
                range if range.is_negative() || side.is_strict() => return false,
                _ => doubtful.push(side),
            }
        }
        if doubtful.is_empty() && !is_defined.contains(&false) {
            return true;
        }
        // The point may be exactly on an edge, of an inequality or of where a function is defined.
        let face = Vec::from_iter(point.iter().cloned().map(Coordinate::Fraction).map(Some));
        Substitution::new(system, &face, self.stop).is_some_and(|mut values| {
            !values.is_undefined
                && is_defined
                    .iter()
                    .enumerate()
                    .all(|(column, &is_defined)| is_defined || values.is_known(column))
                && doubtful.iter().all(|side| values.vanishes(side.polynomial()))
        })
    }
}

fn place_of(width: Option<Rational>) -> Option<i64> {
    width.filter(|width| !width.is_zero()).map(|width| place_below(&width))
}

/// Each coordinate that has a decimal place is rounded to so many more.
fn rounded(point: &[Rational], places: &[Option<i64>], more: i64) -> Vec<Rational> {
    let round = |(x, place): (&Rational, &Option<i64>)| {
        place.map_or(x.clone(), |place| Decimal::round(x, place - more, Direction::Nearest).value())
    };
    point.iter().zip(places).map(round).collect()
}

/// A quick test, which spares most points the proof.
fn may_hold<I: Number>(rows: &mut Rows<I>, frame: &Frame<I>, point: &[Rational]) -> bool {
    let precision = rows.tape.precision;
    let sides = Vec::from_iter(
        point.iter().map(|x| I::enclosing(&Multi::from_rational(x, precision), precision)),
    );
    let (defined, ranges) = rows.ranges(&sides);
    if defined == Defined::Nowhere
        || ranges.iter().zip(&rows.targets).any(|(range, target)| range.meet(target).is_none())
    {
        return false;
    }
    let dense = Vec::from_iter((0..ranges.len()).filter(|&row| rows.dense.has(row)));
    let centre = frame.at(sides.iter().map(|side| I::point(side.mid())).collect());
    dense.is_empty()
        || rows
            .locals(&centre, &dense)
            .iter()
            .all(|local| local.value.inflated(1.0).meet(&rows.targets[local.row]).is_some())
}
