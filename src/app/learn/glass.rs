//! The glass box, unfolding round the part.

use egui::{Align2, CentralPanel, FontId, Panel, Slider, Ui};

use super::subject::Study;
use super::{choose_angle, sentence};
use crate::app::paper::styled;
use crate::app::theme::Inks;
use crate::app::viewport::{Body, Orbit, Stage};
use crate::app::widgets::row;
use crate::drawing::Projection;

/// How long the box takes to open.
const SECONDS: f64 = 2.0;

#[derive(Default)]
pub(super) struct Glass {
    projection: Projection,
    opening: f64,
    /// The opening that it is swinging to.
    goal: Option<f64>,
    hides_projectors: bool,
    orbit: Orbit,
    stage: Stage,
}

impl Glass {
    pub fn show(&mut self, ui: &mut Ui, study: &Study) {
        self.swing(ui);
        Panel::top("glass controls").show(ui, |ui| self.controls(ui));
        CentralPanel::default().show(ui, |ui| self.scene(ui, study));
    }

    fn swing(&mut self, ui: &Ui) {
        let Some(goal) = self.goal else { return };
        let step = f64::from(ui.input(|input| input.stable_dt).min(0.1)) / SECONDS;
        self.opening = goal.clamp(self.opening - step, self.opening + step);
        self.goal = self.goal.filter(|_| self.opening != goal);
        ui.ctx().request_repaint();
    }

    fn controls(&mut self, ui: &mut Ui) {
        ui.add_space(6.0);
        let account = match self.projection {
            Projection::Third => {
                "The glass is between you and the part, so the top view unfolds above the front view, \
                 and the right view to its right."
            }
            Projection::First => {
                "The part is between you and the glass, so the top view unfolds below the front view, \
                 and the right view to its left."
            }
        };
        sentence(ui, account, Inks::of(ui).line);
        row(ui, |ui| {
            choose_angle(ui, &mut self.projection);
            ui.separator();
            if ui.add(Slider::new(&mut self.opening, 0.0..=1.0).show_value(false)).changed() {
                self.goal = None;
            }
            let (label, goal) = if self.opening < 0.5 { ("Unfold", 1.0) } else { ("Fold", 0.0) };
            if ui.button(label).clicked() {
                self.goal = Some(goal);
            }
            ui.checkbox(&mut self.hides_projectors, "Hide projectors");
            ui.weak("Drag to turn.");
        });
    }

    fn scene(&mut self, ui: &mut Ui, study: &Study) {
        let inks = Inks::of(ui);
        let Some((glass, shape)) = study.glass.as_ref().zip(study.solids.first()) else {
            return sentence(ui, "No solid fits this drawing, so the box is empty.", inks.wrong);
        };
        let panes = glass.panes(self.projection, self.opening);
        let (room, part) =
            (glass.reach(self.projection, self.opening), Body::at_rest(shape, Body::PLAIN));
        // Once the box is flat it is a sheet, and the part would only stand in the way.
        let bodies = Vec::from_iter((self.opening < 1.0).then_some(part));
        let space = self.stage.show(ui, ui.available_size(), &mut self.orbit, room, &bodies);
        for pane in panes {
            let (rim, tint) = (space.path(&pane.corners), inks.accent.gamma_multiply(0.07));
            let (name_at, font) = (rim[0].lerp(rim[2], 0.1), FontId::proportional(14.0));
            space.painter.add(egui::Shape::convex_polygon(rim.clone(), tint, egui::Stroke::NONE));
            space.painter.line([&rim[..], &rim[..1]].concat(), (1.0, inks.accent));
            space.painter.text(name_at, Align2::LEFT_CENTER, pane.side.name(), font, inks.accent);
            for ends in pane.projectors.iter().filter(|_| !self.hides_projectors) {
                space.painter.line(space.path(ends), (0.7, inks.hint.gamma_multiply(0.45)));
            }
            for (points, style) in &pane.lines {
                styled(&space.painter, space.path(points), *style, inks.line);
            }
        }
    }
}
