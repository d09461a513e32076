//! What FreeCAD's geometry and constraints are in a sketch of ours.

use std::collections::{BTreeMap, HashMap};

use super::geometry::Geometry;
use super::statement::{Operand, Statement, Type};
use crate::geometry::{Point2, Vector2, angle_of, finest_tolerance};
use crate::sketch::files::ellipse::Ellipse;
use crate::sketch::files::importer::{Entity, Importer, between};
use crate::sketch::model::{Circle, CircleId, Constraint, Kind, PointId};

/// Geometry from outside the sketch, by its number.
pub(super) type Outside = BTreeMap<i64, Geometry>;

/// What one statement comes to. None if it cannot be stated.
type Parts = Option<Vec<Constraint>>;

pub(super) struct Reader<'a> {
    own: &'a [Option<Geometry>],
    outside: &'a Outside,
    pub importer: Importer,
    elements: HashMap<i64, Option<Entity>>,
}

impl<'a> Reader<'a> {
    pub fn new(own: &'a [Option<Geometry>], outside: &'a Outside) -> Self {
        Self { own, outside, importer: Importer::default(), elements: HashMap::new() }
    }

    pub fn constrain(&mut self, statement: &Statement) {
        let parts = self.parts(statement);
        self.importer.constrain(&statement.id, statement.what, parts, statement.is_reference);
    }

    pub fn element(&mut self, index: i64) -> Option<Entity> {
        if let Some(&known) = self.elements.get(&index) {
            return known;
        }
        let element = match index {
            0.. => self.add((*self.own.get(index as usize)?)?, format!("e{}", index + 1), false),
            -2..0 => self.importer.axis((-1 - index) as usize).map(Entity::Line),
            _ => self.add(*self.outside.get(&index)?, format!("outside{}", -2 - index), true),
        };
        self.elements.insert(index, element);
        element
    }

    fn add(&mut self, shape: Geometry, name: String, given: bool) -> Option<Entity> {
        let mut point = |part: &str, at| self.importer.placed(format!("{name}{part}"), at, given);
        match shape {
            Geometry::Point(at) => point("", at).map(Entity::Point),
            Geometry::Line([start, end]) => {
                let ends = [point(".start", start)?, point(".end", end)?];
                self.importer.sketch.lines.push(ends);
                Some(Entity::Line(ends))
            }
            Geometry::Circle { center, radius, ends } => {
                let center = point(".center", center)?;
                let ends = match ends {
                    Some([start, end]) => Some([point(".start", start)?, point(".end", end)?]),
                    None => None,
                };
                self.importer
                    .circle(Circle { name, center, radius, ends }, given)
                    .map(Entity::Circle)
            }
            Geometry::Ellipse { center, axes, ends } => {
                self.importer.ellipse(&name, (center, axes), ends, given).map(Entity::Ellipse)
            }
        }
    }

    fn operand(&mut self, (index, part): Operand) -> Option<Entity> {
        if (index, part) == (-1, 1) {
            return self.importer.origin().map(Entity::Point);
        }
        let end = |ends: Option<[PointId; 2]>| Some(ends?[part as usize - 1]);
        Some(Entity::Point(match (self.element(index)?, part) {
            (whole @ Entity::Point(_), _) | (whole, 0) => return Some(whole),
            (Entity::Line(ends), 1 | 2) => end(Some(ends))?,
            (Entity::Circle(id), 1 | 2) => end(self.importer.sketch.circles[id].ends)?,
            (Entity::Circle(id), 3) => self.importer.center(id),
            (Entity::Ellipse(ellipse), 1 | 2) => end(ellipse.ends)?,
            (Entity::Ellipse(ellipse), 3) => ellipse.center,
            _ => return None,
        }))
    }

