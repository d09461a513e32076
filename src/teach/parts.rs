//! Seeded parts like those of a textbook: a block with steps, slots, slopes and holes.

use std::f64::consts::TAU;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::board::TOLERANCE;
use super::{Board, Facets, SIDES};
use crate::drawing::Stroke;
use crate::geometry::{Bounds3, Polyhedron, Vector3};
use crate::interpret::{Options, solve};
use crate::solid::Solid;
use crate::solid::blocks::{block, touches_itself};
use crate::support::{Budget, Exhausted};

/// The step of the grid that parts are carved on, in millimetres.
const STEP: f64 = 10.0;
const HOLE_RADIUS: f64 = STEP / 2.0;
/// A multiple of four, so that a hole's outlines are corners of its polygon.
const HOLE_FACETS: i32 = 32;
/// Volumes within this share of each other differ only by those facets.
const FACET_ERROR: f64 = 2e-3;

/// How hard an exercise is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Level {
    /// A step and a slot, square to the views
    #[default]
    Easy,
    /// A slope and a hole too
    Medium,
    /// More cuts, a notch and two holes
    Hard,
}

/// A way to cut material from the block.
#[derive(Clone, Copy)]
enum Removal {
    /// Along a whole edge of the block.
    Step,
    /// Right across a face.
    Slot,
    /// At a corner.
    Notch,
    /// A wedge off a whole edge.
    Slope,
    /// The slope at the upper right, which the front view shows edge on.
    Ramp,
}

/// What is cut from a block.
#[derive(Clone, Copy)]
pub(super) struct Recipe {
    cuts: &'static [Removal],
    holes: usize,
    /// In steps of the grid.
    least_depth: i32,
}

impl Level {
    #[cfg(feature = "window")]
    pub(crate) const ALL: [Self; 3] = [Self::Easy, Self::Medium, Self::Hard];

    /// `"easy"`, `"medium"` or `"hard"`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Easy => "easy",
            Self::Medium => "medium",
            Self::Hard => "hard",
        }
    }

    pub(super) fn recipe(self) -> Recipe {
        let (cuts, holes): (&[Removal], _) = match self {
            Self::Easy => (&[Removal::Step, Removal::Slot], 0),
            Self::Medium => (&[Removal::Step, Removal::Slope, Removal::Slot], 1),
            Self::Hard => (&[Removal::Step, Removal::Slope, Removal::Slot, Removal::Notch], 2),
        };
        Recipe { cuts, holes, least_depth: if self == Self::Easy { 3 } else { 4 } }
    }

    /// For a part with a sloping face that other cuts may bite into.
    pub(super) fn ramp(self) -> Recipe {
        let cuts: &[Removal] = match self {
            Self::Easy => &[Removal::Ramp, Removal::Step],
            Self::Medium => &[Removal::Ramp, Removal::Slot],
            Self::Hard => &[Removal::Ramp, Removal::Slot, Removal::Notch],
        };
        Recipe { cuts, holes: 0, least_depth: 4 }
    }
}

/// The regular octahedron, whose views have 13 solids.
#[cfg(feature = "window")]
pub(crate) fn octahedron() -> Option<Solid> {
    Solid::from_triangles(&Polyhedron::sphere(2.0 * STEP, 4).triangles()).ok()
}

/// The part of a level and a seed.
#[cfg(feature = "window")]
pub(crate) fn part(level: Level, seed: u64, budget: &Budget) -> Result<Solid, Exhausted> {
    Ok(PartPlan::random(level.recipe(), &mut Rng::with_seed(seed), budget)?.1)
}

/// A block of some size, in steps of the grid, and what is cut from it.
#[derive(Clone)]
pub(super) struct PartPlan {
    size: [i32; 3],
    cuts: Vec<(Removal, Polyhedron)>,
    holes: Vec<Hole>,
}

#[derive(Clone, Copy)]
struct Hole {
    axis: usize,
    through: [i32; 3],
}

