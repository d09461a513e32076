//! The true faces and edges of a region: what is left of its cells' walls when inner ones cancel.
//!
//! They depend on the region alone, not on how it was built or cut up.

use std::collections::{BTreeMap, HashMap};

use dashu_int::IBig;

use super::Trouble;
use super::cell::{Cell, sides};
use super::point::{Plane, PlaneKey, Point};
use crate::geometry::Vector3;
use crate::program::term::Term;
use crate::support::Budget;

pub(in crate::program) struct Boundary {
    pub(super) corners: Vec<Point>,
    pub(super) flats: Vec<PlaneFaces>,
    pub volume: f64,
    /// It has no oval and nothing unknown, so it is the term's region and not a likeness.
    pub is_true: bool,
    /// Something that was left out because it cannot be modelled.
    pub unknown: Option<Term>,
}

/// All the faces that lie in one plane.
pub(super) struct PlaneFaces {
    pub key: PlaneKey,
    pub plane: Plane,
    /// As long as they can be. Seen from outside, each has its face on its left.
    pub edges: Vec<[usize; 2]>,
}

/// How many times the way from one corner to a greater one is walked, less the times back.
type Walks = BTreeMap<[usize; 2], i32>;

impl Boundary {
    pub(super) fn of_cells(cells: &[Cell], budget: &Budget) -> Result<Self, Trouble> {
        let (mut points, mut keys, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        let mut planes = BTreeMap::<PlaneKey, (&Plane, Walks)>::new();
        for cell in cells {
            budget.check()?;
            let mut number = |corner: &Point| {
                *numbers.entry(corner.key()).or_insert_with_key(|key| {
                    points.push(corner.clone());
                    keys.push(*key);
                    points.len() - 1
                })
            };
            let corners: Vec<usize> = cell.corners.iter().map(&mut number).collect();
            for wall in &cell.walls {
                let (_, walks) =
                    planes.entry(wall.plane.key()).or_insert((&wall.plane, Walks::new()));
                for (a, b) in sides(&wall.ring).map(|(&a, &b)| (corners[a], corners[b])) {
                    *walks.entry([a.min(b), a.max(b)]).or_insert(0) += b.cmp(&a) as i32;
                }
            }
        }
        let mut flats = Vec::new();
        for (key, (plane, walks)) in planes {
            budget.check()?;
            let edges = longest_edges(&walks, &points, &keys, plane.normal.iamax());
            flats.extend((!edges.is_empty()).then(|| PlaneFaces {
                key,
                plane: plane.clone(),
                edges,
            }));
        }
        let corners = keep_used(&points, &mut flats);
        Ok(Self {
            corners,
            flats,
            volume: cells.iter().map(Cell::volume).sum(),
            is_true: true,
            unknown: None,
        })
    }

    pub fn planes(&self) -> impl Iterator<Item = &PlaneKey> {
        self.flats.iter().map(|flat| &flat.key)
    }

    /// The rings round a flat figure at z = 0, with the figure on their left as seen from above.
    pub(super) fn floor_rings(&self) -> Result<Vec<Vec<Point>>, Trouble> {
        let floor = Plane::square_to(2, 0.0).key();
        let edges = self.flats.iter().filter(|flat| flat.key == floor).flat_map(|flat| &flat.edges);
        let mut onward = BTreeMap::<usize, Vec<usize>>::new();
        edges.for_each(|&[to, from]| onward.entry(from).or_default().push(to));
        let mut rings = Vec::new();
        while let Some((&start, ends)) = onward.iter().find(|(_, ends)| !ends.is_empty()) {
            let first = [start, ends[0]];
            let (mut ring, mut edge) = (Vec::new(), first);
            while ring.is_empty() || edge != first {
                ring.push(self.corners[edge[1]].clone());
                let ends = onward.get_mut(&edge[1]).ok_or(Trouble::TooFine)?;
                edge = [edge[1], ends.remove(self.leftmost(edge, ends).ok_or(Trouble::TooFine)?)];
            }
            rings.push(ring);
        }
        Ok(rings)
    }

    /// Where two pieces of a figure touch at a corner, the sharpest left turn keeps them apart.
    fn leftmost(&self, [from, at]: [usize; 2], ends: &[usize]) -> Option<usize> {
        let heading = |a: usize, b: usize| -> Vector3 { self.corners[a].towards(&self.corners[b]) };
        let turn = |end: usize| {
            let (before, after) = (heading(from, at), heading(at, ends[end]));
            before.cross(&after).z.atan2(before.dot(&after))
        };
        (0..ends.len()).max_by(|&a, &b| turn(a).total_cmp(&turn(b)))
    }
}

/// Adds up the walks along each line of a plane that is not parallel to `axis`.
fn longest_edges(
    walks: &Walks,
    points: &[Point],
    keys: &[[i128; 3]],
    axis: usize,
) -> Vec<[usize; 2]> {
    // Along a line, the order of the corners' keys is their order or its reverse.
    let mut lines = BTreeMap::<Vec<IBig>, BTreeMap<[i128; 3], (usize, i32)>>::new();
    for (&[a, b], &times) in walks.iter().filter(|(_, times)| **times != 0) {
        let changes = lines.entry(points[a].line_key(&points[b], axis)).or_default();
        changes.entry(keys[a]).or_insert((a, 0)).1 += times;
        changes.entry(keys[b]).or_insert((b, 0)).1 -= times;
    }
    let mut edges = Vec::new();
    for changes in lines.values() {
        let (mut times, mut from) = (0_i32, 0);
        for &(to, change) in changes.values().filter(|(_, change)| *change != 0) {
            let edge = if times > 0 { [from, to] } else { [to, from] };
            edges.extend(std::iter::repeat_n(edge, times.unsigned_abs() as usize));
            (times, from) = (times + change, to);
        }
    }
    edges
}

fn keep_used(points: &[Point], flats: &mut [PlaneFaces]) -> Vec<Point> {
    let (mut corners, mut renumbered) = (Vec::new(), vec![None; points.len()]);
    for end in flats.iter_mut().flat_map(|flat| flat.edges.iter_mut().flatten()) {
        *end = *renumbered[*end].get_or_insert_with(|| {
            corners.push(points[*end].clone());
            corners.len() - 1
        });
    }
    corners
}
