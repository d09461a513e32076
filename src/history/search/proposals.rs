//! The tools of one family that could be the step before those that are known.
//!
//! Such a tool reaches no unsettled witness that it would get wrong. Of those, the best wastes
//! least: every face costs one side of some figure, and any other side, or step, is waste.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::contour::{Contour, Side};
use super::family::{Family, Role};
use super::progress::Progress;
use crate::geometry::figure::Figure;
use crate::geometry::{Bounds2, Bounds3, Point2};
use crate::history::target::Target;
use crate::history::tool::{Op, Tool};
use crate::support::Partition;

/// What a step costs beside its figure, in sides.
pub(super) const STEP: f64 = 3.0;
/// What the step that leaves nothing to build is worth.
pub(super) const FINISH: f64 = 100.0;
/// Proposals that are this close in waste are as good as each other.
pub(super) const TIE: f64 = 0.15;
/// A flat face across a revolution's axis is no more than a length.
const SHOULDER: f64 = 0.3;

/// What to prefer. No one taste suits every part, so the search tries a few.
#[derive(Clone, Copy, Debug)]
pub(super) struct Taste {
    /// The waste in taking a few walls out of a longer chain, for each wall that is left of it.
    pub breaking_a_chain: f64,
    /// The waste in adding and not cutting.
    pub adding: f64,
    /// What it is worth to add all that is left to build.
    pub bulk: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Proposal {
    pub tool: Tool,
    pub waste: f64,
}

/// A family as one search has come to know it.
#[derive(Clone)]
pub(super) struct Survey<'a> {
    pub family: &'a Family,
    /// The unsettled witnesses in it, each with its zone.
    members: Vec<(usize, usize)>,
    /// How many witnesses have been looked at.
    seen: usize,
    /// Its best proposals, while none of its witnesses has changed.
    best: Option<Vec<Proposal>>,
    /// Tools that turned out wrong in a way that the zones do not show.
    barred: Vec<Bounds3>,
}

/// What a proposal is made for.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    pub target: &'a Target<'a>,
    pub progress: &'a Progress,
    pub taste: Taste,
    /// Faces that some other tool is waiting to make.
    pub is_reserved: &'a [bool],
    pub only_holes: bool,
}

impl<'a> Survey<'a> {
    pub fn new(family: &'a Family) -> Self {
        Self { family, members: Vec::new(), seen: 0, best: None, barred: Vec::new() }
    }

    pub fn bar(&mut self, tool: &Tool) {
        self.barred.push(tool.bounds);
        self.forget();
    }

    pub fn forget(&mut self) {
        self.best = None;
    }

    /// Takes in new witnesses, and drops those that have been settled.
    pub fn catch_up(&mut self, progress: &Progress) {
        let before = self.members.len();
        self.members.retain(|&(index, _)| !progress.is_settled[index]);
        let kept = self.members.len();
        let new =
            (self.seen..progress.is_settled.len()).filter(|&index| !progress.is_settled[index]);
        let zone =
            |index: usize| Some((index, self.family.zone_of(progress.witnesses.all[index].point)?));
        self.members.extend(new.filter_map(zone));
        self.seen = progress.is_settled.len();
        if kept != before || kept != self.members.len() {
            self.forget();
        }
    }

    /// Those that waste least.
    pub fn proposals(&mut self, brief: Brief) -> &[Proposal] {
        self.catch_up(brief.progress);
        let best = self.best.take().unwrap_or_else(|| {
            let mut best = Vec::new();
            Zones::new(self, brief, Op::Cut).propose(false, &mut best);
            if !brief.only_holes {
                let zones = Zones::new(self, brief, Op::Add);
                zones.propose(false, &mut best);
                if best.is_empty() && !self.family.chart.is_turned {
                    zones.propose(true, &mut best);
                }
            }
            best
        });
        self.best.insert(best)
    }
}

