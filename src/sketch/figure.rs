//! How dimensions and relations are drawn: extension lines, arrowheads, and where the text goes.

use std::f64::consts::PI;

use super::model::{CircleId, Constraint, Kind, PointId, Sketch};
use super::placement::{text_place, vertex, way};
use crate::drawing::{Dimension, DimensionKind};
use crate::geometry::{Bounds2, Curve2, Frame, Point2, Vector2, angle_of, heading};

/// The graphics of one dimension, in the plane that it is drawn in.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct DimensionGraphics {
    pub lines: Vec<Curve2>,
    /// The tip of each arrowhead, and the way that it points.
    pub arrows: Vec<(Point2, Vector2)>,
    pub text_at: Point2,
}

impl DimensionGraphics {
    /// A dimension of a sheet, on the dimension line that its file gives.
    pub fn of(dimension: &Dimension) -> Self {
        let text_at = dimension.text_at;
        match dimension.kind {
            DimensionKind::Linear { line_at, .. } | DimensionKind::Aligned { line_at, .. }
                if !dimension.handle.is_empty() =>
            {
                Self { text_at, ..Self::new(dimension.kind, line_at) }
            }
            // The file may give either line backwards, so its own arc is left to show the angle.
            DimensionKind::Angle { .. } => Self::text_only(text_at),
            kind => Self::new(kind, text_at),
        }
    }

    /// The dimension line, arc or leader runs through the text.
    fn new(kind: DimensionKind, text_at: Point2) -> Self {
        let (lines, arrows) = match kind {
            DimensionKind::Linear { points, angle, .. } => linear(points, heading(angle), text_at),
            DimensionKind::Aligned { points: [a, b], .. } => linear([a, b], way(b - a), text_at),
            DimensionKind::Angle { lines, .. } => angular(lines, text_at),
            DimensionKind::Diameter { points: [a, b] } => {
                radial(nalgebra::center(&a, &b), (b - a).norm() / 2.0, text_at, true)
            }
            DimensionKind::Radius { center, point } => {
                radial(center, (point - center).norm(), text_at, false)
            }
            DimensionKind::Ordinate { point, .. } => (vec![line(point, text_at)], Vec::new()),
        };
        Self { lines, arrows, text_at }
    }

    fn text_only(text_at: Point2) -> Self {
        Self { text_at, ..Self::default() }
    }
}

type Parts = (Vec<Curve2>, Vec<(Point2, Vector2)>);

fn line(from: Point2, to: Point2) -> Curve2 {
    Curve2::Line { from, to }
}

fn linear(points: [Point2; 2], along: Vector2, text_at: Point2) -> Parts {
    let [a, b] = points.map(|point| text_at + along * (point - text_at).dot(&along));
    let lines = vec![line(points[0], a), line(points[1], b), line(a, b), line(a, text_at)];
    (lines, vec![(a, way(a - b)), (b, way(b - a))])
}

/// The arc runs the short way from the direction of the first line to that of the second.
fn angular(lines: [[Point2; 2]; 2], text_at: Point2) -> Parts {
    let (center, [u, v]) = (vertex(lines), lines.map(|[from, to]| way(to - from)));
    let [u, v] = if u.perp(&v) < 0.0 { [v, u] } else { [u, v] };
    let radius = (text_at - center).norm();
    let [start, end] = [u, v].map(|arm| center + arm * radius);
    let arc = Curve2::Arc { center, radius, start: angle_of(u), sweep: u.angle(&v).max(1e-3) };
    (
        vec![arc, line(center, start), line(center, end)],
        vec![(start, Vector2::new(u.y, -u.x)), (end, Vector2::new(-v.y, v.x))],
    )
}

fn radial(center: Point2, radius: f64, text_at: Point2, across: bool) -> Parts {
    let outwards = way(text_at - center);
    let [near, far] = [center + outwards * radius, center - outwards * radius];
    let mut arrows = vec![(near, outwards)];
    arrows.extend(across.then_some((far, -outwards)));
    (vec![line(if across { far } else { center }, near), line(near, text_at)], arrows)
}

