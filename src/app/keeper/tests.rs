//! The model of a document, on a workspace that holds one line of text.

use egui::{Event, ViewportEvent, ViewportId};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::app::testing::{alone, button, press, wait_for};
use crate::app::{Desk, Workspace};
use crate::support::write_atomically;

#[derive(Clone, PartialEq)]
struct Note {
    path: PathBuf,
    text: String,
}

impl Content for Note {
    fn name(&self) -> String {
        self.path.display().to_string()
    }

    fn endings(&self) -> &'static [&'static str] {
        &["txt"]
    }

    fn save(&mut self, file: &Path) -> Result<(), FileError> {
        write_atomically(file, self.text.as_bytes())
    }

    fn pack(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(&(&self.path, &self.text)).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        serde_json::from_slice(bytes).ok().map(|(path, text)| Self { path, text })
    }
}

struct Notes([(Note, Keeper<Note>); 2]);

impl Workspace for Notes {
    fn name(&self) -> &'static str {
        "Notes"
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        self.0.iter_mut().map(|(_, keeper)| keeper as _).collect()
    }

    fn tick(&mut self, context: &Context) {
        self.0.iter_mut().for_each(|(note, keeper)| _ = keeper.update(context, note));
    }

    fn show(&mut self, _: &mut Ui, _: &mut Desk) {}
}

type Window = Harness<'static, (Notes, Desk)>;

fn window(folder: &Path) -> Window {
    alone(Notes(["first", "second"].map(|kind| {
        let mut note = Note { path: folder.join(kind), text: String::new() };
        let keeper = Keeper::new(kind, Some(folder), &mut note);
        (note, keeper)
    })))
}

fn write(window: &mut Window, which: usize, text: &str) {
    window.state_mut().0.0[which].0.text += text;
    window.run_steps(2);
}

fn text(window: &Window) -> &str {
    &window.state().0.0[0].0.text
}

/// Asks the window to close, and says whether it did.
fn closes(window: &mut Window) -> bool {
    let viewport = window.input_mut().viewports.entry(ViewportId::ROOT).or_default();
    viewport.events.push(ViewportEvent::Close);
    window.step();
    !window.output().viewport_output[&ViewportId::ROOT]
        .commands
        .contains(&ViewportCommand::CancelClose)
}

#[test]
fn each_change_is_a_step_of_undo_and_a_drag_is_one() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = window(folder.path());
    write(&mut window, 0, "a");
    button(&mut window, egui::pos2(300.0, 300.0), true);
    ["b", "c"].into_iter().for_each(|letter| write(&mut window, 0, letter));
    button(&mut window, egui::pos2(400.0, 300.0), false);
    window.step();
    write(&mut window, 0, "d");
    for (command, expected) in [("Undo", "abc"), ("Undo", "a"), ("Undo", ""), ("Redo", "a")] {
        press(&mut window, command);
        assert_eq!(text(&window), expected);
    }
    window.key_press_modifiers(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    window.run_steps(2);
    assert_eq!(text(&window), "abc");
}

#[test]
fn unsaved_work_outlives_the_window_and_saved_work_is_not_offered_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = window(folder.path());
    write(&mut first, 0, "kept");
    assert_eq!(text(&window(folder.path())), "", "a second window has its own slot");
    drop(first);

    let mut second = window(folder.path());
    wait_for(&mut second, "Recovered your unsaved work on first.");
    assert_eq!(text(&second), "kept");
    press(&mut second, "Save work");
    press(&mut second, "Save");
    wait_for(&mut second, "Saved");
    assert_eq!(second.state().0.0[0].1.title(), "first.txt");
    drop(second);
    assert_eq!(std::fs::read_to_string(folder.path().join("first.txt")).unwrap(), "kept");
    assert_eq!(text(&window(folder.path())), "");
}

#[test]
fn changes_are_replaced_only_after_a_question() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = window(folder.path());
    write(&mut window, 0, "old");
    for (answers, expected) in [
        (&["Keep editing"][..], "old"),
        (&["Save first", "Cancel", "Keep editing"], "old"),
        (&["Save first", "Save"], "new"),
    ] {
        let new = Note { path: "new".into(), text: "new".into() };
        window.state_mut().0.0[0].1.replace(new, None);
        answers.iter().for_each(|answer| press(&mut window, answer));
        assert_eq!(text(&window), expected);
    }
    assert_eq!(std::fs::read_to_string(folder.path().join("first.txt")).unwrap(), "old");
}

#[test]
fn closing_asks_about_each_document_in_turn() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = window(folder.path());
    (0..2).for_each(|which| write(&mut window, which, "a"));
    for name in ["first", "second"] {
        assert!(!closes(&mut window));
        window.run_steps(2);
        window.get_by_label(&format!("Save your work on {name}?"));
        // A dialog has the keyboard.
        let (key, modifiers) = (Key::Z, Modifiers::COMMAND);
        window.event(Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        });
        window.run_steps(2);
        window.get_by_label(&format!("Save your work on {name}?"));
        press(&mut window, "Discard changes");
    }
    assert!(closes(&mut window));
    drop(window);
    assert_eq!(text(&self::window(folder.path())), "");
}
