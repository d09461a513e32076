//! The sketch as a document, with the analysis that follows every change.

use std::path::{Path, PathBuf};

use egui::{Context, Ui};

use super::editor::{Analysed, SketchEditor};
use super::panel::SidePanel;
use super::tools;
use super::view::SketchView;
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::keeper::{Change, Content, Keeper};
use crate::app::theme::Inks;
use crate::app::widgets::row;
use crate::sketch::{Sketch, Topic};
use crate::support::{Exhausted, FileError};

const APPLY_ALL: Command = Command::new(Menu::Tools, "Apply all fixes", icons::ICON_AUTO_FIX_HIGH)
    .hint("Make every suggested change");

#[derive(Clone, PartialEq)]
pub(super) struct NamedSketch {
    pub name: String,
    pub sketch: Sketch,
}

pub(super) struct Sketching {
    pub keeper: Keeper<NamedSketch>,
    /// The editor's sketch as the keeper knows it, and the revision that it is of.
    kept: (NamedSketch, u64),
    /// All the sketches of the file that was opened last, as it has them.
    siblings: Vec<NamedSketch>,
    pub editor: SketchEditor,
    /// The revision that was last sent for analysis, and the job while it runs.
    sent: Option<u64>,
    job: Option<Job<Result<Analysed, Exhausted>>>,
    panel: SidePanel,
    view: SketchView,
}

impl Default for NamedSketch {
    fn default() -> Self {
        Self { name: "sketch".into(), sketch: Sketch::default() }
    }
}

impl Content for NamedSketch {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn endings(&self) -> &'static [&'static str] {
        &["json"]
    }

    fn save(&mut self, file: &Path) -> Result<(), FileError> {
        self.sketch.save(file)
    }

    fn pack(&self) -> Option<Vec<u8>> {
        serde_json::to_vec(&(&self.name, self.sketch.to_json())).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self> {
        let (name, json): (String, String) = serde_json::from_slice(bytes).ok()?;
        Some(Self { name, sketch: Sketch::from_json(&json).ok()? })
    }
}

impl Sketching {
    /// A blank sketch, or the one that a crash left in `folder`.
    pub fn new(folder: Option<&Path>) -> Self {
        let mut named = NamedSketch::default();
        Self {
            keeper: Keeper::new("sketch", folder, &mut named),
            editor: SketchEditor::new(named.sketch.clone()),
            view: SketchView::new(&named.sketch),
            kept: (named, 0),
            siblings: Vec::new(),
            sent: None,
            job: None,
            panel: SidePanel::default(),
        }
    }

    /// Starts on the first of some sketches, or a blank one, once no change would be lost.
    pub fn offer(&mut self, sketches: Vec<(String, Sketch)>, file: Option<PathBuf>) {
        self.siblings =
            sketches.into_iter().map(|(name, sketch)| NamedSketch { name, sketch }).collect();
        self.keeper.replace(self.siblings.first().cloned().unwrap_or_default(), file);
    }

    /// Hands the editor's changes to the keeper, and takes the keeper's. Says whether there is now
    /// another sketch.
    pub fn tick(&mut self, context: &Context) -> bool {
        let (named, revision) = &mut self.kept;
        if *revision != self.editor.revision {
            named.sketch.clone_from(&self.editor.sketch);
        }
        let change = self.keeper.update(context, named);
        match change {
            Some(Change::Undone) => {
                self.editor.replace(named.sketch.clone());
                self.view.sketcher.reset();
            }
            Some(Change::Replaced) => {
                self.editor = SketchEditor::new(named.sketch.clone());
                self.view = SketchView::new(&named.sketch);
                (self.sent, self.job, self.panel) = Default::default();
            }
            _ => {}
        }
        *revision = self.editor.revision;
        change == Some(Change::Replaced)
    }