/// A sketch as one frame sees it.
pub(crate) struct Projected<'a> {
    sketch: &'a Sketch,
    points: Vec<Point2>,
    pub segments: Vec<[PointId; 2]>,
    pub bounds: Bounds2,
    size: f64,
}

impl<'a> Projected<'a> {
    pub fn new(sketch: &'a Sketch, frame: &Frame) -> Self {
        let points: Vec<Point2> =
            sketch.points.iter().map(|point| frame.project(point.at)).collect();
        let bounds = Bounds2::of(points.iter().copied());
        let mut this =
            Self { sketch, points, segments: sketch.segments(), bounds, size: sketch.size() };
        this.bounds =
            Bounds2::around(sketch.circles.ids().map(|id| this.curve(id).bounds()).chain([bounds]));
        this
    }

    pub fn at(&self, point: PointId) -> Point2 {
        self.points[usize::from(point)]
    }

    pub fn line(&self, [from, to]: [PointId; 2]) -> Curve2 {
        line(self.at(from), self.at(to))
    }

    pub fn curve(&self, id: CircleId) -> Curve2 {
        let circle = &self.sketch.circles[id];
        let (center, radius) = (self.at(circle.center), circle.radius.abs());
        let Some(ends) = circle.ends else { return Curve2::circle(center, radius) };
        Self::arc(center, radius, ends.map(|end| self.at(end)))
    }

    /// Its lines and then its circles, as [`Sketch::curve_items`] lists them.
    pub fn curves(&self) -> Vec<Curve2> {
        let lines = self.segments.iter().map(|&ends| self.line(ends));
        lines.chain(self.sketch.circles.ids().map(|id| self.curve(id))).collect()
    }

    /// Counter-clockwise from the direction of one point to that of another.
    pub fn arc(center: Point2, radius: f64, ends: [Point2; 2]) -> Curve2 {
        let [start, end] = ends.map(|end| angle_of(end - center));
        Curve2::Arc { center, radius, start, sweep: (end - start).rem_euclid(2.0 * PI).max(1e-6) }
    }

    /// The corners of the convex hull of some points and the arcs among them, counter-clockwise.
    pub fn hull(&self, points: &[PointId]) -> Vec<Point2> {
        let mut sorted: Vec<Point2> = points.iter().map(|&point| self.at(point)).collect();
        let is_among = |id: &CircleId| {
            let circle = &self.sketch.circles[*id];
            circle
                .ends
                .is_some_and(|[a, b]| [a, b, circle.center].iter().all(|p| points.contains(p)))
        };
        let arcs = self.sketch.circles.ids().filter(is_among);
        sorted.extend(arcs.flat_map(|id| self.curve(id).polyline(PI / 16.0)));
        sorted.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let half = |points: &mut dyn Iterator<Item = &Point2>| {
            let mut chain: Vec<Point2> = Vec::new();
            for &point in points {
                while matches!(chain[..], [.., a, b] if (b - a).perp(&(point - a)) <= 0.0) {
                    chain.pop();
                }
                chain.push(point);
            }
            chain.pop();
            chain
        };
        [half(&mut sorted.iter()), half(&mut sorted.iter().rev())].concat()
    }

    /// The point that a constraint's label is measured from.
    pub fn middle(&self, constraint: &Constraint) -> Point2 {
        let centers = constraint.circles.iter().map(|&id| self.sketch.circles[id].center);
        let all: Vec<Vector2> =
            constraint.points.iter().copied().chain(centers).map(|p| self.at(p).coords).collect();
        (all.iter().sum::<Vector2>() / all.len().max(1) as f64).into()
    }

