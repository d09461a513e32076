//! Finds steps that build the solid, from the last back to the first.
//!
//! The last step can be any tool that adds only where the solid is, or cuts only where it is not.
//! What came before it does not show where it reaches, which leaves the next tool more room: once
//! its holes are drilled, a plate can be extruded whole. Tools are made of the zones that the
//! solid's own faces bound, as in the zone graphs of Xu and others (2021).

mod carrier;
mod cells;
mod contour;
mod family;
mod progress;
mod proposals;
mod rims;
mod survey;
mod tidy;
mod waste;

use std::collections::BTreeSet;

use rayon::prelude::*;

use self::family::{Family, Role, Scope, beyond};
use self::progress::Progress;
use self::proposals::{Brief, Proposal, TIE};
use self::rims::Rimmed;
use self::survey::Survey;
use self::waste::{FINISH, STEP, Taste};
use super::target::Target;
use super::tool::{Op, Tool};
use super::witnesses::{Witness, Witnesses};
use crate::geometry::Bounds2;
use crate::support::{Budget, Exhausted};

const TASTES: [Taste; 5] = [
    Taste { breaking_a_chain: 0.3, adding: 1.0, bulk: 1.0 },
    Taste { breaking_a_chain: 0.3, adding: 4.0, bulk: 20.0 },
    Taste { breaking_a_chain: 0.05, adding: 4.0, bulk: 1.0 },
    Taste { breaking_a_chain: 0.8, adding: -0.5, bulk: 1.0 },
    Taste { breaking_a_chain: 0.0, adding: 10.0, bulk: 12.0 },
];
/// What it costs, in sides, to make one round or slanting face with one more tool.
const SPLICE: f64 = 5.0;
/// After this effort, which takes a few seconds, no shorter history is sought, and after twice as
/// much none at all. It is counted and not timed, so that every machine gives the same script.
const MOST_EFFORT: usize = 3_000_000;
/// A search gives up after this many turns, in each of which it takes one tool and those like it.
const MOST_TURNS: usize = 80;
/// Of the places where a tool turns out wrong, this many are kept as witnesses.
const MOST_LESSONS: usize = 64;

/// Steps from first to last, or else the faces that no step was found to make.
pub(super) type Outcome = Result<Vec<Tool>, Vec<usize>>;

/// The shortest steps that are found to get all the witnesses right.
/// `effort` goes on counting from one call to the next.
pub(super) fn steps(
    target: &Target,
    witnesses: &Witnesses,
    effort: &mut usize,
    budget: &Budget,
) -> Result<Outcome, Exhausted> {
    let revolutions = Family::revolutions(target);
    let mut drilled = Search::new(target, witnesses, budget);
    drilled.survey(&revolutions)?;
    drilled.drill()?;
    let rimmed = rims::rimmed(target);
    let mut best = Attempt::new(drilled.progress.clone(), target);
    'attempts: for scope in scopes(target, &revolutions) {
        if scope.is_thorough && best.cost.is_finite() {
            break;
        }
        let extrusions = Family::extrusions(target, &drilled.progress, scope);
        let mut start = drilled.clone();
        start.survey(&extrusions)?;
        for rimmed in [&rimmed[..], &[]].into_iter().skip(usize::from(rimmed.is_empty())) {
            for taste in TASTES {
                let progress = start.clone().finish(taste, rimmed, best.cost)?;
                *effort += progress.effort;
                best = best.or(Attempt::new(progress, target));
                if *effort > MOST_EFFORT * if best.cost.is_finite() { 1 } else { 2 } {
                    break 'attempts;
                }
            }
            if best.cost.is_finite() {
                break;
            }
        }
    }
    let Attempt { progress, cost } = best;
    Ok(match cost.is_finite() {
        true => Ok(tidy::tidied(progress.tools, target, &progress.witnesses)),
        false => Err(progress.faces_left(target)),
    })
}

