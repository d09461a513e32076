//! The line editor in the Drawing workspace: each change to the lines is solved at once.

use std::path::Path;

use egui::{Align, CentralPanel, Context, Layout, Panel, Ui};

use super::document::Document;
use super::solved::Part;
use super::{DrawingSpace, sheet_pane};
use crate::app::editor::Draft;
use crate::app::theme::Inks;
use crate::app::widgets::{headline, primary, row};

#[derive(Default)]
pub(super) struct Editing {
    pub is_on: bool,
    pub draft: Draft,
}

impl Editing {
    /// Unsaved lines are kept in `folder`. If a crash left some there, it opens on them.
    pub fn new(folder: Option<&Path>) -> Self {
        let draft = Draft::new(folder);
        Self { is_on: draft.is_unsaved(), draft }
    }
}

impl DrawingSpace {
    /// Unsaved lines are never dropped for those of another sheet, so they come first.
    pub(super) fn editing_button(&mut self, ui: &mut Ui) {
        let Editing { draft, is_on } = &mut self.editing;
        let sheet = self.outcome.as_ref().map(|it| &*it.sheet).filter(|it| !it.marks.is_empty());
        let label = match sheet {
            _ if draft.is_unsaved() => "Unsaved lines",
            Some(_) => "Edit lines",
            None => "Draw",
        };
        if !ui.button(label).clicked() {
            return;
        }
        *is_on = true;
        match sheet.filter(|_| !draft.is_unsaved()) {
            Some(sheet) => {
                draft.load(sheet.clone(), &self.document.settings, self.document.path());
                // The document has these very lines already.
                draft.has_changed();
            }
            None => draft.resume(),
        }
    }

    pub(super) fn edit(&mut self, ui: &mut Ui, part: Option<&Part>) {
        Panel::top("editing headline").show(ui, |ui| row(ui, |ui| self.editing_headline(ui)));
        Panel::top("editing tools").show(ui, |ui| row(ui, |ui| self.editing.draft.toolbar(ui)));
        Panel::bottom("editing notice").show(ui, |ui| ui.label(&self.editing.draft.notice));
        let width = 0.34 * ui.available_width();
        Panel::right("editing solid").resizable(false).exact_size(width).show(
            ui,
            |ui| match part {
                Some(part) => {
                    let (faces, volume) = (part.solid.face_count(), part.solid.volume());
                    row(ui, |ui| _ = ui.weak(format!("{faces} faces, {volume:.0} mm³")));
                    self.solid.show(ui, part, &[]);
                }
                None => row(ui, |ui| _ = ui.weak("The solid appears here as you draw.")),
            },
        );
        let paper = CentralPanel::default().show(ui, |ui| self.editing.draft.paper(ui)).inner;
        // The draft is solved at true size, so only then do its lines stand where they are drawn.
        let is_in_place = self.editing.draft.editor.millimetres == 1.0 && !self.solving.is_on();
        if let Some(solved) = self.solved().filter(|_| is_in_place) {
            sheet_pane::paint_unexplained(&paper, &solved.solutions);
        }
        if self.editing.draft.has_changed() {
            self.apply_draft(ui.ctx());
        }
    }

    fn editing_headline(&mut self, ui: &mut Ui) {
        let inks = Inks::of(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.editing.is_on = !primary(ui, "Done").clicked();
            let solved = self.outcome.as_ref().filter(|outcome| outcome.solved.is_ok());
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| match solved {
                _ if self.solving.is_on() => self.solving.show(ui),
                Some(outcome) => headline(ui, &outcome.standing(), inks.line),
                _ => headline(ui, "Draw two or three views in line with each other.", inks.faint),
            });
        });
    }

    /// The draft is at true size with a layer for each role, so corrections of those are dropped.
    fn apply_draft(&mut self, context: &Context) {
        let name = Some(self.document.name()).filter(|it| !it.is_empty()).unwrap_or("drawing");
        let name = Path::new(name).with_extension("dxf");
        let mut fresh = match self.editing.draft.page().to_bytes(&name) {
            Ok(dxf) => Document::of_bytes(&name.to_string_lossy(), dxf),
            Err(why) => return self.editing.draft.notice = why.to_string(),
        };
        let old = &self.document;
        (fresh.options, fresh.settings.projection) = (old.options, old.settings.projection);
        fresh.settings.hidden_lines = old.settings.hidden_lines;
        fresh.settings.tolerance = old.settings.tolerance;
        self.document = fresh;
        self.solve(context);
    }
}

#[cfg(test)]
mod tests;
