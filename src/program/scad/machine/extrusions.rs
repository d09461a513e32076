//! OpenSCAD's operations on flat figures: both extrusions, and offset.

use std::cmp::Ordering::{Equal, Greater};
use std::sync::Arc;

use super::Machine;
use crate::program::exact::affine::Affine;
use crate::program::exact::real::Real;
use crate::program::region::outline;
use crate::program::run::number::{Comparison, Number};
use crate::program::scad::part::{Dimensionality, Part};
use crate::program::scad::value::{Arguments, Value};
use crate::program::source::Stop;
use crate::program::term::{CornerStyle, Op, Shape, Sweep, Term};

impl<'a> Machine<'a> {
    pub fn of_figure(
        &mut self,
        name: &str,
        arguments: Arguments<'a>,
        mut parts: Vec<Part>,
    ) -> Result<Part, Stop> {
        if arguments.get("file").is_some_and(|file| file.is_true(self.run)) {
            return Err(self.run.unsupported(format!("`{name}` of a file")));
        }
        for solid in parts.extract_if(.., |part| part.space == Dimensionality::Solid) {
            if !solid.term.is_empty() {
                self.run.warn(format!("`{name}` ignores solid children"));
            }
        }
        let space = if name == "offset" { Dimensionality::Flat } else { Dimensionality::Solid };
        let figure = self.group(parts)?;
        let made = match name {
            _ if figure.term.is_empty() => return Ok(Part::empty()),
            _ if figure.space == Dimensionality::Unsure => None,
            "linear_extrude" => {
                self.extruded(&figure.term, &arguments.clone().named(["height"]))?
            }
            "rotate_extrude" => self.revolved(&figure.term, &arguments)?,
            _ => Some(self.offset(&figure.term, &arguments.clone().named(["r"]))?),
        };
        let term = match made {
            Some(term) if term.is_empty() => return Ok(Part::nothing(space)),
            Some(term) => term,
            None if figure.space == Dimensionality::Unsure => self.unknown(
                format!("`{name}` of an unknown module"),
                &arguments,
                vec![figure.term],
            )?,
            None => self.of_unknown_figure(name, &arguments, figure.term)?,
        };
        Ok(Part { term: self.run.applied(term)?, space })
    }

    /// An extrusion whose facets depend on the size of a figure that cannot be modelled.
    fn of_unknown_figure(
        &mut self,
        name: &str,
        arguments: &Arguments<'a>,
        figure: Term,
    ) -> Result<Term, Stop> {
        let arguments = arguments.clone().named(["height"]);
        let number = |name, default| self.real_or(&arguments, name, default);
        let sizes = [number("height", 100)?, number("twist", 0)?, number("angle", 360)?];
        let (scale, fixed) =
            (self.end_scale(&arguments)?, self.fixed_facets()?.unwrap_or(0.into()));
        let fineness =
            [fixed, self.fineness("$fa")?, self.fineness("$fs")?].map(|it| self.run.settle(&it));
        let key = format!("{sizes:?} {scale:?} {fineness:?} {}", arguments.flag("center"));
        Ok(Term::unknown(format!("`{name}` of an unknown figure"), key, vec![figure]))
    }

    fn end_scale(&mut self, arguments: &Arguments) -> Result<[Real; 2], Stop> {
        let scale = match arguments.get("scale") {
            Some(Value::List(items, _)) => match &**items {
                [x, y] if let (Some(x), Some(y)) = (x.real(), y.real()) => [x.clone(), y.clone()],
                _ => return Err(self.malformed("scale")),
            },
            _ => [self.real_or(arguments, "scale", 1)?, self.real_or(arguments, "scale", 1)?],
        };
        Ok(scale.map(|factor| if self.run.sign(&factor) == Greater { factor } else { Real::ZERO }))
    }

    pub fn real_or(&self, arguments: &Arguments, name: &str, default: i64) -> Result<Real, Stop> {
        let given = arguments.get(name).map(|value| value.real().cloned());
        given.unwrap_or(Some(default.into())).ok_or_else(|| self.malformed(name))
    }

    fn settled(&mut self, number: &Real) -> f64 {
        self.run.settle(&number.clone().into())
    }

    /// `None` if the result depends on a figure that cannot be modelled.
    fn extruded(&mut self, figure: &Term, arguments: &Arguments) -> Result<Option<Term>, Stop> {
        if arguments.0.iter().any(|(name, _)| matches!(*name, "" | "h" | "v" | "segments")) {
            return Err(self.run.unsupported(
                "an argument that `linear_extrude` reads differently in each version",
            ));
        }
        let (height, twist) =
            (self.real_or(arguments, "height", 100)?, self.real_or(arguments, "twist", 0)?);
        let scale = self.end_scale(arguments)?;
        if self.run.sign(&height) != Greater {
            return Ok(Some(Term::empty()));
        }
        let base =
            if arguments.flag("center") { &height * &Real::ratio(-1, 2) } else { Real::ZERO };
        let raise = Affine::onto_box(
            [Real::ZERO, Real::ZERO, base],
            &[Real::ONE, Real::ONE, height.clone()],
        );
        let mut sweep = Sweep { twist, scale, slices: 1 };
        if sweep.twist.is_zero() && sweep.scale.iter().all(Real::is_one) {
            return Ok(Some(figure.clone().mapped(raise)));
        }
        if !sweep.twist.is_zero() || sweep.scale[0] != sweep.scale[1] {
            let Some(slices) = self.slices(figure, &sweep, &height, arguments.number("slices"))?
            else {
                return Ok(None);
            };
            sweep.slices = self.count(slices)?.max(1);
        }
        Ok(Some(
            self.run
                .applied(Term::new(Op::Sweep(Arc::new(sweep)), vec![figure.clone()]))?
                .mapped(raise),
        ))
    }

