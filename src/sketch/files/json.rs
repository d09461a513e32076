//! Trivue's own sketch file.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;
use std::marker::PhantomData;
use std::path::Path;

use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use super::{decode, within_limits};
use crate::geometry::{Point3, Vector2};
use crate::sketch::model::{
    Circle, CircleId, Constraint, Group, Kind, LARGEST_NUMBER, Point, PointId, Sketch,
};
use crate::support::{FileError, Place};

/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;

#[derive(Deserialize)]
#[serde(expecting = "a sketch: an object with \"points\" and \"constraints\"")]
struct SketchText {
    version: Option<u32>,
    points: Named<Vec<f64>>,
    circles: Option<Named<CircleText>>,
    lines: Option<Vec<[String; 2]>>,
    bodies: Option<Named<Vec<String>>>,
    faces: Option<Named<Vec<String>>>,
    constraints: Option<Vec<ConstraintText>>,
    unsupported: Option<Vec<String>>,
    #[serde(flatten)]
    others: BTreeMap<String, IgnoredAny>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a circle: an object with \"center\" and \"radius\"")]
struct CircleText {
    #[serde(alias = "centre")]
    center: String,
    radius: Option<f64>,
    ends: Option<[String; 2]>,
}

#[derive(Deserialize)]
#[serde(expecting = "a constraint: an object with \"kind\" and \"points\"")]
struct ConstraintText {
    id: Option<String>,
    kind: Kind,
    #[serde(default)]
    points: Vec<String>,
    #[serde(default)]
    circles: Vec<String>,
    value: Option<f64>,
    #[serde(default)]
    reference: bool,
    label: Option<[f64; 2]>,
}

/// The entries of an object, in their order. A name that comes twice is an error.
struct Named<T>(Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(NamedVisitor(PhantomData))
    }
}

struct NamedVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for NamedVisitor<T> {
    type Value = Named<T>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object with one entry for each name")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Named<T>, A::Error> {
        let (mut entries, mut names) = (Vec::new(), HashSet::new());
        while let Some(name) = map.next_key::<String>()? {
            if !names.insert(name.clone()) {
                return Err(serde::de::Error::custom(format!("the name {name:?} is used twice")));
            }
            entries.push((name, map.next_value()?));
        }
        Ok(Named(entries))
    }
}

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<Sketch, FileError> {
    let (text, malformed) = decode(bytes);
    if malformed {
        let line = text.lines().position(|line| line.contains('\u{fffd}')).unwrap_or(0) + 1;
        return Err(FileError::new(path, "is not UTF-8 text").at(Place::Line(line)));
    }
    let text: SketchText = serde_json::from_str(&text).map_err(|why| {
        let place = format!(" at line {} column {}", why.line(), why.column());
        let cause = why.to_string().replace(&place, "");
        FileError::new(path, cause).at(Place::Column(why.line(), why.column().max(1)))
    })?;
    within_limits(path, text.points.0.len(), text.constraints.as_ref().map_or(0, Vec::len))?;
    let reader =
        Reader { path, sketch: Sketch::default(), points: HashMap::new(), circles: HashMap::new() };
    reader.read(text)
}

struct Reader<'a> {
    path: &'a Path,
    sketch: Sketch,
    points: HashMap<String, PointId>,
    circles: HashMap<String, CircleId>,
}