/// A family's zones, as they stand for adding or for cutting.
struct Zones<'a> {
    family: &'a Family,
    barred: &'a [Bounds3],
    brief: Brief<'a>,
    op: Op,
    /// For each zone, how many unsettled witnesses the tool would get right.
    right: Vec<u32>,
    /// Whether it would get any wrong.
    is_wrong: Vec<bool>,
    /// For each cell, the slab and the face of each open pair that the tool would part.
    pairs: Vec<Vec<(usize, usize)>>,
    /// For each face, the open walls that are joined to it through others.
    chains: Vec<usize>,
}

/// The zones of one run of slabs, seen along the range.
struct Run {
    slabs: Range<usize>,
    is_blocked: Vec<bool>,
}

impl<'a> Zones<'a> {
    fn new(survey: &'a Survey, brief: Brief<'a>, op: Op) -> Self {
        let (family, Brief { target, progress, .. }) = (survey.family, brief);
        let (mut right, mut is_wrong) = (vec![0; family.zones()], vec![false; family.zones()]);
        let mut pairs = vec![Vec::new(); family.cells.all.len()];
        for &(index, zone) in &survey.members {
            if progress.witnesses.all[index].is_inside != op.fills() {
                is_wrong[zone] = true;
                continue;
            }
            right[zone] += 1;
            let face = progress.open_face(index);
            let face = face.filter(|&it| family.roles[it].is_some() && !brief.is_reserved[it]);
            pairs[zone / family.slabs()].extend(face.map(|face| (zone % family.slabs(), face)));
        }
        let is_link = |face: &usize| {
            let role = family.roles[*face];
            progress.open[*face] > 0
                && (role == Some(Role::Wall) || family.chart.is_turned && role.is_some())
        };
        let mut linked = Partition::new(target.faces.len());
        for face in (0..target.faces.len()).filter(is_link) {
            let beside = target.faces[face].neighbours.iter().copied().filter(is_link);
            beside.for_each(|other| linked.join(face, other));
        }
        let chains = (0..target.faces.len()).map(|face| linked.find(face)).collect();
        Self { family, barred: &survey.barred, brief, op, right, is_wrong, pairs, chains }
    }

    fn zones(&self, cell: usize, slabs: &Range<usize>) -> Range<usize> {
        let first = cell * self.family.slabs();
        first + slabs.start..first + slabs.end
    }

    fn right_in(&self, cell: usize, slabs: &Range<usize>) -> u32 {
        self.right[self.zones(cell, slabs)].iter().sum()
    }

