//! The tools of the solid's pane, on a block with a step.

use egui::vec2;
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::*;
use crate::app::testing::{button, keys, press, settle, wait_for, window};
use crate::geometry::Point3;
use crate::{Budget, Options, Settings, Sheet, solve_sheet};

struct Bench {
    part: Part,
    pane: SolidPane,
    space: Option<Space>,
}

/// 40 by 20 by 30, with the right half 10 lower.
fn stepped_block() -> Harness<'static, Bench> {
    let sheet = r#"<svg xmlns="http://www.w3.org/2000/svg" width="90mm" height="90mm" viewBox="0 0 90 90">
        <path fill="none" stroke="black" d="M0 70V40H20V50H40V70Z M0 10H40V30H0Z M20 10V30 M60 40H80V70H60Z M60 50H80"/></svg>"#;
    let sheet = Sheet::from_bytes("block.svg", sheet.as_bytes()).unwrap();
    let solved = solve_sheet(&sheet, &Settings::default(), &Options::default(), &Budget::default());
    let part = Part::new(Some(1.into()), solved.unwrap().1.solid(&1.into()).unwrap(), Vec::new());
    window(Bench { part, pane: SolidPane::default(), space: None }, |ui, bench| {
        ui.horizontal(|ui| bench.pane.tools(ui));
        bench.space = Some(bench.pane.show(ui, &bench.part, &[]));
    })
}

fn on_screen(window: &Harness<Bench>, point: [f64; 3]) -> egui::Pos2 {
    window.state().space.as_ref().unwrap().to_screen(Point3::from(point))
}

fn click(window: &mut Harness<Bench>, at: egui::Pos2) {
    // Long enough after the last click not to make a double one.
    window.run_steps(5);
    [true, false].into_iter().for_each(|is_down| button(window, at, is_down));
}

fn measure(window: &mut Harness<Bench>, point: [f64; 3]) {
    click(window, on_screen(window, point));
    window.run_steps(3);
}

#[test]
fn clicks_measure_an_area_a_distance_a_length_and_a_diagonal() {
    let mut window = stepped_block();
    measure(&mut window, [10.0, 10.0, 30.0]);
    window.get_by_label("400 mm²");
    measure(&mut window, [33.0, 8.0, 20.0]);
    window.get_by_label("Flat face to flat face");
    window.get_by_label("10 mm");
    measure(&mut window, [12.0, 0.0, 0.0]);
    window.get_by_label("40 mm");
    keys(&mut window, &[Key::Escape]);
    measure(&mut window, [0.0, 0.0, 30.0]);
    measure(&mut window, [40.0, 0.0, 0.0]);
    window.get_by_label("50 mm");
    press(&mut window, "Clear the measurement");
    assert!(window.query_by_label("50 mm").is_none());
}

#[test]
fn the_mass_follows_the_material() {
    let mut window = stepped_block();
    press(&mut window, "Part properties");
    wait_for(&mut window, "18, 10, 13 mm");
    window.get_by_label("157 g");
    window.get_by_role(egui::Role::ComboBox).click();
    press(&mut window, "Aluminium");
    window.get_by_label("54 g");
}

#[test]
fn a_section_says_where_it_is_and_its_cut_is_not_measured() {
    let mut window = stepped_block();
    press(&mut window, "Section view");
    let position = window.get_by_label("Position of the section").value();
    assert!(position.as_ref().is_some_and(|it| it.starts_with("10")), "{position:?}");
    for behind_the_cut in [[10.0, 10.0, 15.0], [20.0, 20.0, 0.0]] {
        measure(&mut window, behind_the_cut);
        assert!(window.query_by_label("Clear the measurement").is_none());
    }
    measure(&mut window, [10.0, 15.0, 30.0]);
    window.get_by_label("Flat face");
}

#[test]
fn the_cube_turns_the_solid_smoothly_and_then_the_window_rests() {
    let mut window = stepped_block();
    window.run();
    let top = window.get_by_label("View cube").rect().center() - vec2(0.0, 22.0);
    click(&mut window, top);
    let mut look = || {
        window.step();
        window.state().pane.orbit.frame().towards.z
    };
    let heights = [(); 5].map(|()| look());
    assert!(heights.iter().any(|height| (0.5..0.999).contains(height)), "{heights:?}");
    assert!(heights[4] > 1.0 - 1e-9, "{heights:?}");

    let width = |window: &Harness<Bench>| {
        on_screen(window, [40.0, 0.0, 0.0]).x - on_screen(window, [0.0; 3]).x
    };
    let before = width(&window);
    keys(&mut window, &[Key::F, Key::V, Key::X, Key::I]);
    window.run_steps(20);
    settle(&mut window);
    assert!(before < width(&window) && width(&window) < 1280.0);
    // This fails if frames are still asked for.
    window.run();
}
