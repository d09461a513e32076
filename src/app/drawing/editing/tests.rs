//! Editing a sheet as a user meets it.

use std::path::Path;

use egui::{Event, Key};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::DrawingSpace;
use crate::app::testing::{alone, chain, click, keys, press, settle, wait_for, write_sample};
use crate::app::{Desk, Workspace};
use crate::drawing::Stroke;

type Window = Harness<'static, (DrawingSpace, Desk)>;

const L_SHAPE: [[f64; 2]; 7] =
    [[0., 0.], [40., 0.], [40., 10.], [10., 10.], [10., 30.], [0., 30.], [0., 0.]];

fn blank(folder: Option<&Path>) -> Window {
    let mut window = alone(DrawingSpace::new(folder));
    press(&mut window, "Draw");
    window
}

fn draw(window: &mut Window, tool: Key, corners: &[[f64; 2]]) {
    keys(window, &[tool]);
    chain(window, corners);
}

fn strokes(window: &mut Window) -> Vec<Stroke> {
    settle(window);
    window.state().0.editing.editor.strokes().to_vec()
}

fn open(window: &mut Window, file: &Path) {
    let context = window.ctx.clone();
    window.state_mut().0.open(&context, &[file.into()]);
}

#[test]
fn an_l_shaped_block_is_drawn_on_a_blank_sheet_and_gets_its_solid() {
    let mut window = blank(None);
    draw(&mut window, Key::L, &L_SHAPE);
    draw(&mut window, Key::R, &[[0., 50.], [40., 70.]]);
    draw(&mut window, Key::L, &[[10., 50.], [10., 70.]]);
    click(&mut window, [60., 0.]);
    for step in ["20,0", "30<90", "-20,0", "0,-30"] {
        window.event(Event::Text(step.into()));
        keys(&mut window, &[Key::Enter]);
    }
    draw(&mut window, Key::L, &[[60., 10.], [80., 10.]]);
    wait_for(&mut window, "One solid fits these views.");
    wait_for(&mut window, "8 faces, 12000 mm³");
}

#[test]
fn several_solids_are_not_offered_for_picking_where_there_is_no_gallery() {
    let mut window = blank(None);
    draw(&mut window, Key::R, &[[0., 0.], [40., 30.]]);
    draw(&mut window, Key::R, &[[0., 50.], [40., 70.]]);
    wait_for(&mut window, "solids fit these views. Draw another view");
    assert!(window.query_by_label_contains("Pick yours").is_none());
}

#[test]
fn lines_outlive_a_kill_and_are_undone_one_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = blank(Some(folder.path()));
    draw(&mut first, Key::L, &L_SHAPE[..4]);
    let drawn = strokes(&mut first);
    press(&mut first, "Undo");
    assert_eq!((strokes(&mut first), drawn.len()), (drawn[..2].to_vec(), 3));
    press(&mut first, "Redo");
    settle(&mut first);
    drop(first);

    let mut second = alone(DrawingSpace::new(Some(folder.path())));
    press(&mut second, "Edit lines");
    assert_eq!(strokes(&mut second), drawn);
}

#[test]
fn the_editor_has_the_lines_of_the_open_sheet_and_never_those_of_the_last() {
    let folder = tempfile::tempdir().unwrap();
    let file = write_sample(folder.path(), "l-bracket.dxf", "bracket.dxf");
    let mut plain = alone(DrawingSpace::new(None));
    open(&mut plain, &file);
    press(&mut plain, "Edit lines");

    let mut window = blank(None);
    draw(&mut window, Key::L, &L_SHAPE[..2]);
    open(&mut window, &file);
    press(&mut window, "Keep editing");
    assert_eq!(strokes(&mut window).len(), 1);
    open(&mut window, &file);
    press(&mut window, "Discard changes");
    press(&mut window, "Edit lines");
    assert!(strokes(&mut plain).len() > 10);
    assert_eq!(strokes(&mut window), strokes(&mut plain));
}
