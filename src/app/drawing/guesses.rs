//! What the sheet does not settle about the solid that is shown, and the means to settle it.

use std::collections::BTreeMap;

use egui::{Key, ScrollArea, TextEdit, Ui};

use super::highlights::Highlight;
use super::solved::Part;
use crate::app::paper::Paper;
use crate::app::theme::Inks;
use crate::app::widgets::section;
use crate::drawing::{Answer, Settings};
use crate::geometry::Point2;
use crate::interpret::Guess;

#[derive(Default)]
pub(super) struct Guesses {
    /// What is in the field for the depth of each guess.
    typed: BTreeMap<usize, String>,
}

impl Guesses {
    /// Lists the guesses in no more than this height. Answers go into the settings.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        part: Option<&Part>,
        height: f32,
        settings: &mut Settings,
        highlights: &mut Vec<Highlight>,
    ) {
        if !settings.given.is_empty() && ui.button("Forget my answers").clicked() {
            settings.given.clear();
        }
        let Some(part) = part.filter(|part| !part.guessed.is_empty()) else { return };
        let count = part.guessed.len();
        // From three on, the list is likely to scroll.
        section(ui, &if count > 2 { format!("Guessed: {count} things") } else { "Guessed".into() });
        ScrollArea::vertical()
            .id_salt("guesses")
            .max_height(height)
            .auto_shrink([false, true])
            .show(ui, |ui| {
                for (place, guess) in part.guessed.iter().enumerate() {
                    let card = ui.push_id(place, |ui| self.card(ui, place, guess));
                    if card.response.contains_pointer() {
                        let faces = Highlight::of_faces(guess.faces.clone(), Inks::of(ui).accent);
                        highlights.push(faces.with_rims(part));
                    }
                    if let Some(answer) = card.inner {
                        guess.places.iter().for_each(|&at| settings.give(at, answer.clone()));
                    }
                    ui.separator();
                }
            });
    }

    fn card(&mut self, ui: &mut Ui, place: usize, guess: &Guess) -> Option<Answer> {
        ui.label(format!("{}. {guess}", place + 1));
        if guess.places.is_empty() {
            return None;
        }
        let mut answer = None;
        for (rank, words) in guess.alternatives.iter().enumerate() {
            if guess.alternatives.len() > 1 && ui.radio(rank == guess.chosen, words).clicked() {
                answer = Some(Answer::Alternative(words.clone()));
            }
        }
        let depth = guess.takes_depth.then(|| ui.horizontal(|ui| self.depth(ui, place)).inner);
        answer.or(depth.flatten().map(Answer::Depth))
    }

    /// The depth that has just been entered, if it is one.
    fn depth(&mut self, ui: &mut Ui, place: usize) -> Option<f64> {
        let (label, typed) = (ui.label("Depth"), self.typed.entry(place).or_default());
        let field = ui.add(TextEdit::singleline(typed).hint_text("mm").desired_width(60.0));
        let is_entered =
            field.labelled_by(label.id).lost_focus() && ui.input(|it| it.key_pressed(Key::Enter));
        let depth = typed
            .trim()
            .replace(',', ".")
            .parse()
            .ok()
            .filter(|it: &f64| it.is_normal() && *it > 0.0);
        let is_set = ui.add_enabled(depth.is_some(), egui::Button::new("Set")).clicked();
        if depth.is_none() && !typed.is_empty() {
            ui.colored_label(Inks::of(ui).wrong, "Type a length.");
        }
        depth.filter(|_| is_entered || is_set)
    }
}

/// All the faces of a part that are guessed.
pub(super) fn tint(part: &Part, inks: Inks) -> Highlight {
    let faces = part.guessed.iter().flat_map(|guess| &guess.faces);
    Highlight::of_faces(faces.copied().collect(), inks.guessed)
}

/// Puts the number of each guess on the sheet, wherever it applies. Features that lie behind one
/// another share a tag.
pub(super) fn paint(paper: &Paper, part: &Part) {
    let mut tags: Vec<(Point2, String)> = Vec::new();
    for (guess, number) in part.guessed.iter().zip(1..) {
        for &place in &guess.places {
            match tags.iter_mut().find(|(at, _)| (at - place).norm() <= paper.pixel()) {
                Some((_, numbers)) => numbers.push_str(&format!(", {number}")),
                None => tags.push((place, number.to_string())),
            }
        }
    }
    tags.iter()
        .for_each(|(at, numbers)| paper.tag(&format!("{numbers}?"), *at, paper.inks.guessed));
}
