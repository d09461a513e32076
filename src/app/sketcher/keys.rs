//! The keys that are no commands: Esc, Delete, and typed lengths.

use egui::{Event, Key, Modifiers, Ui};

use super::{Medium, Pointer, Sketcher, Tool};
use crate::drawing::drafting::{Catch, Snap, typed_point};

impl Sketcher {
    pub(super) fn take_keys(
        &mut self,
        ui: &Ui,
        medium: &mut impl Medium,
        pointer: Option<Pointer>,
    ) {
        // The Esc that leaves a text field has taken the focus from it already.
        let was_typing = std::mem::replace(&mut self.field_has_keys, ui.ctx().text_edit_focused());
        if was_typing || self.field_has_keys || ui.memory(|it| it.top_modal_layer().is_some()) {
            return;
        }
        let plain = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if plain(Key::Escape) {
            self.stop(medium);
        } else if self.is_selecting() {
            if plain(Key::Delete) || plain(Key::Backspace) {
                self.reset();
                medium.delete_selection();
            }
        } else {
            if self.takes_a_length() {
                ui.input(|input| input.events.iter().for_each(|event| self.type_in(event)));
            }
            if plain(Key::Enter) {
                self.enter(medium, pointer);
            }
        }
    }

    fn takes_a_length(&self) -> bool {
        match self.tool {
            Tool::Fillet => true,
            Tool::Offset => !self.chosen.is_empty(),
            _ => !self.points.is_empty(),
        }
    }

    fn type_in(&mut self, event: &Event) {
        match event {
            Event::Text(text) => {
                let is_numeric = |sign: &char| sign.is_ascii_digit() || ".,-<".contains(*sign);
                self.typed.extend(text.chars().filter(is_numeric));
            }
            Event::Key { key: Key::Backspace, pressed: true, .. } => _ = self.typed.pop(),
            _ => {}
        }
    }

    /// With nothing typed, Enter ends a step. What is no length stays, to be corrected.
    fn enter(&mut self, medium: &mut impl Medium, pointer: Option<Pointer>) {
        let curves = medium.curves();
        match (self.tool, self.typed_length(), self.points.last()) {
            _ if self.is_choosing => self.is_choosing = self.chosen.is_empty(),
            _ if self.typed.is_empty() => self.reset(),
            (Tool::Fillet, Some(radius), _) => (self.radius, self.typed) = (radius, String::new()),
            (Tool::Offset, Some(_), _) => {
                if let Some(it) = &pointer {
                    self.click(medium, &curves, it);
                }
            }
            (Tool::Draw(_) | Tool::Mirror | Tool::Mitre, _, Some(&from)) => {
                let (aim, pixel) =
                    pointer.map_or((from, 0.0), |pointer| (pointer.snap.point, pointer.pixel));
                let Some(at) = typed_point(&self.typed, from, aim, self.millimetres) else {
                    return;
                };
                let snap = Snap { point: at, catch: Catch::Nothing, projectors: Vec::new() };
                self.click(medium, &curves, &Pointer { at, snap, curve: None, pixel });
            }
            _ => {}
        }
    }
}
