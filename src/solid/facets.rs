//! A flat-faced solid from a closed triangle mesh.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use super::{
    Complex, Edge, Face, FaceId, HalfEdge, Join, Mesh, Solid, SurfaceId, VertexId, Wireframe,
};
use crate::geometry::{
    Bounds3, Curve3, Patch, Plane, Point3, PointPool, Surface, Vector3, finest_tolerance,
};
use crate::support::{Arena, Sort};

/// Why triangles bound no solid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum MeshFault {
    #[error("it has no triangles that enclose anything")]
    Empty,
    #[error("it is not closed, or its triangles face different ways, near ({:.3}, {:.3}, {:.3})", .0.x, .0.y, .0.z)]
    Open(Point3),
}

/// The surfaces that the facets of a solid stand for.
#[derive(Debug)]
pub(crate) struct TrueSurfaces {
    pub surfaces: Vec<Surface>,
    /// How far a flat face may be from its plane.
    pub tolerance: f64,
}

/// Single precision, as in STL files, leaves corners this share of the size off their planes.
const SINGLE_PRECISION: f64 = 1e-6;

impl Solid {
    /// Like [`Self::from_triangles`], for facets that stand for round faces. Those that meet at
    /// less than `crease` join smoothly, and the solid's mesh is these very triangles.
    pub(crate) fn from_facets(triangles: &[[Point3; 3]], crease: f64) -> Result<Self, MeshFault> {
        let mut solid = Self::from_triangles(triangles)?;
        let complex = solid.complex.clone();
        let normal = |face: FaceId| complex.faces[face].patch.chart.towards;
        for (edge, join) in &mut solid.edges {
            if matches!(complex.coedges[*edge][..], [a, b] if normal(a.face).angle(&normal(b.face)) < crease)
            {
                *join = Join::Smooth;
            }
        }
        let origin = Bounds3::of(triangles.iter().flatten().copied()).min.coords;
        let mut mesh = Mesh::default();
        for corners in triangles.iter().map(|triangle| triangle.map(|corner| corner - origin)) {
            let [a, b, c] = corners;
            let (middle, own) = (a + ((b - a) + (c - a)) / 3.0, (b - a).cross(&(c - a)));
            let near = complex.faces_near(Bounds3::of([middle]));
            let face = near
                .max_by(|&a, &b| normal(a).dot(&own).total_cmp(&normal(b).dot(&own)))
                .unwrap_or(FaceId::from(0));
            mesh.triangles.push([0, 1, 2].map(|k| mesh.positions.len() as u32 + k));
            mesh.positions.extend(corners);
            mesh.normals.extend([normal(face); 3]);
            mesh.faces.push(face);
        }
        Ok(Self { facets: Some(Arc::new(mesh)), ..solid })
    }

    /// Records the surfaces that its facets stand for. They lie where its triangles did.
    #[must_use]
    pub(crate) fn standing_for(
        self,
        true_surfaces: TrueSurfaces,
        triangles: &[[Point3; 3]],
    ) -> Self {
        let origin = Bounds3::of(triangles.iter().flatten().copied()).min.coords;
        let surfaces =
            true_surfaces.surfaces.iter().map(|surface| surface.moved(-origin)).collect();
        Self { true_surfaces: Some(Arc::new(TrueSurfaces { surfaces, ..true_surfaces })), ..self }
    }

    /// Joins the triangles of each plane into faces. The solid is moved so that its bounding box
    /// starts at the origin, and turned right side out if need be.
    pub(crate) fn from_triangles(triangles: &[[Point3; 3]]) -> Result<Self, MeshFault> {
        let bounds = Bounds3::of(triangles.iter().flatten().copied());
        let reach = bounds.min.coords.amax().max(bounds.max.coords.amax());
        let tolerance = finest_tolerance(bounds.size().max()).max(SINGLE_PRECISION * reach);
        if !tolerance.is_normal() {
            return Err(MeshFault::Empty);
        }
        let mut corners = PointPool::new(tolerance);
        let mut facets: Vec<[usize; 3]> = triangles
            .iter()
            .map(|triangle| triangle.map(|point| corners.insert(point - bounds.min.coords)))
            .collect();
        facets.retain(|[a, b, c]| a != b && b != c && c != a);
        let mesh = LinkedFacets::new(corners.points(), facets, tolerance)?;

        let mut wireframe = Wireframe {
            vertices: mesh.points.iter().copied().collect(),
            tolerance,
            ..Wireframe::default()
        };
        let mut edges = BTreeMap::new();
        let mut faces = Arena::default();
        for (plane, members) in mesh.flats() {
            let mut half = |(from, to): (usize, usize)| {
                let ends = [from.min(to), from.max(to)];
                let line = Curve3::Line { from: mesh.points[ends[0]], to: mesh.points[ends[1]] };
                let edge = *edges.entry(ends).or_insert_with(|| {
                    wireframe.edges.add(Edge::new(line, ends.map(VertexId::from)))
                });
                HalfEdge { edge, forward: from < to }
            };
            let rims = mesh.rims(&members);
            // Facets that lie back to back enclose nothing.
            if rims.is_empty() {
                continue;
            }
            let loops =
                rims.into_iter().map(|rim| rim.into_iter().map(&mut half).collect()).collect();
            let patch = Patch::all_of(&Surface::Plane(plane))[0];
            faces.add(Face::new(SurfaceId::from(faces.len()), patch, loops, &wireframe));
        }
        let complex = Arc::new(Complex::new(wireframe, faces));
        let facing =
            |is_outward| Self::new(complex.clone(), complex.faces.map(|_| Some(is_outward)));
        let solid = facing(true);
        let solid = if solid.volume() < 0.0 { facing(false) } else { solid };
        if solid.volume() > solid.area() * tolerance { Ok(solid) } else { Err(MeshFault::Empty) }
    }
}

