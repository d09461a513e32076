//! Tells keys that are meant as shortcuts from those that belong to a text field or a dialog.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers, Ui};

/// With Ctrl, these belong to a text field while it has the focus.
const TEXT_KEYS: [Key; 6] = [Key::A, Key::C, Key::V, Key::X, Key::Y, Key::Z];

/// Whether a dialog has the keyboard.
pub(super) fn is_modal(context: &Context) -> bool {
    context.memory(|memory| memory.top_modal_layer().is_some())
}

/// Whether exactly this shortcut was pressed. Keys do not count while a dialog is open, or if they
/// belong to a text field, even one that Enter has closed in this same frame.
pub(super) fn is_typed(context: &Context, keys: KeyboardShortcut) -> bool {
    let KeyboardShortcut { modifiers: wanted, logical_key } = keys;
    let is_bare = wanted.is_none() && !(Key::F1..=Key::F12).contains(&logical_key);
    let is_for_text = is_bare || (wanted.command && TEXT_KEYS.contains(&logical_key));
    // Some keyboards need Shift for a sign or a digit, so a bare key does not mind it.
    let is_it = |event: &Event| {
        matches!(event, Event::Key { key, pressed: true, modifiers, .. }
            if *key == logical_key
                && (modifiers.command, modifiers.alt) == (wanted.command, wanted.alt)
                && (is_bare || modifiers.shift == wanted.shift))
    };
    let ends_text = is_bare
        && logical_key != Key::Enter
        && context.input(|input| input.key_pressed(Key::Enter));
    let is_taken = is_modal(context) || ends_text || (is_for_text && context.text_edit_focused());
    !is_taken && context.input(|input| input.events.iter().any(is_it))
}

/// Whether a key was pressed as a shortcut, with no modifier.
pub(super) fn pressed(ui: &Ui, key: Key) -> bool {
    is_typed(ui.ctx(), KeyboardShortcut::new(Modifiers::NONE, key))
}

/// The factor by which + and - have been pressed to zoom.
pub(super) fn zoom_by_keys(ui: &Ui) -> f32 {
    let keys = [(Key::Plus, 1.25), (Key::Equals, 1.25), (Key::Minus, 0.8)].into_iter();
    keys.filter(|&(key, _)| pressed(ui, key)).map(|(_, factor)| factor).product()
}
