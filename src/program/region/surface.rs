//! A boundary as triangles in doubles, to show and to hand to the other workspaces.

use std::collections::{BTreeMap, BTreeSet};

use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Triangulation};

use super::boundary::{Boundary, PlaneFaces};
#[cfg(feature = "window")]
use super::cell::sides;
use super::point::DOUBLE_ERROR;
#[cfg(feature = "window")]
use crate::geometry::Vector3;
use crate::geometry::{Bounds3, BoxIndex, Point2, Point3};
#[cfg(feature = "window")]
use crate::solid::Mesh;
use crate::support::{Partition, Sort};

/// A closed mesh that faces outwards.
#[derive(Clone, Debug, Default)]
pub(crate) struct SurfaceMesh {
    pub positions: Vec<Point3>,
    pub faces: Vec<Face>,
    #[cfg(feature = "window")]
    pub edges: Vec<[u32; 2]>,
}

/// A connected flat face.
#[derive(Clone, Debug)]
pub(crate) struct Face {
    /// Which of the boundary's planes it lies in.
    pub plane: usize,
    pub triangles: Vec<[u32; 3]>,
}

impl Boundary {
    pub fn surface(&self) -> SurfaceMesh {
        let positions: Vec<Point3> = self.corners.iter().map(|corner| corner.near).collect();
        let index = BoxIndex::new(positions.iter().map(|&at| Bounds3::of([at])));
        let (mut faces, mut all_edges) = (Vec::new(), BTreeSet::new());
        for (plane, flat) in self.flats.iter().enumerate() {
            let edges: Vec<[usize; 2]> =
                flat.edges.iter().flat_map(|&edge| stretches(edge, &positions, &index)).collect();
            all_edges.extend(edges.iter().map(|&[a, b]| [a.min(b) as u32, a.max(b) as u32]));
            let filled = fill(flat, &edges, &positions);
            faces.extend(filled.into_iter().map(|triangles| Face { plane, triangles }));
        }
        SurfaceMesh {
            positions,
            faces,
            #[cfg(feature = "window")]
            edges: all_edges.into_iter().collect(),
        }
    }
}

impl SurfaceMesh {
    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.faces.iter().flat_map(|face| face.triangles.iter().copied())
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Point3; 3] {
        triangle.map(|corner| self.positions[corner as usize])
    }
}

/// To paint it.
#[cfg(feature = "window")]
impl SurfaceMesh {
    /// Its faces keep their indices as their ids.
    pub fn mesh(&self) -> Mesh {
        let mut mesh = Mesh::default();
        for (index, face) in self.faces.iter().enumerate() {
            let normal = self.normal(face);
            for triangle in face.triangles.iter().map(|&triangle| self.corners(triangle)) {
                mesh.triangles.push([0, 1, 2].map(|corner| mesh.positions.len() as u32 + corner));
                mesh.positions.extend(triangle);
                mesh.normals.extend([normal; 3]);
                mesh.faces.push(index.into());
            }
        }
        mesh
    }

    /// The edges to draw: not those between the fine facets of something round.
    pub fn lines(&self) -> Vec<Vec<Point3>> {
        const GENTLE_DEGREES: f64 = 19.0;
        let mut normals = BTreeMap::<[u32; 2], Vec<Vector3>>::new();
        for face in &self.faces {
            let normal = self.normal(face);
            for (&a, &b) in face.triangles.iter().flat_map(|triangle| sides(triangle)) {
                normals.entry([a.min(b), a.max(b)]).or_default().push(normal);
            }
        }
        let is_gentle = |edge| matches!(normals.get(edge).map(Vec::as_slice), Some([a, b]) if a.angle(b).to_degrees() < GENTLE_DEGREES);
        let sharp = self.edges.iter().filter(|&edge| !is_gentle(edge));
        sharp.map(|edge| edge.map(|end| self.positions[end as usize]).into()).collect()
    }

    fn normal(&self, face: &Face) -> Vector3 {
        let corners = face.triangles.iter().map(|&triangle| self.corners(triangle));
        let area: Vector3 = corners.map(|[a, b, c]| (b - a).cross(&(c - a))).sum();
        area.try_normalize(0.0).unwrap_or_else(Vector3::z)
    }
}

