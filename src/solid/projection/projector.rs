//! Which of a solid's edges and outlines are in sight, and which are hidden.
//!
//! It knows nothing of cells or rules: it draws the edges and outlines, cuts them where they
//! cross on the paper, and looks from each piece to the viewer. So it can check the solver.

use super::contour::behind;
use crate::drawing::{Linework, Section, Stroke, Style, View, Zone, joined};
use crate::geometry::{
    Bounds2, Bounds3, BoxIndex, Curve3, Frame, OFF_MIDDLE, Plane, Point2, Point3, Surface,
    Tolerance, roots,
};
use crate::solid::{EdgeId, Join, Solid};
use crate::support::{Budget, Exhausted};

/// What a solid looks like from one direction.
#[derive(Clone, Debug)]
pub(crate) struct Picture {
    /// The edges and outlines. No dashed line lies under a solid one.
    pub lines: Vec<Stroke>,
    /// The smooth joins, which a drawing may show or leave out.
    pub smooth: Vec<Stroke>,
    pub section: Option<Section>,
    pub frame: Frame,
    pub tolerance: f64,
}

/// A curve of the solid that a drawing shows, or may show.
struct Contour {
    curve: Curve3,
    is_required: bool,
}

impl Solid {
    /// The solid as seen from `frame.towards`, with hidden lines dashed.
    pub(crate) fn project(&self, frame: Frame) -> Picture {
        Projector::new(self, frame, None).picture()
    }

    /// The same, after all that is nearer than `height` has been cut away.
    pub(crate) fn project_section(&self, frame: Frame, height: f64) -> Picture {
        Projector::new(self, frame, Some(Plane { normal: frame.towards, offset: height })).picture()
    }

    /// One zone of a view as if it were all of it. The edges that are `left_out` are ascending.
    pub(super) fn project_zone(
        &self,
        view: &View,
        zone: Zone,
        left_out: &[EdgeId],
        budget: &Budget,
    ) -> Result<Picture, Exhausted> {
        let plane = zone.map(|offset| Plane { normal: view.frame.towards, offset });
        let shows_only_cut = view.section.as_ref().is_some_and(|it| it.shows_only_cut);
        Projector { left_out, shows_only_cut, ..Projector::new(self, view.frame, plane) }
            .draw(budget)
    }

    /// The outlines of the curved faces from a direction, other than those along sharp edges.
    pub(crate) fn outlines(&self, frame: &Frame) -> Vec<Curve3> {
        let complex = &self.complex;
        let is_outline = |edge| self.coedges(edge).any(|coedge| complex.grazes(coedge, frame));
        let rims =
            self.edges.iter().filter(|&&(edge, join)| join != Join::Sharp && is_outline(edge));
        let inner = self.faces().flat_map(|(_, face)| face.outlines(&complex.wireframe, frame));
        rims.map(|&(edge, _)| complex.wireframe.edges[edge].curve.clone()).chain(inner).collect()
    }
}

impl Picture {
    pub fn blank(frame: Frame, tolerance: f64) -> Self {
        Self { lines: Vec::new(), smooth: Vec::new(), section: None, frame, tolerance }
    }

    /// The picture as a view of a drawing. A section leaves its hidden lines out, as is usual.
    pub fn into_view(mut self) -> View {
        self.lines.retain(|line| self.section.is_none() || line.style == Style::Solid);
        View { section: self.section, ..View::new(self.frame, self.lines) }
    }
}

struct Projector<'a> {
    solid: &'a Solid,
    frame: Frame,
    cutting_plane: Option<Plane>,
    /// The rim of the cut.
    cut: Vec<Curve3>,
    left_out: &'a [EdgeId],
    /// What lies behind the cut is optional.
    shows_only_cut: bool,
    room: Bounds3,
    tolerance: f64,
}

impl<'a> Projector<'a> {
    fn new(solid: &'a Solid, frame: Frame, cutting_plane: Option<Plane>) -> Self {
        let tolerance = solid.complex.wireframe.tolerance;
        let cut = cutting_plane.map(|plane| solid.cut_by(&plane)).unwrap_or_default();
        Self {
            solid,
            frame,
            cutting_plane,
            cut,
            left_out: &[],
            shows_only_cut: false,
            room: solid.bounds().grown(Tolerance(tolerance).clear()),
            tolerance,
        }
    }

