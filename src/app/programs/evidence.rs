//! The verdict in a sentence, and below the parts its evidence, the derivation and any answer.

use egui::{CollapsingHeader, Color32, Label, RichText, ScrollArea, Ui};

use super::editor::Underline;
use super::work::ProgramAnswer;
use super::{Programs, SIDES};
use crate::app::theme::Inks;
use crate::program::{Citation, ProgramError, ProofVerdict, Remark, Report};
use crate::support::{FileError, Place};

impl Programs {
    pub(super) fn headline(&self, inks: Inks) -> (String, Color32) {
        let failed = (0..2)
            .find_map(|side| Some((side, self.compared.as_ref()?.programs[side].as_ref().err()?)));
        let blank = self.editors.iter().position(|editor| editor.source.text.trim().is_empty());
        match (failed, blank, self.report()) {
            (Some((_, ProgramError::Exhausted(_))), ..) => ("Cancelled.".into(), inks.hint),
            (Some((side, _)), ..) => {
                (format!("The {} program does not run.", SIDES[side].to_lowercase()), inks.wrong)
            }
            (_, Some(side), _) => (
                format!("Open or type the {} program to compare.", SIDES[side].to_lowercase()),
                inks.line,
            ),
            (.., Some(report)) => {
                let colour = match report.verdict {
                    ProofVerdict::Equivalent => inks.good,
                    ProofVerdict::Different => inks.wrong,
                    ProofVerdict::Congruent | ProofVerdict::Undecided => inks.hint,
                };
                (report.summary.clone(), colour)
            }
            _ => ("Comparing the programs.".into(), inks.faint),
        }
    }

    /// What to point out in one editor: an error, a step of the history, an answer or a difference.
    pub(super) fn underlines(&self, side: usize, inks: Inks) -> Vec<Underline> {
        let marked = |lines: &mut dyn Iterator<Item = &Citation>, colour| {
            let underline = |line: &Citation| {
                line.bytes.map(|(from, to)| Underline { bytes: from..to, line: line.line, colour })
            };
            lines.filter_map(underline).collect()
        };
        let step =
            self.part_views[side].step.and_then(|step| self.program(side)?.history_line(step));
        let answer = self.answer.as_ref().filter(|(own, _)| *own == side).map(|(_, answer)| answer);
        match (self.compared.as_ref().map(|compared| &compared.programs[side]), step, answer) {
            (
                Some(Err(ProgramError::File(FileError {
                    file,
                    place: Some(Place::Column(line, _)),
                    ..
                }))),
                ..,
            ) if *file == self.editors[side].source.path => {
                vec![Underline { bytes: 0..0, line: *line, colour: inks.wrong }]
            }
            (_, Some(line), _) => marked(&mut [&line].into_iter(), inks.accent),
            (.., Some(ProgramAnswer::Shorter(shorter))) => {
                marked(&mut shorter.removed.iter(), inks.wrong)
            }
            (.., Some(ProgramAnswer::Influence(influence, _))) => {
                marked(&mut influence.statements.iter(), inks.hint)
            }
            _ => {
                let remarks = self.report().into_iter().flat_map(|report| &report.responsible);
                marked(
                    &mut remarks.filter(|remark| remark.side() == side).map(|remark| &remark.line),
                    inks.hint,
                )
            }
        }
    }

    pub(super) fn show_evidence(&mut self, ui: &mut Ui) {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.show_answer(ui);
            let Some(compared) = &self.compared else { return };
            for why in compared
                .programs
                .iter()
                .filter_map(|program| program.as_ref().err())
                .chain(&compared.refusal)
            {
                ui.label(RichText::new(why.to_string()).monospace().color(Inks::of(ui).wrong));
            }
            let Some((_, report)) = &compared.proof else { return };
            for sentence in report.details() {
                ui.label(sentence);
            }
            for (title, remarks) in
                [("Warnings", &report.warnings), ("Statements responsible", &report.responsible)]
            {
                if let Some(remark) = remark_list(ui, title, remarks) {
                    self.editors[remark.side()].wanted_line =
                        remark.line.bytes.map(|_| remark.line.line);
                }
            }
            derivation(ui, report);
        });
    }

    fn show_answer(&mut self, ui: &mut Ui) {
        let Some((side, answer)) = &self.answer else { return };
        let (side, mut is_done, mut shorter_text) = (*side, false, None);
        let sentence = match answer {
            ProgramAnswer::Shorter(shorter) => shorter.sentence(),
            ProgramAnswer::Influence(influence, _) => influence.sentence(),
            ProgramAnswer::Sentence(sentence) => sentence.clone(),
            ProgramAnswer::Views(_) => return,
        };
        ui.group(|ui| {
            ui.set_width(ui.available_width());
            ui.strong(format!("{}: {sentence}", self.editors[side].name()));
            ui.horizontal(|ui| {
                if let ProgramAnswer::Shorter(shorter) = answer
                    && !shorter.removed.is_empty()
                    && shorter.proof.verdict() == ProofVerdict::Equivalent
                    && ui.button("Remove them").on_hover_text("Undo brings them back").clicked()
                {
                    shorter_text = Some(shorter.text.clone());
                }
                is_done = ui.button("Close").clicked();
            });
        });
        if let Some(text) = shorter_text {
            (self.editors[side].source.text, self.active) = (text, side);
            self.changed(ui.ctx(), 0.0);
        } else if is_done {
            self.answer = None;
        }
    }
}

/// Gives the remark that was clicked.
fn remark_list<'a>(ui: &mut Ui, title: &str, remarks: &'a [Remark]) -> Option<&'a Remark> {
    let mut clicked = None;
    let list = |ui: &mut Ui| {
        for remark in remarks {
            ui.horizontal_wrapped(|ui| {
                if ui.link(format!("{}, line {}", SIDES[remark.side()], remark.line.line)).clicked()
                {
                    clicked = Some(remark);
                }
                ui.monospace(&remark.line.text);
                ui.label(&remark.message);
            });
        }
    };
    if !remarks.is_empty() {
        CollapsingHeader::new(format!("{title} ({})", remarks.len()))
            .id_salt(title)
            .default_open(remarks.len() < 4)
            .show(ui, list);
    }
    clicked
}

fn derivation(ui: &mut Ui, report: &Report) {
    for (steps, side) in report.steps.chunk_by(|a, b| a.program == b.program).zip(SIDES) {
        ui.collapsing(format!("Derivation of the {} program", side.to_lowercase()), |ui| {
            for step in steps {
                let line = step.line.map(|line| format!(" (line {line})")).unwrap_or_default();
                ui.horizontal_wrapped(|ui| {
                    ui.label(RichText::new(step.rule).color(Inks::of(ui).accent));
                    ui.label(format!("{}{line}", step.says));
                });
                for (lead, term) in [("  ", &step.before), ("= ", &step.after)]
                    .into_iter()
                    .filter(|(_, term)| !term.is_empty())
                {
                    ui.add(
                        Label::new(RichText::new(format!("  {lead}{term}")).monospace().weak())
                            .truncate(),
                    );
                }
            }
        });
    }
}
