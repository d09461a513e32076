//! The view cube: it turns with the part, and a click on a face, an edge or a corner looks from
//! there.

use std::sync::Arc;

use egui::{Color32, FontId, Pos2, Rect, Role, Sense, Shape, Ui, Vec2, WidgetInfo, vec2};

use super::Orbit;
use crate::app::theme::Inks;
use crate::drawing::Side;
use crate::geometry::{Bounds3, Frame, Vector3};

/// Half of the cube's edge, in points.
const HALF: f32 = 25.0;
/// From the middle of a face, where its edges begin, as a share of that.
const RIM: f64 = 0.6;

/// Shows it in the upper right corner of a stage.
pub(in crate::app) fn view_cube(ui: &Ui, stage: Rect, orbit: &mut Orbit) {
    let (middle, inks) = (stage.right_top() + vec2(-2.1, 2.1) * HALF, Inks::of(ui));
    let place = Rect::from_center_size(middle, Vec2::splat(3.5 * HALF));
    let response = ui.interact(place, ui.scope_id().with("view cube"), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "View cube"));
    let cube = Cube { middle, frame: orbit.frame() };
    let pointed = response.hover_pos().and_then(|at| cube.direction_at(at));
    let painter = ui.painter_at(stage);
    for side in Side::ALL.into_iter().filter(|&side| cube.facing(side) > 0.01) {
        let face = side.frame();
        let fill = inks.paper.lerp_to_gamma(inks.faint, 0.34 - 0.24 * cube.facing(side));
        painter.add(Shape::convex_polygon(
            cube.patch(face, [[-1.0, 1.0]; 2]),
            fill,
            (1.0, inks.faint),
        ));
        if let Some(from) = pointed.filter(|from| from.dot(&face.towards) > 0.5) {
            let span = |step: f64| match step.round() as i8 {
                0 => [-RIM, RIM],
                _ => [step * RIM, step],
            };
            let zone = cube.patch(face, [face.right, face.up].map(|way| span(from.dot(&way))));
            painter.add(Shape::convex_polygon(
                zone,
                inks.accent.gamma_multiply(0.5),
                egui::Stroke::NONE,
            ));
        }
        painter.add(cube.lettering(ui, side, inks.line));
    }
    if let Some(from) = pointed.filter(|_| response.clicked()) {
        orbit.turn_to(from);
        ui.ctx().request_repaint();
    }
}

struct Cube {
    middle: Pos2,
    frame: Frame,
}

impl Cube {
    fn on_screen(&self, vector: Vector3) -> Vec2 {
        let flat = self.frame.flatten(vector);
        vec2(flat.x as f32, -flat.y as f32) * HALF
    }

    fn facing(&self, side: Side) -> f32 {
        side.towards().dot(&self.frame.towards) as f32
    }

    /// A rectangle on a face, which itself spans -1 to 1 both ways.
    fn patch(&self, face: Frame, [[left, right], [low, high]]: [[f64; 2]; 2]) -> Vec<Pos2> {
        let corner =
            |(x, y)| self.middle + self.on_screen(face.towards + face.right * x + face.up * y);
        [(left, high), (right, high), (right, low), (left, low)].map(corner).into()
    }

    /// The face, edge or corner at a place of the screen, as steps along x, y and z.
    fn direction_at(&self, at: Pos2) -> Option<Vector3> {
        let off = (at - self.middle) / HALF;
        let start = self.frame.right * f64::from(off.x) - self.frame.up * f64::from(off.y);
        let cube = Bounds3 { min: [-1.0; 3].into(), max: [1.0; 3].into() };
        let [_, nearest] = cube.span(start.into(), self.frame.towards)?;
        let hit = start + self.frame.towards * nearest;
        Some(hit.map(|x| if x.abs() > RIM { x.signum() } else { 0.0 }))
    }

    /// The name of a side, lying on its face.
    fn lettering(&self, ui: &Ui, side: Side, colour: Color32) -> Shape {
        let (face, name) = (side.frame(), side.name().to_uppercase());
        let mut galley = ui.painter().layout_no_wrap(name, FontId::proportional(11.0), colour);
        let centre = galley.size() / 2.0;
        let [right, up] = [face.right, face.up].map(|way| self.on_screen(way) / HALF);
        for row in &mut Arc::make_mut(&mut galley).rows {
            for vertex in &mut Arc::make_mut(&mut row.row).visuals.mesh.vertices {
                let flat = vertex.pos - centre;
                vertex.pos = (right * flat.x - up * flat.y).to_pos2();
            }
        }
        Shape::galley(self.middle + self.on_screen(face.towards), galley, colour)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_face_an_edge_and_a_corner_each_give_their_direction() {
        let cube = Cube { middle: Pos2::ZERO, frame: Orbit::default().frame() };
        let at = |spot: [f64; 3]| cube.direction_at(cube.on_screen(spot.into()).to_pos2());
        assert_eq!(at([0.2, -1.0, -0.3]), Some(Side::Front.towards()));
        assert_eq!(at([0.8, 0.1, 1.0]), Some([1.0, 0.0, 1.0].into()));
        assert_eq!(at([1.0, -0.9, 0.7]), Some([1.0, -1.0, 1.0].into()));
        assert_eq!(at([0.0, 0.0, 3.0]), None);
    }
}