    fn parts(&mut self, statement: &Statement) -> Parts {
        use Entity::{Circle, Ellipse, Line, Point};
        let (named, value) = (&statement.operands[..], statement.value);
        let operands: Vec<Entity> =
            named.iter().map(|&operand| self.operand(operand)).collect::<Option<_>>()?;
        let plain = |kind| between(kind, &operands);
        Some(vec![match (statement.kind, &operands[..]) {
            (Type::Coincident, _) => plain(Kind::Coincident),
            (Type::Horizontal, _) => plain(Kind::Horizontal),
            (Type::Vertical, _) => plain(Kind::Vertical),
            (Type::Parallel, _) => plain(Kind::Parallel),
            (Type::Tangent, _) => return self.tangency(named, &operands),
            (Type::Perpendicular, _) => return self.right_angle(named, &operands),
            (Type::Distance, [Line(_)] | [Point(_), Point(_)]) => {
                plain(Kind::Distance).valued(value?.abs())
            }
            (Type::Distance, [Point(_), Line(_)]) => plain(Kind::LineDistance).valued(value?.abs()),
            (Type::Distance, &[Circle(id), other] | &[other, Circle(id)]) => {
                return self.clearance(id, other, value?.abs());
            }
            (kind @ (Type::DistanceX | Type::DistanceY), _) => {
                let mut offset =
                    plain(if kind == Type::DistanceX { Kind::Dx } else { Kind::Dy }).valued(value?);
                if let [Point(point)] = operands[..] {
                    offset.points = vec![self.importer.origin()?, point];
                }
                offset
            }
            (Type::Angle, [Line(_)]) => plain(Kind::Direction).valued(value?.to_degrees()),
            (Type::Angle, &[Circle(arc)]) => {
                let (center, [start, end]) =
                    (self.importer.center(arc), self.importer.sketch.circles[arc].ends?);
                Constraint::new(Kind::Angle, &[center, start, center, end])
                    .valued(value?.to_degrees())
            }
            (Type::Angle, [_, _]) => {
                between(Kind::Angle, &[self.ray(named[0])?, self.ray(named[1])?])
                    .valued(value?.to_degrees())
            }
            (Type::Angle, &[_, _, Point(at)]) => {
                return self.angle_at(named, at, value?.to_degrees());
            }
            (Type::Radius, _) => plain(Kind::Radius).valued(value?),
            (Type::Diameter, _) => plain(Kind::Diameter).valued(value?),
            (Type::Equal, [Ellipse(first), Ellipse(second)]) => {
                return Some(first.equal_to(second));
            }
            (Type::Equal, _) => plain(Kind::Equal),
            (Type::OnObject, &[Point(point), curve]) => on(point, curve),
            (Type::Symmetric, _) => plain(Kind::Symmetric),
            (Type::Alignment, &[aligned, Ellipse(ellipse)]) => {
                return self.alignment(aligned, &ellipse, statement.part);
            }
            (Type::Block, &[blocked]) => return self.block(blocked),
            _ => return None,
        }])
    }

    /// A line, pointing away from the end that an angle names.
    fn ray(&mut self, (index, part): Operand) -> Option<Entity> {
        let Entity::Line([start, end]) = self.element(index)? else { return None };
        Some(Entity::Line(if part == 2 { [end, start] } else { [start, end] }))
    }

    fn tangency(&mut self, named: &[Operand], operands: &[Entity]) -> Parts {
        use Entity::{Ellipse, Line};
        match *operands {
            [Line(ends), line @ Line(_)] => Some(ends.map(|end| on(end, line)).into()),
            [Line(ends), Ellipse(ellipse)] | [Ellipse(ellipse), Line(ends)] => {
                let at = self.importer.ellipse_contact(&ellipse, ends)?;
                let joints = vec![on(at, Line(ends)), ellipse.through(at)];
                Some([joints, self.meeting(named, at, true)?].concat())
            }
            _ => self
                .joined(named, operands, true)
                .or_else(|| Some(vec![between(Kind::Tangent, operands)])),
        }
    }

    fn right_angle(&mut self, named: &[Operand], operands: &[Entity]) -> Parts {
        use Entity::{Circle, Line};
        match *operands {
            [Line(_), Line(_)] => Some(vec![between(Kind::Perpendicular, operands)]),
            [line @ Line(_), Circle(id)] | [Circle(id), line @ Line(_)] => {
                Some(vec![on(self.importer.center(id), line)])
            }
            [Circle(first), Circle(second)] => {
                let [(from, near), (to, far)] = [first, second].map(|id| self.round(id));
                let along = (to - from).try_normalize(0.0)?;
                let at =
                    self.point_on(first, along * near + Vector2::new(-along.y, along.x) * far)?;
                let joints = vec![on(at, Circle(first)), on(at, Circle(second))];
                Some([joints, self.meeting(named, at, false)?].concat())
            }
            _ => self.joined(named, operands, false),
        }
    }

