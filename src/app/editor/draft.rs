//! A sheet that is being edited: opening, saving, and never losing its lines unasked.

use std::path::{Path, PathBuf};

use egui::{Context, Key, Modifiers, Ui, ViewportCommand};

use super::Editor;
use super::recovery::{Recovery, Unsaved};
use crate::app::paper::{Outlook, Paper};
use crate::app::prompt::{FilePrompt, Parting, ask_to_save};
use crate::drawing::drafting::Mitre;
use crate::drawing::{Page, Settings, Sheet, Source, Stroke};
use crate::geometry::{Bounds2, Point2};
use crate::support::FileError;

/// What a blank sheet shows at first, in millimetres.
const BLANK: Bounds2 = Bounds2 { min: Point2::new(-10.0, -10.0), max: Point2::new(150.0, 120.0) };

/// What would drop the lines.
#[derive(Clone, Copy, PartialEq)]
enum Leaving {
    Blank,
    Close,
}

pub(in crate::app) struct Draft {
    pub editor: Editor,
    /// All of the sheet but the part's lines.
    rest: Sheet,
    opened: Option<PathBuf>,
    /// Where the user chose to save. Only then does Ctrl+S write without asking.
    target: Option<PathBuf>,
    saved: Vec<Stroke>,
    /// The revision that was last noticed.
    noticed: Option<u64>,
    fit: Bounds2,
    outlook: Outlook,
    recovery: Option<Recovery>,
    leaving: Option<Leaving>,
    saving: FilePrompt,
    /// What came of the last thing asked for.
    pub notice: String,
}

impl Default for Draft {
    fn default() -> Self {
        Self::blank(None)
    }
}

impl Draft {
    /// A blank sheet, or the work that a crash left in `folder`.
    pub fn new(folder: Option<&Path>) -> Self {
        let mut draft = Self::blank(folder.and_then(Recovery::claim));
        if let Some(unsaved) = draft.recovery.as_ref().and_then(Recovery::left_behind) {
            let lost = unsaved.opened.as_ref().and_then(|file| draft.open(file).err());
            draft.editor.change(|strokes| *strokes = unsaved.strokes());
            draft.editor.mitre = unsaved.mitre;
            draft.notice = lost.map_or("Unsaved lines were recovered.".into(), |why| {
                format!("Unsaved lines were recovered, without the rest of their sheet: {why}")
            });
        }
        draft
    }

    fn blank(recovery: Option<Recovery>) -> Self {
        Self {
            editor: Editor::new(Vec::new()),
            rest: Sheet::default(),
            opened: None,
            target: None,
            saved: Vec::new(),
            noticed: None,
            fit: BLANK,
            outlook: Outlook::default(),
            recovery,
            leaving: None,
            saving: FilePrompt::default(),
            notice: String::new(),
        }
    }

    pub fn open(&mut self, file: &Path) -> Result<(), FileError> {
        self.load(
            Sheet::open(&Source::Sheet(file.into()))?,
            &Settings::default(),
            Some(file.into()),
        );
        Ok(())
    }

    /// Starts on a sheet, which came from the file `opened` if from any.
    pub fn load(&mut self, mut rest: Sheet, settings: &Settings, opened: Option<PathBuf>) {
        let (reading, bounds) = (rest.reading(settings).ok(), rest.bounds());
        let mitre = reading.as_ref().and_then(|reading| Mitre::of(&reading.drawing));
        let (roles, millimetres) = match reading {
            Some(reading) => (reading.roles, reading.millimetres),
            None => (rest.roles(settings), rest.millimetres(settings)),
        };
        let saved = rest.take_strokes(&roles);
        *self = Self {
            editor: Editor { mitre, millimetres, ..Editor::new(saved.clone()) },
            fit: bounds.grown(0.05 * bounds.size().max().max(1.0)),
            opened,
            rest,
            saved,
            ..Self::blank(self.recovery.take())
        };
    }

    pub fn is_unsaved(&self) -> bool {
        self.editor.strokes() != self.saved
    }

    /// The sheet as it stands, at true size.
    pub fn page(&self) -> Page {
        let sheet = self.rest.with_strokes(self.editor.strokes());
        Page::of_sheet(&sheet, self.editor.millimetres, |mark| Some(sheet.marks[mark].role.into()))
    }

