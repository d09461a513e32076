//! Doing one exercise: the task, the sketcher, the verdict and the hints.

use egui::{Align2, Button, FontId, Key, Ui, vec2};

use super::sentence;
use super::sheets::{paint_aids, paint_hatching};
use super::workbook::{Score, StudentAnswer, Task, Workbook};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::panes::{Panes, Plan};
use crate::app::paper::PanZoom;
use crate::app::sketcher::{FIT, LineEditor};
use crate::app::theme::Inks;
use crate::app::viewport::{Body, DisplayMesh, Orbit, Stage};
use crate::app::widgets::{row, spinner, strong};
use crate::drawing::Projection;
use crate::support::Exhausted;
use crate::teach::{Aids, Board, Exercise, ExerciseKind, Hint, Judgement, Move, Record, on_sheet};

const SHEET: &str = "Sheet";
const TASK: &str = "Exercise";
static DRAWING: Plan = Plan::Row(&[(1.7, Plan::Pane(SHEET)), (1.0, Plan::Pane(TASK))]);
static CHOOSING: Plan = Plan::Row(&[(1.0, Plan::Pane(SHEET)), (1.0, Plan::Pane(TASK))]);

const CHECK: Command = Command::new(Menu::Tools, "Check", icons::ICON_CHECK)
    .ctrl(Key::Enter)
    .hint("A wrong answer costs 2 points");
const HINT: Command =
    Command::new(Menu::Tools, "Hint", icons::ICON_LIGHTBULB).hint("It costs 1 point");
const REVEAL: Command = Command::new(Menu::Tools, "Show an answer", icons::ICON_VISIBILITY)
    .hint("This exercise then earns no points");
const RESTART: Command = Command::new(Menu::Edit, "Start again", icons::ICON_RESTART_ALT)
    .hint("Go back to the lines that were given");
/// Room for a verdict of three lines, so that the solids do not jump when one comes.
const VERDICT_HEIGHT: f32 = 60.0;

/// An exercise, and how far the student has come.
pub(super) struct Attempt {
    task: Task,
    pub exercise: Exercise,
    aids: Aids,
    pub editor: LineEditor,
    /// The angle and the answer that the editor has, and that the verdict and the hints are about.
    shown: Option<(Projection, Option<StudentAnswer>)>,
    marking: Option<Job<Result<Judgement, Exhausted>>>,
    /// With the solid of a right answer.
    verdict: Option<(Judgement, Option<DisplayMesh>)>,
    hints: Vec<Hint>,
    hints_taken: usize,
    solids: Vec<DisplayMesh>,
    orbit: Orbit,
    pan_zoom: PanZoom,
}

impl Attempt {
    pub fn new(task: Task, exercise: Exercise) -> Self {
        let solids = exercise.shown.iter().map(DisplayMesh::of).collect();
        let (aids, editor, shown, marking, verdict, hints, hints_taken, orbit, pan_zoom) =
            Default::default();
        Self {
            task,
            exercise,
            aids,
            editor,
            shown,
            marking,
            verdict,
            hints,
            hints_taken,
            solids,
            orbit,
            pan_zoom,
        }
    }

    fn is_choice(&self) -> bool {
        self.exercise.kind == ExerciseKind::Match
    }

    pub fn show(&mut self, ui: &mut Ui, workbook: &mut Workbook, score: &mut Score) {
        self.follow(workbook);
        if let Some(Ok(judgement)) = Job::finish(&mut self.marking) {
            self.take(judgement, score);
        }
        let panes =
            Panes::lay_out(ui, if self.is_choice() { &CHOOSING } else { &DRAWING }, |_| true);
        if let Some(mut ui) = panes.panel(ui, TASK, |ui| _ = ui.label(strong(TASK))) {
            self.task(&mut ui, workbook, score);
            if self.is_choice() { self.choices(&mut ui, score) } else { self.solids(&mut ui) }
        }
        let body = match self.is_choice() {
            true => panes.pane(ui, SHEET, |_| {}),
            false => panes.headed(ui, SHEET, |ui| self.tools(ui)),
        };
        if let Some(mut ui) = body {
            self.sheet(&mut ui, workbook);
        }
    }

