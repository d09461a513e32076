//! Picking among very many solids by saying which edges and faces the part has.

#[cfg(feature = "window")]
mod browsing;

use std::sync::{Arc, OnceLock};

use dashu_int::UBig;

use super::ambiguity::{Ambiguity, Patterns, Way};

use super::element::{Element, ElementId, Fact, Kinds, by_level};
use super::paths::{Agreement, shares};
use crate::interpret::{Count, Diagram, Ranking, Solutions, Term, rank};
use crate::support::{Budget, Exhausted};

/// The solids of a drawing of which some answers hold.
///
/// An answer gives a new value and leaves this one as it is, so to undo is to keep the old one.
#[derive(Clone, Debug)]
pub struct Narrowing {
    solutions: Arc<Solutions>,
    answers: Vec<Fact>,
    left: Arc<Left>,
}

#[derive(Debug)]
struct Left {
    diagram: Diagram,
    count: Count,
    agreed: Agreement,
    /// Made when a solid is first asked for, since it costs more than all the rest.
    ranking: OnceLock<Ranking>,
}

/// Whether the part has an element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Question {
    /// The edge or face.
    pub element: Element,
    /// The share of the solids that have it.
    pub share: f64,
}

/// Why an answer was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AnswerError {
    /// The element is not one of this drawing's.
    #[error("the drawing has no edge or face {0}")]
    NoSuchElement(Element),
    /// It is true of none of the solids that are left.
    #[error("no solid that is left {} {}", if .0.present { "has" } else { "lacks" }, .0.element)]
    Impossible(Fact),
}

impl Narrowing {
    /// All the solids, or `None` if there are none.
    pub fn new(solutions: Arc<Solutions>) -> Option<Self> {
        let left = Left::of(solutions.diagram()?.clone());
        Some(Self { solutions, answers: Vec::new(), left })
    }

    /// Those of these solids of which one more fact holds.
    ///
    /// # Errors
    /// If it holds of none.
    pub fn answer(&self, fact: Fact) -> Result<Self, AnswerError> {
        self.answer_all(&[fact])
    }

    /// Those of which all these facts hold, such as the facts of a [`Way`].
    ///
    /// # Errors
    /// If they hold of none. It names the first fact that leaves none.
    pub fn answer_all(&self, facts: &[Fact]) -> Result<Self, AnswerError> {
        let model = &self.solutions.model;
        if let Some(stranger) = facts.iter().find(|fact| !fact.element.is_in(model)) {
            return Err(AnswerError::NoSuchElement(stranger.element));
        }
        let after =
            |facts: &[Fact]| self.left.diagram.restricted(facts.iter().map(|it| it.literal(model)));
        let Some(diagram) = after(facts) else {
            let lengths = Vec::from_iter(1..=facts.len());
            let possible = lengths.partition_point(|&length| after(&facts[..length]).is_some());
            return Err(AnswerError::Impossible(facts[possible]));
        };
        let answers = [&self.answers[..], facts].concat();
        Ok(Self { solutions: self.solutions.clone(), answers, left: Left::of(diagram) })
    }

    /// For each way to make a place of this drawing, whether some solid that is left has it.
    pub fn allows(&self, place: &Ambiguity) -> Vec<bool> {
        let model = &self.solutions.model;
        let facts = place.ways.iter().take(1).flat_map(|way| &way.facts);
        let known = facts.filter(|fact| fact.element.is_in(model)).map(|fact| fact.literal(model));
        let found = Patterns::of(&self.left.diagram, known);
        let is_left = |way: &Way| {
            let Some(found) = &found else { return false };
            let holds = |row: &[bool], fact: &Fact| {
                fact.element.is_in(model) && found.holds(row, fact.literal(model))
            };
            found.rows.iter().any(|row| way.facts.iter().all(|fact| holds(row, fact)))
        };
        place.ways.iter().map(is_left).collect()
    }

    /// Whether the solids that are left still differ at a place.
    pub(crate) fn leaves_open(&self, place: &Ambiguity) -> bool {
        place.faces.iter().any(|&face| self.certainty(Element(ElementId::Face(face))).is_none())
    }

