//! The part as it stands after each feature, in facets.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use super::History;
use super::tool::{Op, Tool};
use crate::geometry::figure::left_of;
use crate::geometry::{Point2, Point3, Polyhedron, Vector2, Vector3};
use crate::solid::{FaceId, Mesh};
use crate::support::{Budget, Exhausted};

/// Facets to a whole turn: enough for a picture.
const FACETS: usize = 48;
/// Links across a fillet at an extrusion's end.
const RIM_LINKS: usize = 4;

/// Facets that meet at more than this angle are of two faces.
const CREASE: f64 = 25_f64.to_radians();

/// The part as it stands after some feature, ready to be shown.
pub(crate) struct Snapshot {
    pub mesh: Mesh,
    /// The links along which faces meet at an angle.
    pub creases: Vec<Vec<Point3>>,
}

impl Snapshot {
    fn of(part: &Polyhedron) -> Self {
        let facets = part.triangles();
        let areas: Vec<Vector3> = facets.iter().map(|[a, b, c]| (b - a).cross(&(c - a))).collect();
        let is_smooth = |a: usize, b: usize| areas[a].angle(&areas[b]) < CREASE;
        let key = |point: Point3| <[u64; 3]>::from(point.map(f64::to_bits));
        let mut fans: BTreeMap<[u64; 3], Vec<usize>> = BTreeMap::new();
        for (facet, corners) in facets.iter().enumerate() {
            corners.iter().for_each(|&corner| fans.entry(key(corner)).or_default().push(facet));
        }
        let (mut mesh, mut creases) = (Mesh::default(), Vec::new());
        for (facet, corners) in facets.iter().enumerate() {
            mesh.triangles.push([0, 1, 2].map(|k| mesh.positions.len() as u32 + k));
            mesh.faces.push(FaceId::from(0));
            for (from, to) in (0..3).map(|k| (corners[k], corners[(k + 1) % 3])) {
                let fan = || fans[&key(from)].iter().copied();
                let normal: Vector3 =
                    fan().filter(|&it| is_smooth(facet, it)).map(|it| areas[it]).sum();
                mesh.positions.push(from);
                mesh.normals.push(normal.try_normalize(0.0).unwrap_or_else(Vector3::z));
                let is_crease =
                    fan().any(|it| it > facet && facets[it].contains(&to) && !is_smooth(facet, it));
                creases.extend(is_crease.then(|| vec![from, to]));
            }
        }
        Self { mesh, creases }
    }
}

impl History {
    /// The part after each feature.
    pub(crate) fn replay(&self, budget: &Budget) -> Result<Vec<Snapshot>, Exhausted> {
        let mut part = Polyhedron::default();
        let mut snapshots = Vec::new();
        for feature in &self.features {
            let mut bodies = Vec::new();
            for tool in feature.tools(&self.parameters) {
                budget.check()?;
                // A cut that is flush with a face would leave a film of it.
                bodies.push(body(&tool, if tool.op == Op::Cut { self.tolerance } else { 0.0 }));
            }
            // Joined in pairs, so that no body is gone over more than a few times.
            while bodies.len() > 1 {
                budget.check()?;
                bodies = bodies
                    .chunks(2)
                    .map(|pair| pair[1..].iter().fold(pair[0].clone(), |a, b| a.union(b)))
                    .collect();
            }
            for all in &bodies {
                part = if feature.adds() { part.union(all) } else { part.difference(all) };
            }
            snapshots.push(Snapshot::of(&part));
        }
        Ok(snapshots)
    }
}

fn body(tool: &Tool, growth: f64) -> Polyhedron {
    let points: Vec<Point2> = tool
        .figure
        .segments
        .iter()
        .flat_map(|it| it.polyline(1.001 * TAU / FACETS as f64))
        .collect();
    let inset = |index: usize, by: f64| {
        let [before, point, after] =
            [points.len() - 1, 0, 1].map(|step| points[(index + step) % points.len()]);
        let [a, b]: [Vector2; 2] =
            [point - before, after - point].map(|way| left_of(way.normalize()));
        point + (a + b) * by / (1.0 + a.dot(&b)).max(0.1)
    };
    let [from, to] = tool.range;
    let upright = if tool.chart.is_turned {
        let grown = |index: usize| {
            let point = inset(index, -growth);
            Point2::new(if points[index].x <= growth { 0.0 } else { point.x }, point.y)
        };
        let section = [(0..points.len()).map(grown).collect()];
        let facets = ((to - from) / TAU * FACETS as f64).ceil().max(3.0);
        Polyhedron::revolution(&section, (to - from).to_degrees(), facets as usize).rotate(
            0.0,
            0.0,
            from.to_degrees(),
        )
    } else {
        // A prism with a ring of corners at each whole height, which are then put in their places.
        let heights = rings(tool, growth);
        let layers = heights.len() - 1;
        Polyhedron::extrusion(std::slice::from_ref(&points), layers as f64, layers).warp(|corner| {
            let gap = |&index: &usize| (points[index] - corner.xy()).norm_squared();
            let index = (0..points.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
            let height = heights[(corner.z.round() as usize).min(layers)];
            let point = inset(index, tool.inset(height) - growth);
            Point3::new(point.x, point.y, height)
        })
    };
    let (chart, frame) = (tool.chart, tool.chart.frame);
    // A warp must not turn the body inside out, so a mirror image is made beforehand.
    let hand = frame.right.cross(&frame.up).dot(&frame.towards).signum();
    let upright = if hand < 0.0 { upright.mirror(Vector3::x()) } else { upright };
    upright.warp(|corner| {
        chart.origin
            + frame.raise(Vector2::new(hand * corner.x, corner.y))
            + frame.towards * corner.z
    })
}

/// The heights at which an extrusion's walls bend, ascending.
fn rings(tool: &Tool, growth: f64) -> Vec<f64> {
    let depths = tool.rims.map(|rim| {
        let links = rim.map_or(0, |rim| if rim.is_round { RIM_LINKS } else { 1 });
        let depth = |link: usize| {
            rim.map_or(0.0, |it| it.size) * (1.0 - (TAU / 4.0 * link as f64 / links as f64).cos())
        };
        [-growth].into_iter().chain((1..=links).map(depth)).collect::<Vec<f64>>()
    });
    let bottom = depths[0].iter().map(|depth| tool.range[0] + depth);
    bottom.chain(depths[1].iter().rev().map(|depth| tool.range[1] - depth)).collect()
}
