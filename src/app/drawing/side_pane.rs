//! The pane beside the solid: its tabs, and what each shows for a drawing with no, one or many
//! solids.

use egui::{ScrollArea, Ui};

use super::choosing::ChoiceContext;
use super::highlights::Highlight;
use super::solved::Part;
use super::{DrawingSpace, panels};
use crate::app::command::{Command, Icon, Menu, icons};
use crate::app::notice;
use crate::history::Stated;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Tab {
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

const fn tab(name: &'static str, symbol: Icon, hint: &'static str) -> Command {
    Command::new(Menu::Tools, name, symbol).hint(hint)
}

impl DrawingSpace {
    pub(super) fn tabs(ui: &mut Ui, shown: &mut Tab) {
        for (tab, command) in TABS {
            let command = command.on(*shown == tab);
            // Five words are too many for a narrow pane, and this tab is the least used.
            let is_chosen = if tab == Tab::Details { command.icon(ui) } else { command.words(ui) };
            if is_chosen {
                *shown = tab;
            }
        }
    }

    pub(super) fn side_panel(
        &mut self,
        ui: &mut Ui,
        part: Option<&Part>,
        highlights: &mut Vec<Highlight>,
    ) {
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
            (Tab::History, Ok(solved)) => self.history.show(
                ui,
                part,
                || Stated::of(&outcome.sheet, &solved.reading),
                highlights,
            ),
            (Tab::Details, Ok(solved)) => panels::details(ui, &solved.solutions),
            (Tab::Solids | Tab::Settle, Ok(solved)) if solved.solutions.count() == 0 => {
                if let Some(part) = part {
                    panels::nearest(ui, part);
                }
                self.guesses.show(ui, part, 0.5 * ui.available_height(), settings, highlights);
                scrolled.show(ui, |ui| {
                    // A repair is of the sheet that was solved, which the document may no longer
                    // be.
                    if self.solving.is_on() {
                        ui.disable();
                    }
                    self.repairs.show(ui, &outcome.sheet, solved, &mut self.document)
                });
            }
            (Tab::Settle, Ok(solved)) => {
                scrolled.show(ui, |ui| {
                    self.settling.show(
                        ui,
                        solved,
                        &self.document,
                        &mut self.solid.orbit,
                        highlights,
                    )
                });
                let written = self.settling.save(ui, &outcome.sheet, solved);
                if let Some(news) = written {
                    notice::tell(ui.ctx(), news);
                }
            }
            (Tab::Solids, Ok(solved)) if solved.solutions.count() == 1 => {
                self.guesses.show(ui, part, 0.6 * ui.available_height(), settings, highlights);
                scrolled
                    .show(ui, |ui| part.into_iter().for_each(|it| self.solid.properties(ui, it)));
            }
            (Tab::Solids, Ok(solved)) => {
                let (orbit, answers) = (&mut self.solid.orbit, &mut self.document.answers);
                let mut choice = ChoiceContext { solved, shown: part, orbit, answers, highlights };
                self.choosing.tools(ui, &mut choice);
                if self.choosing.is_browsing() {
                    self.guesses.show(
                        ui,
                        part,
                        0.5 * ui.available_height(),
                        settings,
                        choice.highlights,
                    );
                }
                self.choosing.show(ui, &mut choice);
            }
        }
    }
}
