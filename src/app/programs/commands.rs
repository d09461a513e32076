//! The buttons and menus: those above the parts, and those above each editor.

use egui::{Align, Button, Key, Label, Layout, Modifiers, RichText, Ui};

use super::files::SAMPLES;
use super::work::{self, Question};
use super::{Programs, SIDES};
use crate::app::Desk;
use crate::app::job::Job;
use crate::app::widgets::command;
use crate::program::Program;

impl Programs {
    pub(super) fn show_commands(&mut self, ui: &mut Ui) {
        ui.menu_button("Samples", |ui| {
            for sample in &SAMPLES {
                if ui.button(sample.title).clicked() {
                    self.replace(ui.ctx(), sample.editors().map(Some));
                }
            }
        });
        self.show_open_parameters(ui);
        ui.add_enabled_ui(self.open_parameters.is_empty(), |ui| self.show_tolerance(ui));
        if ui
            .add_enabled_ui(self.report().is_some(), |ui| command(ui, "Export proof…", Key::E))
            .inner
            && self.report().is_some()
        {
            self.files.ask_where_to_export();
        }
        if ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::S)) {
            self.save(ui.ctx(), self.active);
        }
        match (&self.proving, &self.asking, &self.building) {
            (Some(job), ..) => job.show(ui),
            (_, Some(job), _) => job.show(ui),
            (.., Some(job)) => job.show(ui),
            _ if self.scene.as_ref().is_some_and(|scene| scene.difference.is_some()) => {
                ui.checkbox(&mut self.hides_common, "Show only the difference");
            }
            _ => {}
        }
    }

    fn show_tolerance(&mut self, ui: &mut Ui) {
        ui.menu_button("Tolerance", |ui| {
            for tolerance in [0.0, 0.001, 0.01, 0.1] {
                let name = if tolerance > 0.0 { format!("{tolerance} mm") } else { "None".into() };
                if ui.radio_value(&mut self.tolerance, tolerance, name).changed() {
                    self.changed(ui.ctx(), 0.0);
                }
            }
        })
        .response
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
        ui.menu_button("For all values of", |ui| {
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
        ui.strong(SIDES[side]);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add_enabled_ui(self.program(side).is_some(), |ui| {
                ui.menu_button("Ask", |ui| self.show_questions(ui, side, desk))
            });
            if ui.button("Save").on_hover_text("Ctrl+S saves the one last typed in").clicked() {
                self.save(ui.ctx(), side);
            }
            if ui.button("Open…").clicked() {
                self.files.ask_what_to_open(side);
            }
            let editor = &self.editors[side];
            let name =
                format!("{}{}", editor.name(), if editor.is_changed() { " (edited)" } else { "" });
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(name)).truncate())
                    .on_hover_text(editor.source.path.display().to_string());
            });
        });
    }

    fn show_questions(&mut self, ui: &mut Ui, side: usize, desk: &Desk) {
        let Some(program) = self.program(side).cloned() else { return };
        let mut question =
            ui.button("Which statements do nothing?").clicked().then_some(Question::Shorten);
        let names = program.parameters();
        ui.add_enabled_ui(!names.is_empty(), |ui| {
            ui.menu_button("What does a parameter affect?", |ui| {
                if let Some(name) = names.into_iter().find(|name| ui.button(name).clicked()) {
                    question = Some(Question::Influence(name));
                }
            })
        });
        ui.separator();
        let mut offer = |label, asked: Option<Question>, otherwise| {
            if ui
                .add_enabled(asked.is_some(), Button::new(label))
                .on_disabled_hover_text(otherwise)
                .clicked()
            {
                question = asked;
            }
        };
        let drawing = desk.drawing.as_ref();
        let fit = drawing
            .map(|open| Question::FitDrawing(open.sheet.clone(), Box::new(open.settings.clone())));
        offer("Does the part fit the drawing?", fit, "Open a drawing first.");
        let picked = drawing.and_then(|open| open.picked.clone()).map(Question::FitSolid);
        offer("Is the part the picked solid?", picked, "Pick a solid in Drawing first.");
        offer("Are its three views ambiguous?", Some(Question::Views), "");
        if let Some(question) = question {
            self.showcases[side].wind_to_end();
            self.asking = Some(Job::start(ui.ctx(), move |budget| {
                (side, work::answer(&program, question, budget))
            }));
        }
    }
}
