//! Areas that are given by their outlines: the points that an odd number of them enclose.

use crate::geometry::{Bounds2, Curve2, OFF_MIDDLE, Point2, Tolerance, Vector2, passes_right_of};

/// The sides of a closed outline.
pub(crate) fn sides(outline: &[Point2]) -> impl Iterator<Item = [Point2; 2]> {
    outline.iter().zip(outline.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

pub(crate) fn encloses(outlines: &[Vec<Point2>], point: Point2) -> bool {
    let all = outlines.iter().flat_map(|outline| sides(outline));
    all.filter(|&[from, to]| passes_right_of(from, to, point)).count() % 2 == 1
}

pub(crate) fn rectangle(Bounds2 { min, max }: Bounds2) -> Vec<Point2> {
    vec![min, Point2::new(max.x, min.y), max, Point2::new(min.x, max.y)]
}

/// The stretches of a curve that lie in an area or along its edge.
pub(super) fn clipped(curve: &Curve2, outlines: &[Vec<Point2>]) -> Vec<Curve2> {
    let bounds = curve.bounds();
    let reach = Tolerance::ROUNDING * bounds.size().max();
    let edges = outlines.iter().flat_map(|outline| sides(outline));
    let near = edges.filter(|&ends| Bounds2::of(ends).grown(reach).overlaps(&bounds));
    let near: Vec<Curve2> = near.map(|[from, to]| Curve2::Line { from, to }).collect();
    let crossings = near.iter().flat_map(|edge| curve.crossings(edge, reach));
    let mut stops: Vec<f64> = crossings.map(|at| curve.nearest(at)).chain([0.0, 1.0]).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup();
    let shows = |stretch: &&[f64]| {
        let at = curve.at(stretch[0] + (stretch[1] - stretch[0]) * OFF_MIDDLE);
        encloses(outlines, at) || near.iter().any(|edge| edge.distance(at) <= reach)
    };
    let shown: Vec<&[f64]> = stops.windows(2).filter(shows).collect();
    if shown.len() + 1 == stops.len() {
        return vec![curve.clone()];
    }
    shown.into_iter().map(|stretch| curve.part(stretch[0], stretch[1])).collect()
}

/// The way from a point to the nearest point of a box.
pub(super) fn gap_to(bounds: Bounds2, point: Point2) -> f64 {
    (point - point.sup(&bounds.min).inf(&bounds.max)).norm()
}

pub(super) fn convex_hull(points: impl IntoIterator<Item = Point2>) -> Vec<Point2> {
    use spade::{DelaunayTriangulation, Triangulation};
    let points = points.into_iter().map(|at| spade::Point2::new(at.x, at.y)).collect();
    let Ok(mesh) = DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(points) else {
        return Vec::new();
    };
    mesh.convex_hull().map(|edge| <[f64; 2]>::from(edge.from().position()).into()).collect()
}

/// The band across a box between two places on one axis, which may be infinite. It reaches well
/// beyond the box on its other sides.
pub(crate) fn band(across: Bounds2, axis: usize, [from, to]: [f64; 2]) -> Vec<Point2> {
    let mut bounds = across.grown(across.size().max());
    (bounds.min[axis], bounds.max[axis]) = (from.max(bounds.min[axis]), to.min(bounds.max[axis]));
    rectangle(bounds)
}

/// All that lies to one hand of a line which runs across a box. `way` points to that hand.
pub(crate) fn beyond(line: &[Point2], across: Bounds2, way: Vector2) -> Vec<Point2> {
    let (first, last, far) = (line[0], line[line.len() - 1], 2.0 * across.size().max());
    let onwards = Vector2::new(-way.y, way.x) * (way.perp(&(last - first)).signum() * far);
    let corners = [last + onwards, last + onwards + way * far, first - onwards + way * far];
    line.iter().copied().chain(corners).chain([first - onwards]).collect()
}
