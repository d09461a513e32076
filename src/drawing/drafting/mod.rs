//! The geometry of drawing by hand: figures from points, and what the tools make of curves.

mod alteration;
mod fillet;
mod offset;
mod snapping;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

pub(crate) use self::alteration::{Alteration, Refusal};
pub(crate) use self::fillet::corner_at;
pub(crate) use self::offset::chain_through;
pub(crate) use self::snapping::{Catch, Mitre, Snap, Snapper};
use super::{Mark, Pattern, Pen, Role, Sheet, Stroke, Style};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, angle_of};

/// No typed length is longer, so that nothing overflows later.
const MAX_TYPED: f64 = 1e7;

/// What can be drawn, by the points that it takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Figure {
    /// Its ends.
    Line,
    /// Two opposite corners.
    Rectangle,
    /// The centre and a point on it.
    Circle,
    /// The centre, the start, and the direction in which it ends, counter-clockwise.
    Arc,
}

impl Figure {
    /// The curves that these points make, if they are enough and it has any size.
    pub fn through(self, points: &[Point2]) -> Option<Vec<Curve2>> {
        let line = |from, to| Curve2::Line { from, to };
        let curves = match (self, points) {
            (Self::Line, &[from, to]) => vec![line(from, to)],
            (Self::Rectangle, &[a, c]) => {
                let (b, d) = (Point2::new(c.x, a.y), Point2::new(a.x, c.y));
                vec![line(a, b), line(b, c), line(c, d), line(d, a)]
            }
            (Self::Circle, &[center, on]) => vec![Curve2::circle(center, (on - center).norm())],
            (Self::Arc, &[center, first, last]) => vec![arc(center, [first, last])],
            _ => return None,
        };
        curves.iter().all(|curve| curve.length() > 0.0).then_some(curves)
    }
}

/// Counter-clockwise from one point to the direction of another.
fn arc(center: Point2, [first, last]: [Point2; 2]) -> Curve2 {
    let (radius, start) = ((first - center).norm(), angle_of(first - center));
    Curve2::Arc { center, radius, start, sweep: (angle_of(last - center) - start).rem_euclid(TAU) }
}

fn is_closed(curve: &Curve2, tolerance: f64) -> bool {
    (curve.at(0.0) - curve.at(1.0)).norm() <= tolerance
}

/// A number as it is typed, within the limit.
pub(crate) fn typed_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|x: &f64| x.abs() <= MAX_TYPED)
}

/// The point that typed text names: `25` towards the pointer, `25,10` across and up, or `25<30`
/// at an angle. `millimetres` is the length of one unit of the sheet.
pub(crate) fn typed_point(
    text: &str,
    from: Point2,
    pointer: Point2,
    millimetres: f64,
) -> Option<Point2> {
    let number = typed_number;
    let step = if let Some((x, y)) = text.split_once(',') {
        Vector2::new(number(x)?, number(y)?)
    } else if let Some((length, degrees)) = text.split_once('<') {
        crate::geometry::heading(number(degrees)?.to_radians()) * number(length)?
    } else {
        (pointer - from).try_normalize(0.0).unwrap_or(Vector2::x()) * number(text)?
    };
    Some(from + step / millimetres)
}

/// The place of the curve that is nearest to a point, within a reach. The later wins a tie.
pub(crate) fn curve_at(curves: &[Curve2], point: Point2, reach: f64) -> Option<usize> {
    let away = curves.iter().map(|curve| curve.distance(point)).enumerate().rev();
    away.filter(|&(_, away)| away <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

/// The places of the curves that lie wholly in a box.
pub(crate) fn curves_within(curves: &[Curve2], area: Bounds2) -> Vec<usize> {
    let is_in = |&at: &usize| curves[at].bounds().corners().all(|corner| area.contains(corner));
    (0..curves.len()).filter(is_in).collect()
}

/// A line with its end at `end` taken to another point, if it has an end there.
pub(crate) fn stretched(curve: &Curve2, end: Point2, target: Point2) -> Option<Curve2> {
    let [from, to] = match *curve {
        Curve2::Line { from, to } if from == end => [target, to],
        Curve2::Line { from, to } if to == end => [from, target],
        _ => return None,
    };
    (from != to).then_some(Curve2::Line { from, to })
}

impl Sheet {
    /// Takes the lines of the part off the sheet, given each mark's role, and leaves the rest.
    pub(crate) fn take_strokes(&mut self, roles: &[Role]) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        for (mark, &role) in std::mem::take(&mut self.marks).into_iter().zip(roles) {
            match role.style() {
                Some(style) => strokes.push(Stroke::new(mark.curve, style)),
                None => self.marks.push(Mark { role, ..mark }),
            }
        }
        strokes
    }

    /// The sheet with these lines of the part added.
    pub(crate) fn with_strokes(&self, strokes: &[Stroke]) -> Self {
        let [solid, dashed] = [("VISIBLE", Pattern::Continuous), ("HIDDEN", Pattern::Dashed)]
            .map(|(layer, pattern)| Pen { layer: layer.into(), pattern, ..Pen::default() })
            .map(std::sync::Arc::new);
        let mark = |stroke: &Stroke| match stroke.style {
            Style::Solid => {
                Mark { curve: stroke.curve.clone(), pen: solid.clone(), role: Role::Visible }
            }
            Style::Dashed => {
                Mark { curve: stroke.curve.clone(), pen: dashed.clone(), role: Role::Hidden }
            }
        };
        let mut sheet = self.clone();
        sheet.marks.extend(strokes.iter().map(mark));
        sheet
    }
}
