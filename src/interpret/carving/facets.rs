//! A stock with features cut from it, as flat facets. Mesh booleans always close, so this is what
//! is shown where the exact faces do not.

use std::f64::consts::TAU;
use std::sync::Arc;

use manifold_rust::linalg::{Vec2, Vec3};
use manifold_rust::manifold::Manifold;

use super::feature::Feature;
use super::figure::{Figure, left_of};
use super::tool::{Sweep, Tool};
use crate::geometry::{Frame, Point2, Point3};
use crate::solid::Solid;
use crate::solid::carving::triangles;
use crate::support::{Budget, Exhausted};

/// Facets to a whole turn, which keeps the volume of a cylinder within 0.1 %.
const FACETS: usize = 96;

/// The largest piece that is left, if any is.
pub(super) fn faceted(
    stock: &Tool,
    features: &[Arc<Feature>],
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Solid>, Exhausted> {
    let mut part = body(stock, 0.0);
    for tool in features.iter().flat_map(|feature| feature.tools.iter()) {
        budget.check()?;
        // Tools that only just meet would leave a film standing between them.
        let left = part.difference(&body(tool, tolerance / 2.0));
        part = if left.is_empty() { part } else { left };
    }
    let pieces = part.decompose();
    let largest = pieces.iter().max_by(|a, b| a.volume().total_cmp(&b.volume()));
    Ok(largest
        .and_then(|piece| Solid::from_facets(&triangles(piece), 3.0 * TAU / FACETS as f64).ok()))
}

fn body(tool: &Tool, growth: f64) -> Manifold {
    let sweeps = tool.sweeps.iter().map(|sweep| match sweep {
        Sweep::Extrusion { frame, walls, ends: [(low, _), (high, _)] } => {
            let loops = polygons(&walls.figure, growth, |_| false);
            let prism =
                Manifold::extrude(&loops, high - low + 2.0 * growth, 0, 0.0, Vec2::new(1.0, 1.0));
            placed(&prism, frame, Point2::origin(), low - growth)
        }
        Sweep::Revolution { axis, walls } => {
            let loops = polygons(&walls.figure, growth, |point| point.x <= 2.0 * growth);
            placed(&Manifold::revolve(&loops, FACETS as i32, 360.0), &axis.frame, axis.center, 0.0)
        }
    });
    sweeps.reduce(|a, b| a.intersection(&b)).unwrap_or_default()
}

fn placed(body: &Manifold, frame: &Frame, origin: Point2, height: f64) -> Manifold {
    body.warp(|point| {
        let at: Point3 =
            frame.lift(Point2::new(origin.x + point.x, origin.y + point.y), height + point.z);
        *point = Vec3::new(at.x, at.y, at.z);
    })
}

/// The outer loop counter-clockwise and the islands clockwise, grown by a little.
fn polygons(figure: &Figure, growth: f64, is_on_axis: impl Fn(Point2) -> bool) -> Vec<Vec<Vec2>> {
    let polygon = |(place, chain): (usize, &[super::figure::Segment])| {
        let mut points: Vec<Point2> =
            chain.iter().flat_map(|it| it.polyline(1.001 * TAU / FACETS as f64)).collect();
        points.dedup();
        let area: f64 = points
            .iter()
            .zip(points.iter().cycle().skip(1))
            .map(|(a, b)| a.coords.perp(&b.coords))
            .sum();
        if (area > 0.0) != (place == 0) {
            points.reverse();
        }
        let count = points.len();
        let grown = |at: usize| {
            let [before, point, after] = [count - 1, 0, 1].map(|step| points[(at + step) % count]);
            let [a, b] = [point - before, after - point]
                .map(|way| -left_of(way.try_normalize(0.0).unwrap_or_default()));
            let moved = point + (a + b) * growth / (1.0 + a.dot(&b)).max(0.5);
            Vec2::new(if is_on_axis(point) { 0.0 } else { moved.x }, moved.y)
        };
        (0..count).map(grown).collect()
    };
    figure.loops().enumerate().map(polygon).collect()
}
