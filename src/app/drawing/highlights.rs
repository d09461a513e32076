//! What is pointed out in the solid and in every view at once.

use egui::Color32;

use super::solved::Part;
use crate::app::paper::Paper;
use crate::app::viewport::{Space, Target};
use crate::clarify::{ElementId, Fact, Narrowing};
use crate::drawing::Drawing;
use crate::geometry::{Bounds2, Point2};
use crate::interpret::Solutions;
use crate::solid::{Complex, Edge, EdgeId, FaceId, Join};

/// An edge that is seen end on gets a ring, unless it is the rim of a face or one of too many.
const MOST_RINGED: usize = 48;
/// Edges whose images are within this share of the pointer's reach of each other look like one
/// line.
const SAME_LINE: f64 = 0.05;

/// Edges and faces of the drawing's candidates, in one colour.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Highlight {
    pub edges: Vec<EdgeId>,
    /// Tinted in the solid.
    pub faces: Vec<FaceId>,
    pub colour: Color32,
    /// The solid that is shown lacks them, so they are dotted.
    pub is_lacking: bool,
}

impl Highlight {
    pub fn of_edges(edges: Vec<EdgeId>, colour: Color32) -> Self {
        Self { edges, faces: Vec::new(), colour, is_lacking: false }
    }

    /// What some facts say that a solid has, and what they say it lacks. Faces come with their
    /// rims.
    pub fn of_facts(facts: &[Fact], solutions: &Solutions, colour: Color32) -> [Self; 2] {
        let mut highlights = [false, true]
            .map(|is_lacking| Self { is_lacking, ..Self::of_edges(Vec::new(), colour) });
        for fact in facts {
            let highlight = &mut highlights[usize::from(!fact.present)];
            for piece in fact.element.with_other_pieces(solutions) {
                match piece.0 {
                    ElementId::Edge(edge) => highlight.edges.push(edge),
                    ElementId::Face(face) => {
                        let rim = solutions.model.complex.faces[face].sides().map(|side| side.edge);
                        highlight.edges.extend(rim);
                        highlight.faces.push(face);
                    }
                }
            }
        }
        highlights
    }

    /// The edges and faces that some of the solids that are left have, and others lack.
    pub fn of_open(left: &Narrowing, colour: Color32) -> Self {
        let mut open = Self { is_lacking: true, ..Self::of_edges(Vec::new(), colour) };
        for element in left.open() {
            match element.0 {
                ElementId::Edge(edge) => open.edges.push(edge),
                ElementId::Face(face) => open.faces.push(face),
            }
        }
        open
    }

    /// An edge, or the whole face that a piece of one belongs to, with its rim.
    pub fn of_target(target: Target, part: &Part, colour: Color32) -> Self {
        let faces = match target {
            Target::Edge(edge) => {
                let whole = part.solid.walk_with(edge).into_iter().flatten();
                return Self::of_edges(whole.map(|half| half.edge).collect(), colour);
            }
            Target::Face(face) => part
                .solid
                .boundary()
                .face_with(face)
                .map(|whole| whole.pieces.clone())
                .unwrap_or_default(),
        };
        Self::of_faces(faces, colour).with_rims(part)
    }

    /// The part's edges and outlines that a view shows nearest to a point of the sheet, within
    /// reach.
    pub fn of_line(
        at: Point2,
        reach: f64,
        drawing: &Drawing,
        part: &Part,
        colour: Color32,
    ) -> Option<Self> {
        let (solid, complex) = (&part.solid, part.solid.complex());
        let tolerance = complex.wireframe.tolerance;
        let mut gaps = Vec::new();
        for view in drawing.views() {
            let (spot, scale) =
                (view.sheet_from_view.inverse_transform_point(&at), view.sheet_from_view.scaling());
            let is_near = |edge: &Edge| {
                let corners = edge.bounds.corners().map(|corner| view.frame.project(corner));
                Bounds2::of(corners).grown(reach / scale).contains(spot)
            };
            let is_drawn = |edge: EdgeId| match solid.join(edge) {
                Some(Join::Seam) => solid.coedges(edge).any(|it| complex.grazes(it, &view.frame)),
                join => join.is_some(),
            };
            let near =
                complex.wireframe.edges.entries().filter(|&(id, it)| is_near(it) && is_drawn(id));
            gaps.extend(near.filter_map(|(id, edge)| {
                let (image, _) = edge.curve.seen(&view.frame, tolerance)?;
                Some((image.distance(spot) * scale, id))
            }));
        }
        let least =
            gaps.iter().map(|&(gap, _)| gap).filter(|&gap| gap <= reach).reduce(f64::min)?;
        let nearest = gaps.iter().filter(|(gap, _)| *gap <= least + SAME_LINE * reach);
        Some(Self::of_edges(nearest.map(|&(_, edge)| edge).collect(), colour))
    }

    /// Some faces, tinted, with no lines.
    pub fn of_faces(faces: Vec<FaceId>, colour: Color32) -> Self {
        Self { faces, ..Self::of_edges(Vec::new(), colour) }
    }

    /// The same with their rims, which show through the part.
    pub fn with_rims(self, part: &Part) -> Self {
        let sides = self.faces.iter().flat_map(|&face| part.solid.complex().faces[face].sides());
        let rim = sides.map(|side| side.edge).filter(|&it| part.solid.join(it) != Some(Join::Seam));
        Self { edges: rim.collect(), ..self }
    }

    /// The edges that only the part has, and those that only its rival has.
    pub fn of_difference(part: &Part, rival: &Part, colour: Color32) -> [Self; 2] {
        let only = |one: &Part, other: &Part| {
            let edges =
                one.solid.edges().filter(|&(edge, _, join)| other.solid.join(edge) != Some(join));
            Self::of_edges(edges.map(|(edge, ..)| edge).collect(), colour)
        };
        let faces = part
            .solid
            .faces()
            .map(|(face, _)| face)
            .filter(|&face| !rival.solid.has_face(face))
            .collect();
        [Self { faces, ..only(part, rival) }, Self { is_lacking: true, ..only(rival, part) }]
    }

    pub fn paint_in(&self, space: &Space, complex: &Complex) {
        for curve in self.edges.iter().map(|&edge| &complex.wireframe.edges[edge].curve) {
            if self.is_lacking {
                space.dotted(curve, self.colour)
            } else {
                space.mark(curve, self.colour)
            }
        }
    }

    pub fn paint_on_paper(&self, paper: &Paper, part: &Part, drawing: &Drawing) {
        let wireframe = &part.solid.complex().wireframe;
        for view in drawing.views() {
            for curve in self.edges.iter().map(|&edge| &wireframe.edges[edge].curve) {
                match curve
                    .seen(&view.frame, wireframe.tolerance)
                    .map(|(image, _)| view.on_sheet(&image))
                {
                    Some(image) if self.is_lacking => paper.dotted(&image, self.colour),
                    Some(image) => paper.curve(&image, 4.0, self.colour),
                    None if self.edges.len() > MOST_RINGED || !self.faces.is_empty() => {}
                    None => {
                        let point = view.sheet_from_view * view.frame.project(curve.at(0.0));
                        paper.painter.circle_stroke(
                            paper.to_screen(point),
                            4.0,
                            (2.0, self.colour),
                        );
                    }
                }
            }
        }
    }
}
