//! What only the window asks of a narrowing: to find particular solids among those that are left,
//! and to save the answers.

use dashu_int::UBig;

use super::Narrowing;
use crate::clarify::critical::path_of;
use crate::clarify::element::{Element, ElementId, Fact};
use crate::interpret::{Count, Diagram, Literal, Pick, Solutions, Term};

impl Narrowing {
    /// Of the solids that are left and of which some facts hold, the one most like another.
    pub(crate) fn most_like(&self, number: &Count, facts: &[Fact]) -> Option<Count> {
        let (solutions, diagram) = (&self.solutions, &self.left.diagram);
        let (wanted, _) = path_of(diagram, &solutions.assignment(number)?);
        let facts: Vec<_> = facts.iter().map(|fact| fact.literal(&solutions.model)).collect();
        let path = nearest(diagram, &wanted, &facts)?;
        Some(Count(solutions.ranking.as_ref()?.before(&path)? + UBig::ONE))
    }

    /// Whether the answers hold of the solid of this number.
    pub(crate) fn has_left(&self, number: &Count) -> bool {
        let model = &self.solutions.model;
        let solid = self.solutions.assignment(number);
        solid.is_some_and(|solid| self.answers.iter().all(|fact| fact.literal(model).holds(&solid)))
    }

    /// The place among those left of the solid of this number, if it is left.
    pub(crate) fn place_of(&self, number: &Count) -> Option<Count> {
        let path = self
            .solutions
            .ranking
            .as_ref()
            .filter(|_| *number != 0)?
            .path(&number.0 - UBig::ONE)?;
        if self.answers.is_empty() {
            return Some(number.clone());
        }
        Some(Count(self.ranking().before(&path)? + UBig::ONE))
    }
}

impl Fact {
    /// Those of some facts that are about faces, told by their geometry, to be saved.
    pub(crate) fn saved(facts: &[Self], solutions: &Solutions) -> Pick {
        solutions.pick_of(facts.iter().filter_map(|fact| match fact.element.0 {
            ElementId::Face(face) => Some((face, fact.present)),
            ElementId::Edge(_) => None,
        }))
    }

    /// What was saved, as facts of this drawing. `None` if it needs a face that no solid could
    /// have.
    pub(crate) fn recalled(saved: &Pick, solutions: &Solutions) -> Option<Vec<Self>> {
        let faces = solutions.faces_of(saved)?.into_iter();
        Some(faces.map(|(face, present)| Element(ElementId::Face(face)).is(present)).collect())
    }
}

/// Of the paths of which some facts hold, one that differs from `wanted` at the fewest levels.
fn nearest(diagram: &Diagram, wanted: &[bool], facts: &[Literal]) -> Option<Vec<bool>> {
    let layers = &diagram.layers;
    let mut is_allowed = vec![[true; 2]; layers.len()];
    for fact in facts {
        match diagram.terms[fact.var] {
            Term::Fixed(value) if value != fact.value => return None,
            Term::Fixed(_) => {}
            Term::Open { level, value } => {
                is_allowed[level][usize::from(value != fact.value)] = false;
            }
        }
    }
    let best_branch = |level: usize, node: &[Option<u32>; 2], below: &[Option<u32>]| {
        let values = [false, true].into_iter().filter(|&it| is_allowed[level][usize::from(it)]);
        let branches = values.filter_map(|value| {
            let child = node[usize::from(value)]?;
            Some((below[child as usize]? + u32::from(value != wanted[level]), value, child))
        });
        branches.min()
    };
    let mut costs = vec![vec![Some(0)]; layers.len() + 1];
    for (level, layer) in layers.iter().enumerate().rev() {
        let cost = |node| best_branch(level, node, &costs[level + 1]).map(|(cost, ..)| cost);
        costs[level] = layer.iter().map(cost).collect();
    }
    let mut node = 0;
    let step = |level: usize| {
        let (_, value, child) =
            best_branch(level, &layers[level][node as usize], &costs[level + 1])?;
        node = child;
        Some(value)
    };
    (0..layers.len()).map(step).collect()
}
