//! The Programs workspace: two programs, whether they build the same part, and the evidence.

mod commands;
mod editor;
mod evidence;
mod files;
mod scene;
#[cfg(test)]
mod tests;
mod work;

use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{Context, Panel, Ui};

use self::editor::ProgramEditor;
use self::files::Files;
use self::scene::PartView;
use self::work::{BuiltParts, Compared, ProgramAnswer};
use super::job::Job;
use super::keeper::Keeping;
use super::panes::{Panes, Plan};
use super::theme::{self, Inks};
use super::viewport::Orbit;
use super::widgets::{headline, leading, row, strong, trailing};
use super::{Desk, Request, Workspace};
use crate::program::{Language, Program, Report, SourceFile};

const SIDES: [&str; 2] = ["First", "Second"];
const PARTS: &str = "Parts";
const EVIDENCE: &str = "Evidence";
static PLAN: Plan = Plan::Row(&[
    (0.9, Plan::Column(&[(1.0, Plan::Pane(SIDES[0])), (1.0, Plan::Pane(SIDES[1]))])),
    (1.1, Plan::Column(&[(1.25, Plan::Pane(PARTS)), (0.75, Plan::Pane(EVIDENCE))])),
]);
/// Seconds after the last key at which the programs are compared again.
const TYPING_PAUSE: f64 = 0.35;

pub(super) struct Programs {
    editors: [ProgramEditor; 2],
    /// The editor that last had the cursor, which Save and Undo are for.
    active: usize,
    files: Files,
    /// The parameters for all of whose values the proof is to hold.
    open_parameters: Vec<String>,
    /// Millimetres within which surfaces count as the same.
    tolerance: f64,
    /// When to compare the texts, which have changed.
    due: Option<f64>,
    proving: Option<Job<Compared>>,
    compared: Option<Compared>,
    building: Option<Job<BuiltParts>>,
    scene: Option<BuiltParts>,
    asking: Option<Job<(usize, ProgramAnswer)>>,
    /// With the program that it is about.
    answer: Option<(usize, ProgramAnswer)>,
    part_views: [PartView; 2],
    orbit: Orbit,
    hides_common: bool,
}

impl Programs {
    /// Unsaved text is kept in `folder`. If a crash left some there, it opens on that.
    pub fn new(folder: Option<&Path>) -> Self {
        let [first, second] = files::SAMPLES[0].sources();
        let editors = [
            ProgramEditor::new("first-program", folder, first),
            ProgramEditor::new("second-program", folder, second),
        ];
        Self {
            active: editors.iter().position(|it| it.keeper.is_unsaved()).unwrap_or(0),
            editors,
            files: Files::default(),
            open_parameters: Vec::new(),
            tolerance: 0.0,
            due: Some(0.0),
            proving: None,
            compared: None,
            building: None,
            scene: None,
            asking: None,
            answer: None,
            part_views: Default::default(),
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

    fn adopt_program(&mut self, name: &str, text: &str) -> bool {
        let source =
            |ending| SourceFile { path: format!("{name}{ending}.scad").into(), text: text.into() };
        self.replace(["", "-changed"].map(source));
        self.active = 1;
        true
    }

    fn begin(&mut self, _: &Context) {
        self.replace(files::BLANK.sources());
    }

    fn keepers(&mut self) -> Vec<&mut dyn Keeping> {
        let mut keepers: Vec<_> = self.editors.iter_mut().map(|it| &mut it.keeper as _).collect();
        keepers.swap(0, self.active);
        keepers
    }

    fn tick(&mut self, context: &Context) {
        self.keep_files(context);
    }

    fn show(&mut self, ui: &mut Ui, desk: &mut Desk) {
        self.update(ui.ctx(), desk);
        Panel::top("programs verdict").frame(theme::bar(ui)).show(ui, |ui| {
            let (sentence, colour) = self.headline(Inks::of(ui));
            row(ui, |ui| {
                leading(ui, |ui| headline(ui, &sentence, colour));
                trailing(ui, |ui| self.show_commands(ui));
            });
        });
        let panes = Panes::lay_out(ui, &PLAN, |_| true);
        for (side, name) in SIDES.into_iter().enumerate() {
            if let Some(mut ui) =
                panes.pane(ui, name, |ui| self.show_editor_commands(ui, side, desk))
            {
                self.show_editor(&mut ui, side);
            }
        }
        if let Some(mut ui) = panes.pane(ui, PARTS, |ui| self.show_progress(ui)) {
            self.show_parts(&mut ui);
        }
        if let Some(mut ui) = panes.panel(ui, EVIDENCE, |ui| _ = ui.label(strong(EVIDENCE))) {
            self.show_evidence(&mut ui);
        }
    }
}

impl Programs {
    fn program(&self, side: usize) -> Option<&Program> {
        self.compared.as_ref()?.programs[side].as_ref().ok()
    }

    fn report(&self) -> Option<&Report> {
        self.compared.as_ref()?.proof.as_ref().map(|(_, report)| report)
    }

    /// Drops the verdict, which is now out of date, and compares again after `pause` seconds. The
    /// parts stay on show until the new ones are built.
    fn changed(&mut self, context: &Context, pause: f64) {
        (self.proving, self.compared, self.building, self.asking, self.answer) =
            (None, None, None, None, None);
        self.part_views.iter_mut().for_each(PartView::wind_to_end);
        self.due = Some(context.input(|input| input.time) + pause);
        context.request_repaint();
    }

    /// Starts what is due, and takes in what is done.
    fn update(&mut self, context: &Context, desk: &mut Desk) {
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
        if let Some(compared) = Job::finish(&mut self.proving) {
            let programs =
                compared.programs.each_ref().map(|program| program.as_ref().ok().cloned());
            let proof = compared.proof.as_ref().map(|(proof, _)| proof.clone());
            self.building = Some(Job::start(context, move |budget| {
                work::build(&programs, proof.as_ref(), budget)
            }));
            self.compared = Some(compared);
        }
        self.scene = Job::finish(&mut self.building).or(self.scene.take());
        match Job::finish(&mut self.asking) {
            Some((side, ProgramAnswer::Views(dxf))) => {
                desk.request = Some(Request::Solve { name: self.editors[side].name(), bytes: dxf })
            }
            Some(answer) => self.answer = Some(answer),
            None => {}
        }
    }

    fn show_editor(&mut self, ui: &mut Ui, side: usize) {
        let underlines = self.underlines(side, Inks::of(ui));
        let field = self.editors[side].show(ui, &underlines);
        if field.has_focus() {
            self.active = side;
        }
        if field.changed() {
            self.changed(ui.ctx(), TYPING_PAUSE);
        }
    }
}
