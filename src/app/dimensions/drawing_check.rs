//! A drawing with the verdict on its dimensions marked on it.

use egui::{Color32, Ui};

use super::annotator::{Annotator, ink, suffix};
use super::cards::{MOST_ENTRIES, card};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::keeper::{Change, Content, Keeper};
use crate::app::paper::{PanZoom, Paper};
use crate::app::theme::Inks;
use crate::drawing::{Dimension, Settings, Sheet, Stroke};
use crate::interpret::{Options, SolveError, solve_sheet};
use crate::sketch::{DimensionGraphics, DrawingAnalysis, Remark, Topic};
use crate::solid::Solid;
use crate::support::Budget;

const TRY_ALL: Command =
    Command::new(Menu::Tools, "Try all suggestions", icons::ICON_AUTO_FIX_HIGH)
        .hint("On the screen only: the file stays as it is");

/// The dimensions that are being tried on a sheet. They can be undone, but are never saved.
#[derive(Clone, PartialEq)]
pub(super) struct Trial {
    name: String,
    dimensions: Vec<Dimension>,
}

impl Content for Trial {
    fn name(&self) -> String {
        self.name.clone()
    }
}

/// A sheet whose dimensions are being checked. Changes are only tried: the file stays as it is.
pub(super) struct DrawingCheck {
    sheet: Sheet,
    settings: Settings,
    /// The part that the user picked, if the sheet came from the Drawing workspace.
    part: Option<Solid>,
    as_profile: bool,
    /// The dimensions as the file has them.
    original: Vec<Dimension>,
    trial: Trial,
    pub keeper: Keeper<Trial>,
    job: Option<Job<Result<DrawingAnalysis, String>>>,
    outcome: Option<Result<DrawingAnalysis, String>>,
    /// The remark under the pointer.
    focus: Option<usize>,
    pan_zoom: PanZoom,
}

impl DrawingCheck {
    pub fn new(sheet: Sheet, settings: Settings, part: Option<Solid>) -> Self {
        let name = crate::app::name_of(&sheet.file);
        let mut trial = Trial { name, dimensions: sheet.dimensions.clone() };
        Self {
            keeper: Keeper::new("trial", None, &mut trial),
            trial,
            original: sheet.dimensions.clone(),
            sheet,
            settings,
            part,
            as_profile: false,
            job: None,
            outcome: None,
            focus: None,
            pan_zoom: PanZoom::default(),
        }
    }

    /// Starts the check if there is no outcome, and takes the outcome when it comes.
    pub fn update(&mut self, context: &egui::Context) {
        if let Some(Change::Edited | Change::Undone) = self.keeper.update(context, &mut self.trial)
        {
            self.sheet.dimensions.clone_from(&self.trial.dimensions);
            self.check_again();
        }
        let was_running = self.job.is_some();
        if let Some(outcome) = Job::finish(&mut self.job) {
            self.outcome = Some(outcome);
        }
        if was_running && self.job.is_none() {
            self.outcome.get_or_insert_with(|| Err("The check stopped without an answer.".into()));
        } else if self.job.is_none() && self.outcome.is_none() {
            let (sheet, settings, part) =
                (self.sheet.clone(), self.settings.clone(), self.part.clone());
            let as_profile = self.as_profile;
            self.job = Some(Job::start(context, move |budget| {
                let outcome = match as_profile {
                    true => sheet.check_profile(&settings, budget),
                    false => check_part(&sheet, &settings, part.as_ref(), budget),
                };
                outcome.map_err(|why| why.to_string())
            }));
        }
    }

    fn check_again(&mut self) {
        (self.job, self.outcome, self.focus) = (None, None, None);
    }

    fn analysis(&self) -> Option<&DrawingAnalysis> {
        self.outcome.as_ref()?.as_ref().ok()
    }

    fn apply(&mut self, remarks: &[Remark]) {
        remarks.iter().for_each(|remark| remark.apply(&mut self.trial.dimensions));
    }

    /// The next action. It keeps its place while there is nothing to do.
    pub fn fix_button(&mut self, ui: &mut Ui) {
        let remarks = self.analysis().map_or(&[][..], |analysis| &analysis.remarks);
        if TRY_ALL.when(remarks.iter().any(Remark::has_remedy)).primary(ui) {
            self.apply(&Vec::from(remarks));
        }
    }

    pub fn headline(&self, ui: &mut Ui, inks: Inks) {
        match (&self.outcome, &self.job) {
            (Some(Ok(analysis)), _) => {
                super::headline(
                    ui,
                    &analysis.headline(),
                    analysis.remarks.first().map(|r| r.topic),
                    inks,
                );
            }
            (Some(Err(_)), _) => {
                super::headline(ui, "The dimensions were not checked.", Some(Topic::Unread), inks)
            }
            (None, job) => job.iter().for_each(|job| job.show(ui)),
        }
    }

