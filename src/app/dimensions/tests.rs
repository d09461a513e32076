//! The workspace as a user meets it, without a display.

use egui_kittest::Harness;

use super::*;
use crate::app::testing::{press, wait_for};

fn workspace() -> Harness<'static, Dimensions> {
    let show = |ui: &mut Ui, dimensions: &mut Dimensions| {
        dimensions.guard(&ui.ctx().clone());
        dimensions.show(ui, &mut Desk::default());
    };
    Harness::builder().with_size([1280.0, 720.0]).build_ui_state(show, Dimensions::default())
}

#[test]
fn a_sketch_is_put_right_undone_saved_and_guarded() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("plate.json");
    std::fs::write(&file, SAMPLES[0].1).unwrap();
    let mut harness = workspace();
    harness.state_mut().open(&Context::default(), std::slice::from_ref(&file));
    for (button, words) in [
        ("Findings", "1 dimension is missing"),
        ("Put it right", "Fully"),
        ("Undo", "is missing"),
        ("Redo", "Fully"),
    ] {
        press(&mut harness, button);
        wait_for(&mut harness, words);
    }
    for button in ["New sketch", "Keep editing", "New sketch", "Save first"] {
        press(&mut harness, button);
    }
    wait_for(&mut harness, "Draw a shape");
    assert!(Sketch::read_all(&file).unwrap()[0].1.analyse(&Default::default()).unwrap().is_sound());
}

#[test]
fn every_sample_shows_in_every_tab() {
    let mut harness = workspace();
    for (title, text) in SAMPLES {
        harness
            .state_mut()
            .replace(Sketching::new(vec![(title.into(), Sketch::from_json(text).unwrap())], None));
        wait_for(&mut harness, "Details");
        ["Constraints", "Structure", "Errors"].into_iter().for_each(|tab| press(&mut harness, tab));
    }
}

#[test]
fn the_advice_on_a_drawing_is_tried_and_undone() {
    let mut harness = workspace();
    press(&mut harness, "Samples");
    for (button, words) in [
        ("Drawing of a bracket", "The height is given twice"),
        ("Try all suggestions", "Fully dimensioned"),
        ("Undo", "Nothing locates the face"),
    ] {
        press(&mut harness, button);
        wait_for(&mut harness, words);
    }
}
