//! Disregards ever more strokes until solids fit, and reads the edits off those.

use rayon::prelude::*;

use super::Edit;
use crate::drawing::Drawing;
use crate::interpret::{Lack, Options, Relaxed};
use crate::solid::Solid;
use crate::support::{Budget, Exhausted};

/// A badly spoiled drawing has ever more repairs, each worse than the last. This many are enough.
const MOST_PROPOSALS: usize = 200;

/// Edits that are yet to be checked.
pub(super) struct Proposal {
    pub edits: Vec<Edit>,
    /// A line that is moved counts once.
    pub changes: usize,
    pub faces: usize,
    pub length: f64,
}

pub(super) struct Search<'a> {
    pub drawing: &'a Drawing,
    /// How many repairs are wanted.
    pub limit: usize,
    pub budget: &'a Budget,
    /// No two have the same edits.
    pub proposals: Vec<Proposal>,
}

impl Search<'_> {
    pub fn fewest_changes(&self) -> usize {
        self.proposals.iter().map(|proposal| proposal.changes).min().unwrap_or(usize::MAX)
    }

    pub fn run(&mut self, lacks: &[Lack], options: &Options) -> Result<(), Exhausted> {
        let (drawing, budget) = (self.drawing, self.budget);
        let relaxed = lacks.par_iter().map(|&lack| Relaxed::new(drawing, lack, options, budget));
        let mut relaxed: Vec<Relaxed> =
            relaxed.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        budget.begin("Looking for the wrong lines")?;
        for size in 1.. {
            if self.is_done_before(size) || relaxed.iter().all(Relaxed::is_spent) {
                break;
            }
            let found = relaxed.par_iter_mut().map(|rules| {
                let solids = rules.solids(size)?;
                Ok(solids.iter().filter_map(|solid| Proposal::new(solid, drawing)).collect())
            });
            let found: Vec<Vec<Proposal>> = found.collect::<Result<_, Exhausted>>()?;
            found.into_iter().flatten().for_each(|proposal| self.keep(proposal));
        }
        Ok(())
    }

    /// Repairs of twice as many changes as the best has are of no interest.
    fn is_done_before(&self, size: usize) -> bool {
        let smaller = self.proposals.iter().filter(|proposal| proposal.changes < size).count();
        size > self.fewest_changes().saturating_mul(2)
            || (size > 2 && (smaller >= self.limit || self.proposals.len() >= MOST_PROPOSALS))
    }

    fn keep(&mut self, proposal: Proposal) {
        let is_alike = |known: &&mut Proposal| {
            let has = |edit: &Edit| {
                known.edits.iter().any(|other| other.is_like(edit, self.drawing.tolerance))
            };
            known.edits.len() == proposal.edits.len() && proposal.edits.iter().all(has)
        };
        match self.proposals.iter_mut().find(is_alike) {
            Some(known) => known.faces = known.faces.min(proposal.faces),
            None => self.proposals.push(proposal),
        }
    }
}

impl Proposal {
    fn new(solid: &Solid, drawing: &Drawing) -> Option<Self> {
        let edits = Edit::all_for(solid, drawing);
        let moves = edits
            .iter()
            .filter(|edit| edits.iter().any(|other| edit.moves_to(other, drawing)))
            .count();
        let length = edits.iter().map(|edit| edit.stroke.curve.length()).sum();
        (!edits.is_empty()).then(|| Self {
            changes: edits.len() - moves,
            faces: solid.face_count(),
            length,
            edits,
        })
    }
}
