//! Small widgets that every workspace uses.

use egui::{Button, Color32, Event, Key, KeyboardShortcut, Modifiers, Response, RichText, Ui};

use super::theme::Inks;

/// A row that keeps its height whatever is in it, so that the paper below does not jump.
pub(super) fn row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let size = egui::vec2(ui.available_width(), 32.0);
    ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
        ui.set_min_height(size.y);
        contents(ui);
    });
}

/// The one sentence that says where things stand.
pub(super) fn headline(ui: &mut Ui, text: &str, colour: Color32) {
    ui.add(egui::Label::new(RichText::new(text).size(16.0).color(colour)).truncate());
}

/// The button of the next thing to do.
pub(super) fn primary(ui: &mut Ui, label: &str) -> Response {
    let inks = Inks::of(ui);
    ui.add(Button::new(RichText::new(label).color(inks.paper)).fill(inks.accent))
}

/// A button that Ctrl and a key also press.
pub(super) fn command(ui: &mut Ui, label: &str, key: Key) -> bool {
    let keys = KeyboardShortcut::new(Modifiers::COMMAND, key);
    ui.button(label).on_hover_text(ui.ctx().format_shortcut(&keys)).clicked()
        || ui.input_mut(|input| input.consume_shortcut(&keys))
}

/// Whether a bare key was pressed, and not as a letter of some text, which Enter may just have ended.
pub(super) fn pressed(ui: &Ui, key: Key) -> bool {
    let is_bare = |event: &Event| {
        matches!(event, Event::Key { key: own, pressed: true, modifiers, .. }
            if *own == key && !modifiers.command && !modifiers.alt)
    };
    !ui.ctx().text_edit_focused()
        && ui.input(|input| input.events.iter().any(is_bare) && !input.key_pressed(Key::Enter))
}

/// The factor by which + and - have been pressed to zoom.
pub(super) fn zoom_by_keys(ui: &Ui) -> f32 {
    let keys = [(Key::Plus, 1.25), (Key::Equals, 1.25), (Key::Minus, 0.8)].into_iter();
    keys.filter(|&(key, _)| pressed(ui, key)).map(|(_, factor)| factor).product()
}

/// The heading of a part of a panel.
pub(super) fn section(ui: &mut Ui, title: &str) {
    ui.add_space(6.0);
    ui.label(RichText::new(title).size(15.0).strong());
}
