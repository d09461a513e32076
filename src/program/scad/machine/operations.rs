//! OpenSCAD's Booleans and transformations.

use std::array::from_fn;
use std::collections::BTreeMap;

use super::Machine;
use crate::program::exact::affine::{Affine, ORIGIN, Vector, dot, scale, sub, unit};
use crate::program::exact::real::Real;
use crate::program::region;
use crate::program::run::number::Number;
use crate::program::scad::part::{Dimensionality, Part};
use crate::program::scad::syntax::Statement;
use crate::program::scad::value::{Arguments, Value};
use crate::program::source::Stop;
use crate::program::term::{Op, Term};

impl<'a> Machine<'a> {
    pub fn operation(
        &mut self,
        statement: &Statement,
        arguments: Arguments<'a>,
        parts: Vec<Part>,
    ) -> Result<Part, Stop> {
        let name = statement.name.as_str();
        let map = match name {
            "union" | "group" | "render" | "color" | "assign" => return self.group(parts),
            "difference" => return self.combine(Op::Difference, parts),
            "intersection" => return self.combine(Op::Intersection, parts),
            "hull" => return self.hull(parts),
            "minkowski" => return self.minkowski(parts),
            "linear_extrude" | "rotate_extrude" | "offset" => {
                return self.of_figure(name, arguments, parts);
            }
            "projection" => return self.projection(&arguments.named(["cut"]), parts),
            "resize" => return self.resize(&arguments.named(["newsize", "auto"]), parts),
            "translate" => self.vector(&arguments.named(["v"]), Real::ZERO)?.map(Affine::shift),
            "scale" => self.scaling(&arguments.named(["v"]))?,
            "rotate" => self.turning(&arguments.named(["a", "v"]))?,
            "mirror" => self.mirroring(&arguments.named(["v"]))?,
            "multmatrix" => {
                arguments.named(["m"]).get("m").map(|rows| self.matrix(rows)).transpose()?
            }
            // It may set `$` variables for its children, so not even they are known.
            _ if !statement.children.statements.is_empty() => {
                return Err(self.run.unsupported(format!("the module `{name}`")));
            }
            _ => {
                let term = self.unknown(format!("the module `{name}`"), &arguments, Vec::new())?;
                return self.new_part(term, Dimensionality::Unsure);
            }
        };
        let part = self.group(parts)?;
        self.transformed(part, map.unwrap_or_else(Affine::identity))
    }

    /// What we do not model, with all that it could depend on.
    pub fn unknown(
        &mut self,
        name: String,
        arguments: &Arguments<'a>,
        parts: Vec<Term>,
    ) -> Result<Term, Stop> {
        let all = self.specials.iter().chain(&arguments.0).filter(|(own, _)| !own.is_empty());
        let named: BTreeMap<&str, &Value> = all.map(|(own, value)| (*own, value)).collect();
        let positional =
            arguments.0.iter().filter(|(own, _)| own.is_empty()).map(|(own, value)| (*own, value));
        let missing: Vec<_> = self.files.iter().flat_map(|file| &file.missing).collect();
        let mut key = format!("{name} {missing:?}");
        for (own, value) in positional.chain(named) {
            key.extend([";", own, "="]);
            value.write(&mut key, true, self.run)?;
        }
        Ok(Term::unknown(name, key, parts))
    }

