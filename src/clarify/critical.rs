//! The smallest critical sets: edges and faces, each stated present or absent, that are true of
//! the picked solid and of no other.

use dashu_int::UBig;

use super::element::{Fact, Kinds, by_level};
use super::families::{Link, Node, PickedPath, Zdd};
use super::{ClarifyError, Picked};
use crate::interpret::{Assignment, Count, Diagram, Literal, Solutions, Term};
use crate::support::{Budget, Exhausted};

/// All the smallest critical sets of one solid, numbered from 1.
///
/// They are held in a ZDD and made on demand. A drawing with one solid has one set, the empty one.
#[derive(Clone, Debug)]
pub struct CriticalSets {
    /// Sets of levels. Each stands for all ways to take one fact from each of its levels.
    zdd: Zdd,
    /// The levels that every set has besides.
    forced: Vec<usize>,
    /// For each level, its equivalent facts.
    facts: Vec<Vec<Fact>>,
    /// For each node, the sets of facts below it.
    counts: Vec<UBig>,
}

/// The smallest critical sets of the solid of this number that are made of these kinds alone.
///
/// # Errors
/// If there is no such solid, or the budget runs out.
pub fn critical_sets(
    solutions: &Solutions,
    number: &Count,
    kinds: Kinds,
    budget: &Budget,
) -> Result<CriticalSets, ClarifyError> {
    Ok(CriticalSets::of(&Picked::new(solutions, number)?, kinds, budget)?)
}

impl CriticalSets {
    pub(super) fn of(picked: &Picked, kinds: Kinds, budget: &Budget) -> Result<Self, Exhausted> {
        budget.begin("Finding what sets the part apart")?;
        let model = &picked.solutions.model;
        let state = |one: super::Element| one.is(one.literal(model).holds(&picked.assignment));
        let levels = by_level(model, picked.diagram, kinds).into_iter();
        let mut facts: Vec<Vec<Fact>> =
            levels.map(|elements| elements.into_iter().map(state).collect()).collect();
        // The first set is the one that most users see, and a face that is there is the plainest.
        for equivalent in &mut facts {
            equivalent.sort_by_key(|fact| (!fact.element.is_face(), !fact.present));
        }
        Self::among(picked.diagram, &picked.assignment, facts, budget)
    }

    /// `facts` has, for each level, what may be stated there of the picked solid.
    pub(super) fn among(
        diagram: &Diagram,
        picked: &Assignment,
        facts: Vec<Vec<Fact>>,
        budget: &Budget,
    ) -> Result<Self, Exhausted> {
        let (path, literals) = path_of(diagram, picked);
        let can_state: Vec<bool> = facts.iter().map(|facts| !facts.is_empty()).collect();
        // These are in every set, and stating them first leaves few of the rivals.
        let forced: Vec<usize> = (0..path.len())
            .filter(|&level| can_state[level] && has_rival_at(diagram, &path, level))
            .collect();
        let rest = diagram.restricted(forced.iter().filter_map(|&level| literals[level]));
        let layers = &rest.as_ref().unwrap_or(diagram).layers;
        let zdd =
            PickedPath { layers, path: &path, can_state: &can_state }.smallest_sets(budget)?;
        let mut sets = Self { zdd, forced, facts, counts: Vec::new() };
        for Node { level, with, without } in sets.zdd.nodes.clone() {
            sets.counts.push(sets.below(with) * sets.facts[level].len() + sets.below(without));
        }
        Ok(sets)
    }

    /// How many facts each set has. `None` if elements of the chosen kind cannot tell the solid
    /// from some rival.
    pub fn size(&self) -> Option<usize> {
        self.get(&1.into()).map(|set| set.len())
    }

    /// How many sets there are.
    pub fn count(&self) -> Count {
        let choices = self.forced.iter().map(|&level| self.facts[level].len());
        Count(choices.fold(self.below(self.zdd.root), |count, choices| count * choices))
    }

    /// The set of this number.
    pub fn get(&self, number: &Count) -> Option<Vec<Fact>> {
        if *number == 0 || *number > self.count() {
            return None;
        }
        let mut before = &number.0 - UBig::ONE;
        let mut set: Vec<Fact> =
            self.forced.iter().map(|&level| self.choose(level, &mut before)).collect();
        let mut link = self.zdd.root;
        while let Link::Node(place) = link {
            let Node { level, with, without } = self.zdd.nodes[place];
            let taking = self.below(with) * self.facts[level].len();
            if before < taking {
                set.push(self.choose(level, &mut before));
                link = with;
            } else {
                before -= taking;
                link = without;
            }
        }
        set.sort_unstable();
        Some(set)
    }

    /// The sets in order.
    pub fn iter(&self) -> impl Iterator<Item = Vec<Fact>> {
        (1..).map_while(|number| self.get(&number.into()))
    }

    /// A set all of whose facts pass a test, if there is one.
    pub(super) fn find(&self, passes: impl Fn(Fact) -> bool) -> Option<Vec<Fact>> {
        let mut known = vec![None; self.facts.len()];
        let mut passing = |level: usize| {
            *known[level]
                .get_or_insert_with(|| self.facts[level].iter().copied().find(|&f| passes(f)))
        };
        let mut set: Vec<Fact> =
            self.forced.iter().map(|&at| passing(at)).collect::<Option<_>>()?;
        let leads_on = |link: Link, is_open: &[bool]| match link {
            Link::Node(place) => is_open[place],
            end => end == Link::Base,
        };
        let mut is_open = Vec::new();
        for &Node { level, with, without } in &self.zdd.nodes {
            let by_taking = leads_on(with, &is_open) && passing(level).is_some();
            is_open.push(by_taking || leads_on(without, &is_open));
        }
        let mut link = Some(self.zdd.root).filter(|&root| leads_on(root, &is_open))?;
        while let Link::Node(place) = link {
            let Node { level, with, without } = self.zdd.nodes[place];
            let taken = leads_on(with, &is_open).then(|| passing(level)).flatten();
            link = if taken.is_some() { with } else { without };
            set.extend(taken);
        }
        set.sort_unstable();
        Some(set)
    }

    fn below(&self, link: Link) -> UBig {
        match link {
            Link::Empty => UBig::ZERO,
            Link::Base => UBig::ONE,
            Link::Node(place) => self.counts[place].clone(),
        }
    }

    /// Takes the last digit of a mixed-radix number as a choice among a level's facts.
    fn choose(&self, level: usize, digits: &mut UBig) -> Fact {
        let facts = &self.facts[level];
        let digit: usize = &*digits % facts.len();
        *digits /= facts.len();
        facts[digit]
    }
}

/// A solid's value at each level, and a literal that says so.
pub(super) fn path_of(diagram: &Diagram, solid: &Assignment) -> (Vec<bool>, Vec<Option<Literal>>) {
    let levels = diagram.layers.len();
    let (mut path, mut literals) = (vec![false; levels], vec![None; levels]);
    for (var, term) in diagram.terms.entries() {
        if let Term::Open { level, value } = *term {
            (path[level], literals[level]) = (solid[var] == value, Some(var.is(solid[var])));
        }
    }
    (path, literals)
}

/// Whether some solid differs from a path at this level and nowhere else.
fn has_rival_at(diagram: &Diagram, path: &[bool], flipped: usize) -> bool {
    let step = |node: u32, level: usize| {
        diagram.layers[level][node as usize][usize::from(path[level] != (level == flipped))]
    };
    (0..path.len()).try_fold(0, step).is_some()
}
