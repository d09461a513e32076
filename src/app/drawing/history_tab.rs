//! The history of the solid that is shown: its features, their replay, and ways to take it further.

use std::collections::BTreeSet;

use egui::{Atom, Button, Context, FontId, Grid, RichText, ScrollArea, Slider, Ui, vec2};

use super::DrawingSpace;
use super::highlights::Highlight;
use super::solved::Part;
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, DisplayMesh, Orbit, Stage};
use crate::app::widgets::section;
use crate::app::{Desk, Request};
use crate::history::{Feature, History, HistoryError, Output, Script, Stated};
use crate::solid::{FaceId, Solid};
use crate::support::{Budget, Exhausted, counted, number};

const EDIT: Command = Command::new(Menu::Tools, "Open in Programs", icons::ICON_CODE)
    .hint("Change a size in the OpenSCAD script, and see what that does to the part");
const SCRIPT: Command = Command::new(Menu::Tools, "Script…", icons::ICON_DOWNLOAD)
    .hint("Export the history for build123d or OpenSCAD");
const HOLES: Command = Command::new(Menu::Tools, "Hole table…", icons::ICON_TABLE)
    .hint("Export each hole's place and sizes as CSV");

#[derive(Default)]
pub(super) struct HistoryTab {
    /// The solid that the other fields are about.
    solid: Option<Solid>,
    finding: Option<Job<Result<History, HistoryError>>>,
    found: Option<Result<History, HistoryError>>,
    replaying: Option<Job<Result<Vec<DisplayMesh>, Exhausted>>>,
    /// The part after each feature.
    snapshots: Vec<DisplayMesh>,
    /// How many features have been made in the replay.
    step: usize,
    /// What the user has asked for, until the workspace does it.
    action: Option<HistoryAction>,
}

enum HistoryAction {
    Export(Output),
    /// With the OpenSCAD script.
    Edit(String),
}

impl DrawingSpace {
    pub(super) fn ask_to_export(&mut self, part: &Part, format: Option<Output>) {
        let solved =
            self.outcome.as_ref().and_then(|it| Some((&it.sheet, it.solved.as_ref().ok()?)));
        let stated = solved.map(|(sheet, solved)| Stated::of(sheet, &solved.reading));
        self.export.ask(
            &part.solid,
            stated.unwrap_or_default(),
            &self.document.beside("step"),
            format,
        );
    }

    pub(super) fn take_history_action(&mut self, part: Option<&Part>, desk: &mut Desk) {
        match self.history.action.take().zip(part) {
            Some((HistoryAction::Export(format), part)) => self.ask_to_export(part, Some(format)),
            Some((HistoryAction::Edit(text), _)) => {
                let file = self.document.beside("scad");
                let name = file.file_stem().unwrap_or_default().to_string_lossy().into();
                desk.request = Some(Request::Edit { name, text });
            }
            None => {}
        }
    }
}

