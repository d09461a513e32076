//! Area and volume on the true surfaces, by Green's theorem round each face.

use crate::geometry::{Curve3, Point3, Surface, Turned, Vector2, angle_of, fractions};
use crate::solid::{Face, HalfEdge, Wireframe};

/// A face's area, and the volume of the cone from the origin to it, signed by the surface's normal.
pub(super) fn measure(face: &Face, wireframe: &Wireframe) -> Vector2 {
    let chart = face.patch.chart;
    let origin = chart.project(face.bounds.center());
    let link = |from: Point3, middle: Point3, to: Point3| match &face.patch.surface {
        Surface::Plane(plane) => {
            let area = (chart.project(from) - origin).perp(&(chart.project(to) - origin)) / 2.0;
            Vector2::new(area, area * plane.offset / 3.0)
        }
        Surface::Turned(turned) => turned_link(turned, face.patch.around, [from, middle, to]),
    };
    let sum = |side: HalfEdge, steps: usize| -> Vector2 {
        let points: Vec<Point3> = fractions(2 * steps).map(|t| wireframe.at(side, t)).collect();
        points.windows(3).step_by(2).map(|p| link(p[0], p[1], p[2])).sum()
    };
    let along = |&side: &HalfEdge| {
        let steps = match &wireframe.edges[side.edge].curve {
            Curve3::Line { .. } => 1,
            conic @ Curve3::Conic { .. } => 2 * conic.steps(),
            trace => 8 * trace.steps(),
        };
        // The error falls with the square of the step, so Richardson's rule cancels it.
        (sum(side, 2 * steps) * 4.0 - sum(side, steps)) / 3.0
    };
    face.sides().map(along).sum()
}

/// The share of one short link: both integrands, summed round the axis from the patch's middle
/// meridian to the link. They vanish on the axis, where the angle has no meaning.
fn turned_link(turned: &Turned, around: Vector2, [from, middle, to]: [Point3; 3]) -> Vector2 {
    let Turned { axis, profile } = turned;
    let (at, step) = (axis.unroll(middle), axis.unroll(to) - axis.unroll(from));
    let (start, outwards) = (around.normalize(), axis.outwards(middle));
    let angle = angle_of(Vector2::new(start.dot(&outwards), start.perp(&outwards)));
    let area = angle * at.x * profile.normal(at).perp(&step);
    let off_center = axis.center.coords.perp(&(outwards - start));
    let volume = at.x * (off_center * step.y + angle * at.coords.perp(&step)) / 3.0;
    Vector2::new(area, volume)
}
