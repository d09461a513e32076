//! Solids: their boundary, measures, meshes, export and hidden-line projection.
//!
//! This is the geometry kernel for drawings. A drawing shows a hole as a circle, and a STEP file
//! must hold a cylinder, so faces lie on their true surfaces, to within the drawing's tolerance.
//! It has no union or difference: a solid is a choice among the faces of a [`Complex`], which all
//! solids of one drawing share.

pub(crate) mod blocks;
mod boundary;
mod complex;
mod export;
mod face;
mod facets;
#[cfg(test)]
mod fixtures;
pub(crate) mod import;
#[cfg(feature = "window")]
mod measuring;
mod mesh;
mod projection;
mod triangulate;
mod wireframe;

use std::sync::{Arc, OnceLock};

pub(crate) use boundary::{Boundary, WholeFace, whole_edges, whole_faces};
pub(crate) use complex::{Coedge, Complex, Join, grazes};
pub(crate) use export::ExportError;
pub use export::Format;
pub(crate) use face::{Face, FaceId, SurfaceId};
pub(crate) use facets::TrueSurfaces;
#[cfg(test)]
pub(crate) use fixtures::random_part;
#[cfg(feature = "window")]
pub(crate) use measuring::{Measured, Measurement};
pub use mesh::{Fineness, Mesh};
pub(crate) use projection::contour::behind;
pub(crate) use projection::projector::{Picture, points_under};
pub(crate) use wireframe::{Edge, EdgeId, HalfEdge, VertexId, Wireframe};

use crate::drawing::{Drawing, Side};
use crate::geometry::{Bounds3, Curve3, Vector3};
use crate::support::Arena;

/// A part, bounded by planes, cylinders, cones, spheres and tori. Lengths are millimetres.
#[derive(Clone, Debug)]
pub struct Solid {
    /// Shared by all solids of one drawing, so that ids mean the same in each of them.
    complex: Arc<Complex>,
    /// For each face that the solid has, whether its surface's normal points out of the material.
    outward: Arena<FaceId, Option<bool>>,
    /// Every edge of the complex that its faces meet at, ascending.
    edges: Vec<(EdgeId, Join)>,
    boundary: Arc<Boundary>,
    /// If it was made of facets, those.
    facets: Option<Arc<Mesh>>,
    /// Once it has been sought, the closed mesh that has its volume, if there is one.
    sound_mesh: Arc<OnceLock<Option<Mesh>>>,
    true_surfaces: Option<Arc<TrueSurfaces>>,
}

impl Solid {
    /// The faces must be closed: an even number at every edge.
    pub(crate) fn new(complex: Arc<Complex>, outward: Arena<FaceId, Option<bool>>) -> Self {
        let mut solid = Self {
            complex,
            outward,
            edges: Vec::new(),
            facets: None,
            sound_mesh: Arc::default(),
            true_surfaces: None,
            boundary: Arc::default(),
        };
        let join = |edge| match solid.coedges(edge).collect::<Vec<_>>()[..] {
            [] => None,
            [a, b] => Some((edge, solid.complex.join(a, b))),
            ref coedges if solid.complex.is_tangent_contact(coedges) => Some((edge, Join::Smooth)),
            _ => Some((edge, Join::Sharp)),
        };
        solid.edges = solid.complex.wireframe.edges.ids().filter_map(join).collect();
        solid.boundary = Arc::new(Boundary::of(&solid));
        solid
    }

    /// In cubic millimetres, from the true surfaces.
    pub fn volume(&self) -> f64 {
        self.boundary.volume()
    }

    /// In square millimetres, from the true surfaces.
    pub fn area(&self) -> f64 {
        self.boundary.area()
    }

    /// How many faces it has. Pieces of one surface that join count as one.
    pub fn face_count(&self) -> usize {
        self.boundary.faces.len()
    }

    /// Its front, top and right views, with hidden lines dashed.
    pub fn three_views(&self) -> Drawing {
        let views = [Side::Front, Side::Top, Side::Right]
            .map(|side| self.project(side.frame()).into_view());
        let exact = Drawing::exact(views.into());
        Drawing { tolerance: exact.tolerance.max(self.complex.wireframe.tolerance), ..exact }
    }

    /// If it is made of facets, the true surfaces that those stand for.
    pub(crate) fn true_surfaces(&self) -> Option<&TrueSurfaces> {
        self.true_surfaces.as_deref()
    }

    pub(crate) fn complex(&self) -> &Complex {
        &self.complex
    }

    /// Its extent along x, y and z.
    pub(crate) fn size(&self) -> Vector3 {
        let tight = |&(edge, _): &(EdgeId, Join)| match &self.complex.wireframe.edges[edge] {
            Edge { curve: curve @ Curve3::Traced { .. }, .. } => {
                Bounds3::of(curve.points(16 * curve.steps()))
            }
            edge => edge.bounds,
        };
        Bounds3::around(self.edges.iter().map(tight)).size()
    }

    /// A box that holds it, with a margin round curves that have no closed form.
    pub(crate) fn bounds(&self) -> Bounds3 {
        Bounds3::around(self.faces().map(|(_, face)| face.bounds))
    }

    /// Its faces as the complex has them: cut at seams, and wherever a rival solid has an edge.
    pub(crate) fn faces(&self) -> impl Iterator<Item = (FaceId, &Face)> {
        self.complex.faces.entries().filter(|&(id, _)| self.has_face(id))
    }

    /// Its whole faces and whole edges.
    pub(crate) fn boundary(&self) -> &Boundary {
        &self.boundary
    }

    pub(crate) fn has_face(&self, face: FaceId) -> bool {
        self.outward[face].is_some()
    }

    /// Whether the normal of a face's surface points out of the material.
    pub(crate) fn is_outward(&self, face: FaceId) -> bool {
        self.outward[face] == Some(true)
    }

    /// The sharp edges and the smooth joins.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (EdgeId, &Curve3, Join)> {
        let real = self.edges.iter().filter(|(_, join)| *join != Join::Seam);
        real.map(|&(edge, join)| (edge, &self.complex.wireframe.edges[edge].curve, join))
    }

    /// How its faces meet at an edge of the complex, if any do.
    pub(crate) fn join(&self, edge: EdgeId) -> Option<Join> {
        self.edges.binary_search_by_key(&edge, |&(id, _)| id).ok().map(|place| self.edges[place].1)
    }

    /// Its faces at an edge.
    pub(crate) fn coedges(&self, edge: EdgeId) -> impl Iterator<Item = Coedge> {
        self.complex.coedges[edge].iter().copied().filter(|coedge| self.has_face(coedge.face))
    }

    /// Whether more than two of its faces meet at some edge.
    pub(crate) fn has_edge_contact(&self) -> bool {
        self.edges.iter().any(|&(edge, _)| self.coedges(edge).count() != 2)
    }
}
