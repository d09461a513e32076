//! Paper to draw on: it pans, zooms, and paints curves in sheet coordinates.

use egui::{
    Align2, Color32, FontId, Painter, PointerButton, Pos2, Rect, Response, Sense, Shape, Ui, vec2,
};

use super::command::gesture;
use super::keyboard::pressed;
use super::theme::Inks;
use crate::drawing::{Stroke, Style, Text};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2, heading};

/// Between the points of a painted arc, in radians.
const ARC_STEP: f64 = 0.05;
/// The lines of the grid are at least this many pixels apart.
const LEAST_GRID: f64 = 11.0;
/// A line longer than this many pixels is mostly out of sight, and not worth its dashes.
const LONGEST_DASHED: f32 = 30_000.0;

/// The pointer is on a line within this many points of it.
pub(super) const GRAB: f64 = 7.0;

/// What part of a sheet is in sight. Until the user moves it, it fits the sheet.
#[derive(Default)]
pub(super) struct PanZoom {
    /// The point in the middle, and the scale.
    moved_to: Option<(Point2, f64)>,
}

/// The paper of one frame.
pub(super) struct Paper {
    pub response: Response,
    pub painter: Painter,
    pub inks: Inks,
    center: Point2,
    /// Pixels to a unit of the sheet.
    scale: f64,
}

impl PanZoom {
    /// Fills the space with paper. The wheel zooms, the other buttons pan, and F fits.
    pub fn show(&mut self, ui: &mut Ui, fit: Bounds2) -> Paper {
        let response = ui.allocate_response(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "Paper"));
        gesture(ui.ctx(), "Wheel", "Zoom");
        gesture(ui.ctx(), "Right drag", "Pan");
        let mut paper = Paper::fitted(ui, response, fit);
        let fitting = paper.scale;
        let (center, scale) = self.moved_to.unwrap_or((paper.center, fitting));
        (paper.center, paper.scale) = (center, scale);
        paper.follow_pointer(ui, fitting);
        if (paper.center, paper.scale) != (center, scale) {
            self.moved_to = Some((paper.center, paper.scale));
        }
        if pressed(ui, egui::Key::F) {
            self.moved_to = None;
        }
        paper.painter.rect_filled(paper.response.rect, 4.0, paper.inks.paper);
        #[cfg(test)]
        ui.data_mut(|data| {
            data.insert_temp(egui::Id::NULL, (paper.to_screen(Point2::origin()), paper.scale))
        });
        paper
    }

    /// Lets the first button pan too, where it has nothing to draw.
    pub fn drag(&mut self, paper: &Paper) {
        if paper.response.dragged_by(PointerButton::Primary) {
            let middle = paper.response.rect.center() - paper.response.drag_delta();
            self.moved_to = Some((paper.to_sheet(middle), paper.scale));
        }
    }
}

impl Paper {
    /// A whole sheet in a place that the caller has taken.
    pub fn fitted(ui: &Ui, response: Response, fit: Bounds2) -> Self {
        let size = response.rect.size().max(vec2(1.0, 1.0));
        let scale = 0.92 * (f64::from(size.x) / fit.size().x).min(f64::from(size.y) / fit.size().y);
        Self {
            painter: ui.painter_at(response.rect),
            response,
            inks: Inks::of(ui),
            center: fit.center(),
            scale,
        }
    }

    fn follow_pointer(&mut self, ui: &Ui, fitting: f64) {
        let Some(pointer) = self.response.hover_pos() else { return };
        let zoom = ui.input(|it| it.zoom_delta() * (it.smooth_scroll_delta.y / 300.0).exp());
        let pans = [PointerButton::Secondary, PointerButton::Middle]
            .map(|it| self.response.dragged_by(it));
        let step = if pans.contains(&true) { self.response.drag_delta() } else { egui::Vec2::ZERO };
        if zoom == 1.0 && step == egui::Vec2::ZERO {
            return;
        }
        let held = self.to_sheet(pointer - step);
        self.scale = (self.scale * f64::from(zoom)).clamp(fitting / 100.0, fitting * 1000.0);
        self.center += held - self.to_sheet(pointer);
    }

    pub fn to_screen(&self, point: Point2) -> Pos2 {
        let off = (point - self.center) * self.scale;
        self.response.rect.center() + vec2(off.x as f32, -off.y as f32)
    }

    pub fn to_sheet(&self, at: Pos2) -> Point2 {
        let off = at - self.response.rect.center();
        self.center + Vector2::new(off.x.into(), (-off.y).into()) / self.scale
    }

    /// The length on the sheet of one pixel.
    pub fn pixel(&self) -> f64 {
        1.0 / self.scale
    }

    /// What is in sight.
    pub fn bounds(&self) -> Bounds2 {
        Bounds2::of([self.response.rect.min, self.response.rect.max].map(|at| self.to_sheet(at)))
    }

    /// The step of the grid: 1 or 5 times a power of ten, so that each holds all coarser ones.
    pub fn grid(&self) -> f64 {
        let least = LEAST_GRID * self.pixel();
        let power = 10f64.powi(least.log10().ceil() as i32);
        if power / 2.0 >= least { power / 2.0 } else { power }
    }

