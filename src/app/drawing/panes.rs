//! The sheet and the solid side by side, with the same things pointed out in both.

use egui::{CentralPanel, Panel, Ui};

use super::highlights::Highlight;
use super::sheet_pane::{GRAB, paint_unexplained};
use super::solved::Part;
use super::{DrawingSpace, Tab, guesses};
use crate::app::paper::Paper;
use crate::app::theme::Inks;

impl DrawingSpace {
    /// Gives what the pointer is on.
    pub(super) fn panes(
        &mut self,
        ui: &mut Ui,
        part: Option<&Part>,
        marks: &[Highlight],
    ) -> Option<Highlight> {
        let (outcome, lit) = (self.outcome.as_ref()?, Inks::of(ui).accent);
        let sheet = |ui: &mut Ui| {
            self.sheet.show(ui, outcome, &mut self.document.settings, self.tab == Tab::Reading)
        };
        // The solid's place is kept while one may yet come, so that the sheet does not jump.
        if !(outcome.has_fit() || part.is_some() || self.solving.is_on()) {
            let paper = CentralPanel::default().show(ui, sheet).inner;
            self.paint_faults(&paper, None);
            return None;
        }
        let left =
            Panel::left("drawing sheet").default_size(ui.available_width() * 0.46).min_size(200.0);
        let paper = left.frame(egui::Frame::central_panel(ui.style())).show(ui, sheet).inner;
        let space = CentralPanel::default().show(ui, |ui| {
            ui.horizontal(|ui| self.solid.tools(ui));
            part.map(|part| self.solid.show(ui, part, marks))
        });
        let (space, part) = space.inner.zip(part)?;
        let drawing = outcome.solved.as_ref().ok()?.solutions.drawing();
        self.paint_faults(&paper, Some(part));
        for mark in marks {
            mark.paint_on_paper(&paper, part, drawing);
            mark.paint_in_space(&space, part);
        }
        guesses::paint(&paper, part);
        match paper.response.hover_pos() {
            Some(at) => {
                Highlight::of_line(paper.to_sheet(at), GRAB * paper.pixel(), drawing, part, lit)
            }
            None if space.response.dragged() => None,
            None => {
                let target = space.target(&part.shape)?;
                if space.response.clicked() && part.number.is_some() {
                    self.asking.point_at(target);
                }
                Some(Highlight::of_target(target, part, lit))
            }
        }
    }

    /// The lines that are left over and the repair that is marked, or only that if it is pointed at.
    fn paint_faults(&self, paper: &Paper, part: Option<&Part>) {
        let Some(Ok(solved)) = self.outcome.as_ref().map(|outcome| &outcome.solved) else { return };
        let leftovers =
            part.iter().filter(|_| !self.repairs.is_pointed_at).flat_map(|it| &it.leftovers);
        leftovers.for_each(|line| paper.glow(line, paper.inks.wrong));
        if !self.repairs.paint(paper, solved.solutions.drawing()) && part.is_none() {
            paint_unexplained(paper, &solved.solutions);
        }
    }
}
