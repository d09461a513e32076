//! Draws a faceted model as the part that it stands for: curved faces show only their outlines.

use std::path::Path;

use super::cuts::{self, Cut};
use crate::drawing::{Drawing, Placing, Section, Side, Style, View, recover_arcs};
use crate::geometry::{Bounds3, Frame, Point3, Vector3, heading};
use crate::solid::{Coedge, EdgeId, Picture, Solid, import};
use crate::support::{FileError, Partition, read_limited};

const MAX_MEGABYTES: u64 = 64;
/// Fewer faces than this at shallow angles are a roof or a ramp, and no curved face.
const FEWEST_FACETS: usize = 4;
/// Among many facets, a bend below this many degrees is never meant as an edge.
const SLIGHT: f64 = 5.0;
/// A face is edge-on within this sine: single precision tilts small facets about as much.
const EDGE_ON: f64 = 1e-4;

/// A closed model of flat facets, from an STL or OBJ file. Its numbers are millimetres, with z up.
#[derive(Clone, Debug)]
pub struct Facets {
    solid: Solid,
    crease: f64,
    cuts: Vec<(Side, Cut)>,
    /// The directions of the auxiliary views.
    slants: Vec<Vector3>,
}

impl Facets {
    /// Facets that bend by more than this many degrees meet in an edge, unless told otherwise.
    /// A 12-sided prism keeps its edges, and a 16-sided one is a cylinder.
    pub const DEFAULT_CREASE: f64 = 25.0;

    /// Reads a model.
    ///
    /// # Errors
    /// If the file is no STL or OBJ, is too large, or is not closed.
    pub fn open(file: impl AsRef<Path>) -> Result<Self, FileError> {
        let file = file.as_ref();
        let triangles = import::triangles(file, &read_limited(file, MAX_MEGABYTES)?)?;
        Self::of(&triangles).map_err(|why| FileError::new(file, format!("is no solid: {why}")))
    }

    pub(super) fn of(triangles: &[[Point3; 3]]) -> Result<Self, String> {
        let solid = Solid::from_triangles(triangles).map_err(|why| why.to_string())?;
        Ok(Self { solid, crease: Self::DEFAULT_CREASE, cuts: Vec::new(), slants: Vec::new() })
    }

    /// Sets the bend, in degrees, above which facets meet in an edge. At 0 every facet is drawn.
    #[must_use]
    pub fn with_crease(self, crease: f64) -> Self {
        Self { crease, ..self }
    }

    /// Draws the view from a side as a section. A removed section is drawn beside that view, and
    /// there may be several. Of any other kind, the first counts.
    #[must_use]
    pub fn with_section(mut self, side: Side, cut: Cut) -> Self {
        self.cuts.push((side, cut));
        self
    }

    /// Adds an auxiliary view that is projected from the view from a side. Its viewer stands in a
    /// direction of that view, in degrees counter-clockwise from its right.
    #[must_use]
    pub fn with_auxiliary(mut self, side: Side, degrees: f64) -> Self {
        self.slants.push(side.frame().raise(heading(degrees.to_radians())));
        self
    }

