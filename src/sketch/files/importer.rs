//! What the readers of other programs' sketches share: building a sketch out of their elements.

use std::collections::HashSet;

use super::ellipse::Ellipse;
use crate::geometry::{Point2, Point3, Vector2};
use crate::sketch::model::edit::Item;
use crate::sketch::model::{
    Circle, CircleId, Constraint, Kind, LARGEST_NUMBER, Point, PointId, Sketch,
};
use crate::sketch::solver::translate::Translator;

/// A piece of another program's geometry, as it stands in the sketch.
#[derive(Clone, Copy, Debug)]
pub(super) enum Entity {
    Point(PointId),
    Line([PointId; 2]),
    Circle(CircleId),
    Ellipse(Ellipse),
}

/// A sketch in the making.
#[derive(Default)]
pub(super) struct Importer {
    pub sketch: Sketch,
    /// What pins the origin, the axes and outside geometry. It goes first, so it is never blamed.
    given: Vec<Constraint>,
    /// What holds the points of an ellipse together, which goes next.
    shaping: Vec<Constraint>,
    own: Vec<Constraint>,
    /// Points that are there only for the sake of some constraint.
    incidental: HashSet<PointId>,
    ids: HashSet<String>,
    names: HashSet<String>,
    origin: Option<PointId>,
    axes: [Option<PointId>; 2],
}

impl Importer {
    /// None for a place beyond the limit.
    pub fn point(&mut self, name: String, at: Point2) -> Option<PointId> {
        let sane = at.iter().all(|coordinate| coordinate.abs() <= LARGEST_NUMBER);
        sane.then(|| self.sketch.points.add(Point { name, at: Point3::new(at.x, at.y, 0.0) }))
    }

    /// A point that the sketch refers to but cannot move.
    pub fn given_point(&mut self, name: String, at: Point2) -> Option<PointId> {
        let id = format!("{name} fixed");
        let point = self.aid(name, at)?;
        self.given.push(Constraint { id, ..Constraint::new(Kind::Fixed, &[point]) });
        Some(point)
    }

    pub fn placed(&mut self, name: String, at: Point2, given: bool) -> Option<PointId> {
        if given { self.given_point(name, at) } else { self.point(name, at) }
    }

    /// A point by means of which a constraint is stated.
    pub fn aid(&mut self, mut name: String, at: Point2) -> Option<PointId> {
        while !self.names.insert(name.clone()) {
            name.push('\'');
        }
        self.point(name, at).inspect(|&point| _ = self.incidental.insert(point))
    }

    pub fn is_aid(&self, point: PointId) -> bool {
        self.incidental.contains(&point) && self.given.iter().all(|pin| pin.points != [point])
    }

    pub fn at(&self, point: PointId) -> Point2 {
        self.sketch.at(point).xy()
    }

    pub fn circle(&mut self, circle: Circle, given: bool) -> Option<CircleId> {
        let (id, radius) = (format!("{} fixed", circle.name), circle.radius);
        // The points of an arc fix its radius already.
        let given = given && circle.ends.is_none();
        let circle =
            (radius > 0.0 && radius <= LARGEST_NUMBER).then(|| self.sketch.circles.add(circle))?;
        let size = Constraint::new(Kind::Radius, &[]).on(&[circle]).valued(radius);
        self.given.extend(given.then_some(Constraint { id, ..size }));
        Some(circle)
    }

    pub fn origin(&mut self) -> Option<PointId> {
        self.origin = self.origin.or_else(|| self.given_point("origin".into(), Point2::origin()));
        self.origin
    }

    /// The x axis (0) or the y axis (1), as a line from the origin.
    pub fn axis(&mut self, axis: usize) -> Option<[PointId; 2]> {
        let origin = self.origin()?;
        let mut tip = Point2::origin();
        tip[axis] = self.sketch.size() / 2.0;
        let name = ["x-axis", "y-axis"][axis].into();
        self.axes[axis] = self.axes[axis].or_else(|| self.given_point(name, tip));
        Some([origin, self.axes[axis]?])
    }

    pub fn center(&self, circle: CircleId) -> PointId {
        self.sketch.circles[circle].center
    }

    /// The value that a dimension has as drawn.
    pub fn measure(&self, dimension: &Constraint) -> f64 {
        Translator::new(&self.sketch).measure(dimension)
    }

    /// Adds what one constraint of the file stands for, or notes that it is left out.
    pub fn constrain(
        &mut self,
        id: &str,
        what: &str,
        parts: Option<Vec<Constraint>>,
        reference: bool,
    ) {
        let parts = parts.filter(|parts| parts.iter().all(|part| part.fault(2).is_none()));
        let Some(parts) = parts else {
            // A reference constrains nothing, so the verdict is whole without it.
            return self.sketch.unsupported.extend(
                (!reference).then(|| format!("The constraint {id} ({what}) is not supported")),
            );
        };
        for part in parts.into_iter().filter(|part| !reference || part.kind.quantity().is_some()) {
            let mut id = id.to_owned();
            while !self.ids.insert(id.clone()) {
                id.push('\'');
            }
            self.own.push(Constraint { id, reference, ..part });
        }
    }

