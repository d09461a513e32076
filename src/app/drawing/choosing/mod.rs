//! Choosing one of several solids: from the gallery, feature by feature, or by answering questions.

mod asking;
mod by_feature;
mod examples;
mod gallery;

#[cfg(test)]
mod tests;
mod tile;

use egui::{Context, Ui};

use self::asking::Asking;
use self::by_feature::ByFeature;
use self::gallery::Gallery;

use super::highlights::Highlight;
use super::narrowed::Narrowed;
use super::solved::{Part, Solved};
use crate::app::command::{Command, Menu, icons};
use crate::app::job::Job;
use crate::app::theme::Inks;
use crate::app::viewport::{Orbit, Target};
use crate::app::widgets::spinner;
use crate::clarify::Fact;
use crate::geometry::Point3;
use crate::interpret::Pick;

/// More solids than this are first offered by feature, if they differ at several places.
const MOST_BROWSED: u64 = 100;

const GALLERY: Command = Command::new(Menu::Tools, "Gallery", icons::ICON_GRID_VIEW)
    .hint("Show every solid that fits, likeliest first");
const BY_FEATURE: Command = Command::new(Menu::Tools, "By feature", icons::ICON_CATEGORY)
    .hint("Choose how each ambiguous feature is made");
const ASK_ME: Command = Command::new(Menu::Tools, "Ask me", icons::ICON_HELP)
    .hint("Choose between two pictures until one solid is left");
const TAKE_BACK: Command = Command::new(Menu::Edit, "Take back an answer", icons::ICON_UNDO);
const START_OVER: Command =
    Command::new(Menu::Edit, "Take back all answers", icons::ICON_RESTART_ALT);
const HIGHLIGHT: Command =
    Command::new(Menu::View, "Highlight ambiguous faces", icons::ICON_INK_HIGHLIGHTER)
        .hint("Tint the faces, and dot the edges, that some of the solids have and others lack");

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Method {
    #[default]
    Gallery,
    ByFeature,
    Questions,
}

#[derive(Default)]
pub(super) struct Choosing {
    /// `None` until the user chooses, or the solids suggest one.
    method: Option<Method>,
    gallery: Gallery,
    by_feature: ByFeature,
    asking: Asking,
    /// The answers that are being followed, and the work on them.
    following: Option<Vec<Pick>>,
    narrowing: Option<Job<Option<Narrowed>>>,
    highlights_open: bool,
}

/// The state that the gallery, the list of features and the questions all read and change.
pub(super) struct ChoiceContext<'a> {
    pub solved: &'a mut Solved,
    /// The solid that is shown large.
    pub shown: Option<&'a Part>,
    /// The small pictures turn with it.
    pub orbit: &'a mut Orbit,
    pub answers: &'a mut Vec<Pick>,
    pub highlights: &'a mut Vec<Highlight>,
}

impl ChoiceContext<'_> {
    /// Whether what is on show already heeds every answer.
    fn is_current(&self) -> bool {
        self.solved.narrowed.as_ref().is_some_and(|it| it.answers == *self.answers)
    }

    /// Records an answer. It is a newer word on which solid is meant, so an earlier pick is
    /// dropped.
    fn answer(&mut self, facts: &[Fact]) {
        self.answers.push(Fact::saved(facts, &self.solved.solutions));
        self.solved.picked = None;
    }
}

impl Choosing {
    /// The same way of choosing, for other solids.
    pub fn start_anew(&mut self) {
        *self =
            Self { method: self.method, highlights_open: self.highlights_open, ..Self::default() };
    }

    /// Keeps what is left of the solids in step with the answers, however those were changed.
    pub fn follow(&mut self, context: &Context, solved: &mut Solved, answers: &[Pick]) {
        if solved.solutions.count() > 1.into() && self.following.as_deref() != Some(answers) {
            let (solutions, before) = (solved.solutions.clone(), solved.narrowed.clone());
            let own = self.following.insert(answers.into()).clone();
            let narrow = move |_: &_| Narrowed::of(&solutions, own, before.as_deref());
            self.narrowing = Some(Job::start(context, narrow));
        }
        if let Some(narrowed) = Job::finish(&mut self.narrowing).flatten() {
            solved.picked.take_if(|picked| !narrowed.left.has_left(picked));
            let is_many = solved.solutions.count() > MOST_BROWSED.into();
            let is_by_feature =
                is_many && narrowed.places.len() > 1 && !solved.solutions.is_carved();
            self.method.get_or_insert(if is_by_feature {
                Method::ByFeature
            } else {
                Method::Gallery
            });
            solved.narrowed = Some(narrowed.into());
        }
    }

    pub fn is_browsing(&self) -> bool {
        self.method == Some(Method::Gallery)
    }

    /// Whether a question is up, for which the body should be ghosted.
    pub fn is_asking(&self, solved: &Solved) -> bool {
        self.method == Some(Method::Questions)
            && solved.narrowed.as_ref().is_some_and(|it| it.question.is_some())
    }

    /// The user clicked on the solid.
    pub fn point_at(&mut self, solved: &Solved, target: Target, at: Point3) {
        match (self.method, &solved.narrowed) {
            (Some(Method::Questions), Some(narrowed)) => self.asking.point_at(narrowed, target),
            (Some(Method::ByFeature), Some(narrowed)) => self.by_feature.point_at(narrowed, at),
            _ => {}
        }
    }

    /// Two rows that are the same whatever has been answered, so that nothing moves under the
    /// pointer.
    pub fn tools(&mut self, ui: &mut Ui, choice: &mut ChoiceContext) {
        ui.horizontal(|ui| {
            let methods = [
                (Method::Gallery, GALLERY),
                (Method::ByFeature, BY_FEATURE),
                (Method::Questions, ASK_ME),
            ];
            ui.spacing_mut().button_padding.x = 4.0;
            ui.spacing_mut().item_spacing.x = 2.0;
            for (method, command) in methods {
                if command.on(self.method == Some(method)).button(ui) {
                    self.method = Some(method);
                }
            }
        });
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            let has_answers = !choice.answers.is_empty();
            if TAKE_BACK.when(has_answers).icon(ui) {
                choice.answers.pop();
            }
            if START_OVER.when(has_answers).icon(ui) {
                choice.answers.clear();
            }
            self.highlights_open ^= HIGHLIGHT.on(self.highlights_open).icon(ui);
            let progress =
                choice.solved.narrowed.as_ref().map(|it| it.progress()).unwrap_or_default();
            ui.add(egui::Label::new(egui::RichText::new(progress).weak()).truncate());
        });
    }

    pub fn show(&mut self, ui: &mut Ui, choice: &mut ChoiceContext) {
        let Some(narrowed) = choice.solved.narrowed.clone() else {
            return spinner(ui);
        };
        if narrowed.unheeded > 0 {
            let warning =
                "Some answers hold of no solid of the sheet as it is now, and are left out.";
            ui.colored_label(Inks::of(ui).hint, warning);
        }
        match self.method.unwrap_or_default() {
            Method::Gallery => self.gallery.show(ui, choice),
            Method::ByFeature => self.by_feature.show(ui, choice, &narrowed),
            Method::Questions => {
                self.asking.show(ui, choice, &narrowed);
                ui.separator();
                self.gallery.show(ui, choice);
            }
        }
        if self.highlights_open {
            choice.highlights.push(Highlight::of_open(&narrowed.left, Inks::of(ui).hint));
        }
        if !choice.is_current() {
            ui.ctx().request_repaint_after_secs(0.1);
        }
    }
}
