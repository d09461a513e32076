//! The sketches of one file, with the analysis that follows every change.

use std::path::{Path, PathBuf};

use egui::{Key, Ui};

use super::editor::{Editor, Verdict};
use super::panel::Panel;
use super::tools;
use super::view::SketchView;
use crate::app::job::Job;
use crate::app::prompt::FilePrompt;
use crate::app::theme::Inks;
use crate::app::widgets::{command, primary, row};
use crate::sketch::{Sketch, Topic};
use crate::support::{Exhausted, FileError};

pub(super) struct Sketching {
    /// Never empty.
    editors: Vec<(String, Editor)>,
    current: usize,
    /// The revision that was last sent for analysis, and the job while it runs.
    sent: Option<u64>,
    job: Option<Job<Result<Verdict, Exhausted>>>,
    panel: Panel,
    view: SketchView,
    /// The JSON file that Save writes to without asking.
    file: Option<PathBuf>,
    prompt: FilePrompt,
    /// Why the last save failed.
    fault: Option<FileError>,
}

impl Sketching {
    /// With no sketches, an empty one.
    pub fn new(mut sketches: Vec<(String, Sketch)>, file: Option<PathBuf>) -> Self {
        sketches.extend(sketches.is_empty().then(|| ("sketch".into(), Sketch::default())));
        let editors =
            sketches.into_iter().map(|(name, sketch)| (name, Editor::new(sketch))).collect();
        Self {
            editors,
            current: 0,
            sent: None,
            job: None,
            panel: Panel::default(),
            view: SketchView::default(),
            file,
            prompt: FilePrompt::default(),
            fault: None,
        }
    }

    pub fn is_modified(&self) -> bool {
        self.editors.iter().any(|(_, editor)| editor.is_modified)
    }

    /// If the window stays open after all, the next change is guarded again.
    pub fn give_up_changes(&mut self) {
        self.editors.iter_mut().for_each(|(_, editor)| editor.is_modified = false);
    }

    fn editor(&self) -> &Editor {
        &self.editors[self.current].1
    }

    fn editor_mut(&mut self) -> &mut Editor {
        &mut self.editors[self.current].1
    }

    /// Takes a finished analysis and starts the next. During a drag one is let run to its end, so
    /// that the verdict follows the sketch; otherwise an outdated one is dropped.
    pub fn keep_up(&mut self, context: &egui::Context) {
        let editor = &mut self.editors[self.current].1;
        if let Some((revision, outcome)) = self.sent.zip(Job::finish(&mut self.job)) {
            outcome.into_iter().for_each(|verdict| editor.receive(revision, verdict));
        }
        if self.sent != Some(editor.revision) && (self.job.is_none() || editor.drag.is_none()) {
            let sketch = editor.sketch.clone();
            self.sent = Some(editor.revision);
            self.job =
                Some(Job::start(context, move |budget| sketch.analyse(budget).map(Verdict::new)));
        }
    }

