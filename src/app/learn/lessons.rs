//! The lessons in descriptive geometry: one worked example each, on the sheet and in space.

use egui::{Button, CentralPanel, Context, Key, Panel, Ui};

use super::sheets::{paint_aids, paint_hatching};
use super::{SIDE_WIDTH, entry, sentence};
use crate::app::job::Job;
use crate::app::keyboard::pressed;
use crate::app::panes::{Panes, Plan};
use crate::app::paper::PanZoom;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, DisplayMesh, Orbit, Stage};
use crate::app::widgets::{primary, row, section, spinner};
use crate::drawing::Projection;
use crate::geometry::Curve3;
use crate::support::Exhausted;
use crate::teach::{Board, Exercise, ExerciseKind, LessonStep, on_sheet};

static PLAN: Plan = Plan::Row(&[(1.6, Plan::Pane("Sheet")), (1.0, Plan::Pane("Solid"))]);

/// Room for the longest step's words, so that the buttons under them stay where they are.
const TEXT_HEIGHT: f32 = 58.0;

#[derive(Default)]
pub(super) struct Lessons {
    /// Its place among the kinds of descriptive geometry.
    chosen: usize,
    pub projection: Projection,
    begun: Option<(usize, Projection)>,
    making: Option<Job<Result<Lesson, Exhausted>>>,
    lesson: Option<Lesson>,
    step: usize,
    /// The step that the solid was last turned for.
    turned_for: Option<usize>,
    orbit: Orbit,
    pan_zoom: PanZoom,
}

struct Lesson {
    example: Exercise,
    /// Never empty.
    steps: Vec<LessonStep>,
    shape: DisplayMesh,
}

impl Lessons {
    /// Says which kind of exercise the student asks to try.
    pub fn show(&mut self, ui: &mut Ui) -> Option<ExerciseKind> {
        Panel::left("lessons")
            .resizable(false)
            .exact_size(SIDE_WIDTH)
            .show(ui, |ui| self.contents(ui));
        self.update(ui.ctx());
        let Some(lesson) = &self.lesson else {
            CentralPanel::default().show(ui, spinner);
            return None;
        };
        let account = Panel::top("lesson account").resizable(false);
        let wants_to_try = account.show(ui, |ui| lesson.account(ui, &mut self.step)).inner;
        let step = &lesson.steps[self.step];
        if self.turned_for.replace(self.step) != Some(self.step) {
            self.orbit.turn_to(step.from.unwrap_or(Orbit::default().frame().towards));
        }
        let panes = Panes::lay_out(ui, &PLAN, |_| true);
        let [sheet, solid] = ["Sheet", "Solid"].map(|name| panes.pane(ui, name, |_| {}));
        if let Some(mut ui) = sheet {
            lesson.sheet(&mut ui, step, &mut self.pan_zoom);
        }
        if let Some(mut ui) = solid {
            lesson.space(&mut ui, step, &mut self.orbit);
        }
        wants_to_try.then_some(lesson.example.kind)
    }

    fn update(&mut self, context: &Context) {
        let wanted @ (chosen, projection) = (self.chosen, self.projection);
        if self.begun.replace(wanted) != Some(wanted) {
            (self.lesson, self.turned_for, self.pan_zoom) = Default::default();
            self.making = Some(Job::start(context, move |budget| {
                let example =
                    Exercise::example(ExerciseKind::GEOMETRY[chosen], projection, budget)?;
                Ok(Lesson {
                    steps: example.lesson(),
                    shape: DisplayMesh::of(&example.part),
                    example,
                })
            }));
        }
        if let Some(made) = Job::finish(&mut self.making) {
            self.lesson = made.ok();
        }
    }

    fn contents(&mut self, ui: &mut Ui) {
        section(ui, "Descriptive geometry");
        for (place, kind) in ExerciseKind::GEOMETRY.into_iter().enumerate() {
            if entry(ui, self.chosen == place, kind.title(), "") {
                (self.chosen, self.step) = (place, 0);
            }
        }
        section(ui, "Steps");
        for (place, step) in self.lesson.iter().flat_map(|it| &it.steps).enumerate() {
            if entry(ui, self.step == place, &format!("{}. {}", place + 1, step.title), "") {
                self.step = place;
            }
        }
    }
}

impl Lesson {
    /// The words of a step, and the way on. Says whether the student asks for an exercise.
    fn account(&self, ui: &mut Ui, place: &mut usize) -> bool {
        let (last, mut wants_to_try) = (self.steps.len() - 1, false);
        *place = last.min(*place);
        ui.add_space(6.0);
        ui.heading(self.steps[*place].title);
        ui.allocate_ui([ui.available_width(), TEXT_HEIGHT].into(), |ui| {
            ui.set_min_height(TEXT_HEIGHT);
            sentence(ui, &self.steps[*place].text, Inks::of(ui).line);
        });
        row(ui, |ui| {
            let back = ui.add_enabled(*place > 0, Button::new("Back")).clicked();
            let on = ui.add_enabled(*place < last, Button::new("Next step")).clicked();
            *place = (*place + usize::from(on || pressed(ui, Key::ArrowDown))).min(last);
            *place = place.saturating_sub((back || pressed(ui, Key::ArrowUp)).into());
            let attempt =
                if *place == last { primary(ui, "Try one") } else { ui.button("Try one") };
            wants_to_try = attempt.clicked();
        });
        wants_to_try
    }

    fn sheet(&self, ui: &mut Ui, step: &LessonStep, pan_zoom: &mut PanZoom) {
        let paper = pan_zoom.show(ui, self.example.board.bounds().grown(2.0 * Board::GRID));
        let inks = paper.inks;
        pan_zoom.drag(&paper);
        step.aids.guides.iter().for_each(|guide| paper.curve(guide, 0.7, inks.faint));
        on_sheet(&self.example.given).iter().for_each(|stroke| paper.stroke(stroke, inks.line));
        if step.is_hatched {
            paint_hatching(&paper, self.example.hatched());
        }
        paint_aids(&paper, &step.aids);
        step.working.iter().for_each(|line| paper.curve(line, 1.6, inks.hint));
        step.answer.iter().for_each(|stroke| paper.stroke(stroke, inks.accent));
        for &point in &step.points {
            paper.painter.circle_filled(paper.to_screen(point), 3.5, inks.hint);
        }
    }

    fn space(&self, ui: &mut Ui, step: &LessonStep, orbit: &mut Orbit) {
        let mut stage = Stage { cutting_plane: step.cutting_plane, ..Stage::default() };
        let bodies = [Body::at_rest(&self.shape, Body::PLAIN)];
        let size = ui.available_size() - egui::vec2(0.0, 8.0);
        let space = stage.show(ui, size, orbit, self.shape.bounds, &bodies);
        for &[from, to] in &step.edges {
            space.mark(&Curve3::Line { from, to }, Inks::of(ui).picked);
        }
    }
}
