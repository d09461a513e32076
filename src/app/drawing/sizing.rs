//! Sets the scale from two points of the sheet and their true distance.

use egui::{Button, Ui};

use crate::app::paper::{GRAB, Paper};
use crate::app::widgets::{number_field, section};
use crate::drawing::{Settings, Sheet, Unit};
use crate::geometry::{Curve2, Point2};

#[derive(Default)]
pub(super) struct Sizing {
    /// The points that have been clicked, while the user is at it.
    points: Option<Vec<Point2>>,
    millimetres: f64,
}

impl Sizing {
    pub fn panel(&mut self, ui: &mut Ui, sheet: &Sheet, settings: &mut Settings) {
        section(ui, "Size");
        if ui.add(Button::new("Measure two points").selected(self.points.is_some())).clicked() {
            self.points = self.points.is_none().then(Vec::new);
        }
        let Some(points) = &self.points else { return };
        let &[from, to] = &points[..] else {
            ui.weak("Click two corners or centres whose true distance you know.");
            return;
        };
        ui.horizontal_wrapped(|ui| {
            let label = ui.label("They are");
            ui.add(number_field(&mut self.millimetres).range(1e-3..=1e6).suffix(" mm"))
                .labelled_by(label.id);
            if ui.button("Set the size").clicked() {
                let unit = settings.unit.or(sheet.unit).map_or(1.0, Unit::millimetres);
                settings.scale = Some((to - from).norm() * unit / self.millimetres);
                self.points = None;
            }
        });
    }

    /// Takes a click on the sheet as the nearest end or centre, and shows the points so far.
    pub fn follow(&mut self, paper: &Paper, sheet: &Sheet) {
        let Some(points) = &mut self.points else { return };
        let clicked = paper.response.interact_pointer_pos().filter(|_| paper.response.clicked());
        if let Some(at) = clicked.map(|at| paper.to_sheet(at)) {
            let curves = sheet.marks.iter().map(|mark| &mark.curve);
            let all = curves.flat_map(|curve| {
                curve.ends().into_iter().chain(curve.as_conic().map(|(center, ..)| center))
            });
            let near = all.filter(|point| (point - at).norm() <= GRAB * paper.pixel());
            let point =
                near.min_by(|a, b| (a - at).norm().total_cmp(&(b - at).norm())).unwrap_or(at);
            points.truncate(points.len() % 2);
            points.extend((!points.contains(&point)).then_some(point));
            if let [from, to] = points[..] {
                self.millimetres = (to - from).norm() * sheet.unit.map_or(1.0, Unit::millimetres);
            }
        }
        for &point in points.iter() {
            paper.painter.circle_filled(paper.to_screen(point), 4.0, paper.inks.picked);
        }
        if let [from, to] = points[..] {
            paper.glow(&Curve2::Line { from, to }, paper.inks.picked);
        }
    }
}
