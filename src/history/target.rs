//! The solid that a history must build: its faces, and which side of them any point is on.

use std::collections::BTreeSet;

use super::parity::Parity;
use crate::geometry::{Bounds3, BoxIndex, Curve3, Point3, Surface, Vector3};
use crate::solid::{EdgeId, Face, FaceId, Fineness, Solid, TrueSurfaces, WholeFace};
use crate::support::{Arena, Budget, Exhausted, Partition, Sort};

/// The mesh only has to say what is well inside, so it can be coarse.
const FACET_DEGREES: f64 = 7.5;
/// How far such a facet may lie from a face, as a share of its radius. A torus sags both ways.
const SAG: f64 = 0.005;
/// Surfaces closer than this share of the part's size are one, however exact the solid is.
const LEAST_SLACK: f64 = 1e-5;
/// The slack as a multiple of the solid's error. The first keeps the small chamfers of a plotted
/// page. The second overlooks the slivers that its rounding has left, and those chamfers with them.
const SLACKS: [f64; 2] = [0.3, 2.0];

pub(super) struct Target<'a> {
    pub solid: &'a Solid,
    pub faces: Vec<TargetFace>,
    pub bounds: Bounds3,
    /// Surfaces and corners that are this close are taken as one.
    pub slack: f64,
    /// How far the solid's own surfaces may be from where they were meant to be.
    pub error: f64,
    /// The place in `faces` of each piece that the solid has.
    owners: Arena<FaceId, Option<usize>>,
    /// The same pieces in a row, each with that place.
    pieces: Vec<(FaceId, usize)>,
    /// How far the facets of each face may lie from it.
    sags: Vec<f64>,
    near_pieces: BoxIndex<3>,
    parity: Parity,
}

/// A whole face of the solid.
pub(super) struct TargetFace {
    pub surface: Surface,
    pub is_outward: bool,
    pub pieces: Vec<FaceId>,
    pub triangles: Vec<[Point3; 3]>,
    pub bounds: Bounds3,
    /// The faces that it shares an edge with, ascending.
    pub neighbours: Vec<usize>,
}

impl<'a> Target<'a> {
    pub fn new(solid: &'a Solid, slack: f64, budget: &Budget) -> Result<Self, Exhausted> {
        let complex = solid.complex();
        let mesh = solid.mesh_within(Fineness::degrees(FACET_DEGREES), budget)?;
        let mut faces =
            solid.true_surfaces().map_or_else(|| whole_faces(solid), |it| true_faces(solid, it));
        let mut owners = complex.faces.map(|_| None);
        for (place, face) in faces.iter().enumerate() {
            face.pieces.iter().for_each(|&piece| owners[piece] = Some(place));
        }
        for (triangle, &piece) in mesh.corners().zip(&mesh.faces) {
            if let Some(owner) = owners[piece] {
                faces[owner].triangles.push(triangle);
            }
        }
        link_neighbours(&mut faces, &owners, solid);
        let exact = solid.edges().filter(|(_, curve, _)| !matches!(curve, Curve3::Traced { .. }));
        let corners = Bounds3::of(mesh.positions.iter().copied());
        let bounds = Bounds3::around(exact.map(|(_, curve, _)| curve.bounds()).chain([corners]));
        let sags: Vec<f64> = faces.iter().map(TargetFace::sag).collect();
        let pieces: Vec<(FaceId, usize)> =
            owners.entries().filter_map(|(piece, &face)| Some((piece, face?))).collect();
        let reach = sags.iter().fold(3.0 * slack, |most, &sag| most.max(sag));
        let near_pieces =
            BoxIndex::new(pieces.iter().map(|it| complex.faces[it.0].bounds.grown(reach)));
        let parity = Parity::new(&mesh, &bounds);
        Ok(Self {
            solid,
            faces,
            bounds,
            slack,
            error: error_of(solid),
            owners,
            pieces,
            sags,
            near_pieces,
            parity,
        })
    }

    /// How far a history's surfaces may lie from the solid's. Merging and rounding stay below it.
    pub fn tolerance(&self) -> f64 {
        3.0 * self.slack
    }

