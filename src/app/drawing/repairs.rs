//! When no solid fits: the likeliest repairs, marked on the sheet and one click from made.

use std::time::Duration;

use egui::{Ui, vec2};

use super::document::Document;
use super::panels;
use super::solved::Solved;
use crate::app::job::Job;
use crate::app::notice;
use crate::app::paper::Paper;
use crate::app::viewport::{Body, DisplayMesh, Orbit, Stage};
use crate::app::widgets::{primary, section};
use crate::drawing::{Drawing, Sheet};
use crate::repair::{Action, Repair, diagnose};
use crate::support::{Budget, Exhausted};

const LISTED: usize = 3;
/// A repair of more edits than this is told in part, and marked only while it is pointed at.
const FEW_EDITS: usize = 6;
/// The search stops after this long, with the repairs that it has.
const PATIENCE: Duration = Duration::from_secs(30);

type Found = Result<Vec<(DisplayMesh, Repair)>, Exhausted>;

#[derive(Default)]
pub(super) struct Repairs {
    finding: Option<Job<Found>>,
    found: Option<Found>,
    /// The one that is marked on the sheet.
    marked: usize,
    pub is_pointed_at: bool,
    orbit: Orbit,
}

impl Repairs {
    /// Making a repair replaces the document with the repaired sheet. The file on disk is
    /// untouched.
    pub fn show(&mut self, ui: &mut Ui, sheet: &Sheet, solved: &Solved, document: &mut Document) {
        let solutions = &solved.solutions;
        self.is_pointed_at = false;
        self.found = Job::finish(&mut self.finding).or(self.found.take());
        match &self.found {
            None => {
                let solutions = solutions.clone();
                let find = move |budget: &Budget| {
                    let budget = budget.clone().with_time(PATIENCE);
                    let repairs = diagnose(&solutions, LISTED, &budget)?.into_iter();
                    Ok(repairs.map(|repair| (DisplayMesh::of(&repair.solid), repair)).collect())
                };
                let job = self.finding.get_or_insert_with(|| Job::start(ui.ctx(), find));
                ui.horizontal_wrapped(|ui| job.show(ui));
            }
            Some(Err(Exhausted::Cancelled)) => {
                _ = ui.weak("The search for a repair was cancelled.")
            }
            Some(Err(_)) => _ = ui.weak("No repair was found in time."),
            Some(Ok(repairs)) if repairs.is_empty() => _ = ui.label("No repair was found."),
            Some(Ok(repairs)) => {
                for (place, (shape, repair)) in repairs.iter().enumerate() {
                    let card = ui.scope(|ui| {
                        card(ui, place, (repair, shape), solutions.drawing(), &mut self.orbit)
                    });
                    if card.response.contains_pointer() {
                        (self.marked, self.is_pointed_at) = (place, true);
                    }
                    match card.inner.then(|| document.repaired(repair, sheet, &solved.reading)) {
                        Some(Ok(repaired)) => *document = repaired,
                        Some(Err(why)) => notice::tell(ui.ctx(), Err(why)),
                        None => {}
                    }
                }
                return;
            }
        }
        panels::unexplained(ui, solutions);
    }

    /// Marks the edits of one repair, each with its word, and says whether there was one.
    pub fn paint(&self, paper: &Paper, drawing: &Drawing) -> bool {
        let marked = self.found.iter().flatten().flatten().nth(self.marked);
        let marked = marked.filter(|(_, it)| self.is_pointed_at || it.edits.len() <= FEW_EDITS);
        for edit in marked.iter().flat_map(|(_, repair)| &repair.edits) {
            let curve = drawing.views[edit.view].on_sheet(&edit.stroke.curve);
            let (word, colour) = match edit.action {
                Action::Add => ("add", paper.inks.good),
                Action::Remove => ("remove", paper.inks.wrong),
                Action::Restyle => ("restyle", paper.inks.hint),
            };
            paper.glow(&curve, colour);
            // A line that is moved has both words, so they stand at different places along it.
            let along = if edit.action == Action::Add { 0.3 } else { 0.7 };
            paper.tag(word, curve.at(along), colour);
            paper.stroke(&crate::Stroke::new(curve, edit.stroke.style), colour);
        }
        marked.is_some()
    }
}

/// Says whether the repair is to be made.
fn card(
    ui: &mut Ui,
    place: usize,
    (repair, shape): (&Repair, &DisplayMesh),
    drawing: &Drawing,
    orbit: &mut Orbit,
) -> bool {
    section(ui, if place == 0 { "Likeliest repair" } else { "Or else" });
    let told = if repair.edits.len() <= FEW_EDITS { FEW_EDITS } else { 2 };
    for edit in repair.edits.iter().take(told) {
        ui.label(edit.sentence(drawing));
    }
    if repair.edits.len() > told {
        ui.weak(format!("And {} more. Point here to see them all.", repair.edits.len() - told));
    }
    Stage::default().show(
        ui,
        vec2(ui.available_width(), 140.0),
        orbit,
        shape.bounds,
        &[Body::at_rest(shape, Body::PLAIN)],
    );
    let label = format!("Make repair {}", place + 1);
    if place == 0 { primary(ui, &label) } else { ui.button(label) }.clicked()
}