    /// The verdict and the next action.
    pub fn headline(&mut self, ui: &mut Ui, inks: Inks) {
        let editor = &mut self.editors[self.current].1;
        match (&editor.verdict, &self.job) {
            _ if editor.sketch.points.is_empty() => {
                super::headline(ui, "Draw a shape, then dimension it.", Some(Topic::Free), inks)
            }
            (Some(Verdict { analysis, .. }), _) if analysis.is_only_a_picture() => {
                let lifts =
                    analysis.lifting.as_ref().is_some_and(|lifting| lifting.heights.is_some());
                let sentence = if lifts {
                    "This picture lifts into space."
                } else {
                    "This picture is of no polyhedron."
                };
                super::headline(ui, sentence, (!lifts).then_some(Topic::Conflict), inks);
            }
            (Some(Verdict { analysis, findings }), _) => {
                super::headline(
                    ui,
                    &analysis.headline(),
                    findings.first().map(|finding| finding.topic),
                    inks,
                );
                if !analysis.fixes.is_empty()
                    && primary(ui, "Put it right")
                        .on_hover_text("Make every suggested change")
                        .clicked()
                {
                    editor.apply(&analysis.fixes.clone());
                }
            }
            (None, Some(job)) => job.show(ui),
            (None, None) => {
                ui.label("The check was cancelled.");
                self.sent = self.sent.filter(|_| !ui.button("Check again").clicked());
            }
        }
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        if !self.prompt.is_asking() {
            tools::keys(ui, self.editor_mut());
        }
        row(ui, |ui| {
            self.chooser(ui);
            tools::tools(ui, self.editor_mut());
            ui.separator();
            self.editor_mut().history_buttons(ui);
            if ui.button("Fit").on_hover_text("Key: F").clicked() {
                self.view = SketchView::default();
            }
            self.save_buttons(ui);
        });
        row(ui, |ui| match &self.fault {
            Some(fault) => {
                ui.colored_label(ui.visuals().error_fg_color, fault.to_string());
                self.fault.take_if(|_| ui.button("Dismiss").clicked());
            }
            None => {
                _ = egui::ScrollArea::horizontal()
                    .show(ui, |ui| tools::context(ui, self.editor_mut()))
            }
        });
    }

    fn save_buttons(&mut self, ui: &mut Ui) {
        let (save, save_as) = (command(ui, "Save", Key::S), ui.button("Save as…").clicked());
        if save || save_as {
            self.save_to(self.file.clone().filter(|_| save));
        }
    }

    /// Saves a sketch that has changes, or asks where to.
    pub fn save_changes(&mut self) {
        let changed = self.editors.iter().position(|(_, editor)| editor.is_modified);
        if let Some(other) = changed.filter(|_| !self.editor().is_modified) {
            self.current = other;
            self.start_afresh();
        }
        self.save_to(self.file.clone());
    }

    fn save_to(&mut self, file: Option<PathBuf>) {
        if let Some(file) = file {
            return self.save(&file);
        }
        let named = PathBuf::from(format!("{}.json", self.editors[self.current].0));
        self.prompt =
            FilePrompt::save("Save the sketch", &["json"], self.file.as_ref().unwrap_or(&named));
    }

    /// Every frame, in sight or not. Says whether the question is still open.
    pub fn ask_where_to_save(&mut self, context: &egui::Context) -> bool {
        self.prompt.show(context).into_iter().for_each(|file| self.save(&file));
        self.prompt.is_asking()
    }

    pub fn fault(&self) -> Option<String> {
        self.fault.as_ref().map(ToString::to_string)
    }

    fn save(&mut self, file: &Path) {
        self.fault = match super::is_json(file) {
            true => self.editor().sketch.save(file).err(),
            false => Some(FileError::new(
                file,
                "a sketch is saved as JSON, so the name must end in .json",
            )),
        };
        if self.fault.is_none() {
            self.file = Some(file.to_owned());
            self.editor_mut().is_modified = false;
        }
    }

    fn chooser(&mut self, ui: &mut Ui) {
        if self.editors.len() < 2 {
            return;
        }
        let choice = egui::ComboBox::from_id_salt("sketch");
        if choice
            .show_index(ui, &mut self.current, self.editors.len(), |at| self.editors[at].0.clone())
            .changed()
        {
            self.start_afresh();
        }
    }

    fn start_afresh(&mut self) {
        (self.sent, self.job, self.panel, self.view, self.file) = Default::default();
    }

    pub fn panel(&mut self, ui: &mut Ui, inks: Inks) {
        self.panel.show(ui, &mut self.editors[self.current].1, inks);
    }

    pub fn paper(&mut self, ui: &mut Ui) {
        self.view.show(ui, &mut self.editors[self.current].1);
        if self.sent != Some(self.editor().revision) {
            ui.ctx().request_repaint();
        }
    }
}