    /// The face that meets another along an edge.
    pub fn across(&self, edge: EdgeId, from: usize) -> Option<usize> {
        let met = self.solid.coedges(edge).filter_map(|coedge| self.owners[coedge.face]);
        met.into_iter().find(|&face| face != from)
    }

    /// Whether a point is in the material, or `None` if it is too near a face to matter.
    ///
    /// The mesh decides, except between a round face and its facets, where the face does.
    pub fn holds(&self, point: Point3) -> Option<bool> {
        let (complex, margin) = (self.solid.complex(), 0.8 * self.tolerance());
        let near = self.near_pieces.near(point, 0.0).into_iter().map(|place| self.pieces[place]);
        let mut near: Vec<(f64, &Face, usize)> = near
            .map(|(piece, face)| {
                (self.faces[face].surface.distance(point), &complex.faces[piece], face)
            })
            .collect();
        let sag_near = |&(distance, piece, face): &(f64, &Face, usize)| {
            Some(self.sags[face])
                .filter(|&sag| distance.abs() < sag && piece.bounds.grown(sag).contains(point))
        };
        let reach = near.iter().filter_map(sag_near).fold(margin, f64::max);
        near.retain(|(distance, piece, _)| {
            distance.abs() < reach && piece.bounds.grown(reach).contains(point)
        });
        near.sort_by_number(|it| it.0.abs());
        let is_over =
            |piece: &Face| piece.contains(&complex.wireframe, piece.patch.surface.foot(point));
        match near.iter().find(|it| is_over(it.1)) {
            Some(&(distance, _, face)) => {
                // Where a solid is only facets, so are the edges of its round faces.
                let is_by_a_rim = self.solid.true_surfaces().is_some()
                    && near.iter().any(|it| it.2 != face && sag_near(it).is_some());
                (distance.abs() >= margin && !is_by_a_rim)
                    .then(|| (distance < 0.0) == self.faces[face].is_outward)
            }
            None => near.is_empty().then(|| self.parity.encloses(point)),
        }
    }