    /// The direction in a view, in degrees, from which the largest sloping face that it shows edge
    /// on is seen in its true shape.
    pub fn slope(&self, side: Side) -> Option<f64> {
        let slopes = self.solid.boundary().faces.iter().filter_map(|face| {
            let normal =
                face.surface.normal(Point3::origin()) * if face.is_outward { 1.0 } else { -1.0 };
            let way = side.frame().flatten(normal);
            (way.norm() > 1.0 - EDGE_ON * EDGE_ON && way.amin() > SLIGHT.to_radians())
                .then_some((face.area, way))
        });
        slopes.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, way)| way.y.atan2(way.x).to_degrees())
    }

    /// Its views from these sides, with hidden lines dashed and round rims as true arcs. Removed
    /// sections and auxiliary views come after them.
    pub fn views(&self, sides: &[Side]) -> Drawing {
        let soft = self.soft_edges();
        let mut views: Vec<View> =
            self.blanks(sides).into_iter().map(|it| self.drawn(it, &soft)).collect();
        let tolerance = self.solid.complex().wireframe.tolerance;
        if !soft.is_empty() {
            recover_arcs(&mut views, tolerance);
        }
        let exact = Drawing::exact(views);
        Drawing { tolerance: exact.tolerance.max(tolerance), ..exact }
    }

    /// The views that are asked for, with no lines yet.
    fn blanks(&self, sides: &[Side]) -> Vec<View> {
        let part = Bounds3::of([Point3::origin(), self.solid.size().into()]);
        let (mut principal, mut others) = (Vec::new(), Vec::new());
        for &side in sides {
            let cuts = self.cuts.iter().filter(|(own, _)| *own == side).map(|(_, cut)| cut);
            let (removed, in_place): (Vec<_>, Vec<_>) =
                cuts.partition(|it| matches!(it, Cut::Removed { .. }));
            let plain = || vec![View::new(side.frame(), Vec::new())];
            let mut own = in_place.first().map_or_else(plain, |cut| cut.views(side, &part));
            others.extend(own.split_off(1));
            others.extend(removed.iter().flat_map(|cut| cut.views(side, &part).pop()));
            principal.extend(own);
        }
        let auxiliary = |&towards: &Vector3| View {
            placing: Placing::Auxiliary,
            omits_hidden: true,
            ..View::new(Frame::facing(towards), Vec::new())
        };
        principal.into_iter().chain(others).chain(self.slants.iter().map(auxiliary)).collect()
    }

    /// A soft edge is drawn only where the surface turns away from the viewer.
    fn drawn(&self, blank: View, soft: &[(EdgeId, [Coedge; 2])]) -> View {
        let frame = blank.frame;
        let facing = |coedge| {
            let sine = self.normal(coedge).dot(&frame.towards);
            (sine > EDGE_ON, sine < -EDGE_ON)
        };
        let within = soft.iter().filter(|&&(_, [a, b])| facing(a) == facing(b));
        let left_out: Vec<EdgeId> = within.map(|&(edge, _)| edge).collect();
        let Picture { lines: mut strokes, section, tolerance, .. } =
            self.solid.picture_without(&blank, &left_out);
        strokes.retain(|line| blank.is_plain() || line.style == Style::Solid);
        let section = blank.section.clone().zip(section).map(|(asked, Section { hatched, .. })| {
            let lines =
                asked.break_lines.iter().filter_map(|it| cuts::trimmed(it, &strokes, tolerance));
            Section { hatched, break_lines: lines.collect(), ..asked }
        });
        View { strokes, section, ..blank }
    }

    /// The edges that lie within a curved face or where one runs smoothly into another, ascending.
    fn soft_edges(&self) -> Vec<(EdgeId, [Coedge; 2])> {
        let bend = |[a, b]: [Coedge; 2]| self.normal(a).angle(&self.normal(b));
        let pair =
            |edge| Some((edge, self.solid.coedges(edge).collect::<Vec<_>>().try_into().ok()?));
        let mut shallow: Vec<(EdgeId, [Coedge; 2])> =
            self.solid.edges().filter_map(|(edge, ..)| pair(edge)).collect();
        let size = self.solid.bounds().size().max();
        shallow.retain(|&(_, coedges)| {
            let radius = self.width(coedges[0]).min(self.width(coedges[1])) / bend(coedges);
            let degrees = bend(coedges).to_degrees();
            degrees < self.crease && (degrees < SLIGHT || radius <= size)
        });
        let faces = self.solid.complex().faces.len();
        let (mut groups, mut sizes) = (Partition::new(faces), vec![0; faces]);
        shallow.iter().for_each(|(_, [a, b])| groups.join(a.face, b.face));
        (0..faces).for_each(|face| sizes[groups.find(face)] += 1);
        shallow.retain(|(_, [coedge, _])| sizes[groups.find(coedge.face)] >= FEWEST_FACETS);
        shallow
    }

    fn normal(&self, coedge: Coedge) -> Vector3 {
        self.solid.complex().faces[coedge.face].patch.surface.normal(Point3::origin())
    }

    /// How far a face reaches from the line of one of its edges.
    fn width(&self, coedge: Coedge) -> f64 {
        let (complex, wireframe) = (self.solid.complex(), &self.solid.complex().wireframe);
        let (start, way) = (wireframe.at(coedge.side, 0.0), wireframe.tangent(coedge.side, 0.0));
        let corners = complex.faces[coedge.face].sides().map(|&side| wireframe.at(side, 0.0));
        corners.map(|corner| (corner - start).cross(&way).norm()).fold(0.0, f64::max)
    }
}
