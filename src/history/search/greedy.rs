//! One greedy search: it takes the tool that wastes least, again and again.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::family::{FaceRole, Family};
use super::progress::Progress;
use super::proposals::{Proposal, TIE};
use super::rims::Rimmed;
use super::survey::Survey;
use super::waste::{FINISH, STEP};
use super::zones::{Request, Weights};
use crate::history::target::Target;
use crate::history::tool::{Op, Tool};
use crate::history::witnesses::{Witness, Witnesses};
use crate::support::{Budget, Exhausted, Sort};

/// A search gives up after this many turns, in each of which it takes one tool and those like it.
const MOST_TURNS: usize = 80;
/// Of the places where a tool turns out wrong, this many are kept as witnesses.
const MOST_COUNTEREXAMPLES: usize = 64;

#[derive(Clone)]
pub(super) struct Search<'a> {
    target: &'a Target<'a>,
    pub progress: Progress,
    surveys: Vec<Survey<'a>>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    pub fn new(target: &'a Target, witnesses: &Witnesses, budget: &'a Budget) -> Self {
        let progress = Progress::new(witnesses.clone(), target.faces.len());
        Self { target, progress, surveys: Vec::new(), budget }
    }

    /// Takes on more families, with a witness in each of their zones.
    pub fn survey(&mut self, families: &'a [Family]) -> Result<(), Exhausted> {
        for family in families {
            self.budget.check()?;
            let points: Vec<_> = family.samples().collect();
            let found: Vec<Witness> =
                points.par_iter().filter_map(|&at| self.target.witness(at)).collect();
            found.into_iter().for_each(|witness| self.progress.add_witness(witness));
            self.surveys.push(Survey::new(family));
        }
        self.surveys.par_iter_mut().for_each(|survey| survey.catch_up(&self.progress));
        Ok(())
    }

    /// Takes every hole, since those are made last and would cut up every other family.
    pub fn drill(&mut self, weights: Weights) -> Result<(), Exhausted> {
        let is_reserved = vec![false; self.target.faces.len()];
        for _ in 0..MOST_TURNS {
            let proposals = self.proposals(weights, &is_reserved, true);
            if proposals.is_empty() {
                break;
            }
            self.take(&proposals)?;
        }
        let open = &self.progress.open;
        self.surveys.retain(|survey| {
            survey
                .family
                .roles
                .iter()
                .zip(open)
                .any(|it| *it.0 == Some(FaceRole::Wall) && *it.1 > 0)
        });
        self.surveys.iter_mut().for_each(Survey::forget);
        Ok(())
    }

    /// Takes the best tool until nothing is left to build. It stops where there is none, or where
    /// the steps would be no shorter than a limit.
    pub fn finish(
        mut self,
        weights: Weights,
        rimmed: &[Rimmed],
        limit: f64,
    ) -> Result<Progress, Exhausted> {
        let mut waiting: Vec<&Rimmed> = rimmed.iter().collect();
        for _ in 0..MOST_TURNS {
            // What is left takes one more step at least, of three sides.
            if self.progress.unbuilt == 0 || length(&self.progress.tools) + STEP + 3.0 >= limit {
                break;
            }
            if let Some(place) = waiting.iter().position(|it| self.try_tool(&it.tool)) {
                let made = &waiting[place].faces;
                waiting.retain(|other| !other.faces.iter().all(|face| made.contains(face)));
                self.surveys.iter_mut().for_each(Survey::forget);
                continue;
            }
            let zones: usize = self.surveys.iter().map(|survey| survey.family.zones()).sum();
            self.progress.effort += zones + self.progress.is_settled.len();
            let mut is_reserved = vec![false; self.target.faces.len()];
            waiting.iter().flat_map(|it| &it.faces).for_each(|&face| is_reserved[face] = true);
            let mut proposals = self.proposals(weights, &is_reserved, false);
            let Some((survey, best)) = proposals.first().cloned() else { break };
            let is_alike = |(own, it): &(usize, Proposal)| {
                it.waste <= best.waste + TIE && it.tool.op == best.tool.op && *own == survey
            };
            proposals.retain(is_alike);
            proposals.truncate(if best.waste < -FINISH / 2.0 { 1 } else { usize::MAX });
            self.take(&proposals)?;
        }
        Ok(self.progress)
    }

    /// The best of each family, with its place, least waste first.
    fn proposals(
        &mut self,
        weights: Weights,
        is_reserved: &[bool],
        only_holes: bool,
    ) -> Vec<(usize, Proposal)> {
        let request = Request {
            target: self.target,
            progress: &self.progress,
            weights,
            is_reserved,
            only_holes,
        };
        let of_one = |(place, survey): (usize, &mut Survey)| -> Vec<_> {
            survey.proposals(request).iter().map(|it| (place, it.clone())).collect()
        };
        let mut all: Vec<_> =
            self.surveys.par_iter_mut().enumerate().flat_map_iter(of_one).collect();
        all.sort_by_number(|it| it.1.waste);
        all
    }

    /// Takes those of some proposals that are right, and clear of the others of their family.
    fn take(&mut self, proposals: &[(usize, Proposal)]) -> Result<(), Exhausted> {
        let mut tried: Vec<(usize, &Tool)> = Vec::new();
        for (survey, Proposal { tool, .. }) in proposals {
            self.budget.check()?;
            let inner = tool.bounds.grown(-self.target.slack);
            if tried.iter().any(|it| it.0 == *survey && it.1.bounds.overlaps(&inner)) {
                continue;
            }
            tried.push((*survey, tool));
            let known = self.progress.is_settled.len();
            if !self.try_tool(tool) && self.progress.is_settled.len() == known {
                self.surveys[*survey].bar(tool);
            }
        }
        Ok(())
    }

    /// Takes a tool unless it is wrong. The witnesses are sparse, so the solid is asked all over
    /// the tool's faces too, and what that shows is kept.
    fn try_tool(&mut self, tool: &Tool) -> bool {
        let is_wrong = |witness: &Witness| witness.is_inside != (tool.op == Op::Add);
        if self.progress.reached_by(tool).any(|(_, witness)| is_wrong(witness)) {
            return false;
        }
        let later: Vec<&Tool> =
            self.progress.tools.iter().filter(|it| it.bounds.overlaps(&tool.bounds)).collect();
        let shows =
            |point: &_| tool.contains(*point) && !later.iter().any(|it| it.contains(*point));
        let skin = self.target.skin_of(tool).into_iter().filter(shows);
        let wrong: Vec<Witness> =
            skin.filter_map(|at| self.target.witness(at)).filter(is_wrong).collect();
        let kept = wrong.iter().step_by(wrong.len() / MOST_COUNTEREXAMPLES + 1);
        kept.for_each(|&witness| self.progress.add_witness(witness));
        wrong.is_empty() && self.progress.precede_with(tool)
    }
}

/// How much there is to read in some steps. A copy is a small part of a pattern, and a body that
/// is pieced together is harder to follow than one that is cut.
pub(super) fn length(tools: &[Tool]) -> f64 {
    let mut seen = BTreeSet::new();
    let length = |tool: &Tool| {
        let sides = tool.figure.segments.len();
        let whole = STEP + sides as f64 + if tool.op == Op::Add { 2.5 } else { 0.0 };
        let sizes = [tool.figure.perimeter(), tool.range[1] - tool.range[0]]
            .map(|it| (it * 100.0).round() as i64);
        if seen.insert((tool.op, sides, sizes)) { whole } else { whole / 8.0 }
    };
    tools.iter().map(length).sum()
}
