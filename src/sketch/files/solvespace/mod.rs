//! The plane sketches of a SolveSpace file: one for each group that draws in a workplane.
//!
//! The file is a list of records, each some `Kind.field=value` lines closed by `AddKind`. Handles
//! are hexadecimal. The high half of an entity's handle is the request that made it.

mod document;
mod space;

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use document::{Document, Record, parse};
use nalgebra::{Isometry3, Quaternion, UnitQuaternion};

use super::decode;
use super::importer::{Entity, Importer, between};
use crate::geometry::{Point2, Point3, Tolerance, Vector3};
use crate::sketch::model::{Circle, Constraint, Kind, PointId, Sketch};
use crate::support::{FileError, Place};

const POINTS: std::ops::Range<u32> = 2000..3000;
const WORKPLANE: u32 = 10000;
const LINE: u32 = 11000;
const CIRCLE: u32 = 13000;
const ARC: u32 = 14000;

pub(super) fn recognises(bytes: &[u8]) -> bool {
    bytes.windows(13).take(16).any(|window| window == b"SolveSpaceREV")
}

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Vec<(String, Sketch)>, FileError> {
    let document = parse(&decode(bytes).0)
        .map_err(|(line, cause)| FileError::new(path, cause).at(Place::Line(line)))?;
    let name = |handle: u32| format!("g{handle:03x}-{}", document.groups[&handle].name);
    let (mut sketches, mut skipped, mut drawn_on) = (Vec::new(), Vec::new(), BTreeSet::new());
    for &group in document.groups.keys() {
        match GroupReader::new(&document, group).map(GroupReader::read) {
            Some((mut sketch, used)) => {
                let unchecked = skipped.iter().filter(|group| used.contains(group));
                let note = |&group: &u32| {
                    format!("{} is taken as it stands, and is not checked.", name(group))
                };
                sketch.notes.extend(unchecked.map(note));
                sketches.push((name(group), sketch));
                drawn_on.extend(used);
            }
            None if document.draws(group) => skipped.push(group),
            None => {}
        }
    }
    // One that a sketch is drawn on is outside geometry. Any other may be what the file is about.
    for group in skipped
        .into_iter()
        .filter(|group| !drawn_on.contains(group) && !sketches.is_empty())
        .collect::<Vec<_>>()
    {
        let unsupported = vec!["A group that draws in 3D is not supported".into()];
        sketches.push((name(group), Sketch { unsupported, ..Sketch::default() }));
    }
    Ok(sketches)
}

/// Reads one group. What it refers to in earlier groups is fixed, as SolveSpace has it.
struct GroupReader<'a> {
    document: &'a Document,
    group: u32,
    workplane: u32,
    world_from_plane: Isometry3<f64>,
    importer: Importer,
    elements: HashMap<u32, Entity>,
    /// The entities that its constraints name.
    named: Vec<u32>,
}

impl<'a> GroupReader<'a> {
    /// None if the group draws nothing in a workplane.
    fn new(document: &'a Document, group: u32) -> Option<Self> {
        let own = document.requests.values().filter(|request| request.whole("group.v") == group);
        let workplane =
            own.map(|request| request.whole("workplane.v")).find(|&plane| plane != 0)?;
        let world_from_plane = placement(document, workplane)?;
        let (importer, elements) = (Importer::default(), HashMap::new());
        Some(Self {
            document,
            group,
            workplane,
            world_from_plane,
            importer,
            elements,
            named: Vec::new(),
        })
    }

    /// The sketch, and the groups whose geometry it has.
    fn read(mut self) -> (Sketch, BTreeSet<u32>) {
        let (document, group) = (self.document, self.group);
        let own = |(_, record): &(&u32, &Record)| record.whole("group.v") == group;
        for (&handle, request) in document.requests.iter().filter(own) {
            let in_plane = request.whole("workplane.v") == self.workplane;
            if !in_plane || self.element(handle << 16).is_none() {
                let what = if in_plane {
                    request_name(request.whole("type"))
                } else {
                    "outside the workplane"
                };
                self.importer
                    .sketch
                    .unsupported
                    .push(format!("Request r{handle:03x} ({what}) is not supported"));
            }
        }
        let all_references = document.groups[&group].whole("allDimsReference") != 0;
        let is_relaxed = document.groups[&group].whole("relaxConstraints") != 0;
        if is_relaxed {
            self.importer
                .sketch
                .notes
                .push("The group relaxes its constraints, so only coincidences hold.".into());
        }
        let holds = |(_, record): &(&u32, &Record)| !is_relaxed || record.whole("type") == 20;
        for (&handle, record) in document.constraints.iter().filter(own).filter(holds) {
            let parts = self.constraint(record);
            let valued = parts.iter().flatten().any(|part| part.kind.quantity().is_some());
            let reference = record.whole("reference") != 0 || all_references && valued;
            self.importer.constrain(
                &format!("c{handle:03x}"),
                &constraint_name(record.whole("type")),
                parts,
                reference,
            );
        }
        let requests =
            self.named.iter().filter_map(|handle| document.requests.get(&(handle >> 16)));
        (self.importer.finish(), requests.map(|request| request.whole("group.v")).collect())
    }