    fn picture(&self) -> Picture {
        // A budget with no limit never runs out.
        self.draw(&Budget::default()).unwrap_or_else(|_| self.blank())
    }

    fn blank(&self) -> Picture {
        Picture::blank(self.frame, self.tolerance)
    }

    fn draw(&self, budget: &Budget) -> Result<Picture, Exhausted> {
        let section = self.cutting_plane.map(|plane| Section::full(plane.offset, self.rings()));
        let seen = self.contours().into_iter().filter_map(|contour| {
            let (curve, slack) = contour.curve.seen(&self.frame, self.tolerance)?;
            Some((contour, Stroke { curve, style: Style::Solid, slack }))
        });
        let (contours, images): (Vec<Contour>, Vec<Stroke>) = seen.unzip();
        let nodes = Linework::new(joined(images.clone(), self.tolerance), self.tolerance)
            .nodes_within(budget)?;
        let ends = images.iter().flat_map(|image| image.curve.ends());
        let nodes: Vec<Point2> = nodes.into_iter().chain(ends).collect();
        let index = BoxIndex::new(
            images.iter().map(|image| image.curve.bounds().grown(image.reach(self.tolerance))),
        );

        let strokes = |is_required: bool| {
            let is_chosen = |place: &usize| contours[*place].is_required == is_required;
            let chosen = (0..images.len()).filter(is_chosen).map(|place| images[place].clone());
            let pieces = Linework::new(joined(chosen.collect(), self.tolerance), self.tolerance)
                .pieces_within(&nodes, budget)?;
            let in_time = pieces.into_iter().take_while(|_| budget.check().is_ok());
            let styled = in_time.filter_map(|piece| {
                let near =
                    index.overlapping(Bounds2::of([piece.curve.at(OFF_MIDDLE)]).grown(piece.slack));
                let under = near.into_iter().filter(is_chosen).flat_map(|place| {
                    points_under(
                        &piece,
                        &contours[place].curve,
                        &images[place],
                        &self.frame,
                        self.tolerance,
                    )
                });
                let nearest =
                    under.max_by(|a, b| self.frame.height(*a).total_cmp(&self.frame.height(*b)))?;
                let is_hidden = self.is_hidden(nearest, piece.slack, section.as_ref());
                Some(Stroke {
                    style: if is_hidden { Style::Dashed } else { Style::Solid },
                    ..piece
                })
            });
            let strokes = joined(styled.collect(), self.tolerance);
            budget.check().map(|()| strokes)
        };
        let (lines, smooth) = (strokes(true)?, strokes(false)?);
        Ok(Picture { lines, smooth, section, ..self.blank() })
    }

    fn contours(&self) -> Vec<Contour> {
        let edges = self.solid.edges().filter(|(id, ..)| self.left_out.binary_search(id).is_err());
        let edges = edges.map(|(_, curve, join)| (curve.clone(), join == Join::Sharp));
        let all =
            edges.chain(self.solid.outlines(&self.frame).into_iter().map(|curve| (curve, true)));
        let kept = all.flat_map(|(curve, is_required)| {
            let parts = self.cutting_plane.map_or_else(
                || vec![curve.clone()],
                |plane| behind(&curve, &plane, self.tolerance),
            );
            let is_required = is_required && !self.shows_only_cut;
            parts.into_iter().map(move |curve| Contour { curve, is_required })
        });
        kept.chain(self.cut.iter().map(|curve| Contour { curve: curve.clone(), is_required: true }))
            .collect()
    }

