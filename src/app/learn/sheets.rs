//! Paints what the classroom's sheets have besides lines, and whole pages as they would print.

use egui::{Align2, Color32, FontId, Rect, Shape, Ui};

use crate::app::paper::{PanZoom, Paper};
use crate::app::theme;
use crate::drawing::{Hatch, Ink, Page, Text};
use crate::geometry::{Point2, Vector2};
use crate::teach::Aids;

/// In millimetres.
const HATCH_SPACING: f64 = 2.0;
const CHAIN: [f64; 4] = [6.0, 1.0, 1.0, 1.0];
/// Finer dashes than this many pixels are painted as one line.
const FINEST_DASH: f32 = 0.5;

/// All but the guides, which the sketcher paints, since it snaps to them.
pub(super) fn paint_aids(paper: &Paper, aids: &Aids) {
    let inks = paper.inks;
    aids.planes.iter().for_each(|plane| pen(paper, &plane.ends(), 1.3, &CHAIN, inks.line));
    aids.subject.iter().for_each(|line| paper.curve(line, 3.5, inks.picked));
    for &[tail, tip] in &aids.arrows {
        let from = paper.to_screen(tail);
        paper.painter.arrow(from, paper.to_screen(tip) - from, (1.5, inks.line));
    }
    let lettering = [(&aids.labels, 16.0, inks.line), (&aids.captions, 13.0, inks.faint)];
    for (texts, size, colour) in lettering {
        for (text, at) in texts {
            let font = FontId::proportional(size);
            paper.painter.text(paper.to_screen(*at), Align2::CENTER_CENTER, text, font, colour);
        }
    }
}

pub(super) fn paint_hatching(paper: &Paper, outlines: Vec<Vec<Point2>>) {
    let lines = Hatch { outlines, filled: false }.lines(HATCH_SPACING);
    lines.iter().for_each(|line| paper.path(line, 1.0, paper.inks.faint));
}

/// Fills the space with a page, on white in either theme.
pub(super) fn show_page(ui: &mut Ui, pan_zoom: &mut PanZoom, page: &Page) {
    let paper = pan_zoom.show(ui, page.bounds);
    pan_zoom.drag(&paper);
    let sheet =
        Rect::from_two_pos(paper.to_screen(page.bounds.min), paper.to_screen(page.bounds.max));
    paper.painter.rect_filled(paper.response.rect, 4.0, paper.inks.backdrop);
    paper.painter.rect(
        sheet,
        0.0,
        theme::PRINT,
        (1.0, paper.inks.border),
        egui::StrokeKind::Outside,
    );
    for (ink, [red, green, blue]) in page.inks() {
        let colour = Color32::from_rgb(red, green, blue);
        match ink {
            Ink::Path { points, width, dashes } => {
                pen(&paper, &points, ((width / paper.pixel()) as f32).max(0.7), &dashes, colour)
            }
            Ink::Fill(outline) => paper.shade(outline, colour),
            Ink::Text(text) if text.angle == 0.0 => typewrite(&paper, text, colour),
            Ink::Text(text) => paper.lettering(text, colour),
        }
    }
}

/// In letters of one width, as the page has made room for.
fn typewrite(paper: &Paper, text: &Text, colour: Color32) {
    /// The width of the window's fixed letters, as a share of their size.
    const ADVANCE: f64 = 0.602;
    let size = (text.height * Text::LETTER_WIDTH / ADVANCE / paper.pixel()) as f32;
    if (2.0..200.0).contains(&size) {
        let at = paper.to_screen(text.at + Vector2::y() * text.height / 2.0);
        let font = FontId::monospace((size * 4.0).round() / 4.0);
        paper.painter.text(at, Align2::LEFT_CENTER, &text.text, font, colour);
    }
}

/// A path with dashes and gaps by turns, which are lengths on the sheet.
fn pen(paper: &Paper, points: &[Point2], width: f32, pattern: &[f64], colour: Color32) {
    let lengths = pattern.iter().map(|length| (length / paper.pixel()) as f32);
    let [dashes, gaps] = [0, 1].map(|first| Vec::from_iter(lengths.clone().skip(first).step_by(2)));
    if gaps.first().is_none_or(|&gap| gap < FINEST_DASH) {
        return paper.path(points, width, colour);
    }
    let points = Vec::from_iter(points.iter().map(|&at| paper.to_screen(at)));
    paper.painter.extend(Shape::dashed_line_with_offset(
        &points,
        (width, colour),
        &dashes,
        &gaps,
        0.0,
    ));
}
