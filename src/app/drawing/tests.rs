//! The workspace as a user meets it.

use std::f64::consts::PI;
use std::sync::Mutex;

use egui::accesskit::Toggled;
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use super::document::Document;
use super::solved::Outcome;
use crate::app::shell::Shell;
use crate::app::testing::{press, sample, wait_for, whole};
use crate::solid::Solid;
use crate::support::Budget;

fn window(files: &[&std::path::Path]) -> Harness<'static, Shell> {
    whole(None, files)
}

#[test]
fn a_sample_is_solved_picked_corrected_and_undone() {
    let mut window = window(&[]);
    press(&mut window, "Octahedron");
    wait_for(&mut window, "13 solids fit these views. Pick yours.");
    press(&mut window, "Solid 4");
    wait_for(&mut window, "You picked solid 4.");
    press(&mut window, "Reading");
    press(&mut window, "touch itself along an edge");
    press(&mut window, "be in several pieces");
    wait_for(&mut window, "35 solids fit these views. You picked");
    (0..2).for_each(|_| press(&mut window, "Undo"));
    wait_for(&mut window, "13 solids fit these views. You picked solid 4.");
}

#[test]
fn the_pick_is_exported_saved_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = folder.path().join("part.dxf");
    std::fs::write(&drawing, sample("wedges.dxf")).unwrap();
    let mut first = window(&[&drawing]);
    wait_for(&mut first, "5 solids fit");
    press(&mut first, "Solid 3");
    while first.get_by_label("Export solid…").accesskit_node().is_disabled() {
        first.step();
    }
    for (button, done) in [("Export solid…", "Wrote"), ("Save work", "Saved")] {
        press(&mut first, button);
        press(&mut first, "Save");
        wait_for(&mut first, done);
    }
    assert!(
        std::fs::read_to_string(drawing.with_extension("step"))
            .unwrap()
            .contains("MANIFOLD_SOLID_BREP")
    );
    wait_for(&mut window(&[&drawing.with_extension("trivue")]), "You picked solid 3.");
}

#[test]
fn a_file_that_changes_on_disk_is_solved_again() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = folder.path().join("part.dxf");
    std::fs::write(&drawing, sample("l-bracket.dxf")).unwrap();
    let mut window = window(&[&drawing]);
    wait_for(&mut window, "One solid fits");
    std::fs::write(&drawing, sample("missing-line.dxf")).unwrap();
    wait_for(&mut window, "No solid fits");
    std::fs::write(&drawing, "not a drawing").unwrap();
    wait_for(&mut window, "part.dxf: ");
}

#[test]
fn any_of_billions_of_solids_is_reached_by_its_number() {
    let mut window = window(&[]);
    press(&mut window, "Pocketed plate");
    wait_for(&mut window, "46,959,933,962 solids fit");
    press(&mut window, "Gallery");
    window.get_by_role(egui::accesskit::Role::TextInput).focus();
    window.step();
    window.get_by_role(egui::accesskit::Role::TextInput).type_text("31,415,926,535");
    window.key_press_modifiers(Modifiers::NONE, Key::Enter);
    wait_for(&mut window, "You picked solid 31,415,926,535.");
    wait_for(&mut window, "Solid 31415926536");
}

#[test]
fn a_repair_is_made_with_one_click_and_undone() {
    let mut window = window(&[]);
    press(&mut window, "Missing line");
    wait_for(&mut window, "The front view lacks a solid line");
    press(&mut window, "Make repair 1");
    wait_for(&mut window, "One solid fits");
    press(&mut window, "Undo");
    wait_for(&mut window, "No solid fits");
}

#[test]
fn answers_narrow_the_solids_and_a_view_settles_the_pick() {
    let mut window = window(&[]);
    press(&mut window, "Octahedron");
    press(&mut window, "Ask me");
    press(&mut window, "Yes, with it");
    wait_for(&mut window, "left after 1 answer");
    press(&mut window, "Take back an answer");
    press(&mut window, "Settle");
    wait_for(&mut window, "Set 1 of ");
    wait_for(&mut window, "Then only this solid fits.");
}