    /// Whether the solid lies between one of its points and the viewer.
    fn is_hidden(&self, point: Point3, slack: f64, section: Option<&Section>) -> bool {
        let (complex, towards) = (&self.solid.complex, self.frame.towards);
        let far = self
            .cutting_plane
            .map_or(f64::INFINITY, |plane| -plane.distance(point) - self.tolerance);
        if far > 0.0 && section.is_some_and(|section| section.is_hatched(self.frame.project(point)))
        {
            return true;
        }
        complex.surface_hits(point, towards, &self.room).into_iter().any(|(id, places)| {
            let face = &complex.faces[id];
            let near = self.own_reach(&face.patch.surface, point, slack);
            let mut hits =
                places.into_iter().filter(|&t| near < t && t < far).map(|t| point + towards * t);
            self.solid.has_face(id)
                && hits.any(|hit| {
                    face.contains(&complex.wireframe, hit)
                        || face.has_on_rim(&complex.wireframe, hit)
                })
        })
    }

    /// How far from a point the line of sight may meet a surface that the point itself is on.
    fn own_reach(&self, surface: &Surface, point: Point3, slack: f64) -> f64 {
        let least = Tolerance(self.tolerance).constructed();
        if surface.distance(point).abs() > self.tolerance {
            return least;
        }
        let facing = surface.normal(point).dot(&self.frame.towards).abs();
        let grazing = (8.0 * (self.tolerance + slack) * surface.radius(point)).sqrt();
        (least / facing).min(grazing).max(least)
    }

    /// The rim of the cut, chained into closed polygons.
    fn rings(&self) -> Vec<Vec<Point2>> {
        let flat = |curve: &Curve3| {
            let steps = if curve.is_straight() { 1 } else { 8 * curve.steps() };
            curve.points(steps).map(|point| self.frame.project(point)).collect::<Vec<_>>()
        };
        let mut chains: Vec<Vec<Point2>> = self.cut.iter().map(flat).collect();
        let mut rings = Vec::new();
        while let Some(mut ring) = chains.pop() {
            loop {
                let end = ring[ring.len() - 1];
                let meets = |point: &Point2| {
                    (point - end).norm() <= Tolerance(self.tolerance).constructed()
                };
                let next = chains
                    .iter()
                    .position(|chain| meets(&chain[0]) || meets(&chain[chain.len() - 1]));
                let Some(next) = next.filter(|_| !meets(&ring[0])) else { break };
                let mut chain = chains.swap_remove(next);
                if !meets(&chain[0]) {
                    chain.reverse();
                }
                ring.extend(&chain[1..]);
            }
            rings.push(ring);
        }
        rings
    }
}

impl Solid {
    /// The rim of the material that lies just behind a plane.
    fn cut_by(&self, plane: &Plane) -> Vec<Curve3> {
        let (wireframe, faces) = (&self.complex.wireframe, &self.complex.faces);
        let in_plane = self.edges.iter().filter(|&&(edge, _)| {
            let leaving = self
                .coedges(edge)
                .filter(|coedge| faces[coedge.face].leaves_behind(wireframe, coedge.side, plane));
            Surface::Plane(*plane).contains(&wireframe.edges[edge].curve, wireframe.tolerance)
                && leaving.count() % 2 == 1
        });
        let across = self.faces().flat_map(|(_, face)| face.cut_by(wireframe, plane));
        in_plane.map(|&(edge, _)| wireframe.edges[edge].curve.clone()).chain(across).collect()
    }
}

/// The points of a curve that a view puts under the speaking point of a piece, provided that the
/// curve's image runs along the whole piece.
pub(crate) fn points_under(
    piece: &Stroke,
    curve: &Curve3,
    image: &Stroke,
    frame: &Frame,
    tolerance: f64,
) -> Vec<Point3> {
    let reach = piece.reach(tolerance) + image.slack;
    if [OFF_MIDDLE, 0.15, 0.85].iter().any(|&t| image.curve.distance(piece.curve.at(t)) > reach) {
        return Vec::new();
    }
    let (point, way) = (piece.curve.at(OFF_MIDDLE), piece.curve.tangent(OFF_MIDDLE));
    let places = match curve {
        Curve3::Line { .. } => vec![image.curve.nearest(point)],
        _ => roots(|t| (frame.project(curve.at(t)) - point).dot(&way), curve.steps(), 0.0)
            .unwrap_or_default(),
    };
    let points = places.into_iter().map(|t| curve.at(t));
    points
        .filter(|&under| {
            (frame.project(under) - point).norm() <= piece.reach(tolerance) + tolerance
        })
        .collect()
}
