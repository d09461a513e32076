//! The workspace as a user meets it, without a display.

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;

type Window = Harness<'static, (Programs, Desk)>;

fn window() -> Window {
    let show = |ui: &mut Ui, (programs, desk): &mut (Programs, Desk)| {
        programs.guard(ui.ctx());
        programs.show(ui, desk);
    };
    Harness::builder().with_size([1280.0, 720.0]).build_ui_state(show, Default::default())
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
    let context = window.ctx.clone();
    window.state_mut().0.replace(&context, [None, Some(Editor::new("a.scad", "\ncube(1"))]);
    settle(&mut window);
    window.get_by_label("The second program does not run.");
    window.get_by_label_contains("a.scad, line 2");
}
