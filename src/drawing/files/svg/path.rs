//! Basic shapes and path data, as curves in the element's own coordinates.

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Rotation2;
use roxmltree::Node;
use svgtypes::{PathParser, PathSegment};

use super::viewport::length;
use crate::drawing::files::spline::Spline;
use crate::drawing::files::{Fault, SheetBuilder};
use crate::geometry::{Curve2, Point2, Vector2, angle_of};

/// An arc whose ends are this nearly opposite is a half turn whose numbers were rounded. Its
/// centre would otherwise move by the square root of the rounding.
const HALF_TURN: f64 = 1e-4;

/// Each subpath as its curves; none for an element that is no shape.
pub(super) fn outlines(node: Node, builder: &mut SheetBuilder) -> Result<Vec<Vec<Curve2>>, Fault> {
    let pair = |x, y| Ok::<_, Fault>(Point2::new(length(node, x)?, length(node, y)?));
    let oval = |radii: Point2| {
        let axes = [Vector2::x() * radii.x, Vector2::y() * radii.y];
        Ok(vec![vec![Curve2::conic(pair("cx", "cy")?, axes, [0.0, TAU])]])
    };
    let points = node.attribute("points").filter(|points| !points.trim().is_empty());
    match (node.tag_name().name(), points) {
        ("line", _) => {
            Ok(vec![vec![Curve2::Line { from: pair("x1", "y1")?, to: pair("x2", "y2")? }]])
        }
        ("circle", _) => oval(pair("r", "r")?),
        ("ellipse", _) => oval(pair("rx", "ry")?),
        ("rect", _) => {
            let or = |name, other| if node.has_attribute(name) { name } else { other };
            let radii = pair(or("rx", "ry"), or("ry", "rx"))?.coords;
            Ok(vec![rectangle(pair("x", "y")?, pair("width", "height")?.coords, radii)])
        }
        ("polyline", Some(points)) => path(&format!("M{points}"), builder),
        ("polygon", Some(points)) => path(&format!("M{points}Z"), builder),
        ("path", _) => path(node.attribute("d").unwrap_or_default(), builder),
        _ => Ok(Vec::new()),
    }
}

/// The points round a subpath, without the first again at the end.
pub(super) fn points(outline: &[Curve2], step: f64) -> Vec<Point2> {
    let mut points: Vec<Point2> = Vec::new();
    for curve in outline {
        let mut next = curve.polyline(step);
        // An arc keeps no memory of which way it was drawn.
        let gap = |end: Point2| match (points.last(), outline.get(1)) {
            (Some(last), _) => (last - end).norm(),
            (None, second) => second.map_or(0.0, |second| -second.distance(end)),
        };
        if gap(curve.at(1.0)) < gap(curve.at(0.0)) {
            next.reverse();
        }
        points.pop();
        points.append(&mut next);
    }
    if points.first() == points.last() {
        points.pop();
    }
    points
}

fn rectangle(corner: Point2, size: Vector2, radii: Vector2) -> Vec<Curve2> {
    let radii = if radii.min() > 0.0 { radii.inf(&(size / 2.0)) } else { Vector2::zeros() };
    let signs = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(Vector2::from);
    let center =
        |turn: usize| corner + size / 2.0 + (size / 2.0 - radii).component_mul(&signs[turn % 4]);
    let axes = [Vector2::x() * radii.x, Vector2::y() * radii.y];
    let side = |turn: usize| {
        let out = [axes[1], -axes[0], -axes[1], axes[0]][turn];
        let round = Curve2::conic(center(turn), axes, [turn as f64 * FRAC_PI_2, FRAC_PI_2]);
        let line = Curve2::Line { from: center(turn) + out, to: center(turn + 1) + out };
        [round, line].into_iter().filter(|curve| curve.length() > 0.0)
    };
    (0..4).flat_map(side).collect()
}

