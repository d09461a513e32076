//! `import` and `surface`. STL models and tables of heights are read. Any other file is an unknown
//! region, which is the same wherever the file's content and the arguments are.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Machine;
use super::shapes::{Made, polyhedron};
use crate::program::exact::affine::{Affine, Vector};
use crate::program::exact::real::Real;
use crate::program::limits;
use crate::program::scad::loader::digest;
use crate::program::scad::part::Dimensionality;
use crate::program::scad::value::{Arguments, Scope};
use crate::program::source::Stop;
use crate::program::term::Term;
use crate::solid::import;

/// A file, read once however often it is placed.
pub(super) struct Imported {
    /// Its digest, or for a file that cannot be read the place where it was looked for.
    key: String,
    ending: String,
    /// With the size of its plan, which a table of heights is centred by.
    model: Option<(Term, [usize; 2])>,
}

impl<'a> Machine<'a> {
    pub fn import(
        &mut self,
        arguments: &Arguments<'a>,
        scope: &Rc<Scope<'a>>,
    ) -> Result<(Option<Term>, Dimensionality), Stop> {
        let file = self.imported(arguments.text("file").or(arguments.text("filename")), scope)?;
        let mut key = file.key.clone();
        let space = match (file.ending.as_str(), &file.model) {
            ("stl", Some((model, _))) => return Ok((Some(model.clone()), Dimensionality::Solid)),
            ("dxf" | "svg", _) => {
                key += &self.drawing_arguments(arguments)?;
                Dimensionality::Flat
            }
            _ => Dimensionality::Solid,
        };
        Ok((Some(Term::unknown(file.name("import"), key, Vec::new())), space))
    }

    /// What bears on a DXF or an SVG file, with the defaults filled in.
    fn drawing_arguments(&mut self, arguments: &Arguments) -> Result<String, Stop> {
        let layer = arguments.get("layer").or(arguments.get("layername"));
        let mut key = String::new();
        match layer.filter(|layer| layer.is_true(self.run)) {
            Some(layer) => layer.write(&mut key, true, self.run)?,
            None if layer.is_some() && arguments.text("layer").is_none() => {
                return Err(self.malformed("layer"));
            }
            None => {}
        }
        let origin = arguments.get("origin").map(|at| {
            at.vector(Real::ZERO).filter(|_| at.items().is_some_and(|all| all.len() == 2))
        });
        let origin =
            origin.unwrap_or(Some([Real::ZERO; 3])).ok_or_else(|| self.malformed("origin"))?;
        let sizes = [self.real_or(arguments, "scale", 1)?, self.real_or(arguments, "dpi", 72)?];
        let fixed = self.fixed_facets()?;
        let fineness = [fixed.unwrap_or(0.into()), self.fineness("$fa")?, self.fineness("$fs")?];
        let fineness = fineness.map(|number| self.run.settle(&number));
        Ok(format!("{key} {origin:?} {sizes:?} {fineness:?} {}", arguments.flag("center")))
    }

    pub fn surface(&mut self, arguments: &Arguments<'a>, scope: &Rc<Scope<'a>>) -> Made {
        let file = self.imported(arguments.text("file"), scope)?;
        let is_centred = arguments.flag("center");
        Ok(Some(match file.model.as_ref().filter(|_| file.ending != "stl") {
            Some((model, _)) if !is_centred => model.clone(),
            Some((model, plan)) => {
                let [x, y] = plan.map(|length| Real::ratio(-(length as i64), 2));
                model.clone().mapped(Affine::shift([x, y, Real::ZERO]))
            }
            None => {
                let key = format!("{} {is_centred} {}", file.key, arguments.flag("invert"));
                Term::unknown(file.name("surface"), key, Vec::new())
            }
        }))
    }

