//! The Learn workspace: the method step by step, the glass box, and exercises.

mod exercises;
mod glass;
mod steps;
mod subject;
#[cfg(test)]
mod tests;

use egui::{Color32, Panel, RichText, Ui};

use self::exercises::Exercises;
use self::glass::Glass;
use self::steps::Steps;
use self::subject::Subject;
use super::widgets::row;
use super::{Desk, Workspace};
use crate::drawing::Projection;
use crate::teach::Level;

#[derive(Clone, Copy, Default, PartialEq)]
enum Page {
    #[default]
    Steps,
    Glass,
    Exercises,
}

const PAGES: [(Page, &str); 3] =
    [(Page::Steps, "Step by step"), (Page::Glass, "Glass box"), (Page::Exercises, "Exercises")];

#[derive(Default)]
pub(super) struct Learn {
    page: Page,
    subject: Subject,
    steps: Steps,
    glass: Glass,
    exercises: Exercises,
}

impl Workspace for Learn {
    fn name(&self) -> &'static str {
        "Learn"
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        if self.subject.keep_up(ui.ctx()) {
            self.steps.rewind();
        }
        Panel::top("learn pages").show(ui, |ui| {
            row(ui, |ui| {
                for (page, label) in PAGES {
                    ui.selectable_value(&mut self.page, page, RichText::new(label).size(15.0));
                }
                ui.separator();
                match self.page {
                    Page::Steps | Page::Glass => self.subject.chooser(ui, desk.drawing.as_ref()),
                    Page::Exercises => self.exercises.chooser(ui),
                }
            });
        });
        match (self.page, &self.subject.lesson) {
            (Page::Steps, Some(lesson)) => self.steps.show(ui, lesson),
            (Page::Glass, Some(lesson)) => self.glass.show(ui, lesson),
            (Page::Steps | Page::Glass, None) => _ = egui::CentralPanel::default().show(ui, |_| ()),
            (Page::Exercises, _) => self.exercises.show(ui),
        }
    }
}

fn sentence(ui: &mut Ui, text: &str, colour: Color32) {
    ui.label(RichText::new(text).size(15.0).color(colour));
}

fn choose_angle(ui: &mut Ui, projection: &mut Projection) {
    ui.selectable_value(projection, Projection::Third, "Third angle");
    ui.selectable_value(projection, Projection::First, "First angle");
}

fn level_name(level: Level) -> &'static str {
    match level {
        Level::Easy => "Easy",
        Level::Medium => "Medium",
        Level::Hard => "Hard",
    }
}

/// Buttons that go round `count` things, and say which is shown.
fn leaf_through(ui: &mut Ui, noun: &str, place: &mut usize, count: usize) {
    if count > 1 && ui.button("Previous").clicked() {
        *place += count - 1;
    }
    if count > 1 && ui.button("Another").clicked() {
        *place += 1;
    }
    if count > 0 {
        *place %= count;
        ui.label(format!("{noun} {} of {count}", *place + 1));
    }
}
