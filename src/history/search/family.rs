//! All the sweeps along one direction, or about one axis, that the solid's faces can bound.
//!
//! The walls cut the chart's plane into cells, and the levels cut its range into slabs. A cell in
//! a slab is a zone, and a tool is a loop of cells over a run of slabs.

use std::f64::consts::TAU;

use super::carrier::Carrier;
use super::cells::Cells;
use super::progress::Progress;
use crate::geometry::{
    Bounds2, Bounds3, OFF_MIDDLE, Point2, Point3, Surface, Tolerance, Turned, Vector3, lerp,
};
use crate::history::target::{Target, TargetFace};
use crate::history::tool::Chart;
use crate::support::Sort;

/// A family with more zones than this would take too long.
const MOST_ZONES: usize = 400_000;
/// A part with more directions than this is no longer a few extrusions.
const MOST_DIRECTIONS: usize = 32;
/// Cylinders that leave a wider gap than this are the rounded ends and corners of a profile.
const WIDEST_GAP: f64 = 160_f64.to_radians();
/// A face that leaves a gap of less than this goes right round, as far as its facets can tell.
const NO_GAP: f64 = 20_f64.to_radians();

/// Sectors whose ends differ by less than this many radians in all would give the same family.
const SAME_SECTOR: f64 = 1e-4;
/// So would directions with a sine below this. It is loose, since they come from drawn edges.
const SAME_DIRECTION: f64 = 1e-5;

pub(super) struct Family {
    pub chart: Chart,
    pub cells: Cells,
    /// Ascending. The slabs lie between them.
    pub levels: Vec<f64>,
    /// What each face of the solid can be in these sweeps.
    pub roles: Vec<Option<FaceRole>>,
    bounds: Bounds3,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaceRole {
    Wall,
    /// Flat, and square to the direction or the axis.
    Cap,
}

/// How far beyond the plain families to look.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Scope {
    /// How far tools may reach beyond the part's box.
    pub margin: f64,
    /// Sweeps may run along any straight edge, and stop wherever a wall does.
    pub is_thorough: bool,
}

impl Family {
    /// The extrusions that may make the faces that are still open.
    pub fn extrusions(target: &Target, progress: &Progress, scope: Scope) -> Vec<Self> {
        let open: Vec<&TargetFace> =
            target.faces.iter().zip(&progress.open).filter(|it| *it.1 > 0).map(|it| it.0).collect();
        let directions = directions(target, &open, scope).into_iter().take(MOST_DIRECTIONS);
        directions.filter_map(|way| Self::along(way, target, progress, scope)).collect()
    }

    fn along(
        direction: Vector3,
        target: &Target,
        progress: &Progress,
        scope: Scope,
    ) -> Option<Self> {
        let (chart, slack) = (Chart::along(direction), target.slack);
        let [across, up, range] = [chart.frame.right, chart.frame.up, direction]
            .map(|way| reach(target, way, scope.margin));
        let room =
            Bounds2 { min: Point2::new(across[0], up[0]), max: Point2::new(across[1], up[1]) };
        let walls: Vec<_> =
            target.faces.iter().map(|face| Carrier::of(face, &chart, slack)).collect();
        let (mut carriers, mut levels, mut roles) = (Vec::new(), Vec::new(), Vec::new());
        let mut wall_ends = Vec::new();
        for ((face, &wall), &open) in target.faces.iter().zip(&walls).zip(&progress.open) {
            let level = face.level(direction, slack);
            roles.push(wall.map(|_| FaceRole::Wall).or(level.map(|_| FaceRole::Cap)));
            // A hole that breaks through an open wall still parts the material from the air there.
            let is_open_wall = |&other: &usize| walls[other].is_some() && progress.open[other] > 0;
            if open > 0 || face.neighbours.iter().any(is_open_wall) {
                carriers.extend(wall);
                levels.extend(level);
                wall_ends
                    .extend(wall.filter(|_| scope.is_thorough).map(|_| face.extent(direction)));
            }
        }
        let levels = ascending(levels.into_iter().chain(range).chain(wall_ends.concat()), slack);
        let upright = carriers.iter().filter(|it| matches!(it.as_level(), Some((0, _)))).count();
        let level = carriers.iter().filter(|it| matches!(it.as_level(), Some((1, _)))).count();
        let crossings = (carriers.len().pow(2) - upright.pow(2) - level.pow(2)) / 2;
        (crossings <= MOST_ZONES)
            .then(|| Self::new(chart, Cells::new(room, carriers, slack), levels, roles))
            .filter(|family| family.zones() <= MOST_ZONES)
    }

