//! What sets the picked solid apart, and the views that would settle the drawing.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Sense, Ui, vec2};

use super::document::Document;
use super::highlights::Highlight;
use super::solved::Solved;
use crate::app::job::Job;
use crate::app::paper::Paper;
use crate::app::prompt::FilePrompt;
use crate::app::theme::Inks;
use crate::app::viewport::Orbit;
use crate::app::widgets::{primary, section};
use crate::clarify::{
    AddedView, Ambiguity, Clarification, ClarifyError, Comparison, Distinction, Fact, Kinds,
    clarify, comparisons, critical_sets, distinctions, save_settled,
};
use crate::drawing::{Sheet, Stroke};
use crate::geometry::Bounds2;
use crate::interpret::{Count, Solutions, SolveError};
use crate::support::{Budget, FileError, capitalised};

const MOST_RIVALS: usize = 7;

/// A clarification, and its first view as the picked solid and its rivals have it.
type Found = Result<(Clarification, Vec<Comparison>), ClarifyError>;

type Told = (Distinction, [Highlight; 2]);

#[derive(Default)]
pub(super) struct Settling {
    /// What `found` is, or is going to be, about.
    about: Option<(Count, Kinds)>,
    kinds: Kinds,
    finding: Option<Job<Found>>,
    found: Option<Found>,
    /// How many critical sets come before the one that is shown.
    set: u64,
    /// That set, and its facts by feature with their marks.
    told: Option<(Vec<Fact>, Vec<Told>)>,
    saving: FilePrompt,
    writing: Option<Job<Result<String, FileError>>>,
    /// The views that the sheet being saved is to have added.
    chosen: Vec<AddedView>,
}

impl Settling {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        solved: &Solved,
        document: &Document,
        orbit: &mut Orbit,
        highlights: &mut Vec<Highlight>,
    ) {
        let about = (solved.shown(), self.kinds);
        if self.about.as_ref() != Some(&about) {
            let (solutions, (number, kinds)) = (solved.solutions.clone(), about.clone());
            self.finding =
                Some(Job::start(ui.ctx(), move |budget| find(&solutions, &number, kinds, budget)));
            (self.about, self.found, self.set, self.told) = (Some(about), None, 0, None);
        }
        let found = Job::finish(&mut self.finding).or(self.found.take());
        match &found {
            Some(Ok((found, _))) if solved.solutions.count() == 1 && found.views.is_empty() => {
                _ = ui.label(match solved.solutions.is_carved() {
                    true => "No other solid was considered, so there is none to tell it from.",
                    false => "Only this solid fits, so nothing need be added.",
                })
            }
            None => {
                _ = ui.horizontal_wrapped(|ui| self.finding.iter().for_each(|job| job.show(ui)))
            }
            Some(Err(why)) => _ = ui.colored_label(Inks::of(ui).wrong, why.to_string()),
            Some(Ok((clarification, pictures))) => {
                self.views(
                    ui,
                    clarification,
                    solved.solutions.is_carved(),
                    document.beside("settled.dxf"),
                    orbit,
                );
                if let Some(narrowed) = &solved.narrowed {
                    self.critical(ui, clarification, (solved, &narrowed.places), highlights);
                }
                compare(ui, pictures);
            }
        }
        self.found = found;
    }

    /// Writes the sheet once its name is chosen, and says how that went.
    pub fn save(
        &mut self,
        ui: &Ui,
        sheet: &Arc<Sheet>,
        solved: &Solved,
    ) -> Option<Result<String, FileError>> {
        if let Some(path) = self.saving.show(ui.ctx()) {
            let (sheet, reading) = (sheet.clone(), solved.reading.clone());
            let (added, options) = (self.chosen.clone(), solved.solutions.options);
            self.writing = Some(Job::start(ui.ctx(), move |budget| {
                match save_settled(&path, (&sheet, &reading), &added, &options, budget) {
                    Ok(notes) => Ok(format!("Wrote {}. {}", path.display(), notes.join(" "))),
                    Err(SolveError::File(why)) => Err(why),
                    Err(why) => Err(FileError::new(&path, why)),
                }
            }));
        }
        Job::finish(&mut self.writing)
    }

    fn critical(
        &mut self,
        ui: &mut Ui,
        clarification: &Clarification,
        (solved, places): (&Solved, &[Ambiguity]),
        highlights: &mut Vec<Highlight>,
    ) {
        section(ui, "What sets it apart");
        ui.horizontal(|ui| {
            for (kinds, name) in
                [(Kinds::Both, "Any"), (Kinds::Edges, "Edges"), (Kinds::Faces, "Faces")]
            {
                ui.selectable_value(&mut self.kinds, kinds, name);
            }
        });
        let sets = &clarification.critical;
        let Some(facts) = sets.get(&(self.set + 1).into()) else {
            ui.label("These alone cannot tell it from every rival.");
            return;
        };
        ui.horizontal_wrapped(|ui| {
            self.set -=
                u64::from(ui.add_enabled(self.set > 0, egui::Button::new("Previous")).clicked());
            self.set += u64::from(
                ui.add_enabled(sets.count() != self.set + 1, egui::Button::new("Next")).clicked(),
            );
            ui.weak(format!("Set {} of {}", self.set + 1, sets.count().roughly()));
        });
        ui.weak("Thick: it has this. Dotted: it lacks this.");
        let solutions = &solved.solutions;
        if self.told.as_ref().is_none_or(|(set, ..)| *set != facts) {
            let told = distinctions(&facts, &solved.shown(), solutions, places);
            let marked = |it: Distinction| {
                let highlights = Highlight::of_facts(&it.facts, solutions, Inks::of(ui).picked);
                (it, highlights)
            };
            self.told = Some((facts, told.into_iter().map(marked).collect()));
        }
        let (inks, told) = (Inks::of(ui), self.told.iter().flat_map(|(_, told)| told));
        for (finding, own) in told {
            let card = ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.colored_label(inks.picked, &finding.subject);
                ui.label(&finding.statement);
            });
            let colour = if card.response.contains_pointer() { inks.accent } else { inks.picked };
            highlights
                .extend(own.iter().map(|highlight| Highlight { colour, ..highlight.clone() }));
        }
    }

    fn views(
        &mut self,
        ui: &mut Ui,
        clarification: &Clarification,
        is_carved: bool,
        suggested: PathBuf,
        orbit: &mut Orbit,
    ) {
        for (title, views) in [
            ("Add to the drawing", &clarification.views),
            ("Or, to show the inside", &clarification.sections),
        ] {
            if views.is_empty() {
                continue;
            }
            section(ui, title);
            for added in views {
                if ui
                    .add(egui::Button::new(capitalised(&added.to_string())).wrap())
                    .on_hover_text("Look from there")
                    .clicked()
                {
                    orbit.turn_to(added.view.frame.towards);
                }
            }
            let is_first = std::ptr::eq(views, &clarification.views);
            let save = if is_first {
                primary(ui, "Save the settled sheet…")
            } else {
                ui.button("Save it with sections…")
            };
            if save.clicked() {
                self.saving =
                    FilePrompt::save("Save the settled sheet", &["dxf", "svg", "pdf"], &suggested);
                self.chosen = views.clone();
            }
        }
        if clarification.left == 1 {
            let of = if is_carved { ", of those that were considered" } else { "" };
            ui.colored_label(Inks::of(ui).good, format!("Then only this solid fits{of}."));
        } else {
            let left = clarification.left.grouped();
            ui.colored_label(
                Inks::of(ui).hint,
                format!("No views that were tried settle it: {left} solids still fit."),
            );
        }
    }
}

