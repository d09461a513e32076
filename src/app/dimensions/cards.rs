//! The entries of the lists beside a sketch or a drawing.

use egui::{Color32, Response, RichText, Sense, Ui};

/// A list in the panel is cut short after this many entries.
pub(super) const MOST_ENTRIES: usize = 60;

/// A finding in a box with a stripe of its colour. `more` adds its buttons.
pub(super) fn card(
    ui: &mut Ui,
    title: &str,
    colour: Color32,
    text: &str,
    more: impl FnOnce(&mut Ui),
) -> Response {
    let frame = egui::Frame::new()
        .fill(ui.visuals().faint_bg_color)
        .corner_radius(4.0)
        .inner_margin(egui::Margin::symmetric(10, 6));
    let card = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(RichText::new(title).color(colour).strong());
        ui.label(text);
        more(ui);
    });
    let stripe = card.response.rect.with_max_x(card.response.rect.left() + 3.0);
    ui.painter().rect_filled(stripe, 1.5, colour);
    card.response
}

/// A wrapped line that lights things in the sketch while the pointer is on it.
pub(super) fn hover_label(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> bool {
    ui.add(egui::Label::new(text).wrap().sense(Sense::hover())).contains_pointer()
}
