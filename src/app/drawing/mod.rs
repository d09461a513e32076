//! The Drawing workspace: the sheet on the left, one solid large, and all of them on the right.

mod bars;
mod captions;
mod choosing;
mod document;
mod editing;
mod export;
mod files;
mod guesses;
mod highlights;
mod history_tab;
#[cfg(test)]
mod keeping_tests;
mod narrowed;
mod panels;
mod panes;
mod repairs;
mod settling;
mod sheet_pane;
mod side_pane;
mod sizing;
mod solid_pane;
mod solved;
mod solving;
#[cfg(test)]
mod tests;
mod verdict;
mod work_file;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{CentralPanel, Context, Ui};

use self::choosing::Choosing;
use self::document::Document;
use self::editing::Editing;
use self::export::Export;
use self::files::Files;
use self::guesses::Guesses;
use self::highlights::Highlight;
use self::history_tab::HistoryTab;
use self::repairs::Repairs;
use self::settling::Settling;
use self::sheet_pane::SheetPane;
use self::side_pane::Tab;
use self::solid_pane::SolidPane;
use self::solved::{Outcome, Part, Solved};
use self::solving::Solving;
use self::work_file::WORK_ENDING;

use super::keeper::{Change, Keeper, Keeping};
use super::widgets::primary;
use super::{Desk, OpenDrawing, Request, Workspace};
use crate::drawing::{Settings, Sheet};

use crate::interpret::{Count, Options, Pick};

pub(super) struct DrawingSpace {
    document: Document,
    keeper: Keeper<Document>,
    files: Files,
    export: Export,
    editing: Editing,
    /// The document as it was last sent to be solved.
    asked: Document,
    /// Of the document, or of the one before it while that is being solved.
    outcome: Option<Outcome>,
    solving: Solving,
    /// The document's pick and the number of the picked solid, when they last agreed.
    agreed: (Option<Pick>, Option<Count>),
    tab: Tab,
    sheet: SheetPane,
    solid: SolidPane,
    choosing: Choosing,
    guesses: Guesses,
    settling: Settling,
    repairs: Repairs,
    history: HistoryTab,
    /// What the pointer was on in the last frame.
    hovered: Option<Highlight>,
}

impl Workspace for DrawingSpace {
    fn name(&self) -> &'static str {
        "Drawing"
    }

    fn endings(&self) -> &'static [&'static str] {
        &["dxf", "dwg", "svg", "pdf", WORK_ENDING]
    }

    fn open(&mut self, context: &Context, files: &[PathBuf]) {
        self.files.open(context, files);
    }

    fn adopt(&mut self, _: &Context, name: &str, bytes: &[u8]) -> bool {
        self.files.forget();
        self.keeper.replace(Document::of_bytes(name, bytes.into()), None);
        true
    }

    fn begin(&mut self, _: &Context) {
        self.files.forget();
        self.keeper.replace(Document::default(), None);
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        vec![&mut self.keeper]
    }

    fn tick(&mut self, context: &Context) {
        self.export.update(context);
        self.take_files(context);
        if self.keeper.update(context, &mut self.document) == Some(Change::Replaced) {
            self.start_afresh(context);
        }
        if !self.document.is_same_problem(&self.asked) {
            self.solve(context);
        }
        if let Some(outcome) = self.solving.news(self.outcome.as_ref()) {
            self.outcome = Some(outcome);
            self.agreed = (self.asked.pick.clone(), self.solved().and_then(|it| it.picked.clone()));
            (self.guesses, self.settling, self.repairs, self.hovered) = Default::default();
            self.choosing.start_anew();
        }
        if let Some(Ok(solved)) = self.outcome.as_mut().map(|it| &mut it.solved) {
            self.choosing.follow(context, solved, &self.document.answers);
            self.solid.ghost(self.tab == Tab::Solids && self.choosing.is_asking(solved));
        }
        self.agree_on_pick();
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let part = self.solved().and_then(|solved| {
            let shown = solved.shown();
            (solved.solutions.count() != 0).then(|| solved.parts.get(ui.ctx(), &shown))?
        });
        let fault = part.as_ref().and_then(|part| part.as_ref().err()).map(ToString::to_string);
        let part: Option<Arc<Part>> =
            part.and_then(Result::ok).or_else(|| self.outcome.as_ref()?.nearest.clone());
        desk.drawing = self.outcome.as_ref().map(|outcome| OpenDrawing {
            sheet: outcome.sheet.clone(),
            settings: self.document.settings.clone(),
            picked: part
                .as_ref()
                .filter(|part| part.number.is_some())
                .map(|part| part.solid.clone()),
        });
        if self.editing.is_on {
            return self.edit(ui, part.as_deref());
        }
        self.top_bar(ui, part.as_deref(), fault);
        if self.outcome.is_none() {
            CentralPanel::default().show(ui, |ui| self.invite(ui, desk));
            return;
        }
        self.bottom_bar(ui);
        let given = self.document.settings.given.clone();
        let hovered = self.panes(ui, part.as_deref());
        self.take_history_action(part.as_deref(), desk);
        if hovered != self.hovered {
            self.hovered = hovered;
            ui.ctx().request_repaint();
        }
        // An answer to a guess says which solid is meant, and outranks an earlier pick.
        if self.document.settings.given != given {
            self.document.pick = None;
        }
        self.agree_on_pick();
    }
}

