//! Undo and redo.

use egui::{Button, Key, KeyboardShortcut, Modifiers, Ui};

/// Each step holds a whole state, so their number is bounded.
const MOST_STEPS: usize = 200;
const UNDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Z);
const REDO: KeyboardShortcut = KeyboardShortcut::new(Modifiers::COMMAND, Key::Y);
const SHIFTED_UNDO: KeyboardShortcut =
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), Key::Z);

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

    pub fn states(&mut self) -> impl Iterator<Item = &mut T> {
        self.past.iter_mut().chain(&mut self.future)
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, now: &mut T) -> bool {
        self.past.pop().map(|old| self.future.push(std::mem::replace(now, old))).is_some()
    }

    pub fn redo(&mut self, now: &mut T) -> bool {
        self.future.pop().map(|new| self.past.push(std::mem::replace(now, new))).is_some()
    }

    /// Undo and Redo as buttons and keys. Says whether the state changed.
    pub fn buttons(&mut self, ui: &mut Ui, now: &mut T) -> bool {
        let is_typed = |keys| {
            !ui.ctx().text_edit_focused() && ui.input_mut(|input| input.consume_shortcut(&keys))
        };
        // With Shift first, since Ctrl+Z would take that too.
        let (redoes, undoes) = (is_typed(SHIFTED_UNDO) || is_typed(REDO), is_typed(UNDO));
        let mut is_clicked = |label: &str, keys, steps: &[T]| {
            let button = ui.add_enabled(!steps.is_empty(), Button::new(label));
            button.on_hover_text(ui.ctx().format_shortcut(&keys)).clicked()
        };
        let undoes = is_clicked("Undo", UNDO, &self.past) || undoes;
        let redoes = is_clicked("Redo", REDO, &self.future) || redoes;
        (undoes && self.undo(now)) || (redoes && self.redo(now))
    }
}