    /// Loads the workbook's answer into the editor whenever the answer or the angle of projection
    /// has changed.
    fn follow(&mut self, workbook: &Workbook) {
        let (projection, answer) = (workbook.projection, workbook.answer(self.task));
        if self.shown.as_ref().is_some_and(|it| (it.0, it.1.as_ref()) == (projection, answer)) {
            return;
        }
        if self.shown.as_ref().is_none_or(|shown| shown.0 != projection) {
            self.exercise.lay_out(projection);
            (self.aids, self.pan_zoom) = (self.exercise.aids(), PanZoom::default());
            self.editor.set_given(on_sheet(&self.exercise.given));
            self.editor.sketcher.mitre = self.exercise.board.mitre();
            self.editor.sketcher.mitre_ends = self.exercise.board.mitre_ends();
            self.editor.sketcher.guides = [&self.aids.guides[..], &self.aids.planes].concat();
        }
        let given = || on_sheet(&self.exercise.given);
        self.editor.set_strokes(answer.map_or_else(given, |it| it.on_sheet(&self.exercise)));
        self.now_shows(projection, answer.cloned());
    }

    fn now_shows(&mut self, projection: Projection, answer: Option<StudentAnswer>) {
        self.shown = Some((projection, answer));
        (self.marking, self.verdict, self.hints_taken) = (None, None, 0);
    }

    fn take(&mut self, judgement: Judgement, score: &mut Score) {
        score.note(self.task, if judgement.is_right() { Move::Right } else { Move::Wrong });
        let shape = judgement.solid.as_ref().map(DisplayMesh::of);
        (self.verdict, self.hints_taken) = (Some((judgement, shape)), 0);
    }

    fn hint(&self) -> Option<&Hint> {
        self.hints.get(self.hints_taken.checked_sub(1)?)
    }

