//! The whole line or circle that a face leaves in a chart.

use smallvec::{SmallVec, smallvec};

use crate::geometry::figure::{Bend, Segment, left_of};
use crate::geometry::{Point2, Profile, Surface, Vector2, angle_of};
use crate::history::target::TargetFace;
use crate::history::tool::Chart;

/// Forward is counter-clockwise round a circle, and has a line's normal on the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Carrier {
    Line { normal: Vector2, offset: f64 },
    Circle { center: Point2, radius: f64 },
}

impl Carrier {
    /// The line on which one coordinate has a value.
    pub fn level(axis: usize, offset: f64) -> Self {
        Self::Line { normal: Vector2::ith(axis, 1.0), offset }
    }

    fn through(point: Point2, normal: Vector2) -> Self {
        let normal = normal.normalize() * normal[normal.iamax()].signum();
        Self::Line { normal, offset: normal.dot(&point.coords) }
    }

    /// Of a face that a sweep in this chart can have as a wall.
    pub fn of(face: &TargetFace, chart: &Chart, slack: f64) -> Option<Self> {
        let (direction, middle) = (chart.frame.towards, face.surface.foot(face.bounds.center()));
        let turned = match face.surface {
            Surface::Plane(_) if chart.is_turned => {
                let height = face.level(direction, slack)? - chart.origin.coords.dot(&direction);
                return Some(Self::level(1, height));
            }
            Surface::Plane(plane) => {
                let mut normal = chart.frame.flatten(plane.normal);
                if face.is_negligible(normal.amin(), slack) {
                    let lesser = normal.iamin();
                    normal[lesser] = 0.0;
                }
                let is_wall = face.is_negligible(plane.normal.dot(&direction), slack);
                return is_wall.then(|| Self::through(chart.split(middle).0, normal));
            }
            Surface::Turned(turned) => turned,
        };
        let is_parallel =
            face.is_negligible(turned.axis.direction().cross(&direction).norm(), slack);
        let on_axis = |height: f64| chart.split(turned.axis.at(height)).0;
        let height = turned.axis.frame.height(face.bounds.center());
        if !chart.is_turned {
            let radius = turned.as_cylinder().filter(|_| is_parallel)?;
            return Some(Self::Circle { center: on_axis(height), radius });
        }
        let placed = |point: Point2| Point2::new(point.x, on_axis(point.y).y);
        let (is_coaxial, carrier) = match turned.profile {
            Profile::Round { center, radius } => (
                on_axis(center.y).x <= slack && (is_parallel || center.x == 0.0),
                Self::Circle { center: placed(center), radius },
            ),
            Profile::Straight { radius, slope } => {
                let [a, b] = [height, height + 1.0].map(|y| Point2::new(radius + slope * y, y));
                let carrier = Self::through(placed(a), left_of(placed(b) - placed(a)));
                (is_parallel && on_axis(height).x <= slack, carrier)
            }
        };
        is_coaxial.then_some(carrier)
    }

    /// The coordinate that is constant along it, and its value.
    pub fn as_level(&self) -> Option<(usize, f64)> {
        match *self {
            Self::Line { normal, offset } if normal.amin() == 0.0 => Some((normal.iamax(), offset)),
            _ => None,
        }
    }

    pub fn is_circle(&self) -> bool {
        matches!(self, Self::Circle { .. })
    }

    pub fn distance(&self, point: Point2) -> f64 {
        match *self {
            Self::Line { normal, offset } => normal.dot(&point.coords) - offset,
            Self::Circle { center, radius } => (point - center).norm() - radius,
        }
    }

    /// A number that grows forward.
    pub fn place(&self, point: Point2) -> f64 {
        match *self {
            Self::Line { normal, .. } => normal.perp(&point.coords),
            Self::Circle { center, .. } => angle_of(point - center),
        }
    }

    pub fn segment(&self, from: Point2, to: Point2, is_forward: bool) -> Segment {
        let bend = match *self {
            Self::Line { .. } => None,
            Self::Circle { center, radius } => Some(Bend { center, radius, is_left: is_forward }),
        };
        Segment { from, to, bend }
    }

    /// Whether the two stay within the slack of each other, at all these points of a room.
    pub fn is_same(&self, other: &Self, corners: &[Point2], slack: f64) -> bool {
        match (*self, *other) {
            (Self::Line { normal: a, .. }, Self::Line { normal: b, .. }) => {
                corners.iter().all(|&at| {
                    (self.distance(at) - other.distance(at) * a.dot(&b).signum()).abs() <= slack
                })
            }
            (Self::Circle { center: a, radius: r }, Self::Circle { center: b, radius: s }) => {
                (a - b).norm() + (r - s).abs() <= slack
            }
            _ => false,
        }
    }

    /// Those that come within the slack of touching do so, at one point.
    pub fn crossings(&self, other: &Self, slack: f64) -> SmallVec<[Point2; 2]> {
        let chord = |foot: Point2, way: Vector2, overlap: f64, squared: f64| match overlap {
            _ if overlap < -slack => smallvec![],
            _ if overlap <= slack => smallvec![foot],
            _ => smallvec![foot + way * squared.sqrt(), foot - way * squared.sqrt()],
        };
        match (*self, *other) {
            (Self::Line { normal: a, offset: p }, Self::Line { normal: b, offset: q }) => {
                let point = Point2::new(p * b.y - q * a.y, q * a.x - p * b.x) / a.perp(&b);
                if point.coords.norm().is_finite() { smallvec![point] } else { smallvec![] }
            }
            (Self::Line { normal, .. }, Self::Circle { center, radius }) => {
                let gap = self.distance(center);
                let squared = radius.powi(2) - gap.powi(2);
                chord(center - normal * gap, left_of(normal), radius - gap.abs(), squared)
            }
            (Self::Circle { center: a, radius: r }, Self::Circle { center: b, radius: s }) => {
                let Some(way) = (b - a).try_normalize(slack) else { return smallvec![] };
                let gap = (b - a).norm();
                let along = ((gap * gap + r * r - s * s) / (2.0 * gap)).clamp(-r, r);
                let overlap = (r + s - gap).min(gap - (r - s).abs());
                chord(a + way * along, left_of(way), overlap, r * r - along * along)
            }
            _ => other.crossings(self, slack),
        }
    }
}
