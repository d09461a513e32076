//! Saving the work and exporting the solid, and the questions that go with them.

use std::path::{Path, PathBuf};

use egui::{Context, Key, Ui, ViewportCommand};

use super::document::{Document, WORK_ENDING};
use super::solved::Part;
use crate::app::job::Job;
use crate::app::prompt::{FilePrompt, Parting, ask_to_save};
use crate::app::widgets::{command, primary};
use crate::interpret::Pick;
use crate::solid::{Fineness, Format, Solid};
use crate::support::{Budget, FileError};

const SOLID_ENDINGS: [&str; 4] = ["step", "stl", "obj", "3mf"];

#[derive(Default)]
pub(super) struct Files {
    saving: FilePrompt,
    exporting: FilePrompt,
    /// The solid that was shown when Export was pressed.
    exported: Option<Solid>,
    fineness: Option<Fineness>,
    writing: Option<Job<Result<String, FileError>>>,
    is_closing: bool,
    /// The work file, once there is one.
    pub work: Option<PathBuf>,
    /// The document as it was opened or last saved.
    pub saved: Document,
    /// What came of the last thing that was asked for.
    pub notice: Option<Result<String, FileError>>,
}

impl Files {
    /// For a row that is laid out from the right. Says whether to save without asking where.
    pub fn buttons(&mut self, ui: &mut Ui, document: &Document, part: Option<&Part>) -> bool {
        // It keeps its place while there is no solid, so that the buttons beside it do too.
        let button = ui.add_enabled_ui(part.is_some(), |ui| primary(ui, "Export solid…")).inner;
        let button = button.on_hover_text("Ctrl+E. Right-click for the fineness of meshes.");
        let is_keyed = ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, Key::E));
        if let Some(part) = part.filter(|_| button.clicked() || is_keyed) {
            self.exporting =
                FilePrompt::save("Export the solid", &SOLID_ENDINGS, &document.beside("step"));
            self.exported = Some(part.solid.clone());
        }
        button.context_menu(|ui| {
            ui.radio_value(&mut self.fineness, None, "Volume within 0.1 %");
            for degrees in [10.0, 5.0, 1.0] {
                let fineness = Some(Fineness::degrees(degrees));
                ui.radio_value(&mut self.fineness, fineness, format!("Facets of {degrees}°"));
            }
        });
        let saves = command(ui, "Save work", Key::S);
        if saves && self.work.is_none() {
            self.ask_where_to_save(document);
        }
        saves && self.work.is_some()
    }

    /// Every frame, in sight or not. Says whether a place to save the work has been chosen.
    pub fn ask(&mut self, context: &Context, document: &Document) -> bool {
        self.notice = Job::finish(&mut self.writing).or(self.notice.take());
        if let (Some(path), Some(solid)) = (self.exporting.show(context), self.exported.clone()) {
            let fineness = self.fineness;
            self.writing =
                Some(Job::start(context, move |budget| export(&solid, &path, fineness, budget)));
        }
        self.guard_closing(context, document);
        let chosen = self.saving.show(context).map(|path| match path.extension() {
            Some(ending) if ending.eq_ignore_ascii_case(WORK_ENDING) => path,
            // Never over the drawing itself, whatever was typed.
            _ => path.with_added_extension(WORK_ENDING),
        });
        chosen.map(|path| self.work = Some(path)).is_some()
    }

    pub fn save(&mut self, document: &Document, pick: Option<Pick>) {
        let Some(path) = self.work.take() else { return };
        self.notice = Some(document.save(&path, pick).map(|()| {
            (self.saved, self.work) = (document.clone(), Some(path.clone()));
            format!("Saved {}.", path.display())
        }));
    }

    fn ask_where_to_save(&mut self, document: &Document) {
        let suggested = self.work.clone().unwrap_or_else(|| document.beside(WORK_ENDING));
        self.saving = FilePrompt::save("Save the work", &[WORK_ENDING], &suggested);
    }

    fn guard_closing(&mut self, context: &Context, document: &Document) {
        if *document != self.saved && context.input(|input| input.viewport().close_requested()) {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.is_closing = true;
        }
        if !self.is_closing || self.saving.is_asking() {
            return;
        }
        if *document == self.saved {
            self.is_closing = false;
            return context.send_viewport_cmd(ViewportCommand::Close);
        }
        let fault = self.notice.iter().find_map(|it| Some(it.as_ref().err()?.to_string()));
        match ask_to_save(context, &format!("your work on {}", document.name()), fault) {
            Some(Parting::Save) => self.ask_where_to_save(document),
            Some(Parting::Discard) => self.saved = document.clone(),
            Some(Parting::Stay) => self.is_closing = false,
            None => {}
        }
    }
}

fn export(
    solid: &Solid,
    path: &Path,
    fineness: Option<Fineness>,
    budget: &Budget,
) -> Result<String, FileError> {
    let ending = path.extension().unwrap_or_default().to_string_lossy();
    let format = <Format as clap::ValueEnum>::from_str(&ending, true);
    let format = format.map_err(|_| {
        FileError::new(path, format!("must end in .{}", SOLID_ENDINGS.join(" or .")))
    })?;
    let written = solid.export_within(path, format, fineness, budget);
    written.map(|()| format!("Wrote {}.", path.display())).map_err(|why| why.of_file(path))
}
