//! Sketches of bars and bodies alone, where counting decides rigidity (Akaho, chapters 2 to 4).

mod blocks;
mod brackets;
mod condition;
mod hierarchy;
mod pebble;
#[cfg(test)]
mod tests;
mod words;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use brackets::Bracket;
pub(crate) use condition::{Factor, MOST_TERMS, Meaning};
use condition::{Factoriser, RigidBody, held_at, in_blocks};
use hierarchy::Nesting;
pub(crate) use hierarchy::Node;
use pebble::PebbleGame;

use super::model::{ConstraintId, PointId, Sketch};
use super::solver::rank::{Dependency, Ranks};
use super::solver::system::System;
use crate::support::{Budget, Exhausted};

/// The hierarchy is worked out for up to this many points.
pub(crate) const MOST_NESTED_POINTS: usize = 300;
/// How many bars are tried as the one to start drawing from.
const MOST_STARTS: usize = 60;

/// The two ends of a distance.
pub(crate) type Bar = [PointId; 2];

/// How an isostatic framework is built, and where it fails.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Structure {
    /// For plane bars: whether it can be drawn one point at a time from one bar.
    pub stepwise: Option<bool>,
    /// The order of construction. The first step is what is held still.
    pub steps: Vec<Step>,
    /// The pure condition.
    pub factors: Vec<Factor>,
    /// For plane bars, up to [`MOST_NESTED_POINTS`].
    pub hierarchy: Option<Vec<Node>>,
}

/// Points that are placed at once, by dimensions that must be solved together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub points: Vec<PointId>,
    pub dimensions: Vec<ConstraintId>,
}

/// The bars of a sketch that has no other constraints, and no circles.
fn bars(sketch: &Sketch) -> Option<(Vec<ConstraintId>, Vec<Bar>)> {
    let bars = sketch.driving().map(|(id, constraint)| Some((id, constraint.bar()?)));
    bars.collect::<Option<_>>().filter(|_| sketch.circles.is_empty())
}

/// The points that some bars use, ascending, and the bars by places in that list.
fn numbered(bars: &[Bar]) -> (Vec<PointId>, Vec<[usize; 2]>) {
    let mut points: Vec<PointId> = bars.concat();
    points.sort_unstable();
    points.dedup();
    let edges =
        bars.iter().map(|bar| bar.map(|end| points.partition_point(|&p| p < end))).collect();
    (points, edges)
}

/// The body of each point, unless bodies share points or one is too small to show every motion.
fn body_of(sketch: &Sketch) -> Option<Vec<Option<usize>>> {
    let mut body_of = vec![None; sketch.points.len()];
    for (at, body) in sketch.bodies.iter().enumerate() {
        let shared = body.points.iter().any(|&p| body_of[usize::from(p)].replace(at).is_some());
        if shared || body.points.len() < sketch.axes {
            return None;
        }
    }
    Some(body_of)
}

/// The general ranks by the pebble game, where Laman's or Tay's theorem applies.
pub(super) fn count(
    sketch: &Sketch,
    system: &System,
    budget: &Budget,
) -> Result<Option<Ranks>, Exhausted> {
    let Some((vertex_of, pebbles)) = countable(sketch) else { return Ok(None) };
    let whole = sketch.axes * (sketch.axes + 1) / 2;
    let vertices = if sketch.bodies.is_empty() { sketch.points.len() } else { sketch.bodies.len() };
    let mut game = PebbleGame::new(vertices, pebbles, whole);
    let owners: Vec<ConstraintId> = system.equations.iter().filter_map(|e| e.owner).collect();
    let mut dependencies = Vec::new();
    for (edge, &owner) in owners.iter().enumerate() {
        budget.check()?;
        let ends = [0, 1].map(|end| vertex_of[usize::from(sketch.constraints[owner].points[end])]);
        if let Err(others) = game.add(edge, ends) {
            let circuit = others.into_iter().chain([edge]).map(|edge| Some(owners[edge]));
            dependencies.extend(Dependency::among(circuit));
        }
    }
    let freedom = pebbles * vertices - whole - (owners.len() - dependencies.len());
    Ok(Some(Ranks {
        rank: sketch.axes * sketch.points.len() - whole - freedom,
        freedom,
        dependencies,
    }))
}

/// The vertex of the game for each point, and the pebbles of a vertex.
fn countable(sketch: &Sketch) -> Option<(Vec<usize>, usize)> {
    let (_, bars) = bars(sketch)?;
    if sketch.bodies.is_empty() {
        let plane = sketch.axes == 2 && sketch.points.len() >= 2;
        return plane.then(|| ((0..sketch.points.len()).collect(), 2));
    }
    // Bars that share an end are not in general position in Tay's sense.
    let ends_differ = numbered(&bars).0.len() == 2 * bars.len();
    let body_of: Vec<usize> = body_of(sketch)?.into_iter().collect::<Option<_>>()?;
    ends_differ.then_some((body_of, sketch.axes * (sketch.axes + 1) / 2))
}