impl PartPlan {
    /// A plan that carves a sound part, and that part.
    pub fn random(
        Recipe { cuts, holes, least_depth: least }: Recipe,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<(Self, Solid), Exhausted> {
        loop {
            budget.check()?;
            let size = [rng.i32(least + 1..=6), rng.i32(least..=4), rng.i32(3..=4)];
            let cuts = cuts.iter().map(|&cut| (cut, cut.tool(size, rng))).collect();
            let mut plan = Self { size, cuts, holes: Vec::new() };
            plan.drill(holes, rng);
            if plan.holes.len() == holes
                && let Some(solid) = plan.carve(budget)?
            {
                return Ok((plan, solid));
            }
        }
    }

    /// The same plan with one cut made elsewhere.
    pub fn varied(&self, rng: &mut Rng) -> Self {
        let mut plan = self.clone();
        let (cut, tool) = &mut plan.cuts[rng.u32(..self.cuts.len() as u32) as usize];
        *tool = cut.tool(self.size, rng);
        plan
    }

    /// The part, if it is a sound solid and every cut and hole removes material.
    pub fn carve(&self, budget: &Budget) -> Result<Option<Solid>, Exhausted> {
        let Some(mut body) = self.body() else { return Ok(None) };
        let flat = Solid::from_triangles(&body.triangles())
            .ok()
            .filter(|it| is_on_grid(it) && !touches_itself(it));
        if flat.is_none() || self.holes.is_empty() {
            return Ok(flat);
        }
        for hole in &self.holes {
            if !hole.is_clean(&body) {
                return Ok(None);
            }
            body = body.difference(&hole.tool(HOLE_RADIUS));
        }
        rounded(&body, budget)
    }

    fn body(&self) -> Option<Polyhedron> {
        let mut body = block([0; 3], self.size);
        let whole = body.volume();
        for (_, tool) in &self.cuts {
            let before = body.volume();
            body = body.difference(tool);
            if before - body.volume() < 0.99 * STEP.powi(3) {
                return None;
            }
        }
        let fills_its_box = (extent(&body).product() / whole - 1.0).abs() < FACET_ERROR;
        (fills_its_box && body.volume() >= 0.4 * whole && body.pieces().len() == 1).then_some(body)
    }

    /// Adds up to this many holes, where there is room for them.
    fn drill(&mut self, count: usize, rng: &mut Rng) {
        const TRIES: usize = 24;
        let Some(mut body) = self.body() else { return };
        for _ in 0..TRIES {
            let through = self.size.map(|extent| rng.i32(1..extent));
            let hole = Hole { axis: rng.u8(..3).into(), through };
            if self.holes.len() < count && hole.is_clean(&body) {
                body = body.difference(&hole.tool(HOLE_RADIUS));
                self.holes.push(hole);
            }
        }
    }
}

/// The solid with true cylinders that a faceted body stands for, found by solving its views.
fn rounded(body: &Polyhedron, budget: &Budget) -> Result<Option<Solid>, Exhausted> {
    const TRIED: u64 = 8;
    let Ok(facets) = Facets::of(&body.triangles()) else { return Ok(None) };
    let solutions = solve(&facets.views(&SIDES), &Options::default(), budget)?;
    let mut solids = (1..=TRIED).map_while(|number| solutions.solid(&number.into()).ok());
    Ok(solids.find(|solid| (solid.volume() / body.volume() - 1.0).abs() < FACET_ERROR))
}

/// Whether every edge ends on the squared paper, so that a student can draw it exactly.
pub(super) fn is_on_grid(solid: &Solid) -> bool {
    solid.three_views().views.iter().all(|view| are_on_grid(&view.strokes))
}

pub(super) fn are_on_grid(strokes: &[Stroke]) -> bool {
    let mut ends = strokes.iter().flat_map(|stroke| stroke.curve.ends());
    ends.all(|end| {
        end.iter().all(|x| (x - (x / Board::GRID).round() * Board::GRID).abs() < TOLERANCE)
    })
}

fn extent(body: &Polyhedron) -> Vector3 {
    Bounds3::of(body.triangles().into_iter().flatten()).size()
}

impl Removal {
    /// Cuts face the front, the right and the top, so that a pictorial view shows them.
    fn tool(self, size: [i32; 3], rng: &mut Rng) -> Polyhedron {
        let is_ramp = matches!(self, Self::Ramp);
        let along = if is_ramp { 1 } else { usize::from(rng.u8(..3)) };
        let mut across = [(along + 1) % 3, (along + 2) % 3];
        across.rotate_left(rng.u8(..2).into());
        let mut ends = [is_ramp || rng.bool(), false, true];
        let (mut low, mut high) = ([-1; 3], size.map(|extent| extent + 1));
        let depth = size.map(|extent| rng.i32(1 + i32::from(is_ramp)..extent));
        let bitten = match self {
            Self::Step | Self::Slope | Self::Ramp => across.to_vec(),
            Self::Notch => vec![0, 1, 2],
            Self::Slot => {
                low[across[1]] = rng.i32(1..size[across[1]] - 1);
                high[across[1]] = (low[across[1]] + rng.i32(1..=2)).min(size[across[1]] - 1);
                ends[2] = rng.bool();
                vec![across[0]]
            }
        };
        let (mut normal, mut corner) = (Vector3::zeros(), Vector3::zeros());
        for &axis in &bitten {
            let floor = if ends[axis] { size[axis] - depth[axis] } else { depth[axis] };
            (if ends[axis] { &mut low } else { &mut high })[axis] = floor;
            normal[axis] = if ends[axis] { 1.0 } else { -1.0 } / f64::from(depth[axis]);
            corner[axis] = STEP * f64::from(floor);
        }
        let tool = block(low, high);
        let (Self::Slope | Self::Ramp) = self else { return tool };
        // The box's inner corner is at 0 along the normal, and the slope at one step.
        let (offset, unit) = ((normal.dot(&corner) + STEP) / normal.norm(), normal.normalize());
        tool.beyond(unit, offset)
    }
}

impl Hole {
    fn tool(&self, radius: f64) -> Polyhedron {
        let length = 20.0 * STEP;
        let rod = Polyhedron::cylinder(length, [radius; 2], HOLE_FACETS);
        let rod = rod.translate(Vector3::new(0.0, 0.0, -length / 2.0));
        let [x, y] = [[0.0, 90.0], [90.0, 0.0], [0.0, 0.0]][self.axis];
        let [a, b, c] = self.through.map(|steps| STEP * f64::from(steps));
        rod.rotate(x, y, 0.0).translate(Vector3::new(a, b, c))
    }

    /// Whether it has a wall all round, and flat ends square to it.
    fn is_clean(&self, body: &Polyhedron) -> bool {
        let radius = 1.6 * HOLE_RADIUS;
        let plug = body.intersection(&self.tool(radius));
        let facets = f64::from(HOLE_FACETS);
        let section = facets / 2.0 * radius * radius * (TAU / facets).sin();
        plug.volume() > 0.0
            && (plug.volume() / (section * extent(&plug)[self.axis]) - 1.0).abs() < FACET_ERROR
    }
}

/// A random item. Unlike `Rng::choice`, it is the same on machines of 32 and of 64 bits.
pub(super) fn pick<T: Copy>(items: &[T], rng: &mut Rng) -> Option<T> {
    items.get(rng.u32(..items.len().max(1) as u32) as usize).copied()
}
