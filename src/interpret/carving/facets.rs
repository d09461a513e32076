//! A stock with features cut from it, as flat facets. Mesh booleans always close, so this is what
//! is shown where the exact faces do not.

use std::collections::BTreeSet;
use std::f64::consts::TAU;
use std::sync::Arc;

use rayon::prelude::*;

use super::feature::Feature;
use super::figure::{Segment, left_of};
use super::surfaces::Surfaces;
use super::tool::{Sweep, Tool, Walls};
use crate::geometry::{Frame, Point2, Point3, Polyhedron, Vector2};
use crate::solid::{Solid, SurfaceId, TrueSurfaces};
use crate::support::{Budget, Exhausted};

/// Facets to a whole turn, which keeps the volume of a cylinder within 0.1 %.
const FACETS: usize = 96;
/// Tools that only just meet would leave a film standing between them, so each is grown by a share
/// of the tolerance. Where the first leaves faces that touch, the next may not.
const GROWTHS: [f64; 3] = [0.125, 1.0, 4.0];

/// Each cut goes over the whole part, so this many tools are joined and cut as one.
const BATCH: usize = 8;

/// The largest piece that is left, if any is.
pub(super) fn faceted(
    stock: &Tool,
    features: &[Arc<Feature>],
    surfaces: &Surfaces,
    budget: &Budget,
) -> Result<Option<Solid>, Exhausted> {
    let tools: Vec<&Tool> = features.iter().flat_map(|feature| feature.tools.iter()).collect();
    let faces = tools.iter().chain([&stock]).flat_map(|tool| tool.faces(0.0));
    let used: BTreeSet<SurfaceId> = faces.map(|(surface, _)| surface).collect();
    let used: Vec<_> = used.into_iter().map(|surface| surfaces.all[surface]).collect();
    let mut solid = None;
    for growth in GROWTHS.map(|share| share * surfaces.tolerance) {
        let mut part = body(stock, surfaces, 0.0);
        let batches = tools.par_chunks(BATCH).map(|batch| {
            budget.check()?;
            let bodies = batch.iter().map(|tool| body(tool, surfaces, growth));
            Ok(bodies.reduce(|a, b| a.union(&b)).unwrap_or_default())
        });
        for cutter in batches.collect::<Result<Vec<Polyhedron>, Exhausted>>()? {
            budget.check()?;
            let left = part.difference(&cutter);
            part = if left.is_empty() { part } else { left };
        }
        let pieces = part.pieces();
        let largest = pieces.iter().max_by(|a, b| a.volume().total_cmp(&b.volume()));
        let next = largest.map(Polyhedron::triangles).and_then(|facets| {
            let solid = Solid::from_facets(&facets, 3.0 * TAU / FACETS as f64).ok()?;
            let true_surfaces =
                TrueSurfaces { surfaces: used.clone(), tolerance: growth.max(surfaces.tolerance) };
            Some(solid.standing_for(true_surfaces, &facets))
        });
        solid = next.or(solid);
        if solid.as_ref().is_some_and(|it| it.has_sound_mesh(budget) != Ok(false)) {
            break;
        }
    }
    Ok(solid)
}

fn body(tool: &Tool, surfaces: &Surfaces, growth: f64) -> Polyhedron {
    let onto = |surface: SurfaceId, point: Point3| {
        if surface == Surfaces::none() { point } else { surfaces.all[surface].foot(point) }
    };
    let sweeps = tool.sweeps.iter().map(|sweep| match sweep {
        Sweep::Extrusion { frame, walls, ends } => {
            let middle = walls.figure.bounds.center();
            let [low, high] =
                ends.map(|(height, plane)| frame.height(onto(plane, frame.lift(middle, height))));
            let loops = polygons(walls, growth, |surface, point| {
                frame.project(onto(surface, frame.lift(point, low.midpoint(high))))
            });
            let prism = Polyhedron::extrusion(&loops, high - low + 2.0 * growth, 1);
            placed(&prism, frame, Point2::origin(), low - growth)
        }
        Sweep::Revolution { axis, walls } => {
            let in_space = |point: Point2| axis.at(0.0) + axis.roll(point.coords, Vector2::x());
            let mut loops = polygons(walls, growth, |surface, point| {
                if point.x > 0.0 { axis.unroll(onto(surface, in_space(point))) } else { point }
            });
            loops
                .iter_mut()
                .flatten()
                .filter(|point| point.x <= 2.0 * growth)
                .for_each(|point| point.x = 0.0);
            placed(&Polyhedron::revolution(&loops, 360.0, FACETS), &axis.frame, axis.center, 0.0)
        }
    });
    sweeps.reduce(|a, b| a.intersection(&b)).unwrap_or_default()
}

fn placed(body: &Polyhedron, frame: &Frame, origin: Point2, height: f64) -> Polyhedron {
    body.warp(|point| frame.lift(origin + point.xy().coords, height + point.z))
}

/// The outer loop counter-clockwise and the islands clockwise, grown by a little. Each point is
/// moved `onto` its surface, which it may share with a tool that was drawn slightly apart.
fn polygons(
    walls: &Walls,
    growth: f64,
    onto: impl Fn(SurfaceId, Point2) -> Point2,
) -> Vec<Vec<Point2>> {
    let mut joints = walls.joints();
    let polygon = |(place, chain): (usize, &[Segment])| {
        let mut points = Vec::new();
        for [(before, _), (own, segment)] in joints.by_ref().take(chain.len()) {
            let mut along = segment.polyline(1.001 * TAU / FACETS as f64);
            along[0] = onto(before, along[0]);
            points.extend(along.into_iter().map(|point| onto(own, point)));
        }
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
            point + (a + b) * growth / (1.0 + a.dot(&b)).max(0.5)
        };
        (0..count).map(grown).collect()
    };
    walls.figure.loops().enumerate().map(polygon).collect()
}
