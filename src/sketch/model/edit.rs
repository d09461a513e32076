//! Adding things to a sketch, and taking them out with all that rests on them.

use std::collections::HashSet;

use super::{Circle, CircleId, Constraint, ConstraintId, Group, Point, PointId, Sketch};
#[cfg(any(test, feature = "window"))]
use crate::geometry::Point3;
use crate::support::Arena;

/// Anything in a sketch that can be picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Point(PointId),
    #[cfg_attr(not(feature = "window"), expect(dead_code, reason = "only the window picks one"))]
    Line([PointId; 2]),
    Circle(CircleId),
    Constraint(ConstraintId),
}

impl Sketch {
    /// Adds a point under the first free name of a, b, ..., z, a1, b1, ...
    #[cfg(any(test, feature = "window"))]
    pub(crate) fn add_point(&mut self, at: Point3) -> PointId {
        let name = first_free(self.points.iter().map(|point| &point.name), |number| {
            let (letter, round) = (char::from(b'a' + (number % 26) as u8), number / 26);
            if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
        });
        self.points.add(Point { name, at })
    }

    /// Lists the lines that are drawn now, so that no new constraint is taken for one more.
    pub(crate) fn keep_lines(&mut self) {
        self.lines = self.segments();
    }

    #[cfg(feature = "window")]
    pub(crate) fn add_line(&mut self, ends: [PointId; 2]) {
        self.keep_lines();
        if ends[0] != ends[1] && !self.lines.iter().any(|&line| same_line(line, ends)) {
            self.lines.push(ends);
        }
    }

    #[cfg(any(test, feature = "window"))]
    pub(crate) fn add_circle(
        &mut self,
        center: PointId,
        radius: f64,
        ends: Option<[PointId; 2]>,
    ) -> CircleId {
        self.keep_lines();
        let name = first_free(self.circles.iter().map(|c| &c.name), |n| format!("k{}", n + 1));
        self.circles.add(Circle { name, center, radius, ends })
    }

    #[cfg(any(test, feature = "window"))]
    pub(crate) fn add_body(&mut self, points: Vec<PointId>) {
        let name = first_free(self.bodies.iter().map(|b| &b.name), |n| format!("body{}", n + 1));
        self.bodies.push(Group { name, points });
    }

    /// Adds a constraint under the next free id.
    pub(crate) fn add_constraint(&mut self, constraint: Constraint) -> ConstraintId {
        let next = self.constraints.len() + 1;
        let id = first_free(self.constraints.iter().map(|c| &c.id), |n| format!("c{}", next + n));
        self.constraints.add(Constraint { id, ..constraint })
    }

    /// The sketch less some items and all that rests on them.
    pub(crate) fn without(&self, items: &[Item]) -> Self {
        let mut left = Self { axes: self.axes, tolerance: self.tolerance, ..Self::default() };
        (left.unsupported, left.notes) = (self.unsupported.clone(), self.notes.clone());
        let kept_point = |(id, point): (PointId, &Point)| {
            (!items.contains(&Item::Point(id))).then(|| left.points.add(point.clone()))
        };
        let point: Arena<PointId, _> = self.points.entries().map(kept_point).collect();
        let pair = |[a, b]: [PointId; 2]| Some([point[a]?, point[b]?]);
        let kept_circle = |(id, old): (CircleId, &Circle)| {
            let center = point[old.center].filter(|_| !items.contains(&Item::Circle(id)))?;
            let ends = old.ends.map_or(Some(None), |ends| pair(ends).map(Some))?;
            Some(left.circles.add(Circle { center, ends, ..old.clone() }))
        };
        let circle: Arena<CircleId, _> = self.circles.entries().map(kept_circle).collect();
        let gone =
            |line| items.iter().any(|&item| matches!(item, Item::Line(l) if same_line(l, line)));
        let kept_constraint = |(id, old): (ConstraintId, &Constraint)| {
            let doomed =
                items.contains(&Item::Constraint(id)) || old.segments().into_iter().any(gone);
            let points = old.points.iter().map(|&p| point[p]).collect::<Option<_>>()?;
            let circles = old.circles.iter().map(|&c| circle[c]).collect::<Option<_>>()?;
            (!doomed).then(|| Constraint { points, circles, ..old.clone() })
        };
        let groups = |groups: &[Group], fewest: usize| {
            let kept = groups.iter().map(|group| Group {
                name: group.name.clone(),
                points: group.points.iter().filter_map(|&p| point[p]).collect(),
            });
            kept.filter(|group| group.points.len() >= fewest).collect()
        };
        left.constraints = self.constraints.entries().filter_map(kept_constraint).collect();
        let lines = if items.is_empty() { self.lines.clone() } else { self.segments() };
        left.lines = lines.into_iter().filter(|&line| !gone(line)).filter_map(pair).collect();
        (left.bodies, left.faces) = (groups(&self.bodies, 2), groups(&self.faces, 3));
        left
    }
}

pub(in crate::sketch) fn same_line([a, b]: [PointId; 2], other: [PointId; 2]) -> bool {
    other == [a, b] || other == [b, a]
}

fn first_free<'a>(
    taken: impl Iterator<Item = &'a String>,
    name: impl Fn(usize) -> String,
) -> String {
    let taken: HashSet<&String> = taken.collect();
    (0..=taken.len()).map(name).find(|name| !taken.contains(name)).unwrap_or_default()
}
