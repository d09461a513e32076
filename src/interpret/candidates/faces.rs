//! Candidate faces: the regions that edges bound on every surface, once loose ends are dropped.

use std::collections::{BTreeSet, HashMap};

use super::regions::Walks;
use crate::geometry::{Bounds3, BoxIndex, OFF_MIDDLE, Patch, Surface, Tolerance};
use crate::solid::{EdgeId, Face, FaceId, SurfaceId, Wireframe};
use crate::support::{Arena, Budget, Exhausted};

/// A patch and the edges that lie on it, ascending.
pub(crate) struct EdgedPatch {
    pub surface: SurfaceId,
    pub patch: Patch,
    pub edges: Vec<EdgeId>,
}

impl EdgedPatch {
    pub fn faces(&self, wireframe: &Wireframe) -> impl Iterator<Item = Face> {
        let regions = Walks::new(wireframe, self.patch.chart, &self.edges).regions().into_iter();
        regions.map(|loops| Face::new(self.surface, self.patch, loops, wireframe))
    }
}

/// Lays edges on the patches of surfaces. Patches that get fewer than two are left out.
pub(crate) fn edged_patches<'a>(
    surfaces: impl Iterator<Item = (SurfaceId, &'a Surface)>,
    wireframe: &Wireframe,
    edges: &[EdgeId],
    budget: &Budget,
) -> Result<Vec<EdgedPatch>, Exhausted> {
    let tolerance = wireframe.tolerance;
    let index = BoxIndex::new(edges.iter().map(|&edge| wireframe.edges[edge].bounds));
    let room =
        Bounds3::around(edges.iter().map(|&edge| wireframe.edges[edge].bounds)).grown(tolerance);
    let mut patches = Vec::new();
    for (id, surface) in surfaces.filter(|_| !edges.is_empty()) {
        budget.check()?;
        let reach = surface.bounds_within(&room);
        let near =
            if reach.is_empty() { Vec::new() } else { index.overlapping(reach.grown(tolerance)) };
        let is_on = |edge: &EdgeId| surface.contains(&wireframe.edges[*edge].curve, tolerance);
        let on_surface: Vec<EdgeId> =
            near.into_iter().map(|place| edges[place]).filter(is_on).collect();
        for patch in Patch::all_of(surface) {
            let is_covered = |edge: &EdgeId| {
                patch.covers(wireframe.edges[*edge].curve.at(OFF_MIDDLE), tolerance)
            };
            patches.push(EdgedPatch {
                surface: id,
                patch,
                edges: on_surface.iter().copied().filter(is_covered).collect(),
            });
        }
    }
    patches.retain(|edged| edged.edges.len() >= 2);
    Ok(patches)
}

/// An edge of a solid parts faces on two patches. Dropping those that cannot opens other faces,
/// so this goes on until nothing changes.
pub(super) fn closed_faces(
    mut patches: Vec<EdgedPatch>,
    wireframe: &Wireframe,
    budget: &Budget,
) -> Result<Arena<FaceId, Face>, Exhausted> {
    let mut patches_at = wireframe.edges.map(|_| Vec::new());
    for (place, edged) in patches.iter().enumerate() {
        edged.edges.iter().for_each(|&edge| patches_at[edge].push(place));
    }
    let mut open: BTreeSet<usize> = (0..patches.len()).collect();
    while let Some(place) = open.pop_first() {
        budget.check()?;
        let edged = &mut patches[place];
        let shared: Vec<EdgeId> =
            edged.edges.iter().copied().filter(|&edge| patches_at[edge].len() >= 2).collect();
        let kept = Walks::new(wireframe, edged.patch.chart, &shared).parting_edges();
        for &edge in edged.edges.iter().filter(|edge| kept.binary_search(edge).is_err()) {
            patches_at[edge].retain(|&other| other != place);
            if let [last] = patches_at[edge][..] {
                open.insert(last);
            }
        }
        edged.edges = kept;
    }
    let mut faces = Vec::new();
    for edged in &patches {
        budget.check()?;
        faces.extend(edged.faces(wireframe));
    }
    Ok(without_twins(faces, wireframe))
}

/// A sliver of a round face can be flat to within the tolerance, and is then found on a tangent
/// plane as well. Two faces in one place have no order round their edges, so only the round one,
/// which comes later, is kept.
pub(super) fn without_twins(faces: Vec<Face>, wireframe: &Wireframe) -> Arena<FaceId, Face> {
    let mut by_rim: HashMap<BTreeSet<EdgeId>, Vec<Surface>> = HashMap::new();
    let is_first = |face: &Face| {
        let alike = by_rim.entry(face.sides().map(|side| side.edge).collect()).or_default();
        let is_twin = alike.iter().any(|other| {
            other.distance(face.inner_point(wireframe)).abs()
                <= Tolerance(wireframe.tolerance).mutual()
        });
        alike.push(face.patch.surface);
        !is_twin
    };
    let kept: Vec<Face> = faces.into_iter().rev().filter(is_first).collect();
    kept.into_iter().rev().collect()
}