/// An edge, cut at the corners of other faces that stand on it.
fn stretches([from, to]: [usize; 2], positions: &[Point3], index: &BoxIndex<3>) -> Vec<[usize; 2]> {
    let (start, along) = (positions[from], positions[to] - positions[from]);
    let reach = DOUBLE_ERROR * (start.coords.norm() + along.norm());
    let progress = |corner: usize| (positions[corner] - start).dot(&along);
    let mut stops = index.overlapping(Bounds3::of([start, positions[to]]).grown(reach));
    stops.retain(|&corner| {
        (positions[corner] - start).cross(&along).norm() <= reach * along.norm()
            && progress(corner) > 0.0
            && progress(corner) < progress(to)
    });
    stops.sort_by_number(|&it| progress(it));
    let stops = [vec![from], stops, vec![to]].concat();
    stops.windows(2).map(|pair| [pair[0], pair[1]]).collect()
}

/// The triangles of each face that the edges bound.
fn fill(flat: &PlaneFaces, edges: &[[usize; 2]], positions: &[Point3]) -> Vec<Vec<[u32; 3]>> {
    let axis = flat.plane.normal.iamax();
    let flat = |corner: usize| {
        Point2::new(positions[corner][(axis + 1) % 3], positions[corner][(axis + 2) % 3])
    };
    let area = |triangle: &[usize; 3]| {
        let [a, b, c] = triangle.map(flat);
        (b - a).perp(&(c - a))
    };
    let facing = |patch: Vec<[usize; 3]>| {
        let largest = patch.iter().max_by(|a, b| area(a).total_cmp(&area(b)))?;
        let middle = Point2::from(
            largest.iter().map(|&at| flat(at).coords / 3.0).sum::<nalgebra::Vector2<f64>>(),
        );
        let winding: i32 = edges.iter().map(|edge| winding(edge.map(flat), middle)).sum();
        let turned = |&[a, b, c]: &[usize; 3]| if winding > 0 { [a, b, c] } else { [a, c, b] };
        (winding != 0).then(|| patch.iter().map(|t| turned(t).map(|at| at as u32)).collect())
    };
    patches(edges, flat).into_iter().filter_map(facing).collect()
}

/// The counter-clockwise triangles of each area into which the edges divide their hull.
fn patches(edges: &[[usize; 2]], flat: impl Fn(usize) -> Point2) -> Vec<Vec<[usize; 3]>> {
    let mut mesh = ConstrainedDelaunayTriangulation::<spade::Point2<f64>>::new();
    let mut corners = BTreeMap::<FixedVertexHandle, usize>::new();
    for edge in edges {
        let ends = edge.map(|corner| {
            let at = spade::mitigate_underflow(spade::Point2::new(flat(corner).x, flat(corner).y));
            mesh.insert(at).inspect(|&handle| _ = corners.insert(handle, corner)).ok()
        });
        if let [Some(from), Some(to)] = ends {
            mesh.try_add_constraint(from, to);
        }
    }
    let mut joined = Partition::new(mesh.num_all_faces());
    for edge in mesh.undirected_edges().filter(|edge| !edge.is_constraint_edge()) {
        joined.join(edge.as_directed().face().index(), edge.as_directed().rev().face().index());
    }
    let outside = joined.find(mesh.outer_face().index());
    let mut patches = BTreeMap::<usize, Vec<[usize; 3]>>::new();
    for face in mesh.inner_faces() {
        let triangle = face.vertices().map(|vertex| corners[&vertex.fix()]);
        patches.entry(joined.find(face.index())).or_default().push(triangle);
    }
    patches.remove(&outside);
    patches.into_values().collect()
}

/// What an edge adds to the number of times that a ring goes round a point.
fn winding([from, to]: [Point2; 2], point: Point2) -> i32 {
    let is_left = (to - from).perp(&(point - from)) > 0.0;
    match (from.y > point.y, to.y > point.y) {
        (false, true) if is_left => 1,
        (true, false) if !is_left => -1,
        _ => 0,
    }
}
