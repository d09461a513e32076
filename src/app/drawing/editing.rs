//! The sketcher in the Drawing workspace. Each change to the lines is a change to the document, and
//! so is solved, undone, saved and recovered like any other.

mod draft;
#[cfg(test)]
mod tests;

use egui::{Context, Panel, Ui};

use self::draft::Draft;
use super::document::Document;
use super::panes::{SHEET, SOLID};
use super::solved::{Outcome, Part};
use super::{DrawingSpace, sheet_pane};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::notice;
use crate::app::panes::{Panes, Plan};
use crate::app::paper::{PanZoom, Paper};
use crate::app::prompt::FilePrompt;
use crate::app::sketcher::{FIT, LineEditor};
use crate::app::theme::{self, Inks};
use crate::app::widgets::{headline, leading, row, trailing};
use crate::drawing::Stroke;
use crate::geometry::Bounds2;
use crate::support::FileError;

const EDIT: Command = Command::new(Menu::Edit, "Edit lines", icons::ICON_EDIT)
    .hint("Draw on the sheet. It is solved after every change.");
const DRAW: Command =
    Command::new(Menu::Edit, "Draw", icons::ICON_EDIT).hint("Draw views on a blank sheet");
const DONE: Command =
    Command::new(Menu::Edit, "Done", icons::ICON_CHECK).hint("Go back to the solids");
const EXPORT: Command = Command::new(Menu::File, "Export sheet…", icons::ICON_DOWNLOAD)
    .hint("As DXF, SVG or PDF, at true size");

static PLAN: Plan = Plan::Row(&[(2.0, Plan::Pane(SHEET)), (1.0, Plan::Pane(SOLID))]);

/// A sheet, and the lines of it that can be edited.
type Loaded = (Draft, Vec<Stroke>);

#[derive(Default)]
pub(super) struct Editing {
    pub is_on: bool,
    /// The document whose lines the editor has, or is about to get.
    of: Document,
    loading: Option<Job<Result<Loaded, FileError>>>,
    draft: Draft,
    editor: LineEditor,
    /// What the paper fits. It holds still while lines come and go.
    fit: Option<Bounds2>,
    pan_zoom: PanZoom,
    exporting: FilePrompt,
}

impl Editing {
    /// On another document. A blank one has nothing to show but the tools.
    pub fn afresh(document: &Document) -> Self {
        Self { is_on: document.files.is_empty(), ..Self::default() }
    }

    /// Loads the document's lines into the editor if something else has changed the document, such
    /// as Undo.
    fn update(&mut self, context: &Context, document: &Document) {
        if !document.is_same_problem(&self.of) {
            let own = document.clone();
            (self.of, self.loading) =
                (own.clone(), Some(Job::start(context, move |_| Draft::of(&own))));
        }
        match Job::finish(&mut self.loading) {
            Some(Ok((draft, strokes))) => self.take(draft, strokes),
            Some(Err(why)) => {
                notice::tell(context, Err(why));
                *self = Self::default();
            }
            None => {}
        }
        if let Some(file) = self.exporting.show(context) {
            let written = self.draft.page(self.editor.strokes()).save(&file);
            notice::tell(context, written.map(|()| format!("Wrote {}.", file.display())));
        }
    }

    fn take(&mut self, draft: Draft, strokes: Vec<Stroke>) {
        let sketcher = &mut self.editor.sketcher;
        if draft.millimetres != self.draft.millimetres {
            (self.fit, self.pan_zoom, sketcher.mitre) = Default::default();
        }
        (sketcher.mitre, sketcher.millimetres) =
            (sketcher.mitre.or(draft.mitre), draft.millimetres);
        self.editor.set_strokes(strokes);
        self.draft = draft;
    }

