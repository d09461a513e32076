//! What the paths of a diagram have in common, and how they differ, without a list of them.

use std::collections::BTreeMap;

use crate::interpret::{Diagram, Layer, Term};

/// What all the solids of a diagram agree on.
#[derive(Debug)]
pub(super) struct Agreement(Vec<Option<bool>>);

impl Agreement {
    pub fn of(diagram: &Diagram) -> Self {
        let agreed = |layer: &Layer| {
            let [low, high] = [0, 1].map(|value| layer.iter().any(|node| node[value].is_some()));
            (low != high).then_some(high)
        };
        Self(diagram.layers.iter().map(agreed).collect())
    }

    pub fn is_open(&self, level: usize) -> bool {
        self.0[level].is_none()
    }

    /// The value of a variable, if it is the same in all.
    pub fn value(&self, term: Term) -> Option<bool> {
        match term {
            Term::Fixed(value) => Some(value),
            Term::Open { level, value } => self.0[level].map(|agreed| agreed == value),
        }
    }
}

/// The different values that the paths have at some ascending levels, unless there are more than
/// `most`.
pub(super) fn patterns(layers: &[Layer], levels: &[usize], most: usize) -> Option<Vec<Vec<bool>>> {
    let (&first, &last) = levels.first().zip(levels.last())?;
    // Every node is on a path, so the layers above and below these rule nothing out.
    let mut reached = BTreeMap::from([(Vec::new(), vec![true; layers[first].len()])]);
    for level in first..=last {
        let (is_told, mut next) = (levels.binary_search(&level).is_ok(), BTreeMap::new());
        let width = layers.get(level + 1).map_or(1, Vec::len);
        for (pattern, nodes) in &reached {
            for value in [false, true] {
                let here = layers[level].iter().zip(nodes).filter(|(_, is_reached)| **is_reached);
                let mut children = here.filter_map(|(node, _)| node[usize::from(value)]).peekable();
                if children.peek().is_some() {
                    let longer = pattern.iter().copied().chain(is_told.then_some(value)).collect();
                    let below: &mut Vec<bool> =
                        next.entry(longer).or_insert_with(|| vec![false; width]);
                    children.for_each(|child| below[child as usize] = true);
                }
            }
        }
        reached = Some(next).filter(|next| next.len() <= most)?;
    }
    Some(reached.into_keys().collect())
}

/// For each level, the share of the paths that are true there.
pub(super) fn shares(layers: &[Layer]) -> Vec<f64> {
    // Only ratios within a layer matter, so each is scaled to keep huge counts in range.
    let scaled = |counts: Vec<f64>| {
        let most = counts.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        counts.into_iter().map(|count| count / most).collect::<Vec<_>>()
    };
    let mut below = vec![vec![1.0]; layers.len() + 1];
    for (level, layer) in layers.iter().enumerate().rev() {
        let paths = |node: &[Option<u32>; 2]| {
            node.iter().flatten().map(|&child| below[level + 1][child as usize]).sum()
        };
        below[level] = scaled(layer.iter().map(paths).collect());
    }
    let mut above = vec![1.0];
    let share = |(layer, below): (&Layer, &Vec<f64>)| {
        let (mut next, mut through) = (vec![0.0; below.len()], [0.0; 2]);
        for (node, arriving) in layer.iter().zip(&above) {
            for (child, through) in node.iter().zip(&mut through) {
                let Some(child) = child.map(|child| child as usize) else { continue };
                next[child] += arriving;
                *through += arriving * below[child];
            }
        }
        above = scaled(next);
        through[1] / (through[0] + through[1])
    };
    layers.iter().zip(&below[1..]).map(share).collect()
}