impl Reader<'_> {
    fn read(mut self, text: SketchText) -> Result<Sketch, FileError> {
        let path = self.path;
        let at =
            |place: String| move |cause: String| FileError::new(path, cause).at(Place::Item(place));
        if let Some(version) = text.version.filter(|&version| version > VERSION) {
            let cause = format!("this Trivue reads sketches up to version {VERSION}");
            return Err(at(format!("version {version}"))(cause));
        }
        // With a misspelt key, an unconstrained sketch would be reported with a straight face.
        if let (None, Some(key)) = (&text.constraints, text.others.keys().next()) {
            return Err(at(format!("key {key:?}"))(
                "it is unknown, and there are no \"constraints\"".into(),
            ));
        }
        self.sketch.axes = text.points.0.first().map_or(2, |(_, coordinates)| coordinates.len());
        for (name, coordinates) in text.points.0 {
            self.add_point(&name, &coordinates).map_err(at(format!("point {name:?}")))?;
        }
        for (name, circle) in entries(text.circles) {
            self.add_circle(&name, &circle).map_err(at(format!("circle {name:?}")))?;
        }
        for (number, ends) in (1..).zip(text.lines.unwrap_or_default()) {
            let ends =
                self.distinct(&ends, 2).map_err(at(format!("entry {number} of \"lines\"")))?;
            self.sketch.lines.push([ends[0], ends[1]]);
        }
        for (name, points) in entries(text.bodies) {
            let points = self.distinct(&points, 1).map_err(at(format!("body {name:?}")))?;
            self.sketch.bodies.push(Group { name, points });
        }
        for (name, points) in entries(text.faces) {
            let points = self.distinct(&points, 3).map_err(at(format!("face {name:?}")))?;
            self.sketch.faces.push(Group { name, points });
        }
        let constraints = text.constraints.unwrap_or_default();
        let given: HashSet<String> = constraints.iter().filter_map(|c| c.id.clone()).collect();
        let mut used = HashSet::new();
        for (number, constraint) in (1..).zip(constraints) {
            let id = constraint.id.clone().unwrap_or_else(|| unused_id(number, &given));
            let fault = at(format!("constraint {number} ({id})"));
            if !used.insert(id.clone()) {
                return Err(fault("an earlier constraint has the same id".into()));
            }
            self.add_constraint(id, constraint).map_err(fault)?;
        }
        self.sketch.unsupported = text.unsupported.unwrap_or_default();
        Ok(self.sketch)
    }

    fn add_point(&mut self, name: &str, coordinates: &[f64]) -> Result<(), String> {
        let at = match *coordinates {
            [x, y] => Point3::new(x, y, 0.0),
            [x, y, z] => Point3::new(x, y, z),
            _ => return Err(format!("a point has 2 or 3 coordinates, not {}", coordinates.len())),
        };
        if coordinates.len() != self.sketch.axes {
            return Err(format!(
                "it has {} coordinates and the first point has {}",
                coordinates.len(),
                self.sketch.axes
            ));
        }
        if at.coords.amax() > LARGEST_NUMBER {
            return Err(format!("a coordinate is beyond the limit of {LARGEST_NUMBER:e}"));
        }
        self.points.insert(name.into(), self.sketch.points.add(Point { name: name.into(), at }));
        Ok(())
    }

    fn add_circle(&mut self, name: &str, text: &CircleText) -> Result<(), String> {
        if self.sketch.axes != 2 {
            return Err("circles need points with 2 coordinates".into());
        }
        let names: Vec<String> =
            [&text.center].into_iter().chain(text.ends.iter().flatten()).cloned().collect();
        let points = self.distinct(&names, 1)?;
        let (center, ends) = (points[0], points[1..].first_chunk().copied());
        let spoke = ends.map(|[start, _]: [PointId; 2]| {
            (self.sketch.at(start) - self.sketch.at(center)).norm()
        });
        let radius = text.radius.or(spoke).ok_or("it needs a radius")?;
        if radius <= 0.0 || radius > LARGEST_NUMBER {
            return Err(format!(
                "a radius must be above zero and within {LARGEST_NUMBER:e}, and this one is {radius}"
            ));
        }
        let circle = Circle { name: name.into(), center, radius, ends };
        self.circles.insert(name.into(), self.sketch.circles.add(circle));
        Ok(())
    }

    fn add_constraint(&mut self, id: String, text: ConstraintText) -> Result<(), String> {
        let value = match (text.kind.quantity(), text.value) {
            (Some(_), Some(value)) => value,
            (Some(_), None) if text.reference => 0.0,
            (Some(_), None) => return Err(format!("{} needs a value", text.kind.name())),
            (None, None) if !text.reference => 0.0,
            (None, _) => {
                return Err(format!("{} takes no value and is no reference", text.kind.name()));
            }
        };
        let constraint = Constraint {
            id,
            kind: text.kind,
            points: look_up(&self.points, &text.points, "point")?,
            circles: look_up(&self.circles, &text.circles, "circle")?,
            value,
            reference: text.reference,
            yields: false,
            label: text.label.map(Vector2::from).filter(|label| label.amax() <= LARGEST_NUMBER),
        };
        constraint.fault(self.sketch.axes).map_or(Ok(()), Err)?;
        self.sketch.constraints.add(constraint);
        Ok(())
    }

    fn distinct(&self, names: &[String], fewest: usize) -> Result<Vec<PointId>, String> {
        let mut seen = HashSet::new();
        match names.iter().find(|&name| !seen.insert(name)) {
            Some(name) => Err(format!("it names {name:?} twice")),
            None if names.len() < fewest => {
                Err(format!("it has too few points: the least is {fewest}"))
            }
            None => look_up(&self.points, names, "point"),
        }
    }
}

