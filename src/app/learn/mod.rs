//! The Learn workspace. For a student: the method step by step, the glass box, lessons and
//! exercises. For a teacher: worksheets, and marking a class.

mod attempt;
mod exercises;
mod glass;
mod lessons;
mod marking;
mod sheets;
mod steps;
mod subject;
#[cfg(test)]
mod tests;
mod workbook;
mod worksheets;

use std::path::Path;

use egui::{Color32, Context, Panel, RichText, Ui};

use self::exercises::Exercises;
use self::glass::Glass;
use self::lessons::Lessons;
use self::marking::Marking;
use self::steps::Steps;
use self::subject::StudyChooser;
use self::worksheets::Worksheets;
use super::command::{Command, Icon, Menu, icons};
use super::keeper::Keeping;
use super::widgets::{row, trailing};
use super::{Desk, Workspace, theme};
use crate::drawing::Projection;
use crate::teach::Level;

/// Of the panel at the left of a page.
const SIDE_WIDTH: f32 = 270.0;

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Steps,
    Glass,
    Lessons,
    Exercises,
    Worksheets,
    Marking,
}

const TABS: [(Tab, Command); 6] = [
    (Tab::Steps, tab("Step by step", icons::ICON_STAIRS, "How solids are found from views")),
    (Tab::Glass, tab("Glass box", icons::ICON_DEPLOYED_CODE, "How the views unfold")),
    (
        Tab::Lessons,
        tab("Lessons", icons::ICON_SCHOOL, "True length and shape, sections, intersections"),
    ),
    (Tab::Exercises, tab("Exercises", icons::ICON_EDIT, "Draw an answer and have it checked")),
    (Tab::Worksheets, tab("Worksheets", icons::ICON_PRINT, "Exercises to print, with their key")),
    (Tab::Marking, tab("Marking", icons::ICON_GRADING, "Mark a folder of students' drawings")),
];

const fn tab(name: &'static str, symbol: Icon, hint: &'static str) -> Command {
    Command::new(Menu::Tools, name, symbol).hint(hint)
}

pub(super) struct Learn {
    tab: Tab,
    subject: StudyChooser,
    steps: Steps,
    glass: Glass,
    lessons: Lessons,
    exercises: Exercises,
    worksheets: Worksheets,
    marking: Marking,
}

impl Learn {
    /// A student's answers and score are kept in `folder`.
    pub fn new(folder: Option<&Path>) -> Self {
        let exercises = Exercises::new(folder);
        let tab = if exercises.is_begun() { Tab::Exercises } else { Tab::Steps };
        let (subject, steps, glass, lessons, worksheets, marking) = Default::default();
        Self { tab, subject, steps, glass, lessons, exercises, worksheets, marking }
    }

    fn top_row(&mut self, ui: &mut Ui, desk: &Desk) {
        for (tab, command) in TABS {
            if command.on(self.tab == tab).words(ui) {
                self.tab = tab;
            }
        }
        ui.separator();
        match self.tab {
            Tab::Steps | Tab::Glass => self.subject.chooser(ui, desk.drawing.as_ref()),
            Tab::Lessons => trailing(ui, |ui| choose_angle(ui, &mut self.lessons.projection)),
            Tab::Exercises => trailing(ui, |ui| self.exercises.chooser(ui)),
            Tab::Worksheets | Tab::Marking => {}
        }
    }
}

impl Workspace for Learn {
    fn name(&self) -> &'static str {
        "Learn"
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        let is_in_use = self.tab == Tab::Exercises;
        Vec::from_iter(is_in_use.then_some(&mut self.exercises.keeper as &mut dyn Keeping))
    }

    fn tick(&mut self, context: &Context) {
        self.exercises.tick(context);
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        if matches!(self.tab, Tab::Steps | Tab::Glass) && self.subject.update(ui.ctx()) {
            self.steps.rewind();
        }
        let bar = Panel::top("learn pages").frame(theme::bar(ui));
        bar.show(ui, |ui| row(ui, |ui| self.top_row(ui, desk)));
        match (self.tab, &self.subject.study) {
            (Tab::Steps, Some(study)) => self.steps.show(ui, study),
            (Tab::Glass, Some(study)) => self.glass.show(ui, study),
            (Tab::Steps | Tab::Glass, None) => _ = egui::CentralPanel::default().show(ui, |_| ()),
            (Tab::Lessons, _) => {
                if let Some(kind) = self.lessons.show(ui) {
                    self.exercises.turn_to(kind, self.lessons.projection);
                    self.tab = Tab::Exercises;
                }
            }
            (Tab::Exercises, _) => self.exercises.show(ui),
            (Tab::Worksheets, _) => self.worksheets.show(ui),
            (Tab::Marking, _) => self.marking.show(ui),
        }
    }
}

fn sentence(ui: &mut Ui, text: &str, colour: Color32) {
    ui.label(RichText::new(text).size(15.0).color(colour));
}

/// A line of a list that fills its panel, with a figure at its right end.
fn entry(ui: &mut Ui, is_chosen: bool, name: &str, figure: &str) -> bool {
    let button = egui::Button::selectable(is_chosen, name).right_text(figure).truncate();
    ui.add_sized([ui.available_width(), 22.0], button).accessible_name(name).clicked()
}

fn choose_angle(ui: &mut Ui, projection: &mut Projection) {
    ui.selectable_value(projection, Projection::Third, "Third angle");
    ui.selectable_value(projection, Projection::First, "First angle");
}

fn choose_level(ui: &mut Ui, chosen: &mut Level) {
    for level in Level::ALL {
        ui.selectable_value(chosen, level, level_name(level));
    }
}

fn level_name(level: Level) -> &'static str {
    match level {
        Level::Easy => "Easy",
        Level::Medium => "Medium",
        Level::Hard => "Hard",
    }
}

/// Buttons that go round `count` things, and say which is shown.
fn pager(ui: &mut Ui, noun: &str, place: &mut usize, count: usize) {
    if count > 1 && ui.button("Previous").clicked() {
        *place += count - 1;
    }
    if count > 1 && ui.button("Next").clicked() {
        *place += 1;
    }
    if count > 0 {
        *place %= count;
        ui.label(format!("{noun} {} of {count}", *place + 1));
    }
}
