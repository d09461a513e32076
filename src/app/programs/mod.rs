//! The Programs workspace: two programs, whether they build the same part, and the evidence.

mod commands;
mod editor;
mod evidence;
mod files;
mod scene;
#[cfg(test)]
mod tests;
mod work;

use std::path::PathBuf;
use std::time::Duration;

use egui::{CentralPanel, Context, Panel, Ui, vec2};

use self::editor::Editor;
use self::files::Files;
use self::scene::Showcase;
use self::work::{Answer, Outcome, Scene};
use super::job::Job;
use super::theme::Inks;
use super::viewport::Orbit;
use super::widgets::{headline, row};
use super::{Desk, Request, Workspace};
use crate::program::{Language, Program, Report};

const SIDES: [&str; 2] = ["First", "Second"];
/// Seconds after the last key at which the programs are compared again.
const TYPING_PAUSE: f64 = 0.35;

pub(super) struct Programs {
    editors: [Editor; 2],
    /// The editor that was last typed in or opened, which Ctrl+S saves.
    active: usize,
    files: Files,
    /// The parameters for all of whose values the proof is to hold.
    open_parameters: Vec<String>,
    /// Millimetres within which surfaces count as the same.
    tolerance: f64,
    /// When to compare the texts, which have changed.
    due: Option<f64>,
    proving: Option<Job<Outcome>>,
    outcome: Option<Outcome>,
    building: Option<Job<Scene>>,
    scene: Option<Scene>,
    asking: Option<Job<(usize, Answer)>>,
    /// With the program that it is about.
    answer: Option<(usize, Answer)>,
    showcases: [Showcase; 2],
    orbit: Orbit,
    hides_common: bool,
}

impl Default for Programs {
    fn default() -> Self {
        Self {
            editors: files::SAMPLES[0].editors(),
            active: 0,
            files: Files::default(),
            open_parameters: Vec::new(),
            tolerance: 0.0,
            due: Some(0.0),
            proving: None,
            outcome: None,
            building: None,
            scene: None,
            asking: None,
            answer: None,
            showcases: Default::default(),
            orbit: Orbit::default(),
            hides_common: false,
        }
    }
}

impl Workspace for Programs {
    fn name(&self) -> &'static str {
        "Programs"
    }

    fn endings(&self) -> &'static [&'static str] {
        &Language::EXTENSIONS
    }

    fn open(&mut self, context: &Context, files: &[PathBuf]) {
        self.open_files(context, files);
    }

    fn guard(&mut self, context: &Context) {
        self.show_file_questions(context);
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.keep_up(ui.ctx(), desk);
        Panel::top("programs verdict").show(ui, |ui| {
            let (sentence, colour) = self.headline(Inks::of(ui));
            row(ui, |ui| headline(ui, &sentence, colour));
        });
        let (width, height) = (ui.available_width(), ui.available_height());
        Panel::left("programs texts")
            .default_size(0.46 * width)
            .size_range(380.0..=0.7 * width)
            .show(ui, |ui| {
                let half = vec2(ui.available_width(), ui.available_height() / 2.0 - 6.0);
                (0..2).for_each(|side| {
                    _ = ui.allocate_ui(half, |ui| {
                        ui.push_id(side, |ui| self.show_editor(ui, side, desk))
                    })
                });
            });
        Panel::top("programs commands").show(ui, |ui| row(ui, |ui| self.show_commands(ui)));
        let evidence =
            Panel::bottom("programs evidence").resizable(true).default_size(0.34 * height);
        evidence.show(ui, |ui| self.show_evidence(ui));
        CentralPanel::default().show(ui, |ui| self.show_parts(ui));
    }
}

impl Programs {
    fn program(&self, side: usize) -> Option<&Program> {
        self.outcome.as_ref()?.programs[side].as_ref().ok()
    }

    fn report(&self) -> Option<&Report> {
        self.outcome.as_ref()?.proof.as_ref().map(|(_, report)| report)
    }

    /// A verdict on other texts is never left standing. Only the parts stay, until their successors come.
    fn changed(&mut self, context: &Context, pause: f64) {
        (self.proving, self.outcome, self.building, self.asking, self.answer) =
            (None, None, None, None, None);
        self.showcases.iter_mut().for_each(Showcase::wind_to_end);
        self.due = Some(context.input(|input| input.time) + pause);
        context.request_repaint();
    }

    /// Starts what is due, and takes in what is done.
    fn keep_up(&mut self, context: &Context, desk: &mut Desk) {
        match self.due.map(|due| due - context.input(|input| input.time)) {
            Some(wait) if wait > 0.0 => {
                context.request_repaint_after(Duration::from_secs_f64(wait))
            }
            Some(_) => {
                let sources = self.editors.each_ref().map(|editor| editor.source.clone());
                let (open, tolerance) = (self.open_parameters.clone(), self.tolerance);
                (self.due, self.proving) = (
                    None,
                    Some(Job::start(context, move |budget| {
                        work::prove(&sources, &open, tolerance, budget)
                    })),
                );
            }
            None => {}
        }
        if let Some(outcome) = Job::finish(&mut self.proving) {
            let programs =
                outcome.programs.each_ref().map(|program| program.as_ref().ok().cloned());
            let proof = outcome.proof.as_ref().map(|(proof, _)| proof.clone());
            self.building = Some(Job::start(context, move |budget| {
                work::build(&programs, proof.as_ref(), budget)
            }));
            self.outcome = Some(outcome);
        }
        self.scene = Job::finish(&mut self.building).or(self.scene.take());
        match Job::finish(&mut self.asking) {
            Some((side, Answer::Views(dxf))) => {
                desk.request = Some(Request::Solve { name: self.editors[side].name(), dxf })
            }
            Some(answer) => self.answer = Some(answer),
            None => {}
        }
    }

    fn show_editor(&mut self, ui: &mut Ui, side: usize, desk: &Desk) {
        row(ui, |ui| self.show_editor_commands(ui, side, desk));
        let marks = self.marks(side, Inks::of(ui));
        if self.editors[side].show(ui, &marks) {
            self.active = side;
            self.changed(ui.ctx(), TYPING_PAUSE);
        }
    }
}
