//! The sheet and the solid side by side, with the same things pointed out in both.

use egui::Ui;

use super::highlights::Highlight;
use super::sheet_pane::paint_unexplained;
use super::side_pane::Tab;
use super::solved::Part;
use super::{DrawingSpace, guesses};
use crate::app::panes::{Panes, Plan};
use crate::app::paper::{GRAB, Paper};
use crate::app::theme::Inks;

pub(super) const SHEET: &str = "Sheet";
pub(super) const SOLID: &str = "Solid";
const SIDE: &str = "the side pane";

static PLAN: Plan =
    Plan::Row(&[(1.0, Plan::Pane(SHEET)), (1.2, Plan::Pane(SOLID)), (0.8, Plan::Pane(SIDE))]);

impl DrawingSpace {
    /// Gives what the pointer is on.
    pub(super) fn panes(&mut self, ui: &mut Ui, part: Option<&Part>) -> Option<Highlight> {
        // The solid's place is kept while one may yet come, so that the sheet does not jump.
        let has_solid = self.outcome.as_ref()?.has_fit() || part.is_some() || self.solving.is_on();
        let panes = Panes::lay_out(ui, &PLAN, |name| name != SOLID || has_solid);

        // The side pane comes first, since it says what the others point out.
        let guessed = part.map(|part| guesses::tint(part, Inks::of(ui)));
        let mut highlights = Vec::from_iter(guessed.into_iter().chain(self.hovered.clone()));
        if let Some(mut ui) = panes.panel(ui, SIDE, |ui| Self::tabs(ui, &mut self.tab)) {
            self.side_panel(&mut ui, part, &mut highlights);
        }
        let (outcome, lit) = (self.outcome.as_ref()?, Inks::of(ui).accent);
        let paper = panes.pane(ui, SHEET, |ui| self.sheet.tools(ui)).map(|mut ui| {
            self.sheet.show(&mut ui, outcome, &mut self.document.settings, self.tab == Tab::Reading)
        });
        let body = panes.pane(ui, SOLID, |ui| self.solid.tools(ui));
        let body = body.and_then(|mut ui| {
            let replayed = part.filter(|_| self.tab == Tab::History);
            let is_replayed =
                replayed.is_some_and(|it| self.history.paint(&mut ui, it, &mut self.solid.orbit));
            (!is_replayed).then_some(ui)
        });
        let space =
            body.zip(part).map(|(mut ui, part)| self.solid.show(&mut ui, part, &highlights));
        if let Some(paper) = &paper {
            self.paint_faults(paper, part);
        }

        let (part, solved) = (part?, outcome.solved.as_ref().ok()?);
        let drawing = solved.solutions.drawing();
        if let Some(paper) = &paper {
            for highlight in &highlights {
                highlight.paint_on_paper(paper, part, drawing);
            }
            guesses::paint(paper, part);
        }
        if let Some((at, paper)) = paper.and_then(|it| Some((it.response.hover_pos()?, it))) {
            return Highlight::of_line(
                paper.to_sheet(at),
                GRAB * paper.pixel(),
                drawing,
                part,
                lit,
            );
        }
        let space = space.filter(|space| !space.response.dragged())?;
        let (target, at) = space.target(&part.shape)?;
        if space.response.clicked() && self.tab == Tab::Solids {
            self.choosing.point_at(solved, target, at);
        }
        Some(Highlight::of_target(target, part, lit))
    }

    /// The lines that are left over and the repair that is marked, or only that if it is pointed
    /// at.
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
