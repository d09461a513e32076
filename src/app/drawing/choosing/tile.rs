//! A small picture of a solid that is also a button.

use std::sync::Arc;

use egui::{
    Align2, Color32, FontId, Rect, Response, Role, Sense, StrokeKind, Ui, Vec2, WidgetInfo, vec2,
};

use super::ChoiceContext;
use crate::app::drawing::solved::Part;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, Space, Stage};
use crate::geometry::Bounds3;
use crate::interpret::Count;
use crate::solid::FaceId;

/// A row has as many tiles as fit at this width or more, and at least two.
const LEAST_WIDTH: f32 = 150.0;
/// The height of the words under the picture.
const CAPTION: f32 = 22.0;

pub(super) struct Tile {
    pub response: Response,
    is_chosen: bool,
}

impl Tile {
    /// How many stand side by side in the width that is left, at most `most`, and the size of each.
    pub fn grid(ui: &Ui, most: usize) -> (usize, Vec2) {
        let (width, gap) = (ui.available_width(), ui.spacing().item_spacing.x);
        let columns = ((width / LEAST_WIDTH) as usize).min(most).max(2);
        let side = ((width + gap) / columns as f32 - gap).floor();
        (columns, vec2(side, 0.9 * side + CAPTION))
    }

    pub fn new(
        ui: &mut Ui,
        size: Vec2,
        name: &str,
        is_chosen: bool,
        choice: &mut ChoiceContext,
    ) -> Self {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), is_chosen, name));
        choice.orbit.turn_by(response.drag_delta());
        ui.painter().rect_filled(rect, 4.0, Inks::of(ui).paper);
        Self { response, is_chosen }
    }

    pub fn is_pointed_at(&self) -> bool {
        self.response.hovered() || self.response.has_focus()
    }

    /// The solid of a number. Until there is one, the tile says why not.
    pub fn part(
        &self,
        ui: &Ui,
        number: Option<&Count>,
        choice: &mut ChoiceContext,
    ) -> Option<Arc<Part>> {
        match number.and_then(|number| choice.solved.parts.get(ui.ctx(), number)) {
            Some(Ok(part)) => return Some(part),
            Some(Err(why)) => {
                self.notice(ui, "Withheld", Inks::of(ui).wrong);
                self.response.clone().on_hover_text(why.to_string());
            }
            None => self.notice(ui, "…", Inks::of(ui).faint),
        }
        None
    }

    /// Words in place of the picture.
    pub fn notice(&self, ui: &Ui, words: &str, colour: Color32) {
        let font = FontId::proportional(14.0);
        ui.painter().text(self.picture().center(), Align2::CENTER_CENTER, words, font, colour);
    }

    /// What is in a box of a part, with some faces tinted.
    pub fn paint(
        &self,
        ui: &Ui,
        choice: &ChoiceContext,
        stage: Stage,
        room: Bounds3,
        (part, tinted): (&Part, &[FaceId]),
    ) -> Space {
        let patch = part.patch(tinted);
        let bodies = [Body::at_rest(&part.shape, Body::PLAIN), Body::at_rest(&patch, Body::MARKED)];
        let place = self.response.clone().with_new_rect(self.picture());
        stage.paint(ui, place, &choice.orbit.fitted(), room, &bodies)
    }

    /// Writes under the picture, with a remark if there is room, and draws the border.
    pub fn caption(&self, ui: &Ui, words: &str, remark: &str) {
        let (inks, rect) = (Inks::of(ui), self.response.rect);
        let (painter, foot) = (ui.painter_at(rect), rect.shrink2(vec2(8.0, 5.0)));
        let colour = if self.is_chosen { inks.accent } else { inks.line };
        let font = FontId::proportional(13.0);
        let taken = painter.text(foot.left_bottom(), Align2::LEFT_BOTTOM, words, font, colour);
        let remark = painter.layout_no_wrap(remark.into(), FontId::proportional(11.5), inks.faint);
        if taken.width() + remark.size().x + 6.0 < foot.width() {
            painter.galley(foot.right_bottom() - remark.size(), remark, inks.faint);
        }
        let border = match (self.is_chosen, self.is_pointed_at()) {
            (true, _) => egui::Stroke::new(2.5, inks.accent),
            (_, true) => egui::Stroke::new(1.5, inks.accent),
            _ => ui.visuals().widgets.noninteractive.bg_stroke,
        };
        painter.rect_stroke(rect, 4.0, border, StrokeKind::Inside);
    }

    fn picture(&self) -> Rect {
        self.response.rect.with_max_y(self.response.rect.max.y - CAPTION)
    }
}
