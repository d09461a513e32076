//! A set of solids as a decision diagram, on which they are counted and narrowed without a list.

use dashu_int::UBig;

use super::logic::{Assignment, Literal, Var};
use crate::support::Arena;

/// The nodes that decide one level. Each says, for false and for true, at which node of the next
/// layer the path goes on, if any solid goes that way. Past the last layer there is one node.
pub(crate) type Layer = Vec<[Option<u32>; 2]>;

/// A variable's value, in terms of the diagram's levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    Fixed(bool),
    /// True when the level has this value.
    Open {
        level: usize,
        value: bool,
    },
}

/// One or more solids: each path from the first layer's one node through all layers is one.
/// Every node is on such a path. A layer of one node starts a group that is independent of those above.
#[derive(Clone, Debug)]
pub(crate) struct Diagram {
    pub terms: Arena<Var, Term>,
    pub layers: Vec<Layer>,
    /// The size of the reduced BDDs that the layers were unfolded from.
    pub nodes: usize,
}

impl Diagram {
    pub fn new(terms: Arena<Var, Term>, layers: Vec<Layer>, nodes: usize) -> Self {
        Self { terms, layers, nodes }
    }

    /// The diagram of just these different solids, or `None` if there are none.
    pub fn of(solids: &[Assignment]) -> Option<Self> {
        let first = solids.first()?;
        let mut columns: Vec<Vec<bool>> = Vec::new();
        let mut term = |var: Var| {
            let column: Vec<bool> = solids.iter().map(|solid| solid[var] == first[var]).collect();
            if !column.contains(&false) {
                return Term::Fixed(first[var]);
            }
            let level = columns.iter().position(|known| *known == column).unwrap_or(columns.len());
            columns.extend((level == columns.len()).then_some(column));
            Term::Open { level, value: first[var] }
        };
        let terms = first.ids().map(&mut term).collect();
        let (mut at, mut layers) = (vec![0; solids.len()], Vec::new());
        for (level, column) in columns.iter().enumerate() {
            let mut layer: Layer =
                vec![[None; 2]; at.iter().max().map_or(0, |&last| last as usize + 1)];
            let mut fresh = 0..;
            for (node, &value) in at.iter_mut().zip(column) {
                let child = &mut layer[*node as usize][usize::from(value)];
                *child = if level + 1 == columns.len() {
                    Some(0)
                } else {
                    child.or_else(|| fresh.next())
                };
                *node = child.unwrap_or(0);
            }
            layers.push(layer);
        }
        let nodes = layers.iter().map(Vec::len).sum();
        Some(Self::new(terms, layers, nodes))
    }

    /// The value of every variable along a path.
    pub fn assignment(&self, path: &[bool]) -> Assignment {
        self.terms.map(|term| match *term {
            Term::Fixed(value) => value,
            Term::Open { level, value } => path[level] == value,
        })
    }

    /// The solids of which all these facts hold, or `None` if there are none.
    pub fn restricted(&self, facts: impl IntoIterator<Item = Literal>) -> Option<Self> {
        let mut layers = self.layers.clone();
        for fact in facts {
            match self.terms[fact.var] {
                Term::Fixed(value) if value != fact.value => return None,
                Term::Fixed(_) => {}
                Term::Open { level, value } => {
                    layers[level]
                        .iter_mut()
                        .for_each(|node| node[usize::from(value != fact.value)] = None);
                }
            }
        }
        drop_dead_ends(&mut layers).then(|| {
            drop_unreached(&mut layers);
            Self::new(self.terms.clone(), layers, self.nodes)
        })
    }

    /// The path of the diagram's solid, if it has only one.
    #[cfg(any(test, feature = "window"))]
    pub fn only_path(&self) -> Option<Vec<bool>> {
        let value = |layer: &Layer| match layer[..] {
            [[low, high]] if low.is_some() != high.is_some() => Some(high.is_some()),
            _ => None,
        };
        self.layers.iter().map(value).collect()
    }

    pub fn count(&self) -> UBig {
        let above = |below: Vec<UBig>, layer: &Layer| {
            layer
                .iter()
                .map(|node| node.iter().flatten().map(|&child| &below[child as usize]).sum())
                .collect()
        };
        self.layers.iter().rev().fold(vec![UBig::ONE], above).swap_remove(0)
    }
}

/// Cuts the links to nodes that lead nowhere, and says whether any path is left.
fn drop_dead_ends(layers: &mut [Layer]) -> bool {
    let mut is_alive = vec![true];
    for layer in layers.iter_mut().rev() {
        layer
            .iter_mut()
            .flatten()
            .for_each(|child| *child = child.filter(|&child| is_alive[child as usize]));
        is_alive = layer.iter().map(|node| node.iter().any(Option::is_some)).collect();
    }
    is_alive[0]
}

fn drop_unreached(layers: &mut [Layer]) {
    let mut reached = vec![0];
    for level in 0..layers.len() {
        let mut new_place = vec![None; layers.get(level + 1).map_or(1, Vec::len)];
        let mut next = Vec::new();
        let mut renumber = |child: u32| {
            *new_place[child as usize].get_or_insert_with(|| {
                next.push(child);
                next.len() as u32 - 1
            })
        };
        layers[level] = reached
            .iter()
            .map(|&node| layers[level][node as usize].map(|child| child.map(&mut renumber)))
            .collect();
        reached = next;
    }
}
