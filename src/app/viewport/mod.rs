//! The one 3D viewport: shaded solids with dark edges, and a space to write on over them.

mod cube;
mod gpu;
mod mesh;
mod orbit;
mod passes;
mod render;

use std::sync::Arc;

use egui::{Align2, Color32, FontId, Painter, Pos2, Response, Sense, Ui, Vec2, vec2};

pub(super) use self::cube::view_cube;
pub(super) use self::mesh::DisplayMesh;
pub(super) use self::orbit::Orbit;
pub(super) use self::render::release;
use super::paper::styled;
use super::theme::{self, Inks};
use crate::drawing::Style;
use crate::geometry::{Bounds3, Curve2, Curve3, Frame, Plane, Point2, Point3, Vector2, Vector3};
use crate::solid::{EdgeId, FaceId, Fineness};

/// The pointer is on an edge within this many points of it.
pub(super) const GRAB: f64 = 6.0;
/// A box with no size is shown as if it had this, so that the scale stays finite.
const LEAST_ROOM: f64 = 1e-9;

/// A shape on the stage. Those whose tint is not opaque go last.
pub(super) struct Body<'a> {
    pub shape: &'a DisplayMesh,
    pub tint: Color32,
    pub shift: Vector3,
}

/// How a 3D view shows its bodies.
#[derive(Clone, Copy, Default)]
pub(super) struct Stage {
    /// What is on this plane's positive side is cut away.
    pub cutting_plane: Option<Plane>,
    pub rendering: Rendering,
    /// Whether tinted faces show through the body that hides them.
    pub shows_buried: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Rendering {
    #[default]
    Shaded,
    /// Lines alone, dashed where they are hidden.
    HiddenLine,
    /// Bodies are of glass, and only their tinted faces are opaque.
    XRay,
}

/// A 3D view as it was painted in this frame, to draw over and to point into.
pub(super) struct Space {
    pub response: Response,
    pub painter: Painter,
    frame: Frame,
    center: Point3,
    scale: f64,
    cutting_plane: Option<Plane>,
}

/// An edge or a face of a solid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Edge(EdgeId),
    Face(FaceId),
}

impl<'a> Body<'a> {
    pub const PLAIN: Color32 = theme::PLAIN;
    pub const MARKED: Color32 = theme::MARKED;
    pub const GHOST: Color32 = theme::GHOST;

    pub fn at_rest(shape: &'a DisplayMesh, tint: Color32) -> Self {
        Self { shape, tint, shift: Vector3::zeros() }
    }
}

impl Stage {
    /// Paints the bodies, with room for a box however it is turned.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        size: Vec2,
        orbit: &mut Orbit,
        room: Bounds3,
        bodies: &[Body],
    ) -> Space {
        let (response, _) =
            ui.allocate_painter(size.max(Vec2::splat(8.0)), Sense::click_and_drag());
        orbit.follow(ui, &response);
        self.paint(ui, response, orbit, room, bodies)
    }

    /// The same in a place that the caller has taken, and whose input it handles.
    pub fn paint(
        &self,
        ui: &Ui,
        response: Response,
        orbit: &Orbit,
        room: Bounds3,
        bodies: &[Body],
    ) -> Space {
        let (rect, frame, across) =
            (response.rect, orbit.frame(), room.size().norm().max(LEAST_ROOM));
        let side = rect.size().min_elem();
        let scale = orbit.pose.zoom * f64::from(side) / across;
        let pan = orbit.pose.pan * side;
        let center =
            room.center() - (frame.right * f64::from(pan.x) - frame.up * f64::from(pan.y)) / scale;
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 4.0, Inks::of(ui).paper);
        // A close look has a small room, and the rest of the body must not be clipped away.
        let boxes = bodies.iter().map(|it| it.shape.bounds).filter(|it| !it.is_empty());
        let depth = 4.0 * boxes.map(|it| it.size().norm()).fold(across, f64::max);
        let bodies =
            bodies.iter().map(|body| (body.shape.data.clone(), body.tint, body.shift)).collect();
        let scene =
            passes::Scene { bodies, frame, center, scale, depth, stage: *self, inks: Inks::of(ui) };
        let callback = eframe::egui_glow::CallbackFn::new(move |info, painter| {
            render::paint(&scene, &info, painter)
        });
        painter.add(egui::PaintCallback { rect, callback: Arc::new(callback) });
        Space { response, painter, frame, center, scale, cutting_plane: self.cutting_plane }
    }
}

