//! The editor's keys, and typed lengths.

use egui::{Event, Key, Modifiers, Ui};

use super::{Editor, TOOLS};
use crate::drawing::Style;
use crate::drawing::drafting::typed_point;
use crate::geometry::Point2;

impl Editor {
    /// `aim` is where the pointer is on the sheet, which gives a bare length its direction.
    pub(super) fn take_keys(&mut self, ui: &Ui, aim: Option<Point2>) {
        if ui.ctx().text_edit_focused() || ui.memory(|it| it.top_modal_layer().is_some()) {
            return;
        }
        let plain = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        if let Some((tool, ..)) = TOOLS.into_iter().find(|&(.., key)| plain(key)) {
            self.take_up(tool);
        } else if plain(Key::D) {
            self.restyle(if self.style == Style::Solid { Style::Dashed } else { Style::Solid });
        } else if plain(Key::Escape) {
            self.let_go();
        } else if let Some(&from) = self.points.last() {
            ui.input(|input| input.events.iter().for_each(|event| self.type_in(event)));
            if plain(Key::Enter) {
                self.enter(from, aim.unwrap_or(from));
            }
        } else if plain(Key::Delete) || plain(Key::Backspace) {
            self.delete_selection();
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

    /// With nothing typed, Enter ends the figure. What is no length stays, to be corrected.
    fn enter(&mut self, from: Point2, aim: Point2) {
        match typed_point(&self.typed, from, aim, self.millimetres) {
            Some(point) => self.place(point),
            None if self.typed.is_empty() => self.let_go(),
            None => {}
        }
    }
}
