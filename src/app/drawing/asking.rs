//! Picking among very many solids, by saying which edges and faces the part has.

use egui::Ui;

use super::highlights::Highlight;
use super::solved::Solved;
use crate::app::theme::Inks;
use crate::app::viewport::Target;
use crate::clarify::{Element, Narrowing, Question, Shape};

#[derive(Default)]
pub(super) struct Asking {
    /// All the solids, then what each answer left of them.
    steps: Vec<Narrowing>,
    /// What is being asked about: by Trivue, or by a click on the solid.
    subject: Option<Element>,
    is_asking: bool,
    /// The edges and faces that are still open, while they are shown.
    open: Option<Highlight>,
}

impl Asking {
    /// What is left, once there is an answer.
    pub fn narrowed(&self) -> Option<&Narrowing> {
        self.steps.last().filter(|left| !left.answers().is_empty())
    }

    pub fn point_at(&mut self, target: Target) {
        self.is_asking = false;
        self.subject = Some(Element(match target {
            Target::Edge(edge) => Shape::Edge(edge),
            Target::Face(face) => Shape::Face(face),
        }));
    }

    pub fn show(&mut self, ui: &mut Ui, solved: &mut Solved, marks: &mut Vec<Highlight>) {
        if self.steps.is_empty() {
            self.steps.extend(Narrowing::new(solved.solutions.clone()));
        }
        let Some(left) = self.steps.last().cloned() else { return };
        let inks = Inks::of(ui);
        let mut shows_open = self.open.is_some();
        ui.horizontal_wrapped(|ui| {
            if left.count() != 1
                && ui
                    .button("Ask me")
                    .on_hover_text("Or click an edge or a face of the solid.")
                    .clicked()
            {
                (self.is_asking, self.subject) =
                    (true, left.question().map(|Question { element, .. }| element));
            }
            ui.checkbox(&mut shows_open, "Mark what is open")
                .on_hover_text("Open faces are orange and open edges dotted. The rest is certain.");
            if self.steps.len() > 1 && ui.button("Take back").clicked() {
                self.steps.pop();
                self.move_on(solved);
            }
        });
        if let Some(subject) = self.subject {
            marks.push(Highlight::of_element(subject, &solved.solutions, inks.picked));
            self.ask(ui, subject, &left, solved);
        }
        if let Some(left) = self.narrowed() {
            ui.weak(format!(
                "{} left after answer {}.",
                left.count().grouped(),
                left.answers().len()
            ));
        }
        let mark_open = || {
            let mut mark =
                Highlight { is_lacking: true, ..Highlight::of_edges(Vec::new(), inks.hint) };
            for element in self.steps.last().into_iter().flat_map(Narrowing::open) {
                match element.0 {
                    Shape::Edge(edge) => mark.edges.push(edge),
                    Shape::Face(face) => mark.faces.push(face),
                }
            }
            mark
        };
        self.open = shows_open.then(|| self.open.take().unwrap_or_else(mark_open));
        marks.extend(self.open.clone());
    }

    fn ask(&mut self, ui: &mut Ui, subject: Element, left: &Narrowing, solved: &mut Solved) {
        let words = subject.describe(&solved.solutions).unwrap_or_else(|| "that".into());
        if let Some(has) = left.certainty(subject) {
            ui.weak(format!(
                "Every solid that is left {} {words}.",
                if has { "has" } else { "lacks" }
            ));
            return;
        }
        ui.label(format!("Does your part have {words}?"));
        ui.horizontal(|ui| {
            for (label, present) in [("It has this", true), ("It has not", false)] {
                if ui.button(label).clicked() {
                    self.steps.extend(left.answer(subject.is(present)));
                    self.move_on(solved);
                }
            }
        });
    }

    /// Shows the simplest solid that is left, and puts the next question.
    fn move_on(&mut self, solved: &mut Solved) {
        let Some(left) = self.steps.last() else { return };
        solved.picked = left.number(&1.into());
        self.subject =
            self.is_asking.then(|| left.question()).flatten().map(|question| question.element);
        self.open = None;
    }
}
