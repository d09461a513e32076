//! From the diagram of all solids to a ZDD of the smallest sets of levels that single one out.
//!
//! TOVIN multiplies out the differences from each rival in turn. Here one pass up the diagram
//! gives the family of minimal differences, and its smallest hitting sets are found on the ZDD.

use std::collections::HashMap;

use oxidd::zbdd::ZBDDFunction as Family;
use oxidd::{BooleanFunction, BooleanVecSet, Function, Manager, ManagerRef};

use crate::interpret::Layer;
use crate::interpret::capacity::{Stop, cache_for, with_enough_nodes};
use crate::support::{Budget, Exhausted};

/// The recursions go one call down for each level, and none of those takes more than this.
const STACK_A_LEVEL: usize = 1 << 13;
const LEAST_STACK: usize = 1 << 21;

/// A ZDD that has left its manager. Children come before their parents.
#[derive(Clone, Debug)]
pub(super) struct Zdd {
    pub nodes: Vec<Node>,
    pub root: Link,
}

/// The sets of `with`, each with the level added, and the sets of `without`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub level: usize,
    pub with: Link,
    pub without: Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    /// No set.
    Empty,
    /// The empty set alone.
    Base,
    Node(usize),
}

/// A path among the paths of some layers, and the levels at which its value may be stated.
pub(super) struct PickedPath<'a> {
    pub layers: &'a [Layer],
    pub path: &'a [bool],
    pub can_state: &'a [bool],
}

impl PickedPath<'_> {
    /// All the smallest sets of levels on which no other path agrees with this one.
    pub fn smallest_sets(&self, budget: &Budget) -> Result<Zdd, Exhausted> {
        let stack = LEAST_STACK + STACK_A_LEVEL * self.layers.len();
        std::thread::scope(|scope| {
            let roomy = std::thread::Builder::new().stack_size(stack);
            match roomy.spawn_scoped(scope, || self.with_growing_capacity(budget)) {
                Ok(job) => job.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => self.with_growing_capacity(budget),
            }
        })
    }

    fn with_growing_capacity(&self, budget: &Budget) -> Result<Zdd, Exhausted> {
        // The manager keeps a node for each level, and aborts if it has no room for those.
        let reserved = 2 * self.layers.len() + 16;
        with_enough_nodes(budget, |capacity| {
            Algebra::new(self.layers.len(), reserved + capacity, budget).solve(self)
        })
    }
}

/// What is known of the smallest sets that hit every set of a family.
#[derive(Clone)]
enum Hitting {
    Exactly(usize, Family),
    MoreThan(usize),
}

/// The operations that oxidd lacks, with their caches.
struct Algebra<'a> {
    empty: Family,
    base: Family,
    pruned: HashMap<[Family; 2], Family>,
    hitting: HashMap<Family, Hitting>,
    budget: &'a Budget,
}

impl<'a> Algebra<'a> {
    fn new(levels: usize, capacity: usize, budget: &'a Budget) -> Self {
        let manager = oxidd::zbdd::new_manager(capacity, cache_for(capacity), 1);
        manager.with_manager_exclusive(|manager| manager.add_vars(levels as u32));
        let (empty, base) =
            manager.with_manager_shared(|manager| (Family::empty(manager), Family::base(manager)));
        Self { empty, base, pruned: HashMap::new(), hitting: HashMap::new(), budget }
    }

    fn solve(mut self, picked: &PickedPath) -> Result<Zdd, Stop> {
        let differences = self.differences(picked)?;
        let mut zdd = Zdd { nodes: Vec::new(), root: Link::Empty };
        for most in 0..=picked.can_state.iter().filter(|&&can| can).count() {
            if let Some((_, sets)) = self.smallest_hitting(&differences, most)? {
                zdd.root = self.export(&sets, &mut zdd.nodes, &mut HashMap::new());
                break;
            }
        }
        Ok(zdd)
    }

    /// The minimal sets of levels at which another path differs from the picked one.
    fn differences(&mut self, picked: &PickedPath) -> Result<Family, Stop> {
        let PickedPath { layers, path, can_state } = *picked;
        let mut own_nodes = vec![0];
        for (level, layer) in layers.iter().enumerate() {
            own_nodes.extend(layer[own_nodes[level] as usize][usize::from(path[level])]);
        }
        // `below` has, for each node of a layer, the differences of all paths from there down.
        // `rivals` has the same for the picked path's own node, without the picked path itself.
        let (mut below, mut rivals) = (vec![self.base.clone()], self.empty.clone());
        let empty = self.empty.clone();
        for (level, layer) in layers.iter().enumerate().rev() {
            let branch = |node: &[Option<u32>; 2], value: bool| {
                node[usize::from(value)].map_or(&empty, |child| &below[child as usize])
            };
            let mut step = |same: &Family, other: &Family| {
                if can_state[level] {
                    joined(level, &self.without_supersets(other, same)?, same)
                } else {
                    self.minimal_union(same, other)
                }
            };
            rivals = step(&rivals, branch(&layer[own_nodes[level] as usize], !path[level]))?;
            let here = layer
                .iter()
                .map(|node| step(branch(node, path[level]), branch(node, !path[level])));
            below = here.collect::<Result<_, _>>()?;
        }
        Ok(rivals)
    }

