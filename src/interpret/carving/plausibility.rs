//! What a pocket must be like to be believed when only its own view speaks for it. Any closed
//! region can be explained by sinking it, so such a pocket is little evidence of itself.

use super::feature::{Basis, Feature, Kind};
use super::proposals::Evidence;
use super::rays::{Hit, Ray, is_inside};
use super::scan::FINEST;
use super::workpiece::{WHOLE_RAY, Workpiece};
use crate::geometry::Surface;

/// What is asked of a pocket's surroundings.
#[derive(Clone, Debug)]
pub(super) struct Site {
    /// Down through its floor.
    pub plumb: Ray,
    /// The most material that it may take along that.
    pub deepest: f64,
    pub is_blind: bool,
    /// It has a floor that is square to the plumb.
    pub is_level: bool,
    pub walls: Vec<Wall>,
}

/// One side of a pocket.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub length: f64,
    /// From its face, and from as far into it as the thinnest wall is thick.
    pub rays: [Ray; 2],
}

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

/// A long cut meets some lines by chance, so it must meet this share of its depth.
const BORNE_OUT: f64 = 0.5;
/// Of the length of a pocket's walls.
const MOST_FINS: f64 = 0.4;
/// The share of its girth that a pocket must explain for nothing, if its depth is only a level of
/// the part. One on a worse basis owes half as much again, or twice as much.
const DOUBT: f64 = 0.2;
/// It owes this share of the side of a cube as large as it, too.
const BULK: f64 = 0.6;
/// Of its girth.
const HANDICAP: f64 = 0.015;

impl Evidence<'_> {
    /// The length of line that is held against a feature for having no depth that a view shows.
    pub fn doubt(&self, feature: &Feature) -> f64 {
        let share = match feature.basis {
            _ if matches!(feature.kind, Kind::Counterbore(_) | Kind::Countersink(_))
                && feature.seen.is_some()
                && feature.basis < Basis::Unlikely =>
            {
                0.0
            }
            // No view has a circle or a centre line for its axis.
            Basis::Usual if feature.seen.is_none() => 0.5,
            Basis::Level => 1.0,
            Basis::Invented => 1.5,
            Basis::Unlikely => 2.0,
            _ => 0.0,
        };
        // Of two guesses at the same lines, the one that takes less material is the safer.
        let bulk = feature.bounds.common(&self.stock).size().product().max(0.0).cbrt();
        share * DOUBT * self.girth(feature) + if share > 0.0 { BULK * bulk } else { 0.0 }
    }

    /// The length of line by which a feature must better a finished part to be added to it. Among
    /// very many large cuts, some mend a line or two by chance.
    pub fn handicap(&self, feature: &Feature) -> f64 {
        let is_sure = feature.breaks_an_edge() || feature.basis <= Basis::Through;
        if is_sure { 0.0 } else { HANDICAP * self.girth(feature) }
    }

    /// The length round its box, as its own view shows that, or else at its broadest.
    fn girth(&self, feature: &Feature) -> f64 {
        let size = feature.bounds.common(&self.stock).size();
        let seen = feature.seen.map(|seen| self.layouts[seen.view].frame().flatten(size));
        2.0 * seen.map_or(size.sum() - size.min(), |size| size.abs().sum())
    }
}

fn thicknesses(hits: &[Hit]) -> impl Iterator<Item = f64> {
    hits.chunks_exact(2).map(|pair| pair[1].distance - pair[0].distance)
}