    /// Enough that the corner which travels farthest keeps to `$fn`, or to `$fa` and `$fs`.
    fn slices(
        &mut self,
        figure: &Term,
        sweep: &Sweep,
        height: &Real,
        given: Option<&Number>,
    ) -> Result<Option<Number>, Stop> {
        if given.is_some_and(|given| self.run.compare(given, Comparison::AtLeast, &1.into())) {
            return Ok(given.cloned());
        }
        let Some(corners) = self.measure(figure, outline)? else { return Ok(None) };
        let [twist, x, y, height] =
            [&sweep.twist, &sweep.scale[0], &sweep.scale[1], height].map(|n| self.settled(n));
        let fixed = self.fixed_facets()?.map(|fixed| self.run.settle(&fixed));
        let [angle, length] =
            [self.fineness("$fa")?, self.fineness("$fs")?].map(|number| self.run.settle(&number));
        let farthest = |x: f64, y: f64| {
            corners.iter().map(|at| (at.x * x).hypot(at.y * y)).fold(0.0, f64::max)
        };
        let twist = twist.abs();
        let for_twist = fixed.map_or_else(
            || {
                // OpenSCAD follows a spiral that is at its widest where the figure is drawn.
                let scale = if x == y { x } else { 1.0 };
                let travel =
                    spiral_length(farthest(1.0, 1.0) / scale.max(1.0), twist.to_radians(), scale);
                (twist / angle).min(travel.hypot(height) / length)
            },
            |fixed| twist / 360.0 * fixed,
        );
        let for_stretch =
            fixed.map_or_else(|| farthest(x - 1.0, y - 1.0).hypot(height) / length, f64::floor);
        let slices = if twist == 0.0 { for_stretch } else { for_twist.max(twist / 120.0) };
        Ok(Some(Number::from_double(slices.ceil())))
    }

    fn revolved(&mut self, figure: &Term, arguments: &Arguments) -> Result<Option<Term>, Stop> {
        if arguments.0.iter().any(|(name, _)| matches!(*name, "" | "a" | "start")) {
            return Err(self.run.unsupported(
                "an argument that `rotate_extrude` reads differently in each version",
            ));
        }
        let mut angle = self.real_or(arguments, "angle", 360)?;
        let mut degrees = self.settled(&angle);
        if degrees <= -360.0 || degrees > 360.0 {
            (angle, degrees) = (360.into(), 360.0);
        }
        let mut radius = 1.0;
        if self.fixed_facets()?.is_none() {
            let Some(corners) = self.measure(figure, outline)? else { return Ok(None) };
            radius = corners.iter().map(|corner| corner.x.abs()).fold(0.0, f64::max);
        }
        let steps = ((self.facets(&Number::from_double(radius))? as f64 * degrees.abs() / 360.0)
            as usize)
            .max(1);
        // A whole turn starts on the far side, which shows when the count is odd.
        let revolve = Op::Revolve {
            start: if degrees == 360.0 { 180 } else { 0 },
            angle: Arc::new(angle),
            steps,
        };
        Ok(Some(if degrees == 0.0 {
            Term::empty()
        } else {
            Term::new(revolve, vec![figure.clone()])
        }))
    }

    fn offset(&mut self, figure: &Term, arguments: &Arguments) -> Result<Term, Stop> {
        let is_round = arguments.get("r").is_some() || arguments.get("delta").is_none();
        let amount = self.real_or(arguments, if is_round { "r" } else { "delta" }, 1)?;
        let join = match self.run.sign(&amount) {
            Equal => return Ok(figure.clone()),
            sign if is_round => {
                let facets = self.facets(&(&amount * &(sign as i64).into()).into())?;
                CornerStyle::Round { facets, is_plain: is_plain(figure) }
            }
            _ if matches!(arguments.get("chamfer"), Some(Value::Boolean(true))) => {
                CornerStyle::Chamfer
            }
            _ => CornerStyle::Mitre,
        };
        Ok(Term::new(Op::Offset(Arc::new(amount), join), vec![figure.clone()]))
    }
}

/// A polygon as it is written, or a square or a circle that is at most moved.
fn is_plain(figure: &Term) -> bool {
    let is_shift = |term: &&Term| matches!(term.op(), Op::Transform(map) if map.axes == Affine::identity().axes);
    match figure.walk().find(|term| !is_shift(term)).map(Term::op) {
        Some(Op::Shape(Shape::Prism(_), _)) => figure.parts().is_empty(),
        other => matches!(other, Some(Op::Shape(..))),
    }
}

/// The length in plan of the path of a point that turns while its radius grows evenly.
fn spiral_length(radius: f64, radians: f64, scale: f64) -> f64 {
    if scale == 1.0 || radians == 0.0 {
        return radius * radians;
    }
    let growth = radius * (scale - 1.0).abs() / radians;
    let from_centre = |radius: f64| {
        let angle = radius / growth;
        growth / 2.0 * (angle * angle.hypot(1.0) + angle.asinh())
    };
    (from_centre(radius * scale) - from_centre(radius)).abs()
}
