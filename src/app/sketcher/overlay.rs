//! Paints what lies under the medium, and over it what the pointer is doing.

use egui::{Align2, Color32, CursorIcon, FontId, Rect, StrokeKind, vec2};

use super::pointer::Drag;
use super::{Pointer, Sketcher, Tool};
use crate::app::paper::Paper;
use crate::drawing::drafting::{Alteration, Catch, Figure};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};

const LETTERING: FontId = FontId::proportional(13.0);

impl Sketcher {
    /// The grid, the origin with its axes, and the construction lines.
    pub(super) fn paint_ground(&self, paper: &Paper) {
        let inks = paper.inks;
        if self.has_grid {
            paper.paint_grid();
        }
        let across = |through: Point2, way: Vector2, colour: Color32| {
            let reach = paper.bounds().span(through, way).into_iter().flatten();
            paper.path(&Vec::from_iter(reach.map(|t| through + way * t)), 1.0, colour);
        };
        let axis = inks.faint.gamma_multiply(0.35);
        [Vector2::x(), Vector2::y()]
            .into_iter()
            .for_each(|way| across(Point2::origin(), way, axis));
        paper.painter.circle_stroke(paper.to_screen(Point2::origin()), 7.0, (1.0, inks.faint));
        let construction = inks.good.gamma_multiply(0.35);
        match (self.mitre, self.mitre_ends) {
            (_, Some(ends)) => paper.path(&ends, 1.0, construction),
            (Some(mitre), None) => across(mitre.through, mitre.direction(), construction),
            (None, None) => {}
        }
        self.guides.iter().for_each(|guide| paper.curve(guide, 1.0, construction));
    }

    pub(super) fn paint_work(&self, paper: &Paper, curves: &[Curve2], pointer: Option<&Pointer>) {
        let inks = paper.inks;
        let chooses = self.is_choosing || matches!(self.tool, Tool::Offset | Tool::Fillet);
        let hovered = pointer.and_then(|pointer| pointer.curve).filter(|_| chooses);
        let lit = self.chosen.iter().chain(&hovered).filter_map(|&place| curves.get(place));
        lit.for_each(|curve| paper.glow(curve, inks.accent));
        let proposal = pointer.and_then(|pointer| self.proposal(curves, pointer));
        match (pointer, self.drag) {
            (Some(pointer), Some(Drag::Box(corner))) => {
                paper.area(Bounds2::of([corner, pointer.at]), inks.accent)
            }
            (Some(pointer), _) => {
                proposal.iter().flatten().for_each(|it| preview(paper, curves, it));
                if self.places_a_point() {
                    self.paint_pointer(paper, pointer, proposal.is_none());
                }
            }
            (None, _) => {}
        }
        match proposal {
            Some(Err(refusal)) => say(paper, refusal.to_string(), inks.wrong),
            _ if self.typed.is_empty() => say(paper, self.prompt(), inks.faint),
            _ => say(paper, format!("{} mm, then Enter", self.typed), inks.accent),
        }
    }

    fn places_a_point(&self) -> bool {
        match self.tool {
            Tool::Draw(_) | Tool::Point | Tool::Mitre => true,
            Tool::Offset | Tool::Mirror => !self.chosen.is_empty() && !self.is_choosing,
            Tool::Select | Tool::Erase | Tool::Trim | Tool::Fillet => false,
        }
    }

    fn paint_pointer(&self, paper: &Paper, Pointer { snap, .. }: &Pointer, has_band: bool) {
        let inks = paper.inks;
        paper.response.ctx.set_cursor_icon(CursorIcon::Crosshair);
        snap.projectors.iter().for_each(|it| paper.path(it, 1.0, inks.good.gamma_multiply(0.7)));
        if has_band {
            paper.path(&[&self.points[..], &[snap.point]].concat(), 1.0, inks.accent);
        }
        handle(paper, snap.point);
        let short = |length: f64| (length.abs() * self.millimetres * 100.0).round() / 100.0;
        let step = self.points.first().map(|from| snap.point - from);
        let size = match (step, self.tool) {
            _ if !self.typed.is_empty() => format!("{}_", self.typed),
            (Some(step), Tool::Draw(Figure::Rectangle)) => {
                format!("{} × {} mm", short(step.x), short(step.y))
            }
            (Some(step), _) => format!("{} mm", short(step.norm())),
            (None, _) => String::new(),
        };
        let catch = match snap.catch {
            Catch::End => "end",
            Catch::Centre => "centre",
            Catch::Crossing => "crossing",
            Catch::Origin => "origin",
            Catch::Middle => "middle",
            Catch::Projector => "in line",
            Catch::Curve => "on line",
            Catch::Grid | Catch::Nothing => "",
        };
        let (at, text) =
            (paper.to_screen(snap.point) + vec2(12.0, -8.0), format!("{size}  {catch}"));
        paper.painter.text(at, Align2::LEFT_BOTTOM, text.trim(), LETTERING, inks.accent);
    }
}

/// What would go glows red, and what would come is drawn in the accent.
fn preview(paper: &Paper, curves: &[Curve2], alteration: &Alteration) {
    let inks = paper.inks;
    match alteration {
        Alteration::Erase(places) => {
            places.iter().for_each(|&it| paper.glow(&curves[it], inks.wrong))
        }
        Alteration::Trim { lost, .. } => paper.glow(lost, inks.wrong),
        _ => alteration.additions().iter().for_each(|(_, new)| paper.curve(new, 1.6, inks.accent)),
    }
    if let Alteration::Mirror { axis, .. } = alteration {
        paper.path(axis, 2.0, inks.hint);
    }
}

/// A sentence in the lower left corner, on a patch that clears the lines from behind it.
fn say(paper: &Paper, sentence: String, colour: Color32) {
    let room = paper.response.rect.shrink(9.0);
    let galley = paper.painter.layout(sentence, LETTERING, colour, room.width());
    let place = Align2::LEFT_BOTTOM.anchor_size(room.left_bottom(), galley.size());
    paper.painter.rect_filled(place.expand(3.0), 3.0, paper.inks.paper);
    paper.painter.galley(place.min, galley, colour);
}

pub(super) fn handle(paper: &Paper, point: Point2) {
    let square = Rect::from_center_size(paper.to_screen(point), vec2(8.0, 8.0));
    paper.painter.rect_stroke(square, 0.0, (1.5, paper.inks.accent), StrokeKind::Middle);
}
