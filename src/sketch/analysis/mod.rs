//! The whole analysis of a sketch, step by step.
//!
//! It solves the sketch, takes the ranks in `general` position, and looks for a `conflict` if the
//! values do not hold. Then it finds each free `motion`, the `sensitivity` to each dimension, a
//! `fix` for each fault, and whether a picture has a `lifting` into space.

pub(super) mod conflict;
pub(super) mod fix;
pub(super) mod general;
mod lifting;
pub(super) mod motion;
pub(super) mod sensitivity;

use std::collections::BTreeSet;

use super::framework::{self, Structure};
use super::model::{Constraint, ConstraintId, PointId, Sketch};
use super::solver::natural;
use super::solver::rank::{Dependency, Linearised, Ranks, special_pivot};
use super::solver::system::System;
use super::solver::translate::Translator;
use crate::support::{Budget, Exhausted};
use conflict::Conflict;
use fix::Fix;
use general::Method;
use lifting::Lifting;
use motion::Motion;
use sensitivity::{NEARLY_SPECIAL, Sensitivity};

/// Whether a [`Sketch`] has too few dimensions, too many, conflicting or badly placed ones.
#[derive(Clone, Debug)]
pub struct SketchAnalysis {
    /// The sketch at its values. In a conflict, at as many of them as were found to hold.
    pub(crate) solved: Sketch,
    pub(crate) freedom: usize,
    pub(crate) method: Method,
    pub(crate) dependencies: Vec<Dependency>,
    pub(crate) conflicts: Vec<Conflict>,
    /// Whether all but the spare constraints hold together.
    pub(crate) rest_holds: bool,
    /// At a special position, the constraints that depend on each other only there.
    pub(crate) special: Option<Vec<ConstraintId>>,
    /// The free motions, and at a special position also those that only begin.
    pub(crate) motions: Vec<Motion>,
    pub(crate) rigid_parts: Vec<Vec<PointId>>,
    pub(crate) sensitivities: Vec<Sensitivity>,
    /// Changes that together leave the sketch well dimensioned.
    pub(crate) fixes: Vec<Fix>,
    pub(crate) structure: Option<Structure>,
    pub(crate) lifting: Option<Lifting>,
}

impl Sketch {
    /// Solves the sketch to its values and finds what is wrong with its dimensions.
    pub fn analyse(&self, budget: &Budget) -> Result<SketchAnalysis, Exhausted> {
        budget.begin("Solving the sketch")?;
        if self.constraints.iter().any(|constraint| constraint.yields) {
            return self.without_idle_pins(budget)?.analyse(budget);
        }
        let system = System::new(self);
        let attempt = system.solve(&self.unknowns(), budget)?;

        budget.begin("Counting freedoms")?;
        let (related, relations) = match attempt.holds {
            true => (attempt.unknowns.clone(), system.only(|equation| equation.relation)),
            false => self.on_its_relations(&system, budget)?,
        };
        let (general, method) =
            general::ranks(&self.placed(&related), &system, &relations, budget)?;

        let (mut conflicts, mut fixes, mut rest_holds) = (Vec::new(), Vec::new(), true);
        let mut solved = self.placed(&related);
        if !attempt.holds {
            budget.begin("Looking for conflicts")?;
            let rest = system.without(&general.spare(&system)).solve(&self.unknowns(), budget)?;
            rest_holds = rest.holds;
            let off = system.unmet(&rest.unknowns);
            let unmet = general.dependencies.iter().filter(|d| rest.holds && off.contains(&d.last));
            conflicts =
                conflict::find(self, &system, &attempt, &unmet.collect::<Vec<_>>(), budget)?;
            match rest.holds {
                true => solved = self.placed(&rest.unknowns),
                false => fixes = drawn_values(&solved, &system, &general, &conflicts),
            }
        }

        solved.measure_references();

        budget.begin("Looking for special positions")?;
        let local = Linearised::new(&solved, &system, special_pivot(related.len()), budget)?;
        let lost = if attempt.holds { general.rank.saturating_sub(local.ranks.rank) } else { 0 };
        let special = (lost > 0).then(|| newly_dependent(&general, &local.ranks));
        let (motions, rigid_parts) = what_moves(&solved, &local, general.freedom, lost, budget)?;
        let ranks = if lost > 0 { &local.ranks } else { &general };
        fixes.extend(remedies(&solved, &system, ranks, &motions, budget)?);

        budget.begin("Weighing the dimensions")?;
        let singular = special.as_deref().unwrap_or_default();
        let sensitivities = match attempt.holds {
            true => sensitivity::of(&solved, &system, singular, budget)?,
            false => Vec::new(),
        };
        let isostatic = general.freedom == 0 && general.dependencies.is_empty();
        let structure = if isostatic { framework::structure(&solved, budget)? } else { None };
        Ok(SketchAnalysis {
            lifting: lifting::of(&solved, budget)?,
            solved,
            freedom: general.freedom,
            method,
            dependencies: general.dependencies,
            conflicts,
            rest_holds,
            special,
            motions,
            rigid_parts,
            sensitivities,
            fixes,
            structure,
        })
    }