impl Space {
    pub fn to_screen(&self, point: Point3) -> Pos2 {
        let off = self.frame.flatten(point - self.center) * self.scale;
        self.response.rect.center() + vec2(off.x as f32, -off.y as f32)
    }

    pub fn path(&self, points: &[Point3]) -> Vec<Pos2> {
        points.iter().map(|&point| self.to_screen(point)).collect()
    }

    pub fn curve(&self, curve: &Curve3, style: Style, colour: Color32) {
        styled(&self.painter, self.path(&Fineness::SCREEN.polyline(curve)), style, colour);
    }

    /// A heavy line that shows through everything.
    pub fn mark(&self, curve: &Curve3, colour: Color32) {
        self.painter.line(self.path(&Fineness::SCREEN.polyline(curve)), (3.5, colour));
    }

    /// The same in dots, for what the solid lacks.
    pub fn dotted(&self, curve: &Curve3, colour: Color32) {
        let path = self.path(&Fineness::SCREEN.polyline(curve));
        self.painter.extend(egui::Shape::dotted_line(&path, colour, 8.0, 2.4));
    }

    /// The directions of x, y and z, in the lower left corner.
    pub fn axes(&self, inks: Inks) {
        let origin = self.response.rect.left_bottom() + vec2(42.0, -42.0);
        for (axis, (name, colour)) in
            [("x", inks.wrong), ("y", inks.good), ("z", inks.accent)].into_iter().enumerate()
        {
            let way = vec2(self.frame.right[axis] as f32, -self.frame.up[axis] as f32);
            self.painter.line_segment([origin, origin + way * 24.0], (1.6, colour));
            self.painter.text(
                origin + way * 33.0,
                Align2::CENTER_CENTER,
                name,
                FontId::proportional(12.0),
                colour,
            );
        }
    }

    /// The edge in sight near the pointer, or else the face under it, and the point there.
    pub fn target(&self, shape: &DisplayMesh) -> Option<(Target, Point3)> {
        let off = (self.response.hover_pos()? - self.response.rect.center()) / self.scale as f32;
        let pointer = self.frame.project(self.center) + Vector2::new(off.x.into(), (-off.y).into());
        let (reach, face) = (GRAB / self.scale, self.surface(shape, pointer));
        // The back of a face is seen only where it stands for a cut, which hides all behind it.
        if self.cutting_plane.is_some() && face.is_some_and(|(.., is_front)| !is_front) {
            return None;
        }
        let links = shape
            .data
            .edges
            .iter()
            .flat_map(|(edge, points)| points.windows(2).map(move |link| (*edge, link)));
        let near = links.filter_map(|(edge, link)| {
            let image =
                Curve2::Line { from: self.frame.project(link[0]), to: self.frame.project(link[1]) };
            let point = link[0].lerp(&link[1], image.nearest(pointer));
            Some((image.distance(pointer), edge, point))
                .filter(|&(gap, ..)| gap <= reach && self.keeps(point))
        });
        let is_in_sight = |point: Point3| {
            self.surface(shape, self.frame.project(point))
                .is_none_or(|(height, ..)| height <= self.frame.height(point) + reach)
        };
        let edge =
            near.filter(|&(.., point)| is_in_sight(point)).min_by(|a, b| a.0.total_cmp(&b.0));
        let face =
            face.map(|(height, face, _)| (Target::Face(face), self.frame.lift(pointer, height)));
        edge.map(|(_, edge, point)| (Target::Edge(edge), point)).or(face)
    }

    fn keeps(&self, point: Point3) -> bool {
        self.cutting_plane.is_none_or(|cutting_plane| cutting_plane.distance(point) <= 0.0)
    }

    /// The nearest face at a place of the view, its height there, and whether its front is seen.
    fn surface(&self, shape: &DisplayMesh, at: Point2) -> Option<(f64, FaceId, bool)> {
        let mesh = &shape.data.mesh;
        let hits = mesh.corners().zip(&mesh.faces).filter_map(|(corners, &face)| {
            let [a, b, c] = corners.map(|corner| self.frame.project(corner) - at);
            let weights = Vector3::new(b.perp(&c), c.perp(&a), a.perp(&b));
            let is_front = weights.sum() > 0.0;
            let weights = Some(weights / weights.sum())
                .filter(|weights| weights.iter().all(|&it| it >= 0.0))?;
            let height =
                weights.dot(&Vector3::from(corners.map(|corner| self.frame.height(corner))));
            self.keeps(self.frame.lift(at, height)).then_some((height, face, is_front))
        });
        hits.max_by(|a, b| a.0.total_cmp(&b.0))
    }
}