/// The plain families; wider ones if a turned body has had its sides cut off; and then all.
fn scopes(target: &Target, revolutions: &[Family]) -> Vec<Scope> {
    let overhang = |family: &Family| {
        let own = target.faces.iter().zip(&family.roles).filter(|it| *it.1 == Some(Role::Wall));
        let corners = own.filter(|it| it.0.is_outward).flat_map(|it| it.0.corners());
        let flat = Bounds2::of(corners.map(|at| family.chart.split(at).0));
        let whole = family.chart.swept(flat, [0.0; 2]);
        let over = (whole.max - target.bounds.max).max().max((target.bounds.min - whole.min).max());
        Some(over).filter(|&over| !flat.is_empty() && over > target.tolerance())
    };
    let margin = revolutions
        .iter()
        .filter_map(overhang)
        .reduce(f64::max)
        .map(|it| beyond(it, target.bounds.size().min()));
    let wide = margin.map(|margin| Scope { margin, is_thorough: false });
    [Some(Scope::default()), wide, Some(Scope { margin: 0.0, is_thorough: true })]
        .into_iter()
        .flatten()
        .collect()
}

/// How much there is to read in some steps. A copy is a small part of a pattern, and a body that
/// is pieced together is harder to follow than one that is cut.
fn length(tools: &[Tool]) -> f64 {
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

/// A search that has ended.
struct Attempt {
    progress: Progress,
    /// Its length with its splices. That is infinite if it is stuck.
    cost: f64,
}

impl Attempt {
    fn new(mut progress: Progress, target: &Target) -> Self {
        progress.tools.reverse();
        let Progress { tools, witnesses, unbuilt, .. } = &progress;
        let cost = match unbuilt {
            0 => length(tools) + SPLICE * witnesses.splices(tools, target) as f64,
            _ => f64::INFINITY,
        };
        Self { progress, cost }
    }

    /// The cheaper, or of two that are stuck the one with less left to build.
    fn or(self, other: Self) -> Self {
        if (other.cost, other.progress.unbuilt) < (self.cost, self.progress.unbuilt) {
            other
        } else {
            self
        }
    }
}

#[derive(Clone)]
struct Search<'a> {
    target: &'a Target<'a>,
    progress: Progress,
    surveys: Vec<Survey<'a>>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    fn new(target: &'a Target, witnesses: &Witnesses, budget: &'a Budget) -> Self {
        let progress = Progress::new(witnesses.clone(), target.faces.len());
        Self { target, progress, surveys: Vec::new(), budget }
    }

    /// Takes on more families, with a witness in each of their zones.
    fn survey(&mut self, families: &'a [Family]) -> Result<(), Exhausted> {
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
    fn drill(&mut self) -> Result<(), Exhausted> {
        let is_reserved = vec![false; self.target.faces.len()];
        for _ in 0..MOST_TURNS {
            let proposals = self.proposals(TASTES[0], &is_reserved, true);
            if proposals.is_empty() {
                break;
            }
            self.take(&proposals)?;
        }
        let open = &self.progress.open;
        self.surveys.retain(|survey| {
            survey.family.roles.iter().zip(open).any(|it| *it.0 == Some(Role::Wall) && *it.1 > 0)
        });
        self.surveys.iter_mut().for_each(Survey::forget);
        Ok(())
    }

    /// Takes the best tool until nothing is left to build. It stops where there is none, or where
    /// the steps would be no shorter than a limit.
    fn finish(
        mut self,
        taste: Taste,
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
            let mut proposals = self.proposals(taste, &is_reserved, false);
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
        taste: Taste,
        is_reserved: &[bool],
        only_holes: bool,
    ) -> Vec<(usize, Proposal)> {
        let brief =
            Brief { target: self.target, progress: &self.progress, taste, is_reserved, only_holes };
        let of_one = |(place, survey): (usize, &mut Survey)| -> Vec<_> {
            survey.proposals(brief).iter().map(|it| (place, it.clone())).collect()
        };
        let mut all: Vec<_> =
            self.surveys.par_iter_mut().enumerate().flat_map_iter(of_one).collect();
        all.sort_by(|a, b| a.1.waste.total_cmp(&b.1.waste));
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
        let lessons = wrong.iter().step_by(wrong.len() / MOST_LESSONS + 1);
        lessons.for_each(|&witness| self.progress.add_witness(witness));
        wrong.is_empty() && self.progress.precede_with(tool)
    }
}