    pub fn paint_grid(&self) {
        let (step, Bounds2 { min, max }) = (self.grid(), self.bounds());
        for axis in 0..2 {
            for line in (min[axis] / step).ceil() as i64..=(max[axis] / step).floor() as i64 {
                let (mut from, mut to) = (min, max);
                (from[axis], to[axis]) = (line as f64 * step, line as f64 * step);
                let strength = if line % 2 == 0 { 0.18 } else { 0.08 };
                self.path(&[from, to], 1.0, self.inks.faint.gamma_multiply(strength));
            }
        }
    }

    pub fn path(&self, points: &[Point2], width: f32, colour: Color32) {
        self.painter.line(points.iter().map(|&at| self.to_screen(at)).collect(), (width, colour));
    }

    pub fn curve(&self, curve: &Curve2, width: f32, colour: Color32) {
        self.path(&curve.polyline(ARC_STEP), width, colour);
    }

    pub fn stroke(&self, stroke: &Stroke, colour: Color32) {
        let points = stroke.curve.polyline(ARC_STEP).into_iter().map(|at| self.to_screen(at));
        styled(&self.painter, points.collect(), stroke.style, colour);
    }

    /// Heavy dots along a curve, for what a solid lacks.
    pub fn dotted(&self, curve: &Curve2, colour: Color32) {
        let points: Vec<Pos2> =
            curve.polyline(ARC_STEP).into_iter().map(|at| self.to_screen(at)).collect();
        let spacing = ((curve.length() * self.scale) as f32 / LONGEST_DASHED).max(1.0) * 8.0;
        self.painter.extend(Shape::dotted_line(&points, colour, spacing, 2.4));
    }

    /// A sheet's own text, while it is of a size to read.
    pub fn lettering(&self, text: &Text, colour: Color32) {
        let size = (1.4 * text.height * self.scale).round() as f32;
        if (4.0..120.0).contains(&size) {
            let galley =
                self.painter.layout_no_wrap(text.text.clone(), FontId::proportional(size), colour);
            let corner =
                text.at + heading(text.angle + std::f64::consts::FRAC_PI_2) * 1.3 * text.height;
            self.painter.add(
                egui::epaint::TextShape::new(self.to_screen(corner), galley, colour)
                    .with_angle(-text.angle as f32),
            );
        }
    }

    /// A broad, pale band along a curve.
    pub fn glow(&self, curve: &Curve2, colour: Color32) {
        self.curve(curve, 8.0, colour.gamma_multiply(0.4));
    }

    /// Fills a convex outline.
    pub fn shade(&self, corners: &[Point2], colour: Color32) {
        let corners = corners.iter().map(|&at| self.to_screen(at)).collect();
        self.painter.add(Shape::convex_polygon(corners, colour, egui::Stroke::NONE));
    }

    pub fn area(&self, area: Bounds2, colour: Color32) {
        let rect = Rect::from_two_pos(self.to_screen(area.min), self.to_screen(area.max));
        self.painter.rect(
            rect,
            3.0,
            colour.gamma_multiply(0.12),
            (1.0, colour),
            egui::StrokeKind::Middle,
        );
    }

    /// A word just above a point, on a patch that clears the lines from behind it.
    pub fn tag(&self, word: &str, at: Point2, colour: Color32) {
        let galley = self.painter.layout_no_wrap(word.into(), FontId::proportional(13.0), colour);
        let place =
            Align2::CENTER_BOTTOM.anchor_size(self.to_screen(at) - vec2(0.0, 7.0), galley.size());
        self.painter.rect_filled(place.expand(2.0), 3.0, self.inks.paper);
        self.painter.galley(place.min, galley, colour);
    }

    /// Names what is in a box, below it.
    pub fn caption(&self, text: &str, area: Bounds2) {
        let at = self.to_screen(Point2::new(area.center().x, area.min.y)) + vec2(0.0, 8.0);
        self.painter.text(
            at,
            Align2::CENTER_TOP,
            text,
            FontId::proportional(13.0),
            self.inks.faint,
        );
    }
}

/// Paints a path as a drawing would: heavy if solid, and lighter if dashed.
pub(super) fn styled(painter: &Painter, points: Vec<Pos2>, style: Style, colour: Color32) {
    let length: f32 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    match style {
        Style::Solid => _ = painter.line(points, (2.0, colour)),
        Style::Dashed if length > LONGEST_DASHED => _ = painter.line(points, (1.3, colour)),
        Style::Dashed => painter.extend(Shape::dashed_line(&points, (1.3, colour), 7.0, 4.0)),
    }
}

/// Where the paper that was shown last has a point.
#[cfg(test)]
pub(super) fn last_on_screen(context: &egui::Context, point: Point2) -> Pos2 {
    let (origin, scale): (Pos2, f64) = context.data(|data| data.get_temp(egui::Id::NULL)).unwrap();
    origin + vec2(point.x as f32, -point.y as f32) * scale as f32
}