/// The structure of an isostatic sketch, if it is a framework with a part that can be held still:
/// a body, a bar in the plane, or a triangle in space.
pub(super) fn structure(sketch: &Sketch, budget: &Budget) -> Result<Option<Structure>, Exhausted> {
    let Some((ids, bars)) = bars(sketch) else { return Ok(None) };
    let plane_bars = sketch.axes == 2 && sketch.bodies.is_empty();
    let Some((ground, pieces, rest)) = grounded(sketch, &bars) else { return Ok(None) };
    let Some(blocks) = in_blocks(&pieces, &rest, sketch.axes) else { return Ok(None) };

    budget.begin("Finding the pure condition")?;
    let mut factoriser = Factoriser { sketch, budget, factors: Vec::new() };
    factoriser.pieces(&pieces, &rest)?;

    let id_of: BTreeMap<Bar, ConstraintId> =
        bars.iter().copied().zip(ids.iter().copied()).collect();
    let step =
        |points, bars: &[Bar]| Step { points, dimensions: bars.iter().map(|b| id_of[b]).collect() };
    let held: Vec<Bar> =
        bars.iter().copied().filter(|b| b.iter().all(|p| ground.contains(p))).collect();
    let mut steps = vec![step(ground, &held)];
    for (pieces, bars) in &blocks {
        steps.push(step(pieces.iter().flat_map(RigidBody::points).copied().collect(), bars));
    }
    let nested = plane_bars && sketch.points.len() <= MOST_NESTED_POINTS;
    let nesting = nested.then(|| Nesting::new(&ids, &bars)).flatten();
    Ok(Some(Structure {
        stepwise: plane_bars.then(|| blocks.iter().all(|(pieces, _)| pieces.len() == 1)),
        steps,
        factors: factoriser.factors,
        hierarchy: nesting.map(|mut nesting| nesting.hierarchy(budget)).transpose()?,
    }))
}

/// The points to hold still, and the pieces and bars that are left.
fn grounded(sketch: &Sketch, bars: &[Bar]) -> Option<(Vec<PointId>, Vec<RigidBody>, Vec<Bar>)> {
    if let Some((first, others)) = sketch.bodies.split_first() {
        let body_of = body_of(sketch)?;
        let joints = sketch.points.ids().filter(|&p| body_of[usize::from(p)].is_none());
        let bodies = others.iter().map(|body| RigidBody::Body(body.points.clone()));
        return Some((
            first.points.clone(),
            bodies.chain(joints.map(RigidBody::Joint)).collect(),
            bars.to_vec(),
        ));
    }
    let largest_block = |ground: &Vec<PointId>| {
        let (pieces, rest) = held_at(ground, bars);
        let blocks = in_blocks(&pieces, &rest, sketch.axes).unwrap_or_default();
        blocks.iter().map(|(pieces, _)| pieces.len()).max()
    };
    let tries = if bars.len() > 2 * MOST_NESTED_POINTS { 1 } else { MOST_STARTS };
    let ground = starts(sketch, bars).into_iter().take(tries).min_by_key(largest_block)?;
    let (pieces, rest) = held_at(&ground, bars);
    Some((ground, pieces, rest))
}

/// The bars, or in space the triangles, that are left once every point that can be placed last is
/// taken away. If the framework can be drawn a point at a time, it can from any of these.
fn starts(sketch: &Sketch, bars: &[Bar]) -> Vec<Vec<PointId>> {
    let mut near: BTreeMap<PointId, BTreeSet<PointId>> = BTreeMap::new();
    for &[a, b] in bars {
        near.entry(a).or_default().insert(b);
        near.entry(b).or_default().insert(a);
    }
    let mut stack: Vec<PointId> = near.keys().copied().collect();
    while let Some(point) = stack.pop().filter(|_| near.len() > sketch.axes) {
        if near.get(&point).is_some_and(|others| others.len() == sketch.axes) {
            for other in near.remove(&point).unwrap_or_default() {
                near.entry(other).or_default().remove(&point);
                stack.push(other);
            }
        }
    }
    let left = bars.iter().filter(|bar| bar.iter().all(|end| near.contains_key(end)));
    let start = |&[a, b]: &Bar| match sketch.axes {
        2 => Some(vec![a, b]),
        _ => near[&a].intersection(&near[&b]).next().map(|&c| vec![a, b, c]),
    };
    left.filter_map(start).collect()
}

impl Sketch {
    /// The bars of which any one may give way to the angle between two bars (Akaho, theorem 4.2).
    /// None unless these are two bars of an isostatic plane framework.
    pub(crate) fn replaceable_by_angle(
        &self,
        arms: [ConstraintId; 2],
    ) -> Option<Vec<ConstraintId>> {
        let (ids, bars) = bars(self).filter(|_| self.axes == 2 && self.bodies.is_empty())?;
        let [first, second] = arms.map(|arm| ids.iter().position(|&id| id == arm));
        let isostatic = bars.len() + 3 == 2 * self.points.len() && first != second;
        let part = Nesting::new(&ids, &bars).filter(|_| isostatic)?.smallest_part(first?, second?);
        Some(part.into_iter().map(|bar| ids[bar]).filter(|id| !arms.contains(id)).collect())
    }
}
