//! A history that is known from its end back to some step.

use crate::history::target::Target;
use crate::history::tool::Tool;
use crate::history::witnesses::{Witness, Witnesses};

/// A witness is settled once a step reaches it, since what earlier steps do there does not show.
#[derive(Clone)]
pub(super) struct Progress {
    pub witnesses: Witnesses,
    pub is_settled: Vec<bool>,
    /// The last step first.
    pub tools: Vec<Tool>,
    /// For each face, how many of its pairs are open: no step has parted them.
    pub open: Vec<usize>,
    /// How many witnesses in the material no step has reached.
    pub unbuilt: usize,
    /// The zones and witnesses that were weighed, summed over the turns.
    pub effort: usize,
}

impl Progress {
    pub fn new(witnesses: Witnesses, faces: usize) -> Self {
        let mut open = vec![0; faces];
        witnesses.faces.iter().for_each(|&face| open[face] += 1);
        Self {
            is_settled: vec![false; witnesses.all.len()],
            tools: Vec::new(),
            effort: 0,
            open,
            unbuilt: witnesses.all.iter().filter(|it| it.is_inside).count(),
            witnesses,
        }
    }

    pub fn add_witness(&mut self, witness: Witness) {
        let is_settled = self.tools.iter().any(|tool| tool.contains(witness.point));
        self.unbuilt += usize::from(witness.is_inside && !is_settled);
        self.is_settled.push(is_settled);
        self.witnesses.all.push(witness);
    }

    /// The face of a witness whose pair is open.
    pub fn open_face(&self, index: usize) -> Option<usize> {
        let (face, partner) = self.witnesses.pair_of(index)?;
        (!self.is_settled[index] && !self.is_settled[partner]).then_some(face)
    }

    /// The faces that no step makes, or else those by the material that none adds.
    pub fn faces_left(&self, target: &Target) -> Vec<usize> {
        let open: Vec<usize> = (0..self.open.len()).filter(|&face| self.open[face] > 0).collect();
        let all = self.witnesses.all.iter().zip(&self.is_settled);
        let unbuilt = all.filter(|(witness, is_settled)| witness.is_inside && !**is_settled);
        if open.is_empty() { target.faces_by(unbuilt.map(|it| it.0.point)) } else { open }
    }

    /// The witnesses that a tool would settle.
    pub fn reached_by(&self, tool: &Tool) -> impl Iterator<Item = (usize, &Witness)> {
        let all = self.witnesses.all.iter().enumerate();
        all.filter(|&(index, witness)| !self.is_settled[index] && tool.contains(witness.point))
    }

    /// Makes a tool the step before those that are known, unless it gets a witness wrong.
    pub fn precede_with(&mut self, tool: &Tool) -> bool {
        let reached: Vec<usize> = self.reached_by(tool).map(|(index, _)| index).collect();
        let is_right = |&index: &usize| self.witnesses.all[index].is_inside == tool.op.fills();
        if reached.is_empty() || !reached.iter().all(is_right) {
            return false;
        }
        for index in reached {
            if let Some(face) = self.open_face(index) {
                self.open[face] -= 1;
            }
            self.unbuilt -= usize::from(tool.op.fills());
            self.is_settled[index] = true;
        }
        self.tools.push(tool.clone());
        true
    }
}
