//! The Dimensions workspace: a sketch editor with a live verdict, and the check of a drawing.

mod annotator;
mod canvas;
mod cards;
mod drawing_check;
mod editor;
mod painter;
mod panel;
mod plots;
mod sketching;
mod structure;
mod swing;
#[cfg(test)]
mod tests;
mod tools;
mod view;

use std::path::{Path, PathBuf};

use egui::{Context, Panel, Ui};

use self::drawing_check::DrawingCheck;
use self::sketching::Sketching;
use super::command::{Command, Menu, icons};
use super::keeper::Keeping;
use super::panes::{Panes, Plan};
use super::theme::{self, Inks};
use super::widgets::{self, drop_down, leading, row, strong, trailing};
use super::{Desk, Workspace, memory, notice};
use crate::drawing::{Settings, Sheet};
use crate::sketch::{Sketch, Topic};
use crate::support::has_ending;

const CHECK: Command = Command::new(Menu::Tools, "Check the drawing", icons::ICON_RULE)
    .hint("The dimensions of the sheet that is open in Drawing");
const BACK: Command = Command::new(Menu::Tools, "Back to the sketch", icons::ICON_ARROW_BACK);
const PAPER: &str = "the paper";
const FINDINGS: &str = "the findings";
static PLAN: Plan = Plan::Row(&[(2.2, Plan::Pane(PAPER)), (1.0, Plan::Pane(FINDINGS))]);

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

pub(super) struct Dimensions {
    sketching: Sketching,
    /// While a drawing is being checked, the sketch waits behind it.
    check: Option<DrawingCheck>,
}

impl Workspace for Dimensions {
    fn name(&self) -> &'static str {
        "Dimensions"
    }

    fn endings(&self) -> &'static [&'static str] {
        &Sketch::EXTENSIONS
    }

    fn open(&mut self, context: &Context, files: &[PathBuf]) {
        let Some(file) = files.first() else { return };
        match Sketch::read_all(file) {
            Ok(sketches) => {
                memory::note(context, file);
                self.sketching.offer(sketches, has_ending(file, &["json"]).then(|| file.clone()));
            }
            Err(fault) => notice::tell(context, Err(fault)),
        }
    }

    fn begin(&mut self, _: &Context) {
        self.sketching.offer(Vec::new(), None);
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        let trial = self.check.as_mut().map(|check| &mut check.keeper as &mut dyn Keeping);
        trial.into_iter().chain([&mut self.sketching.keeper as &mut dyn Keeping]).collect()
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let inks = Inks::of(ui);
        match &mut self.check {
            Some(check) => check.update(ui.ctx()),
            None => self.sketching.update(ui.ctx()),
        }
        Panel::top("dimensions verdict").frame(theme::bar(ui)).show(ui, |ui| {
            row(ui, |ui| {
                leading(ui, |ui| match &self.check {
                    Some(check) => check.headline(ui, inks),
                    None => self.sketching.headline(ui, inks),
                });
                trailing(ui, |ui| self.next_steps(ui, desk));
            });
        });
        let panes = Panes::lay_out(ui, &PLAN, |_| true);
        if let Some(check) = &mut self.check {
            if let Some(mut ui) = panes.panel(ui, FINDINGS, |ui| _ = ui.label(strong("Findings"))) {
                check.panel(&mut ui, inks);
            }
            if let Some(mut ui) = panes.headed(ui, PAPER, |ui| check.tools(ui)) {
                check.paper(&mut ui, inks);
            }
        } else {
            if let Some(mut ui) = panes.panel(ui, FINDINGS, |ui| self.sketching.tabs(ui)) {
                self.sketching.panel(&mut ui, inks);
            }
            if let Some(mut ui) = panes.headed(ui, PAPER, |ui| self.sketching.tools(ui)) {
                self.sketching.selection_tools(&mut ui);
                self.sketching.paper(&mut ui);
            }
        }
    }

    fn tick(&mut self, context: &Context) {
        if self.sketching.tick(context) {
            self.check = None;
        }
    }
}

impl Dimensions {
    /// An unsaved sketch is kept in `folder`. If a crash left one there, it opens on that.
    pub fn new(folder: Option<&Path>) -> Self {
        Self { sketching: Sketching::new(folder), check: None }
    }

    /// The buttons that bring something else to check, and the one that mends what was found.
    fn next_steps(&mut self, ui: &mut Ui, desk: &Desk) {
        self.check.take_if(|_| BACK.button(ui));
        drop_down(ui, "Samples", |ui| {
            for (title, text) in SAMPLES {
                if ui.button(title).clicked() {
                    let sample = Sketch::from_json(text).map(|sketch| (title.to_owned(), sketch));
                    self.sketching.offer(sample.into_iter().collect(), None);
                }
            }
            if ui.button("Drawing of a bracket").clicked() {
                let sheet = Sheet::from_bytes("bracket.dxf", SAMPLE_DRAWING).ok();
                self.check = sheet.map(|sheet| DrawingCheck::new(sheet, Settings::default(), None));
            }
        });
        if CHECK.when(desk.drawing.is_some()).button(ui) {
            let open = desk.drawing.clone();
            self.check =
                open.map(|it| DrawingCheck::new((*it.sheet).clone(), it.settings, it.picked));
        }
        match &mut self.check {
            Some(check) => check.fix_button(ui),
            None => self.sketching.fix_button(ui),
        }
    }
}

/// Where things stand, in the colour of the gravest finding.
fn headline(ui: &mut Ui, sentence: &str, gravest: Option<Topic>, inks: Inks) {
    let fault = gravest.filter(|&topic| topic < Topic::NearlySpecial);
    widgets::headline(ui, sentence, fault.map_or(inks.good, |topic| annotator::ink(inks, topic)));
}