    pub fn tools(&mut self, ui: &mut Ui) {
        let switch = ui.checkbox(&mut self.as_profile, "One flat profile");
        if switch
            .on_hover_text("Look for no views: check the lines and arcs as one shape")
            .changed()
        {
            self.check_again();
        }
        if self.sheet.dimensions != self.original {
            ui.weak(
                "Changes are only tried here. Make them in the program that the drawing came from.",
            );
        }
    }

    pub fn panel(&mut self, ui: &mut Ui, inks: Inks) {
        let (mut focus, mut chosen) = (None, None);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| match &self.outcome {
            None => (),
            Some(Err(why)) => {
                card(ui, "Not checked", inks.hint, why, |_| ());
            }
            Some(Ok(analysis)) => {
                if analysis.is_sound() && !analysis.is_partial() {
                    card(
                        ui,
                        "Sound",
                        inks.good,
                        "Every size of the part is given, and just once.",
                        |_| (),
                    );
                }
                for (at, remark) in analysis.remarks.iter().enumerate().take(MOST_ENTRIES) {
                    let action = match remark.spare {
                        Some(spare) => {
                            format!("Make {} a reference", analysis.dimensions[spare].shown())
                        }
                        None => "Add it".into(),
                    };
                    let button = |ui: &mut Ui| {
                        if remark.has_remedy() && ui.button(action).clicked() {
                            chosen = Some(remark.clone());
                        }
                    };
                    if card(ui, remark.topic.name(), ink(inks, remark.topic), &remark.text, button)
                        .contains_pointer()
                    {
                        focus = Some(at);
                    }
                }
                egui::CollapsingHeader::new("Taken as meant").show(ui, |ui| {
                    for sentence in &analysis.assumed {
                        ui.label(sentence);
                    }
                });
            }
        });
        self.focus = focus;
        if let Some(remark) = chosen {
            self.apply(&[remark]);
        }
    }

    pub fn paper(&mut self, ui: &mut Ui, inks: Inks) {
        let bounds = self.sheet.bounds();
        let paper = self.pan_zoom.show(ui, bounds.grown(0.06 * bounds.size().norm()));
        self.pan_zoom.drag(&paper);
        let annotator = Annotator { paper: &paper };
        paint_sheet(&paper, &self.sheet);
        let draw = |dimension: &Dimension, text: String, colour: Color32, width: f32| {
            annotator.figure(&DimensionGraphics::of(dimension), width, colour);
            annotator.label(dimension.text_at, text, colour, true);
        };
        for (at, dimension) in self.sheet.dimensions.iter().enumerate() {
            if self.original.get(at) != Some(dimension) {
                draw(dimension, dimension.shown(), inks.good, 1.2);
            }
        }
        let Some(analysis) = self.analysis() else { return };
        let remarks = analysis.remarks.iter().enumerate().take(MOST_ENTRIES).rev();
        let focused = remarks.clone().filter(|(at, _)| self.focus == Some(*at));
        for (at, remark) in remarks.filter(|(_, remark)| remark.topic != Topic::Note).chain(focused)
        {
            let (colour, width) = if self.focus == Some(at) {
                (inks.picked, 2.2)
            } else {
                (ink(inks, remark.topic), 1.4)
            };
            for dimension in remark.dimensions.iter().map(|&at| &analysis.dimensions[at]) {
                draw(dimension, dimension.shown() + suffix(Some(remark.topic)), colour, width);
            }
            remark
                .add
                .iter()
                .for_each(|missing| draw(missing, format!("+ {}", missing.shown()), colour, width));
        }
    }
}

fn check_part(
    sheet: &Sheet,
    settings: &Settings,
    part: Option<&Solid>,
    budget: &Budget,
) -> Result<DrawingAnalysis, SolveError> {
    let Some(part) = part else { return sheet.check(settings, &Options::default(), None, budget) };
    let (reading, _) = solve_sheet(sheet, settings, &Options::default(), budget)?;
    Ok(sheet.check_dimensions(&reading, part, budget)?)
}

/// The sheet as its file has it, with all but the part's own lines faint.
fn paint_sheet(paper: &Paper, sheet: &Sheet) {
    for mark in &sheet.marks {
        match mark.role.style() {
            Some(style) => paper.stroke(&Stroke::new(mark.curve.clone(), style), paper.inks.line),
            None => paper.curve(&mark.curve, 1.0, paper.inks.faint),
        }
    }
    for outline in
        sheet.hatches.iter().filter(|hatch| hatch.filled).flat_map(|hatch| &hatch.outlines)
    {
        paper.shade(outline, paper.inks.faint);
    }
    sheet.texts.iter().for_each(|text| paper.lettering(text, paper.inks.line));
}