#[test]
fn the_page_of_a_pdf_is_chosen_measured_and_saved() {
    use crate::app::testing::click;
    use crate::drawing::fixtures::pdf::file;
    use crate::drawing::fixtures::plotter::{CHORDS, Lettering, Manner, plate_page};
    let folder = tempfile::tempdir().unwrap();
    let drawing = folder.path().join("set.pdf");
    let bare = plate_page(Manner { lettering: Lettering::None, ..CHORDS });
    std::fs::write(&drawing, file(&[&plate_page(CHORDS), &bare], "")).unwrap();
    let mut first = window(&[&drawing]);
    press(&mut first, "Page 1 of 2");
    press(&mut first, "Page 2");
    wait_for(&mut first, "The true size is unknown");
    press(&mut first, "Reading");
    press(&mut first, "Measure two points");
    [[50.13, 160.41], [170.13, 160.41]].into_iter().for_each(|corner| click(&mut first, corner));
    press(&mut first, "Set the size");
    press(&mut first, "Save work");
    press(&mut first, "Save");
    wait_for(&mut first, "Saved");
    let saved = Document::open(&[drawing.with_extension("trivue")]).unwrap();
    assert_eq!(saved.sheet().unwrap().page(), Some((2, 2)));
    assert!((saved.settings.scale.unwrap() - 1.0).abs() < 1e-9);
}

/// A plate with a hole that could have any depth.
fn plate_without_hidden_lines(folder: &std::path::Path, more: &str) -> std::path::PathBuf {
    let path = folder.join("plate.svg");
    let sheet = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="120mm" height="100mm" viewBox="0 0 120 100">
        <g fill="none" stroke="black" stroke-width="0.5">
        <rect x="10" y="10" width="60" height="40"/><rect x="10" y="70" width="60" height="12"/>
        <circle cx="35" cy="30" r="8"/>{more}</g></svg>"#
    );
    std::fs::write(&path, sheet).unwrap();
    path
}

