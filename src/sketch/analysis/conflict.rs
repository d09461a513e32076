//! The smallest sets of constraints that cannot hold together.
//!
//! The solver is the judge. A set is shrunk until every member is needed, and further sets are
//! found by leaving out members of the known ones in turn (Reiter's hitting-set tree).

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::sketch::model::{ConstraintId, PointId, Sketch};
use crate::sketch::solver::rank::Dependency;
use crate::sketch::solver::system::{Attempt, System};
use crate::support::{Budget, Exhausted};

/// The multiplications that the search may spend on making sets smaller and finding more of them.
/// A count, not a time, so that the answer is the same on every machine.
const SEARCH_COST: usize = 400_000_000;
/// A constraint whose residual is below this share of the worst one is taken to bear no strain.
const STRAINED: f64 = 1e-3;

type Set = Vec<ConstraintId>;

/// Constraints for which the solver finds no common position.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Conflict {
    /// Ascending.
    pub members: Set,
    /// Whether it was shown that the rest hold once any one member is left out.
    pub minimal: bool,
}

struct ConflictSearch<'a> {
    system: &'a System,
    start: Vec<f64>,
    budget: &'a Budget,
    spent: usize,
    found: Vec<Conflict>,
}

/// The conflicts of a system that `failed` to hold. One that overlaps a smaller one is left out: it
/// is most often the same mistake, seen the long way round. `unmet` are the dependencies that are
/// known not to hold where all the rest does.
pub(in crate::sketch) fn find(
    sketch: &Sketch,
    system: &System,
    failed: &Attempt,
    unmet: &[&Dependency],
    budget: &Budget,
) -> Result<Vec<Conflict>, Exhausted> {
    let found = impossible_triangles(sketch, system.tolerance);
    let mut search = ConflictSearch { system, start: sketch.unknowns(), budget, spent: 0, found };
    let all: Set = sketch.driving().map(|(id, _)| id).collect();
    search.try_dependencies(unmet)?;
    if search.found.is_empty() {
        search.shrink(all.clone(), failed)?;
        // A large framework is too supple for the solver to judge, and then these are the answer.
        if !unmet.is_empty() && !search.found[0].minimal {
            let whole = |d: &&Dependency| Conflict { members: d.members.clone(), minimal: false };
            search.found = unmet.iter().map(whole).collect();
        }
    }
    search.find_disjoint(&all)?;
    search.find_overlapping(&all)?;

    let mut found = search.found;
    found.sort_by(|a, b| (a.members.len(), &a.members).cmp(&(b.members.len(), &b.members)));
    found.dedup_by(|a, b| a.members == b.members);
    let mut kept: Vec<Conflict> = Vec::new();
    for conflict in found {
        let mut smaller = kept.iter().filter(|other| other.members.len() < conflict.members.len());
        if !smaller.any(|other| overlap(&other.members, &conflict.members)) {
            kept.push(conflict);
        }
    }
    Ok(kept)
}

