//! VectorScript's rectangles, ovals and polygons, and the pen that draws them.

use std::sync::Arc;

use super::Machine;
use crate::program::exact::affine::{Affine, ORIGIN, Vector, add, dot, scale, sub, unit};
use crate::program::exact::real::Real;
use crate::program::source::Stop;
use crate::program::term::{Shape, Term};
use crate::program::vectorscript::document::Content;

/// The lasting modes of drawing.
pub(super) struct Pen {
    pub position: Vector,
    /// Each point is given from the one before.
    pub is_relative: bool,
    /// `ClosePoly` is in force.
    pub closes: bool,
    /// The corners since `BeginPoly`.
    pub corners: Option<Vec<Vector>>,
}

impl Default for Pen {
    fn default() -> Self {
        Self { position: ORIGIN, is_relative: false, closes: false, corners: None }
    }
}

impl Pen {
    /// Goes to a point, which becomes a corner of any polygon that is being drawn.
    pub fn go(&mut self, point: &[Real], is_relative: bool) -> Vector {
        let point = [point[0].clone(), point[1].clone(), Real::ZERO];
        self.position = if is_relative { add(&self.position, &point) } else { point };
        self.corners.iter_mut().for_each(|corners| corners.push(self.position.clone()));
        self.position.clone()
    }
}

impl Machine<'_> {
    /// A rectangle or an oval from any two opposite corners of its box.
    pub fn between_corners(
        &mut self,
        is_oval: bool,
        [x1, y1, x2, y2]: [Real; 4],
    ) -> Result<(), Stop> {
        if self.pen.is_relative {
            return Err(self.run.unsupported("a rectangle or an oval in relative mode"));
        }
        let (from, to) = ([x1, y1, Real::ZERO], [x2, y2, Real::ONE]);
        self.in_box(is_oval, Affine::onto_box(from.clone(), &sub(&to, &from)))
    }

    /// The same from a corner, the direction of its width, its width and its height.
    pub fn along_direction(
        &mut self,
        is_oval: bool,
        [x, y, dx, dy, width, height]: [Real; 6],
    ) -> Result<(), Stop> {
        let (along, across) = ([dx.clone(), dy.clone(), Real::ZERO], [-&dy, dx, Real::ZERO]);
        let length = self.run.sqrt(&dot(&along, &along).into());
        let per_length = self.run.divide(&1.into(), &length);
        let per_length =
            per_length.exact().ok_or_else(|| self.run.site.error("the direction has no length"))?;
        let axes = [
            scale(&along, &(&width * per_length)),
            scale(&across, &(&height * per_length)),
            unit(2),
        ];
        self.in_box(is_oval, Affine { axes, origin: [x, y, Real::ZERO] })
    }

    fn in_box(&mut self, is_oval: bool, place: Affine) -> Result<(), Stop> {
        let half = Real::ratio(1, 2);
        let inscribed = Affine::onto_box(
            [half.clone(), half.clone(), Real::ZERO],
            &[half.clone(), half, Real::ONE],
        );
        let figure = match is_oval {
            _ if !self.run.is_invertible(&place) => Term::empty(),
            true => Term::shape(Shape::Oval, place.after(&inscribed)),
            false => Term::shape(Shape::Cube, place),
        };
        self.draw(figure)
    }

    /// An open polygon extrudes to a wall without thickness, which is not a region.
    pub fn polygon(&mut self, mut corners: Vec<Vector>) -> Result<(), Stop> {
        corners.dedup();
        let returns = corners.len() > 1 && corners.first() == corners.last();
        corners.truncate(corners.len() - usize::from(returns));
        self.draw(match corners.len() {
            ..3 => Term::empty(),
            _ if returns || self.pen.closes => {
                Term::shape(Shape::Prism(Arc::new(vec![corners])), Affine::identity())
            }
            _ => unknown("an open polygon (`ClosePoly` closes it)", &corners.concat()),
        })
    }

    pub fn draw(&mut self, figure: Term) -> Result<(), Stop> {
        let figure = self.run.made(figure)?;
        self.document.add(Content::Flat(figure), "", self.run).map(drop)
    }
}

/// An object that we do not model, but that depends on nothing except these numbers.
pub(super) fn unknown(name: &str, numbers: &[Real]) -> Term {
    Term::unknown(name, format!("{numbers:?}"), Vec::new())
}
