//! Doing an exercise: the task, the editor, marking, hints, and a worksheet of more like it.

use egui::{
    Align2, Button, CentralPanel, Context, DragValue, FontId, Key, Modifiers, Panel, Ui, vec2,
};
use std::path::{Path, PathBuf};

use super::{choose_angle, level_name, sentence};
use crate::app::editor::Editor;
use crate::app::job::Job;
use crate::app::paper::Outlook;
use crate::app::prompt::FilePrompt;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, Orbit, Shape, Stage};
use crate::app::widgets::row;
use crate::drawing::{Projection, Stroke};
use crate::interpret::SolveError;
use crate::support::{Budget, Exhausted};
use crate::teach::{
    Board, Exercise, ExerciseKind, Hint, Judgement, Level, SIDES, Worksheet, key_file, on_sheet,
    page_files,
};

/// The pages of a worksheet that is made in the window.
const WORKSHEET_PAGES: u64 = 5;

/// All that makes an exercise.
#[derive(Clone, Copy, PartialEq)]
struct Order {
    kind: ExerciseKind,
    level: Level,
    seed: u64,
    projection: Projection,
}

#[derive(Default)]
pub(super) struct Exercises {
    order: Order,
    /// What was last set about.
    begun: Option<Order>,
    making: Option<Job<Result<Exercise, Exhausted>>>,
    pub(super) attempt: Option<Attempt>,
    saving: FilePrompt,
    printing: Option<Job<Result<String, SolveError>>>,
    notice: String,
}

/// An exercise, and how far the student has come.
pub(super) struct Attempt {
    pub(super) exercise: Exercise,
    given: Vec<Stroke>,
    editor: Editor,
    /// The revision that the verdict and the hint are about.
    seen: u64,
    marking: Option<Job<Result<Judgement, Exhausted>>>,
    verdict: Option<(String, Option<Shape>)>,
    hints: Vec<Hint>,
    hints_taken: usize,
    shown: Vec<(Shape, Stage)>,
    stage: Stage,
    orbit: Orbit,
    outlook: Outlook,
}

impl Default for Order {
    fn default() -> Self {
        let (kind, level, projection) = Default::default();
        Self { kind, level, seed: 1, projection }
    }
}

impl Order {
    fn make(self, ahead: u64, budget: &Budget) -> Result<Exercise, Exhausted> {
        Exercise::new(self.kind, self.level, self.seed.wrapping_add(ahead), self.projection, budget)
    }
}

impl Exercises {
    pub fn chooser(&mut self, ui: &mut Ui) {
        let order = &mut self.order;
        egui::ComboBox::from_id_salt("kind")
            .selected_text(order.kind.title())
            .width(130.0)
            .show_ui(ui, |ui| {
                _ = ExerciseKind::ALL
                    .map(|kind| ui.selectable_value(&mut order.kind, kind, kind.title()));
            });
        for level in Level::ALL {
            ui.selectable_value(&mut order.level, level, level_name(level));
        }
        ui.separator();
        choose_angle(ui, &mut order.projection);
        ui.separator();
        ui.add(DragValue::new(&mut order.seed).prefix("Seed ").speed(0.1));
        if ui.button("Next exercise").clicked() {
            order.seed = order.seed.wrapping_add(1);
        }
        if ui
            .button("Worksheet…")
            .on_hover_text("This exercise and the next four, with a key")
            .clicked()
        {
            self.saving =
                FilePrompt::save("Save a worksheet", &["pdf", "svg"], "worksheet.pdf".as_ref())
                    .writing(worksheet_files);
        }
        self.making.iter().for_each(|job| job.show(ui));
        self.printing.iter().for_each(|job| job.show(ui));
        ui.add(egui::Label::new(&self.notice).truncate());
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.keep_up(ui.ctx());
        match &mut self.attempt {
            Some(attempt) => attempt.show(ui),
            None => _ = CentralPanel::default().show(ui, |_| ()),
        }
    }

