//! The workspace as a user meets it, without a display.

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::app::testing::alone;
use crate::program::SourceFile;

type Window = Harness<'static, (Programs, Desk)>;

fn window() -> Window {
    alone(Programs::new(None))
}

fn settle(window: &mut Window) {
    window.run_steps(3);
    let is_busy = |it: &Programs| {
        it.due.is_some() || it.proving.is_some() || it.building.is_some() || it.asking.is_some()
    };
    while is_busy(&window.state().0) {
        std::thread::sleep(Duration::from_millis(5));
        window.step();
    }
    window.run_steps(2);
}

fn click(window: &mut Window, label: &str) {
    window.get_all_by_label(label).next().unwrap().click();
    settle(window);
}

#[test]
fn a_program_is_shortened_and_the_edit_is_not_lost_unasked() {
    let mut window = window();
    settle(&mut window);
    window.get_by_label_contains("Different: 576 mm³");
    for label in [
        "Samples",
        "A block in two languages",
        "Ask",
        "Which statements do nothing?",
        "Remove them",
    ] {
        click(&mut window, label);
    }
    window.get_by_label_contains("Equivalent: both programs");
    for label in ["Samples", "A lever, posed", "Keep editing"] {
        click(&mut window, label);
    }
    let text = &window.state().0.editors[0].source.text;
    assert!(text.contains("StepBlock") && !text.contains("DelObject"), "{text}");
}

#[test]
fn a_part_is_sent_to_drawing_and_a_wrong_program_is_shown_its_line() {
    let mut window = window();
    for label in ["Samples", "A block in two languages", "Ask", "Are its three views ambiguous?"] {
        click(&mut window, label);
    }
    assert!(
        matches!(&window.state().1.request, Some(Request::Solve { name, .. }) if name == "step-block.vs")
    );
    let sound = window.state().0.editors[0].source.clone();
    window
        .state_mut()
        .0
        .replace([sound, SourceFile { path: "a.scad".into(), text: "\ncube(1".into() }]);
    settle(&mut window);
    window.get_by_label("The second program does not run.");
    window.get_by_label_contains("a.scad, line 2");
}

#[test]
fn edits_to_both_programs_outlive_a_crash_and_are_saved_and_undone_one_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("plate.scad");
    std::fs::write(&file, "cube(1);").unwrap();
    let mut first = alone(Programs::new(Some(folder.path())));
    let context = first.ctx.clone();
    first.state_mut().0.open(&context, std::slice::from_ref(&file));
    settle(&mut first);
    for (name, text) in [("plate.scad", " // one"), ("second.scad", "cube(2);")] {
        first.get_by_role_and_label(egui::accesskit::Role::MultilineTextInput, name).focus();
        first.run_steps(2);
        first.event(egui::Event::Text(text.into()));
        settle(&mut first);
    }
    drop(first);

    let mut second = alone(Programs::new(Some(folder.path())));
    settle(&mut second);
    second.get_by_label_contains("Different: ");
    click(&mut second, "Save the first program");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "cube(1); // one");
    click(&mut second, "Undo");
    let texts = second.state().0.editors.each_ref().map(|editor| &editor.source.text[..]);
    assert_eq!(texts, ["cube(1);", "cube(2);"]);
}