/// Triangles on shared corners, each of which knows its neighbours.
struct LinkedFacets<'a> {
    points: &'a [Point3],
    facets: Vec<[usize; 3]>,
    /// The facets that run along each link in its direction.
    along: HashMap<(usize, usize), Vec<usize>>,
    tolerance: f64,
}

fn links([a, b, c]: [usize; 3]) -> [(usize, usize); 3] {
    [(a, b), (b, c), (c, a)]
}

impl<'a> LinkedFacets<'a> {
    fn new(
        points: &'a [Point3],
        facets: Vec<[usize; 3]>,
        tolerance: f64,
    ) -> Result<Self, MeshFault> {
        let mut along: HashMap<_, Vec<usize>> = HashMap::new();
        for (place, &facet) in facets.iter().enumerate() {
            links(facet).into_iter().for_each(|link| along.entry(link).or_default().push(place));
        }
        let count = |link| along.get(&link).map_or(0, Vec::len);
        match facets
            .iter()
            .flat_map(|&facet| links(facet))
            .find(|&(a, b)| count((a, b)) != count((b, a)))
        {
            Some((a, b)) => Err(MeshFault::Open(nalgebra::center(&points[a], &points[b]))),
            None => Ok(Self { points, facets, along, tolerance }),
        }
    }

    fn normal(&self, facet: usize) -> Vector3 {
        let [a, b, c] = self.facets[facet].map(|corner| self.points[corner]);
        (b - a).cross(&(c - a))
    }

    /// The facets in connected sets of one plane, each grown from the largest that is left.
    fn flats(&self) -> Vec<(Plane, Vec<usize>)> {
        let mut seeds: Vec<usize> = (0..self.facets.len()).collect();
        seeds.sort_by_number_descending(|&it| self.normal(it).norm());
        let mut is_taken = vec![false; self.facets.len()];
        let mut flats = Vec::new();
        for seed in seeds {
            if self.normal(seed).norm() == 0.0 || std::mem::replace(&mut is_taken[seed], true) {
                continue;
            }
            let plane = Plane::through(self.points[self.facets[seed][0]], self.normal(seed));
            let (mut members, mut next) = (vec![seed], 0);
            while let Some(&facet) = members.get(next) {
                next += 1;
                for (from, to) in links(self.facets[facet]) {
                    let is_flush = |corner: &usize| {
                        plane.distance(self.points[*corner]).abs() <= self.tolerance
                    };
                    if let [other] = self.along[&(to, from)][..]
                        && self.facets[other].iter().all(is_flush)
                        && !std::mem::replace(&mut is_taken[other], true)
                    {
                        members.push(other);
                    }
                }
            }
            flats.push((plane, members));
        }
        flats
    }

    /// The links that only one of these facets has, chained into loops.
    fn rims(&self, members: &[usize]) -> Vec<Vec<(usize, usize)>> {
        let all: BTreeSet<_> =
            members.iter().flat_map(|&facet| links(self.facets[facet])).collect();
        let mut open: BTreeSet<_> =
            all.iter().copied().filter(|&(a, b)| !all.contains(&(b, a))).collect();
        let mut rims = Vec::new();
        while let Some(first) = open.pop_first() {
            let (mut rim, mut at) = (vec![first], first.1);
            while let Some(&next) =
                open.range((at, 0)..(at + 1, 0)).next().filter(|_| at != first.0)
            {
                open.remove(&next);
                rim.push(next);
                at = next.1;
            }
            rims.push(rim);
        }
        rims
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::blocks::block;

    #[test]
    fn facets_that_lie_back_to_back_make_no_face() {
        let mut triangles = block([0; 3], [1; 3]).triangles();
        let [a, b, c] = [[2.0, 2.0, 3.0], [7.0, 2.0, 4.0], [2.0, 7.0, 5.0]].map(Point3::from);
        triangles.extend([[a, b, c], [c, b, a]]);
        assert_eq!(Solid::from_triangles(&triangles).unwrap().face_count(), 6);
    }
}