    fn keep_up(&mut self, context: &Context) {
        let order = self.order;
        if self.begun.replace(order) != Some(order) {
            self.making = Some(Job::start(context, move |budget| order.make(0, budget)));
        }
        match Job::finish(&mut self.making) {
            Some(Ok(exercise)) => self.attempt = Some(Attempt::new(exercise)),
            Some(Err(why)) => self.notice = why.to_string(),
            None => {}
        }
        if let Some(file) = self.saving.show(context) {
            self.printing = Some(Job::start(context, move |budget| {
                let pages = (0..WORKSHEET_PAGES).map(|ahead| order.make(ahead, budget));
                let exercises = &pages.collect::<Result<Vec<_>, _>>()?;
                let sheet = Worksheet { title: Worksheet::TITLE, exercises };
                sheet.save(&file, false)?;
                sheet.save(&key_file(&file), true)?;
                Ok(format!("Wrote {} and its key.", file.display()))
            }));
        }
        if let Some(outcome) = Job::finish(&mut self.printing) {
            self.notice = outcome.unwrap_or_else(|why| why.to_string());
        }
    }
}

/// The pages of a worksheet of this name, and then those of its key.
fn worksheet_files(file: &Path) -> Vec<PathBuf> {
    [file, &key_file(file)].map(|name| page_files(name, WORKSHEET_PAGES as usize)).concat()
}

impl Attempt {
    fn new(exercise: Exercise) -> Self {
        let given = on_sheet(&exercise.given);
        let mut editor = Editor::new(given.clone());
        editor.mitre = Some(exercise.board.mitre());
        let shown =
            exercise.shown.iter().map(|solid| (Shape::of(solid), Stage::default())).collect();
        let (marking, verdict, hints, stage, orbit, outlook) = Default::default();
        Self {
            exercise,
            given,
            editor,
            seen: 0,
            marking,
            verdict,
            hints,
            hints_taken: 0,
            shown,
            stage,
            orbit,
            outlook,
        }
    }

    fn is_choice(&self) -> bool {
        self.exercise.kind == ExerciseKind::Match
    }

    fn show(&mut self, ui: &mut Ui) {
        if std::mem::replace(&mut self.seen, self.editor.revision()) != self.seen {
            (self.marking, self.verdict, self.hints_taken) = (None, None, 0);
        }
        match Job::finish(&mut self.marking) {
            Some(Ok(judgement)) => self.take(judgement),
            Some(Err(why)) => self.verdict = Some((format!("Not marked: {why}"), None)),
            None => {}
        }
        let width = ui.available_width() * if self.is_choice() { 0.48 } else { 0.34 };
        Panel::right("exercise task").resizable(false).exact_size(width).show(ui, |ui| {
            self.task(ui);
            if self.is_choice() { self.choices(ui) } else { self.solids(ui) }
        });
        if !self.is_choice() {
            Panel::top("exercise tools").show(ui, |ui| row(ui, |ui| self.editor.toolbar(ui)));
        }
        CentralPanel::default().show(ui, |ui| self.sheet(ui));
    }

    fn take(&mut self, judgement: Judgement) {
        self.verdict = Some((judgement.text, judgement.solid.as_ref().map(Shape::of)));
        self.hints_taken = 0;
    }

    fn hint(&self) -> Option<&Hint> {
        self.hints.get(self.hints_taken.checked_sub(1)?)
    }

    fn task(&mut self, ui: &mut Ui) {
        let inks = Inks::of(ui);
        ui.add_space(6.0);
        ui.heading(self.exercise.kind.title());
        sentence(ui, &self.exercise.task(), inks.line);
        row(ui, |ui| self.actions(ui));
        ui.allocate_ui(vec2(ui.available_width(), 44.0), |ui| {
            ui.set_min_height(44.0);
            match (self.hint(), &self.verdict) {
                (Some(hint), _) => sentence(ui, &hint.text, inks.hint),
                (_, Some((text, solid))) => {
                    sentence(ui, text, solid.as_ref().map_or(inks.wrong, |_| inks.good))
                }
                _ => {}
            }
        });
    }

