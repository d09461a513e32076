//! The smallest regions, holes included, that edges bound on one patch.

use std::collections::BTreeMap;

use crate::geometry::{Bounds2, Frame, Point2, Vector2, angle_of, crossing, fractions};
use crate::solid::{EdgeId, HalfEdge, VertexId, Wireframe};
use crate::support::{Partition, Sort};

/// The closed walks that keep a region on their left. Every half-edge is in exactly one.
pub(crate) struct Walks<'a> {
    wireframe: &'a Wireframe,
    chart: Frame,
    /// Ascending.
    edges: &'a [EdgeId],
    walks: Vec<Vec<HalfEdge>>,
    /// For each half-edge, by its slot, the walk that it is in.
    walk_of: Vec<usize>,
}

impl<'a> Walks<'a> {
    pub fn new(wireframe: &'a Wireframe, chart: Frame, edges: &'a [EdgeId]) -> Self {
        let mut this = Self {
            wireframe,
            chart,
            edges,
            walks: Vec::new(),
            walk_of: vec![usize::MAX; 2 * edges.len()],
        };
        let next = this.turns();
        for first in 0..next.len() {
            let (mut walk, mut slot) = (Vec::new(), first);
            while this.walk_of[slot] == usize::MAX {
                this.walk_of[slot] = this.walks.len();
                walk.push(this.half(slot));
                slot = next[slot];
            }
            if !walk.is_empty() {
                this.walks.push(walk);
            }
        }
        this
    }

    /// The edges that part two regions. The rest are loose ends and bridges.
    pub fn parting_edges(&self) -> Vec<EdgeId> {
        let sides = self.edges.iter().zip(self.walk_of.chunks(2));
        sides.filter(|(_, walks)| walks[0] != walks[1]).map(|(&edge, _)| edge).collect()
    }

    /// Each bounded region as its outer loop and then its holes.
    pub fn regions(self) -> Vec<Vec<Vec<HalfEdge>>> {
        let areas: Vec<f64> = self.walks.iter().map(|walk| self.area(walk)).collect();
        let mut islands = Partition::new(self.walks.len());
        self.walk_of.chunks(2).for_each(|sides| islands.join(sides[0], sides[1]));
        // The walk round the outside of an island is clockwise, and so has the least area.
        let mut shores = Vec::new();
        let mut regions = Vec::new();
        for (island, mut walks) in islands.sets().into_iter().enumerate() {
            walks.sort_by_number(|&it| areas[it]);
            shores.push(walks[0]);
            regions.extend(
                walks[1..].iter().map(|&walk| (island, self.bounds(&self.walks[walk]), vec![walk])),
            );
        }
        regions.sort_by_number(|it| areas[it.2[0]]);
        for (island, shore) in shores.into_iter().enumerate() {
            let point = self.place(self.walks[shore][0], 0.0);
            let smallest_round_it = regions.iter_mut().find(|(other, bounds, walks)| {
                *other != island
                    && bounds.contains(point)
                    && self.wireframe.encloses(self.walks[walks[0]].iter(), &self.chart, point)
            });
            if let Some((_, _, walks)) = smallest_round_it {
                walks.push(shore);
            }
        }
        regions.sort_by_key(|(_, _, walks)| walks[0]);
        regions
            .iter()
            .map(|(_, _, walks)| walks.iter().map(|&walk| self.walks[walk].clone()).collect())
            .collect()
    }

    /// Slots `2 i` and `2 i + 1` are the two ways along the `i`-th edge.
    fn half(&self, slot: usize) -> HalfEdge {
        HalfEdge { edge: self.edges[slot / 2], forward: slot.is_multiple_of(2) }
    }

    fn place(&self, half: HalfEdge, t: f64) -> Point2 {
        self.chart.project(self.wireframe.at(half, t))
    }

    /// For each slot, the one that follows it by the sharpest turn to the left.
    fn turns(&self) -> Vec<usize> {
        let mut leaving: BTreeMap<VertexId, Vec<usize>> = BTreeMap::new();
        for slot in 0..self.walk_of.len() {
            leaving.entry(self.wireframe.tail(self.half(slot))).or_default().push(slot);
        }
        let mut next = vec![0; self.walk_of.len()];
        for slots in leaving.values_mut() {
            if slots.len() > 2 {
                self.sort_counter_clockwise(slots);
            }
            for (place, &slot) in slots.iter().enumerate() {
                next[slot ^ 1] = slots[(place + slots.len() - 1) % slots.len()];
            }
        }
        next
    }

    /// By where they leave one small circle round their vertex, which also tells apart curves
    /// that set off in the same direction.
    fn sort_counter_clockwise(&self, slots: &mut [usize]) {
        let reach =
            |slot: usize, t: f64| self.place(self.half(slot), t) - self.place(self.half(slot), 0.0);
        let radius =
            slots.iter().map(|&slot| reach(slot, 1.0).norm()).fold(f64::INFINITY, f64::min) / 2.0;
        let exit = |slot: usize| -> Vector2 {
            if self.wireframe.edges[self.edges[slot / 2]].curve.is_straight() {
                return reach(slot, 1.0);
            }
            let beyond = |t| reach(slot, t).norm() - radius;
            reach(slot, crossing(beyond, (0.0, -radius), (1.0, beyond(1.0))))
        };
        let mut angled: Vec<(f64, usize)> =
            slots.iter().map(|&slot| (angle_of(exit(slot)), slot)).collect();
        angled.sort_by_number(|it| it.0);
        slots.iter_mut().zip(angled).for_each(|(slot, (_, sorted))| *slot = sorted);
    }

    fn area(&self, walk: &[HalfEdge]) -> f64 {
        let origin = self.place(walk[0], 0.0);
        let points = walk.iter().flat_map(|&half| {
            let steps = self.wireframe.edges[half.edge].curve.steps();
            fractions(steps).skip(1).map(move |t| self.place(half, t) - origin)
        });
        points
            .fold((Vector2::zeros(), 0.0), |(last, sum), next| (next, sum + last.perp(&next) / 2.0))
            .1
    }

    fn bounds(&self, walk: &[HalfEdge]) -> Bounds2 {
        let bounds = crate::geometry::Bounds3::around(
            walk.iter().map(|half| self.wireframe.edges[half.edge].bounds),
        );
        Bounds2::of(bounds.corners().map(|corner| self.chart.project(corner)))
    }
}
