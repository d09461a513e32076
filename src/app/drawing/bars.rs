//! The bar over the panes, which says where things stand, and the one under them, with the caveats.

use egui::{Key, Label, Panel, RichText, Ui};

use super::solved::{Outcome, Part};
use super::{DrawingSpace, panels};
use crate::app::command::{Command, Menu, icons};
use crate::app::theme::{self, Inks};
use crate::app::widgets::{headline, leading, row, trailing};

const RELOAD: Command = Command::new(Menu::File, "Reload", icons::ICON_REFRESH)
    .ctrl(Key::R)
    .hint("Read the drawing's file again. A change to it is also noticed by itself.");
const EXPORT: Command = Command::new(Menu::File, "Export solid…", icons::ICON_DOWNLOAD)
    .ctrl(Key::E)
    .hint("As STEP, as a mesh (STL, OBJ, 3MF) or as a script");

impl DrawingSpace {
    /// One sentence on where things stand, and the next things to do. `fault` is why there is no
    /// part.
    pub(super) fn top_bar(&mut self, ui: &mut Ui, part: Option<&Part>, fault: Option<String>) {
        Panel::top("drawing headline").frame(theme::bar(ui)).show(ui, |ui| {
            row(ui, |ui| {
                leading(ui, |ui| self.headline(ui, fault));
                trailing(ui, |ui| self.next_steps(ui, part));
            });
        });
    }

    fn headline(&self, ui: &mut Ui, fault: Option<String>) {
        let inks = Inks::of(ui);
        match (&self.outcome, fault) {
            _ if self.files.is_reading() => self.files.show(ui),
            _ if self.solving.is_on() => self.solving.show(ui),
            (None, _) => headline(ui, "No drawing is open.", inks.faint),
            (_, Some(why)) => headline(ui, &why, inks.wrong),
            (Some(outcome), _) => {
                let colour = if outcome.has_fit() { inks.line } else { inks.wrong };
                headline(ui, &outcome.headline_text(), colour);
            }
        }
    }

    /// Export keeps its place while there is no solid, so that the buttons beside it do too.
    fn next_steps(&mut self, ui: &mut Ui, part: Option<&Part>) {
        if let Some(it) = &self.outcome {
            panels::choosers(ui, it, &mut self.document);
        }
        if RELOAD.when(self.document.is_on_disk()).offer(ui.ctx()) {
            self.files.reload(ui.ctx(), &self.document);
        }
        self.editing_button(ui);
        if EXPORT.when(part.is_some()).primary(ui)
            && let Some(part) = part
        {
            self.ask_to_export(part, None);
        }
    }

    /// What the user should know before trusting the result.
    pub(super) fn bottom_bar(&mut self, ui: &mut Ui) {
        let solved = self.outcome.iter().flat_map(|outcome| &outcome.solved);
        let about = solved.clone().map(|solved| match &solved.reading.assumed[..] {
            [] => solved.reading.summary(),
            assumed => assumed.join("  "),
        });
        let about = String::from_iter(about);
        let warnings = solved.flat_map(|solved| {
            let caveats = solved.solutions.caveats().into_iter().map(|caveat| caveat.to_string());
            let lost = solved.lost_pick && solved.picked.is_none();
            let faults = solved.reading.layout_faults.iter().cloned();
            faults
                .chain(caveats)
                .chain(lost.then(|| "The solid that you picked is not one of these.".to_owned()))
        });
        Panel::bottom("drawing notes").frame(theme::bar(ui)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            self.files.offer_set(ui);
            if let Some(Outcome { sheet, solved: Ok(solved), .. }) = &self.outcome {
                panels::other_unit(ui, sheet, &solved.reading, &mut self.document.settings);
            }
            for warning in warnings {
                ui.colored_label(Inks::of(ui).hint, warning);
            }
            ui.horizontal(|ui| {
                self.export.show(ui);
                ui.add(Label::new(RichText::new(about).size(12.0).weak()).wrap());
            });
        });
    }
}
