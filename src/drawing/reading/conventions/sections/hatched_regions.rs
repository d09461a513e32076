//! The regions of a view that hold given points: what separate hatching lines cover.

use std::collections::{BTreeMap, BTreeSet};

use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, PositionInTriangulation, Triangulation};

use crate::drawing::{Style, View};
use crate::geometry::{BoxIndex, Curve2, Point2};

type Mesh = ConstrainedDelaunayTriangulation<spade::Point2<f64>>;
type Triangles = BTreeSet<FixedFaceHandle<InnerTag>>;

/// Between the points of an outline on an arc.
const ARC_STEP: f64 = 0.02;
/// Points are moved to a grid of this share of the view, so that ends which meet are one vertex.
const GRID: f64 = 1e-5;

/// The outlines of the regions, bounded by solid lines, that hold any of the points.
pub fn around(seeds: &[Point2], view: &View) -> Vec<Vec<Point2>> {
    if seeds.is_empty() {
        return Vec::new();
    }
    let mesh = triangulate(view);
    let mut covered = Triangles::new();
    for seed in seeds {
        if let PositionInTriangulation::OnFace(face) = mesh.locate([seed.x, seed.y].into())
            && !covered.contains(&face)
        {
            covered.extend(flood(&mesh, face).unwrap_or_default());
        }
    }
    outlines(&mesh, &covered)
}

fn triangulate(view: &View) -> Mesh {
    let solid = view.strokes.iter().filter(|stroke| stroke.style == Style::Solid);
    let curves: Vec<&Curve2> = solid.map(|stroke| &stroke.curve).collect();
    let ends: Vec<Point2> = curves.iter().flat_map(|curve| curve.ends()).collect();
    let index = BoxIndex::new(ends.iter().map(|&end| crate::geometry::Bounds2::of([end])));
    let grid = GRID * view.bounds().size().max();
    let reach = 100.0 * grid;
    // The first of the ends that meet at a place stands for them all.
    let shared = |point: Point2| index.near(point, reach).first().map_or(point, |&end| ends[end]);
    let mut mesh = Mesh::new();
    for curve in curves {
        let near = index.overlapping(curve.bounds().grown(reach)).into_iter().map(|end| ends[end]);
        let joints = near.filter(|&end| curve.distance(end) <= reach);
        let mut stops: Vec<(f64, Point2)> = joints.map(|end| (curve.nearest(end), end)).collect();
        stops.extend(crate::geometry::fractions(curve.steps(ARC_STEP)).map(|t| (t, curve.at(t))));
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let on_grid = stops.iter().map(|&(_, at)| shared(at).map(|x| (x / grid).round() * grid));
        let vertices: Vec<_> = on_grid.flat_map(|at| mesh.insert([at.x, at.y].into())).collect();
        for link in vertices.windows(2).filter(|link| link[0] != link[1]) {
            mesh.try_add_constraint(link[0], link[1]);
        }
    }
    mesh
}

/// The triangles that can be reached without crossing a line, unless they leak out of the view.
fn flood(mesh: &Mesh, start: FixedFaceHandle<InnerTag>) -> Option<Triangles> {
    let (mut region, mut open) = (Triangles::from([start]), vec![start]);
    while let Some(face) = open.pop() {
        for edge in mesh.face(face).adjacent_edges() {
            if !mesh.is_constraint_edge(edge.as_undirected().fix()) {
                let next = edge.rev().face().as_inner()?.fix();
                open.extend(region.insert(next).then_some(next));
            }
        }
    }
    Some(region)
}

fn outlines(mesh: &Mesh, covered: &Triangles) -> Vec<Vec<Point2>> {
    let mut onward: BTreeMap<FixedVertexHandle, Vec<FixedVertexHandle>> = BTreeMap::new();
    for edge in covered.iter().flat_map(|&face| mesh.face(face).adjacent_edges()) {
        if edge.rev().face().as_inner().is_none_or(|beyond| !covered.contains(&beyond.fix())) {
            onward.entry(edge.from().fix()).or_default().push(edge.to().fix());
        }
    }
    let starts: Vec<FixedVertexHandle> = onward.keys().copied().collect();
    let walk = |start: FixedVertexHandle| {
        let vertices = std::iter::successors(Some(start), |at| onward.get_mut(at)?.pop()).skip(1);
        vertices.map(|at| <[f64; 2]>::from(mesh.vertex(at).position()).into()).collect::<Vec<_>>()
    };
    starts.into_iter().map(walk).filter(|outline| outline.len() > 2).collect()
}
