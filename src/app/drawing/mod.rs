//! The Drawing workspace: the sheet on the left, one solid large, and all of them on the right.

mod bars;
mod captions;
mod choosing;
mod document;
mod editing;
mod export;
mod features;
mod files;
mod guesses;
mod highlights;
#[cfg(test)]
mod keeping_tests;
mod panels;
mod panes;
mod repairs;
mod settling;
mod sheet_pane;
mod sizing;
mod solid_pane;
mod solved;
mod solving;
mod standing;
#[cfg(test)]
mod tests;
mod work_file;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{CentralPanel, Context, ScrollArea, Ui};

use self::choosing::{Bench, Choosing};
use self::document::Document;
use self::editing::Editing;
use self::export::Export;
use self::features::Features;
use self::files::Files;
use self::guesses::Guesses;
use self::highlights::Highlight;
use self::repairs::Repairs;
use self::settling::Settling;
use self::sheet_pane::SheetPane;
use self::solid_pane::SolidPane;
use self::solved::{Outcome, Part, Solved};
use self::solving::Solving;
use self::work_file::WORK_ENDING;
use super::command::{Command, Menu, icons};
use super::keeper::{Change, Keeper, Keeping};
use super::widgets::primary;
use super::{Desk, OpenDrawing, Request, Workspace, notice};
use crate::drawing::{Settings, Sheet};
use crate::history::Stated;
use crate::interpret::{Count, Options, Pick};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Solids,
    Settle,
    History,
    Reading,
    Details,
}

const TABS: [(Tab, Command); 5] = [
    (Tab::Solids, tab("Solids", icons::ICON_GRID_VIEW, "Pick the solid, or repair the drawing")),
    (Tab::Settle, tab("Settle", icons::ICON_RULE, "What to add so that only your solid fits")),
    (Tab::History, tab("History", icons::ICON_ACCOUNT_TREE, "The features that build the solid")),
    (Tab::Reading, tab("Reading", icons::ICON_TUNE, "Correct the views, scale, units and layers")),
    (Tab::Details, tab("Details", icons::ICON_INFO, "The size of the problem")),
];

const fn tab(name: &'static str, symbol: super::command::Icon, hint: &'static str) -> Command {
    Command::new(Menu::Tools, name, symbol).hint(hint)
}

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
    features: Features,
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

    fn adopt(&mut self, _: &Context, name: &str, dxf: &[u8]) -> bool {
        self.files.forget();
        self.keeper.replace(Document::of_bytes(name, dxf.into()), None);
        true
    }

    fn begin(&mut self, _: &Context) {
        self.files.forget();
        self.keeper.replace(Document::default(), None);
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        vec![&mut self.keeper]
    }

    fn guard(&mut self, context: &Context) {
        self.export.keep_up(context);
        self.take_files(context);
        if self.keeper.keep_up(context, &mut self.document) == Some(Change::Replaced) {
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
        self.see_to_wish(part.as_deref(), desk);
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
            features: Features::default(),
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

    /// The panels pick a solid by its number, and Undo by its geometry. Each follows the other.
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

    fn tabs(ui: &mut Ui, shown: &mut Tab) {
        for (tab, command) in TABS {
            let command = command.on(*shown == tab);
            // Five words are too many for a narrow pane, and this tab is the least used.
            if if tab == Tab::Details { command.icon(ui) } else { command.words(ui) } {
                *shown = tab;
            }
        }
    }

    fn side_panel(&mut self, ui: &mut Ui, part: Option<&Part>, marks: &mut Vec<Highlight>) {
        let Some(outcome) = &mut self.outcome else { return };
        let settings = &mut self.document.settings;
        let scrolled = ScrollArea::vertical().auto_shrink(false);
        match (self.tab, &mut outcome.solved) {
            (Tab::Solids | Tab::Settle | Tab::History | Tab::Details, Err(why))
                if self.solving.is_on() =>
            {
                ui.weak(why.as_str());
            }
            (Tab::Reading, _) | (_, Err(_)) => {
                scrolled.show(ui, |ui| {
                    panels::reading(ui, outcome, &mut self.document, &mut self.sheet)
                });
            }
            (Tab::History, Ok(solved)) => {
                self.features.show(ui, part, || Stated::of(&outcome.sheet, &solved.reading), marks)
            }
            (Tab::Details, Ok(solved)) => panels::details(ui, &solved.solutions),
            (Tab::Solids | Tab::Settle, Ok(solved)) if solved.solutions.count() == 0 => {
                part.into_iter().for_each(|part| panels::nearest(ui, part));
                self.guesses.show(ui, part, 0.5 * ui.available_height(), settings, marks);
                scrolled.show(ui, |ui| {
                    // A repair is of the sheet that was solved, which the document may no longer be.
                    if self.solving.is_on() {
                        ui.disable();
                    }
                    self.repairs.show(ui, &outcome.sheet, solved, &mut self.document)
                });
            }
            (Tab::Settle, Ok(solved)) => {
                scrolled.show(ui, |ui| {
                    self.settling.show(ui, solved, &self.document, &mut self.solid.orbit, marks)
                });
                let written = self.settling.save(ui, &outcome.sheet, solved);
                written.into_iter().for_each(|news| notice::tell(ui.ctx(), news));
            }
            (Tab::Solids, Ok(solved)) if solved.solutions.count() == 1 => {
                self.guesses.show(ui, part, 0.6 * ui.available_height(), settings, marks);
                scrolled
                    .show(ui, |ui| part.into_iter().for_each(|it| self.solid.properties(ui, it)));
            }
            (Tab::Solids, Ok(solved)) => {
                let (orbit, answers) = (&mut self.solid.orbit, &mut self.document.answers);
                let mut bench = Bench { solved, shown: part, orbit, answers, marks };
                self.choosing.tools(ui, &mut bench);
                if self.choosing.is_browsing() {
                    self.guesses.show(ui, part, 0.5 * ui.available_height(), settings, bench.marks);
                }
                self.choosing.show(ui, &mut bench);
            }
        }
    }
}