impl HistoryTab {
    /// `stated` is asked only when the part is another than before.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        part: Option<&Part>,
        stated: impl FnOnce() -> Stated,
        highlights: &mut Vec<Highlight>,
    ) {
        let Some(part) = part else {
            ui.weak("A history needs a solid.");
            return;
        };
        self.update(ui.ctx(), part, stated);
        match self.found.take() {
            Some(Ok(history)) => {
                self.offer(ui, &history);
                self.slider(ui, &history);
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    self.list(ui, &history, part, highlights);
                    sizes(ui, &history);
                });
                self.found = Some(Ok(history));
            }
            Some(Err(why)) => {
                ui.colored_label(Inks::of(ui).wrong, why.sentence());
                let left = why.faces_left().iter().flat_map(|face| face.pieces.iter().copied());
                highlights
                    .push(Highlight::of_faces(left.collect(), Inks::of(ui).wrong).with_rims(part));
                let is_cancelled = matches!(why, HistoryError::Exhausted(_));
                self.found = Some(Err(why));
                if is_cancelled && ui.button("Try again").clicked() {
                    *self = Self::default();
                }
            }
            None => _ = ui.horizontal(|ui| self.finding.iter().for_each(|job| job.show(ui))),
        }
    }

    /// Paints the part as far as it has been replayed, unless that is all the way, and says so.
    pub fn paint(&self, ui: &mut Ui, part: &Part, orbit: &mut Orbit) -> bool {
        let Some((shape, caption)) = self.snapshot(part) else { return false };
        let bodies = [Body::at_rest(shape, Body::PLAIN)];
        let space =
            Stage::default().show(ui, ui.available_size(), orbit, part.shape.bounds, &bodies);
        let (inks, corner) = (Inks::of(ui), space.response.rect.left_top() + vec2(12.0, 10.0));
        space.axes(inks);
        let width = space.response.rect.width() - 24.0;
        let caption = space.painter.layout(caption, FontId::proportional(13.0), inks.faint, width);
        space.painter.galley(corner, caption, inks.faint);
        true
    }

    fn snapshot(&self, part: &Part) -> Option<(&DisplayMesh, String)> {
        let features = self.found.as_ref()?.as_ref().ok()?.features();
        let last =
            self.step.checked_sub(1).filter(|_| self.step < features.len() && self.is_of(part))?;
        let caption =
            format!("Step {} of {}\n{}", self.step, features.len(), features[last].summary());
        Some((self.snapshots.get(last)?, caption))
    }

    fn is_of(&self, part: &Part) -> bool {
        self.solid.as_ref().is_some_and(|own| std::ptr::eq(own.boundary(), part.solid.boundary()))
    }

    fn update(&mut self, context: &Context, part: &Part, stated: impl FnOnce() -> Stated) {
        if !self.is_of(part) {
            let (solid, stated) = (part.solid.clone(), stated());
            let find = move |budget: &Budget| History::with_sizes(&solid, &stated, budget);
            let (solid, finding) = (Some(part.solid.clone()), Some(Job::start(context, find)));
            *self = Self { solid, finding, ..Self::default() };
        }
        if let Some(found) = Job::finish(&mut self.finding) {
            if let Ok(history) = found.clone() {
                self.step = history.features().len();
                let replay = move |budget: &Budget| {
                    let snapshots = history.replay(budget)?.into_iter();
                    Ok(snapshots.map(|it| DisplayMesh::of_mesh(it.mesh, it.creases)).collect())
                };
                self.replaying = Some(Job::start(context, replay));
            }
            self.found = Some(found);
        }
        if let Some(Ok(snapshots)) = Job::finish(&mut self.replaying) {
            self.snapshots = snapshots;
        }
    }

    fn offer(&mut self, ui: &mut Ui, history: &History) {
        let count = counted(history.features().len(), "feature");
        ui.label(format!("{count}, checked against the solid.")).on_hover_text(format!(
            "No face was found more than {} mm from its place.",
            number(history.tolerance())
        ));
        if let Some(sentence) = history.caveat() {
            ui.colored_label(Inks::of(ui).hint, sentence);
        }
        if EDIT.primary(ui) {
            self.action = Some(HistoryAction::Edit(history.script(Script::OpenScad)));
        }
        ui.horizontal(|ui| {
            if SCRIPT.button(ui) {
                self.action = Some(HistoryAction::Export(Output::Script(Script::Build123d)));
            }
            if HOLES.when(history.has_holes()).button(ui) {
                self.action = Some(HistoryAction::Export(Output::HoleTable));
            }
        });
    }

    fn slider(&mut self, ui: &mut Ui, history: &History) {
        let count = history.features().len();
        ui.add_enabled_ui(count > 1 && !self.snapshots.is_empty(), |ui| {
            ui.horizontal(|ui| {
                let label = ui.label("Replay");
                ui.spacing_mut().slider_width = ui.available_width() - 8.0;
                let slider =
                    Slider::new(&mut self.step, 1..=count).show_value(false).trailing_fill(true);
                ui.add(slider).labelled_by(label.id);
            })
        });
    }

    /// Pointing at a row lights its faces, and pointing at a face marks its row.
    fn list(
        &mut self,
        ui: &mut Ui,
        history: &History,
        part: &Part,
        highlights: &mut Vec<Highlight>,
    ) {
        let inks = Inks::of(ui);
        let pointed = highlights
            .iter()
            .find(|highlight| highlight.colour == inks.accent)
            .and_then(|it| it.faces.first().copied());
        let count = history.features().len();
        for (feature, step) in history.features().iter().zip(1..) {
            let words = RichText::new(format!("{step}. {}", feature.summary()));
            let words = if step > self.step { words.weak() } else { words };
            let is_marked = step == self.step && step < count
                || pointed.is_some_and(|it| feature.faces.contains(&it));
            let row = Button::selectable(is_marked, (words, Atom::grow())).wrap();
            let row = ui.add(row.min_size(vec2(ui.available_width(), 0.0)));
            if row.clicked() && !self.snapshots.is_empty() {
                self.step = if self.step == step { count } else { step };
            }
            if row.hovered() || row.has_focus() || step == self.step && step < count {
                highlights.push(light(&history.features()[..step], part, inks));
            }
        }
    }
}

/// The faces of the last of some features, without the edges that later ones cut into them.
fn light(features: &[Feature], part: &Part, inks: Inks) -> Highlight {
    let made: BTreeSet<FaceId> = features.iter().flat_map(|it| it.faces.iter().copied()).collect();
    let faces = features.last().map(|it| it.faces.clone()).unwrap_or_default();
    let mut highlight = Highlight::of_faces(faces, inks.accent).with_rims(part);
    highlight.edges.retain(|&edge| part.solid.coedges(edge).all(|it| made.contains(&it.face)));
    highlight
}

fn sizes(ui: &mut Ui, history: &History) {
    section(ui, "Sizes");
    Grid::new("sizes").num_columns(2).min_row_height(0.0).show(ui, |ui| {
        for parameter in history.parameters() {
            ui.label(&parameter.name);
            ui.horizontal(|ui| {
                ui.label(number(parameter.value));
                if let Some(text) = &parameter.stated {
                    ui.weak("on the sheet").on_hover_text(text);
                }
            });
            ui.end_row();
        }
    });
}

#[cfg(test)]
mod tests {
    use egui::{Event, Key};
    use egui_kittest::kittest::Queryable;

    use crate::app::testing::{keys, press, settle, wait_for, whole, write_sample};

    #[test]
    fn the_features_are_listed_their_holes_exported_and_their_script_opened() {
        let folder = tempfile::tempdir().unwrap();
        let drawing = write_sample(folder.path(), "pillow-block.dxf", "block.dxf");
        let mut window = whole(None, &[&drawing]);
        press(&mut window, "History");
        wait_for(&mut window, "3. 2 holes Ø10, through");

        press(&mut window, "Hole table…");
        wait_for(&mut window, "File name");
        settle(&mut window);
        let table = folder.path().join("holes.csv");
        window.event(Event::Text(table.display().to_string()));
        keys(&mut window, &[Key::Enter]);
        wait_for(&mut window, "Wrote");
        assert_eq!(std::fs::read_to_string(table).unwrap().lines().count(), 4);

        press(&mut window, "Open in Programs");
        wait_for(&mut window, "block-changed.scad");
        settle(&mut window);
        assert!(window.query_all_by_label_contains("Equivalent").next().is_some());
    }
}
