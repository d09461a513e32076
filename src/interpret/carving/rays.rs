//! Lines through space, and the stretches of material along them.

use smallvec::SmallVec;

use crate::geometry::{Point3, Vector3};
use crate::solid::SurfaceId;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub origin: Point3,
    /// A unit vector.
    pub way: Vector3,
}

/// A place where a ray enters or leaves a body.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Hit {
    pub distance: f64,
    pub surface: SurfaceId,
}

/// In order along the ray, entering and leaving by turns.
pub(super) type Hits = SmallVec<[Hit; 4]>;

impl Ray {
    pub fn at(&self, distance: f64) -> Point3 {
        self.origin + self.way * distance
    }
}

pub(super) fn common(a: &[Hit], b: &[Hit]) -> Hits {
    combined(a, b, |a, b| a && b, 0.0)
}

/// What is left of the material, without slivers or cracks that are thinner than the tolerance.
pub(super) fn less(material: &[Hit], cut: &[Hit], tolerance: f64) -> Hits {
    combined(material, cut, |material, cut| material && !cut, tolerance)
}

pub(super) fn is_inside(hits: &[Hit], distance: f64) -> bool {
    hits.iter().filter(|hit| hit.distance < distance).count() % 2 == 1
}

fn combined(a: &[Hit], b: &[Hit], is_kept: impl Fn(bool, bool) -> bool, sliver: f64) -> Hits {
    let (mut hits, mut passed) = (Hits::new(), [0, 0]);
    loop {
        let (which, hit) = match (a.get(passed[0]), b.get(passed[1])) {
            (Some(first), Some(second)) if second.distance < first.distance => (1, second),
            (Some(first), _) => (0, first),
            (None, Some(second)) => (1, second),
            (None, None) => return hits,
        };
        passed[which] += 1;
        if is_kept(passed[0] % 2 == 1, passed[1] % 2 == 1) != (hits.len() % 2 == 1) {
            match hits.last() {
                Some(last) if hit.distance - last.distance <= sliver => _ = hits.pop(),
                _ => hits.push(*hit),
            }
        }
    }
}
