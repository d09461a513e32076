//! The curves of single entities, each in the entity's own plane.

use std::f64::consts::TAU;

use super::tags::{Record, Tag};
use crate::drawing::files::Fault;
use crate::drawing::files::spline::Spline;
use crate::geometry::{Curve2, Point2, Tolerance, Vector2, Vector3, angle_of};

/// The angle between the points of a hatch's outline on an arc.
const OUTLINE_STEP: f64 = 0.02;

/// `None` for an arc of no length.
pub(super) fn arc(record: Record) -> Option<Curve2> {
    let has_length = record.kind() == "CIRCLE" || record.real(50) != record.real(51);
    let [start, sweep] = sweep(record.real(50).to_radians(), record.real(51).to_radians());
    has_length.then(|| Curve2::Arc {
        center: record.point(10),
        radius: record.real(40).abs(),
        start,
        sweep,
    })
}

/// From one angle counter-clockwise to another, and a whole turn if they are the same.
pub(in crate::drawing) fn sweep(start: f64, end: f64) -> [f64; 2] {
    let sweep = (end - start).rem_euclid(TAU);
    // A whole turn that was rounded up comes to a sliver more than none.
    let is_whole = sweep == 0.0 || (sweep < Tolerance::WHOLE_TURN && (end - start).abs() > 1.0);
    [start.rem_euclid(TAU), if is_whole { TAU } else { sweep }]
}

pub(super) fn ellipse(record: Record, normal: Vector3) -> Curve2 {
    let major = record.point3(11).coords;
    let minor = normal.cross(&major) * record.real(40);
    Curve2::conic(
        record.point(10),
        [major.xy(), minor.xy()],
        sweep(record.real(41), record.real(42)),
    )
}

/// A LWPOLYLINE, or the polyline that bounds a hatch: each vertex with the bulge that follows it.
pub(super) fn light_vertices(record: Record) -> Vec<(Point2, f64)> {
    let mut vertices: Vec<(Point2, f64)> = Vec::new();
    for tag in record.0 {
        match (tag.code, vertices.last_mut()) {
            (10, _) => vertices.push((Point2::new(tag.number, 0.0), 0.0)),
            (20, Some((point, _))) => point.y = tag.number,
            (42, Some((_, bulge))) => *bulge = tag.number,
            _ => {}
        }
    }
    vertices
}

pub(in crate::drawing) fn polyline(vertices: &[(Point2, f64)], is_closed: bool) -> Vec<Curve2> {
    let next = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
    vertices.iter().zip(next).map(|(&(from, bulge), &(to, _))| bulged(from, to, bulge)).collect()
}

/// A bulge is the tangent of a quarter of the arc's sweep, and negative for a clockwise arc.
fn bulged(from: Point2, to: Point2, bulge: f64) -> Curve2 {
    if bulge.abs() < Tolerance::ANGLE || from == to {
        return Curve2::Line { from, to };
    }
    let left = Vector2::new(from.y - to.y, to.x - from.x);
    let center = nalgebra::center(&from, &to) + left * (1.0 / bulge - bulge) / 4.0;
    let first = if bulge > 0.0 { from } else { to } - center;
    let sweep = 4.0 * bulge.abs().atan();
    Curve2::Arc { center, radius: first.norm(), start: angle_of(first), sweep }
}

/// A SPLINE by its control points, or failing those by the points that it runs through.
pub(super) fn splines(record: Record) -> Result<Vec<Spline>, Fault> {
    let controls = record.points(10);
    let mut through = record.points(11);
    if controls.is_empty() && through.len() > 1 {
        through.extend(through.first().copied().filter(|_| record.integer(70) & 1 == 1));
        return Ok(Spline::through(&through));
    }
    let degree = record.integer(71) as usize;
    let spline = Spline::new(degree, record.numbers(40), &controls, &record.numbers(41));
    let unsound = || Fault::new("a SPLINE's degree, knots, weights and points do not agree");
    spline.map(|spline| vec![spline]).ok_or_else(unsound)
}

