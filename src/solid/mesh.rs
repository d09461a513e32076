//! Closed triangle meshes of solids.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use rayon::prelude::*;

use super::triangulate::{FaceMesh, MeshedSide, triangulate};
use super::{EdgeId, FaceId, HalfEdge, Solid};
use crate::geometry::{Curve3, Point3, Tolerance, Vector3, fractions};
use crate::support::{Budget, Exhausted};

/// How closely a mesh follows curved faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fineness {
    /// The most that the normal turns from one corner of a triangle to the next, in radians.
    step: f64,
}

/// Triangles that face outwards. Each face has corners of its own, with its own normals, and
/// neighbouring faces have theirs at the very same positions.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// The corners.
    pub positions: Vec<Point3>,
    /// The true surface's outward normal at each corner.
    pub normals: Vec<Vector3>,
    /// Three corners each, counter-clockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    /// The face that each triangle is of.
    pub(crate) faces: Vec<FaceId>,
}

impl Fineness {
    /// Enough for a picture.
    #[cfg(feature = "window")]
    pub(crate) const SCREEN: Self = Self { step: 7.5_f64.to_radians() };

    /// Facets that span at most this many degrees, which is kept between 0.5 and 30.
    pub fn degrees(degrees: f64) -> Self {
        Self { step: if degrees >= 0.5 { degrees.min(30.0) } else { 0.5 }.to_radians() }
    }

    /// The places at which to cut a curve into links.
    pub(crate) fn places(self, curve: &Curve3) -> Vec<f64> {
        let turn = match curve {
            Curve3::Line { .. } => 0.0,
            Curve3::Conic { sweep, .. } => *sweep,
            Curve3::Traced { trace, .. } => {
                let bends = |t: f64| {
                    let point = curve.at(t);
                    [curve.tangent(t), trace.on[0].normal(point), trace.on[1].normal(point)]
                };
                let samples: Vec<_> = fractions(curve.steps()).map(bends).collect();
                let turns = samples
                    .windows(2)
                    .flat_map(|pair| (0..3).map(|k| pair[0][k].angle(&pair[1][k])));
                turns.fold(0.0, f64::max).min(0.3) * curve.steps() as f64
            }
        };
        let least = if curve.is_straight() { 1 } else { 2 };
        fractions(((turn / self.step * (1.0 - Tolerance::ANGLE)).ceil() as usize).max(least))
            .collect()
    }

    /// The points at those places.
    #[cfg(feature = "window")]
    pub(crate) fn polyline(self, curve: &Curve3) -> Vec<Point3> {
        self.places(curve).into_iter().map(|t| curve.at(t)).collect()
    }
}

impl Default for Fineness {
    /// Three degrees.
    fn default() -> Self {
        Self::degrees(3.0)
    }
}

impl Mesh {
    /// The volume that the triangles enclose.
    pub fn volume(&self) -> f64 {
        self.corners().map(|[a, b, c]| a.coords.dot(&b.coords.cross(&c.coords))).sum::<f64>() / 6.0
    }

    /// The centre of mass of what the triangles enclose.
    pub fn centroid(&self) -> Point3 {
        let moment = |[a, b, c]: [Point3; 3]| {
            (a.coords + b.coords + c.coords) * a.coords.dot(&b.coords.cross(&c.coords))
        };
        (self.corners().map(moment).sum::<Vector3>() / (24.0 * self.volume())).into()
    }

    /// The positions of each triangle's corners.
    pub(crate) fn corners(&self) -> impl Iterator<Item = [Point3; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|corner| self.positions[corner as usize]))
    }

    /// The same triangles on one corner for each position.
    pub(crate) fn welded(&self) -> (Vec<Point3>, Vec<[usize; 3]>) {
        let mut positions = Vec::new();
        let mut known = HashMap::new();
        let mut place = |point: &Point3| {
            *known.entry(point.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
                positions.push(*point);
                positions.len() - 1
            })
        };
        let places: Vec<usize> = self.positions.iter().map(&mut place).collect();
        let triangles =
            self.triangles.iter().map(|all| all.map(|it| places[it as usize])).collect();
        (positions, triangles)
    }

    pub(crate) fn is_closed(&self) -> bool {
        let triangles = self.welded().1;
        let [forward, backward] = [1, 2].map(|turn| {
            let sides =
                triangles.iter().flat_map(|it| (0..3).map(move |k| (it[k], it[(k + turn) % 3])));
            let mut sides: Vec<_> = sides.filter(|(from, to)| from < to).collect();
            sides.par_sort_unstable();
            sides
        });
        forward == backward
    }
}

