//! The cells into which whole lines and circles cut a rectangle.

use std::collections::HashMap;

use smallvec::SmallVec;

use super::carrier::Carrier;
use super::contour::{Contour, ContourSide, area_within};
use crate::geometry::figure::{Figure, Segment, left_of};
use crate::geometry::{Bounds2, OFF_MIDDLE, Point2, PointPool, angle_of};
use crate::support::Sort;

pub(super) struct Cells {
    pub room: Bounds2,
    pub carriers: Vec<Carrier>,
    pub all: Vec<Cell>,
    pub slack: f64,
    /// Each is followed or preceded by its twin, the forward one first.
    halves: Vec<HalfSegment>,
    /// The cells that lie on the same side of every carrier.
    by_sides: HashMap<u64, SmallVec<[usize; 1]>>,
}

pub(super) struct Cell {
    pub figure: Figure,
    /// A point well inside it.
    pub inner_point: Point2,
    halves: Vec<usize>,
}

/// A stretch of a carrier between two crossings, with a cell on its left.
struct HalfSegment {
    carrier: usize,
    tail: usize,
    segment: Segment,
    next: usize,
    cell: Option<usize>,
}

impl Cells {
    pub fn new(room: Bounds2, given: impl IntoIterator<Item = Carrier>, slack: f64) -> Self {
        let carriers = distinct(room, given, slack);
        let mut halves = halves(room, &carriers, slack);
        link(&mut halves);
        let mut cells =
            Self { room, carriers, all: Vec::new(), slack, halves, by_sides: HashMap::new() };
        let mut is_seen = vec![false; cells.halves.len()];
        for first in 0..cells.halves.len() {
            let round = std::iter::successors(Some(first), |&half| Some(cells.halves[half].next));
            let round = round.take_while(|&half| !std::mem::replace(&mut is_seen[half], true));
            let round = round.collect();
            cells.add(round);
        }
        cells
    }

    /// Makes a cell of a loop, unless that is the one round the outside.
    fn add(&mut self, halves: Vec<usize>) {
        let segments: Vec<Segment> = halves.iter().map(|&it| self.halves[it].segment).collect();
        if segments.is_empty() || area_within(&segments) < -self.room.size().product() / 2.0 {
            return;
        }
        let (figure, index) = (Figure::new(segments), self.all.len());
        let inner_point = inner_point(&figure);
        halves.iter().for_each(|&half| self.halves[half].cell = Some(index));
        self.by_sides.entry(self.sides(inner_point)).or_default().push(index);
        self.all.push(Cell { figure, inner_point, halves });
    }

    /// A digest of which side of each carrier a point is on.
    fn sides(&self, point: Point2) -> u64 {
        self.carriers.iter().fold(0, |digest: u64, carrier| {
            let side = u64::from(carrier.distance(point) > 0.0);
            (digest.rotate_left(7) ^ side).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        })
    }

    pub fn locate(&self, point: Point2) -> Option<usize> {
        if !self.room.contains(point) {
            return None;
        }
        match self.by_sides.get(&self.sides(point))?[..] {
            [only] => Some(only),
            ref some => some.iter().copied().find(|&cell| self.all[cell].figure.contains(point)),
        }
    }

    /// The cells that can be reached from one through those that pass, itself first.
    pub fn flood(&self, start: usize, passes: impl Fn(usize) -> bool) -> Vec<usize> {
        let (mut found, mut is_seen, mut next) = (vec![start], vec![false; self.all.len()], 0);
        is_seen[start] = true;
        while let Some(&cell) = found.get(next) {
            next += 1;
            let beside = self.all[cell].halves.iter().filter_map(|half| self.halves[half ^ 1].cell);
            found.extend(
                beside.filter(|&it| !std::mem::replace(&mut is_seen[it], true) && passes(it)),
            );
        }
        found
    }

    /// The least box round some cells whose sides are all carriers.
    pub fn box_round(&self, cells: &[usize]) -> Bounds2 {
        let tight = Bounds2::around(cells.iter().map(|&cell| self.all[cell].figure.bounds));
        let (tight, mut bounds) = (tight.grown(-self.slack), self.room);
        for (axis, level) in self.carriers.iter().filter_map(Carrier::as_level) {
            if level <= tight.min[axis] {
                bounds.min[axis] = bounds.min[axis].max(level);
            } else if level >= tight.max[axis] {
                bounds.max[axis] = bounds.max[axis].min(level);
            }
        }
        bounds
    }

    /// The outer loop of some joined cells, and whether they have islands. `None` if it touches
    /// itself. `is_held` says of a cell inside and one outside whether the side between must stay.
    pub fn contour(
        &self,
        region: &[usize],
        is_held: impl Fn(usize, usize) -> bool,
    ) -> Option<(Contour, bool)> {
        let mut is_in = vec![false; self.all.len()];
        region.iter().for_each(|&cell| is_in[cell] = true);
        let is_rim = |half: usize| self.halves[half ^ 1].cell.is_none_or(|cell| !is_in[cell]);
        let after = |half: usize| {
            let turns = std::iter::successors(Some(self.halves[half].next), |&inner| {
                Some(self.halves[inner ^ 1].next)
            });
            turns.take(self.halves.len()).find(|&next| is_rim(next))
        };
        let halves = region.iter().flat_map(|&cell| self.all[cell].halves.iter().copied());
        let mut open: std::collections::BTreeSet<usize> = halves.filter(|&it| is_rim(it)).collect();
        let mut loops: Vec<Vec<usize>> = Vec::new();
        while let Some(&first) = open.first() {
            let round = std::iter::successors(Some(first), |&half| after(half));
            loops.push(round.take_while(|half| open.remove(half)).collect());
        }
        let area = |round: &Vec<usize>| {
            area_within(&round.iter().map(|&it| self.halves[it].segment).collect::<Vec<_>>())
        };
        let outer = loops.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
        let mut corners = std::collections::BTreeSet::new();
        if !outer.iter().all(|&half| corners.insert(self.halves[half].tail)) {
            return None;
        }
        let side = |&half: &usize| {
            let HalfSegment { carrier, segment, cell, .. } = self.halves[half];
            let is_held = cell.zip(self.halves[half ^ 1].cell).is_some_and(|(a, b)| is_held(a, b));
            let carrier = self.carriers[carrier];
            ContourSide { carrier, is_forward: half % 2 == 0, from: segment.from, is_held }
        };
        Some((Contour::new(outer.iter().map(side)), loops.len() > 1))
    }
}

