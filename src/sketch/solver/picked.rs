//! The constraint that some picked points, lines and circles would take.

use super::natural;
use super::translate::Translator;
use crate::sketch::model::edit::Item;
use crate::sketch::model::{Constraint, Kind, PointId, Sketch};

impl Sketch {
    /// The constraint of one kind on some picked items, at its drawn value, if they suit it.
    pub(crate) fn constraint_on(&self, kind: Kind, picked: &[Item]) -> Option<Constraint> {
        let mut constraint = Constraint::new(kind, &[]);
        let mut lines: Vec<[PointId; 2]> = Vec::new();
        for item in picked {
            match *item {
                Item::Point(point) => constraint.points.push(point),
                Item::Line(ends) => lines.push(ends),
                Item::Circle(circle) => constraint.circles.push(circle),
                Item::Constraint(_) => return None,
            }
        }
        let shape = (constraint.points.len(), lines.len());
        let suits = match kind {
            Kind::LineDistance | Kind::OnLine | Kind::Midpoint => shape == (1, 1),
            Kind::Symmetric => matches!(shape, (2, 1) | (3, 0)),
            Kind::Coincident => shape.1 == 0,
            _ => shape.0 == 0 || shape.1 == 0 && shape.0 <= 2,
        };
        // An angle is read from the corner outwards.
        if let [first, second] = &mut lines[..] {
            let corner = first.iter().copied().find(|end| second.contains(end));
            [first, second].into_iter().filter(|l| Some(l[1]) == corner).for_each(|l| l.reverse());
        }
        constraint.points.extend(lines.concat());
        let faultless = constraint.clone().valued(1.0).fault(self.axes).is_none();
        (suits && faultless).then(|| natural::measured(&Translator::new(self), constraint))
    }
}
