//! Drives a window without a display, for tests.

use std::time::Duration;

use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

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

/// Clicks the widget with just this label, once it is there.
pub(super) fn press<T>(window: &mut Harness<T>, label: &str) {
    wait_for(window, label);
    window.run_steps(2);
    window.get_by_label(label).click_accesskit();
    window.run_steps(2);
}
