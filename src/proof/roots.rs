//! The listed roots of a proof: the result's own boxes, or parts of them.

use std::io::Write;

use rug::Rational;
use subdivision_checker::{Expansion, Line, Side, Statement};

use super::sides::side;
use super::view::View;
use super::writer::{Writer, none};
use crate::tuning::proofs::{ROOT_BITS, SHARPENING_BITS};
use crate::{Inequality, Options, Outcome, Result, Root, Solution, Solver, Span, System};

/// Writes a line for each root, and returns points that are far nearer to them than their boxes are wide.
pub(super) fn list(
    solver: &Solver,
    outcome: &Outcome,
    options: &Options,
    most_bits: u32,
    statement: &mut Statement,
    writer: &mut Writer<impl Write>,
) -> Result<Vec<Vec<Rational>>> {
    let spans =
        outcome.solutions().iter().filter(|root| root.point().is_none()).flat_map(Solution::region);
    let least = spans.filter_map(Span::width).filter(|width| !width.is_zero()).min();
    let stop = writer.stop.clone();
    let sharpened = |bits: u32| {
        let refine = least.clone().map(|width| width >> (bits + SHARPENING_BITS));
        solver.refine(outcome, &Options { refine, ..stop.limit(options) })
    };
    let (mut sharp, mut sharp_bits, mut points) = (sharpened(0)?, 0, Vec::new());
    for (number, root) in outcome.solutions().iter().enumerate() {
        // On a box that is far longer than it is wide, the squares of its long sides may hide the rest.
        let mut bits = 0;
        let line = loop {
            if bits > sharp_bits {
                (sharp, sharp_bits) = (sharpened(bits)?, bits);
            }
            let centre = centre(root, &sharp);
            if let Some(line) =
                witness(smaller(root, &centre, bits), most_bits + bits, statement, writer)?
            {
                points.push(centre);
                break line;
            }
            bits = (2 * bits).max(SHARPENING_BITS);
            if bits > most_bits.max(4096) || root.point().is_some() {
                return Err(none(format!(
                    "the checker's rules do not confirm root {}",
                    number + 1
                )));
            }
        };
        writer.write(&line)?;
    }
    for point in edge_points(solver.simplified(&stop)?, outcome, &stop.limit(options))? {
        let at = |x: &Rational| Side { lo: Some(x.clone()), hi: Some(x.clone()) };
        if let Some(line) = witness(point.iter().map(at).collect(), 0, statement, writer)? {
            writer.write(&line)?;
            points.push(point);
        }
    }
    statement.check_distinct()?;
    Ok(points)
}

/// The simple rational roots that only a strict inequality leaves out. No box around one can be excluded.
fn edge_points(
    system: &System,
    outcome: &Outcome,
    options: &Options,
) -> Result<Vec<Vec<Rational>>> {
    if system.strict_inequalities().is_empty() {
        return Ok(Vec::new());
    }
    let weak =
        system.inequalities().iter().map(|x| Inequality::non_negative(x.polynomial().clone()));
    let closed = System::new(system.variables(), system.equations().to_vec())?
        .with_inequalities(weak.collect())?;
    let found = Solver::inner(closed).solve(outcome.domain(), options)?.roots();
    let on_edges = found.iter().filter(|root| root.is_on_boundary() && root.multiplicity() == 1);
    Ok(on_edges.filter_map(Root::point).map(<[_]>::to_vec).collect())
}

fn centre(root: &Solution, sharp: &Outcome) -> Vec<Rational> {
    let is_inside = |other: &&Solution| {
        other.region().iter().zip(root.region()).all(|(a, b)| b.lo() <= a.lo() && a.hi() <= b.hi())
    };
    let same = sharp.solutions().iter().find(is_inside).unwrap_or(root);
    root.point()
        .map_or_else(|| same.region().iter().filter_map(Span::midpoint).collect(), <[_]>::to_vec)
}

/// The exact point, or the root's box shrunk by so many bits.
fn smaller(root: &Solution, centre: &[Rational], bits: u32) -> Vec<Side> {
    let shrunk = |(span, x): (&Span, &Rational)| {
        let radius = span.width().filter(|_| root.point().is_none()).unwrap_or_default() >> bits;
        Side { lo: Some(Rational::from(x - &radius)), hi: Some(radius + x) }
    };
    match (bits, root.point()) {
        (0, None) => root.region().iter().map(side).collect(),
        _ => root.region().iter().zip(centre).map(shrunk).collect(),
    }
}

/// Adds the box to the statement, in the least precision that confirms it.
fn witness(
    sides: Vec<Side>,
    most_bits: u32,
    statement: &mut Statement,
    writer: &mut Writer<impl Write>,
) -> Result<Option<Line>> {
    let (axes, equations) = (sides.len(), statement.system.equations);
    if sides.iter().all(|side| side.lo == side.hi) {
        statement.add_root(sides.clone(), 0, &[])?;
        return Ok(Some(Line::Root { sides, precision: 0, weights: Vec::new() }));
    } else if equations > axes {
        return Err(none(
            "with more equations than unknowns, the checker confirms only rational roots",
        ));
    }
    let mut precision = ROOT_BITS;
    loop {
        writer.spend(2 * super::tree::expansion_work(&statement.system, &sides, precision))?;
        let expansion = Expansion::new(&statement.system, &sides, precision)?;
        let view = View::new(&expansion, equations);
        let weights = view.isolation(axes, equations, true, &writer.stop);
        writer.spend(0)?;
        if let Some(weights) =
            weights.filter(|x| statement.add_root(sides.clone(), precision, x).is_ok())
        {
            return Ok(Some(Line::Root { sides, precision, weights }));
        } else if precision > 2 * most_bits
            || !view.is_noisy(axes, expansion.steepness as f64)
                && statement.system.count == equations
        {
            return Ok(None);
        }
        precision *= 2;
    }
}
