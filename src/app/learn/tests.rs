//! The lessons as a student meets them.

use egui_kittest::Harness;

use super::Learn;
use crate::app::testing::{chain, press, wait_for};
use crate::app::{Desk, Workspace};
use crate::drawing::Style;
use crate::teach::on_sheet;

type Window = Harness<'static, Learn>;

fn window(page: &str) -> Window {
    let show = |ui: &mut egui::Ui, space: &mut Learn| {
        space.guard(ui.ctx());
        space.show(ui, &mut Desk::default());
    };
    let mut window =
        Harness::builder().with_size([1280.0, 720.0]).build_ui_state(show, Learn::default());
    press(&mut window, page);
    window
}

#[test]
fn an_exercise_is_done_wrongly_and_then_rightly() {
    let mut window = window("Exercises");
    wait_for(&mut window, "Lines are missing");
    let exercise = window.state().exercises.attempt.as_ref().unwrap().exercise.clone();
    let mut missing = on_sheet(&exercise.key);
    missing.retain(|stroke| !on_sheet(&exercise.given).contains(stroke));
    let draw = |window: &mut Window, is_right: bool| {
        for stroke in &missing {
            press(
                window,
                if (stroke.style == Style::Solid) == is_right { "Solid" } else { "Dashed" },
            );
            chain(window, &stroke.curve.ends().map(Into::into));
        }
        press(window, "Check");
    };
    draw(&mut window, false);
    wait_for(&mut window, "Not yet. No solid");
    (0..3).for_each(|_| press(&mut window, "Hint"));
    wait_for(&mut window, "view should be");
    missing.iter().for_each(|_| press(&mut window, "Undo"));
    draw(&mut window, true);
    wait_for(&mut window, "Right. This solid");
}

#[test]
fn the_steps_lead_from_points_through_ghosts_to_the_solids() {
    let mut window = window("Step by step");
    (0..4).for_each(|_| press(&mut window, "Next step"));
    wait_for(&mut window, "Four faces meet at the marked edge");
    (0..7).for_each(|_| press(&mut window, "Next step"));
    wait_for(&mut window, "Solids that do: 13.");
}
