//! What VectorScript's built-in procedures do to the document.

use super::Machine;
use super::figures::unknown;
use crate::program::exact::affine::{Affine, Vector};
use crate::program::exact::real::Real;
use crate::program::source::Stop;
use crate::program::term::{Op, Term};
use crate::program::vectorscript::document::{Content, ObjectId};
use crate::program::vectorscript::mathematics;
use crate::program::vectorscript::names::is_passed_over;
use crate::program::vectorscript::syntax::{Call, Expr};
use crate::program::vectorscript::variables::{Activation, Value};

impl Machine<'_> {
    pub fn built_in(
        &mut self,
        call: &Call,
        activation: &Activation,
    ) -> Result<Option<Value>, Stop> {
        if let Some((count, function)) = mathematics::function(&call.name) {
            self.expect_arguments(call, count)?;
            let numbers: Result<Vec<_>, _> =
                call.arguments.iter().map(|a| self.number(a, activation)).collect();
            return Ok(Some(Value::Number(function(self.run, &numbers?))));
        }
        if let Some(value) = self.function_of_objects(call, activation)? {
            return Ok(Some(value));
        }
        if !(self.drawing(call, activation)?
            || self.moving(call, activation)?
            || self.arranging(call, activation)?)
        {
            if !is_passed_over(&call.name) {
                return Err(self.run.unsupported(format!("`{}`", call.name)));
            }
            // A function among its arguments may still make or change something.
            for argument in call.arguments.iter().filter(|argument| activation.may_act(argument)) {
                self.evaluate(argument, activation)?;
            }
            self.run.pass_over(&call.spelling);
        }
        Ok(None)
    }

    fn expect_arguments(&self, call: &Call, count: usize) -> Result<(), Stop> {
        match call.arguments.len() {
            given if given == count => Ok(()),
            given => Err(self
                .run
                .site
                .error(format!("`{}` takes {count} arguments, not {given}", call.spelling))),
        }
    }

    fn reals(&mut self, arguments: &[Expr], activation: &Activation) -> Result<Vec<Real>, Stop> {
        arguments
            .iter()
            .map(|a| Ok(self.number(a, activation)?.exact().cloned().unwrap_or(Real::ZERO)))
            .collect()
    }

    /// The `N` numbers that follow the first `skipped` arguments and end the call.
    fn numbers<const N: usize>(
        &mut self,
        call: &Call,
        skipped: usize,
        activation: &Activation,
    ) -> Result<[Real; N], Stop> {
        self.expect_arguments(call, skipped + N)?;
        let numbers = self.reals(&call.arguments[skipped..], activation)?;
        Ok(std::array::from_fn(|index| numbers[index].clone()))
    }

    fn object(
        &mut self,
        call: &Call,
        index: usize,
        activation: &Activation,
    ) -> Result<ObjectId, Stop> {
        match call
            .arguments
            .get(index)
            .map(|argument| self.evaluate(argument, activation))
            .transpose()?
        {
            Some(Value::Handle(Some(id))) if self.document.is_alive(id) => Ok(id),
            Some(Value::Handle(_)) => {
                Err(self.run.unsupported("a handle that is NIL, or whose object is gone,"))
            }
            _ => Err(self.run.site.error(format!("`{}` needs a handle", call.spelling))),
        }
    }

    /// Each of these three says whether the call was one of its own.
    fn drawing(&mut self, call: &Call, activation: &Activation) -> Result<bool, Stop> {
        let name = call.name.as_str();
        let is_polar = call.arguments.iter().any(|argument| matches!(argument, Expr::Angle(_)));
        match name {
            "rect" | "oval" | "poly" | "addpoint" | "moveto" | "lineto" | "move" | "line"
                if is_polar =>
            {
                return Err(self.run.unsupported("a point given by distance and angle"));
            }
            "rect" | "oval" => {
                let corners = self.numbers(call, 0, activation)?;
                self.between_corners(name == "oval", corners)?;
            }
            "rectanglen" | "ovaln" => {
                let numbers = self.numbers(call, 0, activation)?;
                self.along_direction(name == "ovaln", numbers)?;
            }
            "poly" => {
                self.expect_arguments(call, call.arguments.len().next_multiple_of(2))?;
                let numbers = self.reals(&call.arguments, activation)?;
                let corners = numbers
                    .chunks(2)
                    .map(|point| self.pen.go(point, self.pen.is_relative))
                    .collect();
                self.polygon(corners)?;
            }
            "lineto" | "line" | "addpoint" if self.pen.corners.is_none() => {
                return Err(self.run.unsupported("a line outside `BeginPoly`"));
            }
            "addpoint" | "moveto" | "lineto" | "move" | "line" => {
                let point: [Real; 2] = self.numbers(call, 0, activation)?;
                self.pen.go(&point, self.pen.is_relative || matches!(name, "move" | "line"));
            }
            "beginpoly" => self.pen.corners = Some(Vec::new()),
            "endpoly" => {
                let corners = self.pen.corners.take();
                self.polygon(corners.ok_or_else(|| {
                    self.run.site.error("this ends something that was not begun")
                })?)?;
            }
            "closepoly" | "openpoly" => self.pen.closes = name == "closepoly",
            "relative" | "absolute" => self.pen.is_relative = name == "relative",
            "rrect" | "arc" | "arcbycenter" if !self.pen.is_relative => {
                let numbers = self.reals(&call.arguments, activation)?;
                self.draw(unknown(&format!("`{name}`"), &numbers))?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn moving(&mut self, call: &Call, activation: &Activation) -> Result<bool, Stop> {
        let (id, map, axiom) = match call.name.as_str() {
            "move3d" => {
                (self.current_solid()?, Affine::shift(self.numbers(call, 0, activation)?), "tp4")
            }
            "move3dobj" => (
                self.object(call, 0, activation)?,
                Affine::shift(self.numbers(call, 1, activation)?),
                "tp4",
            ),
            "hmove" => (
                self.object(call, 0, activation)?,
                in_plane(self.numbers(call, 1, activation)?),
                "tp4",
            ),
            "rotate3d" => {
                let (id, angles) = (self.current_solid()?, self.numbers(call, 0, activation)?);
                if self.document.has_moved(id) && angles.iter().any(|angle| !angle.is_zero()) {
                    self.run.warn("this turns about the origin after a move; Vectorworks may use the object's own origin");
                }
                (id, self.turn(&angles), "tp3")
            }
            "set3drot" => {
                let (id, [a, b, c, x, y, z]) =
                    (self.object(call, 0, activation)?, self.numbers(call, 1, activation)?);
                (id, self.turn(&[a, b, c]).about(&[x, y, z]), "tp3")
            }
            "hrotate" => {
                let (id, [x, y, angle]) =
                    (self.object(call, 0, activation)?, self.numbers(call, 1, activation)?);
                (id, Affine::turn(2, &angle).about(&[x, y, Real::ZERO]), "tp3")
            }
            _ => return Ok(false),
        };
        self.document.transform(id, &map, axiom, self.run).map(|()| true)
    }

    fn current_solid(&self) -> Result<ObjectId, Stop> {
        let solid = self.document.newest().filter(|&id| !self.document.is_flat(id));
        solid.ok_or_else(|| {
            self.run.unsupported("a move or turn when the newest object is flat or gone")
        })
    }

    /// The paper's equation 3: Rx Ry Rz, so the turn about z comes first.
    fn turn(&mut self, angles: &Vector) -> Affine {
        if angles.iter().filter(|angle| !angle.is_zero()).count() > 1 {
            self.run.warn(
                "this turns about z, then y, then x; Vectorworks does not document its order",
            );
        }
        (0..3)
            .fold(Affine::identity(), |later, axis| later.after(&Affine::turn(axis, &angles[axis])))
    }

    fn arranging(&mut self, call: &Call, activation: &Activation) -> Result<bool, Stop> {
        match call.name.as_str() {
            "beginxtrd" => {
                let heights = self.numbers(call, 0, activation)?;
                self.document.begin(Some(heights), self.run.site);
            }
            "begingroup" => self.document.begin(None, self.run.site),
            name @ ("endxtrd" | "endgroup") => self.document.end(name == "endxtrd", self.run)?,
            "delobject" | "delobj" => {
                let id = self.object(call, 0, activation)?;
                self.document.delete(id, self.run);
            }
            name @ ("setselect" | "setdselect") => {
                let id = self.object(call, 0, activation)?;
                self.document.select(id, name == "setselect");
            }
            name @ ("selectall" | "dselectall") => {
                self.chosen(false)?
                    .into_iter()
                    .for_each(|id| self.document.select(id, name == "selectall"));
            }
            "deleteobjs" => {
                self.chosen(true)?.into_iter().for_each(|id| self.document.delete(id, self.run))
            }
            "group" => {
                let members = self.chosen(true)?;
                self.document.add(Content::Group(members), "", self.run)?;
            }
            "duplicate" => {
                let shift = in_plane(self.numbers(call, 0, activation)?);
                for id in self.chosen(true)? {
                    self.document.select(id, false);
                    self.shifted_copy(id, &shift)?;
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn chosen(&mut self, only_selected: bool) -> Result<Vec<ObjectId>, Stop> {
        self.run.spend(self.document.size() / 16)?;
        self.document
            .free(only_selected)
            .ok_or_else(|| self.run.unsupported("the selection within a group or an extrusion"))
    }

    fn shifted_copy(&mut self, id: ObjectId, shift: &Affine) -> Result<ObjectId, Stop> {
        let copy = self.document.duplicate(id, self.run)?;
        self.document.transform(copy, shift, "tp4", self.run).map(|()| copy)
    }

    fn function_of_objects(
        &mut self,
        call: &Call,
        activation: &Activation,
    ) -> Result<Option<Value>, Stop> {
        let made = match call.name.as_str() {
            "lnewobj" => return Ok(Some(Value::Handle(self.document.newest()))),
            "addsolid" => return self.boolean(Op::Union, call, activation).map(Some),
            "subtractsolid" => return self.boolean(Op::Difference, call, activation).map(Some),
            "intersectsolid" => return self.boolean(Op::Intersection, call, activation).map(Some),
            "hduplicate" => {
                let (id, shift) = (
                    self.object(call, 0, activation)?,
                    in_plane(self.numbers(call, 1, activation)?),
                );
                self.shifted_copy(id, &shift)?
            }
            "createduplicateobject" if matches!(call.arguments.as_slice(), [_, Expr::Nil]) => {
                let id = self.object(call, 0, activation)?;
                self.document.duplicate(id, self.run)?
            }
            "hextrude" => {
                let (id, heights) =
                    (self.object(call, 0, activation)?, self.numbers(call, 1, activation)?);
                self.document.extrude(&[id], heights, self.run)?
            }
            name @ ("createsphere" | "createhemisphere" | "createcone") => {
                let solid =
                    unknown(&format!("`{name}`"), &self.reals(&call.arguments, activation)?);
                let solid = self.run.made(solid)?;
                self.document.add(Content::Solid(solid), "tp2", self.run)?
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::Handle(Some(made))))
    }

    /// The two solids become one, and the status is 0 for success.
    fn boolean(&mut self, op: Op, call: &Call, activation: &Activation) -> Result<Value, Stop> {
        self.expect_arguments(call, 3)?;
        let operands = [self.object(call, 0, activation)?, self.object(call, 1, activation)?];
        if operands[0] == operands[1] || !operands.iter().all(|&id| self.document.is_solid(id)) {
            return Err(self.run.unsupported("a solid Boolean of anything but two solids"));
        }
        let [first, second] = operands.map(|id| self.document.consume(&[id], self.run));
        // A loop may cut one stock thousands of times, which is one difference with many cutters.
        let earlier = if *first.op() == op { first.parts().to_vec() } else { vec![first] };
        self.run.spend(earlier.len())?;
        let solid = self.run.applied(Term::new(op, [earlier, vec![second]].concat()))?;
        let id = self.document.add(Content::Solid(solid), "tp7", self.run)?;
        self.set(&call.arguments[2], Value::Handle(Some(id)), activation)?;
        Ok(Value::Number(0.into()))
    }
}

fn in_plane([x, y]: [Real; 2]) -> Affine {
    Affine::shift([x, y, Real::ZERO])
}