    /// The smallest sets that meet each of some minimal sets, and their size, if at most `most`.
    fn smallest_hitting(
        &mut self,
        sets: &Family,
        most: usize,
    ) -> Result<Option<(usize, Family)>, Stop> {
        let Some((with, without)) = sets.cofactors() else {
            return Ok((*sets == self.empty).then(|| (0, self.base.clone())));
        };
        match self.hitting.get(sets) {
            Some(Hitting::Exactly(size, found)) => {
                return Ok((*size <= most).then(|| (*size, found.clone())));
            }
            Some(Hitting::MoreThan(size)) if *size >= most => return Ok(None),
            _ if most == 0 => return Ok(None),
            _ => self.check()?,
        }
        let taken = self.smallest_hitting(&without, most - 1)?.map(|(size, all)| (size + 1, all));
        let unmet = self.minimal_union(&with, &without)?;
        let passed = self.smallest_hitting(&unmet, taken.as_ref().map_or(most, |one| one.0))?;
        let Some(size) = passed.as_ref().or(taken.as_ref()).map(|one| one.0) else {
            self.hitting.insert(sets.clone(), Hitting::MoreThan(most));
            return Ok(None);
        };
        let [taken, passed] = [taken, passed].map(|branch| {
            branch.filter(|one| one.0 == size).map_or_else(|| self.empty.clone(), |one| one.1)
        });
        let found = joined(top(sets), &taken, &passed)?;
        self.hitting.insert(sets.clone(), Hitting::Exactly(size, found.clone()));
        Ok(Some((size, found)))
    }

    /// The minimal sets of two families of minimal sets.
    fn minimal_union(&mut self, a: &Family, b: &Family) -> Result<Family, Stop> {
        let a = self.without_supersets(a, b)?;
        Ok(self.without_supersets(b, &a)?.union(&a)?)
    }

    /// Those of `sets` that contain none of the minimal sets `parts`.
    fn without_supersets(&mut self, sets: &Family, parts: &Family) -> Result<Family, Stop> {
        if *parts == self.base || sets == parts {
            return Ok(self.empty.clone());
        }
        if *parts == self.empty || *sets == self.empty || *sets == self.base {
            return Ok(sets.clone());
        }
        let key = [sets.clone(), parts.clone()];
        if let Some(known) = self.pruned.get(&key) {
            return Ok(known.clone());
        }
        self.check()?;
        let level = top(sets).min(top(parts));
        let [(with, without), (parts_with, parts_without)] = [sets, parts].map(|family| {
            let children = family.cofactors().filter(|_| top(family) == level);
            children.unwrap_or_else(|| (self.empty.clone(), family.clone()))
        });
        let with = self.without_supersets(&with, &parts_without)?;
        let with = self.without_supersets(&with, &parts_with)?;
        let kept = joined(level, &with, &self.without_supersets(&without, &parts_without)?)?;
        self.pruned.insert(key, kept.clone());
        Ok(kept)
    }

    /// The caches take memory as nodes do, and so count against the same limit.
    fn check(&self) -> Result<(), Stop> {
        if self.pruned.len() + self.hitting.len() > self.budget.nodes() {
            return Err(Stop::Exhausted(Exhausted::Nodes(self.budget.nodes())));
        }
        self.budget.check().map_err(Stop::Exhausted)
    }

    #[expect(
        clippy::mutable_key_type,
        reason = "a function hashes by its node, which does not change"
    )]
    fn export(
        &self,
        sets: &Family,
        nodes: &mut Vec<Node>,
        done: &mut HashMap<Family, Link>,
    ) -> Link {
        let Some((with, without)) = sets.cofactors() else {
            return if *sets == self.base { Link::Base } else { Link::Empty };
        };
        if let Some(&link) = done.get(sets) {
            return link;
        }
        let [with, without] = [with, without].map(|child| self.export(&child, nodes, done));
        let link = Link::Node(nodes.len());
        nodes.push(Node { level: top(sets), with, without });
        done.insert(sets.clone(), link);
        link
    }
}

/// A node at a level above those of both families.
fn joined(level: usize, with: &Family, without: &Family) -> Result<Family, Stop> {
    Ok(with.change(level as u32)?.union(without)?)
}

fn top(family: &Family) -> usize {
    family.with_manager_shared(|manager, edge| manager.get_node(edge).level()) as usize
}
