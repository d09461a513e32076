//! How the rigid parts of an isostatic plane framework nest (Akaho, sections 2.1.3 and 4.2).

use std::collections::{BTreeMap, BTreeSet};

use super::pebble::PebbleGame;
use super::{Bar, numbered};
use crate::sketch::model::ConstraintId;
use crate::support::{Budget, Exhausted};

/// The bars x that share one K(x), the part common to all rigid parts of three bars or more that
/// hold x.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub bars: Vec<ConstraintId>,
    /// The nodes just below it. With all that is below it, a node is K(x).
    pub below: Vec<usize>,
    /// The length of the longest way down.
    pub level: usize,
}

/// An isostatic plane framework, ready for questions about its rigid parts.
pub(super) struct Nesting<'a> {
    ids: &'a [ConstraintId],
    edges: Vec<[usize; 2]>,
    game: PebbleGame,
}

impl<'a> Nesting<'a> {
    /// None unless the bars are independent.
    pub fn new(ids: &'a [ConstraintId], bars: &[Bar]) -> Option<Self> {
        let (points, edges) = numbered(bars);
        let mut game = PebbleGame::new(points.len(), 2, 3);
        edges.iter().enumerate().try_for_each(|(at, &ends)| game.add(at, ends)).ok()?;
        Some(Self { ids, edges, game })
    }

    /// The bars of the smallest rigid part that holds two bars.
    pub fn smallest_part(&mut self, first: usize, second: usize) -> Vec<usize> {
        self.game.pin(self.edges[first]);
        let part = self.game.reach(&[self.edges[first], self.edges[second]].concat());
        self.game.edges_of(&part)
    }

    /// A rigid part that holds more than a bar also holds one of its neighbours, so only the
    /// smallest part for each neighbour counts.
    fn k(&mut self, bar: usize) -> Vec<usize> {
        let ends = self.edges[bar];
        let touches =
            |&other: &usize| other != bar && self.edges[other].iter().any(|v| ends.contains(v));
        let neighbours: Vec<usize> = (0..self.edges.len()).filter(touches).collect();
        let parts = neighbours.into_iter().map(|other| self.smallest_part(bar, other));
        let common = parts.reduce(|mut common, part| {
            common.retain(|member| part.binary_search(member).is_ok());
            common
        });
        common.unwrap_or_else(|| vec![bar])
    }

    /// The Hasse diagram of the sets K(x), lower nodes first.
    pub fn hierarchy(&mut self, budget: &Budget) -> Result<Vec<Node>, Exhausted> {
        let mut sharing: BTreeMap<(usize, Vec<usize>), Vec<usize>> = BTreeMap::new();
        for bar in 0..self.edges.len() {
            budget.check()?;
            let k = self.k(bar);
            sharing.entry((k.len(), k)).or_default().push(bar);
        }
        let mut node_of = vec![0; self.edges.len()];
        let (mut nodes, mut all_below) = (Vec::<Node>::new(), Vec::<BTreeSet<usize>>::new());
        for ((_, k), bars) in sharing {
            let lower = k.iter().filter(|bar| !bars.contains(bar));
            let lower: BTreeSet<usize> = lower.map(|&bar| node_of[bar]).collect();
            let far: BTreeSet<usize> = lower.iter().flat_map(|&n| &all_below[n]).copied().collect();
            let below: Vec<usize> = lower.difference(&far).copied().collect();
            let level = below.iter().map(|&node| nodes[node].level + 1).max().unwrap_or(0);
            bars.iter().for_each(|&bar| node_of[bar] = nodes.len());
            nodes.push(Node {
                bars: bars.iter().map(|&bar| self.ids[bar]).collect(),
                below,
                level,
            });
            all_below.push(lower);
        }
        Ok(nodes)
    }
}
