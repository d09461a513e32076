//! Ask me: does the part have this face? Two pictures show it with and without.

use std::sync::Arc;

use egui::{Align, Layout, Ui, vec2};

use super::ChoiceContext;
use super::examples::{Examples, Subject};
use super::tile::Tile;
use crate::app::drawing::highlights::Highlight;
use crate::app::drawing::narrowed::Narrowed;
use crate::app::theme::Inks;
use crate::app::viewport::{Rendering, Target};
use crate::clarify::{Element, ElementId};
use crate::geometry::Bounds3;
use crate::interpret::Solutions;

/// Three lines. A question keeps this room however short it is, so that the pictures stay put.
const WORDS_HEIGHT: f32 = 54.0;

#[derive(Default)]
pub(super) struct Asking {
    /// A face that the user clicked, which is asked about while it is open.
    clicked: Option<Element>,
    question: Option<FaceQuestion>,
    examples: Examples,
}

struct FaceQuestion {
    face: Element,
    words: String,
    subject: Subject,
    highlight: Highlight,
}

impl Asking {
    pub fn point_at(&mut self, narrowed: &Narrowed, target: Target) {
        let Target::Face(face) = target else { return };
        let face = Element(ElementId::Face(face));
        if narrowed.left.certainty(face).is_none() {
            (self.clicked, self.examples.keeps_camera) = (Some(face), true);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, choice: &mut ChoiceContext, narrowed: &Arc<Narrowed>) {
        let (inks, (_, size)) = (Inks::of(ui), Tile::grid(ui, 2));
        self.clicked.take_if(|face| narrowed.left.certainty(*face).is_some());
        let face = self.clicked.or(narrowed.question);
        if self.question.as_ref().map(|question| question.face) != face {
            self.question = face
                .map(|face| FaceQuestion::about(face, narrowed, &choice.solved.solutions, inks));
        }
        let room = vec2(ui.available_width(), WORDS_HEIGHT);
        ui.allocate_ui_with_layout(room, Layout::top_down(Align::Min), |ui| {
            ui.set_min_size(room);
            match &self.question {
                Some(question) => ui.label(&question.words),
                None => ui.colored_label(inks.good, "One solid is left. The Settle tab says what to add to the drawing, so that no reader can mistake it."),
            }
        });
        let Some(FaceQuestion { subject, highlight, .. }) = &self.question else {
            ui.add_space(size.y + ui.spacing().item_spacing.y);
            return;
        };
        self.examples.follow(ui, subject, narrowed, choice);
        let highlight = Highlight { colour: inks.picked, ..highlight.clone() };
        ui.horizontal(|ui| {
            for (way, name) in ["Yes, with it", "No, without it"].into_iter().enumerate() {
                let (is_chosen, space) = self.examples.tile(ui, size, (way, name, false), choice);
                let rim = Highlight { is_lacking: way == 1, ..highlight.clone() };
                if let Some(space) = &space {
                    rim.paint_in(space, &choice.solved.solutions.model.complex);
                }
                if is_chosen {
                    choice.answer(&subject.ways[way]);
                }
            }
        });
        let has_it = choice
            .shown
            .is_some_and(|part| highlight.faces.iter().all(|&it| part.solid.has_face(it)));
        choice.highlights.push(Highlight { is_lacking: !has_it, ..highlight });
    }
}

impl FaceQuestion {
    fn about(face: Element, narrowed: &Narrowed, solutions: &Solutions, inks: Inks) -> Self {
        let [highlight, _] = Highlight::of_facts(&[face.is(true)], solutions, inks.picked);
        // A face alone is not recognised, so its whole feature is shown.
        let places = || narrowed.places.iter().filter(|place| place.holds(face, solutions));
        let subject = Subject {
            focus: highlight.faces.clone(),
            faces: places().flat_map(|place| place.faces.clone()).collect(),
            bounds: Bounds3::around(places().map(|place| place.bounds)),
            rendering: Rendering::XRay,
            ways: vec![vec![face.is(true)], vec![face.is(false)]],
        };
        let words = format!("Does your part have {}?", face.name(solutions, &narrowed.places));
        Self { face, words, subject, highlight }
    }
}
