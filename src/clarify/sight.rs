//! Which edges and faces of a solid are in sight from a direction.

use super::element::{Element, ElementId};
use crate::geometry::{Bounds3, OFF_MIDDLE, Point3, Vector3};
use crate::solid::Solid;

/// An edge seen more nearly end-on than this sine, or a face more nearly edge-on, is not in sight.
const LEAST_SLANT: f64 = 0.02;

/// What a line of sight meets within this many tolerances of its start is the start itself.
const OWN_REACH: f64 = 16.0;

/// Looks at a solid from far off.
pub(super) struct Eye<'a> {
    pub solid: &'a Solid,
    pub towards: Vector3,
    pub room: Bounds3,
}

impl Eye<'_> {
    /// Whether an element, or the place where it would be, is in plain sight.
    pub fn sees(&self, element: Element) -> bool {
        let complex = self.solid.complex();
        let reaches = |point: Point3| self.obstacles(point).next().is_none();
        match element.0 {
            ElementId::Edge(edge) => {
                let curve = &complex.wireframe.edges[edge].curve;
                curve.tangent(OFF_MIDDLE).cross(&self.towards).norm() > LEAST_SLANT
                    && [OFF_MIDDLE, 0.15, 0.85].iter().all(|&t| reaches(curve.at(t)))
            }
            ElementId::Face(face) => {
                let face = &complex.faces[face];
                let point = face.inner_point(&complex.wireframe);
                face.patch.surface.normal(point).dot(&self.towards).abs() > LEAST_SLANT
                    && reaches(point)
            }
        }
    }

    /// How far from a point each face of the solid is that stands before it.
    pub fn obstacles(&self, point: Point3) -> impl Iterator<Item = f64> {
        let (complex, wireframe) = (self.solid.complex(), &self.solid.complex().wireframe);
        let near = OWN_REACH * wireframe.tolerance;
        let hits = complex.surface_hits(point, self.towards, &self.room.grown(near));
        hits.into_iter().filter(|&(id, _)| self.solid.has_face(id)).flat_map(move |(id, places)| {
            let face = &complex.faces[id];
            places.into_iter().filter(move |&t| {
                let hit = point + self.towards * t;
                t > near && (face.contains(wireframe, hit) || face.has_on_rim(wireframe, hit))
            })
        })
    }
}