    /// Tangency or a right angle at a named point. One on the curves' own ends also joins them.
    fn joined(&mut self, named: &[Operand], operands: &[Entity], is_tangent: bool) -> Parts {
        let (joint, at) = match *operands {
            [_, _, Entity::Point(at)] => (None, at),
            [Entity::Point(at), Entity::Point(_)] => {
                (Some(between(Kind::Coincident, operands)), at)
            }
            [Entity::Point(at), curve] | [curve, Entity::Point(at)] => (Some(on(at, curve)), at),
            _ => return None,
        };
        Some(joint.into_iter().chain(self.meeting(named, at, is_tangent)?).collect())
    }

    fn meeting(&mut self, named: &[Operand], at: PointId, is_tangent: bool) -> Parts {
        let (mut parts, lines, turns) = self.directions(named, at)?;
        let kind = if is_tangent == (turns == 0) { Kind::Parallel } else { Kind::Perpendicular };
        parts.push(between(kind, &lines));
        Some(parts)
    }

    /// The angle between two curves at a point. Which way each of them runs is as it is drawn.
    fn angle_at(&mut self, named: &[Operand], at: PointId, degrees: f64) -> Parts {
        let (mut parts, lines, turns) = self.directions(named, at)?;
        let angle = between(Kind::Angle, &lines);
        let drawn = angle.fault(2).is_none().then(|| self.importer.measure(&angle))?;
        let wanted = degrees + 90.0 * f64::from(turns);
        parts.push(angle.valued(wanted + 180.0 * ((drawn - wanted) / 180.0).round()));
        Some(parts)
    }

    /// Lines that stand for the first two curves at a point, after what holds those lines. A round
    /// curve is stood for by its normal, so last come the right angles that this adds between them.
    fn directions(
        &mut self,
        named: &[Operand],
        at: PointId,
    ) -> Option<(Vec<Constraint>, [Entity; 2], i32)> {
        let mut parts = Vec::new();
        let mut line = |&(index, _): &Operand| match self.element(index)? {
            Entity::Circle(id) => Some((Entity::Line([self.importer.center(id), at]), 1)),
            Entity::Ellipse(ellipse) => {
                let (inner, holding) = self.importer.ellipse_normal(&ellipse, at)?;
                parts.extend(holding);
                Some((Entity::Line([inner, at]), 1))
            }
            other => Some((other, 0)),
        };
        let (first, second) = (line(named.first()?)?, line(named.get(1)?)?);
        Some((parts, [first.0, second.0], first.1 - second.1))
    }

    fn round(&self, id: CircleId) -> (Point2, f64) {
        (self.importer.at(self.importer.center(id)), self.importer.sketch.circles[id].radius)
    }

    /// A new point where a circle is in some direction from its centre.
    fn point_on(&mut self, id: CircleId, direction: Vector2) -> Option<PointId> {
        let ((center, radius), name) =
            (self.round(id), format!("{}.rim", self.importer.sketch.circles[id].name));
        self.importer.aid(name, center + direction.try_normalize(0.0)? * radius)
    }

