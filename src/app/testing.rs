//! Drives a window without a display, for tests.

use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::job::is_any_running;
use super::paper::last_on_screen;
use crate::geometry::Point2;

/// Runs frames until no job is left whose result could change what is shown.
pub(super) fn settle<T>(window: &mut Harness<T>) {
    let mut quiet = 0;
    while quiet < 3 {
        window.step();
        quiet = if is_any_running(&window.ctx) { 0 } else { quiet + 1 };
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Runs frames until some widget has this text in it.
pub(super) fn wait_for<T>(window: &mut Harness<T>, text: &str) {
    for _ in 0..6000 {
        window.step();
        if window.query_all_by_label_contains(text).next().is_some() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("{text:?} never showed");
}

/// Clicks the widget with just this label, once it is there and the window is at rest.
pub(super) fn press<T>(window: &mut Harness<T>, label: &str) {
    wait_for(window, label);
    settle(window);
    window.get_by_label(label).click_accesskit();
    window.run_steps(2);
}

/// A little off the point, as a hand would be.
pub(super) fn near<T>(window: &Harness<T>, point: impl Into<Point2>) -> Pos2 {
    last_on_screen(&window.ctx, point.into()) + egui::vec2(2.0, -2.0)
}

pub(super) fn button<T>(window: &mut Harness<T>, pos: Pos2, pressed: bool) {
    window.hover_at(pos);
    window.step();
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    window.event(Event::PointerButton { pos, button, pressed, modifiers });
    window.step();
}

pub(super) fn click<T>(window: &mut Harness<T>, point: impl Into<Point2>) {
    let pos = near(window, point);
    window.hover_at(pos);
    for pressed in [true, false] {
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        window.event(Event::PointerButton { pos, button, pressed, modifiers });
    }
    window.step();
}

pub(super) fn keys<T>(window: &mut Harness<T>, keys: &[Key]) {
    keys.iter().for_each(|&key| window.key_press(key));
    window.step();
}

pub(super) fn chain<T>(window: &mut Harness<T>, corners: &[[f64; 2]]) {
    corners.iter().for_each(|&corner| click(window, corner));
    keys(window, &[Key::Escape]);
}
