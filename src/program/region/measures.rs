//! What a running program needs to know of a region. Each answer is `None` if it cannot be
//! modelled.

use std::ops::ControlFlow;

use super::Trouble;
use super::boundary::Boundary;
use super::cell::{Cell, sides};
use super::formula::{Atom, Formula};
use super::partition::visit_differences;
use super::scene::Scene;
use crate::geometry::{BoxIndex, Point2, Point3, Vector3};
use crate::program::exact::affine::Vector;
use crate::program::exact::real::Real;
use crate::program::term::{Op, Term};
use crate::support::Budget;

pub(in crate::program) fn is_void(term: &Term, budget: &Budget) -> Result<Option<bool>, Trouble> {
    let mut scene = Scene::new(budget);
    let formulas = [scene.add(term)?, Formula::NOTHING];
    let mut answer = Some(true);
    visit_differences(&scene.bodies, formulas, budget, |_, [inside, _]| {
        let is_sure = inside.atoms().iter().all(|atom| matches!(atom, Atom::Body(_)));
        answer = is_sure.then_some(false);
        if is_sure { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    Ok(answer)
}

/// The size of the bounding box.
pub(in crate::program) fn extent(term: &Term, budget: &Budget) -> Result<Option<Vector>, Trouble> {
    let Some(corners) = Scene::new(budget).outermost(term)? else { return Ok(None) };
    let size = |axis: usize| {
        let low = corners.iter().min_by(|a, b| a.compare(b, axis))?;
        let high = corners.iter().max_by(|a, b| a.compare(b, axis))?;
        Some(&high.position()[axis] - &low.position()[axis])
    };
    Ok(Some([0, 1, 2].map(|axis| size(axis).unwrap_or(Real::ZERO))))
}

/// The pairs of solids whose common part a term keeps: those of an intersection, and a stock with
/// whatever is spared from its cutters.
pub(in crate::program) fn facing_pairs(term: &Term) -> Vec<[Term; 2]> {
    let parts = term.parts();
    let mut pairs = match term.op() {
        Op::Transform(_) | Op::Union => Vec::new(),
        Op::Intersection => (1..parts.len())
            .map(|next| [Term::new(Op::Intersection, parts[..next].into()), parts[next].clone()])
            .collect(),
        Op::Difference => {
            let spared = parts[1..].iter().flat_map(cutters_within);
            spared.map(|spared| [parts[0].clone(), spared]).collect()
        }
        _ => return Vec::new(),
    };
    let kept = if *term.op() == Op::Difference { &parts[..1] } else { parts };
    pairs.extend(kept.iter().flat_map(facing_pairs));
    pairs
}

fn cutters_within(term: &Term) -> Vec<Term> {
    match term.op() {
        Op::Difference => [&term.parts()[1..], &cutters_within(&term.parts()[0])].concat(),
        Op::Union | Op::Intersection => term.parts().iter().flat_map(cutters_within).collect(),
        Op::Transform(map) => cutters_within(&term.parts()[0])
            .into_iter()
            .map(|cutter| cutter.mapped((**map).clone()))
            .collect(),
        _ => Vec::new(),
    }
}

/// Whether one of its [`facing_pairs`] touches anywhere away from the volume that it shares.
pub(in crate::program) fn has_contact(
    term: &Term,
    budget: &Budget,
) -> Result<Option<bool>, Trouble> {
    /// Millimetres within which solids touch, and within which that is on the shared volume.
    const TOUCHING: f64 = 1e-10;
    const BESIDE: f64 = 1e-5;
    for pair in facing_pairs(term) {
        let mut scene = Scene::new(budget);
        let shared = Term::new(Op::Intersection, pair.to_vec());
        let cells = [scene.cells(&pair[0])?, scene.cells(&pair[1])?, scene.cells(&shared)?];
        let [Some(first), Some(second), Some(shared)] = cells else { return Ok(None) };
        let [second, shared] = [second, shared].map(|cells| Rooms::of(&cells));
        for cell in &first {
            budget.check()?;
            for other in second.index.overlapping(cell.bounds().grown(TOUCHING)) {
                let walls = cell
                    .walls
                    .iter()
                    .map(|wall| wall.ring.iter().map(|&at| cell.corners[at].near).collect());
                let mut touching =
                    walls.flat_map(|ring| clipped(ring, &second.walls[other], TOUCHING));
                if touching.any(|point| !shared.reaches(point, BESIDE)) {
                    return Ok(Some(true));
                }
            }
        }
    }
    Ok(Some(false))
}

/// An outward normal, and how far along it the plane lies.
type HalfSpace = (Vector3, f64);

/// Convex cells, in doubles.
struct Rooms {
    walls: Vec<Vec<HalfSpace>>,
    index: BoxIndex<3>,
}

impl Rooms {
    fn of(cells: &[Cell]) -> Self {
        let walls = |cell: &Cell| {
            let facing = cell.walls.iter().map(|wall| {
                let is_inward = cell.corners.iter().any(|corner| wall.plane.side(corner).is_gt());
                let normal = if is_inward { -wall.plane.normal } else { wall.plane.normal };
                (normal, normal.dot(&cell.corners[wall.ring[0]].near.coords))
            });
            facing.collect()
        };
        Self {
            walls: cells.iter().map(walls).collect(),
            index: BoxIndex::new(cells.iter().map(Cell::bounds)),
        }
    }

    fn reaches(&self, point: Point3, margin: f64) -> bool {
        let is_behind = |(normal, offset): &HalfSpace| normal.dot(&point.coords) <= offset + margin;
        self.index.near(point, margin).iter().any(|&room| self.walls[room].iter().all(is_behind))
    }
}

/// What a convex ring has behind all the walls, or no more than `margin` in front.
fn clipped(ring: Vec<Point3>, walls: &[HalfSpace], margin: f64) -> Vec<Point3> {
    walls.iter().fold(ring, |ring, (normal, offset)| {
        let height = |point: &Point3| normal.dot(&point.coords) - offset - margin;
        if ring.iter().all(|point| height(point) <= 0.0) {
            return ring;
        }
        let mut kept = Vec::new();
        for (from, to) in sides(&ring) {
            let (a, b) = (height(from), height(to));
            kept.extend((a <= 0.0).then_some(*from));
            kept.extend((a * b < 0.0).then(|| from.lerp(to, a / (a - b))));
        }
        kept
    })
}

/// The corners of a flat figure, or `None` if it cannot be modelled.
pub(in crate::program) fn outline(
    figure: &Term,
    budget: &Budget,
) -> Result<Option<Vec<Point2>>, Trouble> {
    let boundary = Boundary::of(figure, budget)?;
    Ok(boundary.is_true.then(|| boundary.corners.iter().map(|corner| corner.near.xy()).collect()))
}
