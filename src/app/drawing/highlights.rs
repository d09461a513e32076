//! What is pointed out in the solid and in every view at once.

use egui::Color32;

use super::solved::Part;
use crate::app::paper::Paper;
use crate::app::viewport::{Space, Target};
use crate::clarify::{Element, Shape};
use crate::geometry::Point2;
use crate::interpret::Solutions;
use crate::solid::{EdgeId, FaceId, Join};

/// An edge that is seen end on gets a ring, unless there are so many that they would hide the view.
const MOST_RINGED: usize = 48;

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

    /// A candidate edge, or a candidate face with its rim.
    pub fn of_element(element: Element, solutions: &Solutions, colour: Color32) -> Self {
        let mut mark = Self::of_edges(Vec::new(), colour);
        for piece in element.with_its_like(solutions) {
            match piece.0 {
                Shape::Edge(edge) => mark.edges.push(edge),
                Shape::Face(face) => {
                    let rim = solutions.model.complex.faces[face].sides().map(|side| side.edge);
                    mark.edges.extend(rim);
                    mark.faces.push(face);
                }
            }
        }
        mark
    }

    /// An edge, or the whole face that a piece of one belongs to, with its rim.
    pub fn of_target(target: Target, part: &Part, colour: Color32) -> Self {
        let faces = match target {
            Target::Edge(edge) => return Self::of_edges(vec![edge], colour),
            Target::Face(face) => part
                .solid
                .boundary()
                .face_with(face)
                .map(|whole| whole.pieces.clone())
                .unwrap_or_default(),
        };
        let sides = faces.iter().flat_map(|&face| part.solid.complex().faces[face].sides());
        let rim = sides
            .map(|side| side.edge)
            .filter(|&edge| part.solid.join(edge) != Some(Join::Seam))
            .collect();
        Self { faces, ..Self::of_edges(rim, colour) }
    }

    /// The part's edges and outlines under the drawn line that is within reach of a point of the sheet.
    pub fn of_line(
        at: Point2,
        reach: f64,
        solutions: &Solutions,
        part: &Part,
        colour: Color32,
    ) -> Option<Self> {
        let views = solutions.drawing().views();
        let lines = solutions.formula.sightlines.iter().filter(|line| line.style.is_some());
        let gaps = lines.map(|line| {
            let place = views[line.view].sheet_from_view;
            (line.curve.distance(place.inverse_transform_point(&at)) * place.scaling(), line)
        });
        let (_, line) = gaps.filter(|&(gap, _)| gap <= reach).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_drawn = |&edge: &EdgeId| match part.solid.join(edge) {
            Some(Join::Seam) => part
                .solid
                .coedges(edge)
                .any(|coedge| part.solid.complex().grazes(coedge, &views[line.view].frame)),
            join => join.is_some(),
        };
        Some(Self::of_edges(
            line.events.iter().filter_map(|event| event.edge).filter(is_drawn).collect(),
            colour,
        ))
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

    pub fn paint_in_space(&self, space: &Space, solutions: &Solutions) {
        for curve in
            self.edges.iter().map(|&edge| &solutions.model.complex.wireframe.edges[edge].curve)
        {
            if self.is_lacking {
                space.dotted(curve, self.colour)
            } else {
                space.mark(curve, self.colour)
            }
        }
    }

    pub fn paint_on_paper(&self, paper: &Paper, solutions: &Solutions) {
        let wireframe = &solutions.model.complex.wireframe;
        for view in solutions.drawing().views() {
            for curve in self.edges.iter().map(|&edge| &wireframe.edges[edge].curve) {
                match curve
                    .seen(&view.frame, wireframe.tolerance)
                    .map(|(image, _)| view.on_sheet(&image))
                {
                    Some(image) if self.is_lacking => paper.dotted(&image, self.colour),
                    Some(image) => paper.curve(&image, 4.0, self.colour),
                    None if self.edges.len() > MOST_RINGED => {}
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
