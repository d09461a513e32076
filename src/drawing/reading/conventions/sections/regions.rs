//! The regions that the solid lines of a view bound.

use std::collections::{BTreeMap, BTreeSet};

use spade::handles::{FixedFaceHandle, FixedVertexHandle, InnerTag};
use spade::{ConstrainedDelaunayTriangulation, PositionInTriangulation, Triangulation};

use crate::drawing::reading::curves::{Contacts, open_ends};
use crate::drawing::{Linework, Stroke, Style, View};
use crate::geometry::{Bounds2, BoxIndex, Curve2, FINE_STEP, Point2, Vector2, fractions};
use crate::support::Sort;

type Delaunay = ConstrainedDelaunayTriangulation<spade::Point2<f64>>;
type Triangles = BTreeSet<FixedFaceHandle<InnerTag>>;

/// Points are moved to a grid of this share of the view, so that ends which meet are one vertex.
const GRID: f64 = 1e-5;
/// A gap in an outline of up to this share of the view lets no hatching out.
const CRACK: f64 = 0.01;

/// A link that crosses a line by a rounding goes round by no more corners than this.
const MOST_DETOURS: usize = 4;

/// A closed region.
pub struct Region {
    pub outlines: Vec<Vec<Point2>>,
    /// A point well inside it.
    pub spot: Point2,
}

/// Every closed region.
pub fn all(view: &View) -> Vec<Region> {
    let mesh = triangulate(&walls(view), view.bounds());
    let mut faces: Vec<_> = mesh.inner_faces().collect();
    faces.sort_by_number_descending(|it| it.area());
    let (mut is_met, mut regions) = (Triangles::new(), Vec::new());
    for face in faces {
        if !is_met.contains(&face.fix()) {
            let (triangles, is_closed) = flood(&mesh, face.fix());
            let spot = <[f64; 2]>::from(face.center()).into();
            regions
                .extend(is_closed.then(|| Region { outlines: outlines(&mesh, &triangles), spot }));
            is_met.extend(triangles);
        }
    }
    regions
}

fn walls(view: &View) -> Vec<Curve2> {
    let solid = view.strokes.iter().filter(|stroke| stroke.style == Style::Solid);
    solid.map(|stroke| stroke.curve.clone()).collect()
}

/// The outlines of the regions, bounded by solid lines, that hold any of the points. The hatching
/// of a half section may end on its axis, where there is no such line.
pub fn around(seeds: &[Point2], view: &View) -> Vec<Vec<Point2>> {
    if seeds.is_empty() {
        return Vec::new();
    }
    let mut walls = walls(view);
    let (whole, hatched) = (view.bounds(), Bounds2::of(seeds.iter().copied()));
    for axis in (0..2)
        .filter(|&axis| !(hatched.min[axis]..=hatched.max[axis]).contains(&whole.center()[axis]))
    {
        let half = Vector2::ith(1 - axis, whole.size()[1 - axis] / 2.0);
        let axis = Curve2::Line { from: whole.center() - half, to: whole.center() + half };
        let ends = walls
            .iter()
            .flat_map(Curve2::ends)
            .filter(|&end| axis.distance(end) <= CRACK * whole.size().max());
        walls.extend((ends.count() > 1 && leaks(seeds, &walls, whole)).then_some(axis));
    }
    let mesh = triangulate(&walls, whole);
    outlines(&mesh, &covered(seeds, &mesh).0)
}

fn leaks(seeds: &[Point2], walls: &[Curve2], whole: Bounds2) -> bool {
    covered(seeds, &triangulate(walls, whole)).1
}

/// The closed regions that hold the points, and whether any point is in none.
fn covered(seeds: &[Point2], mesh: &Delaunay) -> (Triangles, bool) {
    let (mut covered, mut outside) = (Triangles::new(), Triangles::new());
    for seed in seeds {
        if let PositionInTriangulation::OnFace(face) = mesh.locate([seed.x, seed.y].into())
            && !covered.contains(&face)
            && !outside.contains(&face)
        {
            let (region, is_closed) = flood(mesh, face);
            if is_closed { &mut covered } else { &mut outside }.extend(region);
        }
    }
    (covered, !outside.is_empty())
}

