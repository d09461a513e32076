//! How the sheet was read, with the means to correct that, and the size of the problem.

use egui::{ComboBox, DragValue, Grid, Ui};

use super::document::Document;
use super::sheet_pane::SheetPane;
use super::solved::{Outcome, Part};
use crate::app::theme::Inks;
use crate::app::widgets::section;
use crate::drawing::{HiddenLines, Projection, Reading, Role, Settings, Sheet, Side, Unit};
use crate::interpret::Solutions;

/// More unexplained lines than this are marked on the sheet, but not listed.
const MOST_LISTED: usize = 30;

/// The pages of the file and the parts on the sheet, if there are several. For a row that is laid
/// out from the right.
pub(super) fn choosers(ui: &mut Ui, outcome: &Outcome, document: &mut Document) {
    let parts = outcome.solved.as_ref().map_or(1, |solved| solved.reading.parts);
    if let Some(part) = chooser(ui, "Part", document.settings.part.unwrap_or(1), parts) {
        document.settings.part = Some(part);
    }
    let shown = document.page().or(outcome.sheet.page().map(|(page, _)| page)).unwrap_or(1);
    if let Some(page) = chooser(ui, "Page", shown, outcome.pages) {
        document.turn_to(page);
    }
}

/// The number that the user has just chosen, if it is another.
fn chooser(ui: &mut Ui, word: &str, shown: usize, count: usize) -> Option<usize> {
    let mut chosen = shown;
    if count > 1 {
        ui.menu_button(format!("{word} {shown} of {count}"), |ui| {
            egui::ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                (1..=count).for_each(|number| {
                    _ = ui.selectable_value(&mut chosen, number, format!("{word} {number}"))
                });
            });
        });
    }
    (chosen != shown).then_some(chosen)
}

/// Where the sheet's unit is in doubt, the size that it gives and the other one.
pub(super) fn other_unit(ui: &mut Ui, sheet: &Sheet, reading: &Reading, settings: &mut Settings) {
    let Some(other) = reading.other_unit else { return };
    let unit = sheet.unit.unwrap_or(Unit::Millimetre);
    let length =
        reading.drawing.views().iter().map(|view| view.bounds().size().max()).fold(0.0, f64::max);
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
        reading
            .assumed
            .iter()
            .chain(reading.healed.iter().map(|note| &note.text))
            .for_each(|sentence| _ = ui.weak(sentence));
    }
    let settings = &mut document.settings;
    section(ui, "Read it as");
    Grid::new("settings").num_columns(2).show(ui, |ui| {
        choice(
            ui,
            "Angle",
            &mut settings.projection,
            &[Projection::First, Projection::Third],
            Projection::name,
        );
        let ways = [HiddenLines::Dashed, HiddenLines::Solid, HiddenLines::Omitted];
        choice(ui, "Hidden lines", &mut settings.hidden_lines, &ways, HiddenLines::name);
        let units = [Unit::Millimetre, Unit::Centimetre, Unit::Metre, Unit::Inch, Unit::Foot];
        choice(ui, "Units", &mut settings.unit, &units, Unit::name);
        number(ui, "Scale", &mut settings.scale, 1.0, " : 1");
        number(ui, "Tolerance", &mut settings.tolerance, 0.05, " mm");
    });

    pane.sizing.panel(ui, &outcome.sheet, settings);

    section(ui, "Views");
    ui.weak("Choose a view, then drag a box round it.");
    ui.horizontal_wrapped(|ui| {
        for side in Side::ALL {
            if ui.selectable_label(pane.boxing == Some(side), side.name()).clicked() {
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

    section(ui, "Layers and pens");
    ui.weak("For one line, right-click it on the sheet.");
    Grid::new("layers").num_columns(2).max_col_width(130.0).show(ui, |ui| {
        for layer in outcome.sheet.layers() {
            let mut role = settings.layers.get(layer).copied();
            choice(ui, layer, &mut role, &Role::ALL, Role::name);
            match role {
                Some(role) => settings.layers.insert(layer.to_owned(), role),
                None => settings.layers.remove(layer),
            };
        }
    });
    if !settings.lines.is_empty() && ui.button("Forget the roles of single lines").clicked() {
        settings.lines.clear();
    }

    section(ui, "A solid may");
    ui.checkbox(&mut document.options.allow_edge_contact, "touch itself along an edge");
    ui.checkbox(&mut document.options.allow_pieces, "be in several pieces");
}

fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    label: &str,
    value: &mut Option<T>,
    all: &[T],
    name: fn(T) -> &'static str,
) {
    ui.label(label);
    ComboBox::from_id_salt(label).selected_text(value.map_or("auto", name)).show_ui(ui, |ui| {
        ui.selectable_value(value, None, "auto");
        all.iter().for_each(|&one| _ = ui.selectable_value(value, Some(one), name(one)));
    });
    ui.end_row();
}

fn number(ui: &mut Ui, label: &str, value: &mut Option<f64>, first: f64, unit: &str) {
    ui.label(label);
    ui.horizontal(|ui| {
        let mut is_auto = value.is_none();
        if ui.checkbox(&mut is_auto, "auto").changed() {
            *value = (!is_auto).then_some(first);
        }
        if let Some(value) = value {
            ui.add(
                DragValue::new(value)
                    .range(1e-4..=1e3)
                    .speed(0.0)
                    .suffix(unit)
                    .update_while_editing(false),
            );
        }
    });
    ui.end_row();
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
