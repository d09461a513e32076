//! A student's sheet with its faults marked, numbered and listed.

use super::Marks;
use super::worksheet::RED;
use crate::drawing::{Look, Page, Role, Sheet, Style};
use crate::geometry::{Curve2, Point2, Vector2};

/// More remarks than this would run off any sheet of paper. The table has them all.
const MOST_LISTED: usize = 30;

impl Marks {
    /// Missing and wrongly styled lines are drawn as they should be, and surplus ones crossed out.
    pub(crate) fn page(&self, sheet: &Sheet) -> Page {
        let millimetres = self.reading.millimetres;
        let grey = |mark: usize| Some(Look::from(self.reading.roles[mark]).coloured([70; 3]));
        let mut page = Page::of_sheet(sheet, millimetres, grey);
        let (grain, ink) = (page.grain, Look::from(Role::Other).coloured(RED));
        let mut corner = page.bounds.min + Vector2::x() * 10.0 * grain;
        let mut numbers = Vec::new();
        for (place, fault) in self.faults.iter().enumerate() {
            let scale = nalgebra::Matrix2::identity() * millimetres;
            let curve = fault.curve.mapped(&scale, Vector2::zeros());
            let middle = curve.at(0.5);
            let aside = curve.tangent(0.5).yx().component_mul(&Vector2::new(-grain, grain));
            match fault.due {
                None => cross(&mut page, middle, &ink),
                Some(style) => {
                    // Beside a line of the wrong style, so that both show.
                    let step = aside * if fault.drawn.is_some() { 0.7 } else { 0.0 };
                    let weight = if style == Style::Solid { 0.6 } else { 0.4 };
                    page.curve(curve.moved(step), Look::from(style).coloured(RED).weighted(weight));
                }
            }
            numbers.push(free_place(&curve, grain, &numbers));
            page.label(&(place + 1).to_string(), numbers[place], 2.2, ink.clone());
        }
        let name = sheet.file.file_name().unwrap_or_default().to_string_lossy();
        page.text(&format!("{name}: {} of 100", self.score()), corner, 3.5, ink.clone());
        let remarks = self.remarks();
        let listed = remarks.iter().zip(1..).take(MOST_LISTED).map(|(it, n)| format!("{n}. {it}"));
        let rest = remarks.len().saturating_sub(MOST_LISTED);
        for line in listed.chain((rest > 0).then(|| format!("And {rest} more."))) {
            corner.y -= 5.5 * grain;
            page.text(&line, corner, 2.5, ink.clone());
        }
        page.fit_bounds();
        page
    }
}

/// Beside a curve and clear of the numbers so far, or else as far from them as it can be.
fn free_place(curve: &Curve2, grain: f64, taken: &[Point2]) -> Point2 {
    let places = [3.5, -3.5].into_iter().flat_map(|gap| {
        [0.5, 0.25, 0.75, 0.0, 1.0].map(|t| {
            let along = curve.tangent(t);
            curve.at(t) + Vector2::new(-along.y, along.x) * gap * grain
        })
    });
    let room = |at: &Point2| taken.iter().map(|it| (it - at).norm()).fold(4.0 * grain, f64::min);
    places.min_by(|a, b| room(b).total_cmp(&room(a))).unwrap_or(curve.at(0.5))
}

fn cross(page: &mut Page, at: Point2, ink: &Look) {
    for arm in [Vector2::new(1.5, 1.5), Vector2::new(1.5, -1.5)].map(|arm| arm * page.grain) {
        page.curve(Curve2::Line { from: at - arm, to: at + arm }, ink.clone().weighted(0.5));
    }
}
