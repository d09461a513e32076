//! Lines that a view draws across a face: its outline, and its cut by a section plane.

use crate::geometry::{
    Bounds3, Curve3, Frame, OFF_MIDDLE, Plane, Surface, Tolerance, meet, outlines, roots,
};
use crate::solid::{Face, HalfEdge, Wireframe};

impl Face {
    /// The outlines inside the face. In a principal view there are none, since they are seams,
    /// unless it is a cone that leans.
    pub(crate) fn outlines(&self, wireframe: &Wireframe, view: &Frame) -> Vec<Curve3> {
        let surface = &self.patch.surface;
        let Surface::Turned(turned) = surface else { return Vec::new() };
        let leans = !Tolerance::is_principal(turned.axis.direction());
        if Tolerance::is_principal(view.towards) && !(leans && turned.as_cylinder().is_none()) {
            return Vec::new();
        }
        let room = self.room();
        let parts = |outline: &Curve3| {
            if !matches!(outline, Curve3::Traced { .. }) {
                return self.clip(wireframe, outline);
            }
            // A torus's outline is on no second surface, so the rim says where it is crossed.
            let rim = self.sides().map(|side| &wireframe.edges[side.edge].curve);
            let turns = rim.flat_map(|curve| {
                let facing = |t| surface.normal(curve.at(t)).dot(&view.towards);
                roots(facing, curve.steps().max(2), Tolerance::ROUNDING)
                    .into_iter()
                    .flatten()
                    .map(|t| curve.at(t))
            });
            let mut parts = self.inner_parts(
                wireframe,
                outline,
                turns.map(|point| outline.nearest(point)).collect(),
            );
            // On a barrel, the formula also gives the ghost beyond the axis.
            parts
                .retain(|part| surface.normal(part.at(OFF_MIDDLE)).dot(&view.towards).abs() < 0.01);
            parts
        };
        outlines(turned, view, &room).iter().flat_map(parts).collect()
    }

    /// Where a plane passes through the inside of the face.
    pub(crate) fn cut_by(&self, wireframe: &Wireframe, plane: &Plane) -> Vec<Curve3> {
        let room = self.room();
        let curves = meet(&self.patch.surface, &Surface::Plane(*plane), &room, wireframe.tolerance);
        curves.iter().flat_map(|curve| self.clip(wireframe, curve)).collect()
    }

    /// A box with a margin, so that a curve which is cut to it still crosses the face's rim.
    fn room(&self) -> Bounds3 {
        self.bounds.grown(0.01 * self.bounds.size().norm())
    }

    /// Whether the face leaves one of its sides, which lies in a plane, to the plane's back.
    pub(crate) fn leaves_behind(
        &self,
        wireframe: &Wireframe,
        side: HalfEdge,
        plane: &Plane,
    ) -> bool {
        let (point, way) = self.inwards(wireframe, side);
        way.dot(&plane.normal) < -self.patch.surface.angular_tolerance(point, wireframe.tolerance)
    }
}

/// The stretches of a curve that are strictly behind a plane.
pub(crate) fn behind(curve: &Curve3, plane: &Plane, tolerance: f64) -> Vec<Curve3> {
    let Some(places) = plane.pierced_by(curve, tolerance) else { return Vec::new() };
    let mut parts = curve.split(places, tolerance);
    parts.retain(|part| plane.distance(part.at(OFF_MIDDLE)) < 0.0);
    parts
}