fn entries<T>(named: Option<Named<T>>) -> Vec<(String, T)> {
    named.map_or(Vec::new(), |named| named.0)
}

fn look_up<I: Copy>(
    known: &HashMap<String, I>,
    names: &[String],
    what: &str,
) -> Result<Vec<I>, String> {
    let find =
        |name| known.get(name).copied().ok_or_else(|| format!("there is no {what} {name:?}"));
    names.iter().map(find).collect()
}

fn unused_id(number: usize, given: &HashSet<String>) -> String {
    let mut id = format!("c{number}");
    while given.contains(&id) {
        id.push('\'');
    }
    id
}

impl Sketch {
    /// The text of its file, with one point or constraint a line.
    pub fn to_json(&self) -> String {
        let names =
            |points: &[PointId]| json!(points.iter().map(|&p| self.name(p)).collect::<Vec<_>>());
        let entry = |name: &str, value: Value| format!("{}: {value}", json!(name));
        let groups =
            |groups: &[Group]| groups.iter().map(|g| entry(&g.name, names(&g.points))).collect();
        let circle = |circle: &Circle| {
            let mut value = json!({"center": self.name(circle.center), "radius": circle.radius});
            if let Some(ends) = circle.ends {
                value["ends"] = names(&ends);
            }
            entry(&circle.name, value)
        };
        let point =
            |point: &Point| entry(&point.name, json!(point.at.coords.as_slice()[..self.axes]));
        let sections: [(&str, [char; 2], Vec<String>); 7] = [
            ("points", ['{', '}'], self.points.iter().map(point).collect()),
            ("circles", ['{', '}'], self.circles.iter().map(circle).collect()),
            ("lines", ['[', ']'], self.lines.iter().map(|ends| names(ends).to_string()).collect()),
            ("bodies", ['{', '}'], groups(&self.bodies)),
            ("faces", ['{', '}'], groups(&self.faces)),
            (
                "constraints",
                ['[', ']'],
                self.constraints.iter().map(|c| self.constraint_json(c).to_string()).collect(),
            ),
            (
                "unsupported",
                ['[', ']'],
                self.unsupported.iter().map(|what| json!(what).to_string()).collect(),
            ),
        ];
        let mut text = format!("{{\n  \"version\": {VERSION}");
        for (key, [open, close], lines) in sections {
            if !lines.is_empty() || key == "points" {
                text +=
                    &format!(",\n  \"{key}\": {open}\n    {}\n  {close}", lines.join(",\n    "));
            }
        }
        text + "\n}\n"
    }

    /// A constraint as it stands in a file.
    pub(crate) fn constraint_json(&self, constraint: &Constraint) -> Value {
        let points: Vec<_> = constraint.points.iter().map(|&point| self.name(point)).collect();
        let circles: Vec<_> = constraint.circles.iter().map(|&id| &self.circles[id].name).collect();
        let entries = [
            ("id", (!constraint.id.is_empty()).then(|| json!(constraint.id))),
            ("kind", Some(json!(constraint.kind))),
            ("points", (!points.is_empty()).then(|| json!(points))),
            ("circles", (!circles.is_empty()).then(|| json!(circles))),
            ("value", constraint.kind.quantity().map(|_| json!(constraint.value))),
            ("reference", constraint.reference.then_some(json!(true))),
            ("label", constraint.label.map(|label| json!([label.x, label.y]))),
        ];
        entries.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }
}