    /// Makes the `first` place in one of its ways, and then each open place like it, in order.
    /// Gives the facts that say so, and how many places the views did not allow to be made that
    /// way.
    pub(crate) fn apply_to_like_places(
        &self,
        first: &Ambiguity,
        way: usize,
        places: &[Ambiguity],
        budget: &Budget,
    ) -> Result<(Vec<Fact>, usize), Exhausted> {
        let like = places.iter().filter(|it| it.like == first.like && self.leaves_open(it));
        let (mut left, mut facts, mut refused) = (self.left.diagram.clone(), Vec::new(), 0);
        for place in [first].into_iter().chain(like.filter(|it| it.faces != first.faces)) {
            budget.check()?;
            let own = &place.ways[way].facts;
            match left.restricted(own.iter().map(|fact| fact.literal(&self.solutions.model))) {
                Some(fewer) => {
                    left = fewer;
                    facts.extend(own);
                }
                None => refused += 1,
            }
        }
        Ok((facts, refused))
    }

    /// The answers so far, in order.
    pub fn answers(&self) -> &[Fact] {
        &self.answers
    }

    /// How many solids are left.
    pub fn count(&self) -> Count {
        self.left.count.clone()
    }

    /// The number, among all solids, of the one at this place among those left. Both start at 1.
    pub fn number(&self, place: &Count) -> Option<Count> {
        let (solutions, left) = (&self.solutions, &self.left);
        if *place == 0 || *place > left.count {
            return None;
        }
        if self.answers.is_empty() {
            return Some(place.clone());
        }
        let path = self.ranking().path(&place.0 - UBig::ONE)?;
        Some(Count(solutions.ranking.as_ref()?.before(&path)? + UBig::ONE))
    }

    fn ranking(&self) -> &Ranking {
        let (solutions, left) = (&self.solutions, &self.left);
        left.ranking
            .get_or_init(|| rank(left.diagram.clone(), &solutions.model, &solutions.drawing))
    }

    /// Whether all solids that are left have an element, or all lack it. `None` if it is open.
    pub fn certainty(&self, element: Element) -> Option<bool> {
        let model = &self.solutions.model;
        if !element.is_in(model) {
            return Some(false);
        }
        self.left.agreed.value(self.left.diagram.terms[element.literal(model).var])
    }

    /// The elements that some of the solids have and others lack.
    pub fn open(&self) -> impl Iterator<Item = Element> {
        Element::all(&self.solutions.model).filter(|&element| self.certainty(element).is_none())
    }

    /// The question that best halves what is left, or `None` once that is one solid.
    pub fn question(&self) -> Option<Question> {
        self.question_about(Kinds::Both)
    }

    /// The same of one kind of element. Faces alone tell any two solids apart.
    pub(crate) fn question_about(&self, kinds: Kinds) -> Option<Question> {
        let (model, diagram) = (&self.solutions.model, &self.left.diagram);
        let (shares, elements) = (shares(&diagram.layers), by_level(model, diagram, kinds));
        let is_open =
            |&level: &usize| self.left.agreed.is_open(level) && !elements[level].is_empty();
        let unevenness = |level: &usize| (shares[*level] - 0.5).abs();
        let level = (0..shares.len())
            .filter(is_open)
            .min_by(|a, b| unevenness(a).total_cmp(&unevenness(b)))?;
        // Of equivalent elements, a large face is the easiest to recognise.
        let element = *elements[level].iter().max_by(|a, b| {
            a.is_face().cmp(&b.is_face()).then(a.size(model).total_cmp(&b.size(model)))
        })?;
        let is_same =
            diagram.terms[element.literal(model).var] == Term::Open { level, value: true };
        Some(Question { element, share: if is_same { shares[level] } else { 1.0 - shares[level] } })
    }
}

impl Left {
    fn of(diagram: Diagram) -> Arc<Self> {
        let (count, agreed) = (Count(diagram.count()), Agreement::of(&diagram));
        Arc::new(Self { diagram, count, agreed, ranking: OnceLock::new() })
    }
}
