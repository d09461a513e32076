//! The editor as a user meets it: clicks, drags and keys.

use egui::{Event, Key};
use egui_kittest::Harness;

use super::{Draft, DrawingSpace};
use crate::app::testing::{button, chain, click, keys, near, press, wait_for};
use crate::app::{Desk, Workspace};
use crate::drawing::Style;
use crate::geometry::Point2;

type Window = Harness<'static, DrawingSpace>;

fn window(folder: Option<&std::path::Path>) -> Window {
    let show = |ui: &mut egui::Ui, space: &mut DrawingSpace| {
        space.guard(ui.ctx());
        space.show(ui, &mut Desk::default());
    };
    let mut window = Harness::builder()
        .with_size([1280.0, 720.0])
        .build_ui_state(show, DrawingSpace::new(folder));
    press(&mut window, "Draw");
    window
}

#[test]
fn an_l_shaped_block_is_drawn_on_a_blank_sheet_and_gets_its_solid() {
    let mut window = window(None);
    let front = [[0., 0.], [40., 0.], [40., 10.], [10., 10.], [10., 30.], [0., 30.], [0., 0.]];
    chain(&mut window, &front);
    chain(&mut window, &[[0., 50.], [40., 50.], [40., 70.], [0., 70.], [0., 50.]]);
    chain(&mut window, &[[10., 50.], [10., 70.]]);
    click(&mut window, [60., 0.]);
    for step in ["20,0", "30<90", "-20,0", "0,-30"] {
        window.event(Event::Text(step.into()));
        keys(&mut window, &[Key::Enter]);
    }
    keys(&mut window, &[Key::Escape]);
    chain(&mut window, &[[60., 10.], [80., 10.]]);
    wait_for(&mut window, "One solid fits these views.");
    wait_for(&mut window, "8 faces, 12000 mm³");
}

#[test]
fn lines_are_moved_restyled_deleted_and_brought_back() {
    let mut window = window(None);
    let strokes = |window: &Window| window.state().editing.draft.editor.strokes().to_vec();
    keys(&mut window, &[Key::C]);
    chain(&mut window, &[[40., 40.], [60., 40.]]);
    keys(&mut window, &[Key::V]);
    let [from, to] = [[40., 60.], [70., 80.]].map(|point| near(&window, point));
    button(&mut window, from, true);
    button(&mut window, to, false);
    keys(&mut window, &[Key::D]);
    let moved = strokes(&window);
    assert!((moved[0].curve.bounds().center() - Point2::new(70., 60.)).norm() < 1e-9, "{moved:?}");
    assert_eq!(moved[0].style, Style::Dashed);
    keys(&mut window, &[Key::Delete]);
    assert_eq!(strokes(&window), []);
    ["Undo", "Undo", "Redo"].into_iter().for_each(|label| press(&mut window, label));
    assert_eq!(strokes(&window), moved);
}

#[test]
fn unsaved_lines_outlive_the_window_and_are_not_dropped_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = window(Some(folder.path()));
    chain(&mut first, &[[0., 0.], [40., 0.], [40., 20.]]);
    press(&mut first, "Blank sheet");
    press(&mut first, "Keep editing");
    let drawn = first.state().editing.draft.editor.strokes().to_vec();
    assert!(!Draft::new(Some(folder.path())).is_unsaved(), "a second window has its own slot");
    drop(first);

    let mut draft = Draft::new(Some(folder.path()));
    assert_eq!((draft.editor.strokes(), drawn.len()), (&drawn[..], 2));
    let file = folder.path().join("a.dxf");
    draft.save(&file).unwrap();
    drop(draft);
    let mut draft = Draft::new(Some(folder.path()));
    assert!(!draft.is_unsaved());
    draft.open(&file).unwrap();
    assert_eq!(draft.editor.strokes(), drawn);
}
