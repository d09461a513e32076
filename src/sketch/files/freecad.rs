//! The sketches of a FreeCAD document, which is a zip archive with a `Document.xml`.
//!
//! A constraint names geometry by its place in the sketch's list (-1 and -2 are the axes, and
//! lower numbers are outside geometry), and a point of it by 1 (start), 2 (end) or 3 (centre).

use std::collections::HashMap;
use std::f64::consts::PI;
use std::io::{Cursor, Read};
use std::path::Path;

use roxmltree::Node;

use super::MOST_MEGABYTES;
use super::importer::{Entity, Importer, between};
use crate::geometry::{Point2, heading};
use crate::sketch::kind::Kind;
use crate::sketch::model::{Circle, Constraint, PointId, Sketch};
use crate::support::{FileError, Place};

/// The number of an operand that is not there.
const UNUSED: i64 = -2000;
/// FreeCAD's own documents are a dozen elements deep.
const DEEPEST: usize = 200;

const CONSTRAINT_NAMES: [&str; 20] = [
    "none",
    "coincident",
    "horizontal",
    "vertical",
    "parallel",
    "tangent",
    "distance",
    "horizontal distance",
    "vertical distance",
    "angle",
    "perpendicular",
    "radius",
    "equal",
    "point on object",
    "symmetric",
    "internal alignment",
    "refraction",
    "block",
    "diameter",
    "weight",
];

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Vec<(String, Sketch)>, FileError> {
    let text = document_text(bytes)
        .map_err(|why| FileError::new(path, format!("is not a FreeCAD document: {why}")))?;
    let broken = |cause: String| FileError::new(path, cause).at(Place::Item("Document.xml".into()));
    if depth(&text) > DEEPEST {
        return Err(broken(format!("it is nested beyond the limit of {DEEPEST} elements")));
    }
    let document = roxmltree::Document::parse(&text).map_err(|why| broken(why.to_string()))?;
    let objects = document.descendants().filter(|node| node.has_tag_name("Object"));
    let sketches = objects
        .filter(|&o| property(o, "Geometry").is_some() && property(o, "Constraints").is_some());
    let named = sketches.map(|object| {
        let label = property(object, "Label").and_then(|label| label.attribute("value"));
        let name = label.or(object.attribute("name")).unwrap_or("Sketch");
        (name.to_owned(), SketchReader::new(object).read(object))
    });
    Ok(named.collect())
}

fn document_text(bytes: &[u8]) -> Result<String, Box<dyn std::error::Error>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut text = Vec::new();
    archive.by_name("Document.xml")?.take((MOST_MEGABYTES << 20) + 1).read_to_end(&mut text)?;
    if text.len() as u64 > MOST_MEGABYTES << 20 {
        return Err(
            format!("its Document.xml is larger than the limit of {MOST_MEGABYTES} MB").into()
        );
    }
    Ok(super::decode(&text).0.into_owned())
}

