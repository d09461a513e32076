//! Keeps what is typed just after a shortcut for the dialog that the shortcut opens.

use egui::{Event, Key};

/// A dialog takes a frame each to be chosen, asked for, made, measured and given the keyboard.
const FRAMES_TO_OPEN: u8 = 5;

#[derive(Default)]
pub(super) struct TypeAhead {
    held: Vec<Event>,
    frames_left: u8,
}

impl TypeAhead {
    /// Leaves in `events` those that this frame is to have, in their order. Says whether another
    /// frame is needed. While `is_modal`, Enter may open a dialog too, as it does from the search.
    pub fn pass(&mut self, events: &mut Vec<Event>, is_modal: bool) -> bool {
        events.splice(..0, self.held.drain(..));
        self.frames_left = self.frames_left.saturating_sub(1);
        let is_early = |event: &Event| {
            let (is_typing, may_open) = match event {
                Event::Text(_) => (true, false),
                Event::Key { key, pressed: true, modifiers, .. } => {
                    (!modifiers.command, modifiers.command || (is_modal && *key == Key::Enter))
                }
                _ => (false, false),
            };
            let is_early = is_typing && self.frames_left > 0;
            if may_open && !is_early {
                self.frames_left = FRAMES_TO_OPEN;
            }
            is_early
        };
        if let Some(first) = events.iter().position(is_early) {
            self.held = events.split_off(first);
        }
        self.frames_left > 0
    }
}
