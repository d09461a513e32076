//! The tools as a user meets them: clicks, drags and keys.

use std::f64::consts::PI;

use egui::{Event, Key};
use egui_kittest::Harness;

use super::LineEditor;
use crate::app::paper::PanZoom;
use crate::app::testing::{button, click, keys, near};
use crate::drawing::Style;
use crate::geometry::{Bounds2, Point2};

type Window = Harness<'static, LineEditor>;

/// A blank sheet with a rectangle of 60 by 40 on it.
fn window() -> Window {
    let show = |ui: &mut egui::Ui, editor: &mut LineEditor| {
        ui.horizontal(|ui| editor.toolbar(ui));
        let fit = Bounds2 { min: Point2::new(-20.0, -20.0), max: Point2::new(150.0, 100.0) };
        let paper = PanZoom::default().show(ui, fit);
        editor.show(ui, &paper);
    };
    let mut window =
        Harness::builder().with_size([1280.0, 720.0]).build_ui_state(show, LineEditor::default());
    tool(&mut window, Key::R, &[[0., 0.], [60., 40.]]);
    window
}

fn tool(window: &mut Window, key: Key, clicks: &[[f64; 2]]) {
    keys(window, &[key]);
    clicks.iter().for_each(|&point| click(window, point));
}

fn enter(window: &mut Window, text: &str) {
    window.event(Event::Text(text.into()));
    keys(window, &[Key::Enter]);
}

fn drag(window: &mut Window, ends: [[f64; 2]; 2]) {
    let [from, to] = ends.map(|point| near(window, point));
    button(window, from, true);
    button(window, to, false);
}

#[track_caller]
fn assert_length(window: &Window, length: f64) {
    let strokes = window.state().strokes();
    let sum: f64 = strokes.iter().map(|stroke| stroke.curve.length()).sum();
    assert!((sum - length).abs() < 1e-6, "{sum} is not {length}: {strokes:?}");
}

#[test]
fn a_corner_is_rounded_and_the_outline_offset_by_typed_lengths() {
    let mut window = window();
    assert_length(&window, 200.0);
    tool(&mut window, Key::N, &[]);
    enter(&mut window, "10");
    click(&mut window, [60., 40.]);
    assert_length(&window, 180.0 + 5.0 * PI);
    tool(&mut window, Key::O, &[[20., 0.]]);
    window.hover_at(near(&window, [20., 12.]));
    enter(&mut window, "4");
    assert_length(&window, (180.0 + 5.0 * PI) + (156.0 + 3.0 * PI));
}

#[test]
fn lines_are_trimmed_and_mirrored_in_a_line_or_an_axis() {
    let mut window = window();
    tool(&mut window, Key::L, &[[20., -10.], [20., 50.]]);
    tool(&mut window, Key::T, &[[20., -6.], [20., 46.], [10., 40.]]);
    assert_length(&window, 220.0);
    tool(&mut window, Key::I, &[[20., 10.]]);
    keys(&mut window, &[Key::Enter]);
    click(&mut window, [60., 10.]);
    assert_eq!(window.state().strokes().last().unwrap().curve.at(0.5), Point2::new(100., 20.));
    keys(&mut window, &[Key::V]);
    drag(&mut window, [[90., -10.], [110., 50.]]);
    tool(&mut window, Key::I, &[[110., 60.], [110., 80.]]);
    assert_eq!(window.state().strokes().last().unwrap().curve.at(0.5), Point2::new(120., 20.));
}

#[test]
fn a_circle_is_moved_restyled_and_deleted() {
    let mut window = window();
    tool(&mut window, Key::C, &[[100., 60.], [110., 60.]]);
    keys(&mut window, &[Key::Escape]);
    drag(&mut window, [[100., 70.], [130., 90.]]);
    keys(&mut window, &[Key::D]);
    let circle = window.state().strokes()[4].clone();
    assert!((circle.curve.bounds().center() - Point2::new(130., 80.)).norm() < 1e-9, "{circle:?}");
    assert_eq!(circle.style, Style::Dashed);
    keys(&mut window, &[Key::Delete]);
    assert_length(&window, 200.0);
}
