//! The start page: a place to drop a file, the recent files, and the samples.

use std::path::PathBuf;

use egui::{
    Align2, CentralPanel, FontId, Rect, Role, ScrollArea, Sense, StrokeKind, Ui, WidgetInfo, vec2,
};

use super::Request;
use super::job::Job;
use super::paper::Paper;
use super::samples::{SAMPLES, Sample};
use super::theme::Inks;
use super::viewport::{Body, Orbit, Shape, Stage};
use super::widgets::{primary, section};
use crate::drawing::{Settings, Sheet, Stroke};
use crate::interpret::{Options, solve_sheet};
use crate::support::Budget;

const DROP_HERE: &str = "or drop one here: a PDF, DXF, DWG or SVG sheet, or one file a view, named \
                         …-front, …-top and …-side.";
const CARD: egui::Vec2 = vec2(170.0, 196.0);

#[derive(Default)]
pub(super) struct StartPage {
    /// Of the first samples, as far as they are made.
    pictures: Vec<Picture>,
    making: Option<Job<Picture>>,
}

enum Picture {
    Solid(Box<Shape>),
    /// For a sample that has no solid.
    Lines(Box<Sheet>),
}

impl StartPage {
    pub fn show(&mut self, ui: &mut Ui, recent: &[PathBuf]) -> Option<Request> {
        self.pictures.extend(Job::finish(&mut self.making));
        if let (None, Some(sample)) = (&self.making, SAMPLES.get(self.pictures.len())) {
            self.making = Some(Job::start(ui.ctx(), |budget| picture(sample, budget)));
        }
        let mut request = None;
        let frame = egui::Frame::central_panel(ui.style()).inner_margin(20);
        CentralPanel::default().frame(frame).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                request = welcome(ui, recent);
                section(ui, "Samples");
                ui.horizontal_wrapped(|ui| {
                    for (place, sample) in SAMPLES.iter().enumerate() {
                        if card(ui, sample, self.pictures.get(place)) {
                            request = Some(Request::Solve {
                                name: sample.file.into(),
                                dxf: sample.dxf.into(),
                            });
                        }
                    }
                });
            });
        });
        request
    }
}

fn picture(sample: &Sample, budget: &Budget) -> Picture {
    let sheet = Sheet::from_bytes(sample.file, sample.dxf).unwrap_or_default();
    let solved = solve_sheet(&sheet, &Settings::default(), &Options::default(), budget).ok();
    let solid = solved.and_then(|(_, solutions)| solutions.solid(&1.into()).ok());
    solid.map_or(Picture::Lines(sheet.into()), |solid| Picture::Solid(Shape::of(&solid).into()))
}

fn welcome(ui: &mut Ui, recent: &[PathBuf]) -> Option<Request> {
    let inks = Inks::of(ui);
    let is_dropping = ui.input(|input| !input.raw.hovered_files.is_empty());
    let border =
        if is_dropping { (2.0, inks.accent) } else { (1.0, inks.faint.gamma_multiply(0.4)) };
    let mut request = None;
    egui::Frame::new().fill(inks.paper).stroke(border).corner_radius(8).inner_margin(16).show(
        ui,
        |ui| {
            ui.set_width(ui.available_width());
            ui.label(egui::RichText::new("Every solid that fits your drawing").size(24.0));
            ui.horizontal(|ui| {
                if primary(ui, "Open a file…").clicked() {
                    request = Some(Request::Browse);
                }
                ui.weak(DROP_HERE);
            });
            if recent.is_empty() {
                return;
            }
            ui.horizontal_wrapped(|ui| {
                ui.weak("Recent:");
                for file in recent {
                    let name = file.file_name().unwrap_or_default().to_string_lossy();
                    if ui.button(name).on_hover_text(file.display().to_string()).clicked() {
                        request = Some(Request::Open(vec![file.clone()]));
                    }
                }
            });
        },
    );
    request
}

/// Says whether it was clicked.
fn card(ui: &mut Ui, sample: &Sample, picture: Option<&Picture>) -> bool {
    let (inks, (rect, response)) = (Inks::of(ui), ui.allocate_exact_size(CARD, Sense::click()));
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title));
    ui.painter().rect_filled(rect, 6.0, inks.paper);
    let place = response
        .clone()
        .with_new_rect(Rect::from_min_size(rect.min, vec2(CARD.x, CARD.y - 46.0)).shrink(4.0));
    match picture {
        Some(Picture::Solid(shape)) => {
            Stage::default().paint(
                ui,
                place,
                &Orbit::default(),
                shape.bounds,
                &[Body::at_rest(shape, Body::PLAIN)],
            );
        }
        Some(Picture::Lines(sheet)) => {
            let paper = Paper::fitted(ui, place, sheet.bounds());
            let strokes = sheet
                .marks
                .iter()
                .filter_map(|mark| Some(Stroke::new(mark.curve.clone(), mark.role.style()?)));
            strokes.for_each(|stroke| paper.stroke(&stroke, inks.line));
        }
        None => {}
    }
    for (text, rise, size, colour) in
        [(sample.title, 26.0, 14.0, inks.line), (sample.about, 8.0, 12.0, inks.faint)]
    {
        ui.painter().text(
            rect.left_bottom() + vec2(10.0, -rise),
            Align2::LEFT_BOTTOM,
            text,
            FontId::proportional(size),
            colour,
        );
    }
    if response.hovered() || response.has_focus() {
        ui.painter().rect_stroke(rect, 6.0, (2.0, inks.accent), StrokeKind::Inside);
    }
    response.clicked()
}
