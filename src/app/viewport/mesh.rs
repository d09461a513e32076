//! A solid made ready to paint.

use std::sync::Arc;

use crate::geometry::{Bounds3, Plane, Point3, Vector3};
use crate::solid::{EdgeId, FaceId, Fineness, Join, Mesh, Solid};

/// Cheap to clone. The graphics card keeps its copy for as long as a clone lives.
#[derive(Clone)]
pub(in crate::app) struct DisplayMesh {
    pub(super) data: Arc<MeshData>,
    pub bounds: Bounds3,
}

pub(super) struct MeshData {
    pub mesh: Mesh,
    pub edges: Vec<(EdgeId, Vec<Point3>)>,
    /// It is some faces of a body, and encloses nothing.
    pub is_patch: bool,
}

impl DisplayMesh {
    pub fn of(solid: &Solid) -> Self {
        let sharp = solid.edges().filter(|&(.., join)| join == Join::Sharp);
        let edges =
            sharp.map(|(edge, curve, _)| (edge, Fineness::SCREEN.polyline(curve))).collect();
        Self {
            data: Arc::new(MeshData { mesh: solid.mesh(Fineness::SCREEN), edges, is_patch: false }),
            bounds: solid.bounds(),
        }
    }

    /// A mesh that belongs to no solid, with the lines to draw on it.
    pub fn of_mesh(mesh: Mesh, lines: Vec<Vec<Point3>>) -> Self {
        let bounds = Bounds3::of(mesh.positions.iter().copied());
        let edges = (0..).map(EdgeId::from).zip(lines).collect();
        Self { data: Arc::new(MeshData { mesh, edges, is_patch: false }), bounds }
    }

    /// Whether one is a clone of the other.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.data, &other.data)
    }

    /// Some of its faces. Painted after the whole in another tint, they take its place.
    #[must_use]
    pub fn faces(&self, is_kept: impl Fn(FaceId) -> bool) -> Self {
        let whole = &self.data.mesh;
        let kept = whole.triangles.iter().zip(&whole.faces).filter(|(_, face)| is_kept(**face));
        let (triangles, faces) = kept.map(|(triangle, face)| (*triangle, *face)).unzip();
        let mesh = Mesh {
            positions: whole.positions.clone(),
            normals: whole.normals.clone(),
            triangles,
            faces,
        };
        Self {
            data: Arc::new(MeshData { mesh, edges: Vec::new(), is_patch: true }),
            bounds: self.bounds,
        }
    }
}

impl MeshData {
    /// The links along which curved faces turn away from a viewer.
    pub fn outlines(&self, towards: Vector3) -> Vec<[Point3; 2]> {
        /// Puts faces that are exactly edge-on to one side, so that rounding draws no lines on
        /// them.
        const BIAS: f64 = 1e-6;
        self.contour(|corner| self.mesh.normals[corner].dot(&towards) + BIAS)
    }

    /// The links along which a plane cuts the faces.
    pub fn cut_by(&self, plane: Plane) -> Vec<[Point3; 2]> {
        self.contour(|corner| plane.distance(self.mesh.positions[corner]))
    }

    /// Where something that has a value at each corner of the mesh changes its sign.
    fn contour(&self, value: impl Fn(usize) -> f64) -> Vec<[Point3; 2]> {
        let link = |triangle: &[u32; 3]| {
            let value = |k: usize| value(triangle[k % 3] as usize);
            let corner = |k: usize| self.mesh.positions[triangle[k % 3] as usize];
            let changes = (0..3).filter(|&k| (value(k) > 0.0) != (value(k + 1) > 0.0));
            let mut points = changes
                .map(|k| corner(k).lerp(&corner(k + 1), value(k) / (value(k) - value(k + 1))));
            Some([points.next()?, points.next()?])
        };
        self.mesh.triangles.iter().filter_map(link).collect()
    }
}
