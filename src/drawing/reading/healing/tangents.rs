//! Makes slanted lines that nearly touch arcs touch them exactly. A line that is off by a hair
//! would cut its arc twice, and far apart.

use super::gaps::move_end;
use crate::drawing::View;
use crate::drawing::reading::curves::{Contacts, open_ends};
use crate::geometry::{Curve2, Point2, Vector2};

/// What an end of a line rests on: a circle, or a point, which is a circle of no size.
#[derive(Clone, Copy)]
struct Rest {
    center: Point2,
    /// Positive if the centre is to the left of the line.
    radius: f64,
}

/// Moves lines, and the ends of arcs that they run into, by about `reach` at most.
pub fn make_exact(view: &mut View, reach: f64) {
    let before: Vec<Curve2> = view.strokes.iter().map(|stroke| stroke.curve.clone()).collect();
    let contacts = Contacts::new(before.iter().enumerate());
    for (index, line) in before.iter().enumerate() {
        let &Curve2::Line { from, to } = line else { continue };
        let rests = [from, to].map(|end| rest_of(line, end, &contacts, reach));
        let is_due = (to - from).amin() > reach && rests.iter().any(|rest| rest.radius != 0.0);
        let Some(ends) = is_due.then(|| common_tangent(rests)).flatten() else { continue };
        view.strokes[index].curve = Curve2::Line { from: ends[0], to: ends[1] };
        for (old, new) in [from, to].into_iter().zip(ends).filter(|(old, new)| old != new) {
            for (other, arc) in contacts.at(old, reach).filter(|(_, one)| one.as_conic().is_some())
            {
                let side =
                    open_ends(arc).iter().position(|(end, _)| (end - old).norm() <= 3.0 * reach);
                side.into_iter()
                    .for_each(|side| move_end(&mut view.strokes[other].curve, side, new));
            }
        }
    }
}

fn rest_of(line: &Curve2, end: Point2, contacts: &Contacts, reach: f64) -> Rest {
    let touched = contacts.at(end, reach).find_map(|(_, curve)| {
        let &Curve2::Arc { center, radius, .. } = curve else { return None };
        let is_tangent = (center - end).dot(&line.tangent(0.5)).abs() <= 3.0 * reach;
        is_tangent.then(|| Rest { center, radius: radius.copysign(line.offset(center)) })
    });
    touched.unwrap_or(Rest { center: end, radius: 0.0 })
}

fn common_tangent([a, b]: [Rest; 2]) -> Option<[Point2; 2]> {
    let between = b.center - a.center;
    let (along, sine) = (between.try_normalize(0.0)?, (b.radius - a.radius) / between.norm());
    let left = along * sine + Vector2::new(-along.y, along.x) * (1.0 - sine * sine).sqrt();
    (sine.abs() < 1.0).then(|| [a, b].map(|rest| rest.center - left * rest.radius))
}