    pub fn group(&mut self, mut parts: Vec<Part>) -> Result<Part, Stop> {
        parts.retain(|part| part.space != Dimensionality::Empty);
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.combine(Op::Union, parts) }
    }

    /// The first part that was made says whether the result is flat. The other kind is ignored.
    pub fn combine(&mut self, op: Op, parts: Vec<Part>) -> Result<Part, Stop> {
        let has = |space| parts.iter().any(|part| part.space == space);
        if has(Dimensionality::Unsure) && has(Dimensionality::Flat) {
            return Err(self.run.unsupported("an unknown module among flat figures"));
        }
        let space =
            match parts.iter().map(|part| part.space).find(|&space| space != Dimensionality::Empty)
            {
                None => return Ok(Part::empty()),
                Some(Dimensionality::Unsure) if has(Dimensionality::Solid) => Dimensionality::Solid,
                Some(space) => space,
            };
        if has(Dimensionality::Flat) && has(Dimensionality::Solid) {
            self.run.warn("flat and solid parts are mixed; those unlike the first are ignored");
            // Some empty parts keep their kind and some lose it.
            let first = parts.iter().find(|part| part.space == space).map(|part| &part.term);
            let is_void = first.map(|first| self.measure(first, region::is_void)).transpose()?;
            if is_void.flatten() == Some(true) {
                return Err(self
                    .run
                    .unsupported("an empty part before one of the other dimension"));
            }
        }
        let flat = space == Dimensionality::Flat;
        let term = |part: Part| {
            if (part.space == Dimensionality::Flat) == flat { part.term } else { Term::empty() }
        };
        Ok(Part {
            term: self.run.applied(Term::new(op, parts.into_iter().map(term).collect()))?,
            space,
        })
    }

    pub fn transformed(&mut self, Part { term, space }: Part, map: Affine) -> Result<Part, Stop> {
        let map = if space == Dimensionality::Flat { map.flattened() } else { map };
        let term = match space {
            Dimensionality::Empty => return Ok(Part::empty()),
            _ if self.run.is_invertible(&map) => term.mapped(map),
            Dimensionality::Flat => return Ok(Part::nothing(space)),
            _ if term.is_empty() => term,
            // It has no volume, but a hull would still take in its points.
            _ => Term::unknown("a solid squashed flat", format!("{map:?}"), vec![term]),
        };
        Ok(Part { term: self.run.applied(term)?, space })
    }

    fn vector(&self, arguments: &Arguments, third: Real) -> Result<Option<Vector>, Stop> {
        arguments
            .get("v")
            .map(|value| value.vector(third).ok_or_else(|| self.malformed("v")))
            .transpose()
    }

    fn scaling(&self, arguments: &Arguments) -> Result<Option<Affine>, Stop> {
        let factors = match arguments.get("v").and_then(Value::real) {
            Some(factor) => Some(from_fn(|_| factor.clone())),
            None => self.vector(arguments, Real::ONE)?,
        };
        Ok(factors.map(|factors| Affine::onto_box(ORIGIN, &factors)))
    }

    /// Three angles turn about x, then y, then z.
    fn turning(&mut self, arguments: &Arguments) -> Result<Option<Affine>, Stop> {
        let Some(angles) = arguments.get("a") else { return Ok(None) };
        if let Some(angles) = angles.items().filter(|angles| angles.len() <= 3) {
            let turns = angles
                .iter()
                .enumerate()
                .map(|(axis, angle)| Some(Affine::turn(axis, angle.real()?)));
            let turns: Vec<Affine> =
                turns.collect::<Option<_>>().ok_or_else(|| self.malformed("a"))?;
            return Ok(turns.into_iter().reduce(|earlier, turn| turn.after(&earlier)));
        }
        let angle = angles.real().ok_or_else(|| self.malformed("a"))?;
        let Some(axis) = self.vector(arguments, Real::ZERO)? else {
            return Ok(Some(Affine::turn(2, angle)));
        };
        let length = self.run.sqrt(&dot(&axis, &axis).into());
        Ok(self.reciprocal(&length).map(|factor| Affine::turn_about(&scale(&axis, &factor), angle)))
    }

    fn mirroring(&mut self, arguments: &Arguments) -> Result<Option<Affine>, Stop> {
        let normal = self.vector(arguments, Real::ZERO)?.unwrap_or(unit(0));
        Ok(self.reciprocal(&dot(&normal, &normal).into()).map(|factor| {
            let image =
                |axis| sub(&unit(axis), &scale(&normal, &(&(&normal[axis] * &factor) * &2.into())));
            Affine { axes: from_fn(image), origin: ORIGIN }
        }))
    }

    fn reciprocal(&mut self, number: &Number) -> Option<Real> {
        self.run.divide(&1.into(), number).exact().cloned()
    }

    /// Missing entries are those of the identity.
    fn matrix(&mut self, rows: &Value) -> Result<Affine, Stop> {
        let entry = |row: usize, column: usize| {
            let given = rows.items()?.get(row).map_or(Some(&[][..]), Value::items)?.get(column);
            given.map_or(Some(i64::from(row == column).into()), |value| value.real().cloned())
        };
        let factor = entry(3, 3).and_then(|w| self.reciprocal(&w.into()));
        let column =
            |at| Some(scale(&[entry(0, at)?, entry(1, at)?, entry(2, at)?], factor.as_ref()?));
        let map =
            || Some(Affine { axes: [column(0)?, column(1)?, column(2)?], origin: column(3)? });
        map().ok_or_else(|| self.malformed("m"))
    }
}
