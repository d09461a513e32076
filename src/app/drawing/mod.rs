//! The Drawing workspace: the sheet on the left, one solid large, and all of them on the right.

mod asking;
mod document;
mod editing;
mod files;
mod gallery;
mod guesses;
mod highlights;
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

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, CentralPanel, Context, Key, Layout, Panel, ScrollArea, Ui};

use self::asking::Asking;
use self::document::{Document, WORK_ENDING};
use self::editing::Editing;
use self::files::Files;
use self::gallery::Gallery;
use self::guesses::Guesses;
use self::highlights::Highlight;
use self::repairs::Repairs;
use self::settling::Settling;
use self::sheet_pane::SheetPane;
use self::solid_pane::SolidPane;
use self::solved::{Outcome, Part, Solved};
use self::solving::Solving;
use super::history::History;
use super::job::Job;
use super::theme::Inks;
use super::widgets::{command, headline, primary, row};
use super::{Desk, OpenDrawing, Request, Workspace};
use crate::interpret::Pick;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Tab {
    #[default]
    Solids,
    Settle,
    Reading,
    Details,
}

const TABS: [(Tab, &str); 4] = [
    (Tab::Solids, "Solids"),
    (Tab::Settle, "Settle"),
    (Tab::Reading, "Reading"),
    (Tab::Details, "Details"),
];

#[derive(Default)]
pub(super) struct DrawingSpace {
    document: Document,
    history: History<Document>,
    files: Files,
    editing: Editing,
    /// Of the document, or of the one before it while that is being solved.
    outcome: Option<Outcome>,
    solving: Solving,
    watching: Option<Job<bool>>,
    /// The last pick, which outlives a state of the drawing that has no such solid.
    pick: Option<Pick>,
    tab: Tab,
    sheet: SheetPane,
    solid: SolidPane,
    gallery: Gallery,
    guesses: Guesses,
    asking: Asking,
    settling: Settling,
    repairs: Repairs,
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
        match Document::open(files) {
            Ok((document, pick)) => {
                self.begin(context, document, pick);
                self.files.work = files
                    .first()
                    .filter(|file| file.extension().is_some_and(|it| it == WORK_ENDING))
                    .cloned();
            }
            Err(why) if self.outcome.is_some() => self.files.notice = Some(Err(why)),
            Err(why) => self.outcome = Some(Outcome::failed(why)),
        }
    }

    fn adopt(&mut self, context: &Context, name: &str, dxf: &[u8]) -> bool {
        self.begin(context, Document::of_bytes(name, dxf.into()), None);
        true
    }

    fn has_recovered(&self) -> bool {
        self.editing.is_on
    }

    fn guard(&mut self, context: &Context) {
        self.editing.draft.guard(context);
        if let Some(outcome) = self.solving.news(self.outcome.as_ref()) {
            self.outcome = Some(outcome);
            (self.gallery, self.hovered) = (Gallery::default(), None);
            (self.guesses, self.asking, self.settling, self.repairs) = Default::default();
            self.solid.forget();
        }
        if Job::finish(&mut self.watching) == Some(true) {
            self.reload(context);
        }
        if self.files.ask(context, &self.document) {
            self.save();
        }
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let part = self.solved().and_then(|solved| {
            let shown = solved.shown();
            (solved.solutions.count() != 0).then(|| solved.parts.get(ui.ctx(), &shown))?
        });
        let fault = part.as_ref().and_then(|part| part.as_ref().err()).map(ToString::to_string);
        let part: Option<Arc<Part>> =
            part.and_then(Result::ok).or_else(|| self.outcome.as_ref()?.nearest.clone());
        if self.editing.is_on {
            return self.edit(ui, part.as_deref());
        }
        Panel::top("drawing headline")
            .show(ui, |ui| row(ui, |ui| self.top_row(ui, part.as_deref(), fault)));
        if self.outcome.is_none() {
            CentralPanel::default().show(ui, |ui| self.invite(ui, desk));
            return;
        }
        let before = self.document.clone();
        self.notes(ui);
        let guessed = part.as_deref().map(|part| guesses::tint(part, Inks::of(ui)));
        let mut marks = Vec::from_iter(guessed.into_iter().chain(self.hovered.clone()));
        let side = Panel::right("drawing side").default_size(300.0).size_range(260.0..=480.0);
        side.show(ui, |ui| self.side_panel(ui, part.as_deref(), &mut marks));
        let hovered = self.panes(ui, part.as_deref(), &marks);
        if hovered != self.hovered {
            self.hovered = hovered;
            ui.ctx().request_repaint();
        }
        if self.document != before {
            // An answer says which solid is meant, and outranks an earlier pick.
            if self.document.settings.given != before.settings.given {
                self.forget_pick();
            }
            self.history.record(before);
            self.solve(ui.ctx());
        }
        desk.drawing = self.outcome.as_ref().map(|outcome| OpenDrawing {
            sheet: outcome.sheet.clone(),
            settings: self.document.settings.clone(),
            picked: part.filter(|part| part.number.is_some()).map(|part| part.solid.clone()),
        });
    }
}