    /// The sketch with those constraints that yield either gone or standing like any other.
    fn without_idle_pins(&self, budget: &Budget) -> Result<Self, Exhausted> {
        let yields = |id: ConstraintId| self.constraints[id].yields;
        let (system, ranks) = self.ranks_with_yielding_last(budget)?;
        let idle: BTreeSet<_> = ranks.spare(&system).into_iter().filter(|&id| yields(id)).collect();
        let kept = self.constraints.entries().filter(|(id, _)| !idle.contains(id));
        let constraints =
            kept.map(|(_, kept)| Constraint { yields: false, ..kept.clone() }).collect();
        Ok(Self { constraints, ..self.clone() })
    }

    /// Its equations and their ranks where it stands, with the blame on those that yield.
    pub(super) fn ranks_with_yielding_last(
        &self,
        budget: &Budget,
    ) -> Result<(System, Ranks), Exhausted> {
        let mut system = System::new(self);
        system.equations.sort_by_key(|it| it.owner.is_some_and(|id| self.constraints[id].yields));
        let local = Linearised::new(self, &system, special_pivot(self.unknowns().len()), budget)?;
        Ok((system, local.ranks))
    }

    /// A position that keeps the relations, and those relations. If they contradict each other,
    /// one of each conflict is left out.
    fn on_its_relations(
        &self,
        system: &System,
        budget: &Budget,
    ) -> Result<(Vec<f64>, System), Exhausted> {
        let relations = system.only(|equation| equation.relation);
        let attempt = relations.solve(&self.unknowns(), budget)?;
        if attempt.holds {
            return Ok((attempt.unknowns, relations));
        }
        let conflicts = conflict::find(self, &relations, &attempt, &[], budget)?;
        let last: Vec<_> = conflicts.iter().filter_map(|c| c.members.last().copied()).collect();
        let relations = relations.without(&last);
        let attempt = relations.solve(&self.unknowns(), budget)?;
        Ok((if attempt.holds { attempt.unknowns } else { self.unknowns() }, relations))
    }
}

/// Gives up what is spare and adds what is missing. A constraint that is spare only in part goes
/// too, and the part of it that was needed comes back as another.
fn remedies(
    solved: &Sketch,
    system: &System,
    ranks: &Ranks,
    motions: &[Motion],
    budget: &Budget,
) -> Result<Vec<Fix>, Exhausted> {
    let given_up: BTreeSet<_> =
        ranks.dependencies.iter().map(|dependency| dependency.last).collect();
    let giving_up = given_up.iter().map(|&id| Fix::giving_up(solved, id));
    let adding = |motion: &Motion| Fix::Add(motion.stopped_by.clone());
    if given_up.len() == ranks.spare(system).len() {
        return Ok(giving_up.chain(motions.iter().map(adding)).collect());
    }
    let rest = system.without(&Vec::from_iter(given_up.iter().copied()));
    let local = Linearised::new(solved, &rest, special_pivot(solved.unknowns().len()), budget)?;
    let parts = given_up.iter().flat_map(|&id| solved.constraints[id].parts());
    let parts = parts.filter(|part| part.fault(solved.axes).is_none());
    let known = motions.iter().map(|motion| motion.stopped_by.clone());
    let candidates = parts.chain(known).chain(natural::dimensions(solved)).collect();
    let motions = motion::motions(solved, &local, local.ranks.freedom, &[], candidates, budget)?;
    Ok(giving_up.chain(motions.iter().map(adding)).collect())
}