    /// The revolutions about each axis that the solid has a turned face about.
    pub fn revolutions(target: &Target) -> Vec<Self> {
        let mut is_taken = vec![false; target.faces.len()];
        let mut families = Vec::new();
        for chart in axes(target) {
            let is_own = |face: &TargetFace| {
                matches!(face.surface, Surface::Turned(_))
                    && Carrier::of(face, &chart, target.slack).is_some()
            };
            let own: Vec<usize> =
                (0..is_taken.len()).filter(|&it| is_own(&target.faces[it])).collect();
            if own.iter().all(|&face| is_taken[face]) {
                continue;
            }
            own.iter().for_each(|&face| is_taken[face] = true);
            let faces: Vec<&TargetFace> = own.iter().map(|&face| &target.faces[face]).collect();
            let is_cylinder = |face: &&TargetFace| face.surface.name() == "cylinder";
            let [from, to] = sector(&faces, &chart);
            if !faces.iter().all(is_cylinder) || to - from > TAU - WIDEST_GAP {
                families.push(Self::about(chart, &faces, [0.0, TAU], target));
            }
            let mut sectors: Vec<[f64; 2]> = Vec::new();
            for face in faces.iter().filter(|face| !is_cylinder(face)) {
                let range @ [from, to] = sector(&[face], &chart);
                let is_same =
                    |it: &[f64; 2]| (it[0] - from).abs() + (it[1] - to).abs() < SAME_SECTOR;
                if to - from < TAU - NO_GAP && !sectors.iter().any(is_same) {
                    sectors.push(range);
                    families.push(Self::about(chart, &faces, range, target));
                }
            }
        }
        families
    }

    fn about(chart: Chart, own: &[&TargetFace], range: [f64; 2], target: &Target) -> Self {
        let (direction, slack) = (chart.frame.towards, target.slack);
        let extents: Vec<Bounds2> = own
            .iter()
            .map(|face| Bounds2::of(face.corners().map(|at| chart.split(at).0)))
            .collect();
        let [low, high] = reach(target, direction, 0.0);
        let radius = Bounds2::around(extents.iter().copied()).max.x;
        let room =
            Bounds2 { min: Point2::new(0.0, low), max: Point2::new(beyond(radius, radius), high) };
        let near = chart.swept(room, range).grown(slack);
        let walls: Vec<Option<Carrier>> = (target.faces.iter())
            .map(|face| Some(face).filter(|it| it.bounds.overlaps(&near)))
            .map(|face| Carrier::of(face?, &chart, slack))
            .collect();
        let mut carriers: Vec<Carrier> = walls.iter().flatten().copied().collect();
        // A face that runs out into a round or slanting one needs a level just beyond that.
        let ends = extents.iter().flat_map(|it| [(it.min.y, -it.max.x), (it.max.y, it.max.x)]);
        let ends: Vec<(f64, f64)> = ends.collect();
        for &(end, step) in &ends {
            let is_here = |height: f64| (height - end).abs() <= slack;
            let is_met = ends.iter().any(|it| is_here(it.0) && it.1 * step < 0.0)
                || carriers.iter().any(|it| matches!(it.as_level(), Some((1, at)) if is_here(at)));
            let level = beyond(end, step);
            carriers
                .extend((!is_met && low < level && level < high).then(|| Carrier::level(1, level)));
        }
        let role = |(face, wall): (&TargetFace, &Option<Carrier>)| {
            wall.map(|_| {
                if matches!(face.surface, Surface::Plane(_)) {
                    FaceRole::Cap
                } else {
                    FaceRole::Wall
                }
            })
        };
        let roles = target.faces.iter().zip(&walls).map(role).collect();
        Self::new(chart, Cells::new(room, carriers, slack), range.into(), roles)
    }

    fn new(chart: Chart, cells: Cells, levels: Vec<f64>, roles: Vec<Option<FaceRole>>) -> Self {
        let bounds = chart.swept(cells.room, [levels[0], levels[levels.len() - 1]]);
        Self { chart, cells, levels, roles, bounds }
    }

    pub fn slabs(&self) -> usize {
        self.levels.len() - 1
    }

    /// How many there are. They are numbered cell by cell.
    pub fn zones(&self) -> usize {
        self.cells.all.len() * self.slabs()
    }

    pub fn zone_of(&self, point: Point3) -> Option<usize> {
        if !self.bounds.contains(point) {
            return None;
        }
        let (flat, along) = self.chart.split(point);
        let along = self.chart.counted_from(self.levels[0], along);
        let slab = self.levels.partition_point(|&level| level <= along).checked_sub(1)?;
        if slab < self.slabs() {
            Some(self.cells.locate(flat)? * self.slabs() + slab)
        } else {
            None
        }
    }

