//! A face: the region of one patch that loops of half-edges bound.

use super::wireframe::{HalfEdge, Wireframe};
use crate::geometry::{Bounds3, Curve3, OFF_MIDDLE, Patch, Point3, Vector3};
use crate::support::id;

id! {
    /// A region of one patch with no edge across it.
    FaceId
}
id! {
    /// Faces on the same surface have the same one.
    SurfaceId
}

#[derive(Clone, Debug)]
pub(crate) struct Face {
    pub surface: SurfaceId,
    pub patch: Patch,
    /// Seen from the side that the surface's normal points to, the face is on their left.
    pub loops: Vec<Vec<HalfEdge>>,
    pub bounds: Bounds3,
}

impl Face {
    pub fn new(
        surface: SurfaceId,
        patch: Patch,
        loops: Vec<Vec<HalfEdge>>,
        wireframe: &Wireframe,
    ) -> Self {
        // No patch bulges past its rim along x, y or z, since its seams are its outlines.
        let bounds =
            Bounds3::around(loops.iter().flatten().map(|side| wireframe.edges[side.edge].bounds));
        Self { surface, patch, loops, bounds }
    }

    pub fn sides(&self) -> impl Iterator<Item = &HalfEdge> {
        self.loops.iter().flatten()
    }

    /// Whether a point of the face's surface is in the face. On its rim the answer is either.
    pub fn contains(&self, wireframe: &Wireframe, point: Point3) -> bool {
        let chart = &self.patch.chart;
        self.bounds.grown(wireframe.tolerance).contains(point)
            && self.patch.covers(point, wireframe.tolerance)
            && wireframe.encloses(self.sides(), chart, chart.project(point))
    }

    pub fn has_on_rim(&self, wireframe: &Wireframe, point: Point3) -> bool {
        self.sides().map(|side| &wireframe.edges[side.edge]).any(|edge| {
            edge.bounds.grown(wireframe.tolerance).contains(point)
                && edge.curve.distance(point) <= wireframe.tolerance
        })
    }

    /// A point on one of the face's sides, and the direction from there into the face.
    pub fn inwards(&self, wireframe: &Wireframe, side: HalfEdge) -> (Point3, Vector3) {
        let curve = &wireframe.edges[side.edge].curve;
        let (point, tangent) = (curve.at(OFF_MIDDLE), curve.tangent(OFF_MIDDLE));
        let left = self.patch.surface.normal(point).cross(&tangent).normalize();
        (point, if side.forward { left } else { -left })
    }

    /// A point well inside the face.
    pub fn inner_point(&self, wireframe: &Wireframe) -> Point3 {
        let extent = |side: &&HalfEdge| wireframe.edges[side.edge].bounds.size().norm();
        let Some(longest) = self.sides().max_by(|a, b| extent(a).total_cmp(&extent(b))) else {
            return self.bounds.center();
        };
        let (start, way) = self.inwards(wireframe, *longest);
        let step = |length: f64| self.patch.surface.foot(start + way * length);
        let mut length = extent(&longest) * OFF_MIDDLE;
        while length > wireframe.tolerance
            && !(self.contains(wireframe, step(length))
                && self.contains(wireframe, step(length * 0.61)))
        {
            length *= OFF_MIDDLE;
        }
        step(length * 0.61)
    }

    /// The stretches of a curve on the face's surface that are inside the face and off its rim.
    pub fn clip(&self, wireframe: &Wireframe, curve: &Curve3) -> Vec<Curve3> {
        let boxes = curve.boxes(wireframe.tolerance);
        let reaches = |bounds: &Bounds3| boxes.iter().any(|it| it.overlaps(bounds));
        if !reaches(&self.bounds) {
            return Vec::new();
        }
        let near = self
            .sides()
            .map(|side| &wireframe.edges[side.edge])
            .filter(|edge| reaches(&edge.bounds));
        let meetings = near.flat_map(|edge| {
            let ends = edge.ends.map(|end| wireframe.vertices[end]).into_iter();
            let touching = ends.filter(|&end| curve.distance(end) <= wireframe.tolerance);
            touching.chain(curve.crossings(&edge.curve, wireframe.tolerance))
        });
        self.inner_parts(wireframe, curve, meetings.map(|point| curve.nearest(point)).collect())
    }

    /// Like [`Self::clip`], given the places at which the curve meets the rim.
    pub fn inner_parts(
        &self,
        wireframe: &Wireframe,
        curve: &Curve3,
        places: Vec<f64>,
    ) -> Vec<Curve3> {
        let mut parts = curve.split(places, wireframe.tolerance);
        parts.retain(|part| {
            let point = part.at(OFF_MIDDLE);
            self.contains(wireframe, point) && !self.has_on_rim(wireframe, point)
        });
        parts
    }
}