/// Each carrier once, lines first. A circle that no line crosses gets one through its centre, so
/// that no cell has an island.
fn distinct(room: Bounds2, given: impl IntoIterator<Item = Carrier>, slack: f64) -> Vec<Carrier> {
    let walls = (0..2).flat_map(|k| [room.min[k], room.max[k]].map(|at| Carrier::level(k, at)));
    let (corners, mut carriers) = (Vec::from_iter(room.corners()), Vec::<Carrier>::new());
    for carrier in given.into_iter().chain(walls) {
        if !carriers.iter().any(|known| known.is_same(&carrier, &corners, slack)) {
            carriers.push(carrier);
        }
    }
    for circle in carriers.clone() {
        let mut lines = carriers.iter().filter(|it| !it.is_circle());
        if let Carrier::Circle { center, .. } = circle
            && !lines.any(|line| line.crossings(&circle, slack).len() == 2)
        {
            carriers.push(Carrier::level(1, center.y));
        }
    }
    carriers.sort_by_key(|carrier| (carrier.is_circle(), carrier.as_level().is_none()));
    carriers
}

fn halves(room: Bounds2, carriers: &[Carrier], slack: f64) -> Vec<HalfSegment> {
    let room = room.grown(slack);
    let (mut corners, mut stops) = (PointPool::new(slack), vec![Vec::new(); carriers.len()]);
    // The first crossing at a place stands for it, and those of the first carriers are the surest.
    for (later, carrier) in carriers.iter().enumerate() {
        for (earlier, other) in carriers[..later].iter().enumerate() {
            for point in other.crossings(carrier, slack).into_iter().filter(|&at| room.contains(at))
            {
                let corner = corners.insert(point);
                stops[earlier].push(corner);
                stops[later].push(corner);
            }
        }
    }
    let (points, mut halves) = (corners.points(), Vec::new());
    for (index, (carrier, mut stops)) in carriers.iter().zip(stops).enumerate() {
        stops.sort_by_number(|&it| carrier.place(points[it]));
        stops.dedup();
        if carrier.is_circle() && stops.len() > 1 {
            stops.push(stops[0]);
        }
        for pair in stops.windows(2) {
            let segment = carrier.segment(points[pair[0]], points[pair[1]], true);
            if room.contains(segment.curve().at(OFF_MIDDLE)) {
                let half = |tail, segment| HalfSegment {
                    carrier: index,
                    tail,
                    segment,
                    next: 0,
                    cell: None,
                };
                halves.extend([half(pair[0], segment), half(pair[1], segment.reversed())]);
            }
        }
    }
    halves
}

/// Leads each half on to the one that turns most to its left.
fn link(halves: &mut [HalfSegment]) {
    let mut order: Vec<usize> = (0..halves.len()).collect();
    order.sort_by_key(|&half| halves[half].tail);
    let mut links = Vec::new();
    for fan in order.chunk_by(|&a, &b| halves[a].tail == halves[b].tail) {
        // Tangent carriers leave in one direction, so each is followed a little way.
        let chords = fan.iter().map(|&it| (halves[it].segment.to - halves[it].segment.from).norm());
        let step = chords.fold(f64::INFINITY, f64::min) / 8.0;
        let bearing = |half: usize| {
            let segment = &halves[half].segment;
            let turn = segment
                .bend
                .map_or(0.0, |it| step / if it.is_left { it.radius } else { -it.radius });
            (angle_of(segment.tangent(segment.from)) + turn).rem_euclid(std::f64::consts::TAU)
        };
        let mut fan: Vec<(f64, usize)> = fan.iter().map(|&half| (bearing(half), half)).collect();
        fan.sort_by_number(|it| it.0);
        links.extend((0..fan.len()).map(|k| (fan[(k + 1) % fan.len()].1 ^ 1, fan[k].1)));
    }
    links.into_iter().for_each(|(half, next)| halves[half].next = next);
}

/// Near the middle of the chord that leaves the longest side at a right angle.
fn inner_point(figure: &Figure) -> Point2 {
    let length = |segment: &&Segment| (segment.to - segment.from).norm_squared();
    let Some(longest) = figure.segments.iter().max_by(|a, b| length(a).total_cmp(&length(b)))
    else {
        return figure.bounds.center();
    };
    let start = longest.curve().at(OFF_MIDDLE);
    let way = left_of(longest.tangent(start));
    let crossings = figure.crossings(start, way);
    let chords = crossings.chunks_exact(2).map(|pair| [pair[0].0, pair[1].0]);
    let [near, far] = chords.min_by(|a, b| a[0].abs().total_cmp(&b[0].abs())).unwrap_or_default();
    start + way * crate::geometry::lerp(near, far, OFF_MIDDLE)
}