impl DrawingSpace {
    /// Starts on another drawing. Corrections that were not saved stay one Undo away.
    fn begin(&mut self, context: &Context, document: Document, pick: Option<Pick>) {
        let mut old = std::mem::take(self);
        self.editing.draft = old.editing.draft;
        if old.document != old.files.saved {
            self.history = std::mem::take(&mut old.history);
            self.history.record(old.document);
        }
        (self.files.saved, self.document, self.pick) = (document.clone(), document, pick);
        self.solve(context);
    }

    fn solved(&mut self) -> Option<&mut Solved> {
        self.outcome.as_mut()?.solved.as_mut().ok()
    }

    fn remember_pick(&mut self) {
        self.pick = self.solved().and_then(|solved| solved.pick()).or(self.pick.take());
    }

    fn forget_pick(&mut self) {
        self.pick = None;
        self.solved().into_iter().for_each(|solved| solved.picked = None);
    }

    fn solve(&mut self, context: &Context) {
        self.remember_pick();
        let (document, pick) = (self.document.clone(), self.pick.clone());
        self.watching = document.is_on_disk().then(|| Job::wait(context, document.watch()));
        self.solving = Solving::start(context, document, pick);
    }

    fn reload(&mut self, context: &Context) {
        match self.document.reloaded() {
            Ok(fresh) => {
                if self.document == self.files.saved {
                    self.files.saved = fresh.clone();
                }
                self.history.record(std::mem::replace(&mut self.document, fresh));
                self.files.notice = Some(Ok(format!("Read {} again.", self.document.name())));
            }
            Err(why) => self.files.notice = Some(Err(why)),
        }
        self.solve(context);
    }

    fn save(&mut self) {
        self.remember_pick();
        self.files.save(&self.document, self.pick.clone());
    }

    fn invite(&self, ui: &mut Ui, desk: &mut Desk) {
        ui.vertical_centered(|ui| {
            ui.add_space(ui.available_height() / 3.0);
            if !self.solving.is_on() {
                ui.weak("Drop a drawing here, or choose a sample under Trivue.");
                if primary(ui, "Open a drawing…").clicked() {
                    desk.request = Some(Request::Browse);
                }
            }
        });
    }

