//! Numbers the solids of a diagram, simplest first, and finds a solid from its number.
//!
//! Each node keeps how many paths below it have each complexity. A number then picks a
//! complexity at the root and one branch at each level, so no solid is ever listed.

use dashu_int::UBig;

use super::diagram::{Diagram, Term};
use super::logic::Var;

/// The most tallies that are kept. Past this, complexities are compared more coarsely.
const MOST_TALLIES: usize = 1 << 23;

#[derive(Debug)]
pub(crate) struct Ranking {
    diagram: Diagram,
    /// For each level, what false and true add to the complexity.
    costs: Vec<[usize; 2]>,
    /// For each layer, and for the end below the last.
    tallies: Vec<Tallies>,
    /// Of equally simple solids, the one that has this value at the first level where they differ.
    preferred: bool,
}

/// For each node of a layer, the number of paths below it of each cost from its least.
#[derive(Debug, Default)]
struct Tallies {
    /// Each node's least cost, and where its counts end.
    nodes: Vec<(usize, usize)>,
    counts: Vec<UBig>,
}

impl Tallies {
    fn of(&self, node: u32) -> (usize, &[UBig]) {
        let start = node.checked_sub(1).map_or(0, |before| self.nodes[before as usize].1);
        let (least, end) = self.nodes[node as usize];
        (least, &self.counts[start..end])
    }
}

impl Ranking {
    pub fn new(diagram: Diagram, weight: impl Fn(Var) -> i64, preferred: bool) -> Self {
        let mut gains = vec![0; diagram.layers.len()];
        for (var, term) in diagram.terms.entries() {
            if let Term::Open { level, value } = *term {
                gains[level] += if value { weight(var) } else { -weight(var) };
            }
        }
        let mut unit =
            gains.iter().fold(0, |unit, gain| greatest_common_divisor(unit, gain.abs())).max(1);
        loop {
            let costs: Vec<_> = gains
                .iter()
                .map(|gain| [-gain, *gain].map(|gain| (gain.max(0) / unit) as usize))
                .collect();
            if let Some(tallies) = tally(&diagram, &costs) {
                return Self { diagram, costs, tallies, preferred };
            }
            unit *= 2;
        }
    }

    pub fn diagram(&self) -> &Diagram {
        &self.diagram
    }

    pub fn count(&self) -> UBig {
        self.tallies[0].of(0).1.iter().sum()
    }

    /// The path of the solid that has `before` solids before it.
    pub fn path(&self, mut before: UBig) -> Option<Vec<bool>> {
        let (least, counts) = self.tallies[0].of(0);
        let mut passes = |count: &UBig| (before >= *count).then(|| before -= count).is_some();
        let mut cost = least + counts.iter().position(|count| !passes(count))?;
        let mut node = 0;
        let step = |level: usize| {
            let value = self.preferred != passes(&self.paths(level, node, self.preferred, cost));
            node = self.diagram.layers[level][node as usize][usize::from(value)]?;
            cost -= self.costs[level][usize::from(value)];
            Some(value)
        };
        (0..self.costs.len()).map(step).collect()
    }

    /// How many solids come before the one on this path, if the diagram has it.
    pub fn before(&self, path: &[bool]) -> Option<UBig> {
        let mut cost: usize =
            self.costs.iter().zip(path).map(|(costs, &value)| costs[usize::from(value)]).sum();
        let (least, counts) = self.tallies[0].of(0);
        let mut before: UBig = counts.get(..cost.checked_sub(least)?)?.iter().sum();
        let mut node = 0;
        for (level, &value) in path.iter().enumerate() {
            if value != self.preferred {
                before += self.paths(level, node, self.preferred, cost);
            }
            node = self.diagram.layers[level][node as usize][usize::from(value)]?;
            cost -= self.costs[level][usize::from(value)];
        }
        Some(before)
    }

    /// The number of paths of a cost that leave a node by one of its branches.
    fn paths(&self, level: usize, node: u32, value: bool, cost: usize) -> UBig {
        let count =
            self.diagram.layers[level][node as usize][usize::from(value)].and_then(|child| {
                let (least, counts) = self.tallies[level + 1].of(child);
                counts.get(cost.checked_sub(least + self.costs[level][usize::from(value)])?)
            });
        count.cloned().unwrap_or_default()
    }
}

/// `None` if it would take too many tallies and coarser costs could take fewer.
fn tally(diagram: &Diagram, costs: &[[usize; 2]]) -> Option<Vec<Tallies>> {
    let mut all = vec![Tallies { nodes: vec![(0, 1)], counts: vec![UBig::ONE] }];
    let mut room = MOST_TALLIES + diagram.layers.iter().map(Vec::len).sum::<usize>();
    for (layer, costs) in diagram.layers.iter().zip(costs).rev() {
        let (below, mut here) = (&all[all.len() - 1], Tallies::default());
        for node in layer {
            let branches = node.iter().zip(costs).filter_map(|(child, cost)| {
                let (least, counts) = below.of((*child)?);
                Some((least + cost, counts))
            });
            let least = branches.clone().map(|(least, _)| least).min()?;
            let width = branches.clone().map(|(from, counts)| from + counts.len() - least).max()?;
            room = room.checked_sub(width)?;
            let start = here.counts.len();
            here.counts.resize(start + width, UBig::ZERO);
            for (from, counts) in branches {
                here.counts[start + from - least..]
                    .iter_mut()
                    .zip(counts)
                    .for_each(|(sum, count)| *sum += count);
            }
            here.nodes.push((least, here.counts.len()));
        }
        all.push(here);
    }
    all.reverse();
    Some(all)
}

fn greatest_common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
