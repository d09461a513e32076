//! Draws curves, dimensions and the signs of relations, in the colour of their state.

use egui::{Align2, Color32, FontId, Pos2, Rect, Shape, Stroke, Vec2, vec2};

use crate::app::paper::Paper;
use crate::app::theme::Inks;
use crate::drawing::Style;
use crate::geometry::{Curve2, Point2};
use crate::sketch::{DimensionGraphics, Kind, Topic};

/// The length and half-width of an arrowhead, and the side of a sign, in pixels.
const ARROW: [f32; 2] = [9.0, 2.6];
const SIGN: f32 = 15.0;

/// The colour of a kind of finding.
pub(super) fn ink(inks: Inks, topic: Topic) -> Color32 {
    match topic {
        Topic::Conflict => inks.wrong,
        Topic::Free => inks.accent,
        Topic::Note => inks.faint,
        _ => inks.hint,
    }
}

/// What is written after a value in this state, so that colour does not tell it alone.
pub(super) fn suffix(topic: Option<Topic>) -> &'static str {
    match topic {
        Some(Topic::Conflict) => " !",
        Some(Topic::Redundant) => " =",
        Some(Topic::Special) => " ~",
        Some(Topic::Loose) => " ?",
        _ => "",
    }
}

pub(super) struct Annotator<'a> {
    pub paper: &'a Paper,
}

impl Annotator<'_> {
    pub fn dashed(&self, curve: &Curve2, colour: Color32) {
        self.paper.stroke(&crate::drawing::Stroke::new(curve.clone(), Style::Dashed), colour);
    }

    fn arrowhead(&self, tip: Pos2, way: Vec2, colour: Color32) {
        let (base, side) = (tip - way * ARROW[0], way.rot90() * ARROW[1]);
        self.paper.painter.add(Shape::convex_polygon(
            vec![tip, base + side, base - side],
            colour,
            Stroke::NONE,
        ));
    }

    /// The lines and arrowheads of a dimension.
    pub fn figure(&self, figure: &DimensionGraphics, width: f32, colour: Color32) {
        figure.lines.iter().for_each(|line| self.paper.curve(line, width, colour));
        for &(tip, way) in &figure.arrows {
            let on_screen = self.paper.to_screen(tip + way) - self.paper.to_screen(tip);
            self.arrowhead(self.paper.to_screen(tip), on_screen.normalized(), colour);
        }
    }

    /// Text on a patch of paper, and where that is.
    pub fn label(&self, at: Point2, text: String, colour: Color32, boxed: bool) -> Rect {
        let galley = self.paper.painter.layout_no_wrap(text, FontId::proportional(13.0), colour);
        let text_box = Align2::CENTER_CENTER.anchor_size(self.paper.to_screen(at), galley.size());
        let patch = text_box.expand2(vec2(3.0, 1.0));
        let edge = if boxed { Stroke::new(1.0, colour) } else { Stroke::NONE };
        self.paper.painter.rect(patch, 3.0, self.paper.inks.paper, edge, egui::StrokeKind::Outside);
        self.paper.painter.galley(text_box.min, galley, colour);
        patch
    }

    /// The sign of a relation, beside a place and clear of the signs that are `taken`.
    pub fn sign(
        &self,
        at: Point2,
        kind: Kind,
        colour: Color32,
        boxed: bool,
        taken: &[Rect],
    ) -> Rect {
        let mut patch =
            Rect::from_center_size(self.paper.to_screen(at) + vec2(12.0, 13.0), Vec2::splat(SIGN));
        while taken.iter().any(|other| other.intersects(patch)) {
            patch = patch.translate(vec2(SIGN + 2.0, 0.0));
        }
        let edge = Stroke::new(if boxed { 1.5 } else { 0.5 }, colour);
        self.paper.painter.rect(patch, 3.0, self.paper.inks.paper, edge, egui::StrokeKind::Inside);
        let (stroke, place) =
            (Stroke::new(1.2, colour), |x: i8, y: i8| patch.center() + vec2(x.into(), y.into()));
        let (lines, rings) = glyph(kind);
        for &[a, b, c, d] in lines {
            self.paper.painter.line_segment([place(a, b), place(c, d)], stroke);
        }
        for &[x, y, r] in rings {
            self.paper.painter.circle_stroke(place(x, y), r.into(), stroke);
        }
        patch
    }
}

/// The lines and rings of a sign, in pixels from its middle. The font has none of these.
fn glyph(kind: Kind) -> (&'static [[i8; 4]], &'static [[i8; 3]]) {
    match kind {
        Kind::Horizontal => (&[[-4, 0, 4, 0]], &[]),
        Kind::Vertical => (&[[0, -4, 0, 4]], &[]),
        Kind::Parallel => (&[[-4, 4, 0, -4], [0, 4, 4, -4]], &[]),
        Kind::Perpendicular => (&[[-4, 4, 4, 4], [0, 4, 0, -4]], &[]),
        Kind::Equal => (&[[-4, -2, 4, -2], [-4, 2, 4, 2]], &[]),
        Kind::EqualAngle => (&[[-4, 3, 4, 3], [-4, 3, 3, -4]], &[]),
        Kind::Fixed => (&[[0, -4, 0, 1], [-4, 1, 4, 1], [-2, 4, 2, 4]], &[]),
        Kind::Tangent => (&[[-5, -3, 5, -3]], &[[0, 1, 3]]),
        Kind::Concentric => (&[], &[[0, 0, 4], [0, 0, 1]]),
        Kind::OnLine => (&[[-4, 4, 4, -4]], &[[0, 0, 1]]),
        Kind::Midpoint => (&[[-5, 0, 5, 0], [0, -3, 0, 3]], &[]),
        Kind::OnCircle => (&[], &[[0, 1, 3], [0, -3, 1]]),
        Kind::Symmetric => (&[[0, -5, 0, 5]], &[[-3, 0, 1], [3, 0, 1]]),
        _ => (&[], &[[0, 0, 2]]),
    }
}