/// The solid that the other workspaces are handed, once it passes a test.
pub(super) fn wait_for_solid(window: &mut Harness<Shell>, passes: impl Fn(&Solid) -> bool) {
    for _ in 0..6000 {
        window.step();
        if window.state().desk.drawing.iter().flat_map(|open| &open.picked).any(&passes) {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("the solid never showed");
}

#[test]
fn a_typed_depth_is_cut_saved_and_forgotten() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = plate_without_hidden_lines(folder.path(), "");
    let mut first = window(&[&drawing]);
    wait_for(&mut first, "1. Nothing settles");
    first.get_all_by_label("Depth").next().unwrap().focus();
    first.step();
    first.get_all_by_label("Depth").next().unwrap().type_text("4,5");
    first.step();
    first.key_press(Key::Enter);
    let volume = 60.0 * 40.0 * 12.0 - PI * 64.0 * 4.5;
    let is_blind = |solid: &Solid| (solid.volume() / volume - 1.0).abs() < 1e-6;
    wait_for_solid(&mut first, is_blind);
    press(&mut first, "Save work");
    press(&mut first, "Save");
    wait_for(&mut first, "Saved");

    let mut second = window(&[&drawing.with_extension("trivue")]);
    wait_for_solid(&mut second, is_blind);
    press(&mut second, "Forget my answers");
    wait_for_solid(&mut second, |solid| !is_blind(solid));
}

#[test]
fn another_alternative_is_picked_asked_about_and_set_apart() {
    let folder = tempfile::tempdir().unwrap();
    let hole = r#"<circle cx="55" cy="30" r="3"/>"#;
    let mut window = window(&[&plate_without_hidden_lines(folder.path(), hole)]);
    press(&mut window, "Ask me");
    press(&mut window, "Yes, with it");
    wait_for(&mut window, "left after 1 answer");
    press(&mut window, "Take back an answer");
    press(&mut window, "Settle");
    wait_for(&mut window, "Set 1 of ");
    wait_for(&mut window, "Then only this solid fits, of those that were considered.");

    press(&mut window, "Solids");
    press(&mut window, "Gallery");
    wait_for(&mut window, "1. Nothing settles");
    let is_other = |it: &egui_kittest::Node| it.accesskit_node().toggled() == Some(Toggled::False);
    let other = window.get_all_by_role(egui::accesskit::Role::RadioButton).find(is_other).unwrap();
    let words = other.accesskit_node().label().unwrap();
    other.click_accesskit();
    wait_for(&mut window, "Forget my answers");
    wait_for(&mut window, &format!("It is taken as {words}."));
}

#[test]
fn the_nearest_solid_is_shown_and_exported_but_never_called_a_fit() {
    let folder = tempfile::tempdir().unwrap();
    let stray = r#"<path d="M50 10 L58 24"/>"#;
    let drawing = plate_without_hidden_lines(folder.path(), stray);
    let mut window = window(&[&drawing]);
    wait_for(&mut window, "No solid was found to fit. The nearest accounts for 9");
    wait_for(&mut window, "It is not a fit. The line that it leaves over");
    wait_for(&mut window, "Make repair 1");
    press(&mut window, "Export solid…");
    press(&mut window, "Save");
    wait_for(&mut window, "Wrote");
    let step = std::fs::read_to_string(drawing.with_extension("step")).unwrap();
    assert!(step.contains("MANIFOLD_SOLID_BREP"));
}

#[test]
fn the_sheet_comes_first_and_a_cancel_keeps_the_best_solid_so_far() {
    let folder = tempfile::tempdir().unwrap();
    let document = Document::open(&[plate_without_hidden_lines(folder.path(), "")]).unwrap();
    let (budget, told) = (Budget::default(), Mutex::new(Vec::new()));
    let outcome = Outcome::of(&document, None, &budget, &|so_far| {
        told.lock().unwrap().push((so_far.sheet.marks.is_empty(), so_far.nearest.is_some()));
        if so_far.nearest.is_some() {
            budget.cancel();
        }
    });
    assert_eq!(told.lock().unwrap()[..2], [(false, false), (false, true)]);
    assert!(
        outcome.headline_text().starts_with("The search was cancelled. The nearest accounts for")
    );
    assert_eq!(outcome.nearest.unwrap().number, None);
}

/// The views of a block with a step, with its front view's corner at a place.
fn stepped_block(x: u32, size: u32) -> String {
    format!(
        r#"<g transform="translate({x} 0) scale({size})"><path d="M0 7V4H2V5H4V7Z M0 1H4V3H0Z M2 1V3 M6 4H8V7H6Z M6 5H8"/></g>"#
    )
}

fn sheet_file(folder: &std::path::Path, size: &str, body: &str) -> std::path::PathBuf {
    let path = folder.join("sheet.svg");
    let root = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" viewBox="0 0 300 300">"#
    );
    std::fs::write(
        &path,
        format!(r#"{root}<g fill="none" stroke="black" stroke-width="0.05">{body}</g></svg>"#),
    )
    .unwrap();
    path
}

#[test]
fn each_part_of_a_sheet_is_offered() {
    let folder = tempfile::tempdir().unwrap();
    let both = stepped_block(0, 10) + &stepped_block(200, 7);
    let mut window = window(&[&sheet_file(folder.path(), "300mm", &both)]);
    wait_for_solid(&mut window, |solid| (solid.volume() - 20_000.0).abs() < 1e-3);
    press(&mut window, "Part 1 of 2");
    press(&mut window, "Part 2");
    wait_for_solid(&mut window, |solid| (solid.volume() - 6_860.0).abs() < 1e-3);
}

#[test]
fn a_sheet_that_says_inches_is_read_in_millimetres_with_one_click() {
    let folder = tempfile::tempdir().unwrap();
    let drawing = folder.path().join("block.dxf");
    let sheet = crate::Sheet::open(&crate::Source::Sheet(sheet_file(
        folder.path(),
        "300mm",
        &stepped_block(0, 20),
    )))
    .unwrap();
    let page =
        crate::drawing::Page::of_sheet(&sheet, 1.0, |mark| Some(sheet.marks[mark].role.into()));
    let text = String::from_utf8(page.to_bytes(&drawing).unwrap()).unwrap();
    let (head, rest) = text.split_once("$INSUNITS").unwrap();
    std::fs::write(&drawing, format!("{head}$INSUNITS{}", rest.replacen('4', "1", 1))).unwrap();
    let mut window = window(&[&drawing]);
    wait_for(&mut window, "the part is 2032 mm long");
    press(&mut window, "Read it in millimetres");
    wait_for_solid(&mut window, |solid| (solid.volume() - 160_000.0).abs() < 1e-3);
}