    /// A point in each zone, or a few round the axis.
    pub fn samples(&self) -> impl Iterator<Item = Point3> {
        let count = if self.chart.is_turned { 3 } else { 1 };
        let shares = (0..count).map(move |step| (f64::from(step) + OFF_MIDDLE) / f64::from(count));
        let alongs = self
            .levels
            .windows(2)
            .flat_map(move |slab| shares.clone().map(|share| lerp(slab[0], slab[1], share)));
        alongs.flat_map(move |along| {
            self.cells.all.iter().map(move |it| self.chart.join(it.inner_point, along))
        })
    }
}

/// How far tools may go either way along a direction. Only along x, y and z is that just as far
/// as the part does.
fn reach(target: &Target, way: Vector3, margin: f64) -> [f64; 2] {
    let bounds = target.bounds.grown(margin);
    let (middle, half) = (bounds.center().coords.dot(&way), bounds.size().dot(&way.abs()) / 2.0);
    match Tolerance::is_principal(way) {
        true => [middle - half, middle + half],
        false => [beyond(middle - half, -half), beyond(middle + half, half)],
    }
}

/// A round number that is past a place by a tenth of a signed size, or a little more.
pub(super) fn beyond(place: f64, size: f64) -> f64 {
    let step = 10_f64.powf((size.abs() / 5.0).log10().floor()) * size.signum();
    ((place + size / 10.0) / step).ceil() * step
}

/// Of values within the slack of each other, the first that came is kept.
fn ascending(values: impl Iterator<Item = f64>, slack: f64) -> Vec<f64> {
    let mut kept: Vec<f64> = Vec::new();
    for value in values {
        let place = kept.partition_point(|&known| known < value - slack);
        if kept.get(place).is_none_or(|&known| known > value + slack) {
            kept.insert(place, value);
        }
    }
    kept
}

/// x, y and z, the cylinders' axes, and an edge of each flat face that runs along none of those.
fn directions(target: &Target, open: &[&TargetFace], scope: Scope) -> Vec<Vector3> {
    // The front view looks along y, so that its figures have x to the right.
    let mut found = vec![Vector3::z(), -Vector3::y(), Vector3::x()];
    let complex = target.solid.complex();
    let is_flat = |face: &&&TargetFace| matches!(face.surface, Surface::Plane(_));
    for face in open.iter().filter(|it| !is_flat(it)).chain(open.iter().filter(is_flat)) {
        let is_wall =
            |way: &Vector3| Carrier::of(face, &Chart::along(*way), target.slack).is_some();
        let mut ways: Vec<Vector3> = match face.surface {
            Surface::Turned(turned) => {
                turned.as_cylinder().map(|_| turned.axis.direction()).into_iter().collect()
            }
            Surface::Plane(plane) => {
                let sides = face.pieces.iter().flat_map(|&piece| complex.faces[piece].sides());
                let curves = sides.map(|side| &complex.wireframe.edges[side.edge].curve);
                let edges = curves.filter(|it| it.is_straight()).map(|it| it.tangent(0.0));
                let mut edges: Vec<Vector3> = edges.collect();
                edges.sort_by_number(|it| it.amin());
                edges.extend(Vector3::z().cross(&plane.normal).try_normalize(Tolerance::ANGLE));
                edges.extend(scope.is_thorough.then_some(plane.normal));
                edges
            }
        };
        if !scope.is_thorough {
            ways.truncate(usize::from(!found.iter().any(is_wall)));
        }
        for way in ways {
            if !found.iter().any(|known| known.cross(&way).norm() < SAME_DIRECTION) {
                found.push(way * way[way.iamax()].signum());
            }
        }
    }
    found
}

/// The axis of each turned face. A sphere comes last, since it may share any through its centre.
fn axes(target: &Target) -> Vec<Chart> {
    let turned = target.faces.iter().filter_map(|face| match face.surface {
        Surface::Turned(turned) => Some(turned),
        Surface::Plane(_) => None,
    });
    let mut turned: Vec<_> = turned.collect();
    turned.sort_by_key(|it| it.as_sphere().is_some());
    let chart =
        |it: &Turned| Chart { frame: it.axis.frame, origin: it.axis.at(0.0), is_turned: true };
    turned.iter().map(chart).collect()
}

/// The angles between which some faces lie: all but the widest gap that they leave.
fn sector(faces: &[&TargetFace], chart: &Chart) -> [f64; 2] {
    let corners = faces.iter().flat_map(|face| face.corners()).map(|corner| chart.split(corner));
    let off_axis = corners.filter(|(flat, _)| flat.x > Tolerance::ANGLE.sqrt());
    let mut angles: Vec<f64> = off_axis.map(|(_, angle)| angle).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    widest.map_or([0.0, TAU], |gap| [gap[1] - TAU, gap[0]])
}
