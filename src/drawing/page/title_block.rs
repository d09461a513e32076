//! What makes a page a drawing sheet: its border, its title block and the projection symbol.

use super::{A4, LETTERING, Look, Page};
use crate::drawing::{HiddenLines, Projection, Role, Text, captions};
use crate::geometry::{Bounds2, Curve2, Point2, Vector2};

/// On its side, in millimetres.
pub(super) const A3: Vector2 = Vector2::new(420.0, 297.0);
/// From the edge of the paper to the border (ISO 5457). All lengths here are on paper.
const MARGIN: f64 = 10.0;
/// As wide as ISO 7200 has it.
const BLOCK: Vector2 = Vector2::new(180.0, 24.0);
/// From the corner of a field to its lettering.
const PADDING: f64 = 2.0;
/// The height of the names of fields, and of their second lines.
const SMALL: f64 = 1.8;

/// What a title block says, besides the scale and the size of the paper.
pub(crate) struct TitleBlock<'a> {
    pub title: &'a str,
    pub projection: Projection,
    pub hidden_lines: HiddenLines,
}

impl Page {
    /// The cone of ISO 5456-2, from the side and from its small end, 2.5 diameters wide in all.
    pub fn projection_symbol(&mut self, middle: Point2, diameter: f64, projection: Projection) {
        let radius = diameter * self.grain / 2.0;
        let at = |x: f64, y: f64| middle + Vector2::new(x, y) * radius;
        // The small end is on the left. In third angle its view stands on that side too.
        let (circles, small_end) =
            if projection == Projection::Third { (-1.5, 0.5) } else { (1.5, -2.5) };
        let look = Look::from(Role::Frame);
        for share in [0.5, 1.0] {
            self.curve(Curve2::circle(at(circles, 0.0), share * radius), look.clone());
        }
        let cone = [(0.0, -0.5), (2.0, -1.0), (2.0, 1.0), (0.0, 0.5), (0.0, -0.5)];
        for side in cone.map(|(x, y)| at(small_end + x, y)).windows(2) {
            self.line(side[0], side[1], look.clone());
        }
        self.line(at(-2.8, 0.0), at(2.8, 0.0), look.clone().weighted(0.13));
        self.line(at(circles, -1.3), at(circles, 1.3), look.weighted(0.13));
    }

    /// Makes the page the smallest A size that holds it, with a border and a title block.
    pub fn frame(&mut self, block: &TitleBlock) {
        let needed = (self.bounds.size() / self.grain).add_scalar(2.0 * MARGIN);
        let (name, paper) = paper_for(needed + Vector2::y() * BLOCK.y);
        let middle = self.bounds.center() - Vector2::y() * BLOCK.y * self.grain / 2.0;
        self.bounds = Bounds2::of([-0.5, 0.5].map(|half| middle + paper * self.grain * half));
        let border = self.bounds.grown(-MARGIN * self.grain);
        self.rectangle(border, Look::from(Role::Frame).weighted(0.7));
        let corner = Point2::new(border.max.x - BLOCK.x * self.grain, border.min.y);
        self.title_block(corner, block, name);
    }

    fn title_block(&mut self, corner: Point2, block: &TitleBlock, paper: &str) {
        let grain = self.grain;
        let at = |x: f64, y: f64| corner + Vector2::new(x, y) * grain;
        let (half, fields_end) = (BLOCK.y / 2.0, 140.0);
        let rules = [
            [at(0.0, BLOCK.y), at(BLOCK.x, BLOCK.y)],
            [at(0.0, 0.0), at(0.0, BLOCK.y)],
            [at(0.0, half), at(fields_end, half)],
            [at(fields_end, 0.0), at(fields_end, BLOCK.y)],
        ];
        rules.into_iter().for_each(|[from, to]| self.line(from, to, Role::Frame));

        let note = captions::note(block.projection, block.hidden_lines);
        let fields = [
            ("TITLE", block.title, [0.0, fields_end], half, 5.0),
            ("SCALE", &scale(grain), [0.0, 22.0], 0.0, LETTERING),
            ("SIZE", paper, [22.0, 36.0], 0.0, LETTERING),
            ("NOTE", &note, [36.0, fields_end], 0.0, 2.5),
        ];
        for (name, value, [left, right], foot, height) in fields {
            if left > 0.0 {
                self.line(at(left, foot), at(left, foot + half), Role::Frame);
            }
            let width = value.chars().count() as f64 * Text::LETTER_WIDTH;
            let height = f64::min(height, (right - left - 2.0 * PADDING) / width);
            self.text(name, at(left + PADDING, foot + half - 1.0 - SMALL), SMALL, Role::Text);
            self.text(value, at(left + PADDING, foot + PADDING), height, Role::Text);
        }
        self.projection_symbol(at(fields_end.midpoint(BLOCK.x), half), 11.0, block.projection);
    }
}

/// The smallest paper of the A series, on its side, that holds a size. Past A0 it is cut to fit.
fn paper_for(size: Vector2) -> (&'static str, Vector2) {
    let larger = [("A3", A3.x, A3.y), ("A2", 594.0, 420.0), ("A1", 841.0, 594.0)];
    let papers = [("A4", A4.x, A4.y)].into_iter().chain(larger).chain([("A0", 1189.0, 841.0)]);
    let mut papers = papers.map(|(name, width, height)| (name, Vector2::new(width, height)));
    papers.find(|(_, paper)| size <= *paper).unwrap_or(("-", size.sup(&A4)))
}

/// Drawn size to true size, such as `1:2`.
fn scale(grain: f64) -> String {
    if grain < 1.0 { format!("{:.0}:1", 1.0 / grain) } else { format!("1:{grain:.0}") }
}
