//! Whether two terms are the same region, and if not, where they differ and because of what.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::Trouble;
use super::boundary::Boundary;
use super::cell::Cell;
use super::formula::{Atom, Formula};
use super::gauge::{Gauge, Thickness};
use super::partition::visit_differences;
use super::point::Point;
use super::scene::{OVAL_FACETS, Scene};
use super::surface::SurfaceMesh;
use super::twins::Twins;
use crate::program::exact::affine::Vector;
use crate::program::exact::real::Real;
use crate::program::term::{Op, Term};
use crate::support::Budget;

pub(in crate::program) struct Comparison {
    pub finding: Finding,
    /// Every coordinate was rational.
    pub is_exact: bool,
    /// Surfaces that lie apart, but within the given tolerance, were taken as the same.
    pub is_tolerant: bool,
    /// The volume only in the first, and only in the second.
    pub only: [f64; 2],
    /// Something that both use could not be modelled.
    pub unknown: Option<Term>,
    cells: [Vec<Cell>; 2],
}

pub(in crate::program) enum Finding {
    Same,
    Different(Box<Witness>),
    /// It depends on this, which cannot be modelled.
    Unknown(Term),
    /// They differ at most between the polygons within and around their ovals.
    CloseToOvals,
    /// They differ by about the given tolerance.
    CloseToTolerance,
}

/// A point that is in one part and not in the other.
#[derive(Clone, Debug)]
pub(in crate::program) struct Witness {
    pub point: Vector,
    /// 0 if it is in the first.
    pub side: usize,
    /// In each program, the shapes that bound the difference.
    pub shapes: [Vec<Term>; 2],
}

