//! The two parts side by side, turning together, each with the slider of its history.

use egui::{Align2, Color32, FontId, Slider, Ui, vec2};

use super::work::{self, ProgramAnswer};
use super::{Programs, SIDES};
use crate::app::command::icons;
use crate::app::job::Job;
use crate::app::theme::{Inks, ONLY};
use crate::app::viewport::{Body, DisplayMesh, Space, Stage};
use crate::app::widgets::icon_button;
use crate::geometry::{Bounds3, Point3};

/// One part's place on the screen, and how far back its history is wound.
#[derive(Default)]
pub(super) struct PartView {
    stage: Stage,
    /// `None` for the finished part.
    pub step: Option<usize>,
    earlier: Option<DisplayMesh>,
    job: Option<Job<Option<DisplayMesh>>>,
}

impl PartView {
    pub fn wind_to_end(&mut self) {
        (self.step, self.earlier, self.job) = (None, None, None);
    }
}

impl Programs {
    pub(super) fn show_parts(&mut self, ui: &mut Ui) {
        let shapes = self.scene.iter().flat_map(|scene| {
            scene.parts.iter().flatten().chain(scene.difference.iter().flatten())
        });
        let room = Bounds3::around(shapes.map(|shape| shape.bounds));
        let room = if room.is_empty() { Bounds3::of([Point3::origin()]).grown(1.0) } else { room };
        ui.columns(2, |columns| {
            for (side, ui) in columns.iter_mut().enumerate() {
                self.show_part(ui, side, room);
                self.show_history(ui, side);
            }
        });
    }

    fn show_part(&mut self, ui: &mut Ui, side: usize, room: Bounds3) {
        let view = &mut self.part_views[side];
        if let Some(shape) = Job::finish(&mut view.job) {
            view.earlier = shape;
        }
        let whole = self.scene.as_ref().and_then(|scene| scene.parts[side].as_ref());
        let difference = self.scene.as_ref().and_then(|scene| scene.difference.as_ref());
        let (mut bodies, mut legend) = (Vec::new(), None);
        match (&view.earlier, &self.answer, difference) {
            (Some(earlier), ..) => bodies.push(Body::at_rest(earlier, Body::PLAIN)),
            (_, Some((own, ProgramAnswer::Influence(influence, shapes))), _) if *own == side => {
                bodies.extend([
                    Body::at_rest(&shapes[0], Body::PLAIN),
                    Body::at_rest(&shapes[1], Body::MARKED),
                ]);
                legend = Some((Body::MARKED, format!("Moves with {}", influence.name)));
            }
            (_, _, Some(pieces)) => {
                bodies.extend((!self.hides_common).then(|| Body::at_rest(&pieces[2], Body::PLAIN)));
                bodies.push(Body::at_rest(&pieces[side], ONLY[side]));
                let amount =
                    if pieces[side].bounds.is_empty() { "Nothing is only" } else { "Only" };
                legend = Some((ONLY[side], format!("{amount} in this part")));
            }
            _ => bodies.extend(whole.map(|shape| Body::at_rest(shape, Body::PLAIN))),
        }
        bodies.retain(|body| !body.shape.bounds.is_empty());
        let size = ui.available_size() - vec2(0.0, 33.0);
        let space = view.stage.show(ui, size, &mut self.orbit, room, &bodies);
        caption(ui, &space, &format!("{} part", SIDES[side]), legend);
        let witness = self.report().and_then(|report| report.witness.as_ref());
        if let Some(witness) =
            witness.filter(|_| self.part_views[side].step.is_none() && self.answer.is_none())
        {
            // A ring finds a difference that is too thin to see, or hidden inside.
            let (at, inks) = (space.to_screen(witness.point.into()), Inks::of(ui));
            space.painter.circle_stroke(at, 7.0, (4.0, inks.paper));
            space.painter.circle_stroke(at, 7.0, (1.8, inks.line));
        }
    }

    fn show_history(&mut self, ui: &mut Ui, side: usize) {
        let Some(program) =
            self.program(side).filter(|program| program.history_length() > 1).cloned()
        else {
            return;
        };
        let (view, last) = (&mut self.part_views[side], program.history_length());
        let mut step = view.step.unwrap_or(last);
        ui.horizontal(|ui| {
            ui.spacing_mut().slider_width = (ui.available_width() - 146.0).max(40.0);
            let is_pressed = |ui: &mut Ui, is_enabled, symbol, name| {
                ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, symbol, name)).inner.clicked()
            };
            step -= usize::from(is_pressed(ui, step > 1, icons::ICON_SKIP_PREVIOUS, "Step back"));
            ui.add(Slider::new(&mut step, 1..=last).show_value(false))
                .on_hover_text("The part's history");
            step += usize::from(is_pressed(ui, step < last, icons::ICON_SKIP_NEXT, "Step on"));
            ui.label(format!("{step} of {last}"));
        });
        if step == last {
            view.wind_to_end();
        } else if Some(step) != view.step {
            let line = program.history_line(step).filter(|line| line.bytes.is_some());
            (view.step, self.editors[side].wanted_line) = (Some(step), line.map(|line| line.line));
            let build = move |budget: &_| {
                program.surface(Some(step), budget).ok().map(|surface| work::shape(&surface))
            };
            view.job = Some(Job::start(ui.ctx(), build));
        }
    }
}

fn caption(ui: &Ui, space: &Space, title: &str, legend: Option<(Color32, String)>) {
    let (inks, rect, font) =
        (Inks::of(ui), space.response.rect.shrink(8.0), FontId::proportional(13.0));
    space.painter.text(rect.left_top(), Align2::LEFT_TOP, title, font.clone(), inks.faint);
    if let Some((colour, words)) = legend {
        space.painter.circle_filled(rect.left_bottom() + vec2(5.0, -7.0), 5.0, colour);
        space.painter.text(
            rect.left_bottom() + vec2(16.0, 0.0),
            Align2::LEFT_BOTTOM,
            words,
            font,
            inks.line,
        );
    }
}
