//! Changing a sketch: adding, removing, dragging, and applying what the analysis suggests.

use std::collections::HashSet;

use super::equation::{Equation, Measure};
use super::kind::Kind;
use super::model::{Circle, CircleId, Constraint, ConstraintId, Group, Point, PointId, Sketch};
use super::natural;
use super::system::System;
use super::translate::Translator;
use crate::geometry::Point3;
use crate::support::{Arena, Budget, Exhausted};

/// How hard the pointer pulls, against 1 for a constraint.
const PULL: f64 = 0.05;
/// The solver's steps towards the pointer in one frame, and then back on to the constraints.
const DRAG_STEPS: [usize; 2] = [6, 20];

/// One change that the analysis suggests.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Fix {
    Add(Constraint),
    Drop(ConstraintId),
    MakeReference(ConstraintId),
    Set(ConstraintId, f64),
}

impl Fix {
    /// A spare dimension is still worth reading; a spare relation is not.
    pub(super) fn giving_up(sketch: &Sketch, id: ConstraintId) -> Self {
        match sketch.constraints[id].kind.quantity() {
            Some(_) => Self::MakeReference(id),
            None => Self::Drop(id),
        }
    }

    pub(super) fn gives_up(&self, constraint: ConstraintId) -> bool {
        matches!(*self, Self::Drop(id) | Self::MakeReference(id) if id == constraint)
    }
}

/// Anything in a sketch that can be picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Point(PointId),
    Line([PointId; 2]),
    Circle(CircleId),
    Constraint(ConstraintId),
}

impl Sketch {
    /// Adds a point under the first free name of a, b, ..., z, a1, b1, ...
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

    pub(crate) fn add_line(&mut self, ends: [PointId; 2]) {
        self.keep_lines();
        if ends[0] != ends[1] && !self.lines.iter().any(|&line| same_line(line, ends)) {
            self.lines.push(ends);
        }
    }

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

    /// Gives every reference the value that it has as the sketch stands.
    pub(crate) fn measure_references(&mut self) {
        let translator = Translator::new(self);
        let references = self.constraints.entries().filter(|(_, constraint)| constraint.reference);
        let values: Vec<_> = references.map(|(id, c)| (id, translator.measure(c))).collect();
        for (id, value) in values {
            self.constraints[id].value = value;
        }
    }

    /// The sketch with some fixes made. It is not solved again.
    pub(crate) fn fixed(&self, fixes: &[Fix]) -> Self {
        let (mut sketch, mut dropped) = (self.clone(), Vec::new());
        for fix in fixes {
            match fix {
                Fix::Add(constraint) => {
                    sketch.keep_lines();
                    sketch.add_constraint(constraint.clone());
                }
                Fix::Drop(id) => dropped.push(Item::Constraint(*id)),
                Fix::MakeReference(id) => sketch.constraints[*id].reference = true,
                Fix::Set(id, value) => sketch.constraints[*id].value = *value,
            }
        }
        sketch.measure_references();
        sketch.without(&dropped)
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

    /// One frame of a drag: the sketch with the point of this name nearer to a place, as far as its
    /// constraints allow. None if there is no such point, or no position that holds is close by.
    pub fn drag(
        &self,
        point: &str,
        to: Point3,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let point = self.points.ids().find(|&id| self.name(id) == point);
        point.map_or(Ok(None), |point| self.dragged(&[(point, to)], budget))
    }

    /// The sketch with some points as near their targets as its constraints allow. None if no such
    /// position is found close by, as in a conflict.
    pub(crate) fn dragged(
        &self,
        targets: &[(PointId, Point3)],
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let coordinates = targets.iter().flat_map(|&(point, to)| {
            (0..self.axes).map(move |axis| (self.coordinate(point, axis), to[axis]))
        });
        self.pulled(coordinates, budget)
    }

    /// The same for the radius of a circle.
    pub(crate) fn resized(
        &self,
        circle: CircleId,
        radius: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        self.pulled([(self.radius(circle), radius)].into_iter(), budget)
    }

    fn pulled(
        &self,
        targets: impl Iterator<Item = (usize, f64)>,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let system = System::new(self);
        let pull = |(index, to)| Equation {
            scale: PULL,
            ..Equation::new([(1.0, Measure::Unknown(index))], to)
        };
        let mut pulled = system.clone();
        pulled.equations.extend(targets.map(pull));
        let near = pulled.descend(&self.unknowns(), DRAG_STEPS[0], budget)?;
        self.settled(&system, &near.unknowns, budget)
    }

    /// The sketch moved some millimetres along a free motion, and put back on its constraints.
    pub(crate) fn flexed(
        &self,
        velocity: &[f64],
        amount: f64,
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        self.settled(&System::new(self), &self.pushed(velocity, amount), budget)
    }

    /// The unknowns after a straight push along a motion.
    pub(crate) fn pushed(&self, velocity: &[f64], amount: f64) -> Vec<f64> {
        self.unknowns().iter().zip(velocity).map(|(x, speed)| x + amount * speed).collect()
    }

    fn settled(
        &self,
        system: &System,
        near: &[f64],
        budget: &Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let attempt = system.descend(near, DRAG_STEPS[1], budget)?;
        let mut settled = self.placed(&attempt.unknowns);
        settled.measure_references();
        let sound = attempt.holds && settled.circles.iter().all(|circle| circle.radius > 0.0);
        Ok(sound.then_some(settled))
    }
}

pub(super) fn same_line([a, b]: [PointId; 2], other: [PointId; 2]) -> bool {
    other == [a, b] || other == [b, a]
}

fn first_free<'a>(
    taken: impl Iterator<Item = &'a String>,
    name: impl Fn(usize) -> String,
) -> String {
    let taken: HashSet<&String> = taken.collect();
    (0..=taken.len()).map(name).find(|name| !taken.contains(name)).unwrap_or_default()
}
