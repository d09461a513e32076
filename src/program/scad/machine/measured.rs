//! Operations whose meaning turns on what their children come to: their size, whether they are
//! empty, or whether they only touch.

use std::array::from_fn;
use std::cmp::Ordering::Greater;

use super::Machine;
use crate::program::exact::affine::{Affine, ORIGIN, Vector};
use crate::program::exact::real::Real;
use crate::program::region::{self, Trouble};
use crate::program::scad::part::{Dimensionality, Part};
use crate::program::scad::value::{Arguments, Value};
use crate::program::source::Stop;
use crate::program::term::{Op, Term};
use crate::support::Budget;

impl<'a> Machine<'a> {
    /// Asks something of a term's region. `None` if that cannot be modelled, or is too intricate.
    pub fn measure<T>(
        &mut self,
        term: &Term,
        question: fn(&Term, &Budget) -> Result<Option<T>, Trouble>,
    ) -> Result<Option<T>, Stop> {
        if self.run.has_symbols {
            for number in term.walk().flat_map(|term| term.op().numbers()) {
                self.run.settle(&number.clone().into());
            }
        }
        match question(term, &self.run.budget) {
            Err(Trouble::Exhausted(why)) => Err(why.into()),
            answer => Ok(answer.ok().flatten()),
        }
    }

    /// OpenSCAD keeps the face that two solids share as their intersection. It has no volume, but
    /// it counts in a hull, a sum, a size and a shadow.
    pub fn without_contact(&mut self, mut part: Part) -> Result<Part, Stop> {
        let may_touch =
            part.space == Dimensionality::Solid && !region::facing_pairs(&part.term).is_empty();
        if may_touch && self.measure(&part.term, region::has_contact)? == Some(true) {
            let name = "an intersection of solids that touch without overlapping";
            part.term = self.run.applied(Term::unknown(name, String::new(), vec![part.term]))?;
        }
        Ok(part)
    }

    pub fn hull(&mut self, parts: Vec<Part>) -> Result<Part, Stop> {
        let parts =
            parts.into_iter().map(|part| self.without_contact(part)).collect::<Result<_, _>>()?;
        self.combine(Op::Hull, parts)
    }

    /// A flat sum is nothing if its first figure is empty, or if all the others are.
    pub fn minkowski(&mut self, parts: Vec<Part>) -> Result<Part, Stop> {
        let parts =
            parts.into_iter().map(|part| self.without_contact(part)).collect::<Result<_, _>>()?;
        let sum = self.combine(Op::Minkowski { flat: false }, parts)?;
        let (Dimensionality::Flat, [first, others @ ..]) = (sum.space, sum.term.parts()) else {
            return Ok(sum);
        };
        let mut kept = vec![first.clone()];
        for other in others {
            match if others.len() > 1 { self.measure(other, region::is_void)? } else { Some(false) }
            {
                Some(is_void) => kept.extend((!is_void).then(|| other.clone())),
                None => return Err(self.run.unsupported("a sum of figures that may be empty")),
            }
        }
        kept.extend((kept.len() == 1 && !others.is_empty()).then(Term::empty));
        Ok(Part { term: sum.term.rewritten(Op::Minkowski { flat: true }, kept), ..sum })
    }

    pub fn projection(
        &mut self,
        arguments: &Arguments,
        mut parts: Vec<Part>,
    ) -> Result<Part, Stop> {
        parts.retain(|part| part.space != Dimensionality::Flat);
        let cut = arguments.flag("cut");
        let solid = self.group(parts)?;
        if solid.space == Dimensionality::Empty {
            return Ok(solid);
        }
        let figure = match cut {
            true => sectioned(&solid.term, &Affine::identity()),
            false => Term::new(Op::Projection { cut }, vec![self.without_contact(solid)?.term]),
        };
        Ok(Part { term: self.run.applied(figure)?, space: Dimensionality::Flat })
    }

    /// An axis without a size keeps its scale, or with `auto` takes that of the largest size.
    pub fn resize(&mut self, arguments: &Arguments<'a>, parts: Vec<Part>) -> Result<Part, Stop> {
        let part = self.group(parts)?;
        let part = self.without_contact(part)?;
        let entry = |name: &str, axis: usize| arguments.get(name)?.items()?.get(axis);
        let mut sizes: Vector = ORIGIN;
        for (axis, size) in sizes.iter_mut().enumerate() {
            if let Some(number) = entry("newsize", axis).and_then(Value::number) {
                *size = self.finite(number, "newsize")?;
            }
        }
        let is_auto: [bool; 3] = from_fn(|axis| {
            arguments.flag("auto") || entry("auto", axis).is_some_and(|auto| auto.is_true(self.run))
        });
        let extent = match part.space {
            Dimensionality::Empty => return Ok(part),
            Dimensionality::Unsure => None,
            _ => self.measure(&part.term, region::extent)?,
        };
        let Some(extent) = extent else {
            let key = format!("{sizes:?} {is_auto:?}");
            let term = Term::unknown("`resize` of an unknown region", key, vec![part.term]);
            return Ok(Part { term: self.run.applied(term)?, space: part.space });
        };
        let axes = if part.space == Dimensionality::Flat { 2 } else { 3 };
        let scales: [Option<Real>; 3] = from_fn(|axis| {
            let is_given = axis < axes && self.run.sign(&sizes[axis]) == Greater;
            sizes[axis].over(&extent[axis]).filter(|_| is_given)
        });
        let largest = (1..axes).fold(0, |best, axis| {
            if self.run.sign(&(&sizes[axis] - &sizes[best])) == Greater { axis } else { best }
        });
        let factor = |axis: usize| {
            scales[axis].clone().or(scales[largest].clone().filter(|_| is_auto[axis]))
        };
        self.transformed(
            part,
            Affine::onto_box(ORIGIN, &from_fn(|axis| factor(axis).unwrap_or(Real::ONE))),
        )
    }
}

/// The Booleans of a solid, applied to the sections of its shapes. Each shape holds its own faces,
/// so a cut along the floor of a pocket shows the pocket.
fn sectioned(solid: &Term, map: &Affine) -> Term {
    match solid.op() {
        Op::Empty => solid.clone(),
        Op::Transform(inner) => sectioned(&solid.parts()[0], &map.after(inner)),
        op if op.is_boolean() => solid
            .rewritten(op.clone(), solid.parts().iter().map(|part| sectioned(part, map)).collect()),
        _ => {
            let placed = solid.clone().mapped(map.clone());
            Term::new(Op::Projection { cut: true }, vec![placed]).from(solid.site(), None)
        }
    }
}