fn what_moves(
    solved: &Sketch,
    local: &Linearised,
    freedom: usize,
    lost: usize,
    budget: &Budget,
) -> Result<(Vec<Motion>, Vec<Vec<PointId>>), Exhausted> {
    if freedom + lost == 0 {
        return Ok((Vec::new(), vec![solved.points.ids().collect()]));
    }
    let parts = motion::rigid_parts(solved, local, budget)?;
    let first: Vec<PointId> = solved.points.ids().take(1).collect();
    let anchor = parts.first().unwrap_or(&first);
    let count = local.ranks.freedom.min(freedom + lost);
    Ok((motion::motions(solved, local, count, anchor, natural::dimensions(solved), budget)?, parts))
}

/// The members of the dependencies that general position does not have.
fn newly_dependent(general: &Ranks, local: &Ranks) -> Vec<ConstraintId> {
    let known: BTreeSet<_> = general.dependencies.iter().map(|d| &d.members).collect();
    let new = local.dependencies.iter().filter(|dependency| !known.contains(&dependency.members));
    union(new.map(|dependency| &dependency.members))
}

/// Where giving up the spare constraints is not enough, the values themselves are impossible.
/// Those that the drawn shape has are not.
fn drawn_values(
    drawn: &Sketch,
    system: &System,
    general: &Ranks,
    conflicts: &[Conflict],
) -> Vec<Fix> {
    let (translator, spare) = (Translator::new(drawn), general.spare(system));
    let members = union(conflicts.iter().map(|conflict| &conflict.members));
    let off = system.only(|equation| !equation.relation).unmet(&drawn.unknowns());
    off.into_iter()
        .filter(|id| members.contains(id) && !spare.contains(id))
        .map(|id| Fix::Set(id, translator.measure(&drawn.constraints[id])))
        .collect()
}

pub(super) fn union<'a>(sets: impl Iterator<Item = &'a Vec<ConstraintId>>) -> Vec<ConstraintId> {
    sets.flatten().copied().collect::<BTreeSet<_>>().into_iter().collect()
}

impl SketchAnalysis {
    /// The ways in which the shape can still change, in general position, not counting motions of
    /// the whole.
    pub fn freedom(&self) -> usize {
        self.freedom
    }

    /// How many equations follow from the others, in general position.
    pub fn redundancy(&self) -> usize {
        self.dependencies.len()
    }

    /// The ids of all constraints that take part in a dependency.
    pub fn dependent(&self) -> Vec<&str> {
        self.ids(&self.dependent_constraints())
    }

    /// The ids of the constraints in the smallest sets that cannot hold together.
    pub fn conflicting(&self) -> Vec<&str> {
        self.ids(&self.conflicting_constraints())
    }

    /// Whether the rank at the solved position is below the general one, as for a flat triangle.
    pub fn is_special(&self) -> bool {
        self.special.is_some()
    }

    /// Whether the sketch has no freedom, redundancy, conflict or special position.
    pub fn is_sound(&self) -> bool {
        self.freedom + self.redundancy() + self.conflicts.len() == 0 && !self.is_special()
    }

    /// Whether the file held something that could not be read, so that all this is of the rest.
    pub fn is_partial(&self) -> bool {
        !self.solved.unsupported.is_empty()
    }

    /// The sketch at its values. In a conflict, at as many of them as were found to hold.
    pub fn solved(&self) -> &Sketch {
        &self.solved
    }

    /// The solved sketch with the missing dimensions added and the spare ones given up.
    pub fn corrected(&self) -> Sketch {
        self.solved.fixed(&self.fixes)
    }

    /// The dimension whose error is magnified most, if the position is close to a special one.
    pub(crate) fn nearly_special(&self) -> Option<&Sensitivity> {
        self.sensitivities.first().filter(|worst| worst.gain.is_some_and(|g| g > NEARLY_SPECIAL))
    }

    pub(crate) fn dependent_constraints(&self) -> Vec<ConstraintId> {
        union(self.dependencies.iter().map(|dependency| &dependency.members))
    }

    pub(crate) fn conflicting_constraints(&self) -> Vec<ConstraintId> {
        union(self.conflicts.iter().map(|conflict| &conflict.members))
    }

    pub(crate) fn ids(&self, constraints: &[ConstraintId]) -> Vec<&str> {
        constraints.iter().map(|&id| self.solved.constraints[id].id.as_str()).collect()
    }
}