    fn tools(&mut self, ui: &mut Ui, document: &Document) {
        self.editor.toolbar(ui);
        ui.separator();
        if FIT.icon(ui) {
            let lines = self.editor.strokes().iter().map(|stroke| stroke.curve.bounds());
            let all = Bounds2::around(lines.chain([self.draft.bounds]));
            (self.fit, self.pan_zoom) = (Some(all), PanZoom::default());
        }
        if EXPORT.when(!document.files.is_empty()).icon(ui) {
            let suggested = document.beside("edited.dxf");
            self.exporting =
                FilePrompt::save("Export the sheet", &["dxf", "svg", "pdf"], &suggested);
        }
    }

    /// The sheet under the sketcher. Lines that are being replaced cannot be edited.
    fn paper(&mut self, ui: &mut Ui, document: &mut Document) -> Paper {
        let is_loading = self.loading.is_some();
        self.fit = self.fit.or((!is_loading).then_some(self.draft.bounds));
        let paper = self.pan_zoom.show(ui, self.fit.unwrap_or(self.draft.bounds));
        self.draft.paint(&paper);
        if is_loading {
            paper.paint_grid();
            self.editor.strokes().iter().for_each(|stroke| paper.stroke(stroke, paper.inks.line));
        } else if self.editor.show(ui, &paper) {
            match self.draft.document(self.editor.strokes(), document) {
                Ok(new) => (*document, self.of) = (new.clone(), new),
                Err(why) => notice::tell(ui.ctx(), Err(why)),
            }
            ui.ctx().request_repaint();
        }
        paper
    }
}

impl DrawingSpace {
    pub(super) fn editing_button(&mut self, ui: &mut Ui) {
        let command = if self.document.files.is_empty() { DRAW } else { EDIT };
        self.editing.is_on |= command.button(ui);
    }

    pub(super) fn edit(&mut self, ui: &mut Ui, part: Option<&Part>) {
        self.editing.update(ui.ctx(), &self.document);
        Panel::top("editing headline").frame(theme::bar(ui)).show(ui, |ui| {
            row(ui, |ui| {
                leading(ui, |ui| self.editing_headline(ui));
                trailing(ui, |ui| self.editing.is_on &= !DONE.primary(ui));
            });
        });
        let panes = Panes::lay_out(ui, &PLAN, |_| true);
        let body = panes.pane(ui, SHEET, |ui| self.editing.tools(ui, &self.document));
        let paper = body.map(|mut ui| self.editing.paper(&mut ui, &mut self.document));
        let about = part.map_or("It appears here as you draw.".into(), |Part { solid, .. }| {
            format!("{} faces, {:.0} mm³", solid.face_count(), solid.volume())
        });
        if let Some((mut ui, part)) = panes.pane(ui, SOLID, |ui| _ = ui.weak(about)).zip(part) {
            self.solid.show(&mut ui, part, &[]);
        }
        // The lines are solved at true size, so only then do they stand where they are drawn.
        let is_in_place = self.editing.draft.millimetres == 1.0 && !self.solving.is_on();
        if let Some((solved, paper)) = self.solved().filter(|_| is_in_place).zip(paper) {
            sheet_pane::paint_unexplained(&paper, &solved.solutions);
        }
    }

    fn editing_headline(&self, ui: &mut Ui) {
        let inks = Inks::of(ui);
        match self.outcome.as_ref().and_then(headline_text) {
            _ if self.solving.is_on() => self.solving.show(ui),
            Some(sentence) => headline(ui, &sentence, inks.line),
            None => headline(ui, "Draw two or three views in line with each other.", inks.faint),
        }
    }
}

/// There is no gallery here to pick from, so the way to one solid is to draw on.
fn headline_text(outcome: &Outcome) -> Option<String> {
    let solutions = &outcome.solved.as_ref().ok()?.solutions;
    let least = if solutions.may_lack_some() { "At least " } else { "" };
    Some(match solutions.count().to_u64() {
        Some(0 | 1) => outcome.headline_text(),
        _ => format!(
            "{least}{} solids fit these views. Draw another view, or see them all with Done.",
            solutions.count().grouped()
        ),
    })
}
