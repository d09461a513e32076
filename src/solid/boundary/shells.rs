//! How a solid's whole faces hang together: the loops round each, and the shells that they close.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{WholeEdgeId, WholeFace, WholeFaceId};
use crate::geometry::{ASKEW, Vector3};
use crate::solid::{FaceId, HalfEdge, Join, Solid};
use crate::support::{Arena, Partition, Sort};

/// Whole edges, and whether each is walked forward. From outside, the face is on their left.
pub(crate) type Loop = Vec<(WholeEdgeId, bool)>;

pub(crate) struct Shells {
    pub loops: Arena<WholeFaceId, Vec<Loop>>,
    pub bodies: Vec<Body>,
}

/// One piece of material, as the faces of its shells.
pub(crate) struct Body {
    pub outer: Vec<WholeFaceId>,
    pub cavities: Vec<Vec<WholeFaceId>>,
}

impl Shells {
    /// `None` if more than two faces meet at some edge.
    pub fn of(solid: &Solid) -> Option<Self> {
        if solid.has_edge_contact() {
            return None;
        }
        let mut begun_by = HashMap::new();
        for (edge, walk) in solid.boundary.edges.entries() {
            begun_by.insert(walk[0], (edge, true));
            begun_by.insert(walk[walk.len() - 1].reversed(), (edge, false));
        }
        let whole = |rim: &Vec<HalfEdge>| -> Loop {
            rim.iter().filter_map(|half| begun_by.get(half).copied()).collect()
        };
        let round = |face: &WholeFace| rims(solid, &face.pieces).iter().map(whole).collect();
        let loops = solid.boundary.faces.map(round);
        Some(Self { bodies: bodies(solid, shells(solid, &loops)), loops })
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

/// The sets of faces that are joined through edges.
fn shells(solid: &Solid, loops: &Arena<WholeFaceId, Vec<Loop>>) -> Vec<Vec<WholeFaceId>> {
    let mut shells = Partition::new(loops.len());
    let mut first_at = solid.boundary.edges.map(|_| None);
    for (face, rims) in loops.entries() {
        for &(edge, _) in rims.iter().flatten() {
            shells.join(face, *first_at[edge].get_or_insert(face));
        }
    }
    shells.sets().into_iter().map(|set| set.into_iter().map(WholeFaceId::from).collect()).collect()
}

/// A shell that encloses a negative volume is a cavity, of the smallest body that is round it.
fn bodies(solid: &Solid, mut shells: Vec<Vec<WholeFaceId>>) -> Vec<Body> {
    let (complex, faces) = (&solid.complex, &solid.boundary.faces);
    let volume = |shell: &[WholeFaceId]| shell.iter().map(|&face| faces[face].cone).sum::<f64>();
    shells.sort_by_number(|it| volume(it));
    let (cavities, outers): (Vec<_>, Vec<_>) =
        shells.into_iter().partition(|shell| volume(shell) < 0.0);
    let mut bodies: Vec<Body> =
        outers.into_iter().map(|outer| Body { outer, cavities: Vec::new() }).collect();
    for cavity in cavities {
        let start = complex.faces[faces[cavity[0]].pieces[0]].inner_point(&complex.wireframe);
        let hits = complex.hits(start, Vector3::from(ASKEW), &solid.bounds());
        let is_round_it = |body: &&mut Body| {
            let is_wall = |piece| body.outer.iter().any(|&face| faces[face].pieces.contains(piece));
            hits.iter().filter(|(t, piece)| *t > 0.0 && is_wall(piece)).count() % 2 == 1
        };
        if let Some(body) = bodies.iter_mut().find(is_round_it) {
            body.cavities.push(cavity);
        }
    }
    bodies
}
