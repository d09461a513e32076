//! The tools that only a sketch has, and what can be done with what is picked.

use egui::{Key, Ui};

use super::editor::SketchEditor;
use crate::app::command::{Command, Menu, icons};
use crate::sketch::{ConstraintId, Item, Quantity};
use crate::support::{capitalised, number};

const DIMENSION: Command = Command::new(Menu::Tools, "Dimension", icons::ICON_STRAIGHTEN)
    .key(Key::D)
    .hint("The first that suits what is selected");
const PLAY: Command = Command::new(Menu::View, "Play motions", icons::ICON_PLAY_ARROW)
    .hint("Swing the sketch in each way that it is free to move");
const LIFT: Command = Command::new(Menu::View, "Lift into space", icons::ICON_VIEW_IN_AR)
    .hint("Show the polyhedron that this is a picture of");

pub(super) fn own_tools(ui: &mut Ui, editor: &mut SketchEditor) {
    let dimension = editor.offers().into_iter().find(|offer| offer.kind.quantity().is_some());
    if DIMENSION.when(dimension.is_some()).button(ui)
        && let Some(dimension) = dimension
    {
        editor.constrain(dimension);
    }
    let can_move = editor.analysis().is_some_and(|analysis| !analysis.motions.is_empty());
    if PLAY.when(can_move).on(editor.swing.is_playing()).button(ui) {
        editor.swing.toggle(ui.ctx());
    }
    editor.lifted = editor.can_be_lifted() && (editor.lifted ^ LIFT.on(editor.lifted).button(ui));
}

/// A hint, or the constraints that suit what is picked, or the picked constraint's value.
pub(super) fn context(ui: &mut Ui, editor: &mut SketchEditor, is_selecting: bool) {
    match editor.picked[..] {
        [] if editor.is_in_space() => _ = ui.weak("Drag the paper to turn the view."),
        [] if is_selecting => {
            ui.weak("Select points, lines and circles to see the constraints that suit them.");
        }
        [] => {
            _ = ui.weak("What you snap to becomes a constraint. Press Esc to select and dimension.")
        }
        [Item::Constraint(id)] => constraint(ui, editor, id),
        _ => offers(ui, editor),
    }
    if !editor.picked.is_empty() && ui.button("Delete").on_hover_text("Key: Delete").clicked() {
        editor.delete_picked();
    }
}

fn offers(ui: &mut Ui, editor: &mut SketchEditor) {
    let mut chosen = None;
    for offer in editor.offers() {
        let button = ui.button(capitalised(&offer.kind.name().replace('-', " ")));
        if button.on_hover_text(editor.sketch.describe(&offer)).clicked() {
            chosen = Some(offer);
        }
    }
    let points: Option<Vec<_>> = editor
        .picked
        .iter()
        .map(|item| if let Item::Point(p) = *item { Some(p) } else { None })
        .collect();
    if let Some(points) = points.filter(|points| points.len() > 2)
        && ui.button("Body").on_hover_text("These points move as one").clicked()
    {
        editor.edit(|sketch| sketch.add_body(points));
        editor.reset();
    }
    if let Some(constraint) = chosen {
        editor.constrain(constraint);
    }
}

fn constraint(ui: &mut Ui, editor: &mut SketchEditor, id: ConstraintId) {
    let mut changed = editor.sketch.constraints[id].clone();
    ui.label(editor.sketch.subject(&changed));
    let Some(quantity) = changed.kind.quantity() else { return };
    let field = egui::Id::unique(("value", &changed.id));
    let mut text = ui.data(|data| data.get_temp(field)).unwrap_or_else(|| number(changed.value));
    let edit = egui::TextEdit::singleline(&mut text).id(field).desired_width(70.0);
    let response = ui.add_enabled(!changed.reference, edit);
    ui.label(match quantity {
        Quantity::Degrees => "°",
        Quantity::Ratio => "",
        Quantity::Length | Quantity::Offset => "mm",
    });
    if std::mem::take(&mut editor.wants_value) {
        response.request_focus();
        select_all(ui, field, &text);
    }
    let typed = text.trim().replace(',', ".").parse().map(|value| changed.clone().valued(value));
    let fault = typed
        .as_ref()
        .map_or(Some("this is no number".into()), |typed| typed.fault(editor.sketch.axes));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(field, text.clone()));
    } else {
        ui.data_mut(|data| data.remove::<String>(field));
    }
    let confirmed = response.lost_focus() && !ui.input(|input| input.key_pressed(Key::Escape));
    if let Some(typed) =
        typed.ok().filter(|_| confirmed && fault.is_none() && text != number(changed.value))
    {
        changed = typed;
    }
    ui.checkbox(&mut changed.reference, "Reference")
        .on_hover_text("Shown in brackets; it constrains nothing");
    if let Some(fault) = fault {
        ui.colored_label(ui.visuals().error_fg_color, capitalised(&fault));
    }
    if changed != editor.sketch.constraints[id] && changed.fault(editor.sketch.axes).is_none() {
        editor.edit(|sketch| sketch.constraints[id] = changed);
    }
}

fn select_all(ui: &Ui, field: egui::Id, text: &str) {
    let mut state = egui::TextEdit::load_state(ui.ctx(), field).unwrap_or_default();
    let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
    state.store(ui.ctx(), field);
}
