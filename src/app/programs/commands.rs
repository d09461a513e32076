//! The buttons and menus: those above the parts, and those above each editor.

use egui::{Button, Key, Ui};

use super::files::SAMPLES;
use super::work::{self, ProgramQuestion};
use super::{Programs, SIDES};
use crate::app::Desk;
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::keeper::Keeping;
use crate::app::widgets::{drop_down, icon_button};
use crate::program::Program;

const EXPORT: Command = Command::new(Menu::File, "Export proof…", icons::ICON_DOWNLOAD)
    .ctrl(Key::E)
    .hint("The verdict and its derivation, as Markdown");
const DIFFERENCE: Command =
    Command::new(Menu::View, "Show only the difference", icons::ICON_DIFFERENCE);
const OPEN: [Command; 2] = [
    Command::new(Menu::File, "Open the first program…", icons::ICON_FOLDER_OPEN),
    Command::new(Menu::File, "Open the second program…", icons::ICON_FOLDER_OPEN),
];
const SHORTEN: Command =
    Command::new(Menu::Tools, "Which statements do nothing?", icons::ICON_CLEANING_SERVICES);
const FIT_DRAWING: Command =
    Command::new(Menu::Tools, "Does the part fit the drawing?", icons::ICON_FACT_CHECK)
        .hint("The one that is open in Drawing");
const FIT_SOLID: Command =
    Command::new(Menu::Tools, "Is the part the picked solid?", icons::ICON_DEPLOYED_CODE)
        .hint("The one that is shown in Drawing");
const VIEWS: Command =
    Command::new(Menu::Tools, "Are its three views ambiguous?", icons::ICON_VIEW_IN_AR);

impl Programs {
    pub(super) fn show_commands(&mut self, ui: &mut Ui) {
        drop_down(ui, "Samples", |ui| {
            for sample in &SAMPLES {
                if ui.button(sample.title).clicked() {
                    self.replace(sample.sources());
                }
            }
        });
        self.show_open_parameters(ui);
        ui.add_enabled_ui(self.open_parameters.is_empty(), |ui| self.show_tolerance(ui));
        if EXPORT.when(self.report().is_some()).primary(ui) {
            self.files.ask_where_to_export();
        }
    }

    pub(super) fn show_progress(&mut self, ui: &mut Ui) {
        let differs = self.scene.as_ref().is_some_and(|scene| scene.difference.is_some());
        self.hides_common ^= DIFFERENCE.when(differs).on(self.hides_common).button(ui);
        ui.spacing_mut().item_spacing.x = 7.0;
        match (&self.proving, &self.asking, &self.building) {
            (Some(job), ..) => job.show(ui),
            (_, Some(job), _) => job.show(ui),
            (.., Some(job)) => job.show(ui),
            _ => {}
        }
    }

    fn show_tolerance(&mut self, ui: &mut Ui) {
        drop_down(ui, "Tolerance", |ui| {
            for tolerance in [0.0, 0.001, 0.01, 0.1] {
                let name = if tolerance > 0.0 { format!("{tolerance} mm") } else { "None".into() };
                if ui.radio_value(&mut self.tolerance, tolerance, name).changed() {
                    self.changed(ui.ctx(), 0.0);
                }
            }
        })
        .on_hover_text("Surfaces this close to each other count as the same.");
    }

    /// Offers the parameters that both programs have, and any that is still chosen.
    fn show_open_parameters(&mut self, ui: &mut Ui) {
        let [mut names, others] =
            [0, 1].map(|side| self.program(side).map(Program::parameters).unwrap_or_default());
        names.retain(|name| others.iter().any(|other| other.eq_ignore_ascii_case(name)));
        names.extend(
            self.open_parameters
                .iter()
                .filter(|name| !names.contains(name))
                .cloned()
                .collect::<Vec<_>>(),
        );
        drop_down(ui, "For all values of", |ui| {
            if names.is_empty() {
                ui.label("The programs name no number in common.");
            }
            for name in names {
                let mut is_open = self.open_parameters.contains(&name);
                if ui.checkbox(&mut is_open, &name).changed() {
                    self.open_parameters.retain(|other| *other != name);
                    self.open_parameters.extend(is_open.then_some(name));
                    self.changed(ui.ctx(), 0.0);
                }
            }
        });
    }

    pub(super) fn show_editor_commands(&mut self, ui: &mut Ui, side: usize, desk: &Desk) {
        if OPEN[side].icon(ui) {
            self.files.ask_what_to_open(side);
        }
        let save = format!("Save the {} program", SIDES[side].to_lowercase());
        if icon_button(ui, icons::ICON_SAVE, &save).clicked() {
            self.editors[side].keeper.save();
        }
        let mut question = None;
        ui.add_enabled_ui(self.program(side).is_some(), |ui| {
            drop_down(ui, "Ask", |ui| question = self.show_questions(ui, side, desk));
            // The menu bar and the search ask them of the program that has the cursor.
            for (command, asked) in questions(desk).into_iter().filter(|_| side == self.active) {
                if command.when(ui.is_enabled() && asked.is_some()).offer(ui.ctx()) {
                    question = asked;
                }
            }
        });
        if let Some((question, program)) = question.zip(self.program(side).cloned()) {
            self.part_views[side].wind_to_end();
            self.asking = Some(Job::start(ui.ctx(), move |budget| {
                (side, work::answer(&program, question, budget))
            }));
        }
        let editor = &self.editors[side];
        ui.add_space(8.0);
        ui.weak(editor.name() + if editor.keeper.is_unsaved() { "*" } else { "" })
            .on_hover_text(editor.source.path.display().to_string());
    }

    fn show_questions(&self, ui: &mut Ui, side: usize, desk: &Desk) -> Option<ProgramQuestion> {
        let (names, mut question) = (self.program(side)?.parameters(), None);
        ui.add_enabled_ui(!names.is_empty(), |ui| {
            ui.menu_button("What does a parameter affect?", |ui| {
                question = names
                    .into_iter()
                    .find(|name| ui.button(name).clicked())
                    .map(ProgramQuestion::Influence);
            })
        });
        for (command, asked) in questions(desk) {
            let button = ui.add_enabled(asked.is_some(), Button::new(command.name));
            if button.on_disabled_hover_text(command.hint).clicked() {
                question = asked;
            }
        }
        question
    }
}

/// What can be asked of any program. A question is `None` if Drawing lacks what it is about.
fn questions(desk: &Desk) -> [(Command, Option<ProgramQuestion>); 4] {
    let drawing = desk.drawing.as_ref();
    let fit =
        drawing.map(|it| ProgramQuestion::FitDrawing(it.sheet.clone(), it.settings.clone().into()));
    [
        (SHORTEN, Some(ProgramQuestion::Shorten)),
        (FIT_DRAWING, fit),
        (FIT_SOLID, drawing.and_then(|open| open.picked.clone()).map(ProgramQuestion::FitSolid)),
        (VIEWS, Some(ProgramQuestion::Views)),
    ]
}
