//! Points, lines and constraints, in words for the user.

use super::{Constraint, ConstraintId, Kind, PointId, Quantity, Sketch};
use crate::support::{listed, number};

impl Constraint {
    /// Its id, unless that is a mere number such as `c7`, which tells a reader nothing.
    fn given_name(&self) -> Option<&str> {
        let is_number = |rest: &str| rest.trim_end_matches('\'').parse::<usize>().is_ok();
        Some(self.id.as_str()).filter(|id| !id.strip_prefix('c').is_some_and(is_number))
    }

    /// A dimension's text as it is lettered on a drawing.
    #[cfg(feature = "window")]
    pub(crate) fn lettering(&self) -> String {
        let sign = match self.kind {
            Kind::Radius => "R",
            Kind::Diameter => "Ø",
            Kind::Ratio => "ratio ",
            Kind::Difference => "excess ",
            _ => "",
        };
        let is_signed = matches!(self.kind, Kind::Difference);
        let text =
            format!("{sign}{}", self.shown(if is_signed { self.value } else { self.value.abs() }));
        if self.reference { format!("({text})") } else { text }
    }

    /// A value of this constraint's kind, with the degree sign where it is an angle.
    pub(crate) fn shown(&self, value: f64) -> String {
        number(value) + if self.kind.quantity() == Some(Quantity::Degrees) { "°" } else { "" }
    }
}

impl Sketch {
    pub(crate) fn name(&self, point: PointId) -> &str {
        &self.points[point].name
    }

    pub(crate) fn point_list(&self, points: &[PointId]) -> String {
        listed(points.iter().map(|&point| self.name(point)))
    }

    pub(crate) fn id_list(&self, constraints: &[ConstraintId]) -> String {
        let name = |constraint: &Constraint| {
            constraint.given_name().map_or_else(|| self.describe(constraint), String::from)
        };
        listed(constraints.iter().map(|&id| name(&self.constraints[id])))
    }

    /// What a constraint says, after its name if somebody gave it one.
    pub(crate) fn cite(&self, constraint: &Constraint) -> String {
        let says = self.describe(constraint);
        constraint.given_name().map_or_else(|| says.clone(), |name| format!("{name} ({says})"))
    }

    /// "ab", or "p1-p2" where the names are longer.
    pub(crate) fn line_name(&self, ends: [PointId; 2]) -> String {
        let names = ends.map(|end| self.name(end));
        names.join(if names.iter().all(|name| name.chars().count() == 1) { "" } else { "-" })
    }

    /// What a dimension measures, or what a relation says.
    pub(crate) fn subject(&self, constraint: &Constraint) -> String {
        let point = |at: usize| self.name(constraint.points[at]);
        let line = |at: usize| self.line_name([constraint.points[at], constraint.points[at + 1]]);
        let circle = |at: usize| &self.circles[constraint.circles[at]].name;
        match (constraint.kind, constraint.points.len()) {
            (Kind::Distance, _) => format!("distance {}", line(0)),
            (Kind::Dx | Kind::Dy | Kind::Dz, _) => {
                format!("{} from {} to {}", constraint.kind.name(), point(0), point(1))
            }
            (Kind::Angle, _) => format!("angle from {} to {}", line(0), line(2)),
            (Kind::Direction, _) => format!("direction of {}", line(0)),
            (Kind::LineDistance, _) => format!("distance from {} to {}", point(0), line(1)),
            (Kind::Radius | Kind::Diameter, _) => {
                format!("{} of {}", constraint.kind.name(), circle(0))
            }
            (Kind::Ratio, _) => format!("ratio of {} to {}", line(0), line(2)),
            (Kind::Difference, _) => format!("excess of {} over {}", line(0), line(2)),
            (Kind::Horizontal | Kind::Vertical, _) => {
                format!("{} {}", line(0), constraint.kind.name())
            }
            (Kind::Coincident, _) => format!("{} on {}", point(0), point(1)),
            (Kind::Fixed, _) => format!("{} fixed", point(0)),
            (Kind::Equal | Kind::Tangent | Kind::Concentric, 0) => {
                format!("{} and {} {}", circle(0), circle(1), constraint.kind.name())
            }
            (Kind::Tangent | Kind::Concentric, _) => {
                format!("{} tangent to {}", line(0), circle(0))
            }
            (Kind::Parallel | Kind::Perpendicular | Kind::Equal, _) => {
                format!("{} {} to {}", line(0), constraint.kind.name(), line(2))
            }
            (Kind::EqualAngle, _) => {
                format!(
                    "{} to {} at the same angle as {} to {}",
                    line(0),
                    line(2),
                    line(4),
                    line(6)
                )
            }
            (Kind::OnLine, _) => format!("{} on {}", point(0), line(1)),
            (Kind::Midpoint, _) => format!("{} midway along {}", point(0), line(1)),
            (Kind::OnCircle, _) => format!("{} on {}", point(0), circle(0)),
            (Kind::OnEllipse, _) => {
                format!("{} on the ellipse about {} and {}", point(0), point(1), point(2))
            }
            (Kind::Symmetric, 3) => {
                format!("{} and {} symmetric about {}", point(0), point(1), point(2))
            }
            (Kind::Symmetric, _) => {
                format!("{} and {} symmetric about {}", point(0), point(1), line(2))
            }
        }
    }

    /// "distance ab = 40", "ab horizontal".
    pub(crate) fn describe(&self, constraint: &Constraint) -> String {
        match constraint.kind.quantity() {
            Some(_) => {
                format!("{} = {}", self.subject(constraint), constraint.shown(constraint.value))
            }
            None => self.subject(constraint),
        }
    }
}
