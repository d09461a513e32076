//! A program's part beside a drawing, or beside a solid that was found from one.
//!
//! Drawings have true circles and a tolerance, so these answers are measurements and not proofs.

use std::f64::consts::PI;
use std::fmt;

use serde::Serialize;

use crate::drawing::{Drawing, Style};
use crate::geometry::{Bounds3, BoxIndex, Point3, finest_tolerance};
use crate::interpret::{Count, Solutions};
use crate::program::axioms::Derivation;
use crate::program::exact::affine::dot;
use crate::program::execution::{Program, ProgramError};
use crate::program::proof::motion::{brief, significant};
use crate::program::region::SurfaceMesh;
use crate::program::term::{CornerStyle, Op, Shape, Term};
use crate::solid::{Fineness, Solid};
use crate::support::{Budget, FileError};

/// A polygon with at least this many sides may be meant as a circle.
const FEWEST_FOR_ROUND: usize = 9;
/// Facets round a circle, on both sides, when round parts are compared.
const FINE_FACETS: usize = 120;
/// Of a drawing with more solids than this, only the simplest are compared with a round part.
const MOST_SOLIDS: u64 = 50;

/// Whether a part is what a drawing or a solid shows, once both start at the origin.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Fit {
    /// `None` if that could not be settled.
    pub fits: Option<bool>,
    pub summary: String,
    /// Millimetres.
    pub tolerance: f64,
    /// Where the surfaces part, in the solid's coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub point: Option<[f64; 3]>,
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary)
    }
}

type Triangle = [Point3; 3];

impl Program {
    /// The part with its facets as faces, moved so that its bounding box starts at the origin.
    pub fn solid(&self, budget: &Budget) -> Result<Solid, ProgramError> {
        let triangles = at_origin(&self.boundary(budget)?.surface());
        let no_solid =
            |why| FileError::new(&self.source().path, format!("builds no solid: {why}")).into();
        Solid::from_triangles(&triangles).map_err(no_solid)
    }

    pub(crate) fn fit_to_solid(&self, solid: &Solid, budget: &Budget) -> Result<Fit, ProgramError> {
        let mut fit = fit_of(&at_origin(&self.boundary(budget)?.surface()), solid, 0.0, budget)?;
        if fit.fits == Some(false)
            && let Some((triangles, sag)) = self.as_round(budget)?
        {
            fit = fit_of(&triangles, solid, sag, budget)?;
        }
        Ok(fit)
    }

    /// `solutions` are the drawing's. They are needed only if the part is round.
    pub(crate) fn fit_to_drawing(
        &self,
        solutions: &Solutions,
        budget: &Budget,
    ) -> Result<Fit, ProgramError> {
        let fit = fit_of_views(&self.solid(budget)?, solutions.drawing());
        let Some((triangles, sag)) = self.as_round(budget)?.filter(|_| fit.fits == Some(false))
        else {
            return Ok(fit);
        };
        let mut nearest = None;
        for number in (1..=MOST_SOLIDS)
            .map(|number| Count(number.into()))
            .take_while(|number| *number <= solutions.count())
        {
            let Ok(solid) = solutions.solid(&number) else { continue };
            let round = fit_of(&triangles, &solid, sag, budget)?;
            if round.fits == Some(true) {
                let summary = format!(
                    "The part fits the drawing: it is solid {number}{}.",
                    within(&round, sag)
                );
                return Ok(Fit { summary, ..round });
            }
            nearest.get_or_insert(round);
        }
        Ok(match nearest {
            Some(round)
                if solutions.count() > Count(MOST_SOLIDS.into())
                    || solutions.stopped().is_some() =>
            {
                let summary =
                    "The part is none of the drawing's simplest solids; pick one to check against."
                        .into();
                Fit { fits: None, summary, point: None, ..round }
            }
            Some(round) => Fit {
                summary: round.summary.replacen(
                    "not the solid",
                    "no solid of the drawing; beside solid 1",
                    1,
                ),
                ..round
            },
            None => fit,
        })
    }

    /// The part with its polygons made fine, and how far those may stray from circles.
    fn as_round(&self, budget: &Budget) -> Result<Option<(Vec<Triangle>, f64)>, ProgramError> {
        let mut is_round = false;
        let term = refined(&self.0.assertion, &mut is_round);
        if !is_round {
            return Ok(None);
        }
        let triangles = at_origin(&self.modelled(self.boundary_of(&term, budget)?)?.surface());
        let size = Bounds3::of(triangles.iter().flatten().copied()).size().max();
        let radius = largest_radius(&Derivation::of(&term, budget)?.form, size);
        // Each side may sag, in two directions on a sphere, and the boxes that align them may too.
        Ok(Some((triangles, 4.0 * radius * (1.0 - (PI / FINE_FACETS as f64).cos()))))
    }
}

fn refined(term: &Term, is_round: &mut bool) -> Term {
    let mut op = term.op().clone();
    let (count, share) = match &mut op {
        Op::Shape(Shape::Cylinder { facets, .. } | Shape::Sphere { facets }, _)
        | Op::Offset(_, CornerStyle::Round { facets, .. }) => (Some(facets), 1.0),
        Op::Revolve { angle, steps, .. } => (Some(steps), angle.near().abs() / 360.0),
        _ => (None, 1.0),
    };
    if let Some(count) =
        count.filter(|count| **count as f64 >= (FEWEST_FOR_ROUND as f64 * share).floor())
    {
        (*count, *is_round) = ((FINE_FACETS as f64 * share).ceil() as usize, true);
    }
    *is_round |= matches!(op, Op::Shape(Shape::Oval, _));
    term.rewritten(op, term.parts().iter().map(|part| refined(part, is_round)).collect())
}