    /// The faces that are nearest to some points, ascending.
    pub fn faces_by(&self, points: impl Iterator<Item = Point3>) -> Vec<usize> {
        let nearest = |point: Point3| {
            let gap = |&face: &usize| {
                let TargetFace { surface, bounds, .. } = &self.faces[face];
                (point - point.sup(&bounds.min).inf(&bounds.max)).norm()
                    + surface.distance(point).abs()
            };
            (0..self.faces.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
        };
        points.filter_map(nearest).collect::<BTreeSet<usize>>().into_iter().collect()
    }

    /// Whether the solid has a flat face at this height along a direction.
    pub fn has_level(&self, direction: Vector3, height: f64) -> bool {
        let mut levels = self.faces.iter().filter_map(|face| face.level(direction, self.slack));
        levels.any(|level| (level - height).abs() <= self.slack)
    }
}

/// The tight one and the loose one, which are the same for an exact solid.
pub(super) fn slacks(solid: &Solid) -> [f64; 2] {
    SLACKS.map(|times| (times * error_of(solid)).max(LEAST_SLACK * solid.size().max()))
}

fn error_of(solid: &Solid) -> f64 {
    solid.true_surfaces().map_or(solid.complex().wireframe.tolerance, |it| it.tolerance)
}

fn whole_faces(solid: &Solid) -> Vec<TargetFace> {
    let wholes = solid.boundary().faces.iter();
    wholes
        .map(|it| TargetFace::new(it.surface, it.is_outward, it.pieces.clone(), it.bounds))
        .collect()
}

fn link_neighbours(faces: &mut [TargetFace], owners: &Arena<FaceId, Option<usize>>, solid: &Solid) {
    for (edge, ..) in solid.edges() {
        let met: Vec<usize> = solid.coedges(edge).filter_map(|it| owners[it.face]).collect();
        for &face in &met {
            faces[face].neighbours.extend(met.iter().filter(|&&other| other != face));
        }
    }
    for face in faces {
        face.neighbours.sort_unstable();
        face.neighbours.dedup();
    }
}

/// Joins facets into the faces that they stand for. One that is on no true surface stays as it is.
fn true_faces(solid: &Solid, true_surfaces: &TrueSurfaces) -> Vec<TargetFace> {
    let (complex, facets) = (solid.complex(), &solid.boundary().faces);
    let surface_of = |facet: &WholeFace| {
        let sides = facet.pieces.iter().flat_map(|&piece| complex.faces[piece].sides());
        let corners: Vec<Point3> = sides.map(|&side| complex.wireframe.at(side, 0.0)).collect();
        let (middle, normal) = (facet.bounds.center(), facet.surface.normal(corners[0]));
        let misfit = |surface: &Surface| {
            let sag = Some(SAG * surface.radius(middle).max(1.0)).filter(|it| it.is_finite());
            let gap = corners.iter().map(|&at| surface.distance(at).abs()).fold(0.0, f64::max);
            let tilt = surface.normal(middle).cross(&normal).norm();
            let is_on = gap <= 2.0 * true_surfaces.tolerance + sag.unwrap_or(0.0)
                && tilt < FACET_DEGREES.to_radians();
            is_on.then_some(gap + tilt * true_surfaces.tolerance)
        };
        let fits =
            true_surfaces.surfaces.iter().filter_map(|surface| Some((misfit(surface)?, *surface)));
        let surface = fits.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(facet.surface, |it| it.1);
        (surface, (surface.normal(middle).dot(&normal) > 0.0) == facet.is_outward)
    };
    let surfaces: Vec<(Surface, bool)> = facets.iter().map(surface_of).collect();
    let mut places = complex.faces.map(|_| 0);
    for (place, facet) in facets.iter().enumerate() {
        facet.pieces.iter().for_each(|&piece| places[piece] = place);
    }
    let mut joined = Partition::new(facets.len());
    for (edge, ..) in solid.edges() {
        if let [a, b] = solid.coedges(edge).map(|it| places[it.face]).collect::<Vec<_>>()[..]
            && surfaces[a] == surfaces[b]
        {
            joined.join(a, b);
        }
    }
    let face = |set: Vec<usize>| {
        let own = || set.iter().filter_map(|&place| facets.get(place));
        let pieces = own().flat_map(|facet| facet.pieces.iter().copied()).collect();
        TargetFace::new(
            surfaces[set[0]].0,
            surfaces[set[0]].1,
            pieces,
            Bounds3::around(own().map(|it| it.bounds)),
        )
    };
    joined.sets().into_iter().map(face).collect()
}

impl TargetFace {
    fn new(surface: Surface, is_outward: bool, pieces: Vec<FaceId>, bounds: Bounds3) -> Self {
        Self { surface, is_outward, pieces, bounds, triangles: Vec::new(), neighbours: Vec::new() }
    }

    pub fn corners(&self) -> impl Iterator<Item = Point3> {
        self.triangles.iter().flatten().copied()
    }

    /// The unit normal that points out of the material.
    pub fn normal(&self, point: Point3) -> Vector3 {
        self.surface.normal(point) * if self.is_outward { 1.0 } else { -1.0 }
    }

    /// Its least and greatest height along a direction.
    pub fn extent(&self, direction: Vector3) -> [f64; 2] {
        let heights = self.corners().map(|corner| corner.coords.dot(&direction));
        heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
    }

    /// Whether a sine is too small to move any of the face by the slack.
    pub fn is_negligible(&self, sine: f64, slack: f64) -> bool {
        /// However small the face is, a tilt above this is meant.
        const MOST_TILT: f64 = 1e-3;
        sine.abs() <= (slack / self.bounds.size().norm()).min(MOST_TILT)
    }

    /// Its height along a direction, if it is flat and square to that.
    pub fn level(&self, direction: Vector3, slack: f64) -> Option<f64> {
        let Surface::Plane(plane) = self.surface else { return None };
        let middle = self.surface.foot(self.bounds.center());
        self.is_negligible(plane.normal.cross(&direction).norm(), slack)
            .then(|| middle.coords.dot(&direction))
    }

    fn sag(&self) -> f64 {
        let Surface::Turned(turned) = self.surface else { return 0.0 };
        let reach = |corner| turned.axis.unroll(corner).x.max(self.surface.radius(corner));
        let radii = self.corners().map(reach).filter(|radius| radius.is_finite());
        SAG * radii.fold(0.0, f64::max).min(4.0 * self.bounds.size().norm())
    }
}
