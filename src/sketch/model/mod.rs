//! A sketch: points, circles and bodies, and the constraints among them.
//!
//! `kind` lists the constraints, `edit` adds and removes things, and `words` names them.

pub(super) mod edit;
mod kind;
mod words;

use crate::geometry::{Bounds3, Point3, Vector2};
use crate::support::{Arena, counted, id};
pub(crate) use kind::{Kind, Quantity};

id!(
    /// A point of a [`Sketch`].
    PointId
);
id!(
    /// A circle or an arc of a [`Sketch`].
    CircleId
);
id!(
    /// A constraint of a [`Sketch`].
    ConstraintId
);

/// No coordinate or value may be larger: a thousand kilometres.
pub(super) const LARGEST_NUMBER: f64 = 1e9;

/// Points in the plane or in space, and the dimensions and relations that should fix their shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Sketch {
    /// 2 in the plane, where every z is 0, and 3 in space.
    pub(crate) axes: usize,
    pub(crate) points: Arena<PointId, Point>,
    pub(crate) circles: Arena<CircleId, Circle>,
    /// Drawn lines. They constrain nothing.
    pub(crate) lines: Vec<[PointId; 2]>,
    /// Points that move as one.
    pub(crate) bodies: Vec<Group>,
    /// The corners of each face, if the sketch is a picture of a polyhedron.
    pub(crate) faces: Vec<Group>,
    pub(crate) constraints: Arena<ConstraintId, Constraint>,
    /// What the file holds that could not be read. While there is any, a verdict is partial.
    pub(crate) unsupported: Vec<String>,
    /// What the reader of its file took for granted.
    pub(crate) notes: Vec<String>,
    /// How far a constraint may be off and still hold, in place of the finest tolerance.
    pub(crate) tolerance: Option<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Point {
    pub name: String,
    pub at: Point3,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Circle {
    pub name: String,
    pub center: PointId,
    pub radius: f64,
    /// For an arc, its ends in counter-clockwise order. They stay on the circle.
    pub ends: Option<[PointId; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Group {
    pub name: String,
    pub points: Vec<PointId>,
}

/// A dimension or a relation. Its operands are as many as [`Kind::operands`] allows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Constraint {
    pub id: String,
    pub kind: Kind,
    pub points: Vec<PointId>,
    pub circles: Vec<CircleId>,
    /// Zero for a relation.
    pub value: f64,
    /// A reference is shown in brackets and constrains nothing.
    pub reference: bool,
    /// It stands only if the others leave free what it holds, like each part of FreeCAD's Block.
    pub yields: bool,
    /// Where the user put its text, from the middle of its points.
    pub label: Option<Vector2>,
}

impl Default for Sketch {
    /// An empty sketch in the plane.
    fn default() -> Self {
        Self {
            axes: 2,
            points: Arena::default(),
            circles: Arena::default(),
            lines: Vec::new(),
            bodies: Vec::new(),
            faces: Vec::new(),
            constraints: Arena::default(),
            unsupported: Vec::new(),
            notes: Vec::new(),
            tolerance: None,
        }
    }
}

impl Sketch {
    pub(crate) fn at(&self, point: PointId) -> Point3 {
        self.points[point].at
    }

    /// The constraints that are not references.
    pub(crate) fn driving(&self) -> impl Iterator<Item = (ConstraintId, &Constraint)> {
        self.constraints.entries().filter(|(_, constraint)| !constraint.reference)
    }

    /// Whether its constraints are only bars, angles and fixed points.
    #[cfg(feature = "window")]
    pub(crate) fn is_framework(&self) -> bool {
        self.driving().all(|(_, c)| matches!(c.kind, Kind::Distance | Kind::Angle | Kind::Fixed))
    }

    /// The length that the sketch's tolerances are shares of. Never zero.
    pub(crate) fn size(&self) -> f64 {
        let span = match self.points.len() {
            0 => 0.0,
            _ => Bounds3::of(self.points.iter().map(|point| point.at)).size().norm(),
        };
        let size = self.circles.iter().map(|circle| 2.0 * circle.radius).fold(span, f64::max);
        if size > 1.0 / LARGEST_NUMBER { size } else { 1.0 }
    }

    /// The lines to draw: those that are listed, or else those that the constraints speak of.
    pub(crate) fn segments(&self) -> Vec<[PointId; 2]> {
        let mut segments = self.lines.clone();
        if segments.is_empty() && self.circles.is_empty() {
            segments.extend(self.constraints.iter().flat_map(Constraint::segments));
        }
        for Group { points, .. } in &self.faces {
            segments
                .extend(points.iter().zip(points.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]));
        }
        let mut seen = std::collections::HashSet::new();
        segments.retain(|&[a, b]| a != b && seen.insert([a.min(b), a.max(b)]));
        segments
    }

    /// Every coordinate, point by point, and then every radius.
    pub(crate) fn unknowns(&self) -> Vec<f64> {
        let coordinates = self.points.iter().flat_map(|point| point.at.iter().take(self.axes));
        coordinates.copied().chain(self.circles.iter().map(|circle| circle.radius)).collect()
    }

    /// Where a coordinate stands among the [`Self::unknowns`].
    pub(crate) fn coordinate(&self, point: PointId, axis: usize) -> usize {
        self.axes * usize::from(point) + axis
    }

    /// Where a radius stands among the [`Self::unknowns`].
    pub(crate) fn radius(&self, circle: CircleId) -> usize {
        self.axes * self.points.len() + usize::from(circle)
    }

    /// The same sketch with other values for its [`Self::unknowns`].
    pub(crate) fn placed(&self, unknowns: &[f64]) -> Self {
        let mut placed = self.clone();
        for point in self.points.ids() {
            for axis in 0..self.axes {
                placed.points[point].at[axis] = unknowns[self.coordinate(point, axis)];
            }
        }
        for circle in self.circles.ids() {
            placed.circles[circle].radius = unknowns[self.radius(circle)];
        }
        placed
    }
}

impl Constraint {
    /// A constraint on points, as yet with no id and no value.
    pub fn new(kind: Kind, points: &[PointId]) -> Self {
        let (id, points, circles) = (String::new(), points.to_vec(), Vec::new());
        Self { id, kind, points, circles, value: 0.0, reference: false, yields: false, label: None }
    }

    #[must_use]
    pub fn on(self, circles: &[CircleId]) -> Self {
        Self { circles: circles.to_vec(), ..self }
    }

    #[must_use]
    pub fn valued(self, value: f64) -> Self {
        Self { value, ..self }
    }

    /// Whether it says that two points are one, in so many words or as a zero distance.
    pub fn is_coincidence(&self) -> bool {
        self.kind == Kind::Coincident || self.kind == Kind::Distance && self.value == 0.0
    }

    /// Its two ends, if it is a bar.
    pub fn bar(&self) -> Option<[PointId; 2]> {
        let ends = self.points.first_chunk().copied();
        ends.filter(|_| self.kind == Kind::Distance && self.value > 0.0)
    }

    /// The pairs of its points that it treats as lines.
    pub fn segments(&self) -> Vec<[PointId; 2]> {
        let skipped = match self.kind {
            _ if self.is_coincidence() => return Vec::new(),
            Kind::Dx | Kind::Dy | Kind::Dz | Kind::OnEllipse => return Vec::new(),
            Kind::LineDistance | Kind::OnLine | Kind::Midpoint => 1,
            Kind::Symmetric => 2,
            _ => 0,
        };
        self.points[skipped..].as_chunks().0.to_vec()
    }

    /// Relations of one equation each that follow from this one, if it has several.
    pub fn parts(&self) -> Vec<Self> {
        let on = |kind, points: &[PointId]| Self::new(kind, points);
        match (self.kind, &self.points[..]) {
            (_, ends) if self.is_coincidence() => {
                vec![on(Kind::Horizontal, ends), on(Kind::Vertical, ends)]
            }
            (Kind::Midpoint, &[p, a, b]) | (Kind::Symmetric, &[a, b, p]) => {
                vec![on(Kind::OnLine, &[p, a, b]), on(Kind::Equal, &[p, a, p, b])]
            }
            (Kind::Symmetric, points @ &[p, q, a, b]) => vec![
                on(Kind::Perpendicular, points),
                on(Kind::Equal, &[a, p, a, q]),
                on(Kind::Equal, &[b, p, b, q]),
            ],
            _ => Vec::new(),
        }
    }

    /// Why this cannot be a constraint of a sketch with so many axes, if it cannot.
    pub fn fault(&self, axes: usize) -> Option<String> {
        let name = || self.kind.name();
        let given = (self.points.len(), self.circles.len());
        if !self.kind.operands().contains(&given) {
            let wanted: Vec<_> = self.kind.operands().iter().copied().map(operands).collect();
            return Some(format!(
                "{} takes {}, not {}",
                name(),
                wanted.join(" or "),
                operands(given)
            ));
        }
        if !self.kind.suits(axes) {
            return Some(format!("{} needs points with {} coordinates", name(), 5 - axes));
        }
        let same_points = matches!(self.points[..], [a, b] if a == b);
        if same_points || self.segments().iter().any(|[a, b]| a == b) {
            return Some("it names one point twice where it needs two".into());
        }
        if matches!(self.circles[..], [a, b] if a == b) {
            return Some("it names one circle twice".into());
        }
        self.value_fault()
    }

    fn value_fault(&self) -> Option<String> {
        let value = self.value;
        let positive = matches!(self.kind, Kind::Radius | Kind::Diameter | Kind::Ratio);
        if !value.is_finite() || value.abs() > LARGEST_NUMBER {
            Some(format!("its value is beyond the limit of {LARGEST_NUMBER:e}"))
        } else if self.kind.quantity() == Some(Quantity::Length) && value < 0.0 {
            Some(format!("a length cannot be negative, and this one is {value}"))
        } else if positive && value <= 0.0 && !self.reference {
            Some(format!("a {} must be above zero, and this one is {value}", self.kind.name()))
        } else {
            None
        }
    }
}

fn operands((points, circles): (usize, usize)) -> String {
    match (points, circles) {
        (_, 0) => counted(points, "point"),
        (0, _) => counted(circles, "circle"),
        _ => format!("{} and {}", counted(points, "point"), counted(circles, "circle")),
    }
}