    /// What is given but holds nothing is left out, with any reference to it. It would anchor a
    /// sketch that is free to move as a whole.
    pub fn finish(mut self) -> Sketch {
        let driving = || self.own.iter().chain(&self.shaping).filter(|own| !own.reference);
        let circles: HashSet<CircleId> = driving().flat_map(|own| own.circles.clone()).collect();
        let of_circles = circles.iter().map(|&id| &self.sketch.circles[id]);
        let of_circles =
            of_circles.flat_map(|circle| circle.ends.into_iter().flatten().chain([circle.center]));
        let used: HashSet<PointId> =
            driving().flat_map(|own| own.points.clone()).chain(of_circles).collect();
        let idle: Vec<Item> =
            self.incidental.difference(&used).map(|&point| Item::Point(point)).collect();
        self.sketch.constraints =
            [self.given, self.shaping, self.own].into_iter().flatten().collect();
        self.sketch.without(&idle)
    }

    /// The constraints of the file so far.
    pub fn own(&self) -> &[Constraint] {
        &self.own
    }

    /// An ellipse from its centre, its two semi-axes, and the ends of an arc. None if it is a
    /// circle, whose foci are one.
    pub fn ellipse(
        &mut self,
        name: &str,
        (at, [major, minor]): (Point2, [Vector2; 2]),
        ends: Option<[Point2; 2]>,
        given: bool,
    ) -> Option<Ellipse> {
        const LEAST_ECCENTRICITY: f64 = 1e-3;
        let eccentricity = (1.0 - minor.norm_squared() / major.norm_squared()).sqrt();
        (eccentricity > LEAST_ECCENTRICITY && minor.norm() > 0.0).then_some(())?;
        let mut point = |part: &str, at| self.placed(format!("{name}.{part}"), at, given);
        let center = point("center", at)?;
        let mut pair = |[first, second]: [&str; 2], [a, b]: [Point2; 2]| {
            Some([point(first, a)?, point(second, b)?])
        };
        let about = |arm: Vector2| [at + arm, at - arm];
        let ellipse = Ellipse {
            center,
            foci: pair(["focus1", "focus2"], about(major * eccentricity))?,
            major: pair(["major1", "major2"], about(major))?,
            minor: pair(["minor1", "minor2"], about(minor))?,
            ends: ends.map_or(Some(None), |ends| pair(["start", "end"], ends).map(Some))?,
        };
        if !given {
            let named =
                |(number, part)| Constraint { id: format!("{name} shape {number}"), ..part };
            self.shaping.extend((1..).zip(ellipse.shape()).map(named));
        }
        Some(ellipse)
    }

    /// A point inwards along the normal at a point of an ellipse, and what keeps it there: the
    /// normal halves the angle between the ways to the foci.
    pub fn ellipse_normal(
        &mut self,
        ellipse: &Ellipse,
        at: PointId,
    ) -> Option<(PointId, [Constraint; 2])> {
        let ([f, g], place) = (ellipse.foci, self.at(at));
        let inwards: Vector2 =
            [f, g].iter().map(|&focus| (self.at(focus) - place).normalize()).sum();
        let length = (self.at(ellipse.minor[0]) - self.at(ellipse.center)).norm();
        let name = format!("{}.normal", self.sketch.name(at));
        let inner = self.aid(name, place + inwards.normalize() * length)?;
        let halving = Constraint::new(Kind::EqualAngle, &[at, f, at, inner, at, inner, at, g]);
        Some((
            inner,
            [halving, Constraint::new(Kind::Equal, &[at, inner, ellipse.center, ellipse.minor[0]])],
        ))
    }

    /// The point at which an ellipse comes nearest to touching a line.
    pub fn ellipse_contact(&mut self, ellipse: &Ellipse, [a, b]: [PointId; 2]) -> Option<PointId> {
        let (center, along) = (self.at(ellipse.center), self.at(b) - self.at(a));
        let across = Vector2::new(-along.y, along.x);
        let outwards = across * (self.at(a) - center).dot(&across).signum();
        let [major, minor] = [ellipse.major[0], ellipse.minor[0]].map(|end| self.at(end) - center);
        let shares = Vector2::new(major.dot(&outwards), minor.dot(&outwards)).try_normalize(0.0)?;
        let name =
            format!("{}.contact", self.sketch.name(ellipse.center).trim_end_matches(".center"));
        self.aid(name, center + major * shares.x + minor * shares.y)
    }
}

/// A constraint on some elements: their points in order, and their circles.
pub(super) fn between(kind: Kind, elements: &[Entity]) -> Constraint {
    let mut constraint = Constraint::new(kind, &[]);
    for element in elements {
        match *element {
            Entity::Point(point) => constraint.points.push(point),
            Entity::Line(ends) => constraint.points.extend(ends),
            Entity::Circle(circle) => constraint.circles.push(circle),
            // No kind takes one, so that this makes a fault of the constraint.
            Entity::Ellipse(ellipse) => constraint.points.extend([ellipse.center; 9]),
        }
    }
    constraint
}