impl ConflictSearch<'_> {
    fn can_go_on(&self) -> bool {
        self.spent < SEARCH_COST
    }

    fn subsystem(&self, set: &Set) -> System {
        self.system.only(|e| e.owner.is_none_or(|owner| set.binary_search(&owner).is_ok()))
    }

    /// Where the solver gives up on a set, if it does.
    fn failure(&mut self, set: &Set) -> Result<Option<Attempt>, Exhausted> {
        let attempt = self.subsystem(set).solve(&self.start, self.budget)?;
        self.spent += attempt.cost + 20 * self.system.equations.len();
        Ok(Some(attempt).filter(|attempt| !attempt.holds))
    }

    /// Most conflicts are dependencies whose values disagree, and those are known already.
    fn try_dependencies(&mut self, dependencies: &[&Dependency]) -> Result<(), Exhausted> {
        let mut sets: Vec<&Set> = dependencies.iter().map(|d| &d.members).collect();
        sets.sort_by_key(|set| set.len());
        for set in sets {
            let known = self.found.iter().any(|conflict| overlap(&conflict.members, set));
            if self.can_go_on()
                && !known
                && let Some(failed) = self.failure(set)?
            {
                self.shrink(set.clone(), &failed)?;
            }
        }
        Ok(())
    }

    fn find_disjoint(&mut self, all: &Set) -> Result<(), Exhausted> {
        while self.can_go_on() {
            let known: BTreeSet<_> = self.found.iter().flat_map(|c| c.members.clone()).collect();
            let rest: Set = all.iter().copied().filter(|id| !known.contains(id)).collect();
            match self.failure(&rest)? {
                Some(failed) if !rest.is_empty() => self.shrink(rest, &failed)?,
                _ => break,
            }
        }
        Ok(())
    }

    fn find_overlapping(&mut self, all: &Set) -> Result<(), Exhausted> {
        let mut queue = VecDeque::from([Set::new()]);
        let mut seen = BTreeSet::new();
        while let Some(left_out) = queue.pop_front().filter(|_| self.can_go_on()) {
            let mut unhit = self.found.iter().position(|c| !overlap(&c.members, &left_out));
            if unhit.is_none() {
                let rest: Set = all.iter().copied().filter(|id| !left_out.contains(id)).collect();
                let Some(failed) = self.failure(&rest)? else { continue };
                unhit = Some(self.found.len());
                self.shrink(rest, &failed)?;
            }
            for &member in unhit.iter().flat_map(|&at| &self.found[at].members) {
                let mut next = [&left_out[..], &[member]].concat();
                next.sort_unstable();
                self.spent += 2000;
                if seen.insert(next.clone()) {
                    queue.push_back(next);
                }
            }
        }
        Ok(())
    }

    /// Records a part of `set` that still fails. One descent is a quick but harsh judge, so its
    /// result stands only if fresh starts bear it out.
    fn shrink(&mut self, mut set: Set, failed: &Attempt) -> Result<(), Exhausted> {
        let strained = self.strained(&set, failed);
        if strained.len() < set.len() && self.failure(&strained)?.is_some() {
            set = strained;
        }
        let mut conflict = self.pare(set.clone(), Self::fails_at_once)?;
        if conflict.members != set && self.failure(&conflict.members)?.is_none() {
            conflict = self.pare(set, |search, set| Ok(search.failure(set)?.is_some()))?;
        }
        self.found.push(conflict);
        Ok(())
    }

    fn fails_at_once(&mut self, set: &Set) -> Result<bool, Exhausted> {
        let attempt = self.subsystem(set).descend(&self.start, usize::MAX, self.budget)?;
        self.spent += attempt.cost + 20 * self.system.equations.len();
        Ok(!attempt.holds)
    }

    /// Members go in ever smaller runs, so a few culprits among many are found in few tries.
    fn pare(
        &mut self,
        mut set: Set,
        fails: impl Fn(&mut Self, &Set) -> Result<bool, Exhausted>,
    ) -> Result<Conflict, Exhausted> {
        let mut run = set.len().div_ceil(2).max(1);
        loop {
            let mut from = 0;
            while from < set.len() && self.can_go_on() {
                let rest = [&set[..from], &set[(from + run).min(set.len())..]].concat();
                if fails(self, &rest)? {
                    set = rest;
                } else {
                    from += run;
                }
            }
            if run == 1 || from < set.len() {
                return Ok(Conflict { minimal: from >= set.len(), members: set });
            }
            run = run.div_ceil(2);
        }
    }

    /// The constraints that are off where the solver came to rest.
    fn strained(&self, set: &Set, failed: &Attempt) -> Set {
        let system = self.subsystem(set);
        let residuals = system.residuals(&failed.unknowns);
        let floor = STRAINED * residuals.iter().fold(0.0, |worst, r| r.abs().max(worst));
        let off = system.equations.iter().zip(residuals).filter(|(_, r)| r.abs() > floor);
        let owners: BTreeSet<_> = off.filter_map(|(equation, _)| equation.owner).collect();
        owners.into_iter().collect()
    }
}

/// Triangles of bars with one side longer than the other two together. These need no solver.
fn impossible_triangles(sketch: &Sketch, tolerance: f64) -> Vec<Conflict> {
    let mut bars: Vec<BTreeMap<PointId, ConstraintId>> = vec![BTreeMap::new(); sketch.points.len()];
    let all = || sketch.driving().filter_map(|(id, constraint)| Some((id, constraint.bar()?)));
    for (id, [a, b]) in all() {
        bars[usize::from(a)].insert(b, id);
        bars[usize::from(b)].insert(a, id);
    }
    let length = |id: ConstraintId| sketch.constraints[id].value;
    let mut conflicts = Vec::new();
    for (long, ends) in all() {
        let mut sides = ends.map(|end| &bars[usize::from(end)]);
        sides.sort_by_key(|side| side.len());
        for (apex, &first) in sides[0] {
            if let Some(&second) = sides[1].get(apex)
                && length(long) > length(first) + length(second) + 3.0 * tolerance
            {
                let mut members = vec![long, first, second];
                members.sort_unstable();
                conflicts.push(Conflict { members, minimal: true });
            }
        }
    }
    conflicts
}

fn overlap(first: &Set, second: &Set) -> bool {
    first.iter().any(|id| second.binary_search(id).is_ok())
}
