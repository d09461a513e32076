//! OpenSCAD's primitives, and how many facets it gives a circle.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::Machine;
use crate::program::exact::affine::{Affine, ORIGIN, Vector, scale};
use crate::program::exact::real::Real;
use crate::program::limits;
use crate::program::run::number::{Comparison, Number};
use crate::program::scad::operators::whole;
use crate::program::scad::part::{Dimensionality, Part};
use crate::program::scad::value::{Arguments, Scope, Value};
use crate::program::source::Stop;
use crate::program::term::{Shape, Term};

/// `None` is a shape with nothing in it.
pub(super) type Made = Result<Option<Term>, Stop>;

impl<'a> Machine<'a> {
    /// The part that a primitive makes, or `None` if there is no primitive of this name.
    pub fn shape(
        &mut self,
        name: &str,
        arguments: &Arguments<'a>,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Option<Part>, Stop> {
        let named = |names: &[&'a str]| arguments.clone().named(names.iter().copied());
        let (made, space) = match name {
            "cube" => (self.cuboid(&named(&["size", "center"]), 3)?, Dimensionality::Solid),
            "square" => (self.cuboid(&named(&["size", "center"]), 2)?, Dimensionality::Flat),
            "cylinder" => {
                (self.cylinder(&named(&["h", "r1", "r2", "center"]))?, Dimensionality::Solid)
            }
            "sphere" => (self.round(&named(&["r"]), true)?, Dimensionality::Solid),
            "circle" => (self.round(&named(&["r"]), false)?, Dimensionality::Flat),
            "polygon" => (self.polygon(&named(&["points", "paths"]))?, Dimensionality::Flat),
            "polyhedron" => (self.polyhedron(&named(&["points", "faces"]))?, Dimensionality::Solid),
            "text" => (self.text(&named(&["text", "size", "font"]))?, Dimensionality::Flat),
            "import" => {
                self.import(&named(&["file", "layer", "convexity", "origin", "scale"]), scope)?
            }
            "surface" => (self.surface(&named(&["file", "center"]), scope)?, Dimensionality::Solid),
            _ => return Ok(None),
        };
        let Some(term) = made else { return Ok(Some(Part::nothing(space))) };
        self.new_part(term, space).map(Some)
    }

    pub fn new_part(&mut self, term: Term, space: Dimensionality) -> Result<Part, Stop> {
        let term = self.run.made(term)?;
        self.run.record("tp2", &term, self.run.shapes);
        Ok(Part { term, space })
    }

    /// OpenSCAD warns of such an argument and goes on with some default. We would rather not guess.
    pub fn malformed(&self, argument: &str) -> Stop {
        self.run.unsupported(format!("the malformed argument `{argument}`"))
    }

    pub fn finite(&self, number: &Number, argument: &str) -> Result<Real, Stop> {
        number.exact().cloned().ok_or_else(|| self.malformed(argument))
    }

    fn cuboid(&mut self, arguments: &Arguments, dimensions: usize) -> Made {
        let mut size = [Real::ONE; 3];
        for (axis, length) in size.iter_mut().enumerate().take(dimensions) {
            let given = match arguments.get("size") {
                None => continue,
                Some(Value::List(items, _)) if items.len() == dimensions => &items[axis],
                Some(value) => value,
            };
            *length = given.real().ok_or_else(|| self.malformed("size"))?.clone();
        }
        if !size.iter().all(|length| self.run.sign(length) == Greater) {
            return Ok(None);
        }
        let mut corner =
            if arguments.flag("center") { scale(&size, &Real::ratio(-1, 2)) } else { ORIGIN };
        corner[dimensions..].fill(Real::ZERO);
        Ok(Some(Term::shape(Shape::Cube, Affine::onto_box(corner, &size))))
    }

    /// A diameter wins over a radius.
    fn radius(arguments: &Arguments, diameter: &str, radius: &str) -> Option<Number> {
        let half =
            arguments.number(diameter).map(|diameter| diameter.times(&Real::ratio(1, 2).into()));
        half.or_else(|| arguments.number(radius).cloned())
    }

    fn round(&mut self, arguments: &Arguments, is_sphere: bool) -> Made {
        let given = Self::radius(arguments, "d", "r").unwrap_or(1.into());
        let radius = self.finite(&given, "r")?;
        if self.run.sign(&radius) != Greater {
            return Ok(None);
        }
        let facets = self.facets(&given)?;
        let (shape, height) = match is_sphere {
            true => (Shape::Sphere { facets }, radius.clone()),
            false => (Shape::cylinder(facets), Real::ONE),
        };
        Ok(Some(Term::shape(shape, Affine::onto_box(ORIGIN, &[radius.clone(), radius, height]))))
    }

    fn cylinder(&mut self, arguments: &Arguments) -> Made {
        let both = Self::radius(arguments, "d", "r").unwrap_or(1.into());
        let given = [("d1", "r1"), ("d2", "r2")]
            .map(|(d, r)| Self::radius(arguments, d, r).unwrap_or(both.clone()));
        let (bottom, top) = (self.finite(&given[0], "r1")?, self.finite(&given[1], "r2")?);
        let height = self.finite(arguments.number("h").unwrap_or(&1.into()), "h")?;
        let signs = [&height, &bottom, &top].map(|size| self.run.sign(size));
        if signs[0] != Greater || signs.contains(&Less) || signs[1..] == [Equal; 2] {
            return Ok(None);
        }
        let base =
            if arguments.flag("center") { &height * &Real::ratio(-1, 2) } else { Real::ZERO };
        // A cone is spelt from its wide end. Either spelling is right while that end has a width.
        let (facets, wide, narrow, base, rise) = match top.near() > bottom.near() {
            true => (self.cone_facets(&given)?, top, bottom, &base + &height, -&height),
            false => (self.cone_facets(&given)?, bottom, top, base, height),
        };
        let top = Arc::new(narrow.over(&wide).ok_or_else(|| self.malformed("r"))?);
        let place = Affine::onto_box([Real::ZERO, Real::ZERO, base], &[wide.clone(), wide, rise]);
        Ok(Some(Term::shape(Shape::Cylinder { facets, top }, place)))
    }

    fn cone_facets(&mut self, [bottom, top]: &[Number; 2]) -> Result<usize, Stop> {
        let wider = if self.fixed_facets()?.is_some() {
            bottom.plus(top)
        } else {
            self.run.larger(bottom, top)
        };
        self.facets(&wider)
    }

    fn special_number(&self, name: &str) -> Result<Number, Stop> {
        let found = self.specials.iter().rfind(|(own, _)| *own == name);
        let value = found.map(|(_, value)| value.known()).transpose()?;
        let number = value.and_then(Value::number).cloned().unwrap_or(0.into());
        self.finite(&number, name).map(|_| number)
    }

    /// `$fa` or `$fs`, which are never below a hundredth.
    pub fn fineness(&mut self, name: &str) -> Result<Number, Stop> {
        Ok(self.run.larger(&self.special_number(name)?, &Real::ratio(1, 100).into()))
    }

    /// `$fn`, if it is in force.
    pub fn fixed_facets(&mut self) -> Result<Option<Number>, Stop> {
        let fixed = self.special_number("$fn")?;
        Ok(self.run.compare(&fixed, Comparison::Greater, &0.into()).then_some(fixed))
    }

    pub fn facets(&mut self, radius: &Number) -> Result<usize, Stop> {
        /// OpenSCAD's finest grid: a circle smaller than this is a triangle.
        const SMALLEST_RADIUS: f64 = 1.0 / (1 << 20) as f64;
        let count = match self.fixed_facets()? {
            _ if radius.exact().is_some_and(|radius| radius.near() < SMALLEST_RADIUS) => 3.into(),
            Some(fixed) => self.run.larger(&fixed, &3.into()),
            None => {
                let (angle, length) = (self.fineness("$fa")?, self.fineness("$fs")?);
                let by_angle = self.run.divide(&360.into(), &angle);
                let by_length =
                    self.run.divide(&radius.times(&2.into()).times(&Real::pi().into()), &length);
                let fewer = self.run.smaller(&by_angle, &by_length);
                let count = self.run.larger(&fewer, &5.into());
                self.run.ceil(&count)
            }
        };
        self.count(count)
    }

    /// A number of facets or slices, within the limit.
    pub fn count(&mut self, count: Number) -> Result<usize, Stop> {
        let count = whole(self.run, &count.into()).filter(|&count| count <= limits::FACETS);
        count.ok_or_else(|| self.run.site.too_many("facets", limits::FACETS))
    }

    fn points(&mut self, arguments: &Arguments) -> Result<Vec<Vector>, Stop> {
        let points = arguments.get("points").map_or(Some(&[][..]), Value::items);
        self.run.spend(points.map_or(0, <[_]>::len))?;
        let points =
            points.and_then(|points| points.iter().map(|point| point.vector(Real::ZERO)).collect());
        points.ok_or_else(|| self.malformed("points"))
    }

    fn index_lists(
        &mut self,
        lists: &Value,
        count: usize,
        argument: &str,
    ) -> Result<Vec<Vec<usize>>, Stop> {
        let mut indices = Vec::new();
        for list in lists.items().ok_or_else(|| self.malformed(argument))? {
            let list = list.items().ok_or_else(|| self.malformed(argument))?;
            self.run.spend(list.len())?;
            let list =
                list.iter().map(|index| whole(self.run, index).filter(|&index| index < count));
            indices.push(list.collect::<Option<_>>().ok_or_else(|| self.malformed(argument))?);
        }
        Ok(indices)
    }

    fn polygon(&mut self, arguments: &Arguments) -> Made {
        let points = self.points(arguments)?;
        if points.iter().any(|point| !point[2].is_zero()) {
            return Err(self.malformed("points"));
        }
        let mut rings = match arguments.get("paths").filter(|paths| paths.is_true(self.run)) {
            None => vec![points],
            Some(paths) => {
                let paths = self.index_lists(paths, points.len(), "paths")?;
                paths
                    .iter()
                    .map(|path| path.iter().map(|&at| points[at].clone()).collect())
                    .collect()
            }
        };
        rings.retain(|ring: &Vec<Vector>| ring.len() > 2);
        Ok((!rings.is_empty())
            .then(|| Term::shape(Shape::Prism(Arc::new(rings)), Affine::identity())))
    }

    fn polyhedron(&mut self, arguments: &Arguments<'a>) -> Made {
        let Some(faces) = arguments.get("faces").or(arguments.get("triangles")) else {
            return Ok(None);
        };
        let points = self.points(arguments)?;
        let faces = self.index_lists(faces, points.len(), "faces")?;
        if faces.is_empty() {
            return Ok(None);
        }
        Ok(Some(polyhedron(points, faces)))
    }
}

/// One that is not closed may be mended, dropped or refused, depending on what is done with it.
pub(super) fn polyhedron(points: Vec<Vector>, faces: Vec<Vec<usize>>) -> Term {
    let points = if is_closed(&points, &faces) { points } else { welded(points) };
    if is_closed(&points, &faces) {
        return Term::shape(Shape::Polyhedron(Arc::new((points, faces))), Affine::identity());
    }
    let key = format!("{points:?} {faces:?}");
    Term::unknown("a polyhedron that is open or faces both ways", key, Vec::new())
}

/// Corners that were computed twice, in two ways, made one. OpenSCAD joins far more distant ones.
fn welded(points: Vec<Vector>) -> Vec<Vector> {
    const STEPS_A_MILLIMETRE: f64 = 1e10;
    let mut first = BTreeMap::new();
    let weld = |point: Vector| match point.iter().any(Real::has_parameter) {
        true => point,
        false => {
            let place =
                point.each_ref().map(|value| (value.near() * STEPS_A_MILLIMETRE).round() as i128);
            first.entry(place).or_insert(point).clone()
        }
    };
    points.into_iter().map(weld).collect()
}

/// Whether every side is walked as often one way as the other.
fn is_closed(points: &[Vector], faces: &[Vec<usize>]) -> bool {
    let mut walks = BTreeMap::<[&Vector; 2], i32>::new();
    for face in faces {
        for (&from, &to) in face.iter().zip(face.iter().cycle().skip(1)) {
            let (from, to) = (&points[from], &points[to]);
            *walks.entry([from.min(to), from.max(to)]).or_insert(0) += from.cmp(to) as i32;
        }
    }
    walks.values().all(|&times| times == 0)
}
