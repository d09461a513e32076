//! Paints the editor's strokes, and over them what the hand is doing.

use egui::{Align2, CursorIcon, FontId, Rect, StrokeKind, vec2};

use super::pointer::Drag;
use super::{Editor, Tool};
use crate::app::paper::Paper;
use crate::drawing::Stroke;
use crate::drawing::drafting::{Catch, Figure, Snap};
use crate::geometry::{Bounds2, Point2};

impl Editor {
    pub(super) fn paint(
        &self,
        paper: &Paper,
        given: Option<&[Stroke]>,
        hand: Option<(Point2, Snap)>,
    ) {
        let inks = paper.inks;
        if let Some(mitre) = self.mitre {
            let reach = paper.bounds().span(mitre.through, mitre.direction()).into_iter().flatten();
            let ends: Vec<Point2> = reach.map(|t| mitre.through + mitre.direction() * t).collect();
            paper.path(&ends, 1.0, inks.good.gamma_multiply(0.25));
        }
        let picks = matches!(self.tool, Tool::Select | Tool::Erase) && self.drag.is_none();
        let hovered =
            hand.as_ref().filter(|_| picks).and_then(|(at, _)| self.stroke_at(paper, *at));
        for &place in self.selection.iter().chain(&hovered) {
            paper.glow(&self.strokes[place].curve, inks.accent);
        }
        for stroke in &self.strokes {
            let is_new = given.is_some_and(|given| !given.contains(stroke));
            paper.stroke(stroke, if is_new { inks.accent } else { inks.line });
        }
        for &place in &self.selection {
            self.strokes[place].curve.ends().into_iter().for_each(|end| mark(paper, end));
        }
        match (hand, self.drag) {
            (Some((at, _)), Some(Drag::Box(corner))) => {
                paper.area(Bounds2::of([corner, at]), inks.accent)
            }
            (Some((_, snap)), _) if !picks => self.paint_hand(paper, &snap),
            _ => {}
        }
        let corner = paper.response.rect.left_bottom() + vec2(10.0, -8.0);
        let prompt = if self.typed.is_empty() {
            self.prompt().into()
        } else {
            format!("{} mm, then Enter", self.typed)
        };
        paper.painter.text(
            corner,
            Align2::LEFT_BOTTOM,
            prompt,
            FontId::proportional(13.0),
            inks.faint,
        );
    }

    fn paint_hand(&self, paper: &Paper, snap: &Snap) {
        let inks = paper.inks;
        paper.response.ctx.set_cursor_icon(CursorIcon::Crosshair);
        snap.guides.iter().for_each(|path| paper.path(path, 1.0, inks.good.gamma_multiply(0.7)));
        self.dragged(snap.point).iter().for_each(|(_, stroke)| paper.stroke(stroke, inks.accent));
        let points = [&self.points[..], &[snap.point]].concat();
        let figure = if let Tool::Draw(figure) = self.tool { figure } else { Figure::Line };
        match figure.through(&points) {
            Some(curve) => paper.stroke(&Stroke::new(curve, self.style), inks.accent),
            None => paper.path(&points, 1.0, inks.accent),
        }
        mark(paper, snap.point);
        let length = self.points.first().map(|from| match self.typed.as_str() {
            "" => format!(
                "{} mm",
                ((snap.point - from).norm() * self.millimetres * 100.0).round() / 100.0
            ),
            typed => format!("{typed}_"),
        });
        let catch = match snap.catch {
            Catch::End => "end",
            Catch::Centre => "centre",
            Catch::Crossing => "crossing",
            Catch::Projector => "in line",
            Catch::Grid | Catch::Nothing => "",
        };
        let (at, text) =
            (paper.to_screen(snap.point), format!("{}  {catch}", length.unwrap_or_default()));
        let font = FontId::proportional(13.0);
        paper.painter.text(
            at + vec2(12.0, -8.0),
            Align2::LEFT_BOTTOM,
            text.trim(),
            font,
            inks.accent,
        );
    }
}

fn mark(paper: &Paper, point: Point2) {
    let square = Rect::from_center_size(paper.to_screen(point), vec2(8.0, 8.0));
    paper.painter.rect_stroke(square, 0.0, (1.5, paper.inks.accent), StrokeKind::Middle);
}
