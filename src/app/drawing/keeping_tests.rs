//! Nothing that the user does to a drawing is lost, and the panels say what was found.

use std::path::Path;

use egui::accesskit::Role;
use egui::{Event, Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::document::Document;
use crate::app::Request;
use crate::app::memory::Memory;
use crate::app::shell::Shell;
use crate::app::testing::{keys, press, sample, settle, wait_for, whole, write_sample};

fn open(window: &mut Harness<Shell>, file: &Path) {
    window.state_mut().desk.request = Some(Request::Open(vec![file.into()]));
    settle(window);
}

/// Types over the name in the file prompt, and presses Enter.
fn name_the_file(window: &mut Harness<Shell>, name: &Path) {
    wait_for(window, "File name");
    settle(window);
    window.event(Event::Text(name.display().to_string()));
    keys(window, &[Key::Enter]);
    settle(window);
}

#[test]
fn corrections_and_a_repair_outlive_a_crash() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = write_sample(folder.path(), "missing-line.dxf", "part.dxf");
    let mut first = whole(Some(folder.path()), &[&drawing]);
    press(&mut first, "Reading");
    assert_eq!(first.state().title, "part.dxf - Trivue");
    for label in ["be in several pieces", "Solids", "Make repair 1"] {
        press(&mut first, label);
    }
    wait_for(&mut first, "One solid fits");
    drop(first);

    let mut second = whole(Some(folder.path()), &[]);
    wait_for(&mut second, "One solid fits");
    assert_eq!(second.state().title, "part.repaired.dxf* - Trivue");
    press(&mut second, "Save work");
    name_the_file(&mut second, &folder.path().join("kept"));
    assert!(Document::open(&[folder.path().join("kept.trivue")]).unwrap().options.allow_pieces);
    assert_eq!(second.state().title, "kept.trivue - Trivue");
    assert_eq!(std::fs::read(drawing).unwrap(), sample("missing-line.dxf"));
}

#[test]
fn a_repair_is_not_dropped_for_another_file_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let other = write_sample(folder.path(), "wedges.dxf", "other.dxf");
    let mut window = whole(None, &[&write_sample(folder.path(), "missing-line.dxf", "part.dxf")]);
    press(&mut window, "Make repair 1");
    for (answer, standing) in [("Keep editing", "One solid fits"), ("Discard changes", "5 solids")]
    {
        open(&mut window, &other);
        press(&mut window, answer);
        settle(&mut window);
        window.get_by_label_contains(standing);
    }
}

#[test]
fn a_junk_file_neither_replaces_the_drawing_nor_enters_recent() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = write_sample(folder.path(), "wedges.dxf", "part.dxf");
    let mut window = whole(Some(folder.path()), &[&drawing]);
    wait_for(&mut window, "5 solids fit");
    for name in ["junk.dxf", "junk.pdf", "junk.trivue", "junk.bin", "junk.json"] {
        std::fs::write(folder.path().join(name), "not a drawing").unwrap();
        open(&mut window, &folder.path().join(name));
        window.get_by_label_contains(name);
        window.key_press_modifiers(Modifiers::ALT, Key::Num1);
        settle(&mut window);
        window.get_by_label_contains("5 solids fit");
    }
    assert_eq!(Memory::load(Some(folder.path())).recent, [drawing]);
}

#[test]
fn a_sheet_with_no_file_takes_the_name_that_it_is_saved_under() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[]);
    let dxf = sample("l-bracket.dxf").to_vec();
    window.state_mut().desk.request =
        Some(Request::Solve { name: "drawing.dxf".into(), bytes: dxf });
    wait_for(&mut window, "One solid fits");
    press(&mut window, "Save work");
    name_the_file(&mut window, &folder.path().join("angle"));
    assert_eq!(window.state().title, "angle.dxf - Trivue");
    assert_eq!(std::fs::read(folder.path().join("angle.dxf")).unwrap(), sample("l-bracket.dxf"));
    press(&mut window, "Export solid…");
    press(&mut window, "Save");
    wait_for(&mut window, "angle.step");
}

#[test]
fn export_asks_for_the_format_and_the_fineness() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = write_sample(folder.path(), "pillow-block.dxf", "part.dxf");
    let mut window = whole(None, &[&drawing]);
    wait_for(&mut window, "One solid fits");
    let sizes =
        [("Coarse, 10°", "Save"), ("Medium, 5°", "Replace that file")].map(|(facets, verb)| {
            for label in ["Export solid…", "STL", facets, verb] {
                press(&mut window, label);
            }
            settle(&mut window);
            std::fs::metadata(drawing.with_extension("stl")).unwrap().len()
        });
    assert!(sizes[1] > sizes[0] * 3 / 2, "{sizes:?}");
}

#[test]
fn the_reading_says_what_was_found_in_short_numbers() {
    let folder = tempfile::tempdir().unwrap();
    let mut window = whole(None, &[&write_sample(folder.path(), "l-bracket.dxf", "part.dxf")]);
    press(&mut window, "Reading");
    let shown = |window: &Harness<Shell>, role, label| {
        window.get_by_role_and_label(role, label).value().unwrap()
    };
    assert_eq!(shown(&window, Role::ComboBox, "Angle"), "third (found)");
    assert_eq!(shown(&window, Role::ComboBox, "Hidden lines"), "dashed (found)");
    assert_eq!(shown(&window, Role::SpinButton, "Scale"), "1 : 1");

    window.get_by_role_and_label(Role::SpinButton, "Scale").focus();
    window.run_steps(2);
    window.event(Event::Text("2,5".into()));
    keys(&mut window, &[Key::Enter]);
    settle(&mut window);
    assert_eq!(shown(&window, Role::SpinButton, "Scale"), "2.5 : 1");
    press(&mut window, "Find the scale from the sheet");
    settle(&mut window);
    assert_eq!(shown(&window, Role::SpinButton, "Scale"), "1 : 1");
}

#[test]
fn one_file_of_a_set_of_views_offers_the_others() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, height| {
        let (file, size) =
            (folder.path().join(name), r#"width="99mm" height="99mm" viewBox="0 0 99 99""#);
        let outline = format!(r#"<rect width="40" height="{height}" fill="none" stroke="black"/>"#);
        std::fs::write(
            &file,
            format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size}>{outline}</svg>"#),
        )
        .unwrap();
        file
    };
    let [front, ..] =
        [write("block-front.svg", 10), write("block-top.svg", 20), write("lid-top.svg", 5)];
    let mut window = whole(None, &[&front]);
    wait_for(&mut window, "one of a set of views: block-front.svg, block-top.svg.");
    press(&mut window, "Reading");
    // These lines are on no layer, and a screen reader needs a name for their list all the same.
    window.check_accessibility();
    press(&mut window, "Open them together");
    settle(&mut window);
    let solid = window.state().desk.drawing.as_ref().unwrap().picked.as_ref().unwrap();
    assert_eq!(solid.size().map(f64::round).as_slice(), [40.0, 20.0, 10.0]);
    assert!(window.query_by_label("Open them together").is_none());
}

#[test]
fn work_of_version_2_keeps_its_answers() {
    let mut window = whole(None, &["tests/saved/version-2.trivue".as_ref()]);
    wait_for(&mut window, "13 solids fit these views. Your answers leave 5 of them.");
    assert_eq!(window.state().title, "version-2.trivue - Trivue");
}
