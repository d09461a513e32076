//! The panel beside a sketch: what was found and how to fix it, and the list of constraints.

use egui::{RichText, Ui};

use super::annotator::ink;
use super::cards::{MOST_ENTRIES, card};
use super::editor::{Focus, SketchEditor};
use super::plots::Plots;
use super::structure;
use crate::app::theme::Inks;
use crate::sketch::{Fix, Item, Method, SketchAnalysis, Topic};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Findings,
    Constraints,
    Structure,
    Sensitivity,
}

#[derive(Default)]
pub(super) struct SidePanel {
    pub tab: Tab,
    plots: Plots,
}

impl SidePanel {
    pub fn tabs(&mut self, ui: &mut Ui) {
        let tabs = [
            (Tab::Findings, "Findings"),
            (Tab::Constraints, "Constraints"),
            (Tab::Structure, "Structure"),
            (Tab::Sensitivity, "Sensitivity"),
        ];
        for (tab, name) in tabs {
            ui.selectable_value(&mut self.tab, tab, name);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut SketchEditor, inks: Inks) {
        editor.focus = Focus::default();
        let scroll = egui::ScrollArea::vertical().id_salt(self.tab as u8).auto_shrink(false);
        match self.tab {
            Tab::Findings => _ = scroll.show(ui, |ui| findings(ui, editor, inks)),
            Tab::Structure => _ = scroll.show(ui, |ui| structure::show(ui, editor, inks)),
            Tab::Sensitivity => _ = scroll.show(ui, |ui| self.plots.show(ui, editor, inks)),
            Tab::Constraints => {
                let (height, rows) =
                    (ui.spacing().interact_size.y, editor.sketch.constraints.len());
                scroll.show_rows(ui, height, rows, |ui, rows| {
                    rows.for_each(|row| constraint(ui, editor, row))
                });
            }
        }
    }
}

fn findings(ui: &mut Ui, editor: &mut SketchEditor, inks: Inks) {
    let Some(verdict) = &editor.verdict else { return };
    let (analysis, mut focus, mut chosen) = (&verdict.analysis, Focus::default(), None);
    let is_picture = analysis.is_only_a_picture();
    if analysis.is_sound() && !editor.sketch.points.is_empty() {
        card(
            ui,
            "Sound",
            inks.good,
            "Every dimension is needed, and together they fix the shape.",
            |_| (),
        );
    }
    let shown =
        verdict.findings.iter().filter(|finding| !is_picture || finding.topic != Topic::Free);
    for finding in shown.take(MOST_ENTRIES) {
        let fixes: Vec<&Fix> =
            analysis.fixes.iter().filter(|fix| analysis.answers(fix, finding)).take(4).collect();
        let buttons = |ui: &mut Ui| {
            for fix in &fixes {
                ui.add(
                    egui::Label::new(RichText::new(analysis.solved().advise(fix)).weak()).wrap(),
                );
            }
            if !fixes.is_empty() && ui.button("Apply").clicked() {
                chosen = Some(fixes.iter().map(|&fix| fix.clone()).collect::<Vec<_>>());
            }
        };
        if card(ui, finding.topic.name(), ink(inks, finding.topic), &finding.text, buttons)
            .contains_pointer()
        {
            let preview = finding
                .motion
                .and_then(|at| analysis.motions.get(at))
                .map(|motion| motion.stopped_by.clone());
            focus = Focus {
                constraints: finding.constraints.clone(),
                points: finding.points.clone(),
                motion: finding.motion,
                preview,
            };
        }
    }
    if verdict.findings.len() > MOST_ENTRIES {
        ui.weak(format!("And {} more.", verdict.findings.len() - MOST_ENTRIES));
    }
    egui::CollapsingHeader::new("Details").show(ui, |ui| details(ui, analysis));
    editor.focus = focus;
    if let Some(fixes) = chosen {
        editor.apply(&fixes);
    }
}

fn details(ui: &mut Ui, analysis: &SketchAnalysis) {
    ui.label(format!("Freedom {}, redundancy {}.", analysis.freedom(), analysis.redundancy()));
    ui.label(match analysis.method {
        Method::PebbleGame => "The general rank is counted exactly, by the pebble game.",
        Method::Modular => "The general rank is found by exact elimination at a random point.",
        Method::Numerical => {
            "The general rank is found numerically, at random positions that keep the relations."
        }
    });
}

fn constraint(ui: &mut Ui, editor: &mut SketchEditor, row: usize) {
    let (id, sketch) = (row.into(), &editor.sketch);
    let constraint = &sketch.constraints[id];
    let mut findings = editor.verdict.iter().flat_map(|verdict| &verdict.findings);
    let state = findings
        .find(|finding| finding.constraints.contains(&id))
        .map(|finding| finding.topic.name());
    let note = state
        .or(constraint.reference.then_some("Reference"))
        .map_or(String::new(), |note| format!("  ({note})"));
    let text = format!("{}{note}", sketch.cite(constraint));
    let item = Item::Constraint(id);
    let response = ui.add(egui::Button::selectable(editor.picked.contains(&item), text).truncate());
    if response.hovered() {
        editor.focus.constraints = vec![id];
    }
    if response.clicked() {
        editor.toggle(item);
    }
}
