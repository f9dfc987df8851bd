//! The equations near a point: their values and gradients there, and their Hessians on a box around it.
//!
//! All derivatives are by offsets. An equation may be replaced by its product with a function that is never
//! zero, but always by the same one.

use std::cell::OnceCell;
use std::sync::Arc;

use rug::Float;

use crate::arith::{DOUBLE_PRECISION, Double, Elementary, Interval, Multi, enclosing};
use crate::program::{Defined, Number, Program, Row, Tape};
use crate::stop::{Stop, Stopped};
use crate::tiles::{Scaled, Tiles, Units, times_power_of_two};
use crate::{Polynomial, System};

/// The programs that [`Equations`] run. Each has a row for every equation, which is zero if it is the other's.
#[derive(Default)]
pub(in crate::trace) struct Programs {
    /// The equations that have no tiles.
    sparse: OnceCell<Program>,
    /// Those that have. It is made only where tiles are not sharp enough.
    dense: OnceCell<Option<Program>>,
}

pub(in crate::trace) struct Equations<'a> {
    pub units: Units,
    /// For each equation, the variables that it uses.
    pub axes: Vec<Vec<usize>>,
    system: &'a System,
    tiles: Vec<Option<Tiles<'a>>>,
    programs: &'a Programs,
    doubles: Tape<'a, Double>,
    /// In the precision that was last needed.
    precise: Option<Tape<'a, Multi>>,
    stop: &'a Stop,
}

/// The system with zero in place of the equations that have tiles, or of those that have none.
fn only(system: &System, tiles: &[Option<Tiles>], has_tiles: bool) -> Arc<System> {
    let kept = system.equations().iter().zip(tiles).map(|(equation, tiles)| {
        match tiles.is_some() == has_tiles {
            true => equation.clone(),
            false => Polynomial::zero(system.columns()),
        }
    });
    system.with_relations(kept.collect(), Vec::new()).into()
}

/// A type in which a program runs, and from which its results become doubles.
trait Scalable: Number {
    fn in_units(&self, exponent: i32) -> Self;
    fn scaled(entries: Vec<Self>) -> Scaled;
}

impl Scalable for Double {
    fn in_units(&self, exponent: i32) -> Self {
        times_power_of_two(self, exponent)
    }

    fn scaled(entries: Vec<Self>) -> Scaled {
        Scaled { entries, exponent: 0 }
    }
}

impl Scalable for Multi {
    fn in_units(&self, exponent: i32) -> Self {
        self.shifted(exponent)
    }

    fn scaled(entries: Vec<Self>) -> Scaled {
        Scaled::of_precise(&entries)
    }
}

/// What is wanted of each equation.
#[derive(Clone, Copy)]
enum Wanted {
    FirstOrder,
    Hessian,
}

impl<'a> Equations<'a> {
    pub fn new(
        system: &'a Arc<System>,
        programs: &'a Programs,
        units: Units,
        max_precision: u32,
        stop: &'a Stop,
    ) -> crate::Result<Self> {
        let rows = 0..system.equations().len();
        let tiles =
            Vec::from_iter(rows.map(|row| Tiles::new(system, row, &units, max_precision, stop)));
        let program = Program::new(&only(system, &tiles, false), &[], stop)?;
        let program = programs.sparse.get_or_init(|| program);
        let own = |(tiles, row): (&Option<Tiles>, &Row)| {
            tiles.as_ref().map_or(&row.axes, |x| &x.axes).clone()
        };
        let axes = tiles.iter().zip(&program.equations).map(own).collect();
        let doubles = Tape::new(program, DOUBLE_PRECISION, stop);
        Ok(Self { units, axes, system, tiles, programs, doubles, precise: None, stop })
    }

    /// Each equation's value at a point, and then its derivative by each of its variables. `length` is about
    /// that of the tubes near it.
    pub fn first_order(
        &mut self,
        point: &[Float],
        length: f64,
        precision: u32,
    ) -> Result<Vec<Scaled>, Stopped> {
        let sides = |_: &Units| point.iter().cloned().map(Multi::point).collect();
        self.each(Wanted::FirstOrder, sides, precision, |x| x.first_order(point, length, precision))
    }

    /// The upper triangle of each equation's Hessian, on the box at some offsets from a point. If it is
    /// bounded, the equation is defined throughout, and Taylor's theorem holds with it.
    pub fn hessians(
        &mut self,
        origin: &[Float],
        offsets: &[Double],
        precision: u32,
    ) -> Result<Vec<Scaled>, Stopped> {
        let sides = |units: &Units| units.sides(origin, offsets, precision);
        self.each(Wanted::Hessian, sides, precision, |tiles| tiles.hessian(origin, offsets))
    }

