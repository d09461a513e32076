//! Choosing a solid, as a user does it.

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use crate::app::drawing::tests::wait_for_solid;
use crate::app::shell::Shell;
use crate::app::testing::{press, settle, wait_for, whole, write_sample};

fn shows(window: &Harness<Shell>, words: &str) -> bool {
    window.query_all_by_label_contains(words).next().is_some()
}

/// Clicks a picture, and waits until the answer has been heeded.
fn choose(window: &mut Harness<Shell>, picture: &str) {
    press(window, picture);
    settle(window);
}

#[test]
fn an_answer_is_not_called_a_pick_and_nothing_moves_under_the_pointer() {
    let mut window = whole(None, &[]);
    press(&mut window, "Wedges");
    press(&mut window, "Solid 2");
    let before = window.get_by_label("Ask me").rect();
    press(&mut window, "Ask me");
    wait_for(&mut window, "Does your part have the ");
    assert!(!shows(&window, "through ("));
    let picture = window.get_by_label("Yes, with it").rect();

    choose(&mut window, "Yes, with it");
    wait_for(&mut window, "5 solids fit these views. Your answers leave ");
    assert!(shows(&window, "of them.") && !shows(&window, "You picked"));
    assert_eq!(window.get_by_label("Ask me").rect(), before);
    assert_eq!(window.get_by_label("Yes, with it").rect(), picture);

    while shows(&window, "Does your part have") {
        choose(&mut window, "No, without it");
    }
    wait_for(&mut window, "Your answers leave solid ");
    assert_eq!(window.get_by_label("Ask me").rect(), before);
    press(&mut window, "Take back all answers");
    wait_for(&mut window, "Pick yours.");
}

#[test]
fn answers_are_undone_saved_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = write_sample(folder.path(), "octahedron.dxf", "part.dxf");
    let mut first = whole(None, &[&drawing]);
    press(&mut first, "Ask me");
    (0..2).for_each(|_| choose(&mut first, "No, without it"));
    wait_for(&mut first, "left after 2 answers");
    press(&mut first, "Undo");
    wait_for(&mut first, "left after 1 answer");
    let headline = |window: &Harness<Shell>| window.get_by_label_contains("answers leave").value();
    first.key_press_modifiers(Modifiers::COMMAND, Key::S);
    settle(&mut first);
    first.key_press(Key::Enter);
    wait_for(&mut first, "Saved");

    let mut second = whole(None, &[&drawing.with_extension("trivue")]);
    wait_for(&mut second, "left after 1 answer");
    assert_eq!(headline(&second), headline(&first));
}

#[test]
fn one_of_47_billion_is_chosen_feature_by_feature_and_told_by_feature() {
    let mut window = whole(None, &[]);
    press(&mut window, "Pocketed plate");
    wait_for(&mut window, "36 pockets: 2 ways each, 36 to choose");
    choose(&mut window, "Shallow");
    wait_for(&mut window, "Pocket 2 at the front left: 2 ways");
    choose(&mut window, "The rest deep");
    wait_for(&mut window, "36 pockets: all chosen");
    wait_for(&mut window, "Your answers leave solid ");
    // The first pocket is shallow, and so must one be in each other row and column.
    wait_for(&mut window, "the views ruled that out for 8 of them");
    let volume = 130.0 * 130.0 * 20.0 - 100.0 * (9.0 * 6.0 + 27.0 * 12.0);
    wait_for_solid(&mut window, |solid| (solid.volume() - volume).abs() < 1e-3);
}

#[test]
fn a_critical_set_is_listed_without_coordinates() {
    let mut window = whole(None, &[]);
    press(&mut window, "Octahedron");
    press(&mut window, "Solid 4");
    press(&mut window, "Settle");
    wait_for(&mut window, "The body, partly cut");
    assert!(shows(&window, "It has the ") && !shows(&window, "through ("));
}
