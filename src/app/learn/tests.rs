//! The classroom as a student and a teacher meet it.

use std::path::Path;

use egui::Key;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::Learn;
use super::attempt::Attempt;
use crate::app::Desk;
use crate::app::testing::{alone, chain, keys, press, settle, wait_for};
use crate::drawing::{Layout, Projection, Stroke, Style};
use crate::support::Budget;
use crate::teach::{Exercise, ExerciseKind, Level, on_sheet};

type Window = Harness<'static, (Learn, Desk)>;

fn window(folder: Option<&Path>, page: &str) -> Window {
    let mut window = alone(Learn::new(folder));
    press(&mut window, page);
    settle(&mut window);
    window
}

fn attempt(window: &mut Window) -> &Attempt {
    settle(window);
    window.state().0.exercises.attempt.as_ref().unwrap()
}

fn missing(window: &mut Window) -> Vec<Stroke> {
    let exercise = &attempt(window).exercise;
    let given = on_sheet(&exercise.given);
    on_sheet(&exercise.key).into_iter().filter(|stroke| !given.contains(stroke)).collect()
}

/// With the Dashed switch off before and after.
fn draw(window: &mut Window, stroke: &Stroke, style: Style) {
    let switch = Vec::from_iter((style == Style::Dashed).then_some(Key::D));
    keys(window, &[&switch[..], &[Key::L]].concat());
    chain(window, &stroke.curve.ends().map(Into::into));
    keys(window, &switch);
}

#[test]
fn a_near_answer_is_told_its_fault_and_the_score_outlasts_undo_and_the_window() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = window(Some(folder.path()), "Exercises");
    let [one, other] = &missing(&mut first)[..] else { panic!("an easy exercise lacks two lines") };
    draw(&mut first, one, one.style);
    draw(&mut first, other, if other.style == Style::Solid { Style::Dashed } else { Style::Solid });
    press(&mut first, "Check");
    wait_for(&mut first, "view should be");
    ["Hint", "Undo"].into_iter().for_each(|label| press(&mut first, label));
    draw(&mut first, other, other.style);
    press(&mut first, "Check");
    wait_for(&mut first, "Right. This solid");
    wait_for(&mut first, "1 solved, 7 points");
    let lines = attempt(&mut first).editor.strokes().len();
    drop(first);

    let mut second = window(Some(folder.path()), "Exercises");
    wait_for(&mut second, "Solved for 7 of 10 points");
    assert_eq!(attempt(&mut second).editor.strokes().len(), lines);
    press(&mut second, "Check");
    wait_for(&mut second, "Right. This solid");
}

#[test]
fn lines_follow_their_views_into_the_other_angle_and_wait_for_the_student_to_come_back() {
    let mut window = window(None, "Exercises");
    missing(&mut window).iter().for_each(|stroke| draw(&mut window, stroke, stroke.style));
    for label in ["First angle", "Next exercise", "Easy, seed 1", "Check"] {
        press(&mut window, label);
    }
    wait_for(&mut window, "Right. This solid");
    assert_eq!(attempt(&mut window).exercise.board.projection, Projection::First);
}

#[test]
fn a_lesson_leads_to_an_exercise_that_is_drawn_on_its_guides() {
    let mut window = window(None, "Lessons");
    (0..3).for_each(|_| press(&mut window, "Next step"));
    wait_for(&mut window, "Join the two points");
    press(&mut window, "Try one");
    let line = missing(&mut window).remove(0);
    draw(&mut window, &line, Style::Solid);
    press(&mut window, "Check");
    wait_for(&mut window, "Right. AB is");
}

#[test]
fn the_steps_lead_from_points_through_ghosts_to_the_solids() {
    let mut window = window(None, "Step by step");
    (0..4).for_each(|_| press(&mut window, "Next step"));
    wait_for(&mut window, "Four faces meet at the marked edge");
    (0..7).for_each(|_| press(&mut window, "Next step"));
    wait_for(&mut window, "Solids that do: 13.");
}

#[test]
fn a_worksheet_is_saved_with_the_options_that_were_chosen() {
    let (folder, mut window) = (tempfile::tempdir().unwrap(), window(None, "Worksheets"));
    for label in
        ["Missing lines", "Find the error", "Match the solid", "A second solid", "First angle"]
    {
        press(&mut window, label);
    }
    press(&mut window, "Save worksheet…");
    save_as(&mut window, &folder.path().join("week.svg"));
    wait_for(&mut window, "and its key.");
    let page = std::fs::read_to_string(folder.path().join("week-key-5.svg")).unwrap();
    assert!(page.contains("5. Missing view") && page.contains("First angle projection"));
}

#[test]
fn a_folder_is_marked_and_nobody_drops_out_of_the_table() {
    let folder = tempfile::tempdir().unwrap();
    let (kind, file) = (ExerciseKind::FindError, |name: &str| folder.path().join(name));
    let task = Exercise::new(kind, Level::Easy, 1, Projection::Third, &Budget::default()).unwrap();
    for (name, drawing) in [("key.dxf", &task.key), ("a.dxf", &task.key), ("b.dxf", &task.given)] {
        Layout::of(drawing).page.save(&file(name)).unwrap();
    }
    std::fs::write(file("c.png"), "a scan").unwrap();
    let mut window = window(None, "Marking");
    let terms = &mut window.state_mut().0.marking.terms;
    (terms.reference, terms.folder) = (Some(file("key.dxf")), Some(folder.path().into()));
    wait_for(&mut window, "2 of 3 marked: 1 without a fault");
    press(&mut window, "c.png");
    wait_for(&mut window, "Not marked: ");
    ["Save marks…", "Save"].into_iter().for_each(|label| press(&mut window, label));
    wait_for(&mut window, "with the marked sheets beside it");
    assert_eq!(std::fs::read_to_string(file("marks.csv")).unwrap().lines().count(), 4);
    assert!(file("b.dxf.marked.pdf").is_file());
}

fn save_as(window: &mut Window, file: &Path) {
    window.key_press_modifiers(egui::Modifiers::COMMAND, Key::A);
    window.event(egui::Event::Text(file.display().to_string()));
    window.step();
    window.get_by_label("Save").click_accesskit();
}
