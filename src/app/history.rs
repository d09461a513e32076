//! Undo and redo.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

/// Each step holds a whole state, so their number is bounded.
const MOST_STEPS: usize = 200;

/// The states before and after the present one.
pub(super) struct History<T> {
    past: Vec<T>,
    future: Vec<T>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: Vec::new(), future: Vec::new() }
    }
}

impl<T> History<T> {
    /// Keeps the state that a change has just replaced.
    pub fn record(&mut self, old: T) {
        self.past.push(old);
        self.past.drain(..self.past.len().saturating_sub(MOST_STEPS));
        self.future.clear();
    }

    pub fn undo(&mut self, now: &mut T) -> bool {
        self.past.pop().map(|old| self.future.push(std::mem::replace(now, old))).is_some()
    }

    pub fn redo(&mut self, now: &mut T) -> bool {
        self.future.pop().map(|new| self.past.push(std::mem::replace(now, new))).is_some()
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Undo and Redo as buttons and keys. Says whether the state changed.
    pub fn buttons(&mut self, ui: &mut Ui, now: &mut T) -> bool {
        let mut is_asked = |label: &str, key: Key, is_possible: bool| {
            let keys = KeyboardShortcut::new(Modifiers::COMMAND, key);
            let button = ui.add_enabled(is_possible, Button::new(label));
            button.on_hover_text(ui.ctx().format_shortcut(&keys)).clicked()
                || (!ui.ctx().text_edit_focused()
                    && ui.input_mut(|input| input.consume_shortcut(&keys)))
        };
        let (undoes, redoes) =
            (is_asked("Undo", Key::Z, self.can_undo()), is_asked("Redo", Key::Y, self.can_redo()));
        (undoes && self.undo(now)) || (redoes && self.redo(now))
    }
}
