//! A closed surface of flat faces. A point is inside if a ray from it crosses an odd number.

use std::cell::OnceCell;
use std::cmp::Ordering;

use super::cell::sides;
use super::point::{DOUBLE_ERROR, Map, Plane, Point, PointKey, TOLERANCE};
use crate::geometry::{Bounds3, BoxIndex};

/// Corners, and rings of them. A ring is flat, but need not be convex or face outwards.
#[derive(Clone, Debug, Default)]
pub(super) struct Shell {
    pub corners: Vec<Point>,
    pub rings: Vec<Vec<usize>>,
}

impl Shell {
    pub fn mapped(self, map: &Map) -> Self {
        Self { corners: self.corners.iter().map(|corner| map.of(corner)).collect(), ..self }
    }

    /// Equal for shells with the same faces, to the tolerance.
    pub fn key(&self) -> Vec<[PointKey; 2]> {
        let keys: Vec<PointKey> = self.corners.iter().map(Point::key).collect();
        let all = self.rings.iter().flat_map(|ring| sides(ring));
        let mut all: Vec<_> =
            all.map(|(&a, &b)| [keys[a].min(keys[b]), keys[a].max(keys[b])]).collect();
        all.sort_unstable();
        all
    }
}

pub(super) struct Body {
    pub corners: Vec<Point>,
    pub faces: Vec<Face>,
    pub bounds: Bounds3,
    index: OnceCell<BoxIndex<3>>,
}

pub(super) struct Face {
    pub ring: Vec<usize>,
    pub plane: Plane,
    pub bounds: Bounds3,
}

/// Bounds that are sure to hold the exact points.
fn safe_bounds<'a>(points: impl Iterator<Item = &'a Point>) -> Bounds3 {
    let bounds = Bounds3::of(points.map(|point| point.near));
    let reach = bounds.min.coords.amax().max(bounds.max.coords.amax());
    bounds.grown(DOUBLE_ERROR * reach + TOLERANCE)
}

impl Body {
    /// Faces without area are left out. `None` if a face is not flat.
    pub fn new(Shell { corners, rings }: Shell) -> Option<Self> {
        let mut faces = Vec::with_capacity(rings.len());
        for ring in rings {
            let points: Vec<&Point> = ring.iter().map(|&corner| &corners[corner]).collect();
            let Some(plane) = plane_of(&points) else { continue };
            if points.len() > 3 && points.iter().any(|point| plane.side(point).is_ne()) {
                return None;
            }
            faces.push(Face { bounds: safe_bounds(points.into_iter()), ring, plane });
        }
        let bounds = Bounds3::around(faces.iter().map(|face| face.bounds));
        Some(Self { corners, faces, bounds, index: OnceCell::new() })
    }

    /// Whether a face has corners behind a plane, and whether it has any in front.
    pub fn reach(&self, face: usize, plane: &Plane) -> [bool; 2] {
        let mut reach = [false; 2];
        for &corner in &self.faces[face].ring {
            match plane.side(&self.corners[corner]) {
                Ordering::Equal => {}
                side => reach[usize::from(side.is_gt())] = true,
            }
            if reach == [true; 2] {
                break;
            }
        }
        reach
    }

    /// For a point that is on no face.
    pub fn contains(&self, point: &Point) -> bool {
        const WORTH_INDEXING: usize = 200;
        if !self.bounds.contains(point.near) {
            return false;
        }
        let mut ray = Bounds3::of([point.near]);
        ray.max.x = self.bounds.max.x;
        let is_hit = |face: &&Face| face.bounds.overlaps(&ray) && self.is_hit(face, point);
        let hits = if self.faces.len() < WORTH_INDEXING {
            self.faces.iter().filter(is_hit).count()
        } else {
            let index =
                self.index.get_or_init(|| BoxIndex::new(self.faces.iter().map(|f| f.bounds)));
            index.overlapping(ray).iter().map(|&face| &self.faces[face]).filter(is_hit).count()
        };
        hits % 2 == 1
    }

    /// Two faces judge their common side alike, so a ray through it hits exactly one of them.
    fn is_hit(&self, face: &Face, point: &Point) -> bool {
        let passes_below = |(a, b): &(&usize, &usize)| {
            let (a, b) = (&self.corners[**a], &self.corners[**b]);
            match (a.compare(point, 1).is_gt(), b.compare(point, 1).is_gt()) {
                (false, true) => point.is_left_of(a, b),
                (true, false) => point.is_left_of(b, a),
                _ => false,
            }
        };
        sides(&face.ring).filter(passes_below).count() % 2 == 1 && face.plane.is_ahead_of(point)
    }
}

/// The plane of a ring, from three corners that are well apart if the doubles can find such.
fn plane_of(points: &[&Point]) -> Option<Plane> {
    let first = *points.first()?;
    let most = |measure: &dyn Fn(&Point) -> f64| {
        points.iter().copied().max_by(|a, b| measure(a).total_cmp(&measure(b)))
    };
    let second = most(&|point| (point.near - first.near).norm_squared())?;
    let third = most(&|point| (point.near - first.near).cross(&(second.near - first.near)).norm())?;
    Plane::through([first, second, third])
        .or_else(|| sides(points).find_map(|(a, b)| Plane::through([first, a, b])))
}