    fn task(&mut self, ui: &mut Ui, workbook: &mut Workbook, score: &mut Score) {
        let (inks, record) = (Inks::of(ui), score.record(self.task));
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            ui.heading(self.exercise.kind.title());
            let state = if record.is_solved { "Solved for" } else { "Worth" };
            ui.weak(format!("{state} {} of {} points", record.worth(), Record::FULL_POINTS));
        });
        sentence(ui, &self.exercise.task(), inks.line);
        row(ui, |ui| self.actions(ui, workbook, score));
        ui.allocate_ui(vec2(ui.available_width(), VERDICT_HEIGHT), |ui| {
            ui.set_min_height(VERDICT_HEIGHT);
            match (self.hint(), &self.verdict) {
                (Some(hint), _) => sentence(ui, &hint.text, inks.hint),
                (_, Some((it, _))) => {
                    sentence(ui, &it.text, if it.is_right() { inks.good } else { inks.wrong })
                }
                _ => self.marking.iter().for_each(|_| spinner(ui)),
            }
        });
    }

    fn actions(&mut self, ui: &mut Ui, workbook: &mut Workbook, score: &mut Score) {
        // The same lines are not marked, or charged for, twice.
        let is_unmarked = self.verdict.is_none() && self.marking.is_none();
        if !self.is_choice() && CHECK.when(is_unmarked).primary(ui) {
            let (exercise, sheet) = (self.exercise.clone(), self.editor.strokes().to_vec());
            self.marking = Some(Job::start(ui.ctx(), move |budget| exercise.judge(&sheet, budget)));
        }
        if HINT.when(self.hints_taken == 0 || self.hints_taken < self.hints.len()).button(ui) {
            self.hints = self.exercise.hints(self.editor.strokes());
            self.hints_taken += 1;
            score.note(self.task, Move::Hint);
        }
        if self.is_choice() {
            return;
        }
        if REVEAL.icon(ui) {
            workbook.write(self.task, Some(StudentAnswer::of(&self.exercise.key)));
            score.note(self.task, Move::Reveal);
        }
        if RESTART.when(workbook.answer(self.task).is_some()).icon(ui) {
            workbook.write(self.task, None);
        }
    }

    /// The solid that comes with the task, and the solid of a right answer if that is another.
    fn solids(&mut self, ui: &mut Ui) {
        let is_other = self.solids.is_empty() || self.exercise.kind == ExerciseKind::SecondSolid;
        let own = self.verdict.as_ref().and_then(|(_, shape)| shape.as_ref()).filter(|_| is_other);
        let given = self.solids.iter().map(|shape| (shape, "The solid shown"));
        let all = Vec::from_iter(given.chain(own.map(|shape| (shape, "Your solid"))));
        let size =
            vec2(ui.available_width(), ui.available_height() / all.len().max(1) as f32 - 8.0);
        all.into_iter().for_each(|(shape, name)| captioned(ui, size, &mut self.orbit, shape, name));
    }

    fn choices(&mut self, ui: &mut Ui, score: &mut Score) {
        let size = ui.available_size() / 2.0 - vec2(6.0, 36.0);
        let mut picked = None;
        egui::Grid::new("choices").show(ui, |ui| {
            for (choice, shape) in self.solids.iter().enumerate() {
                let letter = Exercise::letter(choice);
                ui.vertical(|ui| {
                    captioned(ui, size, &mut self.orbit, shape, &letter.to_string());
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
            self.take(self.exercise.judge_choice(choice), score);
        }
    }

    fn tools(&mut self, ui: &mut Ui) {
        self.editor.toolbar(ui);
        ui.separator();
        if FIT.icon(ui) {
            self.pan_zoom = PanZoom::default();
        }
    }

    fn sheet(&mut self, ui: &mut Ui, workbook: &mut Workbook) {
        let board = self.exercise.board;
        let paper = self.pan_zoom.show(ui, board.bounds().grown(2.0 * Board::GRID));
        if let Some(view) = self.exercise.open {
            paper.shade(&board.room(view), paper.inks.accent.gamma_multiply(0.06));
        }
        if let Some(hint) = self.hint() {
            if let Some(area) = hint.area {
                paper.area(area, paper.inks.hint);
            }
            if let Some(curve) = &hint.curve {
                paper.glow(curve, paper.inks.hint);
            }
        }
        match &self.verdict {
            Some((it, _)) if it.is_right() => paint_hatching(&paper, self.exercise.hatched()),
            Some((it, _)) => {
                it.faults.iter().for_each(|it| paper.glow(&it.curve, paper.inks.wrong))
            }
            None => {}
        }
        if self.is_choice() {
            paper.paint_grid();
            self.editor.strokes().iter().for_each(|stroke| paper.stroke(stroke, paper.inks.line));
        } else if self.editor.show(ui, &paper) {
            let answer =
                StudentAnswer::of(&board.read(self.editor.strokes(), self.exercise.key.tolerance));
            workbook.write(self.task, Some(answer.clone()));
            self.now_shows(board.projection, Some(answer));
            ui.ctx().request_repaint();
        }
        paint_aids(&paper, &self.aids);
    }
}

fn captioned(ui: &mut Ui, size: egui::Vec2, orbit: &mut Orbit, shape: &DisplayMesh, name: &str) {
    let bodies = [Body::at_rest(shape, Body::PLAIN)];
    let space = Stage::default().show(ui, size, orbit, shape.bounds, &bodies);
    let (corner, font) = (space.response.rect.min + vec2(8.0, 6.0), FontId::proportional(14.0));
    space.painter.text(corner, Align2::LEFT_TOP, name, font, Inks::of(ui).faint);
}