fn path(data: &str, builder: &mut SheetBuilder) -> Result<Vec<Vec<Curve2>>, Fault> {
    let mut outlines: Vec<Vec<Curve2>> = Vec::new();
    let mut pen = PathPen::default();
    for segment in PathParser::from(data) {
        let segment = segment.map_err(|why| Fault::new(format!("a path cannot be read: {why}")))?;
        if matches!(segment, PathSegment::MoveTo { .. }) {
            outlines.push(Vec::new());
        }
        let curves = pen.draw(segment);
        builder.count_points(2 + curves.iter().map(|curve| curve.steps(TAU)).sum::<usize>())?;
        outlines.last_mut().into_iter().for_each(|outline| outline.extend_from_slice(&curves));
    }
    Ok(outlines)
}

#[derive(Default)]
struct PathPen {
    start: Point2,
    at: Point2,
    /// The last control point, and the degree of its curve, for a smooth one to mirror.
    control: Option<(Point2, usize)>,
}

impl PathPen {
    fn draw(&mut self, segment: PathSegment) -> Vec<Curve2> {
        use PathSegment::*;
        let from = self.at;
        let base = if segment.is_abs() { Point2::origin() } else { from };
        let point = |x: f64, y: f64| base + Vector2::new(x, y);
        let control = self.control.take();
        let mirrored = |degree: usize| {
            control.filter(|last| last.1 == degree).map_or(from, |(last, _)| from + (from - last))
        };
        let mut points = match segment {
            MoveTo { x, y, .. } => {
                (self.start, self.at) = (point(x, y), point(x, y));
                return Vec::new();
            }
            EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                self.at = point(x, y);
                let (radii, turn) = (Vector2::new(rx, ry).abs(), x_axis_rotation.to_radians());
                return vec![arc([from, self.at], radii, turn, large_arc, sweep)];
            }
            LineTo { x, y, .. } => vec![point(x, y)],
            HorizontalLineTo { x, .. } => vec![Point2::new(base.x + x, from.y)],
            VerticalLineTo { y, .. } => vec![Point2::new(from.x, base.y + y)],
            ClosePath { .. } => vec![self.start],
            Quadratic { x1, y1, x, y, .. } => vec![point(x1, y1), point(x, y)],
            SmoothQuadratic { x, y, .. } => vec![mirrored(2), point(x, y)],
            CurveTo { x1, y1, x2, y2, x, y, .. } => vec![point(x1, y1), point(x2, y2), point(x, y)],
            SmoothCurveTo { x2, y2, x, y, .. } => vec![mirrored(3), point(x2, y2), point(x, y)],
        };
        let degree = points.len();
        points.insert(0, from);
        (self.at, self.control) = (points[degree], Some((points[degree - 1], degree)));
        match degree {
            1 if from == self.at => Vec::new(),
            1 => vec![Curve2::Line { from, to: self.at }],
            _ => Spline::bezier(&points).curves().collect(),
        }
    }
}

/// From end points to a centre, as the specification's implementation notes do it.
fn arc(
    [from, to]: [Point2; 2],
    radii: Vector2,
    turn: f64,
    is_large: bool,
    is_forwards: bool,
) -> Curve2 {
    if radii.min() == 0.0 || from == to {
        return Curve2::Line { from, to };
    }
    let turn = Rotation2::new(turn);
    // Half the chord, in the plane where the ellipse is a unit circle.
    let half = (turn.inverse() * (from - to) / 2.0).component_div(&radii);
    let stretch = if half.norm() > 1.0 - HALF_TURN { half.norm() } else { 1.0 };
    let (half, radii) = (half / stretch, radii * stretch);
    let depth =
        if stretch == 1.0 { (1.0 / half.norm_squared() - 1.0).max(0.0).sqrt() } else { 0.0 };
    let center =
        Vector2::new(half.y, -half.x) * if is_large == is_forwards { -depth } else { depth };
    let (first, last) = (angle_of(half - center), angle_of(-half - center));
    let (start, end) = if is_forwards { (first, last) } else { (last, first) };
    let axes = [turn * Vector2::x() * radii.x, turn * Vector2::y() * radii.y];
    let center = nalgebra::center(&from, &to) + turn * center.component_mul(&radii);
    Curve2::conic(center, axes, [start, (end - start).rem_euclid(TAU)])
}