/// A drawing's or a work file's sheet, and what has been said about it.
pub(super) fn read_for_picture(file: &Path) -> Option<(Sheet, Settings, Options, Option<Pick>)> {
    let document = Document::open(&[file.into()]).ok()?;
    Some((document.sheet().ok()?, document.settings, document.options, document.pick))
}

impl DrawingSpace {
    /// Unsaved work is kept in `folder`. If a crash left some there, it opens on that.
    pub fn new(folder: Option<&Path>) -> Self {
        let mut document = Document::default();
        Self {
            keeper: Keeper::new("drawing", folder, &mut document),
            document,
            files: Files::default(),
            export: Export::default(),
            editing: Editing::default(),
            asked: Document::default(),
            outcome: None,
            solving: Solving::default(),
            agreed: (None, None),
            tab: Tab::default(),
            sheet: SheetPane::default(),
            solid: SolidPane::default(),
            choosing: Choosing::default(),
            guesses: Guesses::default(),
            settling: Settling::default(),
            repairs: Repairs::default(),
            history: HistoryTab::default(),
            hovered: None,
        }
    }

    /// Drops all that was shown of the last drawing, now that another has its place.
    fn start_afresh(&mut self, context: &Context) {
        (self.asked, self.outcome, self.solving, self.hovered) = Default::default();
        (self.tab, self.sheet, self.solid, self.choosing) = Default::default();
        self.files.arrive(context);
        self.files.watch(context, &self.document);
        self.editing = Editing::afresh(&self.document);
    }

    fn solved(&mut self) -> Option<&mut Solved> {
        self.outcome.as_mut()?.solved.as_mut().ok()
    }

    /// Keeps the two forms of the pick in step. The panels choose a solid by its number, while the
    /// document, and so Undo, holds it by its geometry.
    fn agree_on_pick(&mut self) {
        let Some(Ok(solved)) = self.outcome.as_mut().map(|it| &mut it.solved) else { return };
        if solved.picked != self.agreed.1 {
            self.document.pick = solved.pick();
        } else if self.document.pick != self.agreed.0 {
            solved.picked = self.document.pick.as_ref().and_then(|it| solved.solutions.recall(it));
        } else {
            return;
        }
        self.agreed = (self.document.pick.clone(), solved.picked.clone());
    }

    fn solve(&mut self, context: &Context) {
        self.asked = self.document.clone();
        self.files.watch(context, &self.document);
        if self.document.files.is_empty() {
            (self.outcome, self.solving) = Default::default();
        } else {
            self.solving = Solving::start(context, self.asked.clone(), self.asked.pick.clone());
        }
    }

    /// What an empty workspace shows.
    fn invite(&self, ui: &mut Ui, desk: &mut Desk) {
        ui.vertical_centered(|ui| {
            ui.add_space(ui.available_height() / 3.0);
            if !self.solving.is_on() && !self.files.is_reading() {
                ui.weak("Drop a drawing here, or choose a sample on the start page.");
                if primary(ui, "Open a drawing…").clicked() {
                    desk.request = Some(Request::Browse);
                }
            }
        });
    }
}