    fn is_own(&self, entity: u32) -> bool {
        self.document.requests.get(&(entity >> 16)).is_some_and(|request| {
            request.whole("group.v") == self.group && request.whole("workplane.v") == self.workplane
        })
    }

    fn element(&mut self, handle: u32) -> Option<Entity> {
        if let Some(&known) = self.elements.get(&handle) {
            return Some(known);
        }
        let entity = self.document.entities.get(&handle)?;
        let is_level = self.is_level(handle);
        let mut point = |at: usize| self.point(entity.whole(&format!("point[{at}].v")));
        let element = match entity.whole("type") {
            LINE => {
                let ends = [point(0)?, point(1)?];
                self.importer.sketch.lines.extend((ends[0] != ends[1]).then_some(ends));
                Entity::Line(ends)
            }
            CIRCLE => {
                let center = point(0)?;
                let radius =
                    self.document.entities.get(&entity.whole("distance.v"))?.number("actDistance");
                self.circle(handle, center, radius.abs(), None)?
            }
            // Seen at a slant it is no arc, but its radius can still be matched.
            ARC if !is_level => {
                let [center, start] = *self.places(handle).first_chunk()?;
                let point = self.point(entity.whole("point[0].v"))?;
                self.circle(handle, point, (start - center).norm(), None)?
            }
            ARC => {
                let [center, start, end] = [point(0)?, point(1)?, point(2)?];
                let radius =
                    (self.importer.sketch.at(start) - self.importer.sketch.at(center)).norm();
                self.circle(handle, center, radius, Some([start, end]))?
            }
            WORKPLANE => Entity::Line(self.trace(handle)?),
            _ => Entity::Point(self.point(handle)?),
        };
        self.elements.insert(handle, element);
        Some(element)
    }

    fn point(&mut self, handle: u32) -> Option<PointId> {
        if let Some(&Entity::Point(known)) = self.elements.get(&handle) {
            return Some(known);
        }
        let entity =
            self.document.entities.get(&handle).filter(|e| POINTS.contains(&e.whole("type")))?;
        let at = self.world_from_plane.inverse_transform_point(&place(entity)).xy();
        let name = format!("r{:03x}.{}", handle >> 16, handle & 0xffff);
        let point = match self.is_own(handle) {
            true => self.importer.point(name, at),
            false if at == Point2::origin() => self.importer.origin(),
            false => self.importer.given_point(name, at),
        }?;
        self.elements.insert(handle, Entity::Point(point));
        Some(point)
    }

    fn circle(
        &mut self,
        handle: u32,
        center: PointId,
        radius: f64,
        ends: Option<[PointId; 2]>,
    ) -> Option<Entity> {
        let circle = Circle { name: format!("r{:03x}", handle >> 16), center, radius, ends };
        self.importer.circle(circle, !self.is_own(handle)).map(Entity::Circle)
    }

    /// The line in which another workplane, at right angles to this one, cuts it.
    fn trace(&mut self, workplane: u32) -> Option<[PointId; 2]> {
        let other = self.world_from_plane.inv_mul(&placement(self.document, workplane)?);
        let (normal, through) = (other * Vector3::z(), (other * Point3::origin()).xy());
        let along =
            (normal.z.abs() < Tolerance::ROUNDING).then(|| Vector3::z().cross(&normal).xy())?;
        let tip = through + along * self.importer.sketch.size() / 2.0;
        let name = |end: usize| format!("r{:03x}.trace{end}", workplane >> 16);
        Some([
            self.importer.given_point(name(1), through)?,
            self.importer.given_point(name(2), tip)?,
        ])
    }

