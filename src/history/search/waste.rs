//! Scores a tool by what it wastes.
//!
//! Each face of the solid has to be one side of some figure. Any further side is waste, and so is
//! each step. All costs are counted in sides.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::TAU;
use std::ops::Range;

use super::contour::{Contour, ContourSide};
use super::family::FaceRole;
use super::zones::{Request, Zones};
use crate::history::tool::Op;

/// What a step costs beside its figure, in sides.
pub(super) const STEP: f64 = 3.0;
/// What the step that leaves nothing to build is worth.
pub(super) const FINISH: f64 = 100.0;
/// A flat face across a revolution's axis is no more than a length.
const SHOULDER: f64 = 0.3;

impl Zones<'_> {
    /// The waste of a step, less the faces that it makes. A face that it makes only part of counts
    /// for much less. `None` if it is of no use.
    pub fn waste_beside_sides(&self, region: &[usize], slabs: &Range<usize>) -> Option<f64> {
        let Request { target, progress, weights, only_holes, .. } = self.request;
        let mut parted: BTreeMap<usize, usize> = BTreeMap::new();
        let faces = region.iter().flat_map(|&cell| self.faces_in(cell, slabs));
        faces.for_each(|face| *parted.entry(face).or_default() += 1);
        let is_wall = |face: &usize| self.family.roles[*face] == Some(FaceRole::Wall);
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
            Op::Add => weights.adding - weights.bulk * f64::from(built) / progress.unbuilt as f64,
            // The outside of a turned body is better added than cut round.
            Op::Cut if self.family.chart.is_turned && !parted.keys().any(is_bore) => 1.5 + walls,
            Op::Cut => 0.0,
        };
        // Of two tools that waste nothing, the one that makes more leaves less to go wrong.
        let made = walls + caps + 0.05 * walls.min(20.0);
        Some(STEP + way + weights.breaking_a_chain * (left as f64).min(20.0) - made)
    }

    pub fn cost_of(&self, side: &ContourSide) -> f64 {
        match side.carrier.as_level() {
            Some((0, 0.0)) if self.family.chart.is_turned => 0.0,
            Some((1, _)) if self.family.chart.is_turned => SHOULDER,
            Some(_) => 1.0,
            None if side.is_held => 1.0,
            None => 1.5,
        }
    }

    pub fn cost_of_all(&self, contour: &Contour) -> f64 {
        let sides: f64 = contour.sides.iter().map(|side| self.cost_of(side)).sum();
        let is_sector = self.family.levels[1] - self.family.levels[0] < TAU;
        let for_its_shape = match self.family.chart.is_turned {
            true if is_sector => 2.0,
            true => 0.0,
            // A disc is better found as a revolution, which knows what else is on its axis.
            false if contour.sides.len() == 1 => 2.0,
            false if contour.is_rectangle() => -1.0,
            false => 0.0,
        };
        sides + for_its_shape
    }
}