    /// The graphics of a dimension. In space, and on a bar inside a framework, only its text shows.
    pub fn figure(&self, dimension: &Constraint) -> DimensionGraphics {
        let points: Vec<Point2> = dimension.points.iter().map(|&point| self.at(point)).collect();
        let placed = dimension.label.map(|label| self.middle(dimension) + label);
        let kind = match (dimension.kind, &points[..]) {
            _ if self.sketch.axes == 3 => None,
            (Kind::Distance, &[a, b]) if placed.is_some() || self.is_outermost([a, b]) => {
                Some(DimensionKind::Aligned { points: [a, b], line_at: a })
            }
            (Kind::Dx, &[a, b]) => {
                Some(DimensionKind::Linear { points: [a, b], angle: 0.0, line_at: a })
            }
            (Kind::Dy, &[a, b]) => {
                Some(DimensionKind::Linear { points: [a, b], angle: PI / 2.0, line_at: a })
            }
            (Kind::LineDistance, &[p, a, b]) => {
                let foot = a + way(b - a) * (p - a).dot(&way(b - a));
                Some(DimensionKind::Linear {
                    points: [foot, p],
                    angle: angle_of(b - a) + PI / 2.0,
                    line_at: p,
                })
            }
            (Kind::Angle, &[a, b, c, d]) => {
                Some(DimensionKind::Angle { lines: [[a, b], [c, d]], arc_at: a })
            }
            (Kind::Direction, &[a, b]) => Some(DimensionKind::Angle {
                lines: [[a, a + Vector2::x() * (b - a).norm()], [a, b]],
                arc_at: a,
            }),
            (Kind::Radius | Kind::Diameter, _) => {
                let (center, curve) = (self.middle(dimension), self.curve(dimension.circles[0]));
                Some(match dimension.kind {
                    Kind::Radius => DimensionKind::Radius { center, point: curve.at(0.5) },
                    _ => DimensionKind::Diameter {
                        points: [curve.at(0.125), center - (curve.at(0.125) - center)],
                    },
                })
            }
            _ => None,
        };
        match kind {
            Some(kind) => DimensionGraphics::new(
                kind,
                placed.unwrap_or_else(|| text_place(kind, &self.bounds, self.size)),
            ),
            None => DimensionGraphics::text_only(placed.unwrap_or_else(|| self.middle(dimension))),
        }
    }

    /// Whether the whole sketch is on one side of a line.
    fn is_outermost(&self, [a, b]: [Point2; 2]) -> bool {
        let side = |point: &Point2| way(b - a).perp(&(point - a));
        [1.0, -1.0]
            .iter()
            .any(|sign| self.points.iter().all(|point| sign * side(point) < 1e-3 * self.size))
    }

    /// Where the signs of a relation go: one on each line, point or circle that it speaks of.
    pub fn signs(&self, relation: &Constraint) -> Vec<Point2> {
        let on_lines =
            || relation.segments().into_iter().map(|[a, b]| self.at(a).lerp(&self.at(b), 0.35));
        let on_circles = || relation.circles.iter().map(|&id| self.curve(id).at(0.3));
        match (relation.kind, &relation.points[..]) {
            (
                Kind::Fixed
                | Kind::Coincident
                | Kind::OnLine
                | Kind::Midpoint
                | Kind::OnCircle
                | Kind::OnEllipse,
                &[p, ..],
            ) => vec![self.at(p)],
            (Kind::Symmetric, &[p, q, ..]) => vec![self.at(p), self.at(q)],
            (Kind::Tangent, &[a, b]) => {
                let line = self.line([a, b]);
                vec![
                    line.at(line.nearest(self.at(self.sketch.circles[relation.circles[0]].center))),
                ]
            }
            _ => on_lines().chain(on_circles()).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::Side;
    use crate::sketch::tests::sketch;

    #[test]
    fn nested_dimensions_stand_outside_the_shape_with_their_arrows_the_value_apart() {
        let sketch = sketch("a 0 0, b 60 0, c 60 40, h 20 10", "dx a h; dx a b; distance b c");
        let projected = Projected::new(&sketch, &Side::Top.frame());
        let figures: Vec<DimensionGraphics> =
            sketch.constraints.iter().map(|c| projected.figure(c)).collect();
        assert!(
            figures[1].text_at.y < figures[0].text_at.y
                && figures[0].text_at.y < 0.0
                && figures[2].text_at.x > 60.0
        );
        for (figure, dimension) in figures.iter().zip(sketch.constraints.iter()) {
            assert!(
                ((figure.arrows[0].0 - figure.arrows[1].0).norm() - dimension.value).abs() < 1e-9
            );
        }
        assert_eq!(projected.hull(&sketch.points.ids().collect::<Vec<_>>()).len(), 3);
    }
}