/// A bound on the radii of the round faces of a part of this size, in normal form.
fn largest_radius(form: &Term, size: f64) -> f64 {
    let radius = |term: &Term| match term.op() {
        Op::Shape(Shape::Cylinder { .. } | Shape::Sphere { .. } | Shape::Oval, place) => {
            place.axes[..2].iter().map(|axis| dot(axis, axis).near().sqrt()).fold(0.0, f64::max)
        }
        Op::Transform(_) | Op::Revolve { .. } | Op::Offset(..) => size / 2.0,
        _ => 0.0,
    };
    form.walk().map(radius).fold(0.0, f64::max)
}

fn at_origin(surface: &SurfaceMesh) -> Vec<Triangle> {
    let start = Bounds3::of(surface.positions.iter().copied()).min.coords;
    surface
        .triangles()
        .map(|triangle| surface.corners(triangle).map(|corner| corner - start))
        .collect()
}

fn fit_of_views(solid: &Solid, drawing: &Drawing) -> Fit {
    let misfit = solid.first_mismatch(drawing).map(|(view, mismatch)| {
        let (name, curve) =
            (drawing.views[view].name(), drawing.views[view].on_sheet(&mismatch.curve));
        let fault = match (mismatch.drawn, mismatch.due) {
            (None, _) => "is an edge of the part, but is not drawn",
            (_, None) => "is drawn, but is no edge of the part",
            (Some(Style::Solid), _) => "is drawn solid, but is hidden on the part",
            _ => "is dashed, but is in sight on the part",
        };
        format!("The part does not fit the drawing: in the {name} view, the {curve} {fault}.")
    });
    let fits = Some(misfit.is_none());
    let summary = misfit
        .unwrap_or_else(|| "The part fits the drawing: it gives every line, and no other.".into());
    Fit { fits, summary, tolerance: drawing.tolerance, point: None }
}

/// Compares the surfaces at the corners, sides and middles of both their triangles.
fn fit_of(
    part: &[Triangle],
    solid: &Solid,
    sag: f64,
    budget: &Budget,
) -> Result<Fit, ProgramError> {
    budget.begin("Measuring the part against the solid")?;
    let mesh: Vec<Triangle> =
        solid.mesh(Fineness::degrees(360.0 / FINE_FACETS as f64)).corners().collect();
    let tolerance = significant(
        sag + solid
            .complex()
            .wireframe
            .tolerance
            .max(finest_tolerance(solid.bounds().size().max())),
    );
    let stray = stray_point(part, &mesh, tolerance).map(|point| (point, "part"));
    let stray = stray.or_else(|| Some((stray_point(&mesh, part, tolerance)?, "solid")));
    let point = stray.map(|(point, _)| point.coords.map(significant).into());
    let mut fit = Fit { fits: Some(stray.is_none()), summary: String::new(), tolerance, point };
    fit.summary = match stray {
        None => format!("The part is the solid{}.", within(&fit, sag)),
        Some((at, own)) => {
            let at =
                [at.x, at.y, at.z].map(|value| brief((value * 1e6).round() / 1e6 + 0.0)).join(", ");
            format!("The part is not the solid: only the {own} has a surface at ({at}).")
        }
    };
    Ok(fit)
}

fn within(fit: &Fit, sag: f64) -> String {
    let rounding = if sag > 0.0 { ", with its facets taken as round" } else { "" };
    format!(
        " to within {} mm{rounding}",
        brief(format!("{:.1e}", fit.tolerance).parse().unwrap_or(fit.tolerance))
    )
}

/// A point of one surface that is not near the other.
fn stray_point(own: &[Triangle], other: &[Triangle], tolerance: f64) -> Option<Point3> {
    let index = BoxIndex::new(other.iter().map(|&triangle| Bounds3::of(triangle)));
    let mut samples = own.iter().flat_map(|&[a, b, c]| {
        let middle = Point3::from((a.coords + b.coords + c.coords) / 3.0);
        [middle, a, b, c, a.lerp(&b, 0.5), b.lerp(&c, 0.5), c.lerp(&a, 0.5)]
    });
    samples.find(|&point| {
        index.near(point, tolerance).iter().all(|&at| distance(point, other[at]) > tolerance)
    })
}

fn distance(point: Point3, [a, b, c]: Triangle) -> f64 {
    let (normal, sides) = ((b - a).cross(&(c - a)), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|&(from, to)| (to - from).cross(&(point - from)).dot(&normal) > 0.0) {
        return (point - a).dot(&normal).abs() / normal.norm();
    }
    let to_side = |(from, to): (Point3, Point3)| {
        let share =
            (point - from).dot(&(to - from)) / (to - from).norm_squared().max(f64::MIN_POSITIVE);
        (point - from.lerp(&to, share.clamp(0.0, 1.0))).norm()
    };
    sides.map(to_side).into_iter().fold(f64::INFINITY, f64::min)
}
