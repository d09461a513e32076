//! The names of the views, put where they cover nothing of the sheet.

use egui::{Align2, FontId, Rect, Vec2, vec2};

use crate::app::paper::Paper;
use crate::drawing::{Sheet, Text};
use crate::geometry::{Bounds2, heading};

/// A name stands at least this many pixels from its view, and at most that many.
const NEAREST: f32 = 7.0;
const FARTHEST: f32 = 90.0;
const STEP: f32 = 4.0;

/// Names the view in a box: below it for choice, else above. With no room, the name is left out.
pub(super) fn caption(paper: &Paper, sheet: &Sheet, name: &str, view: Bounds2) {
    let (font, colour) = (FontId::proportional(12.0), paper.inks.faint);
    let galley = paper.painter.layout_no_wrap(name.into(), font, colour);
    if let Some(place) = clear_place(paper, sheet, galley.size(), view) {
        paper.painter.galley(place.min, galley, colour);
    }
}

fn clear_place(paper: &Paper, sheet: &Sheet, size: Vec2, view: Bounds2) -> Option<Rect> {
    let on_screen =
        |area: Bounds2| Rect::from_two_pos(paper.to_screen(area.min), paper.to_screen(area.max));
    let view = on_screen(view);
    let lane = Rect::from_center_size(view.center(), vec2(size.x, view.height() + 2.0 * FARTHEST));
    let lane = lane.expand2(vec2(2.0, size.y));
    let texts = sheet.texts.iter().map(|text| on_screen(extent(text)));
    let texts: Vec<Rect> = texts.filter(|text| text.intersects(lane)).collect();
    let curves = sheet.marks.iter().map(|mark| (&mark.curve, on_screen(mark.curve.bounds())));
    let curves: Vec<_> = curves.filter(|(_, area)| area.intersects(lane)).collect();

    let is_clear = |place: &Rect| {
        let (place, reach) = (place.expand(2.0), f64::from(0.7 * size.y) * paper.pixel());
        let along =
            [0.1, 0.3, 0.5, 0.7, 0.9].map(|share| paper.to_sheet(place.lerp_inside([share, 0.5])));
        !texts.iter().any(|text| text.intersects(place))
            && !curves.iter().any(|(curve, area)| {
                area.intersects(place) && along.iter().any(|&point| curve.distance(point) < reach)
            })
    };
    let gaps =
        (0..((FARTHEST - NEAREST) / STEP) as u8).map(|step| NEAREST + STEP * f32::from(step));
    let below = |gap| Align2::CENTER_TOP.anchor_size(view.center_bottom() + vec2(0.0, gap), size);
    let above = |gap| Align2::CENTER_BOTTOM.anchor_size(view.center_top() - vec2(0.0, gap), size);
    // Farther off, a name could be taken for that of the next view.
    let (near, far): (Vec<_>, Vec<_>) = gaps.partition(|&gap| gap < FARTHEST / 2.0);
    let both =
        |gaps: Vec<f32>| gaps.clone().into_iter().map(below).chain(gaps.into_iter().map(above));
    both(near).chain(both(far)).find(is_clear)
}

/// A box that holds a text as the paper letters it.
pub(super) fn extent(text: &Text) -> Bounds2 {
    let along = heading(text.angle) * text.height * text.text.chars().count() as f64;
    let up = heading(text.angle + std::f64::consts::FRAC_PI_2) * text.height;
    let corners = [-0.4 * up, 1.3 * up].map(|rise| [text.at + rise, text.at + rise + along]);
    Bounds2::of(corners.into_iter().flatten())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Point2;

    #[test]
    fn a_name_steps_aside_for_a_dimension_value() {
        let view = Bounds2::of([Point2::new(0.0, 0.0), Point2::new(60.0, 40.0)]);
        let value =
            Text { text: "60".into(), at: Point2::new(27.0, -6.0), height: 3.5, angle: 0.0 };
        egui::__run_test_ui(|ui| {
            let response = ui.allocate_response(vec2(400.0, 400.0), egui::Sense::hover());
            let paper = Paper::fitted(ui, response, view.grown(30.0));
            let covers_it = |sheet: &Sheet| {
                let place = clear_place(&paper, sheet, vec2(30.0, 14.0), view).unwrap();
                place.contains(paper.to_screen(extent(&value).center()))
            };
            assert!(covers_it(&Sheet::default()), "that is where a name stands on a bare sheet");
            assert!(!covers_it(&Sheet { texts: vec![value.clone()], ..Sheet::default() }));
        });
    }
}