/// Stops at the first cell that is not surely the same.
pub(in crate::program) fn is_same_region(
    terms: [&Term; 2],
    budget: &Budget,
) -> Result<bool, Trouble> {
    let mut scene = Scene::new(budget);
    let formulas = [scene.add(terms[0])?, scene.add(terms[1])?];
    let mut is_same = true;
    visit_differences(&scene.bodies, formulas, budget, |_, formulas| {
        is_same = Possibilities::of(formulas, 0).is_surely_same();
        if is_same { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(is_same)
}

/// Surfaces within `tolerance` millimetres of each other count as the same.
pub(in crate::program) fn compare(
    terms: [&Term; 2],
    tolerance: f64,
    budget: &Budget,
) -> Result<Comparison, Trouble> {
    let mut effort = Effort { oval_facets: OVAL_FACETS, takes_twins: true };
    loop {
        let comparison = compare_with(terms, tolerance, effort, budget)?;
        match comparison.finding {
            Finding::CloseToOvals if effort.oval_facets == OVAL_FACETS => effort.oval_facets *= 8,
            Finding::CloseToTolerance if effort.takes_twins => effort.takes_twins = false,
            _ => return Ok(comparison),
        }
    }
}

/// The short cuts of a comparison, each of which is given up if it leaves the answer open.
#[derive(Clone, Copy)]
struct Effort {
    oval_facets: usize,
    takes_twins: bool,
}

fn compare_with(
    terms: [&Term; 2],
    tolerance: f64,
    effort: Effort,
    budget: &Budget,
) -> Result<Comparison, Trouble> {
    let mut scene = Scene::new(budget);
    (scene.oval_facets, scene.twins) = (effort.oval_facets, Twins::within(tolerance));
    let first = scene.add(terms[0])?;
    if effort.takes_twins {
        scene.twins.begin_second(&scene.bodies);
    }
    let formulas = [first, scene.add(terms[1])?];
    let gauge =
        LazyCell::new(|| Gauge::new(&scene.bodies, &formulas, &scene.twins.drifts, tolerance));
    let (mut only, mut cells, mut doubt) = ([0.0; 2], [Vec::new(), Vec::new()], None);
    let (mut is_tolerant, mut is_borderline) = (scene.twins.has_drifted(), false);
    visit_differences(&scene.bodies, formulas.clone(), budget, |cell, formulas| {
        let (outlook, volume) = (Possibilities::of(formulas, 0), cell.volume());
        only.iter_mut().zip(outlook.shares).for_each(|(only, share)| *only += share * volume);
        if !outlook.is_surely_same() {
            let thickness =
                if tolerance > 0.0 { gauge.thickness(&cell) } else { Thickness::Beyond };
            match (thickness, outlook.sure_side()) {
                (Thickness::Within, _) => is_tolerant = true,
                (Thickness::Beyond, Some(side)) => cells[side].push(cell),
                (Thickness::Borderline, Some(_)) => is_borderline = true,
                (_, None) => doubt = doubt.max(doubtful_atom(formulas)),
            }
        }
        ControlFlow::Continue(())
    })?;
    drop(gauge);
    let finding = match (witness(&mut scene, terms, &formulas, &cells)?, doubt) {
        (Some(witness), _) => Finding::Different(Box::new(witness)),
        (None, Some(Atom::Unknown(index))) => Finding::Unknown(scene.unknowns[index].clone()),
        (None, Some(_)) => Finding::CloseToOvals,
        (None, None) if is_borderline => Finding::CloseToTolerance,
        (None, None) => Finding::Same,
    };
    let unknown = scene.unknowns.first().cloned();
    Ok(Comparison { finding, is_exact: scene.is_exact, is_tolerant, only, unknown, cells })
}

impl Comparison {
    /// What is only in the first part, what is only in the second, and what is in both.
    pub fn surfaces(
        &self,
        terms: [&Term; 2],
        budget: &Budget,
    ) -> Result<[SurfaceMesh; 3], Trouble> {
        let both =
            Boundary::of(&Term::new(Op::Intersection, terms.map(Term::clone).into()), budget)?;
        let surface = |cells| Boundary::of_cells(cells, budget).map(|boundary| boundary.surface());
        Ok([surface(&self.cells[0])?, surface(&self.cells[1])?, both.surface()])
    }
}

/// One that only one of the formulas has, if there is any such.
fn doubtful_atom(formulas: &[Formula; 2]) -> Option<Atom> {
    let [first, second] = formulas.each_ref().map(|formula| BTreeSet::from_iter(formula.atoms()));
    first.symmetric_difference(&second).max().or(first.last()).copied()
}

/// What a cell may turn out to be, over all values of the atoms that are not bodies.
#[derive(Clone, Copy)]
struct Possibilities {
    /// It may be only in the first, only in the second, and alike in both.
    possible: [bool; 3],
    /// How much of it is likely to be only in each.
    shares: [f64; 2],
}

impl Possibilities {
    fn of(formulas: &[Formula; 2], depth: usize) -> Self {
        const MOST_ATOMS: usize = 10;
        /// A circle fills two thirds of the gap between a fine polygon in it and one around it.
        const CURVED_SHARE: f64 = 2.0 / 3.0;
        let atom = match (formulas, doubtful_atom(formulas)) {
            ([first, second], _) if first == second => {
                return Self { possible: [false, false, true], shares: [0.0; 2] };
            }
            ([Formula::Constant(first), Formula::Constant(second)], _) => {
                return Self {
                    possible: [*first, *second, false],
                    shares: [*first, *second].map(f64::from),
                };
            }
            (_, Some(atom)) if depth < MOST_ATOMS => atom,
            _ => return Self { possible: [true; 3], shares: [0.0; 2] },
        };
        let [outside, inside] = [false, true].map(|value| {
            let given =
                |formula: &Formula| formula.given(&mut |asked| (asked == atom).then_some(value));
            Self::of(&formulas.each_ref().map(given), depth + 1)
        });
        let share = if matches!(atom, Atom::Curved(_)) { CURVED_SHARE } else { 0.0 };
        Self {
            possible: [0, 1, 2].map(|case| outside.possible[case] || inside.possible[case]),
            shares: [0, 1]
                .map(|side| (1.0 - share) * outside.shares[side] + share * inside.shares[side]),
        }
    }

    fn is_surely_same(self) -> bool {
        self.possible == [false, false, true]
    }

    fn sure_side(self) -> Option<usize> {
        [[true, false, false], [false, true, false]].iter().position(|sure| *sure == self.possible)
    }
}

fn witness(
    scene: &mut Scene,
    terms: [&Term; 2],
    formulas: &[Formula; 2],
    cells: &[Vec<Cell>; 2],
) -> Result<Option<Witness>, Trouble> {
    let all =
        (0..2).flat_map(|side| cells[side].iter().map(move |cell| (cell.volume(), side, cell)));
    let Some((_, side, largest)) = all.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Ok(None) };
    let point = short_point_in(largest);
    // Asked afresh of the whole formulas, so that the verdict does not rest on the partition.
    let exact = Point::at(&point);
    let mut holds = |atom| {
        if let Atom::Body(body) = atom { Some(scene.bodies[body].contains(&exact)) } else { None }
    };
    if Possibilities::of(&formulas.each_ref().map(|formula| formula.given(&mut holds)), 0)
        .sure_side()
        != Some(side)
    {
        return Err(Trouble::TooFine);
    }
    let shapes = bounding_shapes(scene, terms, cells)?;
    Ok(Some(Witness { point, side, shapes }))
}

/// A point well inside a cell, with as few decimals as will do.
fn short_point_in(cell: &Cell) -> Vector {
    const MOST_DECIMALS: usize = 60;
    let inner = Point::among(&cell.corners);
    let is_well_inside = |point: &Point| {
        cell.walls.iter().all(|wall| {
            let (own, wanted) = (wall.plane.height(&point.near), wall.plane.height(&inner.near));
            wall.plane.side(point) == wall.plane.side(&inner) && own.abs() >= wanted.abs() / 2.0
        })
    };
    let exact = inner.position();
    let shortened = |decimals| exact.each_ref().map(|value| Real::to_decimals(value, decimals));
    (0..MOST_DECIMALS)
        .map(shortened)
        .find(|point| is_well_inside(&Point::at(point)))
        .unwrap_or(exact.clone())
}

/// The shapes with a face on the difference. One that both programs have counts only if all do.
fn bounding_shapes(
    scene: &mut Scene,
    terms: [&Term; 2],
    cells: &[Vec<Cell>; 2],
) -> Result<[Vec<Term>; 2], Trouble> {
    let walls = cells.iter().flatten().flat_map(|cell| &cell.walls);
    let bounding: BTreeSet<Atom> = walls.filter_map(|wall| wall.body.map(Atom::Body)).collect();
    let leaves = [scene.leaves(terms[0])?, scene.leaves(terms[1])?];
    let formulas =
        leaves.each_ref().map(|leaves| BTreeSet::from_iter(leaves.iter().map(|leaf| &leaf.1)));
    let chosen = |with_shared: bool| {
        [0, 1].map(|side| {
            let counts = |formula: &Formula| {
                (with_shared || !formulas[1 - side].contains(formula))
                    && formula.atoms().iter().any(|atom| bounding.contains(atom))
            };
            leaves[side]
                .iter()
                .filter(|leaf| counts(&leaf.1))
                .map(|leaf| leaf.0.clone())
                .collect::<Vec<_>>()
        })
    };
    let unshared = chosen(false);
    Ok(if unshared.iter().all(Vec::is_empty) { chosen(true) } else { unshared })
}