    /// Whether the lines have changed since this was last asked. If so, they are kept on disk.
    pub fn has_changed(&mut self) -> bool {
        if self.noticed.replace(self.editor.revision()) == self.noticed {
            return false;
        }
        self.back_up();
        true
    }

    /// Has the lines count as changed, for one who has lost sight of them.
    pub fn resume(&mut self) {
        self.noticed = None;
    }

    fn back_up(&mut self) {
        let Some(recovery) = &self.recovery else { return };
        let unsaved =
            || Unsaved::new(self.opened.clone(), self.editor.mitre, self.editor.strokes());
        if !self.is_unsaved() {
            recovery.forget();
        } else if let Err(why) = recovery.keep(&unsaved()) {
            self.notice = format!("These lines would not survive a crash: {why}");
        }
    }

    pub fn save(&mut self, file: &Path) -> Result<(), FileError> {
        self.page().save(file)?;
        // A PDF rounds its lines and does not say which are which, so it saves nothing.
        if !file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("pdf")) {
            (self.saved, self.target) = (self.editor.strokes().to_vec(), Some(file.into()));
        }
        self.notice = format!("Wrote {}.", file.display());
        self.back_up();
        Ok(())
    }

    fn ask_where_to_save(&mut self) {
        let beside = |file: &PathBuf| {
            file.with_file_name(format!(
                "{}-edited.dxf",
                file.file_stem().unwrap_or_default().display()
            ))
        };
        let suggested = self.target.clone().or(self.opened.as_ref().map(beside));
        let suggested = suggested.unwrap_or("drawing.dxf".into());
        self.saving = FilePrompt::save("Save the drawing", &["dxf", "svg"], &suggested);
    }

    fn report(&mut self, outcome: Result<(), FileError>) {
        if let Err(why) = outcome {
            self.notice = why.to_string();
        }
    }

    /// The buttons for files, and then the editor's tools.
    pub fn toolbar(&mut self, ui: &mut Ui) {
        if ui.button("Blank sheet").clicked() {
            self.leaving = Some(Leaving::Blank);
        }
        let is_keyed = ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S));
        let is_clicked = ui.button("Save as…").on_hover_text("Ctrl+S saves again").clicked();
        match self.target.clone() {
            Some(file) if is_keyed => {
                let outcome = self.save(&file);
                self.report(outcome);
            }
            _ if is_keyed || is_clicked => self.ask_where_to_save(),
            _ => {}
        }
        ui.separator();
        self.editor.toolbar(ui);
    }

    /// The sheet under the editor's hand.
    pub fn paper(&mut self, ui: &mut Ui) -> Paper {
        let paper = self.outlook.show(ui, self.fit);
        paper.paint_grid();
        self.rest.marks.iter().for_each(|mark| paper.curve(&mark.curve, 0.7, paper.inks.faint));
        self.rest.texts.iter().for_each(|text| paper.lettering(text, paper.inks.faint));
        self.editor.edit(ui, &paper, None);
        paper
    }

    /// Asks what must be asked. Call it every frame, in sight or not, so that closing asks first.
    pub fn guard(&mut self, context: &Context) {
        if self.is_unsaved() && context.input(|input| input.viewport().close_requested()) {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.leaving = Some(Leaving::Close);
        }
        if let Some(file) = self.saving.show(context) {
            let outcome = self.save(&file);
            self.report(outcome);
        }
        if let Some(leaving) = self.leaving.filter(|_| !self.saving.is_asking())
            && (!self.is_unsaved() || self.may_drop(context))
        {
            self.leave(leaving, context);
        }
    }

    fn may_drop(&mut self, context: &Context) -> bool {
        let answer = ask_to_save(context, "your drawing", Some(self.notice.clone()));
        match answer {
            Some(Parting::Save) => self.ask_where_to_save(),
            Some(Parting::Stay) => self.leaving = None,
            _ => {}
        }
        answer == Some(Parting::Discard)
    }

    fn leave(&mut self, leaving: Leaving, context: &Context) {
        self.leaving = None;
        *self = Self::blank(self.recovery.take());
        self.back_up();
        if leaving == Leaving::Close {
            context.send_viewport_cmd(ViewportCommand::Close);
        }
    }
}
