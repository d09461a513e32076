//! Writes pages as PDF, each scaled to paper by its grain.

use krilla::Document;
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, TextDirection};

use super::{CAPITAL, HATCH_SPACING, Item, Look, Page};
use crate::drawing::Text;
use crate::geometry::{FINE_STEP, Point2};

const POINTS_A_MILLIMETRE: f64 = 72.0 / 25.4;

/// One document of all the pages, or why it could not be made.
pub(crate) fn pdf(pages: &[Page]) -> Result<Vec<u8>, String> {
    let font = Font::new(epaint_default_fonts::HACK_REGULAR.into(), 0).ok_or("it has no font")?;
    let mut document = Document::new();
    for page in pages {
        let size = page.bounds.size() * POINTS_A_MILLIMETRE / page.grain;
        let settings = PageSettings::from_wh(size.x as f32, size.y as f32);
        let mut sheet = document.start_page_with(settings.ok_or("a page has no size")?);
        let mut printer = Printer { surface: sheet.surface(), page, font: &font };
        page.items.iter().for_each(|(item, look)| printer.print(item, look));
    }
    document.finish().map_err(|why| format!("{why:?}"))
}

struct Printer<'a, 'b> {
    surface: Surface<'b>,
    page: &'a Page,
    font: &'a Font,
}

impl Printer<'_, '_> {
    fn print(&mut self, item: &Item, look: &Look) {
        let chains = match item {
            Item::Curve(curve) => vec![curve.polyline(FINE_STEP)],
            Item::Area(area) if area.filled => area.outlines.clone(),
            Item::Area(area) => {
                area.lines(HATCH_SPACING * self.page.grain).into_iter().map(Vec::from).collect()
            }
            Item::Text(_) => Vec::new(),
        };
        let is_inked = matches!(item, Item::Text(_)) || matches!(item, Item::Area(a) if a.filled);
        self.surface.set_fill(is_inked.then(|| fill(look)));
        self.surface.set_stroke((!is_inked).then(|| stroke(look)));
        if let Item::Text(text) = item {
            self.text(text);
        } else if let Some(path) = self.path(&chains) {
            self.surface.draw_path(&path);
        }
    }

    fn text(&mut self, text: &Text) {
        let ([x, y], (sin, cos)) = (self.place(text.at), (text.angle as f32).sin_cos());
        let size = (text.height / CAPITAL * POINTS_A_MILLIMETRE / self.page.grain) as f32;
        if size.is_normal() && size > 0.0 {
            self.surface.push_transform(&Transform::from_row(cos, -sin, sin, cos, x, y));
            let (start, font) = (Point::from_xy(0.0, 0.0), self.font.clone());
            self.surface.draw_text(start, font, size, &text.text, false, TextDirection::Auto);
            self.surface.pop();
        }
    }

    fn path(&self, chains: &[Vec<Point2>]) -> Option<Path> {
        let mut path = PathBuilder::new();
        for (index, &point) in chains.iter().flat_map(|chain| chain.iter().enumerate()) {
            let [x, y] = self.place(point);
            if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        path.finish()
    }

    /// In points from the top left corner.
    fn place(&self, point: Point2) -> [f32; 2] {
        let bounds = self.page.bounds;
        let from_corner = [point.x - bounds.min.x, bounds.max.y - point.y];
        from_corner.map(|length| points(length / self.page.grain))
    }
}

fn points(millimetres: f64) -> f32 {
    (millimetres * POINTS_A_MILLIMETRE) as f32
}

fn fill(look: &Look) -> Fill {
    let [red, green, blue] = look.colour;
    let paint = rgb::Color::new(red, green, blue).into();
    Fill { paint, rule: FillRule::EvenOdd, ..Fill::default() }
}

fn stroke(look: &Look) -> Stroke {
    let array: Vec<f32> = look.dashes.lengths().iter().copied().map(points).collect();
    Stroke {
        paint: fill(look).paint,
        width: points(look.weight),
        line_cap: LineCap::Round,
        line_join: LineJoin::Round,
        dash: (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 }),
        ..Stroke::default()
    }
}
