//! Constraints, fixes and brackets, in words for the user.

use super::edit::Fix;
use super::framework::{Bar, Bracket, Factor, MOST_TERMS, Meaning, Step};
use super::kind::{Kind, Quantity};
use super::model::{Constraint, ConstraintId, PointId, Sketch};

/// A list in a sentence is cut short after this many items.
const MOST_LISTED: usize = 12;

/// "1 point", "2 points".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub(crate) fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > MOST_LISTED {
        let more = items.split_off(MOST_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// To three decimals without trailing zeros, or to two figures if that would show nothing.
pub(crate) fn number(value: f64) -> String {
    let decimals = match value.abs() {
        small if (1e-7..5e-4).contains(&small) => 1 - small.log10().floor() as i32,
        _ => 3,
    };
    let text = format!("{value:.*}", decimals as usize);
    let text = text.trim_end_matches('0').trim_end_matches('.');
    if text == "-0" { "0" } else { text }.to_owned()
}

/// The text with a capital first.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

impl Constraint {
    /// Its id, unless that is a mere number such as `c7`, which tells a reader nothing.
    fn given_name(&self) -> Option<&str> {
        let is_number = |rest: &str| rest.trim_end_matches('\'').parse::<usize>().is_ok();
        Some(self.id.as_str()).filter(|id| !id.strip_prefix('c').is_some_and(is_number))
    }

    /// A dimension's text as it is lettered on a drawing.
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
    pub(crate) fn line_name(&self, ends: Bar) -> String {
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

    /// A fix as an order.
    pub(crate) fn advise(&self, fix: &Fix) -> String {
        let named = |id: &ConstraintId| self.cite(&self.constraints[*id]);
        match fix {
            Fix::Add(constraint) => format!("Add {}", self.describe(constraint)),
            Fix::Drop(id) => format!("Remove {}", named(id)),
            Fix::MakeReference(id) => format!("Make {} a reference", named(id)),
            Fix::Set(id, value) => {
                format!("Change {} to {}, as drawn", named(id), self.constraints[*id].shown(*value))
            }
        }
    }

    /// One step of a construction.
    pub(crate) fn step_in_words(&self, step: &Step, first: bool) -> String {
        let (points, dimensions) = (self.point_list(&step.points), self.id_list(&step.dimensions));
        match (first, step.points.len()) {
            (true, _) if step.dimensions.is_empty() => format!("Start from {points}"),
            (true, _) => format!("Start from {points}, by {dimensions}"),
            (false, 1) => format!("Place {points} by {dimensions}"),
            (false, _) => format!("Place {points} at once: {dimensions} must be solved together"),
        }
    }

    /// When a factor of the pure condition vanishes.
    pub(crate) fn meaning(&self, factor: &Factor) -> String {
        let lines = |bars: &[Bar]| listed(bars.iter().map(|&bar| self.line_name(bar)));
        match &factor.meaning {
            Meaning::Flat(points) if points.len() == 3 => {
                format!("{} are in line", self.point_list(points))
            }
            Meaning::Flat(points) => format!("{} are in one plane", self.point_list(points)),
            Meaning::Concurrent(bars) => {
                format!("the bars {} meet in a point or are parallel", lines(bars))
            }
            Meaning::Conic(points) => format!("{} lie on one conic", self.point_list(points)),
            Meaning::Complex(bars) => {
                format!(
                    "the bars {} lie in one linear complex, as when all meet one line",
                    lines(bars)
                )
            }
            Meaning::Stress(bars) => {
                format!("the bars {} can bear a stress with no load", lines(bars))
            }
        }
    }

    /// The names within a bracket: of points, or of bars.
    pub(crate) fn bracket_names(&self, bracket: &Bracket) -> Vec<String> {
        match bracket {
            Bracket::Points(points) => {
                points.iter().map(|&point| self.name(point).to_owned()).collect()
            }
            Bracket::Lines(lines) => lines.iter().map(|&line| self.line_name(line)).collect(),
        }
    }

    /// A factor in brackets, such as `[a b e][c d f] - [a b f][c d e]`, cut short if it is long.
    pub(crate) fn formula(&self, factor: &Factor) -> String {
        let Some(polynomial) = &factor.polynomial else {
            return format!("(not written out: beyond the limit of {MOST_TERMS} terms)");
        };
        let mut text = String::new();
        for (coefficient, product) in polynomial.terms().take(MOST_LISTED) {
            text += if coefficient < 0 { " - " } else { " + " };
            text.extend((coefficient.abs() != 1).then(|| coefficient.abs().to_string()));
            text.extend(product.iter().map(|b| format!("[{}]", self.bracket_names(b).join(" "))));
        }
        let more = polynomial.terms().len().saturating_sub(MOST_LISTED);
        text.extend((more > 0).then(|| format!(" and {}", counted(more, "more term"))));
        text.trim_start_matches(" + ").to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_but_a_small_one_is_not_zero() {
        let shown = [60.0, 12.3456, -1e-12, 0.00031, 100.0].map(number);
        assert_eq!(shown, ["60", "12.346", "0", "0.00031", "100"]);
    }
}
