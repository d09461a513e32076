//! A solid's boundary as a person counts it: a circle is one edge, and a cylinder is one face.
//!
//! The complex cuts both at its seams, and wherever a rival solid has an edge. Here the pieces are
//! put together again, and measured.

mod measure;
mod shells;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

pub(super) use shells::{Body, Loop, Shells};

use super::{Complex, EdgeId, FaceId, HalfEdge, Solid, VertexId, Wireframe};
use crate::geometry::{Bounds3, Surface, Vector2};
use crate::support::{Arena, Partition, id};

id! {
    /// An edge of one solid, from corner to corner or right round.
    WholeEdgeId
}
id! {
    /// A face of one solid, as far as its surface goes on without a break.
    WholeFaceId
}

#[derive(Debug, Default)]
pub(crate) struct Boundary {
    /// The sharp edges and the smooth joins, each as a walk along one line or curve.
    pub edges: Arena<WholeEdgeId, Vec<HalfEdge>>,
    pub faces: Arena<WholeFaceId, WholeFace>,
}

#[derive(Debug)]
pub(crate) struct WholeFace {
    /// Ascending.
    pub pieces: Vec<FaceId>,
    pub surface: Surface,
    /// Whether the surface's normal points out of the material. Not so in a hole.
    pub is_outward: bool,
    pub bounds: Bounds3,
    pub area: f64,
    /// The signed volume of the cone from the origin to it. Those of a shell add up to its volume.
    cone: f64,
}

impl Boundary {
    pub(super) fn of(solid: &Solid) -> Self {
        let complex = solid.complex();
        let edges = whole_edges(&complex.wireframe, solid.edges().map(|(edge, ..)| edge).collect());
        let pieces: Vec<FaceId> = solid.faces().map(|(id, _)| id).collect();
        let faces = whole_faces(complex, &pieces).into_iter();
        Self {
            edges: edges.into_iter().collect(),
            faces: faces.map(|pieces| WholeFace::new(solid, pieces)).collect(),
        }
    }

    pub fn area(&self) -> f64 {
        self.faces.iter().map(|face| face.area).sum()
    }

    pub fn volume(&self) -> f64 {
        self.faces.iter().map(|face| face.cone).sum()
    }

    /// The face that a piece is part of, if the solid has that piece.
    #[cfg(any(test, feature = "window"))]
    pub fn face_with(&self, piece: FaceId) -> Option<&WholeFace> {
        self.faces.iter().find(|face| face.pieces.binary_search(&piece).is_ok())
    }
}

impl WholeFace {
    fn new(solid: &Solid, pieces: Vec<FaceId>) -> Self {
        let (complex, is_outward) = (solid.complex(), solid.is_outward(pieces[0]));
        let faces = || pieces.iter().map(|&piece| &complex.faces[piece]);
        let sum: Vector2 = faces().map(|face| measure::measure(face, &complex.wireframe)).sum();
        Self {
            surface: complex.faces[pieces[0]].patch.surface,
            is_outward,
            bounds: Bounds3::around(faces().map(|face| face.bounds)),
            area: sum.x,
            cone: if is_outward { sum.y } else { -sum.y },
            pieces,
        }
    }
}

/// Joins some faces, which are ascending, at each edge where just two meet and are of one surface.
pub(crate) fn whole_faces(complex: &Complex, pieces: &[FaceId]) -> Vec<Vec<FaceId>> {
    let mut groups = Partition::new(pieces.len());
    for side in pieces.iter().flat_map(|&piece| complex.faces[piece].sides()) {
        let coedges = complex.coedges[side.edge].iter();
        let mut places = coedges.filter_map(|coedge| pieces.binary_search(&coedge.face).ok());
        if let (Some(a), Some(b), None) = (places.next(), places.next(), places.next())
            && complex.faces[pieces[a]].surface == complex.faces[pieces[b]].surface
        {
            groups.join(a, b);
        }
    }
    groups.sets().iter().map(|set| set.iter().map(|&place| pieces[place]).collect()).collect()
}

/// Joins some edges at each vertex where just two meet and one carries on as the other.
pub(crate) fn whole_edges(wireframe: &Wireframe, mut open: BTreeSet<EdgeId>) -> Vec<Vec<HalfEdge>> {
    let mut leaving: BTreeMap<VertexId, Vec<HalfEdge>> = BTreeMap::new();
    for half in
        open.iter().flat_map(|&edge| [true, false].map(|forward| HalfEdge { edge, forward }))
    {
        leaving.entry(wireframe.tail(half)).or_default().push(half);
    }
    let after = |half: HalfEdge| match leaving[&wireframe.head(half)][..] {
        [a, b] if wireframe.runs_on(a, b) => Some(if a == half.reversed() { b } else { a }),
        _ => None,
    };
    let mut walks = Vec::new();
    while let Some(edge) = open.pop_first() {
        let first = HalfEdge { edge, forward: true };
        let mut onwards = |from: HalfEdge| -> Vec<HalfEdge> {
            std::iter::successors(after(from), |&half| after(half))
                .take_while(|half| open.remove(&half.edge))
                .collect()
        };
        let (ahead, behind) = (onwards(first), onwards(first.reversed()));
        walks.push(
            behind.into_iter().rev().map(HalfEdge::reversed).chain([first]).chain(ahead).collect(),
        );
    }
    walks
}