    /// Takes a finished analysis and starts the next. During a drag one is let run to its end, so
    /// that the verdict follows the sketch; otherwise an outdated one is dropped.
    pub fn update(&mut self, context: &Context) {
        let (editor, (named, _)) = (&mut self.editor, &mut self.kept);
        if let Some((revision, Ok(verdict))) = self.sent.zip(Job::finish(&mut self.job)) {
            editor.receive(revision, verdict);
            // The solver has moved the sketch onto its values. The user did not do that, so it is
            // no step to undo or to save.
            if editor.sketch != named.sketch {
                let drawn = named.sketch.clone();
                self.keeper.amend(named, |state| {
                    if state.sketch == drawn {
                        state.sketch.clone_from(&editor.sketch);
                    }
                });
            }
        }
        if self.sent != Some(editor.revision) && (self.job.is_none() || editor.drag.is_none()) {
            let sketch = editor.sketch.clone();
            self.sent = Some(editor.revision);
            self.job =
                Some(Job::start(context, move |budget| sketch.analyse(budget).map(Analysed::new)));
        }
    }

    pub fn headline(&mut self, ui: &mut Ui, inks: Inks) {
        match (&self.editor.verdict, &self.job) {
            _ if self.editor.sketch.points.is_empty() => {
                super::headline(ui, "Draw a shape, then dimension it.", Some(Topic::Free), inks)
            }
            (Some(Analysed { analysis, .. }), _) if analysis.is_only_a_picture() => {
                let (sentence, fault) = match self.editor.can_be_lifted() {
                    true => ("This picture lifts into space.", None),
                    false => ("This picture is of no polyhedron.", Some(Topic::Conflict)),
                };
                super::headline(ui, sentence, fault, inks);
            }
            (Some(Analysed { analysis, findings }), _) => {
                let gravest = findings.first().map(|finding| finding.topic);
                super::headline(ui, &analysis.headline(), gravest, inks);
            }
            (None, Some(job)) => job.show(ui),
            (None, None) => {
                ui.label("The check was cancelled.");
                self.sent = self.sent.filter(|_| !ui.button("Check again").clicked());
            }
        }
    }

    /// The next action. It keeps its place while there is nothing to do.
    pub fn fix_button(&mut self, ui: &mut Ui) {
        let analysis = self.editor.analysis().filter(|it| !it.is_only_a_picture());
        let fixes = analysis.map_or(&[][..], |analysis| &analysis.fixes);
        if APPLY_ALL.when(!fixes.is_empty()).primary(ui) {
            self.editor.replace(self.editor.sketch.fixed(fixes));
            self.view.sketcher.reset();
        }
    }

    pub fn tabs(&mut self, ui: &mut Ui) {
        self.panel.tabs(ui);
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        self.view.toolbar(ui, &mut self.editor);
        ui.separator();
        tools::own_tools(ui, &mut self.editor);
        self.chooser(ui);
    }

    /// What can be done with what is selected.
    pub fn selection_tools(&mut self, ui: &mut Ui) {
        let is_selecting = self.view.sketcher.is_selecting();
        row(ui, |ui| {
            egui::ScrollArea::horizontal()
                .show(ui, |ui| tools::context(ui, &mut self.editor, is_selecting));
        });
    }

    /// Each sketch of a file is a document of its own.
    fn chooser(&mut self, ui: &mut Ui) {
        let name = &self.kept.0.name;
        if self.siblings.len() < 2 || self.siblings.iter().all(|other| other.name != *name) {
            return;
        }
        egui::ComboBox::from_id_salt("sketch").selected_text(name).show_ui(ui, |ui| {
            for other in &self.siblings {
                if ui.selectable_label(other.name == *name, &other.name).clicked() {
                    self.keeper.replace(other.clone(), None);
                    ui.ctx().request_repaint();
                }
            }
        });
    }

    pub fn panel(&mut self, ui: &mut Ui, inks: Inks) {
        let before = self.editor.revision;
        self.panel.show(ui, &mut self.editor, inks);
        if self.editor.revision != before {
            self.view.sketcher.reset();
        }
    }

    pub fn paper(&mut self, ui: &mut Ui) {
        let editor = &mut self.editor;
        let motions = editor.analysis().map_or(0, |analysis| analysis.motions.len());
        editor.swing.update(ui.ctx(), editor.focus.motion, motions);
        self.view.show(ui, editor);
        if self.sent != Some(editor.revision) {
            ui.ctx().request_repaint();
        }
    }
}