    /// One sentence on where things stand, and the next things to do.
    fn top_row(&mut self, ui: &mut Ui, part: Option<&Part>, fault: Option<String>) {
        let inks = Inks::of(ui);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.editing_button(ui);
            if self.document != Document::default() {
                if self.files.buttons(ui, &self.document, part) {
                    self.save();
                }
                if self.document.is_on_disk() && command(ui, "Reload", Key::R) {
                    self.reload(ui.ctx());
                }
                if self.history.buttons(ui, &mut self.document) {
                    self.solve(ui.ctx());
                }
                let before = self.document.clone();
                self.outcome.iter().for_each(|it| panels::choosers(ui, it, &mut self.document));
                if self.document != before {
                    self.history.record(before);
                    self.solve(ui.ctx());
                }
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                match (&self.outcome, fault) {
                    _ if self.solving.is_on() => self.solving.show(ui),
                    (None, _) => headline(ui, "No drawing is open.", inks.faint),
                    (_, Some(why)) => headline(ui, &why, inks.wrong),
                    (Some(outcome), _) => {
                        let colour = if outcome.has_fit() { inks.line } else { inks.wrong };
                        headline(ui, &outcome.standing(), colour);
                    }
                }
            });
        });
    }

    /// What the user should know before trusting the result, and what came of their last command.
    fn notes(&mut self, ui: &mut Ui) {
        let inks = Inks::of(ui);
        let solved = self.outcome.iter().flat_map(|outcome| &outcome.solved);
        let assumed =
            solved.clone().flat_map(|solved| solved.reading.assumed.iter().map(String::as_str));
        let about = Vec::from_iter([self.document.name()].into_iter().chain(assumed)).join("   ");
        let warnings = solved.flat_map(|solved| {
            let caveats = solved.solutions.caveats().into_iter().map(|caveat| caveat.to_string());
            let lost = solved.lost_pick && solved.picked.is_none();
            let faults = solved.reading.layout_faults.iter().cloned();
            faults
                .chain(caveats)
                .chain(lost.then(|| "The solid that you picked is not one of these.".to_owned()))
        });
        Panel::bottom("drawing notes").show(ui, |ui| {
            if let Some(Outcome { sheet, solved: Ok(solved), .. }) = &self.outcome {
                panels::other_unit(ui, sheet, &solved.reading, &mut self.document.settings);
            }
            warnings.for_each(|warning| _ = ui.colored_label(inks.hint, warning));
            match &self.files.notice {
                Some(Ok(done)) => ui.colored_label(inks.good, done),
                Some(Err(why)) => ui.colored_label(inks.wrong, why.to_string()),
                None => ui.add(egui::Label::new(egui::RichText::new(about).weak()).truncate()),
            }
        });
    }

    fn side_panel(&mut self, ui: &mut Ui, part: Option<&Part>, marks: &mut Vec<Highlight>) {
        let Some(outcome) = &mut self.outcome else { return };
        let settings = &mut self.document.settings;
        row(ui, |ui| {
            TABS.into_iter()
                .for_each(|(tab, name)| _ = ui.selectable_value(&mut self.tab, tab, name))
        });
        let scrolled = ScrollArea::vertical().auto_shrink(false);
        match (self.tab, &mut outcome.solved) {
            (Tab::Solids | Tab::Settle | Tab::Details, Err(why)) if self.solving.is_on() => {
                ui.weak(why.as_str());
            }
            (Tab::Reading, _) | (_, Err(_)) => {
                scrolled.show(ui, |ui| {
                    panels::reading(ui, outcome, &mut self.document, &mut self.sheet)
                });
            }
            (Tab::Details, Ok(solved)) => panels::details(ui, &solved.solutions),
            (Tab::Solids | Tab::Settle, Ok(solved)) if solved.solutions.count() == 0 => {
                part.into_iter().for_each(|part| panels::nearest(ui, part));
                self.guesses.show(ui, part, 0.5 * ui.available_height(), settings, marks);
                scrolled.show(ui, |ui| {
                    self.repairs.show(ui, &outcome.sheet, solved, &mut self.document)
                });
            }
            (Tab::Settle, Ok(solved)) => {
                scrolled.show(ui, |ui| {
                    self.settling.show(ui, solved, &self.document, &mut self.solid.orbit, marks)
                });
                let written = self.settling.save(ui, &outcome.sheet, solved);
                self.files.notice = written.or(self.files.notice.take());
            }
            (Tab::Solids, Ok(solved)) => {
                let share = if solved.solutions.count() == 1 { 0.7 } else { 0.5 };
                self.guesses.show(ui, part, share * ui.available_height(), settings, marks);
                if solved.solutions.count() != 1 {
                    self.asking.show(ui, solved, marks);
                }
                self.gallery.show(ui, solved, part, &mut self.solid.orbit, self.asking.narrowed());
                if let Some((part, rival)) = part.zip(self.gallery.hovered.take()) {
                    marks.extend(Highlight::of_difference(part, &rival, Inks::of(ui).hint));
                }
            }
        }
    }
}
