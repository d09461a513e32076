//! What is in sight from where, and from where a place is best seen.

use super::element::{Element, ElementId};
use crate::geometry::{Bounds3, OFF_MIDDLE, Point3, Vector3};
use crate::solid::{FaceId, Solid};

/// An edge seen more nearly end-on than this sine, or a face more nearly edge-on, is not in sight.
const LEAST_SLANT: f64 = 0.02;
/// What a line of sight meets within this many tolerances of its start is the start itself.
const OWN_REACH: f64 = 16.0;
/// A place is judged by this many of its faces.
const MOST_SAMPLES: usize = 6;
/// Round z from the x axis and up from level, in radians, each with how much it disorients. None is
/// along a diagonal, where the edges of a regular part would hide each other.
const BEARINGS: [(f64, f64); 4] = [(-0.96, 0.0), (-2.18, 0.06), (0.96, 0.2), (2.18, 0.25)];
const ELEVATIONS: [(f64, f64); 4] = [(0.5, 0.0), (0.95, 0.01), (-0.5, 0.08), (-0.95, 0.1)];

/// A pictorial direction from which some faces are least buried in a solid, and not edge-on.
pub(crate) fn vantage(solid: &Solid, faces: &[FaceId]) -> Vector3 {
    let (complex, room) = (solid.complex(), solid.complex().bounds());
    let samples = faces.iter().step_by(faces.len() / MOST_SAMPLES + 1).map(|&face| {
        let point = complex.faces[face].inner_point(&complex.wireframe);
        (point, complex.faces[face].patch.surface.normal(point))
    });
    let samples: Vec<(Point3, Vector3)> = samples.collect();
    let trouble = |towards: Vector3| -> f64 {
        let eye = Eye { solid, towards, room };
        let of_sample = |&(point, normal): &(Point3, Vector3)| {
            let buried = eye.obstacles(point).reduce(f64::max).map(|far| far / room.size().norm());
            buried.map_or(0.0, |share| 0.3 + 3.0 * share)
                + 0.5 * (0.4 - normal.dot(&towards).abs()).max(0.0)
        };
        samples.iter().map(of_sample).sum::<f64>() / samples.len().max(1) as f64
    };
    let costed = ELEVATIONS.into_iter().flat_map(|(up, tilting)| {
        BEARINGS.map(|(round, turning)| {
            let towards = Vector3::new(round.cos() * up.cos(), round.sin() * up.cos(), up.sin());
            (trouble(towards) + tilting + turning, towards)
        })
    });
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(Vector3::z, |(_, towards)| towards)
}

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
    fn obstacles(&self, point: Point3) -> impl Iterator<Item = f64> {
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
