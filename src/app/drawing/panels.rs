//! How the sheet was read, with the means to correct that, and the size of the problem.

use std::collections::BTreeMap;

use egui::{Button, ComboBox, Grid, Ui};

use super::document::Document;
use super::sheet_pane::SheetPane;
use super::solved::{Outcome, Part};
use crate::app::command::icons;
use crate::app::theme::Inks;
use crate::app::widgets::{drop_down, icon_button, number_field, section};
use crate::drawing::{HiddenLines, Projection, Reading, Role, Settings, Sheet, Side, Unit, View};
use crate::interpret::Solutions;

/// More unexplained lines than this are marked on the sheet, but not listed.
const MOST_LISTED: usize = 30;
const LABEL_WIDTH: f32 = 92.0;
/// The last digit that a number field shows.
const FIELD_STEP: f64 = 1e-6;

/// The pages of the file and the parts on the sheet, if there are several.
pub(super) fn choosers(ui: &mut Ui, outcome: &Outcome, document: &mut Document) {
    let shown = document.page().or(outcome.sheet.page().map(|(page, _)| page)).unwrap_or(1);
    if let Some(page) = chooser(ui, "Page", shown, outcome.pages) {
        document.turn_to(page);
    }
    let parts = outcome.solved.as_ref().map_or(1, |solved| solved.reading.parts);
    if let Some(part) = chooser(ui, "Part", document.settings.part.unwrap_or(1), parts) {
        (document.settings.part, document.pick) = (Some(part), None);
        document.answers.clear();
    }
}

/// The number that the user has just chosen, if it is another.
fn chooser(ui: &mut Ui, word: &str, shown: usize, count: usize) -> Option<usize> {
    let mut chosen = shown;
    if count > 1 {
        drop_down(ui, &format!("{word} {shown} of {count}"), |ui| {
            egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                for number in 1..=count {
                    ui.selectable_value(&mut chosen, number, format!("{word} {number}"));
                }
            });
        });
    }
    (chosen != shown).then_some(chosen)
}

/// Where the sheet's unit is in doubt, the size that it gives and the other one.
pub(super) fn other_unit(ui: &mut Ui, sheet: &Sheet, reading: &Reading, settings: &mut Settings) {
    let Some(other) = reading.other_unit else { return };
    let unit = sheet.unit.unwrap_or(Unit::Millimetre);
    let length = View::largest_size(reading.drawing.views());
    let lengths = [length, length * other.millimetres() / unit.millimetres()];
    let [own, others] = lengths.map(|length| (length * 10.0).round() / 10.0);
    ui.horizontal_wrapped(|ui| {
        let doubt = format!("In {} the part is {own} mm long, but it looks drawn in {}, which makes it {others} mm.", unit.name(), other.name());
        ui.colored_label(Inks::of(ui).hint, doubt);
        if ui.button(format!("Read it in {}", other.name())).clicked() {
            settings.unit = Some(other);
        }
    });
}

pub(super) fn reading(
    ui: &mut Ui,
    outcome: &Outcome,
    document: &mut Document,
    pane: &mut SheetPane,
) {
    if let Ok(solved) = &outcome.solved {
        let reading = &solved.reading;
        ui.label(reading.summary());
        for sentence in reading.assumed.iter().chain(reading.healed.iter().map(|note| &note.text)) {
            ui.weak(sentence);
        }
    }
    let settings = &mut document.settings;
    section(ui, "Read it as");
    Grid::new("settings").num_columns(2).show(ui, |ui| conventions(ui, outcome, settings));

    pane.sizing.panel(ui, &outcome.sheet, settings);

    section(ui, "Views");
    views(ui, outcome, settings, pane);

    section(ui, "Layers and pens");
    ui.weak("For one line, right-click it on the sheet.");
    Grid::new("layers").num_columns(2).show(ui, |ui| layers(ui, outcome, settings));
    if !settings.lines.is_empty() && ui.button("Forget the roles of single lines").clicked() {
        settings.lines.clear();
    }

    section(ui, "A solid may");
    ui.checkbox(&mut document.options.allow_edge_contact, "touch itself along an edge");
    ui.checkbox(&mut document.options.allow_pieces, "be in several pieces");
}

