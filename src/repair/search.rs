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
    changes: usize,
    faces: usize,
    length: f64,
    /// The solid that they were read off, if the exact method may not be able to find it again.
    pub solid: Option<Solid>,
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

    /// Widens what the views may lack until a repair of one change is found.
    pub fn in_rounds(&mut self, options: Options) -> Result<(), Exhausted> {
        // Letting one view at a time lack lines keeps the candidates few.
        let [lines, curves] = [Lack::Lines, Lack::Curves].map(|lack| [0, 1, 2].map(lack));
        for (lacks, allow_tangent_contact) in
            [(&lines[..], false), (&curves, false), (&[Lack::Everywhere], true)]
        {
            if self.fewest_changes() > 1 {
                self.run(lacks, &Options { allow_tangent_contact, ..options })?;
            }
        }
        Ok(())
    }

    /// Proposes the edits that would make the drawing that of a solid from elsewhere.
    pub fn offer(&mut self, solid: &Solid, budget: &Budget) -> Result<(), Exhausted> {
        if let Some(proposal) = Proposal::new(solid, self.drawing, budget)? {
            self.keep(Proposal { solid: Some(solid.clone()), ..proposal });
        }
        Ok(())
    }

    pub fn likeliest_first(mut self) -> Vec<Proposal> {
        self.proposals.sort_by(|a, b| {
            (a.changes, a.faces).cmp(&(b.changes, b.faces)).then(a.length.total_cmp(&b.length))
        });
        self.proposals
    }

    fn run(&mut self, lacks: &[Lack], options: &Options) -> Result<(), Exhausted> {
        let (drawing, budget) = (self.drawing, self.budget);
        let relaxed =
            lacks.par_iter().map(|&lack| Relaxed::new(drawing, lack, &[], options, budget));
        let mut relaxed: Vec<Relaxed> =
            relaxed.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        budget.begin("Looking for the wrong lines")?;
        for size in 1.. {
            if self.is_done_before(size) || relaxed.iter().all(Relaxed::is_spent) {
                break;
            }
            let found = relaxed.par_iter_mut().map(|rules| {
                let solids = rules.solids(size)?;
                solids
                    .iter()
                    .filter_map(|solid| Proposal::new(solid, drawing, budget).transpose())
                    .collect()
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
            Some(known) => {
                known.faces = known.faces.min(proposal.faces);
                known.solid = known.solid.take().or(proposal.solid);
            }
            None => self.proposals.push(proposal),
        }
    }
}

impl Proposal {
    fn new(solid: &Solid, drawing: &Drawing, budget: &Budget) -> Result<Option<Self>, Exhausted> {
        let edits = Edit::all_for(solid, drawing, budget)?;
        let moves = edits
            .iter()
            .filter(|edit| edits.iter().any(|other| edit.moves_to(other, drawing)))
            .count();
        let length = edits.iter().map(|edit| edit.stroke.curve.length()).sum();
        Ok((!edits.is_empty()).then(|| Self {
            changes: edits.len() - moves,
            faces: solid.face_count(),
            length,
            edits,
            solid: None,
        }))
    }
}
