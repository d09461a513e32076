//! The constraints that a drawn shape shows, and which of them are needed.

use std::collections::BTreeSet;

use crate::geometry::{Point2, Point3};
use crate::sketch::model::edit::Item;
use crate::sketch::model::{Constraint, ConstraintId, Kind, PointId, Sketch};
use crate::support::Budget;

/// A snapped point is exact but for rounding, so this share of the size, or this sine, is plenty.
const SNAPPED: f64 = 1e-6;

impl Sketch {
    /// The distance within which a drawn point is meant to be on something.
    pub(super) fn nearness(&self) -> f64 {
        SNAPPED * self.size()
    }

    /// The point that is at a place, which is added if there is none.
    pub(super) fn point_at(&mut self, at: Point2) -> PointId {
        let nearness = self.nearness();
        let known = self.points.ids().find(|&id| (self.at(id).xy() - at).norm() <= nearness);
        known.unwrap_or_else(|| self.add_point(Point3::new(at.x, at.y, 0.0)))
    }

    /// The same, and a new point is held on what it was put on.
    pub(super) fn attached_point(&mut self, at: Point2) -> PointId {
        let (before, point) = (self.points.len(), self.point_at(at));
        if self.points.len() > before {
            self.attach(point);
        }
        point
    }

    pub(super) fn attach(&mut self, point: PointId) {
        let (at, nearness) = (self.at(point).xy(), self.nearness());
        if at.coords.norm() <= nearness {
            self.offer(Constraint::new(Kind::Fixed, &[point]));
        }
        for curve in self.curve_items() {
            match curve {
                _ if !self.runs_through(curve, point) => {}
                Item::Line([a, b]) if (self.curve_of(curve).at(0.5) - at).norm() <= nearness => {
                    self.offer(Constraint::new(Kind::Midpoint, &[point, a, b]))
                }
                _ => self.offer_on(point, curve),
            }
        }
    }

    /// Whether a curve passes a point that is not its own.
    pub(super) fn runs_through(&self, curve: Item, point: PointId) -> bool {
        !self.points_of(curve).contains(&point)
            && self.curve_of(curve).distance(self.at(point).xy()) <= self.nearness()
    }

    /// Holds a point on the whole line or circle of a curve.
    pub(super) fn offer_on(&mut self, point: PointId, curve: Item) {
        let kind = if matches!(curve, Item::Line(_)) { Kind::OnLine } else { Kind::OnCircle };
        if !self.points_of(curve).contains(&point) {
            self.offer_measured(kind, &[Item::Point(point), curve]);
        }
    }

    /// Keeps a line level or upright if it is.
    pub(super) fn offer_bearing(&mut self, curve: Item) {
        let Item::Line(ends) = curve else { return };
        let way = self.curve_of(curve).tangent(0.5);
        for (kind, sine) in [(Kind::Horizontal, way.y), (Kind::Vertical, way.x)] {
            if sine.abs() <= SNAPPED {
                self.offer(Constraint::new(kind, &ends));
            }
        }
    }

    /// Keeps a curve tangent to those that it runs smoothly into, and says whether there are any.
    pub(super) fn offer_tangents(&mut self, curve: Item) -> bool {
        let way = |item: Item, end: PointId| {
            let shape = self.curve_of(item);
            shape.tangent(shape.nearest(self.at(end).xy()))
        };
        let is_smooth = |&other: &Item| {
            let mut joints = self.ends_of(other).into_iter();
            let is_round = [curve, other].iter().any(|it| matches!(it, Item::Circle(_)));
            is_round
                && self.points_of(other).first() != self.points_of(curve).first()
                && joints.any(|end| {
                    self.ends_of(curve).contains(&end)
                        && way(curve, end).perp(&way(other, end)).abs() <= SNAPPED
                })
        };
        let smooth: Vec<Item> = self.curve_items().into_iter().filter(is_smooth).collect();
        smooth.iter().for_each(|&other| self.offer_measured(Kind::Tangent, &[curve, other]));
        !smooth.is_empty()
    }

    /// The radius of an arc, or the diameter of a circle.
    pub(super) fn offer_size(&mut self, circle: Item) {
        let kind = if self.ends_of(circle).is_empty() { Kind::Diameter } else { Kind::Radius };
        self.offer_measured(kind, &[circle]);
    }

    pub(super) fn offer_measured(&mut self, kind: Kind, items: &[Item]) {
        self.constraint_on(kind, items).into_iter().for_each(|constraint| self.offer(constraint));
    }

    /// Adds a constraint that stands only if the others leave free what it holds.
    pub(super) fn offer(&mut self, constraint: Constraint) {
        let is_known = |known: &Constraint| {
            (known.kind, &known.points, &known.circles)
                == (constraint.kind, &constraint.points, &constraint.circles)
        };
        if constraint.fault(self.axes).is_none() && !self.constraints.iter().any(is_known) {
            self.add_constraint(Constraint { yields: true, ..constraint });
        }
    }

    /// An offer that follows from the rest only in part gives way to its parts, which are tried
    /// again.
    pub(super) fn withdraw_needless_offers(&mut self) {
        for _ in 0..2 {
            // A budget with no limit never runs out.
            let Ok((_, ranks)) = self.ranks_with_yielding_last(&Budget::default()) else { return };
            let last = ranks.dependencies.iter().map(|dependency| dependency.last);
            let needless: BTreeSet<ConstraintId> =
                last.filter(|&id| self.constraints[id].yields).collect();
            let parts =
                Vec::from_iter(needless.iter().flat_map(|&id| self.constraints[id].parts()));
            *self = self.without(&Vec::from_iter(needless.into_iter().map(Item::Constraint)));
            if parts.is_empty() {
                break;
            }
            parts.into_iter().for_each(|part| self.offer(part));
        }
        self.constraints = self.constraints.map(|it| Constraint { yields: false, ..it.clone() });
    }
}