    fn actions(&mut self, ui: &mut Ui) {
        let is_keyed = ui.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Enter));
        if !self.is_choice()
            && (ui.button("Check").on_hover_text("Ctrl+Enter").clicked() || is_keyed)
        {
            let (exercise, sheet) = (self.exercise.clone(), self.editor.strokes().to_vec());
            self.marking = Some(Job::start(ui.ctx(), move |budget| exercise.judge(&sheet, budget)));
        }
        let has_more = self.hints_taken == 0 || self.hints_taken < self.hints.len();
        if ui.add_enabled(has_more, Button::new("Hint")).clicked() {
            self.hints = self.exercise.hints(self.editor.strokes());
            self.hints_taken += 1;
        }
        if !self.is_choice() {
            if ui.button("Show an answer").clicked() {
                self.editor.change(|strokes| *strokes = on_sheet(&self.exercise.key));
            }
            if ui.button("Start again").clicked() {
                self.editor.change(|strokes| strokes.clone_from(&self.given));
            }
        }
        self.marking.iter().for_each(|_| _ = ui.spinner());
    }

    /// The solid that comes with the task, and the solid of a right answer.
    fn solids(&mut self, ui: &mut Ui) {
        let own = self.verdict.as_ref().and_then(|(_, shape)| shape.as_ref());
        let given = self.shown.iter_mut().map(|(shape, stage)| (&*shape, stage, "The solid shown"));
        let all: Vec<_> =
            given.chain(own.map(|shape| (shape, &mut self.stage, "Your solid"))).collect();
        let size =
            vec2(ui.available_width(), ui.available_height() / all.len().max(1) as f32 - 8.0);
        for (shape, stage, name) in all {
            captioned(ui, stage, size, &mut self.orbit, shape, name);
        }
    }

    fn choices(&mut self, ui: &mut Ui) {
        let size = ui.available_size() / 2.0 - vec2(6.0, 34.0);
        let mut picked = None;
        egui::Grid::new("choices").show(ui, |ui| {
            for (choice, (shape, stage)) in self.shown.iter_mut().enumerate() {
                let letter = Exercise::letter(choice);
                ui.vertical(|ui| {
                    captioned(ui, stage, size, &mut self.orbit, shape, &letter.to_string());
                    if ui
                        .add_sized([size.x, 22.0], Button::new(format!("It is {letter}")))
                        .clicked()
                    {
                        picked = Some(choice);
                    }
                });
                if choice % 2 == 1 {
                    ui.end_row();
                }
            }
        });
        if let Some(choice) = picked {
            self.take(self.exercise.judge_choice(choice));
        }
    }

    fn sheet(&mut self, ui: &mut Ui) {
        let board = self.exercise.board;
        let paper = self.outlook.show(ui, board.bounds().grown(2.0 * Board::GRID));
        paper.paint_grid();
        for (view, side) in SIDES.into_iter().enumerate() {
            paper.caption(side.name(), board.place(view));
        }
        if let Some(view) = self.exercise.open {
            paper.area(board.place(view), paper.inks.accent.gamma_multiply(0.3));
        }
        if let Some(hint) = self.hint() {
            hint.area.iter().for_each(|&area| paper.area(area, paper.inks.hint));
            hint.curve.iter().for_each(|curve| paper.glow(curve, paper.inks.hint));
        }
        if self.is_choice() {
            self.given.iter().for_each(|stroke| paper.stroke(stroke, paper.inks.line));
        } else {
            self.editor.edit(ui, &paper, Some(&self.given));
        }
    }
}

fn captioned(
    ui: &mut Ui,
    stage: &mut Stage,
    size: egui::Vec2,
    orbit: &mut Orbit,
    shape: &Shape,
    name: &str,
) {
    let space = stage.show(ui, size, orbit, shape.bounds, &[Body::at_rest(shape, Body::PLAIN)]);
    let (corner, font) = (space.response.rect.min + vec2(8.0, 6.0), FontId::proportional(14.0));
    space.painter.text(corner, Align2::LEFT_TOP, name, font, Inks::of(ui).faint);
}