    fn faces_in(&self, cell: usize, slabs: &Range<usize>) -> impl Iterator<Item = usize> {
        self.pairs[cell].iter().filter(|(slab, _)| slabs.contains(slab)).map(|&(_, face)| face)
    }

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
        for &(slab, face) in pairs.filter(|it| self.family.roles[it.1] == Some(Role::Wall)) {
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

    fn propose(&self, is_stock: bool, best: &mut Vec<Proposal>) {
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
                |cell: usize| !run.is_blocked[cell] && bounds.contains(cells.all[cell].heart);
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
            self.faces_in(cell, &run.slabs)
                .for_each(|face| _ = by_face.entry(face).or_default().insert(cell));
        }
        let all: Vec<usize> = by_face.keys().copied().collect();
        let walls: Vec<usize> = all
            .iter()
            .copied()
            .filter(|&face| self.family.roles[face] == Some(Role::Wall))
            .collect();
        let joined = |faces: &[usize]| -> Vec<Vec<usize>> {
            let mut groups = Partition::new(faces.len());
            for (place, &face) in faces.iter().enumerate() {
                let beside = self.brief.target.faces[face].neighbours.iter();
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
                .for_each(|it| it.retain(|&face| self.family.roles[face] == Some(Role::Wall)));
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
                cells.all.iter().enumerate().filter(|(_, it)| changed.contains(it.heart));
            room.common(&figure.bounds) == figure.bounds
                && near.all(|(cell, it)| {
                    !(is_kept[cell] || run.is_blocked[cell])
                        || figure.contains(it.heart) == is_kept[cell]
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
            && (is_hole || !self.brief.only_holes)
        {
            best.insert(best.partition_point(|it| it.waste <= waste), Proposal { tool, waste });
            let least = best[0].waste;
            best.retain(|it| it.waste <= least + TIE);
        }
    }

    /// The waste of a step, less the faces that it makes. A face that it makes only part of counts
    /// for much less. `None` if it is of no use.
    fn waste_beside_sides(&self, region: &[usize], slabs: &Range<usize>) -> Option<f64> {
        let Brief { target, progress, taste, only_holes, .. } = self.brief;
        let mut parted: BTreeMap<usize, usize> = BTreeMap::new();
        let faces = region.iter().flat_map(|&cell| self.faces_in(cell, slabs));
        faces.for_each(|face| *parted.entry(face).or_default() += 1);
        let is_wall = |face: &usize| self.family.roles[*face] == Some(Role::Wall);
        let is_bore = |face: &usize| is_wall(face) && !target.faces[*face].is_outward;
        let is_useful = match self.op {
            _ if only_holes => parted.keys().any(is_bore),
            _ if self.family.chart.is_turned => parted.keys().any(is_wall),
            Op::Cut => !parted.is_empty(),
            Op::Add => true,
        };
        if !is_useful {
            return None;
        }
        let share =
            |(&face, &count): (&usize, &usize)| (count as f64 / progress.open[face] as f64).powi(2);
        let walls: f64 = parted.iter().filter(|it| is_wall(it.0)).map(share).sum();
        let caps: f64 = parted.iter().filter(|it| !is_wall(it.0)).map(share).sum();
        let caps =
            if self.family.chart.is_turned { SHOULDER * caps } else { (caps / 2.0).min(1.0) };
        let chains: BTreeSet<usize> =
            parted.keys().filter(|it| is_wall(it)).map(|&it| self.chains[it]).collect();
        let is_left = |face: &usize| {
            is_wall(face)
                && chains.contains(&self.chains[*face])
                && parted.get(face) != Some(&progress.open[*face])
        };
        let left = (0..self.chains.len()).filter(is_left).count();
        let built: u32 = region.iter().map(|&cell| self.right_in(cell, slabs)).sum();
        let way = match self.op {
            Op::Add if built as usize == progress.unbuilt => -FINISH,
            Op::Add => taste.adding - taste.bulk * f64::from(built) / progress.unbuilt as f64,
            // The outside of a turned body is better added than cut round.
            Op::Cut if self.family.chart.is_turned && !parted.keys().any(is_bore) => 1.5 + walls,
            Op::Cut => 0.0,
        };
        // Of two tools that waste nothing, the one that makes more leaves less to go wrong.
        let made = walls + caps + 0.05 * walls.min(20.0);
        Some(STEP + way + taste.breaking_a_chain * (left as f64).min(20.0) - made)
    }

    fn cost_of(&self, side: &Side) -> f64 {
        match side.carrier.as_level() {
            Some((0, 0.0)) if self.family.chart.is_turned => 0.0,
            Some((1, _)) if self.family.chart.is_turned => SHOULDER,
            Some(_) => 1.0,
            None => {
                if side.is_held {
                    1.0
                } else {
                    1.5
                }
            }
        }
    }

    fn cost_of_all(&self, contour: &Contour) -> f64 {
        let sides: f64 = contour.sides.iter().map(|side| self.cost_of(side)).sum();
        let is_sector = self.family.levels[1] - self.family.levels[0] < std::f64::consts::TAU;
        sides
            + match self.family.chart.is_turned {
                true => {
                    if is_sector {
                        2.0
                    } else {
                        0.0
                    }
                }
                // A disc is better found as a revolution, which knows what else is on its axis.
                false if contour.sides.len() == 1 => 2.0,
                false if contour.is_rectangle() => -1.0,
                false => 0.0,
            }
    }
}