    /// For each equation along the line from a point in some direction, the coefficient of t² in its series at
    /// the point, and that of t³ at every point with t among `parameters`. `None` if a program is too large.
    pub fn series(
        &self,
        origin: &[Float],
        direction: &[f64],
        parameters: Double,
        precision: u32,
    ) -> Result<Option<Vec<[Scaled; 2]>>, Stopped> {
        let Some(dense) = self.dense()? else { return Ok(None) };
        let point = Vec::from_iter(origin.iter().cloned().map(Multi::point));
        let offsets = Vec::from_iter(direction.iter().map(|slope| parameters.scale(slope)));
        let boxes = [point, self.units.sides(origin, &offsets, precision)];
        let direction =
            direction.iter().zip(&self.units.0).map(|(&x, &unit)| Multi::constant(x).shifted(unit));
        let direction = Vec::from_iter(direction.map(|x| x.widened(precision)));
        let mut tapes =
            [self.doubles.program, dense].map(|program| Tape::new(program, precision, self.stop));
        let mut all = Vec::new();
        for (index, tiles) in self.tiles.iter().enumerate() {
            self.stop.check()?;
            let tape = &mut tapes[usize::from(tiles.is_some())];
            let row = &tape.program.equations[index];
            all.push([0, 1].map(|k| {
                let is_defined = tape.run_row(row, &boxes[k]) == Defined::Throughout;
                let term = &tape.along(row, &direction)[k + 2];
                Scaled::of_precise(&[if is_defined { term.clone() } else { term.entire() }])
            }));
        }
        Ok(Some(all))
    }

    /// The first equation's Hessian by a program, if [`hessians`](Self::hessians) takes it from a tile. This is wider
    /// on all but tiny boxes, but there each entry keeps its own digits, however small it is beside the others.
    pub fn untiled_hessian(
        &self,
        origin: &[Float],
        offsets: &[Double],
        precision: u32,
    ) -> Result<Option<Scaled>, Stopped> {
        let Some(dense) = self
            .dense()?
            .filter(|dense| self.tiles[0].is_some() && dense.equations[0].axes == self.axes[0])
        else {
            return Ok(None);
        };
        let (tape, sides) = (
            &mut Tape::new(dense, precision, self.stop),
            self.units.sides(origin, offsets, precision),
        );
        Ok(Some(run(tape, &dense.equations[0], &sides, &self.units, Wanted::Hessian)))
    }

    /// Tells the tiles of a step that doubles could not take.
    pub fn note_failure(&mut self) {
        self.tiles.iter_mut().flatten().for_each(Tiles::note_failure);
    }

    /// The program of the equations that have tiles. `None` if it is too large.
    fn dense(&self) -> Result<Option<&'a Program>, Stopped> {
        let new = || Program::unscaled(&only(self.system, &self.tiles, true), self.stop).ok();
        let program = self.programs.dense.get_or_init(new).as_ref();
        self.stop.check().map(|()| program)
    }

    fn each(
        &mut self,
        wanted: Wanted,
        sides: impl Fn(&Units) -> Vec<Multi>,
        precision: u32,
        of_tiles: impl Fn(&mut Tiles) -> Result<Scaled, Stopped>,
    ) -> Result<Vec<Scaled>, Stopped> {
        let (program, mut all) = (self.doubles.program, Vec::with_capacity(self.tiles.len()));
        let sides =
            if self.tiles.iter().any(Option::is_none) { sides(&self.units) } else { Vec::new() };
        let doubles: Vec<Double> = enclosing(&sides, DOUBLE_PRECISION);
        for (tiles, row) in self.tiles.iter_mut().zip(&program.equations) {
            all.push(match tiles {
                Some(tiles) => of_tiles(tiles)?,
                None if precision == DOUBLE_PRECISION => {
                    run(&mut self.doubles, row, &doubles, &self.units, wanted)
                }
                None => {
                    self.stop.check()?;
                    self.precise.take_if(|tape| tape.precision != precision);
                    let tape = self
                        .precise
                        .get_or_insert_with(|| Tape::new(program, precision, self.stop));
                    run(tape, row, &sides, &self.units, wanted)
                }
            });
        }
        Ok(all)
    }
}

fn run<I: Scalable>(
    tape: &mut Tape<I>,
    row: &Row,
    sides: &[I],
    units: &Units,
    wanted: Wanted,
) -> Scaled {
    let is_defined = tape.run_row(row, sides) == Defined::Throughout;
    tape.differentiate(row.nodes.iter().copied());
    let mut entries = Vec::new();
    match wanted {
        Wanted::FirstOrder => {
            entries.push(tape.value(row));
            entries.extend(tape.gradient(row).zip(&row.axes).map(|(x, &j)| x.in_units(units.0[j])));
        }
        Wanted::Hessian => {
            let entry = |(x, (j, k)): (Option<I>, (usize, usize))| {
                x.map_or(I::constant(0.0), |x| x.in_units(units.0[j] + units.0[k]))
            };
            entries.extend(tape.hessian(row).into_iter().zip(Row::pairs(&row.axes)).map(entry));
        }
    }
    if !is_defined {
        entries.iter_mut().for_each(|x| *x = x.entire());
    }
    I::scaled(entries)
}
