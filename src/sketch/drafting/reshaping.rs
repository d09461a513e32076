//! Gives lines and arcs other ends, and keeps what their constraints meant.

use crate::geometry::Curve2;
use crate::sketch::model::edit::{Item, same_line};
use crate::sketch::model::{Constraint, Kind, PointId, Sketch};

impl Sketch {
    /// An end that is trimmed away takes its dimensions with it.
    pub(super) fn trim(&mut self, curve: Item, kept: &[Curve2]) {
        let (old_ends, known) = (self.ends_of(curve), self.points.len());
        let first = self.reshape(curve, &kept[0]);
        for piece in &kept[1..] {
            let second = self.add_curve(piece, Self::point_at);
            match (first, second) {
                (Item::Circle(_), _) => self.offer_measured(Kind::Equal, &[first, second]),
                _ => self.ends_of(second).into_iter().for_each(|end| self.offer_on(end, first)),
            }
        }
        (known..self.points.len()).for_each(|new| self.attach(new.into()));
        let curves = self.curve_items();
        let (gone, staying): (Vec<_>, Vec<_>) =
            old_ends.into_iter().partition(|&end| self.is_stranded(end, &curves));
        staying.into_iter().for_each(|end| self.offer_on(end, first));
        self.drop_points(&gone);
    }

    /// A corner that is dimensioned stays as a point, where the two legs would meet.
    pub(super) fn fillet(&mut self, legs: [(Item, &Curve2); 2], arc: &Curve2) {
        let legs = legs.map(|(leg, shape)| (self.ends_of(leg), self.reshape(leg, shape)));
        let (curves, mut gone) = (self.curve_items(), Vec::new());
        let is_needed = |sketch: &Self, end: PointId| {
            !sketch.is_stranded(end, &curves)
                || sketch.constraints.iter().any(|it| it.points.contains(&end))
        };
        for (end, leg) in legs.iter().flat_map(|(ends, leg)| ends.iter().map(|&end| (end, *leg))) {
            if is_needed(self, end) { self.offer_on(end, leg) } else { gone.push(end) }
        }
        let fillet = self.add_curve(arc, Self::point_at);
        for (_, leg) in legs {
            if self.ends_of(leg).is_empty() {
                let touching = self.ends_of(fillet).into_iter();
                let contacts = Vec::from_iter(touching.filter(|&end| self.runs_through(leg, end)));
                contacts.into_iter().for_each(|end| self.offer_on(end, leg));
            }
            self.offer_measured(Kind::Tangent, &[leg, fillet]);
        }
        self.offer_size(fillet);
        self.drop_points(&gone);
    }

    fn drop_points(&mut self, points: &[PointId]) {
        *self = self.without(&Vec::from_iter(points.iter().copied().map(Item::Point)));
    }

    /// Moves a curve on to the ends of another stretch of its line or circle.
    fn reshape(&mut self, curve: Item, shape: &Curve2) -> Item {
        if !self.is_open(shape) {
            return curve;
        }
        let ends = shape.ends().map(|end| self.point_at(end));
        let reshaped = match curve {
            Item::Line(old) => self.reroute(old, ends),
            Item::Circle(id) => {
                self.circles[id].ends = Some(ends);
                curve
            }
            Item::Point(_) | Item::Constraint(_) => curve,
        };
        // A point that was held on the curve may now be one of its ends.
        let is_idle = |it: &Constraint| match (it.kind, &it.points[..], &it.circles[..]) {
            (Kind::OnLine, &[p, a, b], _) => p == a || p == b,
            (Kind::OnCircle, [p], &[circle]) => Item::Circle(circle) == curve && ends.contains(p),
            _ => false,
        };
        self.constraints = self.constraints.iter().filter(|it| !is_idle(it)).cloned().collect();
        reshaped
    }

    /// What speaks only of where a line runs passes to the new one. Lengths stay with the old ends.
    fn reroute(&mut self, old: [PointId; 2], new: [PointId; 2]) -> Item {
        use Kind::{Difference, Distance, Equal, Midpoint, Ratio};
        self.lines.retain(|&line| !same_line(line, old));
        self.lines.push(new);
        let mut middles = Vec::new();
        for id in self.constraints.ids() {
            let constraint = &mut self.constraints[id];
            let first = constraint.points.len() - 2 * constraint.segments().len();
            let (points, lines) = constraint.points.split_at_mut(first);
            for line in lines.as_chunks_mut().0.iter_mut().filter(|line| same_line(**line, old)) {
                match constraint.kind {
                    Distance | Equal | Ratio | Difference => {}
                    Midpoint => middles.push(points[0]),
                    _ => *line = if *line == old { new } else { [new[1], new[0]] },
                }
            }
        }
        middles.into_iter().for_each(|middle| self.offer_on(middle, Item::Line(new)));
        Item::Line(new)
    }
}