/// Buttons to box a view anew, or to drop one.
fn views(ui: &mut Ui, outcome: &Outcome, settings: &mut Settings, pane: &mut SheetPane) {
    ui.weak("Choose a view, then drag a box round it.");
    let width = (ui.available_width() / 3.0 - ui.spacing().item_spacing.x).min(110.0);
    ui.horizontal_wrapped(|ui| {
        for side in Side::ALL {
            let button = Button::new(side.name()).selected(pane.boxing == Some(side));
            if ui.add(button.min_size(egui::vec2(width, 0.0))).clicked() {
                pane.boxing = (pane.boxing != Some(side)).then_some(side);
            }
        }
        if !settings.views.is_empty() && ui.button("Find them again").clicked() {
            settings.views.clear();
        }
    });

    let found = outcome.solved.as_ref().map_or(&[][..], |solved| &solved.reading.views);
    ui.horizontal_wrapped(|ui| {
        for view in found.iter().filter(|_| found.len() > 2) {
            if ui.small_button(format!("Drop {}", view.side.name())).clicked() {
                settings.views =
                    found.iter().filter(|other| other.side != view.side).copied().collect();
            }
        }
    });
}

/// What holds for the whole sheet.
fn conventions(ui: &mut Ui, outcome: &Outcome, settings: &mut Settings) {
    let (sheet, reading) = (&outcome.sheet, outcome.solved.as_ref().ok().map(|it| &it.reading));
    let drawing = reading.map(|reading| &reading.drawing);
    let (angles, found) = ([Projection::First, Projection::Third], drawing.map(|it| it.projection));
    choice(ui, "Angle", &mut settings.projection, &angles, Projection::name, found.as_slice());
    let ways = [HiddenLines::Dashed, HiddenLines::Solid, HiddenLines::Omitted];
    let found = drawing.map(|drawing| drawing.hidden_lines);
    choice(
        ui,
        "Hidden lines",
        &mut settings.hidden_lines,
        &ways,
        HiddenLines::name,
        found.as_slice(),
    );
    let units = [Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch, Unit::Foot];
    let own = sheet.unit.unwrap_or(Unit::Millimetre);
    choice(ui, "Units", &mut settings.unit, &units, Unit::name, &[own]);
    // A plot is measured on its paper, whatever its dimensions are in.
    let drawn_in = settings.unit.filter(|_| sheet.plotted.is_none()).unwrap_or(own);
    let scale = reading.map(|reading| drawn_in.millimetres() / reading.millimetres);
    number(ui, "Scale", &mut settings.scale, scale.unwrap_or(1.0), " : 1");
    let tolerance = drawing.map_or(0.05, |drawing| drawing.tolerance);
    number(ui, "Tolerance", &mut settings.tolerance, tolerance, " mm");
}

fn layers(ui: &mut Ui, outcome: &Outcome, settings: &mut Settings) {
    let mut counts = BTreeMap::<&str, [usize; Role::ALL.len()]>::new();
    for (mark, role) in outcome.sheet.marks.iter().zip(&outcome.roles) {
        if let Some(place) = Role::ALL.iter().position(|other| other == role) {
            counts.entry(&mark.pen.layer).or_default()[place] += 1;
        }
    }
    for (layer, counts) in counts {
        let mut found = Vec::from_iter(counts.into_iter().zip(Role::ALL).filter(|it| it.0 > 0));
        found.sort_by_key(|&(count, _)| std::cmp::Reverse(count));
        let found = Vec::from_iter(found.into_iter().map(|(_, role)| role));
        let mut role = settings.layers.get(layer).copied();
        let label = if layer.trim().is_empty() { "No layer" } else { layer };
        choice(ui, label, &mut role, &Role::ALL, Role::name, &found);
        match role {
            Some(role) => settings.layers.insert(layer.to_owned(), role),
            None => settings.layers.remove(layer),
        };
    }
}

