//! The drafting tools on a sketch. What they draw comes with the constraints that keep it so.
//!
//! A tool offers every constraint that its result shows. Those that follow from the rest are then
//! withdrawn, so none of them makes the sketch redundant.

mod inference;
mod reshaping;
#[cfg(test)]
mod tests;

use super::figure::Projected;
use super::model::edit::Item;
use super::model::{Constraint, Kind, PointId, Sketch};
use crate::drawing::drafting::Alteration;
use crate::geometry::{Curve2, Point2};

impl Sketch {
    /// Its lines and then its circles, in the order that an [`Alteration`] counts them.
    pub(crate) fn curve_items(&self) -> Vec<Item> {
        let lines = self.segments().into_iter().map(Item::Line);
        lines.chain(self.circles.ids().map(Item::Circle)).collect()
    }

    /// The sketch, which is in the plane, after one use of a tool.
    pub(crate) fn altered(&self, alteration: &Alteration) -> Self {
        let (mut sketch, items) = (self.clone(), self.curve_items());
        sketch.keep_lines();
        match alteration {
            Alteration::Draw(curves) => curves.iter().for_each(|curve| sketch.draw(curve)),
            Alteration::Point(at) => _ = sketch.attached_point(*at),
            Alteration::Erase(places) => {
                return self.erased(&Vec::from_iter(places.iter().map(|&place| items[place])));
            }
            Alteration::Trim { place, kept, .. } if kept.is_empty() => {
                return self.erased(&[items[*place]]);
            }
            Alteration::Trim { place, kept, .. } => sketch.trim(items[*place], kept),
            Alteration::Offset(copies) => sketch.offset(&items, copies),
            Alteration::Mirror { axis, copies } => sketch.mirror(&items, *axis, copies),
            Alteration::Fillet { legs, arc } => {
                sketch.fillet(legs.each_ref().map(|(place, leg)| (items[*place], leg)), arc)
            }
        }
        sketch.withdraw_needless_offers();
        sketch
    }

    /// The sketch less some items, and less the points that only they had.
    pub(crate) fn erased(&self, items: &[Item]) -> Self {
        let mut left = self.curve_items();
        left.retain(|item| !items.contains(item));
        let own = items.iter().flat_map(|&item| self.points_of(item));
        let stranded = own.filter(|&point| self.is_stranded(point, &left)).map(Item::Point);
        self.without(&Vec::from_iter(items.iter().copied().chain(stranded)))
    }

    fn draw(&mut self, curve: &Curve2) {
        let item = self.add_curve(curve, Self::attached_point);
        self.offer_bearing(item);
        self.offer_tangents(item);
        if let Item::Circle(circle) = item {
            let on = self.points.ids().filter(|&point| self.runs_through(item, point));
            for point in on.collect::<Vec<_>>() {
                self.offer(Constraint::new(Kind::OnCircle, &[point]).on(&[circle]));
            }
        }
    }

    /// A line stays parallel at a dimensioned distance, and an arc keeps its centre.
    fn offset(&mut self, items: &[Item], copies: &[(usize, Curve2)]) {
        let add =
            |(place, copy): &(usize, Curve2)| (items[*place], self.add_curve(copy, Self::point_at));
        let pairs: Vec<(Item, Item)> = copies.iter().map(add).collect();
        for &(original, copy) in &pairs {
            let is_tangent = self.offer_tangents(copy);
            match (original, copy) {
                (Item::Line([a, b]), Item::Line([p, q])) => {
                    self.offer(Constraint::new(Kind::Parallel, &[a, b, p, q]));
                    self.offer_measured(Kind::LineDistance, &[Item::Point(p), original]);
                }
                // Its neighbours settle its size, and a dimension would fix the original's too.
                _ if is_tangent => {}
                _ => self.offer_size(copy),
            }
            let others = Vec::from_iter(pairs.iter().map(|it| it.1).filter(|&it| it != copy));
            for (old, new) in self.ends_of(original).into_iter().zip(self.ends_of(copy)) {
                if self.is_stranded(new, &others) {
                    self.offer(self.abreast(original, old, new));
                }
            }
        }
    }

    /// That a point lies straight across from an end of a curve.
    fn abreast(&self, curve: Item, end: PointId, point: PointId) -> Constraint {
        match curve {
            Item::Line([a, b]) => Constraint::new(Kind::Perpendicular, &[a, b, end, point]),
            _ => Constraint::new(Kind::OnLine, &[point, self.points_of(curve)[0], end]),
        }
    }

    fn mirror(&mut self, items: &[Item], axis: [Point2; 2], copies: &[(usize, Curve2)]) {
        let [a, b] = axis.map(|at| self.attached_point(at));
        self.offer_bearing(Item::Line([a, b]));
        for (place, image) in copies {
            let (original, copy) = (items[*place], self.add_curve(image, Self::point_at));
            let mut images = self.points_of(copy);
            if let [_, start, end] = &mut images[..] {
                std::mem::swap(start, end);
            }
            for (p, q) in self.points_of(original).into_iter().zip(images) {
                self.offer(match p == q {
                    true => Constraint::new(Kind::OnLine, &[p, a, b]),
                    false => Constraint::new(Kind::Symmetric, &[p, q, a, b]),
                });
            }
            if let (Item::Circle(first), Item::Circle(second)) = (original, copy) {
                self.offer(Constraint::new(Kind::Equal, &[]).on(&[first, second]));
            }
        }
    }

    /// Adds a line or an arc on the points that `point` finds or makes for it.
    fn add_curve(&mut self, curve: &Curve2, point: fn(&mut Self, Point2) -> PointId) -> Item {
        let Curve2::Arc { center, radius, .. } = *curve else {
            let ends = curve.ends().map(|end| point(self, end));
            self.add_line(ends);
            return Item::Line(ends);
        };
        let center = point(self, center);
        let ends = self.is_open(curve).then(|| curve.ends().map(|end| point(self, end)));
        Item::Circle(self.add_circle(center, radius, ends))
    }

    fn is_open(&self, curve: &Curve2) -> bool {
        (curve.at(0.0) - curve.at(1.0)).norm() > self.nearness()
    }

    /// The shape of a line or a circle.
    fn curve_of(&self, item: Item) -> Curve2 {
        let ends = || [0, 1].map(|end| self.at(self.ends_of(item)[end]).xy());
        let Item::Circle(id) = item else { return Curve2::Line { from: ends()[0], to: ends()[1] } };
        let (center, radius) = (self.at(self.circles[id].center).xy(), self.circles[id].radius);
        match self.circles[id].ends {
            Some(_) => Projected::arc(center, radius, ends()),
            None => Curve2::circle(center, radius),
        }
    }

    fn ends_of(&self, item: Item) -> Vec<PointId> {
        match item {
            Item::Line(ends) => ends.into(),
            Item::Circle(id) => self.circles[id].ends.into_iter().flatten().collect(),
            Item::Point(_) | Item::Constraint(_) => Vec::new(),
        }
    }

    /// The centre of a curve if it has one, and then its ends.
    fn points_of(&self, item: Item) -> Vec<PointId> {
        let center = if let Item::Circle(id) = item { Some(self.circles[id].center) } else { None };
        center.into_iter().chain(self.ends_of(item)).collect()
    }

    /// Whether a point belongs to none of some curves, nor to a body.
    fn is_stranded(&self, point: PointId, curves: &[Item]) -> bool {
        curves.iter().all(|&curve| !self.points_of(curve).contains(&point))
            && self.bodies.iter().all(|body| !body.points.contains(&point))
    }
}