    fn constraint(&mut self, record: &Record) -> Option<Vec<Constraint>> {
        use Entity::{Line, Point};
        let fields = ["ptA.v", "ptB.v", "entityA.v", "entityB.v", "entityC.v", "entityD.v"];
        let handles: Vec<u32> = fields
            .map(|field| record.whole(field))
            .into_iter()
            .filter(|&handle| handle != 0)
            .collect();
        self.named.extend(&handles);
        if let Some(at) = handles.iter().position(|&handle| self.direction(handle).is_some()) {
            return self.beside_axis(record, &handles, at).map(|only| vec![only]);
        }
        let (operands, value) = self.in_plane(record, &handles)?;
        let plain = |kind| between(kind, &operands);
        Some(vec![match (record.whole("type"), &operands[..]) {
            (20, _) => plain(Kind::Coincident),
            (30, _) => plain(Kind::Distance).valued(value.abs()),
            (31 | 32, _) => plain(Kind::LineDistance).valued(value.abs()),
            (41 | 42, _) => plain(Kind::OnLine),
            (50 | 130, _) => plain(Kind::Equal),
            (51, _) => plain(Kind::Ratio).valued(value),
            (54, _) => plain(Kind::EqualAngle),
            (56, _) => plain(Kind::Difference).valued(value),
            (60 | 63, _) => plain(Kind::Symmetric),
            (kind @ (61 | 62), &[a, b]) => between(
                Kind::Symmetric,
                &[a, b, Line(self.importer.axis(usize::from(kind == 61))?)],
            ),
            (70, [Point(_), Line(_)]) => plain(Kind::Midpoint),
            (80, _) => plain(Kind::Horizontal),
            (81, _) => plain(Kind::Vertical),
            (90, _) if record.whole("other") != 0 => plain(Kind::Radius).valued(value / 2.0),
            (90, _) => plain(Kind::Diameter).valued(value),
            (100, _) => plain(Kind::OnCircle),
            (120, &[Line([a, b]), second]) => {
                // SolveSpace keeps the cosine, so the sense of the angle is the drawn one.
                let first = if record.whole("other") != 0 { [b, a] } else { [a, b] };
                let angle = between(Kind::Angle, &[Line(first), second]);
                let drawn = angle.fault(2).is_none().then(|| self.importer.measure(&angle))?;
                angle.valued(value.to_radians().cos().acos().to_degrees().copysign(drawn))
            }
            (121, _) => plain(Kind::Parallel),
            (122, _) => plain(Kind::Perpendicular),
            (123, &[arc, line]) => {
                between(Kind::Perpendicular, &[self.spoke(arc, record.whole("other"))?, line])
            }
            (125, &[a, b]) => {
                let spokes =
                    [self.spoke(a, record.whole("other"))?, self.spoke(b, record.whole("other2"))?];
                between(Kind::Parallel, &spokes)
            }
            (200, _) => plain(Kind::Fixed),
            (1000, _) => return Some(Vec::new()),
            _ => return None,
        }])
    }

    /// The radius to the start (0) or the end of an arc. Tangency there is about its direction.
    fn spoke(&self, arc: Entity, end: u32) -> Option<Entity> {
        let Entity::Circle(arc) = arc else { return None };
        let circle = &self.importer.sketch.circles[arc];
        Some(Entity::Line([circle.center, circle.ends?[usize::from(end != 0)]]))
    }
}

fn place(point: &Record) -> Point3 {
    ["actPoint.x", "actPoint.y", "actPoint.z"].map(|field| point.number(field)).into()
}

fn placement(document: &Document, workplane: u32) -> Option<Isometry3<f64>> {
    let part = |field| document.entities.get(&document.entities.get(&workplane)?.whole(field));
    let (origin, normal) = (part("point[0].v")?, part("normal.v")?);
    Some(Isometry3::from_parts(place(origin).into(), orientation(normal)?))
}

fn orientation(normal: &Record) -> Option<UnitQuaternion<f64>> {
    let [w, x, y, z] =
        ["w", "vx", "vy", "vz"].map(|field| normal.number(&format!("actNormal.{field}")));
    UnitQuaternion::try_new(Quaternion::new(w, x, y, z), 0.5)
}

fn request_name(kind: u32) -> &'static str {
    match kind {
        300 | 301 => "a spline",
        600 => "text",
        700 => "an image",
        _ => "of a kind that is unknown here, or of no size",
    }
}

fn constraint_name(kind: u32) -> String {
    let name = match kind {
        33 | 43 => "to a face",
        34 => "a projected distance",
        52 | 53 => "equal distances from lines",
        55 | 210..=213 => "the length of an arc",
        70 => "a midpoint on a plane",
        110 => "the same orientation",
        124 | 125 => "tangent to a spline",
        _ => return format!("type {kind}, on geometry that was not read or is out of the plane"),
    };
    name.into()
}