fn find(solutions: &Arc<Solutions>, number: &Count, kinds: Kinds, budget: &Budget) -> Found {
    let mut found = clarify(solutions, number, budget)?;
    if kinds != Kinds::Both {
        found.critical = critical_sets(solutions, number, kinds, budget)?;
    }
    let pictures =
        found.views.first().map(|view| comparisons(solutions, number, view, MOST_RIVALS, budget));
    Ok((found, pictures.transpose()?.unwrap_or_default()))
}

/// The added view of the picked solid beside its rivals' (TOVIN's figure 9).
fn compare(ui: &mut Ui, pictures: &[Comparison]) {
    if pictures.len() < 2 {
        return;
    }
    section(ui, "Beside its rivals");
    ui.weak("Thick: only the rival has it. Dotted: the rival lacks it.");
    let fit = Bounds2::around(pictures.iter().map(|picture| picture.view.bounds()));
    let side = (ui.available_width() - ui.spacing().item_spacing.x) / 2.0 - 1.0;
    ui.horizontal_wrapped(|ui| {
        for picture in pictures {
            let place = ui.allocate_response(vec2(side, side), Sense::hover());
            let paper = Paper::fitted(ui, place, fit.grown(0.1 * fit.size().max()));
            paper.painter.rect_filled(paper.response.rect, 4.0, paper.inks.paper);
            picture.view.strokes.iter().for_each(|stroke| paper.stroke(stroke, paper.inks.line));
            for (curve, style) in &picture.extra {
                paper.glow(curve, paper.inks.wrong);
                paper.stroke(&Stroke::new(curve.clone(), *style), paper.inks.wrong);
            }
            picture.missing.iter().for_each(|curve| paper.dotted(curve, paper.inks.accent));
            let (corner, font) =
                (paper.response.rect.left_top() + vec2(6.0, 4.0), egui::FontId::proportional(12.0));
            paper.painter.text(
                corner,
                egui::Align2::LEFT_TOP,
                picture.number.grouped(),
                font,
                paper.inks.faint,
            );
        }
    });
}
