//! A convex piece of space, and how a plane cuts it in two.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::BTreeMap;

use super::Trouble;
use super::point::{Plane, Point};
use crate::geometry::{Bounds3, Vector3};

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub corners: Vec<Point>,
    pub walls: Vec<Wall>,
}

#[derive(Clone, Debug)]
pub(super) struct Wall {
    /// It may face either way.
    pub plane: Plane,
    /// The body whose face it continues.
    pub body: Option<usize>,
    /// Counter-clockwise, seen from outside.
    pub ring: Vec<usize>,
}

/// The faces of the unit cube, whose corner i has the bits of i as its coordinates.
pub(super) const CUBE_FACES: [[usize; 4]; 6] =
    [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

/// Each member of a ring with the next.
pub(super) fn sides<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// For the side between two corners, lesser first, the new corner where a plane crosses it.
type Crossings = BTreeMap<(usize, usize), usize>;

impl Cell {
    /// A box with room to spare round the bounds.
    pub fn around(bounds: Bounds3) -> Self {
        let bounds = if bounds.is_empty() { Bounds3::of([[0.0; 3].into()]) } else { bounds };
        let planes: [Plane; 6] = std::array::from_fn(|face| match (face / 2, face % 2) {
            (axis, 0) => Plane::square_to(axis, bounds.min[axis].floor() - 1.0),
            (axis, _) => Plane::square_to(axis, bounds.max[axis].ceil() + 1.0),
        });
        let corner = |bits: usize| Point::meet([0, 1, 2].map(|i| &planes[2 * i + (bits >> i & 1)]));
        let corners = (0..8).filter_map(corner).collect();
        let wall =
            |(plane, ring): (Plane, [usize; 4])| Wall { plane, body: None, ring: ring.into() };
        Self { corners, walls: planes.into_iter().zip(CUBE_FACES).map(wall).collect() }
    }

    pub fn bounds(&self) -> Bounds3 {
        Bounds3::of(self.corners.iter().map(|corner| corner.near))
    }

    /// Accurate for slivers too, down to a sliver's own rounding.
    pub fn volume(&self) -> f64 {
        let apex = &self.corners[0];
        let arms: Vec<Vector3> = self.corners.iter().map(|corner| apex.towards(corner)).collect();
        let cones = self.walls.iter().flat_map(|wall| {
            let first = arms[wall.ring[0]];
            let arms = &arms;
            wall.ring[1..]
                .windows(2)
                .map(move |pair| arms[pair[0]].cross(&arms[pair[1]]).dot(&first))
        });
        (cones.sum::<f64>() / 6.0).max(0.0)
    }

    /// The pieces behind and in front of a plane, or `None` if it misses the cell's inside.
    pub fn split(&self, plane: &Plane, body: Option<usize>) -> Result<Option<[Self; 2]>, Trouble> {
        let mut signs: Vec<Ordering> = self.corners.iter().map(|at| plane.side(at)).collect();
        if !(signs.contains(&Less) && signs.contains(&Greater)) {
            return Ok(None);
        }
        let (added, crossings) = self.crossings(plane, &signs).ok_or(Trouble::TooFine)?;
        let corners: Vec<&Point> = self.corners.iter().chain(&added).collect();
        signs.resize(corners.len(), Equal);
        let [behind, ahead] = [Less, Greater].map(|kept| {
            let mut walls = self.clipped_walls(&signs, &crossings, kept);
            walls.push(Wall { plane: plane.clone(), body, ring: lid(&walls, &signs)? });
            Some(Self::with_used_corners(&corners, walls))
        });
        behind.zip(ahead).map(|halves| Some(halves.into())).ok_or(Trouble::TooFine)
    }

    /// Each new corner is the meeting of three original planes, so its integers stay short.
    fn crossings(&self, plane: &Plane, signs: &[Ordering]) -> Option<(Vec<Point>, Crossings)> {
        let (mut added, mut crossings, mut first_wall) =
            (Vec::new(), Crossings::new(), BTreeMap::new());
        for wall in &self.walls {
            for (&a, &b) in
                sides(&wall.ring).filter(|(a, b)| signs[**a] as i8 * (signs[**b] as i8) < 0)
            {
                let side = (a.min(b), a.max(b));
                if let Some(other) = first_wall.insert(side, &wall.plane) {
                    crossings.insert(side, self.corners.len() + added.len());
                    added.push(Point::meet([other, &wall.plane, plane])?);
                }
            }
        }
        (crossings.len() == first_wall.len()).then_some((added, crossings))
    }

    fn clipped_walls(
        &self,
        signs: &[Ordering],
        crossings: &Crossings,
        kept: Ordering,
    ) -> Vec<Wall> {
        let reaches = |wall: &&Wall| wall.ring.iter().any(|&corner| signs[corner] == kept);
        let clip = |wall: &Wall| {
            let mut ring = Vec::with_capacity(wall.ring.len() + 1);
            for (&a, &b) in sides(&wall.ring) {
                if signs[a] != kept.reverse() {
                    ring.push(a);
                }
                if signs[a] != signs[b] {
                    ring.extend(crossings.get(&(a.min(b), a.max(b))));
                }
            }
            Wall { plane: wall.plane.clone(), body: wall.body, ring }
        };
        self.walls.iter().filter(reaches).map(clip).collect()
    }

    fn with_used_corners(all: &[&Point], mut walls: Vec<Wall>) -> Self {
        let (mut corners, mut renumbered) = (Vec::new(), vec![None; all.len()]);
        for corner in walls.iter_mut().flat_map(|wall| &mut wall.ring) {
            *corner = *renumbered[*corner].get_or_insert_with(|| {
                corners.push(all[*corner].clone());
                corners.len() - 1
            });
        }
        Self { corners, walls }
    }
}

/// The ring that closes the cut. There is none only if tolerant tests have contradicted each other.
fn lid(walls: &[Wall], signs: &[Ordering]) -> Option<Vec<usize>> {
    let open = walls.iter().flat_map(|wall| sides(&wall.ring));
    let open: Vec<_> = open.filter(|(a, b)| signs[**a].is_eq() && signs[**b].is_eq()).collect();
    let mut next: BTreeMap<usize, usize> = open.iter().map(|&(&a, &b)| (b, a)).collect();
    let mut ring = vec![*next.keys().next()?];
    while let Some(following) = next.remove(ring.last()?) {
        ring.push(following);
    }
    (ring.pop() == ring.first().copied() && ring.len() == open.len().max(3)).then_some(ring)
}