/// The corners of a SOLID or a TRACE, which are stored in zigzag order.
pub(super) fn corners(record: Record) -> Vec<Point2> {
    let given = [10, 11, 13, 12].into_iter().filter(|&code| record.number(code).is_some());
    let mut corners: Vec<Point2> = given.map(|code| record.point(code)).collect();
    corners.dedup();
    corners
}

/// The boundary paths of a HATCH, each as its edges.
pub(super) fn hatch_paths<'a>(record: Record<'a>) -> impl Iterator<Item = Vec<Point2>> {
    let start = record.0.iter().position(|tag| tag.code == 92).unwrap_or(record.0.len());
    let length = record.0[start..].iter().take_while(|tag| !matches!(tag.code, 75 | 98)).count();
    record.0[start..start + length].chunk_by(|_, next| next.code != 92).map(|path: &[Tag]| {
        let edges = if Record(path).integer(92) & 2 == 2 {
            polyline(&light_vertices(Record(path)), true)
        } else {
            // Programs differ on which way the angles of a clockwise edge are measured.
            let [mirrored, plain]: [Vec<Curve2>; 2] = [true, false].map(|is_mirrored| {
                let edges = path.chunk_by(|_, next| next.code != 72);
                edges.flat_map(|edge| hatch_edge(Record(edge), is_mirrored)).collect()
            });
            if gaps(&plain) < gaps(&mirrored) { plain } else { mirrored }
        };
        outline(&edges)
    })
}

/// How far the edges of a path are from meeting.
fn gaps(edges: &[Curve2]) -> f64 {
    let gap = |(edge, next): (&Curve2, &Curve2)| {
        let all =
            edge.ends().into_iter().flat_map(|end| next.ends().map(|start| (start - end).norm()));
        all.fold(f64::INFINITY, f64::min)
    };
    edges.iter().zip(edges.iter().cycle().skip(1)).map(gap).sum()
}

/// If `is_mirrored`, the angles of a clockwise edge are measured clockwise.
fn hatch_edge(edge: Record, is_mirrored: bool) -> Vec<Curve2> {
    let turn = if edge.number(73) == Some(0.0) { -1.0 } else { 1.0 };
    let [start, end] = [50, 51].map(|code| edge.real(code) * if is_mirrored { 1.0 } else { turn });
    let center = edge.point(10);
    let conic = |major: Vector2, ratio: f64| {
        let minor = Vector2::new(-major.y, major.x) * ratio * turn;
        let parameter = |degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            sin.atan2(cos * ratio)
        };
        let whole = (end - start).abs() >= 360.0;
        let angles = if whole { [0.0, TAU] } else { sweep(parameter(start), parameter(end)) };
        vec![Curve2::conic(center, [major, minor], angles)]
    };
    match edge.integer(72) {
        1 => vec![Curve2::Line { from: edge.point(10), to: edge.point(11) }],
        2 => conic(Vector2::x() * edge.real(40), 1.0),
        3 => conic(edge.point(11).coords, edge.real(40)),
        4 => {
            let degree = edge.integer(94) as usize;
            let spline = Spline::new(degree, edge.numbers(40), &edge.points(10), &edge.numbers(42));
            spline.iter().flat_map(Spline::curves).collect()
        }
        _ => Vec::new(),
    }
}

/// The points round a closed path whose edges may each run either way.
fn outline(edges: &[Curve2]) -> Vec<Point2> {
    let mut outline: Vec<Point2> = Vec::new();
    for (index, edge) in edges.iter().enumerate() {
        let [start, end] = edge.ends();
        let is_backwards = match (outline.last(), edges.get(index + 1)) {
            (Some(last), _) => (end - last).norm() < (start - last).norm(),
            (None, Some(next)) => next.distance(start) < next.distance(end),
            (None, None) => false,
        };
        let mut points = edge.polyline(OUTLINE_STEP);
        if is_backwards {
            points.reverse();
        }
        points.pop();
        outline.append(&mut points);
        outline.push(if is_backwards { start } else { end });
    }
    outline.dedup();
    outline
}
