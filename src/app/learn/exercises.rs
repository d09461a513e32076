//! Choosing an exercise, and the student's score.

use std::path::Path;

use egui::{CentralPanel, Context, DragValue, Panel, ScrollArea, Ui};

use super::attempt::Attempt;
use super::workbook::{Score, Task, Workbook};
use super::{choose_angle, choose_level, entry, level_name};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::keeper::Keeper;
use crate::app::widgets::section;
use crate::drawing::Projection;
use crate::support::Exhausted;
use crate::teach::{Exercise, ExerciseKind, Record};

const NEXT: Command = Command::new(Menu::Tools, "Next exercise", icons::ICON_SKIP_NEXT)
    .hint("The next of this kind and level that you have not solved");
const LIST_WIDTH: f32 = 190.0;

pub(super) struct Exercises {
    workbook: Workbook,
    pub keeper: Keeper<Workbook>,
    score: Score,
    score_keeper: Keeper<Score>,
    /// What was last set about.
    begun: Option<Task>,
    making: Option<Job<Result<Attempt, Exhausted>>>,
    pub attempt: Option<Attempt>,
}

impl Exercises {
    pub fn new(folder: Option<&Path>) -> Self {
        let (mut workbook, mut score) = Default::default();
        Self {
            keeper: Keeper::new("answers", folder, &mut workbook),
            score_keeper: Keeper::new("score", folder, &mut score),
            workbook,
            score,
            begun: None,
            making: None,
            attempt: None,
        }
    }

    pub fn is_begun(&self) -> bool {
        self.workbook.tasks().next().is_some() || self.score.records().next().is_some()
    }

    pub fn tick(&mut self, context: &Context) {
        self.keeper.update(context, &mut self.workbook);
        self.score_keeper.update(context, &mut self.score);
    }

    /// Goes to the first exercise of a kind that is still to be solved.
    pub fn turn_to(&mut self, kind: ExerciseKind, projection: Projection) {
        self.workbook.projection = projection;
        self.workbook.task = self.next_after(Task { kind, seed: 0, ..self.workbook.task });
    }

    fn next_after(&self, task: Task) -> Task {
        let mut later = (1..).map(|ahead| Task { seed: task.seed.wrapping_add(ahead), ..task });
        later.find(|&task| !self.score.record(task).is_solved).unwrap_or(task)
    }

    pub fn chooser(&mut self, ui: &mut Ui) {
        choose_level(ui, &mut self.workbook.task.level);
        ui.separator();
        choose_angle(ui, &mut self.workbook.projection);
        ui.separator();
        let seed = DragValue::new(&mut self.workbook.task.seed).prefix("Seed ").speed(0.1);
        ui.add_sized([76.0, 24.0], seed.update_while_editing(false)).accessible_name("Seed");
        if NEXT.button(ui) {
            self.workbook.task = self.next_after(self.workbook.task);
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let list = Panel::left("exercise list").resizable(false).exact_size(LIST_WIDTH);
        list.show(ui, |ui| ScrollArea::vertical().auto_shrink(false).show(ui, |ui| self.list(ui)));
        self.update(ui.ctx());
        match (&mut self.attempt, &self.making) {
            (Some(attempt), _) => attempt.show(ui, &mut self.workbook, &mut self.score),
            (None, making) => {
                CentralPanel::default().show(ui, |ui| {
                    ui.horizontal(|ui| match making {
                        Some(job) => job.show(ui),
                        None => {
                            self.begun = self.begun.filter(|_| !ui.button("Try again").clicked())
                        }
                    })
                });
            }
        }
    }

    fn update(&mut self, context: &Context) {
        let (task @ Task { kind, level, seed }, angle) =
            (self.workbook.task, self.workbook.projection);
        if self.begun.replace(task) != Some(task) {
            self.attempt = None;
            self.making = Some(Job::start(context, move |budget| {
                Exercise::new(kind, level, seed, angle, budget).map(|it| Attempt::new(task, it))
            }));
        }
        if let Some(made) = Job::finish(&mut self.making) {
            self.attempt = made.ok();
        }
    }

    /// The kinds with the points won in each, and then the exercises of this kind that were begun.
    fn list(&mut self, ui: &mut Ui) {
        let groups = [
            ("Reading views", &ExerciseKind::READING[..]),
            ("Descriptive geometry", &ExerciseKind::GEOMETRY),
        ];
        for (title, kinds) in groups {
            section(ui, title);
            for &kind in kinds {
                let own =
                    self.score.records().filter(|(task, it)| task.kind == kind && it.is_solved);
                let points = own.map(|(_, record)| record.points()).reduce(|a, b| a + b);
                let figure = points.map(|points| points.to_string()).unwrap_or_default();
                if entry(ui, self.workbook.task.kind == kind, kind.title(), &figure) {
                    self.turn_to(kind, self.workbook.projection);
                }
            }
        }
        let solved = self.score.records().map(|(_, record)| record).filter(|it| it.is_solved);
        let points: u32 = solved.clone().map(|record| record.points()).sum();
        section(ui, "Your score");
        ui.label(format!("{} solved, {points} points", solved.count()));
        self.begun_exercises(ui);
        ui.add_enabled_ui(self.is_begun(), |ui| {
            ui.menu_button("Start afresh…", |ui| {
                if ui.button("Forget my score and all my answers").clicked() {
                    self.score = Score::default();
                    self.keeper.replace(Workbook::default(), None);
                }
            })
        });
    }

    fn begun_exercises(&mut self, ui: &mut Ui) {
        let all = self.workbook.tasks().chain(self.score.records().map(|(task, _)| task));
        let mut own = Vec::from_iter(all.filter(|task| task.kind == self.workbook.task.kind));
        own.sort_by_key(|task| (task.level as u8, task.seed));
        own.dedup();
        for task in own {
            let (name, record) = (
                format!("{}, seed {}", level_name(task.level), task.seed),
                self.score.record(task),
            );
            let figure = match record.is_solved {
                true => format!("{} of {}", record.points(), Record::FULL_POINTS),
                false => "begun".into(),
            };
            if entry(ui, self.workbook.task == task, &name, &figure) {
                self.workbook.task = task;
            }
        }
    }
}
