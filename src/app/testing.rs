//! Drives a window without a display, for tests.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::job::count_if_all_ended;
use super::paper::last_on_screen;
use super::samples::SAMPLES;
use super::shell::Shell;
use super::{Desk, Request, Workspace, command, notice, theme};
use crate::geometry::Point2;

/// The whole window, opened on some files. What it remembers is kept in `folder`.
pub(super) fn whole(folder: Option<&Path>, files: &[&Path]) -> Harness<'static, Shell> {
    let mut shell = Shell::new(&egui::Context::default(), folder.map(Into::into));
    shell.desk.request = Some(Request::Open(files.iter().map(Into::into).collect()));
    window(shell, |ui, shell| shell.show(ui))
}

/// With the fonts and the sizes of the real one. The builder runs as many frames as are asked for,
/// which would depend on how fast jobs end, so nothing is shown until it is done.
pub(super) fn window<T: 'static>(state: T, show: fn(&mut egui::Ui, &mut T)) -> Harness<'static, T> {
    let is_built = Arc::new(AtomicBool::new(false));
    let may_show = is_built.clone();
    let show = move |ui: &mut egui::Ui, state: &mut T| {
        if may_show.load(Ordering::Relaxed) {
            show(ui, state);
        }
    };
    let mut window = Harness::builder().with_size([1280.0, 720.0]).build_ui_state(show, state);
    theme::install(&window.ctx);
    is_built.store(true, Ordering::Relaxed);
    window.run_steps(3);
    window
}

pub(super) fn sample(file: &str) -> &'static [u8] {
    SAMPLES.iter().find(|sample| sample.file == file).unwrap().bytes
}

/// Copies a sample into a folder, under a name.
pub(super) fn write_sample(folder: &Path, file: &str, name: &str) -> PathBuf {
    crate::support::write_atomically(&folder.join(name), sample(file)).unwrap();
    folder.join(name)
}

/// One workspace with the buttons of its document, and no others.
pub(super) fn alone<W: Workspace + 'static>(workspace: W) -> Harness<'static, (W, Desk)> {
    window((workspace, Desk::default()), |ui, (workspace, desk)| {
        command::begin_frame(ui.ctx());
        workspace.tick(ui.ctx());
        egui::Panel::top("document").exact_size(36.0).show(ui, |ui| {
            ui.horizontal(|ui| workspace.keepers().first_mut().map(|keeper| keeper.buttons(ui)))
        });
        workspace.show(ui, desk);
        notice::show(ui.ctx());
    })
}

/// Runs frames until no job is left whose result could change what is shown. A job may start and
/// end within one frame, so a frame is quiet only if it neither found one at work nor started one.
pub(super) fn settle<T>(window: &mut Harness<T>) {
    let mut quiet = 0;
    while quiet < 3 {
        let before = count_if_all_ended(&window.ctx);
        window.step();
        let is_quiet = before.is_some() && count_if_all_ended(&window.ctx) == before;
        quiet = if is_quiet { quiet + 1 } else { 0 };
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