    /// It is looked for beside the used library or the program that the statement ended up in, and
    /// not beside an included file.
    fn imported(
        &mut self,
        name: Option<&str>,
        scope: &Rc<Scope<'a>>,
    ) -> Result<Rc<Imported>, Stop> {
        let name = name.ok_or_else(|| self.malformed("file"))?;
        let home = scope.outwards().find_map(|scope| scope.file).unwrap_or(0);
        let beside = |file: usize| self.files[file].path.with_file_name("").join(name);
        let wanted: PathBuf = beside(home);
        if !self.imported.contains_key(&wanted) {
            let path = [home, 0].into_iter().find_map(|file| self.store.locate(&beside(file)));
            let bytes =
                path.and_then(|path| self.store.read(&path, limits::IMPORTED_MEGABYTES).ok());
            let ending = wanted.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let key = match &bytes {
                Some(bytes) => format!("{:x}.{ending}", digest(bytes)),
                None => {
                    self.run.warn(format!("{name} cannot be read"));
                    format!("{:?} from {}", wanted.file_name(), self.store.surroundings(&wanted))
                }
            };
            let model = bytes.and_then(|bytes| match ending.as_str() {
                "stl" => Some((mesh(&wanted, &bytes)?, [0; 2])),
                _ => relief(std::str::from_utf8(&bytes).ok()?),
            });
            self.imported.insert(wanted.clone(), Rc::new(Imported { key, ending, model }));
        }
        Ok(self.imported[&wanted].clone())
    }
}

impl Imported {
    fn name(&self, module: &str) -> String {
        format!("`{module}` of this .{} file", self.ending)
    }
}

fn signed_decimal(text: &str) -> Option<Real> {
    let size = Real::from_decimal(text.trim_start_matches(['-', '+']))?;
    Some(if text.starts_with('-') { -&size } else { size })
}

/// The numbers of a text file are the decimals that it spells, and those of a binary one exact.
fn mesh(path: &Path, bytes: &[u8]) -> Option<Term> {
    let is_binary = bytes.contains(&0);
    let real = |value: f64| match is_binary {
        true => value.try_into().ok().map(Real::Rational),
        false => signed_decimal(&format!("{value:e}")),
    };
    let (mut points, mut numbers, mut faces) = (Vec::new(), HashMap::new(), Vec::new());
    for triangle in import::triangles(path, bytes).ok()? {
        let mut face = Vec::new();
        for at in triangle {
            let number =
                *numbers.entry([at.x, at.y, at.z].map(f64::to_bits)).or_insert(points.len());
            if number == points.len() {
                points.push([real(at.x)?, real(at.y)?, real(at.z)?]);
            }
            face.push(number);
        }
        faces.push(face);
    }
    Some(polyhedron(points, faces))
}

/// A table of heights. Each square is four triangles about its middle, and the floor lies at zero,
/// or one below the least height if that is lower.
fn relief(table: &str) -> Option<(Term, [usize; 2])> {
    let lines =
        table.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let rows = lines.map(|line| line.split_whitespace().map(signed_decimal).collect());
    let rows: Vec<Vec<Real>> = rows.collect::<Option<_>>()?;
    let (width, depth) = (rows.first()?.len(), rows.len());
    let is_grid = width > 1 && depth > 1 && rows.iter().all(|row| row.len() == width);
    if !is_grid || 4 * width * depth > limits::FACES {
        return None;
    }
    let least = rows.iter().flatten().min()?;
    let floor = (least - &Real::ONE).min(Real::ZERO);
    let place = |x: usize, y: usize, z: &Real| -> Vector {
        [(x as i64).into(), (y as i64).into(), z.clone()]
    };
    let grid = || (0..depth).flat_map(|y| (0..width).map(move |x| (x, y)));
    let mut points: Vec<Vector> = grid().map(|(x, y)| place(x, y, &rows[y][x])).collect();
    let mut faces = Vec::new();
    for (x, y) in grid().filter(|&(x, y)| x + 1 < width && y + 1 < depth) {
        let square = [0, 1, width + 1, width].map(|step| y * width + x + step);
        let sum = |axis: usize| square.iter().fold(Real::ZERO, |sum, &at| &sum + &points[at][axis]);
        points.push([0, 1, 2].map(|axis| &sum(axis) * &Real::ratio(1, 4)));
        faces.extend(
            (0..4).map(|side| vec![square[side], square[(side + 1) % 4], points.len() - 1]),
        );
    }
    let rim: Vec<usize> = (0..width - 1)
        .chain((0..depth - 1).map(|y| y * width + width - 1))
        .chain((1..width).rev().map(|x| (depth - 1) * width + x))
        .chain((1..depth).rev().map(|y| y * width))
        .collect();
    let below = |at: usize| (depth * width + (depth - 1) * (width - 1)) + at % rim.len();
    points.extend(rim.iter().map(|at| place(at % width, at / width, &floor)));
    faces.extend(
        (0..rim.len()).map(|at| vec![rim[(at + 1) % rim.len()], rim[at], below(at), below(at + 1)]),
    );
    faces.push((0..rim.len()).rev().map(below).collect());
    Some((polyhedron(points, faces), [width - 1, depth - 1]))
}
