//! A solid made ready to paint.

use std::sync::Arc;

use crate::geometry::{Bounds3, Point3, Vector3};
use crate::solid::{EdgeId, FaceId, Fineness, Join, Mesh, Solid};

/// Cheap to clone. The graphics card keeps its copy for as long as a clone lives.
#[derive(Clone)]
pub(in crate::app) struct Shape {
    pub(super) parts: Arc<Parts>,
    pub bounds: Bounds3,
}

pub(super) struct Parts {
    pub mesh: Mesh,
    pub edges: Vec<(EdgeId, Vec<Point3>)>,
}

impl Shape {
    pub fn of(solid: &Solid) -> Self {
        let sharp = solid.edges().filter(|&(.., join)| join == Join::Sharp);
        let edges =
            sharp.map(|(edge, curve, _)| (edge, Fineness::SCREEN.polyline(curve))).collect();
        Self {
            parts: Arc::new(Parts { mesh: solid.mesh(Fineness::SCREEN), edges }),
            bounds: solid.bounds(),
        }
    }

    /// A mesh that belongs to no solid, with the lines to draw on it.
    pub fn of_mesh(mesh: Mesh, lines: Vec<Vec<Point3>>) -> Self {
        let bounds = Bounds3::of(mesh.positions.iter().copied());
        let edges = (0..).map(EdgeId::from).zip(lines).collect();
        Self { parts: Arc::new(Parts { mesh, edges }), bounds }
    }

    /// Some of its faces. Painted after the whole in another tint, they take its place.
    #[must_use]
    pub fn faces(&self, is_kept: impl Fn(FaceId) -> bool) -> Self {
        let whole = &self.parts.mesh;
        let kept = whole.triangles.iter().zip(&whole.faces).filter(|(_, face)| is_kept(**face));
        let (triangles, faces) = kept.map(|(triangle, face)| (*triangle, *face)).unzip();
        let mesh = Mesh {
            positions: whole.positions.clone(),
            normals: whole.normals.clone(),
            triangles,
            faces,
        };
        Self { parts: Arc::new(Parts { mesh, edges: Vec::new() }), bounds: self.bounds }
    }
}

impl Parts {
    /// The links along which curved faces turn away from a viewer.
    pub fn outlines(&self, towards: Vector3) -> Vec<[Point3; 2]> {
        let mesh = &self.mesh;
        let link = |triangle: &[u32; 3]| {
            let facing = |k: usize| mesh.normals[triangle[k % 3] as usize].dot(&towards) + 1e-6;
            let corner = |k: usize| mesh.positions[triangle[k % 3] as usize];
            let turning = (0..3).filter(|&k| (facing(k) > 0.0) != (facing(k + 1) > 0.0));
            let mut points = turning
                .map(|k| corner(k).lerp(&corner(k + 1), facing(k) / (facing(k) - facing(k + 1))));
            Some([points.next()?, points.next()?])
        };
        mesh.triangles.iter().filter_map(link).collect()
    }
}