    /// The distance from a circle to a point, a line or another circle, by way of its nearest
    /// point.
    fn clearance(&mut self, id: CircleId, other: Entity, value: f64) -> Parts {
        use Entity::{Circle, Line, Point};
        let (center, (from, radius)) = (self.importer.center(id), self.round(id));
        let (mut parts, near, far) = match other {
            Line([a, b]) => {
                let along = self.importer.at(b) - self.importer.at(a);
                let across = Vector2::new(-along.y, along.x);
                let near = self.point_on(id, across * (self.importer.at(a) - from).dot(&across))?;
                (vec![Constraint::new(Kind::Perpendicular, &[center, near, a, b])], near, other)
            }
            Point(point) => {
                let near = self.point_on(id, self.importer.at(point) - from)?;
                (vec![on(near, Line([center, point]))], near, other)
            }
            Circle(second) => {
                let (other_center, (to, other_radius)) =
                    (self.importer.center(second), self.round(second));
                let apart = (to - from).norm();
                let is_concentric = apart <= finest_tolerance(radius);
                let along = if is_concentric { Vector2::x() } else { to - from };
                let gap = |[s, t]: [f64; 2]| {
                    ((apart + t * other_radius - s * radius).abs() - value).abs()
                };
                let [s, t] = [[1.0, -1.0], [1.0, 1.0], [-1.0, -1.0]]
                    .into_iter()
                    .min_by(|&a, &b| gap(a).total_cmp(&gap(b)))?;
                let (near, far) =
                    (self.point_on(id, along * s)?, self.point_on(second, along * t)?);
                let in_line = |(center, point)| match is_concentric {
                    true => Constraint::new(Kind::Horizontal, &[center, point]),
                    false => on(point, Line([self.importer.center(id), other_center])),
                };
                (
                    vec![in_line((center, near)), in_line((other_center, far)), on(far, other)],
                    near,
                    Point(far),
                )
            }
            Entity::Ellipse(_) => return None,
        };
        let kind = if matches!(far, Line(_)) { Kind::LineDistance } else { Kind::Distance };
        parts.extend([on(near, Circle(id)), between(kind, &[Point(near), far]).valued(value)]);
        Some(parts)
    }

    /// Puts a line on an axis of an ellipse, or a point on a focus, whichever way round is drawn.
    fn alignment(&self, aligned: Entity, ellipse: &Ellipse, part: usize) -> Parts {
        let (points, targets) = match (aligned, part) {
            (Entity::Line(ends), 1) => (ends.to_vec(), ellipse.major),
            (Entity::Line(ends), 2) => (ends.to_vec(), ellipse.minor),
            (Entity::Point(point), 3 | 4) => (vec![point], ellipse.foci),
            _ => return None,
        };
        let joined = |point: PointId| {
            let [first, second] =
                targets.map(|target| (self.importer.at(target) - self.importer.at(point)).norm());
            Constraint::new(Kind::Coincident, &[point, targets[usize::from(second < first)]])
        };
        Some(points.into_iter().map(joined).collect())
    }

    /// Holds an element as it is drawn, so far as the other constraints leave it free.
    fn block(&mut self, element: Entity) -> Parts {
        let origin = self.importer.origin()?;
        let (mut pins, mut spokes) = (Vec::new(), Vec::new());
        let points = match element {
            Entity::Point(point) => vec![point],
            Entity::Line(ends) => ends.into(),
            Entity::Circle(id) => {
                let circle = &self.importer.sketch.circles[id];
                pins.push(Constraint::new(Kind::Radius, &[]).on(&[id]).valued(circle.radius));
                spokes.extend(circle.ends.into_iter().flatten().map(|end| [circle.center, end]));
                vec![circle.center]
            }
            Entity::Ellipse(ellipse) => {
                spokes.extend(ellipse.ends.into_iter().flatten().map(|end| [ellipse.center, end]));
                vec![ellipse.center, ellipse.major[0], ellipse.minor[0]]
            }
        };
        for point in points {
            let offsets =
                [Kind::Dx, Kind::Dy].into_iter().zip(<[f64; 2]>::from(self.importer.at(point)));
            pins.extend(
                offsets.map(|(kind, value)| Constraint::new(kind, &[origin, point]).valued(value)),
            );
        }
        for [center, end] in spokes {
            let angle = angle_of(self.importer.at(end) - self.importer.at(center));
            pins.push(Constraint::new(Kind::Direction, &[center, end]).valued(angle.to_degrees()));
        }
        Some(pins.into_iter().map(|pin| Constraint { yields: true, ..pin }).collect())
    }
}

fn on(point: PointId, curve: Entity) -> Constraint {
    match curve {
        Entity::Ellipse(ellipse) => ellipse.through(point),
        Entity::Circle(_) => between(Kind::OnCircle, &[Entity::Point(point), curve]),
        _ => between(Kind::OnLine, &[Entity::Point(point), curve]),
    }
}