/// How often links that cross are halved before a face is meshed as it stands.
const UNTANGLINGS: usize = 24;
/// Curves that touch cross in a link or two. If halving leaves more than before, and more than
/// this, it will never be done.
const MOST_TANGLES: usize = 1000;

impl Solid {
    /// Its faces as triangles.
    pub fn mesh(&self, fineness: Fineness) -> Mesh {
        // A budget with no limit never runs out.
        self.mesh_within(fineness, &Budget::default()).unwrap_or_default()
    }

    pub(crate) fn mesh_within(
        &self,
        fineness: Fineness,
        budget: &Budget,
    ) -> Result<Mesh, Exhausted> {
        if let Some(facets) = &self.facets {
            return Ok(Mesh::clone(facets));
        }
        let wireframe = &self.complex.wireframe;
        let cut = |&(edge, _): &(EdgeId, _)| (edge, fineness.places(&wireframe.edges[edge].curve));
        let mut places: BTreeMap<EdgeId, Vec<f64>> = self.edges.iter().map(cut).collect();
        let mut pieces =
            self.mesh_faces(self.faces().map(|(id, _)| id).collect(), &places, fineness, budget)?;
        let mut before = usize::MAX;
        for _ in 1..UNTANGLINGS {
            let tangled: BTreeSet<(EdgeId, usize)> =
                pieces.values().flat_map(|piece| &piece.tangled).copied().collect();
            if tangled.is_empty() || tangled.len() > before.max(MOST_TANGLES) {
                break;
            }
            before = tangled.len();
            for &(edge, link) in tangled.iter().rev() {
                let places = places.entry(edge).or_default();
                places.insert(link + 1, f64::midpoint(places[link], places[link + 1]));
            }
            let beside = tangled.iter().flat_map(|&(edge, _)| self.coedges(edge));
            pieces.extend(self.mesh_faces(
                beside.map(|it| it.face).collect(),
                &places,
                fineness,
                budget,
            )?);
        }
        Ok(self.joined(pieces))
    }

    /// Fills some faces with triangles, with their edges cut at these places.
    fn mesh_faces(
        &self,
        faces: BTreeSet<FaceId>,
        places: &BTreeMap<EdgeId, Vec<f64>>,
        fineness: Fineness,
        budget: &Budget,
    ) -> Result<BTreeMap<FaceId, FaceMesh>, Exhausted> {
        let wireframe = &self.complex.wireframe;
        let rim = |&side: &HalfEdge| {
            let forward = HalfEdge { forward: true, ..side };
            let points = places[&side.edge].iter().map(|&t| wireframe.at(forward, t)).collect();
            MeshedSide { side, points, is_curved: !wireframe.edges[side.edge].curve.is_straight() }
        };
        let piece = |id: FaceId| {
            let face = &self.complex.faces[id];
            let rims: Vec<MeshedSide> = face.sides().map(rim).collect();
            Ok((id, triangulate(&face.patch, &rims, fineness.step, budget)?))
        };
        faces.into_par_iter().map(piece).collect()
    }

    /// The triangles of all faces as one mesh that faces outwards.
    fn joined(&self, pieces: BTreeMap<FaceId, FaceMesh>) -> Mesh {
        let mut mesh = Mesh::default();
        for (id, piece) in pieces {
            let (first, is_outward) = (mesh.positions.len() as u32, self.is_outward(id));
            let patch = &self.complex.faces[id].patch;
            for point in piece.points {
                let normal = patch.surface.normal(point).try_normalize(Tolerance::ROUNDING);
                let normal = normal.unwrap_or(patch.chart.towards);
                mesh.positions.push(point);
                mesh.normals.push(if is_outward { normal } else { -normal });
            }
            for [a, b, c] in piece.triangles {
                mesh.triangles
                    .push(if is_outward { [a, b, c] } else { [a, c, b] }.map(|k| first + k as u32));
                mesh.faces.push(id);
            }
        }
        mesh
    }
}
