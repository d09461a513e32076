//! The panel beside a sketch: what was found and how to fix it, and the list of constraints.

use egui::{Color32, Response, RichText, Sense, Ui};

use super::editor::{Editor, Focus};
use super::pen::ink;
use super::plots::Plots;
use super::structure;
use crate::app::theme::Inks;
use crate::sketch::{Fix, Item, Method, Topic};

/// A list in the panel is cut short after this many entries.
pub(super) const MOST_ENTRIES: usize = 60;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Tab {
    #[default]
    Findings,
    Constraints,
    Structure,
    Sensitivity,
}

#[derive(Default)]
pub(super) struct Panel {
    pub tab: Tab,
    plots: Plots,
}

impl Panel {
    pub fn tabs(&mut self, ui: &mut Ui) {
        let tabs = [
            (Tab::Findings, "Findings"),
            (Tab::Constraints, "Constraints"),
            (Tab::Structure, "Structure"),
            (Tab::Sensitivity, "Sensitivity"),
        ];
        tabs.into_iter().for_each(|(tab, name)| _ = ui.selectable_value(&mut self.tab, tab, name));
    }

    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor, inks: Inks) {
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

/// A finding in a box with a stripe of its colour. `more` adds its buttons.
pub(super) fn card(
    ui: &mut Ui,
    title: &str,
    colour: Color32,
    text: &str,
    more: impl FnOnce(&mut Ui),
) -> Response {
    let frame = egui::Frame::new()
        .fill(ui.visuals().faint_bg_color)
        .corner_radius(4.0)
        .inner_margin(egui::Margin::symmetric(10, 6));
    let card = frame.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.label(RichText::new(title).color(colour).strong());
        ui.label(text);
        more(ui);
    });
    let stripe = card.response.rect.with_max_x(card.response.rect.left() + 3.0);
    ui.painter().rect_filled(stripe, 1.5, colour);
    card.response
}

/// A wrapped line that lights things in the sketch while the pointer is on it.
pub(super) fn pointing(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> bool {
    ui.add(egui::Label::new(text).wrap().sense(Sense::hover())).contains_pointer()
}

fn findings(ui: &mut Ui, editor: &mut Editor, inks: Inks) {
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
    egui::CollapsingHeader::new("Details").show(ui, |ui| {
        ui.label(format!("Freedom {}, redundancy {}.", analysis.freedom(), analysis.redundancy()));
        ui.label(match analysis.method {
            Method::PebbleGame => "The general rank is counted exactly, by the pebble game.",
            Method::Modular => "The general rank is found by exact elimination at a random point.",
            Method::Numerical => "The general rank is found numerically, at random positions that keep the relations.",
        });
    });
    editor.focus = focus;
    chosen.into_iter().for_each(|fixes| editor.apply(&fixes));
}

fn constraint(ui: &mut Ui, editor: &mut Editor, row: usize) {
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
