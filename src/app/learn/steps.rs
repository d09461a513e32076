//! The method step by step: each step on the sheet and in space, and the plot of what is left.

use egui::{CentralPanel, Key, Panel, Slider, Ui};
use egui_plot::{GridMark, Line, Plot, Points};

use super::subject::Study;
use super::{SIDE_WIDTH, pager, sentence};
use crate::app::paper::{PanZoom, Paper};
use crate::app::theme::Inks;
use crate::app::viewport::{Body, Orbit, Space, Stage};
use crate::app::widgets::row;
use crate::drawing::Style;
use crate::geometry::{Bounds2, Curve3};
use crate::teach::{MethodStep, Walkthrough, on_sheet, short_count};

pub(super) struct Steps {
    place: usize,
    /// Which of the step's points, edges, ghosts and so on is looked at.
    item: usize,
    apart: f64,
    pan_zoom: PanZoom,
    orbit: Orbit,
    stage: Stage,
}

impl Default for Steps {
    fn default() -> Self {
        let (pan_zoom, orbit, stage) = Default::default();
        Self { place: 0, item: 0, apart: 0.7, pan_zoom, orbit, stage }
    }
}

impl Steps {
    pub fn rewind(&mut self) {
        *self = Self { place: self.place, ..Self::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, study: &Study) {
        let (walk, before) = (&study.walk, self.place);
        Panel::left("learn steps")
            .resizable(false)
            .exact_size(SIDE_WIDTH)
            .show(ui, |ui| self.contents(ui, walk));
        let step = walk.steps()[self.place];
        if self.place != before {
            self.item = 0;
        }
        Panel::top("learn account")
            .resizable(false)
            .exact_size(118.0)
            .show(ui, |ui| self.account(ui, walk, step));
        CentralPanel::default().show(ui, |ui| {
            ui.columns_const(|[left, right]| {
                self.sheet(left, walk, step);
                self.space(right, study, step);
            });
        });
    }

    fn contents(&mut self, ui: &mut Ui, walk: &Walkthrough) {
        let steps = walk.steps();
        ui.add_space(6.0);
        for (place, &step) in steps.iter().enumerate() {
            let left = walk.left(step).map(short_count).unwrap_or_default();
            let label = format!("{}. {}", place + 1, walk.title(step));
            let button = egui::Button::selectable(self.place == place, label).right_text(left);
            if ui.add_sized([ui.available_width(), 22.0], button).clicked() {
                self.place = place;
            }
        }
        let pressed =
            |key| !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key));
        self.place = (self.place + usize::from(pressed(Key::ArrowDown))).min(steps.len() - 1);
        self.place = self.place.saturating_sub(pressed(Key::ArrowUp).into());
        self.item += usize::from(pressed(Key::ArrowRight));
        self.item = self.item.saturating_sub(pressed(Key::ArrowLeft).into());
        ui.separator();
        ui.label("Solids left after each step");
        self.plot(ui, walk);
    }

    /// On a scale of powers of ten. A click goes to that step.
    fn plot(&mut self, ui: &mut Ui, walk: &Walkthrough) {
        let (inks, steps) = (Inks::of(ui), walk.steps());
        let point = |place: usize| {
            Some([place as f64 + 1.0, Walkthrough::magnitude(walk.left(steps[place])?)?])
        };
        let points: Vec<[f64; 2]> = (0..steps.len()).filter_map(point).collect();
        let last = steps.len();
        let plot = Plot::new("solids left")
            .allow_drag(false)
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .show_x(false)
            .show_y(false)
            .include_y(0.0)
            .include_y(1.0)
            .x_grid_spacer(move |axis| {
                let marks = (1..=last).map(|n| GridMark { value: n as f64, step_size: 4.0 });
                marks.filter(|mark| mark.value >= axis.bounds.0).collect()
            })
            .y_axis_formatter(|mark, _| match mark.value {
                power if power < 0.0 || power.fract() != 0.0 => String::new(),
                power if power <= 4.0 => 10f64.powf(power).round().to_string(),
                power => format!("1e{power}"),
            });
        let shown = plot.show(ui, |plot| {
            plot.line(Line::new("left", points.clone()).color(inks.accent).width(2.0));
            plot.points(Points::new("steps", points).color(inks.accent).radius(3.0));
            plot.points(
                Points::new("here", Vec::from_iter(point(self.place))).color(inks.hint).radius(6.0),
            );
            plot.pointer_coordinate()
        });
        if let Some(pointer) = shown.inner.filter(|_| shown.response.clicked()) {
            self.place = (pointer.x.round() as usize).clamp(1, last) - 1;
        }
    }

    fn account(&mut self, ui: &mut Ui, walk: &Walkthrough, step: MethodStep) {
        let (inks, (count, noun)) = (Inks::of(ui), walk.items(step));
        ui.add_space(6.0);
        ui.heading(walk.title(step));
        ui.allocate_ui([ui.available_width(), 40.0].into(), |ui| {
            ui.set_min_height(40.0);
            sentence(ui, &walk.account(step), inks.line);
        });
        row(ui, |ui| {
            if ui.add_enabled(step != MethodStep::Solids, egui::Button::new("Next step")).clicked()
            {
                self.place += 1;
                self.item = 0;
            }
            ui.separator();
            pager(ui, noun, &mut self.item, count);
            match step {
                MethodStep::Cells => {
                    _ = ui.add(
                        Slider::new(&mut self.apart, 0.0..=1.5)
                            .show_value(false)
                            .text("Pull apart"),
                    )
                }
                MethodStep::Rule(stage) if count > 0 => {
                    _ = ui.colored_label(inks.wrong, walk.objection(stage))
                }
                _ => {}
            }
        });
    }

    /// The curves in space that the step points at.
    fn marked<'a>(&self, walk: &'a Walkthrough, step: MethodStep) -> Vec<&'a Curve3> {
        match step {
            MethodStep::Edges => {
                walk.edges.get(self.item).map(|edge| &edge.0).into_iter().collect()
            }
            MethodStep::Faces => walk.faces.get(self.item).into_iter().flatten().collect(),
            MethodStep::Cells => walk
                .cells
                .get(self.item)
                .into_iter()
                .flat_map(|it| it.edges())
                .map(|it| it.1)
                .collect(),
            MethodStep::Rule(stage) => walk.stages[stage]
                .ghosts
                .get(self.item)
                .into_iter()
                .flat_map(|it| &it.edges)
                .collect(),
            MethodStep::Points | MethodStep::Solids => Vec::new(),
        }
    }

    fn sheet(&mut self, ui: &mut Ui, walk: &Walkthrough, step: MethodStep) {
        let boxes = walk.drawing.views.iter().map(|view| {
            (
                view.name(),
                Bounds2::around(view.strokes.iter().map(|it| view.on_sheet(&it.curve).bounds())),
            )
        });
        let all = Bounds2::around(boxes.clone().map(|(_, bounds)| bounds));
        let paper = self.pan_zoom.show(ui, all.grown(0.05 * all.size().max()));
        boxes.for_each(|(name, bounds)| paper.caption(name, bounds));
        self.paint_marks(&paper, walk, step);
        on_sheet(&walk.drawing).iter().for_each(|stroke| paper.stroke(stroke, paper.inks.line));
        if let Some(&point) = walk.points.get(self.item).filter(|_| step == MethodStep::Points) {
            walk.projectors(point).iter().for_each(|ends| paper.path(ends, 1.5, paper.inks.hint));
            for image in walk.images(point) {
                paper.painter.circle_filled(paper.to_screen(image), 5.5, paper.inks.hint);
            }
        }
    }

    fn paint_marks(&self, paper: &Paper, walk: &Walkthrough, step: MethodStep) {
        let ghost = if let MethodStep::Rule(stage) = step {
            walk.stages[stage].ghosts.get(self.item)
        } else {
            None
        };
        let colour = if ghost.is_some() { paper.inks.wrong } else { paper.inks.hint };
        let curves = match ghost.and_then(|ghost| ghost.line.as_ref()) {
            Some((view, curve)) => vec![walk.drawing.views[*view].on_sheet(curve)],
            None => {
                self.marked(walk, step).into_iter().flat_map(|curve| walk.traces(curve)).collect()
            }
        };
        curves.iter().for_each(|curve| paper.glow(curve, colour));
    }

    fn space(&mut self, ui: &mut Ui, study: &Study, step: MethodStep) {
        let (walk, inks) = (&study.walk, Inks::of(ui));
        let bodies: Vec<Body> = match step {
            MethodStep::Cells => {
                let body = |(cell, shape)| {
                    let tint = if cell == self.item { Body::MARKED } else { Body::PLAIN };
                    Body { shape, tint, shift: walk.pull(cell, self.apart) }
                };
                study.cells.iter().enumerate().map(body).collect()
            }
            MethodStep::Rule(stage) => Vec::from_iter(
                study.ghosts[stage].get(self.item).map(|it| Body::at_rest(it, Body::GHOST)),
            ),
            MethodStep::Solids => {
                Vec::from_iter(study.solids.get(self.item).map(|it| Body::at_rest(it, Body::PLAIN)))
            }
            _ => Vec::new(),
        };
        let spread = if step == MethodStep::Cells {
            0.3 * self.apart * walk.bounds.size().max()
        } else {
            0.0
        };
        let space = self.stage.show(
            ui,
            ui.available_size(),
            &mut self.orbit,
            walk.bounds.grown(spread),
            &bodies,
        );
        if bodies.is_empty() {
            self.paint_wire(&space, walk, step, inks);
        }
        let colour = if matches!(step, MethodStep::Rule(_)) { inks.wrong } else { inks.hint };
        if step != MethodStep::Cells {
            self.marked(walk, step).into_iter().for_each(|curve| space.mark(curve, colour));
        }
    }

    fn paint_wire(&self, space: &Space, walk: &Walkthrough, step: MethodStep, inks: Inks) {
        for (curve, is_kept) in &walk.edges {
            match step {
                MethodStep::Points => {
                    space.curve(curve, Style::Solid, inks.faint.gamma_multiply(0.15))
                }
                MethodStep::Edges if !is_kept => space.curve(curve, Style::Dashed, inks.wrong),
                _ if *is_kept => space.curve(curve, Style::Solid, inks.faint),
                _ => {}
            }
        }
        for (place, &point) in walk.points.iter().enumerate().filter(|_| step == MethodStep::Points)
        {
            let (radius, colour) =
                if place == self.item { (6.5, inks.hint) } else { (3.5, inks.line) };
            space.painter.circle_filled(space.to_screen(point), radius, colour);
        }
    }
}
