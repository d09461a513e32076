//! What the user's answers leave of the solids, worked out off the window's thread.

use std::sync::Arc;

use crate::clarify::{Ambiguity, Element, Fact, Kinds, Narrowing, ambiguities};
use crate::interpret::{Count, Pick, Solutions};

pub(super) struct Narrowed {
    pub answers: Vec<Pick>,
    pub left: Narrowing,
    /// How many answers hold of no solid, as can be after the drawing has changed.
    pub unheeded: usize,
    /// The number of the likeliest solid that is left.
    pub first: Count,
    /// Where the solids differed before any answer, so that the list and its names stay the same.
    pub places: Arc<[Ambiguity]>,
    /// For each place, whether it is still open, and which of its ways are left.
    pub is_open: Vec<bool>,
    pub allowed: Vec<Vec<bool>>,
    /// The face that best halves what is left.
    pub question: Option<Element>,
}

impl Narrowed {
    /// `None` if there is no solid. What was made of the answers `before` saves work.
    pub fn of(
        solutions: &Arc<Solutions>,
        answers: Vec<Pick>,
        before: Option<&Self>,
    ) -> Option<Self> {
        let places = before.map_or_else(|| ambiguities(solutions).into(), |it| it.places.clone());
        let (mut left, mut unheeded, done) =
            match before.filter(|it| answers.starts_with(&it.answers)) {
                Some(before) => (before.left.clone(), before.unheeded, before.answers.len()),
                None => (Narrowing::new(solutions.clone())?, 0, 0),
            };
        for answer in &answers[done..] {
            match Fact::recalled(answer, solutions).and_then(|facts| left.answer_all(&facts).ok()) {
                Some(fewer) => left = fewer,
                None => unheeded += 1,
            }
        }
        Some(Self {
            first: left.number(&1.into())?,
            is_open: places.iter().map(|place| left.leaves_open(place)).collect(),
            allowed: places.iter().map(|place| left.allows(place)).collect(),
            question: left.question_about(Kinds::Faces).map(|question| question.element),
            answers,
            left,
            unheeded,
            places,
        })
    }

    /// Such as "3 left after 1 answer".
    pub fn progress(&self) -> String {
        let left = self.left.count().roughly();
        match self.answers.len() {
            0 => String::new(),
            1 => format!("{left} left after 1 answer"),
            count => format!("{left} left after {count} answers"),
        }
    }
}
