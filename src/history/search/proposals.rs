//! The tools of one family that could be the step before those that are known.
//!
//! Such a tool reaches no unsettled witness that it would get wrong. Of those, the best wastes
//! least.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::family::FaceRole;
use super::zones::Zones;
use crate::geometry::figure::Figure;
use crate::geometry::{Bounds2, Point2};
use crate::history::tool::{Op, Tool};
use crate::support::Partition;

/// Proposals that are this close in waste are as good as each other.
pub(super) const TIE: f64 = 0.15;
#[derive(Clone, Debug)]
pub(super) struct Proposal {
    pub tool: Tool,
    pub waste: f64,
}

/// The zones of one run of slabs, seen along the range.
struct Run {
    slabs: Range<usize>,
    is_blocked: Vec<bool>,
}

impl Zones<'_> {
    /// The runs of slabs that are worth trying, each with the cells to start from. They start at
    /// the open faces, or for plain stock anywhere in the material.
    fn seeds(&self, is_stock: bool) -> BTreeMap<[usize; 2], BTreeSet<usize>> {
        let slabs = self.family.slabs();
        let by_faces = self.pairs.iter().enumerate();
        let by_faces =
            by_faces.flat_map(|(cell, pairs)| pairs.iter().map(move |it| cell * slabs + it.0));
        let mut starts: BTreeSet<usize> = by_faces.filter(|&zone| !self.is_wrong[zone]).collect();
        if is_stock {
            starts.extend(
                (0..self.right.len()).filter(|&it| self.right[it] > 0 && !self.is_wrong[it]),
            );
        }
        let mut seeds: BTreeMap<[usize; 2], BTreeSet<usize>> = BTreeMap::new();
        for (cell, slab) in starts.into_iter().map(|zone| (zone / slabs, zone % slabs)) {
            let is_wrong = &self.is_wrong[cell * slabs..][..slabs];
            let low = is_wrong[..slab].iter().rposition(|&it| it).map_or(0, |at| at + 1);
            let high = is_wrong[slab..].iter().position(|&it| it).map_or(slabs, |at| slab + at);
            for run in [low..high, self.needed(&[cell], low..high)] {
                seeds.entry([run.start, run.end]).or_default().insert(cell);
            }
        }
        for (face, [low, high]) in self.spans() {
            let cells = (0..self.pairs.len())
                .filter(|&cell| self.pairs[cell].iter().any(|it| it.1 == face));
            seeds.entry([low, high]).or_default().extend(cells);
        }
        seeds
    }

    /// The slabs that each open wall spans.
    fn spans(&self) -> BTreeMap<usize, [usize; 2]> {
        let mut spans = BTreeMap::new();
        let pairs = self.pairs.iter().flatten();
        for &(slab, face) in pairs.filter(|it| self.family.roles[it.1] == Some(FaceRole::Wall)) {
            let [low, high] = spans.entry(face).or_insert([slab, slab + 1]);
            (*low, *high) = (slab.min(*low), (slab + 1).max(*high));
        }
        spans
    }

    /// A run without the slabs at its ends in which some cells have nothing to get right.
    fn needed(&self, cells: &[usize], slabs: Range<usize>) -> Range<usize> {
        let is_needed =
            |slab: &usize| cells.iter().any(|&it| self.right_in(it, &(*slab..slab + 1)) > 0);
        let mut needed = slabs.clone().filter(is_needed);
        needed.next().map_or(slabs, |low| low..needed.next_back().unwrap_or(low) + 1)
    }

    pub fn propose(&self, is_stock: bool, best: &mut Vec<Proposal>) {
        let cells = &self.family.cells;
        for ([low, high], starts) in self.seeds(is_stock) {
            let is_blocked = |cell| self.is_wrong[self.zones(cell, &(low..high))].contains(&true);
            let run = Run {
                slabs: low..high,
                is_blocked: (0..cells.all.len()).map(is_blocked).collect(),
            };
            let mut is_done = run.is_blocked.clone();
            for start in starts {
                if !is_done[start] {
                    let space = cells.flood(start, |cell| !run.is_blocked[cell]);
                    space.iter().for_each(|&cell| is_done[cell] = true);
                    self.regions(&space, &run).iter().for_each(|it| self.weigh(it, &run, best));
                }
            }
        }
    }

    /// The parts of a free space that might be a tool: all of it in the box round some faces, and
    /// for adding also just the material there.
    fn regions(&self, space: &[usize], run: &Run) -> BTreeSet<Vec<usize>> {
        let cells = &self.family.cells;
        let is_wanted = |cell: usize| self.right_in(cell, &run.slabs) > 0;
        let mut cores = self.cores(space, run);
        if self.op == Op::Add {
            cores.insert(space.iter().copied().filter(|&cell| is_wanted(cell)).collect());
        }
        let mut regions = BTreeSet::new();
        for (core, bounds) in
            cores.iter().flat_map(|core| self.boxes(core).map(move |it| (core, it)))
        {
            let is_free =
                |cell: usize| !run.is_blocked[cell] && bounds.contains(cells.all[cell].inner_point);
            let least = (self.op == Op::Add)
                .then(|| cells.flood(core[0], |it| is_free(it) && is_wanted(it)));
            for mut region in [cells.flood(core[0], is_free)].into_iter().chain(least) {
                region.sort_unstable();
                regions.insert(region);
            }
        }
        regions
    }

    /// The box round some cells. A turned body is solid, and a hole may be, so for a revolution
    /// that is also carried on to the axis.
    fn boxes(&self, core: &[usize]) -> impl Iterator<Item = Bounds2> + use<> {
        let tight = (!core.is_empty()).then(|| self.family.cells.box_round(core));
        let is_turned = self.family.chart.is_turned;
        let solid =
            tight.filter(|_| is_turned).map(|it| Bounds2 { min: Point2::new(0.0, it.min.y), ..it });
        solid.into_iter().chain(tight.filter(|_| !is_turned || self.op == Op::Cut))
    }

    /// The cells by all the walls in a space, by each joined set of them, and by each joined set
    /// of walls and caps.
    fn cores(&self, space: &[usize], run: &Run) -> BTreeSet<Vec<usize>> {
        let mut by_face: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        for &cell in space {
            for face in self.faces_in(cell, &run.slabs) {
                by_face.entry(face).or_default().insert(cell);
            }
        }
        let all: Vec<usize> = by_face.keys().copied().collect();
        let walls: Vec<usize> = all
            .iter()
            .copied()
            .filter(|&face| self.family.roles[face] == Some(FaceRole::Wall))
            .collect();
        let joined = |faces: &[usize]| -> Vec<Vec<usize>> {
            let mut groups = Partition::new(faces.len());
            for (place, &face) in faces.iter().enumerate() {
                let beside = self.request.target.faces[face].neighbours.iter();
                beside
                    .filter_map(|it| faces.binary_search(it).ok())
                    .for_each(|it| groups.join(place, it));
            }
            groups
                .sets()
                .iter()
                .map(|set| set.iter().map(|&place| faces[place]).collect())
                .collect()
        };
        let mut groups = [joined(&walls), joined(&all), vec![walls]].concat();
        if self.family.chart.is_turned {
            // A shoulder is within the walls' box anyway, and a wider flat face is no part of it.
            groups
                .iter_mut()
                .for_each(|it| it.retain(|&face| self.family.roles[face] == Some(FaceRole::Wall)));
        }
        let cells_by = |faces: &Vec<usize>| -> BTreeSet<usize> {
            faces.iter().flat_map(|face| &by_face[face]).copied().collect()
        };
        groups.iter().map(|faces| cells_by(faces).into_iter().collect()).collect()
    }

    /// Adds a region's tool to the best, if it is as good as they are.
    fn weigh(&self, region: &[usize], run: &Run, best: &mut Vec<Proposal>) {
        let (cells, slabs) = (&self.family.cells, &run.slabs);
        let Some(known) = self.waste_beside_sides(region, slabs) else { return };
        let mut is_kept = vec![false; cells.all.len()];
        for &cell in region {
            is_kept[cell] = match self.op {
                Op::Add => self.right_in(cell, slabs) > 0,
                Op::Cut => self.faces_in(cell, slabs).next().is_some(),
            };
        }
        let Some((contour, has_islands)) =
            cells.contour(region, |inner, outer| is_kept[inner] && run.is_blocked[outer])
        else {
            return;
        };
        let limit = best.first().map_or(f64::INFINITY, |it| it.waste + TIE);
        let held = contour.sides.iter().filter(|side| side.is_held).map(|it| self.cost_of(it));
        let room = cells.room.grown(cells.slack);
        let allows = |figure: &Figure, changed: Bounds2| {
            let mut near =
                cells.all.iter().enumerate().filter(|(_, it)| changed.contains(it.inner_point));
            room.common(&figure.bounds) == figure.bounds
                && near.all(|(cell, it)| {
                    !(is_kept[cell] || run.is_blocked[cell])
                        || figure.contains(it.inner_point) == is_kept[cell]
                })
        };
        if known + held.sum::<f64>() - 1.0 > limit
            || has_islands && !allows(&contour.figure(), room)
        {
            return;
        }
        let contour = contour.simplified(cells.slack, allows);
        let waste = known + self.cost_of_all(&contour);
        let slabs =
            if self.op == Op::Add { self.needed(region, slabs.clone()) } else { slabs.clone() };
        let range = [slabs.start, slabs.end].map(|level| self.family.levels[level]);
        let tool = Tool::new(self.op, self.family.chart, contour.figure(), range);
        let is_hole = tool.is_round() && tool.figure.bounds.min.x <= cells.slack;
        if waste <= limit
            && !self.barred.contains(&tool.bounds)
            && (is_hole || !self.request.only_holes)
        {
            best.insert(best.partition_point(|it| it.waste <= waste), Proposal { tool, waste });
            let least = best[0].waste;
            best.retain(|it| it.waste <= least + TIE);
        }
    }
}