/// Lines from each end that just misses a wall to that wall.
fn plugs(walls: &[Curve2], touch: f64, reach: f64) -> Vec<Curve2> {
    let contacts = Contacts::new(walls.iter().enumerate());
    let ends = walls
        .iter()
        .enumerate()
        .flat_map(|(at, wall)| open_ends(wall).into_iter().map(move |(end, _)| (at, end)));
    let loose = ends.filter(|&(at, end)| contacts.is_free(end, at, touch));
    let plugs = loose.flat_map(|(at, from)| {
        let near = contacts.at(from, reach).filter(move |&(other, _)| other != at).take(4);
        near.map(move |(_, wall)| Curve2::Line { from, to: wall.at(wall.nearest(from)) })
    });
    plugs.collect()
}

fn triangulate(walls: &[Curve2], whole: Bounds2) -> Delaunay {
    let grid = GRID * whole.size().max();
    let reach = 100.0 * grid;
    let plugs = plugs(walls, reach, CRACK * whole.size().max());
    let curves: Vec<&Curve2> = walls.iter().chain(&plugs).collect();
    let strokes = curves.iter().map(|&curve| Stroke::new(curve.clone(), Style::Solid));
    let ends = Linework::new(strokes.collect(), grid).nodes();
    let index = BoxIndex::new(ends.iter().map(|&end| Bounds2::of([end])));
    // The first of the ends that meet at a place stands for them all.
    let shared = |point: Point2| index.near(point, reach).first().map_or(point, |&end| ends[end]);
    let mut mesh = Delaunay::new();
    for curve in curves {
        let near = index.overlapping(curve.bounds().grown(reach)).into_iter().map(|end| ends[end]);
        let joints = near.filter(|&end| curve.distance(end) <= reach);
        let mut stops: Vec<(f64, Point2)> = joints.map(|end| (curve.nearest(end), end)).collect();
        stops.extend(fractions(curve.steps(FINE_STEP)).map(|t| (t, curve.at(t))));
        stops.sort_by_number(|it| it.0);
        let on_grid = stops.iter().map(|&(_, at)| shared(at).map(|x| (x / grid).round() * grid));
        let vertices: Vec<_> = on_grid.flat_map(|at| mesh.insert([at.x, at.y].into())).collect();
        for link in vertices.windows(2) {
            constrain(&mut mesh, [link[0], link[1]], MOST_DETOURS);
        }
    }
    mesh
}

/// Lines were cut where they cross, so a link that still crosses one only grazes it, and may go
/// by that one's nearer end.
fn constrain(mesh: &mut Delaunay, [from, to]: [FixedVertexHandle; 2], detours: usize) {
    if from == to || !mesh.try_add_constraint(from, to).is_empty() || detours == 0 {
        return;
    }
    let place = |vertex| Point2::from(<[f64; 2]>::from(mesh.vertex(vertex).position()));
    let length =
        |by: FixedVertexHandle| (place(by) - place(from)).norm() + (place(to) - place(by)).norm();
    let crossed = mesh.get_conflicting_edges_between_vertices(from, to);
    let ends = crossed.flat_map(|edge| edge.vertices().map(|end| end.fix()));
    if let Some(by) = ends.min_by(|&a, &b| length(a).total_cmp(&length(b))) {
        constrain(mesh, [from, by], detours - 1);
        constrain(mesh, [by, to], detours - 1);
    }
}

/// The triangles that can be reached without crossing a line, and whether they are closed in.
fn flood(mesh: &Delaunay, start: FixedFaceHandle<InnerTag>) -> (Triangles, bool) {
    let (mut region, mut open, mut is_closed) = (Triangles::from([start]), vec![start], true);
    while let Some(face) = open.pop() {
        let edges = mesh.face(face).adjacent_edges().into_iter();
        for edge in edges.filter(|edge| !mesh.is_constraint_edge(edge.as_undirected().fix())) {
            match edge.rev().face().as_inner().map(|next| next.fix()) {
                Some(next) => open.extend(region.insert(next).then_some(next)),
                None => is_closed = false,
            }
        }
    }
    (region, is_closed)
}

fn outlines(mesh: &Delaunay, covered: &Triangles) -> Vec<Vec<Point2>> {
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
