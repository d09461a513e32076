//! The workspace as a user meets it, without a display.

use egui::Key;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::app::testing::{alone, button, chain, keys, near, press, settle, wait_for};

type Window = Harness<'static, (Dimensions, Desk)>;

fn sample(window: &mut Window, (title, text): (&str, &str)) {
    let sketches = vec![(title.into(), Sketch::from_json(text).unwrap())];
    window.state_mut().0.sketching.offer(sketches, None);
    settle(window);
}

fn sketch(window: &mut Window) -> Sketch {
    settle(window);
    window.state().0.sketching.editor.sketch.clone()
}

#[test]
fn a_sketch_is_fixed_undone_saved_and_guarded() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("plate.json");
    std::fs::write(&file, SAMPLES[0].1).unwrap();
    let (mut window, context) = (alone(Dimensions::new(None)), Context::default());
    window.state_mut().0.open(&context, std::slice::from_ref(&file));
    wait_for(&mut window, "1 dimension is missing");
    assert!(!window.state().0.sketching.keeper.is_unsaved(), "solving it is no change");
    for (button, words) in [("Apply all fixes", "Fully"), ("Undo", "is missing"), ("Redo", "Fully")]
    {
        press(&mut window, button);
        wait_for(&mut window, words);
    }
    for answer in ["Keep editing", "Save first"] {
        window.state_mut().0.begin(&context);
        press(&mut window, answer);
    }
    wait_for(&mut window, "Draw a shape");
    assert!(Sketch::read_all(&file).unwrap()[0].1.analyse(&Default::default()).unwrap().is_sound());
}

#[test]
fn a_rectangle_is_drawn_dragged_and_rounded_and_outlives_a_kill() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = alone(Dimensions::new(Some(folder.path())));
    keys(&mut window, &[Key::R]);
    chain(&mut window, &[[0., 0.], [60., 40.]]);
    wait_for(&mut window, "2 dimensions are missing");
    let [from, to] = [[60., 40.], [80., 50.]].map(|point| near(&window, point));
    button(&mut window, from, true);
    button(&mut window, to, false);
    assert!((sketch(&mut window).at(1.into()).x - 80.0).abs() < 0.5);
    press(&mut window, "Undo");
    press(&mut window, "Fillet");
    chain(&mut window, &[[60., 40.]]);
    let check = sketch(&mut window);
    assert_eq!((check.lines.len(), check.circles.len()), (4, 1));
    drop(window);

    let mut window = alone(Dimensions::new(Some(folder.path())));
    wait_for(&mut window, "2 dimensions are missing");
    assert_eq!(sketch(&mut window).to_json(), check.to_json());
}

#[test]
fn a_sketch_that_can_move_asks_for_no_repaint_once_its_motions_are_played() {
    let mut window = alone(Dimensions::new(None));
    sample(&mut window, SAMPLES[0]);
    // A step is a quarter of a second.
    let comes_to_rest = |window: &mut Window| {
        window.run_steps(16);
        let mut waits = window.output().viewport_output.values().map(|it| it.repaint_delay);
        waits.all(|wait| wait == std::time::Duration::MAX)
    };
    let is_swung = |window: &Window| window.state().0.sketching.editor.swing.pose.is_some();
    assert!(comes_to_rest(&mut window));
    press(&mut window, "Play motions");
    assert!(is_swung(&window) && comes_to_rest(&mut window) && !is_swung(&window));
    window.get_by_label_contains("Nothing fixes").hover();
    assert!(comes_to_rest(&mut window) && is_swung(&window));
}

#[test]
fn every_sample_shows_in_every_tab_and_no_constraint_goes_by_a_mere_number() {
    let mut window = alone(Dimensions::new(None));
    for one in SAMPLES {
        sample(&mut window, one);
        for tab in ["Findings", "Constraints", "Structure", "Sensitivity"] {
            press(&mut window, tab);
            for number in ["c1", "c2", "c3"] {
                assert!(window.query_all_by_label_contains(number).next().is_none(), "{}", one.0);
            }
        }
    }
}

#[test]
fn the_advice_on_a_drawing_is_tried_and_undone() {
    let mut window = alone(Dimensions::new(None));
    press(&mut window, "Samples");
    for (button, words) in [
        ("Drawing of a bracket", "The height is given twice"),
        ("Try all suggestions", "Fully dimensioned"),
        ("Undo", "Nothing locates the face"),
    ] {
        press(&mut window, button);
        wait_for(&mut window, words);
    }
}
