//! Candidate faces: the regions that edges bound on every surface, once loose ends are dropped.

use std::collections::{BTreeSet, HashMap};

use super::regions::Walks;
use crate::geometry::{Bounds3, BoxIndex, OFF_MIDDLE, Patch, Surface};
use crate::solid::{EdgeId, Face, FaceId, SurfaceId, Wire};
use crate::support::{Arena, Budget, Exhausted};

/// A patch and the edges that lie on it, ascending.
pub(super) struct Sheet {
    pub surface: SurfaceId,
    pub patch: Patch,
    pub edges: Vec<EdgeId>,
}

impl Sheet {
    pub fn faces(&self, wire: &Wire) -> impl Iterator<Item = Face> {
        let regions = Walks::new(wire, self.patch.chart, &self.edges).regions().into_iter();
        regions.map(|loops| Face::new(self.surface, self.patch, loops, wire))
    }
}

/// Lays edges on the patches of surfaces. Patches that get fewer than two are left out.
pub(super) fn sheets<'a>(
    surfaces: impl Iterator<Item = (SurfaceId, &'a Surface)>,
    wire: &Wire,
    edges: &[EdgeId],
    budget: &Budget,
) -> Result<Vec<Sheet>, Exhausted> {
    let tolerance = wire.tolerance;
    let index = BoxIndex::new(edges.iter().map(|&edge| wire.edges[edge].bounds));
    let room = Bounds3::around(edges.iter().map(|&edge| wire.edges[edge].bounds)).grown(tolerance);
    let mut sheets = Vec::new();
    for (id, surface) in surfaces.filter(|_| !edges.is_empty()) {
        budget.check()?;
        let reach = surface.bounds_within(&room);
        let near =
            if reach.is_empty() { Vec::new() } else { index.overlapping(reach.grown(tolerance)) };
        let is_on = |edge: &EdgeId| surface.contains(&wire.edges[*edge].curve, tolerance);
        let on_surface: Vec<EdgeId> =
            near.into_iter().map(|place| edges[place]).filter(is_on).collect();
        for patch in Patch::all_of(surface) {
            let is_covered =
                |edge: &EdgeId| patch.covers(wire.edges[*edge].curve.at(OFF_MIDDLE), tolerance);
            sheets.push(Sheet {
                surface: id,
                patch,
                edges: on_surface.iter().copied().filter(is_covered).collect(),
            });
        }
    }
    sheets.retain(|sheet| sheet.edges.len() >= 2);
    Ok(sheets)
}

/// An edge of a solid parts faces on two patches. Dropping those that cannot opens other faces,
/// so this goes on until nothing changes.
pub(super) fn closed_faces(
    mut sheets: Vec<Sheet>,
    wire: &Wire,
    budget: &Budget,
) -> Result<Arena<FaceId, Face>, Exhausted> {
    let mut sheets_at = wire.edges.map(|_| Vec::new());
    for (place, sheet) in sheets.iter().enumerate() {
        sheet.edges.iter().for_each(|&edge| sheets_at[edge].push(place));
    }
    let mut open: BTreeSet<usize> = (0..sheets.len()).collect();
    while let Some(place) = open.pop_first() {
        budget.check()?;
        let sheet = &mut sheets[place];
        let shared: Vec<EdgeId> =
            sheet.edges.iter().copied().filter(|&edge| sheets_at[edge].len() >= 2).collect();
        let kept = Walks::new(wire, sheet.patch.chart, &shared).parting_edges();
        for &edge in sheet.edges.iter().filter(|edge| kept.binary_search(edge).is_err()) {
            sheets_at[edge].retain(|&other| other != place);
            if let [last] = sheets_at[edge][..] {
                open.insert(last);
            }
        }
        sheet.edges = kept;
    }
    Ok(without_twins(sheets.iter().flat_map(|sheet| sheet.faces(wire)).collect(), wire))
}

/// A sliver of a round face can be flat to within the tolerance, and is then found on a tangent
/// plane as well. Two faces in one place have no order round their edges, so only the round one,
/// which comes later, is kept.
pub(super) fn without_twins(faces: Vec<Face>, wire: &Wire) -> Arena<FaceId, Face> {
    let mut by_rim: HashMap<BTreeSet<EdgeId>, Vec<Surface>> = HashMap::new();
    let is_first = |face: &Face| {
        let alike = by_rim.entry(face.sides().map(|side| side.edge).collect()).or_default();
        let is_twin = alike
            .iter()
            .any(|other| other.distance(face.inner_point(wire)).abs() <= 2.0 * wire.tolerance);
        alike.push(face.patch.surface);
        !is_twin
    };
    let kept: Vec<Face> = faces.into_iter().rev().filter(is_first).collect();
    kept.into_iter().rev().collect()
}
