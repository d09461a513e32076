//! The Dimensions workspace: a sketch editor with a live verdict, and the check of a drawing.

mod drawn;
mod editor;
mod panel;
mod pen;
mod plots;
mod pointer;
mod scene;
mod sketching;
mod structure;
#[cfg(test)]
mod tests;
mod tools;
mod view;

use std::path::{Path, PathBuf};

use egui::{Align, CentralPanel, Context, Layout, Panel, Ui, ViewportCommand};

use self::drawn::Drawn;
use self::sketching::Sketching;
use super::prompt::{Parting, ask_to_save};
use super::theme::Inks;
use super::widgets::{self, row};
use super::{Desk, Workspace};
use crate::drawing::{Settings, Sheet};
use crate::sketch::{Sketch, Topic};
use crate::support::FileError;

const PANEL_WIDTH: f32 = 340.0;

/// Each sample's title and text.
const SAMPLES: [(&str, &str); 9] = [
    ("Plate with a loose hole", include_str!("../../../samples/sketches/plate.json")),
    ("Widths that differ", include_str!("../../../samples/sketches/rectangle-widths-differ.json")),
    ("Four-bar linkage", include_str!("../../../samples/sketches/linkage.json")),
    ("Truss", include_str!("../../../samples/sketches/truss.json")),
    ("Flat triangle", include_str!("../../../samples/sketches/flat-triangle.json")),
    ("Three bars through a point", include_str!("../../../samples/sketches/prism-concurrent.json")),
    ("Six points on a circle", include_str!("../../../samples/sketches/k33-on-a-circle.json")),
    ("Stewart platform", include_str!("../../../samples/sketches/stewart-platform.json")),
    ("Truncated pyramid", include_str!("../../../samples/sketches/truncated-pyramid.json")),
];

const SAMPLE_DRAWING: &[u8] = include_bytes!("../../../samples/sketches/bracket.dxf");

/// What would lose the changes to a sketch, and so waits for a yes.
enum Pending {
    Replace(Box<Sketching>),
    Close,
}

pub(super) struct Dimensions {
    sketching: Sketching,
    /// While a drawing is being checked, the sketch waits behind it.
    drawn: Option<Drawn>,
    pending: Option<Pending>,
    /// Why the last file did not open.
    fault: Option<FileError>,
}

impl Default for Dimensions {
    fn default() -> Self {
        let sketching = Sketching::new(Vec::new(), None);
        Self { sketching, drawn: None, pending: None, fault: None }
    }
}

impl Workspace for Dimensions {
    fn name(&self) -> &'static str {
        "Dimensions"
    }

    fn endings(&self) -> &'static [&'static str] {
        &Sketch::EXTENSIONS
    }

    fn open(&mut self, _: &Context, files: &[PathBuf]) {
        let Some(file) = files.first() else { return };
        match Sketch::read_all(file) {
            Ok(sketches) => {
                self.offer(Sketching::new(sketches, is_json(file).then(|| file.clone())))
            }
            Err(fault) => self.fault = Some(fault),
        }
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let inks = Inks::of(ui);
        match &mut self.drawn {
            Some(drawn) => drawn.keep_up(ui.ctx()),
            None => self.sketching.keep_up(ui.ctx()),
        }
        Panel::top("dimensions verdict").show(ui, |ui| {
            row(ui, |ui| {
                match &mut self.drawn {
                    Some(drawn) => drawn.headline(ui, inks),
                    None => self.sketching.headline(ui, inks),
                }
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.sources(ui, desk));
            });
            self.show_fault(ui, inks);
        });
        Panel::right("dimensions panel").default_size(PANEL_WIDTH).show(ui, |ui| {
            ui.add_space(6.0);
            match &mut self.drawn {
                Some(drawn) => drawn.panel(ui, inks),
                None => self.sketching.panel(ui, inks),
            }
        });
        CentralPanel::default().show(ui, |ui| match &mut self.drawn {
            Some(drawn) => {
                row(ui, |ui| drawn.tools(ui));
                drawn.paper(ui, inks);
            }
            None => {
                self.sketching.tools(ui);
                self.sketching.paper(ui);
            }
        });
    }

    fn guard(&mut self, context: &Context) {
        let is_closing = context.input(|input| input.viewport().close_requested());
        if is_closing && self.sketching.is_modified() {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.pending = Some(Pending::Close);
        }
        if self.sketching.ask_where_to_save(context) || self.pending.is_none() {
            return;
        }
        if self.sketching.is_modified() {
            match ask_to_save(context, "the sketch", self.sketching.fault()) {
                Some(Parting::Save) => self.sketching.save_changes(),
                Some(Parting::Discard) => self.sketching.give_up_changes(),
                Some(Parting::Stay) => self.pending = None,
                None => {}
            }
        }
        match self.pending.take_if(|_| !self.sketching.is_modified()) {
            Some(Pending::Replace(sketching)) => self.replace(*sketching),
            Some(Pending::Close) => context.send_viewport_cmd(ViewportCommand::Close),
            None => {}
        }
    }
}

impl Dimensions {
    /// Shows other sketches, at once unless that would lose changes.
    fn offer(&mut self, sketching: Sketching) {
        match self.sketching.is_modified() {
            true => self.pending = Some(Pending::Replace(Box::new(sketching))),
            false => self.replace(sketching),
        }
    }

    fn replace(&mut self, sketching: Sketching) {
        (self.sketching, self.drawn, self.fault) = (sketching, None, None);
    }

    /// The buttons that bring something else to check, from right to left.
    fn sources(&mut self, ui: &mut Ui, desk: &Desk) {
        let check = ui.add_enabled(desk.drawing.is_some(), egui::Button::new("Check the drawing"));
        if check.on_disabled_hover_text("Open a drawing first").clicked() {
            self.drawn = desk
                .drawing
                .clone()
                .map(|open| Drawn::new((*open.sheet).clone(), open.settings, open.picked));
        }
        ui.menu_button("Samples", |ui| {
            for (title, text) in SAMPLES {
                if ui.button(title).clicked() {
                    let sample = Sketch::from_json(text).map(|sketch| (title.to_owned(), sketch));
                    self.offer(Sketching::new(sample.into_iter().collect(), None));
                }
            }
            if ui.button("Drawing of a bracket").clicked() {
                let sheet = Sheet::from_bytes("bracket.dxf", SAMPLE_DRAWING).ok();
                self.drawn = sheet.map(|sheet| Drawn::new(sheet, Settings::default(), None));
            }
        });
        if self.drawn.is_some() {
            self.drawn.take_if(|_| ui.button("Back to the sketch").clicked());
        } else if ui.button("New sketch").clicked() {
            self.offer(Sketching::new(Vec::new(), None));
        }
    }

    fn show_fault(&mut self, ui: &mut Ui, inks: Inks) {
        let Some(text) = self.fault.as_ref().map(ToString::to_string) else { return };
        ui.horizontal_wrapped(|ui| {
            ui.colored_label(inks.wrong, text);
            self.fault.take_if(|_| ui.button("Dismiss").clicked());
        });
    }
}

fn is_json(file: &Path) -> bool {
    file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("json"))
}

/// Where things stand, in the colour of the gravest finding.
fn headline(ui: &mut Ui, sentence: &str, gravest: Option<Topic>, inks: Inks) {
    let fault = gravest.filter(|&topic| topic < Topic::NearlySpecial);
    widgets::headline(ui, sentence, fault.map_or(inks.good, |topic| pen::ink(inks, topic)));
}
