//! A solid's boundary as a CAD program would hold it: whole faces, whole edges, and shells.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::measure::measure;
use super::{EdgeId, FaceId, HalfEdge, Join, Solid, VertexId};
use crate::geometry::{Bounds3, Vector3};
use crate::support::Partition;

pub(super) struct Merged {
    /// Each is a walk along one line or curve, from corner to corner or right round.
    pub edges: Vec<Vec<HalfEdge>>,
    pub faces: Vec<WholeFace>,
    pub bodies: Vec<Body>,
}

pub(super) struct WholeFace {
    pub pieces: Vec<FaceId>,
    /// Whole edges, and whether each is walked forward. From outside, the face is on their left.
    pub loops: Vec<Vec<(usize, bool)>>,
}

/// One piece of material, as the whole faces of its shells.
pub(super) struct Body {
    pub outer: Vec<usize>,
    pub cavities: Vec<Vec<usize>>,
}

impl Merged {
    /// `None` if more than two faces meet at some edge.
    pub fn of(solid: &Solid) -> Option<Self> {
        if solid.edges.iter().any(|&(edge, _)| solid.coedges(edge).count() != 2) {
            return None;
        }
        let edges = whole_edges(solid);
        let mut begun_by = HashMap::new();
        for (place, walk) in edges.iter().enumerate() {
            begun_by.insert(walk[0], (place, true));
            begun_by.insert(walk[walk.len() - 1].reversed(), (place, false));
        }
        let whole = |pieces: Vec<FaceId>| {
            let loops = rims(solid, &pieces).into_iter();
            let loops = loops
                .map(|rim| rim.iter().filter_map(|half| begun_by.get(half).copied()).collect());
            WholeFace { loops: loops.collect(), pieces }
        };
        let faces: Vec<WholeFace> = solid.whole_faces().into_iter().map(whole).collect();
        Some(Self { bodies: bodies(solid, &faces, edges.len()), edges, faces })
    }
}

/// The loops round some pieces of one surface, without the seams between them.
fn rims(solid: &Solid, pieces: &[FaceId]) -> Vec<Vec<HalfEdge>> {
    let mut next = BTreeMap::new();
    for &piece in pieces {
        for walk in &solid.complex.faces[piece].loops {
            for (&half, &after) in walk.iter().zip(walk.iter().cycle().skip(1)) {
                let (from, to) = if solid.is_outward(piece) {
                    (half, after)
                } else {
                    (after.reversed(), half.reversed())
                };
                next.insert(from, to);
            }
        }
    }
    let is_seam = |half: &HalfEdge| solid.join(half.edge) == Some(Join::Seam);
    let mut open: BTreeSet<HalfEdge> = next.keys().copied().filter(|half| !is_seam(half)).collect();
    let mut rims = Vec::new();
    while let Some(mut half) = open.first().copied() {
        let mut rim = Vec::new();
        while open.remove(&half) {
            rim.push(half);
            half = next[&half];
            while is_seam(&half) {
                half = next[&half.reversed()];
            }
        }
        rims.push(rim);
    }
    rims
}

/// Joins edges at each vertex where just two meet and one carries on as the other.
fn whole_edges(solid: &Solid) -> Vec<Vec<HalfEdge>> {
    let wireframe = &solid.complex.wireframe;
    let mut leaving: BTreeMap<VertexId, Vec<HalfEdge>> = BTreeMap::new();
    for half in
        solid.edges().flat_map(|(edge, ..)| [true, false].map(|forward| HalfEdge { edge, forward }))
    {
        leaving.entry(wireframe.tail(half)).or_default().push(half);
    }
    let after = |half: HalfEdge| match leaving[&wireframe.head(half)][..] {
        [a, b] if wireframe.runs_on(a, b) => Some(if a == half.reversed() { b } else { a }),
        _ => None,
    };
    let mut open: BTreeSet<EdgeId> = solid.edges().map(|(edge, ..)| edge).collect();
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

/// A shell that encloses a negative volume is a cavity, of the smallest body that is round it.
fn bodies(solid: &Solid, faces: &[WholeFace], edges: usize) -> Vec<Body> {
    let mut shells = Partition::new(faces.len());
    let mut first_at = vec![None; edges];
    for (place, face) in faces.iter().enumerate() {
        face.loops
            .iter()
            .flatten()
            .for_each(|&(edge, _)| shells.join(place, *first_at[edge].get_or_insert(place)));
    }
    let complex = &solid.complex;
    let pieces = |shell: &[usize]| -> Vec<FaceId> {
        shell.iter().flat_map(|&face| faces[face].pieces.iter().copied()).collect()
    };
    let volume = |shell: &[usize]| -> f64 {
        let share = |piece| {
            measure(&complex.faces[piece], &complex.wireframe).y
                * if solid.is_outward(piece) { 1.0 } else { -1.0 }
        };
        pieces(shell).into_iter().map(share).sum()
    };
    let mut shells: Vec<(f64, Vec<usize>)> =
        shells.sets().into_iter().map(|shell| (volume(&shell), shell)).collect();
    shells.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (cavities, outers): (Vec<_>, Vec<_>) =
        shells.into_iter().partition(|(volume, _)| *volume < 0.0);
    let mut bodies: Vec<Body> =
        outers.into_iter().map(|(_, outer)| Body { outer, cavities: Vec::new() }).collect();
    let room: Bounds3 = solid.bounds();
    for (_, cavity) in cavities {
        let start = complex.faces[faces[cavity[0]].pieces[0]].inner_point(&complex.wireframe);
        let hits = complex.hits(start, Vector3::from(crate::geometry::ASKEW), &room);
        let is_round_it = |body: &&mut Body| {
            let walls = pieces(&body.outer);
            hits.iter().filter(|(t, face)| *t > 0.0 && walls.contains(face)).count() % 2 == 1
        };
        bodies
            .iter_mut()
            .find(is_round_it)
            .into_iter()
            .for_each(|body| body.cavities.push(cavity.clone()));
    }
    bodies
}
