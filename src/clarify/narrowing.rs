//! Picking among very many solids by saying which edges and faces the part has.

use std::sync::{Arc, OnceLock};

use dashu::integer::UBig;

use super::element::{Element, Fact, Kinds, by_level};
use crate::interpret::{Count, Diagram, Layer, Ranking, Solutions, Term, rank};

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
    /// For each level, the value that all solids have there, if they agree.
    agreed: Vec<Option<bool>>,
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
        let model = &self.solutions.model;
        if !fact.element.is_in(model) {
            return Err(AnswerError::NoSuchElement(fact.element));
        }
        let diagram = self.left.diagram.restricted([fact.literal(model)]);
        let left = Left::of(diagram.ok_or(AnswerError::Impossible(fact))?);
        let answers = [&self.answers[..], &[fact]].concat();
        Ok(Self { solutions: self.solutions.clone(), answers, left })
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
        let ranking = (left.ranking)
            .get_or_init(|| rank(left.diagram.clone(), &solutions.model, &solutions.drawing));
        let path = ranking.path(&place.0 - UBig::ONE)?;
        Some(Count(solutions.ranking.as_ref()?.before(&path)? + UBig::ONE))
    }

    /// Whether all solids that are left have an element, or all lack it. `None` if it is open.
    pub fn certainty(&self, element: Element) -> Option<bool> {
        let model = &self.solutions.model;
        if !element.is_in(model) {
            return Some(false);
        }
        match self.left.diagram.terms[element.literal(model).var] {
            Term::Fixed(value) => Some(value),
            Term::Open { level, value } => self.left.agreed[level].map(|agreed| agreed == value),
        }
    }

    /// The elements that some of the solids have and others lack.
    pub fn open(&self) -> impl Iterator<Item = Element> {
        Element::all(&self.solutions.model).filter(|&element| self.certainty(element).is_none())
    }

    /// The question that best halves what is left, or `None` once that is one solid.
    pub fn question(&self) -> Option<Question> {
        let (model, diagram) = (&self.solutions.model, &self.left.diagram);
        let (shares, elements) = (shares(&diagram.layers), by_level(model, diagram, Kinds::Both));
        let is_open =
            |&level: &usize| self.left.agreed[level].is_none() && !elements[level].is_empty();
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
        let agreed = |layer: &Layer| {
            let [low, high] = [0, 1].map(|value| layer.iter().any(|node| node[value].is_some()));
            (low != high).then_some(high)
        };
        let (count, agreed) = (Count(diagram.count()), diagram.layers.iter().map(agreed).collect());
        Arc::new(Self { diagram, count, agreed, ranking: OnceLock::new() })
    }
}

/// For each level, the share of the paths that are true there.
fn shares(layers: &[Layer]) -> Vec<f64> {
    // Only ratios within a layer matter, so each is scaled to keep huge counts in range.
    let scaled = |counts: Vec<f64>| {
        let most = counts.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        counts.into_iter().map(|count| count / most).collect::<Vec<_>>()
    };
    let mut below = vec![vec![1.0]; layers.len() + 1];
    for (level, layer) in layers.iter().enumerate().rev() {
        let paths = |node: &[Option<u32>; 2]| {
            node.iter().flatten().map(|&child| below[level + 1][child as usize]).sum()
        };
        below[level] = scaled(layer.iter().map(paths).collect());
    }
    let mut above = vec![1.0];
    let share = |(layer, below): (&Layer, &Vec<f64>)| {
        let (mut next, mut through) = (vec![0.0; below.len()], [0.0; 2]);
        for (node, arriving) in layer.iter().zip(&above) {
            for (child, through) in node.iter().zip(&mut through) {
                let Some(child) = child.map(|child| child as usize) else { continue };
                next[child] += arriving;
                *through += arriving * below[child];
            }
        }
        above = scaled(next);
        through[1] / (through[0] + through[1])
    };
    layers.iter().zip(&below[1..]).map(share).collect()
}
