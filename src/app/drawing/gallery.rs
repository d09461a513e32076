//! Every interpretation, small and turning together. Only those in sight are ever made.

use std::collections::BTreeMap;
use std::sync::Arc;

use dashu::integer::UBig;
use egui::{Align2, FontId, Key, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2};

use super::solved::{Part, Solved};
use crate::app::theme::Inks;
use crate::app::viewport::{Body, Orbit, Shape, Stage};
use crate::app::widgets::pressed;
use crate::clarify::Narrowing;
use crate::interpret::Count;
use crate::solid::Fineness;

const COLUMNS: usize = 2;
/// One scroll bar spans this many solids. Buttons and the number field go to the others.
const BLOCK: usize = 1000;

#[derive(Default)]
pub(super) struct Gallery {
    /// How many solids come before the block that is shown.
    skipped: UBig,
    typed: String,
    /// The row to bring into sight.
    wanted_row: Option<usize>,
    /// For the solid that was shown large, the faces of each rival that it lacks.
    differences: (Option<Count>, BTreeMap<Option<Count>, Shape>),
    /// The rival under the pointer.
    pub hovered: Option<Arc<Part>>,
}

impl Gallery {
    /// Lists all the solids, or those that the user's answers have left.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        solved: &mut Solved,
        shown: Option<&Part>,
        orbit: &mut Orbit,
        narrowed: Option<&Narrowing>,
    ) {
        let count = narrowed.map_or_else(|| solved.solutions.count(), Narrowing::count);
        if self.skipped >= count.0 {
            self.skipped = UBig::ZERO;
        }
        let left = usize::try_from(&count.0 - &self.skipped).unwrap_or(usize::MAX);
        if narrowed.is_none() && count != 1 {
            self.navigate(ui, solved, left > BLOCK);
        }
        let listed = left.min(BLOCK);
        let side = (ui.available_width() - ui.spacing().item_spacing.x) / COLUMNS as f32;
        let mut area = ScrollArea::vertical().auto_shrink(false);
        if let Some(row) = self.wanted_row.take() {
            area = area.vertical_scroll_offset(
                row.saturating_sub(1) as f32 * (side + ui.spacing().item_spacing.y),
            );
        }
        area.show_rows(ui, side, listed.div_ceil(COLUMNS), |ui, rows| {
            for row in rows {
                ui.horizontal(|ui| {
                    for place in row * COLUMNS..listed.min((row + 1) * COLUMNS) {
                        let place = Count(&self.skipped + place + 1_usize);
                        let number = narrowed.and_then(|left| left.number(&place)).unwrap_or(place);
                        self.tile(ui, side, number, solved, shown, orbit);
                    }
                });
            }
        });
    }

    fn navigate(&mut self, ui: &mut Ui, solved: &mut Solved, has_more: bool) {
        let (count, shown) = (solved.solutions.count(), solved.shown());
        let mut wanted = None;
        ui.horizontal(|ui| {
            let field = ui.add(
                egui::TextEdit::singleline(&mut self.typed)
                    .hint_text("Go to number")
                    .desired_width(130.0),
            );
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                wanted = self.typed.parse::<Count>().ok();
            }
            if self.skipped > UBig::ZERO && ui.button("Earlier").clicked() {
                (self.skipped, self.wanted_row) = (&self.skipped - BLOCK, Some(0));
            }
            if has_more && ui.button("Later").clicked() {
                (self.skipped, self.wanted_row) = (&self.skipped + BLOCK, Some(0));
            }
        });
        if pressed(ui, Key::PageDown) || pressed(ui, Key::N) {
            wanted = Some(Count(&shown.0 + 1_u8));
        } else if pressed(ui, Key::PageUp) || pressed(ui, Key::P) {
            wanted = Some(Count(&shown.0 - 1_u8));
        }
        if let Some(number) = wanted.filter(|number| *number != 0 && *number <= count) {
            let before = &number.0 - 1_u8;
            let within: usize = &before % BLOCK;
            (self.skipped, self.wanted_row, solved.picked) =
                (before - within, Some(within / COLUMNS), Some(number));
            ui.ctx().request_repaint();
        }
    }

    fn tile(
        &mut self,
        ui: &mut Ui,
        side: f32,
        number: Count,
        solved: &mut Solved,
        shown: Option<&Part>,
        orbit: &mut Orbit,
    ) {
        let (inks, (rect, response)) =
            (Inks::of(ui), ui.allocate_exact_size(vec2(side, side), Sense::click_and_drag()));
        let is_picked = solved.picked.as_ref() == Some(&number);
        response.widget_info(|| {
            WidgetInfo::selected(Role::Button, true, is_picked, format!("Solid {number}"))
        });
        orbit.turn_by(response.drag_delta());
        ui.painter().rect_filled(rect, 4.0, inks.paper);
        match solved.parts.get(ui.ctx(), &number) {
            Some(Ok(part)) => {
                let difference = shown.map(|shown| self.difference(&part, shown));
                let marked = difference.iter().map(|shape| Body::at_rest(shape, Body::MARKED));
                let bodies: Vec<Body> =
                    [Body::at_rest(&part.shape, Body::PLAIN)].into_iter().chain(marked).collect();
                let space = Stage::default().paint(
                    ui,
                    response.clone(),
                    &orbit.fitted(),
                    part.shape.bounds,
                    &bodies,
                );
                // Rivals most often differ out of sight, so those edges show through.
                let is_own = |edge| shown.is_some_and(|shown| shown.solid.join(edge).is_none());
                for (_, curve, _) in part.solid.edges().filter(|&(edge, ..)| is_own(edge)) {
                    let points = Fineness::SCREEN.polyline(curve);
                    space.painter.line(space.path(&points), (1.2, inks.hint));
                }
                if response.hovered() || response.has_focus() {
                    self.hovered = Some(part);
                }
            }
            Some(Err(why)) => {
                ui.painter().text(
                    rect.center(),
                    Align2::CENTER_CENTER,
                    "Withheld",
                    FontId::proportional(14.0),
                    inks.wrong,
                );
                response.clone().on_hover_text(why.to_string());
            }
            None => egui::Spinner::new().paint_at(ui, rect.shrink(0.42 * side)),
        }
        let label =
            if is_picked { format!("{} picked", number.grouped()) } else { number.grouped() };
        let colour = if is_picked { inks.accent } else { inks.faint };
        ui.painter_at(rect).text(
            rect.left_top() + vec2(7.0, 5.0),
            Align2::LEFT_TOP,
            label,
            FontId::proportional(12.0),
            colour,
        );
        if is_picked || response.hovered() || response.has_focus() {
            ui.painter().rect_stroke(
                rect,
                4.0,
                (if is_picked { 2.5 } else { 1.0 }, inks.accent),
                StrokeKind::Inside,
            );
        }
        if response.clicked() {
            solved.picked = Some(number);
        }
    }

    fn difference(&mut self, rival: &Part, shown: &Part) -> Shape {
        let (from, known) = &mut self.differences;
        if *from != shown.number || known.len() > BLOCK / 10 {
            *from = shown.number.clone();
            known.clear();
        }
        known
            .entry(rival.number.clone())
            .or_insert_with(|| rival.shape.faces(|face| !shown.solid.has_face(face)))
            .clone()
    }
}
