//! What a pocket must be like to be believed when only its own view speaks for it. Any closed
//! region can be explained by sinking it, so such a pocket is little evidence of itself.

use super::feature::{Basis, Feature, Wall};
use super::rays::{Hit, is_inside};
use super::scan::FINEST;
use super::workpiece::{WHOLE_RAY, Workpiece};
use crate::geometry::Surface;

/// A long cut meets some lines by chance, so it must meet this share of its depth.
const BORNE_OUT: f64 = 0.5;
/// Of the length of a pocket's walls.
const MOST_FINS: f64 = 0.4;

impl Workpiece<'_> {
    /// Whether a pocket is no slit, lies in no slope, and leaves walls and not fins. None of that
    /// is asked if other views bear it out, which they do by the length `borne_out` of their lines.
    /// No pocket leaves a mere film of a floor, or is sunk askew to a guessed one.
    pub fn is_plausible(&self, feature: &Feature, basis: Basis, borne_out: f64) -> bool {
        let Some(site) = &feature.site else { return true };
        let before = self.along(&site.plumb);
        let after = feature.cut(&site.plumb, &before, WHOLE_RAY, self.tolerance());
        let after = after.unwrap_or_else(|| before.clone());
        let depth = match (site.is_blind, &before[..]) {
            (false, [first, .., last]) => last.distance - first.distance,
            _ => thicknesses(&before).sum::<f64>() - thicknesses(&after).sum::<f64>(),
        };
        let is_a_slope = |face: &Hit| match &self.surfaces.all[face.surface] {
            Surface::Plane(plane) => plane.normal.dot(&site.plumb.way).abs() < 0.99,
            Surface::Turned(_) => false,
        };
        let is_askew = site.is_level && before.first().is_some_and(is_a_slope);
        let films = |hits| thicknesses(hits).filter(|&it| it < FINEST * self.tolerance()).count();
        if films(&after) > films(&before) || (is_askew && basis >= Basis::Level) {
            return false;
        } else if borne_out > BORNE_OUT * depth {
            return true;
        }
        let is_a_fin =
            |wall: &&Wall| wall.rays.map(|ray| is_inside(&self.along(&ray), 0.0)) == [true, false];
        let fins: f64 = site.walls.iter().filter(is_a_fin).map(|wall| wall.length).sum();
        depth <= site.deepest
            && !is_askew
            && fins <= MOST_FINS * site.walls.iter().map(|wall| wall.length).sum::<f64>()
    }
}

fn thicknesses(hits: &[Hit]) -> impl Iterator<Item = f64> {
    hits.chunks_exact(2).map(|pair| pair[1].distance - pair[0].distance)
}