/// How deeply the elements nest, which the parser would pay for in stack.
fn depth(text: &str) -> usize {
    let depths = text.split('<').skip(1).scan(0usize, |depth, tag| {
        let closed = tag.split('>').next().is_some_and(|tag| tag.ends_with('/'));
        if tag.starts_with('/') {
            *depth = depth.saturating_sub(1);
        } else if !closed && !tag.starts_with(['?', '!']) {
            *depth += 1;
        }
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}

/// The element that holds the value of an object's property.
fn property<'a, 'x>(object: Node<'a, 'x>, name: &str) -> Option<Node<'a, 'x>> {
    let properties = object.children().find(|node| node.has_tag_name("Properties"))?;
    properties.children().find(|node| node.attribute("name") == Some(name))?.first_element_child()
}

fn list<'a, 'x>(object: Node<'a, 'x>, name: &str) -> Vec<Node<'a, 'x>> {
    property(object, name).iter().flat_map(Node::children).filter(Node::is_element).collect()
}

fn number(node: Node, name: &str) -> Option<f64> {
    node.attribute(name)?.trim().parse().ok()
}

/// Geometry and one of its points, or 0 for the whole of it.
type Operand = (i64, i64);

struct SketchReader<'a, 'x> {
    own: Vec<Node<'a, 'x>>,
    /// The axes come first. Documents from before FreeCAD 1.0 do not have this list.
    outside: Vec<Node<'a, 'x>>,
    importer: Importer,
    elements: HashMap<i64, Option<Entity>>,
}

impl<'a, 'x> SketchReader<'a, 'x> {
    fn new(object: Node<'a, 'x>) -> Self {
        let (own, outside) = (list(object, "Geometry"), list(object, "ExternalGeo"));
        Self { own, outside, importer: Importer::default(), elements: HashMap::new() }
    }

    fn read(mut self, object: Node) -> Sketch {
        for index in 0..self.own.len() {
            if self.element(index as i64).is_none() {
                let kind = self.own[index]
                    .attribute("type")
                    .unwrap_or("unknown")
                    .trim_start_matches("Part::Geom");
                self.importer
                    .sketch
                    .unsupported
                    .push(format!("Entity {} ({kind}) is not supported", index + 1));
            }
        }
        for (place, node) in (1..).zip(list(object, "Constraints")) {
            if node.attribute("IsActive") == Some("0") {
                continue;
            }
            let name = node.attribute("Name").filter(|name| !name.is_empty());
            let id = name.map_or_else(|| format!("Constraint{place}"), String::from);
            let kind = number(node, "Type").map_or(usize::MAX, |kind| kind as usize);
            let parts = self.constraint(kind, node);
            let what = CONSTRAINT_NAMES.get(kind).unwrap_or(&"of an unknown type");
            self.importer.constrain(&id, what, parts, node.attribute("IsDriving") == Some("0"));
        }
        self.importer.finish()
    }

    fn element(&mut self, index: i64) -> Option<Entity> {
        if let Some(&known) = self.elements.get(&index) {
            return known;
        }
        let element = match index {
            0.. => self.geometry(*self.own.get(index as usize)?, format!("e{}", index + 1), false),
            -2..0 => self.importer.axis((-1 - index) as usize).map(Entity::Line),
            _ => self.geometry(
                *self.outside.get((-1 - index) as usize)?,
                format!("outside{}", -2 - index),
                true,
            ),
        };
        self.elements.insert(index, element);
        element
    }

    fn geometry(&mut self, node: Node, name: String, given: bool) -> Option<Entity> {
        let shapes = ["GeomPoint", "LineSegment", "Circle", "ArcOfCircle"];
        let shape = node.children().find(|child| shapes.contains(&child.tag_name().name()))?;
        let place = |prefix: &str| {
            Some(Point2::new(
                number(shape, &format!("{prefix}X"))?,
                number(shape, &format!("{prefix}Y"))?,
            ))
        };
        let mut point = |part: &str, at| match given {
            true => self.importer.given_point(format!("{name}{part}"), at),
            false => self.importer.point(format!("{name}{part}"), at),
        };
        match shape.tag_name().name() {
            "GeomPoint" => point("", place("")?).map(Entity::Point),
            "LineSegment" => {
                let ends = [point(".start", place("Start")?)?, point(".end", place("End")?)?];
                self.importer.sketch.lines.push(ends);
                Some(Entity::Line(ends))
            }
            tag => {
                let (at, radius) = (place("Center")?, number(shape, "Radius")?);
                let center = point(".center", at)?;
                let mut ends = None;
                if tag == "ArcOfCircle" {
                    let [start, end] = arc_angles(shape)?.map(|angle| at + radius * heading(angle));
                    ends = Some([point(".start", start)?, point(".end", end)?]);
                }
                let circle = Circle { name, center, radius, ends };
                self.importer.circle(circle, given && ends.is_none()).map(Entity::Circle)
            }
        }
    }

    fn operand(&mut self, (index, part): Operand) -> Option<Entity> {
        if (index, part) == (-1, 1) {
            return self.importer.origin().map(Entity::Point);
        }
        let point = match (self.element(index)?, part) {
            (whole @ Entity::Point(_), _) | (whole, 0) => return Some(whole),
            (Entity::Line(ends), 1 | 2) => ends[part as usize - 1],
            (Entity::Circle(id), 1 | 2) => {
                self.importer.sketch.circles[id].ends?[part as usize - 1]
            }
            (Entity::Circle(id), 3) => self.importer.center(id),
            _ => return None,
        };
        Some(Entity::Point(point))
    }

    fn constraint(&mut self, kind: usize, node: Node) -> Option<Vec<Constraint>> {
        use Entity::{Circle, Line, Point};
        let named = operands(node)?;
        let operands: Vec<Entity> =
            named.iter().map(|&operand| self.operand(operand)).collect::<Option<_>>()?;
        let plain = |kind| between(kind, &operands);
        let value = number(node, "Value");
        Some(vec![match (kind, &operands[..]) {
            (1, _) => plain(Kind::Coincident),
            (2, _) => plain(Kind::Horizontal),
            (3, _) => plain(Kind::Vertical),
            (4, _) => plain(Kind::Parallel),
            (5 | 10, _) => return self.meeting(kind == 5, &named, &operands),
            (6, [Line(_)] | [Point(_), Point(_)]) => plain(Kind::Distance).valued(value?.abs()),
            (6, [Point(_), Line(_)]) => plain(Kind::LineDistance).valued(value?.abs()),
            (7 | 8, _) => {
                let mut offset = plain(if kind == 7 { Kind::Dx } else { Kind::Dy }).valued(value?);
                if let [Point(point)] = operands[..] {
                    offset.points = vec![self.importer.origin()?, point];
                }
                offset
            }
            (9, [Line(_)]) => plain(Kind::Direction).valued(value?.to_degrees()),
            (9, &[Circle(arc)]) => {
                let (center, [start, end]) =
                    (self.importer.center(arc), self.importer.sketch.circles[arc].ends?);
                Constraint::new(Kind::Angle, &[center, start, center, end])
                    .valued(value?.to_degrees())
            }
            (9, [_, _]) => between(Kind::Angle, &[self.ray(named[0])?, self.ray(named[1])?])
                .valued(value?.to_degrees()),
            (11, _) => plain(Kind::Radius).valued(value?),
            (12, _) => plain(Kind::Equal),
            (13, [Point(_), Line(_)]) => plain(Kind::OnLine),
            (13, _) => plain(Kind::OnCircle),
            (14, _) => plain(Kind::Symmetric),
            (17, &[blocked]) => return Some(self.block(blocked)),
            (18, _) => plain(Kind::Diameter).valued(value?),
            _ => return None,
        }])
    }

    /// A line, pointing away from the end that an angle names.
    fn ray(&mut self, (index, part): Operand) -> Option<Entity> {
        let Entity::Line([start, end]) = self.element(index)? else { return None };
        Some(Entity::Line(if part == 2 { [end, start] } else { [start, end] }))
    }

    /// Tangency or a right angle. One that names a point also joins the curves there.
    fn meeting(
        &mut self,
        tangent: bool,
        named: &[Operand],
        operands: &[Entity],
    ) -> Option<Vec<Constraint>> {
        use Entity::{Circle, Line, Point};
        let curves = [self.element(named.first()?.0)?, self.element(named.get(1)?.0)?];
        let (joint, at) = match *operands {
            [_, _, Point(at)] => (None, at),
            [Point(at), Point(_)] => (Some(between(Kind::Coincident, operands)), at),
            [Point(at), Line(_)] => (Some(between(Kind::OnLine, operands)), at),
            [Point(at), Circle(_)] => (Some(between(Kind::OnCircle, operands)), at),
            [Line([a, b]), line @ Line(_)] if tangent => {
                return Some(vec![
                    between(Kind::OnLine, &[Point(a), line]),
                    between(Kind::OnLine, &[Point(b), line]),
                ]);
            }
            _ if tangent => return Some(vec![between(Kind::Tangent, operands)]),
            [Line(_), Line(_)] => return Some(vec![between(Kind::Perpendicular, operands)]),
            [line @ Line(_), Circle(id)] | [Circle(id), line @ Line(_)] => {
                return Some(vec![between(Kind::OnLine, &[Point(self.importer.center(id)), line])]);
            }
            _ => return None,
        };
        // A circle is stood for by its radius there, which turns its direction by a right angle.
        let turned = curves.iter().filter(|curve| matches!(curve, Circle(_))).count() == 1;
        let kind = if tangent == turned { Kind::Perpendicular } else { Kind::Parallel };
        Some(
            joint
                .into_iter()
                .chain([between(kind, &curves.map(|curve| self.line_at(curve, at)))])
                .collect(),
        )
    }

    fn line_at(&self, curve: Entity, at: PointId) -> Entity {
        match curve {
            Entity::Circle(id) => Entity::Line([self.importer.center(id), at]),
            other => other,
        }
    }

    /// Holds an element as it is drawn, with just as many equations as it has freedoms.
    fn block(&self, element: Entity) -> Vec<Constraint> {
        let fixed = |point| Constraint::new(Kind::Fixed, &[point]);
        let id = match element {
            Entity::Point(point) => return vec![fixed(point)],
            Entity::Line(ends) => return ends.map(fixed).to_vec(),
            Entity::Circle(id) => id,
        };
        let circle = &self.importer.sketch.circles[id];
        let directions = circle
            .ends
            .into_iter()
            .flatten()
            .map(|end| Constraint::new(Kind::Direction, &[circle.center, end]));
        let sizes = directions.chain([Constraint::new(Kind::Radius, &[]).on(&[id])]);
        let sizes = sizes.map(|size| size.clone().valued(self.importer.measure(&size)));
        sizes.chain([fixed(circle.center)]).collect()
    }
}

/// The angles of an arc's ends from the x axis, counter-clockwise.
fn arc_angles(arc: Node) -> Option<[f64; 2]> {
    let turn = number(arc, "AngleXU").unwrap_or(0.0);
    let [start, end] = [turn + number(arc, "StartAngle")?, turn + number(arc, "EndAngle")?];
    Some(if number(arc, "NormalZ").is_some_and(|z| z < 0.0) {
        [PI - end, PI - start]
    } else {
        [start, end]
    })
}

/// Newer documents list the operands; older ones have an attribute for each.
fn operands(node: Node) -> Option<Vec<Operand>> {
    let numbers = |name| {
        node.attribute(name)?
            .split_whitespace()
            .map(|n| n.parse::<i32>().ok().map(i64::from))
            .collect::<Option<Vec<_>>>()
    };
    let listed =
        || Some(numbers("ElementIds")?.into_iter().zip(numbers("ElementPositions")?).collect());
    let pairs = [["First", "FirstPos"], ["Second", "SecondPos"], ["Third", "ThirdPos"]];
    let first = |name| numbers(name)?.first().copied();
    let apart = || {
        pairs
            .map(|[index, part]| (first(index).unwrap_or(UNUSED), first(part).unwrap_or(0)))
            .to_vec()
    };
    let mut operands: Vec<Operand> = listed().unwrap_or_else(apart);
    operands.retain(|&(index, _)| index != UNUSED);
    Some(operands).filter(|operands| !operands.is_empty())
}