/// Until the user chooses, it shows what was `found`.
fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    all: &[T],
    name: fn(T) -> &'static str,
    found: &[T],
) {
    let shown = match (*value, found) {
        (Some(chosen), _) => name(chosen).into(),
        (None, []) => "not found".into(),
        (None, _) => Vec::from_iter(found.iter().map(|&it| name(it))).join(", ") + " (found)",
    };
    let label = row_label(ui, label);
    let list = ComboBox::from_id_salt(label.id).width(ui.available_width()).truncate();
    let list = list.selected_text(&shown).show_ui(ui, |ui| {
        ui.selectable_value(value, None, "Find it from the sheet");
        for &one in all {
            ui.selectable_value(value, Some(one), name(one));
        }
    });
    list.response.labelled_by(label.id).on_hover_text(shown);
    ui.end_row();
}

/// Typing over what was `found` makes the number the user's own.
fn number(ui: &mut Ui, label: &str, value: &mut Option<f64>, found: f64, unit: &str) {
    let name = row_label(ui, label);
    ui.horizontal(|ui| {
        let mut shown = value.unwrap_or(found);
        let field = number_field(&mut shown).range(FIELD_STEP..=1e6).clamp_existing_to_range(false);
        let field = ui.add(field.suffix(unit).update_while_editing(false)).labelled_by(name.id);
        // Leaving the field gives back the rounded number that it showed.
        if field.changed() && (shown - value.unwrap_or(found)).abs() >= FIELD_STEP {
            *value = Some(shown);
        }
        if value.is_none() {
            ui.weak("(found)");
        } else if icon_button(
            ui,
            icons::ICON_RESTART_ALT,
            &format!("Find the {} from the sheet", label.to_lowercase()),
        )
        .clicked()
        {
            *value = None;
        }
    });
    ui.end_row();
}

fn row_label(ui: &mut Ui, text: &str) -> egui::Response {
    let add = |ui: &mut Ui| {
        ui.set_width(LABEL_WIDTH);
        ui.add(egui::Label::new(text).truncate())
    };
    ui.scope(add).inner
}

pub(super) fn details(ui: &mut Ui, solutions: &Solutions) {
    let it = solutions.statistics();
    let sizes = [
        ("Candidate vertices", it.vertices),
        ("Candidate edges", it.edges),
        ("Candidate faces", it.faces),
        ("Cells", it.cells),
        ("Variables", it.variables),
        ("Equations", it.equations),
        ("Variables left open", it.open_variables),
        ("BDD nodes", it.nodes),
    ];
    let totals = [("Solids", it.solids.grouped()), ("Time", format!("{:.0} ms", it.seconds * 1e3))];
    Grid::new("statistics").striped(true).show(ui, |ui| {
        for (name, value) in
            sizes.map(|(name, size)| (name, size.to_string())).into_iter().chain(totals)
        {
            ui.weak(name);
            ui.label(value);
            ui.end_row();
        }
    });
}

/// What to know about a solid that does not fit.
pub(super) fn nearest(ui: &mut Ui, part: &Part) {
    section(ui, "The nearest solid");
    ui.label(match part.leftovers.len() {
        0 => "It accounts for every line, but is not known to fit.".into(),
        1 => "It is not a fit. The line that it leaves over is thick and red.".into(),
        count => {
            format!("It is not a fit. The {count} lines that it leaves over are thick and red.")
        }
    });
    if part.is_faceted {
        ui.weak("Its round faces are flat facets, since the exact ones did not close.");
    }
}

/// The lines that nothing explains, which are marked on the sheet.
pub(super) fn unexplained(ui: &mut Ui, solutions: &Solutions) {
    if !solutions.unexplained().is_empty() {
        section(ui, "Lines that nothing explains");
    }
    for line in solutions.unexplained().iter().take(MOST_LISTED) {
        let view = &solutions.drawing().views[line.view];
        ui.label(format!(
            "In the {} view, the {}: {}.",
            view.name(),
            view.on_sheet(&line.stroke.curve),
            line.reason
        ));
    }
}
