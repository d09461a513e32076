//! A wireframe with its faces, and how those meet at its edges.
//!
//! Any number of faces may meet at an edge, so one complex holds the candidates of a whole
//! drawing, and each of its solids is a choice of faces.

use super::face::{Face, FaceId};
use super::wireframe::{EdgeId, HalfEdge, Wireframe};
use crate::geometry::{
    Bounds3, BoxIndex, Curve3, Frame, OFF_MIDDLE, Point3, Surface, Tolerance, Vector3,
};
use crate::support::{Arena, Sort};

/// A face as one of its edges sees it. An edge that only touches a face has it on both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Coedge {
    pub face: FaceId,
    pub side: HalfEdge,
}

/// How two faces come together at an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Join {
    /// They are parts of one surface.
    Seam,
    /// Two surfaces run into each other without a corner.
    Smooth,
    Sharp,
}

#[derive(Debug)]
pub(crate) struct Complex {
    pub wireframe: Wireframe,
    pub faces: Arena<FaceId, Face>,
    pub coedges: Arena<EdgeId, Vec<Coedge>>,
    index: BoxIndex<3>,
}

impl Complex {
    pub fn new(wireframe: Wireframe, faces: Arena<FaceId, Face>) -> Self {
        let mut coedges = wireframe.edges.map(|_| Vec::new());
        for (id, face) in faces.entries() {
            face.sides().for_each(|&side| coedges[side.edge].push(Coedge { face: id, side }));
        }
        let index = BoxIndex::new(faces.iter().map(|face| face.bounds.grown(wireframe.tolerance)));
        Self { wireframe, faces, coedges, index }
    }

    pub fn bounds(&self) -> Bounds3 {
        Bounds3::around(self.faces.iter().map(|face| face.bounds))
    }

    /// The faces whose boxes come within the tolerance of this one.
    pub fn faces_near(&self, bounds: Bounds3) -> impl Iterator<Item = FaceId> + use<> {
        self.index.overlapping(bounds).into_iter().map(FaceId::from)
    }

    pub fn join(&self, a: Coedge, b: Coedge) -> Join {
        let (first, second) = (&self.faces[a.face], &self.faces[b.face]);
        if first.surface == second.surface {
            return Join::Seam;
        }
        let (point, way) = first.inwards(&self.wireframe, a.side);
        let bend = (way + second.inwards(&self.wireframe, b.side).1).norm();
        let slack =
            |face: &Face| face.patch.surface.angular_tolerance(point, self.wireframe.tolerance);
        if bend <= slack(first).max(slack(second)) { Join::Smooth } else { Join::Sharp }
    }

    /// Whether four faces at an edge are two surfaces that lie back to back there, as a hole does
    /// that just reaches a wall. That leaves no thickness, but no corner either.
    pub fn is_tangent_contact(&self, coedges: &[Coedge]) -> bool {
        let partners = |a: &Coedge| {
            coedges.iter().filter(|&b| a != b && self.join(*a, *b) != Join::Sharp).count()
        };
        coedges.len() == 4 && coedges.iter().all(|coedge| partners(coedge) == 2)
    }

    /// Whether a face runs along the line of sight all along one of its edges. Such an edge is
    /// drawn even where it is no corner, as the outline.
    pub fn grazes(&self, coedge: Coedge, view: &Frame) -> bool {
        let curve = &self.wireframe.edges[coedge.side.edge].curve;
        grazes(&self.faces[coedge.face].patch.surface, curve, view, self.wireframe.tolerance)
    }

    /// Where an endless line passes through the surface of each face near it, as distances along
    /// its unit direction. Whether that is within the face is the caller's next question.
    pub fn surface_hits(
        &self,
        origin: Point3,
        direction: Vector3,
        within: &Bounds3,
    ) -> Vec<(FaceId, Vec<f64>)> {
        let tolerance = self.wireframe.tolerance;
        let Some(line) = Curve3::across(within, origin, direction) else { return Vec::new() };
        let hits = self.faces_near(line.bounds()).filter_map(|id| {
            let face = &self.faces[id];
            let near = Curve3::across(
                &face.bounds.grown(Tolerance(tolerance).clear()),
                origin,
                direction,
            )?;
            let places = face.patch.surface.pierced_by(&near, tolerance)?;
            Some((id, places.into_iter().map(|t| (near.at(t) - origin).dot(&direction)).collect()))
        });
        hits.collect()
    }

    /// The faces that an endless line passes through, in order along it.
    pub fn hits(&self, origin: Point3, direction: Vector3, within: &Bounds3) -> Vec<(f64, FaceId)> {
        let all = self.surface_hits(origin, direction, within).into_iter();
        let mut hits: Vec<_> =
            all.flat_map(|(face, places)| places.into_iter().map(move |t| (t, face))).collect();
        hits.retain(|&(t, face)| {
            self.faces[face].contains(&self.wireframe, origin + direction * t)
        });
        hits.sort_by_number(|it| it.0);
        hits
    }
}

/// Whether a surface runs along the line of sight all along a curve on it. A smooth join that is
/// only near the outline does not, however slight the angle: the face may end before its outline.
pub(crate) fn grazes(surface: &Surface, curve: &Curve3, view: &Frame, tolerance: f64) -> bool {
    [0.1, OFF_MIDDLE, 0.9].into_iter().map(|t| curve.at(t)).all(|point| {
        let slack = Tolerance(tolerance).angle_along(surface.radius(point));
        surface.normal(point).dot(&view.towards).abs() <= slack
    })
}
