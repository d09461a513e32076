//! The workspace as a user meets it.

use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::app::Request;
use crate::app::samples::SAMPLES;
use crate::app::shell::Shell;
use crate::app::testing::{press, wait_for};

fn window(files: &[&std::path::Path]) -> Harness<'static, Shell> {
    let mut shell = Shell::new(&egui::Context::default(), None);
    shell.desk.request = Some(Request::Open(files.iter().map(Into::into).collect()));
    Harness::builder()
        .with_size([1280.0, 720.0])
        .build_ui_state(|ui, shell: &mut Shell| shell.show(ui), shell)
}

fn sample(file: &str) -> &'static [u8] {
    SAMPLES.iter().find(|sample| sample.file == file).unwrap().dxf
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
    press(&mut window, "It has this");
    wait_for(&mut window, "left after answer 1.");
    press(&mut window, "Take back");
    press(&mut window, "Settle");
    wait_for(&mut window, "Set 1 of ");
    wait_for(&mut window, "Then only this solid fits.");
}

#[test]
fn the_page_of_a_pdf_is_chosen_measured_and_saved() {
    use crate::app::testing::click;
    use crate::drawing::plotter::{CHORDS, Lettering, Manner, file, plate_page};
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
    let (saved, _) = super::Document::open(&[drawing.with_extension("trivue")]).unwrap();
    assert_eq!(saved.sheet().unwrap().page(), Some((2, 2)));
    assert!((saved.settings.scale.unwrap() - 1.0).abs() < 1e-9);
}
